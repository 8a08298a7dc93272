//! `assert`, whose message is made only when it fails.

use super::Resolver;
use super::function::word;
use crate::japl::resolved::intrinsic_call;
use crate::japl::syntax::parsed::Expr;
use crate::japl::types::Literal;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::runtime::api::Function;

const FAILED: &str = "assertion failed";

impl Resolver<'_> {
    pub fn assertion(&mut self, at: Pos, condition: &Node, message: Option<&Node>) -> Node {
        if let Expr::Infix { operator, left, right } = Expr::of(condition)
            && let Some(spelling) = comparison(operator)
            && message.is_none()
        {
            let mut operands = [left, right].map(|operand| self.expression(operand));
            let mut statements = Vec::new();
            // A variable stays one where it can, so that the comparison narrows its type.
            let held = operands.iter().rposition(|it| !can_repeat(it)).map_or(0, |last| last + 1);
            for operand in &mut operands[..held] {
                let name = self.temporary();
                let value = std::mem::replace(operand, nif!(at => {name}));
                statements.push(nif!(at => (var {Def(name)} {value})));
            }
            let [a, b] = operands.clone().map(|it| self.primitive(at, Function::jp_repr, vec![it]));
            let (start, middle) = (format!("{FAILED}: "), format!(" {spelling} "));
            let message = nif!(at => (format {start.as_str()} {a} {middle.as_str()} {b}));
            let [left, right] = operands;
            let test = self.infix(condition.pos(), operator, left, right);
            return nif!(at => (stmts {..statements} {raise_unless(at, test, message)}));
        }
        let test = self.expression(condition);
        let message = message.map_or_else(|| nif!(at => {FAILED}), |it| self.expression(it));
        raise_unless(at, test, message)
    }
}

fn raise_unless(at: Pos, test: Node, message: Node) -> Node {
    let class = word("AssertionError");
    nif!(at => (if (elif (not {test}) (stmts (raise (call (builtin {class}) {message}))))))
}

fn comparison(operator: Name) -> Option<&'static str> {
    Some(match operator.as_str() {
        "eq" => "==",
        "ne" => "!=",
        "lt" => "<",
        "le" => "<=",
        "gt" => ">",
        "ge" => ">=",
        word @ ("is" | "isnot") => word,
        _ => return None,
    })
}

/// Whether a resolved expression is a literal, a variable, or the `type` of one.
fn can_repeat(node: &Node) -> bool {
    if let Some((Function::jp_type, [argument])) = intrinsic_call(node) {
        return argument.as_sym().is_some();
    }
    node.as_sym().is_some() || Literal::written(node).is_some()
}
