//! The standard procedures of table 7-4.

use algolx_ir::{Argument, Block, Expr, Place, Routine, Type, UnaryOp};
use algolx_source::Span;

use super::call::Called;
use super::conversion::plain_integer;
use super::device::{Device, Marker};
use super::scope::Symbol;
use super::transput::Verb;
use super::variable::Target;
use super::{Actual, Lowered, Lowering, Reported, Value, apply, lend};
use crate::ast::{Kind, Name, Ty};
use crate::library::{self, Pair};
use crate::message::Message;

#[derive(Clone, Copy)]
pub enum Standard {
    /// Its value has the type of its argument, which may be as wide as the given one.
    Elementary(&'static Routine, Ty),
    /// One routine, whose parameters are as listed.
    Plain(Runtime, &'static [Takes], Option<Ty>),
    Abs,
    Compl,
    Double,
    Entier,
    Int,
    Extreme {
        is_largest: bool,
    },
    Statement(Verb),
    Device(Device),
    Marker(Marker),
}

#[derive(Clone, Copy)]
pub enum Runtime {
    One(&'static Routine),
    ByMode(&'static Pair),
    /// It is given the device first.
    WithIo(&'static Pair),
}

/// A parameter of a standard procedure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Value(Ty),
    /// An integer, which need not be the machine's if it is a constant.
    AnyInteger,
    /// Any number that is not complex, as it is.
    Number,
    /// A string or an integer, as it is.
    FileName,
    /// An integer variable, which is advanced.
    Stream,
    RealVector,
    /// An integer or real array of one dimension.
    Vector {
        is_changed: bool,
    },
}

use Runtime::{ByMode, One, WithIo};
use Standard::{Elementary, Plain};
use Takes::{RealVector, Stream};

const REAL: Takes = Takes::Value(Ty::Real);
const INTEGER: Takes = Takes::Value(Ty::Integer);
const STRING: &[Takes] = &[Takes::Value(Ty::String)];
const COMPLEX: &[Takes] = &[Takes::Value(Ty::Complex)];
const GIVES_REAL: Option<Ty> = Some(Ty::Real);
const GIVES_INTEGER: Option<Ty> = Some(Ty::Integer);
const GIVES_BOOLEAN: Option<Ty> = Some(Ty::Boolean);
const HISTO: &[Takes] =
    &[Takes::Vector { is_changed: true }, Takes::Vector { is_changed: false }, REAL, REAL];

pub static STANDARD_IDENTIFIERS: &[(&str, Standard)] = &[
    ("ABS", Standard::Abs),
    ("ACARDS", Standard::Device(Device::Alternate(&library::CARD_FILE))),
    ("ALPHABETIC", Plain(One(&library::ALPHABETIC), STRING, GIVES_BOOLEAN)),
    ("APRINTER", Standard::Device(Device::Alternate(&library::PRINT_FILE))),
    ("APUNCH", Standard::Device(Device::Alternate(&library::PUNCH_FILE))),
    ("ARCCOS", Elementary(&library::ARCCOS, Ty::Real2)),
    ("ARCSIN", Elementary(&library::ARCSIN, Ty::Real2)),
    ("ARCTAN", Elementary(&library::ARCTAN, Ty::Real2)),
    ("CARDS", Standard::Device(Device::Cards)),
    ("CBROOT", Elementary(&library::CBROOT, Ty::Complex)),
    ("CLOCK", Plain(ByMode(&library::CLOCK), &[], GIVES_INTEGER)),
    ("COMPL", Standard::Compl),
    ("CORE", Standard::Device(Device::Core)),
    ("COS", Elementary(&library::COS, Ty::Complex)),
    ("COSH", Elementary(&library::COSH, Ty::Complex)),
    ("DISCRETE", Plain(One(&library::DISCRETE), &[RealVector, Stream], GIVES_INTEGER)),
    ("DOUBLE", Standard::Double),
    ("DRAW", Plain(One(&library::DRAW), &[REAL, Stream], GIVES_BOOLEAN)),
    ("DRUM", Standard::Device(Device::Drum)),
    ("DRUMPOS", Plain(WithIo(&library::DRUM_POSITION), &[], GIVES_INTEGER)),
    ("ENTIER", Standard::Entier),
    ("EOF", Standard::Marker(Marker::Eof)),
    ("EOI", Standard::Marker(Marker::Eoi)),
    ("ERLANG", Plain(One(&library::ERLANG), &[REAL, REAL, Stream], GIVES_REAL)),
    ("EXP", Elementary(&library::EXP, Ty::Complex)),
    ("FILE", Standard::Device(Device::File)),
    ("FILEINDEX", Plain(WithIo(&library::FILE_INDEX), &[Takes::FileName], GIVES_INTEGER)),
    ("HISTD", Plain(One(&library::HISTD), &[RealVector, Stream], GIVES_INTEGER)),
    ("HISTO", Plain(One(&library::HISTO), HISTO, None)),
    ("IM", Plain(One(&library::IM), COMPLEX, GIVES_REAL)),
    ("INT", Standard::Int),
    ("KEY", Standard::Marker(Marker::Key)),
    ("LENGTH", Plain(ByMode(&library::LENGTH), STRING, GIVES_INTEGER)),
    ("LINEAR", Plain(One(&library::LINEAR), &[RealVector, RealVector, Stream], GIVES_REAL)),
    ("LN", Elementary(&library::LN, Ty::Complex)),
    ("MARGIN", Standard::Statement(Verb::Margin)),
    ("MAX", Standard::Extreme { is_largest: true }),
    ("MIN", Standard::Extreme { is_largest: false }),
    ("MOD", Plain(One(&library::MODULO), &[INTEGER, Takes::AnyInteger], GIVES_INTEGER)),
    ("NEGEXP", Plain(One(&library::NEGEXP), &[REAL, Stream], GIVES_REAL)),
    ("NORMAL", Plain(One(&library::NORMAL), &[REAL, REAL, Stream], GIVES_REAL)),
    ("NUMERIC", Plain(One(&library::NUMERIC), STRING, GIVES_BOOLEAN)),
    ("POISSON", Plain(One(&library::POISSON), &[REAL, Stream], GIVES_INTEGER)),
    ("POSITION", Standard::Statement(Verb::Position)),
    ("PRINTER", Standard::Device(Device::Printer)),
    ("PSNORM", Plain(One(&library::PSNORM), &[REAL, REAL, INTEGER, Stream], GIVES_REAL)),
    ("PUNCH", Standard::Device(Device::Punch)),
    ("RANDINT", Plain(One(&library::RANDINT), &[INTEGER, INTEGER, Stream], GIVES_INTEGER)),
    ("RANK", Plain(ByMode(&library::RANK), STRING, GIVES_INTEGER)),
    ("RE", Plain(One(&library::RE), COMPLEX, GIVES_REAL)),
    ("READ", Standard::Statement(Verb::Read)),
    ("REWIND", Standard::Statement(Verb::Rewind)),
    ("REWINT", Standard::Statement(Verb::Rewind)),
    ("SIGN", Plain(ByMode(&library::SIGN), &[Takes::Number], GIVES_INTEGER)),
    ("SIN", Elementary(&library::SIN, Ty::Complex)),
    ("SINH", Elementary(&library::SINH, Ty::Complex)),
    ("SQRT", Elementary(&library::SQRT, Ty::Complex)),
    ("TAN", Elementary(&library::TAN, Ty::Complex)),
    ("TANH", Elementary(&library::TANH, Ty::Complex)),
    ("TAPE", Standard::Device(Device::File)),
    ("TIME", Plain(WithIo(&library::TIME), &[], GIVES_INTEGER)),
    ("UNIFORM", Plain(One(&library::UNIFORM), &[REAL, REAL, Stream], GIVES_REAL)),
    ("WRITE", Standard::Statement(Verb::Write)),
];

pub fn is_standard(name: &Name) -> bool {
    STANDARD_IDENTIFIERS.iter().any(|(spelling, _)| *spelling == name.key())
}

impl Standard {
    pub fn is_callable(self) -> bool {
        self.kind().is_some()
    }

    /// What it is as a parameter. Where the type depends on the argument, it counts as REAL.
    pub fn kind(self) -> Option<Kind> {
        Some(Kind::Procedure(match self {
            Plain(_, _, result) => result,
            Elementary(..) | Self::Abs | Self::Extreme { .. } => GIVES_REAL,
            Self::Compl => Some(Ty::Complex),
            Self::Double => Some(Ty::Real2),
            Self::Entier | Self::Int => GIVES_INTEGER,
            Self::Statement(_) | Self::Device(_) | Self::Marker(_) => return None,
        }))
    }

    pub fn has_side_effects(self) -> bool {
        matches!(self, Plain(routine, takes, _) if takes.contains(&Stream) || matches!(routine, WithIo(_)))
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn call_standard(
        &mut self,
        standard: Standard,
        name: &Name,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Lowered<Called> {
        let wanted = match standard {
            Plain(routine, takes, result) => {
                return Ok((self.call_plain(routine, takes, result, name, actuals, span)?, result));
            }
            Standard::Extreme { is_largest } => {
                self.require_count(name, actuals.len().max(1), actuals.len(), span)?;
                return Ok((self.extreme(is_largest, name, actuals, span)?, GIVES_REAL));
            }
            Standard::Compl => 2,
            _ => 1,
        };
        self.require_count(name, wanted, actuals.len(), span)?;
        let widest = match standard {
            Elementary(_, widest) => widest,
            Standard::Abs => Ty::Complex,
            _ => Ty::Real2,
        };
        let value = self.standard_number(actuals[0], widest, name)?;
        let (ty, expr) = match standard {
            Elementary(routine, _) => {
                let ty = value.ty.max(Ty::Real);
                (ty, apply(routine, [self.convert(value, ty)?], self.ir_type(ty), span))
            }
            Standard::Abs => {
                let ty = if value.ty == Ty::Complex { Ty::Real } else { value.ty };
                (ty, Expr { ty: self.ir_type(ty), ..Expr::unary(UnaryOp::Abs, value.expr, span) })
            }
            Standard::Compl => {
                let im = self.standard_number(actuals[1], widest, name)?;
                (Ty::Complex, self.complex(value, im, span)?.expr)
            }
            Standard::Double => (Ty::Real2, self.convert(value, Ty::Real2)?),
            Standard::Entier if value.ty.is_real() => (
                Ty::Integer,
                apply(&library::ENTIER, [value.expr], self.ir_type(Ty::Integer), span),
            ),
            _ => (Ty::Integer, self.convert(value, Ty::Integer)?),
        };
        Ok((expr, Some(ty)))
    }

    pub(super) fn wrong_type(&mut self, name: &Name, wanted: &str, span: Span) -> Reported {
        self.error(
            Message::ParameterType.at(span, name).with_hint(format!("this must be {wanted}")),
        )
    }

    pub(super) fn standard_number(
        &mut self,
        actual: Actual<'a>,
        widest: Ty,
        name: &Name,
    ) -> Lowered<Value> {
        let value = self.value_of(actual)?;
        match value.ty {
            Ty::String => self.number(value),
            ty if ty <= widest => Ok(value),
            _ if widest == Ty::Complex => Err(self.wrong_type(name, "a number", actual.span())),
            _ => Err(self.wrong_type(name, "INTEGER, REAL or REAL2", actual.span())),
        }
    }

    fn call_plain(
        &mut self,
        routine: Runtime,
        takes: &[Takes],
        result: Option<Ty>,
        name: &Name,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Lowered<Expr> {
        self.require_count(name, takes.len(), actuals.len(), span)?;
        let (routine, mut arguments) = match routine {
            One(routine) => (routine, Vec::new()),
            ByMode(pair) => (pair.for_mode(self.arithmetic), Vec::new()),
            WithIo(pair) => (pair.for_mode(self.arithmetic), vec![self.io(span)]),
        };
        for (&takes, &actual) in takes.iter().zip(actuals) {
            arguments.push(self.standard_argument(takes, actual, name)?);
        }
        Ok(Expr::routine(routine, arguments, self.result_type(result), span))
    }

    pub(super) fn standard_argument(
        &mut self,
        takes: Takes,
        actual: Actual<'a>,
        name: &Name,
    ) -> Lowered<Argument> {
        let span = actual.span();
        Ok(match takes {
            Takes::Value(ty) => match self.value_of(actual)? {
                value if value.ty.converts_to(ty) => lend(self.convert(value, ty)?),
                _ => return Err(self.wrong_type(name, &Kind::Simple(ty).to_string(), span)),
            },
            Takes::AnyInteger => {
                let value = self.standard_number(actual, Ty::Real2, name)?;
                lend(plain_integer(self.convert(value, Ty::Integer)?))
            }
            Takes::Number => lend(self.standard_number(actual, Ty::Real2, name)?.expr),
            Takes::FileName => match self.value_of(actual)? {
                Value { expr, ty: Ty::String } => lend(expr),
                value if value.ty <= Ty::Real2 => {
                    lend(plain_integer(self.convert(value, Ty::Integer)?))
                }
                _ => return Err(self.wrong_type(name, "a string or an integer", span)),
            },
            Stream => match self.actual_variable(actual).transpose()? {
                Some(Target::Place(place, Ty::Integer)) => {
                    self.named(actual).into_iter().for_each(|(id, _)| self.note_store(id));
                    Argument::Reference(place, self.ir_type(Ty::Integer))
                }
                _ => {
                    return Err(self.wrong_type(
                        name,
                        "an INTEGER variable, which holds the stream",
                        span,
                    ));
                }
            },
            RealVector | Takes::Vector { .. } => self.vector(takes, actual, name)?,
        })
    }

    fn vector(&mut self, takes: Takes, actual: Actual<'a>, name: &Name) -> Lowered<Argument> {
        let span = actual.span();
        let wanted = if takes == RealVector {
            "a REAL array of one dimension"
        } else {
            "an INTEGER or REAL array of one dimension"
        };
        let Some((_, Symbol::Array(array))) = self.bare_symbol(actual) else {
            return Err(self.error(
                Message::ParameterKind.at(span, name).with_hint(format!("this must be {wanted}")),
            ));
        };
        if self.rank(array) != 1
            || array.ty != Ty::Real && (takes == RealVector || array.ty != Ty::Integer)
        {
            return Err(self.wrong_type(name, wanted, span));
        }
        array
            .node
            .into_iter()
            .for_each(|node| _ = self.survey.ranks.entry(node).or_default().insert(1));
        let whole =
            Expr::load(Place::Variable(array.id), Type::array(self.ir_type(array.ty), 1), span);
        Ok(match takes {
            Takes::Vector { is_changed: true } => {
                Argument::Reference(Place::Variable(array.id), whole.ty)
            }
            _ => Argument::Borrowed(whole),
        })
    }

    /// `MAX` or `MIN`, whose parameters are a list (8.7.3.4).
    fn extreme(
        &mut self,
        is_largest: bool,
        name: &Name,
        actuals: &[Actual<'a>],
        span: Span,
    ) -> Lowered<Expr> {
        let ty = self.ir_type(Ty::Real);
        let source = |actual: &Actual<'a>| {
            if let Actual::Source(expr) = *actual { Some(expr) } else { None }
        };
        let elements: Vec<_> = actuals.iter().filter_map(source).collect();
        if elements.iter().all(|element| self.is_single_value(element)) {
            let mut values = Vec::new();
            for &actual in actuals {
                let value = self.standard_number(actual, Ty::Real2, name)?;
                values.push(self.convert(value, Ty::Real)?);
            }
            let routine = if is_largest { &library::LARGEST } else { &library::SMALLEST };
            let list = Expr::new(algolx_ir::ExprKind::List(values), ty.clone(), span);
            return Ok(apply(routine, [list], ty, span));
        }
        let mut block = Block::new();
        let values = self.collect(&elements, span, &mut block)?;
        let routine = if is_largest { &library::MAXIMUM } else { &library::MINIMUM };
        let extreme = apply(routine.for_mode(self.arithmetic), [values], ty.clone(), span);
        if block.is_empty() {
            return Ok(extreme);
        }
        block.push(extreme);
        Ok(Expr::block(block, ty, span))
    }
}
