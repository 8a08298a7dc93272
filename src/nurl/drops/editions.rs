//! Splits a program by memory model. A call from one to the other goes through a proc that passes
//! only what owns nothing, and copies a new string.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Fault;
use super::program::is_of_edition_2;
use super::value::{Params, Source, Summary, Use};
use crate::diagnostic::Diagnostics;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::{after, binary, builtin, int};
use crate::nurl::builtins;
use crate::nurl::edition::Edition;
use crate::nurl::origin::Origin;
use crate::nurl::typed::{Decl, Expr, Symbols, params_of, root_of, type_of};
use crate::nurl::types::{BOOL, INT, STR, Shape, Types, VOID};
use crate::runtime::api::Function::{
    nurl_copy_text, nurl_free, nurl_str_cat, nurl_swap_recoveries,
};

/// What edition 2 knows of the procs through which it calls the older editions.
#[derive(Default)]
pub struct Older(pub(super) FxHashMap<Name, Summary>);

pub struct Split {
    /// Two programs, without the types.
    pub older: Node,
    pub newer: Node,
    pub callees: Older,
}

struct Splitting<'s> {
    types: &'s Types,
    symbols: &'s mut Symbols,
    diagnostics: &'s mut Diagnostics,
    decls: FxHashMap<Name, &'s Node>,
    /// The proc that stands between each callee and its callers of the other model.
    adapters: IndexMap<Name, Name>,
    /// The types that have been refused, so that each is reported once.
    refused: FxHashSet<Name>,
}

pub fn split(
    root: &Node,
    types: &Types,
    symbols: &mut Symbols,
    diagnostics: &mut Diagnostics,
) -> Split {
    let decls = root.children().iter().filter(|decl| !matches!(Decl::of(decl), Decl::Type { .. }));
    let named = decls.clone().filter_map(|decl| Some((decl.children().first()?.as_def()?, decl)));
    let (adapters, refused) = Default::default();
    let mut splitting =
        Splitting { types, symbols, diagnostics, decls: named.collect(), adapters, refused };
    let has_older = splitting.decls.values().any(|decl| !is_of_edition_2(decl));
    let mut halves = [Vec::new(), Vec::new()];
    for decl in decls {
        let is_newer = match Decl::of(decl) {
            Decl::Entry { main } => {
                splitting.decls.get(&main).is_some_and(|it| is_of_edition_2(it))
            }
            _ => is_of_edition_2(decl),
        };
        halves[usize::from(is_newer)].push(if has_older {
            splitting.rewrite(decl, is_newer)
        } else {
            decl.clone()
        });
    }
    let mut callees = Older::default();
    for (callee, adapter) in std::mem::take(&mut splitting.adapters) {
        let decl = splitting.decls[&callee];
        halves[usize::from(is_of_edition_2(decl))].push(splitting.adapter(
            adapter,
            decl,
            &mut callees,
        ));
    }
    let [older, newer] = halves.map(|decls| nif!(root.pos() => (stmts {..decls})));
    Split { older, newer, callees }
}

