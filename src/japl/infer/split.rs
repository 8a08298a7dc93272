//! Finds the classes and the functions whose uses are worth keeping apart.
//!
//! The first analysis has one type for each field of a class, and one result for all the calls of
//! a function that have the same arguments. Where that mixes values of different kinds, as in a
//! `Stack` of integers and another of strings, a second analysis tells the sites apart.

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::object::Object;
use super::{Analysis, VersionId};
use crate::japl::program::{ClassId, FunctionId};
use crate::japl::types::{Cell, Container, Scalars, Type};

/// The containers that can get further items after they are made.
const MUTABLE: [Container; 3] = [Container::List, Container::Set, Container::Dict];

#[derive(Default)]
pub struct Splits {
    /// The classes whose instances have their own fields for each call that makes them.
    pub classes: FxHashSet<ClassId>,
    /// The functions that give a new object, and have a version for each call.
    pub factories: FxHashSet<FunctionId>,
}

impl Splits {
    pub fn is_empty(&self) -> bool {
        self.classes.is_empty() && self.factories.is_empty()
    }
}

impl Analysis<'_, '_> {
    pub(super) fn find_splits(&self) -> Splits {
        let (mixed, mut splits) = (self.mixed_objects(), Splits::default());
        // An exception that is raised meets all others of its class.
        for (class, state) in self.classes.iter_enumerated() {
            if mixed.contains(&state.common.site) && !self.program.classes[class].is_exception {
                splits.classes.insert(class);
            }
        }
        // What each version makes and gives. Its callees mostly come after it.
        let (mut products, recursive) = (FxHashMap::default(), self.recursive_functions());
        for (id, version) in self.versions.iter_enumerated().rev() {
            let mut given = self.mutable_objects(self.store.peek(version.result));
            given.retain(|object| mixed.contains(object) && self.makes(id, *object, &products));
            if !given.is_empty() && !recursive.contains(&self.function_of(id)) {
                splits.factories.insert(self.function_of(id));
                products.insert(id, given);
            }
        }
        splits
    }

    /// What such a function gives holds its other results, so all its calls would end up alike.
    fn recursive_functions(&self) -> FxHashSet<FunctionId> {
        let mut graph = DiGraphMap::<FunctionId, (), FxBuildHasher>::default();
        for (id, version) in self.versions.iter_enumerated() {
            for &target in version.targets.values() {
                graph.add_edge(self.function_of(id), self.function_of(target), ());
            }
        }
        let mut groups = tarjan_scc(&graph);
        groups.retain(|group| group.len() > 1 || graph.contains_edge(group[0], group[0]));
        groups.into_iter().flatten().collect()
    }

    /// Whether a version makes such an object, or calls a version that makes and gives it.
    fn makes(
        &self,
        id: VersionId,
        object: Cell,
        products: &FxHashMap<VersionId, Vec<Cell>>,
    ) -> bool {
        let version = &self.versions[id];
        version.sites.values().any(|&first| self.store.leader(first) == object)
            || version.constructed.iter().any(|&class| self.classes[class].common.site == object)
            || version
                .targets
                .values()
                .filter_map(|it| products.get(it))
                .any(|it| it.contains(&object))
    }

    /// The sites of a type's instances, and the first cells of its lists, sets and dicts.
    fn mutable_objects(&self, ty: Type) -> Vec<Cell> {
        let mut objects = self.sites_in(ty);
        let containers = MUTABLE.into_iter().filter_map(|container| ty.container(container));
        objects.extend(containers.map(|first| self.store.leader(first)));
        objects
    }

    fn sites_in(&self, ty: Type) -> Vec<Cell> {
        let objects = self.store.objects(ty);
        objects.iter().filter_map(|object| Some(object.instance()?.site)).collect()
    }

    /// The instances and the containers, by site and by first cell, that lead to a mixed type.
    fn mixed_objects(&self) -> FxHashSet<Cell> {
        let mut holders: FxHashMap<Cell, Vec<Cell>> = FxHashMap::default();
        let mut pending = Vec::new();
        let mut note = |holder: Cell, part: Cell| {
            let ty = self.store.peek(part);
            if self.is_mixed(ty) {
                return pending.push(holder);
            }
            let containers = ty.containers().map(|(_, first)| self.store.leader(first));
            for held in containers.chain(self.sites_in(ty)) {
                holders.entry(held).or_default().push(holder);
            }
        };
        for class in &self.classes {
            self.fields(class.common).for_each(|(_, field)| note(class.common.site, field));
        }
        for version in &self.versions {
            for (&(_, container), &first) in &version.sites {
                container.cells(first).for_each(|part| note(self.store.leader(first), part));
            }
        }
        let mut mixed = FxHashSet::default();
        while let Some(object) = pending.pop() {
            if mixed.insert(object) {
                pending.extend(holders.remove(&object).unwrap_or_default());
            }
        }
        mixed
    }

    /// Whether a type has several kinds of value. The instances of related classes count as one
    /// kind, and nil counts only where it needs a tag.
    pub fn is_mixed(&self, ty: Type) -> bool {
        let family = |object: &Object| match *object {
            Object::Instance(instance) => {
                let root = self.program.classes[instance.class].order.last();
                Object::Class(*root.unwrap_or(&instance.class))
            }
            other => other,
        };
        let objects = self.store.objects(ty);
        let mut families = objects.iter().map(family);
        let first = families.next();
        let has_tagged_nil = ty.may_be(Scalars::NIL) && ty.may_be(Scalars::UNBOXED);
        ty.is_dynamic()
            || has_tagged_nil
            || families.any(|family| Some(family) != first)
            || ty.kinds().count() + usize::from(first.is_some()) > 1
    }
}
