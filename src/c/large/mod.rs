//! Keeps large constructors off the stack, where C builds a compound literal.
//!
//! Input:   a canonical module with only constant initialisers.
//! Output:  the same, for flattening. A large constructor in a body is empty, and the whole value
//!          of an assignment.
//!
//! One that is stored is [built](build) in its place. Any other is built on the heap, for as long
//! as its statement takes: `(call f C)` becomes `(call f (deref (expr allocate build p)))` and
//! `(call nifc_release p)`. A proc that other C never sees gets another [signature](signatures):
//! it stores a large result through a pointer, so its calls are treated as constructors are.

mod build;
mod signatures;

use rustc_hash::FxHashSet;

use crate::ir::flow::{falls_through, when};
use crate::ir::forms::{Expr, Stmt};
use crate::ir::program::Program;
use crate::ir::scope::Scope;
use crate::ir::size::Sizes;
use crate::ir::startup;
use crate::ir::types::{Integer, Shape, unqualified};
use crate::ir::views::{Proc, Signature, Variable, contains, reference, statements};
use crate::nif::{Def, Name, Node, Pos, nif};

/// A value of more bytes than this is large.
const LARGE: u64 = 4096;

/// One of more bytes than this is huge. Only then is it worth a block of the heap as the copy that
/// a callee gets, or as a result that C itself returns. The block of such a result outlives the
/// call, which is safe for threads only with thread-local storage.
const HUGE: u64 = 256 << 10;

/// The file of the runtime that defines [`HELPERS`].
pub const RUNTIME: &str = "nifc_large.h";

/// The functions that the output calls.
pub const HELPERS: [&str; 3] = ["nifc_zero", "nifc_copy", "nifc_allocate"];

/// Gives `None` for a module without a large type.
pub fn run(root: &Node, program: &Program<'_>, sizes: &Sizes) -> Option<Node> {
    if !sizes.has_one_above(LARGE) {
        return None;
    }
    let indirect = &signatures::indirect(root, program, sizes);
    let mut items = Vec::with_capacity(root.children().len());
    for item in root.children().iter().filter(|item| !startup::is_statement(item)) {
        let item = match Proc::of(item) {
            Some(proc @ Proc { name, body: Some(body), .. }) if indirect.contains(&name) => {
                &signatures::with_pointer_params(item, proc, body, sizes)
            }
            _ => item,
        };
        items.push(match Proc::of(item) {
            Some(Proc { name, signature, body: Some(body) }) => {
                let scope = Scope::of(program, signature, body);
                Lowering::new(scope, sizes, indirect).proc(item, name, body)
            }
            _ => item.clone(),
        });
    }
    if let Some(body) = &startup::body(root) {
        let scope = Scope::of(program, Signature::default(), body);
        items.push(nif!(body.pos() => (scope {Lowering::new(scope, sizes, indirect).body(body)})));
    }
    Some(root.with_children(items))
}

/// The call that stands for the assignment of an empty constructor, if that is large.
pub fn zeroing(sizes: &Sizes, place: &Node, value: &Node) -> Option<Node> {
    let (Expr::Object { ty, fields: [] } | Expr::Array { ty, elements: [] }) = Expr::peek(value)
    else {
        return None;
    };
    let zero =
        || nif!(value.pos() => (call {Name::new("nifc_zero.c")} (addr {place}) (sizeof {ty})));
    is_large(sizes, ty).then(zero)
}

fn is_large(sizes: &Sizes, ty: &Node) -> bool {
    named_bytes(sizes, ty) > LARGE
}

fn is_huge(sizes: &Sizes, ty: &Node) -> bool {
    named_bytes(sizes, ty) > HUGE
}

/// Only a type that the module names can be large.
fn named_bytes(sizes: &Sizes, ty: &Node) -> u64 {
    reference(ty).and_then(|name| sizes.named(name)).map_or(0, |size| size.likely)
}

/// Lowers one body.
struct Lowering<'l> {
    scope: Scope<'l>,
    sizes: &'l Sizes,
    /// The procs that take huge arguments by pointer, and store a large result through a pointer.
    indirect: &'l FxHashSet<Name>,
    /// The latter, which is the first parameter of such a proc.
    result: Option<Name>,
    /// The pointers to the blocks of the heap that the statements under way have yet to release.
    blocks: Vec<Name>,
}

impl<'l> Lowering<'l> {
    fn new(scope: Scope<'l>, sizes: &'l Sizes, indirect: &'l FxHashSet<Name>) -> Self {
        Self { scope, sizes, indirect, result: None, blocks: Vec::new() }
    }

