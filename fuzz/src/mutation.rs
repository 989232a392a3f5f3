//! Changes that often leave a source valid, and so reach the passes after the parser.

use std::ops::Range;

const EDGES: [&str; 12] = [
    "0",
    "1",
    "2",
    "(-1)",
    "48",
    "256",
    "32767",
    "2147483647",
    "9999999999",
    "0.0",
    "1.5",
    "(1/0)",
];

/// Copies a word, an operand or a statement over or before another, or else changes some bytes.
pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let mut dice = fastrand::Rng::with_seed(seed.into());
    let mut text = data[..size].to_vec();
    let kind = dice.usize(..8);
    let pieces = match kind {
        0..=2 => words(&text),
        3 | 4 => operands(&text),
        5 | 6 => statements(&text),
        _ => Vec::new(),
    };
    let (Some(mut target), Some(source)) = (dice.choice(&pieces).cloned(), dice.choice(&pieces))
    else {
        return libfuzzer_sys::fuzzer_mutate(data, size, most);
    };
    let new = match kind {
        0 => EDGES[dice.usize(..EDGES.len())].into(),
        _ => text[source.clone()].to_vec(),
    };
    if kind == 6 {
        target.end = target.start;
    }
    text.splice(target, new);
    text.truncate(most);
    data[..text.len()].copy_from_slice(&text);
    text.len()
}

/// Names and numbers. Longer words are mostly keywords.
fn words(text: &[u8]) -> Vec<Range<usize>> {
    let mut end = 0;
    let runs = text.chunk_by(|a, b| a.is_ascii_alphanumeric() == b.is_ascii_alphanumeric());
    let word = |run: &[u8]| {
        end += run.len();
        let is_short = run.len() < 4 || run[0].is_ascii_digit();
        (run[0].is_ascii_alphanumeric() && is_short).then(|| end - run.len()..end)
    };
    runs.filter_map(word).collect()
}

/// The words, and each pair of brackets with the name before it.
fn operands(text: &[u8]) -> Vec<Range<usize>> {
    let (mut all, mut open) = (words(text), Vec::new());
    for (at, byte) in text.iter().enumerate() {
        let name = || text[..at].iter().rev().take_while(|it| it.is_ascii_alphanumeric()).count();
        match byte {
            b'(' | b'[' => open.push(at - name()),
            b')' | b']' => all.extend(open.pop().map(|start| start..at + 1)),
            _ => {}
        }
    }
    all
}

/// What lies between two separators, with the second.
fn statements(text: &[u8]) -> Vec<Range<usize>> {
    let ends = Vec::from_iter((1..=text.len()).filter(|end| b";$".contains(&text[end - 1])));
    ends.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
