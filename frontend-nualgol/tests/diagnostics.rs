//! What a wrong or doubtful program is told.

use algolx_frontend_nualgol::{Options, recognises, translate};
use algolx_source::{FileId, Renderer, SourceFile, Style, on_large_stack};
use insta::assert_snapshot;

fn report_all(texts: &[&str]) -> String {
    let file = |(text, id): (&&str, u32)| SourceFile::new(FileId(id), format!("{id}.nua"), text);
    let sources: Vec<_> = texts.iter().zip(0..).map(file).collect();
    let outcome = translate(&sources, &Options::default());
    let verdict = if outcome.value.is_some() { "translated" } else { "refused" };
    Renderer::new(&sources, Style::Plain).render(&outcome.diagnostics) + verdict
}

fn report(text: &str) -> String {
    report_all(&[text])
}

#[test]
fn symbols_and_syntax() {
    assert_snapshot!(report(
        "BEGIN INTEGER I, STEP$ OWN REAL X$ LABEL L$
I = 1 I = 2$
I = I*-1$
I = 1.5& + I ^ 2$
IF I = 1 THEN I = 2$
IF I LSS 1 THEN IF I LSS 0 THEN I = 2$
IF I LSS 1 THEN I = 2$ ELSE I = 3$
I = 1 + IF TRUE THEN 1 ELSE 2$
I = (1 + 2$
I + 1 = 2$
10: I = 1$
INTEGER LATE$
WRITE('NO END)
END$"
    ));
}

#[test]
fn block_structure() {
    let texts = [
        "L: BEGIN END$",
        "INTEGER I$ I = 1$",
        "BEGIN BEGIN WRITE(1)\nEND$",
        "BEGIN WRITE(1) END$ WRITE(2) END$",
        "BEGIN COMMENT NO END",
        "BEGIN BEGIN END\nWRITE(1) END$",
        "",
    ];
    assert_snapshot!(texts.map(report).join("\n\n"));
}

#[test]
fn procedure_headings() {
    assert_snapshot!(report(
        "BEGIN
PROCEDURE P(A,B,C)$ VALUE B$ REAL A$ INTEGER A$ LABEL B$ REAL LOCALLY$ $
PROCEDURE Q(A)$ REAL A$ VALUE A$ $
STRING PROCEDURE S$ $
END$"
    ));
}

#[test]
fn formats() {
    assert_snapshot!(report(
        "BEGIN
FORMAT A(T5)$ FORMAT B(0I5)$ FORMAT C(2(I5,A1)$ FORMAT D(I5))$
FORMAT E(I5X3)$ FORMAT F(S5.2,S140,(I3))$ FORMAT G(I5 A1)$
WRITE(<<I(1,2,3)>>)
END$"
    ));
}

#[test]
fn names() {
    assert_snapshot!(report(
        "BEGIN INTEGER NONLINEARRESIDUE, N$ REAL NONLINEARRESULT$
ARRAY A(1:N), B(1:2)$ STRING S(4)$ SWITCH W = L$ LIST UNUSED(NOWHERE)$
PROCEDURE P(X)$ REAL X$ X$
N = N(1)$ N = B$ N = B(1,2)$
N = S(1,2,3)$
N = L$ P = 1$ N$
GO TO N$ GO TO W$
FOR N = 1,2 DO L: $
GO TO L$
SET FASTER$ SET IFTRACE(N)$ SET VALUETRACE(1)$ SET VALUEDUMP(TRUE)$
END$"
    ));
}

#[test]
fn types() {
    assert_snapshot!(report(
        "BEGIN INTEGER I$ REAL X$ REAL2 D$ COMPLEX Z$ BOOLEAN B$ STRING S(4)$
ARRAY A(1:TRUE), V(1:2)$
I = X = 1$ X = Z$ S = X$
I = B + 1$ B = NOT I$ I = Z//2$
IF I THEN B = Z LSS Z$
I = IF B THEN 1 ELSE 'A'$
FOR D = 1 DO $ FOR I = Z DO $
X = V(B)$ S = S(Z)$
I = 34359738368$ X = 2&38$ I = 1&11$ I = 1//0$
END$"
    ));
}

#[test]
fn parameters() {
    assert_snapshot!(report(
        "BEGIN INTEGER I$ INTEGER ARRAY N(1:2)$ ARRAY V(1:2)$
PROCEDURE P(X,A,L)$ REAL X$ ARRAY A$ LABEL L$ $
REAL PROCEDURE F(G)$ REAL PROCEDURE G$ $
P(1)$ P(TRUE,N,I)$ P(V,1,FIN)$
I = F(P)$ I = P(1,V,FIN)$
I = SQRT(1,2)$ I = ARCSIN(<1,2>)$ I = RANDINT(1,6,7)$ I = HISTD(N,I)$
READ(I + 1)$ WRITE(FILE)$ WRITE(CORE(I))$ REWIND(I)$
FIN:
END$"
    ));
}

#[test]
fn what_only_the_whole_program_shows() {
    assert_snapshot!(report(
        "BEGIN ARRAY V(1:2)$
PROCEDURE CORNER(A)$ ARRAY A$ A(1,1) = 0$
PROCEDURE ANY(A)$ ARRAY A$ BEGIN A(1,1) = 0$ A(1) = 0 END$
PROCEDURE SELF(P)$ PROCEDURE P$ P(P)$
CORNER(V)$ BEGIN PROCEDURE INNER(P)$ PROCEDURE P$ $ SELF(INNER) END
END$"
    ));
}

#[test]
fn declarations_that_use_themselves() {
    let switch = "BEGIN SWITCH S = IF F(S) THEN L ELSE S(1)$
BOOLEAN PROCEDURE F(W)$ SWITCH W$ $ L: GO TO S(1) END$";
    assert_eq!(report(switch), "translated");
    for declaration in ["LIST L(<<X(1+1)>>, MAX(L))", "FORMAT L(X(MAX(L)))"] {
        assert!(report(&format!("BEGIN {declaration}$ WRITE(L) END$")).starts_with("error[67]"));
    }
}

const DOUBTFUL: &str = "BEGIN INTEGER I, NEVER$ REAL X$ ARRAY A(1:2)$
LIST L(I)$ LIST M(L)$ SET NOSUBSCRIPTCHECK(I)$
X = NEVER$ IF X EQL 1 OR 1 LSS 2 THEN I = X//2 + A(X)$
FOR I = (1,0,2) DO WRITE(I,FIN,FIN)$
FIN: END$";

#[test]
fn warnings() {
    assert_snapshot!(report(DOUBTFUL));
}

#[test]
fn options_silence_the_original_warnings() {
    for silencer in ["OPTION 'V'$\n", "SET NOWARNINGS$\n", "@ALG,ISN MAIN\n"] {
        assert!(!report(&format!("{silencer}{DOUBTFUL}")).contains("warning["), "{silencer}");
    }
    let without_93 = report(&format!("OPTION 'Y'$\n{DOUBTFUL}"));
    assert!(without_93.contains("warning[52]") && !without_93.contains("warning[93]"));
    assert!(report(&format!("OPTION 'V'$ OPTION 'V' OFF$\n{DOUBTFUL}")).contains("warning[52]"));
}

#[test]
fn linking() {
    let main = "BEGIN EXTERNAL INTEGER PROCEDURE F, G$ WRITE(F(1,2)) END$";
    let part = "REAL PROCEDURE F(X)$ REAL X$ F = X$";
    assert_snapshot!(report_all(&[main, part, part, "BEGIN WRITE(1) END$"]));
}

#[test]
fn columns_73_to_80_are_dropped_only_with_a_warning() {
    let card = |text: &str, tail: &str| format!("{text:72}{tail}\n");
    let deck = card("BEGIN INTEGER I$ I = 1", "(NOTE!)") + &card("$ WRITE(I) END$", "");
    assert_snapshot!(report(&deck));
}

#[test]
fn nesting_is_limited() {
    let deep = |open: &str, middle: &str, close: &str, levels| {
        let text = format!(
            "BEGIN INTEGER I$ {}{middle}{} END$",
            open.repeat(levels),
            close.repeat(levels)
        );
        on_large_stack(|| report(&text)).unwrap()
    };
    let shapes =
        [("BEGIN\n", "", " END\n"), ("I = ", "1", "\n+ 1"), ("IF TRUE THEN ELSE\n", "", "")];
    for (open, middle, close) in shapes {
        assert!(deep(open, middle, close, 300).ends_with("translated"), "{open}");
        assert!(deep(open, middle, close, 3000).contains("levels deep"), "{open}");
    }
}

#[test]
fn chains_inside_chains_add_up() {
    let chain = "+ 1\n".repeat(600);
    for inner in ["S(*)", "MAX(FOR I = * DO 1)", "MAX(<<I(*)>>)"] {
        let inner = inner.replace('*', &format!("1{chain}"));
        let text = format!("BEGIN INTEGER I$ STRING S(1)$ I = {inner}{chain} END$");
        assert!(on_large_stack(|| report(&text)).unwrap().contains("levels deep"));
    }
}

#[test]
fn what_is_written_out_at_each_use_is_limited() {
    let name = "X".repeat(10_000);
    let cases = [
        (format!("FORMAT F(I(I), '{name}', A1)"), "WRITE(F, I)"),
        (format!("LIST L(<<I(I)>>, '{name}')"), "WRITE(L)"),
        (format!("SWITCH S = {name}$ {name}: "), "GO TO S(I)"),
    ];
    for (declaration, statement) in cases {
        let uses = |count| {
            let statements = format!(
                "{statement}$
"
            )
            .repeat(count);
            report(&format!(
                "BEGIN INTEGER I$ {declaration}$ I = 1$
{statements}END$"
            ))
        };
        assert!(uses(190).ends_with("translated"), "{statement}");
        assert!(uses(210).contains("more than 2000000 characters"), "{statement}");
    }
}

/// Each of these would take minutes if every item looked at all the others.
#[test]
fn long_lists_are_no_trouble() {
    let names = Vec::from_iter((0..10_000).map(|n| format!("P{n}"))).join(",\n");
    let (zeros, uses) = ("(0),\n".repeat(10_000), "WRITE(L)$\n".repeat(3000));
    let text = format!("BEGIN PROCEDURE P({names})$ REAL {names}$ $ LIST L({zeros}0)$ {uses} END$");
    assert!(report(&text).ends_with("translated"));
}

#[test]
fn only_its_own_marks_are_recognised() {
    assert!(recognises("BEGIN INTEGER I$\nREAD(I)$\nWRITE(I)\nEND$"));
    assert!(recognises("begin write(<<'A',a1>>) end;"));
    assert!(recognises("@ALG,IS MAIN\nBEGIN END;"));
    assert!(!recognises("BEGIN INTEGER I; WRITE(I) END."));
    assert!(!recognises("2 INTEGER I$\n2 FOR I = (1,1,9)$\n2 BEGIN WRITE($$L,F) END$\n2 FINISH$"));
}

#[test]
fn a_word_may_end_the_text() {
    assert_eq!(report("BEGIN INTEGER N; N := 1 END"), "translated");
}
