//! Infers types, and selects the code that they allow.
//!
//! Input:   `japl-resolved`.
//! Output:  `japl-typed`, with a proc for each version of a function that can be reached.
//! Removes: every operation of JAPL, for C's own or a call of the runtime.
//!
//! With `p` a `Point` and `n` an integer, `(binary add (attr p x) n)` becomes
//! `(var :x . (i 64) (dot (deref (cast (ptr Point) p)) x 0))` and
//! `(call jp_integer_add x n (addr sum))`. Where a type leaves several cases, the code tells them
//! apart by shape, and what is left over goes to the runtime's general function, which also raises
//! every TypeError.

mod attribute;
mod builtin;
mod call;
mod code;
mod collection;
mod comparison;
mod data;
mod dispatch;
mod expression;
mod function;
mod layout;
mod loops;
mod operand;
mod operator;
mod shapes;
mod statement;
mod table;
mod variable;

use rustc_hash::FxHashMap;

use super::infer::{Analysis, VersionId};
use super::program::{Program, spell_out};
use super::resolved::RESOLVED;
use super::selected::{TYPED, with_imports};
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::{Pass, directive};
use crate::ir::imports::Imports;
use crate::nif::{Module, Name, Node, Pos};

pub const PASS: Pass = Pass { name: "infer", from: &RESOLVED, to: &TYPED, run };

fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let untyped = module.has(directive::NO_INFER);
    let root = spell_out(&module.root, untyped);
    let program = Program::new(&root, untyped);
    let analysis = Analysis::run(&program);
    analysis.warn(diagnostics);

    let mut unit = Unit::new(&analysis, root.pos());
    unit.version(analysis.main);
    unit.describe_methods();
    // Describing a shape can call for more code, and code for more shapes.
    while unit.write_next_version() || unit.describe_next_shape() {}
    unit.write_main();
    let items = [unit.types, unit.data, unit.procs].concat();
    let mut selected = with_imports(module, items, unit.imports);
    selected.add(directive::LINK, Some("m"));
    Ok(selected)
}

/// The module that is being written. Everything is added when code first needs it.
struct Unit<'a, 't> {
    analysis: &'a Analysis<'a, 't>,
    program: &'a Program<'t>,
    /// The position of whatever stands for no one place in the source.
    at: Pos,
    imports: Imports,
    types: Vec<Node>,
    data: Vec<Node>,
    procs: Vec<Node>,
    symbols: usize,
    /// The proc of each version, and how many of them have been written.
    versions: indexmap::IndexMap<VersionId, Name, rustc_hash::FxBuildHasher>,
    written: usize,
    layouts: layout::Layouts,
    statics: data::Statics,
    shapes: shapes::Shapes,
    dispatchers: FxHashMap<call::Dispatcher, Name>,
    pragmas: FxHashMap<(super::infer::Type, operand::Rep, bool), Node>,
}

impl<'a, 't> Unit<'a, 't> {
    fn new(analysis: &'a Analysis<'a, 't>, at: Pos) -> Self {
        let mut unit = Self {
            analysis,
            program: analysis.program,
            at,
            imports: Imports::default(),
            types: Vec::new(),
            data: Vec::new(),
            procs: Vec::new(),
            symbols: 0,
            versions: Default::default(),
            written: 0,
            layouts: Default::default(),
            statics: Default::default(),
            shapes: Default::default(),
            dispatchers: FxHashMap::default(),
            pragmas: FxHashMap::default(),
        };
        unit.lay_out_classes();
        unit
    }

    /// A new global symbol. Its ending keeps it apart from the program's own and from locals.
    fn symbol(&mut self, stem: impl std::fmt::Display) -> Name {
        self.symbols += 1;
        Name::numbered(&stem.to_string(), self.symbols, ".2")
    }
}

/// A title such as `<module>` or `a.b`, made fit for the stem of a symbol.
fn stem_of(title: &[u8]) -> String {
    let letters = title.iter().filter(|byte| !b"<>".contains(byte));
    let stem: String = letters
        .map(|&byte| if byte.is_ascii_alphanumeric() { char::from(byte) } else { '_' })
        .collect();
    if stem.is_empty() { "_".into() } else { stem }
}
