//! The main program, and linking it with separately compiled procedures (Deck Setup, 3).

use algolx_source::{Diagnostic, Span};

use super::notes::Remarks;
use super::programs::Main;
use super::scope::{Declared, Entity, Scope};
use super::{Compilation, Lowering};
use crate::ast::{Linkage, Name, Procedure, Unit};
use crate::codes::Code;
use crate::pseudo_listing::Symbols;
use crate::settings::Debugging;
use crate::types::{Heading, Ty, alike};

impl Compilation<'_> {
    /// Main programs are run together only if `%ALGOL` cards make one deck of them.
    fn may_follow(&self, earlier: &Self) -> bool {
        std::ptr::eq(self.file, earlier.file) && !std::ptr::eq(self, earlier)
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn compilations(&mut self, compilations: &'a [Compilation<'a>]) {
        let headings: Vec<_> = compilations.iter().map(|it| self.lone_headings(it)).collect();
        let mut mains: Vec<Main<'_>> = Vec::new();
        for compilation in compilations {
            for unit in &compilation.units {
                if let (Unit::Procedure(procedure), Some(symbols)) =
                    (unit, self.symbols_of(compilation))
                {
                    self.aids.listing.add_procedure(symbols, procedure);
                }
            }
        }
        // A card among separately compiled procedures serves a program that has none.
        let procedures = compilations.iter().filter(|it| !it.has_main());
        let usual = procedures.filter_map(|it| it.settings.debugging).max_by_key(|it| it.level);
        let mut leftovers = Vec::new();
        for (compilation, (scope, procedures)) in compilations.iter().zip(headings) {
            self.remarks = Remarks::new(compilation.file, compilation.comments.clone());
            self.scopes = vec![scope];
            self.aids.symbols = self.symbols_of(compilation);
            let debugging = compilation.settings.debugging.or(usual).unwrap_or(Debugging::NOTHING);
            let mut procedures = procedures.into_iter();
            for unit in &compilation.units {
                match unit {
                    Unit::Main(node)
                        if mains
                            .last()
                            .is_some_and(|it| !compilation.may_follow(it.compilation)) =>
                    {
                        self.second_main(node.span);
                    }
                    Unit::Main(node) => mains.push(self.main(node, compilation, debugging)),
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
        let (id, mut body) = (self.program.main, self.run(mains));
        body.append(&mut leftovers);
        self.program.procedures[id].body = body;
    }

    fn symbols_of(&self, compilation: &'a Compilation<'a>) -> Option<&'a Symbols<'a>> {
        compilation.symbols.as_ref().filter(|_| self.aids.are_on())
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

    fn second_main(&mut self, span: Span) {
        let error = Diagnostic::error(span, "this is a second main program").with_hint(
            "translate them one by one, or put them in one deck, each after a `%ALGOL` card",
        );
        self.report(error);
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
            self.report(Code::Parameter.error(procedure.name.span, message).with_hint(hint));
        }
        self.define(&procedure.name, Entity::Procedure(target));
        true
    }
}
