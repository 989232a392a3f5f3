//! Values, and the operators on them (section 6).

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::Stop;

#[derive(Clone)]
pub enum Value {
    /// That of a statement.
    None,
    Integer(i32),
    Real(f64),
    Logical(bool),
    String(String),
    Reference(Option<Rc<Record>>),
}

pub type Variable = Rc<RefCell<Value>>;

pub struct Record {
    pub class: String,
    pub fields: Vec<Variable>,
}

/// The characters that the generator uses, in the order of their EBCDIC codes.
const CODES: [(i32, &str); 8] = [
    (64, " "),
    (129, "abcdefghi"),
    (145, "jklmnopqr"),
    (162, "stuvwxyz"),
    (193, "ABCDEFGHI"),
    (209, "JKLMNOPQR"),
    (226, "STUVWXYZ"),
    (240, "0123456789"),
];

fn codes() -> impl Iterator<Item = (i32, char)> {
    CODES.into_iter().flat_map(|(first, characters)| (first..).zip(characters.chars()))
}

fn decode(character: char) -> Option<i32> {
    codes().find(|&(_, known)| known == character).map(|(code, _)| code)
}

impl Value {
    pub fn into_variable(self) -> Variable {
        Rc::new(RefCell::new(self))
    }

    /// The value as it is assigned to a variable that now holds `old` (7.2.2).
    pub fn converted_like(self, old: &Self) -> Self {
        match (self, old) {
            (Self::Integer(value), Self::Real(_)) => Self::Real(value.into()),
            (Self::String(value), Self::String(old)) => {
                Self::String(format!("{value:0$}", old.len()))
            }
            (value, _) => value,
        }
    }

    fn real(&self) -> Option<f64> {
        match *self {
            Self::Integer(value) => Some(value.into()),
            Self::Real(value) => Some(value),
            _ => None,
        }
    }

    /// A monadic operator or a standard function (8.1).
    pub fn unary(self, operator: &str) -> Option<Self> {
        Some(match (operator, self) {
            ("-", Self::Integer(value)) => Self::Integer(value.checked_neg()?),
            ("abs", Self::Integer(value)) => Self::Integer(value.checked_abs()?),
            ("¬", Self::Logical(value)) => Self::Logical(!value),
            ("odd", Self::Integer(value)) => Self::Logical(value % 2 == 1),
            // A greater number may lose whole digits when it is cut to a short real.
            ("truncate", Self::Real(value)) if value.abs() < 1e6 => Self::Integer(value as i32),
            ("decode", Self::String(value)) => Self::Integer(decode(value.chars().next()?)?),
            ("code", Self::Integer(value)) => {
                Self::String(codes().find(|&(code, _)| code == value)?.1.into())
            }
            _ => return None,
        })
    }

    pub fn binary(&self, operator: &str, right: &Self) -> Result<Self, Stop> {
        let holds = |test: fn(Ordering) -> bool| self.compare(right).map(test).map(Self::Logical);
        let result = match (operator, self, right) {
            ("=", ..) => holds(Ordering::is_eq),
            ("¬=", ..) => holds(Ordering::is_ne),
            ("<", ..) => holds(Ordering::is_lt),
            ("<=", ..) => holds(Ordering::is_le),
            (">", ..) => holds(Ordering::is_gt),
            (">=", ..) => holds(Ordering::is_ge),
            ("div" | "rem", _, Self::Integer(0)) => {
                return Err(Stop::RunError("INTEGER DIVISION BY ZERO".to_owned()));
            }
            ("+", Self::Integer(a), Self::Integer(b)) => a.checked_add(*b).map(Self::Integer),
            ("-", Self::Integer(a), Self::Integer(b)) => a.checked_sub(*b).map(Self::Integer),
            ("*", Self::Integer(a), Self::Integer(b)) => a.checked_mul(*b).map(Self::Integer),
            ("div", Self::Integer(a), Self::Integer(b)) => a.checked_div(*b).map(Self::Integer),
            ("rem", Self::Integer(a), Self::Integer(b)) => a.checked_rem(*b).map(Self::Integer),
            _ => self.real().zip(right.real()).and_then(|(a, b)| exactly(a, operator, b)),
        };
        result.ok_or(Stop::Undecided)
    }

    fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Logical(a), Self::Logical(b)) => Some(a.cmp(b)),
            (Self::Reference(a), Self::Reference(b)) => {
                Some(a.as_ref().map(Rc::as_ptr).cmp(&b.as_ref().map(Rc::as_ptr)))
            }
            (Self::String(a), Self::String(b)) => {
                let length = a.len().max(b.len());
                let coded = |text| format!("{text:length$}").chars().map(decode).collect();
                Some(Vec::cmp(&coded(a), &coded(b)))
            }
            _ => self.real()?.partial_cmp(&other.real()?),
        }
    }
}

/// A result that needs no rounding, and so is the same in both kinds of arithmetic.
fn exactly(a: f64, operator: &str, b: f64) -> Option<Value> {
    let (result, is_exact) = match operator {
        "+" => (a + b, a + b - a == b && a + b - b == a),
        "-" => return exactly(a, "+", -b),
        "*" => (a * b, a.mul_add(b, -(a * b)) == 0.0),
        "/" => (a / b, (a / b).mul_add(b, -a) == 0.0),
        _ => return None,
    };
    (is_exact && (result == 0.0 || result.abs() > 1e-70)).then_some(Value::Real(result))
}
