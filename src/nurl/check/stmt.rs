//! Blocks and statements.

use super::scope::{Loop, Role};
use super::{Checker, Expected, TypeError, Typed, UNKNOWN, Want};
use crate::diagnostic::Diagnostic;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::edition::{Feature, Later};
use crate::nurl::parsed::{Expr, name_of};
use crate::nurl::reading;
use crate::nurl::typed::{self, type_of};
use crate::nurl::types::{STR, Shape, VOID};

impl<'t> Checker<'t> {
    pub(super) fn block(&mut self, at: Pos, body: &'t [Node], want: Want) -> Typed {
        self.scoped(|checker| {
            let mut nodes = Vec::with_capacity(body.len());
            let mut last = Typed::from(nif!(at => (block {*VOID})));
            let mut diverges = false;
            for (index, statement) in body.iter().enumerate() {
                let want = if index + 1 == body.len() && !diverges { want } else { Want::Nothing };
                if let Some(previous) = index.checked_sub(1) {
                    checker.warn_of_excess(&body[previous], statement, want);
                }
                let reported = checker.reports.len();
                last = checker.statement(statement, want, &mut nodes);
                checker.explain_by_slip(statement, statement.pos(), reported, want);
                diverges |= last.diverges;
            }
            let ty = if matches!(want, Want::Nothing) || (diverges && want.ty().is_none()) {
                *VOID
            } else {
                last.ty()
            };
            Typed {
                node: nif!(at => (block {ty} {..nodes})),
                diverges,
                variant_of: last.variant_of,
            }
        })
    }

    /// Adds a statement to `nodes`. If a value is wanted, the last node added gives it.
    fn statement(&mut self, statement: &'t Node, want: Want, nodes: &mut Vec<Node>) -> Typed {
        let at = statement.pos();
        let is_needed = !matches!(want, Want::Nothing) && want.ty() != Some(*VOID);
        let value = match Expr::of(statement) {
            Expr::Let { mutable, ty, name, value } => {
                let (declaration, variable) = self.binding(at, mutable.is_some(), ty, name, value);
                nodes.push(declaration);
                variable
            }
            Expr::Assign { target, value } => {
                let (place, mut value) = self.assignment(target, value);
                if is_needed && !matches!(typed::Expr::of(&place), typed::Expr::Local { .. }) {
                    value = self.hold(value, "stored", nodes);
                    nodes.push(nif!(at => (asgn {place} {&value})));
                    value
                } else {
                    nodes.push(nif!(at => (asgn {&place} {value})));
                    place
                }
            }
            _ => {
                let typed = self.yielding(statement, want);
                nodes.push(typed.node.clone());
                return typed;
            }
        };
        if !is_needed {
            return nif!(at => (block {*VOID})).into();
        }
        let value = Typed::from(value.with_pos(at));
        let value =
            if let Want::Type(expected) = want { self.coerce(value, expected) } else { value };
        nodes.push(value.node.clone());
        value
    }

    /// Declares a variable of the checker's own for `value`, and gives its use.
    pub(super) fn hold(&mut self, value: Node, stem: &str, nodes: &mut Vec<Node>) -> Node {
        let ty = type_of(&value);
        if self.may_move(ty) {
            return self.bind(nif!(value.pos() => (temporary {ty} {value})), stem, nodes);
        }
        self.bind(value, stem, nodes)
    }

    fn may_move(&self, ty: Name) -> bool {
        let shape = self.types.shape(ty);
        self.edition().has(Feature::Moves) && (ty == *STR || !shape.is_scalar())
    }

    /// Like [`Self::hold`], for a value that says itself whether it is moved.
    pub(super) fn bind(&mut self, value: Node, stem: &str, nodes: &mut Vec<Node>) -> Node {
        let (at, ty, symbol) = (value.pos(), type_of(&value), self.symbols.fresh(stem));
        nodes.push(nif!(at => (let {Def(symbol)} {ty} {value})));
        nif!(at => (local {ty} {symbol}))
    }

    /// The declaration of a variable, and its use.
    fn binding(
        &mut self,
        at: Pos,
        mutable: bool,
        written: Option<&Node>,
        name: &Node,
        value: &'t Node,
    ) -> (Node, Node) {
        let role = if mutable { Role::Mutable } else { Role::Immutable };
        let (ty, found) = match (written, value.as_ident()) {
            (Some(written), _) => self.annotated(written, value),
            // `: Pont p …` reads as a variable `Pont` whose value is `p`.
            (None, Some(second))
                if !self.is_value(second) && self.looks_like_type(name_of(name)) =>
            {
                self.unknown_type(name_of(name), name.pos());
                self.declare(second, *UNKNOWN, role, value.pos());
                (*UNKNOWN, Typed::unknown(at))
            }
            (None, _) => match self.expr(value, Want::Any) {
                found if found.ty() == *VOID => {
                    (*UNKNOWN, self.error(value.pos(), TypeError::VoidVariable(name_of(name))))
                }
                found => (found.ty(), found),
            },
        };
        let symbol = self.declare(name_of(name), ty, role, name.pos());
        if let Some(local) = self.scopes.find_mut(name_of(name)).filter(|_| written.is_none()) {
            local.variant_of = found.variant_of;
        }
        let mut value = found.node;
        if mutable
            && self.may_move(ty)
            && matches!(typed::Expr::of(&value), typed::Expr::Local { .. })
        {
            value = nif!(value.pos() => (cursor {ty} {value}));
        }
        (nif!(at => (let {Def(symbol)} {ty} {value})), nif!(at => (local {ty} {symbol})))
    }

