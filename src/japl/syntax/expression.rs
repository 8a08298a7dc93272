//! Expressions: precedence makes a tree of the grammar's flat run of operands and operators.

use super::Edition;
use super::error::SyntaxError;
use super::file::Reader;
use super::grammar::{Pair, Parts, Rule};
use super::operator::{Level, Operator};
use super::parsed::Expr;
use crate::diagnostic::Diagnostic;
use crate::limits::SOURCE_NESTING;
use crate::nif::{Ident, Name, Node, Pos, Tag, nif};

/// An expression, and what the tree does not keep of how it was written.
struct Operand<'s> {
    node: Node,
    written: Written<'s>,
}

#[derive(Clone, Copy, PartialEq)]
enum Written<'s> {
    Plain,
    Parenthesised,
    /// Its outermost operator is this prefix.
    Prefix(&'s str),
    /// Its outermost operator is this one, of the level of `*`.
    Factor(&'s str),
}

impl<'s> Reader<'s> {
    pub fn expression(&mut self, pair: Pair<'s>) -> Node {
        let (outside, at) = (self.operators, self.pos(&pair));
        self.operators += tallest_tree(&pair);
        let node = if self.operators > SOURCE_NESTING {
            self.report(SyntaxError::TooLong.at(at));
            nif!(at => (nil))
        } else {
            self.operators_above(None, &mut Parts::of(pair)).node
        };
        self.operators = outside;
        node
    }

    /// The expression in a rule that has one or none.
    pub fn optional_value(&mut self, pair: Pair<'s>) -> Option<Node> {
        Parts::of(pair).next().map(|value| self.expression(value))
    }

    /// Reads on for as long as the operators bind tighter than `floor`.
    fn operators_above(&mut self, floor: Option<Level>, parts: &mut Parts<'s>) -> Operand<'s> {
        let mut left = self.operand(parts);
        while let Some(infix) = parts.peek() {
            let (spelling, at) = (infix.as_str(), self.pos(infix));
            let operator = Operator::spelled(spelling);
            let level = operator.map_or(Level::Assignment, |found| found.level(self.edition));
            if Some(level) <= floor {
                break;
            }
            parts.next();
            let Some(operator) = operator else {
                let value = self.operators_above(None, parts).node;
                let node = self.assignment(at, spelling, left, value);
                return Operand { node, written: Written::Plain };
            };
            if spelling == "**" && self.edition == Edition::Current {
                power_warning(at, left.written).into_iter().for_each(|found| self.report(found));
            }
            let right = self.operators_above(Some(level), parts).node;
            left = Operand {
                node: nif!(at => (infix {Ident(Name::new(operator.name))} {left.node} {right})),
                written: if level == Level::Factor {
                    Written::Factor(spelling)
                } else {
                    Written::Plain
                },
            };
        }
        left
    }

    fn assignment(&mut self, at: Pos, spelling: &str, target: Operand<'s>, value: Node) -> Node {
        if spelling == "=" && matches!(Expr::of(&target.node), Expr::Tuple { .. }) {
            // Each target becomes a level of its own.
            if self.operators + target.node.descendants().count() > SOURCE_NESTING {
                self.report(SyntaxError::TooLong.at(at));
            }
            return nif!(at => (unpack {self.targets(&target.node)} {value}));
        }
        if target.written != Written::Plain || !is_target(&target.node) {
            self.report(SyntaxError::AssignmentTarget.at(at));
        }
        match spelling.strip_suffix('=').and_then(Operator::spelled) {
            Some(operator) => {
                nif!(at => (update {Ident(Name::new(operator.name))} {target.node} {value}))
            }
            None => nif!(at => (asgn {target.node} {value})),
        }
    }

    /// The tuple on the left of an assignment.
    fn targets(&mut self, node: &Node) -> Node {
        let Expr::Tuple { items } = Expr::of(node) else {
            if !is_target(node) {
                self.report(SyntaxError::AssignmentTarget.at(node.pos()));
            }
            return node.clone();
        };
        nif!(node.pos() => (targets {..items.iter().map(|item| self.targets(item))}))
    }

    fn operand(&mut self, parts: &mut Parts<'s>) -> Operand<'s> {
        if let Some(prefix) = parts.optional(Rule::prefix) {
            let operand = self.operators_above(Some(Level::Unary), parts).node;
            let node = match (prefix.as_str(), self.pos(&prefix)) {
                ("-", at) => nif!(at => (neg {operand})),
                ("~", at) => nif!(at => (bitnot {operand})),
                (_, at) => nif!(at => (not {operand})),
            };
            return Operand { node, written: Written::Prefix(prefix.as_str()) };
        }
        let primary = parts.required();
        let is_parenthesised = primary.as_rule() == Rule::parenthesised;
        let mut written = if is_parenthesised { Written::Parenthesised } else { Written::Plain };
        let mut node = self.primary(primary);
        while parts.peek().is_some_and(|part| part.as_rule() != Rule::infix) {
            node = self.postfix(node, parts.required());
            written = Written::Plain;
        }
        Operand { node, written }
    }

    fn postfix(&mut self, owner: Node, pair: Pair<'s>) -> Node {
        let (rule, at, parts) = (pair.as_rule(), self.pos(&pair), &mut Parts::of(pair));
        if rule == Rule::arguments {
            return nif!(owner.pos() => (call {owner} {..self.items(parts)}));
        }
        if rule == Rule::attribute {
            let name = self.name(parts.required());
            let is_super = owner.as_ident().is_some_and(|owner| owner == "super");
            return if is_super && self.edition == Edition::Legacy {
                nif!(owner.pos() => (super {name}))
            } else {
                nif!(name.pos() => (dot {owner} {name}))
            };
        }
        let first = parts.optional(Rule::expression).map(|first| self.expression(first));
        let Some(mut tail) = parts.next().map(Parts::of) else {
            return nif!(at => (at {owner} {first}));
        };
        let mut bound = || self.optional_value(tail.next()?);
        nif!(at => (slice {owner} {first} {bound()} {bound()}))
    }

    fn primary(&mut self, pair: Pair<'s>) -> Node {
        let at = self.pos(&pair);
        match pair.as_rule() {
            Rule::name => self.name(pair),
            Rule::number => self.number(pair),
            Rule::string => self.string(pair),
            Rule::constant => nif!(at => ({Tag::new(pair.as_str())})),
            Rule::list => nif!(at => (list {..self.items(&mut Parts::of(pair))})),
            Rule::braced => self.braced(pair),
            Rule::parenthesised => {
                let is_tuple = pair.clone().into_inner().len() != 1;
                let parts = &mut Parts::of(pair);
                if is_tuple {
                    nif!(at => (tuple {..self.items(parts)}))
                } else {
                    self.expression(parts.required())
                }
            }
            Rule::lambda => {
                let mut parts = Parts::of(pair);
                let params = self.parameters(parts.required());
                nif!(at => (lambda {params} {..self.block(parts.required(), false)}))
            }
            Rule::yield_value => nif!(at => (yield {self.optional_value(pair)})),
            Rule::await_value => nif!(at => (await {self.optional_value(pair)})),
            rule => unreachable!("{rule:?} is not an operand"),
        }
    }

    fn items(&mut self, parts: &mut Parts<'s>) -> Vec<Node> {
        std::iter::from_fn(|| parts.optional(Rule::expression))
            .map(|item| self.expression(item))
            .collect()
    }

    /// A dict or a set, as its first entry says.
    fn braced(&mut self, pair: Pair<'s>) -> Node {
        let at = self.pos(&pair);
        let (mut entries, mut items) = (Vec::new(), Vec::new());
        for entry in Parts::of(pair) {
            let was_mixed = !entries.is_empty() && !items.is_empty();
            let (entry_at, mut parts) = (self.pos(&entry), Parts::of(entry));
            let key = self.expression(parts.required());
            match parts.next() {
                Some(value) => entries.push(nif!(entry_at => (kv {key} {self.expression(value)}))),
                None => items.push(key),
            }
            if !was_mixed && !entries.is_empty() && !items.is_empty() {
                self.report(SyntaxError::DictOrSet.at(entry_at));
            }
        }
        if items.is_empty() { nif!(at => (dict {..entries})) } else { nif!(at => (set {..items})) }
    }
}

pub fn is_target(node: &Node) -> bool {
    node.as_ident().is_some() || matches!(Expr::of(node), Expr::Dot { .. } | Expr::At { .. })
}

/// A bound on the levels that the operators of one expression add to the tree.
fn tallest_tree(expression: &Pair<'_>) -> usize {
    let (mut infixes, mut on_this_operand, mut most_on_one) = (0, 0, 0);
    for part in expression.clone().into_inner() {
        match part.as_rule() {
            Rule::infix => (infixes, on_this_operand) = (infixes + 1, 0),
            Rule::prefix => infixes += 1,
            Rule::arguments | Rule::attribute | Rule::subscript => on_this_operand += 1,
            _ => {}
        }
        most_on_one = most_on_one.max(on_this_operand);
    }
    infixes + most_on_one
}

/// `2 * 3 ** 2` is 36 and `-2 ** 2` is 4, which surprises people.
fn power_warning(at: Pos, left: Written<'_>) -> Option<Diagnostic> {
    let (operator, means, other) = match left {
        Written::Factor(operator) => {
            (operator, format!("(a {operator} b) ** c"), format!("a {operator} (b ** c)"))
        }
        Written::Prefix(operator) => {
            let gap = if operator == "not" { " " } else { "" };
            (operator, format!("({operator}{gap}a) ** b"), format!("{operator}{gap}(a ** b)"))
        }
        Written::Plain | Written::Parenthesised => return None,
    };
    let message = format!("the `{operator}` on its left is applied before this `**`");
    let help = format!("add parentheses: `{means}` is what it means now, not `{other}`");
    Some(Diagnostic::warning(at, message).help(help))
}
