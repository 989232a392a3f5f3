//! The time of day and the date, in UTC (A3.5).

use std::time::SystemTime;

use super::character::{encode, fitted};
use super::error::{OrRaise, within};
use super::{Char, RowMut};

const SECONDS_A_DAY: u64 = 24 * 60 * 60;

/// `TIME`: fills a string with `HH.MM.SS` and blanks.
#[track_caller]
pub fn edit_time(row: &mut impl RowMut<Char>) {
    stamp(99, row, &time(now()));
}

/// `DATE`: fills a string with `MM/DD/YY` and blanks.
#[track_caller]
pub fn edit_date(row: &mut impl RowMut<Char>) {
    stamp(98, row, &date(now()));
}

#[track_caller]
fn stamp(code: u32, row: &mut impl RowMut<Char>, text: &str) {
    let length = within("the string's length", row.extent().1 as i64, 8, 256).or_raise(code);
    row.set_elements(0, &fitted(encode(text), length));
}

fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs())
}

fn time(seconds: u64) -> String {
    format!("{:02}.{:02}.{:02}", seconds / 3600 % 24, seconds / 60 % 60, seconds % 60)
}

fn date(seconds: u64) -> String {
    let (mut day, mut month, mut year) = (seconds / SECONDS_A_DAY, 1, 1970);
    loop {
        let length = match month {
            2 => 28 + u64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if day < length {
            return format!("{month:02}/{:02}/{:02}", day + 1, year % 100);
        }
        (day, month, year) = (day - length, month % 12 + 1, year + month / 12);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_leap_day_ends_at_midnight() {
        const LAST_SECOND: u64 = 951_868_799;
        assert_eq!([date(LAST_SECOND), time(LAST_SECOND)], ["02/29/00", "23.59.59"]);
        assert_eq!([date(LAST_SECOND + 1), time(LAST_SECOND + 1)], ["03/01/00", "00.00.00"]);
    }
}
