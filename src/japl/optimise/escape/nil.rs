//! The uses of a holder that only ask whether it has an object.

use crate::japl::resolved::Operator;
use crate::japl::typed::{Expr, Part};
use crate::nif::Node;

/// A comparison with nil, or a test of truth.
pub struct NilTest<'t> {
    pub subject: &'t Node,
    pub holds_for_nil: bool,
}

impl<'t> NilTest<'t> {
    pub fn of(expr: Expr<'t>) -> Option<Self> {
        let (operator, subject) = match expr {
            Expr::Truth { value } => (Operator::Unequal, value),
            Expr::Binary { operator, left, right, .. }
                if matches!(Expr::peek(right), Expr::Nil {}) =>
            {
                (Operator::from_word(operator)?, left)
            }
            _ => return None,
        };
        match operator {
            Operator::Equal | Operator::Is => Some(Self { subject, holds_for_nil: true }),
            Operator::Unequal => Some(Self { subject, holds_for_nil: false }),
            _ => None,
        }
    }
}

/// A `match` with one arm for an object, and otherwise the error for a missing attribute.
pub struct NilMatch<'t> {
    pub subject: &'t Node,
    /// The type of the first arm, and its value.
    pub taken: &'t Node,
    pub value: &'t Node,
    pub fault: &'t Node,
}

impl<'t> NilMatch<'t> {
    pub fn of(expr: Expr<'t>) -> Option<Self> {
        let Expr::Match { subject, arms: [first, last], .. } = expr else { return None };
        let (Part::Case { ty: taken, value }, Part::Default { value: fault }) =
            (Part::of(first), Part::of(last))
        else {
            return None;
        };
        let Expr::NoAttribute { owner, .. } = Expr::peek(fault) else { return None };
        let variable = super::variable_in(owner)?;
        (super::variable_in(subject) == Some(variable)).then_some(Self {
            subject,
            taken,
            value,
            fault,
        })
    }
}
