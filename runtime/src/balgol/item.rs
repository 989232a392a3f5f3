//! The values that data sets carry.

use crate::b220::{Int, Real};

/// A value on its way to be edited.
#[derive(Clone, Copy, Debug)]
pub enum Datum {
    /// The phrase alone decides whether this is taken as an integer or as floating.
    Word(Int),
    /// A number of the host, which is converted to suit the phrase.
    Integer(i64),
    Real(f64),
}

/// A number from a data card.
#[derive(Clone, Copy, Debug)]
pub struct Punched {
    /// The word that its spelling makes, whatever variable it is meant for.
    pub word: Int,
    pub value: f64,
}

mod sealed {
    use super::{Datum, Punched};

    pub trait Sealed: Copy {
        fn datum(self) -> Datum;
        fn from_card(number: Punched) -> Self;
    }
}

use sealed::Sealed;

/// A type that can be read, written, monitored and dumped.
pub trait Item: Sealed {
    /// The floating type for an integer type, and the other way round.
    #[doc(hidden)]
    type Other;
    #[doc(hidden)]
    const IS_FLOATING: bool;

    #[doc(hidden)]
    fn retyped(self) -> Self::Other;
}

/// Lets [`get!`](super::get) take a variable or a cell alike.
#[doc(hidden)]
pub mod receiving {
    use std::cell::Cell;

    use super::Item;

    pub trait Variable: Item {
        fn receive(&mut self, value: Self) {
            *self = value;
        }
    }

    impl<T: Item> Variable for T {}

    pub trait Shared<T> {
        fn receive(&self, value: T);
    }

    impl<T: Item> Shared<T> for Cell<T> {
        fn receive(&self, value: T) {
            self.set(value);
        }
    }
}

macro_rules! item {
    ($name:ty, floating: $floating:literal, $datum:expr, $from_card:expr, $other:ty: $retyped:expr) => {
        impl Sealed for $name {
            #[inline]
            fn datum(self) -> Datum {
                $datum(self)
            }

            fn from_card(number: Punched) -> Self {
                $from_card(number)
            }
        }

        impl Item for $name {
            type Other = $other;
            const IS_FLOATING: bool = $floating;

            fn retyped(self) -> $other {
                $retyped(self)
            }
        }
    };
}

item!(Int, floating: false, Datum::Word, |number: Punched| number.word, Real: Real::from_word);
item!(
    Real,
    floating: true,
    |real: Real| Datum::Word(real.word()),
    |number: Punched| Real::from_word(number.word),
    Int: Real::word
);
item!(
    i64,
    floating: false,
    Datum::Integer,
    |number: Punched| number.value as i64,
    f64: |integer| integer as f64
);
item!(f64, floating: true, Datum::Real, |number: Punched| number.value, i64: |real| real as i64);
item!(
    bool,
    floating: false,
    |truth| Datum::Word(Int::from(truth)),
    |number: Punched| number.value != 0.0,
    bool: |truth| truth
);
