//! Denotations, formulas and coercions (sections 6, 15 and 17).

use algolx_source::Span;

use super::{Checker, Meaning, all};
use crate::mode::Length::{self, Long, Short};
use crate::mode::{Mode, Plain};
use crate::syntax::ast::{self, ExprKind as Written, Identifier};
use crate::tree::{Dyadic, Expr, ExprKind, Monadic};

/// A4.4: a real denotation lies between these powers of ten.
const LARGEST_EXPONENT: i64 = 75;

fn plain(kind: ExprKind, plain: Plain, span: Span) -> Expr {
    Expr { kind, mode: Mode::Plain(plain), span }
}

/// Dereferences as often as is possible.
pub(super) fn firm(mut expression: Expr) -> Expr {
    while expression.mode.referent().is_some() {
        expression = expression.dereference();
    }
    expression
}

/// Dereferences until one `ref` is left.
pub(super) fn weak(mut expression: Expr) -> Expr {
    while expression.mode.referent().and_then(Mode::referent).is_some() {
        expression = expression.dereference();
    }
    expression
}

/// An integer as the real of its length. Anything else stays as it is.
fn widen(expression: Expr) -> Expr {
    let Mode::Plain(Plain::Int(length)) = expression.mode else { return expression };
    let span = expression.span;
    plain(ExprKind::Widen(expression.into()), Plain::Real(length), span)
}

