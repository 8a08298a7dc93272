//! A long proc that runs once is not optimised, and its loops move out to procs that are.

use anyhow::Result;
use libtest_mimic::Trial;

use crate::compiler::{Compiler, USUAL, compiled_trials};
use crate::{module, translate};

pub fn trials() -> Vec<Trial> {
    let mut trials = compiled_trials! {
        loops_share_variables_and_leave_in_every_way under USUAL;
        so_does_one_with_a_loop_that_a_jump_enters under USUAL;
    };
    trials.extend(common::trials! { a_proc_that_may_run_often_stays_as_it_is; });
    trials
}

const MARK: &str = "NIFC_ATTRIBUTE(NIFC_UNOPTIMISED)";

/// `work.0`, which has `code` after 2,000 statements that count to 2,000 in `x.0`.
fn program(code: &str, main: &str) -> String {
    let steps = "(asgn x.0 (add (i 64) x.0 1))\n".repeat(2000);
    let declarations = format!(
        "(type :Pair.0 . (object . (fld :x.0 . (i 64)) (fld :sum.0 . (i 64))))
        (proc :work.0 (params (param :x.0 . (i 64))) (i 64) . (stmts {steps} {code}))
        (proc :main.c . . . (stmts {main}))"
    );
    module("nif-core", &declarations)
}

const ONCE: &str = "(call show.0 (call work.0 0))";

fn count(module: &str, text: &str) -> Result<usize> {
    Ok(translate(module, &["--runtime", "extern"])?.matches(text).count())
}

fn loops_share_variables_and_leave_in_every_way(compiler: Compiler) -> Result<()> {
    let code = "
        (var :step.0 . (i 32) 3) (var :sum.0 . (i 64) 0) (var :pair.0 . Pair.0 .)
        (var :seen.0 . (i 64) 0) (var :alias.0 . (ptr (i 64)) (addr seen.0))
        (while (lt sum.0 10) (stmts
            (asgn sum.0 (add (i 64) sum.0 step.0))
            (asgn (dot pair.0 sum.0 0) (add (i 64) x.0 sum.0))
            (asgn (deref alias.0) (add (i 64) seen.0 1))))
        (call show.0 sum.0) (call show.0 (dot pair.0 sum.0 0)) (call show.0 seen.0)
        (while (true) (stmts
            (asgn sum.0 (sub (i 64) sum.0 1))
            (if (elif (eq sum.0 11) (jmp next.0)) (elif (eq sum.0 5) (jmp out.0))
                (elif (eq sum.0 0) (break)))
            (lab :next.0)))
        (call show.0 -1)
        (lab :out.0)
        (call show.0 sum.0)
        (while (true) (stmts
            (while (true) (stmts (asgn x.0 (add (i 64) x.0 1)) (break)))
            (if (elif (eq x.0 2007) (ret (mul (i 64) x.0 2))))))";
    let module = program(code, ONCE);
    assert_eq!(count(&module, MARK)?, 1);
    assert_eq!(count(&module, "static int32_t fn_work_loop")?, 6, "three, declared and defined");
    compiler.assert_prints(&module, &[12, 2012, 4, 5, 4014], |line| format!("line {line}"))
}

fn a_proc_that_may_run_often_stays_as_it_is() -> Result<()> {
    let repeated = format!("(while (lt (call rand.c) 9) (stmts {ONCE}))");
    for main in [&format!("{ONCE} {ONCE}"), &repeated] {
        assert_eq!(count(&program("(ret x.0)", main), MARK)?, 0);
    }
    Ok(())
}

fn so_does_one_with_a_loop_that_a_jump_enters(compiler: Compiler) -> Result<()> {
    let code = "(jmp inside.0)
        (while (lt x.0 0) (stmts (lab :inside.0) (asgn x.0 (add (i 64) x.0 5)))) (ret x.0)";
    let module = program(code, ONCE);
    assert_eq!(count(&module, MARK)?, 0);
    compiler.assert_prints(&module, &[2005], |_| "the result".into())
}
