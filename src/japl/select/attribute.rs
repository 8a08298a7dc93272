//! Selects the reading and writing of attributes.

use smallvec::SmallVec;

use super::code::{Code, Diverged, Flow, runtime};
use super::data::Purpose;
use super::layout::{Laid, Slot};
use super::operand::Operand;
use super::variable::Home;
use crate::japl::infer::{Analysis, Object, Place, Type};
use crate::japl::library::Datum;
use crate::japl::program::{ClassId, Literal};
use crate::nif::Name;

/// One place that an attribute may be in. Classes that share a structure share the code for it.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Field(Slot),
    Member(ClassId),
    /// A member that is read through an instance, and may be a function.
    Method(ClassId),
    Variable(Name),
    Library(&'static str),
}

/// The sources to try in turn, of which only the last can be certain.
pub type Route = SmallVec<[Source; 2]>;

impl Code<'_, '_, '_> {
    fn slot(&mut self, class: ClassId, name: Name) -> Option<Slot> {
        self.unit.layout(Laid::Instance(class)).slots.get(&name).copied()
    }

    pub fn route(&mut self, owner: Object, name: Name) -> Option<Route> {
        let route: Route = match owner {
            Object::Module(module) => self
                .program
                .public_variable(module, name)
                .map(Source::Variable)
                .into_iter()
                .collect(),
            Object::Library(module) => Analysis::library_member(module, name)
                .map(|_| Source::Library(module))
                .into_iter()
                .collect(),
            _ => {
                let places = self.analysis.lookup(owner, name, self.function.module).places;
                let sources = places.into_iter().filter_map(|(place, ty)| match (owner, place) {
                    (_, Place::Field(class)) => self.slot(class, name).map(Source::Field),
                    (Object::Instance(_), Place::Member(class))
                        if ty.is_dynamic() || ty.without_objects() != ty =>
                    {
                        Some(Source::Method(class))
                    }
                    (_, Place::Member(class)) => Some(Source::Member(class)),
                });
                sources.collect()
            }
        };
        (!route.is_empty()).then_some(route)
    }

    /// `owner.name`
    pub fn attribute(&mut self, owner: &Operand, name: Name, ty: Type) -> Flow<Operand> {
        let owner = self.atom(owner.clone());
        let (cases, rest) = self.cases(owner.ty, |this, object| this.route(object, name));
        self.dispatch(&owner, &cases, rest, ty, &mut |this, route| match route {
            Some(route) => this.follow(&owner, name, route, ty),
            None => this.look_up(&owner, rest, name),
        })
    }

    /// The attribute of an owner that has no route, and so is of type `rest`.
    pub fn look_up(&mut self, owner: &Operand, rest: Type, name: Name) -> Flow<Operand> {
        if rest.is_dynamic() || Analysis::builtin_methods(rest, name).next().is_some() {
            return Ok(runtime!(self.jp_get_attribute(
                owner,
                self.name(name),
                self.module_number()
            )));
        }
        runtime!(self.jp_throw_no_attribute(owner, self.name(name)));
        Err(Diverged)
    }

    pub fn follow(
        &mut self,
        owner: &Operand,
        name: Name,
        route: &[Source],
        ty: Type,
    ) -> Flow<Operand> {
        let Some((&source, later)) = route.split_first() else {
            return self.look_up(owner, Type::NEVER, name);
        };
        let flag = match source {
            Source::Field(slot) => self.field_home(owner, slot).flag,
            Source::Member(class) | Source::Method(class)
                if self.unit.contents(Purpose::Member(class, name)).1 =>
            {
                self.global_home(Purpose::Member(class, name)).flag
            }
            _ => None,
        };
        let Some(flag) = flag else { return self.load(owner, name, source) };
        self.choose(flag, ty, |this, is_set| {
            if is_set {
                this.load(owner, name, source)
            } else {
                this.follow(owner, name, later, ty)
            }
        })
    }

    fn field_home(&mut self, owner: &Operand, slot: Slot) -> Home {
        let object = self.convert(owner, super::operand::Rep::Ref);
        Home {
            place: slot.place(self.at, &object),
            rep: slot.rep,
            flag: slot.flag_place(self.at, &object),
            owner: Some(object),
            is_item: false,
        }
    }

    fn load(&mut self, owner: &Operand, name: Name, source: Source) -> Flow<Operand> {
        Ok(match source {
            Source::Field(slot) => {
                let node = self.field_home(owner, slot).place;
                self.copy(name.as_str(), Operand { node, ty: slot.rep.widest(), rep: slot.rep })
            }
            Source::Member(class) => self.read_global(Purpose::Member(class, name), name.as_str()),
            Source::Method(class) => runtime!(self.jp_bind_member(
                self.read_global(Purpose::Member(class, name), name.as_str()),
                owner
            )),
            Source::Variable(variable) => self.read(variable),
            Source::Library(module) => {
                match Analysis::library_member(module, name).ok_or(Diverged)? {
                    Ok(function) => {
                        Operand::object(self.unit.address_of(self.at, Object::Builtin(function)))
                    }
                    Err(Datum::Float(real)) => self.literal(Literal::Float(real)),
                    Err(datum) => self.read_global(Purpose::of_datum(datum), name.as_str()),
                }
            }
        })
    }

    pub fn read_global(&mut self, purpose: Purpose, stem: &str) -> Operand {
        let (ty, _) = self.unit.contents(purpose);
        if let Some(object) = self.unit.static_object(ty) {
            return Operand::new(self.unit.address_of(self.at, object), ty);
        }
        let place = self.global_home(purpose).place;
        self.copy(stem, Operand::new(place, ty))
    }

    /// `owner.name = value`
    pub fn set_attribute(&mut self, owner: &Operand, name: Name, value: &Operand) -> Flow<Operand> {
        let (owner, module) = (self.atom(owner.clone()), self.function.module);
        let (cases, rest) = self.cases(owner.ty, |this, object| match object {
            Object::Instance(class) if this.program.may_reach(class, name, module) => {
                this.slot(class, name).map(Source::Field)
            }
            Object::Class(class) if this.analysis.may_set_member(class, name, module) => {
                Some(Source::Member(class))
            }
            Object::Module(owner) => this
                .program
                .public_variable(owner, name)
                .filter(|&variable| !this.program.variable(variable).constant)
                .map(Source::Variable),
            _ => None,
        });
        self.dispatch(&owner, &cases, rest, Type::NIL, &mut |this, source| {
            let home = match source {
                Some(&Source::Field(slot)) => this.field_home(&owner, slot),
                Some(&Source::Member(class)) => this.global_home(Purpose::Member(class, name)),
                Some(&Source::Variable(variable)) => {
                    this.check_set(variable);
                    this.global_home(Purpose::Variable(variable))
                }
                _ => {
                    let done = runtime!(this.jp_set_attribute(
                        &owner,
                        this.name(name),
                        this.module_number(),
                        value
                    ));
                    return if rest.is_dynamic() { Ok(done) } else { Err(Diverged) };
                }
            };
            this.store(home, value);
            Ok(Operand::nil(this.at))
        })
    }
}
