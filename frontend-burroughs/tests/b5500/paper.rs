//! The examples of the paper's sections 4 and 5, in both modes. Where an example uses names that it
//! does not declare, the default mode is given a block that declares them.

use crate::{classic, repaired};

fn both(name: &str, declarations: &str, example: &str) {
    let deck = match declarations {
        "" => example.to_owned(),
        _ => format!("BEGIN {declarations}\n{example}END.\n"),
    };
    let text = format!("--classic\n{}\ndefault\n{}", classic(example), repaired(&deck));
    insta::assert_snapshot!(name, text, example);
}

#[test]
fn typed_procedure() {
    let example = "\
REAL PROCEDURE AVG (A,N); VALUE N; REAL ARRAY A[0]; INTEGER N;
BEGIN INTEGER I; REAL SUM;
    SUM ← 0;
    FOR I ← 1 STEP 1 UNTIL N DO SUM ← SUM + A[I];
    AVG ← SUM/N
END
";
    both("typed_procedure", "", example);
}

#[test]
fn label_parameter() {
    let example = "\
PROCEDURE RECIPSUMSQ (X, Y, R, L); VALUE X, Y;
REAL X, Y, R; LABEL L;
BEGIN REAL T;
    T ← X*2 + Y*2;
    IF T = 0 THEN GO TO L;
    R ← 1/T
END;
RECIPSUMSQ(A,B,C, M);
M:
";
    both("label_parameter", "REAL A, B, C; LABEL M;", example);
}

#[test]
fn precedence() {
    let example = "\
P ← A ≤ B AND C > 0 OR VAR;
P ← (A ≠ 0 OR B ≠ 0) AND C > 0
";
    both("precedence", "REAL A, B, C; BOOLEAN P, VAR;", example);
}

#[test]
fn write() {
    both("write", "REAL A;", "WRITE(<\"A= \", E14.8>, A)\n");
}

#[test]
fn double() {
    let example = "\
REAL PROCEDURE INNERPROD (I,L,U,V1,V2); VALUE L,U;
INTEGER I,L,U; REAL V1,V2;
BEGIN REAL SUMHI, SUMLO;
    SUMHI ← SUMLO ← 0;
    FOR I ← L STEP 1 UNTIL U DO
        DOUBLE (V1, 0, V2, 0, ⊗, SUMHI, SUMLO, +, ←, SUMHI, SUMLO);
    INNERPROD ← SUMHI
END
";
    both("double", "", example);
}

#[test]
fn switch() {
    let declarations = "REAL A, X, Y; BOOLEAN B; INTEGER I;
REAL PROCEDURE P1(X,Y); REAL X,Y; P1 ← X;
REAL PROCEDURE P2(X,Y); REAL X,Y; P2 ← Y;";
    let example = "    LABEL L1, L2, L3, L;
    SWITCH SW ← L1, L2, L3;
    GO TO SW [I];
L1: A ← P1(X,Y); GO TO L;
L2: A ← P2(X,Y); GO TO L;
L3: A ← 0; B ← TRUE;
L:
";
    both("switch", declarations, example);
}

#[test]
fn partial_words() {
    let example = "\
ALPHA A, B;
A ← \"STRING\";
B.[12:6] ← \"$\"; B.[18:30] ← A.[12:30];
";
    both("partial_words", "", example);
}

#[test]
fn for_variable() {
    let example = "\
PROCEDURE LOOKUP (ARG, TABLE, INDEX); VALUE ARG;
INTEGER ARG, INDEX; INTEGER ARRAY TABLE [0];
BEGIN INTEGER I; LABEL L;
  FOR I ← 1 STEP 1 UNTIL TABLE [0] DO
    IF ARG = TABLE [I] THEN GO TO L;
L: INDEX ← I
END
";
    both("for_variable", "", example);
}

#[test]
fn labels() {
    let example = "\
BEGIN LABEL L, L1;
L: L1:
BEGIN LABEL L, L2;
  BEGIN
    L: L2:
  END;
  GO TO L;
END;
END
";
    both("labels", "", example);
}
