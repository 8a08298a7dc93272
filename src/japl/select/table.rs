//! Long literals as static data, since the C compiler is slow on long runs of code.

use super::code::{Code, runtime};
use super::operand::{Operand, Rep};
use crate::ir::imports::construct;
use crate::japl::typed::{Expr, literal};
use crate::japl::types::{Container, Literal};
use crate::nif::{Node, nif};
use crate::runtime::api::{Constant, Field, TypeName, jp_payload, jp_value};

/// A literal of fewer nodes is quicker to make with code.
const FEWEST_ROWS: usize = 13;

/// How many rows a node needs, if it holds nothing but literals.
fn count_rows(node: &Node) -> Option<usize> {
    match Expr::of(node).as_collection() {
        Some((.., items)) => Some(1 + items.iter().map(count_rows).sum::<Option<usize>>()?),
        None => literal(node).map(|_| 1),
    }
}

impl Code<'_, '_, '_> {
    /// A collection, if it is long and holds nothing but literals.
    pub fn tabled(&mut self, node: &Node) -> Option<Operand> {
        count_rows(node).filter(|&rows| rows >= FEWEST_ROWS)?;
        if let Expr::List { ty, items } = Expr::of(node)
            && let rep = self.rep_of_items(self.types.of(ty))
            && !rep.is_tagged()
            && let Some(scalars) = items.iter().map(literal).collect::<Option<Vec<_>>>()
        {
            let rows = scalars.into_iter().map(|literal| self.literal(literal).node).collect();
            let table = self.unit.table("items", rep.node(self.at), rows);
            let count = self.number(items.len());
            return Some(runtime!(self.jp_list_from_table(rep.storage(), count, table)));
        }
        let mut rows = Vec::new();
        self.add_rows(node, &mut rows);
        let table = self.unit.table("literal", Rep::Value.node(self.at), rows);
        Some(runtime!(self.jp_literal(table)))
    }

    fn add_rows(&mut self, node: &Node, rows: &mut Vec<Node>) {
        let at = self.at;
        let Some((container, ty, items)) = Expr::of(node).as_collection() else {
            return rows.extend(literal(node).map(|literal| self.literal_row(literal)));
        };
        let tag = match container {
            Container::List => {
                let storage = self.rep_of_items(self.types.of(ty)).storage();
                nif!(at => {Constant::JP_FIRST_SHAPE.value() + storage.value()})
            }
            Container::Tuple => nif!(at => {Constant::JP_TUPLE}),
            Container::Set => nif!(at => {Constant::JP_SET}),
            _ => nif!(at => {Constant::JP_DICT}),
        };
        rows.push(self.row(tag, jp_payload::integer, self.number(items.len())));
        for item in items {
            self.add_rows(item, rows);
        }
    }

    fn literal_row(&mut self, literal: Literal<'_>) -> Node {
        let value = self.literal(literal);
        let (tag, field) = match value.rep {
            Rep::Boolean => (Constant::JP_BOOLEAN, jp_payload::integer),
            Rep::Integer => (Constant::JP_INTEGER, jp_payload::integer),
            Rep::Float => (Constant::JP_FLOAT, jp_payload::real),
            _ => (Constant::JP_REF, jp_payload::r#ref),
        };
        self.row(nif!(self.at => {tag}), field, value.node)
    }

    fn row(&self, tag: Node, field: Field, value: Node) -> Node {
        let payload = construct(self.at, TypeName::jp_payload, [(field, value)]);
        construct(self.at, TypeName::jp_value, [(jp_value::r#as, payload), (jp_value::tag, tag)])
    }
}
