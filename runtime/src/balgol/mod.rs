//! Input, output and diagnostics of BALGOL, the Burroughs 220's Algebraic Compiler.
//!
//! A data set is a function that gives its items to [`put!`] or takes them with [`get!`].
//!
//! ```
//! use algolx_runtime::b220::{Int, Real};
//! use algolx_runtime::balgol::{Format, get, put, run};
//!
//! const LINE: Format = Format::new("I3, * TIMES*, X6.2, W0");
//!
//! let mut printed = Vec::new();
//! run("5 7 2.5".as_bytes(), &mut printed, |io| {
//!     let (mut count, mut size) = (Int(0), Real::default());
//!     io.read(|| get!(io, &mut count, &mut size));
//!     io.write(LINE, || put!(io, count, size));
//! })?;
//! assert_eq!(printed, b"  7 TIMES  2.50\n");
//! # Ok::<(), algolx_runtime::RunError>(())
//! ```

mod arrays;
mod characters;
mod devices;
mod dump;
mod editing;
mod format;
mod item;
mod monitor;
pub mod native;
mod reading;
mod writing;

use std::cell::RefCell;
use std::rc::Rc;

pub use arrays::{Array, Unchecked, View, ViewMut};
#[doc(hidden)]
pub use characters::as_printed;
pub use format::Format;
pub use item::{Item, receiving};

#[doc(inline)]
pub use crate::RunError;
use crate::host::{Device, Host};
use crate::{Integer, b220, fail};
pub use crate::{balgol_get as get, balgol_put as put};
use devices::Devices;
use reading::Reader;
use writing::Writer;

/// The card reader, the line printer, the punch, the typewriter and the console's switches.
pub struct Io {
    devices: Rc<Devices>,
    reader: RefCell<Reader>,
    /// The `WRITE` in progress.
    writer: RefCell<Option<Writer>>,
}

crate::host::define_run! {
    /// Runs a program whose input is data cards, each with a 5 in column 1.
}

/// For programs that came as plain text, and so have their data in plain text too.
pub mod plain {
    use std::io::{Read, Write};

    use super::{Io, RunError};

    /// Runs a program whose input is lines of any length, with data from the first column on.
    pub fn run(
        input: impl Read,
        output: impl Write,
        program: impl FnOnce(&Io) + Send,
    ) -> Result<(), RunError> {
        super::run(input, output, |io| {
            io.reader.borrow_mut().is_plain = true;
            program(io);
        })
    }
}

impl Device for Io {
    fn open(host: &Host) -> Self {
        let devices = Rc::new(Devices::new(host));
        let listener = Rc::clone(&devices);
        b220::set_listener(Some(Rc::new(move |alarm| listener.print_alarm(alarm))));
        Self { devices, reader: RefCell::new(Reader::new(host)), writer: RefCell::default() }
    }

    fn close(&self) {
        b220::set_listener(None);
        self.devices.close();
    }
}

impl Io {
    /// `PCS`: whether the program control switch that the units digit names is on.
    pub fn pcs(&self, number: impl Integer) -> bool {
        self.devices.is_on((number.to_i64().unsigned_abs() % 10) as u32)
    }
}

/// Which of its `count` labels a `SWITCH` takes, or 0 for none. The sign is ignored (chapter VI).
#[inline]
#[track_caller]
pub fn switch_index(value: impl Integer, count: i32) -> i32 {
    match i32::try_from(value.to_i64().unsigned_abs()) {
        Ok(index) if index <= count => index,
        _ => fail(format_args!("SWITCH on {}, with labels for 1 to {count}", value.to_i64())),
    }
}

/// Gives items to the `WRITE` in progress.
#[doc(hidden)]
#[macro_export]
macro_rules! balgol_put {
    ($io:expr $(, $item:expr)+ $(,)?) => {{
        $($io.put($item);)+
    }};
}

/// Fills variables from the `READ` in progress.
#[doc(hidden)]
#[macro_export]
macro_rules! balgol_get {
    ($io:expr $(, $variable:expr)+ $(,)?) => {{
        #[allow(unused_imports, reason = "a list may have no cells, or nothing else")]
        use $crate::balgol::receiving::{Shared as _, Variable as _};
        $($variable.receive($io.get());)+
    }};
}
