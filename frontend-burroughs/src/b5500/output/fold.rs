//! Folds a line that has grown too long on to cards of 72 columns.

use super::Card;
use crate::b5500::deck::MARGIN;

/// How much further than its statement a continuation card is indented.
const HANG: usize = 3;
/// The deepest indent of a card that has had to be folded.
const DEEPEST: usize = 42;

/// How many atoms are searched for the END of a BEGIN.
const LONGEST_BLOCK: usize = 400;

/// Text that stays on one card if it can.
pub struct Atom {
    pub text: String,
    pub gap: usize,
    pub is_flagged: bool,
    pub in_comment: bool,
}

#[derive(Default)]
pub struct Row {
    indent: usize,
    /// The line of the deck that the row has reached.
    pub line: usize,
    /// The line on which it began.
    origin: usize,
    atoms: Vec<Atom>,
    width: usize,
    /// How much of the width is blanks that can be given up.
    slack: usize,
}

impl Atom {
    fn width(&self) -> usize {
        self.text.chars().count()
    }

    fn is(&self, word: &str) -> bool {
        !self.in_comment && self.text == word
    }

    fn brackets(&self) -> isize {
        if self.in_comment || self.text.contains('"') {
            return 0;
        }
        self.text.matches('(').count() as isize - self.text.matches(')').count() as isize
    }

    /// How this changes the depth of brackets and blocks together.
    fn nesting(&self) -> isize {
        self.brackets() + self.blocks()
    }

    fn blocks(&self) -> isize {
        isize::from(self.is("BEGIN")) - isize::from(self.is("END"))
    }
}

impl Row {
    pub fn new(indent: usize, line: usize) -> Self {
        Self { indent, line, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.atoms.is_empty()
    }

    pub fn overflows(&self) -> bool {
        self.indent + self.width - self.slack > MARGIN
    }

    pub fn push(&mut self, mut atom: Atom) {
        let is_letter = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '\'');
        let runs_into = |last: &str, next: &str| {
            (last.ends_with(is_letter) && next.starts_with(is_letter))
                || (last.ends_with('"') && next.starts_with('"'))
        };
        match self.atoms.last() {
            None => (atom.gap, self.origin) = (0, self.line),
            Some(last) if last.in_comment && atom.in_comment => {}
            Some(last) if runs_into(&last.text, &atom.text) => {
                atom.gap = atom.gap.max(1);
            }
            Some(_) => {}
        }
        self.width += atom.gap + atom.width();
        self.slack += atom.gap.saturating_sub(1);
        self.atoms.push(atom);
    }

    /// Gives up runs of blanks, and the ends of rules such as `*****`, to make the line fit.
    fn squeeze(&mut self, label: usize) {
        let mut excess = (self.indent + self.width).saturating_sub(MARGIN);
        for atom in self.atoms.iter_mut().skip(label).rev() {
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
        // Statements line up after a label, and not under it.
        let label = match self.atoms.as_slice() {
            [name, colon, next, ..] if colon.is(":") => name.width() + 1 + next.gap,
            _ => 0,
        };
        self.squeeze(if label > 0 { 3 } else { 0 });
        let mut folder = Folder { cards, line: self.origin };
        folder.statements(&self.atoms, self.indent, self.indent + label);
    }
}

struct Folder<'a> {
    cards: &'a mut Vec<Card>,
    line: usize,
}

fn fits(atoms: &[Atom], indent: usize) -> bool {
    let mut column = indent;
    atoms.iter().enumerate().all(|(index, atom)| {
        column += atom.width() + if index == 0 { 0 } else { atom.gap };
        column <= MARGIN
    })
}

/// The index of the END that goes with the BEGIN that comes first.
fn matching_end(atoms: &[Atom]) -> Option<usize> {
    let mut depth = 0;
    atoms.iter().take(LONGEST_BLOCK).position(|atom| {
        depth += atom.blocks();
        depth == 0
    })
}

/// How many atoms the first statement has, with its semicolon.
fn statement_length(atoms: &[Atom]) -> usize {
    let (mut index, mut brackets) = (0, 0);
    while let Some(atom) = atoms.get(index) {
        brackets += atom.brackets();
        index += 1 + if atom.is("BEGIN") { matching_end(&atoms[index..]).unwrap_or(0) } else { 0 };
        let ends = atoms[index - 1].text.ends_with(';') && brackets <= 0;
        if ends && atoms.get(index).is_none_or(|next| next.text != ";") {
            break;
        }
    }
    index
}