impl Checker<'_> {
    /// An expression in a strong position.
    pub(super) fn strong(&mut self, written: &ast::Expr, wanted: &Mode) -> Option<Expr> {
        let mut expression = self.expression(written)?;
        let found = expression.mode.clone();
        while expression.mode != *wanted && expression.mode.referent().is_some() {
            expression = expression.dereference();
        }
        if expression.mode != *wanted {
            expression = widen(expression);
        }
        if expression.mode == *wanted {
            return Some(expression);
        }
        let shown = if wanted.referent().is_some() { &found } else { found.dereferenced() };
        let message = format!("expected {wanted}, found {shown}");
        self.error(written.span, message, coercion_hint(shown, wanted))
    }

    pub(super) fn expression(&mut self, written: &ast::Expr) -> Option<Expr> {
        let span = written.span;
        match &written.kind {
            Written::Integer(length, digits) => self.integer(*length, digits, 1, span),
            Written::Real(length, text) => self.real(*length, text, span),
            Written::Bool(value) => Some(plain(ExprKind::Bool(*value), Plain::Bool, span)),
            Written::Quoted(text) => Some(match text.parse() {
                Ok(character) => plain(ExprKind::Char(character), Plain::Char, span),
                Err(_) => Expr { kind: ExprKind::String(text.clone()), mode: Mode::string(), span },
            }),
            Written::Identifier(name) => self.applied(name),
            Written::Slice(name, subscripts) => self.slice(name, subscripts, span),
            Written::Call(name, arguments) => self.function(name, arguments, span),
            Written::Monadic(operator, operand) => match (operator, &operand.kind) {
                (Monadic::Minus, Written::Integer(length, digits)) => {
                    self.integer(*length, digits, -1, span)
                }
                _ => {
                    let operand = firm(self.expression(operand)?);
                    self.monadic(*operator, operand, span)
                }
            },
            Written::Dyadic(operator, left, right) => {
                let (left, right) = (self.expression(left), self.expression(right));
                self.dyadic(*operator, firm(left?), firm(right?), span)
            }
            Written::Bound(side, dimension, row) => {
                let dimension = match dimension {
                    Some(dimension) => self.strong(dimension, &Mode::INT),
                    None => Some(Expr { kind: ExprKind::Integer(1), mode: Mode::INT, span }),
                };
                let row = weak(self.expression(row)?);
                if !row.mode.is_row() {
                    let message = format!("{} has no bounds", row.mode.dereferenced());
                    return self.error(row.span, message, "LWB and UPB apply to a row");
                }
                let (dimension, row) = (dimension?.into(), row.into());
                let kind = ExprKind::Bound { side: *side, dimension, row };
                Some(Expr { kind, mode: Mode::INT, span })
            }
        }
    }

    fn applied(&mut self, name: &Identifier) -> Option<Expr> {
        let routine = match self.identify(name)? {
            Meaning::Symbol(symbol) => return Some(self.tree.applied(symbol, name.span)),
            Meaning::Routine(routine) => routine,
            Meaning::Prelude(entry) => self.prelude_routine(entry, name)?,
            _ => {
                let hint =
                    format!("pass a procedure that jumps: `PROC P = (: GOTO {})`", name.name);
                return self.error(name.span, "a label has no value", hint);
            }
        };
        let mode = self.tree.routine_mode(routine);
        Some(Expr { kind: ExprKind::Routine(routine), mode, span: name.span })
    }

    fn slice(&mut self, name: &Identifier, subscripts: &[ast::Expr], span: Span) -> Option<Expr> {
        let row = self.applied(name).map(weak);
        let subscripts = all(subscripts.iter().map(|written| self.strong(written, &Mode::INT)));
        let (row, subscripts) = (row?, subscripts?);
        let value = row.mode.dereferenced();
        let Mode::Row { rank, element } = value else {
            let message = format!("`{}` is {value}, not a row", name.name);
            return self.error(span, message, "only a row takes subscripts");
        };
        if *rank != subscripts.len() {
            let message = format!("`{}` takes {rank} subscript(s)", name.name);
            return self.error(
                span,
                message,
                "give one for each dimension: a slice is one element",
            );
        }
        let element = Mode::clone(element);
        let mode = if row.mode.referent().is_some() { element.name() } else { element };
        Some(Expr { kind: ExprKind::Slice(row.into(), subscripts), mode, span })
    }

    /// The sign counts, so that the least integer can be written (A4.4, example 1.g).
    fn integer(&mut self, length: Length, digits: &str, sign: i64, span: Span) -> Option<Expr> {
        let (largest, hint) = match length {
            Short => (i16::MAX.into(), "put LONG before it"),
            Long => (i64::from(i32::MAX), "use a LONG REAL"),
        };
        let value = digits.parse::<i64>().ok().map(|value| value * sign);
        match value.filter(|value| (-largest - 1..=largest).contains(value)) {
            Some(value) => Some(plain(ExprKind::Integer(value), Plain::Int(length), span)),
            None => {
                let mode = Mode::Plain(Plain::Int(length));
                self.error(span, format!("the largest {mode} is {largest}"), hint)
            }
        }
    }

    fn real(&mut self, length: Length, text: &str, span: Span) -> Option<Expr> {
        let (number, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let digits = format!("{whole}{fraction}");
        let (most, hint) = match length {
            Short => (9, "round it, or put LONG before it"),
            Long => (18, "round it"),
        };
        if digits.trim_matches('0').len() > most {
            let mode = Mode::Plain(Plain::Real(length));
            return self.error(
                span,
                format!("a {mode} has at most {most} significant digits"),
                hint,
            );
        }
        let significant = digits.trim_start_matches('0').len() as i64;
        let is_in_range = |exponent: i64| {
            let magnitude = exponent + significant - fraction.len() as i64;
            significant == 0 || magnitude.abs() <= LARGEST_EXPONENT
        };
        let has_two_digits = exponent.trim_start_matches(['+', '-']).len() <= 2;
        if !has_two_digits || !exponent.parse().is_ok_and(is_in_range) {
            let hint = "an exponent has two digits at most, and reals lie from 1E-76 to 1E75";
            return self.error(span, "this real denotation is out of range", hint);
        }
        let zeros = whole.len() - whole.trim_start_matches('0').len().max(1);
        Some(plain(ExprKind::Real(text[zeros..].to_owned()), Plain::Real(length), span))
    }

    fn monadic(&mut self, operator: Monadic, operand: Expr, span: Span) -> Option<Expr> {
        use Monadic::{Abs, Entier, Leng, Minus, Not, Odd, Plus, Repr, Round, Sign};
        use Plain::{Bool, Char, Int, Real};
        let result = match (operator, operand.mode.plain()) {
            (Plus, Some(Int(_) | Real(_))) => return Some(operand),
            (Minus | Abs, Some(number @ (Int(_) | Real(_)))) => number,
            (Not, Some(Bool)) | (Odd, Some(Int(_))) => Bool,
            (Abs, Some(Char)) | (Sign, Some(Int(_) | Real(_))) => Int(Short),
            (Repr, Some(Int(Short))) => Char,
            (Leng, Some(Int(Short))) => Int(Long),
            (Leng, Some(Real(Short))) => Real(Long),
            (Monadic::Short, Some(Int(Long))) => Int(Short),
            (Monadic::Short, Some(Real(Long))) => Real(Short),
            (Round | Entier, Some(Real(length))) => Int(length),
            _ => {
                let takes = match operator {
                    Plus | Minus | Sign => "a number",
                    Abs => "a number or a CHAR",
                    Not => "a BOOL, and binds tighter than any dyadic operator",
                    Odd => "an INT or a LONG INT",
                    Repr => "an INT",
                    Leng => "an INT or a REAL",
                    Monadic::Short => "a LONG INT or a LONG REAL",
                    Round | Entier => "a REAL or a LONG REAL",
                };
                let message = format!("`{}` does not apply to {}", operator.symbol(), operand.mode);
                return self.error(span, message, format!("it takes {takes}"));
            }
        };
        Some(plain(ExprKind::Monadic(operator, operand.into()), result, span))
    }

    fn dyadic(&mut self, operator: Dyadic, left: Expr, right: Expr, span: Span) -> Option<Expr> {
        let modes = left.mode.plain().zip(right.mode.plain());
        let Some((operands, result)) = modes.and_then(|(a, b)| signature(operator, a, b)) else {
            let symbol = operator.symbol();
            let message = format!("`{symbol}` does not apply to {} and {}", left.mode, right.mode);
            return self.error(span, message, operand_hint(operator, modes));
        };
        let (left, right) = match operands {
            Plain::Real(_) if operator != Dyadic::Up => (widen(left), widen(right)),
            _ => (left, right),
        };
        Some(plain(ExprKind::Dyadic(operator, left.into(), right.into()), result, span))
    }
}

