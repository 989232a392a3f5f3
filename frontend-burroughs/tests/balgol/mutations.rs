//! A damaged program is refused or translated to sound IR, and never causes a panic.

use algolx_ir::{Forms, analyse};
use algolx_source::Arithmetic;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::{listing, translated};

const PROGRAM: &str = "
MONITOR X , AGAIN ; TRACE OUT ( 2 ) ; DUMP ; COMMENT TEXT ;
INTEGER I , J , K... ; BOOLEAN B , ODD ; ARRAY V ( 3 ) = ( 1 , - 2.5 ) , M ( 2 , 2 ) , KS ( 2 ) ;
FUNCTION F ( X , Y ) = X * 2 - Y / 3 ; FUNCTION ODD ( I ) = ( MOD ( I , 2 ) EQL 1 ) ;
PROCEDURE P ( X , V ( ) ; Y ; OUT , F ( ) , S , O , G ) ;
  BEGIN IF X LSS 0 ; GO TO OUT ; ENTER S ; WRITE ( ; ; O , G ) ; Y = V ( 1 ) ;
  P ( ) = F ( X , Y ) ; RETURN END ;
SUBROUTINE S ; BEGIN I = J = I . J / 10 ; IN .. IF B ; GO TO OUT ; RETURN END ;
SUBROUTINE T ; BEGIN ENTER S ; RETURN END ;
INPUT D ( I , V ( I ) , B ) ; OUTPUT O ( X , FOR J = ( 1 , 1 , I ) ; ( J , V ( J ) ) , B ) ;
FORMAT G ( *A* , 2 ( I5 , X8.2 ) , W0 ) ;
READ ( ; B ; D ) ; X = P ( Y , M ( 1 , ) ; V ( I ) ; OUT , F ( ) , S , O , G ) + Y ;
FOR I = ( 1 , 1 , 3 ) , 7 , J ; BEGIN AGAIN .. B = NOT B OR ODD ( I ) ; ENTER T ; KS ( I ) = X END ;
EITHER IF X GTR Y ; X = MAX ( X , I , 2 ) ; OR IF B ; SWITCH I , ( AGAIN , OUT ) ; OTHERWISE ; STOP ;
UNTIL ABS ( X - SIN ( Y ) ) LEQ 1**-3 ; ( X = F ( Y , F ( X , Y ) ) ; WRITE ( ; ; O , G ) ) ;
SEGMENT Z ; BEGIN OUT .. OVERLAY Z END ; FINISH ;";

fn words() -> Vec<&'static str> {
    PROGRAM.split_whitespace().collect()
}

/// Whether the program was accepted.
fn survives(text: &str, arithmetic: Arithmetic) -> bool {
    assert!(listing(text).starts_with("a.bal"));
    let outcome = translated(text, arithmetic);
    let Some(translation) = outcome.value else {
        assert!(!outcome.diagnostics.is_empty());
        return false;
    };
    let fault = analyse(translation.program, Forms::Plainest).err().map(|fault| fault.to_string());
    assert_eq!(fault, None, "{text}");
    true
}

#[test]
fn the_undamaged_program_is_accepted() {
    assert!(survives(PROGRAM, Arithmetic::Exact) && survives(PROGRAM, Arithmetic::Native));
}

#[test]
fn a_truncated_program_is_refused() {
    for end in (0..PROGRAM.len() - "H ;".len()).step_by(3) {
        assert!(!survives(&PROGRAM[..end], Arithmetic::Exact));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(220),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn words_replaced(
        changes in prop::collection::vec((any::<Index>(), prop::option::of(select(words()))), 1..3),
        arithmetic in select(&[Arithmetic::Exact, Arithmetic::Native][..]),
    ) {
        let mut words = words();
        for (place, word) in changes {
            *place.get_mut(&mut words) = word.unwrap_or("");
        }
        survives(&words.join(" "), arithmetic);
    }

    #[test]
    fn any_characters(text in "(2|5|\n|FORMAT F\\(|COMMENT|FINISH|[ -~¤é·]){0,40}") {
        survives(&text, Arithmetic::Exact);
    }
}
