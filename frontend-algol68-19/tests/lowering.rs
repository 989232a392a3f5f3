//! A program pays only for the generality that it uses, and no source gives a malformed program.

use std::collections::BTreeSet;

use algolx_frontend_algol68_19::{Options, outline, translate};
use algolx_ir::{Argument, Callee, Expr, ExprKind, Literal, Mode, Program, Type, verify};
use algolx_source::{Arithmetic, FileId, SourceFile};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn translated(text: &str, arithmetic: Arithmetic) -> Option<Program> {
    let sources = [SourceFile::new(FileId(0), "prog.a68", text)];
    translate(&sources, &Options { arithmetic, ..Options::default() })
        .value
        .map(|translation| translation.program)
}

/// The variables that are handles or stored procedures.
fn costly(body: &str) -> Vec<String> {
    let program = translated(&format!("BEGIN {body} END"), Arithmetic::Exact);
    let variables = program.iter().flat_map(|program| program.variables.values());
    let names = variables.filter(|variable| match &variable.ty {
        Type::Library(library, _) => matches!(library.name, "Shared" | "SharedRow" | "Handlers"),
        other => matches!(other, Type::StoredProcedure(_)),
    });
    let names = names.map(|variable| variable.name.clone()).collect();
    assert!(program.is_some(), "{body}");
    names
}

const NONE: [&str; 0] = [];

#[test]
fn names_that_are_only_passed_are_places() {
    let body = "INT A; [1:2] INT V; REF INT E = V[1];
        PROC P = ((REF INT X, PROC (REF INT) F): F(X)); P(A, GETI); P(E, GETI)";
    assert_eq!(costly(body), NONE);
}

#[test]
fn only_the_names_that_reach_a_variable_are_shared() {
    let body = "INT A, B; REF INT R;
        PROC KEEP = ((REF INT X): R := X); PROC ZERO = ((REF INT Y): Y := 0); KEEP(A); ZERO(B)";
    assert_eq!(costly(body), ["X", "A", "R"]);
}

#[test]
fn a_stored_routine_shares_only_the_variables_that_it_uses() {
    let body = "INT A, B; INT C = 1; PROC V; PROC P = (: A := C); V := P; B := 0; V := P; V";
    assert_eq!(costly(body), ["A", "V"]);
}

#[test]
fn a_forward_declaration_is_no_variable() {
    assert_eq!(costly("PROC V; PROC A = (: V); PROC B = (: A); PUTI(1); V := B; A"), NONE);
    assert_eq!(costly("PROC V; PROC A = (: V); PROC B = (: A); A; V := B"), ["V"]);
    assert_eq!(costly("PROC V; PROC B = (: V); GOTO L; V := B; L: V"), ["V"]);
}

#[test]
fn handlers_are_values_only_if_the_caller_decides() {
    let start = "PROC P = ((REF INT X): GETI(X)); INT A;";
    let handled = "BEGIN INT B; PROC H = (: B := 0); ON(15, H); P(A) END";
    assert_eq!(costly(&format!("{start} {handled}")), NONE);
    assert_eq!(costly(&format!("{start} P(A); {handled}")), ["handlers", "B"]);
}

#[test]
fn very_many_handlers_are_values() {
    let handlers = |count| {
        let handler = |n| format!("PROC H{n} = (: PAGE); ON(15, H{n});\n");
        costly(&format!("INT A; {} GETI(A)", String::from_iter((0..count).map(handler))))
    };
    assert_eq!(handlers(32), NONE);
    assert_eq!(handlers(33), ["handlers"]);
}

#[test]
fn only_statements_that_can_raise_a_handled_error_are_guarded() {
    let guards = |body: &str| {
        let program = translated(&format!("BEGIN INT I; {body} END"), Arithmetic::Exact).unwrap();
        format!("{:?}", program.procedures).matches("name: \"catch").count()
    };
    assert_eq!(guards("GETI(I); PUTR(SQRT(I))"), 0);
    assert_eq!(guards("GETI(I); ON(15, STOP); GETI(I); PUTR(SQRT(I))"), 1);
    assert_eq!(guards("L: GETI(I); ON(15, STOP); GOTO L"), 1);
    assert_eq!(guards("ON(0, STOP); [1:80] CHAR C; PROC P = (: SKIP); P"), 0);
    assert_eq!(guards("ON(0, STOP); [1:I] CHAR C; PROC P = (: P); P"), 2);
}

#[test]
fn a_string_that_is_only_printed_stays_a_string() {
    let text = "PROC SAY = (([] CHAR S, T): BEGIN PUTS(S); PUTI(UPB T) END)";
    let program = translated(text, Arithmetic::Native).unwrap();
    let parameters = program.variables.values().filter(|variable| variable.mode == Mode::Value);
    let types: Vec<_> = parameters.skip(1).map(|parameter| parameter.ty.is_array()).collect();
    assert_eq!(types, [false, true]);
}

