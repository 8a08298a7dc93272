//! Random nif-c, whose calls change everything that an operand can read, must print what a model
//! that goes from left to right prints.

mod generate;
mod model;

use std::fmt::Write;

use anyhow::Result;
use libtest_mimic::Trial;

use crate::compiler::{
    CLANG, CLANG_LATEST, Compiler, GCC_LATEST, GCC_O2, PCC, SANITIZED, TCC, compiled_trials,
};
use crate::{module, translate};
use generate::Generator;
use model::Machine;

const COMPILERS: &[Compiler] = &[SANITIZED, GCC_O2, CLANG, TCC, PCC, GCC_LATEST, CLANG_LATEST];

pub fn trials() -> Vec<Trial> {
    let mut trials = compiled_trials! {
        with_small_records under COMPILERS;
        with_records_too_large_for_the_stack under COMPILERS;
        with_records_that_are_passed_by_pointer under &[SANITIZED, TCC];
    };
    trials.extend(common::trials! { the_passes_leave_the_emitter_nothing_to_order; });
    trials
}

const PROCS: usize = 12;
const STATEMENTS: usize = 8;

fn with_small_records(compiler: Compiler) -> Result<()> {
    common::seeds(0..1).try_for_each(|seed| check(compiler, seed * 3, 1))
}

fn with_records_too_large_for_the_stack(compiler: Compiler) -> Result<()> {
    common::seeds(0..1).try_for_each(|seed| check(compiler, seed * 3 + 1, 5000))
}

fn with_records_that_are_passed_by_pointer(compiler: Compiler) -> Result<()> {
    common::seeds(0..1).try_for_each(|seed| check(compiler, seed * 3 + 2, 300_000))
}

/// Checks a program whose records have so many bytes of `padding`.
fn check(compiler: Compiler, seed: u64, padding: usize) -> Result<()> {
    let (mut generator, mut machine) = (Generator::new(seed), Machine::default());
    let (mut text, mut origins) = (model::declarations(padding), Vec::new());
    for number in 0..PROCS {
        machine.enter();
        writeln!(text, "(proc :p.{number} . . . (stmts {}", model::LOCALS)?;
        for _ in 0..STATEMENTS {
            let statement = generator.statement(3);
            statement.run(&mut machine);
            machine.show_state();
            writeln!(text, "{statement} {}", model::SHOW_STATE)?;
            origins.resize(machine.shown.len(), statement.to_string());
        }
        writeln!(text, ")) (call p.{number})")?;
    }
    let describe = |line| format!("seed {seed}: {:?}", origins.get(line));
    compiler.assert_prints(&module("nif-c", &text), &machine.shown, describe)
}

fn the_passes_leave_the_emitter_nothing_to_order() -> Result<()> {
    let declarations = "
        (nodecl (proc :peek.c (params (param :n.0 . (i 64))) (i 64) (pragmas (pure)) .))
        (gvar :total.0 . (i 64) .)
        (call show.0 (sub (i 64) (call peek.c total.0) (call peek.c 2)))";
    let c = translate(&module("nif-core", declarations), &["--runtime", "extern"])?;
    assert!(c.contains("fn_show(nifc_sub_i64(peek(gv_total), peek(2)));"), "{c}");
    Ok(())
}
