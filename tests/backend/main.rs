//! The road from nif-core to C, tested as a whole.

mod arithmetic;
mod debugger;
mod generated;
mod golden;
mod limits;
mod long_procs;
mod modules;
mod units;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use common::Outcome;
use proptest::test_runner::{RngAlgorithm, TestRng};

const STRICT: [&str; 5] = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];
const SANITIZE: [&str; 2] =
    ["-fsanitize=undefined,float-cast-overflow", "-fno-sanitize-recover=all"];

/// What `nifc translate` makes of a module.
fn translate(module: &str, options: &[&str]) -> Result<String> {
    let mut nifc = common::nifc(Path::new("."));
    Outcome::of(nifc.args(["translate", "-"]).args(options), module.as_bytes())?.success()
}

/// What a C file prints, built with no warning by a compiler and its flags. `None` if the compiler
/// is not installed.
fn output(c: &str, compiler: &str, flags: &[&str]) -> Result<Option<String>> {
    let folder = tempfile::tempdir()?;
    let [source, program] = ["program.c", "program"].map(|name| folder.path().join(name));
    fs::write(&source, c)?;
    let mut build = Command::new(compiler);
    Outcome::of(build.args(STRICT).args(flags).arg(source).arg("-o").arg(&program), b"")?
        .success()?;
    Outcome::of(&mut Command::new(program), b"")?.success().map(Some)
}

/// A module around `declarations`, in which `show.0` prints an integer.
fn module(dialect: &str, declarations: &str) -> String {
    format!(
        r#"(.nif24) (.dialect "{dialect}") (stmts (incl "<stdio.h>")
        (proc :show.0 (params (param :n.0 . (i 64))) . (pragmas (noinline))
          (call printf.c "%lld\0A" (conv long\20long.c n.0)))
        {declarations})"#
    )
}

/// Checks that a module prints these lines under each compiler, and has no undefined behaviour.
fn assert_prints(module: &str, expected: &[i64], describe: impl Fn(usize) -> String) -> Result<()> {
    let c = translate(module, &[])?;
    for (compiler, flags) in
        [("gcc", &SANITIZE[..]), ("gcc", &["-O2"]), ("clang", &[]), ("tcc", &[])]
    {
        let Some(printed) = output(&c, compiler, flags)? else { continue };
        let printed: Vec<i64> = printed.lines().map(str::parse).collect::<Result<_, _>>()?;
        let lines = printed.len().max(expected.len());
        if let Some(line) = (0..lines).find(|&line| printed.get(line) != expected.get(line)) {
            let (printed, expected) = (printed.get(line), expected.get(line));
            anyhow::bail!(
                "{compiler} {flags:?}: {printed:?}, not {expected:?}, from {}",
                describe(line)
            );
        }
    }
    Ok(())
}

/// `NIFC_TEST_ROUNDS=N` tries N times as many random cases.
fn rounds() -> std::ops::Range<u64> {
    0..std::env::var("NIFC_TEST_ROUNDS").ok().and_then(|it| it.parse().ok()).unwrap_or(1)
}

fn seeded(seed: u64) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4))
}
