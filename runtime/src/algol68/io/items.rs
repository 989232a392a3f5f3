//! `FORMAT`, `GET` and `PUT`, and what they transmit (A10.1).

use super::formatted::{Datum, Failure, Wanted};
use super::{Devices, Io, Machine};
use crate::algol68::character::{decode, fitted};
use crate::algol68::conversion::{self, Length};
use crate::algol68::error::{self, OrRaise};
use crate::algol68::rows::whole;
use crate::algol68::{Array, Char, Int, LongInt, LongReal, Real, Row, RowMut, SharedRow};
use crate::{Float, Integer};

/// `PUT`: writes each item under the output format. `put!(io, "SUM", sum, row)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __algol68_put {
    ($io:expr, $($item:expr),+ $(,)?) => {{
        $($io.put(&$item);)+
    }};
}

/// A data list, as [`Item`] adds to it.
pub struct List(Vec<Datum>);

/// What `PUT` takes: a number, a character, a string or a row.
pub trait Item {
    #[doc(hidden)]
    #[track_caller]
    fn add_to(&self, list: &mut List);
}

/// What a row that `GET` fills can hold.
pub trait Number: Clone {
    #[doc(hidden)]
    const LENGTH: Length;

    #[doc(hidden)]
    #[track_caller]
    fn get<M>(io: &Io<M>, length: Length) -> Self;
}

/// Marks an `i32`, an `f64` or a row of them as long, which `STREAM` and error codes show.
pub struct Long<T>(pub T);

impl<T: Item> Item for Long<T> {
    fn add_to(&self, list: &mut List) {
        let first = list.0.len();
        self.0.add_to(list);
        for datum in &mut list.0[first..] {
            if let Datum::Integer(_, length) | Datum::Real(_, length) = datum {
                *length = Length::Long;
            }
        }
    }
}

macro_rules! numbers {
    ($datum:ident $take_apart:ident $get:ident: $($name:ty = $length:ident),*) => {$(
        impl Item for $name {
            fn add_to(&self, list: &mut List) {
                list.0.push(Datum::$datum(self.$take_apart(), Length::$length));
            }
        }

        impl Number for $name {
            const LENGTH: Length = Length::$length;

            fn get<M>(io: &Io<M>, length: Length) -> Self {
                io.0.$get(length)
            }
        }
    )*};
}

numbers!(Integer to_i64 integer: Int = Short, LongInt = Long, i32 = Short);
numbers!(Real to_binary real: Real = Short, LongReal = Long, f64 = Short);

impl Item for Char {
    fn add_to(&self, list: &mut List) {
        list.0.push(Datum::String(vec![*self]));
    }
}

macro_rules! strings {
    ($($name:ty),*) => {$(
        impl Item for $name {
            fn add_to(&self, list: &mut List) {
                list.0.push(Datum::String(whole(self)));
            }
        }
    )*};
}

strings!(str, Array<Char>, SharedRow<Char>);

macro_rules! rows {
    ($($name:ident),*) => {$(
        impl<T: Number + Item, const RANK: usize> Item for $name<T, RANK> {
            fn add_to(&self, list: &mut List) {
                whole(self).iter().for_each(|element| element.add_to(list));
            }
        }
    )*};
}

rows!(Array, SharedRow);

impl<T: Item + ?Sized> Item for &T {
    fn add_to(&self, list: &mut List) {
        T::add_to(self, list);
    }
}

impl<T: Item + ?Sized> Item for &mut T {
    fn add_to(&self, list: &mut List) {
        T::add_to(self, list);
    }
}

#[track_caller]
fn raising<T>(result: Result<T, Failure>) -> T {
    match result {
        Ok(value) => value,
        Err((code, reason)) => error::raise(code, reason),
    }
}

impl Devices {
    #[track_caller]
    fn field(&self, wanted: Wanted) -> Vec<Char> {
        raising(self.formats.borrow_mut().get(&self.units, wanted))
    }

    #[track_caller]
    fn integer<T: Integer>(&self, length: Length) -> T {
        let field = decode(&self.field(Wanted::Integer));
        T::from_i64(conversion::read_integer(&field, length).or_raise(length.choose(15, 16)))
    }

    #[track_caller]
    fn real<T: Float>(&self, length: Length) -> T {
        let value = conversion::read_real(&decode(&self.field(Wanted::Real)), length);
        value.and_then(conversion::nearest).or_raise(length.choose(19, 20))
    }

    #[track_caller]
    fn string(&self, length: usize) -> Vec<Char> {
        fitted(self.field(Wanted::String(length)), length)
    }

    #[track_caller]
    fn put(&self, list: List) {
        for datum in list.0 {
            raising(self.formats.borrow_mut().put(&self.units, datum));
        }
    }
}

/// Formatted input and output.
impl<M: Machine> Io<M> {
    /// `FORMAT`: makes a format available to the reader (device 1), the terminal's keyboard (2),
    /// the printer (3) or the terminal's paper (4).
    #[track_caller]
    pub fn format(&self, device: impl Integer, format: &(impl Row<Char> + ?Sized)) {
        let text = decode(&whole(format));
        raising(self.0.formats.borrow_mut().select(&self.0.units, device.to_i64(), &text));
    }

    /// `PUT` of one item. [`put!`](crate::algol68::put) takes several.
    #[track_caller]
    pub fn put(&self, item: &(impl Item + ?Sized)) {
        let mut list = List(Vec::new());
        item.add_to(&mut list);
        self.0.put(list);
    }

    /// `GET` of an `INT`.
    #[track_caller]
    pub fn get_int(&self) -> M::Int {
        self.0.integer(Length::Short)
    }

    /// `GET` of a `LONG INT`.
    #[track_caller]
    pub fn get_long_int(&self) -> M::LongInt {
        self.0.integer(Length::Long)
    }

    /// `GET` of a `REAL`.
    #[track_caller]
    pub fn get_real(&self) -> M::Real {
        self.0.real(Length::Short)
    }

    /// `GET` of a `LONG REAL`.
    #[track_caller]
    pub fn get_long_real(&self) -> M::LongReal {
        self.0.real(Length::Long)
    }

    /// `GET` of a `CHAR`.
    #[track_caller]
    pub fn get_char(&self) -> Char {
        self.0.string(1)[0]
    }

    /// `GET` of a string.
    #[track_caller]
    pub fn get_text(&self, row: &mut impl RowMut<Char>) {
        let (_, length) = row.extent();
        row.set_elements(0, &self.0.string(length));
    }

    /// `GET` of a row of numbers, line by line.
    #[track_caller]
    pub fn get_row<T: Number>(&self, row: &mut impl RowMut<T>) {
        self.get_numbers(row, T::LENGTH);
    }

    /// `GET` of a row of `i32` or `f64` that stands for one of long numbers.
    #[track_caller]
    pub fn get_long_row<T: Number>(&self, row: &mut impl RowMut<T>) {
        self.get_numbers(row, Length::Long);
    }

    #[track_caller]
    fn get_numbers<T: Number>(&self, row: &mut impl RowMut<T>, length: Length) {
        for offset in 0..row.extent().1 {
            row.set_elements(offset, &[T::get(self, length)]);
        }
    }
}
