//! Times System/360 arithmetic against the host's. Run it optimised.

use std::hint::black_box;
use std::ops::{Add, Div, Mul, Rem, Sub};
use std::time::Instant;

use algolx_runtime::Float;
use algolx_runtime::decimal::Binary;
use algolx_runtime::s360::{Int, LongReal, Real};

const ORDER: usize = 200;

/// Many short runs, of which the quickest is the least disturbed.
fn best_seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..200).map(time).fold(f64::INFINITY, f64::min)
}

fn numbers<T: Float>(value: fn(usize, usize) -> f64) -> Vec<T> {
    let convert = |x| Binary::from_f64(x).and_then(T::from_binary).unwrap_or_default();
    (0..ORDER * ORDER).map(|at| convert(value(at / ORDER + 1, at % ORDER + 1))).collect()
}

fn eighths(i: usize, j: usize) -> f64 {
    ((i * j + 1) % 17) as f64 / 8.0 - 1.0
}

fn other_eighths(i: usize, j: usize) -> f64 {
    ((i + 3 * j + 1) % 13) as f64 / 8.0 - 0.75
}

fn scattered(i: usize, j: usize) -> f64 {
    ((i * i * 7919 + j * j * i) as f64).sin()
}

fn hilbert(i: usize, j: usize) -> f64 {
    1.0 / (i + j - 1) as f64
}

/// Twenty rows of a matrix product.
#[inline(never)]
fn inner_products<T: Float>(a: &[T], b: &[T], c: &mut [T], n: usize) {
    for i in 0..20 {
        for j in 0..n {
            let mut sum = T::default();
            for k in 0..n {
                sum = sum + a[i * n + k] * b[k * n + j];
            }
            c[i * n + j] = sum;
        }
    }
}

fn time_product<T: Float>(a: fn(usize, usize) -> f64, b: fn(usize, usize) -> f64) -> f64 {
    let (a, b) = (numbers::<T>(a), numbers::<T>(b));
    let mut c = a.clone();
    best_seconds(|| inner_products(&a, &b, &mut c, black_box(ORDER)))
}

fn time_each<T: Float>(operation: impl Fn(T) -> T) -> f64 {
    let values = numbers::<T>(|i, j| scattered(i, j).abs() * 50.0);
    best_seconds(|| values.iter().for_each(|&x| _ = black_box(operation(x))))
}

trait Whole:
    Copy
    + From<i32>
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
{
}

impl Whole for i32 {}
impl Whole for Int {}

fn fibonacci<T: Whole>(n: T) -> T {
    if n < 2.into() { n } else { fibonacci(n - 1.into()) + fibonacci(n - 2.into()) }
}

fn checksum<T: Whole>(count: i32) -> T {
    (0..count).fold(0.into(), |sum: T, i| (sum * 31.into() + i.into()) % 1_000_003.into())
}

fn collatz_steps<T: Whole>(limit: i32) -> T {
    let [zero, one, two, three] = [0, 1, 2, 3].map(T::from);
    let mut steps = zero;
    for mut n in (1..limit).map(T::from) {
        while n != one {
            n = if n % two == zero { n / two } else { three * n + one };
            steps = steps + one;
        }
    }
    steps
}

fn report(name: &str, machine: f64, host: f64) {
    println!("{name:36}{:8.3} ms{:8.3} ms{:7.2} times", machine * 1e3, host * 1e3, machine / host);
}

fn main() {
    type Element = fn(usize, usize) -> f64;
    let matrices: [(&str, Element, Element); 3] = [
        ("eighths", eighths, other_eighths),
        ("positive", hilbert, hilbert),
        ("random signs", scattered, scattered),
    ];
    for (name, a, b) in matrices {
        let host = time_product::<f64>(a, b);
        report(&format!("long multiply-add, {name}"), time_product::<LongReal>(a, b), host);
        report(&format!("short multiply-add, {name}"), time_product::<Real>(a, b), host);
    }
    report("long divide", time_each(|x| LongReal::PI / x), time_each(|x: f64| 3.0 / x));
    report("long square root", time_each(LongReal::sqrt), time_each(f64::sqrt));
    report("long sine", time_each(LongReal::sin), time_each(f64::sin));
    report(
        "integer recursion",
        best_seconds(|| fibonacci(black_box(Int(27)))),
        best_seconds(|| fibonacci(black_box(27))),
    );
    report(
        "integer checksum",
        best_seconds(|| checksum::<Int>(black_box(200_000))),
        best_seconds(|| checksum::<i32>(black_box(200_000))),
    );
    report(
        "integer Collatz steps",
        best_seconds(|| collatz_steps::<Int>(black_box(5000))),
        best_seconds(|| collatz_steps::<i32>(black_box(5000))),
    );
}
