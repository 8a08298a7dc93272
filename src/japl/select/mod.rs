//! Chooses how each value and each record is held in C, and the code for each operation.
//!
//! Input:   `japl-optimised`, and nothing else of what inference found.
//! Output:  `japl-selected`.
//! Removes: every type and operation of JAPL, for C's own or a call of the runtime.
//!
//! With `p` a `Point` and `n` an integer, `(binary integer add (field integer p x) n)` becomes
//! `(var :x . (i 64) (dot (deref (cast (ptr Point) p)) x 0))` and
//! `(call jp_integer_add x n (addr sum))`. Where a type leaves several cases, the code tells them
//! apart by shape, and what is left over goes to the runtime's general function, which also raises
//! every TypeError.

mod builtin;
mod code;
mod collection;
mod comparison;
mod data;
mod dispatch;
mod expression;
mod function;
mod layout;
mod loops;
mod native;
mod operand;
mod operator;
mod primitive;
mod record;
mod shapes;
mod statement;
mod table;
mod text;
mod variable;

use rustc_hash::{FxHashMap, FxHashSet};

use super::selected::{SELECTED, with_imports};
use super::typed::{Decl, Declarations, OPTIMISED};
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::{Pass, directive};
use crate::ir::imports::Imports;
use crate::nif::{Module, Name, Node, Pos};
use code::Code;

pub const PASS: Pass = Pass { name: "select", from: &OPTIMISED, to: &SELECTED, run };

fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let Decl::Program { main, .. } = Decl::of(&module.root) else {
        unreachable!("the checker has seen a program")
    };
    let declarations = Declarations::read(&module.root, diagnostics);
    let mut unit = Unit::new(&declarations, module);
    unit.lay_out_records();
    unit.define_globals();
    for (&name, proc) in &declarations.procs {
        let written = Code::new(&mut unit, proc.node.pos()).proc(name, proc);
        unit.procs.push(written);
    }
    for (&name, value) in &declarations.entries {
        let written = Code::new(&mut unit, value.pos()).entry(name, value);
        unit.procs.push(written);
    }
    unit.write_main(main);

    let items = [unit.structures, unit.data, unit.procs].concat();
    let mut selected = with_imports(module, items, unit.imports);
    selected.add(directive::LINK, Some("m"));
    Ok(selected)
}

/// The module that is being written.
struct Unit<'a, 't> {
    declarations: &'a Declarations<'t>,
    /// Whether to leave the runtime even the cases that a test in line would settle.
    is_untyped: bool,
    /// Whether `is` may compare two tuples. If not, the runtime is free to copy one.
    tells_tuples_apart: bool,
    /// The position of whatever stands for no one place in the source.
    at: Pos,
    imports: Imports,
    /// The functions of other languages that have been declared.
    natives: FxHashSet<Name>,
    structures: Vec<Node>,
    data: Vec<Node>,
    procs: Vec<Node>,
    symbols: usize,
    layouts: layout::Layouts,
    statics: data::Statics,
    shapes: shapes::Shapes,
    /// The variables that are marked alike share one node.
    pragmas: FxHashMap<code::Marking, Node>,
}

impl<'a, 't> Unit<'a, 't> {
    fn new(declarations: &'a Declarations<'t>, module: &Module) -> Self {
        Self {
            declarations,
            is_untyped: module.has(directive::NO_INFER),
            tells_tuples_apart: false,
            at: module.root.pos(),
            imports: Imports::default(),
            natives: FxHashSet::default(),
            structures: Vec::new(),
            data: Vec::new(),
            procs: Vec::new(),
            symbols: 0,
            layouts: layout::Layouts::default(),
            statics: data::Statics::default(),
            shapes: shapes::Shapes::default(),
            pragmas: FxHashMap::default(),
        }
    }

    /// A new global symbol. Its ending keeps it apart from those of earlier passes.
    fn symbol(&mut self, stem: &str) -> Name {
        self.symbols += 1;
        Name::numbered(stem, self.symbols, ".4")
    }
}
