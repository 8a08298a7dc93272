//! Describes the program to the runtime: its shapes, its roots and the methods that it looks up.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Unit;
use super::layout::Purpose;
use super::operand::{Rep, is_traced};
use crate::ir::imports::construct;
use crate::japl::library::{Builtin, Home};
use crate::japl::typed::{ClassId, Export, Flags, Object, RecordId, RecordKind, stem_of};
use crate::nif::{Def, Name, Node, nif};
use crate::runtime::api::{
    Constant, Field, Function, Global, TypeName, jp_field, jp_method, jp_program, jp_shape,
    jp_variable,
};

/// The objects that have a shape, in the order of their first use, with the constant for each.
pub type Shapes = IndexMap<Object, Name, FxBuildHasher>;

type Fields = Vec<(Field, Node)>;

impl<'t> Unit<'_, 't> {
    pub fn shape(&mut self, object: Object) -> Name {
        let class = self.class_of(object);
        // The runtime finds the shapes of a class's instances just after its own.
        if let Some(class) = class.filter(|&class| !self.shapes.contains_key(&Object::Class(class)))
        {
            self.add_shape(Object::Class(class));
            for &record in &self.declarations.classes[class].records {
                self.add_shape(Object::Record(record));
            }
        }
        self.shapes.get(&object).copied().unwrap_or_else(|| self.add_shape(object))
    }

    /// The class that an object is, or is an instance of.
    fn class_of(&self, object: Object) -> Option<ClassId> {
        match object {
            Object::Class(class) => Some(class),
            Object::Record(record) => match self.declarations.records[record].kind {
                RecordKind::Instance(class) => Some(class),
                _ => None,
            },
            _ => None,
        }
    }

    fn add_shape(&mut self, object: Object) -> Name {
        let stem = match object {
            _ if self.title_of(object).is_empty() => "shared".into(),
            Object::Class(_) => stem_of(self.title_of(object)) + "_class",
            Object::Bound(..) => stem_of(self.title_of(object)) + "_bound",
            _ => stem_of(self.title_of(object)),
        };
        let name = self.symbol(&format!("shape_{stem}"));
        self.shapes.insert(object, name);
        name
    }

    fn define_shapes(&mut self) {
        if self.shapes.is_empty() {
            return;
        }
        let (at, name) = (self.at, self.symbol("shape"));
        let numbered = self.shapes.values().zip(Constant::JP_FIRST_SHAPE.value()..);
        let constants = numbered.map(|(&shape, number)| nif!(at => (efld {Def(shape)} {number})));
        self.structures.push(nif!(at => (type {Def(name)} . (enum (u 32) {..constants}))));
    }

    pub fn title_of(&self, object: Object) -> &'t [u8] {
        let declarations = self.declarations;
        match object {
            Object::Record(record) | Object::Bound(record, _) => {
                match declarations.records[record].kind {
                    RecordKind::Instance(class) => declarations.classes[class].title,
                    RecordKind::Closure { title, .. } => title,
                    RecordKind::Cell => b"",
                }
            }
            Object::Class(class) => declarations.classes[class].title,
            Object::Module(module) => declarations.modules[module].title,
            Object::Builtin(builtin) => builtin.get().name.as_bytes(),
        }
    }

    fn name_field(&mut self, field: Field, name: &[u8]) -> (Field, Node) {
        (field, nif!(self.at => (addr {self.string(name)})))
    }

    fn shape_row(&mut self, object: Object) -> Node {
        let (at, title) = (self.at, self.title_of(object));
        let mut fields = Vec::new();
        if !title.is_empty() || !matches!(object, Object::Record(_)) {
            fields.push(self.name_field(jp_shape::name, title));
        }
        match object {
            Object::Record(record) => self.describe_record(record, &mut fields),
            Object::Class(class) => {
                let class = &self.declarations.classes[class];
                fields.extend(self.members(title, &class.members));
                fields.push((jp_shape::instance_shapes, nif!(at => {class.records.len()})));
            }
            Object::Module(module) => {
                fields.extend(self.members(title, &self.declarations.modules[module].members));
            }
            Object::Builtin(builtin) => {
                let Builtin { home, least, most, code, .. } = *builtin.get();
                if let Home::Class(kind) = home {
                    fields.push((jp_shape::detail, nif!(at => {kind.constant()})));
                }
                fields.extend([
                    (jp_shape::entry, nif!(at => {self.imports.function(code)})),
                    (jp_shape::least, nif!(at => {least})),
                    (jp_shape::most, nif!(at => {most})),
                ]);
            }
            Object::Bound(..) => unreachable!("all bound methods have the shape of their kind"),
        }
        construct(at, TypeName::jp_shape, fields)
    }

    fn describe_record(&mut self, id: RecordId, fields: &mut Fields) {
        let (at, record) = (self.at, &self.declarations.records[id]);
        if let RecordKind::Instance(_) = record.kind {
            fields.push((jp_shape::detail, nif!(at => (sizeof {self.layout(id).structure}))));
        }
        if !record.flags.contains(Flags::STATIC) {
            fields.extend(self.slots(id));
        }
        if let RecordKind::Closure { least, most, entry, .. } = record.kind {
            fields.extend(entry.map(|entry| (jp_shape::entry, nif!(at => {entry}))));
            fields.push((jp_shape::least, nif!(at => {least})));
            fields.push((jp_shape::most, nif!(at => {most})));
        }
    }

    /// The slots that the collector traces, and then the others that can be found by name.
    fn slots(&mut self, id: RecordId) -> [(Field, Node); 3] {
        let (at, layout, record) = (self.at, self.layout(id), &self.declarations.records[id]);
        let (mut traced, mut others) = (Vec::new(), Vec::new());
        for (&purpose, slot) in &layout.slots {
            let name = match purpose {
                Purpose::Further => Some(self.imports.global(Global::jp_name_further)),
                Purpose::Field(name) if record.fields[&name].flags.contains(Flags::NAMED) => {
                    Some(self.string(name.as_bytes()))
                }
                _ if slot.is_traced => None,
                _ => continue,
            };
            let offset = |field| nif!(at => (offsetof {slot.structure} {field}));
            let mut fields =
                Vec::from_iter(name.map(|it| (jp_field::name, nif!(at => (addr {it})))));
            fields.push((jp_field::storage, nif!(at => {slot.rep.storage()})));
            fields.push((jp_field::offset, offset(slot.field)));
            fields.extend(slot.flag.map(|flag| (jp_field::flag_offset, offset(flag))));
            let rows = if slot.is_traced { &mut traced } else { &mut others };
            rows.push(construct(at, TypeName::jp_field, fields));
        }
        let traced_count = (jp_shape::traced_count, nif!(at => {traced.len()}));
        let (stem, rows) =
            (format!("{}_fields", layout.structure.stem()), [traced, others].concat());
        let [table, count] =
            self.counted(&stem, TypeName::jp_field, rows, jp_shape::fields, jp_shape::field_count);
        [table, count, traced_count]
    }

    /// The two fields that give a table and the number of its rows.
    fn counted(
        &mut self,
        stem: &str,
        row: TypeName,
        rows: Vec<Node>,
        table: Field,
        count: Field,
    ) -> [(Field, Node); 2] {
        let count = (count, nif!(self.at => {rows.len()}));
        [(table, self.table(stem, nif!(self.at => {row}), rows)), count]
    }

    fn variable_row(&mut self, global: Name, export: Option<Export>) -> Node {
        let (at, rep) = (self.at, Rep::of(self.declarations.globals[&global].ty));
        let name = export.map(|it| self.name_field(jp_variable::name, it.name.as_bytes()));
        let mut fields = Vec::from_iter(name);
        fields.push((jp_variable::storage, nif!(at => {rep.storage()})));
        fields.push((jp_variable::place, nif!(at => (addr {global}))));
        if let Some(&flag) = self.statics.flags.get(&global) {
            fields.push((jp_variable::flag, nif!(at => (addr {flag}))));
        }
        if export.is_some_and(|export| export.flags.contains(Flags::CONST)) {
            fields.push((jp_variable::constant, nif!(at => (true))));
        }
        construct(at, TypeName::jp_variable, fields)
    }

    fn members(&mut self, owner: &[u8], members: &[Export]) -> [(Field, Node); 2] {
        let rows = members.iter().map(|&it| self.variable_row(it.global, Some(it))).collect();
        let stem = stem_of(owner) + "_members";
        self.counted(&stem, TypeName::jp_variable, rows, jp_shape::members, jp_shape::member_count)
    }

    fn method_rows(&mut self) -> Vec<Node> {
        let (at, mut rows) = (self.at, Vec::new());
        for &(kind, name, function) in &self.declarations.methods {
            let fields = [
                (jp_method::kind, nif!(at => {kind.constant()})),
                self.name_field(jp_method::name, name.as_bytes()),
                (jp_method::function, self.address_of(at, function)),
            ];
            rows.push(construct(at, TypeName::jp_method, fields));
        }
        rows
    }

    /// A global that has its value from the start never holds an object of the heap.
    fn root_rows(&mut self) -> Vec<Node> {
        let mut rows = Vec::new();
        for (&name, global) in &self.declarations.globals {
            let is_static = global.value.is_some() && global.ty.may_be_object();
            if is_traced(global.ty) && !is_static {
                rows.push(self.variable_row(name, None));
            }
        }
        rows
    }

    /// The description of the program. All its code has been written, so each shape has a number.
    fn description(&mut self) -> Node {
        use jp_program::{method_count, methods, root_count, roots, shape_count, shapes};
        let (method_rows, root_rows) = (self.method_rows(), self.root_rows());
        // Classes come first, so that a new function changes the numbers in little of the C.
        let mut all = std::mem::take(&mut self.shapes);
        all.sort_by_cached_key(|&object, _| self.class_of(object).is_none());
        self.shapes = all;
        let shape_rows = self.shapes.clone().into_keys().map(|it| self.shape_row(it)).collect();
        self.define_shapes();
        let fields = [
            self.counted("shapes", TypeName::jp_shape, shape_rows, shapes, shape_count),
            self.counted("roots", TypeName::jp_variable, root_rows, roots, root_count),
            self.counted("methods", TypeName::jp_method, method_rows, methods, method_count),
        ];
        let mut fields: Vec<_> = fields.into_iter().flatten().collect();
        if self.tells_tuples_apart {
            fields.push((jp_program::tells_tuples_apart, nif!(self.at => (true))));
        }
        construct(self.at, TypeName::jp_program, fields)
    }

    /// C's `main`, which has the runtime run the proc `start`.
    pub fn write_main(&mut self, start: Name) {
        let (at, description) = (self.at, self.description());
        let [program, body, argc, argv, status] =
            ["program", "main", "argc", "argv", "status"].map(|stem| self.symbol(stem));
        // A program that cannot raise loses this handler, and with it most of the runtime.
        let report = self.imports.call(at, Function::jp_report_uncaught, []);
        self.procs.push(nif!(at => (proc {Def(body)} (params) (i 32) . (stmts
            (protect (stmts (call {start})) (stmts {report} (ret 1)))
            (ret 0)))));
        self.data.push(nif!(at => (gvar {Def(program)} . {TypeName::jp_program} {description})));
        let args = [
            nif!(at => (addr {program})),
            nif!(at => {body}),
            nif!(at => (cast (ptr (void)) {argv})),
        ];
        let run = self.imports.call(at, Function::jp_run, args);
        self.procs.push(nif!(at => (proc {Def(Name::new("main.c"))}
            (params (param {Def(argc)} . (i 32)) (param {Def(argv)} . (ptr (ptr (c 8))))) (i 32) .
            (stmts (var {Def(status)} (pragmas (temporary)) (i 32) {run}) (ret {status})))));
    }
}
