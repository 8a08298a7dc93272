//! Runs every program in `tests/programs`, `examples` and the manual against the expectations in
//! its comments. `docs/testing.md` describes the comments and the variants.

mod expect;
mod program;
mod variant;

use std::process::ExitCode;
use std::sync::Arc;

use anyhow::Result;
use libtest_mimic::Trial;

use program::Program;
use variant::{Selection, VARIANTS, Variant};

fn main() -> Result<ExitCode> {
    let selection = Selection::from_environment()?;
    let mut trials = Vec::new();
    for program in program::discover()?.into_iter().map(Arc::new) {
        let variants = VARIANTS.iter().filter(|variant| selection.has(variant, &program));
        trials.extend(variants.map(|variant| trial(program.clone(), variant)));
    }
    Ok(common::run(trials))
}

fn trial(program: Arc<Program>, variant: &'static Variant) -> Trial {
    let name = format!("{}::{}", program.name, variant.name);
    common::trial(variant.tools, name, move || variant.test(&program))
}
