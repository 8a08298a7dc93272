//! The checker of `nurl-typed` and `nurl-owned`: every symbol is defined once and is in scope,
//! and every operand has the type that its form asks for.

use petgraph::algo::toposort;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxHashMap, FxHashSet};
use thiserror::Error;

use super::builtins::{self, Effect, Value};
use super::c_library;
use super::owned::Own;
use super::typed::{Decl, Expr, branches_of, is_place, params_of, type_of};
use super::types::{BOOL, FLOAT, INT, OWNER, STR, Shape, Types, VOID};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::nif::{Kind, Module, Name, Node};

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
        module.root.children().iter().for_each(|decl| verifier.collect(decl));
        module.root.children().iter().for_each(|decl| verifier.declaration(decl));
    }
    verifier.faults.into_iter().for_each(|fault| diagnostics.report(fault));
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
    in_defer: bool,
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
            in_defer: false,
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

/// Whether `new` can make this.
fn allocates(expr: &Node) -> bool {
    match Expr::of(expr) {
        Expr::Builtin { name, .. } => {
            builtins::find(name).is_some_and(|builtin| builtin.result == Value::OwnedStr)
        }
        Expr::Array { values, .. } => !values.is_empty(),
        _ => matches!(Own::of(expr), Own::Boxed { .. }),
    }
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
                Shape::Function { result, params } => [&[*result], &params[..]].concat(),
                _ => Vec::new(),
            };
            parts.iter().for_each(|&part| _ = unnamed.add_edge(name, part, ()));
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
        let labels = body.children().iter().filter_map(|part| {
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
        let was_in_defer = self.in_defer;
        self.in_defer |= matches!(form, Expr::Defer { .. });
        expr.children().iter().filter(|part| part.tag().is_some()).for_each(|part| self.expr(part));
        self.in_defer = was_in_defer;
        match form {
            Expr::Let { name, ty, .. } => _ = self.locals.insert(name, ty),
            Expr::Block { body, .. } => body
                .iter()
                .filter_map(|part| part.children().first()?.as_def())
                .for_each(|name| _ = self.locals.remove(&name)),
            _ => {}
        }
        let holds = match form {
            Expr::Other(_) => self.fits_owned(expr),
            _ => self.is_type(type_of(expr)) && self.fits(form).unwrap_or(false),
        };
        self.require(expr, holds);
    }

    fn fits(&self, form: Expr<'_>) -> Option<bool> {
        let shape = |ty| self.types.shape(ty);
        let shape_of = |expr| self.types.shape(type_of(expr));
        let nth = |index: i64| usize::try_from(index).ok();
        let payloads = |ty, variant| match shape(ty) {
            Shape::Enum { variants, .. } => Some(&variants.get(nth(variant)?)?.payloads),
            _ => None,
        };
        let arms_give = |ty, branches, otherwise| {
            ty == *VOID
                || branches_of(branches)
                    .map(|(_, arm)| arm)
                    .chain([otherwise])
                    .all(|arm| type_of(arm) == ty)
        };
        Some(match form {
            Expr::Local { ty, name } => *self.locals.get(&name)? == ty,
            Expr::Global { ty, name } => *self.globals.get(&name)? == ty,
            Expr::Literal { ty, value } => match value.kind() {
                Kind::Str(_) => ty == *STR,
                Kind::Float(_) => ty == *FLOAT,
                Kind::Int(0 | 1) if ty == *BOOL => true,
                Kind::Int(value) if *shape(ty) == Shape::Byte => u8::try_from(value).is_ok(),
                _ => matches!(shape(ty), Shape::Int | Shape::Uint),
            },
            Expr::Binary { ty, operator, left, right } => {
                let operands = shape_of(left);
                let is_number = operands.is_integer() || *operands == Shape::Float;
                type_of(left) == type_of(right)
                    && match operator.as_str() {
                        "and" | "or" => ty == *BOOL && *operands == Shape::Bool,
                        "eq" | "neq" => {
                            ty == *BOOL && (operands.is_scalar() || *operands == Shape::Owner)
                        }
                        "lt" | "le" | "gt" | "ge" => ty == *BOOL && is_number,
                        "add" | "sub" | "mul" | "div" | "mod" => ty == type_of(left) && is_number,
                        "shl" | "shr" | "bitand" | "bitor" => {
                            ty == type_of(left) && operands.is_integer()
                        }
                        _ => false,
                    }
            }
            Expr::Unary { ty, operator, operand } => {
                let fitting = [
                    ("not", ty == *BOOL),
                    ("neg", ty == *FLOAT),
                    ("bitnot", shape(ty).is_integer()),
                ];
                type_of(operand) == ty && fitting.contains(&(operator.as_str(), true))
            }
            Expr::Convert { ty, value } => {
                let (from, to) = (shape_of(value), shape(ty));
                let mixes = |a: &Shape, b: &Shape| *a == Shape::Float && b.is_pointer();
                ty == type_of(value)
                    || (from.is_scalar() && to.is_scalar() && !mixes(from, to) && !mixes(to, from))
            }
            Expr::Call { ty, callee, args } => self
                .procs
                .get(&callee)
                .map(|callee| callee.result == ty && have_types(args, &callee.params))?,
            Expr::Closure { ty, lambda, captured } => self
                .lambdas
                .get(&lambda)
                .map(|lambda| lambda.result == ty && have_types(captured, &lambda.params))?,
            Expr::Apply { ty, closure, args } => {
                matches!(shape_of(closure), Shape::Function { result, params } if *result == ty && have_types(args, params))
            }
            Expr::Builtin { ty, name, args } => {
                let builtin = builtins::find(name)?;
                let (fixed, further) = args.split_at_checked(builtin.params.len())?;
                self.is_value(ty, builtin.result)
                    && fixed
                        .iter()
                        .zip(&builtin.params)
                        .all(|(arg, &param)| self.is_value(type_of(arg), param))
                    && further
                        .iter()
                        .all(|arg| builtin.effect == Effect::Variadic && shape_of(arg).is_scalar())
            }
            Expr::Foreign { name, args, .. } => {
                !c_library::is_reserved(name)
                    && c_library::find(name).is_none_or(|known| {
                        known.takes(args.len()) && args.iter().all(|arg| shape_of(arg).is_scalar())
                    })
            }
            Expr::Block { ty, body } => ty == *VOID || type_of(body.last()?) == ty,
            Expr::Let { ty, value, .. } => type_of(value) == ty,
            Expr::Assign { place, value } => is_place(place) && type_of(place) == type_of(value),
            Expr::Return { value } => !self.in_defer && type_of(value) == self.result,
            Expr::Defer { .. } => !self.in_defer,
            Expr::While { cond, .. } => type_of(cond) == *BOOL,
            Expr::If { ty, branches, otherwise } => {
                branches_of(branches).all(|(test, _)| type_of(test) == *BOOL)
                    && arms_give(ty, branches, otherwise)
            }
            Expr::Switch { ty, selector, branches, otherwise } => {
                let mut seen = FxHashSet::default();
                let is_new_tag = |(test, _)| matches!(Expr::of(test), Expr::Literal { ty, value } if ty == *INT && value.as_int().is_some_and(|tag| seen.insert(tag)));
                type_of(selector) == *INT
                    && branches_of(branches).all(is_new_tag)
                    && arms_give(ty, branches, otherwise)
            }
            Expr::Struct { ty, values } => {
                matches!(shape(ty), Shape::Struct { .. })
                    && have_types(values, &shape(ty).members())
            }
            Expr::Field { ty, object, index } => {
                matches!(shape_of(object), Shape::Struct { fields, .. } if fields.get(nth(index)?)?.ty == ty)
            }
            Expr::Variant { ty, variant, values } => have_types(values, payloads(ty, variant)?),
            Expr::Payload { ty, value, variant, index } => {
                *payloads(type_of(value), variant)?.get(nth(index)?)? == ty
            }
            Expr::FromTag { ty, tag } => payloads(ty, 0).is_some() && type_of(tag) == *INT,
            Expr::Tag { ty, value } => payloads(type_of(value), 0).is_some() && ty == *INT,
            Expr::Element { ty, slice, index, .. } => {
                *shape_of(slice) == Shape::Slice(ty) && type_of(index) == *INT
            }
            Expr::At { ty, pointer, index } => {
                *shape_of(pointer) == Shape::Pointer(ty) && type_of(index) == *INT
            }
            Expr::Array { ty, values } => {
                matches!(shape(ty), Shape::Slice(element) if values.iter().all(|value| type_of(value) == *element))
            }
            Expr::View { ty, pointer, length } => {
                matches!((shape(ty), shape_of(pointer)), (Shape::Slice(a), Shape::Pointer(b)) if a == b)
                    && type_of(length) == *INT
            }
            Expr::Data { ty, value } => match shape_of(value) {
                Shape::Slice(element) => *shape(ty) == Shape::Pointer(*element),
                whole => matches!(whole, Shape::Function { .. }) && shape(ty).is_pointer(),
            },
            Expr::Code { ty, closure } => {
                matches!(shape_of(closure), Shape::Function { .. }) && shape(ty).is_pointer()
            }
            Expr::Length { ty, slice } => matches!(shape_of(slice), Shape::Slice(_)) && ty == *INT,
            Expr::SizeOf { ty, of } => ty == *INT && self.is_type(of),
            Expr::Zero { .. }
            | Expr::Branches { .. }
            | Expr::Branch { .. }
            | Expr::Checked {}
            | Expr::Other(_) => true,
        })
    }

    fn is_value(&self, ty: Name, value: Value) -> bool {
        match value {
            Value::Int | Value::Stored => ty == *INT,
            Value::Float => ty == *FLOAT,
            Value::Bool => ty == *BOOL,
            Value::Void => ty == *VOID,
            Value::OwnedStr => ty == *STR,
            Value::Str | Value::Pointer | Value::Freed => {
                ty == *STR || *self.types.shape(ty) == Shape::Pointer(*VOID)
            }
        }
    }

    fn fits_owned(&self, expr: &Node) -> bool {
        let is_owner = |owner: &Node| type_of(owner) == *OWNER;
        let is_pointer = |ty| self.types.shape(ty).is_pointer();
        match Own::of(expr) {
            Own::Retain { owner } | Own::HandOver { owner } => is_owner(owner),
            Own::Drop { owner } | Own::Begin { owner } => is_owner(owner) && is_place(owner),
            Own::Expire { ty, owner } => is_owner(owner) && is_place(owner) && ty == *BOOL,
            Own::New { ty, owner, finish, value } => {
                let finishes = |finish: &Node| {
                    finish
                        .as_sym()
                        .and_then(|name| self.procs.get(&name))
                        .is_some_and(|proc| proc.result == *VOID && proc.params == [*OWNER])
                };
                is_owner(owner)
                    && is_place(owner)
                    && type_of(value) == ty
                    && allocates(value)
                    && finish.is_none_or(finishes)
            }
            Own::InFrame { ty, value } => {
                type_of(value) == ty
                    && allocates(value)
                    && !matches!(Expr::of(value), Expr::Builtin { .. })
            }
            Own::AddParts { owner, size, .. } => is_owner(owner) && type_of(size) == *INT,
            Own::Parts { ty, owner } | Own::Allocation { ty, owner } => {
                is_owner(owner) && is_pointer(ty)
            }
            Own::PartCount { ty, owner } => is_owner(owner) && ty == *INT,
            Own::Boxed { ty, value } => *self.types.shape(ty) == Shape::Pointer(type_of(value)),
            Own::Address { ty, place } => {
                *self.types.shape(ty) == Shape::Pointer(type_of(place)) && is_place(place)
            }
            Own::Label { name: label } | Own::Jump { label } => self.labels.contains(&label),
            Own::Other(_) => false,
        }
    }
}
