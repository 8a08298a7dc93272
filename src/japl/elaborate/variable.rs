//! Reads and writes variables: locals, the cells that closures share, and globals.

use super::declare::{CELL_FIELD, Global};
use super::value::{Purity, Temporaries, Value};
use super::{Entity, Writer};
use crate::japl::program::Storage;
use crate::japl::types::Type;
use crate::nif::{Def, Ident, Name, Node, nif};

fn cell_field() -> Ident {
    Ident(Name::new(CELL_FIELD))
}

impl Writer<'_, '_, '_> {
    /// Everything that a variable ever holds.
    pub fn held_type(&self, name: Name) -> Type {
        self.analysis().variable_type(self.version, name)
    }

    /// Whether a variable only ever holds one static object, and so needs no room.
    pub fn is_elided(&self, name: Name) -> bool {
        let variable = self.program.variable(name);
        variable.storage != Storage::Shared
            && !variable.may_be_unset
            && self.unit.static_object(self.held_type(name)).is_some()
    }

    pub fn global(&mut self, global: Global) -> Name {
        self.unit.name_of(Entity::Global(global))
    }

    /// The value of a global that is set.
    pub fn read_global(&mut self, global: Global) -> Value {
        let (ty, _) = self.unit.contents(global);
        match self.unit.constant_in(global) {
            Some(constant) => Value::new(constant.with_pos(self.at), ty, Purity::Stable),
            None => Value::new(nif!(self.at => {self.global(global)}), ty, Purity::Pure),
        }
    }

    pub fn write_global(&mut self, global: Global, value: Value) -> Node {
        let (ty, _) = self.unit.contents(global);
        nif!(self.at => (asgn {self.global(global)} {self.fit(value, ty).node}))
    }

    /// The statement that raises a ReferenceError if a variable is unset, unless it never is.
    pub fn check_set(&mut self, name: Name) -> Option<Node> {
        let (at, variable) = (self.at, self.program.variable(name));
        let is_set = match variable.storage {
            _ if !variable.may_be_unset => return None,
            Storage::Local => nif!(at => {self.flag(name)?}),
            Storage::Shared => nif!(at => (hasfield {name} {cell_field()})),
            Storage::Global => nif!(at => (isset {self.global(Global::Variable(name))})),
        };
        Some(nif!(at => (if (elif (not {is_set}) (stmts (unbound {name.stem()}))))))
    }

    fn flag(&self, name: Name) -> Option<Name> {
        self.locals.get(&name).copied().flatten()
    }

    pub fn read(&mut self, name: Name) -> Value {
        let (at, variable, ty) = (self.at, self.program.variable(name), self.held_type(name));
        let value = if let Some(literal) = self.program.literal_in(name) {
            self.literal(literal)
        } else if self.unit.static_object(ty).is_some() {
            self.constant(ty)
        } else {
            match variable.storage {
                Storage::Global => self.read_global(Global::Variable(name)),
                Storage::Shared => {
                    let field = nif!(at => (field {self.ty(ty)} {name} {cell_field()}));
                    Value::new(field, ty, Purity::Pure)
                }
                Storage::Local if variable.changes_in_expression => {
                    Value::new(nif!(at => {name}), ty, Purity::Pure)
                }
                Storage::Local => Value::new(nif!(at => {name}), ty, Purity::Stable),
            }
        };
        let check = self.check_set(name);
        self.after(check, value)
    }

    /// Sets a variable that has been declared, whether or not it was set.
    fn write(&mut self, name: Name, value: Value) -> Value {
        if self.is_elided(name) {
            return self.after(value.effect(), self.nil());
        }
        let (at, value) = (self.at, self.fit(value, self.held_type(name)));
        Value::action(match self.program.variable(name).storage {
            Storage::Global => self.write_global(Global::Variable(name), value),
            Storage::Shared => nif!(at => (setfield {name} {cell_field()} {value.node})),
            Storage::Local => nif!(at => (asgn {name} {value.node})),
        })
    }

    /// `name = value`, as an action.
    pub fn assign(&mut self, name: Name, value: Value) -> Value {
        let Some(check) = self.check_set(name) else { return self.write(name, value) };
        let mut temporaries = Temporaries::default();
        let value = self.hold(&mut temporaries, value);
        let written = self.write(name, value);
        let checked = self.after([check], written);
        self.with(temporaries, checked)
    }

    /// Makes the cell that the closures in a variable's initialiser will share.
    pub fn prepare(&mut self, name: Name, out: &mut Vec<Node>) {
        if self.program.variable(name).storage == Storage::Shared {
            let cell = self.unit.cell(self.held_type(name), name);
            out.push(nif!(self.at => (var {Def(name)} {cell} (new {cell}))));
            self.locals.insert(name, None);
        }
    }

    /// Gives a new or prepared variable its first value, or a top-level one a further one.
    pub fn initialise(&mut self, name: Name, value: Value, out: &mut Vec<Node>) {
        let is_local = self.program.variable(name).storage == Storage::Local;
        if is_local && !self.locals.contains_key(&name) && !self.is_elided(name) {
            let value = self.fit(value, self.held_type(name));
            return self.declare_local(name, Some(value.node), out);
        }
        out.extend(self.write(name, value).effect());
        if let Some(flag) = self.flag(name) {
            out.push(nif!(self.at => (asgn {flag} (true))));
        }
    }

    pub fn declare_local(&mut self, name: Name, value: Option<Node>, out: &mut Vec<Node>) {
        let (at, is_set) = (self.at, value.is_some());
        out.push(nif!(at => (var {Def(name)} {self.ty(self.held_type(name))} {value})));
        let mut flag = None;
        if self.program.variable(name).may_be_unset {
            let symbol = *flag.insert(self.symbol(&format!("has_{}", name.stem())));
            out.push(nif!(at => (var {Def(symbol)} {self.ty(Type::BOOLEAN)} {is_set})));
        }
        self.locals.insert(name, flag);
    }

    /// The symbol under which a parameter, an item or an exception of type `given` arrives. That is
    /// the variable itself if it `can_be_same` and is a plain local, and otherwise `out` copies it.
    pub fn receive(
        &mut self,
        name: Name,
        given: Type,
        can_be_same: bool,
        out: &mut Vec<Node>,
    ) -> Name {
        let variable = self.program.variable(name);
        if can_be_same && variable.storage == Storage::Local && !variable.may_be_unset {
            self.locals.insert(name, None);
            return name;
        }
        let symbol = self.symbol(name.stem());
        self.prepare(name, out);
        self.initialise(name, Value::new(nif!(self.at => {symbol}), given, Purity::Stable), out);
        symbol
    }

    /// `del name`
    pub fn unbind(&mut self, name: Name, out: &mut Vec<Node>) {
        let at = self.at;
        out.extend(self.check_set(name));
        out.push(match self.program.variable(name).storage {
            Storage::Global => nif!(at => (unset {self.global(Global::Variable(name))})),
            Storage::Shared => nif!(at => (unsetfield {name} {cell_field()})),
            Storage::Local => nif!(at => (unset {name})),
        });
        if let Some(flag) = self.flag(name) {
            out.push(nif!(at => (asgn {flag} (false))));
        }
    }
}
