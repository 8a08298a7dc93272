//! Spells out how exceptions travel.
//!
//! Input:   `japl-peeled`.
//! Output:  `nif-core`.
//! Removes: `protect`, `handling`, `propagate`, `unreachable`, and the pragmas of JAPL.
//!
//! A call that can raise is followed by `(if (elif (call jp_failed) (jmp line_7)))`. That label
//! adds the line to the traceback and goes on to the handler, or out of the proc. A recursive proc
//! starts by checking the depth.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::call_graph::{CallGraph, MAY_RAISE};
use super::{is_compound, rewrite_blocks};
use crate::core::CORE;
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::Pass;
use crate::ir::flow::{falls_through, has_label};
use crate::ir::forms::{Pragma, Stmt};
use crate::ir::fresh::Fresh;
use crate::ir::imports::{Imports, construct};
use crate::ir::views::{Proc, Variable, rewrite, walk};
use crate::japl::selected::{Form, PEELED, core_pragmas};
use crate::nif::{Def, Marks, Module, Name, Node, Pos, nif};
use crate::runtime::api::{Effects, Function, TypeName, jp_site};

pub const PASS: Pass = Pass { name: "unwind", from: &PEELED, to: &CORE, run };

/// A guess at a C frame, in bytes, for the targets that count the depth and cannot measure it.
const FRAME_BYTES: usize = 64;
const VARIABLE_BYTES: usize = 16;

fn run(module: &Module, _: &mut Diagnostics) -> Result<Module, Failed> {
    let calls = CallGraph::new(&module.root);
    let (mut imports, mut fresh, mut items) =
        (Imports::default(), Fresh::new(&module.root), Vec::new());
    let mut stripper = Stripper::default();
    for item in module.root.children() {
        let Some(proc @ Proc { body: Some(body), .. }) = Proc::of(item) else {
            items.push(stripper.strip(item));
            continue;
        };
        let (imports, fresh) = (&mut imports, &mut fresh);
        let mut unwinder = Unwinder {
            calls: &calls,
            imports,
            stripper: &mut stripper,
            fresh,
            proc,
            handlers: Vec::new(),
            site: None,
            frame: None,
        };
        let (body, site) = (unwinder.body(body), unwinder.site);
        items.push(Proc::with_body(
            &stripper.strip(&Proc::with_body(item, nif!(item.pos() => .))),
            body,
        ));
        items.extend(site.zip(title(proc)).map(|(site, title)| site_data(item.pos(), site, title)));
    }
    Ok(imports.into_module(module, items, |_, _| None))
}

/// Takes the pragmas of JAPL away. Most variables share theirs with others, and go on doing so.
#[derive(Default)]
struct Stripper {
    /// Each list by its identity, which holding it keeps from being reused, and what is left of it.
    lists: FxHashMap<usize, (Node, Node)>,
}

impl Stripper {
    fn strip(&mut self, item: &Node) -> Node {
        let stripped = rewrite(item, const { Marks::NONE.and(&["pragmas"]) }, &mut |node| {
            let Pragma::List { .. } = Pragma::peek(node) else { return None };
            let entry = self.lists.entry(node.identity());
            let (_, rest) = entry.or_insert_with(|| (node.clone(), core_pragmas(node)));
            Some(rest.clone().with_pos(node.pos()))
        });
        stripped.unwrap_or_else(|| item.clone())
    }
}

fn title(proc: Proc<'_>) -> Option<&[u8]> {
    proc.signature.pragmas.nodes().iter().find_map(|pragma| match Form::of(pragma) {
        Form::Titled { title } => Some(title),
        _ => None,
    })
}

fn site_data(at: Pos, site: Name, title: &[u8]) -> Node {
    let file = at.file.map_or(&b""[..], Name::as_bytes);
    let fields = [(jp_site::file, nif!(at => {file})), (jp_site::function, nif!(at => {title}))];
    let value = construct(at, TypeName::jp_site, fields);
    nif!(at => (gvar {Def(site)} . {TypeName::jp_site} {value}))
}

/// Where an exception goes, and the labels that note a line on the way there.
struct Handler {
    label: Name,
    lines: IndexMap<i32, (Name, Pos), FxBuildHasher>,
    is_reached: bool,
}

struct Unwinder<'u, 't> {
    calls: &'u CallGraph,
    imports: &'u mut Imports,
    stripper: &'u mut Stripper,
    fresh: &'u mut Fresh<'t>,
    proc: Proc<'t>,
    handlers: Vec<Handler>,
    /// What tracebacks know the proc by, once one needs to.
    site: Option<Name>,
    /// The size that the depth check counts, if there is one.
    frame: Option<usize>,
}

