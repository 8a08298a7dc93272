//! Lets a program's own exception classes be typed like any other class.
//!
//! The built-in exceptions are the runtime's, and opaque to inference. So a class that extends one
//! gets its own copy of the three members that it would inherit. That changes nothing as long as
//! the program cannot alter the built-in classes, or tell a copy from the original.

use crate::japl::library;
use crate::japl::resolved::{Expr, Operator, Part, Stmt};
use crate::nif::{Def, Ident, Marks, Name, Node, Pos, nif};

/// The members of `Exception`.
const INHERITED: [&str; 3] = ["message", "init", "toString"];

/// The member that `IOError` adds.
const KIND: &str = "kind";

/// A copy of the tree that shares no node with itself, with those members written out unless the
/// program is `untyped`.
pub fn spell_out(root: &Node, untyped: bool) -> Node {
    Speller { sealed: !untyped && can_be_copied(root), symbols: 0 }.copy(root, false)
}

/// Whether copies of the members of `Exception` would do the same as the originals.
pub(super) fn can_be_copied(root: &Node) -> bool {
    are_sealed(root) && !tells_copies_apart(root)
}

/// A copy could be deleted, is not the same function, and has no right to a private `message`.
fn tells_copies_apart(node: &Node) -> bool {
    if !node.may_hold(const { Marks::NONE.and(&["attr", "delattr", "member"]) }) {
        return false;
    }
    let is_inherited = |name: Name| INHERITED.contains(&name.as_str());
    match (Expr::of(node), Stmt::of(node), Part::of(node)) {
        (Expr::Call { callee, args }, ..) => {
            let callee =
                if let Expr::Attr { owner, .. } = Expr::of(callee) { owner } else { callee };
            tells_copies_apart(callee) || args.iter().any(tells_copies_apart)
        }
        (Expr::Attr { name, .. }, ..) if name == "init" || name == "toString" => true,
        (_, Stmt::DelAttr { name, .. }, _) if is_inherited(name) => true,
        (.., Part::Member { name, marks, .. }) => {
            is_inherited(name)
                && marks.iter().any(|mark| mark.as_ident().is_some_and(|it| it == "private"))
        }
        _ => node.children().iter().any(tells_copies_apart),
    }
}

/// Whether the built-in exception classes are only called, raised, tested for and extended.
fn are_sealed(node: &Node) -> bool {
    if !node.may_hold(const { Marks::NONE.and(&["builtin"]) }) {
        return true;
    }
    let class_or_sealed = |node| is_exception(node) || are_sealed(node);
    let classes_or_sealed = |node| match Expr::of(node) {
        Expr::Tuple { items } => items.iter().all(class_or_sealed),
        _ => class_or_sealed(node),
    };
    match (Expr::of(node), Stmt::of(node), Part::of(node)) {
        (Expr::Call { callee, args }, ..) => {
            (inherited_call(node).is_some() || class_or_sealed(callee))
                && args.iter().all(are_sealed)
        }
        (Expr::Handles { classes, .. }, ..) => classes_or_sealed(classes),
        (Expr::Binary { operator, left, right }, ..) if operator == Operator::Of.word() => {
            class_or_sealed(left) && class_or_sealed(right)
        }
        (_, Stmt::Raise { value }, _) => class_or_sealed(value),
        (.., Part::Parents { classes }) => classes.iter().all(class_or_sealed),
        _ => !is_exception(node) && node.children().iter().all(are_sealed),
    }
}

pub(super) fn is_sole_parent(parents: &[Node]) -> bool {
    matches!(parents, [parent] if is_exception(parent))
}

fn is_exception(node: &Node) -> bool {
    let Expr::Builtin { name } = Expr::peek(node) else { return false };
    library::exception(name.as_str()).is_some()
}

/// A call of a method that `Exception` defines, made through a built-in class.
enum InheritedCall<'t> {
    Init { instance: &'t Node, message: Option<&'t Node> },
    ToString { instance: &'t Node },
}

