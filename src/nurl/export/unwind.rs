//! Lets the exception of a callback leave the NURL code that has called it.
//!
//! A call that may lead to a callback becomes `(block (let :r call) (cond failed (ret zero)) r)`,
//! so defers and drops run as they do for any `^`. Cleanup cannot return, and so puts the exception
//! aside while it runs. Edition 2 unwinds as for a panic, and so needs a check only after a
//! `recover` or a call of C.

use rustc_hash::FxHashSet;

use super::reach::{Step, callee_of};
use super::writer::{Writer, host};
use crate::nif::{Def, Ident, Name, Node, nif};
use crate::nurl::build::when;
use crate::nurl::builtins;
use crate::nurl::origin::Origin;
use crate::nurl::typed::{Decl, Expr, root_of, type_of, unconverted};
use crate::nurl::types::{BOOL, INT, Shape, VOID};
use crate::runtime::api::Function;

/// How many frees one way out repeats, which keeps the code linear.
const MOST_FREES: usize = 16;

/// A statement that frees by hand what some variables hold.
#[derive(Clone)]
struct Free<'t> {
    statement: &'t Node,
    function: Name,
    variables: Vec<Name>,
}

impl<'t> Free<'t> {
    /// A call of `nurl_free` or of another function with `free` in its name, such as `vec_free`.
    fn of(statement: &'t Node) -> Option<Self> {
        let (function, args) = match Expr::of(statement) {
            Expr::Call { callee, args, .. } => (callee, args),
            Expr::Builtin { name, args, .. } | Expr::Foreign { name, args, .. } => (name, args),
            _ => return None,
        };
        let closes = builtins::function(function) == Some(Function::nurl_file_close);
        if !closes && !function.stem().split('_').any(|word| word == "free") {
            return None;
        }
        let mut variables = Vec::new();
        for arg in args {
            match Expr::of(unconverted(arg)) {
                Expr::Local { name, .. } => variables.push(name),
                Expr::Closure { captured: [], .. } => {}
                _ => return None,
            }
        }
        (!variables.is_empty()).then_some(Self { statement, function, variables })
    }

    fn is(&self, statement: &Node) -> bool {
        Free::of(statement).is_some_and(|other| {
            other.function == self.function && other.variables == self.variables
        })
    }

    /// Whether this is still due, with the same arguments, on every way through `code`.
    fn is_due_after(&self, code: &Node) -> bool {
        match Expr::of(code) {
            Expr::Return { .. } => false,
            Expr::Let { name, .. } if self.variables.contains(&name) => false,
            Expr::Assign { place, .. } if self.names(root_of(place)) => false,
            Expr::Block { body, .. } => {
                let mut before = body.iter().take_while(|statement| !self.is(statement));
                before.all(|statement| self.is_due_after(statement))
            }
            _ => code.children().iter().all(|part| self.is_due_after(part)),
        }
    }

    fn names(&self, expr: &Node) -> bool {
        matches!(Expr::of(expr), Expr::Local { name, .. } if self.variables.contains(&name))
    }
}

struct Unwinding<'u, 'w> {
    writer: &'u mut Writer<'w>,
    /// What may lead to a callback.
    failing: &'u FxHashSet<Step>,
    result: Name,
    in_defer: bool,
}

impl Writer<'_> {
    pub fn unwinding(&mut self, decl: &Node, failing: &FxHashSet<Step>) -> Node {
        let (name, origin, result, body) = match Decl::of(decl) {
            Decl::Proc { name, origin, result, body, .. } => (name, origin, result, body),
            Decl::Lambda { name, origin, ty, body, .. } => match *self.types.shape(ty) {
                Shape::Function { result, .. } => (name, origin, result, body),
                _ => return decl.clone(),
            },
            _ => return decl.clone(),
        };
        self.edition = Origin::of(origin).edition;
        if !failing.contains(&Step::Code(name)) {
            return decl.clone();
        }
        let mut body =
            Unwinding { writer: self, failing, result, in_defer: false }.rewrite(body, &[]);
        if self.drop_methods.contains(&name) {
            let (at, (pause, resume)) = (body.pos(), self.paused());
            body = nif!(at => (block {result} {pause} (defer {resume}) {body}));
        }
        let head = &decl.children()[..decl.children().len() - 1];
        decl.with_children([head, &[body]].concat())
    }

    /// The statements before and after code that must run as if nothing had been raised.
    pub fn paused(&mut self) -> (Node, Node) {
        let (pause, slot) = self.bind("paused", host!(self, *INT, nurl_host_pause()));
        (pause, host!(self, *VOID, nurl_host_resume(slot)))
    }
}

