//! The 1968 translator: the paper's symbol table and its four transformations, with a flag on
//! each construct of its section 4. It reads tokens, so the deck need not parse.

use algolx_source::Diagnostic;

use super::ast::{Class, Formal, Heading, Type};
use super::deck::Cards;
use super::flag::Advice;
use super::lex::{Kind, Pos, Token};
use super::output::{Piece, Text, text};
use super::parse::Grammar;
use super::spelling;

pub fn translate(cards: &Cards<'_>, tokens: &[Token]) -> (Text, Vec<Diagnostic>) {
    let grammar = Grammar::new(cards.file, tokens);
    let mut classic = Classic { cards, tokens, grammar, text: Text::default(), flags: Vec::new() };
    let mut at = 0;
    while classic.kind(at) != Kind::Eof {
        at = classic.construct(at);
    }
    (classic.text, classic.flags)
}

struct Classic<'a> {
    cards: &'a Cards<'a>,
    tokens: &'a [Token],
    grammar: Grammar<'a>,
    text: Text,
    flags: Vec<Diagnostic>,
}

impl Classic<'_> {
    fn kind(&self, at: Pos) -> Kind {
        self.tokens.get(at).map_or(Kind::Eof, |token| token.kind)
    }

    fn before(&self, at: Pos) -> Kind {
        at.checked_sub(1).map_or(Kind::Eof, |before| self.kind(before))
    }

    fn is_long(&self, at: Pos) -> bool {
        self.cards.lines[self.tokens[at].line].settings.long
    }

    fn flag(&mut self, at: Pos, advice: Advice) {
        self.text.push(Piece::Flag);
        self.flags.push(advice.at(self.tokens[at].span));
    }

    /// Translates what starts at a token, and gives the token after it.
    fn construct(&mut self, at: Pos) -> Pos {
        let keyword = at + usize::from(self.kind(at).is_type());
        match self.kind(keyword) {
            Kind::Procedure if self.before(at) != Kind::Stream => match self.grammar.heading(at) {
                Some((heading, end)) => return self.heading(at, &heading, end),
                None if keyword == at => {
                    self.text.push(Piece::Gap(at));
                    self.flag(at, HEADING);
                }
                None => {}
            },
            Kind::Array => return self.arrays(at, keyword),
            Kind::Define if keyword == at => {
                let end = (at + 1..).find(|at| self.kind(*at) != Kind::Quoted).unwrap_or(at);
                return end + usize::from(self.kind(end) == Kind::Semicolon);
            }
            Kind::Label if keyword == at => return self.labels(at),
            _ => {}
        }
        self.symbol(at);
        at + 1
    }

    fn symbol(&mut self, at: Pos) {
        // `10I5` is one phrase of a format.
        let touches = self.before(at) == Kind::Number
            && self.tokens[at - 1].span.end == self.tokens[at].span.start;
        let is_phrase = touches && self.kind(at) == Kind::Name && self.advice(at).is_none();
        if let (true, Some(Piece::Words(count))) = (is_phrase, self.text.0.last_mut()) {
            return count.push_str(&self.tokens[at].text);
        }
        self.text.push(Piece::Gap(at));
        if let Some(advice) = self.advice(at) {
            self.flag(at, advice);
        }
        // A star that does not follow an operand is no exponentiation: `A[I,*]`.
        let follows_operand = matches!(
            self.before(at),
            Kind::Name | Kind::Number | Kind::String | Kind::Close | Kind::CloseBracket
        );
        self.text.push(match self.kind(at) {
            Kind::Star if !follows_operand && self.before(at) != Kind::Eof => "*".to_owned(),
            _ => spelling::symbol(&self.tokens[at], self.is_long(at)),
        });
    }

    fn advice(&self, at: Pos) -> Option<Advice> {
        let token = &self.tokens[at];
        let is_octal =
            |digits: &str| !digits.is_empty() && digits.bytes().all(|d| d.is_ascii_digit());
        Some(match (token.kind, token.text.as_str()) {
            (Kind::Own, _) => OWN,
            (Kind::And | Kind::Or | Kind::Not, _) => PRECEDENCE,
            (Kind::Format | Kind::File, _) | (Kind::Name, "READ" | "WRITE") => INPUT_OUTPUT,
            (Kind::Name, "DOUBLE") => DOUBLE,
            (Kind::Switch, _) => SWITCH,
            (Kind::Name, "FILL") => FILL,
            (Kind::Alpha | Kind::Stream, _) => CHARACTERS,
            (Kind::Period, _) if self.kind(at + 1) == Kind::OpenBracket => CHARACTERS,
            (Kind::Name, name) if name.strip_prefix("OCT").is_some_and(is_octal) => OCTAL,
            (Kind::Number, "3") if self.kind(at + 1) == Kind::String => OCTAL,
            _ => return None,
        })
    }

    fn labels(&mut self, first: Pos) -> Pos {
        let is_part = |at: &Pos| matches!(self.kind(*at), Kind::Name | Kind::Comma);
        let end = (first + 1..).find(|at| !is_part(at)).unwrap_or(first);
        self.text.push(text![Piece::Gap(first), Piece::OpenComment, "LABEL"]);
        (first + 1..end).for_each(|at| self.symbol(at));
        self.text.push(Piece::CloseComment);
        end + usize::from(self.kind(end) == Kind::Semicolon)
    }

    /// Gives each list of bounds a declaration of its own (paper, 3b).
    fn arrays(&mut self, first: Pos, keyword: Pos) -> Pos {
        let ty = match first < keyword {
            true => spelling::symbol(&self.tokens[first], self.is_long(first)),
            false => spelling::real(self.is_long(first)).to_owned(),
        };
        if first < keyword {
            self.symbol(first);
            self.symbol(keyword);
        } else {
            self.text.push(text![Piece::Gap(first), format!("{ty} ARRAY")]);
        }
        let (mut at, mut depth) = (keyword + 1, 0);
        loop {
            match self.kind(at) {
                Kind::Semicolon | Kind::Begin | Kind::End | Kind::Eof => return at,
                Kind::Colon if depth == 1 => self.text.push(text![Piece::Gap(at), "::"]),
                Kind::Comma if depth == 0 && self.before(at) == Kind::CloseBracket => {
                    let again = format!("{ty} ARRAY ");
                    self.text.push(text![Piece::Gap(at), "; ", Piece::Gap(at + 1), again]);
                }
                _ => self.symbol(at),
            }
            depth += self.kind(at).nesting();
            at += 1;
        }
    }

    /// Moves the value part and the specifications into the parameter list (paper, 3b).
    fn heading(&mut self, first: Pos, heading: &Heading, end: Pos) -> Pos {
        if heading.ty.is_some() {
            self.text.push(Piece::Gap(first));
            self.flag(first, TYPED);
        }
        (first..=heading.name).for_each(|at| self.symbol(at));
        let mut parameters = Vec::new();
        for formal in &heading.formals {
            let advice = match &formal.specification {
                None => Some(HEADING),
                Some(known) if known.ty == Some(Type::Alpha) => Some(CHARACTERS),
                Some(known) => {
                    let fits =
                        matches!(known.class, Class::Variable | Class::Array | Class::Procedure);
                    (!fits).then_some(PARAMETER)
                }
            };
            self.flags.extend(advice.map(|advice| advice.at(self.tokens[formal.name].span)));
            let name = text![advice.map(|_| Piece::Flag), self.tokens[formal.name].text.as_str()];
            let rank = formal.specification.as_ref().map_or(0, |known| known.lower_bounds.len());
            parameters.push(spelling::Parameter { name, kind: self.formal_type(formal), rank });
        }
        if !parameters.is_empty() {
            self.text.push(text![Piece::Gap(heading.name + 1), spelling::parameters(parameters)]);
        }
        self.text.push(";");
        end
    }

    fn formal_type(&self, formal: &Formal) -> String {
        let Some(specified) = &formal.specification else { return String::new() };
        let (at, long) = (specified.at, self.is_long(specified.at));
        let ty = match self.kind(at).is_type() {
            true => spelling::symbol(&self.tokens[at], long),
            false => spelling::real(long).to_owned(),
        };
        match (specified.class, specified.ty) {
            (Class::Variable, _) if formal.by_value => ty + " VALUE",
            (Class::Variable, _) => ty,
            (Class::Array, _) => ty + " ARRAY",
            (Class::Procedure, Some(_)) => ty + " PROCEDURE",
            (Class::Procedure | Class::Label, _) => "PROCEDURE".to_owned(),
            (Class::FileSwitch | Class::FormatSwitch | Class::ListSwitch, _) => {
                format!("SWITCH {}", self.tokens[at + 1].text)
            }
            _ => self.tokens[at].text.clone(),
        }
    }
}

