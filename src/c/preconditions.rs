//! Has the C compiler test what only it can know, where it would otherwise go on and be wrong.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::Unit;
use crate::ir::forms::Stmt;
use crate::ir::keywords::{is_keyword, is_predefined};
use crate::ir::program::{Entity, Global, Origin};
use crate::ir::size::{Sizes, Word};
use crate::ir::views::c_name;
use crate::nif::{Marks, Node};

/// The size of the largest type that a 32-bit target has, and that tcc can measure.
const LARGEST_IN_32_BITS: u64 = i32::MAX as u64;

impl Unit<'_> {
    /// Refuses a call of what no header declares, for which C would guess a result of type `int`.
    pub fn require_declarations(&self, called: &BTreeSet<&str>) -> String {
        let mut text = String::new();
        if !self.checks_calls || called.is_empty() {
            return text;
        }
        let emitted = self.emitted_in_procs();
        for name in called {
            // A builtin is called like a function, and has no address.
            let is_builtin = name.starts_with("__") || is_keyword(name);
            let may_be_declared_later = emitted.contains(name) || emitted.contains("#include");
            let is_ours = name.starts_with("nifc_");
            if !is_builtin && !may_be_declared_later && !is_ours && !name.contains([' ', '*', '.'])
            {
                _ = writeln!(text, "#ifndef {name}\nNIFC_NEEDS_HEADER({name})\n#endif");
            }
        }
        text
    }

    /// The text of every `emit` that is not at the top level.
    fn emitted_in_procs(&self) -> String {
        let mut text = String::new();
        let items = self.module.root.children().iter();
        for item in items.filter(|item| !matches!(Stmt::of(item), Stmt::Emit { .. })) {
            item.search(const { Marks::NONE.and(&["emit"]) }, &mut |node| {
                if let Stmt::Emit { parts } = Stmt::of(node) {
                    text.extend(parts.iter().filter_map(Node::as_str).map(String::from_utf8_lossy));
                }
            });
        }
        text
    }

    /// Refuses a target or a compiler for which one of the types is too large.
    pub fn require_room<'t>(&self, types: impl Iterator<Item = &'t Global<'t>>) -> String {
        let is_huge = |sizes: &Sizes, global: &Global<'_>| {
            sizes.named(global.name).is_some_and(|size| size.least > LARGEST_IN_32_BITS)
        };
        let huge: Vec<_> = types.filter(|global| is_huge(&self.sizes, global)).collect();
        let Some(&first) = huge.first() else { return String::new() };
        let narrow = Sizes::new(self.program, &self.types, Word::Narrow);
        let (global, condition) = match huge.iter().find(|global| is_huge(&narrow, global)) {
            Some(&global) => (global, "UINTPTR_MAX <= UINT32_MAX || defined(__TINYC__)"),
            None => (first, "UINTPTR_MAX > UINT32_MAX && defined(__TINYC__)"),
        };
        let name = self.global_name(global.name);
        let limit =
            format!("the limit of {LARGEST_IN_32_BITS} bytes of a 32-bit target and of tcc");
        format!("#if {condition}\n#error \"{name} is past {limit}\"\n#endif\n")
    }

    /// Frees the names of procs and variables that a compiler may have as macros.
    pub fn undefine_macros(&self) -> String {
        let mut text = String::new();
        for global in self.program.globals() {
            if let Entity::Proc(_) | Entity::Variable(_) = global.entity
                && global.origin != Origin::Header
                && let Some(name) = c_name(global.name).filter(|name| is_predefined(name))
            {
                _ = writeln!(text, "#undef {name}");
            }
        }
        text
    }
}
