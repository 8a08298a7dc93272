//! How fast nifc reads and writes a large NIF file.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};

use crate::generate::{NURL, Shape};
use crate::measure;
use crate::report::{mebibytes, milliseconds};
use crate::toolchain::{Rows, row};
use crate::{Bench, word_count};

const BYTES: usize = 100_000_000;

pub fn compact(bench: &Bench) -> Result<Rows> {
    let file = bench.scratch("large.nif");
    write_large_module(bench, &file)?;
    let mut fmt = bench.nifc("fmt", &file);
    fmt.args(["--compact", "-o"]).arg(bench.scratch("compact.nif"));
    let commands = [(fmt, 1), (word_count(&file), 1)];
    let [by_nifc, by_wc] = measure::in_turns(bench.options.rounds, commands)?;
    let label = |against| format!("NIF: `fmt --compact` of 100 MB against {against}");
    let size = fs::metadata(&file)?.len() as f64;
    Ok(vec![
        row(label("`wc -w`"), milliseconds, [by_nifc.cpu_seconds, by_wc.cpu_seconds]),
        row(label("its size, in memory"), mebibytes, [by_nifc.peak_bytes, size]),
    ])
}

/// Repeats the `nif-c` of a generated program, without its indentation, which is quick to skip.
fn write_large_module(bench: &Bench, path: &Path) -> Result<()> {
    let source = bench.scratch("large.nu");
    NURL.write_large_program(&source, Shape::Functions, 10_000)?;
    let (_, text) = measure::run(bench.nifc("translate", &source).args(["--to", "nif-c"]))?;
    let text: String = text.lines().flat_map(|line| [line.trim_start(), "\n"]).collect();
    let (directives, tree) = text.split_at(text.find("\n@").context("the tree has no position")?);
    let mut file = File::create(path)?;
    file.write_all(directives.as_bytes())?;
    (0..BYTES.div_ceil(tree.len())).try_for_each(|_| file.write_all(tree.as_bytes()))?;
    Ok(())
}
