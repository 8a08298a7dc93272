//! `??` and `\`, which both take an enum value apart.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::convert::{convert, tag_of};
use super::expr::branches_node;
use super::operator::operation;
use super::scope::Role;
use super::slips::find_slip;
use super::type_space::{Head, Structure};
use super::{Checker, TypeError, Typed, UNKNOWN, Want};
use crate::diagnostic::Diagnostic;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::edition::Leniency;
use crate::nurl::parsed::{Expr, name_of};
use crate::nurl::typed::{self, type_of};
use crate::nurl::types::{BOOL, INT, PRESENT, Shape, VOID, Variant};

/// How many missing variants an error names.
const MOST_LISTED: usize = 8;

/// The value that is matched on.
struct Subject {
    /// A variable that holds it.
    value: Node,
    tag: Node,
    ty: Name,
    variants: Rc<[Variant]>,
    tags: FxHashMap<Name, usize>,
}

struct Arm {
    /// `None` for `_`.
    tag: Option<usize>,
    /// What its literals ask of the payloads.
    constraints: Vec<Node>,
    body: Typed,
}

/// The arms so far that take every value of a variant, by its tag, and the `_` by `None`.
type Covered = FxHashMap<Option<usize>, Pos>;

impl<'t> Checker<'t> {
    /// `?? subject { arms }` becomes a `switch` on the tag, or a `cond` if an arm has literals.
    pub(super) fn matching(
        &mut self,
        at: Pos,
        subject: &'t Node,
        written: &'t [Node],
        want: Want,
    ) -> Typed {
        let mut nodes = Vec::new();
        let subject = self.subject(subject, written, &mut nodes);
        let (mut arms, mut covered, mut is_sound) =
            (Vec::new(), Covered::default(), subject.ty != *UNKNOWN);
        for (index, node) in written.iter().enumerate() {
            let Expr::Arm { pattern, binders, body } = Expr::of(node) else { continue };
            let tag = subject.tags.get(&name_of(pattern)).copied();
            let is_known = tag.is_some() || name_of(pattern) == "_";
            if !is_known && subject.ty != *UNKNOWN {
                self.unknown_pattern(
                    &subject,
                    pattern,
                    index.checked_sub(1).map(|previous| &written[previous]),
                );
            }
            is_sound &= is_known;
            let reported = self.reports.len();
            let arm = self.scoped(|checker| {
                checker.arm(&subject, (tag, is_known), binders.children(), body, want)
            });
            self.explain_by_slip(body, node.pos(), reported, want);
            if is_known && self.is_reached(&arm, pattern, &mut covered, subject.variants.len()) {
                arms.push(arm);
            }
        }
        if !is_sound {
            return Typed::unknown(at);
        }
        if !self.is_exhaustive(at, &subject, &covered) {
            let nothing = if let Want::Type(expected) = want { expected.ty } else { *VOID };
            let like = arms
                .first()
                .map(|arm| arm.body.ty())
                .filter(|_| matches!(want, Want::Any | Want::Hint(_)));
            arms.push(Arm {
                tag: None,
                constraints: Vec::new(),
                body: nif!(at => (zero {like.unwrap_or(nothing)})).into(),
            });
        }
        let has_literals = arms.iter().any(|arm| !arm.constraints.is_empty());
        let (mut tests, mut bodies) = (Vec::new(), Vec::new());
        for Arm { tag, constraints, body } in arms {
            let tag = nif!(body.pos() => (lit {*INT} {tag.unwrap_or(0)}));
            let is_variant = || operation(at, *BOOL, "eq", subject.tag.clone(), tag.clone());
            let all = |test, constraint| operation(at, *BOOL, "and", test, constraint);
            tests.push(if has_literals {
                constraints.into_iter().fold(is_variant(), all)
            } else {
                tag
            });
            bodies.push(body);
        }
        // The arms are exhaustive, so the last needs no test.
        self.join(bodies, want, |ty, mut values| {
            let (otherwise, branches) = (values.pop(), branches_node(at, tests, values));
            let choice = match has_literals {
                true => nif!(at => (cond {ty} {branches} {otherwise})),
                false => nif!(at => (switch {ty} {subject.tag} {branches} {otherwise})),
            };
            if nodes.is_empty() { choice } else { nif!(at => (block {ty} {..nodes} {choice})) }
        })
    }

