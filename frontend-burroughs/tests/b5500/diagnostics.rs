//! Errors, flags and limits.

use algolx_frontend_burroughs::b5500::Options;

use crate::{CLASSIC, attempt, render, translate};

fn errors(deck: &str) -> String {
    let outcome = attempt(deck, &Options::default());
    assert!(outcome.value.is_none());
    render(deck, &outcome.diagnostics)
}

#[test]
fn several_syntax_errors_are_reported() {
    insta::assert_snapshot!(errors(
        "BEGIN REAL X Y;
FORMAT F(I5 Q);
X ← (1 + ;
X = 2;
REPLACE P BY 1;
BEGIN X ← 1 END
X ← 2;
INTEGER I
END."
    ));
}

#[test]
fn wrong_names_and_types_are_errors() {
    insta::assert_snapshot!(errors(
        "BEGIN REAL X; BOOLEAN B; ARRAY A[0:1];
PROCEDURE P(Y); ARRAY Y[0]; ;
X ← Z;
IF X THEN X ← B;
X ← A[1,2];
P(X); P;
GO TO X
END."
    ));
}

#[test]
fn wrong_declarations_are_errors() {
    insta::assert_snapshot!(errors(
        "BEGIN REAL X; INTEGER X; LABEL L;
PROCEDURE P(A); ;
PROCEDURE Q; FORWARD;
GO TO L
END."
    ));
}

#[test]
fn other_text_is_refused() {
    assert!(errors("Dear Sir,\nthank you for the cards.\n").contains("not B5500 ALGOL"));
    assert!(errors("").contains("not B5500 ALGOL"));
}

#[test]
fn what_cannot_be_kept_is_flagged() {
    let deck = "\
BEGIN
FILE IN CARD (2,10); FILE OUT LINE 18 (2,15), PUNCH 0 (2,10);
INTEGER I; REAL X; ARRAY A[0:9];
MONITOR LINE (X);
STREAM PROCEDURE CLEAR(A); BEGIN DI ← A; DS ← 8 LIT \" \" END;
CLEAR(A[0]);
X ← 0.5; I ← X.[9:39];
I ← 549755813887;
FILL A[*] WITH OCT4000000000000000;
WRITE(PUNCH, <I5>, I);
READ(CARD, 10, A[*]);
REWIND(CARD);
WRITE(LINE, <O>, X);
I ← STATUS(0)
END.";
    let algol_w = translate(deck, &Options::default());
    insta::assert_snapshot!(format!(
        "{}\n{}",
        without_library(&algol_w.program),
        render(deck, &algol_w.flags)
    ));
}

fn without_library(text: &str) -> String {
    let parts: Vec<_> = text.split("\n\n").collect();
    format!("{}\n{}", parts[0], parts[parts.len() - 1])
}

#[test]
fn each_of_these_is_flagged_once() {
    let cases = [
        ("INTEGER N; ARRAY A[0:N];", "own block"),
        ("INTEGER N; BEGIN OWN ARRAY A[0:N]; END", "OWN array"),
        ("INTEGER N; BEGIN ARRAY A[N:9]; N ← 1; FILL A[*] WITH 1 END", "bounds of this array"),
        ("ARRAY A[0:1]; INTEGER ARRAY K[0:1]; PROCEDURE P(V); ARRAY V[0]; ;\nP(A); P(K)", "type"),
        ("INTEGER I; LABEL L; GO TO L; FOR I ← 1, 2 DO L:", "leads into this FOR"),
        (
            "INTEGER I; LABEL L; SWITCH S ← L; PROCEDURE P(E); VALUE E; LABEL E; ; L: P(S[I])",
            "VALUE",
        ),
        ("BOOLEAN B; INTEGER I; B ← BOOLEAN(I); I ← REAL(B)", "48-bit"),
        ("INTEGER I; I.[9:6] ← 1", "32 bits"),
        ("INTEGER I; INTEGER ARRAY K[0:1]; K[I ← I + 1].[42:6] ← 1", "twice"),
        ("REAL X; DOUBLE(X, 0, +)", "DOUBLE"),
        ("INTEGER I; SWITCH FORMAT F ← (I3); WRITE(F[I], FOR I ← 1 DO I)", "index"),
        ("INTEGER I; INTEGER PROCEDURE N; WRITE(/, 1); WRITE(/, FOR I ← N DO I)", "its list"),
        ("REAL X; ZIP WITH X", "operating system"),
    ];
    for (program, message) in cases {
        let flags = translate(&format!("BEGIN {program}\nEND."), &Options::default()).flags;
        assert!(flags.len() == 1 && flags[0].message.contains(message), "{program}: {flags:?}");
    }
}

#[test]
fn a_fragment_may_use_names_from_elsewhere() {
    let algol_w = translate("PROCEDURE P; X ← F(1);", &Options::default());
    assert_eq!(algol_w.flags.len(), 2);
}

#[test]
fn defines_are_limited_in_both_modes() {
    let doubling: String = (1..40).map(|n| format!("DEFINE D{n} = D{0} D{0}#;\n", n - 1)).collect();
    let cases = [
        ("BEGIN DEFINE A = A#; A END.".to_owned(), "nested more than 100 deep"),
        ("BEGIN DEFINE F(X) = F(X X)#; F(1) END.".to_owned(), "more than 1000000 symbols"),
        (format!("BEGIN DEFINE D0 = #;\n{doubling}D39 END."), "more than 1000000 symbols"),
        (
            format!("BEGIN DEFINE D0 = \"{}\"#;\n{doubling}D39 END.", "X".repeat(9000)),
            "more than 8000000 characters",
        ),
    ];
    for (deck, message) in cases {
        for options in [Options::default(), CLASSIC] {
            let outcome = attempt(&deck, &options);
            assert!(outcome.value.is_none() && outcome.diagnostics[0].message.contains(message));
        }
    }
}

#[test]
fn nesting_is_limited() {
    let deep = |open: &str, middle: &str, close: &str| {
        format!("BEGIN REAL X; {}{middle}{} END.", open.repeat(2000), close.repeat(2000))
    };
    let decks = [deep("BEGIN ", "", " END"), deep("X ← (", "1", ")"), deep("", "X ← 1", " + 1")];
    for deck in decks {
        let outcome = attempt(&deck, &Options::default());
        assert!(outcome.diagnostics.iter().any(|error| error.message.contains("levels deep")));
    }
}
