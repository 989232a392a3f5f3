//! The limits that a `%ALGOL` card may set (Deck Setup, 1.1).

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::session::Session;
use crate::fail;

/// How many calls of [`check_time`] go by between two looks at the clock.
const CHECKS_PER_LOOK: u32 = 1024;

thread_local! {
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
    static CHECKS: Cell<u32> = const { Cell::new(0) };
}

/// `TIME=`: lets the program run for this many seconds from now.
pub fn limit_time(seconds: i32) {
    DEADLINE.set(Instant::now().checked_add(Duration::from_secs(seconds.unsigned_abs().into())));
}

/// `PAGES=`: lets the program print this many pages from now.
pub fn limit_pages(pages: i32) {
    if let Some(session) = Session::current() {
        session.printer.limit_pages(Some(pages.unsigned_abs()));
    }
}

/// Fails if the time is up. Each loop, label and procedure of a program with a limit calls this.
#[inline]
#[track_caller]
pub fn check_time() {
    CHECKS.set(CHECKS.get().wrapping_add(1));
    if CHECKS.get().is_multiple_of(CHECKS_PER_LOOK)
        && DEADLINE.get().is_some_and(|deadline| Instant::now() > deadline)
    {
        fail("TIME ESTIMATE EXCEEDED");
    }
}

#[track_caller]
pub(super) fn check_pages() {
    if let Some(session) = Session::current() {
        session.printer.check_pages();
    }
}

pub(super) fn lift_time_limit() {
    DEADLINE.set(None);
}
