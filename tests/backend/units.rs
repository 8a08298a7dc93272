//! An edit to one function leaves most files of `--units` as they were.

use std::fs;
use std::process::Command;

use anyhow::Result;
use common::Outcome;
use libtest_mimic::Trial;

use crate::compiler::STRICT;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        a_new_line_of_nurl needs ["cc"];
        a_new_line_of_japl needs ["cc"];
    }
}

const UNITS: usize = 8;

/// The files for a program, and what it writes to standard error when they are built and run.
fn split(name: &str, source: &str) -> Result<(Vec<String>, String)> {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    fs::write(folder.join(name), source)?;
    let options = ["translate", name, "-o", "a.c", "--units", &UNITS.to_string()];
    Outcome::of(common::nifc(folder).args(options), b"")?.success()?;
    let names: Vec<_> = (1..=UNITS).map(|number| format!("a.{number}.c")).collect();
    let mut cc = Command::new("cc");
    Outcome::of(cc.current_dir(folder).args(STRICT).args(&names).arg("-lm"), b"")?.success()?;
    let stderr = Command::new(folder.join("a.out")).output()?.stderr;
    let files = names.iter().map(|name| fs::read_to_string(folder.join(name)));
    Ok((files.collect::<Result<_, _>>()?, String::from_utf8(stderr)?))
}

/// Adds a line to the first of forty functions, each on a line. The last fails, at a
/// `place` in which `#` is its line.
fn assert_few_change(
    name: &str,
    function: &str,
    last: &str,
    line: &str,
    place: &str,
) -> Result<()> {
    let numbered =
        |n: usize| function.replace("NEXT", &(n + 1).to_string()).replace("THIS", &n.to_string());
    let source = (0..40).map(numbered).collect::<String>() + last;
    let (before, stderr) = split(name, &source)?;
    assert!(stderr.contains(&place.replace('#', "41")), "{stderr}");
    let (after, stderr) = split(name, &source.replacen('{', &format!("{{ {line}\n"), 1))?;
    assert!(stderr.contains(&place.replace('#', "42")), "{stderr}");
    let changed = before.iter().zip(&after).filter(|(before, after)| before != after).count();
    assert!((1..=3).contains(&changed), "{changed} of {UNITS} files changed");
    Ok(())
}

fn a_new_line_of_nurl() -> Result<()> {
    let function = "@ fTHIS i x → i { ^ / THIS ( fNEXT x ) }\n";
    let last = "@ f40 i x → i { ^ / 1 x }\n@ main → i { ^ ( f0 0 ) }\n";
    assert_few_change("a.nu", function, last, ": i y / 2 + x 1", "a.nu:#")
}

fn a_new_line_of_japl() -> Result<()> {
    let function = "fun fTHIS(x) { return THIS // fNEXT(x); }\n";
    let last = "fun f40(x) { return 1 // x; }\nf0(0);\n";
    assert_few_change("a.jpl", function, last, "x = x * 2;", "line #, in f40")
}
