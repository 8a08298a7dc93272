//! Reads the declarations, and reports what is wrong with them.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Class, Declarations, Export, Field, Global, Module, Proc, Record, RecordKind};
use crate::diagnostic::Diagnostics;
use crate::ir::views::is_private;
use crate::japl::library::{BuiltinId, Kind};
use crate::japl::typed::error::Fault;
use crate::japl::typed::{ClassId, Decl, Flags, Object, Part, RecordId, container_word};
use crate::japl::types::{Container, Type};
use crate::nif::{Name, Node, Pos, nif};

impl<'t> Declarations<'t> {
    /// Types may refer to each other in any order, so all are named before any is read.
    pub fn read(root: &'t Node, diagnostics: &mut Diagnostics) -> Self {
        let mut reader = Reader { found: Self::default(), at: root.pos(), diagnostics };
        let Decl::Program { declarations, .. } = Decl::of(root) else { return reader.found };
        reader.check_names(declarations);
        let steps = [Reader::name_type, Reader::union, Reader::contents, Reader::references];
        for step in steps {
            for node in declarations {
                reader.at = node.pos();
                step(&mut reader, node);
            }
        }
        reader.found
    }
}

struct Reader<'d, 't> {
    found: Declarations<'t>,
    at: Pos,
    diagnostics: &'d mut Diagnostics,
}

