//! `TIMECHART` and `TIMETRACE`. The clock is read at each statement, where the original sampled.

use std::collections::BTreeMap;
use std::fmt;
use std::time::{Duration, Instant};

use super::{Io, Line, Page};
use crate::Integer;

const SHORTEST_INTERVAL: Duration = Duration::from_millis(2);
/// The step of the 1108's clock.
const TICK: Duration = Duration::from_micros(200);
const LONGEST_BAR: u128 = 100;
const MOST_BARS: usize = 10_000;

pub(super) struct Milliseconds(pub Duration);

impl fmt::Display for Milliseconds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{:.3}", self.0.as_secs_f64() * 1e3))
    }
}

/// The statement that the main program or one call is executing.
#[derive(Default)]
struct Running {
    /// Its line, and since when its time has not been added to the chart.
    charted: Option<(Line, Instant)>,
    /// Its line, and when it began.
    traced: Option<(Line, Instant)>,
}

#[derive(Default)]
pub(super) struct Timer {
    running: Running,
    callers: Vec<Running>,
    totals: BTreeMap<Line, Duration>,
    interval: Duration,
    /// `None` until a statement is traced.
    executions: Option<Vec<(Line, Duration)>>,
    left_out: u64,
    threshold: Duration,
}

impl Timer {
    fn charge(&mut self) {
        if let Some((line, since)) = self.running.charted {
            *self.totals.entry(line).or_default() += since.elapsed();
        }
    }

    fn end_statement(&mut self) {
        self.charge();
        let Some((line, start)) = std::mem::take(&mut self.running).traced else { return };
        let (executions, time) = (self.executions.get_or_insert_default(), start.elapsed());
        if time >= self.threshold && executions.len() < MOST_BARS {
            executions.push((line, time));
        } else if time >= self.threshold {
            self.left_out += 1;
        }
    }

    pub fn enter_procedure(&mut self) {
        self.charge();
        self.callers.push(std::mem::take(&mut self.running));
    }

    pub fn leave_procedure(&mut self) {
        self.end_statement();
        self.running = self.callers.pop().unwrap_or_default();
        if let Some((_, since)) = &mut self.running.charted {
            *since = Instant::now();
        }
    }

    pub fn stop(&mut self) {
        while !self.callers.is_empty() {
            self.leave_procedure();
        }
        self.end_statement();
    }

    pub fn print(&self, page: &mut Page) {
        if !self.totals.is_empty() {
            let total: Duration = self.totals.values().sum();
            let unit = unit(self.interval.max(SHORTEST_INTERVAL), self.totals.values());
            let (all, each) = (Milliseconds(total), Milliseconds(unit));
            page.remark(&format!("**TIMECHART OF {all} MS, ONE * FOR {each} MS"));
            for (line, &time) in &self.totals {
                let share = 100.0 * time.div_duration_f64(total.max(Duration::from_nanos(1)));
                page.remark(&format!("{line:>12}{share:11.1}% {}", bar(time, unit)));
            }
        }
        if let Some(executions) = &self.executions {
            let unit = unit(TICK, executions.iter().map(|(_, time)| time));
            page.remark(&format!("**TIMETRACE, ONE * FOR {} MS", Milliseconds(unit)));
            for &(line, time) in executions {
                page.remark(&format!(
                    "{line:>12}{:>12} MS {}",
                    Milliseconds(time),
                    bar(time, unit)
                ));
            }
            if self.left_out > 0 {
                page.remark(&format!("{:12} MORE ARE LEFT OUT", self.left_out));
            }
        }
    }
}

/// The least multiple of `wanted` with which every bar fits on its line.
fn unit<'a>(wanted: Duration, times: impl Iterator<Item = &'a Duration>) -> Duration {
    let longest = times.max().map_or(0, Duration::as_nanos);
    let factor = longest.div_ceil(wanted.as_nanos() * LONGEST_BAR).max(1);
    wanted.saturating_mul(factor.try_into().unwrap_or(u32::MAX))
}

fn bar(time: Duration, unit: Duration) -> String {
    "*".repeat((time.as_nanos() / unit.as_nanos()) as usize)
}

fn duration(milliseconds: impl Integer) -> Duration {
    Duration::from_millis(milliseconds.to_i64().try_into().unwrap_or(0))
}

impl Io {
    /// Stops timing the previous statement of this procedure.
    pub fn next_statement(&self) {
        self.debug(|debugger, _| debugger.timer.end_statement());
    }

    /// Adds the statement that begins to `TIMECHART`, without the procedures that it calls.
    pub fn chart_time(&self, line: impl Into<Line>) {
        self.debug(|it, _| it.timer.running.charted = Some((line.into(), Instant::now())));
    }

    /// Gives the statement that begins a bar in `TIMETRACE`, with the procedures that it calls.
    pub fn trace_time(&self, line: impl Into<Line>) {
        self.debug(|it, _| it.timer.running.traced = Some((line.into(), Instant::now())));
    }

    /// Sets the time for which an asterisk of `TIMECHART` stands.
    pub fn set_chart_interval(&self, milliseconds: impl Integer) {
        self.debug(|debugger, _| debugger.timer.interval = duration(milliseconds));
    }

    /// Sets the time below which `TIMETRACE` leaves a statement out.
    pub fn set_time_threshold(&self, milliseconds: impl Integer) {
        self.debug(|debugger, _| debugger.timer.threshold = duration(milliseconds));
    }
}
