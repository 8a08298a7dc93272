//! Declares classes, records, modules and globals, with what the runtime may look up in them.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Entity, Unit, Writer};
use crate::japl::infer::{ClosureId, Instance, Object, Place};
use crate::japl::library::{Builtin, Home, Kind};
use crate::japl::program::{ClassId, ModuleId, Storage};
use crate::japl::typed::{Flags, container_word, stem_of};
use crate::japl::types::{Literal, Type};
use crate::nif::{Def, Ident, Name, Node, nif};

/// The members of a class that the runtime looks for of its own accord.
const CALLED_BACK: [&str; 3] = ["toString", "iter", "message"];

/// The one field of a `cell`.
pub const CELL_FIELD: &str = "value";

/// What a global is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Global {
    Variable(Name),
    Member(ClassId, Name),
    /// Whether a module's body has been started.
    Started(ModuleId),
}

/// What a closure holds: for a captured variable, or for the default of a parameter, a field.
pub type Environment = IndexMap<Name, Captured, FxBuildHasher>;

pub struct Captured {
    pub field: Name,
    pub ty: Node,
}

impl<'t> Unit<'_, 't> {
    pub fn stem(&self, entity: Entity) -> String {
        let function = |version| {
            let titles = self.program.qualified_title(self.analysis.function_of(version));
            stem_of(&titles.join(&b'_'))
        };
        match entity {
            Entity::Container(container, _) => container_word(container, false).into(),
            Entity::Object(object @ Object::Class(_)) => stem_of(self.title(object)) + "_class",
            Entity::Object(object) => stem_of(self.title(object)),
            Entity::Cell(..) => "shared".into(),
            Entity::Global(Global::Variable(name)) => name.stem().into(),
            Entity::Global(Global::Member(class, name)) => {
                let class = stem_of(self.program.classes[class].title);
                format!("{class}_{}", stem_of(name.as_bytes()))
            }
            Entity::Global(Global::Started(module)) => {
                stem_of(self.program.modules[module].title) + "_started"
            }
            Entity::Version(version) => function(version),
            Entity::Entry(version) => format!("enter_{}", function(version)),
        }
    }

    fn title(&self, object: Object) -> &'t [u8] {
        self.analysis.title(object)
    }

    pub fn declare(&mut self, entity: Entity, name: Name) {
        let at = self.at;
        let node = match entity {
            Entity::Container(container, first) => self.container(name, container, first),
            Entity::Object(Object::Class(class)) => self.class(name, class),
            Entity::Object(Object::Instance(instance)) => self.instance(name, instance),
            Entity::Object(Object::Closure(closure)) => self.closure(name, closure),
            Entity::Object(object) => {
                let members = self.module_members(object);
                nif!(at => (module {Def(name)} {self.title(object)} {..members}))
            }
            Entity::Cell(ty, is_optional) => {
                let (field, ty) = (Ident(Name::new(CELL_FIELD)), self.type_node(at, ty));
                let flags = Flags::OPTIONAL.when(is_optional);
                nif!(at => (cell {Def(name)} (fld {field} {ty} {flags})))
            }
            Entity::Global(global) => self.global_declaration(name, global),
            Entity::Version(version) => Writer::new(self, version).proc(name),
            Entity::Entry(version) => Writer::new(self, version).entry(name),
        };
        match entity {
            Entity::Object(Object::Class(class)) => _ = self.classes.insert(class, node),
            Entity::Object(Object::Instance(instance)) if self.analysis.is_open(instance) => {
                self.open_instances.push(node);
            }
            Entity::Global(_) => self.globals.push(node),
            Entity::Version(_) | Entity::Entry(_) => self.procs.push(node),
            _ => self.types.push(node),
        }
    }

    fn class(&mut self, name: Name, id: ClassId) -> Node {
        let (program, analysis) = (self.program, &self.analysis);
        let is_looked_up = |name: Name| {
            analysis.has_visible_members(id)
                || program.deleted_attributes.contains(&name)
                || CALLED_BACK.contains(&name.as_str())
        };
        let mut members = Vec::new();
        for (&member, &cell) in &analysis.classes[id].members {
            if is_looked_up(member) && !analysis.store.peek(cell).is_never() {
                members.push((member, Global::Member(id, member), false));
            }
        }
        let common = analysis.classes[id].common;
        if analysis.is_open(common) {
            self.name_of(Entity::Object(Object::Instance(common)));
        }
        let class = &program.classes[id];
        let base = class.base.map(|base| self.name_of(Entity::Object(Object::Class(base))));
        let (flags, members) = (Flags::EXCEPTION.when(class.is_exception), self.exports(members));
        nif!(self.at => (class {Def(name)} {class.title} {base} {flags} {..members}))
    }

    fn instance(&mut self, name: Name, instance: Instance) -> Node {
        let (at, class, is_open) = (self.at, instance.class, self.analysis.is_open(instance));
        let is_visible = is_open || self.program.classes[class].is_exception;
        let mut fields = Vec::new();
        for (field, cell) in Vec::from_iter(self.analysis.fields(instance)) {
            let ty = self.analysis.store.peek(cell);
            if ty.is_never() {
                continue;
            }
            let is_optional = !self.analysis.is_always_set(Place::Field(instance), field);
            let is_named = is_visible || self.program.deleted_attributes.contains(&field);
            let flags = Flags::OPTIONAL.when(is_optional) | Flags::NAMED.when(is_named);
            fields.push(nif!(at => (fld {Ident(field)} {self.type_node(at, ty)} {flags})));
        }
        let class = self.name_of(Entity::Object(Object::Class(class)));
        nif!(at => (instance {Def(name)} {class} {Flags::OPEN.when(is_open)} {..fields}))
    }

    fn closure(&mut self, name: Name, id: ClosureId) -> Node {
        let (at, closure) = (self.at, &self.analysis.closures[id]);
        let function = &self.program.functions[closure.function];
        let entry = closure.entry.map(|version| self.name_of(Entity::Entry(version)));
        let environment = self.environment(id);
        let fields = environment.values().map(|it| nif!(at => (fld {Ident(it.field)} {&it.ty} .)));
        nif!(at => (closure {Def(name)} {function.title} {function.least()} {function.most()}
            {entry} {Flags::STATIC.when(function.is_static)} {..fields}))
    }

    /// A variable that only ever holds one static object is left out.
    pub fn environment(&mut self, id: ClosureId) -> Rc<Environment> {
        if let Some(known) = self.environments.get(&id) {
            return known.clone();
        }
        let (at, program) = (self.at, self.program);
        let function = &program.functions[self.analysis.closures[id].function];
        let mut held = Vec::new();
        for &name in &function.captures {
            let maker = self.analysis.closures[id].maker.expect("a closure that captures has one");
            let ty = self.analysis.variable_type(maker, name);
            if program.variable(name).storage == Storage::Shared {
                held.push((name, "", nif!(at => {self.cell(ty, name)})));
            } else if self.static_object(ty).is_none() {
                held.push((name, "", self.type_node(at, ty)));
            }
        }
        for (index, param) in function.params.iter().enumerate() {
            if param.default.is_some_and(|default| Literal::written(default).is_none()) {
                let ty = self.analysis.store.peek(self.analysis.closures[id].defaults[index]);
                held.push((param.name, "default_", self.type_node(at, ty)));
            }
        }
        let (mut environment, mut taken) = (Environment::default(), FxHashSet::default());
        for (name, prefix, ty) in held {
            let mut field = prefix.to_owned() + &stem_of(name.stem().as_bytes());
            while !taken.insert(field.clone()) {
                field += &format!("_{}", environment.len());
            }
            environment.insert(name, Captured { field: Name::new(field), ty });
        }
        self.environments.entry(id).or_insert(environment.into()).clone()
    }

    /// The record for a shared variable that holds `ty`.
    pub fn cell(&mut self, ty: Type, variable: Name) -> Name {
        let ty = self.analysis.store.canonical(ty);
        self.name_of(Entity::Cell(ty, self.program.variable(variable).may_be_unset))
    }

    /// Only a module that untyped code gets hold of lists its members.
    fn module_members(&mut self, module: Object) -> Vec<Node> {
        let mut members = Vec::new();
        match module {
            _ if !self.analysis.escaped.contains(&module) => {}
            Object::Module(module) => {
                for &name in &self.program.modules[module].globals {
                    let variable = self.program.variable(name);
                    if variable.public {
                        let member = Name::new(name.stem());
                        members.push((member, Global::Variable(name), variable.constant));
                    }
                }
            }
            _ => unreachable!("a built-in or a bound method has no declaration"),
        }
        self.exports(members)
    }

    /// From the name of each member, its global, and whether it is a constant.
    fn exports(&mut self, members: Vec<(Name, Global, bool)>) -> Vec<Node> {
        let at = self.at;
        let export = |(name, global, is_constant)| {
            let global = self.name_of(Entity::Global(global));
            nif!(at => (export {Ident(name)} {global} {Flags::CONST.when(is_constant)}))
        };
        members.into_iter().map(export).collect()
    }

    /// The type of what a global holds, and whether it can be unset.
    pub fn contents(&mut self, global: Global) -> (Type, bool) {
        let analysis = &mut self.analysis;
        match global {
            Global::Variable(name) => (
                analysis.variable_type(analysis.main, name),
                self.program.variable(name).may_be_unset,
            ),
            Global::Member(class, name) => {
                let place = Place::Member(class);
                (analysis.place_type(place, name), !analysis.is_always_set(place, name))
            }
            Global::Started(_) => (Type::BOOLEAN, false),
        }
    }

    /// The value of a global that never has another.
    pub fn constant_in(&mut self, global: Global) -> Option<Node> {
        let (ty, _) = self.contents(global);
        self.static_object(ty)?;
        Some(nif!(self.at => (static {self.type_node(self.at, ty)})))
    }

    fn global_declaration(&mut self, name: Name, global: Global) -> Node {
        let at = match global {
            Global::Variable(variable) => self.program.variable(variable).at,
            _ => self.at,
        };
        let (ty, may_be_unset) = self.contents(global);
        let (ty, value) = (self.type_node(at, ty), self.constant_in(global));
        nif!(at => (global {Def(name)} {ty} {value} {Flags::OPTIONAL.when(may_be_unset)}))
    }

    /// The object that every value of a type is, if it is there before the program starts.
    pub fn static_object(&self, ty: Type) -> Option<Object> {
        self.analysis.store.sole_object(ty).filter(|&object| match object {
            Object::Closure(closure) => {
                self.program.functions[self.analysis.closures[closure].function].is_static
            }
            Object::Builtin(builtin) => !matches!(builtin.get().home, Home::Class(_)),
            Object::Module(_) => true,
            _ => false,
        })
    }

    /// The built-in methods that untyped code names.
    pub fn declare_methods(&mut self) {
        for name in Vec::from_iter(self.analysis.dynamic_reads.keys().copied()) {
            let intrinsic =
                |&kind: &Kind| Builtin::find(Home::Method(kind), name.as_str()).is_some();
            let mut methods: Vec<_> =
                Kind::ALL.into_iter().filter(intrinsic).map(|kind| (kind, None)).collect();
            for &(kind, function) in self.program.provided_methods(name) {
                let closure = Object::Closure(self.analysis.provided(function));
                methods.push((kind, Some(self.name_of(Entity::Object(closure)))));
            }
            for (kind, closure) in methods {
                let kind = Ident(Name::new(kind.name()));
                self.globals.push(nif!(self.at => (method {kind} {Ident(name)} {closure})));
            }
        }
    }
}
