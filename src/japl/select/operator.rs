//! Selects arithmetic.

use super::code::{Code, Diverged, Selected, runtime};
use super::operand::{Operand, Rep};
use crate::japl::library::Kind;
use crate::japl::resolved::Operator;
use crate::japl::typed::Expr;
use crate::japl::types::{Scalars, Type};
use crate::nif::{Node, Tag, nif};
use crate::runtime::api::Function::{self, *};

impl<'t> Code<'_, '_, 't> {
    pub fn binary(
        &mut self,
        operator: Operator,
        left: &'t Node,
        right: &'t Node,
        ty: Type,
    ) -> Selected<Operand> {
        use Operator::*;
        if operator == Add && self.is_string(left) && self.is_string(right) {
            return self.concatenate(left, right);
        }
        if let (Multiply, Expr::List { items: [item], .. }) = (operator, Expr::peek(left))
            && self.type_of(right).is(Scalars::INTEGER)
        {
            let storage = self.rep_of_items(self.type_of(left)).storage();
            let [item, count] = self.operands([item, right])?;
            return Ok(runtime!(self.jp_list_filled(storage, item, count)));
        }
        let [a, b] = self.operands([left, right])?;
        match operator {
            Equal => Ok(self.equal(&a, &b, [left, right])),
            Unequal => {
                let is_equal = self.equal(&a, &b, [left, right]);
                Ok(Operand::boolean(nif!(self.at => (not {is_equal.node}))))
            }
            Is => Ok(self.identical(&a, &b)),
            Of => Ok(runtime!(self.jp_is_of(a, b))),
            Less | LessEqual | Greater | GreaterEqual
                if a.ty == Type::STRING && b.ty == Type::STRING =>
            {
                Ok(self.order_strings(operator, &a, &b))
            }
            Less | LessEqual | Greater | GreaterEqual
                if a.ty.is_kind(Kind::Tuple) && b.ty.is_kind(Kind::Tuple) =>
            {
                let (low, high) =
                    if matches!(operator, Less | LessEqual) { (a, b) } else { (b, a) };
                Ok(runtime!(self.jp_tuple_less(
                    low,
                    high,
                    nif!(self.at => {matches!(operator, LessEqual | GreaterEqual)})
                )))
            }
            Add if a.ty.is_kind(Kind::List) && b.ty.is_kind(Kind::List) => {
                Ok(runtime!(self.jp_sequence_concat(a, b)))
            }
            Multiply
                if (a.ty.is_kind(Kind::List) || a.ty == Type::STRING) && b.rep == Rep::Integer =>
            {
                Ok(runtime!(self.jp_sequence_repeat(a, b)))
            }
            _ => self.on_numbers_first(operator, a, b, ty),
        }
    }

    /// Handles numbers in line, and leaves the other operands to the runtime.
    fn on_numbers_first(
        &mut self,
        operator: Operator,
        a: Operand,
        b: Operand,
        ty: Type,
    ) -> Selected<Operand> {
        use Operator::*;
        let numbers = if matches!(operator, BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight) {
            Scalars::INTEGER
        } else {
            Scalars::NUMBER
        };
        if a.ty.is(numbers) && b.ty.is(numbers) {
            return Ok(self.on_numbers(operator, &a, &b));
        }
        let general = general_function(operator);
        if !a.ty.may_be(numbers) || !b.ty.may_be(numbers) || self.unit.is_untyped {
            return Ok(self.runtime(general, &[a.into(), b.into()]));
        }
        let (a, b) = (self.atom(a), self.atom(b));
        let test = if numbers == Scalars::INTEGER { jp_is_integer } else { jp_is_number };
        let tests = [&a, &b]
            .into_iter()
            .filter(|operand| !operand.ty.is(numbers))
            .map(|operand| self.runtime(test, &[operand.into()]).node);
        let tests: Vec<_> = tests.collect();
        let both = tests
            .into_iter()
            .reduce(|first, second| nif!(self.at => (and {first} {second})))
            .expect("one of the operands may be no number");
        self.choose(both, ty, |this, are_numbers| {
            if are_numbers {
                let [a, b] = [&a, &b]
                    .map(|operand| this.narrow(operand, Type::of(operand.ty.among(numbers))));
                return Ok(this.on_numbers(operator, &a, &b));
            }
            let result = this.runtime(general, &[(&a).into(), (&b).into()]);
            if ty.is(Scalars::NUMBER) { Err(Diverged) } else { Ok(result) }
        })
    }

