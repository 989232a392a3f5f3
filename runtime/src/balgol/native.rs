//! The functions of BALGOL that the host's arithmetic does not have.

/// `SIGN`: 1, -1, or 0 for zero.
#[inline]
pub fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

/// `ROMXX`: the root of one minus `x` squared.
#[inline]
pub fn romxx(x: f64) -> f64 {
    ((1.0 - x) * (1.0 + x)).sqrt()
}
