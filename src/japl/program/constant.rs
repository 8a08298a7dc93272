//! Values that are known while compiling.

use super::Program;
use crate::japl::resolved::{Expr, Operator};
use crate::japl::types::Literal;
use crate::nif::{Kind, Node};

impl<'t> Literal<'t> {
    /// A literal as it is written, with its sign.
    pub fn written(node: &'t Node) -> Option<Self> {
        Some(match (Expr::of(node), node.kind()) {
            (Expr::Nil {}, _) => Self::Nil,
            (Expr::True {}, _) => Self::Boolean(true),
            (Expr::False {}, _) => Self::Boolean(false),
            (Expr::Inf {}, _) => Self::Float(f64::INFINITY),
            (Expr::Nan {}, _) => Self::Float(f64::NAN),
            (Expr::Bytes { data }, _) => Self::Bytes(data),
            (Expr::Neg { operand }, _) if operand.children().is_empty() => {
                Self::written(operand)?.negated()?
            }
            (_, Kind::Int(integer)) => Self::Integer(integer),
            (_, Kind::Float(real)) => Self::Float(real),
            (_, Kind::Str(text)) => Self::String(text),
            _ => return None,
        })
    }

    fn negated(self) -> Option<Self> {
        match self {
            Self::Integer(integer) => integer.checked_neg().map(Self::Integer),
            Self::Float(real) => Some(Self::Float(-real)),
            _ => None,
        }
    }
}

impl<'t> Program<'t> {
    /// The value of an expression that only names literals and does a little integer arithmetic.
    /// A variable in it may still be unset when it is evaluated.
    pub(super) fn literal(&self, node: &'t Node) -> Option<Literal<'t>> {
        const DEEPEST: u32 = 8;
        self.literal_within(node, DEEPEST)
    }

    /// The only value that a variable can have.
    pub fn literal_in(&self, name: crate::nif::Name) -> Option<Literal<'t>> {
        self.variable(name).literal.filter(|_| !self.untyped)
    }

    /// The value of a literal integer, or of a variable that only ever holds one.
    pub fn integer(&self, node: &'t Node) -> Option<i64> {
        let literal =
            node.as_sym().map_or_else(|| Literal::written(node), |name| self.literal_in(name));
        if let Some(Literal::Integer(integer)) = literal { Some(integer) } else { None }
    }

    fn literal_within(&self, node: &'t Node, depth: u32) -> Option<Literal<'t>> {
        let operand = |node| self.literal_within(node, depth.checked_sub(1)?);
        match Expr::of(node) {
            Expr::Neg { operand: inner } => operand(inner)?.negated(),
            Expr::Binary { operator, left, right } => match (operand(left)?, operand(right)?) {
                (Literal::Integer(a), Literal::Integer(b)) => {
                    fold(Operator::from_word(operator)?, a, b).map(Literal::Integer)
                }
                _ => None,
            },
            _ => node.as_sym().map_or_else(|| Literal::written(node), |name| self.literal_in(name)),
        }
    }
}

/// Gives nothing where the operation would raise.
fn fold(operator: Operator, a: i64, b: i64) -> Option<i64> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::FloorDivide if b > 0 => Some(a.div_euclid(b)),
        Operator::Power => a.checked_pow(b.try_into().ok()?),
        Operator::ShiftLeft => a.checked_shl(b.try_into().ok()?),
        _ => None,
    }
}
