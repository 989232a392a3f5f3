//! Files as they really come, in every dialect.

use std::fs;

use algolx::Dialect;
use algolx_runtime::ebcdic;

use crate::support::{Desk, Ran, repository};

fn map_lines(text: &str, change: impl Fn(usize, &str) -> String) -> String {
    text.lines().enumerate().map(|(index, line)| change(index + 1, line)).collect()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn card_images(text: &str) -> Vec<u8> {
    let cards = map_lines(text, |_, line| format!("{line:80}"));
    cards.chars().map(|character| ebcdic::encode(character).unwrap()).collect()
}

/// The ways of saving that apply to programs and data alike.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let mut opens = false;
    let typographic = text.chars().map(|character| {
        opens ^= matches!(character, '"' | '\'');
        match character {
            '"' => ['”', '“'][usize::from(opens)],
            '\'' => ['’', '‘'][usize::from(opens)],
            other => other,
        }
    });
    let tabbed = |line: &str| line.strip_prefix("        ").map(|rest| format!("\t{rest}"));
    vec![
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16(&format!("\u{feff}{text}").replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(text, u16::to_be_bytes)),
        ("Latin-1", text.bytes().map(|byte| if byte == b' ' { 0xA0 } else { byte }).collect()),
        ("EBCDIC", card_images(text)),
        ("CRLF and Ctrl-Z", (text.replace('\n', "\r\n") + "\x1a").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.trim_end().into()),
        ("tabs", map_lines(text, |_, line| tabbed(line).unwrap_or(line.into()) + "\n").into()),
        ("form feeds", map_lines(text, |_, line| format!("\x0c{line}\n")).into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("typographic quotes", typographic.collect::<String>().into()),
        ("lower case", text.to_lowercase().into()),
        ("blank lines", map_lines(text, |_, line| format!("\n{line}\n")).into()),
    ]
}

/// Forms that only a program takes.
fn layouts(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let numbered = map_lines(text, |number, line| format!("{line:72}{:08}\n", number * 10));
    let labelled = map_lines(text, |number, line| format!("{line:72}SUMS{number:04}\n"));
    let long = |line: &str| line.replacen(" + ", &format!("{:70} + ", ""), 1) + "\n";
    vec![
        ("sequence numbers in EBCDIC", card_images(&numbered)),
        ("sequence numbers", numbered.into()),
        ("sequence labels", labelled.into()),
        ("long lines", map_lines(text, |_, line| long(line)).into()),
    ]
}

/// The program adds three numbers from its cards. It is read under a name that says nothing.
/// A form in `ambiguous` must be refused with the given words.
fn every_form_gives_the_same(dialect: Dialect, ambiguous: &[(&str, &str, &str)]) {
    let case = repository("tests/programs/files/sum").join(dialect.name());
    let source = fs::read_to_string(case.with_extension(dialect.extension())).unwrap();
    let data = fs::read_to_string(case.with_extension("in")).unwrap();
    let desk = Desk::with(&[]);
    let run = |source: &[u8], data: &[u8]| {
        desk.write("DECK.TXT", source);
        let Ran { status, stdout, stderr } = desk.algolx_reading("run DECK.TXT", data);
        // The text of a string keeps its case.
        (status, stdout.to_uppercase(), stderr)
    };
    let clean = run(source.as_bytes(), data.as_bytes());
    assert!(clean.0 == Some(0) && clean.1.contains("1972"), "{clean:?}");

    let sources = savings(&source).into_iter().chain(layouts(&source));
    let sources = sources.map(|(form, bytes)| ("source", form, run(&bytes, data.as_bytes())));
    let cards =
        savings(&data).into_iter().map(|(form, b)| ("data", form, run(source.as_bytes(), &b)));
    let is_wrong = |(file, form, result): &(_, _, (_, _, String))| match ambiguous
        .iter()
        .find(|case| (case.0, case.1) == (*file, *form))
    {
        Some((.., words)) => result.0 == Some(0) || !result.2.contains(words),
        None => *result != clean,
    };
    let different: Vec<_> = sources.chain(cards).filter(is_wrong).collect();
    assert!(different.is_empty(), "{different:#?}");
}

#[test]
fn algol_w() {
    every_form_gives_the_same(Dialect::AlgolW, &[]);
}

#[test]
fn algol_68_19() {
    every_form_gives_the_same(
        Dialect::Algol68_19,
        &[("data", "blank lines", "the field is blank")],
    );
}

#[test]
fn balgol() {
    every_form_gives_the_same(Dialect::Balgol, &[("source", "long lines", "--columns")]);
}

#[test]
fn nu_algol() {
    every_form_gives_the_same(Dialect::NuAlgol, &[]);
}

#[test]
fn b5500() {
    every_form_gives_the_same(Dialect::B5500, &[]);
}

#[test]
fn doubt_about_column_73_is_left_to_the_user() {
    let source = format!("BEGIN\n{:>72}00000010\n{:>72}\nEND.\n", "WRITE(7", ")");
    let desk = Desk::with(&[("a.alw", &source)]);
    desk.algolx("run a.alw").exits(1).complains("a.alw:2:73").complains("--columns 72");
    desk.algolx("run a.alw --columns 72").exits(0).prints("7");
    desk.algolx("run a.alw --columns all").exits(0).prints("700000010");
}

#[test]
fn another_code_page_can_be_named() {
    let desk = Desk::with(&[]);
    desk.write("a.alw", b"BEGIN WRITE(\xc2 FALSE) END.");
    desk.algolx("check a.alw").exits(1);
    desk.algolx("run a.alw --encoding macintosh").exits(0).prints("TRUE");
    desk.algolx("check a.alw --encoding utf-8").exits(2).complains("not valid UTF-8");

    desk.write("b.alw", b"BEGIN IF \xac FALSE THEN\nWRITE(\"CAF\xc9\") END.");
    desk.algolx("run b.alw")
        .exits(0)
        .prints("CAFÉ")
        .complains("b.alw:2:11")
        .complains("--encoding");
    assert_eq!(desk.algolx("check b.alw --encoding latin1").exits(0).stderr, "");
}
