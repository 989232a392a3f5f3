//! The floating-point instructions against an emulator's results.
//!
//! `ALGOLX_S360_VECTORS` names a folder of vectors to use in place of the sample.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use algolx_runtime::s360::{Condition, LongReal, Real, set_handler};

const INSTRUCTIONS: [&str; 13] =
    ["aer", "ser", "mer", "der", "cer", "her", "lrer", "adr", "sdr", "mdr", "ddr", "cdr", "hdr"];

/// The image of the result, which for a comparison is empty, and the condition code.
fn execute(instruction: &str, a: u64, b: u64) -> (String, Option<Ordering>) {
    let short = |x: Real| (format!("{:08X}", x.to_bits()), x.partial_cmp(&Real::ZERO));
    let long = |x: LongReal| (format!("{:016X}", x.to_bits()), x.partial_cmp(&LongReal::ZERO));
    let (x, y) = (Real::from_bits(a as u32), Real::from_bits(b as u32));
    let (xx, yy) = (LongReal::from_bits(a), LongReal::from_bits(b));
    match instruction {
        "aer" => short(x + y),
        "ser" => short(x - y),
        "mer" => {
            let product = x.long() * y.long();
            assert_eq!((x * y).to_bits(), product.short().to_bits());
            long(product)
        }
        "der" => short(x / y),
        "her" => short(x.halve()),
        "lrer" => short(xx.round_to_short()),
        "adr" => long(xx + yy),
        "sdr" => long(xx - yy),
        "mdr" => long(xx * yy),
        "ddr" => long(xx / yy),
        "hdr" => long(xx.halve()),
        "cer" => (String::new(), x.partial_cmp(&y)),
        _ => (String::new(), xx.partial_cmp(&yy)),
    }
}

#[test]
fn every_vector_is_reproduced() {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/s360/vectors");
    let folder = PathBuf::from(std::env::var_os("ALGOLX_S360_VECTORS").unwrap_or(sample.into()));
    let (interruption, mask_on) = (Rc::new(Cell::new("none")), Rc::new(Cell::new(false)));
    let (noted, masked) = (interruption.clone(), mask_on.clone());
    set_handler(move |exception| {
        noted.set(match exception.condition {
            Condition::Overflow => "overflow",
            Condition::Underflow => "underflow",
            Condition::Divide => "divide",
            _ => "other",
        });
        let is_inhibited = exception.condition == Condition::Underflow && !masked.get();
        if is_inhibited { exception.unhandled() } else { Ok(exception.result) }
    });

    let mut rows = 0;
    for instruction in INSTRUCTIONS {
        let text = std::fs::read_to_string(folder.join(format!("{instruction}.tsv"))).unwrap();
        let (header, lines) = text.split_once('\n').unwrap();
        assert!(!lines.is_empty());
        for line in lines.lines() {
            let row: HashMap<_, _> = header.split('\t').zip(line.split('\t')).collect();
            let operand = |name| row.get(name).map_or(0, |x| u64::from_str_radix(x, 16).unwrap());
            for (mask, suffix) in [(false, ""), (true, "_mask_on")] {
                let expected = |name: &str| {
                    let special = row.get(&*format!("{name}{suffix}")).filter(|text| **text != "-");
                    special.or(row.get(name)).copied()
                };
                mask_on.set(mask);
                let (result, sign) = execute(instruction, operand("a"), operand("b"));
                let context = format!("{instruction} {line}");
                assert_eq!(result, expected("result").unwrap_or(""), "{context}");
                assert_eq!(interruption.replace("none"), row["interruption"], "{context}");
                if let Some(code) = expected("cc") {
                    let signs = [Ordering::Equal, Ordering::Less, Ordering::Greater];
                    assert_eq!(sign, Some(signs[code.parse::<usize>().unwrap()]), "{context}");
                }
            }
            rows += 1;
        }
    }
    println!("{rows} rows reproduced");
}
