//! Words, ranges and rounding.

use algolx_runtime::nualgol::{arctan, exp, ln, sin};
use algolx_runtime::u1108::{Int, Real, Real2, fieldata, real, real2};
use algolx_runtime::{Fault, Float, call};

use crate::seeded;

#[test]
fn words_are_in_ones_complement() {
    assert_eq!([Int(5).to_word(), Int(-5).to_word()], [5, 0o777_777_777_772]);
    assert_eq!(Int::from_word(0o777_777_777_777), Int(0));
    assert_eq!(
        [real!(1.0).to_word(), (-real!(0.75)).to_word()],
        [0o201_400_000_000, 0o577_177_777_777]
    );
    assert_eq!(real2!(1.0).to_words(), [0o200_140_000_000, 0]);
    for x in [real2!(0.0), real2!(0.1), -real2!(8.9e307), real2!(3e-309)] {
        assert_eq!(Real2::from_words(x.to_words()), x);
    }
    for x in [real!(0.0), real!(0.1), -real!(1.7e38), real!(1.5e-39)] {
        assert_eq!(Real::from_word(x.to_word()), x);
    }
}

#[test]
fn every_fieldata_code_has_its_character() {
    assert!((0..64).all(|code| fieldata::code(fieldata::character(code)) == Some(code)));
    assert_eq!(['D', 'd', '0', '_'].map(fieldata::code), [Some(9), Some(9), Some(0o60), None]);
}

#[test]
fn results_out_of_range() {
    fn fault<T>(operation: impl FnOnce() -> T) -> Option<Fault> {
        call(operation).err()?.fault()
    }
    assert_eq!(fault(|| -Int::MAX - 1), Some(Fault::IntegerOverflow));
    assert_eq!(fault(|| Int::MAX * Int::MAX), Some(Fault::IntegerOverflow));
    assert_eq!(fault(|| real!(1e38) + real!(1e38)), Some(Fault::Overflow));
    assert_eq!(fault(|| real2!(5e307) * real2!(2.0)), Some(Fault::Overflow));
    assert_eq!(fault(|| real2!(2e38).real()), Some(Fault::Overflow));
    assert_eq!(fault(|| exp(real2!(710.0))), Some(Fault::Overflow));
    assert_eq!(fault(|| real2!(1.0) / real2!(0.0)), Some(Fault::DivideByZero));
    assert_eq!(real!(2e-39) / real!(2.0), real!(0.0));
    assert_eq!(real2!(1e-200) * real2!(1e-200), real2!(0.0));
}

/// The two types share no arithmetic, and 60 bits hold these results closely enough to round again.
#[test]
fn single_precision_is_double_precision_rounded() {
    let mut next = seeded(1108);
    let mut operand = || {
        let bits = next();
        // Runs of ones and zeros make ties and near ties.
        let fraction =
            [bits >> 8, bits >> 8 & bits >> 30, !0 << (bits >> 8 & 15)][bits as usize % 3];
        let x = Real::from_word((113 + (bits >> 59)) << 27 | 1 << 26 | fraction & ((1 << 26) - 1));
        if bits & 16 == 0 { x } else { -x }
    };
    let rounded = |x: Real2| x.to_binary().and_then(Real::from_binary);
    for _ in 0..50_000 {
        let (a, b) = (operand(), operand());
        let (long_a, long_b) = (a.real2(), b.real2());
        assert_eq!(Some(a + b), rounded(long_a + long_b), "{a:?} + {b:?}");
        assert_eq!(Some(a * b), rounded(long_a * long_b), "{a:?} * {b:?}");
        assert_eq!(Some(a / b), rounded(long_a / long_b), "{a:?} / {b:?}");
        assert_eq!(Some(a.abs().sqrt()), rounded(long_a.abs().sqrt()), "root of {a:?}");
        assert_eq!(a < b, long_a < long_b);
    }
}

#[test]
fn double_precision_functions_give_the_nearest_number() {
    assert_eq!(arctan(real2!(1.0)), real2!(0.785398163397448309615660846));
    assert_eq!(exp(real2!(1.0)), real2!(2.718281828459045235360287471));
    assert_eq!(ln(real2!(10.0)), real2!(2.302585092994045684017991455));
    assert_eq!(sin(real2!(355.0)), -real2!(3.014435335948844921433028e-5));
    assert_eq!(real2!(2.0).sqrt(), real2!(1.414213562373095048801688724));
}
