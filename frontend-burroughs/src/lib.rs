//! The BALGOL and B5500 Extended ALGOL front ends of algolx.

pub mod b5500;
pub mod balgol;
