//! The `algolx` command.

mod arguments;
mod b5500;
mod check;
mod compare;
mod folder;
mod numbers;
mod report;
mod run;
mod to_rust;

use std::path::Path;
use std::process::ExitCode;
use std::{fs, panic};

use algolx::{Error, Options};
use arguments::{Algolx, Command, Sources};
use clap::{CommandFactory, Parser};
use report::{Reporter, Stream};

/// Translation makes millions of small trees. This allocator is quick with those, and keeps them close.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The exit status of a command that has said all that it has to say.
type Status = u8;

const DONE: Status = 0;

fn main() -> ExitCode {
    let Algolx { command, message_format } = Algolx::parse_from(arguments::of_process());
    // These two print nothing else, so their JSON can be piped.
    let has_free_output = matches!(command, Command::Check(_) | Command::ToRust(_));
    let json_stream = if has_free_output { Stream::Output } else { Stream::Error };
    let reporter = Reporter::new(message_format, json_stream);
    let result = panic::catch_unwind(panic::AssertUnwindSafe(|| execute(&command, &reporter)));
    let result = result.unwrap_or_else(|_| Err(Error::Internal("algolx panicked".into())));
    ExitCode::from(result.unwrap_or_else(|error| reporter.failure(&error)))
}

fn execute(command: &Command, reporter: &Reporter) -> Result<Status, Error> {
    match command {
        Command::ToRust(arguments::ToRust { sources, translation, .. })
        | Command::Run(arguments::Run { sources, translation, .. })
        | Command::Check(arguments::Check { sources, translation, .. })
            if translation.emit_ir =>
        {
            emit_ir(sources, &translation.options(sources))
        }
        Command::ToRust(arguments) => to_rust::execute(arguments, reporter),
        Command::Run(arguments) => run::execute(arguments, reporter),
        Command::Check(arguments) => check::execute(arguments, reporter),
        Command::Compare(arguments) => compare::execute(arguments, reporter),
        Command::B5500ToAlgolw(arguments) => b5500::execute(arguments, reporter),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Algolx::command(), "algolx", &mut script);
            report::print(&script)
        }
        Command::Man { output } => manual(output.as_deref()),
    }
}

fn emit_ir(sources: &Sources, options: &Options) -> Result<Status, Error> {
    let text = algolx::intermediate_form(&algolx::read(&sources.paths, options)?, options)?;
    report::print(text.as_bytes())
}

fn manual(folder: Option<&Path>) -> Result<Status, Error> {
    let command = Algolx::command().disable_help_subcommand(true);
    let Some(folder) = folder else {
        let mut page = Vec::new();
        clap_mangen::Man::new(command).render(&mut page).map_err(Error::io("write", "algolx.1"))?;
        return report::print(&page);
    };
    let written =
        fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder));
    written.map(|()| DONE).map_err(Error::io("write in", folder))
}
