//! Selects the joining of text.

use super::builtin::applied;
use super::code::{Code, Selected, runtime};
use super::operand::{Operand, Rep};
use crate::japl::resolved::Operator;
use crate::japl::typed::Expr;
use crate::japl::types::{Scalars, Type};
use crate::nif::Node;
use crate::runtime::api::Function;

/// The values whose text needs no more than a look at them.
pub const PLAIN: Scalars =
    Scalars::NIL.union(Scalars::BOOLEAN).union(Scalars::NUMBER).union(Scalars::STRING);

impl<'t> Code<'_, '_, 't> {
    pub fn format(&mut self, parts: &'t [Node]) -> Selected<Operand> {
        let mut shown = Vec::new();
        for part in parts {
            let value = self.expression(part)?;
            shown.push(self.shown(value));
        }
        Ok(match &shown[..] {
            // As with `+`, a loop that adds to one string must not copy it each time.
            [first, rest @ ..]
                if first.ty == Type::STRING && !rest.is_empty() && parts[0].as_str().is_none() =>
            {
                self.joined(Some(first), rest)
            }
            _ => self.joined(None, &shown),
        })
    }

    pub fn is_string(&self, node: &Node) -> bool {
        self.type_of(node) == Type::STRING
    }

    /// A chain of `+` on strings, with one allocation.
    pub fn concatenate(&mut self, mut left: &'t Node, right: &'t Node) -> Selected<Operand> {
        let mut rest = vec![right];
        while let Expr::Binary { operator, left: first, right: next, .. } = Expr::of(left)
            && operator == Operator::Add.word()
            && self.is_string(first)
            && self.is_string(next)
        {
            rest.push(next);
            left = first;
        }
        let first = self.expression(left)?;
        let parts = rest
            .into_iter()
            .rev()
            .map(|part| self.text_part(part))
            .collect::<Selected<Vec<_>>>()?;
        Ok(match &parts[..] {
            [only] if only.ty == Type::STRING => runtime!(self.jp_string_concat(first, only)),
            _ => self.joined(Some(&first), &parts),
        })
    }

    /// A string to be joined, or the value that `toString` would make one of.
    fn text_part(&mut self, node: &'t Node) -> Selected<Operand> {
        if let Some((Function::jp_to_string, [argument])) = applied(node)
            && self.type_of(argument).is(PLAIN)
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
            match part.rep {
                Rep::Ref if part.ty == Type::STRING => runtime!(self.jp_text_string(part)),
                Rep::Ref | Rep::Value | Rep::Number => runtime!(self.jp_text_scalar(part)),
                Rep::Boolean => runtime!(self.jp_text_boolean(part)),
                Rep::Integer => runtime!(self.jp_text_integer(part)),
                Rep::Float => runtime!(self.jp_text_float(part)),
            };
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
