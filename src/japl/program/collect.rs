//! Walks the tree once to fill in a [`Program`].

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::conclude::{AllUses, Uses, conclude};
use super::{
    Class, Forward, Function, FunctionId, Member, ModuleId, NodeId, Param, Program, Site,
    SourceModule, Storage, Variable,
};
use crate::japl::library::source::is_in_library;
use crate::japl::library::{BuiltinId, Kind, Reflection};
use crate::japl::resolved::{Expr, Flavor, Part, Stmt};
use crate::nif::{Name, Node, Pos};

pub fn collect<'t>(program: &mut Program<'t>, root: &'t Node) {
    let site = Site { function: FunctionId::new(0), in_loop: false };
    let mut collector = Collector {
        program,
        uses: IndexMap::default(),
        site,
        guarded: false,
        risky_import: false,
        assigns_any: false,
    };
    collector.modules(root.children());
    let Collector { program, uses, risky_import, assigns_any, .. } = collector;
    if assigns_any {
        let members = program.classes.iter().flat_map(|class| &class.members).map(|it| it.name);
        let public = program.modules.iter().flat_map(|module| module.public.keys()).map(Name::new);
        program.assigned_attributes.extend(members.chain(public).chain([Name::new("init")]));
    }
    conclude(program, root, &uses, risky_import);
}

struct Collector<'p, 't> {
    program: &'p mut Program<'t>,
    uses: AllUses<'t>,
    site: Site,
    /// Whether an exception here may be caught, or this is inside a function.
    guarded: bool,
    /// Whether a program can go on after an import has failed half way.
    risky_import: bool,
    /// Whether `setAttr` is given a name that is no literal.
    assigns_any: bool,
}

