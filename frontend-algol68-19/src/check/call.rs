//! Calls (21.3), those of the prelude's procedures included.

use algolx_source::Span;

use super::expression::{firm, weak};
use super::{Checker, Meaning, all};
use crate::mode::{Mode, Plain};
use crate::prelude::{Codes, Delivery, Entry, Procedure, Special};
use crate::syntax::ast::{self, Identifier};
use crate::syntax::standard;
use crate::tree::{Clause, Expr, ExprKind, Origin, RoutineId, Stat, StatKind};

impl Checker<'_> {
    pub(super) fn call(
        &mut self,
        name: &Identifier,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Option<StatKind> {
        let Some(meaning) = self.identify(name) else { return self.give_up(arguments) };
        let callee = match meaning {
            Meaning::Prelude(entry) => return self.prelude_call(entry, name, arguments, span),
            Meaning::Symbol(symbol) => firm(self.tree.applied(symbol, name.span)),
            Meaning::Routine(routine) => {
                let mode = self.tree.routine_mode(routine);
                Expr { kind: ExprKind::Routine(routine), mode, span: name.span }
            }
            _ => {
                let hint = format!("write `GOTO {}`", name.name);
                self.diagnostics.push(standard::beyond(span, "a jump without GOTO", &hint));
                return None;
            }
        };
        let Mode::Proc(parameters) = &callee.mode else {
            let message = format!("`{}` is {}, not a procedure", name.name, callee.mode);
            self.error::<()>(name.span, message, "a statement is not just a value");
            return self.give_up(arguments);
        };
        let arguments = self.arguments(name, arguments, parameters)?;
        Some(StatKind::Call { callee, arguments })
    }

    /// A call in an expression, which can only be of a mathematical function (section 24).
    pub(super) fn function(
        &mut self,
        name: &Identifier,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Option<Expr> {
        let Some(meaning) = self.identify(name) else { return self.give_up(arguments) };
        if let Meaning::Prelude(entry @ Entry::Procedure(procedure)) = meaning
            && let Delivery::Function(result) = procedure.delivery
        {
            let arguments = self.arguments(name, arguments, &entry.parameters()?)?;
            let kind = ExprKind::Prelude(procedure, arguments);
            return Some(Expr { kind, mode: Mode::Plain(result), span });
        }
        self.give_up::<()>(arguments);
        self.error(
            span,
            format!("`{}` is not a mathematical function", name.name),
            "a procedure hands back its results through REF parameters, and subscripts stand in \
             square brackets",
        )
    }

    /// The parameters of a faulty call may have faults of their own.
    fn give_up<T>(&mut self, arguments: &[ast::Expr]) -> Option<T> {
        all(arguments.iter().map(|argument| self.expression(argument)));
        None
    }

    fn arguments(
        &mut self,
        name: &Identifier,
        arguments: &[ast::Expr],
        parameters: &[Mode],
    ) -> Option<Vec<Expr>> {
        if arguments.len() != parameters.len() {
            let (wanted, given) = (parameters.len(), arguments.len());
            let message = format!("`{}` takes {wanted} parameter(s), not {given}", name.name);
            let hint = format!("its mode is {}", Mode::Proc(parameters.to_vec()));
            self.error::<()>(name.span, message, hint);
            return self.give_up(arguments);
        }
        all(arguments.iter().zip(parameters).map(|(written, mode)| self.strong(written, mode)))
    }

    fn prelude_call(
        &mut self,
        entry: Entry,
        name: &Identifier,
        written: &[ast::Expr],
        span: Span,
    ) -> Option<StatKind> {
        let arguments = match entry {
            Entry::Special(Special::Get | Special::Put) if written.is_empty() => {
                let message = format!("`{}` needs a parameter", name.name);
                return self.error(span, message, "list the data in parentheses");
            }
            Entry::Special(Special::Get) => all(written.iter().map(|item| self.input_item(item)))?,
            Entry::Special(Special::Put) => all(written.iter().map(|item| self.output_item(item)))?,
            // The manual's description of DUMP is lost, so any parameters are let through.
            Entry::Special(Special::Dump) => {
                all(written.iter().map(|argument| self.expression(argument)))?;
                Vec::new()
            }
            Entry::Procedure(Procedure { delivery: Delivery::Function(_), .. }) => {
                let message = format!("`{}` yields a value, so it is not a statement", name.name);
                self.error::<()>(span, message, "assign the value to a variable");
                return self.give_up(written);
            }
            _ => self.arguments(name, written, &entry.parameters()?)?,
        };
        self.prelude_statement(entry, name, arguments, span)
    }

    fn prelude_statement(
        &mut self,
        entry: Entry,
        name: &Identifier,
        mut arguments: Vec<Expr>,
        span: Span,
    ) -> Option<StatKind> {
        if matches!(name.name.as_str(), "CP" | "CMS") {
            let message = format!("`{}` does nothing but warn on the terminal", name.name);
            self.warn(name.span, message, "there is no VM/CMS underneath the program");
        }
        let procedure = match entry {
            Entry::Procedure(procedure) => procedure,
            Entry::Special(Special::Dump) if self.options.no_debug => return Some(StatKind::Skip),
            Entry::Special(Special::Dump) => return Some(StatKind::Dump),
            Entry::Special(Special::Get) => return Some(StatKind::Get(arguments)),
            Entry::Special(Special::Put) => return Some(StatKind::Put(arguments)),
            Entry::Special(Special::Stop) => return Some(StatKind::Stop),
            Entry::Special(Special::Reset) => {
                let code = arguments.pop()?;
                let is_valid = self.tree.constant(&code).is_some_and(Codes::is_code)
                    || code.symbol().is_some_and(|symbol| self.given_to_on.contains(&symbol));
                return Some(StatKind::Reset { code, is_valid });
            }
            Entry::Special(Special::On) => {
                let (handler, code) = (arguments.pop()?, arguments.pop()?);
                self.given_to_on.extend(code.symbol());
                return Some(StatKind::On { code, handler });
            }
        };
        let call =
            |arguments, mode| Expr { kind: ExprKind::Prelude(procedure, arguments), mode, span };
        Some(match procedure.delivery {
            Delivery::Nothing | Delivery::Never | Delivery::Function(_) => {
                StatKind::Elaborate(call(arguments, Mode::BOOL))
            }
            Delivery::Assigned(result) => {
                let destination = arguments.pop()?;
                StatKind::Assign { destination, source: call(arguments, Mode::Plain(result)) }
            }
            Delivery::EndOfFile => {
                let callee = arguments.pop()?;
                let at_end = Stat { kind: StatKind::Call { callee, arguments: Vec::new() }, span };
                let condition = call(arguments, Mode::BOOL).negation();
                StatKind::If { condition, then: Clause::of(at_end), otherwise: Clause::default() }
            }
        })
    }

    /// A routine that calls a procedure of the prelude, where that is used as a value.
    pub(super) fn prelude_routine(&mut self, entry: Entry, name: &Identifier) -> Option<RoutineId> {
        let is_function =
            matches!(entry, Entry::Procedure(Procedure { delivery: Delivery::Function(_), .. }));
        let Some(parameters) = entry.parameters().filter(|_| !is_function) else {
            let message = format!("`{}` can only be called: no declarer has its mode", name.name);
            return self.error(name.span, message, "declare a procedure that calls it");
        };
        let span = name.span;
        let routine = self.made_up_routine(&name.name, &parameters, Origin::Prelude, span);
        let symbols = &self.tree.routines[routine].parameters;
        let arguments = symbols.iter().map(|&symbol| self.tree.applied(symbol, span)).collect();
        let kind = self.prelude_statement(entry, name, arguments, span)?;
        self.tree.routines[routine].body = Clause::of(Stat { kind, span });
        Some(routine)
    }

    fn input_item(&mut self, written: &ast::Expr) -> Option<Expr> {
        let item = weak(self.expression(written)?);
        if item.mode.referent().is_none() {
            let message = format!("GET needs a name, but this is {}", item.mode);
            return self.error(item.span, message, "read into a variable");
        }
        self.transmissible(item)
    }

    /// A row stays a name, as in the union of A10.1.
    fn output_item(&mut self, written: &ast::Expr) -> Option<Expr> {
        let item = weak(self.expression(written)?);
        let item = self.transmissible(item)?;
        if matches!(item.mode, Mode::Row { .. }) && item.mode != Mode::string() {
            let message = "the original PUT takes a row of numbers only as a name";
            self.warn(item.span, message, "this constant row is printed all the same");
        }
        Some(if item.mode.dereferenced().plain().is_some() { firm(item) } else { item })
    }

    fn transmissible(&mut self, item: Expr) -> Option<Expr> {
        let is_number = |mode: &Mode| mode.plain().and_then(Plain::length).is_some();
        let mode = item.mode.dereferenced();
        let fits = match mode {
            Mode::Row { rank, element } => {
                is_number(element) && *rank <= 2 || *mode == Mode::string()
            }
            _ => is_number(mode) || *mode == Mode::CHAR,
        };
        if fits {
            return Some(item);
        }
        self.error(
            item.span,
            format!("GET and PUT cannot transmit {mode}"),
            "they take numbers, characters, strings, and rows of numbers with one or two dimensions",
        )
    }
}
