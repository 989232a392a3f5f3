//! What `algolx check --listing` prints.

use algolx_frontend_algol68_19::outline;
use algolx_source::{FileId, SourceFile};
use insta::assert_snapshot;

fn listing(files: &[(&str, &str)]) -> String {
    let file = |((name, text), id): (&(&str, &str), u32)| SourceFile::new(FileId(id), *name, text);
    let sources: Vec<_> = files.iter().zip(0..).map(file).collect();
    outline(&sources).render(&sources)
}

#[test]
fn names_are_resolved_by_scope_and_through_commons() {
    let main = "PR PROC(INT) REPORT, FORT PROC SOLVE PR
BEGIN INT N; [1:9,1:9] REAL MAT#RIX#;
   PROC CLEAR = ((REF [,] REAL A, INT N):
      FOR I TO N DO (
         A[I,I] := 0));
   BEGIN INT LIMIT = 9;
      # ONLY A COMMENT #
      IF N GT LIMIT THEN GOTO DONE FI
   END;
   CLEAR(MAT, N); GOTO MAINPG;
DONE: REPORT(N)
END
SAVE ALL, SIZE(N)";
    let apart = "CO SIZE(ROWS=N) CO\nPROC REPORT = ((INT N):\n   PUTI(N*ROWS))";
    let listing = listing(&[("main.a68", main), ("apart.a68", apart)]);
    assert_snapshot!(listing);
}

#[test]
fn a_source_with_errors() {
    let text =
        "JOB: BEGIN INT I;\n   I := (1 + ;\n   PRONT(I, J);\n   PUTI(J, K);\n   INT K; SKIP\nEND
PROC P = (: BEGIN\n   SKIP";
    let listing = listing(&[("job.a68", text)]);
    assert_snapshot!(listing);
}
