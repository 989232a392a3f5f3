//! Data sets, `READ` and `WRITE` (chapter VIII).

use algolx_source::Span;

use super::calls::Group;
use super::ordering::whole;
use super::{Checked, Resolver};
use crate::balgol::ast::{DataItem, DataSet, Formula, Name, Reference};
use crate::balgol::builtins::Builtin;
use crate::balgol::errors::Original;
use crate::balgol::tree::{
    Block, Class, Definition, Formal, Label, LabelId, Parameter, RoutineId, Slot, Statement,
    StatementKind, Storage,
};

impl Resolver<'_> {
    pub(super) fn data_set(&mut self, set: &DataSet, class: Class) {
        let routine = self.new_routine(&set.name, class, set.span.end, set.span);
        let _ = self.define_label(&set.name, Definition::Routine(routine));
        self.read_body(routine, |resolver| {
            let mut block = Vec::new();
            set.items.iter().for_each(|item| drop(resolver.data_item(item, class, &mut block)));
            block
        });
    }

    fn data_item(&mut self, item: &DataItem, class: Class, block: &mut Block) -> Checked<()> {
        let (kind, span) = match item {
            DataItem::Group(items) => {
                return items.iter().try_for_each(|item| self.data_item(item, class, block));
            }
            DataItem::For(clause, item) => {
                let (elements, mut body) = (self.for_clause(clause)?, Vec::new());
                self.data_item(item, class, &mut body)?;
                (StatementKind::For(elements, body), clause.span)
            }
            DataItem::Single(formula) if class == Class::Output => {
                (StatementKind::Put(self.value(formula)?), formula.span)
            }
            DataItem::Single(formula) => {
                let Some(reference) = formula.as_reference() else {
                    let (message, hint) =
                        ("only a variable can be read", "list variables and elements");
                    return self.error(Original::InputDeclaration.error(
                        formula.span,
                        message,
                        hint,
                    ));
                };
                (StatementKind::Get(self.target(reference)?.0), formula.span)
            }
        };
        block.push(Statement { kind, span });
        Ok(())
    }

    pub(super) fn read(&mut self, reference: &Reference) -> Checked<StatementKind> {
        const FORMS: &str = "write READ(;; DATA) or READ(; SENTINEL; DATA)";
        let (sentinel, set) = match *self.grouped(reference)?.as_slice() {
            [(Group::References, set)] => (None, set),
            [(Group::Outputs, sentinel), (Group::References, set)] => (Some(sentinel), set),
            _ => return self.misused(reference.span, FORMS),
        };
        let sentinel = match sentinel.map(Formula::as_reference) {
            None => None,
            Some(Some(variable)) => Some(self.target(variable)?.0),
            Some(None) => return self.misused(reference.span, FORMS),
        };
        Ok(StatementKind::Read { data_set: self.named(set, Slot::Input, FORMS)?, sentinel })
    }

    pub(super) fn write(&mut self, reference: &Reference) -> Checked<StatementKind> {
        const FORMS: &str = "write WRITE(;; DATA, FORMAT) or WRITE(;; FORMAT)";
        let (set, format) = match *self.grouped(reference)?.as_slice() {
            [(Group::References, format)] => (None, format),
            [(Group::References, set), (Group::References, format)] => (Some(set), format),
            _ => return self.misused(reference.span, FORMS),
        };
        let data_set = set.map(|set| self.named(set, Slot::Output, FORMS)).transpose()?;
        Ok(StatementKind::Write { data_set, format: self.named(format, Slot::Format, FORMS)? })
    }

    fn named(&mut self, formula: &Formula, slot: Slot, forms: &str) -> Checked<LabelId> {
        match formula.as_label() {
            Some(name) => self.use_label(&name, slot),
            None => self.misused(formula.span, forms),
        }
    }

    fn misused<T>(&mut self, span: Span, forms: &str) -> Checked<T> {
        let message = "data sets and formats are declared apart, and passed by their names";
        self.error(Original::FunctionArgument.error(span, message, forms))
    }

    /// A routine that stands for `READ()` or `WRITE()` as an argument, in the form that a parameter
    /// with these `slots` calls.
    pub(super) fn passed_transput(
        &mut self,
        builtin: Builtin,
        name: &Name,
        slots: &[Slot],
    ) -> Option<RoutineId> {
        let span = name.span;
        let mut parameters = Vec::new();
        let sentinel = match (builtin, slots) {
            (Builtin::Read, [Slot::Address(kind, 0), _]) => {
                let name = Name { text: "SENTINEL".to_owned(), span };
                let variable = self.new_variable(&name, *kind, 0, Storage::Address);
                self.tree.variables[variable].is_assigned = true;
                parameters.push(Parameter::Variable(variable));
                Some(whole(variable, span))
            }
            (Builtin::Read, [_]) | (Builtin::Write, [_] | [_, _]) => None,
            _ => return None,
        };
        let mut parameter = |name: &str, slot| {
            let formal =
                self.tree.formals.push(Formal { name: name.to_owned(), slot, kind: None, span });
            parameters.push(Parameter::Formal(formal));
            let definition = Some(Definition::Formal(formal));
            self.tree.labels.push(Label { name: name.to_owned(), definition, span })
        };
        let kind = if builtin == Builtin::Read {
            StatementKind::Read { data_set: parameter("DATA", Slot::Input), sentinel }
        } else {
            let data_set = (slots.len() == 2).then(|| parameter("DATA", Slot::Output));
            StatementKind::Write { data_set, format: parameter("FORMAT", Slot::Format) }
        };
        let id = self.new_routine(name, Class::Function, 0, span);
        let routine = &mut self.tree.routines[id];
        (routine.sets_value, routine.has_side_effects) = (false, true);
        (routine.parameters, routine.body) = (parameters, vec![Statement { kind, span }]);
        Some(id)
    }
}