    fn proc(mut self, node: &Node, name: Name, body: &Node) -> Node {
        let (at, signature) = (node.pos(), self.scope.signature);
        let Some(ty) = signature.result.filter(|ty| is_large(self.sizes, ty)) else {
            return Proc::with_body(node, self.body(body));
        };
        let end = falls_through(body).then(|| nif!(at => (ret {self.scope.program.zero(ty, at)})));
        let body = nif!(body.pos() => (stmts {..statements(body)} {..end}));
        if !self.indirect.contains(&name) {
            return Proc::with_body(node, self.body(&body));
        }
        let result = self.scope.invent("result");
        self.result = Some(result);
        let params = nif!(at => (params (param {Def(result)} . (ptr {ty})) {..signature.params}));
        nif!(at => (proc {Def(name)} {params} . {signature.pragmas.0} {self.body(&body)}))
    }

    fn body(&mut self, body: &Node) -> Node {
        nif!(body.pos() => (stmts {..self.statements(statements(body))}))
    }

    fn statements(&mut self, body: &[Node]) -> Vec<Node> {
        let mut out = Vec::with_capacity(body.len());
        for node in body {
            self.statement(node, &mut out);
        }
        out
    }

    fn statement(&mut self, node: &Node, out: &mut Vec<Node>) {
        let (at, outer_blocks) = (node.pos(), self.blocks.len());
        match Stmt::of(node) {
            Stmt::Block { .. } | Stmt::Scope { .. } => out.push(self.body(node)),
            Stmt::If { .. } | Stmt::Case { .. } => {
                out.push(node.map_children(|part| self.branch(part)));
            }
            Stmt::While { cond, body } => {
                out.push(nif!(at => (while {self.condition(cond)} {self.body(body)})));
            }
            Stmt::Assign { place, value } if self.is_built(value) => {
                self.assign(at, place, value, out);
            }
            Stmt::Return { value: Some(value) } => self.returned(at, value, out),
            Stmt::Emit { .. } => out.push(node.clone()),
            _ => match (Variable::of(node), Expr::of(node)) {
                (Some(variable), _) if variable.is_static() => out.push(node.clone()),
                (Some(Variable { name, pragmas, value: Some(value), .. }), _)
                    if self.is_built(value) =>
                {
                    let ty = self.scope.type_of(value);
                    out.push(nif!(at => (var {Def(name)} {pragmas.0} {ty} .)));
                    self.fill(&nif!(at => {name}), value, out);
                }
                (_, Expr::OnError { action, callee, args }) => {
                    self.statement(&nif!(at => (call {callee} {..args})), out);
                    out.extend(self.on_error(at, action));
                }
                _ => out.push(self.expr(node)),
            },
        }
        out.extend(self.release(at, outer_blocks));
    }

    /// A branch of an `if` or a `case`, or the selector.
    fn branch(&mut self, node: &Node) -> Node {
        let at = node.pos();
        match Stmt::of(node) {
            Stmt::Elif { cond, body } => {
                nif!(at => (elif {self.condition(cond)} {self.body(body)}))
            }
            Stmt::Of { ranges, body } => nif!(at => (of {ranges} {self.body(body)})),
            Stmt::Else { body } => nif!(at => (else {self.body(body)})),
            _ => {
                let ty = self.scope.type_of(node);
                let ty = if ty.is_empty() { Integer::I64.node(at) } else { ty };
                self.completed(&ty, |this| this.expr(node))
            }
        }
    }

    fn on_error(&mut self, at: Pos, action: Option<&Node>) -> Option<Node> {
        Some(when(at, nif!(at => (errv)), self.statements(statements(action?))))
    }

    fn returned(&mut self, at: Pos, value: &Node, out: &mut Vec<Node>) {
        match (self.result, self.scope.signature.result) {
            (Some(result), _) => {
                self.statement(&nif!(at => (asgn (deref {result}) {value})), out);
                out.push(nif!(at => (ret .)));
            }
            (None, None) => {
                self.statement(&nif!(at => (discard {value})), out);
                out.push(nif!(at => (ret .)));
            }
            (None, Some(ty)) if is_huge(self.sizes, ty) && self.holds_built(value) => {
                let block = self.allocate(value, ty, out);
                out.push(nif!(at => (call {Name::new("nifc_release_later.c")} {block})));
                out.push(nif!(at => (ret (deref {block}))));
            }
            (None, Some(ty)) => {
                let value = self.completed(ty, |this| this.returned_literal(value));
                out.push(nif!(at => (ret {value})));
            }
        }
    }

    /// A result that stays a compound literal if it is a constructor.
    fn returned_literal(&mut self, value: &Node) -> Node {
        match Expr::peek(value) {
            Expr::Object { .. } | Expr::Array { .. } | Expr::Pair { .. } => {
                value.map_children(|part| self.returned_literal(part))
            }
            _ => self.expr(value),
        }
    }

    fn condition(&mut self, cond: &Node) -> Node {
        self.completed(&nif!(cond.pos() => (bool)), |this| this.expr(cond))
    }

