//! What names stand for (3.2).

use std::collections::HashMap;

use algolx_ir::{ClassId, FieldId, LabelId, ProcId, VarId};
use algolx_source::Diagnostic;

use super::Lowering;
use crate::ast::Name;
use crate::codes::Code;
use crate::predeclared::{self, Predeclared};
use crate::types::{FormalProcedure, Heading, Precision, Site, Ty};

pub type Scope = HashMap<String, Entity>;

#[derive(Clone, Debug)]
pub enum Entity {
    Variable(VarId, Ty),
    /// The control identifier of a `for` statement.
    Control(VarId),
    /// With, for each dimension, the name parameter that is its subscript if it is not free.
    Array(VarId, Ty, Vec<Option<VarId>>),
    Procedure(Declared),
    Formal(Formal),
    Label(LabelId),
    Class(Site),
    Field(FieldId, Ty, Site),
    Predeclared(Predeclared),
    /// Reported already.
    Undefined,
}

#[derive(Clone, Debug)]
pub struct Declared {
    pub id: ProcId,
    pub result: Ty,
    pub heading: Heading,
}

/// A formal procedure, with a variable for each of its variants.
#[derive(Clone, Debug)]
pub struct Formal {
    pub ty: FormalProcedure,
    pub variables: Vec<VarId>,
}

pub struct Class {
    pub id: ClassId,
    pub fields: Vec<Ty>,
}

impl Lowering<'_> {
    pub(super) fn define(&mut self, name: &Name, entity: Entity) {
        let Some(scope) = self.scopes.last_mut() else { return };
        if let None | Some(Entity::Undefined) = scope.insert(name.key(), entity) {
            return;
        }
        // Its uses could be of either declaration, so they are not judged.
        scope.insert(name.key(), Entity::Undefined);
        let message = format!("`{}` is declared more than once in this block", name.text);
        let hint = "labels and record fields share the block's names, whatever their case";
        self.report(Code::Redeclared.error(name.span, message).with_hint(hint));
    }

    pub(super) fn look_up(&mut self, name: &Name) -> Entity {
        let key = name.key();
        if let Some(entity) = self.scopes.iter().rev().find_map(|scope| scope.get(&key)) {
            return entity.clone();
        }
        if let Some(predeclared) = predeclared::find(&key) {
            self.note_predeclared(&key, name);
            return Entity::Predeclared(predeclared);
        }
        let error = Code::Undefined.error(name.span, format!("`{}` is undefined", name.text));
        self.report(error.with_hint("it must be declared in a block that encloses this place"));
        if let Some(scope) = self.scopes.last_mut() {
            scope.insert(key, Entity::Undefined);
        }
        Entity::Undefined
    }

    fn note_predeclared(&mut self, key: &str, name: &Name) {
        self.learnt.needs_june |= predeclared::is_from_june(key);
        self.depends_on_layout |= key == "INTFIELDSIZE";
        if predeclared::is_hardware_condition(key) && self.is_native() {
            let message = format!("`{}` has no effect on native arithmetic", name.text);
            let hint = "only `--arithmetic exact` detects this condition as the System/360 did";
            self.report(Diagnostic::warning(name.span, message).with_hint(hint));
        }
    }

    /// A type as the source would write it.
    pub(super) fn describe(&self, ty: &Ty) -> String {
        let text = match ty {
            Ty::Statement => "a statement",
            Ty::Integer => "INTEGER",
            Ty::Real(Precision::Short) => "REAL",
            Ty::Real(Precision::Long) => "LONG REAL",
            Ty::Complex(Precision::Short) => "COMPLEX",
            Ty::Complex(Precision::Long) => "LONG COMPLEX",
            Ty::Logical => "LOGICAL",
            Ty::Bits => "BITS",
            Ty::String(length) => return format!("STRING({length})"),
            Ty::Reference(classes) if classes.is_empty() => "NULL",
            Ty::Reference(classes) => {
                let classes = classes.iter().filter_map(|site| self.classes.get(site));
                let names: Vec<_> =
                    classes.map(|class| self.program.classes[class.id].name.as_str()).collect();
                return format!("REFERENCE({})", names.join(", "));
            }
            Ty::Exception => "REFERENCE(EXCEPTION)",
            Ty::Wrong => "an unknown type",
        };
        text.to_owned()
    }
}
