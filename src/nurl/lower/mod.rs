//! Lowers NURL's forms to C's, and adds the run-time checks.
//!
//! Input:   `nurl-owned`.
//! Output:  `nif-core`.
//!
//! Structs stay structs, enums become tagged unions, and a slice is a pointer and a length.

mod choice;
mod expr;
mod foreign;
mod layout;
mod lengths;
mod loops;
mod owners;
mod runtime;
mod tail_calls;

use rustc_hash::{FxHashMap, FxHashSet};

use self::choice::chain;
use self::lengths::{Measuring, is_of_new_library};
use self::loops::QuietLoop;
use self::runtime::{Needs, runtime};
use self::tail_calls::Restart;
use super::edition::{Edition, Feature};
use super::origin::{Flag, Origin};
use super::owned::{OWNED, Own};
use super::typed::{Decl, Expr, Symbols, params_of, root_of, type_of};
use super::types::{Shape, Types, VOID};
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::{Pass, directive};
use crate::nif::{Def, Marks, Module, Name, Node, Pos, nif};

pub const PASS: Pass = Pass { name: "nurl-lower", from: &OWNED, to: &crate::core::CORE, run };

fn run(module: &Module, _: &mut Diagnostics) -> Result<Module, Failed> {
    let types = Types::of(&module.root);
    let mut lowering = Lowering {
        measuring: Measuring::of(&module.root, &types),
        variable_globals: variable_globals(&module.root),
        referenced: referenced_locals(&module.root),
        variadics: variadics(&module.root),
        edition: Edition::default(),
        is_in_new_library: false,
        restart: None,
        next_round: None,
        quiet_loop: None,
        types,
        symbols: Symbols::after(&module.root),
        checks_indexes: !module.has(directive::UNCHECKED),
        variants: FxHashMap::default(),
        needs: Needs::default(),
        frame: Vec::new(),
        output: Vec::new(),
    };
    lowering.declare_types();
    for decl in module.root.children() {
        lowering.declaration(decl);
    }
    // Last, because it depends on what the rest has used.
    lowering.entry(module.root.children());
    let mut lowered = module.with_root(module.root.clone());
    let includes = lowering.needs.record(&mut lowered);
    lowered.root = nif!(module.root.pos() => (stmts {..includes} {..lowering.output}));
    Ok(lowered)
}

/// The globals that the program changes. The others are constants.
fn variable_globals(program: &Node) -> FxHashSet<Name> {
    let mut globals = FxHashSet::default();
    for node in program.descendants() {
        if let (Expr::Assign { place, .. } | Expr::Reference { place, .. }, _)
        | (_, Own::Address { place, .. }) = (Expr::of(node), Own::of(node))
            && let Expr::Global { name, .. } = Expr::of(root_of(place))
        {
            globals.insert(name);
        }
    }
    globals
}

/// The local variables that a call may change, through a reference.
fn referenced_locals(program: &Node) -> FxHashSet<Name> {
    let mut locals = FxHashSet::default();
    program.search(Marks::NONE.and(&["reference"]), &mut |node| {
        if let Expr::Reference { place, .. } = Expr::of(node)
            && let Expr::Local { name, .. } = Expr::of(root_of(place))
        {
            locals.insert(name);
        }
    });
    locals
}

fn variadics(program: &Node) -> FxHashMap<Name, usize> {
    let variadic = |decl| match Decl::of(decl) {
        Decl::Variadic { name, fixed } => Some((name, usize::try_from(fixed).ok()?)),
        _ => None,
    };
    program.children().iter().filter_map(variadic).collect()
}

struct Lowering {
    types: Types,
    symbols: Symbols,
    checks_indexes: bool,
    measuring: Option<Measuring>,
    /// The loop that is being lowered, if it changes no string.
    quiet_loop: Option<QuietLoop>,
    variable_globals: FxHashSet<Name>,
    referenced: FxHashSet<Name>,
    /// How many fixed parameters each variadic C function has.
    variadics: FxHashMap<Name, usize>,
    /// That of the current function.
    edition: Edition,
    is_in_new_library: bool,
    restart: Option<Restart>,
    /// The label at the end of the innermost loop's body, once a `continue` has gone there.
    next_round: Option<Name>,
    /// The symbols of each enum's variants.
    variants: FxHashMap<Name, Vec<Name>>,
    needs: Needs,
    /// The storage of the current function's `inframe` values.
    frame: Vec<Node>,
    output: Vec<Node>,
}

