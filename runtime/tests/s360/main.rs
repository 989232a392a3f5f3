//! System/360 arithmetic.
#![cfg(feature = "s360")]

mod conversions;
mod exceptions;
mod functions;
mod instructions;
