//! The numbers of the IBM System/360: two's complement integers and hexadecimal floating point.
//!
//! ```
//! use algolx_runtime::s360::{Int, Real, real};
//!
//! const TENTH: Real = real!(0.1);
//! assert_eq!(TENTH.to_bits(), 0x4019_999A);
//! assert_eq!(format!("{:.6}", TENTH * Int(100).short()), "10.000002");
//! ```

mod convert;
mod elementary;
mod exception;
mod integer;
mod reals;
mod word;

pub use elementary::Function;
pub use exception::{Condition, Exception, Length, set_handler};
pub use integer::{Int, ShortInt};
pub use reals::{LongReal, Real};

#[doc(inline)]
pub use crate::{__s360_long_real as long_real, __s360_real as real};

/// A complex number with short parts.
pub type Complex = crate::Complex<Real>;

/// A complex number with long parts.
pub type LongComplex = crate::Complex<LongReal>;
