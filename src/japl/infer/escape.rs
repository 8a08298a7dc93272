//! What follows when untyped code gets hold of an object.

use super::Analysis;
use super::object::{Instance, Object};
use crate::japl::library::Reflection;
use crate::japl::program::ClassId;
use crate::japl::types::Type;
use crate::nif::Name;

impl Analysis<'_, '_> {
    pub(super) fn handle_escapes(&mut self) {
        loop {
            self.merge_fields();
            let Some(object) = self.store.escaped.pop() else { return };
            if self.escaped.insert(object) {
                self.handle_escape(object);
            }
        }
    }

    fn handle_escape(&mut self, object: Object) {
        match object {
            Object::Closure(closure) => {
                let entry = self.entry(closure);
                for cell in self.versions[entry].params.clone() {
                    self.store.flow(cell, Type::ANY);
                }
                self.store.leak(self.versions[entry].result);
            }
            Object::Bound(closure, instance) => {
                self.store.escaped.extend([Object::Closure(closure), Object::Instance(instance)])
            }
            Object::Instance(instance) if instance != self.classes[instance.class].common => {
                let common = self.classes[instance.class].common;
                self.store.merge_instances(common, instance);
                self.store.escaped.push(Object::Instance(common));
            }
            Object::Instance(Instance { class, .. }) => {
                for &ancestor in &self.program.classes[class].order {
                    self.store.flow(self.classes[ancestor].within_any, Type::NIL);
                    self.expose_all(ancestor);
                }
            }
            Object::Class(class) => {
                self.store.escaped.push(Object::Instance(self.classes[class].common));
                for &ancestor in &self.program.classes[class].order {
                    self.classes[ancestor].constructed_dynamically = true;
                    self.expose_all(ancestor);
                }
            }
            Object::Module(module) => {
                for &name in &self.program.modules[module].globals {
                    let variable = self.program.variable(name);
                    if variable.public {
                        let cell = self.variable_cell(self.main, name);
                        self.store.leak(cell);
                        if !variable.constant
                            && self.program.assigned_attributes.contains(&Name::new(name.stem()))
                        {
                            self.store.flow(cell, Type::ANY);
                        }
                    }
                }
            }
            Object::Builtin(_) => {}
        }
    }

    /// Whether untyped code can get hold of such an instance, or make one.
    pub fn is_open(&self, instance: Instance) -> bool {
        self.escaped.contains(&Object::Instance(instance))
    }

    /// Whether untyped code can read the members of a class, through it or through a subclass.
    pub fn has_visible_members(&self, class: ClassId) -> bool {
        !self.store.peek(self.classes[class].within_any).is_never()
    }

    pub(super) fn read_dynamically(&mut self, name: Name) {
        if self.dynamic_reads.insert(name, ()).is_some() {
            return;
        }
        self.expose_everywhere(name);
        for &(_, method) in self.program.provided_methods(name) {
            let closure = self.provided(method);
            self.store.escaped.push(Object::Closure(closure));
        }
        // These may be the methods of `Exception`, which work on whatever they are given.
        match name.as_str() {
            "init" => self.write_dynamically(Name::new("message")),
            "toString" => self.read_dynamically(Name::new("message")),
            _ => {}
        }
    }

    pub(super) fn write_dynamically(&mut self, name: Name) {
        if self.dynamic_writes.insert(name) {
            self.expose_everywhere(name);
        }
    }

    /// For an attribute whose name is only known at run time.
    pub(super) fn expose_every_name(&mut self, access: Reflection) {
        let exposed = match access {
            Reflection::Reads => &mut self.reads_every_name,
            Reflection::Writes => &mut self.writes_every_name,
        };
        if !std::mem::replace(exposed, true) {
            self.classes.indices().for_each(|class| self.expose_all(class));
            self.read_dynamically(Name::new("init"));
        }
    }

    /// Takes note of a class's new cell for an attribute.
    pub(super) fn add_attribute(&mut self, class: ClassId, name: Name) {
        self.attribute_owners.entry(name).or_default().push(class);
        self.expose(class, name);
    }

    fn expose_everywhere(&mut self, name: Name) {
        for class in self.attribute_owners.get(&name).cloned().unwrap_or_default() {
            self.expose(class, name);
        }
    }

    fn expose_all(&mut self, class: ClassId) {
        let state = &self.classes[class];
        let fields = self.fields(state.common).map(|(name, _)| name);
        for name in fields.chain(state.members.keys().copied()).collect::<Vec<_>>() {
            self.expose(class, name);
        }
    }

    /// Connects the cells of one attribute of a class to the untyped code that can reach them.
    fn expose(&mut self, class: ClassId, name: Name) {
        if !self.has_visible_members(class) {
            return;
        }
        let is_exception = self.program.classes[class].is_exception;
        let read = self.reads_every_name
            || self.dynamic_reads.contains_key(&name)
            || is_exception && name == "message";
        let written = self.writes_every_name || self.dynamic_writes.contains(&name);
        let common = self.classes[class].common;
        if let Some(field) = self.find_field(common, name).filter(|_| self.is_open(common)) {
            if read {
                self.store.leak(field);
            }
            if written {
                self.store.flow(field, Type::ANY);
            }
        }
        if let Some(&member) = self.classes[class].members.get(&name) {
            let constructs = name == "init" && self.classes[class].constructed_dynamically;
            if read || constructs || name == "toString" || name == "iter" {
                self.store.leak(member);
            }
            if written && self.escaped.contains(&Object::Class(class)) {
                self.store.flow(member, Type::ANY);
            }
        }
    }
}
