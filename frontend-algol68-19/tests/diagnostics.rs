//! What the user is told about faulty programs.

use algolx_frontend_algol68_19::{Options, recognises, translate};
use algolx_source::{FileId, Renderer, SourceFile, Style, on_large_stack};
use insta::assert_snapshot;

/// The diagnostics for a program, and whether it was translated all the same.
fn outcome(text: &str) -> (String, bool) {
    let sources = [SourceFile::new(FileId(0), "prog.a68", text)];
    let outcome = translate(&sources, &Options::default());
    (Renderer::new(&sources, Style::Plain).render(&outcome.diagnostics), outcome.value.is_some())
}

fn errors(text: &str) -> String {
    let (report, is_translated) = outcome(text);
    assert!(!is_translated, "{text}");
    report
}

/// Each line is a program's body.
fn errors_of_each(bodies: &str) -> String {
    bodies.lines().map(|body| errors(&format!("BEGIN {} END", body.trim()))).collect()
}

#[test]
fn symbols() {
    assert_snapshot!(errors_of_each(
        "INT COUNTER; SKIP
         PUTR(1.)
         PUTS(\"NEVER CLOSED)
         SKIP # NEVER CLOSED %
         PUTS('TEXT')
         PUTS(\"10 €\")
         PUTI(1 ? 2)
         INT TO; SKIP"
    ));
}

#[test]
fn denotations() {
    assert_snapshot!(errors(
        "BEGIN
         PUTI(32768); PUTI(-32769); PUTLI(LONG 2147483648);
         PUTR(1.234567891); PUTLR(LONG 1.234567890123456789);
         PUTR(1E75); PUTR(.9E-76); PUTR(0E100)
         END"
    ));
    assert!(errors(&format!("BEGIN PUTS(\"{}\") END", "X".repeat(128))).contains("at most 127"));
    assert!(outcome(&format!("BEGIN PUTS(\"{}\") END", "X".repeat(127))).1);
}

#[test]
fn syntax_errors_do_not_hide_one_another() {
    assert_snapshot!(errors(
        "BEGIN
           INT I; [1:2] PROC H;
           I = 1;
           PUTI((I+1);
           IF I GT 0 THEN INT J; J := 1; FI;
           PROC P = (: PUTI(1); PUTI(2));
           CASE I IN SKIP; SKIP ESAC;
           H[1];
           I := LONG I;
           PUTI(1) PUTI(2)
         END"
    ));
}

#[test]
fn serial_clauses() {
    assert_snapshot!(errors_of_each(
        "L: SKIP; INT J; SKIP
         INT J
         A: B: SKIP
         IF TRUE THEN SKIP
         [] INT A; SKIP
         REF [1:2] INT A; SKIP
         [1:1,1:1,1:1,1:1,1:1,1:1,1:1,1:1] INT A; SKIP"
    ));
}

#[test]
fn context_conditions() {
    assert_snapshot!(errors(
        "BEGIN
           REAL X; INT X;
           PROC A = (: B);
           PROC B = ((INT N, N): GOTO INSIDE);
           INT K = 1;
           BEGIN INT J = K; INT K = 2; INSIDE: SKIP END;
           FOR I TO I DO (INT I; SKIP);
           GOTO K;
         L: PUTI(L); L; Y := Y
         END"
    ));
}

#[test]
fn modes() {
    assert_snapshot!(errors(
        "BEGIN
           INT I; LONG INT L; REAL X; BOOL B; REF INT P; [1:2] INT V; [] CHAR S = \"AB\";
           PROC (INT) Q = ((REF REAL Y): SKIP);
           I := 6/3; L := L+1; P := 1; Q(3.14); PUTS(\"A\");
           X := 2**X; B := B EQ B; B := S LT S; I := X MOD 2; B := NOT I EQ 1;
           S[1] := \"A\"; FOR K DO (K := 0);
           I := V[1,1]; I := I[1]; I := UPB I; I := V(1);
           PUTI; SQRT(X); I; WRITE(1, S, 1, 2); TAKE(V, 1, 1, SIN);
           PUT(B); GET(1); PUT
         END"
    ));
}

#[test]
fn separate_compilation() {
    assert_snapshot!(errors(
        "PR PROC(REAL) P, INT N, FORT PROC(PROC) F, FORT PROC Q PR
         BEGIN INT A, B; L: SKIP END SAVE C(A, L), C ALL, D(A)
         CO NONE, D(B), C(P=A, P=B) CO PROC P = ((INT I): Q)
         PROC Q = (: SKIP)
         PROC Q = (: SKIP)
         BEGIN SKIP END"
    ));
    assert!(errors("INT N").contains("only a procedure may be declared outside"));
    assert!(errors("BEGIN SKIP END; 12").contains("expected"));
    assert!(errors("").contains("expected a program or a procedure"));
}

#[test]
fn standard_algol_68_is_named() {
    let bodies = [
        "STRUCT(INT A, B) S; SKIP",
        "'STRUCT'(INT A) S; SKIP",
        "MODE NUM = INT; SKIP",
        "OP MAX = (INT A, B) INT: A; SKIP",
        "STRING S; SKIP",
        "REF STRING S; SKIP",
        "UNION(INT, REAL) U; SKIP",
        "FOR I TO 3 DO SKIP OD",
        "TO 3 DO (SKIP) OD",
        "print((\"HI\", newline))",
        "PRINT(1)",
        "IF TRUE THEN SKIP ELIF FALSE THEN SKIP FI",
        "INT I := 1; SKIP",
        "INT I = 1, J = 2; SKIP",
        "INT I; I +:= 1",
        "INT I, J; I := J := 1",
        "INT I; IF I = 1 THEN SKIP FI",
        "INT I; IF I < 1 THEN SKIP FI",
        "INT I; IF I <= 1 THEN SKIP FI",
        "INT I; WHILE I > 1 DO (SKIP)",
        "INT I; IF I /= 1 THEN SKIP FI",
        "INT I; I := (TRUE | 1 | 2)",
        "INT I; I := IF TRUE THEN 1 ELSE 2 FI",
        "PROC F = (INT N) INT: N; SKIP",
        "PROC F = ((INT N) INT: N); SKIP",
        "PROC (REAL) REAL F; SKIP",
        "PROC F = VOID: SKIP; SKIP",
        "[1:2][1:2] INT A; SKIP",
        "[1:4] CHAR A; PUTS(A[1:2])",
    ];
    let bare = ["(print(1))", "print(1)", "MODE N = INT; SKIP"].map(str::to_owned);
    for text in bodies.map(|body| format!("BEGIN {body} END")).iter().chain(&bare) {
        let report = errors(text);
        assert!(report.contains("is standard Algol 68, but not in"), "{text}\n{report}");
    }
    assert_snapshot!(errors("BEGIN MODE NUM = INT; FOR I TO 3 DO print(I) OD END"));
}

#[test]
fn warnings_leave_a_translation() {
    let (report, is_translated) = outcome(
        "PR PROC GONE, FORT PROC([] CHAR) FSUB PR
         PROC SHOW = (([] INT V): BEGIN PUT(V); CP(\"LOGOFF\") END)",
    );
    assert!(is_translated);
    assert_snapshot!(report);
}

#[test]
fn text_after_column_72_is_dropped_only_with_a_warning() {
    let (report, is_translated) = outcome(&format!("{:72}OLD?\nEND", "BEGIN SKIP"));
    assert!(is_translated && report.contains("all text after column 72 is ignored"), "{report}");
    assert_eq!(outcome(&format!("{:72}(12)\nEND", "BEGIN PUTI")), (String::new(), true));
}

#[test]
fn nesting_is_limited() {
    let nest = |open: &str, inner: &str, close: &str, depth| {
        format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
    };
    for (depth, is_allowed) in [(300, true), (3000, false)] {
        let bodies = [
            nest("BEGIN ", "SKIP", " END", depth),
            nest("IF TRUE THEN ", "SKIP", " FI", depth),
            nest("PROC P = (: BEGIN ", "SKIP", " END); P", depth),
            format!("PUTI({})", nest("(", "1", ")", depth)),
            format!("PUTI({})", nest("-", "1", "", depth)),
            format!("PUTI({})", nest("", "1", "+1", depth)),
            // A mode has a limit of its own, of 20.
            format!("{} X; SKIP", nest("REF ", "INT", "", depth / 15)),
        ];
        for body in bodies {
            let (report, is_translated) =
                on_large_stack(|| outcome(&format!("BEGIN {body} END"))).unwrap();
            assert_eq!(is_translated, is_allowed, "{body:.40}");
            assert_eq!(report.contains("levels deep"), !is_allowed, "{body:.40}");
        }
    }
}

#[test]
fn the_dialect_is_told_from_the_others() {
    assert!(recognises("BEGIN PUTS(\"HI\") END"));
    assert!(recognises("'begin' 'int' i., i .= 1 'end'"));
    assert!(!recognises("begin integer i; i := 1; write(i) end."));
    assert!(!recognises("BEGIN REAL X$ X = 1$ WRITE(X) END$"));
    assert!(!recognises("2 INTEGER I$ I = 1$ FINISH$"));
}
