//! Checks the arithmetic against results that the original compiler's code gave under emulation.
//!
//! `tests/b220` holds a sample. `ALGOLX_B220_VECTORS` may name a folder with more.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use super::*;

fn parse(word: &str) -> Int {
    Int::signed(word.starts_with('1'), word[1..].parse().unwrap())
}

fn show(word: Int) -> String {
    format!("{}{:010}", u8::from(word.is_sign_negative()), word.magnitude())
}

fn relations<T: PartialOrd>(a: T, b: T) -> Vec<String> {
    [a < b, a <= b, a == b, a != b, a >= b, a > b].map(|truth| u8::from(truth).to_string()).into()
}

/// Compares the columns after the operands: the results, the flag and any messages.
fn check<const OPERANDS: usize>(name: &str, operation: impl Fn([Int; OPERANDS]) -> Vec<String>) {
    let sample = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/b220");
    let folder = std::env::var_os("ALGOLX_B220_VECTORS").map_or_else(sample, PathBuf::from);
    let table = std::fs::read_to_string(folder.join(format!("{name}.tsv"))).unwrap();
    let (header, rows) = table.split_once('\n').unwrap();
    let messages = Rc::new(RefCell::new(Vec::new()));
    let heard = Rc::clone(&messages);
    set_listener(Some(Rc::new(move |alarm: Alarm| {
        heard.borrow_mut().push(alarm.to_string().split_whitespace().collect::<Vec<_>>().join(" "));
    })));
    let mut wrong = Vec::new();
    for row in rows.lines() {
        let columns: Vec<&str> = row.split('\t').collect();
        let mut found = operation(std::array::from_fn(|index| parse(columns[index])));
        found.push(u8::from(take_overflow()).to_string());
        let printed = messages.take().join("; ");
        if header.ends_with("message") {
            found.push(if printed.is_empty() { "-".to_owned() } else { printed });
        }
        if found != columns[OPERANDS..] {
            wrong.push(format!("{row} but found {found:?}"));
        }
    }
    assert!(!rows.is_empty());
    assert!(wrong.is_empty(), "{name}: {} wrong: {:#?}", wrong.len(), &wrong[..wrong.len().min(8)]);
}

fn integer(name: &str, operation: fn(Int, Int) -> Int) {
    check(name, |[a, b]| vec![show(operation(a, b))]);
}

fn floating(name: &str, operation: fn(Real, Real) -> Real) {
    check(name, |[a, b]| vec![show(operation(Real::from_word(a), Real::from_word(b)).word())]);
}

fn function(name: &str, function: fn(Real) -> Real) {
    check(name, |[x]| vec![show(function(Real::from_word(x)).word())]);
}

#[test]
fn integer_arithmetic() {
    integer("iadd", |a, b| a + b);
    integer("isub", |a, b| a - b);
    integer("imul", |a, b| a * b);
    integer("idiv", |a, b| a / b);
    integer("imod", |a, b| a % b);
    check("imuldiv", |[a, b, c]| vec![show(a.mul_div(b, c)), show(a.mul_mod(b, c))]);
    check("icmp", |[a, b]| relations(a, b));
}

#[test]
fn floating_arithmetic() {
    floating("fadd", |a, b| a + b);
    floating("fsub", |a, b| a - b);
    floating("fmul", |a, b| a * b);
    floating("fdiv", |a, b| a / b);
    check("fcmp", |[a, b]| relations(Real::from_word(a), Real::from_word(b)));
}

#[test]
fn conversions() {
    check("fix", |[x]| vec![show(Real::from_word(x).fix())]);
    check("float", |[x]| vec![show(x.float().word())]);
    function("entire", entire);
}

#[test]
fn exponential_functions() {
    function("sqrt", sqrt);
    function("exp", exp);
    function("log", log);
    function("sinh", sinh);
    function("cosh", cosh);
    function("tanh", tanh);
}

#[test]
fn circular_functions() {
    function("sin", sin);
    function("cos", cos);
    function("tan", tan);
    function("arctan", arctan);
    function("romxx", romxx);
    function("arcsin", arcsin);
    function("arccos", arccos);
}

#[test]
fn powers() {
    integer("pow-int-int", |base, power| base.pow(power));
    floating("pow-real-int", |base, power| base.powi(power.word()));
    floating("pow-real-real", Real::powf);
    floating("pow-int-real", |base, power| base.word().float().powf(power));
}

/// Nothing checks types at run time, so the library must survive unnormalised words.
#[test]
fn no_word_makes_the_library_panic_or_return_a_malformed_word() {
    set_listener(Some(Rc::new(|_| {})));
    let functions =
        [entire, sqrt, exp, log, sinh, cosh, tanh, sin, cos, tan, arctan, romxx, arcsin, arccos];
    for exponent in 0..100 {
        for mantissa in [0, 1, 10, 999, 9_999_999, 10_000_000, 31_622_777, 99_999_999] {
            for x in [false, true].map(|negative| Real::pack(negative, exponent, mantissa)) {
                let results = functions.map(|function| function(x));
                for result in results.into_iter().chain([x.powf(x), x.powi(x.word())]) {
                    let is_word = result.exponent() < 100 && result.mantissa() < 100_000_000;
                    assert!(is_word, "from {}", x.word());
                }
            }
        }
    }
}

#[test]
fn only_a_comparison_with_a_bare_zero_keeps_the_overflow_flag() {
    let overflow = || Int(1) / Int(0);
    assert!(overflow() == 0 && take_overflow());
    assert!(overflow() == Int(0) && !take_overflow());
    assert!(overflow() < 1 && !take_overflow());
    Int::range(1, 2).for_each(|_| assert!(overflow() == 0));
    assert!(!take_overflow());
}
