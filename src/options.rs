//! The choices that a translation leaves to the user.

use crate::{Arithmetic, Columns, Debugging, Dialect, Edition, Encoding, Forms};

/// How to read and translate sources. The default finds out all that it can by itself.
///
/// Later versions may add fields, so end a literal with `..Options::default()`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// By default the first source's extension decides, or else its content.
    pub dialect: Option<Dialect>,
    pub arithmetic: Arithmetic,
    /// For Algol W. By default June if the source uses anything that February lacks.
    pub edition: Option<Edition>,
    /// For Algol W: takes the place of a `$DEBUG` card. For Algol 68/19: asks for tracebacks.
    pub debug: Option<Debugging>,
    /// Leaves out the tracing, dumps and other debugging aids that the source asks for.
    pub no_debug: bool,
    pub columns: Columns,
    pub encoding: Option<Encoding>,
    #[doc(hidden)]
    pub forms: Forms,
}

/// How to turn B5500 Extended ALGOL into Algol W.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
pub struct B5500Options {
    /// Do only what the translator of 1968 did, without repairs
    #[cfg_attr(feature = "cli", arg(long))]
    pub classic: bool,
    /// Make reals long, as a `$ LONG` card does
    #[cfg_attr(feature = "cli", arg(long))]
    pub long: bool,
    /// Number the cards, as a `$ SEQ` card does
    #[cfg_attr(feature = "cli", arg(long))]
    pub seq: bool,
}
