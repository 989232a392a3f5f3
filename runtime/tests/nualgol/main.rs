//! The UNIVAC's numbers, and the corners of NU ALGOL's input and output.
#![cfg(feature = "nualgol")]

mod formats;
mod numbers;

/// A stream of numbers that is the same in every run.
fn seeded(mut state: u64) -> impl FnMut() -> u64 {
    move || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state
    }
}
