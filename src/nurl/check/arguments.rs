//! The arguments of a call: by position, by name and by default.

use super::call::{Callee, Code};
use super::convert::convert;
use super::function::{Param, written_params};
use super::items::Function;
use super::panics::is_settled;
use super::unknown::spelled;
use super::{Checker, Context, Expected, TypeError, Typed, Want};
use crate::nif::{Name, Node};
use crate::nurl::edition::Feature;
use crate::nurl::parsed::{Expr, name_of};
use crate::nurl::typed;
use crate::nurl::types::{FLOAT, INT, INT32, Shape};

/// A call as it is written.
pub struct Written<'t> {
    pub node: &'t Node,
    pub name: Name,
    pub args: &'t [Node],
    /// The first argument, if it has been checked to find a method.
    pub first: Option<Typed>,
}

pub fn is_named(arg: &Node) -> bool {
    matches!(Expr::of(arg), Expr::Named { .. })
}

impl<'t> Checker<'t> {
    /// A value for each parameter. `before` gets what must be evaluated ahead of them.
    pub(super) fn arguments(
        &mut self,
        call: Written<'t>,
        callee: &Callee,
        before: &mut Vec<Node>,
    ) -> Option<Vec<Node>> {
        let function = match &callee.code {
            Code::Instance(instance) => Some(self.items.functions[instance.function]),
            _ => None,
        };
        let params: Vec<Param<'t>> =
            function.map_or(Vec::new(), |function| written_params(function.params).collect());
        let Some(positions) = self.positions(&call, callee, &params) else {
            self.skim(&call.args[usize::from(call.first.is_some())..]);
            return None;
        };
        let (mut first, mut values) = (call.first, Vec::new());
        for (arg, &position) in call.args.iter().zip(&positions) {
            let arg = if let Expr::Named { value, .. } = Expr::of(arg) { value } else { arg };
            let value = match (first.take(), callee.params.get(position)) {
                (Some(first), Some(&param)) => self.pass(first, param),
                (None, Some(&param)) => self.argument(arg, param, &callee.code),
                (first, None) => {
                    let found = first.unwrap_or_else(|| self.expr(arg, Want::Any));
                    self.further_argument(found, &callee.code)
                }
            };
            values.push((position, value));
        }
        self.keep_order(&mut values, before);
        for (position, param) in params.iter().enumerate() {
            if let (Some(default), Some(function)) = (param.default, function)
                && !positions.contains(&position)
            {
                let value = self.default_value(function, default, callee.params[position]);
                values.push((position, value));
            }
        }
        values.sort_by_key(|&(position, _)| position);
        Some(values.into_iter().map(|(_, value)| value).collect())
    }

