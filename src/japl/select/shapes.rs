//! Describes the program to the runtime: its shapes, its roots and the methods that it looks up.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::code::{Code, runtime};
use super::data::{Global, Purpose, record};
use super::layout::{FURTHER, Laid};
use super::operand::Rep;
use super::{Unit, stem_of};
use crate::japl::infer::{Analysis, BuiltinId, Container, Object, Type};
use crate::japl::library::{Builtin, Datum, Home, Kind, module_names};
use crate::japl::program::{ClassId, ModuleId};
use crate::japl::prototypes::c_symbol;
use crate::nif::{Def, Name, Node, nif};

/// `JP_FIRST_SHAPE`
const FIRST_SHAPE: usize = 32;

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

type Fields = Vec<(&'static str, Node)>;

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

    fn name_field(&mut self, name: &[u8]) -> (&'static str, Node) {
        ("name", nif!(self.at => (addr {self.string(name)})))
    }

    /// Gives whether there was one.
    pub fn describe_next_shape(&mut self) -> bool {
        let Some(&shaped) = self.shapes.numbered.get_index(self.shapes.rows.len()) else {
            return false;
        };
        let fields = match shaped {
            Shaped::Box(laid) => self.slots(laid, |_| false),
            Shaped::Object(object) => {
                [vec![self.name_field(self.title_of(object))], self.details(object)].concat()
            }
        };
        self.shapes.rows.push(record(self.at, "jp_shape", fields));
        true
    }

    fn details(&mut self, object: Object) -> Fields {
        let at = self.at;
        let arity = |least: usize, most: usize| {
            [("least", nif!(at => {least})), ("most", nif!(at => {most}))]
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
                [vec![("detail", size)], slots].concat()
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
                    closure
                        .entry
                        .map(|entry| ("entry", nif!(at => {Code::write_entry(self, entry)}))),
                );
                [fields, arity(function.least(), function.params.len()).into()].concat()
            }
            Object::Builtin(builtin) => {
                let Builtin { home, least, most, code, .. } = *builtin.get();
                let mut fields =
                    vec![("entry", nif!(at => {self.imports.get(&format!("jp_{code}")).symbol}))];
                if let Home::Class(kind) = home {
                    fields.push(("detail", nif!(at => {kind_constant(kind)})));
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
                    ("storage", nif!(at => {slot.rep.storage()})),
                    ("offset", nif!(at => (offsetof {slot.structure} {slot.field}))),
                ];
                fields.extend(
                    slot.flag.map(|flag| {
                        ("flag_offset", nif!(at => (offsetof {slot.structure} {flag})))
                    }),
                );
                if name == FURTHER {
                    self.imports.get("jp_class_new");
                    fields.insert(0, ("name", nif!(at => (addr {c_symbol("jp_name_further")}))));
                } else if is_named(name) {
                    fields.insert(0, self.name_field(name.as_bytes()));
                }
                record(at, "jp_field", fields)
            })
            .collect();
        let counts =
            [("field_count", nif!(at => {rows.len()})), ("traced_count", nif!(at => {traced}))];
        let table = self.table(
            &format!("{}_fields", layout.structure.stem()),
            nif!(at => {c_symbol("jp_field")}),
            rows,
        );
        [vec![("fields", table)], counts.into()].concat()
    }

    fn variable_row(&mut self, name: Option<&str>, global: Global, constant: bool) -> Node {
        let at = self.at;
        let mut fields = Vec::from_iter(name.map(|name| self.name_field(name.as_bytes())));
        fields.extend([
            ("storage", nif!(at => {Rep::of(global.ty).storage()})),
            ("place", nif!(at => (addr {global.name}))),
        ]);
        fields.extend(global.flag.map(|flag| ("flag", nif!(at => (addr {flag})))));
        fields.extend(constant.then(|| ("constant", nif!(at => (true)))));
        record(at, "jp_variable", fields)
    }

    fn members(&mut self, owner: &[u8], members: Vec<(&str, Global, bool)>) -> Fields {
        let rows: Vec<_> = members
            .into_iter()
            .map(|(name, global, constant)| self.variable_row(Some(name), global, constant))
            .collect();
        let count = nif!(self.at => {rows.len()});
        let table = self.table(
            &format!("{}_members", stem_of(owner)),
            nif!(self.at => {c_symbol("jp_variable")}),
            rows,
        );
        vec![("members", table), ("member_count", count)]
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
                ("kind", nif!(self.at => {kind_constant(kind)})),
                self.name_field(name.as_bytes()),
                ("function", function),
            ];
            self.shapes.methods.push(record(self.at, "jp_method", fields));
        }
    }

    pub fn write_main(&mut self) {
        let at = self.at;
        let start = self.write_start();
        let roots: Vec<_> =
            self.roots().into_iter().map(|global| self.variable_row(None, global, false)).collect();
        let tables = [
            ("shapes", "shape_count", "jp_shape", std::mem::take(&mut self.shapes.rows)),
            ("roots", "root_count", "jp_variable", roots),
            ("methods", "method_count", "jp_method", std::mem::take(&mut self.shapes.methods)),
        ];
        let fields = tables.into_iter().flat_map(|(field, count_field, item, rows)| {
            let count = nif!(at => {rows.len()});
            [(field, self.table(field, nif!(at => {c_symbol(item)}), rows)), (count_field, count)]
        });
        let description = record(at, "jp_program", fields.collect::<Fields>());
        let (program, argc, argv) =
            (self.symbol("program"), self.symbol("argc"), self.symbol("argv"));
        self.data.push(nif!(at => (gvar {Def(program)} . {c_symbol("jp_program")} {description})));
        let run = nif!(at => (call {self.imports.get("jp_run").symbol} (addr {program}) {start} {argc} (cast (ptr (void)) {argv})));
        let params = nif!(at => (params (param {Def(argc)} . (i 32)) (param {Def(argv)} . (ptr (ptr (c 8))))));
        self.procs
            .push(nif!(at => (proc {Def(c_symbol("main"))} {params} (i 32) . (stmts (ret {run})))));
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
        for (global, function) in [(arguments, "jp_os_args"), (environment, "jp_os_env")] {
            let Some(global) = global else { continue };
            let value = code.runtime(function, &[]);
            if let Some(items) = global.ty.container(Container::List) {
                runtime!(code.jp_list_adopt(&value, nif!(at => {code.item_rep(items).storage()})));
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

pub fn kind_constant(kind: Kind) -> Name {
    c_symbol(&format!("JP_{}", kind.name().to_uppercase()))
}
