//! A WRITE whose list has a fixed length, as plain Algol W: its format becomes strings and
//! assignments to the editing variables.

use super::Repair;
use super::code::{Action, Code, Level, Literal};
use super::partial_words::last_bit;
use super::transfer::Carriage;
use crate::b5500::ast::{Count, Expr, Phrase};
use crate::b5500::model::{Form, Rep, TEXT_LENGTH, Transfer};
use crate::b5500::output::{Text, text};
use crate::b5500::spelling;

/// A longer string is parted, so that each part fits on a card.
pub const LONGEST_PART: usize = 48;
/// A format that repeats into more phrases than this is left as a loop.
const MOST_PHRASES: usize = 500;
/// The same for all of a deck's formats, so that the translation stays in proportion to it.
const MOST_IN_DECK: usize = 500_000;
/// Algol W's scaled form takes this many columns besides its decimals.
const SCALED_COLUMNS: u32 = 8;
/// The width at which Algol W prints the B5500's eleven digits.
const FREE_WIDTH: u32 = 18;

/// One WRITE statement.
#[derive(Default)]
struct Line {
    arguments: Vec<Text>,
    /// Text that has yet to be made an argument.
    pending: String,
    /// The editing variables that the statement has set.
    settings: Vec<(&'static str, String)>,
}

impl Line {
    fn flush(&mut self) {
        if !self.pending.is_empty() {
            self.arguments.push(spelling::string(&std::mem::take(&mut self.pending)).into());
        }
    }

    /// Adds to the pending string, unless that would part `text` when it need not be.
    fn text(&mut self, text: &str) {
        for part in text.chars().collect::<Vec<_>>().chunks(LONGEST_PART) {
            if self.pending.chars().count() + part.len() > LONGEST_PART {
                self.flush();
            }
            self.pending.extend(part);
        }
    }

    fn blanks(&mut self, count: u32) {
        self.text(&" ".repeat(count as usize));
    }

    fn value(&mut self, settings: &[(&'static str, String)], value: Code) {
        self.flush();
        for setting in settings {
            if !self.settings.contains(setting) {
                self.settings.retain(|(name, _)| *name != setting.0);
                self.settings.push(setting.clone());
                self.arguments.push(format!("{} := {}", setting.0, setting.1).into());
            }
        }
        self.arguments.push(value.text);
    }

    fn real(&mut self, form: char, width: u32, decimals: Option<u32>, value: &Code) {
        let mut settings = vec![("R_FORMAT", format!("\"{form}\"")), ("R_W", width.to_string())];
        settings.extend(decimals.map(|decimals| ("R_D", decimals.to_string())));
        self.value(
            &settings,
            if value.rep.is_real() { value.clone() } else { value.as_real(Rep::Long) },
        );
    }

    fn statement(mut self) -> Action {
        self.pending.truncate(self.pending.trim_end().len());
        self.flush();
        // With no item at all, WRITE would print no line.
        let mut arguments = self.arguments.into_iter();
        let mut text = text!["WRITE(", arguments.next().map_or("\" \"".into(), Text::bare)];
        arguments.for_each(|argument| text.push(text![", ", argument]));
        Action::simple(text![text, ")"])
    }
}

/// Why the walk through a format ended early.
enum Halt {
    ListEnded,
    /// The format has to be followed at run time.
    Dynamic,
}

struct Editor<'e> {
    items: std::vec::IntoIter<(&'e Expr, Code)>,
    lines: Vec<Line>,
    line: Line,
    phrases: usize,
}

impl Editor<'_> {
    fn new_line(&mut self) {
        self.lines.push(std::mem::take(&mut self.line));
    }
}

impl Repair<'_, '_> {
    pub(super) fn edited(
        &mut self,
        transfer: &Transfer<'_>,
        carriage: Carriage,
    ) -> Option<Vec<Action>> {
        let items = self.model.fixed_items(transfer.items)?;
        // What a function in the list prints comes before this line, and not within it.
        if items.iter().any(|item| self.model.acts(item)) {
            return None;
        }
        let items: Vec<_> = items.into_iter().map(|item| (item, self.expr(item))).collect();
        let (lines, line) = Default::default();
        let mut editor = Editor { items: items.into_iter(), lines, line, phrases: 0 };
        match transfer.form {
            Form::Free | Form::Unformatted => free_field(&mut editor),
            // While items remain, the format starts again on a new line.
            form => loop {
                let (phrases, remaining) = (self.model.phrases(form)?, editor.items.len());
                match self.follow(phrases, &mut editor) {
                    Err(Halt::Dynamic) => return None,
                    Ok(()) if (1..remaining).contains(&editor.items.len()) => editor.new_line(),
                    _ => break,
                }
            },
        }
        editor.new_line();
        let spacing = (carriage == Carriage::Double).then(|| Line::default().statement());
        let statements =
            editor.lines.into_iter().flat_map(|line| [Some(line.statement()), spacing.clone()]);
        Some(statements.flatten().collect())
    }

