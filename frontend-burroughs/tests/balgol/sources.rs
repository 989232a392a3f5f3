//! The forms that a source may take, and its limits.

use algolx_frontend_burroughs::balgol::{Options, recognises, translate};
use algolx_source::{Arithmetic, on_large_stack};

use crate::{file, report, translated};

fn shown(text: &str) -> String {
    let shown = translated(text, Arithmetic::Exact).value.map(|it| it.program.to_string());
    assert!(shown.is_some(), "{}", report(text));
    shown.unwrap_or_default()
}

#[test]
fn case_character_set_and_cards_make_no_difference() {
    let plain = shown("INTEGER I; I = (I + 1) - 2; X = 1.5**-3; FINISH;");
    assert_eq!(shown("integer i$\r\ni # %i & 1< @ 2$ x # 1 . 5 ** @3$\r\nfinish$"), plain);
    let split = format!("2{:>71}SEQ00010\n", "INTE");
    assert_eq!(shown(&(split + "2GER I; I = (I + 1) - 2;\n7 X\n2 X = 1.5**-3; FINISH;")), plain);
}

#[test]
fn a_numeric_label_does_not_make_a_card() {
    assert!(shown("20.. GO TO 21;\n21.. GO TO 20;\n22.. FINISH;").contains("LABEL_20"));
}

#[test]
fn data_after_finish_are_handed_on() {
    let data = |text| translated(text, Arithmetic::Exact).value.unwrap().data;
    assert_eq!(data("2 FINISH;\n7\n5 1 2\n\n").as_deref(), Some("5 1 2\n"));
    assert_eq!(data("FINISH;\n1 2\n").as_deref(), Some("1 2\n"));
    assert_eq!(data("FINISH;\n\n"), None);
}

#[test]
fn a_program_that_asks_for_no_monitoring_has_none() {
    let program = "L.. X = X + 1; GO TO L; FINISH;";
    let has_probes = |text: &str| ["monitor", "pass"].map(|probe| shown(text).contains(probe));
    assert_eq!(has_probes(program), [false, false]);
    assert_eq!(has_probes(&format!("MONITOR X; {program}")), [true, true]);
}

#[test]
fn monitor_cards_come_before_the_data() {
    let deck = "2 L.. FINISH;\n5 MONITOR L(2), M;\n5 MONITOR;\n5 1\n5 MONITOR L;\n";
    let data = translated(deck, Arithmetic::Exact).value.unwrap().data;
    assert_eq!(data.as_deref(), Some("5 1\n5 MONITOR L;\n"));
    assert!(report(deck).contains("`M` is listed, but no label has that name"));
    let stripped = translate(&file(deck), &Options { no_debug: true, ..Options::default() });
    assert_eq!(stripped.value.unwrap().program.to_string(), shown("2 L.. FINISH;"));
}

#[test]
fn a_sum_keeps_its_form_unless_a_minus_zero_can_be_printed() {
    let program = |format| {
        shown(&format!(
            "ARRAY A(1), B(1); PROCEDURE SHOW(V()); BEGIN OUTPUT O(V(1)); FORMAT F({format}, W);
            WRITE(;; O, F); RETURN END; A(1) = X - SIN(Y); SHOW(A()); SHOW(B());
            OUTPUT P(B(1)); FORMAT G(X9.2, W); WRITE(;; P, G); FINISH;"
        ))
    };
    let starts_with_x = |format| program(format).contains("Subtract:Real(X#");
    assert!(starts_with_x("*SIX*, F9.2"));
    assert!(!starts_with_x("*SIX*, X9.2"));
}

#[test]
fn is_recognised_by_its_finish() {
    assert!(recognises("2 X = 1$\n2 FINISH$\n5 1"));
    assert!(recognises("x = 1; finish;"));
    assert!(!recognises("BEGIN X := 1; FINISH; END."));
    assert!(!recognises("BEGIN X = 1$ GO TO FINISH$ FINISH: END$"));
}

#[test]
fn deep_nesting_is_refused() {
    let times = |text: &str| text.repeat(5000);
    let programs = [
        format!("X = {}1{}", times("("), times(")")),
        format!("X = Y{}", times(" + Y")),
        format!("X = MAX(Y{})", times(", Y")),
        format!("{}1", times("X = ")),
        format!("{}STOP", times("IF X GTR 0; ")),
        format!("EITHER IF P; STOP{} END", times("; OR IF P; STOP")),
        format!("OUTPUT O({}X)", times("FOR X = 1; ")),
    ];
    for program in programs {
        let said = on_large_stack(|| report(&format!("{program}; FINISH;"))).unwrap();
        assert!(said.contains("nested more than"), "{}", &program[..30]);
    }
}

#[test]
fn nothing_doubles_at_each_level() {
    let squares = format!("X = {}1.0{}; FINISH;", "(".repeat(100), ")*2".repeat(100));
    let loops = format!("{}X = X + 1; FINISH;", "FOR X = (1, 1, 2), (3, 1, 4); ".repeat(100));
    for program in [squares, loops] {
        assert!(on_large_stack(|| shown(&program).len()).unwrap() < 200_000);
    }
}
