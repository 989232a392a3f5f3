//! `algolx b5500-to-algolw`.

use std::fs;

use crate::support::{Desk, repository};

#[test]
fn the_example_and_its_algol_w_print_the_same() {
    let desk = Desk::with(&[]);
    desk.write("fit.b55", fs::read(repository("examples/curve-fit.b55")).unwrap());
    desk.algolx("b5500-to-algolw fit.b55 -o fit.alw").exits(0).complains("0 flagged");
    for source in ["fit.b55", "fit.alw"] {
        let run = desk.algolx(&format!("run {source}"));
        run.exits(0).says("COEFFICIENTS 0.05000 1.99000").says("TOO FEW DISTINCT POINTS");
    }
}

#[test]
fn flags_are_no_failure_but_another_language_is() {
    let desk = Desk::with(&[]);
    desk.write("bits.b55", "BEGIN REAL X;\nX ~ X.[3:6]\nEND.\n");
    desk.algolx("b5500-to-algolw bits.b55")
        .exits(0)
        .complains("bits.b55:2:")
        .complains("1 flagged");
    desk.algolx("check bits.b55").exits(1).complains("bits.b55:2:");
    desk.write("letter.b55", "Dear Sir,\n");
    desk.algolx("b5500-to-algolw letter.b55 -o letter.alw").exits(1);
    assert!(!desk.has("letter.alw"));
}

#[test]
fn the_options_reach_the_translator() {
    let desk = Desk::with(&[]);
    desk.write("part.b55", "REAL X;\n");
    let expected = "LONG REAL X; 00000001";
    desk.algolx("b5500-to-algolw part.b55 --classic --long --seq").exits(0).prints(expected);
}
