//! `??`: a match on an enum, an Option, a Result, a `b` or an integer.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::convert::{convert, tag_of};
use super::coverage::Covered;
use super::expr::branches_node;
use super::globals::bits_of;
use super::names::Kind;
use super::operator::operation;
use super::scope::Role;
use super::slips::find_slip;
use super::type_space::Head;
use super::{Checker, TypeError, Typed, UNKNOWN, Want};
use crate::diagnostic::Diagnostic;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::edition::Feature;
use crate::nurl::operator::Operator;
use crate::nurl::parsed::{Expr, name_of};
use crate::nurl::reading;
use crate::nurl::typed::{self, type_of};
use crate::nurl::types::{BOOL, INT, Shape, VOID, Variant};

/// The value that is matched on.
pub struct Subject {
    /// A variable that holds it.
    value: Node,
    /// Its tag, or an integer itself, as an `i`.
    tag: Node,
    pub ty: Name,
    pub is_integer: bool,
    pub variants: Rc<[Variant]>,
    tags: FxHashMap<Name, usize>,
}

/// An arm as it is written.
#[derive(Clone, Copy)]
struct Written<'t> {
    /// One, or the alternatives of an or-pattern.
    patterns: &'t [Node],
    binders: &'t [Node],
    guard: Option<&'t Node>,
    body: &'t Node,
}

pub struct Arm {
    /// The tags or integers that it takes, and none for `_`.
    pub tags: Vec<i64>,
    /// What its literals ask of the payloads, and then its guard.
    pub constraints: Vec<Node>,
    body: Typed,
}

impl<'t> Written<'t> {
    fn of(arm: &'t Node) -> Option<Self> {
        let (pattern, binders, guard, body) = match Expr::of(arm) {
            Expr::Arm { pattern, binders, body } => (pattern, binders, None, body),
            Expr::Guarded { pattern, binders, guard, body } => {
                (pattern, binders, Some(guard), body)
            }
            _ => return None,
        };
        let patterns = match Expr::of(pattern) {
            Expr::Either { patterns } => patterns,
            _ => std::slice::from_ref(pattern),
        };
        Some(Self { patterns, binders: binders.children(), guard, body })
    }

    fn is_wildcard(self) -> bool {
        matches!(self.patterns, [only] if only.as_ident().is_some_and(|name| name == "_"))
    }
}

