//! Describes the program to the runtime: its shapes, its roots and the methods that it looks up.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::code::{Code, runtime};
use super::data::{Global, Purpose};
use super::layout::{FURTHER, Laid};
use super::operand::Rep;
use super::{Unit, stem_of};
use crate::ir::imports::construct;
use crate::japl::infer::{Analysis, BuiltinId, Container, Object, Type};
use crate::japl::library::{Builtin, Datum, Home, Kind, module_names};
use crate::japl::program::{ClassId, ModuleId};
use crate::nif::{Def, Name, Node, nif};
use crate::runtime::api::{
    self, Constant, Field, Function, TypeName, jp_field, jp_method, jp_program, jp_shape,
    jp_variable,
};

const FIRST_SHAPE: usize = Constant::JP_FIRST_SHAPE.value() as usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shaped {
    Object(Object),
    Box(Laid),
}

#[derive(Default)]
pub struct Shapes {
    numbered: IndexSet<Shaped, FxBuildHasher>,
    rows: Vec<Node>,
    methods: Vec<Node>,
}

type Fields = Vec<(Field, Node)>;

impl<'t> Unit<'_, 't> {
    pub fn shape(&mut self, object: Object) -> usize {
        // The runtime finds the shape of an instance just after that of its class.
        if let Object::Class(class) | Object::Instance(class) = object {
            self.shapes
                .numbered
                .extend([Object::Class(class), Object::Instance(class)].map(Shaped::Object));
        }
        FIRST_SHAPE + self.shapes.numbered.insert_full(Shaped::Object(object)).0
    }

    pub fn shape_of_layout(&mut self, laid: Laid) -> usize {
        match laid {
            Laid::Instance(class) => self.shape(Object::Instance(class)),
            Laid::Closure(closure) => self.shape(Object::Closure(closure)),
            Laid::Box(..) => FIRST_SHAPE + self.shapes.numbered.insert_full(Shaped::Box(laid)).0,
        }
    }

    pub fn title_of(&self, object: Object) -> &'t [u8] {
        match object {
            Object::Instance(class) | Object::Class(class) => self.program.classes[class].title,
            Object::Closure(closure) | Object::Bound(closure, _) => {
                self.program.functions[self.analysis.closures[closure].function].title
            }
            Object::Builtin(builtin) => builtin.get().name.as_bytes(),
            Object::Module(module) => self.program.modules[module].title,
            Object::Library(module) => module.as_bytes(),
        }
    }

    fn name_field(&mut self, field: Field, name: &[u8]) -> (Field, Node) {
        (field, nif!(self.at => (addr {self.string(name)})))
    }

    /// Gives whether there was one.
    pub fn describe_next_shape(&mut self) -> bool {
        let Some(&shaped) = self.shapes.numbered.get_index(self.shapes.rows.len()) else {
            return false;
        };
        let fields = match shaped {
            Shaped::Box(laid) => self.slots(laid, |_| false),
            Shaped::Object(object) => {
                [vec![self.name_field(jp_shape::name, self.title_of(object))], self.details(object)]
                    .concat()
            }
        };
        self.shapes.rows.push(construct(self.at, TypeName::jp_shape, fields));
        true
    }

    fn details(&mut self, object: Object) -> Fields {
        let at = self.at;
        let arity = |least: usize, most: usize| {
            [(jp_shape::least, nif!(at => {least})), (jp_shape::most, nif!(at => {most}))]
        };
        match object {
            Object::Instance(class) if self.analysis.classes[class].instantiated => {
                let program = self.program;
                let is_open =
                    self.analysis.escaped.contains(&object) || program.classes[class].is_exception;
                let size = nif!(at => (sizeof {self.layout(Laid::Instance(class)).structure}));
                let slots = self.slots(Laid::Instance(class), |name| {
                    is_open || program.deleted_attributes.contains(&name)
                });
                [vec![(jp_shape::detail, size)], slots].concat()
            }
            Object::Instance(_) | Object::Bound(..) => Vec::new(),
            Object::Class(class) => self.class_members(class),
            Object::Closure(id) => {
                let closure = &self.analysis.closures[id];
                let function = &self.program.functions[closure.function];
                let mut fields = if function.has_environment {
                    self.slots(Laid::Closure(id), |_| false)
                } else {
                    Vec::new()
                };
                fields.extend(
                    closure.entry.map(|entry| {
                        (jp_shape::entry, nif!(at => {Code::write_entry(self, entry)}))
                    }),
                );
                [fields, arity(function.least(), function.params.len()).into()].concat()
            }
            Object::Builtin(builtin) => {
                let Builtin { home, least, most, code, .. } = *builtin.get();
                let mut fields = vec![(jp_shape::entry, nif!(at => {self.imports.function(code)}))];
                if let Home::Class(kind) = home {
                    fields.push((jp_shape::detail, nif!(at => {kind.constant()})));
                }
                [fields, arity(least, most).into()].concat()
            }
            Object::Module(module) if self.analysis.escaped.contains(&object) => {
                self.module_members(module)
            }
            Object::Library(module) if self.analysis.escaped.contains(&object) => {
                self.library_members(module)
            }
            Object::Module(_) | Object::Library(_) => Vec::new(),
        }
    }

    /// The slots that the collector traces, and then the others that can be found by name.
    fn slots(&mut self, laid: Laid, is_named: impl Fn(Name) -> bool) -> Fields {
        let (at, layout) = (self.at, self.layout(laid));
        let mut slots: Vec<_> =
            layout.slots.iter().filter(|&(&name, slot)| slot.is_traced || is_named(name)).collect();
        slots.sort_by_key(|(_, slot)| !slot.is_traced);
        let traced = slots.iter().filter(|(_, slot)| slot.is_traced).count();
        let rows: Vec<_> = (slots.into_iter())
            .map(|(&name, slot)| {
                let mut fields = vec![
                    (jp_field::storage, nif!(at => {slot.rep.storage()})),
                    (jp_field::offset, nif!(at => (offsetof {slot.structure} {slot.field}))),
                ];
                fields.extend(slot.flag.map(|flag| {
                    (jp_field::flag_offset, nif!(at => (offsetof {slot.structure} {flag})))
                }));
                if name == FURTHER {
                    let further = self.imports.global(api::Global::jp_name_further);
                    fields.insert(0, (jp_field::name, nif!(at => (addr {further}))));
                } else if is_named(name) {
                    fields.insert(0, self.name_field(jp_field::name, name.as_bytes()));
                }
                construct(at, TypeName::jp_field, fields)
            })
            .collect();
        let counts = [
            (jp_shape::field_count, nif!(at => {rows.len()})),
            (jp_shape::traced_count, nif!(at => {traced})),
        ];
        let table = self.table(
            &format!("{}_fields", layout.structure.stem()),
            nif!(at => {TypeName::jp_field}),
            rows,
        );
        [vec![(jp_shape::fields, table)], counts.into()].concat()
    }

    fn variable_row(&mut self, name: Option<&str>, global: Global, constant: bool) -> Node {
        let at = self.at;
        let mut fields =
            Vec::from_iter(name.map(|name| self.name_field(jp_variable::name, name.as_bytes())));
        fields.extend([
            (jp_variable::storage, nif!(at => {Rep::of(global.ty).storage()})),
            (jp_variable::place, nif!(at => (addr {global.name}))),
        ]);
        fields.extend(global.flag.map(|flag| (jp_variable::flag, nif!(at => (addr {flag})))));
        fields.extend(constant.then(|| (jp_variable::constant, nif!(at => (true)))));
        construct(at, TypeName::jp_variable, fields)
    }

    fn members(&mut self, owner: &[u8], members: Vec<(&str, Global, bool)>) -> Fields {
        let rows: Vec<_> = members
            .into_iter()
            .map(|(name, global, constant)| self.variable_row(Some(name), global, constant))
            .collect();
        let count = nif!(self.at => {rows.len()});
        let table = self.table(
            &format!("{}_members", stem_of(owner)),
            nif!(self.at => {TypeName::jp_variable}),
            rows,
        );
        vec![(jp_shape::members, table), (jp_shape::member_count, count)]
    }

    fn class_members(&mut self, class: ClassId) -> Fields {
        let (analysis, program) = (self.analysis, self.program);
        let is_looked_up = |name: Name| {
            analysis.has_visible_members(class)
                || program.deleted_attributes.contains(&name)
                || ["toString", "iter", "message"].contains(&name.as_str())
        };
        let members = analysis.classes[class].members.iter();
        let members = members
            .filter(|&(&name, &cell)| is_looked_up(name) && !analysis.store.peek(cell).is_never());
        let members = members
            .map(|(&name, _)| (name.as_str(), self.global(Purpose::Member(class, name)), false))
            .collect();
        self.members(program.classes[class].title, members)
    }

    fn module_members(&mut self, module: ModuleId) -> Fields {
        let program = self.program;
        let public =
            program.modules[module].globals.iter().filter(|&&name| program.variable(name).public);
        let members = public
            .map(|&name| {
                (name.stem(), self.global(Purpose::Variable(name)), program.variable(name).constant)
            })
            .collect();
        self.members(program.modules[module].title, members)
    }

    fn library_members(&mut self, module: &'static str) -> Fields {
        let at = self.at;
        let members = module_names(module).filter_map(|name| {
            let (ty, value) = match Analysis::library_member(module, Name::new(name))? {
                Ok(function) => (Type::NIL, self.address_of(at, Object::Builtin(function))),
                Err(Datum::Float(real)) => (Type::FLOAT, nif!(at => {real})),
                Err(datum) => return Some((name, self.global(Purpose::of_datum(datum)), true)),
            };
            let global =
                Global { name: self.symbol(format_args!("{module}_{name}")), ty, flag: None };
            self.data.push(nif!(at => (gvar {Def(global.name)} . {Rep::of(ty).node(at)} {value})));
            Some((name, global, true))
        });
        let members = members.collect();
        self.members(module.as_bytes(), members)
    }

    /// The built-in methods that untyped code names.
    pub fn describe_methods(&mut self) {
        for (name, kind) in
            self.analysis.dynamic_reads.keys().flat_map(|name| Kind::ALL.map(|kind| (name, kind)))
        {
            let Some(method) = Builtin::find(Home::Method(kind), name.as_str()) else { continue };
            let function = self.address_of(self.at, Object::Builtin(BuiltinId::of(method)));
            let fields = [
                (jp_method::kind, nif!(self.at => {kind.constant()})),
                self.name_field(jp_method::name, name.as_bytes()),
                (jp_method::function, function),
            ];
            self.shapes.methods.push(construct(self.at, TypeName::jp_method, fields));
        }
    }

    pub fn write_main(&mut self) {
        let at = self.at;
        let start = self.write_start();
        let roots: Vec<_> =
            self.roots().into_iter().map(|global| self.variable_row(None, global, false)).collect();
        let tables = [
            (
                jp_program::shapes,
                jp_program::shape_count,
                TypeName::jp_shape,
                std::mem::take(&mut self.shapes.rows),
            ),
            (jp_program::roots, jp_program::root_count, TypeName::jp_variable, roots),
            (
                jp_program::methods,
                jp_program::method_count,
                TypeName::jp_method,
                std::mem::take(&mut self.shapes.methods),
            ),
        ];
        let fields = tables.into_iter().flat_map(|(field, count_field, item, rows)| {
            let count = nif!(at => {rows.len()});
            [(field, self.table(field.name, nif!(at => {item}), rows)), (count_field, count)]
        });
        let description = construct(at, TypeName::jp_program, fields.collect::<Fields>());
        let (program, argc, argv) =
            (self.symbol("program"), self.symbol("argc"), self.symbol("argv"));
        self.data.push(nif!(at => (gvar {Def(program)} . {TypeName::jp_program} {description})));
        let status = self.symbol("status");
        let run = nif!(at => (call {self.imports.function(Function::jp_run)} (addr {program}) {start} {argc} (cast (ptr (void)) {argv})));
        let params = nif!(at => (params (param {Def(argc)} . (i 32)) (param {Def(argv)} . (ptr (ptr (c 8))))));
        self.procs
            .push(nif!(at => (proc {Def(Name::new("main.c"))} {params} (i 32) . (stmts (var {Def(status)} (pragmas (temporary)) (i 32) {run}) (ret {status})))));
    }

    /// The proc that runs the main module, after making `os.args` and `os.env` if they are used.
    fn write_start(&mut self) -> Name {
        let (main, body) = (self.analysis.main, self.version(self.analysis.main));
        let [arguments, environment] = [Purpose::Arguments, Purpose::Environment]
            .map(|purpose| self.statics.globals.get(&purpose).copied());
        if arguments.or(environment).is_none() {
            return body;
        }
        let (at, start) = (self.at, self.symbol("start"));
        let mut code = Code::new(self, main);
        for (global, function) in
            [(arguments, Function::jp_os_args), (environment, Function::jp_os_env)]
        {
            let Some(global) = global else { continue };
            let value = code.runtime(function, &[]);
            if let Some(items) = global.ty.container(Container::List) {
                runtime!(code.jp_list_adopt(&value, code.item_rep(items).storage()));
            }
            code.assign(nif!(at => {global.name}), value.node);
        }
        let statements = code.statements;
        self.procs.push(
            nif!(at => (proc {Def(start)} (params) (void) . (stmts {..statements} (call {body})))),
        );
        start
    }
}
