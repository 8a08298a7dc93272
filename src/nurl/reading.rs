//! Shows how prefix notation was read, by putting back the brackets that it does without.

use super::parsed::Expr;
use crate::nif::{Kind, Node};

const DEEPEST: usize = 4;
const MOST_OPERANDS: usize = 8;

/// An expression or statement as one short line: `+ a ⟨* b c⟩`. A missing operand is `???`.
pub fn show(node: &Node) -> String {
    spell(node, 0)
}

/// `first`, `second` and so on, for an index from 0.
pub fn ordinal(index: usize) -> String {
    let words = ["first", "second", "third", "fourth", "fifth", "sixth"];
    words.get(index).map_or_else(|| format!("number {}", index + 1), |word| (*word).into())
}

/// `1 operand`, `2 operands`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The mark that starts a construct with a fixed number of operands, and those operands.
pub fn operands(node: &Node) -> Option<(String, Vec<&Node>)> {
    let (mark, operands) = match Expr::of(node) {
        Expr::Binary { operator, left, right } => {
            return Some((operator.escape_ascii().to_string(), vec![left, right]));
        }
        Expr::Member { object, index } => (".", vec![object, index]),
        Expr::If { branches, otherwise } => {
            let last = branches.children().last()?;
            ("?", last.children().iter().chain([otherwise]).collect())
        }
        Expr::Branch { cond, value } => ("?", vec![cond, value]),
        Expr::Assign { target, value } => ("=", vec![target, value]),
        Expr::Let { value, .. } => (":", vec![value]),
        Expr::Return { value } => ("^", vec![value]),
        Expr::Not { operand } => ("!", vec![operand]),
        Expr::Complement { operand } => ("~", vec![operand]),
        Expr::While { cond, body } => ("~", vec![cond, body]),
        Expr::Try { operand } => ("\\", vec![operand]),
        Expr::Cast { operand, .. } => ("#", vec![operand]),
        Expr::Match { subject, .. } => ("??", vec![subject]),
        _ => return None,
    };
    Some((mark.into(), operands))
}

fn spell(node: &Node, depth: usize) -> String {
    let list = |nodes: Vec<&Node>| {
        let shown =
            nodes.iter().take(MOST_OPERANDS).map(|node| format!(" {}", spell(node, depth + 1)));
        shown.chain((nodes.len() > MOST_OPERANDS).then(|| " …".into())).collect::<String>()
    };
    let group = |text: String| if depth == 0 { text } else { format!("⟨{text}⟩") };
    match (node.kind(), Expr::of(node)) {
        (Kind::Empty, _) => "???".into(),
        (Kind::Ident(name), _) => name.to_string(),
        (Kind::Int(value), _) => value.to_string(),
        (Kind::UInt(value), _) => value.to_string(),
        (Kind::Float(value), _) => format!("{value:?}"),
        (Kind::Str(text), _) if text.len() <= 12 => format!("`{}`", text.escape_ascii()),
        (Kind::Str(_), _) => "`…`".into(),
        (_, Expr::True {}) => "T".into(),
        (_, Expr::False {}) => "F".into(),
        (_, Expr::Break {}) => "break".into(),
        (_, Expr::Continue {}) => "continue".into(),
        (_, Expr::Named { name, value }) => format!("{}: {}", show(name), spell(value, depth)),
        (_, Expr::Block { .. }) => "{…}".into(),
        _ if depth >= DEEPEST => "…".into(),
        (_, Expr::Call { callee, args, .. }) => {
            format!("( {}{} )", spell(callee, depth), list(args.iter().collect()))
        }
        (_, Expr::Aggregate { values, .. }) => {
            format!("@ … {{{} }}", list(values.iter().collect()))
        }
        (_, Expr::Array { .. }) => "[…]".into(),
        (_, Expr::Let { name, value, .. }) => format!(":{}", list(vec![name, value])),
        (_, Expr::Cast { operand, .. }) => group(format!("# …{}", list(vec![operand]))),
        (_, Expr::Closure { .. }) => group("\\ … {…}".into()),
        _ => operands(node).map_or("…".into(), |(mark, operands)| group(mark + &list(operands))),
    }
}

/// Whether `second` starts one character after `first`, as the halves of `&&` do.
pub fn are_adjacent(first: &Node, second: &Node) -> bool {
    let (first, second) = (first.pos(), second.pos());
    first.line == second.line && first.col.checked_add(1) == Some(second.col)
}
