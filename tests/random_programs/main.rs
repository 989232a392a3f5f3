//! Guards the analyses with random Algol W programs. Each is translated twice, in the plainest
//! forms and in the general ones; both must compile, and print and end as the reference evaluator
//! does.
//!
//! ```sh
//! ALGOLX_RANDOM_SEEDS=0..500 cargo test --test random_programs both_forms -- --nocapture
//! ```
//!
//! | variable | meaning |
//! |---|---|
//! | `ALGOLX_RANDOM_SEEDS` | a seed or a range; even seeds use exact arithmetic and odd ones native |
//! | `ALGOLX_RANDOM_FOLDER` | where failing programs go; by default `target/tmp/random_programs` |
//! | `ALGOLX_RANDOM_SHRINK` | how many programs to shrink for each kind of failure; by default none |
//! | `ALGOLX_RANDOM_CLIPPY` | `all` tallies the default form's lints; a lint's name also fails on it |
//! | `ALGOLX_RANDOM_SAVED` | a folder for the test `saved_programs` to try again; by default some of `tests/programs/analyses` |

mod generate;
mod reference;
mod shrink;
mod toolchain;
mod tree;
mod trial;

use std::collections::BTreeMap;
use std::error::Error;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs};

use algolx::Arithmetic;

use toolchain::{Ending, Run, Toolchain};
use trial::{Case, Failure, Lints, Stage, Verdict, check, judge};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const DEFAULT_SEEDS: Range<u64> = 0..12;

/// How many programs share a run of rustc.
const BATCH: usize = 50;

/// The programs in `tests/programs/analyses` that keep to what the reference evaluator can read.
const KEPT: [&str; 9] = [
    "dead-code",
    "early-subscript-error",
    "for-lists",
    "jumps",
    "late-name-error",
    "loops",
    "order",
    "references",
    "scratch",
];

struct Settings {
    seeds: Range<u64>,
    folder: PathBuf,
    shrunk_per_kind: usize,
    lints: Lints,
}

impl Settings {
    fn from_environment() -> Outcome<Self> {
        let setting = |name| env::var(format!("ALGOLX_RANDOM_{name}")).ok();
        let seeds = match setting("SEEDS") {
            None => DEFAULT_SEEDS,
            Some(text) => match text.split_once("..") {
                Some((from, to)) => from.parse()?..to.parse()?,
                None => text.parse().map(|seed| seed..seed + 1)?,
            },
        };
        let default_folder = || Path::new(env!("CARGO_TARGET_TMPDIR")).join("random_programs");
        Ok(Self {
            seeds,
            folder: setting("FOLDER").map_or_else(default_folder, PathBuf::from),
            shrunk_per_kind: setting("SHRINK").map_or(Ok(0), |count| count.parse())?,
            lints: match setting("CLIPPY") {
                None => Lints::Skip,
                Some(name) if name == "all" => Lints::Tally,
                Some(name) => Lints::Pursue(name),
            },
        })
    }

    /// Writes `NAME.alw`, and what went wrong with it in `NAME.txt`.
    fn save(&self, name: &str, case: &Case, failure: &Failure) -> Outcome<PathBuf> {
        fs::create_dir_all(&self.folder)?;
        let path = self.folder.join(name).with_extension("alw");
        fs::write(&path, &case.source)?;
        let report = format!("{:?} arithmetic\n{}\n", case.arithmetic, failure.detail);
        fs::write(path.with_extension("txt"), report)?;
        Ok(path)
    }
}

fn case(seed: u64) -> Outcome<Case> {
    let arithmetic = if seed & 1 == 0 { Arithmetic::Exact } else { Arithmetic::Native };
    Ok(Case::new(generate::program(seed).source(), arithmetic).ok_or("no reference run")?)
}

fn shrink_and_save(
    toolchain: &Toolchain,
    settings: &Settings,
    seed: u64,
    first: &Failure,
) -> Outcome {
    let (arithmetic, mut latest) = (case(seed)?.arithmetic, first.clone());
    let small = shrink::shrink(generate::program(seed), |source| {
        let case = check(source).ok().and_then(|()| Case::new(source.to_owned(), arithmetic));
        let verdicts =
            judge(toolchain, case.as_slice(), first.stage, &settings.lints).unwrap_or_default();
        let same = verdicts.into_iter().find_map(|v| v.failure.filter(|f| f.kind == first.kind));
        same.map(|failure| latest = failure).is_some()
    });
    let case = Case::new(small.source(), arithmetic).ok_or("no reference run")?;
    let path = settings.save(&format!("seed-{seed}-shrunk"), &case, &latest)?;
    println!("{} ({arithmetic:?} arithmetic)\n{}{}\n", path.display(), case.source, latest.detail);
    Ok(())
}

