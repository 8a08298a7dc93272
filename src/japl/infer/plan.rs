//! What inference decides for each call. The code is written from this, with no second look at the
//! callee's type.

use smallvec::SmallVec;

use super::VersionId;
use super::object::{ClosureId, Instance, Object};
use crate::japl::library::{BuiltinId, Kind};
use crate::japl::program::ClassId;
use crate::japl::types::Type;

pub struct CallPlan {
    /// In `owner.name(args)`, the owners whose method is called directly, and the others, whose
    /// attribute is read and then is the callee.
    pub direct: Type,
    pub indirect: Type,
    /// The method for each class among the direct owners, in the order of the classes.
    pub methods: Vec<(ClassId, Method)>,
    /// The built-in method for each kind among them, and what it gives.
    pub builtin_methods: Vec<(Kind, BuiltinId, Type)>,
    /// The same for the methods of the prelude.
    pub provided_methods: Vec<(Kind, Invocation)>,
    /// The callees that are called directly, and the others, which are left to the runtime.
    pub targets: SmallVec<[(Object, Target); 1]>,
    pub dynamic: Type,
    pub result: Type,
}

#[derive(Clone, Copy)]
pub enum Target {
    Closure(Invocation),
    /// A method that holds nothing, and the instance that it is bound to.
    Bound(Invocation, Instance),
    /// With what it gives.
    Builtin(BuiltinId, Type),
    /// Makes an instance, and calls its `init` if it has one.
    Construct(Instance, Option<Method>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Invocation {
    pub closure: ClosureId,
    /// Nothing if the function takes another number of arguments, or forwards them.
    pub version: Option<VersionId>,
    /// What the primitive gives that the function forwards to.
    pub forwarded: Option<Type>,
}

impl Invocation {
    /// Whether the function takes the number of arguments that it is given.
    pub fn fits(self) -> bool {
        self.version.is_some() || self.forwarded.is_some()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Method {
    /// The class that defines it.
    pub owner: ClassId,
    pub invocation: Invocation,
}

impl Default for CallPlan {
    fn default() -> Self {
        Self {
            direct: Type::NEVER,
            indirect: Type::NEVER,
            methods: Vec::new(),
            builtin_methods: Vec::new(),
            provided_methods: Vec::new(),
            targets: SmallVec::new(),
            dynamic: Type::NEVER,
            result: Type::NEVER,
        }
    }
}

impl CallPlan {
    pub fn method_of(&self, owner: Object) -> Option<Method> {
        let class = owner.instance()?.class;
        let index = self.methods.binary_search_by_key(&class, |&(class, _)| class).ok()?;
        Some(self.methods[index].1)
    }
}
