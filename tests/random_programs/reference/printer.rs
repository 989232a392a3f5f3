//! The layout of output, as docs/algolw.md gives it for June's edition.

use super::value::Value;

const LINE_LENGTH: usize = 132;
const DIGITS: i32 = 7;

/// It has no pages.
#[derive(Default)]
pub struct Printer {
    pub lines: Vec<String>,
    is_line_open: bool,
}

impl Printer {
    pub fn end_line(&mut self) {
        self.is_line_open = false;
    }

    pub fn print(&mut self, value: &Value) {
        let (field, blanks) = match value {
            Value::Integer(value) => (format!("{value:14}"), "  "),
            Value::Real(value) => (format!("{:>14}", free_point(*value)), "  "),
            Value::Logical(value) => (format!("{value:>6}").to_uppercase(), "  "),
            Value::String(value) => (value.clone(), ""),
            Value::None | Value::Reference(_) => return,
        };
        match self.lines.last_mut() {
            Some(line) if self.is_line_open && line.len() + field.len() <= LINE_LENGTH => {
                *line += &(field + blanks);
            }
            _ => self.lines.push(field + blanks),
        }
        self.is_line_open = true;
    }
}

fn free_point(value: f64) -> String {
    let trimmed = |digits: &str| match digits.split_once('.') {
        Some(_) => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        None => digits.to_owned(),
    };
    let scaled = format!("{value:.0$e}", DIGITS as usize - 1);
    match scaled.split_once('e').map(|(digits, exponent)| (digits, exponent.parse::<i32>())) {
        Some((_, Ok(exponent @ -4..DIGITS))) if value != 0.0 => {
            trimmed(&format!("{value:.0$}", (DIGITS - 1 - exponent) as usize))
        }
        Some((digits, Ok(exponent))) if value != 0.0 => {
            format!("{}'{exponent:+03}", trimmed(digits))
        }
        _ => "0".to_owned(),
    }
}
