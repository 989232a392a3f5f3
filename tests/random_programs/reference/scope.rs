//! What identifiers stand for, and the variables that they lead to.
//!
//! An actual parameter keeps the scope of its call. That does the work of the copy rule's
//! systematic change of identifiers (7.3.2).

use std::rc::Rc;

use super::Stop;
use super::syntax::{Formal, Node, Procedure};
use super::value::{Value, Variable};

#[derive(Clone)]
pub enum Meaning<'a> {
    Variable(Variable),
    Array(Rc<Array>),
    Control(i32),
    Actual(&'a Node, Rc<Scope<'a>>),
    Procedure(&'a Procedure),
    Class(&'a [Formal]),
    /// With its class and position.
    Field(&'a str, usize),
    /// With its position in the block.
    Label(usize),
}

/// One activation of a block, a procedure or a `for` body.
#[derive(Default)]
pub struct Scope<'a> {
    names: Vec<(&'a str, Meaning<'a>)>,
    outer: Option<Rc<Self>>,
}

impl<'a> Scope<'a> {
    pub fn inner(self: &Rc<Self>, names: Vec<(&'a str, Meaning<'a>)>) -> Rc<Self> {
        Rc::new(Self { names, outer: Some(self.clone()) })
    }

    /// The meaning, and the scope that declares it.
    pub fn find(self: &Rc<Self>, name: &str) -> Option<(&Meaning<'a>, &Rc<Self>)> {
        match self.names.iter().find(|(known, _)| *known == name) {
            Some((_, meaning)) => Some((meaning, self)),
            None => self.outer.as_ref()?.find(name),
        }
    }

    pub fn identity(self: &Rc<Self>) -> usize {
        Rc::as_ptr(self).addr()
    }
}

pub struct Array {
    pub bounds: Vec<(i32, i32)>,
    /// Row by row.
    pub elements: Vec<Variable>,
}

impl Array {
    /// The part in which the dimensions without a subscript run free (7.3.2.3).
    pub fn part(&self, subscripts: &[Option<i32>]) -> Result<Self, Stop> {
        let (mut bounds, mut positions) = (Vec::new(), vec![0]);
        for (&(lower, upper), &subscript) in self.bounds.iter().zip(subscripts) {
            let taken = match subscript {
                Some(subscript) if (lower..=upper).contains(&subscript) => subscript..=subscript,
                Some(_) => return Err(Stop::RunError("ARRAY SUBSCRIPTING".to_owned())),
                None => lower..=upper,
            };
            bounds.extend(subscript.is_none().then_some((lower, upper)));
            let row =
                |at: &i32| taken.clone().map(|s| at * (upper - lower + 1) + s - lower).collect();
            positions = positions.iter().flat_map::<Vec<_>, _>(row).collect();
        }
        let elements = positions.into_iter().map(|at| self.elements[at as usize].clone()).collect();
        Ok(Self { bounds, elements })
    }
}

/// A variable whose subscripts have been evaluated, but not yet checked.
pub enum Place {
    Simple(Variable),
    Element(Rc<Array>, Vec<Option<i32>>),
    Field(Value, String, usize),
    Substring(Box<Self>, i32, usize),
}

impl Place {
    fn variable(&self) -> Result<Variable, Stop> {
        let error = |message: &str| Err(Stop::RunError(message.to_owned()));
        match self {
            Self::Simple(variable) => Ok(variable.clone()),
            Self::Element(array, subscripts) => Ok(array.part(subscripts)?.elements.remove(0)),
            Self::Field(Value::Reference(Some(record)), class, at) if record.class == *class => {
                Ok(record.fields[*at].clone())
            }
            Self::Field(Value::Reference(Some(_)), ..) => error("INCOMPATIBLE FIELD DESIGNATOR"),
            Self::Field(..) => error("NULL OR UNDEFINED REFERENCE"),
            Self::Substring(..) => Err(Stop::Undecided),
        }
    }

    pub fn load(&self) -> Result<Value, Stop> {
        let Self::Substring(whole, start, length) = self else {
            return Ok(self.variable()?.borrow().clone());
        };
        let (text, range) = whole.characters(*start, *length)?;
        Ok(Value::String(text[range].to_owned()))
    }

    pub fn store(&self, value: Value) -> Result<(), Stop> {
        match (self, value.converted_like(&self.load()?)) {
            (Self::Substring(whole, start, length), Value::String(part)) => {
                let (mut text, range) = whole.characters(*start, *length)?;
                text.replace_range(range, &part);
                whole.store(Value::String(text))
            }
            (_, value) => self.variable().map(|variable| drop(variable.replace(value))),
        }
    }

    fn characters(&self, at: i32, length: usize) -> Result<(String, std::ops::Range<usize>), Stop> {
        match (self.load()?, usize::try_from(at)) {
            (Value::String(text), Ok(at)) if at + length <= text.len() => {
                Ok((text, at..at + length))
            }
            _ => Err(Stop::RunError("SUBSTRING INDEXING".to_owned())),
        }
    }
}