impl<'t> Checker<'t> {
    /// `?? subject { arms }` becomes a `switch` on the tag, or a `cond` if an arm asks for more.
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
            let Some(one) = Written::of(node) else { continue };
            let previous = index.checked_sub(1).map(|previous| &written[previous]);
            let tags = self.tags(&subject, one, previous);
            is_sound &= tags.is_some();
            let reported = self.reports.len();
            let arm = self.arm(&subject, tags.as_deref(), one, want);
            self.explain_by_slip(one.body, node.pos(), reported, want);
            if tags.is_some() && self.is_reached(&subject, &arm, one.patterns, &mut covered) {
                arms.push(arm);
            }
        }
        if !is_sound {
            return Typed::unknown(at);
        }
        if !self.is_exhaustive(at, &subject, &covered, want) {
            let nothing = if let Want::Type(expected) = want { expected.ty } else { *VOID };
            let like = arms
                .first()
                .map(|arm| arm.body.ty())
                .filter(|_| matches!(want, Want::Any | Want::Hint(_)));
            arms.push(Arm {
                tags: Vec::new(),
                constraints: Vec::new(),
                body: nif!(at => (zero {like.unwrap_or(nothing)})).into(),
            });
        }
        let is_switch = arms.iter().all(|arm| arm.constraints.is_empty() && arm.tags.len() <= 1);
        let (mut tests, mut bodies) = (Vec::new(), Vec::new());
        for Arm { tags, constraints, body } in arms {
            let mut tags = tags.into_iter().map(|tag| nif!(body.pos() => (lit {*INT} {tag})));
            tests.extend(if is_switch {
                tags.next()
            } else {
                test(at, &subject, tags, constraints)
            });
            bodies.push(body);
        }
        // The arms are exhaustive, so the last needs no test.
        self.join(bodies, want, |ty, mut values| {
            let (otherwise, branches) = (values.pop(), branches_node(at, tests, values));
            let choice = match is_switch {
                true => nif!(at => (switch {ty} {subject.tag} {branches} {otherwise})),
                false => nif!(at => (cond {ty} {branches} {otherwise})),
            };
            if nodes.is_empty() { choice } else { nif!(at => (block {ty} {..nodes} {choice})) }
        })
    }

    fn subject(&mut self, written: &'t Node, arms: &[Node], nodes: &mut Vec<Node>) -> Subject {
        let mut found = self.expr(written, Want::Any);
        // `. option 0` is its tag, but a match on that still reaches the payloads.
        if let (Expr::Member { .. }, typed::Expr::Binary { left, .. }) =
            (Expr::of(written), typed::Expr::of(&found.node))
            && let typed::Expr::Tag { value, .. } = typed::Expr::of(left)
        {
            found = value.clone().into();
        }
        // Upstream has an error's enum as a plain `i`, so there the patterns tell the enum.
        let patterns = arms.iter().filter_map(Written::of).map(|arm| name_of(&arm.patterns[0]));
        let by_pattern =
            patterns.filter_map(|name| self.candidates(Kind::Variant, name).next()).next();
        let by_pattern = by_pattern
            .filter(|_| found.ty() == *INT)
            .map(|entry| self.items.types[&self.items.variants[entry.id].0]);
        let as_enum = found
            .variant_of
            .or_else(|| Some(self.instantiate_type(by_pattern?, &[], written.pos())));
        let value = match as_enum {
            Some(ty) => self.coerce(found, ty.into()).node,
            None => found.node,
        };
        // Each arm copies its payloads before it runs, so a variable need not be copied, unless a
        // guard could change it between a test and the payloads.
        let has_guards = arms.iter().filter_map(Written::of).any(|arm| arm.guard.is_some());
        let is_variable = match typed::Expr::of(&value) {
            typed::Expr::Local { name, .. } => {
                !(has_guards && self.scopes.writable.contains(&name))
            }
            _ => false,
        };
        let value = if is_variable { value } else { self.hold(value, "subject", nodes) };
        let mut ty = type_of(&value);
        let is_integer =
            self.shape(ty).is_integer() && self.edition().has(Feature::IntegerPatterns);
        let (variants, tag) = match self.shape(ty) {
            Shape::Enum { variants, .. } => (variants, tag_of(value.clone())),
            Shape::Bool => {
                let variants =
                    ["F", "T"].map(|name| Variant { name: Name::new(name), payloads: Vec::new() });
                (variants.into(), convert(*INT, value.clone()))
            }
            shape => {
                if shape != Shape::Unknown && !is_integer {
                    ty = self.error(written.pos(), TypeError::NotMatchable(self.spell(ty))).ty();
                }
                (Rc::default(), convert(*INT, value.clone()))
            }
        };
        let tags = variants.iter().enumerate().map(|(tag, variant)| (variant.name, tag)).collect();
        Subject { value, tag, ty, is_integer, variants, tags }
    }

    /// What the patterns of an arm stand for, unless one is wrong.
    fn tags(
        &mut self,
        subject: &Subject,
        arm: Written<'t>,
        previous: Option<&Node>,
    ) -> Option<Vec<i64>> {
        let extra = arm.binders.first().or(arm.guard);
        match (arm.patterns.len(), extra, arm.guard) {
            (2.., Some(extra), _) => _ = self.error(extra.pos(), TypeError::OrPatternWithMore),
            (.., Some(guard)) if arm.is_wildcard() => {
                self.error(guard.pos(), TypeError::GuardOnWildcard);
            }
            _ if arm.is_wildcard() => return Some(Vec::new()),
            _ if subject.ty == *UNKNOWN => {}
            _ => return arm.patterns.iter().map(|it| self.tag(subject, it, previous)).collect(),
        }
        None
    }

    fn tag(&mut self, subject: &Subject, pattern: &Node, previous: Option<&Node>) -> Option<i64> {
        let (at, name) = (pattern.pos(), name_of(pattern));
        if subject.is_integer {
            let value = bits_of(pattern).or_else(|| self.find_global(name)?.constant);
            if value.is_none() {
                self.error(at, TypeError::IntegerPattern(name));
            }
            let literal = self.fitted(&nif!(at => (lit {*INT} {value?})), subject.ty)?;
            return bits_of(&literal.children()[1]);
        }
        let tag = subject.tags.get(&name).copied().or_else(|| self.aliased_tag(subject.ty, name));
        if tag.is_none() {
            self.unknown_pattern(subject, pattern, previous);
        }
        Some(tag? as i64)
    }

    fn unknown_pattern(&mut self, subject: &Subject, pattern: &Node, previous: Option<&Node>) {
        // A short operator at the end of the arm before takes this arm's variant for its operand.
        if let Some(previous) = previous
            && let Some(Written { body, .. }) = Written::of(previous)
            && let Some(slip) = find_slip(body, previous.pos())
        {
            let error = slip.diagnostic(body, Diagnostic::error);
            return self
                .report(error.also(slip.taken.pos(), "this was meant to start an arm"), false);
        }
        self.no_variant(subject.ty, &subject.variants, pattern);
    }

    /// `tags` is `None` after an error in the pattern.
    fn arm(
        &mut self,
        subject: &Subject,
        tags: Option<&[i64]>,
        arm: Written<'t>,
        want: Want,
    ) -> Arm {
        let tag =
            tags.and_then(<[i64]>::first).filter(|_| !subject.is_integer).map(|&it| it as usize);
        let payloads = self.payloads(subject, tag, tags.is_some(), arm);
        self.all_different("binder", arm.binders.iter().filter(|it| it.as_ident().is_some()));
        let mut constraints = Vec::new();
        for (binder, payload) in arm.binders.iter().zip(&payloads) {
            if binder.as_ident().is_none() {
                constraints.push(self.constraint(payload.clone(), binder));
            }
        }
        constraints.extend(arm.guard.map(|guard| {
            self.with_binders(arm.binders, &payloads, |checker| checker.condition(guard).into())
                .node
        }));
        let body = self.with_binders(arm.binders, &payloads, |it| it.yielding(arm.body, want));
        Arm { tags: tags.unwrap_or_default().to_vec(), constraints, body }
    }

    /// The value for each binder of an arm.
    fn payloads(
        &mut self,
        subject: &Subject,
        tag: Option<usize>,
        is_known: bool,
        arm: Written<'t>,
    ) -> Vec<Node> {
        let (types, found) =
            (tag.map_or(&[][..], |tag| &subject.variants[tag].payloads), arm.binders.len());
        let filler = self
            .structure(subject.ty)
            .filter(|option| option.head == Head::Option && tag == Some(0));
        let filler = filler.filter(|_| found == 1).map(|option| option.args[0]);
        if is_known && found > types.len() && filler.is_none() {
            let (name, expected) = (reading::show(&arm.patterns[0]), types.len());
            let error = TypeError::Count { name, noun: "payload", expected, found };
            self.error(arm.binders[expected].pos(), error);
        }
        let payload = |(index, binder): (usize, &Node)| match types.get(index) {
            Some(&ty) => nif!(binder.pos() => (payload {ty} {&subject.value} {tag} {index})),
            None => nif!(binder.pos() => (zero {filler.unwrap_or(*UNKNOWN)})),
        };
        arm.binders.iter().enumerate().map(payload).collect()
    }

    /// Checks a guard or a body with a variable for each binder that is a name.
    fn with_binders(
        &mut self,
        binders: &[Node],
        payloads: &[Node],
        check: impl FnOnce(&mut Self) -> Typed,
    ) -> Typed {
        self.scoped(|checker| {
            let mut nodes = Vec::new();
            for (binder, payload) in binders.iter().zip(payloads) {
                if let Some(name) = binder.as_ident().filter(|&name| name != "_") {
                    let (at, ty) = (binder.pos(), type_of(payload));
                    let symbol = checker.declare(name, ty, Role::Binder, at);
                    nodes.push(nif!(at => (let {Def(symbol)} {ty} {payload})));
                }
            }
            let mut inner = check(checker);
            if !nodes.is_empty() {
                inner.node = nif!(inner.pos() => (block {inner.ty()} {..nodes} {&inner.node}));
            }
            inner
        })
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
        operation(at, *BOOL, Operator::Eq, value, nif!(at => (lit {*INT} {literal})))
    }
}

/// Whether the subject has one of `tags`, and meets all `constraints`. `_` has no test.
fn test(
    at: Pos,
    subject: &Subject,
    tags: impl Iterator<Item = Node>,
    constraints: Vec<Node>,
) -> Option<Node> {
    let is_one = tags.map(|tag| operation(at, *BOOL, Operator::Eq, subject.tag.clone(), tag));
    let both = |all, one| operation(at, *BOOL, Operator::And, all, one);
    Some(constraints.into_iter().fold(any_of(at, &is_one.collect::<Vec<_>>())?, both))
}

/// A balanced tree, since an or-pattern may be of any length.
fn any_of(at: Pos, tests: &[Node]) -> Option<Node> {
    if tests.len() < 2 {
        return tests.first().cloned();
    }
    let (first, second) = tests.split_at(tests.len() / 2);
    Some(operation(at, *BOOL, Operator::Or, any_of(at, first)?, any_of(at, second)?))
}
