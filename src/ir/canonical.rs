//! Says each thing in one way, so that no later step meets a synonym or a shadowed name.
//!
//! Input:   a module of sound shape.
//! Output:  the same module, where no two locals of a body have one name, nor a local and a global.
//! Removes: the forms of [`Synonym`], and the suffixes of numbers.
//!
//! `(let :x.0 . T (par 7u8))` becomes `(const :x.0 . T (conv (u 8) 7))`. A name that is defined
//! twice in one block stays so, for the checker to find.

use rustc_hash::{FxHashMap, FxHashSet};

use super::core_forms::Cleanup;
use super::forms::{Decl, Expr, Stmt, Synonym};
use super::program::Program;
use super::startup::is_statement;
use super::types::Shape;
use super::views::{Binding, Variable, reference, rewrite, walk};
use crate::nif::{Def, Kind, Marks, Name, Node, Tag, nif};

pub fn run(root: &Node) -> Node {
    // A constant that is spelled `let` is a global too.
    let root = &root.map_children(|item| match Synonym::of(item) {
        Synonym::Let { .. } => retagged(item, "const"),
        _ => item.clone(),
    });
    let program = Program::new(root);
    let mut startup = Renamer::new(&program, root);
    root.map_children(|item| {
        // One walk finds the synonyms, and whether any name needs a closer look.
        let mut defined = Vec::new();
        let wanted = Synonym::MARKS | Marks::DEFINITIONS;
        let respelled = rewrite(item, wanted, &mut |node| {
            defined.extend(node.as_def());
            respell(&program, node)
        });
        let repeats_a_name = || {
            defined.iter().skip(1).any(|&name| program.global(name).is_some())
                || FxHashSet::from_iter(&defined).len() < defined.len()
        };
        let item = respelled.as_ref().unwrap_or(item);
        match Decl::of(item) {
            Decl::Proc { name, params, result, pragmas, body: Some(body) } if repeats_a_name() => {
                let mut renamer = Renamer::new(&program, item);
                let params = params.map(|it| it.map_children(|param| renamer.param(param)));
                let body = renamer.in_this_block(body);
                nif!(item.pos() => (proc {Def(name)} {params} {result} {pragmas} {body}))
            }
            Decl::Imp { .. } | Decl::Nodecl { .. } => item.map_children(without_definition),
            _ if Variable::of(item).is_some() && defined.len() > 1 => startup.in_children(item),
            _ if is_statement(item) => startup.node(item),
            _ => item.clone(),
        }
    })
}

/// An import may repeat the body or value that is defined elsewhere.
fn without_definition(declaration: &Node) -> Node {
    match Decl::of(declaration) {
        Decl::Proc { name, params, result, pragmas, .. } => {
            nif!(declaration.pos() => (proc {Def(name)} {params} {result} {pragmas} .))
        }
        _ => Variable::with_value(declaration, None),
    }
}

fn retagged(node: &Node, tag: &str) -> Node {
    Node::tree(node.pos(), Tag::known(tag), node.children().iter().cloned())
}

/// What a node is a synonym of.
#[inline]
fn respell(program: &Program<'_>, node: &Node) -> Option<Node> {
    match Synonym::of(node) {
        Synonym::Other(_) => Some(typed(node, node.suffix()?.as_bytes())),
        synonym => Some(meaning(program, node, synonym)),
    }
}

fn meaning(program: &Program<'_>, node: &Node, synonym: Synonym<'_>) -> Node {
    let at = node.pos();
    match synonym {
        Synonym::Brk { .. } => nif!(at => (break)),
        Synonym::Let { .. } => retagged(node, "const"),
        Synonym::Par { operand } => operand.clone(),
        Synonym::Suf { literal, suffix } => typed(literal, suffix),
        Synonym::Dot { object, field } => nif!(at => (dot {object} {field} 0)),
        Synonym::Cons { ty, parts } => {
            let is_pair = |part| matches!(Expr::of(part), Expr::Pair { .. });
            let is_array = matches!(program.shape(ty), Shape::Array { .. });
            retagged(
                node,
                if parts.first().map_or(!is_array, is_pair) { "oconstr" } else { "aconstr" },
            )
        }
        Synonym::Eq { ty, left, right }
        | Synonym::Neq { ty, left, right }
        | Synonym::Le { ty, left, right }
        | Synonym::Lt { ty, left, right } => node
            .with_children([left, right].map(|operand| nif!(at => (conv {ty} {operand}))).into()),
        Synonym::Other(_) => node.clone(),
    }
}

