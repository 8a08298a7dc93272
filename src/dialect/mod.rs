//! What a dialect and a pass are. Each language fills these in, and the driver joins them up.

mod check;
pub mod slot;
mod suffix;
mod table;

pub(crate) use table::forms;
pub use table::{Atom, Count, Rule, Slot};

use crate::diagnostic::{Diagnostics, Failed};
use crate::nif::{Module, Tag};

/// A set of NIF trees: some tables of forms, less the forms that earlier passes have removed.
pub struct Dialect {
    /// The name in a `.dialect` directive.
    pub name: &'static str,
    /// What holds in this dialect, in one line.
    pub about: &'static str,
    /// Whether users keep such files, so that every later nifc must translate them.
    pub stable: bool,
    /// The `RULES` of each [`forms!`] table. The root is of the class `root`.
    pub tables: &'static [&'static [Rule]],
    /// Tags in `tables` that the dialect does not have.
    pub without: &'static [Tag],
    /// The atoms that belong to each class.
    pub atoms: &'static [(&'static str, &'static [Atom])],
    /// Checks what a table cannot say, such as that symbols are defined. The shape is sound by
    /// then.
    pub verify: fn(&Module, &mut Diagnostics),
}

/// An edge of the dialect graph. A pass does no I/O, and reads its options from directives.
pub struct Pass {
    pub name: &'static str,
    pub from: &'static Dialect,
    pub to: &'static Dialect,
    /// Takes a checked module. The driver sets the `.dialect` of the result.
    pub run: fn(&Module, &mut Diagnostics) -> Result<Module, Failed>,
}

/// The directives that carry options and needs from stage to stage.
pub mod directive {
    /// `(.unchecked)`: leave out index checks.
    pub const UNCHECKED: &str = "unchecked";
    /// `(.noinfer)`: give every JAPL value the dynamic representation.
    pub const NO_INFER: &str = "noinfer";
    /// `(.library)`: the top-level statements initialise a library, and are not a program.
    pub const LIBRARY: &str = "library";
    /// `(.guest (stmts ...))`: the `nif-core` of the files of another language that are imported.
    pub const GUEST: &str = "guest";
    /// `(.link "m")`: a library to link.
    pub const LINK: &str = "link";
    /// `(.runtime "japl/dict.h")`: a part of the runtime that the program uses.
    pub const RUNTIME: &str = "runtime";
}
