//! A damaged source gets an error or a well-formed program, and never a panic.

use algolx_frontend_nualgol::{Options, outline, recognises, translate};
use algolx_source::{Arithmetic, FileId, SourceFile};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

/// Blanks part its symbols, so that a mutation can swap whole ones.
const DECK: &str = "@ALG,IS MAIN
SET VALUETRACE , PROCEDURETRACE ( H , O ) , GOTOTRACE , TIMECHART $
BEGIN COMMENT A SAMPLE $ INTEGER I , N $ REAL X $ REAL2 D $ COMPLEX Z $
BOOLEAN B $ ARRAY V ( 1 : 3 ) , M ( 1 : 2 , 0 : 1 ) $
STRING S ( 2 , T ( 3 ) ) $ STRING ARRAY A ( 4 : 1 : 2 ) $
SWITCH W = TOP , IF B THEN W ( I ) ELSE FIN $ EXTERNAL PROCEDURE E $
FORMAT F ( : N : ( I3 , 'Δ' ) , D ( I , 2 ) , A1.1 ) , G ( S5 ) $
LIST L ( N , FOR I = ( 1 , 1 , N ) DO ( V ( I ) , X ) ) $
REAL PROCEDURE H ( P , Y , K , C ) $ VALUE Y $
REAL PROCEDURE P $ REAL Y $ INTEGER K $ ARRAY C $
BEGIN K = 1 $ H = P ( Y ) + MAX ( C , K ) END $
PROCEDURE Q ( R , U , J , O ) $ FORMAT R $ LIST U $ LABEL J $ PROCEDURE O $
BEGIN READ ( R , U , J ) $ O ( V , S , J ) END $
PROCEDURE Y ( P ) $ PROCEDURE P $ P ( P ) $
TOP : X = V ( I ) = H ( SIN , 1.5&2 , X , M ) ** 2 // 3 $
FOR I = 1 , I + 1 WHILE B , 2 STEP N UNTIL 9 DO GO TO W ( I ) $
IF NOT B AND S EQL T THEN A ( 1 , 2 : I ) = N ELSE Q ( F , L , FIN , E ) $ Y ( Y ) $
Z = < 1 , 2 > * D $ N = RANDINT ( 1 , 6 , I ) $ SET IFTRACE , VALUEDUMP ( N ) $
WRITE ( CORE ( S ) , << I4 , A >> , Z , FILE ( 1 ) , M , - KEY ( S ) ) $
FIN : END $
@XQT
1 2
";

/// The debugging aids are stripped in one arithmetic, and kept in the other.
fn is_translated(text: &str, arithmetic: Arithmetic) -> bool {
    let options = &Options { arithmetic, no_debug: arithmetic == Arithmetic::Native };
    recognises(text);
    let sources = [SourceFile::new(FileId(0), "deck.nua", text)];
    outline(&sources).render(&sources);
    let outcome = translate(&sources, options);
    let is_in_text = |span: algolx_source::Span| sources[0].text.get(span.range()).is_some();
    assert!(outcome.diagnostics.iter().all(|diagnostic| is_in_text(diagnostic.span)), "{text}");
    let Some(translation) = outcome.value else {
        assert!(!outcome.diagnostics.is_empty(), "{text}");
        return false;
    };
    let verdict = algolx_ir::verify(&translation.program).map_err(|fault| fault.to_string());
    assert_eq!(verdict, Ok(()), "{text}");
    true
}

#[test]
fn the_deck_may_end_anywhere() {
    assert!(is_translated(DECK, Arithmetic::Exact));
    for (end, _) in DECK.char_indices() {
        is_translated(&DECK[..end], Arithmetic::Native);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1108),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_symbol_may_stand_for_another(at: Index, from: Index) {
        let mut symbols: Vec<_> = DECK.split(' ').collect();
        let at = at.index(symbols.len());
        symbols[at] = *from.get(&symbols);
        is_translated(&symbols.join(" "), Arithmetic::Exact);
    }

    /// These mostly parse, and so reach the names and types.
    #[test]
    fn a_name_may_stand_for_another(at: Index, from: Index, is_native: bool) {
        let mut symbols: Vec<_> = DECK.split(' ').collect();
        let is_name = |at: &usize| matches!(symbols[*at].as_bytes(), [b'A'..=b'Z'] | b"FIN" | b"SIN" | b"MAX" | b"KEY");
        let names: Vec<usize> = (0..symbols.len()).filter(is_name).collect();
        symbols[*at.get(&names)] = symbols[*from.get(&names)];
        is_translated(&symbols.join(" "), if is_native { Arithmetic::Native } else { Arithmetic::Exact });
    }

    #[test]
    fn a_character_may_stray_in(at: Index, stray: char) {
        let boundaries: Vec<_> = DECK.char_indices().map(|(at, _)| at).collect();
        let (before, after) = DECK.split_at(*at.get(&boundaries));
        is_translated(&format!("{before}{stray}{after}"), Arithmetic::Exact);
    }
}
