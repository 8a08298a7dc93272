//! Damages real programs and their stages. nifc must accept or refuse each result without a panic
//! or a hang, and what it accepts must be sound: C that compiles, or text that reads back.
//!
//! By default this is a short run that is the same every time. `make fuzz` sets
//! `NIFC_FUZZ_SECONDS` and `NIFC_TEST_SEEDS` for a long one.

mod campaign;
mod judge;
mod seed;
mod text;
mod tree;

use std::process::ExitCode;

use anyhow::Result;

use campaign::Target;

fn main() -> ExitCode {
    common::run(common::trials! {
        nurl needs ["cc", "clang", "tcc"];
        japl needs ["cc", "clang", "tcc"];
        nif needs ["cc", "clang", "tcc"];
        nim;
        zisp;
        checkers needs ["cc", "clang", "tcc"];
    })
}

fn nurl() -> Result<()> {
    let seed = |rng: &mut _| seed::file(&["nu"], rng);
    Target { name: "nurl", cases: 600, seed, mutate: text::mutate }.run()
}

fn japl() -> Result<()> {
    let seed = |rng: &mut _| seed::file(&["jpl"], rng);
    Target { name: "japl", cases: 200, seed, mutate: text::mutate }.run()
}

fn nif() -> Result<()> {
    Target { name: "nif", cases: 1000, seed: seed::spelling, mutate: text::mutate_closely }.run()
}

fn nim() -> Result<()> {
    let seed = |rng: &mut _| seed::file(&["nim"], rng);
    Target { name: "nim", cases: 2000, seed, mutate: text::mutate_closely }.run()
}

fn zisp() -> Result<()> {
    let seed = |rng: &mut _| seed::file(&["zisp"], rng);
    Target { name: "zisp", cases: 2000, seed, mutate: text::mutate_closely }.run()
}

fn checkers() -> Result<()> {
    Target { name: "checkers", cases: 600, seed: seed::stage, mutate: tree::mutate }.run()
}
