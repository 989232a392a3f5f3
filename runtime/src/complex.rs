//! Complex numbers over any real type.

use std::fmt;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::float::power;
use crate::{Float, Integer};

/// A complex number whose parts have the real type `T`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Complex<T> {
    /// The real part.
    pub re: T,
    /// The imaginary part.
    pub im: T,
}

impl<T> Complex<T> {
    /// The number `re` + `im` i.
    #[inline]
    pub const fn new(re: T, im: T) -> Self {
        Self { re, im }
    }

    /// Converts both parts.
    #[inline]
    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Complex<U> {
        Complex::new(convert(self.re), convert(self.im))
    }
}

impl<T: Float> Complex<T> {
    /// The number `im` i.
    #[inline]
    pub fn imaginary(im: T) -> Self {
        Self::new(T::default(), im)
    }

    /// The real part.
    #[inline]
    pub fn re(self) -> T {
        self.re
    }

    /// The imaginary part.
    #[inline]
    pub fn im(self) -> T {
        self.im
    }

    /// The modulus. It overflows only if the result is out of range.
    #[track_caller]
    pub fn abs(self) -> T {
        let (re, im) = (self.re.abs(), self.im.abs());
        let (large, small) = if re < im { (im, re) } else { (re, im) };
        if small == T::default() {
            return large;
        }
        let ratio = small / large;
        large * (T::ONE + ratio * ratio).sqrt()
    }

    /// This number to an integer power.
    #[must_use]
    #[track_caller]
    pub fn powi(self, exponent: impl Integer) -> Self {
        power(self, exponent.to_i64(), T::ONE.into())
    }
}

impl<T: Float> From<T> for Complex<T> {
    #[inline]
    fn from(re: T) -> Self {
        Self::new(re, T::default())
    }
}

impl From<i32> for Complex<f64> {
    #[inline]
    fn from(re: i32) -> Self {
        Self::new(re.into(), 0.0)
    }
}

impl From<i64> for Complex<f64> {
    #[inline]
    fn from(re: i64) -> Self {
        Self::new(re as f64, 0.0)
    }
}

impl<T: Float> Neg for Complex<T> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.re, -self.im)
    }
}

impl<T: Float> Add for Complex<T> {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn add(self, other: Self) -> Self {
        Self::new(self.re + other.re, self.im + other.im)
    }
}

impl<T: Float> Sub for Complex<T> {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn sub(self, other: Self) -> Self {
        Self::new(self.re - other.re, self.im - other.im)
    }
}

impl<T: Float> Mul for Complex<T> {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn mul(self, other: Self) -> Self {
        Self::new(self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re)
    }
}

impl<T: Float> Div for Complex<T> {
    type Output = Self;

    /// Smith's method, which does not square the divisor and so keeps the whole exponent range.
    #[track_caller]
    fn div(self, other: Self) -> Self {
        let (Self { re: a, im: b }, Self { re: c, im: d }) = (self, other);
        if d == T::default() {
            // Division by zero is one exceptional condition, not one for each part.
            return Self::new(a / c, if c == T::default() { b } else { b / c });
        }
        if c.abs() >= d.abs() {
            let ratio = d / c;
            let scale = c + d * ratio;
            Self::new((a + b * ratio) / scale, (b - a * ratio) / scale)
        } else {
            let ratio = c / d;
            let scale = c * ratio + d;
            Self::new((a * ratio + b) / scale, (b * ratio - a) / scale)
        }
    }
}

macro_rules! assignment {
    ($($assign:ident $method:ident $operator:tt),*) => {$(
        impl<T: Float> $assign for Complex<T> {
            #[inline]
            #[track_caller]
            fn $method(&mut self, other: Self) {
                *self = *self $operator other;
            }
        }
    )*};
}

assignment!(AddAssign add_assign +, SubAssign sub_assign -, MulAssign mul_assign *, DivAssign div_assign /);

/// As in `1.5-2i`. The formatter's options apply to each part.
impl<T: Float + fmt::Display> fmt::Display for Complex<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.re.fmt(formatter)?;
        formatter.write_str(if self.im < T::default() { "-" } else { "+" })?;
        self.im.abs().fmt(formatter)?;
        formatter.write_str("i")
    }
}
