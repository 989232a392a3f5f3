//! What `algolx check --listing` prints.

use algolx_frontend_nualgol::outline;
use algolx_source::{FileId, SourceFile};
use insta::assert_snapshot;

fn listing(text: &str) -> String {
    let sources = [SourceFile::new(FileId(0), "deck.nua", text)];
    outline(&sources).render(&sources)
}

#[test]
fn names_are_resolved_by_scope() {
    assert_snapshot!(listing(
        "@ALG,EIS PART
REAL PROCEDURE SUM(A, N)$ VALUE N$ ARRAY A$ INTEGER N$
AGAIN: IF N GTR 0 THEN SUM = A(N) + SUM(A, N - 1)$
@ALG,IS MAIN
BEGIN INTEGER N, NUMBEROFCARDS$ EXTERNAL REAL PROCEDURE SUM$
   FORMAT F(:N:(I3), A1)$ SWITCH W = AGAIN$
AGAIN: READ(N, NUMBEROFCARDSREAD)$
   BEGIN ARRAY V(1:N)$ STRING S(N, T(2))$
      BOOLEAN N$ LIST L(FOR V(1) = 1, 2 DO T)$
      SET VALUETRACE(N)$
      IF N THEN BEGIN WRITE(F, L, SUM(V, 1)) END
      ELSE GO TO W(1)
   END
END$
@XQT
3 4"
    ));
}

#[test]
fn a_source_with_errors_is_listed() {
    assert_snapshot!(listing("BEGIN INTEGER I$\nI = (1 + $\nBEGIN P(I)$\nWRITE(I)"));
}
