//! Runs every program in `tests/programs`, `examples` and the manual against the expectations in
//! its comments. `docs/testing.md` describes the comments and the variants.

#[path = "../common/mod.rs"]
mod common;
mod expect;
mod program;
mod variant;

use std::process::ExitCode;
use std::sync::Arc;

use anyhow::Result;
use libtest_mimic::{Arguments, Completion, Trial};

use program::Program;
use variant::{Selection, VARIANTS, Variant};

fn main() -> Result<ExitCode> {
    let arguments = Arguments::from_args();
    let selection = Selection::from_environment()?;
    let mut trials = Vec::new();
    for program in program::discover()?.into_iter().map(Arc::new) {
        let variants = VARIANTS.iter().filter(|variant| selection.has(variant, &program));
        trials.extend(variants.map(|variant| trial(program.clone(), variant)));
    }
    Ok(libtest_mimic::run(&arguments, trials).exit_code())
}

fn trial(program: Arc<Program>, variant: &'static Variant) -> Trial {
    Trial::ignorable_test(format!("{}::{}", program.name, variant.name), move || {
        let outcome = common::missing(variant.tools).and_then(|missing| match missing {
            Some(tool) => Ok(Completion::ignored_with(format!("{tool} is not installed"))),
            None => variant.test(&program).map(|()| Completion::Completed),
        });
        outcome.map_err(|error| format!("{error:#}").into())
    })
}
