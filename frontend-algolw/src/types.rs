//! Algol W's types, and the manual's tables of how they combine.

use std::rc::Rc;

use algolx_source::Span;

use crate::ast::{Infix, Name, Passing, Prefix};

/// Where a record class or a formal procedure is declared, which is what identifies it.
pub type Site = Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Short,
    Long,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ty {
    Statement,
    Integer,
    Real(Precision),
    Complex(Precision),
    Logical,
    Bits,
    String(usize),
    /// The classes are sorted. `null` has none.
    Reference(Vec<Site>),
    /// A reference to the predeclared class of 8.5.
    Exception,
    /// Of something that has been reported already. It fits everywhere.
    Wrong,
}

pub const NULL: Ty = Ty::Reference(Vec::new());
pub const REAL: Ty = Ty::Real(Precision::Short);
pub const LONG_REAL: Ty = Ty::Real(Precision::Long);

impl Ty {
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Integer | Self::Real(_) | Self::Complex(_))
    }

    pub fn is_reference(&self) -> bool {
        matches!(self, Self::Reference(_) | Self::Exception)
    }

    fn is_complex(&self) -> bool {
        matches!(self, Self::Complex(_))
    }

    /// An integer counts as long (6.3.2.7).
    pub fn precision(&self) -> Precision {
        match self {
            Self::Real(precision) | Self::Complex(precision) => *precision,
            _ => Precision::Long,
        }
    }

    /// The real or complex type that holds this number.
    pub fn floating(&self, precision: Precision) -> Self {
        if self.is_complex() { Self::Complex(precision) } else { Self::Real(precision) }
    }

    /// Assignment compatibility (7.2.2). For references it is enough that it may hold at run time.
    pub fn accepts(&self, value: &Self) -> bool {
        match (self, value) {
            (Self::Wrong, _) | (_, Self::Wrong) => true,
            (Self::Real(_), Self::Integer | Self::Real(_)) => true,
            (Self::Complex(_), value) => value.is_number(),
            (Self::String(room), Self::String(length)) => length <= room,
            (Self::Reference(allowed), Self::Reference(classes)) => {
                classes.is_empty() || classes.iter().any(|class| allowed.contains(class))
            }
            (Self::Exception, value) if *value == NULL => true,
            _ => self == value,
        }
    }

    /// Whether the types count as identical where 7.3.2.2 asks for that.
    pub fn matches(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Wrong, _) | (_, Self::Wrong) => true,
            (Self::Reference(_), Self::Reference(_)) => self.accepts(other),
            _ => self == other,
        }
    }

    /// Like [`Self::matches`], but a long number is as good as a short one.
    pub fn resembles(&self, other: &Self) -> bool {
        use Ty::{Complex, Real};
        self.matches(other)
            || matches!((self, other), (Real(_), Real(_)) | (Complex(_), Complex(_)))
    }

    /// The type of a choice between the two (section 6), and of their sum.
    pub fn common(&self, other: &Self) -> Option<Self> {
        Some(match (self, other) {
            (Self::Wrong, _) | (_, Self::Wrong) => Self::Wrong,
            (a, b) if a == b => a.clone(),
            (a, b) if a.is_number() && b.is_number() => {
                let wider = if a.is_complex() { a } else { b };
                wider.floating(a.precision().min(b.precision()))
            }
            (Self::String(a), Self::String(b)) => Self::String(*a.max(b)),
            (Self::Reference(a), Self::Reference(b)) => {
                let mut classes = [a.as_slice(), b].concat();
                classes.sort();
                classes.dedup();
                Self::Reference(classes)
            }
            (Self::Exception, null) | (null, Self::Exception) if *null == NULL => Self::Exception,
            _ => return None,
        })
    }
}

