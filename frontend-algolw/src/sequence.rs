//! Checks a deck's sequence fields, which show cards that were shuffled or strayed in.

use algolx_source::{Card, Diagnostic};

use crate::codes::Code;

/// Warnings 1016 and 1017, each for its first instance only.
pub fn check<'a>(cards: &[Card<'a>]) -> impl Iterator<Item = Diagnostic> + use<> {
    let field = |card: &Card<'a>| card.split_at(72).1.split_at(8).0;
    let fields: Vec<_> = cards.iter().map(field).filter(|it| !it.is_blank()).collect();
    let numbered: Vec<_> =
        fields.iter().filter_map(|it| Some((it.span, parts(it.text)?))).collect();
    let disorder = numbered.windows(2).find_map(|pair| {
        let [(_, (earlier_name, earlier)), (span, (name, number))] = pair else { return None };
        let message = match name == earlier_name {
            true if number > earlier => return None,
            true => "this sequence number is not greater than the one before it",
            false => "this sequence field has another name than the one before it",
        };
        Some(Code::SequenceOrder.warning(*span, message).with_hint("check the order of the cards"))
    });
    let trash = fields.first().filter(|it| parts(it.text).is_none()).map(|first| {
        let warning = Code::SequenceTrash.warning(first.span, "this sequence field has no number");
        warning.with_hint("columns 73 to 80 are ignored")
    });
    disorder.into_iter().chain(trash)
}

/// The name and the number of a field that has one. Marks are no part of the name.
fn parts(field: &str) -> Option<(&str, u32)> {
    let field = field.trim();
    let name = field.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((
        name.trim_matches(|c: char| !c.is_ascii_alphanumeric()),
        field[name.len()..].parse().ok()?,
    ))
}