    fn subject(&mut self, written: &'t Node, arms: &[Node], nodes: &mut Vec<Node>) -> Subject {
        let found = self.expr(written, Want::Any);
        // Upstream has an error's enum as a plain `i`, so there the patterns tell the enum.
        let by_pattern =
            arms.iter().find_map(|arm| self.items.variants.get(&name_of(arm.children().first()?)));
        let by_pattern =
            by_pattern.filter(|_| found.ty() == *INT).map(|owners| self.items.types[&owners[0].0]);
        let as_enum = found
            .variant_of
            .or_else(|| Some(self.instantiate_type(by_pattern?, &[], written.pos())));
        let value = match as_enum {
            Some(ty) => self.coerce(found, ty.into()).node,
            None => found.node,
        };
        // Each arm copies its payloads before it runs, so a variable need not be copied.
        let is_variable = matches!(typed::Expr::of(&value), typed::Expr::Local { .. });
        let value = if is_variable { value } else { self.hold(value, "subject", nodes) };
        let mut ty = type_of(&value);
        let (variants, tag) = match self.shape(ty) {
            Shape::Enum { variants, .. } => (variants, tag_of(value.clone())),
            Shape::Bool => {
                let variants =
                    ["F", "T"].map(|name| Variant { name: Name::new(name), payloads: Vec::new() });
                (variants.into(), convert(*INT, value.clone()))
            }
            shape => {
                if shape != Shape::Unknown {
                    ty = self.error(written.pos(), TypeError::NotMatchable(self.spell(ty))).ty();
                }
                (Rc::default(), value.clone())
            }
        };
        let tags = variants.iter().enumerate().map(|(tag, variant)| (variant.name, tag)).collect();
        Subject { value, tag, ty, variants, tags }
    }

    fn unknown_pattern(&mut self, subject: &Subject, pattern: &Node, previous: Option<&Node>) {
        // A short operator at the end of the arm before takes this arm's variant for its operand.
        if let Some(previous) = previous
            && let Expr::Arm { body, .. } = Expr::of(previous)
            && let Some(slip) = find_slip(body, previous.pos())
        {
            let error = slip.diagnostic(body, Diagnostic::error);
            return self
                .report(error.also(slip.taken.pos(), "this was meant to start an arm"), false);
        }
        self.no_variant(subject.ty, &subject.variants, pattern);
    }

    fn arm(
        &mut self,
        subject: &Subject,
        (tag, is_known): (Option<usize>, bool),
        binders: &[Node],
        body: &'t Node,
        want: Want,
    ) -> Arm {
        let payloads = tag.map_or(&[][..], |tag| &subject.variants[tag].payloads);
        let filler = self
            .structure(subject.ty)
            .filter(|option| option.head == Head::Option && tag == Some(0));
        let filler = filler.filter(|_| binders.len() == 1).map(|option| option.args[0]);
        if is_known && binders.len() > payloads.len() && filler.is_none() {
            let name = tag.map_or("_".into(), |tag| subject.variants[tag].name.to_string());
            let error = TypeError::Count {
                name,
                noun: "payload",
                expected: payloads.len(),
                found: binders.len(),
            };
            self.error(binders[payloads.len()].pos(), error);
        }
        self.all_different("binder", binders.iter().filter(|binder| binder.as_ident().is_some()));
        let (mut nodes, mut constraints) = (Vec::new(), Vec::new());
        for (index, binder) in binders.iter().enumerate() {
            let at = binder.pos();
            let payload = match payloads.get(index) {
                Some(&ty) => nif!(at => (payload {ty} {&subject.value} {tag} {index})),
                None => nif!(at => (zero {filler.unwrap_or(*UNKNOWN)})),
            };
            let ty = type_of(&payload);
            match binder.as_ident() {
                Some(name) if name == "_" => {}
                Some(name) => {
                    let symbol = self.declare(name, ty, Role::Binder, at);
                    nodes.push(nif!(at => (let {Def(symbol)} {ty} {payload})));
                }
                None => constraints.push(self.constraint(payload, binder)),
            }
        }
        let mut body = self.yielding(body, want);
        if !nodes.is_empty() {
            body.node = nif!(body.pos() => (block {body.ty()} {..nodes} {&body.node}));
        }
        Arm { tag, constraints, body }
    }

