//! Writes the reading and the setting of attributes.

use smallvec::{SmallVec, smallvec};

use super::Writer;
use super::declare::Global;
use super::value::{Purity, Temporaries, Value};
use crate::japl::infer::{Destination, Object, Place};
use crate::japl::types::Type;
use crate::nif::{Ident, Name, nif};

/// One place that an attribute may be in. Objects that have the same share the code for it.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Field {
        is_optional: bool,
    },
    Global(Global),
    /// A member that is read through an instance, and may be a function.
    Method(Global),
    Variable(Name),
}

/// The sources to try in turn, of which only the last can be certain.
type Route = SmallVec<[Source; 2]>;

impl Writer<'_, '_, '_> {
    fn route(&self, owner: Object, name: Name) -> Option<Route> {
        let analysis = self.analysis();
        if let Object::Module(module) = owner {
            return Some(smallvec![Source::Variable(self.program.public_variable(module, name)?)]);
        }
        let mut route = Route::new();
        for (place, ty) in analysis.lookup(owner, name, self.function.module).places {
            let may_bind = matches!(owner, Object::Instance(_)) && ty.may_be_object();
            route.push(match place {
                Place::Field(_) => {
                    Source::Field { is_optional: !analysis.is_always_set(place, name) }
                }
                Place::Member(class) if may_bind => Source::Method(Global::Member(class, name)),
                Place::Member(class) => Source::Global(Global::Member(class, name)),
            });
        }
        (!route.is_empty()).then_some(route)
    }

    /// `owner.name`, whose value is of type `ty`.
    pub fn attribute(&mut self, mut owner: Value, name: Name, ty: Type) -> Value {
        let (routes, rest) = self.partition(owner.ty, |this, object| this.route(object, name));
        // How often the code will evaluate the owner.
        let uses = match &routes[..] {
            [] => 1,
            [(_, route)] if rest.is_never() => match route[..] {
                [Source::Field { is_optional: false }] => 1,
                [Source::Variable(_)] => 0,
                [Source::Global(global)] if !self.unit.contents(global).1 => 0,
                _ => 2,
            },
            _ => 2,
        };
        let mut temporaries = Temporaries::default();
        if uses > 1 {
            owner = self.hold(&mut temporaries, owner);
        }
        let mut arms = Vec::new();
        for (taken, route) in routes {
            let owner = self.fit(owner.clone(), taken);
            arms.push((taken, self.follow(&owner, name, &route, ty)));
        }
        let default = (!rest.is_never()).then(|| self.look_up(&owner, rest, name, ty));
        let value = self.choose(ty, &owner, arms, default);
        let value = self.after(owner.effect().filter(|_| uses == 0), value);
        self.with(temporaries, value)
    }

    /// The attribute of an owner that has no route, and so is of type `rest`.
    fn look_up(&mut self, owner: &Value, rest: Type, name: Name, ty: Type) -> Value {
        let (at, owner) = (self.at, &owner.node);
        if !rest.is_dynamic() && self.analysis().kinds_with_method(rest, name).is_empty() {
            return Value::fault(nif!(at => (noattr {owner} {Ident(name)})));
        }
        let module = self.module_number();
        Value::impure(nif!(at => (getattr {self.ty(ty)} {owner} {Ident(name)} {module})), ty)
    }

    fn follow(&mut self, owner: &Value, name: Name, route: &[Source], ty: Type) -> Value {
        let Some((&source, later)) = route.split_first() else {
            return self.look_up(owner, Type::NEVER, name, ty);
        };
        let value = self.load(owner, name, source, ty);
        let is_set = match source {
            Source::Field { is_optional: true } => {
                nif!(self.at => (hasfield {&owner.node} {Ident(name)}))
            }
            Source::Global(global) | Source::Method(global) if self.unit.contents(global).1 => {
                nif!(self.at => (isset {self.global(global)}))
            }
            _ => return value,
        };
        let otherwise = self.follow(owner, name, later, ty);
        self.conditional(ty, is_set, value, otherwise)
    }

    fn load(&mut self, owner: &Value, name: Name, source: Source, ty: Type) -> Value {
        let at = self.at;
        match source {
            Source::Field { .. } => {
                let purity =
                    if owner.purity == Purity::Impure { Purity::Impure } else { Purity::Pure };
                Value::new(
                    nif!(at => (field {self.ty(ty)} {&owner.node} {Ident(name)})),
                    ty,
                    purity,
                )
            }
            Source::Global(global) => self.read_global(global),
            Source::Method(global) => {
                let member = self.read_global(global).node;
                Value::impure(nif!(at => (bind {self.ty(ty)} {member} {&owner.node})), ty)
            }
            Source::Variable(variable) => self.read(variable),
        }
    }

    /// `owner.name = value`, as an action.
    pub fn set_attribute(&mut self, mut owner: Value, name: Name, mut value: Value) -> Value {
        let (at, module) = (self.at, self.function.module);
        let (destinations, rest) = self.partition(owner.ty, |this, object| {
            // Whatever their classes, instances share one `setfield`.
            match this.analysis().destination(object, name, module)? {
                Destination::Field(_) => Some(None),
                Destination::Member(class) => Some(Some(Global::Member(class, name))),
                Destination::Variable(variable) => Some(Some(Global::Variable(variable))),
            }
        });
        let mut temporaries = Temporaries::default();
        let is_direct =
            destinations.is_empty() || rest.is_never() && matches!(destinations[..], [(_, None)]);
        if !is_direct {
            owner = self.hold(&mut temporaries, owner);
            value = self.hold(&mut temporaries, value);
        }
        let mut arms = Vec::new();
        for (taken, global) in destinations {
            let stored = match global {
                Some(Global::Variable(variable)) => self.assign(variable, value.clone()),
                Some(global) => Value::action(self.write_global(global, value.clone())),
                None => {
                    let owner = self.fit(owner.clone(), taken).node;
                    Value::action(nif!(at => (setfield {owner} {Ident(name)} {&value.node})))
                }
            };
            arms.push((taken, stored));
        }
        let default = (!rest.is_never()).then(|| {
            let module = self.module_number();
            let set = nif!(at => (setattr {&owner.node} {Ident(name)} {module} {&value.node}));
            self.fit(Value::action(set), if rest.is_dynamic() { Type::NIL } else { Type::NEVER })
        });
        let stored = self.choose(Type::NIL, &owner, arms, default);
        self.with(temporaries, stored)
    }
}
