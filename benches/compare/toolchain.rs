//! How long nifc itself makes a user wait.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::generate::{self, Language, Shape};
use crate::measure;
use crate::report::{self, mebibytes, milliseconds};
use crate::{Bench, editing, gcc, readers};

const LINES: usize = 10_000;

pub fn compare(bench: &mut Bench) {
    let mut rows = Vec::new();
    for language in [&generate::JAPL, &generate::NURL] {
        let name = |what: &str| format!("toolchain/{}/{what}", language.extension);
        rows.extend(bench.attempt(&name("translate"), |bench| translation(bench, language)));
        for shape in Shape::ALL {
            let name = name(&format!("growth/{}", shape.name()));
            rows.extend(bench.attempt(&name, |bench| growth(bench, language, shape)));
        }
        rows.extend(bench.attempt(&name("edit/script"), |bench| editing::script(bench, language)));
        for lines in [2_000, 20_000] {
            let name = name(&format!("edit/{lines}-lines"));
            rows.extend(bench.attempt(&name, |bench| editing::project(bench, language, lines)));
        }
        rows.extend(bench.attempt(&name("edit/long"), |bench| editing::long_run(bench, language)));
        rows.extend(
            bench.attempt(&name("edit/first"), |bench| editing::first_run(bench, language)),
        );
        rows.extend(bench.attempt(&name("units"), |bench| units(bench, language)));
    }
    rows.extend(bench.attempt("toolchain/nif/fmt", crate::format::compact));
    for format in &readers::FORMATS {
        let name = format!("toolchain/{}/read", format.extension);
        rows.extend(bench.attempt(&name, |bench| readers::against_word_count(bench, format)));
    }
    report::print_table("Toolchain", &["", "measured", "against", "ratio"], &rows.concat());
}

pub type Rows = Vec<Vec<String>>;

/// Translating must be a small part of any build, even an unoptimised one.
fn translation(bench: &Bench, language: &Language) -> Result<Rows> {
    let (translate, c_file) = translate_generated(bench, language, Shape::Functions, LINES)?;
    let compile = gcc(&["-O0", "-c"], &c_file, &bench.scratch("generated.o"));
    let [nifc, gcc] = measure::in_turns(bench.options.rounds, [(translate, 10), (compile, 1)])?;
    let label = format!("{}: `translate` of {LINES} lines against `gcc -O0 -c`", language.name);
    Ok(vec![row(label, milliseconds, [nifc.cpu_seconds, gcc.cpu_seconds])])
}

/// Time and memory must grow in step with the source, whichever way it grows.
fn growth(bench: &Bench, language: &Language, shape: Shape) -> Result<Rows> {
    let (large, _) = translate_generated(bench, language, shape, 10 * LINES)?;
    let (small, _) = translate_generated(bench, language, shape, LINES)?;
    let [small, large] = measure::in_turns(bench.options.rounds, [(small, 10), (large, 1)])?;
    let costs = [large, small];
    let label = |what| format!("{}: {what} for ten times the {}", language.name, shape.name());
    Ok(vec![
        row(label("time"), milliseconds, costs.map(|cost| cost.cpu_seconds)),
        row(label("memory"), mebibytes, costs.map(|cost| cost.peak_bytes)),
    ])
}

/// What `--units` saves on a large program, by the clock on the wall: at first, and after an edit.
fn units(bench: &Bench, language: &Language) -> Result<Rows> {
    let source = bench.scratch("split").with_extension(language.extension);
    language.write_large_program(&source, Shape::Functions, 5 * LINES)?;
    let build = |options: &[&str]| {
        let mut build = bench.nifc("build", &source);
        build.args(options).arg("-o").arg(bench.scratch("split"));
        measure::run(&mut build).map(|(cost, _)| cost.wall_seconds)
    };
    let split = ["--units", "32"];
    let (whole, cold) = (build(&[])?, build(&split)?);

    let mut text = fs::read_to_string(&source)?;
    let middle = text.match_indices('\n').nth(5 * LINES / 2).map_or(0, |(at, _)| at);
    let number = text[middle..].find(" 1").context("the program has no number to edit")?;
    text.insert(middle + number + 1, '7');
    fs::write(&source, text)?;
    let edited = build(&split)?;

    let label = |when| format!("{}: 50,000 lines in 32 units, {when}, against one", language.name);
    let row = |when, time| row(label(when), milliseconds, [time, whole]);
    Ok(vec![row("cold", cold), row("after an edit", edited)])
}

/// Writes a program, and gives the command that translates it and the C file that this will make.
fn translate_generated(
    bench: &Bench,
    language: &Language,
    shape: Shape,
    lines: usize,
) -> Result<(Command, PathBuf)> {
    let source = bench.scratch(&format!("generated-{lines}.{}", language.extension));
    language.write_large_program(&source, shape, lines)?;
    let c_file = source.with_extension("c");
    let mut translate = bench.nifc("translate", &source);
    translate.arg("-o").arg(&c_file);
    Ok((translate, c_file))
}

pub fn row(label: String, unit: fn(f64) -> String, figures: [f64; 2]) -> Vec<String> {
    let [measured, against] = figures;
    vec![label, unit(measured), unit(against), report::ratio(measured / against)]
}
