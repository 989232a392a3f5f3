//! The core of the runtime, through the smallest dialect that could use it.
#![cfg(test)]

use std::hint::black_box;
use std::io::{self, Read, Write};

use algolx_runtime::host::{self, CardReader, Device, Host, LinePrinter, work_file};
use algolx_runtime::{Fault, RunError, SourceMap, call, catch, ebcdic, fail, stop, with_switches};

struct Io {
    host: Host,
    cards: CardReader,
    printer: LinePrinter,
}

impl Device for Io {
    fn open(host: &Host) -> Self {
        Self { host: host.clone(), cards: CardReader::new(host), printer: LinePrinter::new(host) }
    }

    fn reword(&self, error: RunError) -> RunError {
        match error.fault() {
            Some(Fault::Subscript) => error.with_message("ARRAY SUBSCRIPTING"),
            _ => error,
        }
    }
}

fn run(input: impl Read, program: impl FnOnce(&Io) + Send) -> (String, Result<(), RunError>) {
    let mut output = Vec::new();
    let result = host::run(input, &mut output, program);
    (String::from_utf8(output).unwrap(), result)
}

fn echo(io: &Io) {
    while let Some(card) = io.cards.read() {
        io.printer.line(&format!("[{card}]"));
    }
}

/// Hands over one byte at a time, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn cards_are_the_same_however_the_file_was_saved() {
    let clean = "1 \"É\"\n\n-2      3\n";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let ebcdic = |text: &str| text.chars().filter_map(ebcdic::encode).collect();
    let files: [Vec<u8>; 13] = [
        clean.into(),
        format!("\u{feff}{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        format!("{clean}\x1a").into(),
        "1\u{a0}“É”\n\n\x0c\u{2212}2\t3\n".into(),
        b"1 \x93\xc9\x94\n\n-2      3\n".into(),
        utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        ebcdic(clean),
        ebcdic(&clean.lines().map(|line| format!("{line:80}")).collect::<String>()),
    ];
    for file in files {
        let expected = ("[1 \"É\"]\n[]\n[-2      3]\n".to_owned(), Ok(()));
        assert_eq!(run(&file[..], echo), expected, "{file:?}");
        assert_eq!(run(Trickle(&file), echo), expected, "{file:?}");
    }
}

#[test]
fn an_endless_line_is_refused() {
    let (_, result) = run(io::repeat(b'1'), echo);
    assert_eq!(result.unwrap_err().message(), "a line of the input is longer than 1 MiB");
    let is_read = |length| run(("1".repeat(length) + "\n").as_bytes(), echo).1.is_ok();
    assert!(is_read(1 << 20) && !is_read((1 << 20) + 1));
}

#[test]
fn the_printer_drops_only_trailing_blanks() {
    let (output, _) = run(io::empty(), |io| {
        io.printer.put("A ");
        io.printer.put_blanks(40);
        io.printer.put("B  ");
        assert_eq!(io.printer.column(), 45);
        io.printer.eject();
        io.printer.put("C");
    });
    assert_eq!(output, format!("A{:41}B\n\x0cC\n", ""));
}

#[test]
fn an_error_keeps_the_output_and_is_reworded_and_located() {
    let line = line!() + 3;
    let (output, result) = run(io::empty(), |io| {
        io.printer.put("SO FAR");
        Fault::Subscript.raise()
    });
    let error = result.unwrap_err();
    assert_eq!(output, "SO FAR\n");
    assert_eq!((error.message(), error.location().unwrap().line), ("ARRAY SUBSCRIPTING", line));
}

#[test]
fn native_division_by_zero_is_a_located_run_error() {
    let (line, error) = (line!(), call(|| 1 / black_box(0)).unwrap_err());
    assert_eq!(error.fault(), Some(Fault::IntegerDivideByZero));
    assert_eq!(error.location().unwrap().line, line);
}

#[test]
fn a_program_catches_errors_but_not_a_stop() {
    let outcome = run(io::empty(), |io| {
        io.printer.line(catch(|| fail("CAUGHT")).unwrap_err().message());
        let _ = catch(|| stop());
        io.printer.line("NOT REACHED");
    });
    assert_eq!(outcome, ("CAUGHT\n".to_owned(), Ok(())));
}

struct Refusing(io::ErrorKind);

impl Write for Refusing {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_closed_pipe_ends_quietly_but_a_full_disk_does_not() {
    let chatter = |io: &Io| loop {
        io.printer.put("MORE");
    };
    assert_eq!(host::run(io::empty(), Refusing(io::ErrorKind::BrokenPipe), chatter), Ok(()));
    let error = host::run(io::empty(), Refusing(io::ErrorKind::StorageFull), chatter).unwrap_err();
    assert!(error.message().starts_with("cannot write the output"), "{error}");
}

#[test]
fn switches_hold_for_one_run() {
    let show = |io: &Io| io.printer.line(&format!("{} {}", io.host.switch(7), io.host.switch(8)));
    assert_eq!(with_switches(&[7], || run(io::empty(), show)).0, "true false\n");
    assert_eq!(run(io::empty(), show).0, "false false\n");
}

#[test]
fn files_stay_in_the_working_folder() {
    assert_eq!(work_file("TAPE1.dat").to_str(), Some("TAPE1.dat"));
    for name in ["", ".", "..", "../x", "/x", "a/b", "a/", "a\\b", "C:x", "a\0"] {
        assert!(call(|| work_file(name)).is_err(), "{name:?}");
    }
}

#[test]
fn a_source_map_is_void_once_the_rust_is_edited() {
    let map = SourceMap::new("one\ntwo\n", &["a b.alw"], vec![[2, 0, 9], [1, 0, 4]]);
    let map = map.with_statements(vec![[1, 3], [2, 7]]);
    assert_eq!(SourceMap::parse(&map.to_string(), "one\r\ntwo\r\n").as_ref(), Some(&map));
    assert_eq!(SourceMap::parse(&map.to_string(), "zero\none\ntwo\n"), None);
    assert_eq!(SourceMap::parse(&map.to_string().replace("map 1", "map 2"), "one\ntwo\n"), None);
}
