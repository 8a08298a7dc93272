//! Expressions that give a value.

use super::choice::chain;
use super::layout::{LENGTH, POINTER, payload_symbol};
use super::runtime::{location, runtime};
use super::{Fate, Lowering};
use crate::nif::{Def, Kind, Name, Node, Pos, Tag, nif};
use crate::nurl::edition::Feature;
use crate::nurl::operator::Operator;
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::{Shape, VOID};

impl Lowering {
    pub(super) fn value(&mut self, expr: &Node) -> Node {
        let at = expr.pos();
        let is_stored = matches!(
            Expr::of(expr),
            Expr::Local { .. }
                | Expr::Field { .. }
                | Expr::Payload { .. }
                | Expr::Element { .. }
                | Expr::At { .. }
                | Expr::Deref { .. }
        );
        if type_of(expr) != *VOID || is_stored {
            return self.operation(expr);
        }
        let mut statements = Vec::new();
        self.statement(expr, Fate::Discarded, &mut statements);
        nif!(at => (expr {..statements} 0))
    }

    pub(super) fn values(&mut self, exprs: &[Node]) -> Vec<Node> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    /// An expression that is a statement in nif-core too, if `expr` is one.
    pub(super) fn effect(&mut self, expr: &Node) -> Option<Node> {
        let at = expr.pos();
        match Expr::of(expr) {
            Expr::Call { callee, args, .. } => {
                Some(nif!(at => (call {callee} {..self.values(args)})))
            }
            Expr::Apply { closure, args, .. } => Some(nif!(at =>
                (callclosure {type_of(closure)} {self.value(closure)} {..self.values(args)}))),
            Expr::Builtin { name, args, .. } => {
                if let Some(call) = self.with_loop_length(at, name, args) {
                    return Some(call);
                }
                let call = self.builtin(at, name, None, args)?;
                Some(self.forgetting_lengths(expr, call))
            }
            Expr::Foreign { ty, name, args } => {
                let call = self.foreign(at, ty, name, args);
                Some(self.forgetting_lengths(expr, call))
            }
            _ => self.ownership(expr),
        }
    }

