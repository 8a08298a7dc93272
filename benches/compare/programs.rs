//! The programs in `benches/LANGUAGE/NAME/`, each against the twins beside it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::measure::{self, Cost, Twin};
use crate::report::{self, Ratio, cell};
use crate::{Bench, chart, gcc};

/// How often a JIT does a program's work again, after the first time has warmed it.
const WARM_REPETITIONS: usize = 3;

struct JaplCosts {
    japl: Cost,
    lua: Cost,
    luajit: Jit,
    node: Jit,
    c: Cost,
}

struct Jit {
    cold: Cost,
    /// The CPU time of one more repetition in a process that has already done the work.
    warm_seconds: f64,
}

pub fn compare_japl(bench: &mut Bench) -> Result<()> {
    let programs = measure_all(bench, "japl", measure_japl)?;
    let columns = ["JAPL", "Lua 5.4", "LuaJIT", "LuaJIT, warm", "Node.js", "Node.js, warm", "C"];
    print_costs(columns, &programs, |JaplCosts { japl, lua, luajit, node, c }| {
        let warm = |jit: &Jit| report::milliseconds(jit.warm_seconds);
        let (cold_luajit, cold_node) = (cell(&luajit.cold), cell(&node.cold));
        [cell(japl), cell(lua), cold_luajit, warm(luajit), cold_node, warm(node), cell(c)]
    });
    let ratios: [Ratio<'_, JaplCosts>; 5] = [
        Ratio { name: "time / Lua 5.4", of: |it| it.japl.cpu_seconds / it.lua.cpu_seconds },
        Ratio { name: "time / faster JIT, cold", of: JaplCosts::against_cold_jit },
        Ratio { name: "time / faster JIT, warm", of: JaplCosts::against_warm_jit },
        Ratio { name: "time / C", of: |it| it.japl.cpu_seconds / it.c.cpu_seconds },
        Ratio { name: "memory / Lua 5.4", of: |it| it.japl.peak_bytes / it.lua.peak_bytes },
    ];
    report::print_ratios("JAPL: ratios", &programs, &ratios);
    if let Some(path) = &bench.options.chart {
        let bars = programs.iter().map(|(name, costs)| (name.as_str(), costs.against_cold_jit()));
        let title = "JAPL's CPU time against the faster of LuaJIT and Node.js";
        fs::write(path, chart::bars(title, "the faster JIT, cold", bars.collect()))?;
    }
    Ok(())
}

fn measure_japl(bench: &Bench, stem: &Path) -> Result<JaplCosts> {
    let (in_lua, in_javascript) = (stem.with_extension("lua"), stem.with_extension("js"));
    let twins = [
        built_by_nifc(bench, &stem.with_extension("jpl"))?,
        script("lua5.4", &in_lua, 1),
        script("luajit", &in_lua, 1),
        script("luajit", &in_lua, 1 + WARM_REPETITIONS),
        script("node", &in_javascript, 1),
        script("node", &in_javascript, 1 + WARM_REPETITIONS),
        built_by_gcc(bench, &stem.with_extension("c"))?,
    ];
    let [japl, lua, luajit, luajit_repeated, node, node_repeated, c] =
        measure::side_by_side(bench.options.rounds, twins)?;
    let (luajit, node) = (Jit::new(luajit, luajit_repeated)?, Jit::new(node, node_repeated)?);
    Ok(JaplCosts { japl, lua, luajit, node, c })
}

impl JaplCosts {
    fn against_cold_jit(&self) -> f64 {
        self.japl.cpu_seconds / self.luajit.cold.cpu_seconds.min(self.node.cold.cpu_seconds)
    }

    fn against_warm_jit(&self) -> f64 {
        self.japl.cpu_seconds / self.luajit.warm_seconds.min(self.node.warm_seconds)
    }
}

impl Jit {
    fn new(cold: Cost, repeated: Cost) -> Result<Self> {
        let warm_seconds = (repeated.cpu_seconds - cold.cpu_seconds) / WARM_REPETITIONS as f64;
        ensure!(warm_seconds > 0.0, "repeating the work took no longer than doing it once");
        Ok(Self { cold, warm_seconds })
    }
}

pub fn compare_nurl(bench: &mut Bench) -> Result<()> {
    let programs = measure_all(bench, "nurl", |bench, stem| {
        let twins = [
            built_by_nifc(bench, &stem.with_extension("nu"))?,
            built_by_gcc(bench, &stem.with_extension("c"))?,
        ];
        measure::side_by_side(bench.options.rounds, twins)
    })?;
    print_costs(["NURL", "C"], &programs, |costs| costs.each_ref().map(cell));
    let ratios: [Ratio<'_, [Cost; 2]>; 2] = [
        Ratio { name: "time / C", of: |[nurl, c]| nurl.cpu_seconds / c.cpu_seconds },
        Ratio { name: "memory / C", of: |[nurl, c]| nurl.peak_bytes / c.peak_bytes },
    ];
    report::print_ratios("NURL: ratios", &programs, &ratios);
    Ok(())
}

/// `measure` is given a program's path without an extension.
fn measure_all<Costs>(
    bench: &mut Bench,
    language: &str,
    measure: impl Fn(&Bench, &Path) -> Result<Costs>,
) -> Result<Vec<(String, Costs)>> {
    let folder = PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), "benches", language]);
    let names = subfolders(&folder).with_context(|| format!("cannot list {}", folder.display()))?;
    let measured = names.into_iter().filter_map(|name| {
        let stem = folder.join(&name).join(&name);
        let costs = bench.attempt(&format!("{language}/{name}"), |bench| measure(bench, &stem))?;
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

fn built_by_nifc(bench: &Bench, source: &Path) -> Result<Twin> {
    let executable = bench.scratch("by-nifc");
    measure::run(bench.nifc("build", source).args(["-O2", "-o"]).arg(&executable))?;
    Ok(Twin { command: Command::new(executable), repetitions: 1 })
}

fn built_by_gcc(bench: &Bench, source: &Path) -> Result<Twin> {
    let executable = bench.scratch("by-gcc");
    measure::run(&mut gcc(&["-O2", "-lm"], source, &executable))?;
    Ok(Twin { command: Command::new(executable), repetitions: 1 })
}

/// A script repeats only its `main`. Loading all of it again would make new functions and classes,
/// for which a JIT's compiled code is of no use.
fn script(interpreter: &str, source: &Path, repetitions: usize) -> Twin {
    let mut command = Command::new(interpreter);
    command.arg(source).arg(repetitions.to_string());
    Twin { command, repetitions }
}

fn print_costs<Costs, const N: usize>(
    columns: [&str; N],
    programs: &[(String, Costs)],
    cells: impl Fn(&Costs) -> [String; N],
) {
    let rows: Vec<_> = programs
        .iter()
        .map(|(name, costs)| [name.clone()].into_iter().chain(cells(costs)).collect())
        .collect();
    let title = format!("{}: CPU time and peak memory", columns[0]);
    report::print_table(&title, &[&["program"], &columns[..]].concat(), &rows);
}
