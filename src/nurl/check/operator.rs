//! The unary and binary operators.

use super::convert::{convert, int_literal, integer, is_flexible, is_not_zero, tag_of};
use super::globals::fold;
use super::{Checker, TypeError, Typed, UNKNOWN, Want};
use crate::diagnostic::Diagnostic;
use crate::nif::{Ident, Name, Node, Pos, nif};
use crate::nurl::edition::Feature;
use crate::nurl::operator::Operator;
use crate::nurl::reading;
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::{BOOL, FLOAT, INT, Shape};

pub fn operation(at: Pos, ty: Name, operator: Operator, left: Node, right: Node) -> Node {
    nif!(at => (binary {ty} {Ident(Name::new(operator.name()))} {left} {right}))
}

fn unary(at: Pos, operator: &str, operand: Node) -> Typed {
    nif!(at => (unary {type_of(&operand)} {Ident(Name::new(operator))} {operand})).into()
}

impl<'t> Checker<'t> {
    pub(super) fn binary(
        &mut self,
        node: &'t Node,
        written: &[u8],
        left: &'t Node,
        right: &'t Node,
        want: Want,
    ) -> Typed {
        let at = node.pos();
        let Some(operator) = Operator::written(written) else { return Typed::unknown(at) };
        let (symbol, compares) = (operator.symbol(), operator.compares());
        let has_widths = self.edition().has(Feature::WidthRules);
        let hint = want.ty().filter(|&ty| !compares && !has_widths && self.shape(ty).is_integer());
        let first = self.expr(left, hint.map_or(Want::Any, Want::Hint));
        let second = self.expr(right, Want::Hint(first.variant_of.unwrap_or(first.ty())));
        let is_lazy = first.ty() == *BOOL && (operator.is_bitwise() || operator.is_lazy());
        if [first.ty(), second.ty()].contains(&UNKNOWN) {
            return if compares { nif!(at => (zero {*BOOL})).into() } else { Typed::unknown(at) };
        }
        let explain =
            |error: Diagnostic| error.help(format_args!("it was read as: {}", reading::show(node)));
        let (left_type, right_type) = (first.ty(), second.ty());
        // No arithmetic is meant to return half way, so `^` on the next line is a statement.
        let swallows_return = second.diverges && !is_lazy && right.pos().line > at.line;
        let operands =
            if swallows_return { None } else { self.same_type(first, second, operator, hint) };
        let Some((first, second)) = operands else {
            let are_numbers =
                self.shape(left_type).is_number() && self.shape(right_type).is_number();
            let (left_type, right_type) = (self.spell(left_type), self.spell(right_type));
            let cast = (has_widths && are_numbers).then(|| {
                format!("cast one of them: `# {left_type} value` or `# {right_type} value`")
            });
            let labels = [
                (left.pos(), format!("this is `{left_type}`")),
                (right.pos(), format!("this is `{right_type}`")),
            ];
            let error =
                TypeError::OperandsDiffer { operator: symbol, left: left_type, right: right_type };
            return self.error_with(at, error, |error| {
                let error =
                    labels.into_iter().fold(error, |error, (at, words)| error.also(at, words));
                explain(error).maybe_help(cast)
            });
        };
        let ty = type_of(&first);
        if let Some(takes) = refusal(operator, &self.shape(ty)) {
            let help = operand_help(operator, &self.shape(ty));
            let error = TypeError::Operand { operator: symbol, takes, found: self.spell(ty) };
            return self.error_with(at, error, |error| explain(error).maybe_help(help));
        }
        let folded = int_literal(&first).zip(int_literal(&second)).filter(|_| has_widths);
        if let Some(value) = folded.and_then(|(left, right)| fold(operator, left, right)) {
            return nif!(at => (lit {*INT} {value})).into();
        }
        let may_panic = operator.divides() || operator.is_shift();
        match (self.shape(ty), operator) {
            (Shape::Bool, Operator::BitAnd) => operation(at, ty, Operator::And, first, second),
            (Shape::Bool, Operator::BitOr) => operation(at, ty, Operator::Or, first, second),
            (Shape::Bool, Operator::BitXor) => operation(at, ty, Operator::Neq, first, second),
            (Shape::Enum { .. }, _) => {
                operation(at, *BOOL, operator, tag_of(first), tag_of(second))
            }
            _ if may_panic && self.edition().has(Feature::Panics) => {
                self.checked(at, operator, first, second)
            }
            _ => operation(at, if compares { *BOOL } else { ty }, operator, first, second),
        }
        .into()
    }

