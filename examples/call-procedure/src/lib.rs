//! Calls an Algol W procedure that `algolx to-rust` has made into a library crate.

use median::runtime::{Array, RunError, call};

/// The median of some readings. The procedure's run errors are returned.
///
/// ```
/// use call_procedure_example::median_of;
///
/// assert_eq!(median_of(&[9.0, 1.0, 4.0, 2.0]), Ok(3.0));
/// let error = median_of(&[]).unwrap_err();
/// assert_eq!(error.fault(), Some(median::runtime::Fault::Subscript));
/// ```
pub fn median_of(readings: &[f64]) -> Result<f64, RunError> {
    // Collecting numbers the elements from 1.
    let mut table: Array<f64> = readings.iter().copied().collect();
    call(|| median::median(&mut table, readings.len() as i32))
}
