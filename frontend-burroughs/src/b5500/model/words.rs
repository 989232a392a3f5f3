//! What the 48 bits of a word are used for: characters, an integer, a real or one truth value.

use super::links::settle;
use super::{Definition, Id, Model, Rep, Source};
use crate::b5500::ast::{Class, Expr, ExprKind, Type};
use crate::b5500::lex::Kind;

pub const WORD_BITS: i64 = 48;
/// An ALPHA variable is a STRING of this length, as in the paper's table.
pub const TEXT_LENGTH: usize = 6;
const FIRST_CHARACTER_BIT: i64 = 12;
const CHARACTER_BITS: i64 = 6;

impl Model<'_> {
    /// Starts from the plainest form for each variable, and gives it up where a store does not fit.
    pub(super) fn choose_representations(&mut self) {
        for id in self.ids() {
            let symbol = &self[id];
            let is_unknown = symbol.is_formal() && symbol.facts.actuals.is_empty();
            let is_foreign = matches!(symbol.definition, Definition::Foreign);
            let is_whole = symbol.ty != Some(Type::Real) || !(is_unknown || is_foreign);
            // Nothing sets an OWN string to its zeros.
            if symbol.ty == Some(Type::Alpha) && (symbol.is_own || is_foreign) {
                self.symbols[id.0].rep = Rep::Long;
            }
            self.facts(id).is_whole = is_whole;
            for actual in self[id].facts.actuals.clone() {
                self.stores.push((id, Source::Value(actual)));
                let is_shared = self[id].facts.is_assigned || self[id].class != Class::Variable;
                let variable = self.head(actual).filter(|_| is_shared);
                self.stores.extend(variable.map(|variable| (variable, Source::Formal(id))));
            }
        }
        settle(self.stores.len(), |index| self.admit(index));
        self.retype_formal_arrays();
    }

    /// Makes room in a variable for one of the things stored there. Tells whether it had to.
    fn admit(&mut self, index: usize) -> bool {
        let (id, source) = self.stores[index];
        let (is_text, is_whole, is_bits) = match source {
            Source::Value(value) => {
                (self.is_text(value), self.is_whole(value), self.is_bits(value))
            }
            Source::Part(part, value) => {
                (self.characters(part).is_some() && self.is_text(value), true, true)
            }
            Source::Step(step) => (false, self.is_whole(step), false),
            Source::Formal(formal) => {
                let formal = &self[formal];
                let is_whole = formal.facts.is_whole || !formal.facts.is_assigned;
                (matches!(formal.rep, Rep::Text(_)), is_whole, formal.facts.is_bits)
            }
            Source::Card(width) => (
                width.is_some_and(|width| width as usize <= TEXT_LENGTH),
                self[id].ty == Some(Type::Alpha),
                false,
            ),
            Source::Number => (false, false, false),
        };
        let symbol = &mut self.symbols[id.0];
        let before = (symbol.rep, symbol.facts.is_whole, symbol.facts.is_bits);
        if matches!(symbol.rep, Rep::Text(_)) && !is_text {
            symbol.rep = Rep::Long;
        }
        symbol.facts.is_whole &= is_whole || symbol.rep == Rep::Integer;
        symbol.facts.is_bits |= is_bits && symbol.rep == Rep::Logical;
        before != (symbol.rep, symbol.facts.is_whole, symbol.facts.is_bits)
    }

    /// The B5500 let an array of any arithmetic type be passed for any other.
    fn retype_formal_arrays(&mut self) {
        let is_number = |rep: Rep| rep.is_real() || rep == Rep::Integer;
        for id in self.ids() {
            if matches!(self[id].class, Class::Array | Class::Procedure) && self[id].is_formal() {
                let mut reps: Vec<_> = self.roots(id).into_iter().map(|id| self[id].rep).collect();
                reps.dedup();
                if let ([rep], true) = (reps.as_slice(), is_number(self[id].rep)) {
                    self.symbols[id.0].rep = if is_number(*rep) { *rep } else { self[id].rep };
                }
            }
        }
    }

    /// The first character and the length of a partial word that is whole characters of a STRING.
    pub fn characters(&self, field: &Expr) -> Option<(usize, usize)> {
        let ExprKind::Field(parts) = &field.kind else { return None };
        let (offset, bits) =
            (self.constant(&parts[1])? - FIRST_CHARACTER_BIT, self.constant(&parts[2])?);
        let is_aligned = offset % CHARACTER_BITS == 0 && bits % CHARACTER_BITS == 0;
        let fits = offset >= 0 && bits > 0 && FIRST_CHARACTER_BIT + offset + bits <= WORD_BITS;
        let is_string = matches!(self[self.variable(&parts[0])?].rep, Rep::Text(_));
        (is_aligned && fits && is_string)
            .then_some(((offset / CHARACTER_BITS) as usize, (bits / CHARACTER_BITS) as usize))
    }

    /// The expressions whose value may be this one's, if it only chooses or passes one on.
    fn choices(expr: &Expr) -> Option<&[Expr]> {
        match &expr.kind {
            ExprKind::Parenthesised(_) => Some(expr.parts()),
            ExprKind::If(_) | ExprKind::Case(_) => Some(&expr.parts()[1..]),
            ExprKind::Assign(parts) => Some(&parts[..1]),
            _ => None,
        }
    }

    fn symbol_has(&self, expr: &Expr, fact: impl Fn(Id) -> bool) -> bool {
        self.head(expr).is_some_and(fact)
    }

    fn is_text(&self, expr: &Expr) -> bool {
        match (&expr.kind, Self::choices(expr)) {
            (_, Some(choices)) => choices.iter().all(|choice| self.is_text(choice)),
            (ExprKind::String, _) => self.tokens[expr.first].text.chars().count() <= TEXT_LENGTH,
            (ExprKind::Number, _) => self.number(expr) == Some(0.0),
            (ExprKind::Field(_), _) => self.characters(expr).is_some(),
            _ => self.symbol_has(expr, |id| matches!(self[id].rep, Rep::Text(_))),
        }
    }

    /// Whether the B5500 held the value with an exponent of zero.
    pub fn is_whole(&self, expr: &Expr) -> bool {
        let all = |parts: &[Expr]| parts.iter().all(|part| self.is_whole(part));
        let text = self.tokens[expr.first].text.as_str();
        match (&expr.kind, Self::choices(expr)) {
            (_, Some(choices)) => all(choices),
            (ExprKind::Number, _) => !text.contains(['.', '@']),
            (ExprKind::Unary(_), _) => all(expr.parts()),
            (ExprKind::Binary(parts), _) => match self.kind(parts[0].last + 1) {
                Kind::Slash => false,
                Kind::Div => true,
                Kind::Star => all(&parts[..]) && self.number(&parts[1]).is_none_or(|n| n >= 0.0),
                _ => all(&parts[..]),
            },
            _ if !expr.is_named() => true,
            _ if self.head(expr).is_some() => self.symbol_has(expr, |id| self[id].facts.is_whole),
            _ => match text {
                "ENTIER" | "SIGN" | "TIME" => true,
                "ABS" | "MAX" | "MIN" => all(expr.parts()),
                _ => self.octal(expr).is_some_and(|word| word >> 39 & 0o77 == 0),
            },
        }
    }

    /// The word that `OCT` and up to 16 digits stand for in a FILL.
    pub fn octal(&self, expr: &Expr) -> Option<u64> {
        let digits = self.tokens[expr.first].text.strip_prefix("OCT")?;
        let is_word = matches!(expr.kind, ExprKind::Name) && digits.len() <= 16;
        u64::from_str_radix(digits, 8).ok().filter(|_| is_word)
    }

    /// Whether a Boolean expression may carry more of a word than its last bit.
    pub fn is_bits(&self, expr: &Expr) -> bool {
        let any = |parts: &[Expr]| parts.iter().any(|part| self.is_bits(part));
        match (&expr.kind, Self::choices(expr)) {
            (_, Some(choices)) => any(choices),
            (ExprKind::Transfer(word), _) if self.kind(expr.first) == Kind::Boolean => {
                let is_bit = match &word.kind {
                    ExprKind::Field(parts) => self.constant(&parts[2]) == Some(1),
                    _ => matches!(self.constant(word), Some(0 | 1)),
                };
                !is_bit
            }
            (ExprKind::Unary(_), _) => any(expr.parts()),
            (ExprKind::Binary(parts), _) => {
                !self.kind(parts[0].last + 1).is_relation() && any(&parts[..])
            }
            _ => self.symbol_has(expr, |id| self[id].facts.is_bits),
        }
    }
}
