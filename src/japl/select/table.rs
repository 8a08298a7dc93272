//! Long literals as static data, since the C compiler is slow on long runs of code.

use super::code::{Code, runtime};
use super::operand::{Operand, Rep};
use crate::ir::imports::construct;
use crate::japl::infer::Container;
use crate::japl::library::Kind;
use crate::japl::program::Literal;
use crate::japl::resolved::Expr;
use crate::nif::{Node, nif};
use crate::runtime::api::{Constant, TypeName, jp_payload, jp_value};

/// A literal of fewer nodes is quicker to make with code.
const FEWEST_ROWS: usize = 13;

/// The kind of a collection that is written out, and its items, or its keys and values in turn.
fn parts(node: &Node) -> Option<(Kind, Vec<&Node>)> {
    match Expr::of(node) {
        Expr::List { items } => Some((Kind::List, items.iter().collect())),
        Expr::Tuple { items } => Some((Kind::Tuple, items.iter().collect())),
        Expr::Set { items } => Some((Kind::Set, items.iter().collect())),
        Expr::Dict { entries } => {
            Some((Kind::Dict, entries.iter().flat_map(Node::children).collect()))
        }
        _ => None,
    }
}

/// How many rows a node needs, if it holds nothing but literals.
fn count_rows(node: &Node) -> Option<usize> {
    match parts(node) {
        Some((_, items)) => {
            items.into_iter().map(count_rows).sum::<Option<usize>>().map(|rows| rows + 1)
        }
        None => Literal::written(node).map(|_| 1),
    }
}

impl Code<'_, '_, '_> {
    /// A collection, if it is long and holds nothing but literals.
    pub fn tabled(&mut self, node: &Node) -> Option<Operand> {
        count_rows(node).filter(|&rows| rows >= FEWEST_ROWS)?;
        let scalars: Option<Vec<_>> = node.children().iter().map(Literal::written).collect();
        if let Some((scalars, rep)) =
            scalars.zip(self.list_rep(node).filter(|&rep| rep != Rep::Value))
        {
            let rows = scalars.into_iter().map(|literal| self.literal(literal).node).collect();
            let (count, table) = (
                self.number(node.children().len()),
                self.unit.table("items", rep.node(self.at), rows),
            );
            return Some(runtime!(self.jp_list_from_table(rep.storage(), count, table)));
        }
        let mut rows = Vec::new();
        self.add_rows(node, &mut rows)?;
        let table = self.unit.table("literal", Rep::Value.node(self.at), rows);
        Some(runtime!(self.jp_literal(table)))
    }

    /// How the list that a literal makes stores its items.
    pub fn list_rep(&self, node: &Node) -> Option<Rep> {
        Some(self.item_rep(self.analysis.site(self.version, node, Container::List)?))
    }

    fn add_rows(&mut self, node: &Node, rows: &mut Vec<Node>) -> Option<()> {
        let at = self.at;
        let row = |tag, field, value| {
            let payload = construct(at, TypeName::jp_payload, [(field, value)]);
            construct(at, TypeName::jp_value, [(jp_value::r#as, payload), (jp_value::tag, tag)])
        };
        let Some((kind, items)) = parts(node) else {
            let value = self.literal(Literal::written(node)?);
            let (tag, field) = match value.rep {
                Rep::Boolean => (Constant::JP_BOOLEAN, jp_payload::integer),
                Rep::Integer => (Constant::JP_INTEGER, jp_payload::integer),
                Rep::Float => (Constant::JP_FLOAT, jp_payload::real),
                _ => (Constant::JP_REF, jp_payload::r#ref),
            };
            rows.push(row(nif!(at => {tag}), field, value.node));
            return Some(());
        };
        let tag = match kind {
            Kind::List => {
                nif!(at => {Constant::JP_FIRST_SHAPE.value() + self.list_rep(node)?.storage().value()})
            }
            _ => self.kind_shape(kind),
        };
        rows.push(row(tag, jp_payload::integer, self.number(items.len())));
        items.into_iter().try_for_each(|item| self.add_rows(item, rows))
    }
}
