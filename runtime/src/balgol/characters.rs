//! The machine's two-digit character codes, five to a word.

pub(super) const PER_WORD: usize = 5;

/// Runs of characters, each with the code of its first.
const RUNS: [(u64, &str); 11] = [
    (0, " "),
    (3, ".)"),
    (10, "+"),
    (13, "$*"),
    (20, "-/"),
    (23, ",("),
    (33, "=@"),
    (41, "ABCDEFGHI"),
    (51, "JKLMNOPQR"),
    (62, "STUVWXYZ"),
    (80, "0123456789"),
];

/// The character that the printer has for the same holes in a card (chapter II).
pub fn as_printed(character: char) -> char {
    match character {
        ';' => '$',
        '%' => '(',
        '<' | '¤' | '⌑' | '◊' | '□' => ')',
        '&' => '+',
        '#' => '=',
        other => other.to_ascii_uppercase(),
    }
}

pub(super) fn code(character: char) -> Option<u64> {
    RUNS.iter().find_map(|(first, run)| Some(first + run.find(character)? as u64))
}

/// The characters of a word. A code with no character is a blank.
pub(super) fn of_word(digits: u64) -> impl Iterator<Item = char> {
    [100_000_000, 1_000_000, 10_000, 100, 1].into_iter().map(move |scale| {
        let code = digits / scale % 100;
        let in_run =
            |&(first, run): &(u64, &str)| run.chars().nth(code.checked_sub(first)? as usize);
        RUNS.iter().find_map(in_run).unwrap_or(' ')
    })
}
