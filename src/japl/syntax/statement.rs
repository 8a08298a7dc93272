//! Declarations and statements.

use super::Edition;
use super::error::SyntaxError;
use super::file::Reader;
use super::grammar::{Pair, Parts, Rule};
use super::parsed::Expr;
use crate::nif::{Ident, Name, Node, Pos, Tag, nif};

impl<'s> Reader<'s> {
    pub fn declaration(&mut self, pair: Pair<'s>, in_class: bool) -> Node {
        let (rule, at) = (pair.as_rule(), self.pos(&pair));
        let parts = &mut Parts::of(pair.clone());
        match rule {
            Rule::definition => self.definition(parts),
            Rule::block => nif!(at => (block {..self.block(pair, false)})),
            Rule::expression_statement => self.expression_statement(parts, in_class),
            Rule::if_statement => {
                let mut branches = Vec::new();
                while let Some(branch) = parts.optional(Rule::branch) {
                    let (at, parts) = (self.pos(&branch), &mut Parts::of(branch));
                    branches.push(nif!(at => (elif {self.condition(parts)} {self.body(parts)})));
                }
                nif!(at => (if (branches {..branches}) {self.clause(parts, Rule::else_clause)}))
            }
            Rule::while_statement => nif!(at => (while {self.condition(parts)} {self.body(parts)})),
            Rule::for_statement => {
                let head = &mut Parts::of(parts.required());
                nif!(at => (for
                    {self.for_start(head.required())}
                    {self.optional_value(head.required())}
                    {self.optional_value(head.required())}
                    {self.body(parts)}))
            }
            Rule::foreach_statement => {
                let head = &mut Parts::of(parts.required());
                let name = self.binding(head.required());
                nif!(at => (foreach {name} {self.expression(head.required())} {self.body(parts)}))
            }
            Rule::try_statement => {
                let body = self.body(parts);
                let mut handlers = Vec::new();
                while let Some(handler) = parts.optional(Rule::handler) {
                    handlers.push(self.handler(handler));
                }
                let early_cleanup = self.clause(parts, Rule::finally_clause);
                let otherwise = self.clause(parts, Rule::else_clause);
                let cleanup = self.clause(parts, Rule::finally_clause).or(early_cleanup);
                nif!(at => (try {body} (handlers {..handlers}) {otherwise} {cleanup}))
            }
            Rule::return_statement => nif!(at => (ret {self.optional_value(pair)})),
            Rule::raise_statement => nif!(at => (raise {self.optional_value(pair)})),
            Rule::break_statement => nif!(at => (break)),
            Rule::continue_statement => nif!(at => (continue)),
            Rule::defer_statement => nif!(at => (defer {self.expression(parts.required())})),
            Rule::assert_statement => {
                let condition = self.expression(parts.required());
                match parts.next() {
                    Some(message) => {
                        nif!(at => (assertwith {condition} {self.expression(message)}))
                    }
                    None => nif!(at => (assert {condition})),
                }
            }
            Rule::del_statement => {
                let target = self.expression(parts.required());
                if !super::expression::is_target(&target) {
                    self.report(SyntaxError::DelTarget.at(target.pos()));
                }
                nif!(at => (del {target}))
            }
            Rule::import_statement => {
                nif!(at => (import {..parts.map(|item| self.imported(item))}))
            }
            Rule::from_statement => {
                let path = self.module_path(parts.required());
                nif!(at => (from {path} {..parts.map(|item| self.imported(item))}))
            }
            _ => unreachable!("{rule:?} is not a declaration"),
        }
    }

    /// A declaration has the position of its name.
    fn definition(&mut self, definition: &mut Parts<'s>) -> Node {
        let modifiers: Vec<_> =
            std::iter::from_fn(|| definition.optional(Rule::modifier)).collect();
        let pair = definition.required();
        let (rule, parts) = (pair.as_rule(), &mut Parts::of(pair));
        let mutability = parts.optional(Rule::mutability);
        let name = self.binding(parts.required());
        let at = name.pos();
        let mods = self.modifiers(at, &modifiers, rule == Rule::function);
        if let Some(mutability) = mutability {
            let value = parts.next().map(|value| self.expression(value));
            nif!(at => ({Tag::new(mutability.as_str())} {name} {mods} {value}))
        } else if rule == Rule::function {
            let params = self.parameters(parts.required());
            nif!(at => (fun {name} {mods} {params} {..self.block(parts.required(), false)}))
        } else {
            let parents = Parts::of(parts.required()).map(|parent| self.name(parent));
            let parents = nif!(at => (parents {..parents}));
            nif!(at => (class {name} {mods} {parents} {..self.block(parts.required(), true)}))
        }
    }

