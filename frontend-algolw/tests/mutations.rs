//! Damaged sources get a translation or an error, and never a panic.

use algolx_frontend_algolw::{Options, outline, recognises, translate};
use algolx_source::{Arithmetic, FileId, Severity, SourceFile};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

/// Its symbols are parted by blanks, so that whole ones can be moved about.
const SAMPLE: &str = r#"%ALGOL
BEGIN COMMENT A SAMPLE ;
RECORD A ( INTEGER F ; REFERENCE ( A , B ) NEXT ) ; RECORD B ( STRING ( 4 ) T ) ;
REFERENCE ( A , B ) R ; REFERENCE ( A ) Q ; INTEGER I ; REAL X ; LONG COMPLEX Z ;
BITS W ; STRING ( 8 ) S ; LOGICAL L ; REAL ARRAY M ( 1 :: 2 , 0 :: 3 ) ;
REAL PROCEDURE H ( REAL PROCEDURE G ; REAL ARRAY V ( * ) ; REAL N ) ; G ( V ( 1 ) ) + N ;
PROCEDURE P ( PROCEDURE K ; INTEGER VALUE RESULT J ) ; BEGIN K ; J := J + 1 END P ;
READ ( I , S ( 0 | 2 ) ) ; Q := R := A ( 1 , B ( "¬" ) ) ; % note %
TOP : X := H ( SIN , M ( I , * ) , 1.5'2 * X ) + H ( SQRT , M ( * , 1 ) , X ) ;
FOR C := 1 STEP 2 UNTIL 9 DO IF ¬ L AND ( R IS A ) THEN P ( GOTO TOP , F ( R ) ) ;
CASE I OF BEGIN Z := ABS X ** 2 - 1I ; W := W SHL 1 OR #F END ;
OVFL := EXCEPTION ( FALSE , 1 , 2 , TRUE , S ) ; ASSERT R ¬= NULL ;
WHILE I < 3 DO WRITE ( I_W := 1 , IF L THEN "A" ELSE S , CASE I OF ( 1 , PI ) )
END .
%DATA
1 "AB"
"#;

fn is_translated(text: &str, arithmetic: Arithmetic) -> bool {
    recognises(text);
    let sources = [SourceFile::new(FileId(0), "sample.alw", text)];
    assert!(outline(&sources).render(&sources).lines().count() > text.lines().count());
    let outcome = translate(&sources, &Options { arithmetic, ..Options::default() });
    let traced = Options { arithmetic, debug: "4".parse().ok(), ..Options::default() };
    assert_eq!(translate(&sources, &traced).value.is_some(), outcome.value.is_some(), "{text}");
    let has_error = outcome.diagnostics.iter().any(|it| it.severity == Severity::Error);
    assert_ne!(outcome.value.is_some(), has_error, "{text}");
    for diagnostic in &outcome.diagnostics {
        assert!(sources[0].text.get(diagnostic.span.range()).is_some(), "{diagnostic:?}");
    }
    !has_error
}

#[test]
fn the_sample_may_be_cut_anywhere() {
    assert!(is_translated(SAMPLE, Arithmetic::Exact));
    for (length, _) in SAMPLE.char_indices() {
        is_translated(&SAMPLE[..length], Arithmetic::Exact);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1972),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn symbols_may_be_replaced(edits in prop::collection::vec(any::<(Index, Index)>(), 1..3), native: bool) {
        let mut words: Vec<_> = SAMPLE.split_inclusive([' ', '\n']).collect();
        for (at, from) in edits {
            let at = at.index(words.len());
            words[at] = *from.get(&words);
        }
        is_translated(&words.concat(), if native { Arithmetic::Native } else { Arithmetic::Exact });
    }

    #[test]
    fn any_character_may_be_inserted(at: Index, character: char) {
        let mut characters: Vec<_> = SAMPLE.chars().collect();
        characters.insert(at.index(characters.len()), character);
        is_translated(&String::from_iter(characters), Arithmetic::Exact);
    }
}
