//! The binary operators, as the source writes them and as `nurl-typed` names them.

use crate::nif::Name;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Lt,
    Gt,
    Eq,
    Neq,
    Le,
    Ge,
    BitAnd,
    BitOr,
    BitXor,
    Shl,
    Shr,
    /// Evaluates its right operand only if it is needed, as `Or` does.
    And,
    Or,
}

/// Each operator with its symbol and its name, in the order of the enum.
const SPELLINGS: [(Operator, &str, &str); 18] = [
    (Operator::Add, "+", "add"),
    (Operator::Sub, "-", "sub"),
    (Operator::Mul, "*", "mul"),
    (Operator::Div, "/", "div"),
    (Operator::Mod, "%", "mod"),
    (Operator::Lt, "<", "lt"),
    (Operator::Gt, ">", "gt"),
    (Operator::Eq, "==", "eq"),
    (Operator::Neq, "!=", "neq"),
    (Operator::Le, "<=", "le"),
    (Operator::Ge, ">=", "ge"),
    (Operator::BitAnd, "&", "bitand"),
    (Operator::BitOr, "|", "bitor"),
    (Operator::BitXor, "^^", "bitxor"),
    (Operator::Shl, "<<", "shl"),
    (Operator::Shr, ">>", "shr"),
    (Operator::And, "&&", "and"),
    (Operator::Or, "||", "or"),
];

impl Operator {
    pub fn written(text: &[u8]) -> Option<Self> {
        SPELLINGS.iter().find(|(_, symbol, _)| symbol.as_bytes() == text).map(|found| found.0)
    }

    pub fn named(name: Name) -> Option<Self> {
        let text = name.as_str();
        SPELLINGS.iter().find(|(_, _, name)| *name == text).map(|found| found.0)
    }

    pub fn symbol(self) -> &'static str {
        SPELLINGS[self as usize].1
    }

    /// Also the tag of its form in `nif-core`.
    pub fn name(self) -> &'static str {
        SPELLINGS[self as usize].2
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Self::Eq | Self::Neq)
    }

    pub fn compares(self) -> bool {
        self.is_equality() || matches!(self, Self::Lt | Self::Gt | Self::Le | Self::Ge)
    }

    pub fn is_bitwise(self) -> bool {
        matches!(self, Self::BitAnd | Self::BitOr | Self::BitXor)
    }

    pub fn is_shift(self) -> bool {
        matches!(self, Self::Shl | Self::Shr)
    }

    pub fn divides(self) -> bool {
        matches!(self, Self::Div | Self::Mod)
    }

    pub fn is_lazy(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }
}
