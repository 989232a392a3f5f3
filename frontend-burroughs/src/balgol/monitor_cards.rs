//! The `MONITOR` cards that come before the data, and trace the labels of a run (chapter X).

use algolx_source::{Card, Span};
use nom::Parser;
use nom::bytes::complete::tag_no_case;
use nom::character::complete::{alphanumeric1, multispace0, multispace1};
use nom::combinator::{all_consuming, map_res, opt};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded};

use super::ast::{Name, Traced};
use super::lexer::{Scanned, digits, symbol, without_leading_zeros};

pub struct MonitorCard {
    pub labels: Vec<Traced>,
    pub span: Span,
}

impl MonitorCard {
    /// `None` if the card is anything else. It has no column 1.
    pub fn read<'a>(card: Card<'a>) -> Option<Self> {
        let name = |text: &'a str| -> Scanned<'a, Name> {
            let (rest, word) = preceded(multispace0, alphanumeric1).parse(text)?;
            let end = card.span.end - rest.len() as u32;
            let span = Span { start: end - word.len() as u32, end, ..card.span };
            Ok((rest, Name { text: without_leading_zeros(word).to_ascii_uppercase(), span }))
        };
        let arrival = delimited(symbol('('), map_res(digits, str::parse), symbol(')'));
        let labels = preceded(multispace1, separated_list1(symbol(','), (name, opt(arrival))));
        let whole = delimited(tag_no_case("MONITOR"), opt(labels), (symbol('$'), multispace0));
        let (_, labels) = all_consuming(preceded(multispace0, whole)).parse(card.text).ok()?;
        Some(Self { labels: labels.unwrap_or_default(), span: card.span })
    }
}
