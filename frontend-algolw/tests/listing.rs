//! What `algolx check --listing` prints.

use algolx_frontend_algolw::outline;
use algolx_source::{FileId, SourceFile};
use insta::assert_snapshot;

fn listing(texts: &[&str]) -> String {
    let file = |(text, id): (&&str, u32)| SourceFile::new(FileId(id), format!("{id}.alw"), text);
    let sources: Vec<_> = texts.iter().zip(0..).map(file).collect();
    outline(&sources).render(&sources)
}

#[test]
fn names_are_resolved_by_scope() {
    assert_snapshot!(listing(&["%ALGOL
BEGIN INTEGER N; REFERENCE (CELL) HEAD;
   RECORD CELL (STRING(4) KEY; REFERENCE (CELL) NEXT);
   REAL PROCEDURE SUM (REAL ARRAY A (*); INTEGER VALUE N; REAL PROCEDURE F);
   BEGIN REAL S;
      COMMENT THIS N IS THE PARAMETER;
      FOR I := 1 UNTIL N DO
         S := S + F(A(I));
      S
   END SUM;
AGAIN: READ(n);
   BEGIN REAL ARRAY V (1 :: N);
      LOGICAL N;
      IF N THEN BEGIN WRITE(SUM(V, 1, SIN))
      END ELSE BEGIN
         IF HEAD IS CELL THEN GOTO AGAIN END
   END
END.
%DATA
3
%ALGOL
BEGIN BITS N; N := #1 END."]));
}

#[test]
fn several_sources_with_errors() {
    let main = "BEGIN INTEGER I;\nPROCEDURE P (INTEGER K); ALGOL \"P\";\nI := (1 + ;\nBEGIN P(J);\nWRITE(I)";
    assert_snapshot!(listing(&[main, "PROCEDURE P (INTEGER K);\nWRITE(K,\nK)."]));
}

#[test]
fn many_uses_take_several_rows() {
    let text = listing(&[&format!("BEGIN INTEGER I;\n{}END.", "I := I;\n".repeat(25))]);
    assert_snapshot!(text.rsplit("\n\n").next().unwrap());
}
