//! What `check --listing` shows of a deck.

use insta::assert_snapshot;

use crate::listing;

#[test]
fn the_deck_is_listed_with_its_own_names() {
    let deck = "\
REAL ROOTS, BY HALVING
BEGIN FILE OUT LINE 18 (2,15);
INTEGER I, RESULT; ARRAY A[0:9]; LABEL DONE;
DEFINE TOP = 9#, EACH = FOR I ← 0 STEP 1 UNTIL TOP DO#;
SWITCH EXIT ← DONE; FORMAT F(I5); LIST L(RESULT);
REAL PROCEDURE SUM(V, N, I); VALUE N; ARRAY V[0]; INTEGER N, I;
  BEGIN OWN REAL S;
  EACH S ← S + SQRT(V[I]);
  SUM ← S / N END;
EACH
  BEGIN A[I] ← I END;
RESULT ← SUM(A, TOP, I); GO TO EXIT[1];
DONE: WRITE(LINE[DBL], F, L)
END.
";
    assert_snapshot!(listing(deck));
}

#[test]
fn a_deck_with_errors_is_listed_too() {
    let deck = "BEGIN REAL X;\nX ← (1 + ;\nBEGIN INTEGER X;\nX ← Y;\nEND.\n";
    assert_snapshot!(listing(deck));
}