impl<'t> Reader<'_, 't> {
    fn check_names(&mut self, declarations: &[Node]) {
        let mut defined = FxHashSet::default();
        for node in declarations {
            let Some(name) = node.children().first().and_then(Node::as_def) else { continue };
            self.at = node.pos();
            if !defined.insert(name) {
                self.report(Fault::DefinedTwice(name));
            } else if !is_private(name) || name.stem() == name.as_str() {
                self.report(Fault::NotA(name, "a symbol that ends in a number"));
            }
        }
    }

    /// Every type but a union.
    fn name_type(&mut self, node: &'t Node) {
        let (name, object) = match Decl::of(node) {
            Decl::Container { name, kind, .. } => {
                let is_boxed = kind == container_word(Container::List, true);
                match Container::ALL.into_iter().find(|&it| kind == container_word(it, is_boxed)) {
                    Some(container) => {
                        _ = self.found.types.add_container(name, container, is_boxed)
                    }
                    None => self.report(Fault::NotA(kind, "a kind of container")),
                }
                return;
            }
            Decl::Class { name, title, base, flags, .. } => {
                let base = base.and_then(Node::as_sym).and_then(|base| self.class(base));
                let flags = self.flags(flags, Flags::EXCEPTION);
                let class = Class { name, title, base, flags, members: vec![], records: vec![] };
                (name, Object::Class(self.found.classes.push(class)))
            }
            Decl::Instance { name, class, flags, .. } => {
                let Some(class) = self.class(class) else { return };
                let flags = self.flags(flags, Flags::OPEN);
                let record = self.add_record(name, RecordKind::Instance(class), flags);
                self.found.classes[class].records.push(record);
                (name, Object::Record(record))
            }
            Decl::Closure { name, title, least, most, entry, flags, .. } => {
                if !(0 <= least && least <= most && most <= i32::MAX.into()) {
                    self.report(Fault::Expected("a range of numbers of arguments"));
                }
                let entry = entry.and_then(Node::as_sym);
                let kind = RecordKind::Closure { title, least, most, entry };
                let flags = self.flags(flags, Flags::STATIC);
                (name, Object::Record(self.add_record(name, kind, flags)))
            }
            Decl::Cell { name, .. } => {
                (name, Object::Record(self.add_record(name, RecordKind::Cell, Flags::empty())))
            }
            Decl::Module { name, title, .. } => {
                let module = Module { name, title, members: Vec::new() };
                (name, Object::Module(self.found.modules.push(module)))
            }
            _ => return,
        };
        let objects = self.found.types.add_objects(vec![object]);
        self.found.types.name(name, Type { objects, ..Type::NEVER });
    }

    fn add_record(&mut self, name: Name, kind: RecordKind<'t>, flags: Flags) -> RecordId {
        self.found.records.push(Record { name, kind, flags, fields: IndexMap::default() })
    }

    fn union(&mut self, node: &'t Node) {
        let Decl::Union { name, alternatives } = Decl::of(node) else { return };
        let (mut union, mut objects) = (Type::NEVER, Vec::new());
        for alternative in alternatives {
            match Part::of(alternative) {
                Part::Builtin { home, name } => {
                    if BuiltinId::primitive(name).is_some() {
                        self.report(Fault::NotA(name, "a value"));
                    }
                    objects.extend(self.builtin(home, name).map(Object::Builtin));
                }
                Part::Bound { closure, instance } => {
                    let records = self.record(closure).zip(self.record(instance));
                    objects.extend(records.map(|(it, receiver)| Object::Bound(it, receiver)));
                }
                _ => {
                    let ty = self.ty(alternative);
                    union.scalars |= ty.scalars;
                    objects.extend_from_slice(self.found.types.objects(ty));
                    for (container, first) in ty.containers() {
                        if union.container(container).is_some_and(|other| other != first) {
                            self.report(Fault::TwoContainers);
                        }
                        union = union.with(container, Some(first));
                    }
                }
            }
        }
        let objects = self.found.types.add_objects(objects);
        let union = if union.is_dynamic() { Type::ANY } else { union };
        self.found.types.name(name, Type { objects, ..union });
    }

    /// All that has a type.
    fn contents(&mut self, node: &'t Node) {
        match Decl::of(node) {
            Decl::Container { name, parts, .. } => self.container_parts(name, parts),
            Decl::Instance { name, fields, .. }
            | Decl::Closure { name, fields, .. }
            | Decl::Cell { name, fields } => {
                let fields = self.fields(fields);
                let Some(record) = self.record(name) else { return };
                if self.found.records[record].flags.contains(Flags::STATIC) && !fields.is_empty() {
                    self.report(Fault::Expected("a closure without fields, since it is static"));
                }
                self.found.records[record].fields = fields;
            }
            Decl::Global { name, ty: written_type, value, flags } => {
                let (ty, flags) = (self.ty(written_type), self.flags(flags, Flags::OPTIONAL));
                self.found
                    .globals
                    .insert(name, Global { at: node.pos(), ty, written_type, value, flags });
            }
            Decl::Method { kind, name, closure } => self.method(kind, name, closure),
            Decl::Proc { name, title, flags, params, result, body } => {
                let allowed = Flags::GENERATOR | Flags::ASYNC | Flags::SMALL | Flags::ONCE;
                let (title, flags) = (title.and_then(Node::as_str), self.flags(flags, allowed));
                let (params, result) = (self.params(params), self.ty(result));
                self.found.procs.insert(name, Proc { node, title, flags, params, result, body });
            }
            Decl::Entry { name, value } => _ = self.found.entries.insert(name, value),
            _ => {}
        }
    }

    fn container_parts(&mut self, name: Name, parts: &[Node]) {
        let Some((container, first)) = self.named(name).containers().next() else { return };
        if parts.len() > container.width() {
            self.report(Fault::Expected("a container with fewer parts"));
        }
        for (cell, part) in container.cells(first).zip(parts) {
            let ty = self.ty(part);
            self.found.types.set_part(cell, ty, part);
        }
    }

    fn fields(&mut self, nodes: &'t [Node]) -> IndexMap<Name, Field, FxBuildHasher> {
        let mut fields = IndexMap::default();
        for node in nodes {
            let Part::Field { name, ty, flags } = Part::of(node) else { continue };
            let flags = self.flags(flags, Flags::OPTIONAL | Flags::NAMED);
            if fields
                .insert(name, Field { ty: self.ty(ty), written_type: ty.clone(), flags })
                .is_some()
            {
                self.report(Fault::ListedTwice(name));
            }
        }
        fields
    }

    fn params(&mut self, params: &Node) -> Vec<(Name, Type)> {
        let param = |param| match Part::of(param) {
            Part::Param { name, ty } => Some((name, self.ty(ty))),
            _ => None,
        };
        params.children().iter().filter_map(param).collect()
    }

    /// All that names a global or an entry.
    fn references(&mut self, node: &'t Node) {
        match Decl::of(node) {
            Decl::Class { name, members, .. } | Decl::Module { name, members, .. } => {
                let members = members.iter().filter_map(|member| self.export(member)).collect();
                match self.found.types.sole_object(self.named(name)) {
                    Some(Object::Class(class)) => self.found.classes[class].members = members,
                    Some(Object::Module(module)) => self.found.modules[module].members = members,
                    _ => {}
                }
            }
            Decl::Closure { entry: Some(entry), .. } => {
                let entry = entry.as_sym().filter(|it| !self.found.entries.contains_key(it));
                if let Some(missing) = entry {
                    self.report(Fault::NotA(missing, "an entry"));
                }
            }
            _ => {}
        }
    }

    fn export(&mut self, node: &Node) -> Option<Export> {
        let Part::Export { name, global, flags } = Part::of(node) else { return None };
        if !self.found.globals.contains_key(&global) {
            self.report(Fault::NotA(global, "a global"));
        }
        Some(Export { name, global, flags: self.flags(flags, Flags::CONST) })
    }

    fn named(&self, name: Name) -> Type {
        self.found.types.find(&nif!(self.at => {name})).unwrap_or(Type::NEVER)
    }

    fn ty(&mut self, node: &Node) -> Type {
        self.found.types.find(node).unwrap_or_else(|| {
            Fault::Expected("a declared type").report(node.pos().or(self.at), self.diagnostics);
            Type::NEVER
        })
    }

    fn class(&mut self, name: Name) -> Option<ClassId> {
        let Some(Object::Class(class)) = self.found.types.sole_object(self.named(name)) else {
            self.report(Fault::NotA(name, "a class that is declared before this"));
            return None;
        };
        Some(class)
    }

    fn record(&mut self, name: Name) -> Option<RecordId> {
        let record = self.found.sole_record(self.named(name));
        if record.is_none() {
            self.report(Fault::NotA(name, "a record"));
        }
        record
    }

    fn method(&mut self, home: Name, name: Name, closure: Option<&Node>) {
        let Some(kind) = Kind::named(home.as_bytes()) else {
            return self.report(Fault::NotA(home, "a kind of value"));
        };
        let function = match closure.and_then(Node::as_sym) {
            Some(closure) => self.record(closure).map(Object::Record),
            None => self.builtin(home, name).map(Object::Builtin),
        };
        let can_be_called = |function: &Object| match *function {
            Object::Record(record) => {
                let Record { kind, flags, .. } = self.found.records[record];
                flags.contains(Flags::STATIC)
                    && matches!(kind, RecordKind::Closure { entry: Some(_), .. })
            }
            _ => true,
        };
        match function.filter(can_be_called) {
            Some(function) => self.found.methods.push((kind, name, function)),
            None => self.report(Fault::NotA(name, "a method")),
        }
    }

    fn builtin(&mut self, home: Name, name: Name) -> Option<BuiltinId> {
        let builtin = BuiltinId::spelled(home, name);
        if builtin.is_none() {
            self.report(Fault::NotA(name, "a built-in of that home"));
        }
        builtin
    }

    fn flags(&mut self, node: Option<&Node>, allowed: Flags) -> Flags {
        Flags::read(node, allowed).unwrap_or_else(|word| {
            self.report(Fault::NotA(word, "a flag of this form"));
            Flags::empty()
        })
    }

    fn report(&mut self, fault: Fault) {
        fault.report(self.at, self.diagnostics);
    }
}
