//! The C structures of instances, closures and shared variables.

use rustc_hash::FxHashMap;

use super::operand::{Rep, is_traced};
use super::{Unit, stem_of};
use crate::japl::infer::{ClosureId, Object, Place, Type};
use crate::japl::program::{ClassId, Literal, Storage};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::runtime::api::TypeName;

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

/// The slots of an object by their names in the program, inherited ones first.
#[derive(Clone)]
pub struct Layout {
    pub structure: Name,
    pub slots: indexmap::IndexMap<Name, Slot, rustc_hash::FxBuildHasher>,
}

/// A slot that is still to be placed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Wish {
    name: Name,
    rep: Rep,
    is_traced: bool,
    is_flagged: bool,
}

/// What has a layout.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Laid {
    Instance(ClassId),
    Closure(ClosureId),
    /// A shared variable: its representation, whether that is traced, and whether it can be unset.
    Box(Rep, bool, bool),
}

#[derive(Default)]
pub struct Layouts(FxHashMap<Laid, std::rc::Rc<Layout>>);

/// The names of the slots that the program does not name. No identifier is spelled so.
pub const TRACEBACK: &str = "traceback.";
pub const CONTEXT: &str = "context.";
pub const FURTHER: &str = "further.";
pub const CONTENTS: &str = "value.";

impl Wish {
    fn new(name: Name, ty: Type, is_flagged: bool) -> Self {
        Self { name, rep: Rep::of(ty), is_traced: is_traced(ty), is_flagged }
    }

    fn reference(name: Name) -> Self {
        Self { name, rep: Rep::Ref, is_traced: true, is_flagged: false }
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

/// The slot in which a closure keeps the default of a parameter.
pub fn default_slot(param: Name) -> Name {
    Name::new(format!("default_{param}"))
}

impl Unit<'_, '_> {
    pub fn layout(&mut self, laid: Laid) -> std::rc::Rc<Layout> {
        if !self.layouts.0.contains_key(&laid) {
            let (stem, wishes) = match laid {
                Laid::Instance(class) => {
                    (stem_of(self.program.classes[class].title), self.fields(class))
                }
                Laid::Closure(closure) => self.environment(closure),
                Laid::Box(rep, is_traced, is_flagged) => (
                    format!("shared_{rep:?}").to_lowercase(),
                    vec![Wish { name: Name::new(CONTENTS), rep, is_traced, is_flagged }],
                ),
            };
            let layout = self.structure(&stem, None, wishes);
            self.layouts.0.insert(laid, layout.into());
        }
        self.layouts.0[&laid].clone()
    }

    fn environment(&self, id: ClosureId) -> (String, Vec<Wish>) {
        let closure = &self.analysis.closures[id];
        let function = &self.program.functions[closure.function];
        let captured = function.captures.iter().filter_map(|&name| {
            let ty = self.analysis.variable_type(closure.maker?, name);
            match self.program.variable(name).storage {
                Storage::Shared => Some(Wish::reference(name)),
                _ => self.static_object(ty).is_none().then(|| Wish::new(name, ty, false)),
            }
        });
        let defaults = function.params.iter().zip(&closure.defaults);
        let defaults = defaults.filter(|(param, _)| {
            param.default.is_some_and(|default| Literal::written(default).is_none())
        });
        let defaults = defaults.map(|(param, &cell)| {
            Wish::new(default_slot(param.name), self.analysis.store.peek(cell), false)
        });
        (format!("{}_closure", stem_of(function.title)), captured.chain(defaults).collect())
    }

    fn fields(&self, class: ClassId) -> Vec<Wish> {
        let traceback = [TRACEBACK, CONTEXT].map(|name| Wish::reference(Name::new(name)));
        let traceback = traceback.into_iter().filter(|_| self.program.classes[class].is_exception);
        let further = self
            .analysis
            .escaped
            .contains(&Object::Instance(class))
            .then(|| Wish::reference(Name::new(FURTHER)));
        let fields = self.analysis.classes[class]
            .fields
            .iter()
            .map(|(&name, &cell)| (name, self.analysis.store.peek(cell)));
        let fields = fields.filter(|(_, ty)| !ty.is_never());
        let fields = fields.map(|(name, ty)| {
            Wish::new(name, ty, !self.analysis.is_always_set(Place::Field(class), name))
        });
        traceback.chain(fields).chain(further).collect()
    }

    /// A class with subclasses gets a base structure for the slots that they all have, so that one
    /// piece of code reads such a field from any of them.
    pub fn lay_out_classes(&mut self) {
        let classes = &self.program.classes;
        let is_made = |class: ClassId| self.analysis.classes[class].instantiated;
        let mut common: Vec<Option<Vec<Wish>>> =
            classes.indices().map(|class| is_made(class).then(|| self.fields(class))).collect();
        let mut is_extended = vec![false; classes.len()];
        for (id, class) in classes.iter_enumerated().rev() {
            let (Some(base), Some(own)) = (class.base, common[id.index()].clone()) else {
                continue;
            };
            is_extended[base.index()] = true;
            common[base.index()]
                .get_or_insert_with(|| own.clone())
                .retain(|wish| own.contains(wish));
        }
        let mut families: Vec<Option<Layout>> = Vec::new();
        for (id, class) in classes.iter_enumerated() {
            let (stem, mut base) =
                (stem_of(class.title), class.base.and_then(|base| families[base.index()].clone()));
            if let Some(shared) = common[id.index()].take().filter(|_| is_extended[id.index()]) {
                base = Some(self.structure(&format!("{stem}_base"), base.as_ref(), shared));
            }
            if self.analysis.classes[id].instantiated {
                let layout = self.structure(&stem, base.as_ref(), self.fields(id));
                self.layouts.0.insert(Laid::Instance(id), layout.into());
            }
            families.push(base);
        }
    }

    fn structure(&mut self, stem: &str, base: Option<&Layout>, mut wishes: Vec<Wish>) -> Layout {
        let (at, structure) = (self.at, self.symbol(stem));
        let mut slots = base.map(|base| base.slots.clone()).unwrap_or_default();
        wishes.retain(|wish| !slots.contains_key(&wish.name));
        wishes.sort_by_key(|wish| (wish.name != TRACEBACK, wish.name != CONTEXT, wish.rep));
        let header = base
            .is_none()
            .then(|| nif!(at => (fld {Def(self.symbol("header"))} . {TypeName::jp_object})));
        let (mut fields, mut flags) = (Vec::from_iter(header), Vec::new());
        for Wish { name, rep, is_traced, is_flagged } in wishes {
            let field = self.symbol(name.stem());
            let flag = is_flagged.then(|| self.symbol(format_args!("has_{}", name.stem())));
            fields.push(nif!(at => (fld {Def(field)} . {rep.node(at)})));
            flags.extend(flag.map(|flag| nif!(at => (fld {Def(flag)} . (bool)))));
            slots.insert(name, Slot { structure, field, rep, is_traced, flag });
        }
        let base = base.map(|base| base.structure);
        self.types.push(nif!(at => (type {Def(structure)} . (object {base} {..fields} {..flags}))));
        Layout { structure, slots }
    }
}
