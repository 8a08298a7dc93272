//! The types that the operators give.

use super::statement::Frame;
use super::warning::Fault;
use crate::japl::library::Kind;
use crate::japl::resolved::{Expr, Operator};
use crate::japl::types::{Container, Scalars, Type};
use crate::nif::Node;

const TEXT: Scalars = Scalars::STRING.union(Scalars::BINARY);

impl Frame<'_, '_, '_> {
    pub fn unary(&mut self, node: &Node, operand: Type) -> Type {
        let negates = matches!(Expr::of(node), Expr::Neg { .. });
        let mut result = operand.among(if negates { Scalars::FLOAT } else { Scalars::empty() });
        result.set(Scalars::INTEGER, operand.may_be(Scalars::INTEGER));
        if result.is_empty() {
            return self.fail(node, Fault::Operand(if negates { "-" } else { "~" }, operand));
        }
        Type::of(result)
    }

    pub fn binary(&mut self, node: &Node, operator: Operator, a: Type, b: Type) -> Type {
        use Operator::*;
        let result = match operator {
            Equal | Unequal | Is | Of => Type::BOOLEAN,
            Less | LessEqual | Greater | GreaterEqual if can_be_ordered(a, b) => Type::BOOLEAN,
            Less | LessEqual | Greater | GreaterEqual => Type::NEVER,
            _ => {
                let others = match operator {
                    Add => self.combined(node, a, b, TEXT, &[Kind::List, Kind::Tuple]),
                    Subtract | BitAnd | BitOr | BitXor => {
                        self.combined(node, a, b, Scalars::empty(), &[Kind::Set])
                    }
                    Multiply => {
                        let (left, right) = (self.repeated(node, a, b), self.repeated(node, b, a));
                        self.analysis.store.join(left, right)
                    }
                    _ => Type::NEVER,
                };
                self.analysis.store.join(Type::of(arithmetic(operator, a, b)), others)
            }
        };
        if result.is_never() { self.fail(node, Fault::Operands(operator, a, b)) } else { result }
    }

    /// Two values of one kind made into a third. It shares their cells, and so their layout.
    fn combined(
        &mut self,
        node: &Node,
        a: Type,
        b: Type,
        scalars: Scalars,
        kinds: &[Kind],
    ) -> Type {
        if a.is_dynamic() && b.is_dynamic() {
            return Type::ANY;
        }
        let mut result = Type::of(a.among(scalars) & b.among(scalars));
        if scalars.contains(Scalars::BINARY) && b.may_be(Scalars::BINARY) {
            result.scalars |= a.among(Scalars::BINARY);
        }
        for &kind in kinds {
            let part = |ty: Type| if ty.is_dynamic() { Type::ANY } else { ty.part(kind) };
            let (a, b) = (part(a), part(b));
            if a.is_never() || b.is_never() {
                continue;
            }
            let both = if kind == Kind::Tuple && !a.is_dynamic() && !b.is_dynamic() {
                self.rearranged(node, a);
                Type::NEVER.with(Container::Tuple, self.rearranged(node, b))
            } else {
                self.analysis.store.join(a, b)
            };
            result = self.analysis.store.join(result, both);
        }
        result
    }

    fn repeated(&mut self, node: &Node, sequence: Type, count: Type) -> Type {
        if !count.may_be(Scalars::INTEGER) {
            return Type::NEVER;
        }
        Type::of(sequence.scalars & (TEXT | Scalars::ANY))
            .with(Container::List, sequence.container(Container::List))
            .with(Container::Tuple, self.rearranged(node, sequence.part(Kind::Tuple)))
    }
}

fn can_be_ordered(a: Type, b: Type) -> bool {
    let may_be = |ty: Type, kind| ty.is_dynamic() || !ty.part(kind).is_never();
    a.may_be(Scalars::NUMBER) && b.may_be(Scalars::NUMBER)
        || a.may_be(Scalars::BINARY) && b.may_be(Scalars::BINARY)
        || [Kind::String, Kind::List, Kind::Tuple]
            .into_iter()
            .any(|kind| may_be(a, kind) && may_be(b, kind))
}

/// What an operator gives for the numbers among its operands.
fn arithmetic(operator: Operator, a: Type, b: Type) -> Scalars {
    use Operator::*;
    let mut result = Scalars::empty();
    let numbers = a.may_be(Scalars::NUMBER) && b.may_be(Scalars::NUMBER);
    let takes_floats = !matches!(operator, BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight);
    if numbers
        && takes_floats
        && (operator == Divide || a.may_be(Scalars::FLOAT) || b.may_be(Scalars::FLOAT))
    {
        result |= Scalars::FLOAT;
    }
    if operator == Divide || !a.may_be(Scalars::INTEGER) || !b.may_be(Scalars::INTEGER) {
        return result;
    }
    let (left, right) = (!a.may_be(Scalars::NEGATIVE), !b.may_be(Scalars::NEGATIVE));
    let is_natural = match operator {
        Add | Multiply | FloorDivide | BitOr | BitXor => left && right,
        Modulo => right,
        BitAnd => left || right,
        Power | ShiftRight => left,
        _ => false,
    };
    if operator == Power && !right {
        result |= Scalars::FLOAT;
    }
    result | if is_natural { Scalars::NATURAL } else { Scalars::INTEGER }
}
