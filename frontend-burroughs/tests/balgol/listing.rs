//! What `check --listing` shows of a program.

use insta::assert_snapshot;

use crate::listing;

#[test]
fn each_procedure_has_its_own_names() {
    let program = "\
MONITOR X, 20;
INTEGER I, K...; BOOLEAN SPARE; ARRAY A(3);
FUNCTION F(X) =
  ABS(X) + KOUNT;
PROCEDURE SUM(N, V(); X; OUT, G());
  BEGIN INTEGER N, SUM;
  FOR I = (1, 1, N);
    (X = X + G(V(I));
    EITHER IF X LSS 0; GO TO OUT END);
  SUM() = X; RETURN END SUM();
EXTERNAL PROCEDURE BEEP(X);
SUBROUTINE SHOW; BEGIN WRITE(;; O, 7); RETURN END;
OUTPUT O(FOR I = (1, 1, 3); (I, A(I))); FORMAT 7(I5, X8.2, W);
EITHER IF X GTR 20; BEGIN ENTER SHOW
  END; OTHERWISE; I = SUM(3, A(); X; 20, F());
020.. BEEP(SQRT(X));
FINISH;
";
    assert_snapshot!(listing(program));
}

#[test]
fn a_program_with_errors_is_listed_too() {
    let program = "\
2 INTEGER N;
2 L.. BEGIN N = (1 + ) / 2;
2 BEGIN N = X; GO TO M END;
2 GO TO L;
2 FINISH;
";
    assert_snapshot!(listing(program));
}
