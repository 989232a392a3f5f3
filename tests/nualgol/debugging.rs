//! The aids that print times, and `--no-debug`.

use std::fs;

use algolx::{Options, SourceFile};
use algolx_source::FileId;

const TIMED: &str = "BEGIN INTEGER N$ EXTERNAL PROCEDURE WAIT$
INTEGER PROCEDURE TWICE(K)$ VALUE K$ INTEGER K$ TWICE = 2*K$
PROCEDURE APPLY(F)$ INTEGER PROCEDURE F$
   N = F(N)$
PROCEDURE QUIT$ GO TO FIN$
SET PROCEDURETRACE(TWICE), TIMECHART(10), TIMETRACE(50)$
N = TWICE(1)$ APPLY(TWICE)$
SET PROCEDURETRACE$ RESET PROCEDURETRACE(TWICE)$
WAIT(TWICE(300))$
RESET TIMECHART, TIMETRACE$ QUIT$
FIN: WRITE(N) END$";

/// It spins for at least this many tenths of a millisecond.
const WAIT: &str = "PROCEDURE WAIT(T)$ VALUE T$ INTEGER T$ BEGIN INTEGER I, U$ REAL X$ U = TIME$
SET TIMECHART(10)$ FOR T = T - TIME WHILE T GTR 0 DO FOR I = (1,1,9999) DO X = SIN(I) END$";

/// The words of a line, with `#` for a measurement, and without its bar.
fn masked(line: &str) -> String {
    let words = line
        .split_whitespace()
        .filter(|word| word.len() == 1 || !word.trim_matches('*').is_empty());
    words
        .map(|word| if word.contains('.') && !word.contains("nua") { "#" } else { word })
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn calls_and_lines_are_timed() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("wait.nua"), WAIT).unwrap();
    let listing = crate::run(folder.path(), TIMED, &["wait.nua"]).unwrap();
    let (calls, charts) = listing.split_once("**TIMECHART").expect(&listing);
    let (chart, trace) = charts.split_once("**TIMETRACE").expect(&listing);

    let expected = [
        "**7:ENTER TWICE",
        "**7:EXIT TWICE AFTER # MS",
        "**4:ENTER TWICE",
        "**4:EXIT TWICE AFTER # MS",
        "**9:ENTER WAIT",
        "**9:EXIT WAIT AFTER # MS",
        "**10:ENTER QUIT",
        "**10:EXIT QUIT AFTER # MS",
        "4",
    ];
    assert_eq!(calls.lines().map(masked).collect::<Vec<_>>(), expected);

    let places: Vec<_> = chart
        .lines()
        .skip(1)
        .map(|row| masked(row).split(" #").next().unwrap().to_owned())
        .collect();
    assert_eq!(places, ["7", "9", "2 OF wait.nua"], "{listing}");
    assert!(chart.ends_with("***\n"), "{listing}");

    // A statement's time includes its calls. On a busy machine other lines may be slow too.
    let row = trace.lines().find(|row| row.trim_start().starts_with("9 ")).expect(&listing);
    let milliseconds: f64 = row.split_whitespace().nth(1).unwrap().parse().unwrap();
    assert!(milliseconds >= 60.0 && row.ends_with("*****"), "{listing}");
}

fn rust(text: &str, no_debug: bool) -> Result<String, algolx::Error> {
    let sources = [SourceFile::new(FileId(0), "deck.nua", text)];
    Ok(algolx::translate(&sources, &Options { no_debug, ..Options::default() })?.lib_rs)
}

#[test]
fn no_debug_gives_the_rust_of_the_deck_without_directives() {
    let deck = "COMMENT ABOUT THE PROGRAM$
SET ERRORDUMP, LINETRACE, IFTABLE$
BEGIN
SET TIMECHART(3), TIMETRACE, GOTOTRACE, IFTRACE$
COMMENT MORE ABOUT IT$
INTEGER I$ ARRAY A(1:2)$ LIST L(I, A)$

COMMENT ABOUT P$
SET VALUETRACE, PROCEDURETRACE(P)$
PROCEDURE P(F)$ INTEGER PROCEDURE F$
OPTION 'I'$
BEGIN READ(L)$
SET VALUEDUMP(F(1))$
END$

RESET LINETRACE$

TOP: P(SIGN)$ COMMENT ON THE SAME LINE$
SET VALUEDUMP$
IF I GTR 0 THEN GO TO TOP
END$";
    let is_directive =
        |line: &&str| ["SET", "RESET", "OPTION"].iter().any(|it| line.starts_with(it));
    let bare: Vec<_> = deck.lines().filter(|line| !is_directive(line)).collect();
    let plain = rust(&bare.join("\n"), false).unwrap();
    assert_eq!(rust(&format!("{deck}\n@XQT,I\n"), true).unwrap(), plain);
    assert_ne!(rust(deck, false).unwrap(), plain);
}
