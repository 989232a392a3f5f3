//! `algolx compare`

use crate::support::{DIVIDE, Desk};

#[test]
fn equal_results_are_called_equal() {
    let desk = Desk::with(&[("divide.alw", DIVIDE)]);
    desk.algolx_reading("compare divide.alw", "4")
        .exits(0)
        .says("No difference in 1 printed number");
}

#[test]
fn lost_digits_parted_ways_and_errors_are_shown() {
    // A System/360 real holds 24 bits at most, so it cannot add 1 to 2**24.
    let source = "BEGIN
        REAL X; INTEGER N;
        READ(N); X := N; X := X + 1;
        WRITE(N, TRUNCATE(X));
        IF TRUNCATE(X) = N THEN WRITE(\"STUCK\") ELSE WRITE(\"MOVED\");
        WRITE(1 DIV (TRUNCATE(X) - N))
    END.";
    let desk = Desk::with(&[("step.alw", source), ("cards.txt", "16777216\n")]);
    (desk.algolx("compare step.alw --input cards.txt").exits(0))
        .says("1 16777216 16777217 1 of 8")
        .says(
            "1 of 2 printed numbers differs. The worst, on line 1, agrees to 7 significant digits",
        )
        .says("exact: STUCK native: MOVED")
        .says("The exact run ended in an error: step.alw:6:");
}
