//! Arrays that are indexed with the source's own bounds, and views of their rows and columns.

mod layout;
mod view;

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

pub use layout::{Bounds, Rules, Strict, Subscripts};
use layout::{Layout, Shape};
pub use view::{View, ViewMut};

use crate::{Fault, Integer, Store};

/// Larger arrays are refused, since the host would grant the memory and then fail to supply it.
const MOST_BYTES: u64 = 1 << 33;
/// Few enough that no subscript of 32 bits, times a stride, passes 63 bits.
const MOST_ELEMENTS: usize = 1 << 30;

/// An array of `RANK` dimensions, indexed as `a[i]` or `m[[i, j]]`.
pub struct Array<T, const RANK: usize = 1, R = Strict> {
    items: Box<[T]>,
    shape: Shape<RANK>,
    rules: PhantomData<R>,
}

impl<T, const RANK: usize, R: Rules> Array<T, RANK, R> {
    /// An array of zeros: `Array::new(1..=n)`, or `Array::new([1..=m, 0..=n])`.
    #[track_caller]
    pub fn new(bounds: impl Bounds<RANK>) -> Self
    where
        T: Default,
    {
        let pairs = bounds.pairs();
        let mut length = [0; RANK];
        for (length, (lower, upper)) in length.iter_mut().zip(pairs) {
            let stated = upper.saturating_sub(lower).saturating_add(1);
            let is_wide = i32::try_from(lower).and(i32::try_from(upper)).is_err();
            if stated < R::SHORTEST || is_wide && R::HAS_NARROW_BOUNDS {
                Fault::ArrayBounds.raise();
            }
            *length = usize::try_from(stated.max(0)).unwrap_or(usize::MAX);
        }
        let count = length.iter().fold(1_usize, |count, &length| count.saturating_mul(length));
        let mut items = Vec::new();
        let too_large = count > MOST_ELEMENTS
            || (count as u64).saturating_mul(size_of::<T>() as u64) > MOST_BYTES;
        if too_large || items.try_reserve_exact(count).is_err() {
            Fault::ArrayTooLarge.raise();
        }
        items.resize_with(count, T::default);
        let (lower, upper) = (pairs.map(|(lower, _)| lower), pairs.map(|(_, upper)| upper));
        Self::from_parts(items, Shape { lower, upper, length })
    }

    fn from_parts(items: Vec<T>, shape: Shape<RANK>) -> Self {
        Self { items: items.into_boxed_slice(), shape, rules: PhantomData }
    }

    #[inline]
    fn layout(&self) -> Layout<RANK> {
        Layout::dense(self.shape)
    }

    #[inline]
    #[track_caller]
    fn offset(&self, subscripts: impl Subscripts<RANK>) -> usize {
        self.layout().offset_in_whole::<R, _>(subscripts)
    }

    /// The elements, with the last subscript running fastest.
    pub fn as_slice(&self) -> &[T] {
        &self.items
    }

    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.items
    }

    /// The same array with each element in a cell, so that it can be shared.
    pub fn into_cells<C: From<T>>(self) -> Array<C, RANK, R> {
        let cells = self.items.into_iter().map(C::from).collect();
        Array::from_parts(cells, self.shape)
    }
}

/// An array whose lower bound is 1.
impl<T, R: Rules> FromIterator<T> for Array<T, 1, R> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items: Vec<T> = items.into_iter().collect();
        let length = items.len();
        Self::from_parts(items, Shape::from_one(length))
    }
}

/// An array with no elements.
impl<T, const RANK: usize, R: Rules> Default for Array<T, RANK, R> {
    fn default() -> Self {
        Self::from_parts(Vec::new(), Shape::from_one(0))
    }
}

impl<T: Clone, const RANK: usize, R: Rules> Clone for Array<T, RANK, R> {
    fn clone(&self) -> Self {
        Self::from_parts(self.items.to_vec(), self.shape)
    }
}

