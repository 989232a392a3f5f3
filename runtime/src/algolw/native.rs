//! What takes another form when the numbers are `i32` and `f64`.

use std::time::SystemTime;

use super::exception::{self, Condition};
use super::session::Session;
use super::{Characters, functions};
use crate::{Integer, RunError, ebcdic};

pub use super::items::Wide;
pub use crate::native::{Complex, entier, round, truncate};

/// The card reader, the line printer, and the variables that control them.
pub type Io = super::Io<i32>;

/// A reference to a record of the class `EXCEPTION`.
pub type Exception = super::ExceptionRef<i32>;

crate::host::define_run! {
    /// Runs a program with `input` as its card reader and `output` as its line printer.
}

/// The greatest integer.
pub const MAXINTEGER: i32 = i32::MAX;
/// The distance from one to the next real.
pub const EPSILON: f64 = f64::EPSILON;
/// The same as [`EPSILON`], since there is one real type.
pub const LONGEPSILON: f64 = f64::EPSILON;
/// The greatest real.
pub const MAXREAL: f64 = f64::MAX;
/// The real nearest to π.
pub const PI: f64 = std::f64::consts::PI;

/// The EBCDIC code of a character.
#[inline]
pub fn decode(character: impl Characters) -> i32 {
    character.with_latin1(|bytes| ebcdic::from_latin1(*bytes.first().unwrap_or(&b' '))).into()
}

/// The integer whose two's complement form is `bits`.
#[inline]
pub fn number(bits: u32) -> i32 {
    bits as i32
}

/// The power of 16 by which the fraction of `x` would be multiplied on the System/360.
pub fn exponent(x: f64) -> i32 {
    functions::hexadecimal(x).exponent
}

/// `x` itself, since there is one real type.
pub fn round_to_real(x: f64) -> f64 {
    x
}

/// The time since the run began: in hundredths of a minute for 0, sixtieths of a second for 1, and
/// 38400ths for 2. For -1 it is the time of day (UTC) in sixtieths of a second (8.3).
pub fn time(unit: impl Integer) -> i32 {
    const DAY: f64 = 86_400.0;
    let elapsed =
        Session::current().map_or(0.0, |session| session.start.get().elapsed().as_secs_f64());
    let ticks = match unit.to_i64() {
        -1 => SystemTime::UNIX_EPOCH.elapsed().map_or(0.0, |it| it.as_secs_f64() % DAY * 60.0),
        0 => elapsed * 100.0 / 60.0,
        2 => elapsed * 38_400.0,
        _ => elapsed * 60.0,
    };
    ticks as i32
}

/// `**`, by repeated multiplication (6.3.2.5). Unlike `f64::powi`, it is the same on every host.
#[inline]
pub fn power(base: f64, exponent: i32) -> f64 {
    crate::float::power(base, exponent.into(), 1.0)
}

#[cold]
#[track_caller]
fn outside_domain(condition: Condition, adjustment: f64) -> f64 {
    match exception::process(condition, RunError::new(condition.wording())) {
        Ok(action) => action.choose(0.0, adjustment),
        Err(error) => error.raise(),
    }
}

/// The square root. A negative argument raises `SQRTERR`.
#[inline]
#[track_caller]
pub fn sqrt(x: f64) -> f64 {
    if x < 0.0 { outside_domain(Condition::Sqrt, (-x).sqrt()) } else { x.sqrt() }
}

/// e to a power. A result that is too large raises `EXPERR`.
#[inline]
#[track_caller]
pub fn exp(x: f64) -> f64 {
    let result = x.exp();
    if result.is_infinite() { outside_domain(Condition::Exp, MAXREAL) } else { result }
}

/// The natural logarithm. An argument that is not above zero raises `LNLOGERR`.
#[inline]
#[track_caller]
pub fn ln(x: f64) -> f64 {
    if x <= 0.0 { outside_domain(Condition::Logarithm, -MAXREAL) } else { x.ln() }
}

/// The logarithm to base 10. An argument that is not above zero raises `LNLOGERR`.
#[inline]
#[track_caller]
pub fn log10(x: f64) -> f64 {
    if x <= 0.0 { outside_domain(Condition::Logarithm, -MAXREAL) } else { x.log10() }
}

/// The limit of 8.2 for the long functions.
const GREATEST_ANGLE: f64 = 3.537e15;

/// The sine. An argument of 3.537e15 or more raises `SINCOSERR`.
#[inline]
#[track_caller]
pub fn sin(x: f64) -> f64 {
    if x.abs() >= GREATEST_ANGLE { outside_domain(Condition::SinCos, 0.0) } else { x.sin() }
}

/// The cosine. An argument of 3.537e15 or more raises `SINCOSERR`.
#[inline]
#[track_caller]
pub fn cos(x: f64) -> f64 {
    if x.abs() >= GREATEST_ANGLE { outside_domain(Condition::SinCos, 0.0) } else { x.cos() }
}

/// The arctangent.
#[inline]
pub fn atan(x: f64) -> f64 {
    x.atan()
}
