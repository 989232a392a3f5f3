//! Whatever format and data an Algol 68/19 program is given, it gets a value or a numbered error.
#![cfg(all(test, feature = "algol68"))]

use algolx_runtime::algol68::{Io, parse_long_real, put, real, row_of, run};
use algolx_runtime::call;

/// A fixed sequence of choices.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    fn pieces(&mut self, choices: &[&str], most: usize) -> Vec<String> {
        (0..=self.below(most)).map(|_| choices[self.below(choices.len())].to_owned()).collect()
    }

    fn format(&mut self) -> String {
        const CODES: [&str; 16] = [
            "I1", "I7", "I255", "S1", "S9", "F1.0", "F9.255", "E14.7", "X3", "X255", "C1", "C200",
            "L", "P", "R", "3(I4,X9)",
        ];
        let items = self.pieces(&CODES, 4).join(",");
        match self.below(6) {
            0 => "STREAM".to_owned(),
            1 => self.pieces(&["(", ")", "*", ",", "2", "I", ".", "é", "F8"], 8).concat(),
            2 => format!("{},*({items})", self.below(20)),
            3 => items,
            _ => format!("*({items})"),
        }
    }

    fn card(&mut self) -> String {
        const PIECES: [&str; 12] =
            ["1", "99999", "0000", ".", "E", "-", "+", " ", "      ", ",", "é€", "*EOF"];
        self.pieces(&PIECES, 30).concat()
    }
}

fn transmit(io: &Io, dice: &mut Dice) {
    match dice.below(10) {
        0 | 1 => io.format([1, 2, 3][dice.below(3)], &*dice.format()),
        2 => _ = io.get_int(),
        3 => _ = io.get_long_real(),
        4 => io.get_text(&mut row_of(&"?".repeat(dice.below(12)))),
        5 => _ = parse_long_real(&row_of(&dice.card()), 1, dice.below(24) as i32),
        6 => put!(io, *dice.card()),
        7 => put!(io, real!(7e75)),
        _ => put!(io, -12),
    }
}

#[test]
fn formats_and_data_fail_only_with_a_code() {
    let mut dice = Dice(1975);
    let cards: String = (0..3000).map(|_| format!("{:.80}\n", dice.card())).collect();
    let mut successes = 0;
    let outcome = run(cards.as_bytes(), std::io::sink(), |io| {
        for _ in 0..20_000 {
            match call(|| transmit(io, &mut dice)) {
                Ok(()) => successes += 1,
                Err(error) => assert!(error.code().is_some(), "{error}"),
            }
        }
    });
    assert_eq!(outcome, Ok(()));
    assert!(successes > 2000, "only {successes} calls got through");
}