impl<'t> Collector<'_, 't> {
    fn modules(&mut self, modules: &'t [Node]) {
        for node in modules {
            if let Part::Prelude { functions } = Part::of(node) {
                self.prelude(node, functions);
            }
            let Part::Module { name, title, globals, body } = Part::of(node) else { continue };
            let module = self.program.modules.next_idx();
            let body = self.add_function(b"<module>", node.pos(), Flavor::Plain, body, module);
            self.site = Site { function: body, in_loop: false };
            let (mut names, mut public) = (Vec::new(), FxHashMap::default());
            for global in globals.children() {
                let Part::Global { name, marks } = Part::of(global) else { continue };
                let variable = self.declare(name, global.pos(), true);
                (variable.public, variable.constant) = (has(marks, "public"), has(marks, "const"));
                if variable.public {
                    public.insert(name.stem(), name);
                }
                names.push(name);
            }
            self.program.module_ids.insert(name, module);
            self.program.modules.push(SourceModule { title, body, globals: names, public });
        }
        for module in self.program.modules.indices() {
            self.site = Site { function: self.program.modules[module].body, in_loop: false };
            let body = self.program.functions[self.site.function].body;
            if let Stmt::Block { .. } = Stmt::of(body) {
                self.statement(body);
            }
        }
    }

    /// The prelude counts as a module, whose body is never run.
    fn prelude(&mut self, node: &'t Node, functions: &'t [Node]) {
        let (module, title) = (self.program.modules.next_idx(), b"prelude");
        let body = self.add_function(title, node.pos(), Flavor::Plain, node, module);
        let (globals, public) = Default::default();
        self.program.modules.push(SourceModule { title, body, globals, public });
        self.site = Site { function: body, in_loop: false };
        for function in functions {
            let Part::Function { name, lambda, kinds } = Part::of(function) else { continue };
            self.lambda(lambda);
            let id = self.program.function_at(lambda);
            self.program.provided.insert(name, id);
            self.program.functions[id].is_prelude = true;
            let title = Name::new(self.program.functions[id].title);
            let kinds = kinds.iter().filter_map(|kind| Kind::named(kind.as_ident()?.as_bytes()));
            self.program.methods.entry(title).or_default().extend(kinds.map(|kind| (kind, id)));
        }
    }

    fn add_function(
        &mut self,
        title: &'t [u8],
        at: Pos,
        flavor: Flavor,
        body: &'t Node,
        module: ModuleId,
    ) -> FunctionId {
        self.program.functions.push(Function {
            title,
            at,
            flavor,
            params: Vec::new(),
            has_rest: false,
            is_prelude: false,
            forward: None,
            captures: Vec::new(),
            body,
            module,
            size: 0,
            runs_once: false,
            has_environment: false,
            is_static: false,
            made_at: None,
            class: None,
        })
    }

    fn declare(&mut self, name: Name, at: Pos, is_module_wide: bool) -> &mut Variable<'t> {
        let uses = Uses {
            declared_at: self.site,
            is_module_wide,
            definitions: Vec::new(),
            assigned: false,
            reads: 0,
            called_at: None,
            captured: false,
            initialising: None,
            captured_early: false,
        };
        self.uses.insert(name, uses);
        self.program.variables.entry(name).or_insert(Variable {
            at,
            storage: if is_module_wide { Storage::Global } else { Storage::Local },
            owner: self.site.function,
            public: false,
            constant: false,
            may_be_unset: false,
            changes: false,
            changes_in_expression: false,
            value: None,
            literal: None,
        })
    }

    fn variable(&mut self, name: Name) -> &mut Variable<'t> {
        self.program.variables.get_mut(&name).expect("the checker has seen every symbol defined")
    }

    fn mention(&mut self, name: Name) -> &mut Uses<'t> {
        let uses = &mut self.uses[&name];
        uses.captured |= uses.declared_at.function != self.site.function;
        if let Some(inert) = uses.initialising {
            uses.captured_early = true;
            self.variable(name).may_be_unset |= !inert;
        }
        &mut self.uses[&name]
    }

    fn read(&mut self, name: Name, called: bool) {
        let site = self.site;
        let uses = self.mention(name);
        uses.reads += 1;
        uses.called_at = called.then_some(site);
    }

    fn within(&mut self, site: Site, guarded: bool, walk: impl FnOnce(&mut Self)) {
        let outer = (self.site, self.guarded);
        (self.site, self.guarded) = (site, guarded);
        walk(self);
        (self.site, self.guarded) = outer;
    }

    fn repeatedly(&mut self, walk: impl FnOnce(&mut Self)) {
        self.within(Site { in_loop: true, ..self.site }, self.guarded, walk);
    }

    fn statement(&mut self, node: &'t Node) {
        self.program.functions[self.site.function].size += 1;
        match Stmt::of(node) {
            Stmt::Block { body } => body.iter().for_each(|statement| self.statement(statement)),
            Stmt::Var { name, value } => {
                self.declare(name, node.pos(), false);
                self.uses[&name].initialising = Some(Program::is_inert(value));
                self.expression(value);
                self.uses[&name].initialising = None;
                self.uses[&name].definitions.push(value);
            }
            Stmt::Define { name, value } => {
                self.expression(value);
                let module_body = self.uses[&name].declared_at.function;
                let repeats = self.site.in_loop || self.site.function != module_body;
                let uses = self.mention(name);
                uses.definitions.push(value);
                uses.assigned |= repeats;
            }
            Stmt::Discard { value } => self.effect(value),
            Stmt::If { branches } => branches.iter().for_each(|branch| match Part::of(branch) {
                Part::Elif { cond, body } => {
                    self.expression(cond);
                    self.statement(body);
                }
                Part::Else { body } => self.statement(body),
                _ => {}
            }),
            Stmt::Loop { cond, step, body } => self.repeatedly(|this| {
                cond.into_iter().for_each(|cond| this.expression(cond));
                this.statement(body);
                step.into_iter().for_each(|step| this.effect(step));
            }),
            Stmt::Foreach { name, source, body } => {
                self.expression(source);
                self.repeatedly(|this| {
                    this.declare(name, node.pos(), false);
                    this.statement(body);
                });
            }
            Stmt::Catch { body, error, handler, otherwise } => {
                self.within(self.site, true, |this| this.statement(body));
                self.declare(error, handler.pos(), false);
                self.statement(handler);
                otherwise.into_iter().for_each(|otherwise| self.statement(otherwise));
            }
            Stmt::Finally { body, cleanup } => {
                self.within(self.site, true, |this| this.statement(body));
                self.statement(cleanup);
            }
            Stmt::Unbind { name } => {
                self.mention(name).assigned = true;
                self.variable(name).may_be_unset = true;
            }
            Stmt::DelAttr { owner, name } => {
                self.program.deleted_attributes.insert(name);
                self.expression(owner);
            }
            Stmt::Import { module } => {
                let body = self.program.modules[self.program.module_named(module)].body;
                self.risky_import |=
                    self.guarded && !is_in_library(self.program.functions[body].at);
            }
            _ => node.children().iter().for_each(|operand| self.expression(operand)),
        }
    }

    /// An expression whose value is not used.
    fn effect(&mut self, node: &'t Node) {
        let Expr::Assign { name, value } = Expr::of(node) else { return self.expression(node) };
        self.expression(value);
        self.mention(name).assigned = true;
    }

    fn expression(&mut self, node: &'t Node) {
        self.program.functions[self.site.function].size += 1;
        match Expr::of(node) {
            Expr::Assign { name, .. } => {
                self.variable(name).changes_in_expression = true;
                self.effect(node);
            }
            Expr::Let { name, value, body } => {
                self.expression(value);
                self.declare(name, node.pos(), false);
                self.expression(body);
            }
            Expr::Call { callee, args } => {
                match callee.as_sym() {
                    Some(name) => self.read(name, true),
                    None => self.expression(callee),
                }
                args.iter().for_each(|argument| self.expression(argument));
            }
            Expr::SetAttr { owner, name, value } => {
                self.program.assigned_attributes.insert(name);
                self.expression(owner);
                self.expression(value);
            }
            Expr::Primitive { name, args } => {
                let primitive = BuiltinId::primitive(name).map(|it| it.get().code);
                if primitive.and_then(Reflection::of) == Some(Reflection::Writes) {
                    match args[1].as_str() {
                        Some(name) => _ = self.program.assigned_attributes.insert(Name::new(name)),
                        None => self.assigns_any = true,
                    }
                }
                args.iter().for_each(|argument| self.expression(argument));
            }
            Expr::Lambda { .. } => self.lambda(node),
            Expr::Class { .. } => self.class(node),
            Expr::Namespace { .. } | Expr::Provided { .. } => {}
            _ => match node.as_sym() {
                Some(name) => self.read(name, false),
                None => node.children().iter().for_each(|operand| self.expression(operand)),
            },
        }
    }

    fn lambda(&mut self, node: &'t Node) {
        let Expr::Lambda { title, flavor, params, captures, body } = Expr::of(node) else { return };
        let module = self.program.functions[self.site.function].module;
        let flavor = Flavor::from_word(flavor).unwrap_or(Flavor::Plain);
        let id = self.add_function(title, node.pos(), flavor, body, module);
        self.program.function_ids.insert(NodeId::of(node), id);
        self.program.functions[id].made_at = Some(self.site);
        self.program.functions[id].captures =
            captures.children().iter().filter_map(Node::as_sym).collect();
        let inside = Site { function: id, in_loop: false };
        for param in params.children() {
            let (name, default) = match Part::of(param) {
                Part::Param { name, default } => (name, default),
                Part::Rest { name } => {
                    self.program.functions[id].has_rest = true;
                    (name, None)
                }
                _ => continue,
            };
            default.into_iter().for_each(|default| self.expression(default));
            self.within(inside, true, |this| _ = this.declare(name, param.pos(), false));
            self.program.functions[id].params.push(Param { name, default });
        }
        self.within(inside, true, |this| this.statement(body));
        self.program.functions[id].forward = Forward::of(&self.program.functions[id]);
    }

    fn class(&mut self, node: &'t Node) {
        let Expr::Class { title, parents, body, members } = Expr::of(node) else { return };
        parents.children().iter().for_each(|parent| self.expression(parent));
        let first_method = self.program.functions.next_idx();
        self.statement(body);
        for function in &mut self.program.functions.raw[first_method.index()..] {
            if function.made_at.is_some_and(|site| site.function == self.site.function) {
                function.class.get_or_insert(title);
            }
        }
        let members = members.iter().filter_map(|member| {
            let Part::Member { name, variable, marks } = Part::of(member) else { return None };
            self.read(variable, false);
            if !marks.is_empty() {
                self.program.marked_attributes.insert(name);
            }
            Some(Member {
                name,
                variable,
                private: has(marks, "private"),
                constant: has(marks, "const"),
            })
        });
        let members = members.collect();
        let id = self.program.classes.push(Class {
            title,
            parents: parents.children(),
            members,
            module: self.program.functions[self.site.function].module,
            is_fixed: false,
            order: Vec::new(),
            base: None,
            is_exception: false,
            initialised: FxHashSet::default(),
            made_at: self.site,
        });
        self.program.class_ids.insert(NodeId::of(node), id);
    }
}

fn has(marks: &[Node], mark: &str) -> bool {
    marks.iter().any(|word| word.as_ident().is_some_and(|word| word == mark))
}
