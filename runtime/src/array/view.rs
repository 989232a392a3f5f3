//! Borrowed rows, columns and planes of an array.

use std::marker::PhantomData;

use super::{Array, Layout, Rules, Strict, Subscripts};

/// An array, or some of its dimensions, to read.
pub struct View<'a, T, const RANK: usize = 1, R = Strict> {
    /// All of the array, of which the layout picks a part.
    pub(super) items: &'a [T],
    layout: Layout<RANK>,
    rules: PhantomData<R>,
}

/// An array, or some of its dimensions, to read and change.
pub struct ViewMut<'a, T, const RANK: usize = 1, R = Strict> {
    pub(super) items: &'a mut [T],
    layout: Layout<RANK>,
    rules: PhantomData<R>,
}

impl<'a, T, const RANK: usize, R: Rules> View<'a, T, RANK, R> {
    #[inline]
    pub(super) fn new(items: &'a [T], layout: Layout<RANK>) -> Self {
        Self { items, layout, rules: PhantomData }
    }

    #[inline]
    pub(super) fn layout(&self) -> Layout<RANK> {
        self.layout
    }

    #[inline]
    #[track_caller]
    pub(super) fn offset(&self, subscripts: impl Subscripts<RANK>) -> usize {
        self.layout.offset::<R>(subscripts.values())
    }

    /// A copy of the elements, with their bounds.
    pub fn to_array(self) -> Array<T, RANK, R>
    where
        T: Clone,
    {
        self.map(T::clone)
    }
}

impl<'a, T, const RANK: usize, R: Rules> ViewMut<'a, T, RANK, R> {
    #[inline]
    pub(super) fn new(items: &'a mut [T], layout: Layout<RANK>) -> Self {
        Self { items, layout, rules: PhantomData }
    }

    #[inline]
    pub(super) fn layout(&self) -> Layout<RANK> {
        self.layout
    }

    #[inline]
    #[track_caller]
    pub(super) fn offset(&self, subscripts: impl Subscripts<RANK>) -> usize {
        self.layout.offset::<R>(subscripts.values())
    }

    /// A copy of the elements, with their bounds.
    pub fn to_array(&self) -> Array<T, RANK, R>
    where
        T: Clone,
    {
        self.map(T::clone)
    }
}

impl<T, const RANK: usize, R> Clone for View<'_, T, RANK, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, const RANK: usize, R> Copy for View<'_, T, RANK, R> {}
