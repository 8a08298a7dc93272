//! Statements.

use super::Resolver;
use super::error::{Change, ResolveError};
use super::pattern::is_pattern;
use super::scope::{Marks, spelling};
use crate::japl::syntax::parsed::{Expr, Part, Stmt};
use crate::nif::{Def, Node, Pos, nif};

impl Resolver<'_> {
    /// Resolves `body` in the present scope.
    pub fn statements(&mut self, at: Pos, body: &[Node]) -> Node {
        let mut resolved = Vec::with_capacity(body.len());
        body.iter().for_each(|statement| self.statement(statement, &mut resolved));
        nif!(at => (stmts {..resolved}))
    }

    /// The body of an `if`, a loop or a clause. A top-level `if (a) import b;` binds a global.
    fn body(&mut self, body: &Node) -> Node {
        let alone = std::slice::from_ref(body);
        match Stmt::of(body) {
            Stmt::Block { body: inner } => self.scoped(|this| this.statements(body.pos(), inner)),
            _ if self.scopes.at_top_level() => self.statements(body.pos(), alone),
            _ => self.scoped(|this| this.statements(body.pos(), alone)),
        }
    }

    pub fn statement(&mut self, node: &Node, out: &mut Vec<Node>) {
        let at = node.pos();
        let resolved = match Stmt::of(node) {
            Stmt::Var { name, mods, value } | Stmt::Const { name, mods, value }
                if is_pattern(name) =>
            {
                let constant = matches!(Stmt::of(node), Stmt::Const { .. });
                let marks = Marks { constant, ..Marks::of(mods) };
                return self.bind_pattern(name, marks, |this| this.value_or_nil(at, value), out);
            }
            Stmt::Var { name, mods, value } => {
                self.bind(name, Marks::of(mods), |this| this.value_or_nil(at, value))
            }
            Stmt::Const { name, mods, value } => {
                if value.is_none() {
                    let error = ResolveError::ConstantWithoutValue(spelling(name));
                    self.diagnostics.report(error.at(at));
                }
                self.bind(name, Marks::of(mods).constant(), |this| this.value_or_nil(at, value))
            }
            Stmt::Fun { name, mods, params, body } => self.fun(name, Marks::of(mods), params, body),
            Stmt::Method { name, params, body } => self.method(name, params, body),
            Stmt::Class { name, mods, parents, body } => {
                return self.class(name, Marks::of(mods), parents, body, out);
            }
            Stmt::Import { uses } => return uses.iter().for_each(|item| self.import(item, out)),
            Stmt::From { path, takes } => return self.import_from(path, takes, out),
            Stmt::Block { .. } => self.body(node),
            Stmt::Discard { value } => match Expr::of(value) {
                Expr::Unpack { targets, value: whole } => self.unpack(value.pos(), targets, whole),
                _ => nif!(at => (discard {self.expression(value)})),
            },
            Stmt::If { branches, otherwise } => nif!(at => (if
                {..branches.children().iter().filter_map(|branch| self.branch(branch))}
                {..otherwise.map(|body| nif!(body.pos() => (else {self.body(body)})))})),
            Stmt::While { condition, body } => self.repeat(at, Some(condition), None, body),
            Stmt::For { start, condition, step, body } => self.scoped(|this| {
                let mut whole = Vec::new();
                start.into_iter().for_each(|start| this.statement(start, &mut whole));
                nif!(at => (stmts {..whole} {this.repeat(at, condition, step, body)}))
            }),
            Stmt::Foreach { name, source, body } => {
                let source = self.expression(source);
                self.scoped(|this| {
                    if !is_pattern(name) {
                        let item = this.declare_plain(name);
                        return nif!(at => (foreach {item} {source} {this.loop_body(body)}));
                    }
                    let (item, mut unpacking) = (this.temporary(), Vec::new());
                    let value = |_: &mut Self| nif!(at => {item});
                    this.bind_pattern(name, Marks::default(), value, &mut unpacking);
                    let body = nif!(at => (stmts {..unpacking} {this.loop_body(body)}));
                    nif!(at => (foreach {Def(item)} {source} {body}))
                })
            }
            Stmt::Try { body, handlers, otherwise, cleanup } => {
                let guarded = self.guarded(at, body, handlers.children(), otherwise);
                match cleanup {
                    Some(cleanup) => nif!(at => (finally (stmts {guarded}) {self.body(cleanup)})),
                    None => guarded,
                }
            }
            Stmt::Return { value } => {
                self.need_function(at, "return");
                nif!(at => (ret {self.value_or_nil(at, value)}))
            }
            Stmt::Raise { value: Some(value) } => nif!(at => (raise {self.expression(value)})),
            Stmt::Raise { value: None } => {
                let caught = self.frame().caught;
                if caught.is_none() {
                    self.diagnostics.report(ResolveError::BareRaise.at(at));
                }
                nif!(at => (reraise {caught}))
            }
            Stmt::Break {} => self.jump(node, "break"),
            Stmt::Continue {} => self.jump(node, "continue"),
            Stmt::Defer { value } => self.defer(at, value),
            Stmt::Assert { condition } => self.assertion(at, condition, None),
            Stmt::AssertWith { condition, message } => self.assertion(at, condition, Some(message)),
            Stmt::Del { target } => match Expr::of(target) {
                Expr::Dot { owner, name } => {
                    nif!(at => (delattr {self.owner(owner, name, Some(Change::Delete))} {name}))
                }
                Expr::At { owner, index } => {
                    nif!(at => (delindex {self.expression(owner)} {self.expression(index)}))
                }
                _ => nif!(at => (unbind {self.change(target, Change::Delete)})),
            },
            Stmt::Other(_) => return,
        };
        out.push(resolved);
    }

    fn branch(&mut self, branch: &Node) -> Option<Node> {
        let Part::Branch { condition, body } = Part::of(branch) else { return None };
        Some(nif!(branch.pos() => (elif {self.expression(condition)} {self.body(body)})))
    }

    fn repeat(
        &mut self,
        at: Pos,
        condition: Option<&Node>,
        step: Option<&Node>,
        body: &Node,
    ) -> Node {
        let condition = condition.filter(|condition| !matches!(Expr::of(condition), Expr::True {}));
        nif!(at => (loop
            {condition.map(|condition| self.expression(condition))}
            {step.map(|step| self.step(step))}
            {self.loop_body(body)}))
    }

    fn step(&mut self, step: &Node) -> Node {
        match Expr::of(step) {
            Expr::Unpack { targets, value } => self.unpack_for_effect(step.pos(), targets, value),
            _ => self.expression(step),
        }
    }

    fn loop_body(&mut self, body: &Node) -> Node {
        let outer = std::mem::replace(&mut self.frame().in_loop, true);
        let body = self.body(body);
        self.frame().in_loop = outer;
        body
    }

    fn jump(&mut self, node: &Node, keyword: &'static str) -> Node {
        if !self.frame().in_loop {
            self.diagnostics.report(ResolveError::OutsideLoop(keyword).at(node.pos()));
        }
        node.clone()
    }

    /// `try body except A as e first except second else otherwise` becomes
    /// `(catch body :tmp (if (elif (handles tmp A) (var :e tmp) first) (else second)) otherwise)`.
    fn guarded(
        &mut self,
        at: Pos,
        body: &Node,
        handlers: &[Node],
        otherwise: Option<&Node>,
    ) -> Node {
        let body = self.body(body);
        if handlers.is_empty() {
            return nif!(at => (stmts {body} {..otherwise.map(|otherwise| self.body(otherwise))}));
        }
        let error = self.temporary();
        let outer = self.frame().caught.replace(error);
        let (mut branches, mut catch_all) = (Vec::new(), None::<(Pos, Node)>);
        for handler in handlers {
            let Part::Handler { classes, name, body } = Part::of(handler) else { continue };
            let at = handler.pos();
            if let Some((earlier, _)) = catch_all.take() {
                self.diagnostics.report(ResolveError::CatchAllOrder { later: at }.at(earlier));
            }
            let classes = classes.map(|classes| self.expression(classes));
            let body = self.scoped(|this| match name {
                Some(name) => {
                    nif!(at => (stmts (var {this.declare_plain(name)} {error}) {this.body(body)}))
                }
                None => this.body(body),
            });
            match classes {
                Some(classes) => {
                    branches.push(nif!(at => (elif (handles {error} {classes}) {body})))
                }
                None => catch_all = Some((at, body)),
            }
        }
        self.frame().caught = outer;

        let last =
            catch_all.map_or_else(|| nif!(at => (stmts (reraise {error}))), |(_, body)| body);
        let handler = if branches.is_empty() {
            last
        } else {
            nif!(at => (stmts (if {..branches} (else {last}))))
        };
        let otherwise = otherwise.map(|otherwise| self.body(otherwise));
        nif!(at => (catch {body} {Def(error)} {handler} {otherwise}))
    }

    /// Declares a local that has no modifiers, and gives its definition.
    pub fn declare_plain(&mut self, name: &Node) -> Node {
        let id = self.declare(name, Marks::default());
        nif!(name.pos() => {Def(self.program.variables[id].symbol)})
    }
}