    /// Numbers of edition 2 in one type. Integers must be of one width, and are unsigned if either
    /// is. A literal takes the other's type, but as a float it widens the other.
    fn same_width(&mut self, first: &Node, second: &Node) -> Option<(Node, Node)> {
        let (left, right) = (type_of(first), type_of(second));
        let is_float_literal =
            |node| matches!(Expr::of(node), Expr::Literal { ty, .. } if ty == *FLOAT);
        let ty = match (self.shape(left), self.shape(right)) {
            (Shape::Integer { .. }, _) if int_literal(second).is_some() => {
                return Some((first.clone(), self.fitted(second, left)?));
            }
            (_, Shape::Integer { .. }) if int_literal(first).is_some() => {
                return Some((self.fitted(first, right)?, second.clone()));
            }
            (Shape::Integer { bits, signed }, Shape::Integer { bits: other, .. })
                if bits == other =>
            {
                if signed {
                    right
                } else {
                    left
                }
            }
            (Shape::Float { .. }, _) if is_float_literal(second) => *FLOAT,
            (_, Shape::Float { .. }) if is_float_literal(first) => *FLOAT,
            (Shape::Bool, _) if int_literal(second).is_some() => *INT,
            (_, Shape::Bool) if int_literal(first).is_some() => *INT,
            _ => return None,
        };
        Some((convert(ty, first.clone()), convert(ty, second.clone())))
    }

    /// An integer literal in the type `ty`, whose bits must hold it as signed or as unsigned.
    pub(super) fn fitted(&mut self, literal: &Node, ty: Name) -> Option<Node> {
        let (at, value) = (literal.pos(), int_literal(literal)?);
        let shape @ Shape::Integer { bits, .. } = self.shape(ty) else { return None };
        if !(-1 << (bits - 1)..1 << bits).contains(&i128::from(value)) {
            self.error(at, TypeError::LiteralRange { value, ty: self.spell(ty) });
        }
        Some(integer(at, ty, &shape, value))
    }

    /// The operands in one type. A literal takes the other's, and two literals take `hint`.
    fn same_type(
        &mut self,
        first: Typed,
        second: Typed,
        operator: Operator,
        hint: Option<Name>,
    ) -> Option<(Node, Node)> {
        let (left, right) = (first.ty(), second.ty());
        let is_literal = |value: &Typed| int_literal(&value.node).is_some();
        match (self.shape(left), self.shape(right)) {
            _ if is_literal(&first) && is_literal(&second) && hint.is_some() => {
                let typed = self.implicit(&first, hint?).zip(self.implicit(&second, hint?));
                Some(typed.unwrap_or((first.node, second.node)))
            }
            _ if left == right => Some((first.node, second.node)),
            (a, b)
                if [&a, &b].iter().all(|it| it.is_scalar() && !it.is_pointer())
                    && self.edition().has(Feature::WidthRules) =>
            {
                self.same_width(&first.node, &second.node)
            }
            (Shape::Enum { .. }, _) if second.variant_of == Some(left) => {
                Some((tag_of(first.node), second.node))
            }
            (_, Shape::Enum { .. }) if first.variant_of == Some(right) => {
                Some((first.node, tag_of(second.node)))
            }
            (a, b) => {
                let are_pointers = a.is_pointer() && b.is_pointer();
                if (is_flexible(&second) || second.diverges || are_pointers)
                    && let Some(second) = self.implicit(&second, left)
                {
                    return Some((first.node, second));
                }
                if (is_flexible(&first) || first.diverges)
                    && let Some(first) = self.implicit(&first, right)
                {
                    return Some((first, second.node));
                }
                self.as_upstream_mixes(first, second, operator)
            }
        }
    }

