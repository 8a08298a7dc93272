//! The checker of `nurl-typed` and `nurl-owned`: every symbol is defined once and is in scope,
//! and every operand has the type that its form asks for.

mod forms;

use petgraph::algo::toposort;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxHashMap, FxHashSet};
use thiserror::Error;

use super::edition::Edition;
use super::origin::Origin;
use super::owned::Own;
use super::typed::{Decl, Expr, params_of, type_of};
use super::types::{Shape, Types, VOID};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::nif::{Module, Name, Node};

#[derive(Error, Debug)]
enum Fault {
    #[error("`{0}` is defined twice")]
    Redefined(Name),
    #[error("`{0}` is not defined here")]
    Undefined(Name),
    #[error("the type `{0}` is made of itself")]
    Recursive(Name),
    #[error("the parts of this `{0}` do not have the types that it takes")]
    IllTyped(String),
}

struct Signature {
    result: Name,
    params: Vec<Name>,
}

pub fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    let mut verifier =
        Verifier { types: Types::of(&module.root), result: *VOID, ..Verifier::default() };
    verifier.symbols(&module.root);
    verifier.type_table();
    if verifier.faults.is_empty() {
        for decl in module.root.children() {
            verifier.collect(decl);
        }
        for decl in module.root.children() {
            verifier.declaration(decl);
        }
    }
    for fault in verifier.faults {
        diagnostics.report(fault);
    }
}

struct Verifier {
    types: Types,
    procs: FxHashMap<Name, Signature>,
    /// The `result` of a lambda is its closure type, and the `params` are its captures.
    lambdas: FxHashMap<Name, Signature>,
    globals: FxHashMap<Name, Name>,
    locals: FxHashMap<Name, Name>,
    labels: FxHashSet<Name>,
    result: Name,
    edition: Edition,
    in_defer: bool,
    in_loop: bool,
    faults: Vec<Diagnostic>,
}

impl Default for Verifier {
    fn default() -> Self {
        let (types, procs, lambdas, globals, locals, labels, faults) = Default::default();
        Self {
            types,
            procs,
            lambdas,
            globals,
            locals,
            labels,
            result: *VOID,
            edition: Edition::default(),
            in_defer: false,
            in_loop: false,
            faults,
        }
    }
}

fn have_types(values: &[Node], types: &[Name]) -> bool {
    values.iter().map(type_of).eq(types.iter().copied())
}

fn types_in(params: &Node) -> Vec<Name> {
    params_of(params).map(|(_, ty)| ty).collect()
}

impl Verifier {
    fn fault(&mut self, node: &Node, fault: Fault) {
        self.faults.push(Diagnostic::error(node.pos(), fault));
    }

    fn require(&mut self, node: &Node, holds: bool) {
        if !holds {
            self.fault(
                node,
                Fault::IllTyped(node.tag().map(|tag| tag.to_string()).unwrap_or_default()),
            );
        }
    }

    fn symbols(&mut self, program: &Node) {
        let mut defined: FxHashSet<Name> = Types::default().iter().map(|(name, _)| name).collect();
        for node in program.descendants() {
            if let Some(name) = node.as_def().filter(|&name| !defined.insert(name)) {
                self.fault(node, Fault::Redefined(name));
            }
        }
        for node in program.descendants() {
            if let Some(name) = node.as_sym().filter(|name| !defined.contains(name)) {
                self.fault(node, Fault::Undefined(name));
            }
        }
    }

    /// Only by way of a struct or an enum may a type refer to itself.
    fn type_table(&mut self) {
        let mut faults = Vec::new();
        let mut unnamed = DiGraphMap::<Name, ()>::new();
        for (name, shape) in self.types.iter() {
            let parts = match shape {
                Shape::Pointer(part) | Shape::Slice(part) => vec![*part],
                Shape::Reference(part) | Shape::Boxed(part) => vec![*part],
                Shape::Function { result, params } => [&[*result], &params[..]].concat(),
                _ => Vec::new(),
            };
            for &part in &parts {
                unnamed.add_edge(name, part, ());
            }
            let unknown =
                parts.into_iter().chain(shape.members()).find(|&part| !self.is_type(part));
            faults.extend(unknown.map(|part| (name, Fault::Undefined(part))));
        }
        if let Err(cycle) = toposort(&unnamed, None) {
            faults.push((cycle.node_id(), Fault::Recursive(cycle.node_id())));
        }
        for group in self.types.members_first() {
            if group.len() > 1 || self.types.shape(group[0]).members().contains(&group[0]) {
                faults.push((group[0], Fault::Recursive(group[0])));
            }
        }
        self.faults.extend(
            faults.into_iter().map(|(ty, fault)| Diagnostic::error(self.types.pos(ty), fault)),
        );
    }

