//! The printer's paper: spacing, ejection and the control functions of MARGIN (8.8.5).

use super::line::LINE_COLUMNS;
use super::{console, seconds_since_1970};
use crate::nualgol::Failure;

const CHARACTERS_PER_WORD: usize = 6;
const HEADING_COLUMNS: usize = 17 * CHARACTERS_PER_WORD;

struct Heading {
    text: String,
    shows_date_and_page: bool,
}

/// Lays lines out on pages. A page ends by itself only while there is a heading to print.
pub(super) struct Page {
    /// Takes text, with its line ends and form feeds.
    paper: Box<dyn FnMut(&str)>,
    printable_lines: i64,
    top_margin: i64,
    /// How many lines of this page are used.
    line: i64,
    number: i64,
    heading: Option<Heading>,
    widest_line: usize,
    is_blank_paper: bool,
}

impl Page {
    pub fn new(paper: impl FnMut(&str) + 'static) -> Self {
        Self {
            paper: Box::new(paper),
            printable_lines: 57,
            top_margin: 6,
            line: 0,
            number: 1,
            heading: None,
            widest_line: 22 * CHARACTERS_PER_WORD,
            is_blank_paper: true,
        }
    }

    #[track_caller]
    pub fn print(&mut self, text: &str) {
        let text = text.trim_end_matches(' ');
        if text.chars().count() > self.widest_line {
            let widest = self.widest_line;
            Failure::Write.raise(format_args!("MARGIN has limited a line to {widest} characters"));
        }
        self.print_unchecked(text);
    }

    /// Prints for a debugging aid, on as many lines as it takes and whatever the margin is.
    pub fn remark(&mut self, text: &str) {
        let characters: Vec<char> = text.trim_end_matches(' ').chars().collect();
        characters
            .chunks(LINE_COLUMNS)
            .for_each(|line| self.print_unchecked(&String::from_iter(line)));
    }

    fn print_unchecked(&mut self, text: &str) {
        if self.line >= self.printable_lines {
            if self.heading.is_some() {
                self.eject();
            } else {
                (self.line, self.number) = (0, self.number + 1);
            }
        } else if self.is_blank_paper {
            self.print_heading();
        }
        self.feed(text);
        self.line += 1;
    }

    pub fn skip(&mut self, lines: i64) {
        for _ in 0..lines {
            self.print("");
        }
    }

    /// Moves the paper so that the next line is this one: on the next page, if it has been passed.
    pub fn move_to(&mut self, line: i64) {
        let line = if (1..=self.printable_lines).contains(&line) { line } else { 1 };
        if line == 1 || line <= self.line {
            self.eject();
        }
        self.skip(line - 1 - self.line);
    }

    fn eject(&mut self) {
        (self.paper)("\x0c");
        self.number += i64::from(!std::mem::take(&mut self.is_blank_paper));
        self.line = 0;
        self.print_heading();
    }

    fn print_heading(&mut self) {
        let Some(heading) = self.heading.as_ref().filter(|_| self.top_margin > 1) else { return };
        let mut text = format!("{:HEADING_COLUMNS$.HEADING_COLUMNS$}", heading.text);
        if heading.shows_date_and_page {
            text = format!("{text}     DATE {}    PAGE {:5}", today(), self.number);
        }
        self.feed(text.trim_end());
        self.feed("");
    }

    fn feed(&mut self, text: &str) {
        (self.paper)(text);
        (self.paper)("\n");
        self.is_blank_paper = false;
    }

    #[track_caller]
    pub fn set_margins(&mut self, length: i64, top: i64, bottom: i64) {
        if !(1..=4095).contains(&length) || top < 0 || bottom < 0 || top >= length - bottom {
            Failure::ImproperParameter.raise("the margins leave no line to print on");
        }
        (self.printable_lines, self.top_margin) = (length - top - bottom, top);
    }

    #[track_caller]
    pub fn control(&mut self, functions: &str) {
        for function in functions.split('.').map(str::trim).filter(|text| !text.is_empty()) {
            if self.obey(function).is_none() {
                let detail = format_args!("`{function}` is not a control function of MARGIN");
                Failure::ImproperParameter.raise(detail);
            }
        }
    }

    #[track_caller]
    fn obey(&mut self, function: &str) -> Option<()> {
        let (letter, rest) = function.split_once(',')?;
        let numbers: Option<Vec<u16>> = rest.split(',').map(|n| n.trim().parse().ok()).collect();
        match (letter.trim().to_ascii_uppercase().as_str(), numbers.as_deref()) {
            ("L", Some(&[line])) => self.move_to(line.into()),
            ("M", Some(&[length, top, bottom])) => {
                self.set_margins(length.into(), top.into(), bottom.into());
            }
            ("W", Some(&[words])) => self.widest_line = usize::from(words) * CHARACTERS_PER_WORD,
            ("S", _) => console(rest.trim()),
            ("H", _) => self.set_heading(rest)?,
            _ => return None,
        }
        Some(())
    }

    fn set_heading(&mut self, fields: &str) -> Option<()> {
        let mut fields = fields.splitn(3, ',');
        let option = fields.next()?.trim().to_ascii_uppercase();
        if let Some(number) = fields.next().map(str::trim).filter(|number| !number.is_empty()) {
            // It is the number of the first page that carries the heading.
            self.number = i64::from(number.parse::<u16>().ok()?) - i64::from(!self.is_blank_paper);
        }
        let text = fields.next().unwrap_or_default().to_owned();
        self.heading = match option.as_str() {
            "N" => None,
            "X" | "" => Some(Heading { text, shows_date_and_page: option.is_empty() }),
            _ => return None,
        };
        Some(())
    }
}

/// MMDDYY, in UTC.
fn today() -> String {
    let (mut day, mut year, mut month) = (seconds_since_1970() / 86_400, 1970, 1);
    loop {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let length = match month {
            2 => 28 + i64::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if day < length {
            return format!("{month:02}{:02}{:02}", day + 1, year % 100);
        }
        day -= length;
        (year, month) = if month == 12 { (year + 1, 1) } else { (year, month + 1) };
    }
}
