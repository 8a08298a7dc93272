//! The typical slip of prefix notation: an operand too few or too many.
//!
//! A short operator takes whatever comes next, so the error surfaces somewhere else, or not at all.
//! The layout of the source tells what was meant.

use super::{Checker, TypeError, Want};
use crate::diagnostic::Diagnostic;
use crate::nif::{Node, Pos};
use crate::nurl::edition::{Feature, Later};
use crate::nurl::parsed::Expr;
use crate::nurl::reading;

/// An operator, and the operand of it that was meant to be something else.
pub struct Slip<'t> {
    operator: &'t Node,
    mark: String,
    index: usize,
    pub taken: &'t Node,
}

impl Slip<'_> {
    pub fn diagnostic(
        &self,
        around: &Node,
        severity: fn(Pos, TypeError) -> Diagnostic,
    ) -> Diagnostic {
        let taken = if is_block(self.taken) { "a block" } else { "the next line" };
        let place = match (self.mark.as_str(), self.index) {
            (":" | "^" | "#" | "!" | "~" | "\\", _) => "value".into(),
            ("?", 2) => "second arm".into(),
            (_, index) => format!("{} operand", reading::ordinal(index)),
        };
        let at = match Expr::of(self.operator) {
            Expr::If { branches, .. } => branches.children().last().unwrap_or(self.operator).pos(),
            _ => self.operator.pos(),
        };
        let error = severity(at, TypeError::Short { mark: self.mark.clone(), taken, place })
            .help(format_args!("it was read as: {}", reading::show(around)));
        if self.mark == "?" { error.help("write `{}` for an arm that does nothing") } else { error }
    }
}

fn is_block(node: &Node) -> bool {
    matches!(Expr::of(node), Expr::Block { .. })
}

/// The first operator in `node` that took a block for a number, or that took an operand from a line
/// which is indented no further than `start`, where its statement begins.
pub fn find_slip(node: &Node, start: Pos) -> Option<Slip<'_>> {
    let (mark, operands) = reading::operands(node)?;
    let is_binary = matches!(Expr::of(node), Expr::Binary { .. });
    // Conditionals that yield values are often chained down the margin.
    let may_be_outdented = mark == "?" && !operands.iter().any(|operand| is_block(operand));
    operands.iter().enumerate().find_map(|(index, &operand)| {
        let is_outdented = operand.pos().line > start.line && operand.pos().col <= start.col;
        let is_taken =
            if is_block(operand) { is_binary } else { is_outdented && !may_be_outdented };
        let slip =
            is_taken.then(|| Slip { operator: node, mark: mark.clone(), index, taken: operand });
        slip.or_else(|| find_slip(operand, start))
    })
}

/// The `&&` or `||` in a statement, which reads as two operators and so takes three operands.
fn doubled_operator(node: &Node) -> Option<(Pos, Later)> {
    let (mark, operands) = reading::operands(node)?;
    let inner = operands.first().filter(|first| reading::are_adjacent(node, first));
    let doubled = inner.and_then(|inner| Feature::of_word(&(mark + &reading::operands(inner)?.0)));
    doubled
        .map(|feature| (node.pos(), Later(feature)))
        .or_else(|| operands.into_iter().find_map(doubled_operator))
}

/// Where the last token of a node is, or the one before its closing bracket.
fn last_pos(node: &Node) -> Pos {
    node.children().last().map_or(node.pos(), last_pos)
}

impl Checker<'_> {
    /// Replaces the type errors of `statement` since `reported` with the slip behind them.
    /// If there is none, a statement whose value is wanted leaves them to the one around it.
    pub(super) fn explain_by_slip(
        &mut self,
        statement: &Node,
        start: Pos,
        reported: usize,
        want: Want,
    ) {
        let Some(first) = self.reports[reported..].iter().find(|report| report.may_be_slip) else {
            return;
        };
        let (cause, taken) = match (doubled_operator(statement), find_slip(statement, start)) {
            (Some((at, feature)), _) => (Diagnostic::error(at, feature), at),
            (_, Some(slip)) => {
                let label = format!("taken from here, and then: {}", first.diagnostic.message());
                (
                    slip.diagnostic(statement, Diagnostic::error).also(slip.taken.pos(), label),
                    slip.taken.pos(),
                )
            }
            _ => {
                let is_wanted = !matches!(want, Want::Nothing);
                return self.reports[reported..]
                    .iter_mut()
                    .for_each(|report| report.may_be_slip &= is_wanted);
            }
        };
        let mut recent = self.reports.split_off(reported);
        recent.retain(|report| !report.may_be_slip && report.diagnostic.pos() < taken);
        self.reports.append(&mut recent);
        self.report(cause, false);
    }

    /// `? cond { … }` with no second arm takes the next statement for one, and is well typed.
    pub(super) fn warn_of_missing_arm(&mut self, branches: &[Node], otherwise: &Node) {
        let Some(branch) = branches.last() else { return };
        let Expr::Branch { value, .. } = Expr::of(branch) else { return };
        let is_next_line = otherwise.pos().line > last_pos(value).line
            && otherwise.pos().col <= branches[0].pos().col;
        if is_block(value) && !is_block(otherwise) && is_next_line {
            let slip = Slip { operator: branch, mark: "?".into(), index: 2, taken: otherwise };
            let warning = slip.diagnostic(branch, Diagnostic::warning);
            self.report(
                warning.also(otherwise.pos(), "this runs only if the condition fails"),
                false,
            );
        }
    }

    /// An operand too many becomes a statement of its own, on the line of the one before.
    pub(super) fn warn_of_excess(&mut self, previous: &Node, statement: &Node, want: Want) {
        let is_idle = |node: &Node| match Expr::of(node) {
            Expr::Binary { operator, .. } => !matches!(operator, b"&" | b"|" | b"&&" | b"||"),
            Expr::Other(_) | Expr::True {} | Expr::False {} | Expr::Member { .. } => true,
            _ => false,
        };
        let is_unused = matches!(want, Want::Nothing) && is_idle(statement);
        if (is_unused || is_idle(previous))
            && statement.pos().line == last_pos(previous).line
            && reading::operands(previous).is_some()
            && !matches!(Expr::of(previous), Expr::While { .. })
            && self
                .reports
                .last()
                .is_none_or(|report| report.diagnostic.pos().line != statement.pos().line)
        {
            self.report(
                Diagnostic::warning(statement.pos(), TypeError::Excess(reading::show(previous))),
                false,
            );
        }
    }
}
