//! Values to and from their characters (A3.3).

use super::error::{Reasoned, within};
use super::{LongReal, Real};
use crate::Float;
use crate::decimal::{Binary, Decimal, Ties};
pub use crate::s360::Length;

/// The widest field that is converted.
pub const WIDEST: usize = 256;

/// A4.4: a real lies between these powers of ten.
const LARGEST_EXPONENT: i64 = 75;

impl Length {
    pub(super) fn choose<T>(self, short: T, long: T) -> T {
        if self == Self::Short { short } else { long }
    }
}

/// The two ways of writing a real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Exponent,
    Fixed,
}

impl Layout {
    pub fn error_code(self, length: Length) -> u32 {
        length.choose(21, 23) + u32::from(self == Self::Fixed)
    }
}

/// Blanks may stand anywhere in a field, and mean nothing.
fn without_blanks(field: &str) -> String {
    field.replace(' ', "")
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn refuse<T>(field: &str, complaint: &str) -> Reasoned<T> {
    match field.trim_matches(' ') {
        "" => Err("the field is blank".to_owned()),
        text => Err(format!("{text:?} {complaint}")),
    }
}

pub fn fits(value: i64, length: Length) -> bool {
    length.choose(i16::try_from(value).is_ok(), i32::try_from(value).is_ok())
}

pub fn read_integer(field: &str, length: Length) -> Reasoned<i64> {
    let text = without_blanks(field);
    match text.parse() {
        _ if !is_digits(unsigned(&text)) => refuse(field, "is not an integer"),
        Ok(value) if fits(value, length) => Ok(value),
        _ => refuse(field, "is too large"),
    }
}

/// A point needs a digit after it. A number without point or exponent is taken too.
pub fn read_real(field: &str, length: Length) -> Reasoned<Binary> {
    let text = without_blanks(field).to_ascii_lowercase();
    let (number, exponent) = unsigned(&text).split_once('e').unwrap_or((unsigned(&text), "0"));
    let (whole, fraction) = number.split_once('.').unwrap_or((number, "0"));
    let has_whole = is_digits(whole) || whole.is_empty() && !number.is_empty();
    if !has_whole || !is_digits(fraction) || !is_digits(unsigned(exponent)) {
        return refuse(field, "is not a real number");
    }
    let fraction = fraction.trim_end_matches('0');
    let significant = format!("{whole}{fraction}").trim_start_matches('0').len();
    if significant > length.choose(9, 18) {
        return refuse(field, "has too many digits");
    }
    let is_in_range = |exponent: i64| {
        let magnitude = || exponent + significant as i64 - fraction.len() as i64;
        exponent.unsigned_abs() < 100 && (significant == 0 || magnitude().abs() <= LARGEST_EXPONENT)
    };
    match Binary::parse(&text).filter(|_| exponent.parse().is_ok_and(is_in_range)) {
        Some(value) => Ok(value),
        None => refuse(field, "is out of range"),
    }
}

pub fn read_bool(field: &str) -> Reasoned<bool> {
    match without_blanks(field).as_str() {
        "0" => Ok(false),
        "1" => Ok(true),
        _ => refuse(field, "is neither 0 nor 1"),
    }
}

pub fn right_adjusted(text: &str, width: usize) -> Reasoned<String> {
    if text.len() > width {
        return Err(format!("{text} does not fit in {width} positions"));
    }
    Ok(format!("{text:>width$}"))
}

/// `value` is `None` for an `f64` that is not finite.
pub fn write_real(
    value: Option<Binary>,
    layout: Layout,
    width: usize,
    digits: i64,
) -> Reasoned<String> {
    let value = Decimal::from(value.ok_or("the number is not finite")?);
    let digits =
        within("the number of digits", digits, usize::from(layout == Layout::Exponent), WIDEST)?;
    let rounded = match layout {
        Layout::Exponent => value.significant(digits, Ties::Away),
        Layout::Fixed => value.fractional(digits, Ties::Away),
    };
    let sign = if rounded.is_negative() && !rounded.is_zero() { "-" } else { "" };
    let text = match layout {
        Layout::Exponent if width < digits + 6 => {
            return Err(format!("{digits} digits need {} positions, not {width}", digits + 6));
        }
        Layout::Exponent => format!("{sign}.{}E{:+03}", rounded.digits(digits), rounded.exponent()),
        Layout::Fixed if digits == 0 && rounded.is_zero() => "0.".to_owned(),
        Layout::Fixed => format!("{sign}{}.{}", rounded.whole(), rounded.fraction(digits)),
    };
    right_adjusted(&text, width)
}

/// The bytes of a real on the System/360, most significant first.
pub fn real_image(value: Option<Binary>, length: Length) -> Reasoned<Vec<u8>> {
    let image = value.and_then(|value| match length {
        Length::Short => Real::from_binary(value).map(|x| x.to_bits().to_be_bytes().to_vec()),
        Length::Long => LongReal::from_binary(value).map(|x| x.to_bits().to_be_bytes().to_vec()),
    });
    image.ok_or_else(|| "the number is too large for the System/360".to_owned())
}

pub fn real_from_image(image: &[u8]) -> Reasoned<Binary> {
    let mut bytes = [0; 8];
    bytes[..image.len()].copy_from_slice(image);
    let is_normalised = bytes[1] >= 0x10 || bytes[1..] == [0; 7];
    let value = LongReal::from_bits(u64::from_be_bytes(bytes)).to_binary();
    value.filter(|_| is_normalised).ok_or_else(|| "the bytes are not a normalised real".to_owned())
}

pub fn nearest<T: Float>(value: Binary) -> Reasoned<T> {
    T::from_binary(value).ok_or_else(|| "the number is too large".to_owned())
}

#[cfg(test)]
mod tests {
    use super::Layout::{Exponent, Fixed};
    use super::Length::{Long, Short};
    use super::*;

    fn real(field: &str, length: Length) -> Option<f64> {
        read_real(field, length).and_then(nearest).ok()
    }

    fn written(value: f64, layout: Layout, width: usize, digits: i64) -> Option<String> {
        write_real(value.to_binary(), layout, width, digits).ok()
    }

    #[test]
    fn integers_keep_to_their_length() {
        let short = [" - 3 2768", "+0032767", "32768", "", "-", "1E3", "1.0", "--1"];
        let values = short.map(|field| read_integer(field, Short).ok());
        assert_eq!(values, [Some(-32768), Some(32767), None, None, None, None, None, None]);
        assert_eq!(read_integer("-2147483648", Long), Ok(-2147483648));
        assert!(read_integer("2147483648", Long).is_err());
        assert!(read_integer(&"9".repeat(200), Long).is_err());
    }

    #[test]
    fn reals_follow_the_grammar_of_inr() {
        let valid = ["18 E 25", "-5E-3", ".1", "2.5e3", "12", "000.000000000001250000", "0E99"];
        let values = valid.map(|field| real(field, Short).unwrap());
        assert_eq!(values, [18e25, -5e-3, 0.1, 2.5e3, 12.0, 1.25e-12, 0.0]);
        for field in ["1.", "1.E3", "E3", ".", "", "1E", "1E+", "1.2.3", "1_0", "1E100", "+-1"] {
            assert_eq!(real(field, Long), None, "{field}");
        }
        assert_eq!(real("1E-9223372036854775808", Long), None);
    }

    #[test]
    fn reals_keep_to_their_digits_and_range() {
        assert!(real("1234567.89", Short).is_some() && real("1234567.891", Short).is_none());
        assert!(real("1234567.891", Long).is_some());
        assert!(real(".9E75", Short).is_some() && real("1E75", Short).is_none());
        assert!(real("1E-76", Short).is_some() && real(".9E-76", Short).is_none());
    }

    #[test]
    fn reals_are_rounded_and_right_adjusted() {
        assert_eq!(written(-1234.5, Exponent, 10, 4).unwrap(), "-.1235E+04");
        assert_eq!(written(0.0, Exponent, 9, 2).unwrap(), "  .00E+00");
        assert_eq!(written(0.5, Fixed, 4, 2).unwrap(), " .50");
        assert_eq!(written(-0.001, Fixed, 4, 2).unwrap(), " .00");
        assert_eq!(written(2.5, Fixed, 3, 0).unwrap(), " 3.");
        assert_eq!(written(0.2, Fixed, 3, 0).unwrap(), " 0.");
    }

    #[test]
    fn a_field_that_is_too_narrow_is_refused() {
        assert_eq!(written(1.0, Exponent, 9, 4), None);
        assert_eq!(written(1.0, Exponent, 20, 0), None);
        assert_eq!(written(99.96, Fixed, 4, 1), None);
        assert_eq!(written(1.0, Fixed, 20, -1), None);
        assert_eq!(written(f64::NAN, Fixed, 20, 1), None);
    }

    #[test]
    fn images_are_the_machines() {
        assert_eq!(real_image((-1.5).to_binary(), Short), Ok(vec![0xC1, 0x18, 0, 0]));
        assert_eq!(real_from_image(&[0xC1, 0x18, 0, 0]).and_then(nearest), Ok(-1.5));
        assert!(real_from_image(&[0x41, 0x01, 0, 0]).is_err());
        assert!(real_image(1e100.to_binary(), Long).is_err());
    }
}
