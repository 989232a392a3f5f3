//! Just enough of a big natural number for conversions, usable in constants.

const LIMBS: usize = 80;

/// The greatest power of five that fits a limb.
const FIVES_IN_LIMB: u32 = 27;

/// A number below 2^5120. Callers keep within that; the least significant limb is first.
pub(super) struct Natural {
    limbs: [u64; LIMBS],
    len: usize,
}

impl Natural {
    pub const fn new(value: u64) -> Self {
        let mut limbs = [0; LIMBS];
        limbs[0] = value;
        Self { limbs, len: (value != 0) as usize }
    }

    pub const fn is_zero(&self) -> bool {
        self.len == 0
    }

    pub const fn bits(&self) -> u32 {
        match self.len {
            0 => 0,
            len => len as u32 * 64 - self.limbs[len - 1].leading_zeros(),
        }
    }

    pub const fn multiply_add(&mut self, factor: u64, mut carry: u64) {
        let mut at = 0;
        while at < self.len {
            let wide = self.limbs[at] as u128 * factor as u128 + carry as u128;
            self.limbs[at] = wide as u64;
            carry = (wide >> 64) as u64;
            at += 1;
        }
        if carry != 0 {
            self.limbs[at] = carry;
            self.len += 1;
        }
    }

    /// Returns the remainder.
    pub const fn divide(&mut self, divisor: u64) -> u64 {
        let mut remainder = 0;
        let mut at = self.len;
        while at > 0 {
            at -= 1;
            let wide = (remainder as u128) << 64 | self.limbs[at] as u128;
            self.limbs[at] = (wide / divisor as u128) as u64;
            remainder = (wide % divisor as u128) as u64;
        }
        if self.len > 0 && self.limbs[self.len - 1] == 0 {
            self.len -= 1;
        }
        remainder
    }

    pub const fn multiply_by_twos(&mut self, mut count: u32) {
        while count > 0 {
            let step = if count < 63 { count } else { 63 };
            self.multiply_add(1 << step, 0);
            count -= step;
        }
    }

    pub const fn multiply_by_fives(&mut self, mut count: u32) {
        while count > 0 {
            let step = if count < FIVES_IN_LIMB { count } else { FIVES_IN_LIMB };
            self.multiply_add(5_u64.pow(step), 0);
            count -= step;
        }
    }

    /// Returns whether there was a remainder.
    pub const fn divide_by_fives(&mut self, mut count: u32) -> bool {
        let mut inexact = false;
        while count > 0 {
            let step = if count < FIVES_IN_LIMB { count } else { FIVES_IN_LIMB };
            inexact |= self.divide(5_u64.pow(step)) != 0;
            count -= step;
        }
        inexact
    }

    /// The first 64 bits of a number that is not zero, the last of them set if any later one is.
    pub const fn leading_bits(&self) -> u64 {
        let top = self.len - 1;
        let next = if top > 0 { self.limbs[top - 1] } else { 0 };
        let wide =
            ((self.limbs[top] as u128) << 64 | next as u128) << self.limbs[top].leading_zeros();
        let mut inexact = wide as u64 != 0;
        let mut at = 0;
        while at + 1 < top {
            inexact |= self.limbs[at] != 0;
            at += 1;
        }
        (wide >> 64) as u64 | inexact as u64
    }
}