    fn modifiers(&mut self, at: Pos, modifiers: &[Pair<'s>], of_function: bool) -> Node {
        let mut last_rank = 0;
        nif!(at => (mods {..modifiers.iter().map(|modifier| {
            let (word, at) = (modifier.as_str(), self.pos(modifier));
            let rank = match word {
                "public" | "private" => 1,
                "static" | "dynamic" => 2,
                _ => 3,
            };
            if rank <= last_rank {
                self.report(SyntaxError::ModifierOrder(word.into()).at(at));
            } else if word == "async" && !of_function {
                self.report(SyntaxError::AsyncNonFunction.at(at));
            }
            last_rank = rank;
            nif!(at => ({Tag::new(word)}))
        })}))
    }

    pub fn parameters(&mut self, pair: Pair<'s>) -> Node {
        nif!(self.pos(&pair) => (params {..Parts::of(pair).map(|parameter| {
            let mut parts = Parts::of(parameter);
            let name = self.name(parts.required());
            nif!(name.pos() => (param {name} {parts.next().map(|value| self.expression(value))}))
        })}))
    }

    pub fn block(&mut self, pair: Pair<'s>, of_class: bool) -> Vec<Node> {
        Parts::of(pair).map(|declaration| self.declaration(declaration, of_class)).collect()
    }

    fn body(&mut self, parts: &mut Parts<'s>) -> Node {
        let body = parts.required();
        if body.as_rule() == Rule::definition {
            self.report(SyntaxError::DeclarationAsBody.at(self.pos(&body)));
        }
        self.declaration(body, false)
    }

    fn clause(&mut self, parts: &mut Parts<'s>, rule: Rule) -> Option<Node> {
        parts.optional(rule).map(|clause| self.body(&mut Parts::of(clause)))
    }

    fn condition(&mut self, parts: &mut Parts<'s>) -> Node {
        self.expression(Parts::of(parts.required()).required())
    }

    fn for_start(&mut self, pair: Pair<'s>) -> Option<Node> {
        let start = Parts::of(pair).next()?;
        let at = self.pos(&start);
        if start.as_rule() == Rule::expression {
            return Some(nif!(at => (discard {self.expression(start)})));
        }
        if !Parts::of(start.clone()).any(|part| part.as_rule() == Rule::variable) {
            self.report(SyntaxError::DeclarationInFor.at(at));
        }
        Some(self.declaration(start, false))
    }

    fn handler(&mut self, pair: Pair<'s>) -> Node {
        let (at, parts) = (self.pos(&pair), &mut Parts::of(pair));
        let caught = parts.optional(Rule::caught).map(|caught| self.expression(caught));
        if parts.optional(Rule::is_body).is_some() {
            return nif!(at => (except . . (discard {caught})));
        }
        nif!(at => (except {caught} {self.alias(parts)} {self.body(parts)}))
    }

    /// An item of either form of import.
    fn imported(&mut self, pair: Pair<'s>) -> Node {
        let (at, parts) = (self.pos(&pair), &mut Parts::of(pair));
        match parts.optional(Rule::module_path) {
            Some(path) => nif!(at => (use {self.module_path(path)} {self.alias(parts)})),
            None => nif!(at => (take {self.name(parts.required())} {self.alias(parts)})),
        }
    }

    /// The module is filled in when it has been found.
    fn module_path(&mut self, pair: Pair<'s>) -> Node {
        nif!(self.pos(&pair) => (path . {..Parts::of(pair).map(|name| self.name(name))}))
    }

    fn alias(&mut self, parts: &mut Parts<'s>) -> Option<Node> {
        parts.optional(Rule::alias).map(|alias| self.name(Parts::of(alias).required()))
    }

    fn expression_statement(&mut self, parts: &mut Parts<'s>, in_class: bool) -> Node {
        let expression = parts.required();
        let (start, at) = (self.offset(&expression), self.pos(&expression));
        let value = self.expression(expression);
        let Some(block) = parts.next() else { return nif!(at => (discard {value})) };
        let (name, args) = match Expr::of(&value) {
            Expr::Call { callee, args } => (callee, args),
            _ => (&value, &[][..]),
        };
        if !in_class || name.as_ident().is_none() {
            self.unexpected_block(&block, start);
        } else if self.edition == Edition::Current {
            self.report(SyntaxError::MethodWithoutFun.at(at));
        }
        let params = nif!(at => (params {..args.iter().map(|arg| self.as_parameter(arg))}));
        nif!(at => (method {name} {params} {..self.block(block, false)}))
    }

    /// `size` or `size = 2`, which were read as arguments.
    fn as_parameter(&mut self, argument: &Node) -> Node {
        let (name, default) = match Expr::of(argument) {
            Expr::Assign { target, value } => (target, Some(value)),
            _ => (argument, None),
        };
        if name.as_ident().is_none() && self.edition == Edition::Legacy {
            self.report(SyntaxError::Parameter.at(name.pos()));
        }
        nif!(name.pos() => (param {name} {default}))
    }

    /// A name, or a pattern of them. As in an expression, `(a)` is `a`.
    fn binding(&self, pair: Pair<'s>) -> Node {
        if pair.as_rule() != Rule::pattern {
            return self.name(pair);
        }
        let (at, is_tuple) = (self.pos(&pair), pair.clone().into_inner().len() != 1);
        let mut parts = Parts::of(pair);
        if !is_tuple {
            return self.binding(parts.required());
        }
        let bindings = parts.filter(|part| part.as_rule() != Rule::trailing_comma);
        nif!(at => (pattern {..bindings.map(|part| self.binding(part))}))
    }

    pub fn name(&self, pair: Pair<'s>) -> Node {
        nif!(self.pos(&pair) => {Ident(Name::new(pair.as_str()))})
    }
}
