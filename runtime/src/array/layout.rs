//! Bounds and subscripts, and where they put an element.

use std::ops::RangeInclusive;

use crate::{Fault, Integer};

/// What a dialect allows in bounds and subscripts.
pub trait Rules {
    /// The least value of `upper - lower + 1` that a declaration may give.
    const SHORTEST: i64 = 0;
    /// Whether a subscript may pass its own bounds, so long as the element is in the whole array.
    const OVERRUNS: bool = false;
    /// Whether bounds must fit in 32 bits, which lets subscripts be worked in 32 bits too.
    const HAS_NARROW_BOUNDS: bool = false;

    /// The subscript that the machine uses when given this one.
    #[inline]
    fn subscript(given: i64) -> i64 {
        given
    }
}

/// Each subscript is held to its bounds, which fit in 32 bits. A dimension may be empty but no shorter.
pub struct Strict;

impl Rules for Strict {
    const HAS_NARROW_BOUNDS: bool = true;
}

/// One range of subscripts, or an array of them.
pub trait Bounds<const RANK: usize> {
    fn pairs(self) -> [(i64, i64); RANK];
}

impl<I: Integer> Bounds<1> for RangeInclusive<I> {
    fn pairs(self) -> [(i64, i64); 1] {
        [self].pairs()
    }
}

impl<I: Integer, const RANK: usize> Bounds<RANK> for [RangeInclusive<I>; RANK] {
    fn pairs(self) -> [(i64, i64); RANK] {
        self.map(|range| (range.start().to_i64(), range.end().to_i64()))
    }
}

/// One subscript, or an array of them.
pub trait Subscripts<const RANK: usize> {
    /// Whether each has at most 32 bits.
    #[doc(hidden)]
    const ARE_NARROW: bool;
    fn values(self) -> [i64; RANK];
}

impl<I: Integer> Subscripts<1> for I {
    const ARE_NARROW: bool = size_of::<I>() <= 4;
    #[inline]
    fn values(self) -> [i64; 1] {
        [self.to_i64()]
    }
}

impl<I: Integer, const RANK: usize> Subscripts<RANK> for [I; RANK] {
    const ARE_NARROW: bool = size_of::<I>() <= 4;
    #[inline]
    fn values(self) -> [i64; RANK] {
        self.map(I::to_i64)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape<const RANK: usize> {
    pub lower: [i64; RANK],
    /// As it was stated, even for a dimension that has no elements.
    pub upper: [i64; RANK],
    pub length: [usize; RANK],
}

impl<const RANK: usize> Shape<RANK> {
    /// The same length in each dimension, counted from 1.
    pub fn from_one(length: usize) -> Self {
        Self { lower: [1; RANK], upper: [length as i64; RANK], length: [length; RANK] }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Layout<const RANK: usize> {
    /// The offset of the element at the lower bounds.
    first: usize,
    pub shape: Shape<RANK>,
    stride: [usize; RANK],
}

impl<const RANK: usize> Layout<RANK> {
    #[inline]
    pub fn dense(shape: Shape<RANK>) -> Self {
        let mut stride = [1_usize; RANK];
        for dimension in (1..RANK).rev() {
            stride[dimension - 1] = stride[dimension].wrapping_mul(shape.length[dimension]);
        }
        Self { first: 0, shape, stride }
    }

    #[inline]
    fn position<R: Rules>(&self, dimension: usize, subscript: i64) -> usize {
        R::subscript(subscript).wrapping_sub(self.shape.lower[dimension]) as usize
    }

    /// How far a subscript moves along its dimension. One below the bounds wraps round, to be
    /// caught here or, if it may overrun, by the test against the whole array.
    #[inline]
    #[track_caller]
    fn displacement<R: Rules>(&self, dimension: usize, subscript: i64) -> usize {
        let position = self.position::<R>(dimension, subscript);
        if !R::OVERRUNS && position >= self.shape.length[dimension] {
            Fault::Subscript.raise();
        }
        position.wrapping_mul(self.stride[dimension])
    }

    #[inline]
    #[track_caller]
    pub fn offset<R: Rules>(&self, subscripts: [i64; RANK]) -> usize {
        let mut offset = self.first;
        for (dimension, subscript) in subscripts.into_iter().enumerate() {
            offset = offset.wrapping_add(self.displacement::<R>(dimension, subscript));
        }
        offset
    }

    /// The same in a whole array, where a first subscript that is out of its bounds gives an offset
    /// outside the array and needs no test of its own, unless the product can wrap right round.
    #[inline]
    #[track_caller]
    pub fn offset_in_whole<R: Rules, S: Subscripts<RANK>>(&self, subscripts: S) -> usize {
        let mut offset = 0_usize;
        for (dimension, subscript) in subscripts.values().into_iter().enumerate() {
            let mut position = self.position::<R>(dimension, subscript);
            if RANK > 1 && S::ARE_NARROW && R::HAS_NARROW_BOUNDS {
                // One that is below its bounds still comes out above them, and no sign need be extended.
                position = position as u32 as usize;
            }
            let is_tested_later =
                dimension == 0 && usize::BITS == 64 && (RANK == 1 || S::ARE_NARROW);
            if !is_tested_later && !R::OVERRUNS && position >= self.shape.length[dimension] {
                Fault::Subscript.raise();
            }
            offset = offset.wrapping_add(position.wrapping_mul(self.stride[dimension]));
        }
        offset
    }

    #[track_caller]
    pub fn bounds(&self, dimension: i64) -> (i64, i64) {
        match usize::try_from(dimension.wrapping_sub(1)) {
            Ok(index) if index < RANK => (self.shape.lower[index], self.shape.upper[index]),
            _ => Fault::Subscript.raise(),
        }
    }

    #[track_caller]
    pub fn slice<const FREE: usize, R: Rules>(
        &self,
        subscripts: [Option<impl Integer>; RANK],
    ) -> Layout<FREE> {
        if subscripts.iter().filter(|subscript| subscript.is_none()).count() != FREE {
            Fault::Subscript.raise();
        }
        let mut part = Layout { first: self.first, shape: Shape::from_one(0), stride: [0; FREE] };
        let mut free = 0;
        for (dimension, subscript) in subscripts.into_iter().enumerate() {
            if let Some(fixed) = subscript {
                let displacement = self.displacement::<R>(dimension, fixed.to_i64());
                part.first = part.first.wrapping_add(displacement);
            } else {
                part.shape.lower[free] = self.shape.lower[dimension];
                part.shape.upper[free] = self.shape.upper[dimension];
                part.shape.length[free] = self.shape.length[dimension];
                part.stride[free] = self.stride[dimension];
                free += 1;
            }
        }
        part
    }

    /// The offset of each element, with the last subscript running fastest.
    pub fn offsets(self) -> impl Iterator<Item = usize> {
        let count =
            self.shape.length.iter().fold(1_usize, |count, &length| count.wrapping_mul(length));
        (0..count).map(move |mut rest| {
            let mut offset = self.first;
            for (length, stride) in self.shape.length.into_iter().zip(self.stride).rev() {
                offset = offset.wrapping_add(rest % length * stride);
                rest /= length;
            }
            offset
        })
    }

    #[track_caller]
    pub fn require_bounds_of(&self, other: &Self) {
        if self.shape != other.shape {
            Fault::Subscript.raise();
        }
    }
}