    /// A value that has released its blocks by the time that it is used.
    fn completed(&mut self, ty: &Node, lower: impl FnOnce(&mut Self) -> Node) -> Node {
        let outer_blocks = self.blocks.len();
        let value = lower(self);
        if self.blocks.len() == outer_blocks {
            return value;
        }
        let (at, name) = (value.pos(), self.scope.invent("t"));
        let declaration = nif!(at => (var {Def(name)} . {unqualified(ty)} {value}));
        nif!(at => (expr {declaration} {..self.release(at, outer_blocks)} {name}))
    }

    fn expr(&mut self, node: &Node) -> Node {
        let at = node.pos();
        match Expr::peek(node) {
            _ if self.is_built(node) => self.on_heap(node, &self.scope.type_of(node)),
            Expr::Call { callee, args } => {
                nif!(at => (call {self.expr(callee)} {..self.arguments(callee, args)}))
            }
            Expr::And { .. } | Expr::Or { .. } => node.map_children(|part| self.condition(part)),
            Expr::Block { parts: [body @ .., last] } => {
                nif!(at => (expr {..self.statements(body)} {self.expr(last)}))
            }
            Expr::OnError { action, callee, args } => {
                // The action may jump away, so the blocks of the arguments are released before it.
                let (ty, mut body) = (self.scope.type_of(node), Vec::new());
                if let Shape::Void = self.scope.program.shape(&ty) {
                    self.statement(node, &mut body);
                    return nif!(at => (expr {..body} 0));
                }
                let (name, call) = (self.scope.invent("t"), nif!(at => (call {callee} {..args})));
                self.statement(
                    &nif!(at => (var {Def(name)} . {unqualified(&ty)} {call})),
                    &mut body,
                );
                nif!(at => (expr {..body} {..self.on_error(at, action)} {name}))
            }
            _ => node.map_children(|part| self.expr(part)),
        }
    }

    /// A large argument that must wait for a later one does so on the heap.
    fn arguments(&mut self, callee: &Node, args: &[Node]) -> Vec<Node> {
        let signature = self.indirect_signature(callee).unwrap_or_default();
        let mut lowered = Vec::with_capacity(args.len());
        for (index, arg) in args.iter().enumerate() {
            if let Some(ty) = signature.param_type(index).filter(|ty| is_huge(self.sizes, ty)) {
                lowered.push(nif!(arg.pos() => (addr {self.on_heap(arg, ty)})));
                continue;
            }
            let is_private = reference(arg).is_some() && !self.scope.reads_memory(arg);
            let may_disturb = |later: &Node| {
                self.scope.has_effects(later) || self.holds_built(later) || has_statements(later)
            };
            let ty = self.scope.type_of(arg);
            let waits = !is_private
                && is_large(self.sizes, &ty)
                && args[index + 1..].iter().any(may_disturb);
            lowered.push(if waits { self.on_heap(arg, &ty) } else { self.expr(arg) });
        }
        lowered
    }

    /// Whether a value can be built in a place: it is a large constructor, or a call that stores.
    fn is_built(&self, value: &Node) -> bool {
        match Expr::peek(value) {
            Expr::Object { ty, .. } | Expr::Array { ty, .. } => is_large(self.sizes, ty),
            Expr::Call { callee, .. } => {
                let result = self.indirect_signature(callee).and_then(|it| it.result);
                result.is_some_and(|ty| is_large(self.sizes, ty))
            }
            _ => false,
        }
    }

    fn indirect_signature(&self, callee: &Node) -> Option<Signature<'l>> {
        let name = reference(callee).filter(|name| self.indirect.contains(name))?;
        Some(self.scope.program.proc(name)?.signature)
    }

    fn holds_built(&self, code: &Node) -> bool {
        contains(code, &|node| self.is_built(node))
    }

    /// A value as the target of a new block, which the enclosing statement releases.
    fn on_heap(&mut self, value: &Node, ty: &Node) -> Node {
        let mut body = Vec::new();
        let block = self.allocate(value, ty, &mut body);
        self.blocks.push(block);
        nif!(value.pos() => (deref (expr {..body} {block})))
    }

    /// Builds a value in a new block, and gives the pointer to that.
    fn allocate(&mut self, value: &Node, ty: &Node, out: &mut Vec<Node>) -> Name {
        let (at, block) = (value.pos(), self.scope.invent("block"));
        let room = nif!(at => (call {Name::new("nifc_allocate.c")} (sizeof {ty}) (alignof {ty})));
        out.push(nif!(at => (var {Def(block)} (pragmas (unshared)) (ptr {ty}) {room})));
        self.fill(&nif!(at => (deref {block})), value, out);
        block
    }

    /// Releases all blocks but the first `kept`.
    fn release(&mut self, at: Pos, kept: usize) -> Vec<Node> {
        let release = |block| nif!(at => (call {Name::new("nifc_release.c")} {block}));
        self.blocks.drain(kept..).map(release).collect()
    }
}

fn has_statements(expr: &Node) -> bool {
    contains(expr, &|node| matches!(Expr::peek(node), Expr::Block { .. } | Expr::OnError { .. }))
}
