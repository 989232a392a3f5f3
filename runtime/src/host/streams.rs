//! Joins the program's thread to the reader and writer, which stay on the caller's thread and so
//! need be neither `Send` nor `'static`.

use std::io::{self, ErrorKind, Read, Write};
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::entry::Settings;
use crate::{RunError, fail, stop};

/// How much is read or written at a time.
const CHUNK: usize = 1 << 16;

/// How long output may wait while the program computes.
const LATENCY: Duration = Duration::from_millis(50);

enum Request {
    Read,
    Flush,
    HangUp,
}

type Reply = io::Result<Vec<u8>>;

#[derive(Default)]
struct Outbox {
    pending: Vec<u8>,
    /// The writer has failed, so the program should end.
    closed: bool,
}

fn lock(outbox: &Mutex<Outbox>) -> MutexGuard<'_, Outbox> {
    outbox.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct ProgramEnd {
    requests: Sender<Request>,
    replies: Receiver<Reply>,
    outbox: Arc<Mutex<Outbox>>,
}

pub(super) struct CallerEnd {
    requests: Receiver<Request>,
    replies: Sender<Reply>,
    outbox: Arc<Mutex<Outbox>>,
}

pub(super) fn connect() -> (ProgramEnd, CallerEnd) {
    let (ask, requests) = mpsc::channel();
    let (answer, replies) = mpsc::channel();
    let outbox = Arc::default();
    (
        ProgramEnd { requests: ask, replies, outbox: Arc::clone(&outbox) },
        CallerEnd { requests, replies: answer, outbox },
    )
}

impl CallerEnd {
    /// Reads and writes for the program until it hangs up. A closed pipe is no error.
    pub(super) fn serve(
        self,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<(), RunError> {
        let mut written = Ok(());
        loop {
            let request = self.requests.recv_timeout(LATENCY);
            // Whatever is asked, output goes first: it may be the prompt for what is to be read.
            let pending = std::mem::take(&mut lock(&self.outbox).pending);
            if written.is_ok() && !pending.is_empty() {
                written = output.write_all(&pending).and_then(|()| output.flush());
                lock(&self.outbox).closed = written.is_err();
            }
            let reply = match request {
                Ok(Request::Read) if written.is_ok() => read_chunk(input),
                Ok(Request::HangUp) | Err(RecvTimeoutError::Disconnected) => break,
                Ok(_) => Ok(Vec::new()),
                Err(RecvTimeoutError::Timeout) => continue,
            };
            if self.replies.send(reply).is_err() {
                break;
            }
        }
        match written {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(RunError::of_host(format_args!("cannot write the output: {error}")))
            }
            _ => Ok(()),
        }
    }
}

fn read_chunk(input: &mut dyn Read) -> Reply {
    let mut chunk = vec![0; CHUNK];
    loop {
        match input.read(&mut chunk) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            length => {
                chunk.truncate(length?);
                return Ok(chunk);
            }
        }
    }
}

/// A running program's link to the world: its input, its output and the console's switches.
#[derive(Clone)]
pub struct Host {
    end: Rc<ProgramEnd>,
    settings: Rc<Settings>,
}

impl Host {
    pub(super) fn new(end: ProgramEnd, settings: &Settings) -> Self {
        Self { end: Rc::new(end), settings: Rc::new(settings.clone()) }
    }

    /// Whether a program control switch is on.
    pub fn switch(&self, number: u32) -> bool {
        self.settings.switches.contains(&number)
    }

    /// The ALGOL line at which `error` arose, if the source map still describes the Rust.
    pub fn source_line(&self, error: &RunError) -> Option<u32> {
        self.settings.reporter?.source_line(error)
    }

    /// Like [`Self::source_line`], but gives the number by which the old system knew the statement.
    pub fn statement_number(&self, error: &RunError) -> Option<u32> {
        self.settings.reporter?.statement_number(error)
    }

    /// Adds to the output. If nothing more can be written, the program stops.
    pub fn write(&self, text: &str) {
        let mut outbox = lock(&self.end.outbox);
        outbox.pending.extend_from_slice(text.as_bytes());
        let urgent = outbox.closed || outbox.pending.len() >= CHUNK;
        drop(outbox);
        if urgent {
            self.flush();
        }
    }

    /// Waits until the output so far has been written.
    pub fn flush(&self) {
        self.ask(Request::Flush);
    }

    /// Ends the link. Dropping would not, if stored procedures hold the device in a cycle.
    pub(super) fn hang_up(self) {
        // The caller's end has gone already if this fails.
        let _ = self.end.requests.send(Request::HangUp);
    }

    /// The next bytes of the input, or none at its end.
    #[track_caller]
    pub(super) fn read(&self) -> Vec<u8> {
        self.ask(Request::Read)
    }

    #[track_caller]
    fn ask(&self, request: Request) -> Vec<u8> {
        let reply =
            self.end.requests.send(request).ok().and_then(|()| self.end.replies.recv().ok());
        let closed = lock(&self.end.outbox).closed;
        match reply {
            Some(Ok(bytes)) if !closed => bytes,
            Some(Err(error)) => fail(format_args!("cannot read the input: {error}")),
            // A second unwinding, from a destructor, would abort the process.
            _ if std::thread::panicking() => Vec::new(),
            _ => stop(),
        }
    }
}
