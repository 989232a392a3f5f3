//! Telling the user, in words or in JSON.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};

use algolx::{Diagnostics, Error, Message, MessageKind, SourceFile, Style};
use serde_json::{Value, json};

use crate::arguments::MessageFormat;
use crate::{DONE, Status};

/// The version mark of every JSON record.
const JSON_FORMAT: u32 = 1;

#[derive(Clone, Copy, Debug)]
pub enum Stream {
    Output,
    Error,
}

impl Stream {
    /// A report that nobody is there to read is no reason to fail.
    fn write(self, text: &str) {
        let _ = match self {
            Self::Output => io::stdout().write_all(text.as_bytes()),
            Self::Error => io::stderr().write_all(text.as_bytes()),
        };
    }
}

#[derive(Debug)]
pub struct Reporter {
    /// Where JSON goes, if it is asked for.
    json: Option<Stream>,
    style: Style,
}

impl Reporter {
    pub fn new(format: MessageFormat, json_stream: Stream) -> Self {
        let wants_colour = env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && env::var_os("TERM").is_some_and(|terminal| terminal != "dumb")
            && io::stderr().is_terminal();
        let style = if wants_colour { Style::Coloured } else { Style::Plain };
        Self { json: (format == MessageFormat::Json).then_some(json_stream), style }
    }

    pub fn diagnostics(&self, diagnostics: &Diagnostics) {
        match self.json {
            Some(_) => self.messages(&diagnostics.messages()),
            None => Stream::Error.write(&diagnostics.render(self.style)),
        }
    }

    /// In JSON only. For people, they are part of a summary.
    pub fn messages(&self, messages: &[Message]) {
        for message in messages {
            self.record(
                "diagnostic",
                json!({
                    "severity": match message.kind {
                        MessageKind::Error => "error",
                        MessageKind::Warning => "warning",
                        MessageKind::Note => "note",
                    },
                    "file": message.file,
                    "line": message.start.line,
                    "column": message.start.column,
                    "end_line": message.end.line,
                    "end_column": message.end.column,
                    "message": message.text,
                    "code": message.code,
                    "wording": message.wording,
                    "hint": message.hint,
                }),
            );
        }
    }

    /// On standard output, with a blank line after it.
    pub fn listing(&self, sources: &[SourceFile], text: &str) -> Result<Status, Error> {
        if self.json.is_none() {
            return print(format!("{text}\n").as_bytes());
        }
        let files: Vec<_> = sources.iter().map(|file| &file.name).collect();
        self.record("listing", json!({ "files": files, "text": text }));
        Ok(DONE)
    }

    /// Reports why a command failed, and gives its exit status.
    pub fn failure(&self, error: &Error) -> Status {
        match (error, self.json) {
            (Error::Source(diagnostics), _) => self.diagnostics(diagnostics),
            (_, None) => Stream::Error.write(&format!("error: {error}\n")),
            (_, Some(_)) => {
                let message = error.to_string();
                self.record("failure", json!({ "message": message, "status": error.status() }));
            }
        }
        error.status()
    }

    /// For people only.
    pub fn say(&self, stream: Stream, text: &str) {
        if self.json.is_none() {
            stream.write(text);
        }
    }

    /// In JSON only: a line with the fields of the object `record`.
    pub fn record(&self, kind: &str, mut record: Value) {
        if let (Some(stream), Some(fields)) = (self.json, record.as_object_mut()) {
            fields.insert("format".into(), JSON_FORMAT.into());
            fields.insert("type".into(), kind.into());
            stream.write(&format!("{record}\n"));
        }
    }
}

/// Writes a command's product to standard output. A closed pipe is no error.
pub fn print(product: &[u8]) -> Result<Status, Error> {
    match io::stdout().write_all(product).and_then(|()| io::stdout().flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::io("write", "standard output")(cause))
        }
        _ => Ok(DONE),
    }
}

/// "1 error", "2 errors".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Lines whose cells are aligned in columns.
pub fn table<const N: usize>(rows: &[[String; N]]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}"));
        format!("  {}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}
