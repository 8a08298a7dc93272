//! Turns the faults of a file into diagnostics, and holds back those that follow from another.

use super::faults::{self, SyntaxError};
use super::{File, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::nif::{Node, Pos};
use crate::nurl::edition::{Feature, Later};
use crate::nurl::parsed::Expr;
use crate::nurl::reading;

/// Reading stops after so many faults, reported or not.
const MOST_FAULTS: usize = 10_000;

pub struct Reporter<'r> {
    file: &'r File,
    diagnostics: &'r mut Diagnostics,
    faults: usize,
    /// The line of the last error. One fault often causes more, so a line gets one error.
    faulty_line: i32,
    /// Whether nothing sound has been read since the last fault.
    pub recovering: bool,
    pub has_later_form: bool,
}

impl<'r> Reporter<'r> {
    pub fn new(file: &'r File, diagnostics: &'r mut Diagnostics) -> Self {
        Self {
            file,
            diagnostics,
            faults: 0,
            faulty_line: 0,
            recovering: false,
            has_later_form: false,
        }
    }

    pub fn gives_up(&self) -> bool {
        self.faults > MOST_FAULTS && self.diagnostics.errors() > 0
    }

    /// Reports a construct that ran out of operands, at the operator that is likeliest to be short.
    pub fn check_operands(&mut self, node: &Node, text: &str) {
        let lacks_subject =
            matches!(Expr::of(node), Expr::Match { subject, .. } if subject.is_empty());
        let is_short = node.children().last().is_some_and(Node::is_empty) || lacks_subject;
        if !is_short || self.recovering || matches!(Expr::of(node), Expr::Branch { .. }) {
            return;
        }
        let Some((mark, operands)) = reading::operands(node) else { return };
        self.recovering = true;
        let doubled = text.get(..2).and_then(Feature::of_word).filter(|_| mark.len() == 1);
        if let Some(feature) = doubled.filter(|&feature| !self.file.edition.has(feature)) {
            return self.require(feature, node.pos());
        }
        let (at, mark, has) = match operands.first().and_then(|first| swallower(first)) {
            Some((operator, mark, has)) => (operator.pos(), mark, has),
            None => (last_mark(node), mark, operands.iter().filter(|one| !one.is_empty()).count()),
        };
        let mut error = Diagnostic::error(
            at,
            SyntaxError::Short { takes: faults::takes(&mark), mark: mark.clone(), has },
        )
        .help(format_args!("it was read as: {}", reading::show(node)));
        if let Some(missing) = operands.iter().find(|operand| operand.is_empty()) {
            error = error.also(missing.pos(), "no operand can start here");
        }
        match mark.as_str() {
            "?" => error = error.help("write `{}` for an arm that does nothing"),
            "^" => error = error.help("`^ {}` returns from a function whose result is `v`"),
            _ => {}
        }
        self.emit(error);
    }

    pub fn fault(&mut self, rule: Rule, parent: Rule, offset: usize, expected: &'static str) {
        self.faults += 1;
        if self.gives_up() {
            return;
        }
        let (before, rest) = self.file.source.text.split_at(offset);
        let at = self.file.source.pos(offset);
        let feature = Feature::of_word(faults::first_token(rest)).filter(|&feature| {
            let is_declaration =
                matches!(parent, Rule::program | Rule::interface | Rule::implementation);
            rule == Rule::stray && is_declaration && !self.file.edition.has(feature)
        });
        if std::mem::replace(&mut self.recovering, true) && feature.is_none() {
            return;
        }
        let error = match (feature, faults::first_token(rest)) {
            (Some(feature), _) => SyntaxError::Later(Later(feature)),
            (_, word @ ("T" | "F" | "Z" | "break" | "continue" | "inout"))
                if rule == Rule::no_name =>
            {
                SyntaxError::Reserved(word.into())
            }
            (_, "{") if parent == Rule::param && self.has_lost_its_arrows(before) => {
                SyntaxError::LostArrow
            }
            _ => SyntaxError::Expected { expected, found: faults::found(rest) },
        };
        if parent == Rule::program && feature.is_none() {
            self.lenient(Feature::StrayText, at, error);
        } else {
            self.report(at, error);
        }
    }

    /// `@ f ? i {` reads as a parameter of type `?i` without a name.
    fn has_lost_its_arrows(&self, before: &str) -> bool {
        let line = before.rsplit('\n').next().unwrap_or(before);
        self.diagnostics.errors() == 0
            && line.contains(" ? ")
            && !self.file.source.text.contains('→')
    }

    pub fn lenient(&mut self, feature: Feature, at: Pos, error: SyntaxError) {
        if let Some(diagnostic) = self.file.edition.judge(feature, at, error) {
            self.emit(diagnostic);
        }
    }

    /// Takes note of a form that only edition 2 has.
    pub fn require(&mut self, feature: Feature, at: Pos) {
        self.has_later_form = true;
        if !self.file.edition.has(feature) {
            self.report(at, SyntaxError::Later(Later(feature)));
        }
    }

    pub fn report(&mut self, at: Pos, error: SyntaxError) {
        self.emit(Diagnostic::error(at, error));
    }

    fn emit(&mut self, diagnostic: Diagnostic) {
        let line = diagnostic.pos().line;
        // The first error is never held back, even by a warning on its line.
        if std::mem::replace(&mut self.faulty_line, line) != line || self.diagnostics.errors() == 0
        {
            self.diagnostics.report(diagnostic);
        }
    }
}

/// Where the last `?` of a chain stands, or else the node itself.
fn last_mark(node: &Node) -> Pos {
    match Expr::of(node) {
        Expr::If { branches, .. } => branches.children().last().unwrap_or(node).pos(),
        _ => node.pos(),
    }
}

/// The operator in a condition that took a block, which was meant to be an arm, for an operand.
fn swallower(cond: &Node) -> Option<(&Node, String, usize)> {
    let (mark, operands) = reading::operands(cond)?;
    match operands.iter().position(|operand| matches!(Expr::of(operand), Expr::Block { .. })) {
        Some(has) if !matches!(Expr::of(cond), Expr::If { .. }) => Some((cond, mark, has)),
        _ => operands.into_iter().find_map(swallower),
    }
}
