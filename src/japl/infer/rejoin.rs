//! Merges the sites that were kept apart and have come to hold the same types.
//!
//! The calls that told them apart then have the same outline, and go to the same versions. So the
//! program gets one record and one set of procs for each layout, however many sites make it.

use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};

use super::Analysis;
use super::object::{Instance, Object};
use crate::japl::types::{Cell, Type};

/// How many levels of objects inside objects are compared.
const DEPTH: u32 = 8;

impl Analysis<'_, '_> {
    pub(super) fn rejoin_sites(&mut self) {
        let mut hashes = Fingerprints { analysis: self, known: FxHashMap::default() };
        let (mut instances, mut calls) = (Vec::new(), Vec::new());
        for (&(.., class), &site) in &self.instance_sites {
            // The common instance of a class may be open to untyped code.
            if self.store.leader(site) != self.classes[class].common.site {
                let instance = Instance { class, site };
                instances.push(((class, hashes.of_instance(instance, DEPTH)), instance));
            }
        }
        for (&(_, closure), call) in &self.factory_calls {
            let Some(version) = call.version else { continue };
            calls
                .push(((closure, hashes.of_cell(self.versions[version].result, DEPTH)), call.site));
        }
        for (first, second) in pairs_with_same_key(instances) {
            self.store.merge_instances(first, second);
        }
        for (first, second) in pairs_with_same_key(calls) {
            self.store.merge_sites(first, second);
        }
    }
}

/// Each value after the first that has its key, paired with that first.
fn pairs_with_same_key<K: Eq + Hash, V: Copy>(keyed: Vec<(K, V)>) -> Vec<(V, V)> {
    let (mut firsts, mut pairs) = (FxHashMap::default(), Vec::new());
    for (key, value) in keyed {
        match firsts.entry(key) {
            Entry::Occupied(first) => pairs.push((*first.get(), value)),
            Entry::Vacant(place) => _ = place.insert(value),
        }
    }
    pairs
}

/// Hashes of what cells hold, whichever sites made it.
struct Fingerprints<'f, 'p, 't> {
    analysis: &'f Analysis<'p, 't>,
    known: FxHashMap<(Cell, u32), u64>,
}

impl Fingerprints<'_, '_, '_> {
    fn remembered(&mut self, cell: Cell, depth: u32, hash: impl FnOnce(&mut Self) -> u64) -> u64 {
        let key = (self.analysis.store.leader(cell), depth);
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let fingerprint = hash(self);
        self.known.insert(key, fingerprint);
        fingerprint
    }

    fn of_cell(&mut self, cell: Cell, depth: u32) -> u64 {
        let Some(inner) = depth.checked_sub(1) else { return 0 };
        self.remembered(cell, depth, |this| this.of_type(this.analysis.store.peek(cell), inner))
    }

    fn of_type(&mut self, ty: Type, depth: u32) -> u64 {
        let mut hasher = FxHasher::default();
        ty.with_either_sign().scalars.hash(&mut hasher);
        for &object in &*self.analysis.store.objects(ty) {
            match object {
                Object::Instance(it) => (it.class, self.of_instance(it, depth)).hash(&mut hasher),
                _ => object.hash(&mut hasher),
            }
        }
        for (container, first) in ty.containers() {
            for cell in container.cells(first) {
                (container, self.of_cell(cell, depth)).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    /// A sum, since the order of the fields does not matter.
    fn of_instance(&mut self, instance: Instance, depth: u32) -> u64 {
        let analysis = self.analysis;
        self.remembered(instance.site, depth, |this| {
            let mut sum = 0u64;
            for (name, cell) in analysis.fields(instance) {
                if !analysis.store.peek(cell).is_never() {
                    let field = (this.of_cell(cell, depth), name.as_str());
                    sum = sum.wrapping_add(FxBuildHasher.hash_one(field));
                }
            }
            sum
        })
    }
}