fn inherited_call(node: &Node) -> Option<InheritedCall<'_>> {
    let Expr::Call { callee, args } = Expr::peek(node) else { return None };
    let Expr::Attr { owner, name } = Expr::peek(callee) else { return None };
    match (name.as_str(), args) {
        _ if !is_exception(owner) => None,
        ("init", [instance] | [instance, _]) => {
            Some(InheritedCall::Init { instance, message: args.get(1) })
        }
        ("toString", [instance]) => Some(InheritedCall::ToString { instance }),
        _ => None,
    }
}

struct Speller {
    sealed: bool,
    symbols: usize,
}

impl Speller {
    fn copy(&mut self, node: &Node, is_in_shared: bool) -> Node {
        let Some((tag, children)) = node.as_tree() else { return node.clone() };
        let copy = if is_in_shared || node.is_shared() {
            Node::tree(node.pos(), tag, children.iter().map(|child| self.copy(child, true)))
        } else {
            node.map_children(|child| self.copy(child, false))
        };
        match (inherited_call(&copy), Expr::peek(&copy)) {
            _ if !self.sealed => copy,
            (Some(call), _) => self.inline(copy.pos(), call),
            (_, Expr::Class { title, parents, body, members })
                if is_sole_parent(parents.children()) =>
            {
                let (mut body, mut members) = (body.children().to_vec(), members.to_vec());
                let is_io = matches!(Expr::of(&parents.children()[0]),
                    Expr::Builtin { name } if name == "IOError");
                let names = INHERITED.into_iter().chain(is_io.then_some(KIND));
                self.add_members(copy.pos(), names, &mut body, &mut members);
                nif!(copy.pos() => (class {title} {parents} (stmts {..body}) {..members}))
            }
            _ => copy,
        }
    }

    fn fresh(&mut self, stem: &str) -> Name {
        self.symbols += 1;
        Name::numbered(stem, self.symbols, ".0")
    }

    fn inline(&mut self, at: Pos, call: InheritedCall<'_>) -> Node {
        let field = Ident(Name::new("message"));
        match call {
            InheritedCall::Init { instance, message } => {
                let message = message.cloned().unwrap_or_else(|| nif!(at => ""));
                let set = nif!(at => (setattr {instance} {field} {message}));
                nif!(at => (let {Def(self.fresh("tmp"))} {set} (nil)))
            }
            InheritedCall::ToString { instance } => nif!(at => (format (attr {instance} {field}))),
        }
    }

    fn add_members(
        &mut self,
        at: Pos,
        names: impl Iterator<Item = &'static str>,
        body: &mut Vec<Node>,
        members: &mut Vec<Node>,
    ) {
        for name in names {
            let is_named =
                |member| matches!(Part::of(member), Part::Member { name: own, .. } if own == name);
            if !members.iter().any(is_named) {
                let variable = self.fresh(name);
                body.push(nif!(at => (var {Def(variable)} {self.member(at, name)})));
                members.push(nif!(at => (member {Ident(Name::new(name))} {variable})));
            }
        }
    }

    fn member(&mut self, at: Pos, name: &str) -> Node {
        let (instance, message) = (self.fresh("self"), self.fresh("message"));
        let mut params = vec![nif!(at => (param {Def(instance)} .))];
        let (instance, argument) = (&nif!(at => {instance}), &nif!(at => {message}));
        let call = match name {
            "init" => {
                params.push(nif!(at => (param {Def(message)} "")));
                InheritedCall::Init { instance, message: Some(argument) }
            }
            "toString" => InheritedCall::ToString { instance },
            KIND => return nif!(at => "other"),
            _ => return nif!(at => ""),
        };
        let (result, plain) = (self.inline(at, call), Ident(Name::new("plain")));
        nif!(at => (lambda {name} {plain} (params {..params}) (captures) (stmts (ret {result}))))
    }
}
