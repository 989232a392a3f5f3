//! `algolx to-rust`

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use algolx::{Cache, CrateName, Error, External, Options, Project, Recording, Translated, Written};
use serde_json::json;

use crate::arguments::ToRust;
use crate::folder::{self, Program, Success};
use crate::report::{Reporter, Stream, count, table};
use crate::{DONE, Status, run};

pub fn execute(arguments: &ToRust, reporter: &Reporter) -> Result<Status, Error> {
    let paths = &arguments.sources.paths;
    let options = arguments.translation.options(&arguments.sources);
    if let Some(programs) = folder::programs(paths, &options)? {
        return each_of(&programs, arguments, options, reporter);
    }
    let mut program = algolx::translate(&algolx::read(paths, &options)?, &options)?;
    reporter.diagnostics(&program.warnings);
    let name = arguments.name.clone().unwrap_or_else(|| CrateName::after(&paths[0]));
    let folder = arguments.output.clone().unwrap_or_else(|| name.to_string().into());
    let mut project = project(arguments, folder, name);
    // Recorded runs must go through the bodies that the user has written.
    let users_own = fs::read_to_string(project.external_rs()).ok();
    let users_own =
        users_own.filter(|text| program.external_rs.as_ref().is_some_and(|stubs| stubs != text));
    let is_users = users_own.is_some();
    program.external_rs = users_own.or(program.external_rs);
    project.recordings = record(&program, &arguments.test_with).map_err(|error| match error {
        Error::Internal(fault) if is_users => {
            Error::Usage(format!("cannot record runs with your src/external.rs: {fault}"))
        }
        other => other,
    })?;
    let written = project.write(&program)?;

    reporter.say(Stream::Output, &summary(&program, &project, &written));
    reporter.messages(&program.compromises);
    reporter.record(
        "crate",
        json!({
            "name": project.name.to_string(),
            "folder": project.folder.to_string_lossy(),
            "dialect": program.dialect.name(),
            "library": program.is_library,
            "externals": program.externals.iter().map(|it| &it.name).collect::<Vec<_>>(),
        }),
    );
    Ok(DONE)
}

fn project(arguments: &ToRust, folder: PathBuf, name: CrateName) -> Project {
    let (runtime_dir, force) = (arguments.runtime_dir.clone(), arguments.force);
    Project { runtime_dir, force, ..Project::new(folder, name) }
}

fn each_of(
    programs: &[Program],
    arguments: &ToRust,
    options: Options,
    reporter: &Reporter,
) -> Result<Status, Error> {
    if arguments.name.is_some() || !arguments.test_with.is_empty() {
        return Err(Error::Usage(
            "--name and --test-with are for one program, not a folder".into(),
        ));
    }
    let default = || format!("{}-rust", CrateName::after(&arguments.sources.paths[0])).into();
    let parent = arguments.output.clone().unwrap_or_else(default);
    let mut taken = BTreeSet::from_iter(arguments.runtime_dir.as_deref().map(CrateName::after));
    Ok(folder::for_each(programs, folder::Progress::Shown, reporter, |source| {
        let name = unique(CrateName::after(&source.path), &mut taken);
        let options = Options { dialect: source.dialect, ..options };
        let program = algolx::translate(&algolx::read(&[&source.path], &options)?, &options)?;
        let folder = parent.join(name.to_string());
        project(arguments, folder.clone(), name).write(&program)?;
        let Translated { dialect, warnings, compromises: mut notes, externals, .. } = program;
        notes.extend(externals.into_iter().map(|external| external.note));
        Ok(Success { dialect, warnings, notes, folder: Some(folder) })
    }))
}

/// `name`, with a number if it has been used.
fn unique(name: CrateName, taken: &mut BTreeSet<CrateName>) -> CrateName {
    let numbered = (2..).map(|number| CrateName::like(&format!("{name}-{number}")));
    let mut choices = std::iter::once(name.clone()).chain(numbered);
    let free = choices.find(|choice| taken.insert(CrateName::like(&choice.identifier())));
    free.unwrap_or_else(|| name.clone())
}

