//! The functions of the runtime, as its headers declare them.
//!
//! Reading the headers keeps their types and effects in one place. `japl/value.h` explains the marks.

use std::sync::LazyLock;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::typed::Effects;
use crate::dialect::directive;
use crate::ir::forms::Decl;
use crate::ir::views::Proc;
use crate::nif::{Def, Module, Name, Node, Pos, nif};
use crate::runtime;

pub struct Prototype {
    pub symbol: Name,
    header: &'static str,
    pub result: CType,
    pub params: Vec<(&'static str, CType)>,
    pub effects: Effects,
}

/// A type in a prototype.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CType {
    pub name: &'static str,
    pub is_pointer: bool,
}

static PROTOTYPES: LazyLock<FxHashMap<&'static str, Prototype>> = LazyLock::new(|| {
    let headers = runtime::files()
        .into_iter()
        .filter(|(path, _)| path.starts_with("japl/") && path.ends_with(".h"));
    headers
        .flat_map(|(path, text)| declarations(text).filter_map(move |text| parse(path, text)))
        .collect()
});

/// Each marked declaration, up to the end of its parameters.
fn declarations(header: &'static str) -> impl Iterator<Item = &'static str> {
    let starts = memchr::memmem::find_iter(header.as_bytes(), "\nJP_").map(|at| &header[at + 1..]);
    starts
        .filter(|text| text.starts_with("JP_API") || text.starts_with("JP_INLINE"))
        .filter_map(|text| text.split(')').next())
}

fn parse(header: &'static str, declaration: &'static str) -> Option<(&'static str, Prototype)> {
    let (head, params) = declaration.split_once('(')?;
    let marks =
        head.split_whitespace().filter_map(|word| Effects::from_name(word.strip_prefix("JP_")?));
    let (name, result) = declarator(head)?;
    let params = params.split(',').filter_map(declarator).collect();
    let symbol = Name::joined(&[name, ".c"]);
    Some((name, Prototype { symbol, header, result, params, effects: marks.collect() }))
}

/// The name and the type in `const type *name`.
fn declarator(text: &'static str) -> Option<(&'static str, CType)> {
    let mut words =
        text.split(|c: char| c.is_whitespace() || c == '*').filter(|word| !word.is_empty());
    Some((words.next_back()?, CType { name: words.next_back()?, is_pointer: text.contains('*') }))
}

impl CType {
    pub fn is_void(self) -> bool {
        self.name == "void" && !self.is_pointer
    }

    pub fn target(self) -> Self {
        Self { is_pointer: false, ..self }
    }

    pub fn node(self, at: Pos) -> Node {
        let plain = match self.name {
            "void" => nif!(at => (void)),
            "bool" => nif!(at => (bool)),
            "char" => nif!(at => (c 8)),
            "double" => nif!(at => (f 64)),
            "int" => nif!(at => (i 32)),
            "int64_t" => nif!(at => (i 64)),
            "uint32_t" => nif!(at => (u 32)),
            "uint64_t" => nif!(at => (u 64)),
            "size_t" => nif!(at => (u {-1})),
            name => nif!(at => {c_symbol(name)}),
        };
        if self.is_pointer { nif!(at => (ptr {plain})) } else { plain }
    }
}

/// The symbol for a name that the runtime's headers declare.
pub fn c_symbol(name: &str) -> Name {
    Name::joined(&[name, ".c"])
}

/// The functions of the runtime that a pass has used.
#[derive(Default)]
pub struct Imports(IndexMap<&'static str, &'static Prototype, FxBuildHasher>);

impl Imports {
    /// # Panics
    /// If the runtime has no such function, which is a fault in the compiler.
    pub fn get(&mut self, name: &str) -> &'static Prototype {
        let (name, prototype) = PROTOTYPES
            .get_key_value(name)
            .unwrap_or_else(|| panic!("the runtime declares `{name}`"));
        self.0.entry(name).or_insert(prototype)
    }

    pub fn call<const N: usize>(&mut self, at: Pos, name: &str, args: [Node; N]) -> Node {
        nif!(at => (call {self.get(name).symbol} {..args}))
    }

    /// `module` with `items` for its tree, after whatever declarations and headers they still lack.
    pub fn into_module(mut self, module: &Module, items: Vec<Node>) -> Module {
        let at = module.root.pos();
        for item in &items {
            if let Decl::Nodecl { declaration } = Decl::of(item)
                && let Some(declared) = Proc::of(declaration)
            {
                self.0.swap_remove(declared.name.stem());
            }
        }
        let mut headers: IndexSet<_> = self.0.values().map(|prototype| prototype.header).collect();
        module.values(directive::RUNTIME).for_each(|included| _ = headers.shift_remove(included));
        let includes = headers.iter().map(|&header| nif!(at => (incl {header})));
        let declarations = self.0.values().map(|prototype| prototype.declaration(at));
        let mut result =
            module.with_root(nif!(at => (stmts {..includes} {..declarations} {..items})));
        headers.into_iter().for_each(|header| result.add(directive::RUNTIME, Some(header)));
        result.add(directive::LINK, Some("m"));
        result
    }
}

impl Prototype {
    fn declaration(&self, at: Pos) -> Node {
        let params = self.params.iter().map(
            |(name, ty)| nif!(at => (param {Def(Name::new(format!("{name}.0")))} . {ty.node(at)})),
        );
        let pure = self.effects.contains(Effects::PURE).then(|| nif!(at => (pure)));
        let pragmas = nif!(at => (pragmas {..pure} {self.effects.pragma(at)}));
        nif!(at => (nodecl (proc {Def(self.symbol)} (params {..params}) {self.result.node(at)} {pragmas} .)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::japl::library::BUILTINS;

    #[test]
    fn a_declaration_gives_types_and_effects() {
        let add = Imports::default().get("jp_integer_add");
        let integer = CType { name: "int64_t", is_pointer: false };
        assert!(
            add.params
                == [("a", integer), ("b", integer), ("sum", CType { is_pointer: true, ..integer })]
        );
        assert_eq!(
            (add.header, add.result.name, add.effects),
            ("japl/number.h", "bool", Effects::CHECKS)
        );
        assert!(Imports::default().get("jp_nil").params.is_empty());
    }

    #[test]
    fn the_runtime_has_the_code_of_every_built_in() {
        for builtin in BUILTINS {
            let code = Imports::default().get(&format!("jp_{}", builtin.code));
            assert_eq!((code.result.name, code.params[0].1.name), ("jp_value", "jp_args"));
        }
    }
}
