//! Measures nifc's programs against their twins in other languages, and nifc itself against gcc.
//!
//! Every figure is a ratio of two commands that ran side by side, so it holds up on a busy machine
//! and can be compared between machines. Tables go to stdout as Markdown, and progress to stderr.

mod chart;
mod editing;
mod format;
mod generate;
mod inputs;
mod library;
mod measure;
mod programs;
mod readers;
mod report;
mod toolchain;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::Result;
use clap::Parser;
use tempfile::TempDir;

#[derive(Parser)]
#[command(bin_name = "cargo bench --bench compare --", about = "Runs nifc's benchmarks")]
struct Options {
    /// Run only what has one of these in its name, such as `japl/`, `nbody` or `toolchain`
    filters: Vec<String>,

    /// How often each command runs; its best round counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,

    /// The nifc to measure, instead of the one that cargo built
    #[arg(long, default_value = env!("CARGO_BIN_EXE_nifc"), hide_default_value = true)]
    nifc: PathBuf,

    /// Draw JAPL's time against the JITs into this SVG file
    #[arg(long)]
    chart: Option<PathBuf>,

    /// Given by `cargo bench`, and not by `cargo test --all-targets`
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    if !options.bench {
        return Ok(ExitCode::SUCCESS);
    }
    let mut bench = Bench { options, scratch: TempDir::new()?, attempts: 0, failures: 0 };
    programs::compare_japl(&mut bench)?;
    library::compare(&mut bench);
    programs::compare_nurl(&mut bench)?;
    toolchain::compare(&mut bench);
    anyhow::ensure!(bench.attempts > 0, "no benchmark matches {:?}", bench.options.filters);
    Ok(if bench.failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

struct Bench {
    options: Options,
    scratch: TempDir,
    attempts: usize,
    failures: usize,
}

impl Bench {
    /// Takes one measurement if the filters ask for it. A failure does not stop the others.
    fn attempt<T>(&mut self, name: &str, measure: impl FnOnce(&Self) -> Result<T>) -> Option<T> {
        let filters = &self.options.filters;
        if !filters.is_empty() && !filters.iter().any(|filter| name.contains(filter)) {
            return None;
        }
        eprintln!("measuring {name}");
        self.attempts += 1;
        let outcome = measure(self);
        if let Err(error) = &outcome {
            eprintln!("error: {name}: {error:#}");
            self.failures += 1;
        }
        outcome.ok()
    }

    fn scratch(&self, file: &str) -> PathBuf {
        self.scratch.path().join(file)
    }

    /// nifc with the C compiler of the twins, and a cache that no earlier run has filled.
    fn nifc(&self, action: &str, source: &Path) -> Command {
        let mut nifc = Command::new(&self.options.nifc);
        nifc.arg(action).arg(source);
        nifc.env("CC", "gcc").env_remove("CFLAGS").env_remove("LDFLAGS");
        nifc.env("XDG_CACHE_HOME", self.scratch("cache")).env_remove("NIFC_CACHE_DIR");
        nifc
    }
}

fn gcc(flags: &[&str], source: &Path, output: &Path) -> Command {
    let mut gcc = Command::new("gcc");
    gcc.arg(source).args(flags).arg("-o").arg(output);
    gcc
}

/// `wc -w` does the least that anything that splits a text into tokens can do.
fn word_count(file: &Path) -> Command {
    let mut wc = Command::new("wc");
    wc.arg("-w").arg(file).env("LC_ALL", "C");
    wc
}
