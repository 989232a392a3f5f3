//! The main program, and linking it with separately compiled procedures (Deck Setup, 3).

use algolx_ir::{Block, Expr, I32, Type};
use algolx_source::{Diagnostic, Span};

use super::blocks::contents;
use super::notes::Remarks;
use super::scope::{Declared, Entity, Scope};
use super::{Compilation, Lowering, error};
use crate::ast::{Linkage, Name, Node, Procedure, Unit};
use crate::types::{Heading, Ty, alike};
use crate::{Edition, library};

impl<'a> Lowering<'a> {
    pub(super) fn compilations(&mut self, compilations: &'a [Compilation<'a>]) {
        let headings: Vec<_> = compilations.iter().map(|it| self.lone_headings(it)).collect();
        let mut main: Option<(Block, &Compilation<'_>)> = None;
        let mut leftovers = Vec::new();
        for (compilation, (scope, procedures)) in compilations.iter().zip(headings) {
            self.remarks = Remarks::new(compilation.file, compilation.comments.clone());
            self.scopes = vec![scope];
            let mut procedures = procedures.into_iter();
            for unit in &compilation.units {
                match unit {
                    Unit::Main(node) if main.is_some() => self.second_main(node.span),
                    Unit::Main(node) => main = Some((self.main(node), compilation)),
                    Unit::Procedure(procedure) => {
                        if let Some(declared) = procedures.next().flatten() {
                            self.procedure_body(procedure, &declared);
                        }
                    }
                }
            }
            self.remarks.flush(u32::MAX, &mut leftovers);
        }
        let changed = self.constants_by_name.iter().filter(|(_, it)| self.targets.contains(it));
        self.learnt.assigned.extend(changed.map(|(name, _)| name));
        let id = self.program.main;
        let narrow_margin = main.as_ref().is_some_and(|(_, it)| it.narrow_margin);
        let mut body = self.prologue(narrow_margin, self.program.procedures[id].span);
        body.extend(main.into_iter().flat_map(|(block, _)| block).chain(leftovers));
        self.program.procedures[id].body = body;
    }

    /// Declares the procedures that stand outside any block, and makes their entry names known.
    fn lone_headings(&mut self, compilation: &Compilation<'_>) -> (Scope, Vec<Option<Declared>>) {
        self.scopes = vec![Scope::new()];
        let mut procedures = Vec::new();
        for unit in &compilation.units {
            let Unit::Procedure(procedure) = unit else { continue };
            let declared = self.procedure_heading(procedure);
            let key = procedure.name.key();
            for entry in [format!("{key:#<5.5}001"), key] {
                self.entries.entry(entry).or_default().extend(declared.clone());
            }
            procedures.push(declared);
        }
        (self.scopes.pop().unwrap_or_default(), procedures)
    }

    fn main(&mut self, node: &Node) -> Block {
        self.program.doc = self.remarks.introduction(node);
        let main = self.program.main;
        self.program.procedures[main].span = node.span;
        let value = self.body(node);
        contents(self.require_statement(value, node.last_span()))
    }

    fn second_main(&mut self, span: Span) {
        let error = Diagnostic::error(span, "a second main program is not supported")
            .with_hint("put each program in a file of its own, and translate them one by one");
        self.report(error);
    }

    /// What the old system did before it entered the program.
    fn prologue(&mut self, narrow_margin: bool, span: Span) -> Block {
        let span = Span { end: span.start, ..span };
        let prelude = std::mem::take(&mut self.prelude);
        let mut block: Block = prelude.into_values().map(|(_, declaration)| declaration).collect();
        if self.edition == Edition::February && self.depends_on_layout {
            block.push(self.on_device(&library::FEBRUARY_LAYOUT, [], Type::Unit, span));
        }
        if narrow_margin && self.scans_cards {
            let columns = Expr::integer(72, Type::Number(&I32), span);
            block.push(self.on_device(&library::CONTROL, [columns], Type::Unit, span));
        }
        block
    }

    /// Makes an external declaration name the procedure with that entry, if a source has one.
    pub(super) fn link(
        &mut self,
        procedure: &Procedure,
        (linkage, entry): (Linkage, &Name),
        result: &Ty,
        heading: &Heading,
    ) -> bool {
        let key = entry.key();
        let cut: String = key.chars().take(8).collect();
        let found = self.entries.get(&key).or_else(|| self.entries.get(&cut)).cloned();
        let mut found = found.filter(|_| linkage == Linkage::Algol).unwrap_or_default();
        found.dedup_by_key(|declared| declared.id);
        let Some(target) = found.pop() else {
            let hint = match linkage {
                Linkage::Algol => "name its source on the command line; until then a call fails",
                Linkage::Fortran => {
                    "a call is a run error until you write its body in src/external.rs"
                }
            };
            let message = format!("there is no source for the procedure \"{}\"", entry.text);
            let warning = Diagnostic::warning(entry.span, message).with_hint(hint);
            self.report(warning.with_code("UNDEFINED GLOBAL NAME"));
            return false;
        };
        if !found.is_empty() {
            let message = format!("more than one procedure has the entry name \"{}\"", entry.text);
            let error = Diagnostic::error(entry.span, message).with_code("DUPLICATE GLOBAL NAME");
            self.report(error.with_hint("give the procedure's whole name as the string"));
        } else if target.result != *result || !alike(&target.heading, heading) {
            let name = &self.program.procedures[target.id].name;
            let message = format!("this heading differs from that of the procedure `{name}`");
            let hint = "the two must agree in their type and in the type of each parameter";
            self.report(error(procedure.name.span, 2005, message).with_hint(hint));
        }
        self.define(&procedure.name, Entity::Procedure(target));
        true
    }
}
