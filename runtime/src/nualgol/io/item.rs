//! What can stand in the parameter list of READ, WRITE and POSITION.

use std::cell::Cell;

use super::Stop;
use super::debug::ListInput;
use super::device::{Device, Marker, word_of};
use super::file_format::Representation;
use super::format::Phrase;
use super::statement::{Statement, Verb};
use super::transfer::{Job, Transfer};
use super::value::{CHARACTERS_PER_WORD, Scalar, Value, unpack};
use crate::Complex;
use crate::nualgol::{Array, Characters, Failure, Text};
use crate::u1108::{Int, Real, Real2};

/// A parameter of WRITE or POSITION, or an element of the list of MAX or MIN.
pub trait Item {
    /// Hands this to the statement.
    #[track_caller]
    fn put_into(&self, list: &Transfer);
}

/// A variable that READ can assign. In a list that is written, it is written.
pub trait Target {
    /// Reads the next value into this.
    #[track_caller]
    fn get_from(&mut self, list: &Transfer);
}

/// A parameter of READ that needs no exclusive borrow: a device, a format or a string.
pub trait Control {
    /// Hands this to the statement, or reads the next value into it.
    #[track_caller]
    fn get_from(&self, list: &Transfer);
}

/// Says whether the host's numbers that follow stand for double-precision ones, which take two
/// words of a file.
#[derive(Clone, Copy, Debug)]
pub struct DoubleLength(pub bool);

/// Runs `$action` on the statement unless it has stopped. A closure would lose the caller's line.
macro_rules! if_running {
    ($list:ident, $statement:ident => $action:expr) => {
        if let Some($statement) = $list.job().running() {
            let result = $action;
            $statement.settle(result);
        }
    };
}

macro_rules! controls {
    ($([$($generics:tt)*] $control:ty: $this:ident, $statement:ident => $action:expr;)*) => {$(
        impl<$($generics)*> Item for $control {
            fn put_into(&self, list: &Transfer) {
                let $this = self;
                if_running!(list, $statement => $action);
            }
        }

        impl<$($generics)*> Control for $control {
            fn get_from(&self, list: &Transfer) {
                self.put_into(list);
            }
        }
    )*};
}