impl Splitting<'_> {
    fn rewrite(&mut self, node: &Node, is_newer: bool) -> Node {
        let (at, node) = (node.pos(), node.map_children(|part| self.rewrite(part, is_newer)));
        let other = |name| {
            self.decls.get(&name).filter(|it| is_of_edition_2(it) != is_newer).map(|it| it.pos())
        };
        match Expr::of(&node) {
            Expr::Global { ty, name } => {
                if let Some(declared) = other(name) {
                    self.check(ty, at, declared);
                }
            }
            Expr::Struct { ty, .. } | Expr::Variant { ty, .. } | Expr::FromTag { ty, .. }
                if self.is_dropped_by_other(ty, is_newer) =>
            {
                self.refuse(ty, at, self.types.pos(ty))
            }
            Expr::Call { ty, callee, args } => {
                let Some(declared) = other(callee) else { return node };
                for ty in args.iter().map(type_of).chain([ty]) {
                    self.check(ty, at, declared);
                }
                let is_changing = |arg: &&Node| {
                    type_of(arg) == *STR && !matches!(Expr::of(arg), Expr::Literal { .. })
                };
                if let Some(text) = args.iter().find(is_changing).filter(|_| !is_newer)
                    && self.reaches(callee, |node| stores_text(node, false))
                {
                    self.diagnostics.report(Fault::TextKept { declared }.at(text.pos()));
                }
                let adapter = *self
                    .adapters
                    .entry(callee)
                    .or_insert_with(|| self.symbols.fresh(callee.stem()));
                let call = nif!(at => (call {ty} {adapter} {..args}));
                return if ty == *STR && !is_newer { self.counted(call) } else { call };
            }
            _ => {}
        }
        node
    }

    /// Whether a value of this type has a destructor that the other model would have to call.
    fn is_dropped_by_other(&self, ty: Name, is_newer: bool) -> bool {
        let method = self.types.shape(ty).drop_method().and_then(|method| self.decls.get(&method));
        method.is_some_and(|method| is_of_edition_2(method) != is_newer)
    }

    fn check(&mut self, ty: Name, at: Pos, declared: Pos) {
        let target = if let &Shape::Reference(target) = self.types.shape(ty) { target } else { ty };
        if ty != *STR && !self.is_plain(target, &mut FxHashSet::default()) {
            self.refuse(target, at, declared);
        }
    }

    fn refuse(&mut self, ty: Name, at: Pos, declared: Pos) {
        if self.refused.insert(ty) {
            self.diagnostics.report(Fault::BetweenEditions { ty: ty.stem(), declared }.at(at));
        }
    }

    /// Whether neither model would drop any part of such a value.
    fn is_plain(&self, ty: Name, seen: &mut FxHashSet<Name>) -> bool {
        match self.types.shape(ty) {
            _ if !seen.insert(ty) => true,
            Shape::Str | Shape::Slice(_) | Shape::Function { .. } | Shape::Boxed(_) => false,
            shape => {
                shape.drop_method().is_none()
                    && shape.members().into_iter().all(|it| self.is_plain(it, seen))
            }
        }
    }

    /// A string from `malloc`, or null, as one that the older editions own.
    fn counted(&mut self, call: Node) -> Node {
        let (at, mut nodes) = (call.pos(), Vec::new());
        let text = self.bind(call, &mut nodes);
        let copy = self.bind(counted_copy(&text), &mut nodes);
        nodes.push(builtin(at, *VOID, nurl_free, vec![text]));
        after(nodes, copy)
    }

    fn bind(&mut self, value: Node, nodes: &mut Vec<Node>) -> Node {
        let (at, ty, name) = (value.pos(), type_of(&value), self.symbols.fresh("value"));
        nodes.push(nif!(at => (let {Def(name)} {ty} {value})));
        nif!(at => (local {ty} {name}))
    }

    /// A proc of the same model as `callee`, whose parameters and result are plain C.
    fn adapter(&mut self, name: Name, callee: &Node, callees: &mut Older) -> Node {
        let (at, is_newer) = (callee.pos(), is_of_edition_2(callee));
        let Decl::Proc { name: target, result, params, .. } = Decl::of(callee) else {
            return callee.clone();
        };
        let params: Vec<_> =
            params_of(params).map(|(name, ty)| (self.symbols.fresh(name.stem()), ty)).collect();
        // The older model keeps a string alive wherever it is stored, if that model owns it.
        let is_kept = !is_newer && self.reaches(target, |node| stores_text(node, true));
        let args = params.iter().map(|&(name, ty)| match nif!(at => (local {ty} {name})) {
            text if is_kept && ty == *STR => counted_copy(&text),
            arg => arg,
        });
        let mut body = nif!(at => (call {result} {target} {..args}));
        let is_copied = result == *STR && (is_newer || is_kept || self.reaches(target, may_be_new));
        if is_copied {
            body = builtin(at, *STR, nurl_copy_text, vec![body]);
            body = if is_newer { nif!(at => (adopt {*STR} {body})) } else { body };
        } else if result == *STR {
            body = nif!(at => (conv {result} {body}));
        }
        if is_newer {
            body = self.without_recovery(body);
        } else {
            let mut source = Source::NONE.owned();
            if !is_copied {
                source = Source::NONE.lent();
                (0..params.len()).for_each(|index| source.params.add(Params::only(index)));
            }
            let uses = vec![Use::Read; params.len()];
            callees.0.insert(name, Summary { params: uses, result: source, ..Summary::default() });
        }
        let origin = is_newer.then(|| Origin::new(Edition::V2).node(at));
        let params = params.iter().map(|&(name, ty)| nif!(at => (param {Def(name)} {ty})));
        nif!(at => (proc {Def(name)} {origin} {result} (params {..params}) {body}))
    }

    /// A panic cannot unwind through the older editions, so in `call` it stops the program.
    fn without_recovery(&mut self, call: Node) -> Node {
        let (at, ty, mut nodes) = (call.pos(), type_of(&call), Vec::new());
        let swap = |count| builtin(at, *INT, nurl_swap_recoveries, vec![count]);
        let outer = self.bind(swap(int(at, 0)), &mut nodes);
        if ty == *VOID {
            return nif!(at => (block {ty} {..nodes} {call} {swap(outer)}));
        }
        let result = self.bind(call, &mut nodes);
        nif!(at => (block {ty} {..nodes} {swap(outer)} {result}))
    }

    /// Whether `test` holds for any node of a proc, or of those that it calls.
    fn reaches(&self, proc: Name, test: impl Fn(&Node) -> bool) -> bool {
        let (mut pending, mut seen) = (vec![proc], FxHashSet::default());
        while let Some(name) = pending.pop() {
            let decl = self.decls.get(&name).filter(|_| seen.insert(name));
            for node in decl.into_iter().flat_map(|decl| decl.descendants()) {
                if test(node) {
                    return true;
                }
                if let Expr::Call { callee, .. } = Expr::of(node) {
                    pending.push(callee);
                }
            }
        }
        false
    }
}

/// Whether a node may give a string that is neither a literal nor an argument.
fn may_be_new(node: &Node) -> bool {
    match Expr::of(node) {
        Expr::Builtin { name, .. } => builtins::gives_owned_string(name),
        Expr::Global { ty, .. } | Expr::Apply { ty, .. } => ty == *STR,
        _ => false,
    }
}

/// Whether a node stores a string in a global, or perhaps in raw memory.
fn stores_text(node: &Node, in_raw_memory: bool) -> bool {
    let Expr::Assign { place, value } = Expr::of(node) else { return false };
    let lasts = match Expr::of(root_of(place)) {
        Expr::Global { .. } => true,
        Expr::At { .. } => in_raw_memory,
        _ => false,
    };
    lasts && type_of(place) == *STR && !matches!(Expr::of(value), Expr::Literal { .. })
}

/// A copy of the string in a variable, or null, that the older editions own.
fn counted_copy(text: &Node) -> Node {
    let at = text.pos();
    let copy = builtin(at, *STR, nurl_str_cat, vec![text.clone(), nif!(at => (lit {*STR} ""))]);
    let is_null = binary(*BOOL, "eq", text, &nif!(at => (zero {*STR})));
    nif!(at => (cond {*STR} (branches (branch {is_null} (zero {*STR}))) {copy}))
}
