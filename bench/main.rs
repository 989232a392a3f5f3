//! Builds and runs both sides of each comparison, and prints the ratios.
//!
//! `cargo bench` runs everything; `cargo bench -- algolw/sieve` or `-- translation` only what has
//! that text in its name. Each time is the least of `ALGOLX_BENCH_RUNS` runs, by default five.

mod measure;
mod programs;
mod toolchain;

use std::env;
use std::path::{Path, PathBuf};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

struct Bench {
    filters: Vec<String>,
    runs: usize,
    /// Where the benchmark programs are.
    programs: PathBuf,
    scratch: PathBuf,
}

impl Bench {
    fn wants(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }
}

fn main() -> Outcome {
    let scratch = tempfile::tempdir()?;
    let bench = Bench {
        filters: env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect(),
        runs: env::var("ALGOLX_BENCH_RUNS").map_or(Ok(5), |runs| runs.parse())?,
        programs: Path::new(env!("CARGO_MANIFEST_DIR")).join("bench"),
        scratch: scratch.path().to_owned(),
    };
    programs::against_twins(&bench)?;
    programs::against_genie(&bench)?;
    programs::memory(&bench)?;
    toolchain::translation(&bench)?;
    toolchain::latency(&bench)
}
