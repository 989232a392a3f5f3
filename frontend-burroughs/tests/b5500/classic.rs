//! The paper's sections 2 to 4.

use algolx_frontend_burroughs::b5500::Options;

use crate::{CLASSIC, assert_has, classic, flagged, translate, words};

#[test]
fn symbols_follow_the_table() {
    let deck = "BOOLEAN B; ALPHA S; ARRAY A[0:9]; LABEL L;\nL: A[1] ← 2@-3 × X*2; P(A[*]);\n\
                B ← NOT (X ≠ Y) EQV X ≤ Y EQV X ≥ Y; S ← \"A[←\" & \"\"\"";
    let expected = "LOGICAL B; STRING(6) S; REAL ARRAY A(0::9); COMMENT LABEL L; \
                    L: A(1) := 2'-3 * X**2; P(A(*)); \
                    B := ¬ (X ¬= Y) EQV X <= Y EQV X >= Y; S := \"A[~\" & \"\"\"\"";
    assert_eq!(words(&classic(deck)), expected);
}

#[test]
fn each_list_of_bounds_gets_a_declaration() {
    let text = classic("INTEGER ARRAY A, B[0:N[1]], C[1:2, 1:3]; ARRAY D[0:1], E[0:2];");
    let expected = "INTEGER ARRAY A, B(0::N(1)); INTEGER ARRAY C(1::2, 1::3); \
                    REAL ARRAY D(0::1); REAL ARRAY E(0::2);";
    assert_eq!(words(&text), expected);
}

#[test]
fn headings_are_rewritten() {
    let text = classic(
        "PROCEDURE P(A, B, C, F, G); VALUE A, B; ARRAY C[0,0]; BOOLEAN A, B;\n\
         INTEGER PROCEDURE F; PROCEDURE G; G;",
    );
    let heading = "PROCEDURE P(LOGICAL VALUE A, B; REAL ARRAY C(*,*); INTEGER PROCEDURE F; \
                   PROCEDURE G); G;";
    assert_eq!((words(&text).as_str(), flagged(&text)), (heading, vec![]));
}

#[test]
fn a_define_takes_the_precision_of_its_use() {
    let text = classic("DEFINE R = REAL#;\nR X;\n$LONG\nR Y; ARRAY A[0:1];\n$SHORT\nR Z;");
    assert_eq!(words(&text), "REAL X; LONG REAL Y; LONG REAL ARRAY A(0::1); REAL Z;");
    let long = translate("REAL X;", &Options { long: true, ..CLASSIC });
    assert_eq!(long.program, "LONG REAL X;\n");
}

#[test]
fn a_define_holds_in_its_block_unless_it_is_declared_again() {
    let text = classic(
        "BEGIN DEFINE N = 5#, I3 = 1#; PROCEDURE P(N); INTEGER N; X ← N; X ← N;\n\
         BEGIN INTEGER N; X ← N END; WRITE(<N(I3)>, I3) END; X ← N",
    );
    assert_has(&text, "P(INTEGER N); X := N; X := 5; BEGIN INTEGER N; X := N END;");
    assert_has(&text, "WRITE(<5(I3)>, 1) END; X := N");
}

#[test]
fn sequence_numbers_start_and_stop() {
    let text = classic("A;\n$SEQ\nB;\nOWN C;\n$NOSEQ\nD;");
    let fields: Vec<_> = text.lines().map(|card| card.get(72..).unwrap_or_default()).collect();
    assert_eq!(fields, ["", "00000002", "?0000003", ""]);
    let numbered = translate("A;", &Options { sequenced: true, ..CLASSIC });
    assert_eq!(numbered.program, format!("{:72}00000001\n", "A;"));
}

#[test]
fn each_construct_of_section_4_is_flagged() {
    let constructs = [
        "REAL PROCEDURE F;",
        "PROCEDURE P(S); SWITCH S;",
        "OWN REAL X;",
        "A AND B;",
        "A OR B;",
        "NOT A;",
        "READ(F);",
        "WRITE(F);",
        "FORMAT F(I5);",
        "FILE F(1,10);",
        "DOUBLE(A);",
        "SWITCH S ← L;",
        "FILL A[*] WITH 1;",
        "ALPHA A;",
        "STREAM PROCEDURE S(A);",
        "A.[1:2];",
        "OCT17;",
    ];
    for construct in constructs {
        let text = classic(&format!("X ← \"OWN\"; COMMENT READ;\n{construct}\nFOR I ← 1 DO;"));
        assert_eq!(flagged(&text), [2], "{text}");
    }
}

#[test]
fn formats_and_stray_quotes_are_left_as_they_are() {
    assert_has(&classic("FORMAT F(X2\"A\"10I5);"), "FORMAT F(X2\"A\"10I5);");
    assert_has(&classic("DOE\"S\nA ← 1;\nB ← \"C\";"), "A := 1; B := \"C\";");
}

#[test]
fn a_deck_need_not_parse() {
    let text = classic("END ] ← PROCEDURE ( ; ARRAY [ : \n DEFINE");
    assert_has(&text, "END ) := PROCEDURE ( ; REAL ARRAY ( ::");
}
