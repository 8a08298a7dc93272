//! Spells out how exceptions travel.
//!
//! Input:   `japl-peeled`.
//! Output:  `nif-core`.
//! Removes: `protect`, `handling`, `frame`, `propagate`, `unreachable`, and the pragmas of JAPL.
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
use crate::japl::library::source::is_in_prelude;
use crate::japl::selected::{Form, PEELED, core_pragmas};
use crate::japl::typed::stem_of;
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
    let (mut stripper, mut sites) = (Stripper::default(), IndexMap::default());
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
            sites: &mut sites,
            site: title(proc).map(|title| Site { title, file: item.pos().file }),
            frame_bytes: None,
        };
        let body = unwinder.body(body);
        items.push(Proc::with_body(
            &stripper.strip(&Proc::with_body(item, nif!(item.pos() => .))),
            body,
        ));
    }
    items.extend(sites.into_iter().map(|(site, name)| site.data(module.root.pos(), name)));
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

/// A function of the program, as a traceback names it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Site<'t> {
    title: &'t [u8],
    file: Option<Name>,
}

impl Site<'_> {
    fn data(self, at: Pos, name: Name) -> Node {
        let file = nif!(at => {self.file.map_or(&b""[..], Name::as_bytes)});
        let fields = [(jp_site::file, file), (jp_site::function, nif!(at => {self.title}))];
        let value = construct(at, TypeName::jp_site, fields);
        nif!(at => (gvar {Def(name)} . {TypeName::jp_site} {value}))
    }
}

/// Where an exception goes, and the labels that note a line on the way there.
struct Handler<'t> {
    label: Name,
    lines: IndexMap<(Site<'t>, i32), (Name, Pos), FxBuildHasher>,
    is_reached: bool,
}

struct Unwinder<'u, 't> {
    calls: &'u CallGraph,
    imports: &'u mut Imports,
    stripper: &'u mut Stripper,
    fresh: &'u mut Fresh<'t>,
    proc: Proc<'t>,
    handlers: Vec<Handler<'t>>,
    /// The global for each site that a traceback can list, and the site of the present code.
    sites: &'u mut IndexMap<Site<'t>, Name, FxBuildHasher>,
    site: Option<Site<'t>>,
    /// The size that the depth check counts, if there is one.
    frame_bytes: Option<usize>,
}

impl<'t> Unwinder<'_, 't> {
    fn body(&mut self, body: &'t Node) -> Node {
        let (at, mut statements) = (body.pos(), Vec::new());
        if self.calls.of(self.proc.name).contains(Effects::RECURSES) {
            let mut frame = FRAME_BYTES;
            walk(body, &mut |node| {
                frame += if Variable::of(node).is_some() { VARIABLE_BYTES } else { 0 }
            });
            let is_too_deep = self.imports.call(at, Function::jp_enter, [nif!(at => {frame})]);
            statements.push(nif!(at => (if (elif {is_too_deep} (stmts {self.return_zero(at)})))));
            self.frame_bytes = Some(frame);
        }
        self.protect(body, "failed", false, &mut statements, |this| {
            let leave = this.leave(at);
            nif!(at => (stmts {..leave} {this.return_zero(at)}))
        });
        nif!(at => (stmts {..statements}))
    }

    fn return_zero(&self, at: Pos) -> Node {
        nif!(at => (ret {self.proc.signature.result.map(|ty| nif!(at => (zero {ty})))}))
    }

    /// The counterpart of the depth check, which comes before each `ret`.
    fn leave(&mut self, at: Pos) -> Option<Node> {
        let bytes = nif!(at => {self.frame_bytes?});
        Some(self.imports.call(at, Function::jp_leave, [bytes]))
    }

    /// `body; goto after; line_7: jp_trace(...); label: handler; after:`. The handler is left out
    /// if nothing raises, unless it `is_needed` anyway.
    fn protect(
        &mut self,
        body: &'t Node,
        stem: &str,
        is_needed: bool,
        out: &mut Vec<Node>,
        handler: impl FnOnce(&mut Self) -> Node,
    ) {
        let (at, label) = (body.pos(), self.fresh.name(stem));
        self.handlers.push(Handler { label, lines: IndexMap::default(), is_reached: false });
        let body = self.rewrite(body);
        let after = falls_through(&body).then(|| self.fresh.name("after"));
        out.push(body);
        let Some(Handler { lines, .. }) =
            self.handlers.pop().filter(|it| it.is_reached || is_needed)
        else {
            return;
        };
        out.extend(after.map(|after| nif!(at => (jmp {after}))));
        for ((site, line), (noted, at)) in lines {
            let name = || self.fresh.name(&format!("in_{}", stem_of(site.title)));
            let site = *self.sites.entry(site).or_insert_with(name);
            let args = [nif!(at => (addr {site})), nif!(at => {line})];
            let trace = self.imports.call(at, Function::jp_trace, args);
            out.extend([nif!(at => (lab {Def(noted)})), trace, nif!(at => (jmp {label}))]);
        }
        out.extend([nif!(at => (lab {Def(label)})), handler(self)]);
        out.extend(after.map(|after| nif!(at => (lab {Def(after)}))));
    }

    /// The jump for an exception, which passes the line of `at` if it `arises` there.
    fn jump(&mut self, at: Pos, arises: bool) -> Node {
        let Some(handler) = self.handlers.last_mut() else { return self.return_zero(at) };
        handler.is_reached = true;
        // A built-in function has no frame of its own, whatever language it is written in.
        let Some(site) = self.site.filter(|_| arises && !is_in_prelude(at)) else {
            return nif!(at => (jmp {handler.label}));
        };
        let noted = || (self.fresh.name(&format!("line_{}", at.line.unsigned_abs())), at);
        nif!(at => (jmp {handler.lines.entry((site, at.line)).or_insert_with(noted).0}))
    }

    fn rewrite(&mut self, node: &'t Node) -> Node {
        rewrite_blocks(node, &mut |statement, out| {
            let at = statement.pos();
            match (Form::peek(statement), Stmt::peek(statement)) {
                (Form::Protect { body, handler }, _) => {
                    // A generator may resume inside a handler, even one that nothing raises to.
                    let is_needed = has_label(handler, |_| true);
                    self.protect(body, "handler", is_needed, out, |this| this.rewrite(handler));
                }
                (Form::Handling { body, error }, _) => {
                    self.protect(body, "chain", false, out, |this| {
                        let chain = this.imports.call(at, Function::jp_chain, [error.clone()]);
                        nif!(at => (stmts {chain} {this.jump(at, false)}))
                    });
                }
                (Form::Frame { title, body }, _) => {
                    let caller = self.site.replace(Site { title, file: body.pos().file });
                    self.protect(body, "failed", false, out, |this| {
                        this.site = caller;
                        this.jump(at, true)
                    });
                    self.site = caller;
                }
                // Any way out would do for code that never runs, and this one closes the roots.
                (Form::Propagate {} | Form::Unreachable {}, _) => out.push(self.jump(at, false)),
                (_, Stmt::Return { .. }) => {
                    out.extend(self.leave(at));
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