/// The mode in which an operator works on these operands, and the mode of its result.
fn signature(operator: Dyadic, left: Plain, right: Plain) -> Option<(Plain, Plain)> {
    use Dyadic::{And, Divide, Eq, Ge, Gt, Le, Lt, Minus, Mod, Ne, Or, Over, Plus, Times, Up};
    let length = left.length().filter(|length| right.length() == Some(*length));
    let common = if left == right { Some(left) } else { length.map(Plain::Real) };
    let operands = match operator {
        And | Or => common.filter(|common| *common == Plain::Bool),
        Eq | Ne | Lt | Le | Ge | Gt => {
            return common.filter(|common| *common != Plain::Bool).zip(Some(Plain::Bool));
        }
        Plus | Minus | Times => length.and(common),
        Divide => length.map(Plain::Real),
        Over | Mod => common.filter(|common| matches!(common, Plain::Int(_))),
        Up => left.length().filter(|_| right == Plain::Int(Short)).and(Some(left)),
    };
    operands.zip(operands)
}

const LENGTH_HINT: &str = "lengths never mix: use LENG or SHORT, or put LONG before a denotation";

fn operand_hint(operator: Dyadic, modes: Option<(Plain, Plain)>) -> &'static str {
    let lengths = modes.and_then(|(left, right)| left.length().zip(right.length()));
    match operator {
        Dyadic::Up => "the exponent is an INT; for any other power use EXP and LN",
        Dyadic::And | Dyadic::Or => "both operands are BOOL",
        _ if lengths.is_some_and(|(left, right)| left != right) => LENGTH_HINT,
        Dyadic::Over | Dyadic::Mod => "both operands are integers",
        Dyadic::Plus | Dyadic::Minus | Dyadic::Times | Dyadic::Divide => {
            "both operands are numbers"
        }
        _ => "numbers and single characters are compared so; strings are compared with COMP",
    }
}

fn coercion_hint(found: &Mode, wanted: &Mode) -> &'static str {
    let length = |mode: &Mode| mode.plain().and_then(Plain::length);
    match (found, wanted) {
        _ if length(found).zip(length(wanted)).is_some_and(|(a, b)| a != b) => LENGTH_HINT,
        (Mode::Plain(Plain::Real(_)), Mode::Plain(Plain::Int(_))) => {
            "use ROUND or ENTIER; `/` always gives a real, and OVER an integer"
        }
        (&Mode::CHAR, Mode::Row { .. }) => {
            "one character between quotes is a CHAR, not a string: add a blank to it"
        }
        (Mode::Plain(_) | Mode::Row { .. } | Mode::Proc(_), Mode::Ref(_)) => {
            "a name is wanted here, such as a variable; a value does not become one"
        }
        _ => "the only coercions are dereferencing and widening an integer to a real",
    }
}
