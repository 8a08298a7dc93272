//! The unary and binary operators.

use super::convert::{convert, int_literal, is_flexible, is_not_zero, tag_of};
use super::{Checker, TypeError, Typed, UNKNOWN, Want};
use crate::diagnostic::Diagnostic;
use crate::nif::{Ident, Name, Node, Pos, nif};
use crate::nurl::edition::Leniency;
use crate::nurl::typed::type_of;
use crate::nurl::types::{BOOL, INT, Shape};
use crate::nurl::{parsed, reading};

pub fn operation(at: Pos, ty: Name, operator: &str, left: Node, right: Node) -> Node {
    nif!(at => (binary {ty} {Ident(Name::new(operator))} {left} {right}))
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
        let Some((symbol, name)) = parsed::operator(written) else { return Typed::unknown(at) };
        let compares = matches!(name, "eq" | "neq" | "lt" | "le" | "gt" | "ge");
        let hint = want.ty().filter(|&ty| !compares && self.shape(ty).is_integer());
        let first = self.expr(left, hint.map_or(Want::Any, Want::Hint));
        let second = self.expr(right, Want::Hint(first.variant_of.unwrap_or(first.ty())));
        let is_lazy = first.ty() == *BOOL && matches!(name, "bitand" | "bitor");
        if [first.ty(), second.ty()].contains(&UNKNOWN) {
            return if compares { nif!(at => (zero {*BOOL})).into() } else { Typed::unknown(at) };
        }
        let explain =
            |error: Diagnostic| error.help(format_args!("it was read as: {}", reading::show(node)));
        let (left_type, right_type) = (first.ty(), second.ty());
        // No arithmetic is meant to return half way, so `^` on the next line is a statement.
        let swallows_return = second.diverges && !is_lazy && right.pos().line > at.line;
        let operands =
            if swallows_return { None } else { self.same_type(first, second, symbol, hint) };
        let Some((first, second)) = operands else {
            let (left_type, right_type) = (self.spell(left_type), self.spell(right_type));
            let labels = [
                (left.pos(), format!("this is `{left_type}`")),
                (right.pos(), format!("this is `{right_type}`")),
            ];
            let error =
                TypeError::OperandsDiffer { operator: symbol, left: left_type, right: right_type };
            return self.error_with(at, error, |error| {
                explain(labels.into_iter().fold(error, |error, (at, words)| error.also(at, words)))
            });
        };
        let ty = type_of(&first);
        if let Some(takes) = refusal(name, &self.shape(ty)) {
            let help = operand_help(name, &self.shape(ty));
            let error = TypeError::Operand { operator: symbol, takes, found: self.spell(ty) };
            return self.error_with(at, error, |error| explain(error).maybe_help(help));
        }
        match (self.shape(ty), name) {
            (Shape::Bool, "bitand") => operation(at, ty, "and", first, second),
            (Shape::Bool, "bitor") => operation(at, ty, "or", first, second),
            (Shape::Enum { .. }, _) => operation(at, *BOOL, name, tag_of(first), tag_of(second)),
            _ => operation(at, if compares { *BOOL } else { ty }, name, first, second),
        }
        .into()
    }

    /// The operands in one type. A literal takes the other's, and two literals take `hint`.
    fn same_type(
        &mut self,
        first: Typed,
        second: Typed,
        operator: &'static str,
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
        operator: &'static str,
    ) -> Option<(Node, Node)> {
        let (at, left, right) = (first.pos(), first.ty(), second.ty());
        let is_plain = !self.is_fallible(left) && !self.is_fallible(right);
        let is_tag = is_plain && first.variant_of.is_none() && second.variant_of.is_none();
        let is_truth =
            matches!(operator, "==" | "!=") && matches!(int_literal(&second.node), Some(0 | 1));
        let operands = match (self.shape(left), self.shape(right)) {
            (Shape::Byte, Shape::Int) | (Shape::Int, Shape::Byte) => {
                (convert(*INT, first.node), convert(*INT, second.node))
            }
            (Shape::Enum { .. }, Shape::Int) if is_tag => (tag_of(first.node), second.node),
            (Shape::Int, Shape::Enum { .. }) if is_tag => (first.node, tag_of(second.node)),
            (Shape::Bool, Shape::Int) if is_truth => (first.node, is_not_zero(second.node)),
            _ => return None,
        };
        let error = TypeError::OperandsDiffer {
            operator,
            left: self.spell(left),
            right: self.spell(right),
        };
        self.lenient(Leniency::Silent, at, error);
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
            Shape::Float => unary(at, "neg", found.node),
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
fn refusal(operator: &str, shape: &Shape) -> Option<&'static str> {
    let is_number = shape.is_integer() || *shape == Shape::Float;
    let is_bare_enum = matches!(shape, Shape::Enum { .. }) && shape.members().is_empty();
    let (accepts, takes) = match operator {
        "eq" | "neq" => {
            (shape.is_scalar() || is_bare_enum, "numbers, `b`, pointers or enums without payloads")
        }
        "bitand" | "bitor" => {
            (shape.is_integer() || *shape == Shape::Bool, "two `b` or two integers")
        }
        "shl" | "shr" => (shape.is_integer(), "integers"),
        _ => (is_number, "numbers"),
    };
    (!accepts).then_some(takes)
}

fn operand_help(operator: &str, shape: &Shape) -> Option<&'static str> {
    match (operator, shape) {
        ("add", Shape::Str) => Some("`( nurl_str_cat a b )` joins strings"),
        ("lt" | "le" | "gt" | "ge", Shape::Str) => Some("`( nurl_str_cmp a b )` orders strings"),
        ("eq" | "neq", Shape::Enum { .. }) => Some("tell variants apart with `??`"),
        _ => None,
    }
}
