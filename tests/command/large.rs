//! Programs that are too long to keep as files, and that take paths of their own through algolx.

use std::fmt::Write;

use crate::support::Desk;

#[test]
fn a_tangle_of_labels_is_one_flat_state_machine() {
    const LABELS: usize = 300;
    let target = |label: usize| (label * 7 + 3) % LABELS;
    let mut source = "BEGIN INTEGER STEPS, SUM;\n".to_owned();
    for label in 0..LABELS {
        writeln!(source, "L{label}: STEPS := STEPS + 1; SUM := SUM + {label};").unwrap();
        let to = target(label);
        writeln!(source, "IF (STEPS < 999) AND ODD(SUM) THEN GOTO L{to};").unwrap();
    }
    source += "WRITE(STEPS, SUM) END.";
    let (mut label, mut steps, mut sum) = (0, 0, 0);
    while label < LABELS {
        (steps, sum) = (steps + 1, sum + label);
        label = if steps < 999 && sum % 2 == 1 { target(label) } else { label + 1 };
    }

    let desk = Desk::with(&[("tangle.alw", &source)]);
    desk.algolx("run tangle.alw").exits(0).prints(&format!("{steps} {sum}"));
    desk.algolx("to-rust tangle.alw").exits(0).says("too tangled");
    let deepest = desk.read("tangle/src/lib.rs").lines().map(str::len).max();
    assert!(deepest < Some(100), "{deepest:?}");
}

#[test]
fn threads_that_share_many_procedures_write_the_same_program_each_time() {
    const PROCEDURES: usize = 400;
    let mut source = "BEGIN INTEGER TOTAL, T;\n".to_owned();
    for n in 1..=PROCEDURES {
        writeln!(source, "PROCEDURE P{n}(INTEGER K); BEGIN T := K * {n};").unwrap();
        writeln!(source, "TOTAL := TOTAL + T; IF K > {PROCEDURES} THEN GOTO DONE END;").unwrap();
    }
    (1..=PROCEDURES).for_each(|n| writeln!(source, "P{n}({n});").unwrap());
    source += "P1(1000); TOTAL := 0; DONE: WRITE(TOTAL) END.";
    let total = (1..=PROCEDURES).map(|n| n * n).sum::<usize>() + 1000;

    let desk = Desk::with(&[("many.alw", &source)]);
    desk.algolx("run many.alw").exits(0).prints(&total.to_string());
    let [first, second] = ["first", "second"].map(|folder| {
        desk.algolx(&format!("to-rust many.alw -o {folder}")).exits(0);
        desk.read(&format!("{folder}/src/lib.rs"))
    });
    assert!(first == second);
}