impl Folder<'_> {
    /// Puts as many whole statements on each card as fit. The first card is indented by `first`.
    fn statements(&mut self, mut atoms: &[Atom], mut first: usize, indent: usize) {
        let (mut indent, mut hang) = (indent.min(DEEPEST), 0);
        while !atoms.is_empty() {
            let mut length = statement_length(atoms);
            let mut last = 0;
            while length < atoms.len() && fits(&atoms[..length], first) {
                let longer = length + statement_length(&atoms[length..]);
                if !fits(&atoms[..longer], first) {
                    break;
                }
                (last, length) = (length, longer);
            }
            let (card, rest) = atoms.split_at(length);
            self.statement(card, first, indent + hang);
            // A procedure's body is indented under its heading.
            hang =
                if card[last..].iter().take(3).any(|atom| atom.is("PROCEDURE")) { HANG } else { 0 };
            // A block that goes on to later lines holds the statements that follow.
            if card.iter().map(Atom::blocks).sum::<isize>() > 0 {
                indent =
                    (indent + if card[0].is("BEGIN") { "BEGIN ".len() } else { HANG }).min(DEEPEST);
            }
            (atoms, first) = (rest, indent + hang);
        }
    }

    /// Gives the BEGIN and END of a long compound statement cards of their own.
    fn statement(&mut self, mut atoms: &[Atom], mut first: usize, indent: usize) {
        while !fits(atoms, first) {
            let mut brackets = 0;
            let begin = atoms.iter().position(|atom| {
                brackets += atom.brackets();
                atom.is("BEGIN") && brackets <= 0
            });
            let block =
                begin.and_then(|begin| Some((begin, begin + matching_end(&atoms[begin..])?)));
            let Some((begin, end)) = block else { break };
            let is_labelled = atoms[..begin].last().is_none_or(|atom| atom.text.ends_with(':'));
            let inner = if is_labelled { indent } else { (indent + HANG).min(DEEPEST) };
            let closers = |atom: &&Atom| closes(atom) || atom.is("DO");
            let after = end + 1 + atoms[end + 1..].iter().take_while(closers).count();
            if is_labelled {
                self.words(&atoms[..=begin], first, indent);
            } else if fits(&atoms[begin..after], inner) {
                self.words(&atoms[..begin], first, indent);
                self.punch(&atoms[begin..after], inner);
                (atoms, first) = (&atoms[after..], indent);
                continue;
            } else {
                self.words(&atoms[..begin], first, indent);
                self.punch(&atoms[begin..=begin], inner);
            }
            self.statements(&atoms[begin + 1..end], inner, inner);
            self.words(&atoms[end..after], inner, inner);
            (atoms, first) = (&atoms[after..], indent);
        }
        self.words(atoms, first, indent);
    }

    /// Fills cards, breaking each at the best place.
    fn words(&mut self, mut atoms: &[Atom], mut first: usize, indent: usize) {
        if !fits(atoms, first) {
            first = first.min(DEEPEST);
        }
        let mut depth = 0;
        while !atoms.is_empty() {
            let unbroken = 1 + atoms[1..].iter().take_while(|atom| closes(atom)).take(3).count();
            let width: usize = atoms[..unbroken].iter().map(Atom::width).sum();
            first = first.min(MARGIN.saturating_sub(width));
            let (card, rest) = atoms.split_at(fitting(atoms, first, depth));
            depth += card.iter().map(Atom::nesting).sum::<isize>();
            self.punch(card, first);
            (atoms, first) = (rest, indent + HANG);
        }
    }

    /// A string that no card can hold runs on from column 72 to column 1.
    fn punch(&mut self, atoms: &[Atom], indent: usize) {
        // In column 1 these could make a control card of Algol W's.
        let is_control =
            atoms.first().is_some_and(|atom| atom.text.starts_with(['%', '$', '@', '/']));
        let mut text = " ".repeat(indent.max(usize::from(is_control)));
        for (number, atom) in atoms.iter().enumerate() {
            text += &" ".repeat(if number == 0 { 0 } else { atom.gap });
            text += &atom.text;
        }
        let mut is_flagged = atoms.iter().any(|atom| atom.is_flagged);
        for part in text.chars().collect::<Vec<_>>().chunks(MARGIN) {
            let is_flagged = std::mem::take(&mut is_flagged);
            self.cards.push(Card { text: part.iter().collect(), is_flagged, line: self.line });
        }
    }
}

/// Whether an atom is punctuation that belongs with the one before.
fn closes(atom: &Atom) -> bool {
    atom.gap == 0 && atom.text.starts_with([';', ',', ')', ':'])
}

/// How many atoms to put on a card: at least one, and up to the best place to break.
fn fitting(atoms: &[Atom], indent: usize, mut depth: isize) -> usize {
    let mut column = indent;
    let mut best = (isize::MAX, 1);
    for (count, atom) in atoms.iter().enumerate() {
        if count > 0 {
            // A fuller card is better, but a break between the larger parts matters more.
            let cost =
                12 * depth + awkwardness(&atoms[count - 1], atom, depth) - column as isize / 2;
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

fn awkwardness(before: &Atom, after: &Atom, depth: isize) -> isize {
    match (before.text.as_str(), after.text.as_str()) {
        _ if closes(after) => 200,
        (_, "COMMENT") => -10,
        ("COMMENT", _) => 50,
        _ if before.in_comment && after.in_comment && after.gap > 0 => 20,
        ("LONG" | "GO" | "TO" | "IF" | "FOR" | "WHILE" | "CASE", _) | (_, ":=") => 50,
        ("THEN" | "ELSE", _) | (_, "ELSE") if depth > 0 => 22,
        (_, "BEGIN" | "ELSE") if depth <= 0 => -6,
        (last, _) if last.ends_with(';') => 0,
        ("DO" | "THEN" | "ELSE" | "OF", _) | (_, "END") => 4,
        (last, _) if last.ends_with(',') => 8,
        (_, "AND" | "OR") => 8,
        (_, "+" | "-") => 12,
        (_, "*" | "/") => 18,
        _ if after.gap > 0 => 24,
        _ => 60,
    }
}
