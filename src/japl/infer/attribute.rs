//! Finds attributes: the fields of instances, and the members of classes and modules.

use smallvec::SmallVec;

use super::Analysis;
use super::object::{ClosureId, Instance, Object};
use super::statement::Frame;
use crate::japl::library::{Builtin, Home, Kind};
use crate::japl::program::{ClassId, FunctionId, ModuleId};
use crate::japl::types::{Cell, Type};
use crate::nif::Name;

/// Somewhere that an attribute may be.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Place {
    Field(Instance),
    Member(ClassId),
}

/// Where an assignment to an attribute puts its value.
#[derive(Clone, Copy)]
pub enum Destination {
    Field(Instance),
    Member(ClassId),
    Variable(Name),
}

/// The places to try, in order.
#[derive(Default, PartialEq, Eq)]
pub struct Lookup {
    pub places: SmallVec<[(Place, Type); 2]>,
    /// Whether the last of them is sure to be set.
    pub certain: bool,
}

impl Analysis<'_, '_> {
    /// Where code in `module` finds an attribute of an instance or a class.
    pub fn lookup(&self, owner: Object, name: Name, module: ModuleId) -> Lookup {
        match owner.class() {
            Some(class) if self.program.may_reach(class, name, module) => {
                self.search(class, name, owner.instance())
            }
            _ => Lookup::default(),
        }
    }

    /// Where an attribute is, whatever module asks. Fields count only with an `instance`.
    pub fn search(&self, class: ClassId, name: Name, instance: Option<Instance>) -> Lookup {
        let members =
            self.program.classes[class].order.iter().map(|&ancestor| Place::Member(ancestor));
        let mut lookup = Lookup::default();
        for place in instance.map(Place::Field).into_iter().chain(members) {
            let ty = self.place_type(place, name);
            if !ty.is_never() {
                lookup.places.push((place, ty));
            }
            if self.is_always_set(place, name) {
                lookup.certain = !ty.is_never();
                break;
            }
        }
        lookup
    }

    pub fn place_type(&self, place: Place, name: Name) -> Type {
        let cell = match place {
            Place::Field(instance) => self.find_field(instance, name),
            Place::Member(class) => self.classes[class].members.get(&name).copied(),
        };
        cell.map_or(Type::NEVER, |cell| self.store.peek(cell))
    }

    pub fn is_always_set(&self, place: Place, name: Name) -> bool {
        match place {
            Place::Field(it) => self.program.classes[it.class].initialised.contains(&name),
            Place::Member(class) => {
                self.program.member(class, name).is_some()
                    && !self.program.deleted_attributes.contains(&name)
            }
        }
    }

    /// The method that a lookup always finds, if a call can go straight to it.
    pub fn fixed_method(&self, lookup: &Lookup, name: Name) -> Option<(ClassId, ClosureId)> {
        let [(Place::Member(class), ty)] = lookup.places[..] else { return None };
        let Object::Closure(closure) = self.store.sole_object(ty).filter(|_| lookup.certain)?
        else {
            return None;
        };
        let has_environment =
            self.program.functions[self.closures[closure].function].has_environment;
        (!has_environment || !self.program.assigned_attributes.contains(&name))
            .then_some((class, closure))
    }

    /// Where code in `module` sets an attribute, or nothing if that is an error.
    pub fn destination(&self, owner: Object, name: Name, module: ModuleId) -> Option<Destination> {
        let program = self.program;
        match owner {
            _ if owner.class().is_some_and(|class| !program.may_reach(class, name, module)) => None,
            Object::Instance(instance) => Some(Destination::Field(instance)),
            Object::Class(class) => {
                let is_constant = program.member(class, name).is_some_and(|member| member.constant);
                (!is_constant).then_some(Destination::Member(class))
            }
            Object::Module(owner) => {
                let variable = program.public_variable(owner, name)?;
                (!program.variable(variable).constant).then_some(Destination::Variable(variable))
            }
            _ => None,
        }
    }

    /// The built-in methods of this name that the values of a type have.
    pub fn builtin_methods(ty: Type, name: Name) -> impl Iterator<Item = (Kind, &'static Builtin)> {
        let method = move |kind| Builtin::find(Home::Method(kind), name.as_str());
        ty.kinds().filter_map(move |kind| Some((kind, method(kind)?)))
    }

    /// The same for the methods that the prelude has.
    pub fn provided_methods(&self, ty: Type, name: Name) -> Vec<(Kind, FunctionId)> {
        let methods = self.program.provided_methods(name).iter().copied();
        methods.filter(|&(kind, _)| !ty.part(kind).is_never()).collect()
    }

