//! Ranges, declarations and statements.

use algolx_source::Span;

use super::{Checker, Meaning, Reach, all};
use crate::mode::Mode;
use crate::syntax::ast::{self, ExprKind as Written, Identifier, Phrase, PhraseKind};
use crate::tree::{
    Clause, Expr, ExprKind, Loop, Origin, Routine, RoutineId, Stat, StatKind, Symbol, SymbolId,
};

impl Checker<'_> {
    /// Checks a clause whose declarations and labels belong to the innermost range.
    pub(super) fn serial_clause(&mut self, clause: &ast::Clause) -> Clause {
        for phrase in &clause.phrases {
            match &phrase.kind {
                PhraseKind::Label(name) => self.define_label(name, clause.span),
                PhraseKind::Variables { names, .. } => {
                    names.iter().for_each(|name| self.define(name, Meaning::Later));
                }
                PhraseKind::Identity { name, .. }
                | PhraseKind::Procedure(ast::ProcedureDeclaration { name, .. }) => {
                    self.define(name, Meaning::Later);
                }
                _ => {}
            }
        }
        self.phrases(&clause.phrases, clause.span)
    }

    fn phrases(&mut self, phrases: &[Phrase], span: Span) -> Clause {
        let mut statements = Vec::new();
        for phrase in phrases {
            statements.extend(self.count_units(phrase));
            statements.extend(self.phrase(phrase, span));
        }
        Clause { statements, span }
    }

    fn lone(&mut self, phrase: &Phrase) -> Clause {
        self.phrases(std::slice::from_ref(phrase), phrase.span)
    }

    pub(super) fn label(&mut self, name: &Identifier) -> Option<Stat> {
        match self.identify(name)? {
            Meaning::Label(label) => Some(Stat { kind: StatKind::Label(label), span: name.span }),
            _ => None,
        }
    }

    fn phrase(&mut self, phrase: &Phrase, range: Span) -> Option<Stat> {
        let span = phrase.span;
        let scope = Span { start: span.end, ..range };
        let kind = match &phrase.kind {
            PhraseKind::Variables { mode, bounds, names } => {
                let bounds = all(bounds.iter().map(|(lower, upper)| {
                    self.strong(lower, &Mode::INT).zip(self.strong(upper, &Mode::INT))
                }));
                let mut declare = |name: &Identifier| {
                    self.list_declaration(name, format_args!("{mode} variable"));
                    let mode = mode.clone().name();
                    let symbol = self.new_symbol(name, mode, scope);
                    self.bind(name, Meaning::Symbol(symbol));
                    symbol
                };
                let symbols = names.iter().map(&mut declare).collect();
                StatKind::Variables { symbols, bounds: bounds? }
            }
            PhraseKind::Identity { mode, name, value } => {
                self.identity(mode, name, value, scope)?
            }
            PhraseKind::Procedure(declaration) => {
                let routine = self.routine_heading(declaration, Origin::Declared);
                self.bind(&declaration.name, Meaning::Routine(routine));
                self.routine_text(routine, declaration);
                StatKind::Routine(routine)
            }
            PhraseKind::Label(name) => self.label(name)?.kind,
            PhraseKind::Skip => StatKind::Skip,
            PhraseKind::Goto(name) => match self.identify(name)? {
                Meaning::Label(label) => {
                    self.tree.labels[label].is_target = true;
                    StatKind::Goto(label)
                }
                Meaning::Exit => StatKind::Stop,
                _ => {
                    let message = format!("`{}` is not a label", name.name);
                    return self.error(name.span, message, "a procedure is called without GOTO");
                }
            },
            PhraseKind::Block(clause) => {
                self.ranges.push(Reach::new());
                let clause = self.in_block(span, |checker| checker.serial_clause(clause));
                self.ranges.pop();
                StatKind::Block(clause)
            }
            PhraseKind::Assignation { destination, source } => {
                self.assignation(destination, source)?
            }
            PhraseKind::Call { callee, arguments } => self.call(callee, arguments, span)?,
            PhraseKind::If { condition, then, otherwise } => {
                let condition = self.strong(condition, &Mode::BOOL);
                let then = self.phrases(&then.phrases, then.span);
                let otherwise =
                    otherwise.as_ref().map(|part| self.phrases(&part.phrases, part.span));
                StatKind::If {
                    condition: condition?,
                    then,
                    otherwise: otherwise.unwrap_or_default(),
                }
            }
            PhraseKind::Case { selector, arms, otherwise } => {
                let selector = self.strong(selector, &Mode::INT);
                let arms = arms.iter().map(|arm| self.lone(arm)).collect();
                let otherwise = otherwise.as_ref().map(|arm| self.lone(arm)).unwrap_or_default();
                StatKind::Case { selector: selector?, arms, otherwise }
            }
            PhraseKind::Loop(written) => StatKind::Loop(self.repetition(written, span).into()),
        };
        Some(Stat { kind, span })
    }

    fn identity(
        &mut self,
        mode: &Mode,
        name: &Identifier,
        value: &ast::Expr,
        scope: Span,
    ) -> Option<StatKind> {
        self.list_declaration(name, format_args!("{mode} identity"));
        let value = self.strong(value, mode);
        if let Some(Expr { kind: ExprKind::Routine(routine), .. }) = value {
            self.bind(name, Meaning::Routine(routine));
            let made_up = &mut self.tree.routines[routine];
            if made_up.origin != Origin::Prelude {
                return Some(StatKind::Skip);
            }
            (made_up.origin, made_up.name) = (Origin::Declared, name.spelling.clone());
            return Some(StatKind::Routine(routine));
        }
        let symbol = self.new_symbol(name, mode.clone(), scope);
        self.bind(name, Meaning::Symbol(symbol));
        let value = value?;
        self.tree.symbols[symbol].constant = self.tree.constant(&value);
        Some(StatKind::Identity(symbol, value))
    }

    /// Section 12. The destination is not coerced.
    fn assignation(&mut self, written: &ast::Expr, source: &ast::Expr) -> Option<StatKind> {
        let destination = self.expression(written).and_then(|destination| {
            if destination.mode.referent().is_some() {
                return Some(destination);
            }
            let what = match &written.kind {
                Written::Identifier(name) | Written::Slice(name, _) => format!("`{}`", name.name),
                _ => "this".to_owned(),
            };
            self.error(
                written.span,
                format!("{what} yields {}, which is not a name", destination.mode),
                "assign to a variable or a REF parameter; an identity, a plain parameter and the \
                 counter of a loop are constants",
            )
        });
        let Some(destination) = destination else {
            self.expression(source);
            return None;
        };
        let source = self.strong(source, destination.mode.referent()?)?;
        Some(StatKind::Assign { destination, source })
    }

    /// Section 19. Only the `WHILE` part and the body see the counter.
    fn repetition(&mut self, written: &ast::Loop, span: Span) -> Loop {
        let [from, by, to] = [&written.from, &written.by, &written.to]
            .map(|part| self.strong(part.as_ref()?, &Mode::INT));
        self.ranges.push(Reach::new());
        self.list_block(span);
        let counter = written.counter.as_ref().map(|name| {
            let scope = written.body.span.to(written.condition.as_ref().map_or(span, |c| c.span));
            let scope = Span { start: scope.start.max(name.span.end), ..scope };
            let symbol = self.new_symbol(name, Mode::INT, scope);
            self.define(name, Meaning::Symbol(symbol));
            self.list_declaration(name, "loop counter");
            symbol
        });
        let condition = written.condition.as_ref().and_then(|part| self.strong(part, &Mode::BOOL));
        let body = self.in_block(span, |checker| {
            let head = checker.next_unit(Span { end: span.start, ..span });
            let mut body = checker.serial_clause(&written.body);
            body.statements.extend(head);
            body
        });
        self.ranges.pop();
        Loop { counter, from, by, to, condition, body }
    }

    pub(super) fn routine_heading(
        &mut self,
        declaration: &ast::ProcedureDeclaration,
        origin: Origin,
    ) -> RoutineId {
        let ast::ProcedureDeclaration { declarer, name, parameters, span, .. } = declaration;
        let mode = declaration.mode();
        if *declarer != mode && *declarer != Mode::PROC {
            let message =
                format!("`{}` is declared {declarer}, but its routine is {mode}", name.name);
            self.error::<()>(name.span, message, "a bare PROC takes its mode from the routine");
        }
        let routine = self.new_routine(&name.spelling, origin, *span);
        self.list_declaration(name, &mode);
        for (mode, name) in parameters {
            self.list_declaration(name, format_args!("{mode} parameter"));
            let symbol = self.new_symbol(name, mode.clone(), *span);
            self.add_parameter(routine, symbol);
        }
        routine
    }

    pub(super) fn routine_text(
        &mut self,
        routine: RoutineId,
        declaration: &ast::ProcedureDeclaration,
    ) {
        let outer = std::mem::replace(&mut self.routine, routine);
        self.ranges.push(Reach::new());
        let symbols = self.tree.routines[routine].parameters.clone();
        for ((_, name), symbol) in declaration.parameters.iter().zip(symbols) {
            self.define(name, Meaning::Symbol(symbol));
        }
        self.list_block(declaration.span);
        let body = self.in_block(declaration.span, |checker| checker.lone(&declaration.body));
        self.tree.routines[routine].body = Clause { span: declaration.span, ..body };
        self.ranges.pop();
        self.routine = outer;
    }

    /// A routine that has no text, with a name for each parameter after its mode.
    pub(super) fn made_up_routine(
        &mut self,
        name: &str,
        parameters: &[Mode],
        origin: Origin,
        span: Span,
    ) -> RoutineId {
        let routine = self.new_routine(name, origin, span);
        for mode in parameters {
            let symbol = Symbol::made_up(mode.noun(), mode.clone(), routine, span);
            let symbol = self.tree.symbols.push(symbol);
            self.add_parameter(routine, symbol);
        }
        routine
    }

    fn new_routine(&mut self, name: &str, origin: Origin, span: Span) -> RoutineId {
        let depth = self.tree.routines[self.routine].depth + 1;
        let (name, parameters, body) = (name.to_owned(), Vec::new(), Clause::default());
        self.tree.routines.push(Routine { name, origin, depth, parameters, body, span })
    }

    fn add_parameter(&mut self, routine: RoutineId, symbol: SymbolId) {
        self.tree.symbols[symbol].owner = routine;
        self.tree.routines[routine].parameters.push(symbol);
    }
}
