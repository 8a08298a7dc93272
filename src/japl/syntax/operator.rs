//! The binary operators, and how tightly each binds in each edition.

use super::Edition;
use crate::nif::Name;

/// The levels of precedence, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Level {
    Assignment,
    Or,
    And,
    Equality,
    Comparison,
    Term,
    Factor,
    Unary,
    /// Only `**` of edition 0.3.
    Power,
}

pub struct Operator {
    pub spelling: &'static str,
    /// What `japl-parsed` calls it.
    pub name: &'static str,
    level: Level,
    legacy_level: Level,
}

const OPERATORS: &[Operator] = {
    use Level::*;
    const fn row(spelling: &'static str, name: &'static str, levels: [Level; 2]) -> Operator {
        Operator { spelling, name, level: levels[0], legacy_level: levels[1] }
    }
    &[
        row("+", "add", [Term, Term]),
        row("-", "sub", [Term, Term]),
        row("*", "mul", [Factor, Factor]),
        row("/", "div", [Factor, Factor]),
        row("//", "floordiv", [Factor, Factor]),
        row("%", "mod", [Factor, Factor]),
        row("**", "pow", [Factor, Power]),
        row("&", "bitand", [Factor, Term]),
        row("|", "bitor", [Factor, Term]),
        row("^", "bitxor", [Factor, Term]),
        row("<<", "shl", [Factor, Term]),
        row(">>", "shr", [Factor, Term]),
        row("<", "lt", [Comparison, Comparison]),
        row("<=", "le", [Comparison, Comparison]),
        row(">", "gt", [Comparison, Comparison]),
        row(">=", "ge", [Comparison, Comparison]),
        row("as", "as", [Comparison, Comparison]),
        row("is", "is", [Comparison, Comparison]),
        row("isnot", "isnot", [Comparison, Comparison]),
        row("of", "of", [Comparison, Comparison]),
        row("==", "eq", [Equality, Equality]),
        row("!=", "ne", [Equality, Equality]),
        row("and", "and", [And, And]),
        row("or", "or", [Or, Or]),
    ]
};

impl Operator {
    pub fn spelled(spelling: &str) -> Option<&'static Self> {
        OPERATORS.iter().find(|operator| operator.spelling == spelling)
    }

    pub fn named(name: Name) -> Option<&'static Self> {
        OPERATORS.iter().find(|operator| name == operator.name)
    }

    pub fn level(&self, edition: Edition) -> Level {
        match edition {
            Edition::Current => self.level,
            Edition::Legacy => self.legacy_level,
        }
    }

    /// Whether it has a compound assignment, as `+` has `+=`.
    pub fn can_update(&self) -> bool {
        self.level >= Level::Term
    }
}
