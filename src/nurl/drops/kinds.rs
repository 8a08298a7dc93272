//! Which types own something, which can be copied, and which can point into another value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::Program;
use crate::nif::Name;
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::origin::Flag;
use crate::nurl::typed::Expr;
use crate::nurl::types::{STR, Shape, Types};

pub struct Kinds {
    owning: FxHashSet<Name>,
    uncopyable: FxHashSet<Name>,
    viewing: FxHashSet<Name>,
    /// Those whose zero value would be given to a `drop` method of the program.
    never_empty: FxHashSet<Name>,
    /// Those that hold a view which such a method can read.
    reading: FxHashSet<Name>,
}

/// A property of types that spreads from a part to what holds it.
#[derive(Default)]
struct Spread {
    seeds: Vec<Name>,
    holders: FxHashMap<Name, Vec<Name>>,
}

impl Spread {
    fn add(&mut self, ty: Name, is_seed: bool, parts: impl IntoIterator<Item = Name>) {
        if is_seed {
            self.seeds.push(ty);
        }
        for part in parts {
            self.holders.entry(part).or_default().push(ty);
        }
    }

    fn finish(mut self) -> FxHashSet<Name> {
        let mut found = FxHashSet::default();
        while let Some(ty) = self.seeds.pop() {
            if found.insert(ty) {
                self.seeds.extend(self.holders.remove(&ty).unwrap_or_default());
            }
        }
        found
    }
}

impl Kinds {
    pub fn of(program: &Program<'_>, types: &Types) -> Self {
        let [mut owning, mut uncopyable, mut viewing, mut never_empty, mut reading] =
            <[Spread; 5]>::default();
        for (ty, shape) in types.iter() {
            let has_destructor = shape.drop_method().is_some();
            let (is_indirect, contents) = match *shape {
                Shape::Slice(content) | Shape::Boxed(content) => (true, vec![content]),
                Shape::Function { .. } => (true, Vec::new()),
                _ => (false, shape.members()),
            };
            owning.add(ty, is_indirect || has_destructor, shape.members());
            never_empty.add(ty, has_destructor && !is_of_library(types, ty), shape.members());
            match program.cloners.get(&ty) {
                Some(&cloner) => uncopyable.add(ty, false, duplicated_by(program, cloner)),
                None => {
                    let is_unique = has_destructor || matches!(shape, Shape::Boxed(_));
                    uncopyable.add(ty, is_unique, contents.iter().copied());
                }
            }
            let is_view =
                shape.is_pointer() || matches!(shape, Shape::Reference(_) | Shape::Function { .. });
            let held = contents.into_iter().map(|member| match types.shape(member) {
                Shape::Pointer(target) if owns_its_pointers(types, ty) => *target,
                _ => member,
            });
            let held: Vec<Name> = held.collect();
            viewing.add(ty, is_view, held.iter().copied());
            reading.add(ty, false, held);
        }
        let viewing = viewing.finish();
        let has_own_destructor =
            |&ty: &Name| types.shape(ty).drop_method().is_some() && !is_of_library(types, ty);
        reading.seeds.extend(viewing.iter().copied().filter(has_own_destructor));
        Self {
            owning: owning.finish(),
            uncopyable: uncopyable.finish(),
            viewing,
            reading: reading.finish(),
            never_empty: never_empty.finish(),
        }
    }

    /// Whether a value of the type has something to drop, wherever it is.
    pub fn is_owning(&self, ty: Name) -> bool {
        self.owning.contains(&ty)
    }

    /// The same, or it is `s`, which owns its bytes only as a whole variable or result.
    pub fn is_managed(&self, ty: Name) -> bool {
        ty == *STR || self.is_owning(ty)
    }

    pub fn is_copyable(&self, ty: Name) -> bool {
        !self.uncopyable.contains(&ty)
    }

    /// Whether even a value that is owned may point into another.
    pub fn is_viewing(&self, ty: Name) -> bool {
        self.viewing.contains(&ty)
    }

    /// Whether a value may depend on another in any way.
    pub fn may_refer(&self, ty: Name) -> bool {
        self.is_owning(ty) || self.is_viewing(ty)
    }

    pub fn reads_views_when_dropped(&self, ty: Name) -> bool {
        self.reading.contains(&ty)
    }

    pub fn drops_zero_as_nothing(&self, ty: Name) -> bool {
        !self.never_empty.contains(&ty)
    }
}

fn is_of_library(types: &Types, ty: Name) -> bool {
    types.origin(ty).is_some_and(|origin| origin.has(Flag::Library))
}

/// The pointers in a handle of the library, and in its private state, lead to its own contents.
pub fn owns_its_pointers(types: &Types, ty: Name) -> bool {
    is_of_library(types, ty)
        && (types.shape(ty).drop_method().is_some() || ty.as_str().starts_with("__"))
}

/// The types that `cloner` and its callees give to `mem_dup`.
fn duplicated_by(program: &Program<'_>, cloner: Name) -> Vec<Name> {
    let (mut pending, mut seen, mut types) = (vec![cloner], FxHashSet::default(), Vec::new());
    while let Some(name) = pending.pop() {
        let Some(function) = program.functions.get(&name).filter(|_| seen.insert(name)) else {
            continue;
        };
        pending.extend(&function.callees);
        for node in function.body.descendants() {
            if let Expr::Intrinsic { ty, name, .. } = Expr::of(node)
                && Intrinsic::named(name) == Some(Intrinsic::Dup)
            {
                types.push(ty);
            }
        }
    }
    types
}
