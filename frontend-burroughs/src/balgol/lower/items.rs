//! Makes the IR's variables, constants, signatures and procedure headings.

use std::collections::HashMap;

use algolx_ir::{
    Constant, Expr, ExprKind, I64, Mode, Nesting, Place, Procedure, SignatureId, Type, VarId,
};
use algolx_source::Span;

use super::{Lowerer, apply, runtime};
use crate::balgol::ast::{Kind, is_numeric_label};
use crate::balgol::tree::{
    Class, Definition, FormalId, Parameter, RoutineId, Slot, Storage, Variable, VariableId,
};
use crate::balgol::words::Holder;

pub fn format_type() -> Type {
    Type::Library(&runtime::FORMAT, Vec::new())
}

fn with_rank(element: Type, rank: usize) -> Type {
    if rank == 0 { element } else { Type::array(element, rank) }
}

impl Lowerer<'_> {
    pub(super) fn declare_items(&mut self) {
        let tree = self.tree;
        for (id, variable) in tree.variables.iter() {
            let declared = self.declare_variable(id, variable);
            self.variables.push(declared);
        }
        self.declare_formals();
        for routine in tree.routines.ids() {
            if !self.control.is_in_place(routine) {
                self.declare_routine(routine);
            }
        }
        for (id, label) in tree.labels.iter() {
            if let Some(Definition::Format { phrases, doc }) = &label.definition {
                let span = label.span;
                let variable = self.local(&numbered("FORMAT", &label.name), format_type(), span);
                let value =
                    apply(&runtime::NEW_FORMAT, [Expr::str(phrases, span)], format_type(), span);
                self.program.constants.push(Constant { doc: doc.clone(), variable, value });
                self.formats.insert(id, variable);
            }
        }
    }

    fn declare_variable(&mut self, id: VariableId, variable: &Variable) -> VarId {
        let Variable { name, span, .. } = variable;
        let element = self.type_of(self.words.kind(Holder::Variable(id)));
        let ty = with_rank(element.clone(), variable.rank);
        let (lengths, filling) = match &variable.storage {
            Storage::Static { lengths, filling } if variable.rank > 0 => (lengths, filling),
            Storage::Static { .. } | Storage::Input { has_cell: true } => {
                return self.new_static(name, ty, *span);
            }
            Storage::Input { .. } => {
                return self.program.add_variable(name, ty, Mode::Value, *span);
            }
            Storage::Address => return self.program.add_variable(name, ty, Mode::Reference, *span),
            Storage::Temporary => return self.local(name, ty, *span),
        };
        let bound = |number| Expr::integer(number, Type::Number(&I64), *span);
        let bounds = lengths.iter().map(|length| (bound(1), bound(*length))).collect();
        let mut array = Expr::new(ExprKind::NewArray(bounds), ty.clone(), *span);
        if !filling.is_empty() {
            let values = filling.iter().map(|value| self.value_as(value, &element, true)).collect();
            let values = Expr::new(ExprKind::List(values), element, *span);
            array = apply(&runtime::FILLED, [array, values], ty.clone(), *span);
        }
        let declared = self.local(name, ty, *span);
        self.statics.push(Expr::declare(declared, Some(array), *span));
        declared
    }

    /// Formals that are passed to one another share a signature if they are called alike.
    fn declare_formals(&mut self) {
        let tree = self.tree;
        let mut leaders: HashMap<FormalId, FormalId> = HashMap::new();
        let leader = |leaders: &HashMap<_, _>, mut formal| {
            while let Some(next) = leaders.get(&formal) {
                formal = *next;
            }
            formal
        };
        for (given, receiver) in &tree.handovers {
            let (given, receiver) = (leader(&leaders, *given), leader(&leaders, *receiver));
            if given != receiver && tree.formals[given].slot == tree.formals[receiver].slot {
                leaders.insert(given.max(receiver), given.min(receiver));
            }
        }
        for (id, formal) in tree.formals.iter() {
            let declared = match self.formals.get(&leader(&leaders, id)) {
                Some(&model) => {
                    let (ty, mode) = (
                        self.program.variables[model].ty.clone(),
                        self.program.variables[model].mode,
                    );
                    Some(self.program.add_variable(&formal.name, ty, mode, formal.span))
                }
                None => self.parameter_for(&formal.name, &formal.slot, formal.span),
            };
            self.formals.extend(declared.map(|declared| (id, declared)));
        }
    }

    fn parameter_for(&mut self, name: &str, slot: &Slot, span: Span) -> Option<VarId> {
        let (ty, mode) = match slot {
            Slot::Unused | Slot::Segment => return None,
            Slot::Value(kind) => (self.type_of(*kind), Mode::Value),
            Slot::Address(kind, rank) => (with_rank(self.type_of(*kind), *rank), Mode::Reference),
            Slot::Format => (format_type(), Mode::Value),
            _ => (Type::Procedure(self.signature_for(slot, span)), Mode::Procedure),
        };
        Some(self.program.add_variable(name, ty, mode, span))
    }

    fn signature_for(&mut self, slot: &Slot, span: Span) -> SignatureId {
        let Slot::Callable(shape) = slot else {
            return self.new_signature(Vec::new(), Type::Unit);
        };
        let parameters = shape.slots.iter().enumerate().map(|(index, slot)| {
            let letters = match slot {
                Slot::Value(Kind::Real) | Slot::Address(Kind::Real, 0) => ["x", "y", "z"],
                Slot::Value(_) | Slot::Address(_, 0) => ["i", "j", "k"],
                Slot::Address(..) => ["a", "b", "c"],
                _ => ["f", "g", "h"],
            };
            let name =
                letters.get(index).map_or(format!("{}{index}", letters[0]), |it| (*it).to_owned());
            self.parameter_for(&name, slot, span)
        });
        let parameters = parameters.collect();
        self.new_signature(parameters, shape.result.map_or(Type::Unit, |kind| self.type_of(kind)))
    }

    fn declare_routine(&mut self, id: RoutineId) {
        let routine = &self.tree.routines[id];
        let mut body = Vec::new();
        let mut slots = Vec::new();
        for parameter in &routine.parameters {
            slots.push(match *parameter {
                Parameter::Formal(formal) => self.formals.get(&formal).copied(),
                Parameter::Variable(variable) => {
                    let (declared, Variable { name, span, storage, .. }) =
                        (self.variables[variable], &self.tree.variables[variable]);
                    if matches!(storage, Storage::Input { has_cell: true }) {
                        let ty = self.program.variables[declared].ty.clone();
                        let given = self.program.add_variable(
                            &format!("given_{name}"),
                            ty,
                            Mode::Value,
                            *span,
                        );
                        let value = self.program.load(given, *span);
                        body.push(Expr::assign(Place::Variable(declared), value, *span));
                        Some(given)
                    } else {
                        Some(declared)
                    }
                }
            });
        }
        let is_data_set = matches!(routine.class, Class::Input | Class::Output);
        let nesting = match routine.class {
            Class::External => Nesting::External,
            _ if is_data_set || routine.is_in_procedure => Nesting::Inner,
            _ => Nesting::Outermost,
        };
        let result = routine.has_value().then(|| self.type_of(self.words.kind(Holder::Result(id))));
        let procedure = self.program.procedures.push(Procedure {
            name: numbered(if is_data_set { "DATA" } else { "SUBROUTINE" }, &routine.name),
            doc: routine.doc.clone(),
            parameters: slots.iter().flatten().copied().collect(),
            result: result.unwrap_or(Type::Unit),
            body,
            nesting,
            span: routine.span,
        });
        self.procedures.insert(id, procedure);
        self.procedure_slots.insert(procedure, slots);
    }
}

/// A name, or for a number a word and the number.
pub fn numbered(word: &str, name: &str) -> String {
    match is_numeric_label(name) {
        true => format!("{word}_{name}"),
        false => name.to_owned(),
    }
}