controls! {
    [] Device: device, statement => statement.select(device);
    [] Marker: marker, statement => statement.mark(*marker);
    [] [Phrase<'_>]: phrases, statement => statement.use_format(phrases);
    [const N: usize] [Phrase<'_>; N]: phrases, statement => statement.use_format(phrases);
    [] ListInput: listing, statement => {
        statement.list_input(*listing);
        Ok::<(), Stop>(())
    };
    [] DoubleLength: length, statement => {
        statement.is_double_length = length.0;
        Ok::<(), Stop>(())
    };
}

fn word_count<T: Scalar>(statement: &Statement) -> usize {
    if statement.is_double_length { 2 } else { T::WORDS }
}

#[track_caller]
fn not_a_variable() -> ! {
    Failure::StoreIntoExpression.raise("an input list can only hold variables and arrays")
}

#[track_caller]
fn put_scalar<T: Scalar>(scalar: T, layout: Representation, list: &Transfer) {
    if let Job::Extremes(extremes) = &mut *list.job() {
        let Some(number) = scalar.to_value().number().map(|number| number.to_f64()) else {
            not_a_number()
        };
        let (least, greatest) = extremes.unwrap_or((number, number));
        *extremes = Some((least.min(number), greatest.max(number)));
    }
    if_running!(list, statement => match statement.verb {
        Verb::Read => not_a_variable(),
        Verb::Position => statement.space(&scalar.to_value()),
        Verb::Write if statement.moves_words() => {
            statement.move_words(&mut scalar.to_words()[..word_count::<T>(statement)], layout)
        }
        Verb::Write => statement.write_value(&scalar.to_value()),
    });
}

#[track_caller]
fn not_a_number() -> ! {
    Failure::ParameterType.raise("MAX and MIN compare only integers and real numbers")
}

fn is_reading(list: &Transfer) -> bool {
    matches!(&*list.job(), Job::Statement(statement) if statement.verb == Verb::Read)
}

#[track_caller]
fn get_scalar<T: Scalar>(variable: &mut T, layout: Representation, list: &Transfer) {
    if !is_reading(list) {
        return put_scalar(*variable, layout, list);
    }
    if_running!(list, statement => if statement.moves_words() {
        let mut words = [0; 2];
        let moved = statement.move_words(&mut words[..word_count::<T>(statement)], layout);
        moved.map(|()| *variable = T::from_words(words))
    } else {
        statement.read_value(&mut |value| T::from_value(value).map(|read| *variable = read).is_some())
    });
}

macro_rules! scalars {
    ($($scalar:ty: $layout:ident),*) => {$(
        impl Item for $scalar {
            fn put_into(&self, list: &Transfer) {
                put_scalar(*self, Representation::$layout, list);
            }
        }

        impl Target for $scalar {
            fn get_from(&mut self, list: &Transfer) {
                get_scalar(self, Representation::$layout, list);
            }
        }
    )*};
}

scalars!(Int: Exact, Real: Exact, Real2: Exact, i64: Native, f64: Native, bool: Any);

/// The two parts are two elements (8.6.6.2).
impl<T: Item> Item for Complex<T> {
    fn put_into(&self, list: &Transfer) {
        if matches!(*list.job(), Job::Extremes(_)) {
            not_a_number();
        }
        self.re.put_into(list);
        self.im.put_into(list);
    }
}

impl<T: Target> Target for Complex<T> {
    fn get_from(&mut self, list: &Transfer) {
        self.re.get_from(list);
        self.im.get_from(list);
    }
}

#[track_caller]
fn put_string(text: &(impl Characters + ?Sized), list: &Transfer) {
    if matches!(*list.job(), Job::Extremes(_)) {
        not_a_number();
    }
    if_running!(list, statement => match statement.verb {
        Verb::Read => not_a_variable(),
        Verb::Position => Failure::Position.raise("a string is not a number of records"),
        Verb::Write if statement.moves_words() => {
            let mut words = Vec::new();
            for six in text.characters().collect::<Vec<_>>().chunks(CHARACTERS_PER_WORD) {
                words.push(word_of(six, ' '));
            }
            statement.move_words(&mut words, Representation::Any)
        }
        Verb::Write => statement.write_value(&Value::String(text.characters().collect())),
    });
}

impl Item for str {
    fn put_into(&self, list: &Transfer) {
        put_string(self, list);
    }
}

impl Item for Text {
    fn put_into(&self, list: &Transfer) {
        put_string(self, list);
    }
}

impl Control for Text {
    fn get_from(&self, list: &Transfer) {
        if !is_reading(list) {
            return put_string(self, list);
        }
        let mut read = None;
        if_running!(list, statement => if statement.moves_words() {
            let mut words = vec![0; self.length().div_ceil(CHARACTERS_PER_WORD)];
            let moved = statement.move_words(&mut words, Representation::Any);
            moved.map(|()| read = Some(words.into_iter().flat_map(unpack).collect()))
        } else {
            statement.read_value(&mut |value| {
                read = match value {
                    Value::String(text) => Some(text.clone()),
                    Value::Integer(number) => {
                        Some(number.to_string()).filter(|digits| digits.len() <= self.length())
                    }
                    Value::Real(_) | Value::Boolean(_) => None,
                };
                read.is_some()
            })
        });
        if let Some(text) = read {
            self.set(text.as_str());
        }
    }
}

impl<T: Item + ?Sized> Item for &T {
    fn put_into(&self, list: &Transfer) {
        T::put_into(self, list);
    }
}

impl<T: Item + ?Sized> Item for &mut T {
    fn put_into(&self, list: &Transfer) {
        T::put_into(self, list);
    }
}

impl<T: Item + Copy> Item for Cell<T> {
    fn put_into(&self, list: &Transfer) {
        self.get().put_into(list);
    }
}

impl<T: Target + Copy> Control for Cell<T> {
    fn get_from(&self, list: &Transfer) {
        let mut value = self.get();
        value.get_from(list);
        self.set(value);
    }
}

/// The subscripts of an array's elements, with the leftmost varying fastest (8.7.3.1).
pub(super) fn by_columns<T, const RANK: usize>(
    array: &Array<T, RANK>,
) -> impl Iterator<Item = [i64; RANK]> + use<T, RANK> {
    let bounds: [(i64, i64); RANK] =
        std::array::from_fn(|at| (array.lower(at as i64 + 1), array.upper(at as i64 + 1)));
    (0..array.as_slice().len() as i64).map(move |mut rest| {
        bounds.map(|(lower, upper)| {
            let subscript = lower + rest % (upper - lower + 1);
            rest /= upper - lower + 1;
            subscript
        })
    })
}

impl<T: Item, const RANK: usize> Item for Array<T, RANK> {
    fn put_into(&self, list: &Transfer) {
        for subscripts in by_columns(self) {
            self[subscripts].put_into(list);
        }
    }
}

impl<T: Target, const RANK: usize> Target for Array<T, RANK> {
    fn get_from(&mut self, list: &Transfer) {
        for subscripts in by_columns(self) {
            self[subscripts].get_from(list);
        }
    }
}

impl<T: Control, const RANK: usize> Control for Array<T, RANK> {
    fn get_from(&self, list: &Transfer) {
        for subscripts in by_columns(self) {
            self[subscripts].get_from(list);
        }
    }
}
