//! Random procs of nif-core, which nest effects, jumps and cleanup in every way, must print what
//! an interpreter of the same trees prints.

mod generate;
mod interpret;

use std::fmt::{self, Display, Write};

use anyhow::Result;
use libtest_mimic::Trial;

use crate::compiler::{Compiler, USUAL, compiled_trials};
use crate::module;

pub fn trials() -> Vec<Trial> {
    compiled_trials! {
        procs_do_what_the_interpreter_does under USUAL;
        so_do_those_nested_too_deep_for_blocks under USUAL;
    }
}

/// A variable, by its number. All are `(i 64)`, and the first is a global.
#[derive(Clone, Copy)]
struct Variable(usize);

#[derive(Clone, Copy, PartialEq)]
struct Label(usize);

enum Expr {
    Literal(i64),
    Read(Variable),
    /// `cells[index & 3]`
    Cell(Box<Expr>),
    /// Shows its operand, adds it to the global and to `cells[1]`, and yields it.
    Effect(Box<Expr>),
    /// Adds to a variable through a pointer, and yields the sum.
    Bump(Variable),
    Binary(&'static str, Box<[Expr; 2]>),
    Block(Vec<Stmt>, Box<Expr>),
    If(Vec<[Expr; 2]>, Box<Expr>),
}

enum Stmt {
    Show(Expr),
    Declare(Variable, Expr),
    Assign(Variable, Expr),
    Store(Expr, Expr),
    If(Vec<(Expr, Vec<Stmt>)>, Vec<Stmt>),
    /// Selects on the low six bits, with the ranges [`RANGES`].
    Case(Expr, [Vec<Stmt>; 3]),
    /// Also stops when the fuel runs out.
    While(Expr, Vec<Stmt>),
    Defer(Vec<Stmt>),
    Label(Label),
    /// Jumps unless the fuel has run out.
    Jump(Label),
    Break,
    Return(Expr),
}

const RANGES: [(i64, i64); 2] = [(0, 3), (5, 50)];

/// How many loop rounds and jumps a proc may take.
const FUEL: i64 = 12;

const PRELUDE: &str = "
    (type :Cells.0 . (array (i 64) 4)) (gvar :cells.0 . Cells.0 .)
    (gvar :v.0 . (i 64) .) (gvar :fuel.0 . (i 64) .)
    (proc :burn.0 . (bool) . (stmts (asgn fuel.0 (sub (i 64) fuel.0 1)) (ret (ge fuel.0 0))))
    (proc :effect.0 (params (param :n.0 . (i 64))) (i 64) . (stmts (call show.0 n.0)
      (asgn v.0 (add (i 64) v.0 n.0)) (asgn (at cells.0 1) (add (i 64) (at cells.0 1) n.0))
      (ret n.0)))
    (proc :bump.0 (params (param :p.0 . (ptr (i 64)))) (i 64) . (stmts
      (asgn (deref p.0) (add (i 64) (deref p.0) 3)) (ret (deref p.0))))";

struct All<'a>(&'a [Stmt]);

impl Display for All<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|statement| write!(f, "\n{statement}"))
    }
}

impl Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "v.{}", self.0)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(value) => write!(f, "{value}"),
            Self::Read(variable) => write!(f, "{variable}"),
            Self::Cell(index) => write!(f, "(at cells.0 (bitand (i 64) {index} 3))"),
            Self::Effect(operand) => write!(f, "(call effect.0 {operand})"),
            Self::Bump(variable) => write!(f, "(call bump.0 (addr {variable}))"),
            Self::Binary(tag @ ("add" | "sub" | "mul"), operands) => {
                write!(f, "({tag} (i 64) {} {})", operands[0], operands[1])
            }
            Self::Binary(tag, operands) => write!(f, "({tag} {} {})", operands[0], operands[1]),
            Self::Block(body, value) => write!(f, "(expr {} {value})", All(body)),
            Self::If(arms, otherwise) => {
                f.write_str("(ifval (i 64)")?;
                arms.iter().try_for_each(|[cond, value]| write!(f, " (elif {cond} {value})"))?;
                write!(f, " (else {otherwise}))")
            }
        }
    }
}

impl Display for Stmt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Show(value) => write!(f, "(call show.0 {value})"),
            Self::Declare(variable, value) => {
                let pragmas = if variable.0 % 4 == 0 { "." } else { "(pragmas (temporary))" };
                write!(f, "(var :{variable} {pragmas} (i 64) {value})")
            }
            Self::Assign(variable, value) => write!(f, "(asgn {variable} {value})"),
            Self::Store(index, value) => {
                write!(f, "(asgn (at cells.0 (bitand (i 64) {index} 3)) {value})")
            }
            Self::If(arms, otherwise) => {
                f.write_str("(if")?;
                arms.iter().try_for_each(|(cond, body)| {
                    write!(f, " (elif {cond} (stmts {}))", All(body))
                })?;
                write!(f, " (else (stmts {})))", All(otherwise))
            }
            Self::Case(selector, bodies) => {
                write!(f, "(case (bitand (i 64) {selector} 63)")?;
                for ((low, high), body) in RANGES.iter().zip(bodies) {
                    write!(f, " (of (ranges (range {low} {high})) (stmts {}))", All(body))?;
                }
                write!(f, " (else (stmts {})))", All(&bodies[2]))
            }
            Self::While(cond, body) => {
                write!(f, "(while (and (call burn.0) {cond}) (stmts {}))", All(body))
            }
            Self::Defer(body) => write!(f, "(defer {})", All(body)),
            Self::Label(label) => write!(f, "(lab :l.{})", label.0),
            Self::Jump(label) => write!(f, "(if (elif (call burn.0) (jmp l.{})))", label.0),
            Self::Break => f.write_str("(break)"),
            Self::Return(value) => write!(f, "(ret {value})"),
        }
    }
}

/// Checks one module of procs, each inside `nesting` blocks.
fn check(compiler: Compiler, seeds: std::ops::Range<u64>, nesting: usize) -> Result<()> {
    let (mut procs, mut calls, mut machine) =
        (Vec::new(), String::new(), interpret::Machine::default());
    for seed in seeds {
        let body = generate::body(seed);
        let (open, close) =
            ("(if (elif (le fuel.0 99) (stmts ".repeat(nesting), ")))".repeat(nesting));
        let text = format!("(proc :p.{seed} . (i 64) . (stmts {open}{}{close}))\n", All(&body));
        writeln!(calls, "(asgn fuel.0 {FUEL}) (call show.0 (call p.{seed}))")?;
        machine.call(&body);
        procs.push((machine.shown.len(), text));
    }
    let text: String = procs.iter().map(|(_, text)| text.as_str()).collect();
    let text = format!("{PRELUDE}\n{text}(proc :main.c . . . (stmts {calls}))");
    compiler.assert_prints(&module("nif-core", &text), &machine.shown, |line| {
        procs.iter().find(|(end, _)| line < *end).map_or("the end".into(), |(_, text)| text.clone())
    })
}

fn procs_do_what_the_interpreter_does(compiler: Compiler) -> Result<()> {
    common::seeds(0..1).try_for_each(|seed| check(compiler, seed * 50..seed * 50 + 35, 0))
}

fn so_do_those_nested_too_deep_for_blocks(compiler: Compiler) -> Result<()> {
    common::seeds(0..1).try_for_each(|seed| check(compiler, seed * 50 + 35..seed * 50 + 50, 38))
}
