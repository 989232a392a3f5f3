//! Conversions between the number types, each named for its target.

use super::word::{self, FRACTION, SIGN};
use super::{Complex, Int, LongComplex, LongReal, Real, ShortInt};

impl Int {
    /// The same value as a halfword, if it fits.
    #[inline]
    #[track_caller]
    pub fn short_int(self) -> ShortInt {
        ShortInt::checked((self.0 as i16, i16::try_from(self.0).is_err()))
    }

    /// The same value as a long real.
    #[inline]
    pub const fn long(self) -> LongReal {
        if self.0 == 0 {
            return LongReal::ZERO;
        }
        let (characteristic, fraction) =
            word::normalised(0x4E << 56 | self.0.unsigned_abs() as u64);
        LongReal::from_word(self.0 as u64 & SIGN | (characteristic as u64) << 56 | fraction)
    }
}

impl ShortInt {
    /// The same value as a fullword.
    #[inline]
    pub const fn int(self) -> Int {
        Int(self.0 as i32)
    }

    /// The same value as a long real.
    #[inline]
    pub const fn long(self) -> LongReal {
        self.int().long()
    }
}

macro_rules! integer_conversions {
    ($($name:ident),*) => {$(
        impl $name {
            /// The value as a short real, cut to six hexadecimal digits.
            #[inline]
            pub const fn short(self) -> Real {
                self.long().short()
            }
        }
    )*};
}

integer_conversions!(Int, ShortInt);

impl Real {
    /// The same value as a long real.
    #[inline]
    pub const fn long(self) -> LongReal {
        LongReal::from_word(self.word())
    }
}

impl LongReal {
    /// The value cut to six hexadecimal digits.
    #[inline]
    pub const fn short(self) -> Real {
        Real::from_word(self.word())
    }

    /// The nearest short real; halves go away from zero.
    #[inline]
    #[track_caller]
    pub fn round_to_short(self) -> Real {
        Real::from_word(word::round(self.word()))
    }

    /// The integer part, and the size of the rest in units of 2^-64 (just 1 if the number is below
    /// 1/16). An integer part too great for the result keeps its sign and its last 32 bits.
    #[inline]
    pub(super) fn split(self) -> (i64, u64) {
        let fraction = self.word() & FRACTION;
        let (whole, rest) = match 4 * (word::characteristic(self.word()) - 64) {
            _ if fraction == 0 => (0, 0),
            ..0 => (0, 1),
            bits @ 0..=60 => {
                let wide = u128::from(fraction) << (8 + bits);
                ((wide >> 64) as i64, wide as u64)
            }
            bits => (1 << 62 | i64::from(fraction.unbounded_shl(bits as u32 - 56) as u32), 0),
        };
        (if self.word() & SIGN == 0 { whole } else { -whole }, rest)
    }
}

#[inline]
#[track_caller]
fn fullword(value: i64) -> Int {
    Int::checked((value as i32, i32::try_from(value).is_err()))
}

macro_rules! real_conversions {
    ($($name:ident $from_int:ident),*) => {$(
        impl $name {
            /// The number without its fraction.
            #[inline]
            #[track_caller]
            pub fn truncate(self) -> Int {
                fullword(LongReal::from_word(self.word()).split().0)
            }

            /// The greatest integer that is not above the number.
            #[inline]
            #[track_caller]
            pub fn floor(self) -> Int {
                let (whole, rest) = LongReal::from_word(self.word()).split();
                fullword(whole - i64::from(self.is_negative() && rest != 0))
            }

            /// The nearest integer; halves go away from zero.
            #[inline]
            #[track_caller]
            pub fn round(self) -> Int {
                let (whole, rest) = LongReal::from_word(self.word()).split();
                let half = (rest >> 63) as i64;
                fullword(if self.is_negative() { whole - half } else { whole + half })
            }
        }

        impl From<i32> for $name {
            #[inline]
            fn from(value: i32) -> Self {
                Int(value).$from_int()
            }
        }

        impl From<$name> for f64 {
            #[inline]
            fn from(value: $name) -> Self {
                value.to_f64()
            }
        }
    )*};
}

real_conversions!(Real short, LongReal long);

macro_rules! complex_conversions {
    ($($name:ident: |$x:ident| $long:expr;)*) => {$(
        impl $name {
            /// The value as the real part of a short complex number.
            #[inline]
            pub const fn complex(self) -> Complex {
                self.long_complex().complex()
            }

            /// The value as the real part of a long complex number.
            #[inline]
            pub const fn long_complex(self) -> LongComplex {
                let $x = self;
                LongComplex::new($long, LongReal::ZERO)
            }
        }
    )*};
}

complex_conversions! {
    Int: |x| x.long();
    ShortInt: |x| x.long();
    Real: |x| x.long();
    LongReal: |x| x;
}

impl Complex {
    /// The same value with long parts.
    #[inline]
    pub const fn long_complex(self) -> LongComplex {
        LongComplex::new(self.re.long(), self.im.long())
    }
}

impl LongComplex {
    /// The value with both parts cut to six hexadecimal digits.
    #[inline]
    pub const fn complex(self) -> Complex {
        Complex::new(self.re.short(), self.im.short())
    }
}
