//! Programs that are larger, in one way each, than C compilers take as they stand.

use std::fmt::Write;

use anyhow::Result;
use libtest_mimic::Trial;

use crate::compiler::{CLANG, Compiler, TCC, compiled_trials};
use crate::{module, translate};

pub fn trials() -> Vec<Trial> {
    // clang has the tightest limits.
    compiled_trials! {
        a_chain_of_5000_arms under &[CLANG, TCC];
        blocks_nested_2000_deep under &[CLANG, TCC];
        expressions_nested_2000_deep under &[CLANG, TCC];
        a_literal_of_100000_elements under &[CLANG, TCC];
        a_string_of_70000_bytes under &[CLANG, TCC];
        cleanup_grows_with_its_input under &[CLANG, TCC];
    }
}

/// Checks what the body of a `main.c` with a variable `x.0` prints, and gives the size of the C.
fn assert_shows(
    compiler: Compiler,
    dialect: &str,
    declarations: &str,
    body: &str,
    expected: i64,
) -> Result<usize> {
    let main = format!("{declarations} (proc :main.c . . . (stmts (var :x.0 . (i 64) 0) {body}))");
    let c = translate(&module(dialect, &main), &[])?;
    assert_eq!(compiler.output(&c)?, format!("{expected}\n"));
    Ok(c.len())
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + middle + &close.repeat(depth)
}

const INCREMENT: &str = "(asgn x.0 (add (i 64) x.0 1))";

fn a_chain_of_5000_arms(compiler: Compiler) -> Result<()> {
    let arms = |cond: &str| {
        (0..5000).map(|n| format!("(elif (eq {cond} {n}) (call show.0 {n})) ")).collect::<Vec<_>>()
    };
    let chain = format!("(asgn x.0 4321) (if {})", arms("x.0").concat());
    assert_shows(compiler, "nif-c", "", &chain, 4321)?;
    let cond = "(expr (asgn x.0 (sub (i 64) x.0 1)) x.0)";
    let chain = arms(cond).iter().fold(String::new(), |all, arm| all + "(if " + arm + "(else ");
    assert_shows(
        compiler,
        "nif-core",
        "",
        &format!("(asgn x.0 9001) {chain} (stmts){}", "))".repeat(5000)),
        4500,
    )?;
    Ok(())
}

fn blocks_nested_2000_deep(compiler: Compiler) -> Result<()> {
    let open =
        format!("(while (true) (stmts (case x.0 (else (if (elif (le 0 x.0) (stmts {INCREMENT}");
    let body = nested(&open, "(call show.0 x.0)", "))))) (break)))", 700);
    assert_shows(compiler, "nif-c", "", &body, 700).map(drop)
}

fn expressions_nested_2000_deep(compiler: Compiler) -> Result<()> {
    let sum = nested("(add (i 64) 1 ", "x.0", ")", 2000);
    assert_shows(compiler, "nif-c", "", &format!("(call show.0 {sum})"), 2000)?;
    let logic = nested("(or (lt x.0 0) (and (eq x.0 0) ", "(true)", "))", 1000);
    assert_shows(compiler, "nif-core", "", &format!("(call show.0 {logic})"), 1).map(drop)
}

fn a_literal_of_100000_elements(compiler: Compiler) -> Result<()> {
    let elements: String = (0..100_000).map(|n| format!("{n} ")).collect();
    let table = format!(
        "(type :All.0 . (array (i 32) 100000)) (const :all.0 . All.0 (aconstr All.0 {elements}))"
    );
    assert_shows(compiler, "nif-core", &table, "(call show.0 (at all.0 99999))", 99_999).map(drop)
}

fn a_string_of_70000_bytes(compiler: Compiler) -> Result<()> {
    let body = format!(r#"(call show.0 (call strlen.c "{}"))"#, r"\C3\A9".repeat(35_000));
    assert_shows(compiler, "nif-c", r#"(incl "<string.h>")"#, &body, 70_000).map(drop)
}

fn cleanup_grows_with_its_input(compiler: Compiler) -> Result<()> {
    let size = |count: i64| {
        let mut body = String::from("(defer (call show.0 x.0))");
        for n in 1..=count {
            write!(body, "(defer {INCREMENT}) (if (elif (eq stop.0 {n}) (ret .)))")?;
        }
        assert_shows(compiler, "nif-core", "(gvar :stop.0 . (i 64) 77)", &body, 77)
    };
    assert!(size(1000)? < size(100)? * 11);
    Ok(())
}
