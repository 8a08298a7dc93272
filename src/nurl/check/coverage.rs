//! Which values the arms of a match take: each arm must have some, and together they need all.

use rustc_hash::FxHashMap;

use super::matching::{Arm, Subject};
use super::{Checker, TypeError, Want};
use crate::diagnostic::Diagnostic;
use crate::nif::{Node, Pos};
use crate::nurl::edition::Feature;
use crate::nurl::reading;
use crate::nurl::types::VOID;

/// How many missing variants an error names.
const MOST_LISTED: usize = 8;

/// The arms so far that take every value of a variant, by its tag, and the `_` by `None`.
pub type Covered = FxHashMap<Option<i64>, Pos>;

impl Subject {
    /// Whether there is a value that no arm has taken.
    fn has_uncovered(&self, covered: &Covered) -> bool {
        !covered.contains_key(&None) && (self.is_integer || covered.len() < self.variants.len())
    }
}

impl Checker<'_> {
    /// Whether earlier arms leave a value for this one. Records what it covers.
    pub(super) fn is_reached(
        &mut self,
        subject: &Subject,
        arm: &Arm,
        patterns: &[Node],
        covered: &mut Covered,
    ) -> bool {
        let (catches_all, is_left) = (arm.constraints.is_empty(), subject.has_uncovered(covered));
        for (index, pattern) in patterns.iter().enumerate() {
            let (at, tag) = (pattern.pos(), arm.tags.get(index).copied());
            match (covered.get(&tag).copied(), covered.get(&None).copied()) {
                (Some(first), _) if catches_all => {
                    self.error_with(at, TypeError::DuplicateArm(reading::show(pattern)), |error| {
                        error.also(first, "the first arm is here")
                    });
                }
                (Some(earlier), _) | (_, Some(earlier)) => {
                    let warning = Diagnostic::warning(at, TypeError::UnreachableArm);
                    self.report(warning.also(earlier, "this arm takes all its values"), false);
                }
                _ => {
                    covered.extend(catches_all.then_some((tag, at)));
                    continue;
                }
            }
            return false;
        }
        is_left
    }

    /// A match on an integer needs no `_` where it gives no value.
    pub(super) fn is_exhaustive(
        &mut self,
        at: Pos,
        subject: &Subject,
        covered: &Covered,
        want: Want,
    ) -> bool {
        if !subject.has_uncovered(covered) {
            return !covered.is_empty();
        }
        if subject.is_integer {
            if !matches!(want, Want::Nothing) && want.ty() != Some(*VOID) {
                let error = TypeError::NotExhaustive("the other integers".into());
                self.error_with(at, error, |error| error.help("add a `_` arm"));
            }
            return false;
        }
        let missing = subject
            .variants
            .iter()
            .enumerate()
            .filter(|(tag, _)| !covered.contains_key(&Some(*tag as i64)));
        let mut names: Vec<_> = missing
            .map(|(_, variant)| format!("`{}`", variant.name))
            .take(MOST_LISTED + 1)
            .collect();
        if let Some(last) = names.get_mut(MOST_LISTED) {
            *last = "…".into();
        }
        let error = TypeError::NotExhaustive(names.join(", "));
        let guards = if self.edition().has(Feature::Guards) { " or a guard" } else { "" };
        let help = format!("add an arm without literals{guards} for each, or a `_` arm");
        match self.types.pos(subject.ty) {
            Pos::NONE => self.lenient_with(Feature::OpenMatch, at, error, |error| error.help(help)),
            declared => {
                _ = self
                    .error_with(at, error, |error| error.also(declared, "declared here").help(help))
            }
        }
        false
    }
}
