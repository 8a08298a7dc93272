//! The values that a type lists one by one.

use index_vec::define_index_type;

use crate::japl::library::BuiltinId;
use crate::japl::program::{ClassId, ModuleId};

define_index_type! {
    /// A function together with the version of the function that made its closure.
    pub struct ClosureId = u32;
}

/// The values that are told apart by their shape at run time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Object {
    Instance(ClassId),
    Class(ClassId),
    Closure(ClosureId),
    /// A method that was read from an instance of a class.
    Bound(ClosureId, ClassId),
    Builtin(BuiltinId),
    Module(ModuleId),
    Library(&'static str),
}