fn record(program: &Translated, data_files: &[PathBuf]) -> Result<Vec<Recording>, Error> {
    if data_files.is_empty() {
        return Ok(Vec::new());
    }
    let read = |path| fs::read(path).map_err(Error::io("read", path));
    let inputs = data_files.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let executable = Cache::of_user()?.compile(program)?;
    let mut taken = BTreeSet::new();
    let recording = |(path, input): (&PathBuf, Vec<u8>)| {
        let run::Captured { output, status, .. } = run::capture(&executable, &[], &input, &[])?;
        Ok(Recording { name: unique(CrateName::after(path), &mut taken), input, output, status })
    };
    data_files.iter().zip(inputs).map(recording).collect()
}

fn summary(program: &Translated, project: &Project, written: &Written) -> String {
    let Project { folder, name, recordings, .. } = project;
    let (kind, content) =
        if program.is_library { ("library crate", "procedures") } else { ("crate", "program") };
    let lines = count(program.lib_rs.lines().count(), "line");
    let runtime = written.runtime.strip_prefix(folder).unwrap_or(&written.runtime);
    let mut rows = vec![
        ["src/lib.rs".into(), format!("the {content}, {lines}")],
        [runtime.join("").display().to_string(), "the runtime".into()],
    ];
    rows.extend(written.data.map(|file| [file.into(), "the data cards of the deck".into()]));
    if !recordings.is_empty() {
        let failing = recordings.iter().filter(|run| run.status == run::RUN_ERROR).count();
        let remark = format!(", {failing} of them ending in a run error");
        let runs = count(recordings.len(), "recorded run") + if failing > 0 { &remark } else { "" };
        rows.push(["tests/recorded.rs".into(), runs]);
    }
    let mut text = format!(
        "Wrote the {kind} `{name}` in {}, from {}:\n{}",
        folder.display(),
        program.dialect,
        table(&rows)
    );
    for file in &written.kept {
        text += &format!("Kept your edits to {}.\n", file.display());
    }
    if written.is_outside_workspace {
        text += "The cargo workspace round it does not list it, so it stands alone. To make it a \
                 member, remove [workspace] from its Cargo.toml.\n";
    }
    if !program.compromises.is_empty() {
        let places = count(program.compromises.len(), "place");
        text += &format!("\n{places} needed a Cell, a closure or a state machine:\n");
        text.extend(program.compromises.iter().map(|note| format!("  {note}\n")));
    }
    text += &externals(program);
    let next = match written.data {
        _ if program.is_library => "cargo doc --open".to_owned(),
        _ if !recordings.is_empty() => "cargo test".to_owned(),
        Some(file) => format!("cargo run --release < {file}"),
        None => "cargo run --release".to_owned(),
    };
    text + &format!("\nNext: cd {} && {next}\n", for_shell(folder))
}

/// How far the user has got with each procedure that has no ALGOL source.
fn externals(program: &Translated) -> String {
    let Some(file) = &program.external_rs else { return String::new() };
    let mut text = "\nYours to write, in src/external.rs:\n".to_owned();
    for External { name, stub, note, .. } in &program.externals {
        let is_defined = ['(', '<'].iter().any(|next| file.contains(&format!("fn {name}{next}")));
        text += &if file.contains(stub) {
            format!("  {note}; calling it is a run error until you fill it in\n")
        } else if is_defined {
            format!("  {note}; your version is kept\n")
        } else {
            let stub: String = stub.lines().map(|line| format!("    {line}\n")).collect();
            format!("  {note}, and your file lacks it; add this:\n{stub}")
        };
    }
    text
}

fn for_shell(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into_owned() };
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "-_./".contains(c));
    if is_plain { text } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
