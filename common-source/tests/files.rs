//! Files as people save them, card decks, and how diagnostics point into them.
#![cfg(test)]

use algolx_source::{
    Columns, Comment, Comments, Deck, DecodeError, Diagnostic, FileId, NESTING_LIMIT, Nesting,
    Renderer, SIZE_LIMIT, Severity, SourceFile, Span, Style, decode,
};

fn file(text: &str) -> SourceFile {
    SourceFile::new(FileId(0), "a.alw", text)
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let clean = "A \"É\"\n\n¬B      'C'\n";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let files: [Vec<u8>; 11] = [
        clean.into(),
        format!("\u{feff}{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        format!("{clean}\x1a").into(),
        "A\u{a0}“É”\n\n\x0c¬B\t‘C’\n".into(),
        b"A \x93\xc9\x94\n\n\xacB      'C'\n\0\0".into(),
        utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
        utf16(clean, u16::to_be_bytes),
    ];
    for bytes in files {
        assert_eq!(file(&decode(&bytes, None).unwrap().text).text, clean, "{bytes:?}");
    }
}

#[test]
fn a_typographic_quote_inside_a_string_is_kept() {
    assert_eq!(file("\"A “B”\", “C”, 'D’E'").text, "\"A “B”\", \"C\", 'D’E'\n");
}

#[test]
fn what_is_not_a_source_is_refused() {
    assert_eq!(decode(b"AB\nC\0D", None), Err(DecodeError::Binary { line: 2 }));
    assert_eq!(decode(&vec![b' '; SIZE_LIMIT + 1], None), Err(DecodeError::TooLarge));
    assert_eq!(decode(b"\xff\xfeA", None), Err(DecodeError::Malformed("UTF-16LE")));
    assert_eq!(decode(b"\xc2", "macintosh".parse().ok()).unwrap().text, "¬");
}

/// Whether cards with these two parts are cut, and how gravely that is remarked on.
fn verdict(cards: &[(&str, &str)], columns: Columns) -> (bool, Vec<Severity>) {
    let text: String = cards.iter().map(|(head, tail)| format!("{head:72}{tail}\n")).collect();
    let file = SourceFile { columns, ..file(&text) };
    let deck = Deck::new(&file, file.cards());
    (deck.is_sequenced, deck.diagnostics.iter().map(|diagnostic| diagnostic.severity).collect())
}

#[test]
fn sequence_fields_are_told_from_long_lines() {
    use Severity::{Error, Warning};
    let full = &"X + ".repeat(18)[..];
    let auto = |cards: &[_]| verdict(cards, Columns::Auto);
    assert_eq!(auto(&[("A", "00000010"), (full, "00000020")]), (true, vec![]));
    assert_eq!(auto(&[("A", "MAIN0010  PATCH 1"), ("B", "      20")]), (true, vec![]));
    assert_eq!(auto(&[("A", "PAYROLL"), ("B", "PAYROLL")]), (true, vec![]));
    assert_eq!(auto(&[("A", ""), ("B", "FIX00010"), ("C", "")]), (true, vec![]));
    assert_eq!(auto(&[("A", ""), (full, "Y + 1"), ("C", "")]), (false, vec![]));
    assert_eq!(auto(&[(full, "Y);"), (full, "Z + 12345678 + 9);")]), (false, vec![]));
    assert_eq!(auto(&[("A", "0010"), ("B", "0020"), (full, "Y);")]), (true, vec![Warning]));
    assert_eq!(auto(&[("A", "10"), ("B", "20"), (full, "Y + Z + W);")]), (true, vec![Error]));

    let doubtful = [("A", ""), (full, "12345678"), ("C", "")];
    assert_eq!(auto(&doubtful), (false, vec![Error]));
    assert_eq!(verdict(&doubtful, Columns::First72), (true, vec![]));
    assert_eq!(verdict(&doubtful, Columns::All), (false, vec![]));
}

#[test]
fn a_deck_keeps_the_offsets_of_its_file() {
    let file = file(&format!("É\n{:72}00000010\n{:72}00000020\n", "¬A", "B"));
    let text = Deck::new(&file, file.cards().skip(1)).text();
    assert_eq!(text.split_whitespace().collect::<Vec<_>>(), ["¬A", "B"]);
    assert_eq!(text.find('B'), file.text.find('B'));
}

#[test]
fn a_diagnostic_shows_its_place_line_and_hint() {
    let sources = [file("BEGIN\n¬X := 1\nEND")];
    let diagnostic = Diagnostic::error(sources[0].span(8..9), "`X` is undefined");
    let diagnostic = diagnostic.with_code(2002).with_hint("declare it");
    assert_eq!(
        Renderer::new(&sources, Style::Plain).render(&[diagnostic]),
        "error[2002]: `X` is undefined\n --> a.alw:2:2\n  |\n2 | ¬X := 1\n  |  ^\n  |\n  \
         = help: declare it\n\n"
    );
}

#[test]
fn any_span_can_be_shown() {
    for text in ["", "\n", "¬¬\n\n¬"] {
        let sources = [file(text)];
        let renderer = Renderer::new(&sources, Style::Plain);
        for (start, end) in (0..12).flat_map(|start| (0..12).map(move |end| (start, end))) {
            let shown = renderer.render(&[Diagnostic::error(sources[0].span(start..end), "m")]);
            assert!(shown.contains("a.alw"), "{shown}");
        }
    }
}

#[test]
fn nesting_is_limited_and_recovers() {
    let nesting = Nesting::default();
    let enter = || nesting.enter(Span::default());
    let levels: Vec<_> = (0..NESTING_LIMIT).map(|_| enter().unwrap()).collect();
    assert!(enter().is_err());
    drop(levels);
    assert!(enter().is_ok());
}

#[test]
fn comments_are_placed_once() {
    let file = file("A; %1%\n\n%2% B");
    let comment = |at: usize| Comment { text: at.to_string(), span: file.span(at..at + 3) };
    let mut comments = Comments::new(vec![comment(8), comment(3)]);
    assert_eq!(comments.take_trailing(&file, file.span(0..1)), Some(comment(3)));
    assert_eq!(comments.take_trailing(&file, file.span(0..1)), None);
    assert_eq!(comments.take_before(12), [comment(8)]);
    assert_eq!(comments.take_before(12), []);
    assert_eq!([3, 8, 12].map(|at| file.has_gap_before(at)), [false, true, false]);
}

#[test]
fn a_very_long_line_is_cut_and_keeps_its_columns() {
    let sources = [file(&format!("A\n{0}X{0}", "¬".repeat(100_000)))];
    let diagnostic = Diagnostic::error(sources[0].span(200_002..200_003), "m");
    let shown = Renderer::new(&sources, Style::Plain).render(&[diagnostic]);
    let line = format!("2 | {}X{}\n  | {}^\n", "¬".repeat(25), "¬".repeat(24), " ".repeat(25));
    assert_eq!(shown, format!("error: m\n --> a.alw:2:100001\n  |\n{line}\n"));
}
