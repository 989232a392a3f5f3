//! The syntax of formats (A10.3), and walking through one.

use crate::algol68::conversion::Layout;
use crate::algol68::error::{Reasoned, within};

const LARGEST_NUMBER: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    Integer,
    /// With the number of digits after the point.
    Real(Layout, usize),
    String,
}

/// An alphanumeric code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub conversion: Conversion,
    pub width: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Line,
    Page,
    Remain,
    Skip(usize),
    Column(usize),
}

#[derive(Clone, Copy, Debug)]
enum Code {
    Field(Field),
    Control(Control),
    /// Opens a group, with its number of turns. The stream group has none.
    Open(Option<usize>),
    Close,
}

/// A format other than `STREAM`, and how far it has been used.
#[derive(Debug, Default)]
pub struct Format {
    pub record_length: Option<usize>,
    codes: Vec<Code>,
    next: usize,
    /// Each open group's first code, and its turns that are left.
    groups: Vec<(usize, Option<usize>)>,
}

impl Format {
    /// `None` stands for `STREAM`.
    pub fn parse(text: &str) -> Reasoned<Option<Self>> {
        let text = text.replace(' ', "").to_ascii_uppercase();
        if text == "STREAM" {
            return Ok(None);
        }
        let mut parser = Parser { rest: &text };
        let parsed = parser.format();
        parsed.map(Some).map_err(|reason| format!("in the format {text:?}, {reason}"))
    }

    pub fn is_only_for_the_printer(&self) -> bool {
        self.codes.iter().any(|code| matches!(code, Code::Control(Control::Page | Control::Remain)))
    }

    pub fn is_in_stream_group(&self) -> bool {
        matches!(self.groups.first(), Some((_, None)))
    }

    /// Moves on over the next control code, if one comes before the next field.
    pub fn control(&mut self) -> Option<Control> {
        loop {
            let code = *self.codes.get(self.next)?;
            self.next += usize::from(!matches!(code, Code::Field(_)));
            match code {
                Code::Field(_) => return None,
                Code::Control(control) => return Some(control),
                Code::Open(turns) => self.groups.push((self.next, turns)),
                Code::Close => {
                    if let Some((first, turns)) = self.groups.pop().filter(|(_, n)| *n != Some(1)) {
                        self.groups.push((first, turns.map(|turns| turns - 1)));
                        self.next = first;
                    }
                }
            }
        }
    }

    /// The field that is next once the control codes have been passed, unless none is left.
    pub fn field(&self) -> Option<Field> {
        match self.codes.get(self.next) {
            Some(Code::Field(field)) => Some(*field),
            _ => None,
        }
    }

    pub fn pass_field(&mut self) {
        self.next += 1;
    }
}

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    fn eat(&mut self, symbol: &str) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn missing<T>(&self, what: &str) -> Reasoned<T> {
        match self.rest {
            "" => Err(format!("{what} is missing at the end")),
            rest => Err(format!("{what} is missing before {rest:?}")),
        }
    }

    fn expect(&mut self, symbol: &str) -> Reasoned<()> {
        if self.eat(symbol) { Ok(()) } else { self.missing(&format!("`{symbol}`")) }
    }

    fn after_digits(&self) -> &str {
        self.rest.trim_start_matches(|c: char| c.is_ascii_digit())
    }

    fn number(&mut self, least: usize) -> Reasoned<usize> {
        let (digits, rest) = self.rest.split_at(self.rest.len() - self.after_digits().len());
        if digits.is_empty() {
            return self.missing("a number");
        }
        self.rest = rest;
        within("a number", digits.parse().unwrap_or(i64::MAX), least, LARGEST_NUMBER)
    }

    fn format(&mut self) -> Reasoned<Format> {
        let mut format = Format::default();
        if self.after_digits().starts_with(',') {
            format.record_length = Some(self.number(1)?);
            self.expect(",")?;
        }
        let (mut depth, mut stream_group) = (0, None);
        loop {
            if depth == 0 && self.eat("*(") {
                stream_group = Some(format.codes.len());
            }
            let code = if stream_group == Some(format.codes.len()) {
                Code::Open(None)
            } else {
                self.item()?
            };
            format.codes.push(code);
            if matches!(code, Code::Open(_)) {
                depth += 1;
                continue;
            }
            while depth > 0 && self.eat(")") {
                depth -= 1;
                format.codes.push(Code::Close);
            }
            match (depth, self.rest, stream_group) {
                (0, "", _) => break,
                (0, _, Some(_)) => return Err("the stream group is not the last item".to_owned()),
                (_, "", _) => return self.missing("`)`"),
                _ => self.expect(",")?,
            }
        }
        let has_field = |codes: &[Code]| codes.iter().any(|code| matches!(code, Code::Field(_)));
        if stream_group.is_some_and(|first| !has_field(&format.codes[first..])) {
            return Err("the stream group has only control codes".to_owned());
        }
        Ok(format)
    }

    fn item(&mut self) -> Reasoned<Code> {
        let field = |conversion, width| Code::Field(Field { conversion, width });
        let layout = if self.rest.starts_with('E') { Layout::Exponent } else { Layout::Fixed };
        Ok(if self.eat("I") {
            field(Conversion::Integer, self.number(1)?)
        } else if self.eat("S") {
            field(Conversion::String, self.number(1)?)
        } else if self.eat("E") || self.eat("F") {
            let width = self.number(1)?;
            self.expect(".")?;
            field(Conversion::Real(layout, self.number(0)?), width)
        } else if self.eat("X") {
            Code::Control(Control::Skip(self.number(1)?))
        } else if self.eat("C") {
            Code::Control(Control::Column(self.number(1)?))
        } else if self.eat("L") {
            Code::Control(Control::Line)
        } else if self.eat("P") {
            Code::Control(Control::Page)
        } else if self.eat("R") {
            Code::Control(Control::Remain)
        } else if self.after_digits() != self.rest {
            let turns = self.number(1)?;
            self.expect("(")?;
            Code::Open(Some(turns))
        } else {
            return self.missing("a code");
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first codes of the developed format: widths for fields, and a letter for the others.
    fn developed(text: &str) -> String {
        let mut format = Format::parse(text).unwrap().unwrap();
        let next = || match format.control() {
            Some(control) => Some(format!("{control:?}")[..1].to_owned()),
            None => format.field().inspect(|_| format.pass_field()).map(|it| it.width.to_string()),
        };
        std::iter::from_fn(next).take(12).collect()
    }

    #[test]
    fn groups_are_developed() {
        assert_eq!(developed("I4, 3(I5, S4)"), "4545454");
        assert_eq!(developed("2(i1,2(L,f 2.0)),P"), "1L2L21L2L2P");
        assert_eq!(developed("80,I9,*(2(I1),X3)"), "911S11S11S11");
    }

    #[test]
    fn stream_stands_alone() {
        assert!(Format::parse(" stream ").unwrap().is_none());
        assert!(Format::parse("80,STREAM").is_err());
    }

    #[test]
    fn faulty_formats_are_refused() {
        let syntax =
            ["", "I", "I4,", "I4I4", "F8", "2I4", "(I4)", "2(I4", "I4)", "2()", "80,", "é"];
        let numbers = ["I0", "I256", "0(I4)", "F8.256", "X99999999999999999999", "0,I4"];
        let streams = ["*(L,X2)", "*(I4),I4", "2(*(I4))", "*(*(I4))", "*(I4),*(I4)", "*I4"];
        for text in syntax.iter().chain(&numbers).chain(&streams) {
            assert!(Format::parse(text).is_err(), "{text}");
        }
    }
}