/// Gives an array or view, which has `layout()` and `items`, the ways to read it.
macro_rules! readable {
    ($name:ident $(<$lifetime:lifetime>)?) => {
        impl<T, const RANK: usize, R: Rules, S: Subscripts<RANK>> Index<S>
            for $name<$($lifetime,)? T, RANK, R>
        {
            type Output = T;

            #[inline]
            #[track_caller]
            fn index(&self, subscripts: S) -> &T {
                match self.items.get(self.offset(subscripts)) {
                    Some(item) => item,
                    None => Fault::Subscript.raise(),
                }
            }
        }

        impl<T, const RANK: usize, R: Rules> $name<$($lifetime,)? T, RANK, R> {
            /// The lower bound of a dimension, counted from 1.
            #[track_caller]
            pub fn lower<I: Integer>(&self, dimension: impl Integer) -> I {
                I::from_i64(self.layout().bounds(dimension.to_i64()).0)
            }

            /// The upper bound of a dimension, counted from 1.
            #[track_caller]
            pub fn upper<I: Integer>(&self, dimension: impl Integer) -> I {
                I::from_i64(self.layout().bounds(dimension.to_i64()).1)
            }

            #[inline]
            pub fn view(&self) -> View<'_, T, RANK, R> {
                View::new(&self.items, self.layout())
            }

            /// The part in which the `FREE` dimensions marked `None` run over their bounds.
            #[track_caller]
            pub fn slice<const FREE: usize>(
                &self,
                subscripts: [Option<impl Integer>; RANK],
            ) -> View<'_, T, FREE, R> {
                View::new(&self.items, self.layout().slice::<FREE, R>(subscripts))
            }

            /// A new array with the same bounds, made from this one's elements.
            pub fn map<U>(&self, element: impl FnMut(&T) -> U) -> Array<U, RANK, R> {
                let layout = self.layout();
                let items = layout.offsets().filter_map(|offset| self.items.get(offset));
                Array::from_parts(items.map(element).collect(), layout.shape)
            }

            /// Copies an array with the same bounds into these cells.
            #[track_caller]
            pub fn store<V: Clone>(&self, source: &Array<V, RANK, R>)
            where
                T: Store<V>,
            {
                let layout = self.layout();
                layout.require_bounds_of(&source.layout());
                for (offset, value) in layout.offsets().zip(&source.items) {
                    if let Some(cell) = self.items.get(offset) {
                        cell.store(value.clone());
                    }
                }
            }
        }

        impl<T, R: Rules> $name<$($lifetime,)? T, 2, R> {
            #[track_caller]
            pub fn row(&self, row: impl Integer) -> View<'_, T, 1, R> {
                self.slice([Some(row), None])
            }

            #[track_caller]
            pub fn column(&self, column: impl Integer) -> View<'_, T, 1, R> {
                self.slice([None, Some(column)])
            }
        }
    };
}

/// Gives an array or view the ways to change it.
macro_rules! writable {
    ($name:ident $(<$lifetime:lifetime>)?) => {
        impl<T, const RANK: usize, R: Rules, S: Subscripts<RANK>> IndexMut<S>
            for $name<$($lifetime,)? T, RANK, R>
        {
            #[inline]
            #[track_caller]
            fn index_mut(&mut self, subscripts: S) -> &mut T {
                let offset = self.offset(subscripts);
                match self.items.get_mut(offset) {
                    Some(item) => item,
                    None => Fault::Subscript.raise(),
                }
            }
        }

        impl<T, const RANK: usize, R: Rules> $name<$($lifetime,)? T, RANK, R> {
            #[inline]
            pub fn view_mut(&mut self) -> ViewMut<'_, T, RANK, R> {
                let layout = self.layout();
                ViewMut::new(&mut self.items, layout)
            }

            /// The part in which the `FREE` dimensions marked `None` run over their bounds.
            #[track_caller]
            pub fn slice_mut<const FREE: usize>(
                &mut self,
                subscripts: [Option<impl Integer>; RANK],
            ) -> ViewMut<'_, T, FREE, R> {
                let layout = self.layout().slice::<FREE, R>(subscripts);
                ViewMut::new(&mut self.items, layout)
            }

            /// Copies in the elements of an array with the same bounds.
            #[track_caller]
            pub fn assign(&mut self, source: &Array<T, RANK, R>)
            where
                T: Clone,
            {
                let layout = self.layout();
                layout.require_bounds_of(&source.layout());
                for (offset, value) in layout.offsets().zip(&source.items) {
                    if let Some(item) = self.items.get_mut(offset) {
                        item.clone_from(value);
                    }
                }
            }

            /// The elements as cells, so that several can be lent at once.
            #[inline]
            pub fn as_cells(&mut self) -> View<'_, Cell<T>, RANK, R> {
                let layout = self.layout();
                View::new(Cell::from_mut(&mut *self.items).as_slice_of_cells(), layout)
            }

            /// Exchanges two elements.
            #[inline]
            #[track_caller]
            pub fn swap(&mut self, first: impl Subscripts<RANK>, second: impl Subscripts<RANK>) {
                let first = self.offset(first);
                let second = self.offset(second);
                if first.max(second) >= self.items.len() {
                    Fault::Subscript.raise();
                }
                self.items.swap(first, second);
            }
        }

        impl<T, R: Rules> $name<$($lifetime,)? T, 2, R> {
            #[track_caller]
            pub fn row_mut(&mut self, row: impl Integer) -> ViewMut<'_, T, 1, R> {
                self.slice_mut([Some(row), None])
            }

            #[track_caller]
            pub fn column_mut(&mut self, column: impl Integer) -> ViewMut<'_, T, 1, R> {
                self.slice_mut([None, Some(column)])
            }
        }
    };
}

readable!(Array);
readable!(View<'_>);
readable!(ViewMut<'_>);
writable!(Array);
writable!(ViewMut<'_>);