impl<'t> Unwinding<'_, '_> {
    /// `frees` are those that the code around `expr` would have come to.
    fn rewrite(&mut self, expr: &'t Node, frees: &[Free<'t>]) -> Node {
        let at = expr.pos();
        match Expr::of(expr) {
            Expr::Block { ty, body } => nif!(at => (block {ty} {..self.statements(body, frees)})),
            Expr::Defer { body } if self.may_fail(body) => {
                let outer = std::mem::replace(&mut self.in_defer, true);
                let body = self.rewrite(body, &[]);
                self.in_defer = outer;
                let (pause, resume) = self.writer.paused();
                nif!(at => (defer (block {*VOID} {pause} {body} {resume})))
            }
            // It might wait for ever for an answer that the callback no longer gives.
            Expr::While { cond, body } if self.in_defer => {
                let goes_on = self.writer.has_not_failed();
                nif!(at => (while (binary {*BOOL} {Ident(Name::new("and"))} {goes_on} {cond})
                    {self.rewrite(body, frees)}))
            }
            _ => {
                let rewritten = expr.map_children(|part| self.rewrite(part, frees));
                let is_checked = match Expr::of(expr) {
                    Expr::Intrinsic { .. } | Expr::Foreign { .. } => {
                        self.writer.moves() || !self.in_defer
                    }
                    _ => !self.writer.moves() && !self.in_defer,
                };
                if !is_checked || !self.is_failing_call(expr) {
                    return rewritten;
                }
                self.checked(rewritten, frees)
            }
        }
    }

    fn statements(&mut self, body: &'t [Node], outer: &[Free<'t>]) -> Vec<Node> {
        // For each statement, the frees that follow it in this block.
        let (mut due, mut following) = (Vec::<Free<'t>>::new(), Vec::new());
        for statement in body.iter().rev() {
            due.retain(|free| free.is_due_after(statement) && !free.is(statement));
            following.push(due.clone());
            due.splice(..0, Free::of(statement));
            due.truncate(MOST_FREES);
        }
        let (mut outer, mut rewritten) = (outer.to_vec(), Vec::new());
        for (statement, mut frees) in body.iter().zip(following.into_iter().rev()) {
            outer.retain(|free| !free.is(statement));
            let further = outer.iter().filter(|free| !frees.iter().any(|it| free.is(it.statement)));
            frees.extend(further.cloned().collect::<Vec<_>>());
            frees.truncate(MOST_FREES);
            rewritten.push(self.rewrite(statement, &frees));
        }
        rewritten
    }

    fn checked(&mut self, call: Node, frees: &[Free<'t>]) -> Node {
        let (at, ty) = (call.pos(), type_of(&call));
        let check =
            if self.writer.moves() { self.writer.unwind(self.result) } else { self.check(frees) };
        if ty == *VOID {
            return nif!(at => (block {ty} {call} {check}));
        }
        let result = self.writer.symbols.fresh("result");
        nif!(at => (block {ty} (let {Def(result)} {ty} {call}) {check} (local {ty} {result})))
    }

    fn check(&mut self, frees: &[Free<'t>]) -> Node {
        let mut leave: Vec<Node> = frees.iter().map(|free| copy(free.statement)).collect();
        if frees.iter().any(|free| self.may_fail(free.statement)) {
            let (pause, resume) = self.writer.paused();
            leave = [vec![pause], leave, vec![resume]].concat();
        }
        leave.push(self.writer.leave(self.result));
        when(self.writer.has_failed(), leave, Vec::new())
    }

    fn is_failing_call(&self, expr: &Node) -> bool {
        callee_of(expr).is_some_and(|callee| self.failing.contains(&callee))
    }

    fn may_fail(&self, code: &Node) -> bool {
        code.descendants().any(|node| self.is_failing_call(node))
    }
}

/// The flow analysis tells expressions apart by their addresses, so none may stand in two places.
pub fn copy(node: &Node) -> Node {
    match node.as_tree() {
        Some((tag, children)) => Node::tree(node.pos(), tag, children.iter().map(copy)),
        None => node.clone(),
    }
}
