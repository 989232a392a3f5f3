//! Decks as they are found: spellings, sequence fields, control cards and data.

use algolx_frontend_burroughs::b5500::{Options, recognises};

use crate::{assert_has, flagged, repaired, translate};

const DECK: &str = "\
BEGIN INTEGER I; ARRAY A[0:9]; % A REMARK
IF I ≠ 1 AND I ≤ 2 AND I ≥ 0 THEN A[I] ← I × 2
END.
";

fn numbered(deck: &str, field: fn(usize) -> String) -> String {
    let card = |(number, card)| format!("{card:72}{}\n", field(number));
    (1..).zip(deck.lines()).map(card).collect()
}

#[test]
fn all_spellings_give_one_translation() {
    let spellings = [
        ["~", "|", "!", "{", "}"],
        ["_", "⊗", "#", "<<", ">>"],
        [":=", "TIMES", "NEQ", "LEQ", "GEQ"],
    ];
    for spelling in spellings {
        let glyphs = ["←", "×", "≠", "≤", "≥"].into_iter().zip(spelling);
        let deck = glyphs.fold(DECK.to_owned(), |deck, (glyph, other)| deck.replace(glyph, other));
        assert_eq!(repaired(&deck), repaired(DECK));
    }
    assert_eq!(repaired(&DECK.to_lowercase().replace('\n', "\r\n")), repaired(DECK));
    assert_has(
        &repaired("BEGIN ARRAY A LB 0:1 RB; INTEGER LSS; LSS ← 1 END."),
        "A ( 0::1); INTEGER LSS;",
    );
}

#[test]
fn sequence_fields_and_control_cards_make_no_difference() {
    let fields: [fn(usize) -> String; 3] =
        [|n| format!("{n:06}00"), |n| format!("MAIN{n:04}"), |n| format!("{n:08}120505AB")];
    for field in fields {
        assert_eq!(repaired(&numbered(DECK, field)), repaired(DECK));
    }
    let job =
        format!("?COMPILE A/B ALGOL GO\n?DATA CARD\n$ CARD LIST\n{DECK}END;END. LAST\n?END\n");
    assert_eq!(repaired(&job), repaired(DECK));
}

#[test]
fn a_punched_card_runs_on_to_the_next() {
    let deck = format!("{:>72}\nTAL; {:>67}\nCD\">) END.\n", "BEGIN REAL TO", "WRITE(<\"AB");
    let text = repaired(&numbered(&deck, |n| format!("{n:08}")));
    assert_has(&text, "LONG REAL TOTAL");
    assert_has(&text, "WRITE(\"ABCD\")");
}

#[test]
fn data_follows_the_program() {
    let program = "BEGIN FILE IN C (1,10); REAL X; READ(C, /, X) END.\n";
    let data = |deck: &str| translate(deck, &Options::default()).data;
    assert_eq!(data(program), None);
    assert_eq!(data(&format!("{program}1,\n2,\n")).as_deref(), Some("1,\n2,\n"));
    assert_eq!(data(&format!("%LOAD\n%EOF\n{program}%EOF\n/*\n")), None);
    let two_files = format!("{program}?DATA OTHER\n1,\n?DATA C\n2,\n?END\n");
    assert_eq!(data(&two_files).as_deref(), Some("2,\n"));
    assert!(repaired(&two_files).ends_with("END.\n%DATA\n2,\n"));
}

#[test]
fn data_keeps_its_last_columns_unless_they_number_the_deck() {
    let data = |deck: &str| translate(deck, &Options::default()).data.unwrap();
    assert_eq!(data(&numbered("BEGIN\nEND.\n1,\n", |n| format!("{n:08}"))), "1,\n");
    let full = format!("{:72}00000001\n", "1,");
    assert_eq!(data(&(numbered("BEGIN\nEND.\n", |n| format!("{n:08}")) + &full)), full);
}

#[test]
fn comments_of_every_kind_are_kept() {
    insta::assert_snapshot!(repaired(
        "A TITLE; WITH A SEMICOLON
BEGIN % ONE; TWO
% A RUN OF CARDS
%   OF REMARKS
LABEL L, % WITHIN A DECLARATION THAT BECOMES A COMMENT
  M;

PROCEDURE P(X); % AFTER A HEADING
  VALUE X; COMMENT AMONG THE SPECIFICATIONS; REAL X;
  BEGIN END OF P;
%***********************************************************************
BEGIN L: M: END CASE END PROGRAM.
"
    ));
}

#[test]
fn a_title_may_look_like_a_declaration() {
    let text = repaired("REAL ROOTS, BY \"NEWTON\nBEGIN REAL X; X ← 1 END.");
    assert_has(&text, "COMMENT REAL ROOTS, BY \"NEWTON; BEGIN LONG REAL X;");
}

#[test]
fn library_text_is_flagged() {
    let algol_w = translate("BEGIN\n$$ A SORTS\nQUICK(1)\nEND.", &Options::default());
    assert_eq!((algol_w.flags.len(), flagged(&algol_w.program)), (2, vec![1, 2]));
}

#[test]
fn decks_are_told_from_other_dialects() {
    assert!(recognises(DECK));
    assert!(recognises("BEGIN FILE OUT LINE 18 (2,15); REAL X; X := 1 END."));
    assert!(!recognises("begin integer i; i := 1; if i ~= 2 then write(i) end."));
    assert!(!recognises("BEGIN REAL X $ X = 1 $ WRITE(X) END $"));
}