/// A literal of the type that a suffix such as `u8` or `i32x` names. Any other suffix is dropped.
fn typed(literal: &Node, suffix: &[u8]) -> Node {
    let at = literal.pos();
    let bare =
        if literal.tag().is_some() { literal.clone() } else { Node::new(at, literal.kind()) };
    let Some((&letter @ (b'i' | b'u' | b'f'), rest)) = suffix.split_first() else { return bare };
    let digits = rest.split(|byte| !byte.is_ascii_digit()).next().unwrap_or_default();
    let bits = str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok()).unwrap_or(64_i64);
    match bare.kind() {
        Kind::Str(_) => bare,
        _ => nif!(at => (conv ({Tag::new([letter])} {bits}) {bare})),
    }
}

/// Renames the locals of one body that repeat a name.
struct Renamer<'p> {
    program: &'p Program<'p>,
    body: &'p Node,
    /// The locals that have been defined so far, with the block that defined each last.
    defined: FxHashMap<Name, usize>,
    /// The renamed locals that are in scope.
    renamed: FxHashMap<Name, Name>,
    /// What to put back into `defined` and `renamed` when blocks end.
    undo: Vec<(Name, Option<usize>, Option<Name>)>,
    /// Every name in the body, gathered when the first new one is needed.
    taken: FxHashSet<Name>,
    block: usize,
    blocks: usize,
}

impl<'p> Renamer<'p> {
    fn new(program: &'p Program<'p>, body: &'p Node) -> Self {
        let (defined, renamed, undo, taken) = Default::default();
        Self { program, body, defined, renamed, undo, taken, block: 0, blocks: 0 }
    }

    fn node(&mut self, node: &Node) -> Node {
        let at = node.pos();
        if node.tag().is_none() {
            let new = reference(node).and_then(|name| self.renamed.get(&name));
            return new.map_or_else(|| node.clone(), |&name| nif!(at => {name}));
        }
        if let Some(variable) = Variable::of(node) {
            let node = self.in_children(node);
            return self.define(variable.name, node);
        }
        match (Stmt::of(node), Expr::of(node), Cleanup::of(node)) {
            (Stmt::Jump { .. }, ..) | (_, Expr::OffsetOf { .. }, _) => node.clone(),
            (Stmt::Other(_), Expr::Dot { field, .. } | Expr::Pair { field, .. }, _) => {
                node.map_children(|c| if std::ptr::eq(c, field) { c.clone() } else { self.node(c) })
            }
            (Stmt::Other(_), Expr::Block { .. } | Expr::OnError { .. }, _)
            | (.., Cleanup::Defer { .. })
            | (
                Stmt::Block { .. }
                | Stmt::Scope { .. }
                | Stmt::Elif { .. }
                | Stmt::Else { .. }
                | Stmt::Of { .. }
                | Stmt::While { .. },
                ..,
            ) => self.block(node),
            _ => self.in_children(node),
        }
    }

    fn in_children(&mut self, node: &Node) -> Node {
        node.map_children(|child| self.node(child))
    }

    /// As in C, the body of a proc is in the scope of its parameters.
    fn in_this_block(&mut self, body: &Node) -> Node {
        if let Stmt::Block { .. } = Stmt::of(body) {
            self.in_children(body)
        } else {
            self.node(body)
        }
    }

    fn block(&mut self, node: &Node) -> Node {
        self.blocks += 1;
        let (outer, mark) = (std::mem::replace(&mut self.block, self.blocks), self.undo.len());
        let node = self.in_children(node);
        for (name, block, renamed) in self.undo.drain(mark..).rev() {
            self.defined.extend(block.map(|block| (name, block)));
            match renamed {
                Some(outer) => self.renamed.insert(name, outer),
                None => self.renamed.remove(&name),
            };
        }
        self.block = outer;
        node
    }

    fn param(&mut self, param: &Node) -> Node {
        Binding::of(param).map_or_else(|| param.clone(), |it| self.define(it.name, param.clone()))
    }

    fn define(&mut self, name: Name, declaration: Node) -> Node {
        let earlier = self.defined.insert(name, self.block);
        if earlier != Some(self.block) && (earlier.is_some() || self.program.global(name).is_some())
        {
            let new = self.invent(name);
            self.undo.push((name, earlier, self.renamed.insert(name, new)));
        }
        let Some(&new) = self.renamed.get(&name) else { return declaration };
        declaration.map_children(|child| match child.as_def() {
            Some(_) => nif!(child.pos() => {Def(new)}),
            None => child.clone(),
        })
    }

    fn invent(&mut self, like: Name) -> Name {
        if self.taken.is_empty() {
            walk(self.body, &mut |node| self.taken.extend(node.as_def().or(reference(node))));
        }
        let mut number = self.taken.len();
        loop {
            let name = Name::new(format!("{}.{number}", like.stem()));
            if self.program.global(name).is_none() && self.taken.insert(name) {
                return name;
            }
            number += self.taken.len();
        }
    }
}
