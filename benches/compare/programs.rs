//! The programs in `benches/LANGUAGE/NAME/`, each against the twins beside it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::measure::{self, Cost};
use crate::report::{self, Ratio};
use crate::{Bench, chart, gcc};

pub fn compare_japl(bench: &mut Bench) -> Result<()> {
    let programs = measure_all(bench, "japl", |bench, stem| {
        Ok([
            built_by_nifc(bench, &stem.with_extension("jpl"))?,
            script("lua5.4", &stem.with_extension("lua")),
            script("luajit", &stem.with_extension("lua")),
            script("node", &stem.with_extension("js")),
            built_by_gcc(bench, &stem.with_extension("c"))?,
        ])
    })?;
    print_costs(["JAPL", "Lua 5.4", "LuaJIT", "Node.js", "C"], &programs);
    let ratios: [Ratio<'_, [Cost; 5]>; 4] = [
        Ratio {
            name: "time / Lua 5.4",
            of: |[japl, lua, ..]| japl.cpu_seconds / lua.cpu_seconds,
            mean_target: Some(0.4),
            worst_target: Some(1.0),
        },
        Ratio {
            name: "time / faster JIT",
            of: against_faster_jit,
            mean_target: Some(0.7),
            worst_target: Some(1.25),
        },
        Ratio {
            name: "time / C",
            of: |[japl, .., c]| japl.cpu_seconds / c.cpu_seconds,
            mean_target: None,
            worst_target: None,
        },
        Ratio {
            name: "memory / Lua 5.4",
            of: |[japl, lua, ..]| japl.peak_bytes / lua.peak_bytes,
            mean_target: Some(1.0),
            worst_target: None,
        },
    ];
    report::print_ratios("JAPL: ratios", &programs, &ratios);
    if let Some(path) = &bench.options.chart {
        let bars = programs.iter().map(|(name, costs)| (name.as_str(), against_faster_jit(costs)));
        let title = "JAPL's CPU time against the faster of LuaJIT and Node.js";
        fs::write(path, chart::bars(title, "the faster JIT", bars.collect()))?;
    }
    Ok(())
}

fn against_faster_jit([japl, _, luajit, node, _]: &[Cost; 5]) -> f64 {
    japl.cpu_seconds / luajit.least(*node).cpu_seconds
}

pub fn compare_nurl(bench: &mut Bench) -> Result<()> {
    let programs = measure_all(bench, "nurl", |bench, stem| {
        Ok([
            built_by_nifc(bench, &stem.with_extension("nu"))?,
            built_by_gcc(bench, &stem.with_extension("c"))?,
        ])
    })?;
    print_costs(["NURL", "C"], &programs);
    let ratios: [Ratio<'_, [Cost; 2]>; 2] = [
        Ratio {
            name: "time / C",
            of: |[nurl, c]| nurl.cpu_seconds / c.cpu_seconds,
            mean_target: Some(1.05),
            worst_target: Some(1.35),
        },
        Ratio {
            name: "memory / C",
            of: |[nurl, c]| nurl.peak_bytes / c.peak_bytes,
            mean_target: None,
            worst_target: None,
        },
    ];
    report::print_ratios("NURL: ratios", &programs, &ratios);
    Ok(())
}

/// `twins` is given a program's path without an extension, and gives the commands to compare.
fn measure_all<const N: usize>(
    bench: &mut Bench,
    language: &str,
    twins: impl Fn(&Bench, &Path) -> Result<[Command; N]>,
) -> Result<Vec<(String, [Cost; N])>> {
    let folder = PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), "benches", language]);
    let names = subfolders(&folder).with_context(|| format!("cannot list {}", folder.display()))?;
    let measured = names.into_iter().filter_map(|name| {
        let costs = bench.attempt(&format!("{language}/{name}"), |bench| {
            let commands = twins(bench, &folder.join(&name).join(&name))?;
            measure::side_by_side(bench.options.rounds, commands)
        })?;
        Some((name, costs))
    });
    Ok(measured.collect())
}

fn subfolders(folder: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            names.push(entry.file_name().to_string_lossy().into_owned());
        }
    }
    names.sort();
    Ok(names)
}

fn built_by_nifc(bench: &Bench, source: &Path) -> Result<Command> {
    let executable = bench.scratch("by-nifc");
    measure::run(bench.nifc("build", source).args(["-O2", "-o"]).arg(&executable))?;
    Ok(Command::new(executable))
}

fn built_by_gcc(bench: &Bench, source: &Path) -> Result<Command> {
    let executable = bench.scratch("by-gcc");
    measure::run(&mut gcc(&["-O2", "-lm"], source, &executable))?;
    Ok(Command::new(executable))
}

fn script(interpreter: &str, source: &Path) -> Command {
    let mut command = Command::new(interpreter);
    command.arg(source);
    command
}

fn print_costs<const N: usize>(languages: [&str; N], programs: &[(String, [Cost; N])]) {
    let cell = |cost: &Cost| {
        let time = report::milliseconds(cost.cpu_seconds);
        format!("{time}, {}", report::mebibytes(cost.peak_bytes))
    };
    let rows: Vec<_> = programs
        .iter()
        .map(|(name, costs)| [name.clone()].into_iter().chain(costs.iter().map(cell)).collect())
        .collect();
    let title = format!("{}: CPU time and peak memory", languages[0]);
    report::print_table(&title, &[&["program"], &languages[..]].concat(), &rows);
}
