//! Selects comparisons and tests of type.

use super::code::{Code, runtime};
use super::operand::{Operand, Rep, has_identity};
use crate::japl::library::Kind;
use crate::japl::resolved::Operator;
use crate::japl::types::{Scalars, Type};
use crate::nif::{Node, nif};

/// Up to this magnitude every integer is a float too.
const EXACT_AS_FLOAT: u64 = 1 << f64::MANTISSA_DIGITS;

const SCALARS: Scalars = Scalars::all().difference(Scalars::ANY).difference(Scalars::RANGE);

impl Code<'_, '_, '_> {
    /// Two numbers in a representation in which C compares them exactly, if they have one.
    fn comparable(&mut self, a: &Operand, b: &Operand) -> Option<(Node, Node)> {
        if a.rep == b.rep && matches!(a.rep, Rep::Integer | Rep::Float | Rep::Boolean) {
            return Some((a.node.clone(), b.node.clone()));
        }
        let is_exact = |x: &Operand| {
            x.rep == Rep::Float
                || x.node.as_int().is_some_and(|int| int.unsigned_abs() <= EXACT_AS_FLOAT)
        };
        (is_exact(a) && is_exact(b)).then(|| (self.float(a).node, self.float(b).node))
    }

    pub fn order_numbers(&mut self, operator: Operator, a: &Operand, b: &Operand) -> Operand {
        if let Some((a, b)) = self.comparable(a, b) {
            return self.order(operator, a, b);
        }
        match operator {
            Operator::Less => runtime!(self.jp_number_less(a, b)),
            Operator::LessEqual => runtime!(self.jp_number_less_equal(a, b)),
            Operator::Greater => runtime!(self.jp_number_less(b, a)),
            _ => runtime!(self.jp_number_less_equal(b, a)),
        }
    }

    pub fn order_strings(&mut self, operator: Operator, a: &Operand, b: &Operand) -> Operand {
        let sign = runtime!(self.jp_string_compare(a, b));
        self.order(operator, sign.node, self.number(0))
    }

    fn order(&self, operator: Operator, a: Node, b: Node) -> Operand {
        Operand::boolean(match operator {
            Operator::Less => nif!(self.at => (lt {a} {b})),
            Operator::LessEqual => nif!(self.at => (le {a} {b})),
            Operator::Greater => nif!(self.at => (gt {a} {b})),
            _ => nif!(self.at => (ge {a} {b})),
        })
    }

    /// Whether a value equals only itself.
    fn is_unique(&self, ty: Type) -> bool {
        ty.without_objects().without(Scalars::NIL).is_never()
            && self.types.objects(ty).iter().all(has_identity)
    }

    /// What `==` and `is` have in common.
    fn same(&mut self, a: &Operand, b: &Operand) -> Option<Node> {
        if a.ty == Type::NIL || b.ty == Type::NIL {
            return Some(self.is_nil(if a.ty == Type::NIL { b } else { a }));
        }
        let by_address = a.rep == Rep::Ref
            && b.rep == Rep::Ref
            && (self.is_unique(a.ty) || self.is_unique(b.ty));
        (by_address || a.rep == b.rep && matches!(a.rep, Rep::Integer | Rep::Float | Rep::Boolean))
            .then(|| nif!(self.at => (eq {&a.node} {&b.node})))
    }

    /// `written` has the two operands as they stand in the program.
    pub fn equal(&mut self, a: &Operand, b: &Operand, written: [&Node; 2]) -> Operand {
        if let Some(test) = self.same(a, b) {
            return Operand::boolean(test);
        }
        if let Some((a, b)) = self.comparable(a, b) {
            return Operand::boolean(nif!(self.at => (eq {a} {b})));
        }
        for (literal, other) in [(written[1], a), (written[0], b)] {
            let Some(&[ascii]) = literal.as_str() else { continue };
            let ascii = self.number(ascii.into());
            return if other.ty == Type::STRING {
                runtime!(self.jp_string_is_character(other, ascii))
            } else {
                runtime!(self.jp_equal_character(other, ascii))
            };
        }
        match (a.ty, b.ty) {
            (Type::STRING, Type::STRING) => runtime!(self.jp_string_equal(a, b)),
            (_, Type::STRING) => runtime!(self.jp_equal_string(a, b)),
            (Type::STRING, _) => runtime!(self.jp_equal_string(b, a)),
            _ if a.ty.is(Scalars::NUMBER) && b.ty.is(Scalars::NUMBER) => {
                runtime!(self.jp_number_equal(a, b))
            }
            _ if a.ty.is_kind(Kind::Tuple) && b.ty.is_kind(Kind::Tuple) => {
                runtime!(self.jp_tuple_equal(a, b))
            }
            _ if a.ty.is(SCALARS) || b.ty.is(SCALARS) => runtime!(self.jp_equal_scalar(a, b)),
            _ => runtime!(self.jp_equal(a, b)),
        }
    }

    pub fn identical(&mut self, a: &Operand, b: &Operand) -> Operand {
        let may_be_tuple = |ty: Type| ty.is_dynamic() || !ty.part(Kind::Tuple).is_never();
        self.unit.tells_tuples_apart |= may_be_tuple(a.ty) && may_be_tuple(b.ty);
        self.same(a, b).map_or_else(|| runtime!(self.jp_identical(a, b)), Operand::boolean)
    }

    pub fn has_kind(&mut self, value: &Operand, kind: Kind) -> Node {
        match value.ty {
            ty if ty.is_kind(kind) => nif!(self.at => (true)),
            ty if ty.part(kind).is_never() && !ty.is_dynamic() => nif!(self.at => (false)),
            _ => nif!(self.at => (eq {self.shape_of(value)} {self.kind_shape(kind)})),
        }
    }
}
