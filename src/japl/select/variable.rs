//! Reads and writes variables, wherever they live.

use super::code::{Code, Diverged, runtime};
use super::data::Purpose;
use super::layout::{CONTENTS, Laid};
use super::operand::{Operand, Rep, is_traced};
use crate::japl::infer::Type;
use crate::japl::program::Storage;
use crate::nif::{Name, Node, nif};

/// Where a value is kept.
pub struct Home {
    pub place: Node,
    pub rep: Rep,
    /// The place that says whether it is set, unless it always is.
    pub flag: Option<Node>,
    /// The object that it is part of, if the collector must hear of a store.
    pub owner: Option<Node>,
    pub is_item: bool,
}

impl Code<'_, '_, '_> {
    fn held_type(&self, name: Name) -> Type {
        self.analysis.variable_type(self.version, name)
    }

    fn box_for(&self, name: Name) -> Laid {
        let ty = self.held_type(name);
        Laid::Box(Rep::of(ty), is_traced(ty), self.program.variable(name).may_be_unset)
    }

    /// Whether a variable only ever holds one static object, and so needs no room.
    pub fn is_elided(&self, name: Name) -> bool {
        let variable = self.program.variable(name);
        variable.storage != Storage::Shared
            && !variable.may_be_unset
            && self.unit.static_object(self.held_type(name)).is_some()
    }

    pub fn global_home(&mut self, purpose: Purpose) -> Home {
        let (at, global) = (self.at, self.unit.global(purpose));
        Home {
            place: nif!(at => {global.name}),
            rep: Rep::of(global.ty),
            flag: global.flag.map(|flag| nif!(at => {flag})),
            owner: None,
            is_item: false,
        }
    }

    fn home(&mut self, name: Name) -> Home {
        let (at, symbol) = (self.at, nif!(self.at => {name}));
        match self.program.variable(name).storage {
            Storage::Global => self.global_home(Purpose::Variable(name)),
            Storage::Local => {
                let flag = self.locals.get(&name).copied().flatten().map(|flag| nif!(at => {flag}));
                Home {
                    place: symbol,
                    rep: Rep::of(self.held_type(name)),
                    flag,
                    owner: None,
                    is_item: false,
                }
            }
            Storage::Shared => {
                let slot = self.unit.layout(self.box_for(name)).slots[&Name::new(CONTENTS)];
                Home {
                    place: slot.place(at, &symbol),
                    rep: slot.rep,
                    flag: slot.flag_place(at, &symbol),
                    owner: Some(symbol),
                    is_item: false,
                }
            }
        }
    }

    /// Raises a ReferenceError if a variable is unset.
    pub fn check_set(&mut self, name: Name) {
        if let Some(flag) =
            self.program.variable(name).may_be_unset.then(|| self.home(name).flag).flatten()
        {
            self.unless(flag, |this| {
                runtime!(this.jp_throw_unbound(nif!(this.at => {name.stem()})));
                Err(Diverged)
            });
        }
    }

    pub fn read(&mut self, name: Name) -> Operand {
        self.check_set(name);
        let (variable, ty) = (self.program.variable(name), self.held_type(name));
        if let Some(literal) = self.program.literal_in(name) {
            return self.literal(literal);
        }
        if let Some(object) = self.unit.static_object(ty) {
            return Operand::new(self.unit.address_of(self.at, object), ty);
        }
        let value = Operand::new(self.home(name).place, ty);
        if variable.storage == Storage::Local && !variable.changes_in_expression {
            value
        } else {
            self.copy(name.stem(), value)
        }
    }

    pub fn store(&mut self, home: Home, value: &Operand) {
        let node = self.convert(value, home.rep);
        self.assign(home.place, node);
        if let Some(flag) = home.flag {
            self.assign(flag, nif!(self.at => (true)));
        }
        if let Some(owner) = home.owner.filter(|_| is_traced(value.ty)) {
            match (home.is_item, value.rep) {
                (false, _) => runtime!(self.jp_written(owner)),
                (true, Rep::Ref) => runtime!(self.jp_item_written(owner, value)),
                (true, _) => {
                    runtime!(self.jp_item_written(owner, runtime!(self.jp_object_in(value))))
                }
            };
        }
    }

    pub fn write(&mut self, name: Name, value: &Operand) {
        if !self.is_elided(name) {
            let home = self.home(name);
            self.store(home, value);
        }
    }

    /// Makes the object that the closures in a variable's initialiser will share.
    pub fn prepare(&mut self, name: Name) {
        if self.program.variable(name).storage == Storage::Shared {
            let shared = self.allocate(self.box_for(name), &[]);
            self.declare(name, Type::ANY, Rep::Ref, Some(shared.node));
            self.locals.insert(name, None);
        }
    }

    /// Gives a new or prepared variable its first value.
    pub fn initialise(&mut self, name: Name, value: &Operand) {
        if self.program.variable(name).storage != Storage::Local || self.locals.contains_key(&name)
        {
            self.write(name, value);
        } else if !self.is_elided(name) {
            let rep = Rep::of(self.held_type(name));
            let direct = (value.rep == rep).then(|| self.take_back(value)).flatten();
            let value = direct.map_or_else(|| self.convert(value, rep), |(_, value)| value);
            self.declare_local(name, Some(value));
        }
    }

    pub fn bind(&mut self, name: Name, value: &Operand) {
        self.prepare(name);
        self.initialise(name, value);
    }

    fn declare_local(&mut self, name: Name, value: Option<Node>) {
        let (ty, is_set) = (self.held_type(name), nif!(self.at => {value.is_some()}));
        self.declare(name, ty, Rep::of(ty), value);
        let flag = self
            .program
            .variable(name)
            .may_be_unset
            .then(|| self.symbol(&format!("has_{}", name.stem())));
        flag.into_iter().for_each(|flag| {
            _ = self.declare(flag, Type::BOOLEAN, Rep::Boolean, Some(is_set.clone()))
        });
        self.locals.insert(name, flag);
    }

    /// In a module's body, declares the module-wide locals that a use may come before.
    pub fn declare_early_globals(&mut self) {
        let module = &self.program.modules[self.function.module];
        if module.body == self.analysis.function_of(self.version) {
            for &name in &module.globals {
                let variable = self.program.variable(name);
                if variable.storage == Storage::Local && variable.may_be_unset {
                    self.declare_local(name, None);
                }
            }
        }
    }

    /// `del name`
    pub fn unbind(&mut self, name: Name) {
        self.check_set(name);
        let home = self.home(name);
        if is_traced(self.held_type(name))
            && self.unit.static_object(self.held_type(name)).is_none()
        {
            let nil = self.convert(&Operand::nil(self.at), home.rep);
            self.assign(home.place, nil);
        }
        home.flag.into_iter().for_each(|flag| self.assign(flag, nif!(self.at => (false))));
    }
}
