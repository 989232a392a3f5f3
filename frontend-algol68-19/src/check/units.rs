//! Joins the main program and the separately compiled procedures (21.4, appendices 6 and 9).

use std::collections::HashMap;
use std::path::Path;

use algolx_source::{Diagnostic, Outline, SourceFile, Span};

use super::{Checker, Meaning, Reach};
use crate::Options;
use crate::mode::Mode;
use crate::syntax::ast::{self, CommonUse, Identifier, Pragmat, SavedCommon, Unit, UnitBody};
use crate::tree::{Clause, MAIN, Origin, Routine, RoutineId, Stat, StatKind, Tree};

/// The label of a program that has none written (11.1).
const DEFAULT_LABEL: &str = "MAINPG";

/// A separately compiled procedure, as its declaration or else its first pragmat describes it.
struct External {
    routine: RoutineId,
    mode: Mode,
    is_fortran: bool,
    span: Span,
}

struct Linker<'a> {
    checker: Checker<'a>,
    externals: HashMap<String, External>,
    /// The members of each, and where it is saved.
    commons: HashMap<String, (Reach, Span)>,
}

/// The tree is sound only if no error was added to `diagnostics`.
pub fn check(
    sources: &[SourceFile],
    units: &[Unit],
    options: Options,
    diagnostics: &mut Vec<Diagnostic>,
    outline: Option<&mut Outline>,
) -> Tree {
    let mut tree = Tree { is_traced: options.debug, ..Tree::default() };
    tree.routines.push(Routine {
        name: DEFAULT_LABEL.to_owned(),
        origin: Origin::Unit,
        depth: 0,
        parameters: Vec::new(),
        body: Clause::default(),
        span: Span::default(),
    });
    let (ranges, numbering, given_to_on) = Default::default();
    let checker = Checker {
        tree,
        ranges,
        routine: MAIN,
        options,
        numbering,
        given_to_on,
        diagnostics,
        outline,
    };
    let mut linker = Linker { checker, externals: HashMap::new(), commons: HashMap::new() };

    let mut procedures = Vec::new();
    for unit in units {
        if let UnitBody::Procedure(declaration) = &unit.body {
            procedures.push((unit, declaration, linker.register(declaration)));
        }
    }
    let mut has_main = false;
    for unit in units {
        let UnitBody::Main { label, block, saved } = &unit.body else { continue };
        if std::mem::replace(&mut has_main, true) {
            let hint = "translate each main program on its own";
            linker.checker.error::<()>(opening(block), "this is a second main program", hint);
            continue;
        }
        linker.enter(unit);
        let outer = linker.main(label.as_ref(), block, unit.span);
        let file = sources.iter().find(|file| file.id == unit.span.file);
        saved.iter().for_each(|common| linker.save(common, &outer, file));
    }
    if let Some((_, first, _)) = procedures.first().filter(|_| !has_main) {
        let hint = "give its file too; the procedures can also be called from Rust";
        linker.checker.warn(first.name.span, "there is no main program", hint);
    }
    for (unit, declaration, routine) in procedures {
        linker.enter(unit);
        linker.checker.ranges.push(Reach::new());
        linker.checker.define(&declaration.name, Meaning::Routine(routine));
        linker.checker.routine_text(routine, declaration);
    }
    linker.checker.tree
}