const TYPED: Advice = Advice(
    "an Algol W function ends with an expression for its value",
    "keep the result in a local variable, and put that variable before the last END",
);
const PARAMETER: Advice = Advice(
    "Algol W has no label, switch, file, format or list parameters",
    "for a label, pass the statement `GO TO L` and call the parameter in place of the jump",
);
const HEADING: Advice = Advice(
    "this procedure heading could not be rewritten in full",
    "give each parameter its type in the parameter list",
);
const OWN: Advice = Advice("Algol W has no OWN", "move the declaration to an outer block");
const PRECEDENCE: Advice = Advice(
    "in Algol W, AND, OR and ¬ bind more tightly than relations",
    "put each relation in parentheses",
);
const INPUT_OUTPUT: Advice = Advice(
    "Algol W has one reader, one printer and no formats",
    "leave out files and formats, and put a format's strings in the list of WRITE",
);
const DOUBLE: Advice =
    Advice("Algol W has no DOUBLE statement", "compute with LONG REAL variables");
const SWITCH: Advice = Advice("Algol W has no switches", "use a CASE statement");
const FILL: Advice = Advice("Algol W has no FILL statement", "assign to each element");
const CHARACTERS: Advice = Advice(
    "Algol W has no ALPHA words, STREAM procedures or partial words",
    "use STRING variables and substrings, or BITS",
);
const OCTAL: Advice = Advice(
    "Algol W has no octal constants",
    "write the number in decimal, or as BITS in hexadecimal",
);
