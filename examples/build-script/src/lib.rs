//! Uses an Algol W program that `build.rs` translates whenever it changes.

use algolx_runtime::RunError;

include!(concat!(env!("OUT_DIR"), "/factors.rs"));

/// The prime factors of a positive number, as the program prints them.
///
/// ```
/// use build_script_example::prime_factors;
///
/// assert_eq!(prime_factors(1972).unwrap(), [2, 2, 17, 29]);
/// assert!(prime_factors(0).is_err());
/// ```
pub fn prime_factors(number: i32) -> Result<Vec<i32>, RunError> {
    let mut printed = Vec::new();
    factors::run(number.to_string().as_bytes(), &mut printed)?;
    let printed = String::from_utf8_lossy(&printed);
    Ok(printed.split_whitespace().filter_map(|word| word.parse().ok()).collect())
}