impl Prefix {
    pub fn result(self, operand: &Ty) -> Option<Ty> {
        match self {
            _ if *operand == Ty::Wrong => Some(Ty::Wrong),
            Self::Not => matches!(operand, Ty::Logical | Ty::Bits).then(|| operand.clone()),
            _ if !operand.is_number() => None,
            Self::Abs if operand.is_complex() => Some(Ty::Real(operand.precision())),
            Self::Plus | Self::Minus | Self::Abs => Some(operand.clone()),
            Self::Long => Some(operand.floating(Precision::Long)),
            Self::Short => Some(operand.floating(Precision::Short)),
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "¬",
            Self::Abs => "ABS",
            Self::Long => "LONG",
            Self::Short => "SHORT",
        }
    }
}

impl Infix {
    /// The tables of 6.3.2.7, and the rules of 6.4.1 and 6.5.1.
    pub fn result(self, left: &Ty, right: &Ty) -> Option<Ty> {
        if *left == Ty::Wrong || *right == Ty::Wrong {
            return Some(Ty::Wrong);
        }
        let common = || left.common(right);
        let number = || common().filter(Ty::is_number);
        match self {
            Self::Add | Self::Subtract => number(),
            Self::Multiply => {
                number().map(|ty| if ty == Ty::Integer { ty } else { ty.floating(Precision::Long) })
            }
            Self::Divide => number().map(|ty| ty.floating(ty.precision())),
            Self::Div | Self::Rem => common().filter(|ty| *ty == Ty::Integer),
            Self::Power => {
                (left.is_number() && *right == Ty::Integer).then(|| left.floating(Precision::Long))
            }
            Self::Shl | Self::Shr => {
                (*left == Ty::Bits && *right == Ty::Integer).then_some(Ty::Bits)
            }
            Self::And | Self::Or => common().filter(|ty| matches!(ty, Ty::Logical | Ty::Bits)),
            Self::Equal | Self::NotEqual => {
                common().filter(|ty| *ty != Ty::Statement).map(|_| Ty::Logical)
            }
            Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual => common()
                .filter(|ty| matches!(ty, Ty::Integer | Ty::Real(_) | Ty::String(_) | Ty::Logical))
                .map(|_| Ty::Logical),
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Div => "DIV",
            Self::Rem => "REM",
            Self::Power => "**",
            Self::Shl => "SHL",
            Self::Shr => "SHR",
            Self::And => "AND",
            Self::Or => "OR",
            Self::Equal => "=",
            Self::NotEqual => "¬=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }
}

/// The formal parameters of a procedure.
pub type Heading = Rc<[Parameter]>;

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: Name,
    pub ty: ParameterTy,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ParameterTy {
    Simple(Ty, Passing),
    Array(Ty, usize),
    Procedure(FormalProcedure),
}

#[derive(Clone, Debug, PartialEq)]
pub struct FormalProcedure {
    pub site: Site,
    pub result: Ty,
    /// February's language has no way to give this.
    pub heading: Option<Heading>,
}

/// Whether two headings differ in nothing but names.
pub fn alike(a: &[Parameter], b: &[Parameter]) -> bool {
    a.len() == b.len()
        && a.iter().zip(b).all(|(a, b)| match (&a.ty, &b.ty) {
            (ParameterTy::Procedure(a), ParameterTy::Procedure(b)) => a.is_like(b),
            (a, b) => a == b,
        })
}

/// Whether a procedure with heading `actual` may be given to a formal one with heading `formal`.
pub fn conforms(formal: &[Parameter], actual: &[Parameter]) -> bool {
    use ParameterTy::{Array, Procedure, Simple};
    formal.len() == actual.len()
        && formal.iter().zip(actual).all(|(a, b)| match (&a.ty, &b.ty) {
            (Simple(a, a_passing), Simple(b, b_passing)) => {
                a_passing == b_passing && a.resembles(b)
            }
            (Array(a, a_rank), Array(b, b_rank)) => a_rank == b_rank && a.matches(b),
            (Procedure(a), Procedure(b)) => a.result.resembles(&b.result),
            _ => false,
        })
}

impl FormalProcedure {
    pub fn is_like(&self, other: &Self) -> bool {
        self.result == other.result
            && match (&self.heading, &other.heading) {
                (Some(a), Some(b)) => alike(a, b),
                (a, b) => a.is_none() && b.is_none(),
            }
    }
}