impl Linker<'_> {
    fn register(&mut self, declaration: &ast::ProcedureDeclaration) -> RoutineId {
        let routine = self.checker.routine_heading(declaration, Origin::Unit);
        let name = &declaration.name;
        let external =
            External { routine, mode: declaration.mode(), is_fortran: false, span: name.span };
        if self.externals.insert(name.name.clone(), external).is_some() {
            let message = format!("`{}` is compiled separately twice", name.name);
            self.checker.error::<()>(name.span, message, "leave one of them out");
        }
        routine
    }

    /// Starts a unit, with what its pragmats and commons add to the prelude.
    fn enter(&mut self, unit: &Unit) {
        (self.checker.ranges, self.checker.numbering) = (vec![Reach::new()], Default::default());
        for pragmat in &unit.pragmats {
            let meaning = self.pragmat(pragmat).map_or(Meaning::Faulty, Meaning::Routine);
            self.checker.define(&pragmat.name, meaning);
            let language = if pragmat.is_fortran { "FORT " } else { "" };
            let kind = format_args!("{language}{} pragmat", pragmat.mode);
            self.checker.list_declaration(&pragmat.name, kind);
        }
        for common in &unit.commons {
            self.import(common);
        }
    }

    fn pragmat(&mut self, pragmat: &Pragmat) -> Option<RoutineId> {
        let Pragmat { name: Identifier { name, span, spelling }, mode, is_fortran } = pragmat;
        let Mode::Proc(parameters) = mode else {
            let message = format!("a pragmat declares procedures, but `{name}` is {mode}");
            return self.checker.error(*span, message, "share other values through a common");
        };
        if let Some(unfit) = parameters.iter().find(|mode| *is_fortran && !mode.is_data()) {
            let message = format!("a FORTRAN subroutine cannot take a parameter of mode {unfit}");
            let hint = "it takes plain values and rows of them, with or without one REF (A9.1)";
            return self.checker.error(*span, message, hint);
        }
        match self.externals.get(name) {
            Some(known) if known.mode != *mode => {
                for (span, here, there) in
                    [(*span, mode, &known.mode), (known.span, &known.mode, mode)]
                {
                    let message = format!("`{name}` is {here} here, but {there} elsewhere");
                    self.checker.error::<()>(
                        span,
                        message,
                        "make the pragmats and the procedure agree",
                    );
                }
                None
            }
            Some(known) if known.is_fortran != *is_fortran => {
                let message = format!("`{name}` is both a FORTRAN and an ALGOL procedure");
                self.checker.error(*span, message, "put FORT in all of its pragmats or in none")
            }
            Some(known) => Some(known.routine),
            None => {
                let (message, hint) = match is_fortran {
                    true => (
                        "is a FORTRAN subroutine",
                        "write its body in src/external.rs of the crate",
                    ),
                    false => ("is not among the sources", "give its file on the command line too"),
                };
                let message = format!("`{name}` {message}, so calling it is a run error");
                self.checker.warn(*span, message, hint);
                let origin = Origin::Missing { is_fortran: *is_fortran };
                let routine = self.checker.made_up_routine(spelling, parameters, origin, *span);
                let external =
                    External { routine, mode: mode.clone(), is_fortran: *is_fortran, span: *span };
                self.externals.insert(name.clone(), external);
                Some(routine)
            }
        }
    }

    /// Gives what the program's outer block declares.
    fn main(&mut self, label: Option<&Identifier>, block: &ast::Clause, span: Span) -> Reach {
        let checker = &mut self.checker;
        checker.ranges.push(Reach::new());
        let name = label.cloned().unwrap_or_else(|| {
            let name = DEFAULT_LABEL.to_owned();
            Identifier { spelling: name.clone(), name, span: Span { end: span.start, ..span } }
        });
        checker.define_label(&name, span);
        let mut statements = Vec::from_iter(checker.label(&name));
        checker.ranges.push(Reach::new());
        let body = checker.in_block(opening(block), |checker| checker.serial_clause(block));
        statements.push(Stat { kind: StatKind::Block(body), span: block.span });
        let main = &mut checker.tree.routines[MAIN];
        (main.name, main.body, main.span) = (name.spelling, Clause { statements, span }, span);
        let mut outer = checker.ranges.pop().unwrap_or_default();
        outer.retain(|_, (meaning, _)| !matches!(meaning, Meaning::Label(_)));
        outer
    }

    fn save(&mut self, common: &SavedCommon, outer: &Reach, file: Option<&SourceFile>) {
        let name = common.name.clone().unwrap_or_else(|| {
            let stem = file.and_then(|file| Path::new(&file.name).file_stem());
            let name = stem.unwrap_or_default().to_string_lossy().to_uppercase();
            Identifier { spelling: name.clone(), name, span: common.span }
        });
        self.checker.list_declaration(&name, "common");
        let Identifier { name, span, .. } = name;
        for member in common.members.iter().flatten() {
            self.checker.list_use(member, outer.get(&member.name).copied());
        }
        let mut member = |name: &Identifier| match outer.get(&name.name) {
            Some(found) => Some((name.name.clone(), *found)),
            None => self.checker.error(
                name.span,
                format!("`{}` is not declared in the program's outer block", name.name),
                "only what that block declares can be saved; for a label, save a procedure that \
                 jumps to it",
            ),
        };
        let members = match &common.members {
            Some(names) => names.iter().filter_map(&mut member).collect(),
            None => outer.clone(),
        };
        if self.commons.insert(name.clone(), (members, span)).is_some() {
            let message = format!("the common `{name}` is saved twice");
            self.checker.error::<()>(common.span, message, "rename one of them");
        }
    }

    fn import(&mut self, common: &CommonUse) -> Option<()> {
        let Identifier { name: common_name, span, .. } = &common.name;
        let known = self.commons.get(common_name);
        self.checker.list_common(&common.name, known.map(|(_, saved)| *saved));
        let Some((saved, _)) = known else {
            let message = format!("no main program saves a common `{common_name}`");
            let hint = "translate this with the program that has it after SAVE";
            return self.checker.error(*span, message, hint);
        };
        let mut imports = Vec::new();
        match &common.members {
            None => imports.extend(saved.iter().map(|(name, found)| (name, *span, *found))),
            Some(members) => {
                for ast::Import { local, saved: wanted } in members {
                    self.checker.list_use(wanted, saved.get(&wanted.name).copied());
                    let found = saved.get(&wanted.name).copied().or_else(|| {
                        let message = format!("`{}` is not in `{common_name}`", wanted.name);
                        self.checker.error(wanted.span, message, "add it to the list after SAVE")
                    });
                    let found = found.unwrap_or((Meaning::Undefined, local.span));
                    imports.push((&local.name, local.span, found));
                }
            }
        }
        imports.sort_by_key(|(name, ..)| *name);
        for (name, span, (meaning, declared)) in imports {
            // Two commons may hold the same identifier.
            let earlier = self.checker.ranges.last_mut()?.insert(name.clone(), (meaning, declared));
            if earlier.is_some_and(|(_, other)| other != declared) {
                let hint = "give one another name, as in `CO COMMON(NEW=OLD) CO`";
                self.checker.error::<()>(span, format!("`{name}` has two meanings here"), hint);
            }
        }
        Some(())
    }
}

/// The last character of a block's `BEGIN`.
fn opening(block: &ast::Clause) -> Span {
    Span { start: block.span.start - 1, end: block.span.start, ..block.span }
}
