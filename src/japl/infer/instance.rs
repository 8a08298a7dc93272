//! The fields of instances, which are kept for each site that makes them.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::object::Instance;
use super::{Analysis, VersionId};
use crate::japl::program::{ClassId, NodeId};
use crate::japl::types::Cell;
use crate::nif::{Name, Node};

pub type Fields = IndexMap<Name, Cell, FxBuildHasher>;

impl Analysis<'_, '_> {
    /// The instances that a call of a class makes.
    pub(super) fn instance_at(
        &mut self,
        caller: VersionId,
        call: &Node,
        class: ClassId,
    ) -> Instance {
        if !self.splits.classes.contains(&class) {
            return self.classes[class].common;
        }
        let site = self.instance_sites.entry((caller, NodeId::of(call), class));
        Instance { class, site: *site.or_insert_with(|| self.store.site()) }
    }

    /// The fields that some code has named, of which those that nothing sets have no value.
    pub fn fields(&self, instance: Instance) -> impl Iterator<Item = (Name, Cell)> {
        let fields = self.fields.get(&self.store.leader(instance.site));
        fields.into_iter().flatten().map(|(&name, &cell)| (name, cell))
    }

    pub(super) fn find_field(&self, instance: Instance, name: Name) -> Option<Cell> {
        self.fields.get(&self.store.leader(instance.site))?.get(&name).copied()
    }

    pub(super) fn field_cell(&mut self, instance: Instance, name: Name) -> Cell {
        self.find_field(instance, name).unwrap_or_else(|| {
            let (site, cell) = (self.store.leader(instance.site), self.store.cell());
            self.fields.entry(site).or_default().insert(name, cell);
            if site == self.classes[instance.class].common.site {
                self.add_attribute(instance.class, name);
            }
            cell
        })
    }

    /// Hands the fields of each site that has been merged into another over to that one.
    pub(super) fn merge_fields(&mut self) {
        while let Some(instance) = self.store.merged.pop() {
            for (name, theirs) in self.fields.remove(&instance.site).unwrap_or_default() {
                let ours = self.field_cell(instance, name);
                self.store.merge_cells(ours, theirs);
            }
        }
    }
}