    /// The kinds among the values of a type that have a method of this name.
    pub fn kinds_with_method(&self, ty: Type, name: Name) -> Vec<Kind> {
        let provided = self.provided_methods(ty, name).into_iter().map(|(kind, _)| kind);
        Self::builtin_methods(ty, name).map(|(kind, _)| kind).chain(provided).collect()
    }

    /// Depends on every place that a search may try.
    pub(super) fn watch(&mut self, class: ClassId, name: Name, instance: Option<Instance>) {
        let members =
            self.program.classes[class].order.iter().map(|&ancestor| Place::Member(ancestor));
        for place in instance.map(Place::Field).into_iter().chain(members) {
            let cell = match place {
                Place::Field(instance) => self.field_cell(instance, name),
                Place::Member(class) => self.member_cell(class, name),
            };
            self.store.read(cell);
            if self.is_always_set(place, name) {
                break;
            }
        }
    }

    pub(super) fn member_cell(&mut self, class: ClassId, name: Name) -> Cell {
        self.classes[class].members.get(&name).copied().unwrap_or_else(|| {
            let cell = self.store.cell();
            self.classes[class].members.insert(name, cell);
            self.add_attribute(class, name);
            cell
        })
    }

    /// What reading a class's member through an instance gives.
    fn bound(&mut self, member: Type, instance: Instance) -> Type {
        let mut untracked = member.is_dynamic();
        let mut objects = self.store.objects(member).to_vec();
        for object in &mut objects {
            match *object {
                Object::Closure(closure) => *object = Object::Bound(closure, instance),
                Object::Builtin(_) => untracked = true,
                _ => {}
            }
        }
        let bound = self.store.with_objects(member, objects);
        if !untracked {
            return bound;
        }
        let instance = self.store.object(Object::Instance(instance));
        self.store.escape(instance);
        self.store.escape(member);
        self.store.join(bound, Type::ANY)
    }
}

impl Frame<'_, '_, '_> {
    pub fn lookup(&mut self, owner: Object, name: Name) -> Lookup {
        if let Some(class) = owner.class() {
            self.analysis.watch(class, name, owner.instance());
        }
        self.analysis.lookup(owner, name, self.function.module)
    }

    /// `owner.name`
    pub fn attribute(&mut self, owner: Type, name: Name) -> Type {
        let mut result = Type::NEVER;
        for kind in self.analysis.kinds_with_method(owner, name) {
            self.analysis.store.escape(owner.part(kind));
            result = Type::ANY;
        }
        if owner.is_dynamic() || result.is_dynamic() {
            self.analysis.read_dynamically(name);
            result = Type::ANY;
        }
        for &object in &*self.analysis.store.objects(owner) {
            let ty = self.attribute_of(object, name);
            result = self.analysis.store.join(result, ty);
        }
        result
    }

    fn attribute_of(&mut self, owner: Object, name: Name) -> Type {
        match owner {
            Object::Module(module) => self
                .program
                .public_variable(module, name)
                .map_or(Type::NEVER, |variable| self.read(variable)),
            _ => self.lookup(owner, name).places.into_iter().fold(
                Type::NEVER,
                |result, (place, ty)| {
                    let ty = match (owner, place) {
                        (Object::Instance(instance), Place::Member(_)) => {
                            self.analysis.bound(ty, instance)
                        }
                        _ => ty,
                    };
                    self.analysis.store.join(result, ty)
                },
            ),
        }
    }

    /// `owner.name = value`
    pub fn set_attribute(&mut self, owner: Type, name: Name, value: Type) {
        if owner.is_dynamic() {
            self.analysis.store.escape(value);
            self.analysis.write_dynamically(name);
        }
        let module = self.function.module;
        for &object in &*self.analysis.store.objects(owner) {
            let cell = match self.analysis.destination(object, name, module) {
                Some(Destination::Field(instance)) => self.analysis.field_cell(instance, name),
                Some(Destination::Member(class)) => self.analysis.member_cell(class, name),
                Some(Destination::Variable(it)) => self.analysis.variable_cell(self.version, it),
                None => {
                    // To say why it refuses, the runtime must know a module's members.
                    if let Object::Module(_) = object {
                        self.analysis.store.escaped.push(object);
                    }
                    continue;
                }
            };
            self.analysis.store.flow(cell, value);
        }
    }

    /// `del owner.name`, which the runtime does by name, and so needs a place for.
    pub fn delete_attribute(&mut self, owner: Type, name: Name) {
        for &object in &*self.analysis.store.objects(owner) {
            self.lookup(object, name);
        }
    }
}