    /// Upstream takes a byte, an error's enum and a `b` beside a literal as integers.
    fn as_upstream_mixes(
        &mut self,
        first: Typed,
        second: Typed,
        operator: Operator,
    ) -> Option<(Node, Node)> {
        let (at, left, right) = (first.pos(), first.ty(), second.ty());
        let is_plain = !self.is_fallible(left) && !self.is_fallible(right);
        let is_tag = is_plain && first.variant_of.is_none() && second.variant_of.is_none();
        let is_truth = operator.is_equality() && matches!(int_literal(&second.node), Some(0 | 1));
        let (feature, operands) = match (self.shape(left), self.shape(right)) {
            (Shape::BYTE, Shape::INT) | (Shape::INT, Shape::BYTE) => (
                Feature::ByteBesideInteger,
                (convert(*INT, first.node), convert(*INT, second.node)),
            ),
            (Shape::Enum { .. }, Shape::INT) if is_tag => {
                (Feature::EnumAsInteger, (tag_of(first.node), second.node))
            }
            (Shape::INT, Shape::Enum { .. }) if is_tag => {
                (Feature::EnumAsInteger, (first.node, tag_of(second.node)))
            }
            (Shape::Bool, Shape::INT) if is_truth => {
                (Feature::BoolBesideLiteral, (first.node, is_not_zero(second.node)))
            }
            _ => return None,
        };
        let error = TypeError::OperandsDiffer {
            operator: operator.symbol(),
            left: self.spell(left),
            right: self.spell(right),
        };
        self.lenient(feature, at, error);
        Some(operands)
    }

    pub(super) fn not(&mut self, at: Pos, operand: &'t Node) -> Typed {
        let found = self.expr(operand, Want::Hint(*BOOL));
        if found.diverges || self.is_fallible(found.ty()) || [*BOOL, *UNKNOWN].contains(&found.ty())
        {
            return unary(at, "not", self.coerce(found, (*BOOL).into()).node);
        }
        let error =
            TypeError::Operand { operator: "!", takes: "`b`", found: self.spell(found.ty()) };
        self.error_with(at, error, |error| error.help("compare an integer with zero: `== value 0`"))
    }

    pub(super) fn complement(&mut self, at: Pos, operand: &'t Node, want: Want) -> Typed {
        let found = self.expr(operand, want.ty().map_or(Want::Any, Want::Hint));
        match self.shape(found.ty()) {
            Shape::Float { .. } => unary(at, "neg", found.node),
            _ if int_literal(&found.node).is_some() && self.edition().has(Feature::WidthRules) => {
                nif!(at => (lit {*INT} {int_literal(&found.node).map(|bits| !bits)})).into()
            }
            shape if shape.is_integer() || shape == Shape::Unknown => {
                unary(at, "bitnot", found.node)
            }
            _ => {
                let error = TypeError::Operand {
                    operator: "~",
                    takes: "a number",
                    found: self.spell(found.ty()),
                };
                let help = format!(
                    "a loop needs `{{` right after its condition, which was read as: {}",
                    reading::show(operand)
                );
                self.error_with(at, error, |error| error.help(help))
            }
        }
    }
}

/// What an operator takes, if not operands of this shape.
fn refusal(operator: Operator, shape: &Shape) -> Option<&'static str> {
    let is_bare_enum = matches!(shape, Shape::Enum { .. }) && shape.members().is_empty();
    let (accepts, takes) = if operator.is_equality() {
        (shape.is_scalar() || is_bare_enum, "numbers, `b`, pointers or enums without payloads")
    } else if operator.is_bitwise() {
        (shape.is_integer() || *shape == Shape::Bool, "two `b` or two integers")
    } else if operator.is_lazy() {
        (*shape == Shape::Bool, "two `b`")
    } else if operator.is_shift() {
        (shape.is_integer(), "integers")
    } else {
        (shape.is_number(), "numbers")
    };
    (!accepts).then_some(takes)
}

fn operand_help(operator: Operator, shape: &Shape) -> Option<&'static str> {
    match (operator, shape) {
        (Operator::Add, Shape::Str) => Some("`( nurl_str_cat a b )` joins strings"),
        (_, Shape::Str) if operator.compares() => Some("`( nurl_str_cmp a b )` orders strings"),
        (_, Shape::Enum { .. }) if operator.is_equality() => Some("tell variants apart with `??`"),
        (_, Shape::Integer { .. }) if operator.is_lazy() => Some("`&` and `|` work on the bits"),
        _ => None,
    }
}
