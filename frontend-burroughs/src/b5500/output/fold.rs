//! Folds a line that has grown too long on to cards of 72 columns.

use super::Card;
use crate::b5500::deck::MARGIN;

/// How much further than its line a continuation card is indented.
const HANG: usize = 3;
/// The deepest indent of a card that has had to be folded.
const DEEPEST: usize = 40;

/// Text that stays on one card if it can.
pub struct Atom {
    pub text: String,
    pub gap: usize,
    pub is_flagged: bool,
    pub in_comment: bool,
}

#[derive(Default)]
pub struct Row {
    pub indent: usize,
    pub line: usize,
    pub atoms: Vec<Atom>,
}

impl Atom {
    fn width(&self) -> usize {
        self.text.chars().count()
    }

    fn nesting(&self) -> isize {
        if self.in_comment || self.text.contains('"') {
            return 0;
        }
        self.text.matches('(').count() as isize - self.text.matches(')').count() as isize
    }
}

impl Row {
    pub fn push(&mut self, mut atom: Atom) {
        let is_letter = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '\'' | '"');
        match self.atoms.last() {
            None => atom.gap = 0,
            Some(last) if last.text.ends_with(is_letter) && atom.text.starts_with(is_letter) => {
                atom.gap = atom.gap.max(1);
            }
            Some(_) => {}
        }
        self.atoms.push(atom);
    }

    fn excess(&self) -> usize {
        let width: usize = self.atoms.iter().map(|atom| atom.gap + atom.width()).sum();
        (self.indent + width).saturating_sub(MARGIN)
    }

    /// Gives up runs of blanks, and the ends of rules such as `*****`, to make the line fit.
    fn squeeze(&mut self) {
        let mut excess = self.excess();
        for atom in self.atoms.iter_mut().rev() {
            let blanks = atom.gap.saturating_sub(1).min(excess);
            atom.gap -= blanks;
            excess -= blanks;
            let first = atom.text.bytes().next().filter(u8::is_ascii_punctuation);
            let rule = atom.text.bytes().take_while(|byte| Some(*byte) == first).count();
            let marks = if atom.in_comment { rule.saturating_sub(3).min(excess) } else { 0 };
            atom.text.drain(..marks);
            excess -= marks;
        }
    }

    pub fn fold(mut self, cards: &mut Vec<Card>) {
        // In column 1 these would make a control card of Algol W's.
        let starts_control = |atom: &Atom| atom.text.starts_with(['%', '$', '@', '/']);
        if self.atoms.first().is_some_and(starts_control) {
            self.indent = self.indent.max(1);
        }
        self.squeeze();
        if self.excess() > 0 {
            self.indent = self.indent.min(DEEPEST);
        }
        let label = match self.atoms.as_slice() {
            [name, colon, next, ..] if colon.text == ":" => name.width() + 1 + next.gap,
            _ => 0,
        };
        let hang = (self.indent + label + HANG).min(DEEPEST + HANG);
        let (mut rest, mut indent) = (self.atoms.as_slice(), self.indent);
        while let Some(first) = rest.first() {
            indent = indent.min(MARGIN.saturating_sub(first.width()).max(indent.min(1)));
            let (card, after) = rest.split_at(fitting(rest, indent));
            self.punch(card, indent, cards);
            // What follows a whole statement lines up with it.
            let is_whole = card.last().is_some_and(|atom| atom.text.ends_with(';'));
            let is_first = rest.len() == self.atoms.len();
            let ends_statement = is_whole && is_first && !card.iter().any(|a| a.text == "BEGIN");
            (rest, indent) = (after, if ends_statement { hang - HANG } else { hang });
        }
    }

    /// A string that no card can hold runs on from column 72 to column 1.
    fn punch(&self, atoms: &[Atom], indent: usize, cards: &mut Vec<Card>) {
        let mut text = " ".repeat(indent);
        for (number, atom) in atoms.iter().enumerate() {
            text += &" ".repeat(if number == 0 { 0 } else { atom.gap });
            text += &atom.text;
        }
        let mut is_flagged = atoms.iter().any(|atom| atom.is_flagged);
        for part in text.chars().collect::<Vec<_>>().chunks(MARGIN) {
            let is_flagged = std::mem::take(&mut is_flagged);
            cards.push(Card { text: part.iter().collect(), is_flagged, line: self.line });
        }
    }
}

/// How many atoms to put on a card: at least one, and up to the best place to break.
fn fitting(atoms: &[Atom], indent: usize) -> usize {
    let (mut column, mut depth) = (indent, 0);
    let mut best = (isize::MAX, 1);
    for (count, atom) in atoms.iter().enumerate() {
        if count > 0 {
            // A fuller card is better, but a break between the larger parts matters more.
            let cost = 8 * depth + awkwardness(&atoms[count - 1], atom) - column as isize / 2;
            best = if cost <= best.0 { (cost, count) } else { best };
            column += atom.gap;
        }
        column += atom.width();
        depth += atom.nesting();
        if column > MARGIN {
            return best.1;
        }
    }
    atoms.len()
}

fn awkwardness(before: &Atom, after: &Atom) -> isize {
    let is_operator =
        |atom: &Atom| matches!(atom.text.as_str(), "+" | "-" | "*" | "/" | "AND" | "OR");
    match (before.text.as_str(), after.text.as_str()) {
        (_, next) if next.starts_with([';', ',', ')', ':']) && after.gap == 0 => 200,
        (_, "COMMENT") => -10,
        ("COMMENT" | "LONG" | "GO" | "TO" | "IF" | "FOR" | "WHILE" | "CASE", _) | (_, ":=") => 50,
        _ if before.in_comment && after.in_comment => 20,
        (_, "BEGIN" | "ELSE") => -6,
        (last, _) if last.ends_with(';') => 0,
        ("DO" | "THEN" | "ELSE" | "OF", _) | (_, "END") => 4,
        (last, _) if last.ends_with(',') => 8,
        _ if is_operator(after) => 14,
        _ if after.gap > 0 => 24,
        _ => 60,
    }
}