    /// The test that a payload equals a literal.
    fn constraint(&mut self, payload: Node, literal: &Node) -> Node {
        let (at, ty) = (literal.pos(), type_of(&payload));
        let value = match self.shape(ty) {
            Shape::Unknown => return payload,
            shape if shape.is_integer() || shape == Shape::Bool => convert(*INT, payload),
            Shape::Enum { .. } if !self.is_fallible(ty) => tag_of(payload),
            _ => {
                return self
                    .error(at, TypeError::Mismatch { expected: self.spell(ty), found: "i".into() })
                    .node;
            }
        };
        operation(at, *BOOL, "eq", value, nif!(at => (lit {*INT} {literal})))
    }

    /// Whether earlier arms leave a value for this one. Records what it covers.
    fn is_reached(
        &mut self,
        arm: &Arm,
        pattern: &Node,
        covered: &mut Covered,
        variants: usize,
    ) -> bool {
        let (at, catches_all) = (pattern.pos(), arm.constraints.is_empty());
        match (covered.get(&arm.tag).copied(), covered.get(&None).copied()) {
            (Some(first), _) if catches_all => {
                self.error_with(at, TypeError::DuplicateArm(name_of(pattern)), |error| {
                    error.also(first, "the first arm is here")
                });
            }
            (Some(earlier), _) | (_, Some(earlier)) => {
                let warning = Diagnostic::warning(at, TypeError::UnreachableArm);
                self.report(warning.also(earlier, "this arm takes all its values"), false);
            }
            _ => {
                let is_left = covered.len() < variants;
                if catches_all {
                    covered.insert(arm.tag, at);
                }
                return is_left;
            }
        }
        false
    }

    fn is_exhaustive(&mut self, at: Pos, subject: &Subject, covered: &Covered) -> bool {
        if covered.contains_key(&None) || covered.len() == subject.variants.len() {
            return !covered.is_empty();
        }
        let missing = subject
            .variants
            .iter()
            .enumerate()
            .filter(|(tag, _)| !covered.contains_key(&Some(*tag)));
        let mut names: Vec<_> = missing
            .map(|(_, variant)| format!("`{}`", variant.name))
            .take(MOST_LISTED + 1)
            .collect();
        if let Some(last) = names.get_mut(MOST_LISTED) {
            *last = "…".into();
        }
        let error = TypeError::NotExhaustive(names.join(", "));
        let help = "add an arm without literals for each, or a `_` arm";
        match self.types.pos(subject.ty) {
            Pos::NONE => self.lenient_with(Leniency::Warned, at, error, |error| error.help(help)),
            declared => {
                _ = self
                    .error_with(at, error, |error| error.also(declared, "declared here").help(help))
            }
        }
        false
    }

    /// `\ operand` becomes `{ : tried operand  ? is_absent { ^ failure } {}  payload }`.
    pub(super) fn attempt(&mut self, at: Pos, operand: &'t Node) -> Typed {
        self.refuse_in_defer("\\", at);
        let found = self.expr(operand, Want::Any);
        let Some(Structure { head, args, .. }) =
            self.structure(found.ty()).filter(|_| self.is_fallible(found.ty()))
        else {
            return match found.ty() == *UNKNOWN {
                true => found,
                false => self.error(at, TypeError::NotTryable(self.spell(found.ty()))),
            };
        };
        let (result, mut nodes) = (self.scopes.frame().result, Vec::new());
        let explain = |error| result.explain(error);
        let tried = self.hold(found.node, "tried", &mut nodes);
        let failure = match self.structure(result.ty).filter(|returned| returned.head == head) {
            Some(returned) if returned.args[1..] == args[1..] => {
                let error =
                    args[1..].iter().map(|&error| nif!(at => (payload {error} {&tried} 0 0)));
                nif!(at => (tagged {result.ty} 0 {..error}))
            }
            Some(returned) => {
                let error = TypeError::TryError {
                    found: self.spell(args[1]),
                    expected: self.spell(returned.args[1]),
                };
                self.error_with(at, error, explain).node
            }
            None => {
                if result.ty != *UNKNOWN {
                    let error = TypeError::TryShape {
                        found: self.spell(type_of(&tried)),
                        result: self.spell(result.ty),
                    };
                    self.lenient_with(Leniency::Warned, at, error, explain);
                }
                nif!(at => (zero {result.ty}))
            }
        };
        let is_absent =
            operation(at, *BOOL, "neq", tag_of(tried.clone()), nif!(at => (lit {*INT} {PRESENT})));
        let leave = branches_node(at, vec![is_absent], vec![nif!(at => (ret {failure}))]);
        nif!(at => (block {args[0]} {..nodes}
            (cond {*VOID} {leave} (block {*VOID}))
            (payload {args[0]} {tried} {PRESENT} 0)))
        .into()
    }
}
