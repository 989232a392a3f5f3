//! Finding the numbers in printed lines, and measuring how two of them differ.

/// A number as any of the dialects prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number<'a> {
    pub text: &'a str,
    is_negative: bool,
    /// From the first that is not zero to the last that is printed.
    digits: Vec<u8>,
    /// The power of ten of the last digit.
    unit: i32,
}

/// A printed line, taken apart.
#[derive(Debug, Default)]
pub struct Line<'a> {
    pub numbers: Vec<Number<'a>>,
    /// All the rest but the blanks, which shift with the widths of the numbers.
    pub words: String,
}

impl<'a> Line<'a> {
    pub fn new(mut rest: &'a str) -> Self {
        let mut line = Self::default();
        while let Some(first) = rest.chars().next() {
            let number = Number::at_start_of(rest);
            rest = &rest[number.as_ref().map_or(first.len_utf8(), |number| number.text.len())..];
            match number {
                Some(number) => line.numbers.push(number),
                None if first == ' ' => {}
                None => line.words.push(first),
            }
        }
        line
    }
}

fn leading_digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

/// The value and the length of an exponent: `'+05`, `E-7`, `&3`, or after a fraction `,-05`, `, 05`.
fn exponent(text: &str, follows_fraction: bool) -> Option<(i32, usize)> {
    let after_mark = text.strip_prefix(['\'', 'E', 'e', 'D', '&', '@', ','])?;
    let unsigned = after_mark.strip_prefix(['+', '-', ' ']).unwrap_or(after_mark);
    let digits = leading_digits(unsigned);
    let is_signed = unsigned.len() < after_mark.len();
    let is_full_field = follows_fraction && is_signed && digits.len() >= 2;
    let could_be_text = text.starts_with(',') || after_mark.starts_with(' ');
    if digits.len() > 3
        || unsigned[digits.len()..].starts_with('.')
        || could_be_text && !is_full_field
    {
        return None;
    }
    let value: i32 = digits.parse().ok()?;
    let length = text.len() - unsigned.len() + digits.len();
    Some((if after_mark.starts_with('-') { -value } else { value }, length))
}

impl<'a> Number<'a> {
    fn at_start_of(text: &'a str) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let whole = leading_digits(unsigned);
        let fraction = unsigned[whole.len()..].strip_prefix('.').map(leading_digits);
        let printed = whole.bytes().chain(fraction.unwrap_or_default().bytes());
        printed.clone().next()?;
        let length =
            text.len() - unsigned.len() + whole.len() + fraction.map_or(0, |f| f.len() + 1);
        let (power, extra) = exponent(&text[length..], fraction.is_some()).unwrap_or((0, 0));
        Some(Self {
            text: &text[..length + extra],
            is_negative: text.starts_with('-'),
            digits: printed.map(|digit| digit - b'0').skip_while(|digit| *digit == 0).collect(),
            unit: power - fraction.unwrap_or_default().len() as i32,
        })
    }

    /// The power of ten just above the number.
    fn top(&self) -> i32 {
        self.unit + self.digits.len() as i32
    }

    /// The signed digit for a power of ten.
    fn digit(&self, power: i32) -> i32 {
        let at = usize::try_from(self.top() - 1 - power).ok();
        let digit = at.and_then(|at| self.digits.get(at)).map_or(0, |digit| i32::from(*digit));
        if self.is_negative { -digit } else { digit }
    }

    /// `None` if the two have the same value.
    pub fn difference(&self, other: &Self) -> Option<Difference> {
        let nonzero = [self, other].into_iter().filter(|number| !number.digits.is_empty());
        let top = nonzero.map(Number::top).max()?;
        let unit = self.unit.min(other.unit);
        // Subtracts from the left, until the difference is too large for later digits to undo.
        let (mut gap, mut power) = (0_i32, top);
        while power > unit && gap.abs() < 1000 {
            power -= 1;
            gap = gap * 10 + self.digit(power) - other.digit(power);
        }
        let top_of_gap = power + gap.unsigned_abs().checked_ilog10()? as i32 + 1;
        let printed = (top - unit) as usize;
        Some(Difference { printed, agreeing: (top - top_of_gap).max(0) as usize })
    }
}

/// Counted by the size of the difference, so that 0.999 and 1.000 agree in three digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference {
    /// Significant digits.
    pub printed: usize,
    pub agreeing: usize,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(line: &str) -> Vec<&str> {
        Line::new(line).numbers.iter().map(|number| number.text).collect()
    }

    fn difference(a: &str, b: &str) -> Option<(usize, usize)> {
        let difference = Line::new(a).numbers[0].difference(&Line::new(b).numbers[0]);
        difference.map(|difference| (difference.agreeing, difference.printed))
    }

    #[test]
    fn finds_each_dialects_numbers() {
        let all = ["1.234'-05", "-.123400E+04", "5.0000,+00", ".1234, 05", "-7", "3."];
        assert_eq!(numbers(&format!("É= {}", all.join("  "))), all);
        assert_eq!(numbers("1.5, 10.25, 3, 12 EGGS 2E"), ["1.5", "10.25", "3", "12", "2"]);
        assert_eq!(Line::new("A - 1 B.").words, "A-B.");
    }

    #[test]
    fn counts_the_digits_that_agree() {
        assert_eq!(difference("3.141592", "3.141593"), Some((6, 7)));
        assert_eq!(difference("9.999990", "10"), Some((6, 8)));
        assert_eq!(difference("9.99'-01", "1.000"), Some((3, 4)));
        assert_eq!(difference("1.00000000000000000001", "1"), Some((20, 21)));
        assert_eq!(difference("0", "1.25'-17"), Some((0, 3)));
        assert_eq!(difference("-5", "5"), Some((0, 1)));
        assert_eq!(difference("5.50", ".55E+01"), None);
        assert_eq!(difference("-0", "0.00"), None);
    }
}
