//! Returns the items of a new tuple one by one, from the procs that are not inlined.
//!
//! Such a proc leaves the items in globals, and its caller makes the tuple:
//! `(call T f)` becomes `(do T (stmts (call nil f)) (tuple T f_0 f_1))`. Each side then has a
//! tuple that it mostly keeps to itself, which [`scalars`](super::scalars) replaces.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Group, is_worth_inlining, word};
use crate::ir::fresh::Fresh;
use crate::ir::views::rewrite;
use crate::japl::typed::{Decl, Declarations, Expr, Flags, Proc, Stmt};
use crate::japl::types::{Container, Type};
use crate::nif::{Def, Marks, Name, Node, nif};

/// The global for an item of a result.
struct Register {
    name: Name,
    ty: Node,
    is_traced: bool,
}

type Registers = IndexMap<Name, Vec<Register>, FxBuildHasher>;

/// The program with such results, or nothing if it has none.
pub fn run(declarations: &Declarations<'_>, root: &Node, groups: &[Group]) -> Option<Node> {
    let (lengths, mut fresh) = (new_tuple_lengths(declarations, groups), Fresh::new(root));
    let mut registers = Registers::default();
    for group in groups {
        for &name in &group.procs {
            let proc = &declarations.procs[&name];
            if let Some(&length) = lengths.get(&name)
                && !is_worth_inlining(proc, group.is_recursive)
            {
                registers.insert(name, registers_for(declarations, name, length, &mut fresh));
            }
        }
    }
    if registers.is_empty() {
        return None;
    }
    let mut items = Vec::new();
    for item in root.children() {
        let called = rewrite(item, const { Marks::NONE.and(&["call"]) }, &mut |node| {
            let Expr::Call { proc, .. } = Expr::peek(node) else { return None };
            Some(call(node, registers.get(&proc)?, &mut fresh))
        });
        let item = called.unwrap_or_else(|| item.clone());
        if let Decl::Proc { name, title, flags, params, result, body } = Decl::peek(&item)
            && let Some(registers) = registers.get(&name)
        {
            let (at, body) = (item.pos(), give_back(body, result, registers, &mut fresh));
            items.extend(
                registers.iter().map(|it| nif!(at => (global {Def(it.name)} {&it.ty} . .))),
            );
            items
                .push(nif!(at => (proc {Def(name)} {title} {flags} {params} {word("nil")} {body})));
        } else {
            items.push(item);
        }
    }
    Some(root.with_children(items))
}

/// The procs whose every `ret` gives a tuple that is made for it, with the one length of those.
fn new_tuple_lengths(declarations: &Declarations<'_>, groups: &[Group]) -> FxHashMap<Name, usize> {
    let mut lengths = FxHashMap::default();
    for &name in groups.iter().flat_map(|group| &group.procs) {
        let proc = &declarations.procs[&name];
        if proc.result.sole_container(Container::Tuple).is_some()
            && !proc.flags.contains(Flags::ONCE)
        {
            lengths.extend(
                new_tuple_length(declarations, (name, proc), &lengths).map(|it| (name, it)),
            );
        }
    }
    lengths
}

fn new_tuple_length(
    declarations: &Declarations<'_>,
    (name, proc): (Name, &Proc<'_>),
    known: &FxHashMap<Name, usize>,
) -> Option<usize> {
    let mut common = None;
    for node in proc.body.descendants() {
        let length = match Stmt::peek(node) {
            // A cleanup could use the globals again, and an `inlined` has its own `ret`.
            Stmt::Finally { .. } => return None,
            Stmt::Other(_) if matches!(Expr::peek(node), Expr::Inlined { .. }) => return None,
            Stmt::Ret { value } => match Expr::peek(value) {
                Expr::Tuple { items, .. } => items.len(),
                Expr::Call { proc, .. } if proc == name => continue,
                Expr::Call { proc, .. } => *known.get(&proc)?,
                _ if declarations.stated_type(value) == Some(Type::NEVER) => continue,
                _ => return None,
            },
            _ => continue,
        };
        if *common.get_or_insert(length) != length {
            return None;
        }
    }
    common.filter(|&length| length < Container::Tuple.width())
}

fn registers_for(
    declarations: &Declarations<'_>,
    proc: Name,
    length: usize,
    fresh: &mut Fresh<'_>,
) -> Vec<Register> {
    let first = declarations.procs[&proc].result.container(Container::Tuple);
    let parts = Container::Tuple.cells(first.expect("its result is a tuple")).take(length);
    let register = |(index, part)| Register {
        name: fresh.name(&format!("{}_{index}", proc.stem())),
        ty: declarations.types.written_part(part),
        is_traced: declarations.types.part(part).may_be_on_heap(),
    };
    parts.enumerate().map(register).collect()
}

/// A global lets go of its object once that is read, or it would keep it alive.
fn call(node: &Node, registers: &[Register], fresh: &mut Fresh<'_>) -> Node {
    let (at, [ty, operands @ ..]) = (node.pos(), node.children()) else { return node.clone() };
    let (mut statements, mut items) =
        (vec![nif!(at => (call {word("nil")} {..operands}))], Vec::new());
    for register in registers {
        let item = fresh.name("returned");
        statements.push(nif!(at => (var {Def(item)} {&register.ty} {register.name})));
        if register.is_traced {
            statements.push(nif!(at => (unset {register.name})));
        }
        items.push(item);
    }
    nif!(at => (do {ty} (stmts {..statements}) (tuple {ty} {..items})))
}

fn give_back(body: &Node, ty: &Node, registers: &[Register], fresh: &mut Fresh<'_>) -> Node {
    let rewritten = rewrite(body, const { Marks::NONE.and(&["ret"]) }, &mut |node| {
        let Stmt::Ret { value } = Stmt::peek(node) else { return None };
        let (at, result) = (node.pos(), fresh.name("result"));
        let mut stores = Vec::new();
        for (index, Register { name, ty, .. }) in registers.iter().enumerate() {
            stores.push(nif!(at => (asgn {*name} (index {ty} {result} {index}))));
        }
        Some(nif!(at => (stmts (var {Def(result)} {ty} {value}) {..stores} (ret (nil)))))
    });
    rewritten.unwrap_or_else(|| body.clone())
}
