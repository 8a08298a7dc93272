//! The C structure of each record.

use std::rc::Rc;

use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Unit;
use super::operand::{Rep, is_traced};
use crate::japl::typed::{ClassId, Flags, RecordId, RecordKind, stem_of};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::runtime::api::TypeName;

/// What a slot is for. The runtime expects the first two at the start of an exception.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Traceback,
    Context,
    Field(Name),
    /// The dict of the fields that untyped code adds.
    Further,
}

/// A field of a structure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    /// The structure that declares it, which every object with this slot starts with.
    pub structure: Name,
    pub field: Name,
    pub rep: Rep,
    pub is_traced: bool,
    /// The field that says whether it is set, unless it always is.
    pub flag: Option<Name>,
}

#[derive(Clone)]
pub struct Layout {
    pub structure: Name,
    /// The inherited ones come first.
    pub slots: IndexMap<Purpose, Slot, FxBuildHasher>,
}

pub type Layouts = FxHashMap<RecordId, Rc<Layout>>;

/// A slot that is still to be placed.
#[derive(Clone, Copy, PartialEq)]
struct SlotSpec {
    purpose: Purpose,
    rep: Rep,
    is_traced: bool,
    is_optional: bool,
}

impl SlotSpec {
    fn reference(purpose: Purpose) -> Self {
        Self { purpose, rep: Rep::Ref, is_traced: true, is_optional: false }
    }
}

impl Purpose {
    fn stem(self) -> String {
        match self {
            Self::Traceback => "traceback".into(),
            Self::Context => "context".into(),
            Self::Field(name) => stem_of(name.as_bytes()),
            Self::Further => "further".into(),
        }
    }
}

impl Slot {
    pub fn place(self, at: Pos, object: &Node) -> Node {
        self.member(at, object, self.field)
    }

    pub fn flag_place(self, at: Pos, object: &Node) -> Option<Node> {
        Some(self.member(at, object, self.flag?))
    }

    fn member(self, at: Pos, object: &Node, field: Name) -> Node {
        nif!(at => (dot (deref (cast (ptr {self.structure}) {object})) {field} 0))
    }
}

impl Unit<'_, '_> {
    pub fn layout(&self, record: RecordId) -> Rc<Layout> {
        self.layouts[&record].clone()
    }

    pub fn lay_out_records(&mut self) {
        self.lay_out_instances();
        for (id, record) in self.declarations.records.iter_enumerated() {
            let stem = match record.kind {
                RecordKind::Instance(_) => continue,
                RecordKind::Closure { .. } if record.flags.contains(Flags::STATIC) => continue,
                RecordKind::Closure { .. } => format!("{}_closure", record.name.stem()),
                RecordKind::Cell => record.name.stem().into(),
            };
            let layout = self.structure(&stem, None, self.slot_specs(id));
            self.layouts.insert(id, layout.into());
        }
    }

    fn slot_specs(&self, id: RecordId) -> Vec<SlotSpec> {
        let (record, mut specs) = (&self.declarations.records[id], Vec::new());
        if self.declarations.is_exception(id) {
            specs.extend([Purpose::Traceback, Purpose::Context].map(SlotSpec::reference));
        }
        for (&name, field) in &record.fields {
            specs.push(SlotSpec {
                purpose: Purpose::Field(name),
                rep: Rep::of(field.ty),
                is_traced: is_traced(field.ty),
                is_optional: field.flags.contains(Flags::OPTIONAL),
            });
        }
        if record.flags.contains(Flags::OPEN) {
            specs.push(SlotSpec::reference(Purpose::Further));
        }
        specs
    }

    /// A class with subclasses, or with several records, gets a base structure for the slots that
    /// they all have. One piece of code then reads such a field from any of them.
    fn lay_out_instances(&mut self) {
        let mut shared = self.shared_slots();
        let mut bases: IndexVec<ClassId, Option<Layout>> = IndexVec::new();
        for (id, class) in self.declarations.classes.iter_enumerated() {
            let mut base = class.base.and_then(|base| bases[base].clone());
            if let Some(specs) = shared[id].take() {
                let stem = stem_of(class.title) + "_base";
                base = Some(self.structure(&stem, base.as_ref(), specs));
            }
            for &record in &class.records {
                let stem = self.declarations.records[record].name.stem();
                let layout = self.structure(stem, base.as_ref(), self.slot_specs(record));
                self.layouts.insert(record, layout.into());
            }
            bases.push(base);
        }
    }

    /// For each class that needs a base structure, the slots of that.
    fn shared_slots(&self) -> IndexVec<ClassId, Option<Vec<SlotSpec>>> {
        fn narrow(common: &mut Option<Vec<SlotSpec>>, specs: &[SlotSpec]) {
            common.get_or_insert_with(|| specs.to_vec()).retain(|spec| specs.contains(spec));
        }
        let classes = &self.declarations.classes;
        let mut common: IndexVec<ClassId, _> = classes.iter().map(|_| None).collect();
        let mut is_shared: IndexVec<ClassId, _> =
            classes.iter().map(|class| class.records.len() > 1).collect();
        for (id, class) in classes.iter_enumerated() {
            for &record in &class.records {
                narrow(&mut common[id], &self.slot_specs(record));
            }
        }
        for (id, class) in classes.iter_enumerated().rev() {
            if let (Some(base), Some(specs)) = (class.base, common[id].clone()) {
                is_shared[base] = true;
                narrow(&mut common[base], &specs);
            }
        }
        let shared = common.into_iter().zip(is_shared);
        shared.map(|(specs, is_shared)| specs.filter(|_| is_shared)).collect()
    }

    fn structure(&mut self, stem: &str, base: Option<&Layout>, mut specs: Vec<SlotSpec>) -> Layout {
        let (at, structure) = (self.at, self.symbol(stem));
        let mut slots = base.map(|base| base.slots.clone()).unwrap_or_default();
        specs.retain(|spec| !slots.contains_key(&spec.purpose));
        specs.sort_by_key(|spec| match spec.purpose {
            Purpose::Traceback | Purpose::Context => None,
            _ => Some(spec.rep),
        });
        let (mut fields, mut flags) = (Vec::new(), Vec::new());
        if base.is_none() {
            fields.push(nif!(at => (fld {Def(self.symbol("header"))} . {TypeName::jp_object})));
        }
        for SlotSpec { purpose, rep, is_traced, is_optional } in specs {
            let field = self.symbol(&purpose.stem());
            let flag = is_optional.then(|| self.symbol(&format!("has_{}", field.stem())));
            fields.push(nif!(at => (fld {Def(field)} . {rep.node(at)})));
            flags.extend(flag.map(|flag| nif!(at => (fld {Def(flag)} . (bool)))));
            slots.insert(purpose, Slot { structure, field, rep, is_traced, flag });
        }
        let base = base.map(|base| base.structure);
        let object = nif!(at => (object {base} {..fields} {..flags}));
        self.structures.push(nif!(at => (type {Def(structure)} . {object})));
        Layout { structure, slots }
    }
}
