//! What native arithmetic needs beyond the standard library.
//!
//! A cast from `f64` would saturate silently; these conversions end the run instead.

use crate::Fault;

/// A complex number with `f64` parts.
pub type Complex = crate::Complex<f64>;

macro_rules! integer_operations {
    ($int:ty) => {
        /// `x` without its fraction.
        #[inline]
        #[track_caller]
        pub fn truncate(x: f64) -> $int {
            // Written as a difference because MIN - 1 need not be an f64. NaN fails both tests.
            const LIMIT: f64 = -(<$int>::MIN as f64);
            if x < LIMIT && x + LIMIT > -1.0 { x as $int } else { Fault::IntegerOverflow.raise() }
        }

        /// The greatest integer that is not above `x`.
        #[inline]
        #[track_caller]
        pub fn entier(x: f64) -> $int {
            truncate(x.floor())
        }

        /// The nearest integer; halves go away from zero.
        #[inline]
        #[track_caller]
        pub fn round(x: f64) -> $int {
            truncate(x.round())
        }

        /// `base` to a power. A negative power is the integer quotient of one by the positive one.
        #[inline]
        #[track_caller]
        pub fn int_power(base: $int, exponent: $int) -> $int {
            let power = match base {
                0 if exponent < 0 => Fault::IntegerDivideByZero.raise(),
                0 => Some((exponent == 0).into()),
                1 | -1 => Some(if exponent & 1 == 0 { 1 } else { base }),
                _ if exponent < 0 => Some(0),
                _ => u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent)),
            };
            match power {
                Some(power) => power,
                None => Fault::IntegerOverflow.raise(),
            }
        }
    };
}

integer_operations!(i32);

/// The same operations for the dialects whose native integer is `i64`.
pub mod wide {
    use crate::Fault;

    integer_operations!(i64);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::call;

    #[test]
    fn conversions_round_their_own_way() {
        assert_eq!([truncate(-2.5), entier(-2.5), round(-2.5), round(2.4)], [-2, -3, -3, 2]);
    }

    #[test]
    fn conversions_reach_both_ends_of_the_range_and_no_further() {
        assert_eq!([truncate(-2147483648.9), truncate(2147483647.9)], [i32::MIN, i32::MAX]);
        assert_eq!(wide::truncate(i64::MIN as f64), i64::MIN);
        for x in [-2147483649.0, 2147483648.0, f64::NAN] {
            assert_eq!(call(|| truncate(x)).unwrap_err().fault(), Some(Fault::IntegerOverflow));
        }
        assert!(call(|| wide::truncate(i64::MAX as f64)).is_err());
    }

    #[test]
    fn integer_powers() {
        let cases = [(0, 0, 1), (0, 3, 0), (-1, -3, -1), (2, -1, 0), (-2, 31, i32::MIN)];
        for (base, exponent, power) in cases {
            assert_eq!(int_power(base, exponent), power);
        }
        assert!(call(|| int_power(2, 31)).is_err() && call(|| int_power(0, -1)).is_err());
    }
}
