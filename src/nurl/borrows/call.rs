//! Calls and closures: the summary of the callee, in terms of the caller's values.

use super::error::Fault;
use super::flow::Flow;
use super::graph::{Argument, Callee, GLOBALS, parameter_of};
use super::loan::{Effect, Kind, Loan, Loans};
use super::state::Cause;
use crate::nif::{Name, Pos};
use crate::nurl::types::{STR, Shape};

/// An argument, with what it depends on.
struct Passed<'a> {
    arg: &'a Argument,
    loans: Loans,
    views: Loans,
    /// The type of the value, or of the one behind a reference.
    ty: Name,
    is_reference: bool,
}

/// An effect of a call, and the argument by which it comes about.
struct Change {
    effect: Effect,
    part: Loan,
    by: Option<usize>,
    is_of_closure: bool,
}

impl Flow<'_> {
    pub fn call(&mut self, callee: Callee, args: &[Argument], result: Name, at: Pos) -> Loans {
        let passed = self.pass(args);
        let Some(summary) = self.context.summaries.get(&callee) else {
            // A function of an older edition may give a view of any argument.
            let all = passed.iter().flat_map(|it| it.loans.iter());
            return all.filter(|_| matches!(callee, Callee::Function(_))).collect();
        };
        let mut changes = Vec::new();
        for effect in summary.effects.iter() {
            let Kind::Will(kind) = effect.kind else { continue };
            let by = parameter_of(effect.root).map(|(index, _)| index);
            let parts = translate(effect, &passed, 0);
            changes.extend(parts.iter().map(|part| Change {
                effect: kind,
                part,
                by,
                is_of_closure: false,
            }));
        }
        // Whoever gets a closure may call it.
        for (by, it) in passed.iter().enumerate() {
            for part in it.loans.iter().chain(it.views.iter()) {
                if let Kind::Will(effect) = part.kind {
                    changes.push(Change { effect, part, by: Some(by), is_of_closure: true });
                }
            }
        }
        let is_trusted = match callee {
            Callee::Function(name) => self.context.program.functions[&name].is_library(),
            Callee::Closure(_) => false,
        };
        self.check_references(&passed);
        changes.iter().for_each(|change| self.check_conflict(change, &passed, is_trusted, at));
        let mut loans: Loans = summary
            .result
            .iter()
            .flat_map(|it| translate(it, &passed, 0).iter().collect::<Vec<_>>())
            .collect();
        if !self.context.kinds.may_refer(result) {
            loans = Loans::default();
        }
        for change in &changes {
            let is_own = !change.is_of_closure && change.effect != Effect::Free;
            let by = change.by.unwrap_or(0);
            let through = args.get(by).and_then(|arg| arg.variable).filter(|_| is_own);
            self.affect(change.effect, &change.part, Cause::Call(change.effect), at, through);
            if change.effect == Effect::Hold {
                let others =
                    passed.iter().enumerate().filter(|&(index, _)| Some(index) != change.by);
                let views = others.flat_map(|(_, it)| it.loans.iter().chain(it.views.iter()));
                self.hold(
                    &change.part,
                    &views.filter_map(any_view).filter(|it| it.root != change.part.root).collect(),
                    at,
                );
            }
        }
        for view in summary.escaping.iter() {
            self.escape(&translate(view, &passed, 0), at);
        }
        for (place, views) in &summary.stores {
            let views: Loans = views
                .iter()
                .flat_map(|it| translate(it, &passed, 0).iter().collect::<Vec<_>>())
                .collect();
            translate(*place, &passed, 0).iter().for_each(|place| self.hold(&place, &views, at));
        }
        loans
    }

    fn pass<'a>(&mut self, args: &'a [Argument]) -> Vec<Passed<'a>> {
        let mut passed = Vec::new();
        for arg in args {
            let loans = arg.value.map(|value| self.used(value, arg.at)).unwrap_or_default();
            let (ty, is_reference) = match *self.context.types.shape(arg.ty) {
                Shape::Reference(target) => (target, true),
                _ => (arg.ty, false),
            };
            let own = loans.iter().map(|it| if is_reference { it.with(Kind::Borrow) } else { it });
            passed.push(Passed {
                arg,
                views: self.views(&own.collect(), ty),
                loans,
                ty,
                is_reference,
            });
        }
        passed
    }

    /// A variable that is passed as `inout` is not passed again, or captured by another argument.
    fn check_references(&mut self, passed: &[Passed<'_>]) {
        for (index, first) in passed.iter().enumerate().filter(|(_, it)| it.is_reference) {
            let is_same_place = |theirs: Loan| {
                let overlaps = |ours: Loan| {
                    ours.is_to_stack()
                        && ours.root == theirs.root
                        && ours.path.overlaps(&theirs.path)
                };
                theirs.is_to_stack() && first.loans.iter().any(overlaps)
            };
            for (_, second) in passed.iter().enumerate().filter(|&(other, _)| other != index) {
                let is_bare = first.arg.is_bare
                    && second.arg.is_bare
                    && first.arg.variable == second.arg.variable;
                if let Some(variable) = first.arg.variable
                    && (is_bare || second.loans.iter().any(is_same_place))
                {
                    let (earlier, later) =
                        (first.arg.at.min(second.arg.at), first.arg.at.max(second.arg.at));
                    self.report(later, Fault::AliasedReference { variable, other: earlier });
                }
            }
        }
    }

    /// The callee takes its arguments to be unrelated, so what it changes by one, it must not reach
    /// by another. The library allows for a second name of a whole container.
    fn check_conflict(
        &mut self,
        change: &Change,
        passed: &[Passed<'_>],
        is_trusted: bool,
        at: Pos,
    ) {
        let (Effect::Free | Effect::Drop, part) = (change.effect, &change.part) else { return };
        let changer = change.by.map_or(at, |by| passed[by].arg.at);
        for (_, other) in passed.iter().enumerate().filter(|&(index, _)| Some(index) != change.by) {
            for loan in
                other.loans.iter().chain(other.views.iter()).filter(|it| it.root == part.root)
            {
                let is_above = (loan.kind == Kind::Borrow || other.is_reference)
                    && loan.path.len() < part.path.len()
                    && loan.path.leads_to(&part.path);
                // A change to shared memory does not say which argument it is made through.
                let is_above = is_above && part.root != GLOBALS;
                if loan.is_ended_by(change.effect, part)
                    || (is_above && (change.is_of_closure || !is_trusted))
                {
                    // Two elements of one container may well be different ones.
                    let is_certain = part.root != GLOBALS
                        && part.path.is_exact
                        && loan.path.is_exact
                        && !(is_above && loan.path.enters_heap(0));
                    self.report(
                        other.arg.at,
                        Fault::ChangedArgument { source: part.root, changer, is_certain },
                    );
                }
            }
        }
    }

    /// A closure has the loans of its captures, and notes what it will do to them.
    pub fn closure(&mut self, lambda: Name, args: &[Argument], at: Pos) -> Loans {
        let (passed, mut loans) = (self.pass(args), Loans::default());
        for it in &passed {
            // A copy of the closure has its own copy of a string that a variable owns.
            let is_copied = |loan: &Loan| {
                it.ty == *STR && !it.is_reference && Some(loan.root) == it.arg.variable
            };
            loans.add_all(
                it.loans
                    .iter()
                    .map(|loan| if is_copied(&loan) { loan.with(Kind::Borrow) } else { loan }),
            );
        }
        let Some(summary) = self.context.summaries.get(&Callee::Function(lambda)) else {
            return loans;
        };
        let skipped = self.context.program.functions[&lambda].params.children().len();
        for effect in summary.effects.iter() {
            loans.add_all(translate(effect, &passed, skipped).iter());
        }
        for (place, views) in &summary.stores {
            for place in translate(*place, &passed, skipped).iter() {
                for view in views.iter() {
                    if parameter_of(view.root).is_some_and(|(index, _)| index < skipped) {
                        loans.add(place.with(Kind::Will(Effect::Hold)));
                    }
                    self.hold(&place, &translate(view, &passed, skipped), at);
                }
            }
        }
        loans
    }
}

/// A view of any part of what `loan` is on.
fn any_view(loan: Loan) -> Option<Loan> {
    match loan.kind {
        Kind::Borrow => Some(Loan { kind: Kind::Pointer, path: loan.path.vague(), ..loan }),
        Kind::Pointer if !loan.is_to_stack() => Some(loan),
        _ => None,
    }
}

/// What a loan of the callee is to the caller. `passed` lacks the first `skipped` parameters.
fn translate(loan: Loan, passed: &[Passed<'_>], skipped: usize) -> Loans {
    if loan.root == GLOBALS {
        return Loans::from_iter([loan]);
    }
    let found = parameter_of(loan.root)
        .and_then(|(index, is_behind)| Some((passed.get(index.checked_sub(skipped)?)?, is_behind)));
    let Some((it, is_behind)) = found else { return Loans::default() };
    let below = |outer: Loan| Loan { root: outer.root, path: outer.path.join(loan.path), ..loan };
    let is_whole = loan.path.len() == 0 && loan.path.is_exact;
    if is_behind {
        return match loan.kind {
            Kind::Pointer if is_whole => it.views.clone(),
            _ => it
                .views
                .iter()
                .filter(|view| matches!(view.kind, Kind::Pointer | Kind::Borrow))
                .map(below)
                .collect(),
        };
    }
    let translated = it.loans.iter().filter_map(|outer| match outer.kind {
        Kind::Pointer if it.is_reference => Some(below(outer)),
        Kind::Borrow if outer.names(it.ty) => Some(below(outer)),
        // The argument only holds this, at a place that is not known.
        Kind::Borrow if loan.kind == Kind::Borrow && (is_whole || loan.ty == outer.ty) => {
            Some(outer)
        }
        Kind::Borrow => Some(Loan { root: outer.root, path: outer.path.vague(), ..loan }),
        Kind::Pointer | Kind::Will(_) if loan.kind == Kind::Borrow => Some(outer),
        _ => None,
    });
    translated.collect()
}
