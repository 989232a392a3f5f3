//! A program pays only for the generality that it uses, and no source gives a malformed program.

use algolx_frontend_algol68_19::{Options, translate};
use algolx_ir::{Mode, Program, Type, verify};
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
fn only_statements_that_can_raise_a_handled_error_are_guarded() {
    let guards = |body: &str| {
        let program = translated(&format!("BEGIN INT I; {body} END"), Arithmetic::Exact).unwrap();
        format!("{:?}", program.procedures).matches("name: \"catch").count()
    };
    assert_eq!(guards("GETI(I); PUTR(SQRT(I))"), 0);
    assert_eq!(guards("GETI(I); ON(15, STOP); GETI(I); PUTR(SQRT(I))"), 1);
    assert_eq!(guards("L: GETI(I); ON(15, STOP); GOTO L"), 1);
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

const SAMPLES: [&str; 6] = [
    include_str!("../../tests/programs/algol68-19/app-calculator.a68"),
    include_str!("../../tests/programs/algol68-19/handlers-by-name.a68"),
    include_str!("../../tests/programs/algol68-19/manual-common.a68"),
    include_str!("../../tests/programs/algol68-19/stored-names.a68"),
    include_str!("../../tests/programs/algol68-19/stored-routines.a68"),
    include_str!("../../tests/programs/algol68-19/small-letters.a68"),
];

fn check(text: &str) -> Result<(), TestCaseError> {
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
