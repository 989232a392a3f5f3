//! The forms that the default mode chooses.

use algolx_frontend_burroughs::b5500::Options;

use crate::{assert_has, assert_is_algol_w, repaired, translate, words};

/// Whether the loop on I that starts `FOR I ← 1 STEP` becomes Algol W's own.
fn is_counted(declarations: &str, statements: &str) -> bool {
    let deck = format!("BEGIN INTEGER I, N, S; LABEL L;\n{declarations}\n{statements}\nEND.");
    words(&repaired(&deck)).contains("FOR I := 1")
}

const LOOP: &str = "FOR I ← 1 STEP 1 UNTIL N DO";

#[test]
fn a_loop_is_algol_ws_own_if_nothing_can_tell() {
    let cases = [
        ("", format!("{LOOP} S ← S + I")),
        ("", format!("{LOOP} S ← I; I ← 0; S ← I")),
        ("", format!("{LOOP} IF I = S THEN GO TO L; L: S ← 0")),
        ("", format!("{LOOP} BEGIN IF I = S THEN GO TO L; S ← I; L: END")),
        ("", "FOR I ← 1 STEP N UNTIL 9 DO S ← I".to_owned()),
        ("", "FOR I ← 1 STEP 1 UNTIL N / 2 DO S ← I".to_owned()),
        ("PROCEDURE P(K); INTEGER K; S ← K;", format!("{LOOP} P(I)")),
        (&format!("PROCEDURE P; {LOOP} S ← I;"), "P; S ← N".to_owned()),
        ("LIST ONE(I);", format!("{LOOP} WRITE(<I3>, ONE)")),
    ];
    for (declarations, statements) in &cases {
        assert!(is_counted(declarations, statements), "{declarations} {statements}");
    }
}

#[test]
fn otherwise_it_is_written_out() {
    let cases = [
        ("", format!("{LOOP} S ← 1; S ← I")),
        ("", format!("L: S ← I; {LOOP} S ← 1; GO TO L")),
        ("", format!("{LOOP} IF I = S THEN GO TO L; I ← 0; L: S ← I")),
        ("", format!("{LOOP} I ← I + 1")),
        ("", format!("{LOOP} N ← N - 1")),
        ("", format!("{LOOP} READ(/, N)")),
        ("", "FOR I ← 1 STEP 0.5 UNTIL N DO S ← 1".to_owned()),
        ("PROCEDURE P; S ← I;", format!("{LOOP} P")),
        ("PROCEDURE P; GO TO L;", format!("{LOOP} P; I ← 0; L: S ← I")),
        ("PROCEDURE P(K); INTEGER K; K ← 1;", format!("{LOOP} P(I)")),
        ("PROCEDURE P(K); INTEGER K; K ← 1;", format!("{LOOP} P(N)")),
        (&format!("PROCEDURE P; {LOOP} S ← 1;"), "P; S ← I".to_owned()),
        (&format!("PROCEDURE P(K); INTEGER K; {LOOP} S ← K;"), "P(I + 1)".to_owned()),
        (&format!("PROCEDURE P(K); INTEGER K; {LOOP} K ← 0;"), "P(N)".to_owned()),
        (&format!("PROCEDURE P(K); INTEGER K; {LOOP} K ← 0;"), "P(I)".to_owned()),
    ];
    for (declarations, statements) in &cases {
        assert!(!is_counted(declarations, statements), "{declarations} {statements}");
    }
}

#[test]
fn and_is_kept_unless_its_right_operand_has_an_effect() {
    let text = repaired(
        "BEGIN BOOLEAN P; INTEGER N;
        BOOLEAN PROCEDURE PURE; BEGIN INTEGER T; T ← N; PURE ← T > 0 END;
        BOOLEAN PROCEDURE NOISY; NOISY ← (N ← 1) > 0;
        PROCEDURE Q(B); BOOLEAN B; P ← P OR B;
        P ← NOISY AND PURE; P ← PURE AND NOISY; Q(NOISY) END.",
    );
    assert_has(&text, "P := EITHER_TRUE(P, B);");
    assert_has(&text, "P := NOISY AND PURE; P := BOTH_TRUE(PURE, NOISY);");
}

#[test]
fn reals_are_long_unless_the_deck_says_short() {
    let deck = "BEGIN REAL X; X ← SQRT(0.1) END.";
    assert_eq!(repaired(deck), "BEGIN LONG REAL X; X := LONGSQRT(0.1L) END.\n");
    assert_eq!(repaired(&format!("$SHORT\n{deck}")), "BEGIN REAL X; X := SQRT(0.1) END.\n");
}

#[test]
fn only_the_procedures_that_are_needed_are_added() {
    let text = repaired("BEGIN INTEGER I; I ← SIGN(I) END.");
    assert_eq!(text.matches("PROCEDURE").count(), 1, "{text}");
}

#[test]
fn long_lines_are_folded() {
    let terms = vec!["A[I]×X*2"; 40].join("+");
    let text = repaired(&format!("BEGIN INTEGER I; REAL X; ARRAY A[0:1];\nX←{terms} END."));
    assert!(text.lines().all(|card| card.chars().count() <= 72), "{text}");
    assert_eq!(text.replace([' ', '\n'], "").matches("A(I)*X**2").count(), 40);
}

#[test]
fn debugging_aids_can_be_made_comments() {
    let deck = "BEGIN FILE OUT P 18 (2,15); REAL X; LABEL L;\n\
                DUMP P (X) L:1; MONITOR P (X); L: X ← 1 END.";
    let algol_w = translate(deck, &Options { no_debug: true, ..Options::default() });
    assert!(algol_w.flags.is_empty());
    assert_is_algol_w(&algol_w);
    assert_has(&algol_w.program, "COMMENT DUMP P (X) L:1; COMMENT MONITOR P (X); L: X := 1 END.");
}