/// What becomes of the value of an expression that stands as a statement.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Discarded,
    Returned,
}

impl Lowering {
    fn declaration(&mut self, decl: &Node) {
        self.is_in_new_library = is_of_new_library(decl);
        let at = decl.pos();
        let lowered = match Decl::of(decl) {
            Decl::Global { name, ty, value, .. } => {
                let is_constant = !self.variable_globals.contains(&name)
                    && matches!(Expr::of(value), Expr::Literal { .. });
                let (ty, value) = (self.c_type(ty, at), self.value(value));
                if is_constant {
                    nif!(at => (const {Def(name)} . {ty} {value}))
                } else {
                    nif!(at => (gvar {Def(name)} . {ty} {value}))
                }
            }
            Decl::Proc { name, origin, result, params, body } => {
                let origin = Origin::of(origin);
                if origin.edition.has(Feature::TailCalls) {
                    self.restart = Restart::of(name, params, body, &self.types);
                }
                self.proc(at, (name, origin), result, None, params, body)
            }
            Decl::Lambda { name, origin, ty, params, captures, body } => {
                let result = if let &Shape::Function { result, .. } = self.types.shape(ty) {
                    result
                } else {
                    *VOID
                };
                self.proc(at, (name, Origin::of(origin)), result, Some(captures), params, body)
            }
            _ => return,
        };
        self.output.push(lowered);
    }

    fn proc(
        &mut self,
        at: Pos,
        (name, origin): (Name, Origin),
        result: Name,
        captures: Option<&Node>,
        params: &Node,
        body: &Node,
    ) -> Node {
        self.edition = origin.edition;
        let mut statements = Vec::from_iter(self.on_call_from_c(at, name, captures.is_some()));
        let environment = captures.and_then(|captures| params_of(captures).next());
        let environment = environment.map(|(typed, ty)| {
            let untyped = self.symbols.fresh("environment");
            statements.push(nif!(at => (var {Def(typed)} . {self.c_type(ty, at)} {untyped})));
            nif!(at => (param {Def(untyped)} . (ptr (void))))
        });
        self.statement(
            body,
            if result == *VOID { Fate::Discarded } else { Fate::Returned },
            &mut statements,
        );
        if let Some(start) = self.restart.take().and_then(|restart| restart.label) {
            statements.insert(0, nif!(at => (lab {Def(start)})));
        }
        statements.splice(..0, self.frame.drain(..));
        let statements = match <[Node; 1]>::try_from(statements) {
            Ok([only]) => only,
            Err(several) => nif!(at => (stmts {..several})),
        };
        let params: Vec<Node> = params_of(params)
            .map(|(name, ty)| nif!(at => (param {Def(name)} . {self.c_type(ty, at)})))
            .collect();
        let result = self.result_type(result, at);
        // A call through an object is best predicted where each has a switch of its own.
        let is_inline = origin.has(Flag::Inline) || origin.has(Flag::Dispatch);
        let pragmas = is_inline.then(|| nif!(at => (pragmas (inline))));
        nif!(at => (proc {Def(name)} (params {..environment} {..params}) {result} {pragmas}
            {statements}))
    }

    /// C's `main` starts those parts of the runtime that the program needs, and calls its `main`.
    fn entry(&mut self, decls: &[Node]) {
        let Some((at, main)) = decls.iter().find_map(|decl| match Decl::of(decl) {
            Decl::Entry { main } => Some((decl.pos(), main)),
            _ => None,
        }) else {
            return;
        };
        let has_result = decls.iter().any(|decl| match Decl::of(decl) {
            Decl::Proc { name, result, .. } => name == main && result != *VOID,
            _ => false,
        });
        let uses_streams = self.needs.streams();
        let (mut params, mut body) = (Vec::new(), Vec::new());
        if self.needs.arguments {
            let (count, values) = (self.symbols.fresh("argc"), self.symbols.fresh("argv"));
            params = vec![
                nif!(at => (param {Def(count)} . (i 32))),
                nif!(at => (param {Def(values)} . (ptr (ptr (c 8))))),
            ];
            body.push(runtime!(self, at, nurl_take_arguments(nif!(at => {values}))));
        }
        if uses_streams {
            let shares_stdin = nif!(at => {self.needs.c.share_stdin()});
            let shares_stdout = nif!(at => {self.needs.c.share_stdout()});
            body.push(runtime!(self, at, nurl_open_streams(shares_stdin, shares_stdout)));
        }
        let mut status = nif!(at => 0);
        if has_result {
            status = nif!(at => (conv (i 32) (call {main})));
        } else {
            body.push(nif!(at => (call {main})));
        }
        if uses_streams {
            status = runtime!(self, at, nurl_close_streams(status));
        }
        self.output.push(nif!(at => (proc {Def(Name::new("main.c"))} (params {..params}) (i 32) .
            (stmts {..body} (ret {status})))));
    }

