//! The runtime's [description](crate::runtime::api) as nodes, and the declarations and headers that
//! a module needs for what it uses.

use std::sync::LazyLock;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::forms::Decl;
use super::views::Proc;
use crate::dialect::directive;
use crate::nif::build::IntoNode;
use crate::nif::{Def, Module, Name, Node, Pos, nif};
use crate::runtime::api::{Base, CType, Constant, Effects, Field, Function, Global, TypeName};

/// Something of the runtime that generated code names.
pub trait Symbol: Copy {
    fn symbol(self) -> Name;
}

macro_rules! symbols {
    ($($table:ty),*) => {$(
        impl Symbol for $table {
            fn symbol(self) -> Name {
                static SYMBOLS: LazyLock<Vec<Name>> =
                    LazyLock::new(|| <$table>::ALL.iter().map(|it| c_symbol(it.name())).collect());
                SYMBOLS[self as usize]
            }
        }
    )*};
}

symbols!(Function, Constant, Global, TypeName);

fn c_symbol(name: &str) -> Name {
    Name::joined(&[name, ".c"])
}

impl IntoNode for Constant {
    fn into_node(self, at: Pos) -> Node {
        self.symbol().into_node(at)
    }
}

impl IntoNode for TypeName {
    fn into_node(self, at: Pos) -> Node {
        self.symbol().into_node(at)
    }
}

impl IntoNode for Field {
    fn into_node(self, at: Pos) -> Node {
        c_symbol(self.name).into_node(at)
    }
}

impl IntoNode for CType {
    fn into_node(self, at: Pos) -> Node {
        let base = match self.base {
            Base::Void => nif!(at => (void)),
            Base::Bool => nif!(at => (bool)),
            Base::Char => nif!(at => (c 8)),
            Base::Float => nif!(at => (f 32)),
            Base::Double => nif!(at => (f 64)),
            Base::Int => nif!(at => (i 32)),
            Base::Long => nif!(at => (i {-1})),
            Base::Int64 => nif!(at => (i 64)),
            Base::UInt32 => nif!(at => (u 32)),
            Base::UInt64 => nif!(at => (u 64)),
            Base::Size => nif!(at => (u {-1})),
            Base::Named(name) => name.into_node(at),
            Base::Pointer(&target) => Self::pointer_to(target).into_node(at),
        };
        if self.is_pointer { nif!(at => (ptr {base})) } else { base }
    }
}

/// An object of one of the runtime's structures.
pub fn construct(at: Pos, ty: TypeName, fields: impl IntoIterator<Item = (Field, Node)>) -> Node {
    let pairs = fields.into_iter().map(|(field, value)| {
        assert_eq!(field.owner, ty, "`{}` is a field of another structure", field.name);
        nif!(at => (kv {field} {value}))
    });
    nif!(at => (oconstr {ty} {..pairs}))
}

/// What a pass has used of the runtime.
#[derive(Default)]
pub struct Imports {
    functions: IndexSet<Function, FxBuildHasher>,
    headers: IndexSet<&'static str, FxBuildHasher>,
}

impl Imports {
    pub fn function(&mut self, function: Function) -> Name {
        if self.functions.insert(function) {
            self.headers.insert(function.signature().header);
        }
        function.symbol()
    }

    pub fn global(&mut self, global: Global) -> Name {
        self.headers.insert(global.header());
        global.symbol()
    }

    pub fn call<const N: usize>(&mut self, at: Pos, function: Function, args: [Node; N]) -> Node {
        assert_eq!(N, function.signature().params.len(), "the arguments of {function:?}");
        nif!(at => (call {self.function(function)} {..args}))
    }

    /// `module` with `items` for its tree, after the headers and declarations that they still lack.
    /// `describe` gives any pragma that the dialect has for a function's effects.
    pub fn into_module(
        mut self,
        module: &Module,
        items: Vec<Node>,
        describe: impl Fn(Pos, Effects) -> Option<Node>,
    ) -> Module {
        let at = module.root.pos();
        let declared: FxHashSet<_> = items.iter().filter_map(foreign).map(|it| it.name).collect();
        self.functions.retain(|function| !declared.contains(&function.symbol()));
        for included in module.values(directive::RUNTIME) {
            self.headers.retain(|header| *header != included);
        }
        let includes = self.headers.iter().map(|&header| nif!(at => (incl {header})));
        let declarations = self
            .functions
            .iter()
            .map(|&function| declaration(at, function, describe(at, function.signature().effects)));
        let mut result =
            module.with_root(nif!(at => (stmts {..includes} {..declarations} {..items})));
        for header in self.headers {
            result.add(directive::RUNTIME, Some(header));
        }
        result
    }
}

/// The proc that an item declares with `nodecl`.
pub fn foreign(item: &Node) -> Option<Proc<'_>> {
    match Decl::of(item) {
        Decl::Nodecl { declaration } => Proc::of(declaration),
        _ => None,
    }
}

/// The `nodecl` of a function. `effects` is any pragma that it has besides `pure`.
pub fn declaration(at: Pos, function: Function, effects: Option<Node>) -> Node {
    let signature = function.signature();
    let params = signature
        .params
        .iter()
        .map(|&(name, ty)| nif!(at => (param {Def(Name::joined(&[name, ".0"]))} . {ty})));
    let pure = signature.effects.contains(Effects::PURE).then(|| nif!(at => (pure)));
    let has_pragmas = pure.is_some() || effects.is_some();
    let pragmas = has_pragmas.then(|| nif!(at => (pragmas {..pure} {..effects})));
    nif!(at => (nodecl
        (proc {Def(function.symbol())} (params {..params}) {signature.result} {pragmas} .)))
}