    fn on_numbers(&mut self, operator: Operator, a: &Operand, b: &Operand) -> Operand {
        use Operator::*;
        if matches!(operator, Less | LessEqual | Greater | GreaterEqual) {
            return self.order_numbers(operator, a, b);
        }
        if a.rep == Rep::Float || b.rep == Rep::Float {
            return self.on_floats(operator, a, b);
        }
        let are_integers = a.rep == Rep::Integer && b.rep == Rep::Integer;
        if are_integers && let Some(result) = self.unchecked(operator, a, b) {
            return result;
        }
        let function = match (operator, are_integers) {
            (Add, true) => jp_integer_add,
            (Add, false) => jp_number_add,
            (Subtract, true) => jp_integer_subtract,
            (Subtract, false) => jp_number_subtract,
            (Multiply, true) => jp_integer_multiply,
            (Multiply, false) => jp_number_multiply,
            (Divide, true) => jp_integer_divide,
            (Divide, false) => jp_number_divide,
            (FloorDivide, true) => jp_integer_floor_divide,
            (FloorDivide, false) => jp_number_floor_divide,
            (Modulo, true) => jp_integer_modulo,
            (Modulo, false) => jp_number_modulo,
            (Power, true) if b.ty == Type::NATURAL => jp_integer_power,
            (Power, _) => jp_number_power,
            (ShiftLeft, true) => jp_integer_shift_left,
            (ShiftRight, true) => jp_integer_shift_right,
            _ => general_function(operator),
        };
        self.runtime(function, &[a.into(), b.into()])
    }

    /// An operation on integers that cannot fail.
    fn unchecked(&mut self, operator: Operator, a: &Operand, b: &Operand) -> Option<Operand> {
        let native = |tag| {
            Operand::new(
                nif!(self.at => ({Tag::known(tag)} (i 64) {&a.node} {&b.node})),
                Type::INTEGER,
            )
        };
        let (constant, are_natural) =
            (b.node.as_int(), a.ty == Type::NATURAL && b.ty == Type::NATURAL);
        let (quotient, remainder) = if a.ty == Type::NATURAL {
            (jp_natural_quotient, jp_natural_remainder)
        } else {
            (jp_floor_quotient, jp_floor_remainder)
        };
        Some(match operator {
            Operator::BitAnd => native("bitand"),
            Operator::BitOr => native("bitor"),
            Operator::BitXor => native("bitxor"),
            Operator::Subtract if are_natural => native("sub"),
            Operator::ShiftLeft if matches!(constant, Some(0..64)) => native("shl"),
            Operator::ShiftRight if matches!(constant, Some(0..64)) => native("shr"),
            Operator::FloorDivide if constant > Some(0) => {
                self.runtime(quotient, &[a.into(), b.into()])
            }
            Operator::Modulo if constant > Some(0) => {
                self.runtime(remainder, &[a.into(), b.into()])
            }
            Operator::Power if constant == Some(2) => runtime!(self.jp_integer_multiply(a, a)),
            _ => return None,
        })
    }

    pub fn float(&mut self, number: &Operand) -> Operand {
        match number.rep {
            Rep::Float => number.clone(),
            Rep::Integer => {
                Operand::new(nif!(self.at => (conv (f 64) {&number.node})), Type::FLOAT)
            }
            _ => runtime!(self.jp_number_to_float(number)),
        }
    }

    fn on_floats(&mut self, operator: Operator, a: &Operand, b: &Operand) -> Operand {
        let (a, b) = (self.float(a), self.float(b));
        let tag = match operator {
            Operator::Add => "add",
            Operator::Subtract => "sub",
            Operator::Multiply => "mul",
            Operator::Divide => "div",
            Operator::FloorDivide => return runtime!(self.jp_float_floor_divide(a, b)),
            Operator::Modulo => return runtime!(self.jp_float_modulo(a, b)),
            Operator::Power => return runtime!(self.jp_float_power(a, b)),
            _ => unreachable!("{operator:?} takes no floats"),
        };
        Operand::new(nif!(self.at => ({Tag::known(tag)} (f 64) {a.node} {b.node})), Type::FLOAT)
    }

    pub fn negate(&mut self, operand: &Operand) -> Operand {
        match operand.rep {
            Rep::Float => Operand::new(nif!(self.at => (neg (f 64) {&operand.node})), Type::FLOAT),
            Rep::Integer => {
                self.on_numbers(Operator::Subtract, &Operand::integer(self.at, 0), operand)
            }
            _ if operand.ty.is(Scalars::NUMBER) => runtime!(self.jp_number_negate(operand)),
            _ => runtime!(self.jp_negate(operand)),
        }
    }

    pub fn invert(&mut self, operand: &Operand) -> Operand {
        match operand.rep {
            Rep::Integer => {
                Operand::new(nif!(self.at => (bitnot (i 64) {&operand.node})), Type::INTEGER)
            }
            _ => runtime!(self.jp_invert(operand)),
        }
    }
}

/// The runtime's code for an operator on values of any type.
fn general_function(operator: Operator) -> Function {
    match operator {
        Operator::Add => jp_add,
        Operator::Subtract => jp_subtract,
        Operator::Multiply => jp_multiply,
        Operator::Divide => jp_divide,
        Operator::FloorDivide => jp_floor_divide,
        Operator::Modulo => jp_modulo,
        Operator::Power => jp_power,
        Operator::BitAnd => jp_bit_and,
        Operator::BitOr => jp_bit_or,
        Operator::BitXor => jp_bit_xor,
        Operator::ShiftLeft => jp_shift_left,
        Operator::ShiftRight => jp_shift_right,
        Operator::Less => jp_less,
        Operator::LessEqual => jp_less_equal,
        Operator::Greater => jp_greater,
        Operator::GreaterEqual => jp_greater_equal,
        Operator::Equal | Operator::Unequal | Operator::Is | Operator::Of => {
            unreachable!("{operator:?} is selected as a comparison")
        }
    }
}