    /// Adds the statements that evaluate `expr` to `out`.
    fn statement(&mut self, expr: &Node, fate: Fate, out: &mut Vec<Node>) {
        let at = expr.pos();
        let lowered = match Expr::of(expr) {
            Expr::Block { body, .. }
                if body.iter().any(|part| matches!(Expr::of(part), Expr::Let { .. })) =>
            {
                self.body(expr, fate)
            }
            Expr::Block { body, .. } => return self.sequence(body, fate, out),
            Expr::Let { name, ty, value } => {
                let value =
                    (!matches!(Expr::of(value), Expr::Zero { .. })).then(|| self.value(value));
                nif!(at => (var {Def(name)} . {self.c_type(ty, at)} {value}))
            }
            Expr::Assign { place, value } => self.assignment(at, place, value),
            Expr::Return { value } if type_of(value) != *VOID => {
                return self.statement(value, Fate::Returned, out);
            }
            Expr::Return { value } => self.tail_call(value).unwrap_or_else(|| {
                self.statement(value, Fate::Discarded, out);
                nif!(at => (ret .))
            }),
            Expr::Break {} => nif!(at => (break)),
            Expr::Continue {} => {
                let label = *self.next_round.get_or_insert_with(|| self.symbols.fresh("next"));
                nif!(at => (jmp {label}))
            }
            Expr::While { cond, body } => self.repeat(expr, cond, body),
            Expr::If { branches, otherwise, .. } if !branches.children().is_empty() => {
                let (branches, otherwise) = chain(expr, branches, otherwise);
                let branches = self.elifs(branches, |this, arm| this.body(arm, fate));
                let otherwise = self.body(otherwise, fate);
                let otherwise = (!otherwise.children().is_empty())
                    .then(|| nif!(otherwise.pos() => (else {&otherwise})));
                nif!(at => (if {..branches} {..otherwise}))
            }
            Expr::If { otherwise, .. } => return self.statement(otherwise, fate, out),
            Expr::Switch { selector, branches, otherwise, .. } => {
                let branches = self.cases(selector, branches, |this, arm| this.body(arm, fate));
                nif!(at => (case {self.value(selector)}
                    {..branches}
                    (else {self.body(otherwise, fate)})))
            }
            _ if fate == Fate::Returned => {
                self.tail_call(expr).unwrap_or_else(|| nif!(at => (ret {self.value(expr)})))
            }
            Expr::Zero { .. } | Expr::Local { .. } | Expr::Literal { .. } => return,
            Expr::Convert { value, .. } => return self.statement(value, fate, out),
            _ => self.effect(expr).unwrap_or_else(|| nif!(at => (discard {self.operation(expr)}))),
        };
        out.push(lowered);
    }

    fn sequence(&mut self, body: &[Node], fate: Fate, out: &mut Vec<Node>) {
        for (index, part) in body.iter().enumerate() {
            self.statement(part, if index + 1 == body.len() { fate } else { Fate::Discarded }, out);
        }
    }

    /// An expression as a `stmts`.
    fn body(&mut self, expr: &Node, fate: Fate) -> Node {
        let mut out = Vec::new();
        match Expr::of(expr) {
            Expr::Block { body, .. } => self.sequence(body, fate, &mut out),
            _ => self.statement(expr, fate, &mut out),
        }
        nif!(expr.pos() => (stmts {..out}))
    }
}
