//! Runs a program on a thread of its own.

use std::cell::Cell;
use std::io::{Read, Write};
use std::rc::Rc;
use std::sync::Mutex;
use std::thread;

use super::streams::{self, Host, ProgramEnd};
use crate::entry::Settings;
use crate::error::only_entry_catches;
use crate::{RunError, call, stack};

/// The first of these that the system grants is used. Memory is spent only as the stack grows.
const STACK_SIZES: [usize; 4] = [1 << 30, 1 << 28, 1 << 26, 1 << 23];

/// A dialect's reader, printer and files.
pub trait Device: Sized + 'static {
    /// Called on the program's thread, before the program.
    fn open(host: &Host) -> Self;

    /// Called however the program ended, to print what is pending and to close files.
    fn close(&self) {}

    /// Puts the error that ended the run, a shared [`Fault`](crate::Fault) above all, into the
    /// dialect's words.
    fn reword(&self, error: RunError) -> RunError {
        error
    }
}

/// Runs `program` on a large stack, with a device that reads `input` and prints to `output`.
pub fn run<D: Device>(
    mut input: impl Read,
    mut output: impl Write,
    program: impl FnOnce(&D) + Send,
) -> Result<(), RunError> {
    let body = |host: &Host, settings: &Settings| on_device(host, settings, program);
    on_large_stack(&mut input, &mut output, Box::new(body))
}

/// Defines a module's own [`run`], for the `Io` in that module and with the given doc comment.
#[allow(unused_macros, reason = "no dialect need be enabled")]
macro_rules! define_run {
    ($(#[$doc:meta])+) => {
        $(#[$doc])+
        pub fn run(
            mut input: impl std::io::Read,
            mut output: impl std::io::Write,
            program: impl FnOnce(&Io) + Send,
        ) -> Result<(), $crate::RunError> {
            // Not generic, so that it is compiled once with the runtime and not with each program.
            #[inline(never)]
            fn start(
                input: &mut dyn std::io::Read,
                output: &mut dyn std::io::Write,
                program: Box<dyn FnOnce(&Io) + Send + '_>,
            ) -> Result<(), $crate::RunError> {
                $crate::host::run(input, output, program)
            }
            start(&mut input, &mut output, Box::new(program))
        }
    };
}

pub(crate) use define_run;

type Body<'a> = Box<dyn FnOnce(&Host, &Settings) -> Result<(), RunError> + Send + 'a>;

fn on_large_stack(
    input: &mut dyn Read,
    output: &mut dyn Write,
    body: Body<'_>,
) -> Result<(), RunError> {
    let settings = &Settings::current();
    let (program_end, caller_end) = streams::connect();
    // A spawn that fails drops its closure, so the work waits here for the one that succeeds.
    let work: &Mutex<Option<(Body<'_>, ProgramEnd)>> = &Mutex::new(Some((body, program_end)));
    thread::scope(|scope| {
        let started = STACK_SIZES.into_iter().find_map(|size| {
            let start = move || {
                stack::watch(size);
                let (body, end) = work.lock().ok()?.take()?;
                let host = Host::new(end, settings);
                let result = body(&host, settings);
                host.hang_up();
                Some(result)
            };
            let builder = thread::Builder::new().name("algol".into()).stack_size(size);
            builder.spawn_scoped(scope, start).ok()
        });
        let no_thread = || RunError::of_host("cannot start a thread for the program");
        let thread = started.ok_or_else(no_thread)?;
        let served = caller_end.serve(input, output);
        thread.join().ok().flatten().ok_or_else(no_thread)?.and(served)
    })
}

fn on_device<D: Device>(
    host: &Host,
    settings: &Settings,
    program: impl FnOnce(&D),
) -> Result<(), RunError> {
    let device = Rc::new(call(|| D::open(host))?);
    if let Some(reporter) = settings.reporter {
        let (device, host) = (Rc::clone(&device), host.clone());
        LAST_WORDS.set(Some(Box::new(move |error| {
            let result = finish(&*device, Err(error));
            let _ = call(|| host.flush());
            result.err().map_or(0, |error| reporter.report(&error))
        })));
    }
    let result = call(|| program(&device));
    LAST_WORDS.set(None);
    finish(&*device, result)
}

fn finish<D: Device>(device: &D, result: Result<(), RunError>) -> Result<(), RunError> {
    stack::stop_watching();
    let closed = call(|| device.close());
    match [result, closed].into_iter().filter_map(Result::err).find(|error| !error.is_stop()) {
        None => Ok(()),
        Some(error) if error.is_panic() => Err(error),
        Some(error) => Err(call(|| device.reword(error))?),
    }
}

/// Closes the device, reports the error and gives the exit status.
type LastWords = Box<dyn FnOnce(RunError) -> u8>;

thread_local! {
    static LAST_WORDS: Cell<Option<LastWords>> = const { Cell::new(None) };
}

/// Ends the run with `error` without unwinding, if the process would end with it anyway.
pub(crate) fn end_process_if_owned(error: &RunError) {
    if only_entry_catches()
        && let Some(last_words) = LAST_WORDS.take()
    {
        std::process::exit(last_words(error.clone()).into());
    }
}
