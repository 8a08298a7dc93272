//! The road from nif-core to C, tested as a whole.

mod arithmetic;
mod by_hand;
mod compiler;
mod debugger;
mod generated;
mod golden;
mod large;
mod limits;
mod long_procs;
mod modules;
mod numbers;
mod order;
mod units;

use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use common::Outcome;

fn main() -> ExitCode {
    let trials = [
        arithmetic::trials(),
        by_hand::trials(),
        debugger::trials(),
        generated::trials(),
        golden::trials(),
        large::trials(),
        limits::trials(),
        long_procs::trials(),
        modules::trials(),
        numbers::trials(),
        order::trials(),
        units::trials(),
    ];
    common::run(trials.into_iter().flatten())
}

/// What `nifc translate` makes of a module.
fn translate(module: &str, options: &[&str]) -> Result<String> {
    let mut nifc = common::nifc(Path::new("."));
    Outcome::of(nifc.args(["translate", "-"]).args(options), module.as_bytes())?.success()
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
