//! Procedures with no ALGOL source, which the user writes in Rust.

use crate::support::Desk;

const ALGOL_W: &str = "BEGIN
   INTEGER ARRAY V(1::2); INTEGER K;
   INTEGER PROCEDURE BUMP(INTEGER K; INTEGER ARRAY V(*)); FORTRAN \"BUMP\";
   K := 1; V(2) := 10;
   WRITE(BUMP(K, V), K, V(2))
END.
";

/// Each calls an external procedure on the given line, with K = 1 and V(2) = 10.
const PROGRAMS: [(&str, u32, &str); 4] = [
    ("p.alw", 5, ALGOL_W),
    (
        "p.nua",
        4,
        "BEGIN INTEGER K$ INTEGER ARRAY V(1:2)$
            EXTERNAL FORTRAN INTEGER PROCEDURE BUMP$
            K = 1$ V(2) = 10$
            WRITE(BUMP(K, V), K, V(2))
        END$",
    ),
    (
        "p.bal",
        5,
        "2 INTEGER K, V, R, BUMP; ARRAY V(2);\n\
         2 EXTERNAL PROCEDURE BUMP(; K, V());\n\
         2 OUTPUT O(R, K, V(2)); FORMAT F(3I5, W0);\n\
         2 K = 1; V(2) = 10;\n\
         2 R = BUMP(; K, V()); WRITE(;; O, F);\n\
         2 FINISH;\n",
    ),
    (
        "p.a68",
        3,
        "PR FORT PROC(REF INT, REF [] INT) BUMP PR
        BEGIN INT K; [1:2] INT V; K := 1; V[2] := 10;
            BUMP(K, V); PUTI(K); PUTI(K); PUTI(V[2])
        END",
    ),
];

/// Replaces the run error by a body that adds 1 to K and doubles V(2).
fn fill_in(desk: &Desk, file: &str) {
    let text = desk.read(file);
    let (head, stub) = text.split_once("pub fn bump(").unwrap();
    let signature = stub.split_once('{').unwrap().0;
    let names: Vec<_> = signature.split(", ").map(|it| it.split(':').next().unwrap()).collect();
    let (k, v) = (names[0], names[1]);
    let value = if signature.contains("->") { format!("*{k}") } else { String::new() };
    desk.write(
        file,
        format!("{head}pub fn bump({signature}{{ *{k} += 1; {v}[2] *= 2; {value} }}\n"),
    );
}

fn recorded(desk: &Desk, source: &str) -> String {
    desk.write("none.txt", "");
    let ran = desk.algolx(&format!("to-rust {source} --force --test-with none.txt"));
    ran.exits(0).says("your version is kept");
    desk.read("p/tests/recorded/none.out").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn in_each_dialect_the_stub_fails_by_name_and_the_users_body_is_used() {
    for (source, line, text) in PROGRAMS {
        let desk = Desk::with(&[(source, text)]);
        let ran = desk.algolx(&format!("run {source}")).exits(3);
        let report = ran.stderr.lines().last().unwrap();
        assert!(report.starts_with(&format!("{source}:{line}: run error")), "{report}");
        assert!(report.contains("BUMP"), "{report}");

        desk.algolx(&format!("to-rust {source}")).exits(0).says("`bump` has no source; calling it");
        fill_in(&desk, "p/src/external.rs");
        assert_eq!(recorded(&desk, source), "2 2 20", "{source}");
    }
}

#[test]
fn the_signature_holds_however_the_procedure_is_called() {
    let desk = Desk::with(&[("p.alw", ALGOL_W)]);
    desk.algolx("to-rust p.alw").exits(0);
    desk.cargo("p", "clippy --offline -- -D warnings", "").exits(0);
    fill_in(&desk, "p/src/external.rs");
    desk.cargo("p", "run", "").exits(0).prints("2 2 20");

    desk.edit(
        "p.alw",
        "   K := 1;",
        "   PROCEDURE PASS(INTEGER X); WRITE(BUMP(X, V));\n   K := 1;",
    );
    let calls =
        "PASS(V(K)); FOR I := 7 UNTIL 8 DO WRITE(BUMP(I, V), I); WRITE(BUMP(K + 4, V), V(1), V(2))";
    desk.edit("p.alw", "WRITE(BUMP(K, V), K, V(2))", calls);
    assert_eq!(recorded(&desk, "p.alw"), "1 8 7 9 8 6 1 160");

    desk.edit(
        "p.alw",
        "   PROCEDURE PASS",
        "   PROCEDURE MORE; FORTRAN \"MORE\";\n   PROCEDURE PASS",
    );
    desk.algolx("to-rust p.alw").exits(0).says("lacks it; add this: #[track_caller] pub fn more()");
}

#[test]
fn a_build_script_takes_the_bodies_from_the_users_file() {
    let desk = Desk::with(&[("p.alw", ALGOL_W)]);
    let build = algolx::Build::new(desk.path("p.alw")).external(desk.path("mine.rs"));
    let build = build.out_dir(desk.path("out"));
    build.clone().compile().unwrap();
    fill_in(&desk, "mine.rs");
    build.compile().unwrap();
    assert!(desk.read("out/p/external.rs").contains("*= 2"));
}
