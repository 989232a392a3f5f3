//! What a wrong or doubtful program is told.

use insta::assert_snapshot;

use crate::report;

#[test]
fn characters_and_formats() {
    assert_snapshot!(report(
        "X := A[1]; Y = 1**2.5;
FORMAT F(I5, 3*A*), G(I1000);
FORMAT H(2(I5, W0);
FORMAT K(*TEXT, W0);
FINISH;"
    ));
}

#[test]
fn syntax() {
    assert_snapshot!(report(
        "X = (Y + ) / 2; X = .5; X = A B;
X + Y = 2; X = Y**2; X = 1;; Y = END;
EITHER IF X GTR; Y = 1; OR IF X LSS 0; Y = 2 END;
BEGIN ARRAY A; X = 1 GO TO L END;
END;
IF X GTR 0; BEGIN X = 1;
FINISH;"
    ));
}

#[test]
fn things_that_never_end() {
    let texts = ["X = 1", "X = 1; COMMENT FINISH", "X = (1 + 2;\nFINISH;"];
    assert_snapshot!(texts.map(report).join("\n\n"));
}

#[test]
fn expressions() {
    assert_snapshot!(report(
        "INTEGER I; ARRAY A(3,3), B(I), C(2) = (X);
I = 12345678901; I = (734981).(1000000); X = 1**49; X = 1.0/0;
X = A(1); X = A(1,); X = Q(1, 2); Q(1) = 2;
I = MOD(X, 2); I = X AND I; I = X LSS 1; IF I LSS 1 AND I GTR 0; STOP;
IF I = 0; STOP; X = SIN(1, 2); SIN = 1; X + 1;
FINISH;"
    ));
}

#[test]
fn labels_and_transput() {
    assert_snapshot!(report(
        "L.. X = 1; L.. X = L; GO TO X; GO TO NOWHERE;
INPUT D(X + 1); OUTPUT O(X); FORMAT F(W0);
WRITE(;; F, O); READ(;; O); ENTER L; WRITE(X); OVERLAY L; RETURN;
BEGIN X = 1 END OTHER;
FINISH;"
    ));
}

#[test]
fn procedures() {
    assert_snapshot!(report(
        "ARRAY M(2,2); FUNCTION F(X) = X; FUNCTION F(Y) = Y;
PROCEDURE P(A, V(); B; L, G());
  BEGIN B = G(A); IF A GTR 0; GO TO L; P(A, V(); B; L, G());
  PROCEDURE INNER(X); BEGIN RETURN END; RETURN END;
FUNCTION TWO(X, Y) = X + Y;
P(1.0); P(1.0, M(,); X; L, F()); P(1.0, M(1,); X + 1; L, F());
P(1.0, M(1,); X; L, ABS()); P(1.0, M(1,); X; F(), TWO());
L.. X = F(1.0, 2.0); F() = 1;
FINISH;"
    ));
}

#[test]
fn accidents_are_warned_of() {
    assert_snapshot!(report(
        "MONITOR NOBODY; FUNCTION F(U, V) = U - V;
PROCEDURE P(; X); BEGIN X = P(2); P() = X; Y = 1; RETURN END;
SUBROUTINE S; BEGIN X = 1 END;
X = F(3, 1.0); X = F(5.0, F(2.0, 1.0)); X = X + P(; X); X = F(1.0);
INTEGER I, X; I = -MOD(I, 2); IF X; X = 0.12345678901;
ARRAY A(1) = (1, 2); EXTERNAL PROCEDURE E(X);
FINISH;"
    ));
}

#[test]
fn what_is_not_supported() {
    assert_snapshot!(report(
        "PROCEDURE RUN(;; S); BEGIN ENTER S; RUN() = 1; RETURN END;
SUBROUTINE S; BEGIN IN.. RETURN END;
RUN(;; S); GO TO IN;
FINISH;"
    ));
}

#[test]
fn an_overwritten_array_argument_is_refused() {
    let said = report(
        "ARRAY A(1); PROCEDURE AT(V(), I); BEGIN AT() = V(I); RETURN END;
FUNCTION FIRST(I) = AT(A(), I); X = AT(A(), FIRST(1.0)); FINISH;",
    );
    assert!(said.contains("cannot be reproduced") && said.ends_with("refused"), "{said}");
}

#[test]
fn cards() {
    let full = |text: &str, tail: &str| format!("{text:72}{tail}\n");
    let deck = full("2 X = 1;", "DECK0010")
        + &full("2 Y = 1;", "X = 2;")
        + &full("2 Z = 1;", "X = 2; Y = 3;")
        + "  W = 1;\n2 FINISH;\n2 KEYIN\n606 0000\n2 FINISH\n5 1 2\n  3 4\n";
    assert_snapshot!(report(&deck));
}
