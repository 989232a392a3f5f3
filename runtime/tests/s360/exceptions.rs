//! Exceptional conditions, with and without a handler.

use algolx_runtime::s360::{
    Condition, Function, Int, Length, LongReal, Real, ShortInt, long_real, real, set_handler,
};
use algolx_runtime::{Fault, call};

/// Asserts that an operation ends the run, and that the error names the line where it stands.
macro_rules! assert_fails {
    ($operation:expr, $fault:expr) => {{
        let error = call(|| $operation).unwrap_err();
        assert_eq!(error.fault(), $fault);
        let location = error.location().unwrap();
        assert_eq!((location.file.as_str(), location.line), (file!(), line!()));
    }};
}

#[test]
fn without_a_handler_only_underflow_goes_on() {
    let overflow = Some(Fault::IntegerOverflow);
    assert_fails!(Int::MAX + 1, overflow);
    assert_fails!(-2 - Int::MAX, overflow);
    assert_fails!(Int(65536) * 32768, overflow);
    assert_fails!(Int::MIN / -1, overflow);
    assert_fails!(-Int::MIN, overflow);
    assert_fails!(ShortInt::MIN.abs(), overflow);
    assert_fails!(ShortInt(2).pow(15), overflow);
    assert_fails!(Int(32768).short_int(), overflow);
    assert_fails!(real!(3e9).round(), overflow);
    assert_fails!(Int(1) / 0, Some(Fault::IntegerDivideByZero));
    assert_fails!(Int(1) % 0, Some(Fault::IntegerDivideByZero));
    assert_fails!(Real::MAX + Real::MAX, Some(Fault::Overflow));
    assert_fails!(long_real!(10.0).powi(76), Some(Fault::Overflow));
    assert_fails!(Real::MAX.complex() * Real::MAX.complex(), Some(Fault::Overflow));
    assert_fails!(Real::ZERO / Real::ZERO, Some(Fault::DivideByZero));
    assert_fails!(real!(-1.0).sqrt(), None);
    assert_eq!((real!(1e-50) * real!(1e-50)).to_bits(), 0);
    assert_eq!(
        [Int::MIN % Int(-1), Int(-11) % 2, Int(-11) / 2, Int(-11).rem_euclid(-3)],
        [0, -1, -5, 1]
    );
}

#[test]
fn a_handler_sees_the_hardware_s_result() {
    set_handler(|exception| Ok(exception.result));
    assert_eq!(Int::MAX * 2, -2);
    assert_eq!(ShortInt::MAX + 1, ShortInt::MIN);
    assert_eq!(Int(7) / 0, 7);
    assert_eq!(long_real!(4294967299.0).truncate(), 3);
    assert_eq!(real!(2.5) / Real::ZERO, real!(2.5));
    assert_eq!(LongReal::ZERO.ln(), LongReal::ZERO);
}

#[test]
fn a_handler_gives_the_result_or_the_error() {
    set_handler(|exception| match (exception.condition, exception.length) {
        (Condition::Overflow, _) => Ok(LongReal::MAX),
        (Condition::Domain(Function::Sqrt, x), Length::Short) => Ok(x.abs().sqrt()),
        _ => Err(exception.error.with_code(61)),
    });
    assert_eq!(Real::MAX * Real::MAX, Real::MAX);
    assert_eq!(real!(-9.0).sqrt(), real!(3.0));
    assert_eq!(call(|| long_real!(-9.0).sqrt()).unwrap_err().code(), Some(61));
    assert_fails!(Real::MIN_POSITIVE.halve(), Some(Fault::Underflow));
    assert_fails!(real!(-200.0).exp(), Some(Fault::Underflow));
    std::thread::spawn(|| assert!(call(|| Real::MAX * Real::MAX).is_err())).join().unwrap();
}