#[test]
fn both_forms_compile_and_behave_alike() -> Outcome {
    let (settings, mut toolchain) = (Settings::from_environment()?, Toolchain::new()?);
    let seeds: Vec<_> = settings.seeds.clone().collect();
    assert!(!seeds.is_empty(), "the range of seeds is empty");
    let mut failures = BTreeMap::<String, Vec<(u64, Failure)>>::new();
    let mut tally = BTreeMap::<String, Vec<u64>>::new();
    for batch in seeds.chunks(BATCH) {
        let cases = batch.iter().copied().map(case).collect::<Outcome<Vec<_>>>()?;
        let verdicts = judge(&toolchain, &cases, Stage::Lint, &settings.lints)?;
        for ((&seed, case), verdict) in batch.iter().zip(&cases).zip(verdicts) {
            let features = verdict.features.into_iter().map(str::to_owned);
            let run_error = match &case.expected.ending {
                Ending::RunError(message) => Some(format!("run error: {message}")),
                _ => None,
            };
            let lints = verdict.lints.iter().map(|lint| format!("lint: {lint}"));
            for remark in features.chain(run_error).chain(lints) {
                tally.entry(remark).or_default().push(seed);
            }
            if let Some(failure) = verdict.failure {
                let path = settings.save(&format!("seed-{seed}"), case, &failure)?;
                println!("{}: {}", path.display(), failure.kind);
                failures.entry(failure.kind.clone()).or_default().push((seed, failure));
            }
        }
    }

    println!("\n{} programs", seeds.len());
    for (remark, seeds) in &tally {
        println!("{:5} with {remark} (first seed {})", seeds.len(), seeds[0]);
    }
    // Shrinking an endless loop meets the limit again and again.
    toolchain.seconds_per_run = 1;
    for (kind, failed) in &mut failures {
        failed.sort_by_cached_key(|(seed, _)| generate::program(*seed).source().len());
        println!("{:5} fail, the smallest with seed {}: {kind}", failed.len(), failed[0].0);
        for (seed, failure) in failed.iter().take(settings.shrunk_per_kind) {
            shrink_and_save(&toolchain, &settings, *seed, failure)?;
        }
    }
    assert!(failures.is_empty(), "the failing programs are in {}", settings.folder.display());
    Ok(())
}

/// The `.out` files were worked out from the manual, so they test the reference evaluator as well.
#[test]
fn saved_programs_behave_as_the_reference_does() -> Outcome {
    let kept = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs/analyses");
    let mut sources: Vec<_> = match env::var_os("ALGOLX_RANDOM_SAVED") {
        Some(folder) => fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect(),
        None => KEPT.map(|name| kept.join(name).with_extension("alw")).into(),
    };
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "alw"));
    let (mut paths, mut cases) = (Vec::new(), Vec::new());
    for path in sources {
        for arithmetic in [Arithmetic::Exact, Arithmetic::Native] {
            let case =
                Case::new(fs::read_to_string(&path)?, arithmetic).ok_or("no reference run")?;
            if let Ok(printed) = fs::read_to_string(path.with_extension("out")) {
                let lines = Run::new(&printed, Ending::Normal).lines;
                assert_eq!(case.expected.lines, lines, "{}", path.display());
            }
            paths.push(format!("{} ({arithmetic:?} arithmetic)", path.display()));
            cases.push(case);
        }
    }
    assert!(!cases.is_empty(), "there are no programs");
    let verdicts = judge(&Toolchain::new()?, &cases, Stage::Run, &Lints::Skip)?;
    let report =
        |(path, verdict): (_, Verdict)| Some(format!("{path}\n{}\n", verdict.failure?.detail));
    let reports: String = paths.into_iter().zip(verdicts).filter_map(report).collect();
    assert!(reports.is_empty(), "{reports}");
    Ok(())
}

#[test]
fn the_programs_are_valid() {
    for seed in 0..200 {
        if let Err(error) = check(&generate::program(seed).source()) {
            panic!("seed {seed}:\n{error}");
        }
    }
}

#[test]
fn the_shrinker_leaves_a_few_valid_lines() {
    let fails = |source: &str| source.contains("value result") && check(source).is_ok();
    let program = (0..100).map(generate::program).find(|program| fails(&program.source())).unwrap();
    assert!(program.source().lines().count() > 30);
    let small = shrink::shrink(program, fails).source();
    assert!(fails(&small) && small.lines().count() <= 12, "{small}");
}