    /// The parameter that each argument is for, if all parameters get a value.
    fn positions(
        &mut self,
        call: &Written<'t>,
        callee: &Callee,
        params: &[Param<'t>],
    ) -> Option<Vec<usize>> {
        let count = call.args.iter().take_while(|arg| !is_named(arg)).count();
        let mut positions: Vec<usize> = (0..count).collect();
        for arg in &call.args[count..] {
            let Expr::Named { name, .. } = Expr::of(arg) else {
                self.error(arg.pos(), TypeError::PositionalAfterNamed);
                return None;
            };
            let name = name_of(name);
            let error = match params.iter().position(|param| name_of(param.name) == name) {
                Some(position) if !positions.contains(&position) => {
                    positions.push(position);
                    continue;
                }
                Some(_) => TypeError::ArgumentTwice(name),
                None if matches!(callee.code, Code::Instance(_)) => {
                    TypeError::NoParameter { function: call.name, name }
                }
                None => TypeError::NoNames(call.name),
            };
            let known = params.iter().map(|param| name_of(param.name).as_str());
            self.error_with(arg.pos(), error, |error| {
                error.maybe_also(callee.declared, "declared here").suggest(name.as_str(), known)
            });
            return None;
        }
        let has_default =
            |position: usize| params.get(position).is_some_and(|it| it.default.is_some());
        let missing = (count..callee.params.len())
            .find(|position| !positions[count..].contains(position) && !has_default(*position));
        match missing {
            None if count <= callee.params.len() || callee.is_variadic => return Some(positions),
            Some(missing) if count < call.args.len() => {
                let name = params[missing].name;
                self.error_with(call.node.pos(), TypeError::NoArgument(name_of(name)), |error| {
                    error.also(name.pos(), "the parameter is declared here")
                });
            }
            _ => {
                let (expected, found) = (callee.params.len(), call.args.len());
                let name = spelled(call.name);
                let error = TypeError::Count { name, noun: "argument", expected, found };
                self.wrong_count(call.node, call.args, expected, callee.declared, error);
            }
        }
        None
    }

    /// Arguments are evaluated as they are written, whatever the order of their parameters.
    fn keep_order(&mut self, values: &mut [(usize, Node)], before: &mut Vec<Node>) {
        let is_place =
            |value: &Node| matches!(typed::Expr::of(value), typed::Expr::Reference { .. });
        let is_sorted = values.is_sorted_by_key(|&(position, _)| position);
        if is_sorted || values.iter().all(|(_, value)| is_settled(value) || is_place(value)) {
            return;
        }
        for (_, value) in values {
            let is_number = self.shape(typed::type_of(value)).is_number();
            if is_number || !(is_settled(value) || is_place(value)) {
                *value = self.hold(value.clone(), "argument", before);
            }
        }
    }

    fn argument(&mut self, arg: &'t Node, param: Expected, code: &Code) -> Node {
        // C's handles are often kept in integers.
        let takes_integer = matches!(code, Code::Builtin(_) | Code::Foreign(_))
            && self.shape(param.ty).is_pointer()
            && self.edition().has(Feature::UnsafeBoundary)
            && self.safety.is_unsafe;
        match self.shape(param.ty) {
            Shape::Reference(target) => {
                let found = self.expr(arg, Want::Hint(target));
                self.by_reference(found, param)
            }
            _ if takes_integer => match self.expr(arg, Want::Hint(param.ty)) {
                found if found.ty() == *INT => convert(param.ty, found.node),
                found => self.coerce(found, param).node,
            },
            _ => self.expect(arg, param),
        }
    }

    /// An argument that has already been checked.
    pub(super) fn pass(&mut self, found: Typed, param: Expected) -> Node {
        match self.shape(param.ty) {
            Shape::Reference(_) => self.by_reference(found, param),
            _ => self.coerce(found, param).node,
        }
    }

    /// A default means what it means where it is written.
    pub(super) fn default_value(
        &mut self,
        function: Function<'t>,
        value: &'t Node,
        param: Expected,
    ) -> Node {
        self.within(Context { file: function.file, ..Context::default() }, |checker| {
            let found = match value.as_ident() {
                Some(name) => checker.item_value(name, value.pos(), Want::Type(param)),
                None => checker.expr(value, Want::Type(param)),
            };
            checker.coerce(found, param).node
        })
    }

    /// An argument past the last parameter, as C promotes it. The runtime's `printf` takes every
    /// integer as an `i`, as every function does before edition 2.
    fn further_argument(&mut self, found: Typed, code: &Code) -> Node {
        let is_promoted = matches!(code, Code::Foreign(_)) && self.edition().has(Feature::Variadic);
        match self.shape(found.ty()) {
            Shape::Unknown | Shape::Str => found.node,
            Shape::Float { .. } => convert(*FLOAT, found.node),
            Shape::Pointer(_) => convert(self.raw_pointer(), found.node),
            Shape::Integer { bits: 32.., .. } if is_promoted => found.node,
            Shape::Integer { .. } | Shape::Bool => {
                convert(if is_promoted { *INT32 } else { *INT }, found.node)
            }
            _ => self.error(found.pos(), TypeError::ForeignType(self.spell(found.ty()))).node,
        }
    }
}
