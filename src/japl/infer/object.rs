//! The values that a type lists one by one.

use index_vec::define_index_type;

use crate::japl::library::BuiltinId;
use crate::japl::program::{ClassId, ModuleId};
use crate::japl::types::Cell;

define_index_type! {
    /// A function together with the version of the function that made its closure.
    pub struct ClosureId = u32;
}

/// The instances of a class that have the same types for their fields. Two sites of one class that
/// meet in a type are merged, so that no code has to tell them apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Instance {
    pub class: ClassId,
    /// A cell that holds nothing, and stands for the calls that make them.
    pub site: Cell,
}

/// The values that are told apart by their shape at run time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Object {
    Instance(Instance),
    Class(ClassId),
    Closure(ClosureId),
    /// A method that was read from an instance.
    Bound(ClosureId, Instance),
    Builtin(BuiltinId),
    Module(ModuleId),
}

impl Object {
    pub fn instance(self) -> Option<Instance> {
        if let Self::Instance(instance) = self { Some(instance) } else { None }
    }

    /// The class that it is, or is an instance of.
    pub fn class(self) -> Option<ClassId> {
        match self {
            Self::Instance(Instance { class, .. }) | Self::Class(class) => Some(class),
            _ => None,
        }
    }

    /// The instance that it is, or is bound to.
    pub(super) fn receiver(&mut self) -> Option<&mut Instance> {
        match self {
            Self::Instance(instance) | Self::Bound(_, instance) => Some(instance),
            _ => None,
        }
    }

    /// The instances of two objects that differ in nothing but their sites.
    pub(super) fn twins(self, other: Self) -> Option<(Instance, Instance)> {
        let (ours, theirs) = match (self, other) {
            (Self::Instance(ours), Self::Instance(theirs)) => (ours, theirs),
            (Self::Bound(a, ours), Self::Bound(b, theirs)) if a == b => (ours, theirs),
            _ => return None,
        };
        (ours.class == theirs.class).then_some((ours, theirs))
    }
}