    pub(super) fn operation(&mut self, expr: &Node) -> Node {
        let at = expr.pos();
        match Expr::of(expr) {
            Expr::Local { name, .. } | Expr::Global { name, .. } => nif!(at => {name}),
            Expr::Literal { ty, value } => match self.types.shape(ty) {
                Shape::Bool => nif!(at => {value.as_int() != Some(0)}),
                Shape::Str | &Shape::BYTE | &Shape::FLOAT => value.clone(),
                &Shape::INT if !matches!(value.kind(), Kind::UInt(_)) => value.clone(),
                _ => nif!(at => (conv {self.c_type(ty, at)} {value})),
            },
            Expr::Binary { operator, left, right, .. } => {
                let operator = Operator::named(operator).expect("the dialect's checker knows it");
                self.binary(at, operator, left, right)
            }
            Expr::Reference { place, .. } => match Expr::of(place) {
                Expr::Deref { pointer, .. } => self.value(pointer),
                _ => nif!(at => (addr {self.value(place)})),
            },
            Expr::Deref { pointer, .. } => nif!(at => (deref {self.value(pointer)})),
            Expr::Boxed { ty, value } => self.boxed(at, ty, value),
            Expr::Unary { operator, operand, .. } if operator == "not" => {
                nif!(at => (not {self.value(operand)}))
            }
            Expr::Unary { ty, operator, operand } => {
                let tag = Tag::new(operator.as_bytes());
                nif!(at => ({tag} {self.c_type(ty, at)} {self.value(operand)}))
            }
            Expr::Convert { ty, value }
                if self.c_type(ty, at) == self.c_type(type_of(value), at) =>
            {
                self.value(value)
            }
            Expr::Convert { ty, value } => {
                nif!(at => (conv {self.c_type(ty, at)} {self.value(value)}))
            }
            Expr::SizeOf { of, .. } => nif!(at => (conv (i 64) (sizeof {self.c_type(of, at)}))),
            Expr::Block { body: [only], .. } => self.value(only),
            Expr::Block { body: [statements @ .., last], .. } => {
                let mut lowered = Vec::new();
                self.sequence(statements, Fate::Discarded, &mut lowered);
                nif!(at => (expr {..lowered} {self.typed_value(last)}))
            }
            Expr::If { ty, branches, otherwise } => {
                let (branches, otherwise) = chain(expr, branches, otherwise);
                if branches.is_empty() {
                    return self.value(otherwise);
                }
                let branches = self.elifs(branches, Self::value);
                nif!(at => (ifval {self.c_type(ty, at)}
                    {..branches}
                    (else {self.value(otherwise)})))
            }
            Expr::Switch { ty, selector, branches, otherwise } => {
                let branches = self.cases(selector, branches, Self::value);
                nif!(at => (caseval {self.c_type(ty, at)} {self.value(selector)}
                    {..branches}
                    (else {self.value(otherwise)})))
            }
            Expr::Field { object, index, .. } => {
                let field = self.field_of(type_of(object), index as usize);
                nif!(at => (dot {self.value(object)} {field} 0))
            }
            Expr::Struct { ty, values } => {
                let fields = values.iter().enumerate().map(|(index, value)| {
                    nif!(at => (kv {self.field_of(ty, index)} {self.value(value)}))
                });
                nif!(at => (oconstr {ty} {..fields}))
            }
            Expr::Variant { ty, variant, values } => {
                nif!(at => (construct {ty} {self.variant_of(ty, variant)} {..self.values(values)}))
            }
            Expr::FromTag { ty, tag } => self.with_tag(at, ty, tag),
            Expr::Tag { value, .. } => nif!(at => (tagof {self.value(value)})),
            Expr::Payload { value, variant, index, .. } => {
                let variant = self.variant_of(type_of(value), variant);
                nif!(at => (payload {self.value(value)} {variant} {payload_symbol(index)}))
            }
            Expr::At { pointer, index, .. } => match self.value(index) {
                index if index.as_int() == Some(0) => nif!(at => (deref {self.value(pointer)})),
                index => nif!(at => (pat {self.value(pointer)} {index})),
            },
            Expr::Element { check, slice, index, .. } => {
                self.element(at, slice, index, check.is_some() && self.checks_indexes)
            }

            Expr::View { ty, pointer, length } => {
                nif!(at => (oconstr {ty}
                    (kv {*POINTER} {self.value(pointer)})
                    (kv {*LENGTH} {self.value(length)})))
            }
            Expr::Data { value, .. }
                if matches!(self.types.shape(type_of(value)), Shape::Slice(_)) =>
            {
                nif!(at => (dot {self.value(value)} {*POINTER} 0))
            }
            Expr::Data { ty, value } => {
                nif!(at => (conv {self.c_type(ty, at)} (envof {self.value(value)})))
            }
            Expr::Code { ty, closure } => {
                nif!(at => (cast {self.c_type(ty, at)} (codeof {self.value(closure)})))
            }
            Expr::Length { slice, .. } => nif!(at => (dot {self.value(slice)} {*LENGTH} 0)),
            Expr::Closure { ty, lambda, captured } => {
                nif!(at => (closure {ty} {lambda} {self.values(captured).pop()}))
            }
            _ => self
                .effect(expr)
                .unwrap_or_else(|| nif!(at => (zero {self.c_type(type_of(expr), at)}))),
        }
    }

    /// A value with its type stated if it is an integer literal, which C takes for an `int`.
    pub(super) fn typed_value(&mut self, expr: &Node) -> Node {
        let value = self.value(expr);
        if value.as_int().is_some() {
            nif!(expr.pos() => (conv {self.c_type(type_of(expr), expr.pos())} {value}))
        } else {
            value
        }
    }

    /// Declares a variable for a value, and gives its symbol.
    pub(super) fn variable(
        &mut self,
        stem: &str,
        ty: Node,
        value: Option<Node>,
        statements: &mut Vec<Node>,
    ) -> Name {
        let name = self.symbols.fresh(stem);
        statements.push(nif!(ty.pos() => (var {Def(name)} . {ty} {value})));
        name
    }

