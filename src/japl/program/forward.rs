//! Finds the library's functions that only hand their arguments to a primitive.
//!
//! A call of one is a call of the primitive where it stands. So it costs no proc, and each list
//! that it gives has a type of its own.

use super::Function;
use crate::japl::library::BuiltinId;
use crate::japl::resolved::{Expr, Flavor, Stmt};
use crate::japl::types::Literal;
use crate::nif::Node;

/// `return primitive(args);`, where the arguments are literals and each parameter in turn.
#[derive(Clone, Copy)]
pub struct Forward<'t> {
    pub primitive: BuiltinId,
    args: &'t [Node],
}

impl<'t> Forward<'t> {
    pub(super) fn of(function: &Function<'t>) -> Option<Self> {
        let [only] = function.body.children() else { return None };
        let Stmt::Ret { value } = Stmt::of(only) else { return None };
        let Expr::Primitive { name, args } = Expr::of(value) else { return None };
        let variables = args.iter().filter(|it| Literal::written(it).is_none()).map(Node::as_sym);
        let mut defaults = function.params.iter().filter_map(|param| param.default);
        let is_plain = variables.eq(function.params.iter().map(|param| Some(param.name)))
            && defaults.all(|default| Literal::written(default).is_some())
            && function.flavor == Flavor::Plain
            && !function.has_rest;
        Some(Self { primitive: BuiltinId::primitive(name).filter(|_| is_plain)?, args })
    }

    /// The primitive's arguments for a call of `function` that is `given` some.
    pub fn arguments<T>(
        self,
        function: &Function<'t>,
        given: Vec<T>,
        literal: impl Fn(Literal<'t>) -> T,
    ) -> Vec<T> {
        let defaults = function.params[given.len()..].iter();
        let defaults = defaults.filter_map(|param| Literal::written(param.default?));
        let mut values = given.into_iter().chain(defaults.map(&literal));
        let argument = |node| Literal::written(node).map(&literal).or_else(|| values.next());
        self.args.iter().filter_map(argument).collect()
    }
}
