//! Walks `d.items()` and `d.values()` in place, where nothing could tell that from a copy.
//!
//! `(foreach :p P (apply L dict items d) body)` becomes
//! `(foreach :key K d (stmts (var :p P (tuple P key (valueat V key))) body))`, if no round that is
//! followed by another can change a dict of that type. A loop that is left early then costs only
//! the rounds that it runs, and the pairs are objects that need not be made.

use rustc_hash::FxHashMap;

use super::{Group, callees};
use crate::ir::fresh::Fresh;
use crate::ir::views::rewrite;
use crate::japl::typed::{Declarations, Expr, Flags, Part, Stmt};
use crate::japl::types::{Container, Type};
use crate::nif::{Def, Marks, Name, Node, nif};

/// The methods of a dict that are known to leave it as it is.
const READERS: [&str; 6] = ["get", "contains", "keys", "values", "items", "copy"];

/// A set of types of dict, in which several may share a bit.
type Dicts = u64;

fn dicts_in(ty: Type) -> Dicts {
    let bit = |first: usize| 1 << (first.wrapping_mul(0x9E37_79B9) >> 16 & 63);
    ty.container(Container::Dict).map_or(0, |first| bit(first.index()))
}

/// Which dicts each proc can change.
pub struct Writes<'w, 't> {
    declarations: &'w Declarations<'t>,
    by_proc: FxHashMap<Name, Dicts>,
    /// By the procs that run without a call: entries, generators and coroutines.
    indirectly: Dicts,
    variables: FxHashMap<Name, Type>,
}

/// The dict in a call of `items` or `values`, and whether it is one of `items`.
fn copied_dict(source: &Node) -> Option<(&Node, bool)> {
    let Expr::Apply { home, name, args: [dict], .. } = Expr::peek(source) else { return None };
    (home == "dict" && (name == "items" || name == "values")).then_some((dict, name == "items"))
}

const LOOPS: Marks = Marks::NONE.and(&["foreach"]);

pub fn has_loop_over_copy(code: &Node) -> bool {
    code.holds(LOOPS, &|node| {
        matches!(Stmt::peek(node), Stmt::Foreach { source, .. } if copied_dict(source).is_some())
    })
}

impl<'w, 't> Writes<'w, 't> {
    pub fn new(declarations: &'w Declarations<'t>, groups: &[Group]) -> Self {
        let (by_proc, variables) = (FxHashMap::default(), FxHashMap::default());
        let mut writes = Self { declarations, by_proc, indirectly: 0, variables };
        for group in groups {
            let mut dicts = 0;
            for name in &group.procs {
                writes.enter(*name);
                dicts |= writes.anywhere(declarations.procs[name].body);
            }
            writes.by_proc.extend(group.procs.iter().map(|&name| (name, dicts)));
        }
        let mut indirect: Vec<_> =
            declarations.entries.values().flat_map(|it| callees(it)).collect();
        for (&name, proc) in &declarations.procs {
            if proc.flags.intersects(Flags::GENERATOR | Flags::ASYNC) {
                indirect.push(name);
            }
        }
        writes.indirectly = indirect.iter().fold(0, |all, name| all | writes.by_proc[name]);
        writes
    }

    /// Notes the types of a proc's variables.
    fn enter(&mut self, name: Name) {
        let proc = &self.declarations.procs[&name];
        self.variables = proc.params.iter().copied().collect();
        for node in proc.body.descendants() {
            if let (Stmt::Var { name, ty, .. } | Stmt::Foreach { name, ty, .. }, _)
            | (_, Part::Temp { name, ty, .. }) = (Stmt::peek(node), Part::peek(node))
            {
                self.variables.insert(name, self.declarations.types.of(ty));
            }
        }
    }

    fn type_of(&self, node: &Node) -> Type {
        let Some(name) = node.as_sym() else {
            return self.declarations.stated_type(node).unwrap_or(Type::ANY);
        };
        let global = self.declarations.globals.get(&name).map(|global| global.ty);
        self.variables.get(&name).copied().or(global).unwrap_or(Type::ANY)
    }

    fn anywhere(&self, code: &Node) -> Dicts {
        code.descendants().fold(0, |dicts, node| dicts | self.directly(node))
    }

    fn directly(&self, node: &Node) -> Dicts {
        match Expr::peek(node) {
            Expr::SetIndex { owner, .. } | Expr::DelIndex { owner, .. } => {
                dicts_in(self.type_of(owner))
            }
            Expr::Apply { home, name, args: [owner, ..], .. }
                if home == "dict" && !READERS.contains(&name.as_str()) =>
            {
                dicts_in(self.type_of(owner))
            }
            Expr::Call { proc, .. } => self.by_proc.get(&proc).copied().unwrap_or(0),
            _ => 0,
        }
    }

    /// The dicts that a loop's body may change before its next round.
    fn between_rounds(&self, code: &Node) -> Dicts {
        let is_continue = |node: &Node| matches!(Stmt::peek(node), Stmt::Continue {});
        let is_stop =
            |node: &Node| matches!(Expr::peek(node), Expr::Yield { .. } | Expr::Await { .. });
        match (Stmt::peek(code), Part::peek(code), code.children().last().map(Stmt::peek)) {
            (Stmt::Block { .. }, _, Some(Stmt::Break {} | Stmt::Ret { .. }))
                if !code.descendants().any(is_continue) =>
            {
                0
            }
            (Stmt::Block { .. } | Stmt::If { .. }, ..)
            | (_, Part::Elif { .. } | Part::Else { .. }, _) => {
                code.children().iter().fold(0, |dicts, child| dicts | self.between_rounds(child))
            }
            _ if code.descendants().any(is_stop) => Dicts::MAX,
            _ => self.anywhere(code),
        }
    }

    /// The body of a proc, with its loops over copies of a dict rewritten.
    pub fn walk_in_place(&mut self, proc: Name, fresh: &mut Fresh<'_>) -> Option<Node> {
        self.enter(proc);
        rewrite(self.declarations.procs[&proc].body, LOOPS, &mut |node| self.in_place(node, fresh))
    }

    fn in_place(&self, node: &Node, fresh: &mut Fresh<'_>) -> Option<Node> {
        let Stmt::Foreach { name, ty, source, body } = Stmt::peek(node) else { return None };
        let ((dict, is_pairs), types) = (copied_dict(source)?, &self.declarations.types);
        let keys = self.type_of(dict).sole_container(Container::Dict)?;
        let changed = self.between_rounds(body) | self.indirectly;
        // Untyped code can change a dict that has escaped, whose values are then of any type.
        let values = types.part(keys.offset(1));
        if changed & dicts_in(self.type_of(dict)) != 0 || values.is_dynamic() || values.is_never() {
            return None;
        }
        let (at, key) = (node.pos(), fresh.name("key"));
        let mut item = nif!(at => (valueat {types.written_part(keys.offset(1))} {key}));
        if is_pairs {
            let pair = types.container_name(types.of(ty).container(Container::Tuple)?);
            item = nif!(at => (tuple {pair} {key} {item}));
        }
        Some(nif!(at => (foreach {Def(key)} {types.written_part(keys)} {dict}
            (stmts (var {Def(name)} {ty} {item}) {..body.children()}))))
    }
}
