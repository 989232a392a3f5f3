//! What a wrong program is told.

use algolx_frontend_algolw::{Edition, Options, recognises, translate};
use algolx_source::{FileId, Renderer, SourceFile, Style, on_large_stack};
use insta::assert_snapshot;

fn report_with(texts: &[&str], options: &Options) -> String {
    let file = |(text, id): (&&str, u32)| SourceFile::new(FileId(id), format!("{id}.alw"), text);
    let sources: Vec<_> = texts.iter().zip(0..).map(file).collect();
    let outcome = translate(&sources, options);
    let verdict = if outcome.value.is_some() { "translated" } else { "refused" };
    Renderer::new(&sources, Style::Plain).render(&outcome.diagnostics) + verdict
}

fn report(text: &str) -> String {
    report_with(&[text], &Options::default())
}

#[test]
fn first_pass() {
    assert_snapshot!(report(
        "BEGIN
STRING(0) A; STRING(N) B; BITS(16) C; STRING(4 D;
REFERENCE R;
X := . 5;
X := 2147483648 + 1' & + #;
IF X != 1 THEN X := A[1]
END."
    ));
}

#[test]
fn things_that_never_end() {
    let texts = [
        "BEGIN WRITE(\"A);\nEND.",
        "BEGIN COMMENT A\nEND.",
        "begin % a\nend.",
        "BEGIN BEGIN WRITE(1)\nEND.",
        "BEGIN WRITE(1) END; WRITE(2) END.",
        "BEGIN END.\n1 2 3",
        "COMMENT ONLY;",
    ];
    assert_snapshot!(texts.map(report).join("\n\n"));
}

#[test]
fn syntax_errors_are_each_reported_once() {
    assert_snapshot!(report(
        "BEGIN INTEGER I, STEP; REAL ARRAY A (1:10);
PROCEDURE P (INTEGER VALUE A, B; C; REAL D); I := 1;
I := 1 I := 2;
FOR I := 1 STEP 2 DO BEGIN I := 3; I := 4 END;
I := (1 + ;
INTEGER LATE;
IF I = 1 I := 2; S(0|-1) := S;
WHILE TRUE DO I := 1 ELSE I := 2
END."
    ));
}

#[test]
fn names() {
    assert_snapshot!(report(
        "BEGIN INTEGER N, D; REAL D; INTEGER ARRAY A (1 :: N); REFERENCE (N) R;
RECORD C (INTEGER F); REFERENCE (C, EXCEPTION) MIXED;
M := M + 1; D := 1.5;
N(1) := 2;
N := F;
N := A;
N := A(1, 2) + A(1.5);
FOR I := 1 UNTIL 2 DO BEGIN INNER: I := 3 END;
GOTO INNER;
GOTO N
END."
    ));
}

#[test]
fn types() {
    assert_snapshot!(report(
        "BEGIN INTEGER I; REAL X; STRING(2) S; LOGICAL L;
RECORD A (INTEGER F); RECORD B (INTEGER G, H); REFERENCE (A) R;
I := 4 / 2;
S := \"ABC\"; S := \"→\";
S := S(0|3); S := S(0|0); S := I(0|1);
R := B; R := A(1, 2); I := G(R);
L := ¬I; I := X DIV 2; L := 1I < 2; L := 1 < 2 < 3;
L := I IS A; L := R IS I;
X := IF L THEN 1 ELSE S; X := IF L THEN 1; X := 1'76;
IF I THEN FOR J := 1 UNTIL X DO I = 1
END."
    ));
}

#[test]
fn procedures() {
    assert_snapshot!(report(
        "BEGIN INTEGER I; REAL X; REAL ARRAY M (1 :: 2, 1 :: 2);
RECORD C (INTEGER F); REFERENCE (C) REF;
INTEGER PROCEDURE NOVALUE; BEGIN I := 1 END;
PROCEDURE NOTYPE; BEGIN I = 1 END;
INTEGER PROCEDURE SPARE (INTEGER VALUE A); BEGIN A; END;
PROCEDURE P (REAL N; INTEGER RESULT R); ;
PROCEDURE V (REAL ARRAY A (*); REAL PROCEDURE F); ;
PROCEDURE SELF (PROCEDURE Q); Q(Q);
P(X); P(I, I); P(X, 1); I := SPARE(X);
V(M, SIN); V(M(1, 1), SIN); V(M(1, *), SPARE);
SPARE(1); I := NOTYPE;
WRITE(REF); READ(REF); READCARD(I); SELF(SELF)
END."
    ));
}

#[test]
fn a_given_edition_is_kept_to() {
    let text = "BEGIN LOGICAL L; L := 1 < 2 AND 2 < 3; L := #3 AND #1 = #1 END.";
    let under = |edition| report_with(&[text], &Options { edition, ..Options::default() });
    assert_eq!(under(None), "translated");
    assert_snapshot!([Some(Edition::February), Some(Edition::June)].map(under).join("\n\n"));
}

#[test]
fn linking() {
    let main = "BEGIN PROCEDURE A (REAL VALUE X); ALGOL \"FIRST001\";
PROCEDURE B; ALGOL \"SECON001\"; END.";
    let others = "PROCEDURE FIRST (INTEGER VALUE X); ; PROCEDURE SECOND; ; PROCEDURE SECONDARY; .";
    assert_snapshot!(report_with(&[main, others, "BEGIN END."], &Options::default()));
}

#[test]
fn repairs_of_the_first_pass() {
    let codes = |text: &str| {
        let outcome = translate(&[SourceFile::new(FileId(0), "", text)], &Options::default());
        assert!(outcome.value.is_some(), "{text}");
        outcome.diagnostics.into_iter().filter_map(|it| it.code).collect::<Vec<_>>()
    };
    let long = "1".repeat(256);
    assert_eq!(codes(&format!("BEGIN INTEGER A{long}X; A{long}Y := 1 END.")), ["1013"; 2]);
    assert_eq!(codes(&format!("WRITE(1{long} DIV 2, 1.{long}, .{long}).")), ["1002"; 2]);
    assert_eq!(
        codes(&format!("BEGIN STRING(256) S; S := \"1{long}\"; S := \"\" END.")),
        ["1008"; 2]
    );
    assert_eq!(codes("IF TRUE THEN WRITE(1); ELSE WRITE(2)."), ["1018"]);
}

#[test]
fn sequence_fields_show_a_shuffled_deck() {
    let deck = |fields: [&str; 4]| {
        let cards = ["BEGIN", "WRITE(1);", "WRITE(2)", "END."].iter().zip(fields);
        report(
            &cards.map(|(card, field)| format!("{card:72}{field}\n")).collect::<Vec<_>>().concat(),
        )
    };
    assert_eq!(deck(["SORT0010", "SORT0020", "", "SORT0100"]), "translated");
    assert!(!deck(["00000001", "?0000002", "00000003", "00000004"]).contains("1016"));
    let faulty = [
        ["00000010", "00000030", "00000020", "00000020"],
        ["SORT0010", "SORT0020", "PLOT0030", "SORT0040"],
        ["SORTDECK"; 4],
    ];
    assert_snapshot!(faulty.map(deck).join("\n\n"));
}

#[test]
fn control_cards_that_make_no_sense() {
    assert_snapshot!(report("%ALGOL T=SOON,P=3\n$DEBUG,7\n$DEBUG 3\nBEGIN END."));
}

#[test]
fn nesting_has_a_limit() {
    let openings = ["(", "BEGIN ", "IF TRUE THEN ", "WHILE TRUE DO ", "-", "1 + ", "A(", "A(0|1)"];
    for opening in openings.into_iter().chain(["BEGIN PROCEDURE P; "]) {
        let text = match opening {
            "A(0|1)" => format!("BEGIN A{} END.", "(0|1)\n".repeat(5000)),
            _ => format!("BEGIN {}1 END.", format!("{opening}\n").repeat(5000)),
        };
        let report = on_large_stack(|| report(&text)).unwrap();
        assert!(report.contains("nested more than 1000 levels"), "{opening}");
    }
}

#[test]
fn chains_inside_chains_add_up() {
    for (open, close) in [("(", ")"), ("ENTIER(", ")"), ("BEGIN ", " END")] {
        let deep = |levels| {
            let ends = format!("{}{close}", "+ 1\n".repeat(100)).repeat(levels);
            let text = format!("BEGIN INTEGER I; I := {}1{ends} END.", open.repeat(levels));
            on_large_stack(|| report(&text)).unwrap()
        };
        assert_eq!(deep(10), "translated");
        assert!(deep(11).contains("nested more than 1000 levels"), "{open}");
    }
}

#[test]
fn the_classes_of_a_reference_have_a_limit() {
    let reports = |count| {
        let names = Vec::from_iter((0..count).map(|n| format!("C{n}")));
        let classes: String = names.iter().map(|c| format!("RECORD {c} (BITS F{c});\n")).collect();
        ["REFERENCE(*) R;", "REFERENCE(C0) R; R := CASE 1 OF (*)"].map(|it| {
            report(&format!("BEGIN {classes}{} END.", it.replace('*', &names.join(",\n"))))
        })
    };
    assert_eq!(reports(100), ["translated"; 2]);
    assert!(reports(101).iter().all(|report| report.contains("at most 100 classes")));
}

#[test]
fn what_is_written_out_at_each_use_is_limited() {
    let fields = Vec::from_iter((0..1000).map(|n| format!("F{n}"))).join(",\n");
    let records = "P := R;\n".repeat(1001);
    let text = format!("BEGIN RECORD R (BITS {fields}); REFERENCE(R) P; {records} END.");
    assert!(report(&text).contains("more than 2000000 characters"));

    let comment = format!("{:70}\n", "X").repeat(10_000);
    let copies = |calls: &str| {
        report(&format!(
            "BEGIN INTEGER I; REAL ARRAY A (1::2, 1::2); REAL ARRAY B (1::2, 1::2, 1::2);
            PROCEDURE P (REAL ARRAY V (*)); BEGIN I := 2; COMMENT {comment}; V(1) := 0 END;
            {calls} END."
        ))
    };
    assert_eq!(copies("P(A(I, *)); P(A(*, I))"), "translated");
    assert!(copies("P(A(I, *)); P(A(*, I)); P(B(I, I, *))").contains("2000000 characters"));
}

#[test]
fn the_compilations_in_a_file_have_a_limit() {
    let deck = |count| report(&"%ALGOL\nPROCEDURE P; .\n".repeat(count));
    assert_eq!(deck(200), "translated");
    assert!(deck(201).contains("at most 200 `%ALGOL` cards"));
}

#[test]
fn only_algol_w_is_recognised() {
    let own = ["BEGIN WRITE(1) END.", "begin integer array a (1::2); a(1) := end", "%ALGOL\nX"];
    let foreign = [
        "BEGIN INTEGER I; I := 1; WRITE(FILE('F1', 0), I) END",
        "INTEGER I; FOR I = (1, 1, 5); BEGIN WRITE($$ OUT, FMT) END; FINISH$",
        "BEGIN ARRAY A[0:5]; A[1] := 1 END.",
        "'BEGIN' 'INT' I := 1; PRINT(I) 'END'",
    ];
    assert_eq!((own.map(recognises), foreign.map(recognises)), ([true; 3], [false; 4]));
}

#[test]
fn an_external_procedure_may_change_a_subscript_but_takes_any_subarray() {
    let program = |call| {
        format!(
            "BEGIN INTEGER I; INTEGER ARRAY A (1 :: 2, 1 :: 2);
PROCEDURE X (INTEGER ARRAY V (*); INTEGER K); FORTRAN \"X\";
PROCEDURE Q (PROCEDURE F); {call}; Q(X) END."
        )
    };
    for call in ["X(A(I, *), I)", "F(A(I, *), I)"] {
        assert!(report(&program(call)).ends_with("translated"), "{call}");
    }
}