#[test]
fn debugging_aids_are_there_only_when_asked_for() {
    let calls = |options: Options| {
        let sources = [SourceFile::new(FileId(0), "prog.a68", "BEGIN INT I; DUMP END")];
        let program = translate(&sources, &options).value.unwrap().program;
        ["dump", "at_unit"].map(|name| format!("{:?}", program.procedures).contains(name))
    };
    assert_eq!(calls(Options::default()), [true, false]);
    assert_eq!(calls(Options { debug: true, ..Options::default() }), [true, true]);
    assert_eq!(calls(Options { no_debug: true, ..Options::default() }), [false, false]);
}

/// A7.3. A declaration of a procedure, a block and `SKIP` are counted, but cannot fail.
#[test]
fn every_kind_of_unit_has_its_number() {
    let lines = [
        ("BEGIN INT I, J;", "1.1"),
        ("PROC P = (: I := 1);", "2.1"),
        ("IF I EQ 0 THEN I := 1 ELSE SKIP FI;", "1.3 1.4"),
        ("CASE I IN P, BEGIN P END OUT P ESAC;", "1.6 1.7 1.9 3.1"),
        ("DO (GET(I, J); GOTO L);", "4.1 4.2 4.3 4.4 4.5"),
        ("L: PUT(I); P END", "1.11 1.12 1.13"),
        ("PROC Q = (: BEGIN PAGE END)", "2.1"),
    ];
    let text = lines.map(|(line, _)| line).join("\n");
    let sources = [SourceFile::new(FileId(0), "prog.a68", &text)];
    let options = Options { debug: true, ..Options::default() };
    let mut marks = vec![BTreeSet::new(); lines.len()];
    translate(&sources, &options).value.unwrap().program.walk(&mut |expression| {
        if let ExprKind::Call(call) = &expression.kind
            && matches!(call.callee, Callee::Routine(routine, _) if routine.name == "at_unit")
        {
            let number = |at: usize| match &call.arguments[at] {
                Argument::Value(Expr { kind: ExprKind::Literal(Literal::Integer(n)), .. }) => *n,
                _ => 0,
            };
            let line = text[..expression.span.start as usize].matches('\n').count();
            marks[line].insert((number(2), number(3)));
        }
    });
    for ((line, expected), marks) in lines.iter().zip(marks) {
        let marks: Vec<_> = marks.iter().map(|(block, unit)| format!("{block}.{unit}")).collect();
        assert_eq!(marks.join(" "), *expected, "{line}");
    }
}

const SAMPLES: [&str; 8] = [
    include_str!("../../tests/programs/algol68-19/dump-indirect.a68"),
    include_str!("../../tests/programs/algol68-19/handlers-storage.a68"),
    include_str!("../../tests/programs/algol68-19/app-calculator.a68"),
    include_str!("../../tests/programs/algol68-19/handlers-by-name.a68"),
    include_str!("../../tests/programs/algol68-19/manual-common.a68"),
    include_str!("../../tests/programs/algol68-19/stored-names.a68"),
    include_str!("../../tests/programs/algol68-19/stored-routines.a68"),
    include_str!("../../tests/programs/algol68-19/small-letters.a68"),
];

fn check(text: &str) -> Result<(), TestCaseError> {
    let sources = [SourceFile::new(FileId(0), "prog.a68", text)];
    prop_assert!(outline(&sources).render(&sources).starts_with("prog.a68"));
    for arithmetic in [Arithmetic::Exact, Arithmetic::Native] {
        let fault = translated(text, arithmetic).and_then(|program| verify(&program).err());
        prop_assert!(fault.is_none(), "{fault:?}\n{text}");
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1975),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_truncated_source_is_refused_or_well_formed(sample in 0..SAMPLES.len(), cut in 0..2500_usize) {
        check(&SAMPLES[sample].chars().take(cut).collect::<String>())?;
    }

    /// Copying a whole statement over another often leaves a valid program.
    #[test]
    fn a_mutated_source_is_refused_or_well_formed(
        sample in 0..SAMPLES.len(),
        to in any::<prop::sample::Index>(),
        from in any::<prop::sample::Index>(),
        is_statement in any::<bool>(),
    ) {
        let text = SAMPLES[sample];
        let ends_piece = |c: char| if is_statement { c == ';' } else { !c.is_alphanumeric() };
        let mut pieces: Vec<_> = text.split_inclusive(ends_piece).collect();
        let (to, from) = (to.index(pieces.len()), from.index(pieces.len()));
        pieces[to] = pieces[from];
        check(&pieces.concat())?;
    }
}
