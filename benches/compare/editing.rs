//! The wait for `nifc run`, by the clock on the wall.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::generate::{Edit, Language, Project};
use crate::measure::{self, Cost};
use crate::report::milliseconds;
use crate::toolchain::{Rows, row};
use crate::{Bench, gcc};

const HELLO_IN_C: &str = "#include <stdio.h>\nint main(void) { puts(\"Hello\"); return 0; }\n";

/// The unit of waiting: the build of a C hello world.
fn hello(bench: &Bench) -> Result<Cost> {
    let source = bench.scratch("hello.c");
    fs::write(&source, HELLO_IN_C)?;
    Ok(measure::run(&mut gcc(&["-O2"], &source, &bench.scratch("hello")))?.0)
}

fn against_hello(label: String, cost: Cost, hello: Cost) -> Vec<String> {
    let label = format!("{label}, against `gcc -O2 hello.c`");
    row(label, milliseconds, [cost.wall_seconds, hello.wall_seconds])
}

/// What the program prints when it is built, which also fills the cache with the runtime.
fn built_output(bench: &Bench, source: &Path, options: &[&str]) -> Result<(Cost, String)> {
    let executable = bench.scratch("edited");
    let (build, _) =
        measure::run(bench.nifc("build", source).args(options).arg("-o").arg(&executable))?;
    let (mut run, output) = measure::run(&mut std::process::Command::new(executable))?;
    run.wall_seconds += build.wall_seconds;
    Ok((run, output))
}

pub fn script(bench: &Bench, language: &Language) -> Result<Rows> {
    let source = bench.scratch("small").with_extension(language.extension);
    let run_version = |version: u32| {
        let (cost, output) = measure::run(&mut bench.nifc("run", &source))?;
        ensure!(output.ends_with(&format!("version {version}\n")), "a stale program ran");
        Ok(cost)
    };
    fs::write(&source, language.small_program(0))?;
    run_version(0)?;

    let [mut edited, mut unchanged, mut by_gcc] = [Cost::UNMEASURED; 3];
    for version in 1..=bench.options.rounds {
        fs::write(&source, language.small_program(version))?;
        edited = edited.least(run_version(version)?);
        unchanged = unchanged.least(run_version(version)?);
        by_gcc = by_gcc.least(hello(bench)?);
    }
    let label = |when| format!("{}: `run` of a script {when}", language.name);
    Ok(vec![
        against_hello(label("after an edit"), edited, by_gcc),
        against_hello(label("unchanged"), unchanged, by_gcc),
    ])
}

/// Edits differ in how many units they touch, so each kind counts by its median and not its best.
pub fn project(bench: &Bench, language: &Language, lines: usize) -> Result<Rows> {
    let folder = bench.scratch(&format!("project-{lines}-{}", language.extension));
    let mut project = Project::write(language, folder, lines)?;
    let mut run = bench.nifc("run", &project.main());
    let (_, mut output) = measure::run(&mut run)?;
    let (mut costs, mut by_gcc) = (Edit::ALL.map(|_| Vec::new()), Vec::new());
    for _ in 0..bench.options.rounds {
        for edit in Edit::ALL {
            project.edit(edit)?;
            let cost;
            (cost, output) = measure::run(&mut run)?;
            costs[edit as usize].push(cost);
            by_gcc.push(hello(bench)?);
        }
    }
    ensure!(output == built_output(bench, &project.main(), &["-O0"])?.1, "a stale program ran");

    let (by_gcc, mut rows) = (median(by_gcc), Vec::new());
    for (edit, costs) in Edit::ALL.into_iter().zip(costs) {
        let label = format!("{}: `run` of {lines} lines after {}", language.name, edit.name());
        rows.push(against_hello(label, median(costs), by_gcc));
    }
    Ok(rows)
}

fn median(mut costs: Vec<Cost>) -> Cost {
    costs.sort_by(|a, b| a.wall_seconds.total_cmp(&b.wall_seconds));
    costs[costs.len() / 2]
}

/// A program that computes for long must lose nothing to the quick builds.
pub fn long_run(bench: &Bench, language: &Language) -> Result<Rows> {
    let folder = bench.scratch(&format!("long-{}", language.extension));
    let mut project = Project::write(language, folder, 2_000)?;
    project.make_long()?;
    built_output(bench, &project.main(), &[])?;
    let mut rows = Vec::new();
    for when in ["at first", "after an edit"] {
        project.edit(Edit::Body)?;
        let (run, _) = measure::run(&mut bench.nifc("run", &project.main()))?;
        // The two would share the object of an unchanged program.
        project.edit(Edit::Body)?;
        let (built, _) = built_output(bench, &project.main(), &[])?;
        let label = format!("{}: a long `run` {when}, against `build` and running", language.name);
        rows.push(row(label, milliseconds, [run.wall_seconds, built.wall_seconds]));
    }
    Ok(rows)
}

/// The first thing that a new user waits for.
pub fn first_run(bench: &Bench, language: &Language) -> Result<Rows> {
    let source = bench.scratch("first").with_extension(language.extension);
    fs::write(&source, language.small_program(0))?;
    let [mut first, mut by_gcc] = [Cost::UNMEASURED; 2];
    for _ in 0..bench.options.rounds {
        let cache = tempfile::tempdir()?;
        let mut run = bench.nifc("run", &source);
        first = first.least(measure::run(run.env("XDG_CACHE_HOME", cache.path()))?.0);
        by_gcc = by_gcc.least(hello(bench)?);
    }
    let label = format!("{}: `run` of a script with an empty cache", language.name);
    Ok(vec![against_hello(label, first, by_gcc)])
}