    fn spend(&mut self, phrases: usize, editor: &mut Editor<'_>) -> Result<(), Halt> {
        editor.phrases += phrases;
        self.phrases_written += phrases;
        let is_too_much = editor.phrases > MOST_PHRASES || self.phrases_written > MOST_IN_DECK;
        if is_too_much { Err(Halt::Dynamic) } else { Ok(()) }
    }

    fn follow(&mut self, phrases: &[Phrase], editor: &mut Editor<'_>) -> Result<(), Halt> {
        for phrase in phrases {
            let parts = if let Phrase::Text(text) = phrase { text.len() / LONGEST_PART } else { 0 };
            self.spend(1 + parts, editor)?;
            match phrase {
                Phrase::Text(text) => editor.line.text(text),
                Phrase::NewLine => editor.new_line(),
                Phrase::Repeated(Count::Fixed(times), inner) => {
                    for _ in 0..*times {
                        self.spend(1, editor)?;
                        self.follow(inner, editor)?;
                    }
                }
                Phrase::Field {
                    letter,
                    width: Count::Fixed(width @ ..=132),
                    decimals: Count::Fixed(decimals),
                } => {
                    if *letter == 'X' {
                        editor.line.blanks(*width);
                        continue;
                    }
                    if !"AEFIL".contains(*letter) {
                        return Err(Halt::Dynamic);
                    }
                    let (item, value) = editor.items.next().ok_or(Halt::ListEnded)?;
                    match letter {
                        'A' => characters(
                            &mut editor.line,
                            *width,
                            value,
                            self.model.variable(item).is_some(),
                        )?,
                        'L' => truth(&mut editor.line, *width, value),
                        _ => self.numeric(
                            &mut editor.line,
                            (*letter, *width, *decimals),
                            item,
                            value,
                        ),
                    }
                }
                _ => return Err(Halt::Dynamic),
            }
        }
        Ok(())
    }

    fn numeric(
        &mut self,
        line: &mut Line,
        (letter, width, decimals): (char, u32, u32),
        item: &Expr,
        value: Code,
    ) {
        let value = if value.rep == Rep::Logical {
            value.as_bit()
        } else {
            self.convert(value, Rep::Long, item)
        };
        match letter {
            'I' if !value.rep.is_real() => line.value(&[("I_W", width.to_string())], value),
            'I' if self.model.is_whole(item) => line.real('A', width, Some(0), &value),
            'I' => line.real('A', width, Some(0), &value.passed_to("NEAREST_WHOLE", [], Rep::Long)),
            'F' => line.real('A', width, Some(decimals), &value),
            _ => {
                let used = width.min(decimals + SCALED_COLUMNS).max(SCALED_COLUMNS);
                line.blanks(width.saturating_sub(used));
                line.real('S', used, None, &value);
            }
        }
    }
}

/// An A phrase prints the last characters of a word.
fn characters(line: &mut Line, width: u32, value: Code, is_variable: bool) -> Result<(), Halt> {
    let (Rep::Text(length), width) = (value.rep, width as usize) else { return Err(Halt::Dynamic) };
    let shown = width.min(length.max(TEXT_LENGTH));
    line.blanks((width - shown) as u32);
    line.text(&"0".repeat(shown.saturating_sub(length)));
    let skipped = length.saturating_sub(shown);
    match &value.literal {
        Some(Literal::String(text)) => line.text(&String::from_iter(text.chars().skip(skipped))),
        _ if skipped == 0 => line.value(&[], value),
        _ if is_variable && shown > 0 => {
            line.value(
                &[],
                Code { text: text![value.text, format!("({skipped}|{shown})")], ..value },
            );
        }
        _ => return Err(Halt::Dynamic),
    }
    Ok(())
}

fn truth(line: &mut Line, width: u32, value: Code) {
    let width = width.max(1) as usize;
    let shown = width.min("FALSE".len());
    line.blanks((width - shown) as u32);
    let test = if value.rep == Rep::Logical { value } else { last_bit(value.as_number()) };
    let words = format!(" THEN \"{:>shown$.shown$}\" ELSE \"{:.shown$}\"", "TRUE", "FALSE");
    line.value(
        &[],
        Code::new(test.at(Level::Relation).around("IF ", words), Rep::Unknown, Level::Conditional),
    );
}

/// Each value is followed by a comma, so that it can be read again.
fn free_field(editor: &mut Editor<'_>) {
    for (_, value) in editor.items.by_ref() {
        match (&value.literal, value.rep) {
            (Some(Literal::String(text)), _) => editor.line.text(text),
            (_, Rep::Real | Rep::Long) => {
                editor.line.value(&[("R_W", FREE_WIDTH.to_string())], value)
            }
            (_, Rep::Integer) => editor.line.value(&[("I_W", "1".to_owned())], value),
            _ => editor.line.value(&[], value),
        }
        editor.line.text(", ");
    }
}