    fn looks_like_type(&self, name: Name) -> bool {
        let text = name.as_str();
        text.starts_with(|first: char| first.is_ascii_uppercase())
            || self.later_feature(name).is_some()
            || matches!(text, "int" | "i64" | "float" | "f64" | "bool" | "str" | "string")
    }

    fn annotated(&mut self, written: &Node, value: &'t Node) -> (Name, Typed) {
        let expected = Expected::by(
            self.resolve_storage(written, "variable"),
            written.pos(),
            "the type is declared here",
        );
        let found = self.expr(value, Want::Type(expected));
        let is_closure = matches!(Expr::of(value), Expr::Closure { .. }) && found.ty() != *UNKNOWN;
        if is_closure
            && found.ty() != expected.ty
            && matches!(self.shape(expected.ty), Shape::Function { .. })
        {
            let error = TypeError::Mismatch {
                expected: self.spell(expected.ty),
                found: self.spell(found.ty()),
            };
            let help = "a function type has its result first: `(@ result params…)`";
            self.lenient_with(Feature::ClosureOfOtherType, value.pos(), error, |error| {
                error.help(help)
            });
            return (found.ty(), found);
        }
        (expected.ty, self.coerce(found, expected))
    }

    /// The place and the value of an assignment.
    fn assignment(&mut self, target: &'t Node, value: &'t Node) -> (Node, Node) {
        if let Expr::Member { object, index } = Expr::of(target) {
            return self.member_assignment(target.pos(), object, index, value);
        }
        let (name, at) = (name_of(target), target.pos());
        let (role, declared, kind) = match (self.scopes.find(name), self.find_global(name)) {
            (Some(local), _) => (
                local.role,
                local.at,
                if self.scopes.is_captured(local) { "captured variable" } else { "variable" },
            ),
            (None, Some(global)) => {
                (if global.mutable { Role::Mutable } else { Role::Immutable }, global.at, "global")
            }
            (None, None) => {
                let unknown = match self.is_value(name) {
                    true => self.error(at, TypeError::NotAssignable("a function or a variant")),
                    false => self.unknown_name("variable", name, at),
                };
                return (unknown.node, self.expect(value, *UNKNOWN));
            }
        };
        let explain = |error: Diagnostic| match role {
            Role::Immutable => error
                .also(declared, "declared here")
                .help("declare it with `: ~` to make it mutable"),
            _ => error
                .also(declared, "declared here")
                .help(format_args!("make a mutable copy: `: ~ copy {name}`")),
        };
        match (role, kind) {
            (Role::Inout, _) if self.scopes.find(name).is_some_and(|local| local.ty == *STR) => {
                let help = "take an `inout String`, which owns its text";
                self.error_with(at, TypeError::NotAssignable("an `inout s`"), |error| {
                    error.help(help)
                });
            }
            (Role::Mutable | Role::Inout, _) => {}
            (Role::Parameter, _) => {
                _ = self.error_with(at, TypeError::Immutable { kind: "parameter", name }, explain)
            }
            (_, "captured variable") => {
                _ = self.error_with(at, TypeError::Immutable { kind, name }, explain)
            }
            _ => self.lenient_with(
                Feature::AssignToImmutable,
                at,
                TypeError::Immutable { kind, name },
                explain,
            ),
        }
        let place = self.expr(target, Want::Any);
        let expected = Expected::by(place.ty(), declared, "the variable is declared here");
        (place.node, self.expect(value, expected))
    }

    /// `^ value`
    pub(super) fn leave(&mut self, node: &Node, value: &'t Node) -> Typed {
        let (at, result) = (node.pos(), self.scopes.frame().result);
        self.refuse_in_defer("^", at);
        if let Expr::Return { .. } = Expr::of(value)
            && reading::are_adjacent(node, value)
        {
            self.report(Diagnostic::warning(at, Later(Feature::Xor)), false);
        }
        let is_bare = value.as_ident().is_some_and(|name| name == "v" && !self.is_value(name));
        let mut found = match result.ty == *VOID {
            true if is_bare && self.edition().has(Feature::BareReturn) => {
                nif!(at => (block {*VOID})).into()
            }
            true => self.expr(value, Want::Hint(*VOID)),
            false => self.expr(value, Want::Type(result)),
        };
        if result.ty == *VOID && ![*VOID, *UNKNOWN].contains(&found.ty()) {
            let error = TypeError::Mismatch { expected: "v".into(), found: self.spell(found.ty()) };
            self.lenient_with(Feature::ValueForVoid, value.pos(), error, |error| {
                error.help("`^ {}` returns no value")
            });
            found = nif!(at => (block {*VOID} {found.node})).into();
        }
        Typed {
            node: nif!(at => (ret {self.coerce(found, result).node})),
            diverges: true,
            variant_of: None,
        }
    }

    pub(super) fn refuse_in_defer(&mut self, mark: &'static str, at: Pos) {
        if self.scopes.frame().in_defer {
            self.error(at, TypeError::InDefer(mark));
        }
    }

    pub(super) fn defer(&mut self, at: Pos, body: &'t Node) -> Typed {
        if !self.edition().has(Feature::NestedDefer) {
            self.needs_edition_2 |= self.scopes.frame().in_defer;
            self.refuse_in_defer(";", at);
        }
        if self.scopes.in_closure() {
            self.lenient(Feature::DeferInClosure, at, TypeError::DeferInClosure);
        }
        let outer = std::mem::replace(&mut self.scopes.frame().in_defer, true);
        let (body, _) = self.in_loop(Loop::None, |checker| checker.expr(body, Want::Nothing));
        self.scopes.frame().in_defer = outer;
        nif!(at => (defer {body.node})).into()
    }
}
