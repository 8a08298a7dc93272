//! Carries a guest's `nif-core` past the host's passes, and joins the two.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::dialect::directive;
use crate::ir::forms::Decl;
use crate::ir::imports::foreign;
use crate::ir::program::unwrapped;
use crate::ir::views::{Proc, is_private};
use crate::nif::{Def, Directive, Module, Name, Node, Pos, nif};

/// The first ending for the symbols of a guest. A host's passes use smaller ones.
const FIRST_ENDING: usize = 10;
/// Its feature macros must come before any system header.
const PLATFORM_HEADER: &[u8] = b"platform.h";

/// A symbol of the guest program of this number, as no other program has it.
pub fn set_apart(symbol: Name, program: usize) -> Name {
    if !is_private(symbol) {
        return symbol;
    }
    Name::new(format!("{symbol}.{}", FIRST_ENDING + program))
}

fn renamed(node: &Node, program: usize) -> Node {
    match (node.as_def(), node.as_sym()) {
        (Some(name), _) => nif!(node.pos() => {Def(set_apart(name, program))}),
        (_, Some(name)) => nif!(node.pos() => {set_apart(name, program)}),
        _ => node.map_children(|child| renamed(child, program)),
    }
}

/// Guest programs as one module, with their symbols [set apart](set_apart).
pub fn merge(programs: &[Module], diagnostics: &mut Diagnostics) -> Module {
    let mut merged = Module::new(nif!(Pos::NONE => (stmts)));
    let mut declared = FxHashMap::<Name, Node>::default();
    let mut items = Vec::new();
    for (number, program) in programs.iter().enumerate() {
        add_needs(&mut merged, program);
        for item in renamed(&program.root, number).children() {
            // Each program declares the C functions that it calls.
            let Some(proc) = Proc::of(unwrapped(item).0).filter(|proc| proc.body.is_none()) else {
                items.push(item.clone());
                continue;
            };
            match declared.get(&proc.name) {
                None => {
                    declared.insert(proc.name, item.clone());
                    items.push(item.clone());
                }
                Some(first) if prototype(first) != prototype(item) => {
                    let name = proc.name.stem();
                    let message = format!("the C function `{name}` is declared in two ways");
                    let error = Diagnostic::error(item.pos(), message);
                    diagnostics.report(error.also(first.pos(), "this is the other"));
                }
                Some(_) => {}
            }
        }
    }
    merged.with_root(nif!(Pos::NONE => (stmts {..items})))
}

/// A declaration as text, without the names of its parameters.
fn prototype(node: &Node) -> String {
    fn unnamed(node: &Node) -> Node {
        if node.as_def().is_some() { nif!(Pos::NONE => .) } else { node.map_children(unnamed) }
    }
    unnamed(node).to_string()
}

fn add_needs(to: &mut Module, from: &Module) {
    for need in [directive::RUNTIME, directive::LINK] {
        for value in from.values(need) {
            to.add(need, Some(value));
        }
    }
}

/// Puts the guest's code in a directive of the host.
pub fn attach(host: &mut Module, guest: &Module) {
    add_needs(host, guest);
    let name = Name::new(directive::GUEST);
    host.directives.push(Directive { name, args: vec![guest.root.clone()] });
}

/// Moves that code into a host that has reached `nif-core`, in place of its declarations there.
pub fn join(mut host: Module) -> Module {
    if !host.has(directive::GUEST) {
        return host;
    }
    let is_guest = |it: &Directive| it.name == directive::GUEST;
    let (guests, others): (Vec<_>, _) = host.directives.into_iter().partition(is_guest);
    host.directives = others;
    let guest = guests.iter().flat_map(|guest| &guest.args).flat_map(Node::children);
    let defined: FxHashSet<Name> = guest.clone().filter_map(Proc::of).map(|it| it.name).collect();
    let is_declaration = |item: &Node| foreign(item).is_some_and(|it| defined.contains(&it.name));
    let own = host.root.children().iter().filter(|item| !is_declaration(item));
    let mut items: Vec<Node> = guest.chain(own).cloned().collect();
    items.sort_by_key(|item| match Decl::of(item) {
        Decl::Incl { header: PLATFORM_HEADER } => 0,
        Decl::Incl { .. } => 1,
        _ => 2,
    });
    items.dedup_by(|a, b| {
        matches!(Decl::of(a), Decl::Incl { .. }) && a.to_string() == b.to_string()
    });
    host.root = host.root.with_children(items);
    host
}