impl Unwinder<'_, '_> {
    fn body(&mut self, body: &Node) -> Node {
        let (at, mut statements) = (body.pos(), Vec::new());
        if self.calls.of(self.proc.name).contains(Effects::RECURSES) {
            let mut frame = FRAME_BYTES;
            walk(body, &mut |node| {
                frame += if Variable::of(node).is_some() { VARIABLE_BYTES } else { 0 }
            });
            let is_too_deep = self.imports.call(at, Function::jp_enter, [nif!(at => {frame})]);
            statements.push(nif!(at => (if (elif {is_too_deep} (stmts {self.return_zero(at)})))));
            self.frame = Some(frame);
        }
        let failure = nif!(at => (stmts {self.return_zero(at)}));
        self.protect(body, &failure, "failed", &mut statements);
        nif!(at => (stmts {..statements}))
    }

    fn return_zero(&self, at: Pos) -> Node {
        nif!(at => (ret {self.proc.signature.result.map(|ty| nif!(at => (zero {ty})))}))
    }

    /// `body; goto after; line_7: jp_trace(...); label: handler; after:`
    fn protect(&mut self, body: &Node, handler: &Node, stem: &str, out: &mut Vec<Node>) {
        let (at, label) = (handler.pos(), self.fresh.name(stem));
        self.handlers.push(Handler { label, lines: IndexMap::default(), is_reached: false });
        let body = self.rewrite(body);
        let after = falls_through(&body).then(|| self.fresh.name("after"));
        out.push(body);
        // A generator may resume inside a handler, so its labels stay even where nothing raises.
        let is_needed = |it: &Handler| it.is_reached || has_label(handler, |_| true);
        let Some(Handler { lines, .. }) = self.handlers.pop().filter(is_needed) else { return };
        out.extend(after.map(|after| nif!(at => (jmp {after}))));
        for (line, (noted, at)) in lines {
            let site = *self
                .site
                .get_or_insert_with(|| self.fresh.name(&format!("in_{}", self.proc.name.stem())));
            let trace = self.imports.call(
                at,
                Function::jp_trace,
                [nif!(at => (addr {site})), nif!(at => {line})],
            );
            out.extend([nif!(at => (lab {Def(noted)})), trace, nif!(at => (jmp {label}))]);
        }
        out.extend([nif!(at => (lab {Def(label)})), self.rewrite(handler)]);
        out.extend(after.map(|after| nif!(at => (lab {Def(after)}))));
    }

    /// The jump for an exception, which passes the line of `at` if it `arises` there.
    fn jump(&mut self, at: Pos, arises: bool) -> Node {
        let is_traced = arises && title(self.proc).is_some();
        let Some(handler) = self.handlers.last_mut() else { return self.return_zero(at) };
        handler.is_reached = true;
        if !is_traced {
            return nif!(at => (jmp {handler.label}));
        }
        let noted = || (self.fresh.name(&format!("line_{}", at.line.unsigned_abs())), at);
        nif!(at => (jmp {handler.lines.entry(at.line).or_insert_with(noted).0}))
    }

    fn rewrite(&mut self, node: &Node) -> Node {
        rewrite_blocks(node, &mut |statement, out| {
            let at = statement.pos();
            match (Form::peek(statement), Stmt::peek(statement)) {
                (Form::Protect { body, handler }, _) => self.protect(body, handler, "handler", out),
                (Form::Handling { body, error }, _) => {
                    let chain = self.imports.call(at, Function::jp_chain, [error.clone()]);
                    self.protect(body, &nif!(at => (stmts {chain} (propagate))), "chain", out);
                }
                // Any way out would do for code that never runs, and this one closes the roots.
                (Form::Propagate {} | Form::Unreachable {}, _) => out.push(self.jump(at, false)),
                (_, Stmt::Return { .. }) => {
                    out.extend(self.frame.map(|frame| {
                        self.imports.call(at, Function::jp_leave, [nif!(at => {frame})])
                    }));
                    out.push(statement.clone());
                }
                _ if is_compound(statement) => out.push(self.rewrite(statement)),
                _ => {
                    let statement = self.stripper.strip(statement);
                    self.check(statement, out)
                }
            }
        })
    }

    fn check(&mut self, statement: Node, out: &mut Vec<Node>) {
        let (at, effects) = (statement.pos(), self.calls.of_statement(&statement));
        if !effects.intersects(MAY_RAISE) {
            return out.push(statement);
        }
        let jump = self.jump(at, true);
        if effects.contains(Effects::THROWS) {
            out.extend([statement, jump]);
        } else if effects.contains(Effects::CHECKS) && Variable::of(&statement).is_none() {
            out.push(nif!(at => (if (elif {statement} (stmts {jump})))));
        } else {
            let failed = self.imports.call(at, Function::jp_failed, []);
            out.extend([statement, nif!(at => (if (elif {failed} (stmts {jump}))))]);
        }
    }
}
