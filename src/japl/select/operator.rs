//! Selects arithmetic, and the joining of text.

use super::code::{Code, Diverged, Flow, runtime};
use super::operand::{Operand, Rep};
use crate::japl::infer::{Scalars, Type};
use crate::japl::library::Kind;
use crate::japl::resolved::{Expr, Operator};
use crate::nif::{Node, Tag, nif};

/// The values whose text needs no more than a look at them.
const PLAIN: Scalars =
    Scalars::NIL.union(Scalars::BOOLEAN).union(Scalars::NUMBER).union(Scalars::STRING);

impl<'t> Code<'_, '_, 't> {
    pub fn binary(
        &mut self,
        operator: Operator,
        left: &'t Node,
        right: &'t Node,
        ty: Type,
    ) -> Flow<Operand> {
        use Operator::*;
        if operator == Add && self.is_string(left) && self.is_string(right) {
            return self.concatenate(left, right);
        }
        if let Some(test) = self.kind_test(operator, left, right)? {
            return Ok(test);
        }
        let [a, b] = self.operands([left, right])?;
        match operator {
            Equal => Ok(self.equal(&a, &b, right)),
            Unequal => {
                Ok(Operand::boolean(nif!(self.at => (not {self.equal(&a, &b, right).node}))))
            }
            Is => Ok(self.identical(&a, &b)),
            Of => self.is_of(&a, &b),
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
    ) -> Flow<Operand> {
        use Operator::*;
        let numbers = if matches!(operator, BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight) {
            Scalars::INTEGER
        } else {
            Scalars::NUMBER
        };
        if a.ty.is(numbers) && b.ty.is(numbers) {
            return Ok(self.on_numbers(operator, &a, &b));
        }
        let general = format!("jp_{}", operator.word());
        if !a.ty.may_be(numbers) || !b.ty.may_be(numbers) || self.program.untyped {
            return Ok(self.runtime(&general, &[a.into(), b.into()]));
        }
        let (a, b) = (self.atom(a), self.atom(b));
        let test = if numbers == Scalars::INTEGER { "jp_is_integer" } else { "jp_is_number" };
        let tests = [&a, &b]
            .into_iter()
            .filter(|operand| !operand.ty.is(numbers))
            .map(|operand| self.runtime(test, &[operand.into()]).node);
        let tests: Vec<_> = tests.collect();
        let both = tests
            .into_iter()
            .reduce(|first, second| nif!(self.at => (and {first} {second})))
            .ok_or(Diverged)?;
        self.choose(both, ty, |this, are_numbers| {
            if are_numbers {
                let [a, b] = [&a, &b]
                    .map(|operand| this.narrow(operand, Type::of(operand.ty.among(numbers))));
                return Ok(this.on_numbers(operator, &a, &b));
            }
            let result = this.runtime(&general, &[(&a).into(), (&b).into()]);
            if ty.is(Scalars::NUMBER) { Err(Diverged) } else { Ok(result) }
        })
    }

    fn on_numbers(&mut self, operator: Operator, a: &Operand, b: &Operand) -> Operand {
        use Operator::*;
        if matches!(operator, Less | LessEqual | Greater | GreaterEqual) {
            return self.order_numbers(operator, a, b);
        }
        let family = if a.rep == Rep::Float || b.rep == Rep::Float {
            return self.on_floats(operator, a, b);
        } else if a.rep == Rep::Integer && b.rep == Rep::Integer {
            if let Some(result) = self.unchecked(operator, a, b) {
                return result;
            }
            if operator == Power && b.ty != Type::NATURAL { "number" } else { "integer" }
        } else {
            "number"
        };
        self.runtime(&format!("jp_{family}_{}", operator.word()), &[a.into(), b.into()])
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
        let family = if a.ty == Type::NATURAL { "natural" } else { "floor" };
        Some(match operator {
            Operator::BitAnd => native("bitand"),
            Operator::BitOr => native("bitor"),
            Operator::BitXor => native("bitxor"),
            Operator::Subtract if are_natural => native("sub"),
            Operator::ShiftLeft if matches!(constant, Some(0..64)) => native("shl"),
            Operator::ShiftRight if matches!(constant, Some(0..64)) => native("shr"),
            Operator::FloorDivide if constant > Some(0) => {
                self.runtime(&format!("jp_{family}_quotient"), &[a.into(), b.into()])
            }
            Operator::Modulo if constant > Some(0) => {
                self.runtime(&format!("jp_{family}_remainder"), &[a.into(), b.into()])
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
            _ => {
                return self
                    .runtime(&format!("jp_float_{}", operator.word()), &[a.into(), b.into()]);
            }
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

    fn is_string(&self, node: &Node) -> bool {
        self.analysis.type_at(self.version, node) == Some(Type::STRING)
    }

    /// A chain of `+` on strings, with one allocation.
    fn concatenate(&mut self, mut left: &'t Node, right: &'t Node) -> Flow<Operand> {
        let mut rest = vec![right];
        while let Expr::Binary { operator, left: first, right: next } = Expr::of(left)
            && operator == Operator::Add.word()
            && self.is_string(first)
            && self.is_string(next)
        {
            rest.push(next);
            left = first;
        }
        let first = self.expression(left)?;
        let parts =
            rest.into_iter().rev().map(|part| self.text_part(part)).collect::<Flow<Vec<_>>>()?;
        Ok(match &parts[..] {
            [only] if only.ty == Type::STRING => runtime!(self.jp_string_concat(first, only)),
            _ => self.joined(Some(&first), &parts),
        })
    }

    /// A string to be joined, or the value that `toString` would make one of.
    fn text_part(&mut self, node: &'t Node) -> Flow<Operand> {
        if let Expr::Call { callee, args: [argument] } = Expr::of(node)
            && matches!(Expr::of(callee), Expr::Builtin { name } if name == "toString")
            && self.type_of(argument)?.is(PLAIN)
        {
            return self.expression(argument);
        }
        self.expression(node)
    }

    /// A value whose text can be added later, whatever runs in between.
    pub fn shown(&mut self, value: Operand) -> Operand {
        if value.ty.is(PLAIN) {
            return value;
        }
        let text = runtime!(self.jp_shown(value));
        self.settle(text, Type::STRING)
    }

    /// Starts a piece of text with some values that have been through [`Self::shown`].
    pub fn begin_text(&mut self, parts: &[Operand]) -> Operand {
        let start = runtime!(self.jp_text_begin());
        for part in parts {
            let word = match part.rep {
                Rep::Ref if part.ty == Type::STRING => "string",
                Rep::Ref | Rep::Value => "scalar",
                unboxed => unboxed.word(),
            };
            self.runtime(&format!("jp_text_{word}"), &[part.into()]);
        }
        start
    }

    pub fn joined(&mut self, first: Option<&Operand>, parts: &[Operand]) -> Operand {
        if let (None, [only]) = (first, parts)
            && only.ty == Type::STRING
        {
            return only.clone();
        }
        let start = self.begin_text(parts);
        match first {
            Some(first) => runtime!(self.jp_text_end_after(first, start)),
            None => runtime!(self.jp_text_end(start)),
        }
    }
}