    fn is_type(&self, ty: Name) -> bool {
        *self.types.shape(ty) != Shape::Unknown
    }

    fn collect(&mut self, decl: &Node) {
        match Decl::of(decl) {
            Decl::Global { name, ty, .. } => _ = self.globals.insert(name, ty),
            Decl::Proc { name, result, params, .. } => {
                _ = self.procs.insert(name, Signature { result, params: types_in(params) })
            }
            Decl::Lambda { name, ty, captures, .. } => {
                _ = self.lambdas.insert(name, Signature { result: ty, params: types_in(captures) })
            }
            _ => {}
        }
    }

    fn declaration(&mut self, decl: &Node) {
        if let Decl::Proc { origin, .. } | Decl::Lambda { origin, .. } = Decl::of(decl) {
            self.edition = Origin::of(origin).edition;
        }
        let holds = match Decl::of(decl) {
            Decl::Type { name, .. } => self.types.shape(name).drop_method().is_none_or(|method| {
                self.procs.get(&method).is_some_and(|method| {
                    method.result == *VOID && method.params.first() == Some(&name)
                })
            }),
            Decl::Global { ty, value, .. } => {
                self.expr(value);
                type_of(value) == ty
                    && value.descendants().all(|part| {
                        !matches!(
                            Expr::of(part),
                            Expr::Block { .. } | Expr::Return { .. } | Expr::Defer { .. }
                        )
                    })
            }
            Decl::Proc { result, params, body, .. } => {
                self.function(result, params_of(params), body)
            }
            Decl::Lambda { ty, params, captures, body, .. } => match self.types.shape(ty).clone() {
                Shape::Function { result, params: types } => {
                    self.function(result, params_of(params).chain(params_of(captures)), body)
                        && types_in(params) == *types
                }
                _ => false,
            },
            Decl::Cloner { ty, proc, .. } => {
                self.procs.get(&proc).is_some_and(|proc| proc.result == ty && proc.params == [ty])
            }
            Decl::Entry { main } => self.procs.get(&main).is_some_and(|main| {
                main.params.is_empty()
                    && (main.result == *VOID || self.types.shape(main.result).is_integer())
            }),
            _ => true,
        };
        self.require(decl, holds);
    }

    fn function(
        &mut self,
        result: Name,
        params: impl Iterator<Item = (Name, Name)>,
        body: &Node,
    ) -> bool {
        (self.result, self.locals) = (result, params.collect());
        let labels = body.descendants().filter_map(|part| {
            if let Own::Label { name } = Own::of(part) { Some(name) } else { None }
        });
        self.labels = labels.collect();
        self.expr(body);
        let are_types = self
            .locals
            .drain()
            .map(|(_, ty)| ty)
            .collect::<Vec<_>>()
            .into_iter()
            .all(|ty| self.is_type(ty));
        are_types && type_of(body) == result
    }

    fn expr(&mut self, expr: &Node) {
        let form = Expr::of(expr);
        let (was_in_defer, was_in_loop) = (self.in_defer, self.in_loop);
        self.in_defer |= matches!(form, Expr::Defer { .. });
        for part in expr.children().iter().filter(|part| part.tag().is_some()) {
            self.in_loop = match form {
                Expr::While { body, .. } => std::ptr::eq(part, body),
                Expr::Defer { .. } => false,
                _ => was_in_loop,
            };
            self.expr(part);
        }
        (self.in_defer, self.in_loop) = (was_in_defer, was_in_loop);
        match form {
            Expr::Let { name, ty, .. } => _ = self.locals.insert(name, ty),
            Expr::Block { body, .. } => {
                for name in body.iter().filter_map(|part| part.children().first()?.as_def()) {
                    self.locals.remove(&name);
                }
            }
            _ => {}
        }
        let holds = match form {
            Expr::Other(_) => self.fits_owned(expr),
            _ => self.is_type(type_of(expr)) && self.fits(form).unwrap_or(false),
        };
        self.require(expr, holds);
    }
}
