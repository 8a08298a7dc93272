//! Where each symbol is defined and used.
//!
//! NIF marks definitions itself. Only routines and calls need a convention, and the tags below
//! cover nifc's dialects and Nim's.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::nif::{Kind, Module, Name, Node, Pos, Tag};

macro_rules! tags {
    ($($tag:ident)*) => { &[$(Tag::known(stringify!($tag))),*] };
}

/// Nodes whose first child names code.
const ROUTINES: &[Tag] =
    tags!(proc func fun method iterator template macro converter module lambda);
/// Nodes that give a name a value.
const BINDINGS: &[Tag] = tags!(define var asgn);
/// Values that make the name they are bound to a routine.
const ROUTINE_VALUES: &[Tag] = tags!(lambda class);
/// Nodes that call their first child.
const CALLS: &[Tag] = tags!(call hcall cmd infix prefix callstrlit);
/// The dialects in which every expression has its type first, a call too.
const TYPE_FIRST: [&str; 4] = ["nurl-typed", "nurl-owned", "japl-typed", "japl-optimised"];
/// `(onerr action callee args)`
const CHECKED_CALL: Tag = Tag::known("onerr");
/// `(attr owner name)`, which as a callee is a method that only the owner's class settles.
const ATTRIBUTE: Tag = Tag::known("attr");
/// `(member name variable)`, which makes a variable a method.
const MEMBER: Tag = Tag::known("member");

/// Every symbol of a tree, in the order of first appearance.
#[derive(Default)]
pub struct Symbols<'t> {
    names: IndexMap<Name, Symbol<'t>, FxBuildHasher>,
    /// Which child of a call is called.
    callee: usize,
    /// Each call of a method by its name, and the routine that makes it.
    pub method_calls: Vec<(Option<Name>, Name)>,
    /// Each method's name and its variable.
    pub methods: Vec<(Name, Name)>,
}

#[derive(Default)]
pub struct Symbol<'t> {
    /// Several, for a local name that is used again or a declaration before its body.
    pub definitions: Vec<Definition<'t>>,
    pub uses: Vec<Use>,
    pub is_routine: bool,
    /// An identifier is only a symbol if something defines it.
    is_symbol: bool,
}

pub struct Definition<'t> {
    /// The node that introduces the symbol.
    pub node: &'t Node,
    /// The position of the name.
    pub pos: Pos,
}

pub struct Use {
    pub pos: Pos,
    /// The routine that it stands in.
    pub within: Option<Name>,
    pub is_call: bool,
}

impl<'t> Symbols<'t> {
    pub fn of(module: &'t Module) -> Self {
        let is_type_first = module.dialect().is_some_and(|name| TYPE_FIRST.contains(&name));
        let mut symbols = Self { callee: is_type_first.into(), ..Self::default() };
        module.trees().for_each(|root| symbols.visit(root, None));
        symbols
    }

    pub fn iter(&self) -> impl Iterator<Item = (Name, &Symbol<'t>)> {
        self.names.iter().map(|(&name, symbol)| (name, symbol)).filter(|(_, it)| it.is_symbol)
    }

    /// Each use of an identifier as a callee, or of a symbol, with the name that it uses.
    pub fn uses(&self) -> impl Iterator<Item = (Name, &Use)> {
        self.names.iter().flat_map(|(&name, symbol)| symbol.uses.iter().map(move |it| (name, it)))
    }

    /// The symbol with just this name, or else all whose name starts with it and a dot.
    pub fn matching(&self, wanted: &str) -> Vec<(Name, &Symbol<'t>)> {
        let extends =
            |name: Name| name.as_str().strip_prefix(wanted).map(|rest| rest.starts_with('.'));
        match self.iter().find(|&(name, _)| name == wanted) {
            Some(exact) => vec![exact],
            None => self.iter().filter(|&(name, _)| extends(name) == Some(true)).collect(),
        }
    }

    fn visit(&mut self, node: &'t Node, outer: Option<Name>) {
        let Some((tag, children)) = node.as_tree() else { return };
        let routine = routine_name(tag, children);
        let within = routine.or(outer);
        let callee =
            if tag == CHECKED_CALL { Some(1) } else { CALLS.contains(&tag).then_some(self.callee) };
        if let (MEMBER, [name, variable, ..]) = (tag, children) {
            self.methods.extend(name.as_ident().zip(variable.as_sym()));
        }
        for (index, child) in children.iter().enumerate() {
            let (kind, is_call) = (child.kind(), callee == Some(index));
            let Some(name) = name_of(child) else {
                if let (true, Kind::Tree(ATTRIBUTE, [_, method])) = (is_call, kind) {
                    self.method_calls.extend(method.as_ident().map(|method| (within, method)));
                }
                self.visit(child, within);
                continue;
            };
            let symbol = self.names.entry(name).or_default();
            let names_routine = index == 0 && routine.is_some();
            symbol.is_routine |= names_routine;
            symbol.is_symbol |= names_routine || !matches!(kind, Kind::Ident(_));
            if names_routine || matches!(kind, Kind::Def(_)) {
                symbol.definitions.push(Definition { node, pos: child.pos() });
            } else {
                symbol.uses.push(Use { pos: child.pos(), within, is_call });
            }
        }
    }
}

impl Symbol<'_> {
    /// The definition to show first: that of its code, if a declaration precedes it.
    pub fn main_definition(&self) -> Option<&Definition<'_>> {
        if self.is_routine { self.definitions.last() } else { self.definitions.first() }
    }
}

impl Definition<'_> {
    /// The tag that says what sort of thing is defined.
    pub fn kind(&self) -> String {
        let value = self.node.children().last().and_then(Node::tag);
        let tag = value.filter(|tag| ROUTINE_VALUES.contains(tag)).or(self.node.tag());
        tag.map(|tag| tag.to_string()).unwrap_or_default()
    }
}

fn name_of(node: &Node) -> Option<Name> {
    match node.kind() {
        Kind::Ident(name) | Kind::Sym(name) | Kind::Def(name) => Some(name),
        _ => None,
    }
}

fn routine_name(tag: Tag, children: &[Node]) -> Option<Name> {
    let binds_code = match children {
        [_, value] => value.tag().is_some_and(|tag| ROUTINE_VALUES.contains(&tag)),
        _ => false,
    };
    let is_routine = ROUTINES.contains(&tag) || (binds_code && BINDINGS.contains(&tag));
    name_of(children.first()?).filter(|_| is_routine)
}
