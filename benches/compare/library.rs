//! JAPL's library: the programs in `benches/library/`, each against a twin that prints the same.

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::Bench;
use crate::inputs::Input;
use crate::measure::{self, Cost};
use crate::report::{self, mebibytes};

struct Job {
    name: &'static str,
    /// The file that the program and its twin are given.
    input: Option<Input>,
    twin: Twin,
    /// A job that does the first part of this one, and whose time does not count.
    setup: Option<&'static str>,
}

enum Twin {
    /// The Python program of the same name.
    Python,
    /// A file that nifc builds.
    Built(&'static str),
}

impl Job {
    const fn against_python(name: &'static str, input: Input) -> Self {
        Self { name, input: Some(input), twin: Twin::Python, setup: None }
    }

    const fn against(name: &'static str, twin: &'static str) -> Self {
        Self { name, input: None, twin: Twin::Built(twin), setup: None }
    }
}

const JOBS: &[Job] = &[
    Job::against_python("log_regex", Input::AccessLog),
    Job::against_python("log_split", Input::AccessLog),
    Job::against_python("json_loads", Input::JsonDocument),
    Job { setup: Some("json_loads"), ..Job::against_python("json_dumps", Input::JsonDocument) },
    Job::against_python("json_lines", Input::JsonLines),
    Job::against_python("csv_reader", Input::Csv),
    Job::against("walks", "walks_written_out.jpl"),
    Job::against("nurl_calls", "nurl_calls.nu"),
    Job::against("nurl_lists", "nurl_lists.nu"),
];

pub fn compare(bench: &mut Bench) {
    let rows: Vec<_> = JOBS
        .iter()
        .filter_map(|job| bench.attempt(&format!("library/{}", job.name), |bench| row(bench, job)))
        .collect();
    let header = ["job", "against", "input", "JAPL", "twin", "time / twin"];
    report::print_table("JAPL's library: CPU time and peak memory", &header, &rows);
}

fn row(bench: &Bench, job: &Job) -> Result<Vec<String>> {
    let input = job.input.map(|input| written(bench, input)).transpose()?;
    let mut costs = side_by_side(bench, job.name, &job.twin, input.as_deref())?;
    if let Some(setup) = job.setup {
        let setup_costs = side_by_side(bench, setup, &job.twin, input.as_deref())?;
        for (cost, setup_cost) in costs.iter_mut().zip(setup_costs) {
            cost.cpu_seconds -= setup_cost.cpu_seconds;
            ensure!(cost.cpu_seconds > 0.0, "the job took no longer than its setup");
        }
    }
    let twin = match job.twin {
        Twin::Python => measure::run(Command::new("python3").arg("--version"))?.1.trim().to_owned(),
        Twin::Built(file) => format!("`{file}`"),
    };
    let size = match input {
        Some(path) => mebibytes(path.metadata()?.len() as f64),
        None => String::new(),
    };
    let ratio = report::ratio(costs[0].cpu_seconds / costs[1].cpu_seconds);
    let [ours, theirs] = costs.each_ref().map(report::cell);
    Ok(vec![job.name.to_owned(), twin, size, ours, theirs, ratio])
}

fn written(bench: &Bench, input: Input) -> Result<PathBuf> {
    let path = bench.scratch(input.file_name());
    if !path.exists() {
        input.write(&path)?;
    }
    Ok(path)
}

/// The best costs of a program and its twin. What they print is large, so it goes to a file.
fn side_by_side(bench: &Bench, name: &str, twin: &Twin, input: Option<&Path>) -> Result<[Cost; 2]> {
    let mut commands = [
        built(bench, &format!("{name}.jpl"))?,
        match twin {
            Twin::Python => python(&format!("{name}.py"))?,
            Twin::Built(file) => built(bench, file)?,
        },
    ];
    for command in &mut commands {
        command.args(input);
    }
    let output = bench.scratch("output");
    let (mut best, mut expected) = ([Cost::UNMEASURED; 2], None);
    for _ in 0..bench.options.rounds {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            *best = best.least(measure::run_into(command, File::create(&output)?.into())?.0);
            let printed = hash_of_lines(&output)?;
            ensure!(*expected.get_or_insert(printed) == printed, "{command:?} printed other text");
        }
    }
    Ok(best)
}

fn source(file: &str) -> PathBuf {
    PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), "benches", "library", file])
}

fn built(bench: &Bench, file: &str) -> Result<Command> {
    let executable = bench.scratch(&file.replace('.', "-"));
    measure::run(bench.nifc("build", &source(file)).args(["-O2", "-o"]).arg(&executable))?;
    Ok(Command::new(executable))
}

/// Starts the interpreter itself, since `python3` may be a slow script that chooses one. `-I` keeps
/// out settings such as `PYTHONUNBUFFERED`.
fn python(file: &str) -> Result<Command> {
    let question = ["-c", "import sys; print(sys.executable)"];
    let (_, executable) = measure::run(Command::new("python3").args(question))?;
    let mut python = Command::new(executable.trim_end());
    python.args(["-I", "-X", "utf8"]).arg(source(file));
    Ok(python)
}

fn hash_of_lines(path: &Path) -> io::Result<u64> {
    let mut hasher = DefaultHasher::new();
    for line in BufReader::new(File::open(path)?).split(b'\n') {
        hasher.write(&line?);
        hasher.write_u8(b'\n');
    }
    Ok(hasher.finish())
}
