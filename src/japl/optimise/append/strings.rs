//! Lets `s = s + more` in a loop add to a short string in place, when nothing else has seen it.
//!
//! Such a local gets a second one beside it, which is true from each `+` until the string is read
//! for anything but a glance. The C compiler mostly knows its value, so it costs nothing.

use rustc_hash::FxHashMap;

use super::{glanced_at, word};
use crate::ir::fresh::Fresh;
use crate::japl::resolved::Operator;
use crate::japl::typed::{Decl, Declarations, Expr, Part, Stmt};
use crate::japl::types::Type;
use crate::nif::{Def, Marks, Name, Node, nif};
use crate::runtime::api::Function;

const ADDITIONS: Marks = Marks::NONE.and(&["binary"]);

pub fn run(declarations: &Declarations<'_>, root: &Node, fresh: &mut Fresh<'_>) -> Node {
    root.map_children(|item| {
        let (Decl::Proc { body, .. }, [head @ .., _]) = (Decl::of(item), item.children()) else {
            return item.clone();
        };
        if !body.holds(ADDITIONS, &|node| is_sum_of_strings(declarations, node)) {
            return item.clone();
        }
        let mut rewriter = Rewriter::new(declarations, item);
        let mut statements = Vec::new();
        rewriter.find_growing(body, false, fresh, &mut statements);
        if statements.is_empty() {
            return item.clone();
        }
        statements.extend_from_slice(rewriter.code(body).children());
        item.with_children([head, &[body.with_children(statements)]].concat())
    })
}

fn is_sum_of_strings(declarations: &Declarations<'_>, node: &Node) -> bool {
    matches!(Expr::peek(node), Expr::Binary { ty, operator, .. }
        if operator == Operator::Add.word() && declarations.types.of(ty) == Type::STRING)
}

struct Rewriter<'d, 't> {
    declarations: &'d Declarations<'t>,
    /// The locals that only hold strings, and whether each can be assigned.
    strings: FxHashMap<Name, bool>,
    /// For each local that is added to, the one that says whether its string is unseen.
    flags: FxHashMap<Name, Name>,
}

impl<'d, 't> Rewriter<'d, 't> {
    fn new(declarations: &'d Declarations<'t>, proc: &Node) -> Self {
        let mut strings = FxHashMap::default();
        for node in proc.descendants() {
            let (name, ty, is_plain) = match (Stmt::peek(node), Part::peek(node)) {
                (Stmt::Var { name, ty, .. }, _) | (_, Part::Param { name, ty }) => (name, ty, true),
                (Stmt::Foreach { name, ty, .. }, _) | (_, Part::Temp { name, ty, .. }) => {
                    (name, ty, false)
                }
                _ => continue,
            };
            if declarations.types.of(ty) == Type::STRING {
                strings.insert(name, is_plain);
            }
        }
        Self { declarations, strings, flags: FxHashMap::default() }
    }

    /// The local and `more` of `local = local + more`. A format or a further sum is left alone,
    /// since it is joined to the local without becoming a string of its own.
    fn addition<'n>(&self, node: &'n Node) -> Option<(Name, &'n Node)> {
        let Expr::Assign { name, value } = Expr::peek(node) else { return None };
        let Expr::Binary { left, right, .. } = Expr::peek(value) else { return None };
        let is_string = match right.as_sym() {
            Some(local) => self.strings.contains_key(&local),
            None => self.declarations.stated_type(right) == Some(Type::STRING),
        };
        let is_simple = is_string
            && self.strings.get(&name) == Some(&true)
            && left.as_sym() == Some(name)
            && is_sum_of_strings(self.declarations, value)
            && !matches!(Expr::peek(right), Expr::Format { .. } | Expr::Binary { .. })
            && right.descendants().all(|node| node.as_sym() != Some(name));
        is_simple.then_some((name, right))
    }

    /// Declares a flag for each local that a loop adds to.
    fn find_growing(
        &mut self,
        node: &Node,
        is_in_loop: bool,
        fresh: &mut Fresh<'_>,
        declared: &mut Vec<Node>,
    ) {
        if is_in_loop
            && let Some((local, _)) = self.addition(node)
            && !self.flags.contains_key(&local)
        {
            let (at, flag) = (node.pos(), fresh.name(&format!("{}_is_unseen", local.stem())));
            declared.push(nif!(at => (var {Def(flag)} {word(at, "boolean")} (false))));
            self.flags.insert(local, flag);
        }
        let is_loop = matches!(Stmt::peek(node), Stmt::Loop { .. } | Stmt::Foreach { .. });
        for child in node.children() {
            self.find_growing(child, is_in_loop || is_loop, fresh, declared);
        }
    }

    fn code(&self, node: &Node) -> Node {
        let at = node.pos();
        let (nil, string) = (|| word(at, "nil"), || word(at, "string"));
        if let Some(flag) = node.as_sym().and_then(|local| self.flags.get(&local)) {
            return nif!(at => (do {string()} (stmts (asgn {*flag} (false))) {node}));
        }
        if let Some((local, more)) = self.addition(node)
            && let Some(&flag) = self.flags.get(&local)
        {
            let grow = [word(at, "primitive"), word(at, Function::jp_string_grow.name())];
            let sum = nif!(at => (apply {string()} {..grow} {local} {self.code(more)} {flag}));
            return nif!(at => (do {nil()} (stmts (asgn {local} {sum})) (asgn {flag} (true))));
        }
        match (Stmt::peek(node), Expr::peek(node)) {
            (Stmt::Block { body }, _) => self.block(node, body),
            (_, Expr::Assign { name, value }) => {
                let assignment = nif!(at => (asgn {name} {self.code(value)}));
                match self.flags.get(&name) {
                    Some(&flag) => {
                        nif!(at => (do {nil()} (stmts {assignment}) (asgn {flag} (false))))
                    }
                    None => assignment,
                }
            }
            (_, Expr::Unset { .. }) => node.clone(),
            // A slice may be the string itself.
            (_, Expr::Slice { .. }) => node.map_children(|child| self.code(child)),
            _ => {
                let glanced = glanced_at(node).filter(|operand| operand.as_sym().is_some());
                node.map_children(|child| match glanced {
                    Some(operand) if std::ptr::eq(child, operand) => child.clone(),
                    _ => self.code(child),
                })
            }
        }
    }

    /// A variable that is declared again has another string.
    fn block(&self, node: &Node, body: &[Node]) -> Node {
        let mut statements = Vec::new();
        for statement in body {
            statements.push(self.code(statement));
            if let Stmt::Var { name, .. } = Stmt::peek(statement)
                && let Some(&flag) = self.flags.get(&name)
            {
                statements.push(nif!(statement.pos() => (asgn {flag} (false))));
            }
        }
        node.with_children(statements)
    }
}