    fn binary(&mut self, at: Pos, operator: Operator, left: &Node, right: &Node) -> Node {
        let (tag, ty) = (Tag::new(operator.name()), type_of(left));
        let is_nonzero = self.edition.has(Feature::Panics)
            || matches!(Expr::of(right), Expr::Literal { value, .. } if value.as_int() != Some(0));
        let (left, right) = (self.value(left), self.value(right));
        match (operator, self.types.shape(ty)) {
            _ if operator.is_lazy() || operator.compares() => nif!(at => ({tag} {left} {right})),
            (Operator::Mod, &Shape::FLOAT) => runtime!(self, at, nurl_fmod(left, right)),
            (Operator::Mod, Shape::Float { .. }) => {
                let [left, right] = [left, right].map(|narrow| nif!(at => (conv (f 64) {narrow})));
                nif!(at => (conv (f 32) {runtime!(self, at, nurl_fmod(left, right))}))
            }
            (_, Shape::Integer { .. }) if operator.divides() && !is_nonzero => {
                let divisor = runtime!(self, at, nurl_divisor(right, location(at)));
                nif!(at => ({tag} {self.c_type(ty, at)} {left} {divisor}))
            }
            _ => nif!(at => ({tag} {self.c_type(ty, at)} {left} {right})),
        }
    }

    /// The value is computed before the allocation, in case that leaves the function.
    fn boxed(&mut self, at: Pos, ty: Name, value: &Node) -> Node {
        let (content_type, pointer_type) = (self.c_type(type_of(value), at), self.c_type(ty, at));
        let (value, mut statements) = (self.value(value), Vec::new());
        let content = self.variable("content", content_type.clone(), Some(value), &mut statements);
        let size = nif!(at => (conv (i 64) (sizeof {content_type})));
        let memory = runtime!(self, at, nurl_alloc(size, location(at)));
        let memory = nif!(at => (conv {&pointer_type} {memory}));
        let pointer = self.variable("box", pointer_type, Some(memory), &mut statements);
        nif!(at => (expr {..statements} (asgn (deref {pointer}) {content}) {pointer}))
    }

    /// The label of a branch of a switch, by the variant's name if it selects on a tag.
    pub(super) fn ranges(&mut self, selector: &Node, test: &Node) -> Node {
        let (at, tag) = (test.pos(), self.value(test));
        let variant = match (Expr::of(selector), tag.as_int()) {
            (Expr::Tag { value, .. }, Some(tag)) => self.variant_of(type_of(value), tag),
            _ => None,
        };
        nif!(at => (ranges {variant.map_or(tag, |variant| nif!(at => {variant}))}))
    }

    fn with_tag(&mut self, at: Pos, ty: Name, tag: &Node) -> Node {
        let tag = self.value(tag);
        if let Some(variant) = tag.as_int().and_then(|tag| self.variant_of(ty, tag)) {
            return nif!(at => (construct {ty} {variant}));
        }
        let mut statements = Vec::new();
        let value = self.variable("variant", nif!(at => {ty}), None, &mut statements);
        nif!(at => (expr {..statements} (asgn (tagof {value}) {tag}) {value}))
    }

    /// `slice.ptr[nurl_index(slice.length, index, "file:line")]`, which is a place.
    fn element(&mut self, at: Pos, slice: &Node, index: &Node, is_checked: bool) -> Node {
        let mut statements = Vec::new();
        let mut held = self.value(slice);
        let is_repeated = is_checked && !is_variable_or_field(slice);
        if is_repeated {
            let ty = nif!(at => {type_of(slice)});
            held = nif!(at => {self.variable("slice", ty, Some(held), &mut statements)});
        }
        let mut index = self.value(index);
        if is_checked {
            let length = nif!(at => (dot {&held} {*LENGTH} 0));
            index = runtime!(self, at, nurl_index(length, index, location(at)));
        }
        let element = nif!(at => (pat (dot {held} {*POINTER} 0) {index}));
        if is_repeated {
            nif!(at => (deref (expr {..statements} (addr {element}))))
        } else {
            element
        }
    }
}

/// Whether evaluating `expr` twice in a row is as good as once.
fn is_variable_or_field(expr: &Node) -> bool {
    match Expr::of(expr) {
        Expr::Local { .. } | Expr::Literal { .. } => true,
        Expr::Field { object: whole, .. } | Expr::Deref { pointer: whole, .. } => {
            is_variable_or_field(whole)
        }
        Expr::At { pointer, index, .. } => {
            is_variable_or_field(pointer) && is_variable_or_field(index)
        }
        _ => false,
    }
}
