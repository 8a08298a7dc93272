//! Loops. An innermost one that changes no string measures each of its strings only once.
//!
//! `(while (lt k (builtin nurl_str_len text)) body)` becomes
//! `(var :length -1) (while (lt k (call nurl_loop_str_len (addr length) text)) body)`.
//! The string is not measured ahead of the loop, which may be what finds that it is not null.

use rustc_hash::FxHashSet;

use super::lengths::Measuring;
use super::runtime::runtime;
use super::{Fate, Lowering};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::builtins;
use crate::nurl::typed::{Expr, root_of};
use crate::runtime::api::Function::{nurl_str_get, nurl_str_len};

/// The most strings whose lengths one loop keeps in variables.
const MOST_LENGTHS: usize = 8;

/// A loop that has no other in it, and changes the bytes of no string.
pub struct QuietLoop {
    /// The variables that it declares or assigns to.
    changed: FxHashSet<Name>,
    /// Each string that it measures, and the variable for its length.
    lengths: Vec<(Node, Name)>,
}

impl QuietLoop {
    fn of(repeat: &Node, measuring: &Measuring) -> Option<Self> {
        let mut changed = FxHashSet::default();
        for node in repeat.descendants().skip(1) {
            match Expr::of(node) {
                Expr::While { .. } => return None,
                _ if measuring.may_change_text(node) => return None,
                Expr::Let { name, .. } => changed.extend([name]),
                Expr::Assign { place, .. } => changed.extend(variable_in(place)),
                _ => {}
            }
        }
        Some(Self { changed, lengths: Vec::new() })
    }
}

impl Lowering {
    pub(super) fn repeat(&mut self, repeat: &Node, cond: &Node, body: &Node) -> Node {
        let at = repeat.pos();
        self.quiet_loop = self.measuring.as_ref().and_then(|it| QuietLoop::of(repeat, it));
        let outer = self.next_round.take();
        let (cond, mut body) = (self.value(cond), self.body(body, Fate::Discarded));
        if let Some(next) = std::mem::replace(&mut self.next_round, outer) {
            body = nif!(at => (stmts {body} (lab {Def(next)})));
        }
        let lowered = nif!(at => (while {cond} {body}));
        let Some(quiet) = self.quiet_loop.take().filter(|quiet| !quiet.lengths.is_empty()) else {
            return lowered;
        };
        let unknown = |(_, name)| nif!(at => (var {Def(name)} . (i 64) {-1}));
        nif!(at => (stmts {..quiet.lengths.into_iter().map(unknown)} {lowered}))
    }

    /// The call of a built-in function, if it can use a length that its loop keeps.
    pub(super) fn with_loop_length(&mut self, at: Pos, name: Name, args: &[Node]) -> Option<Node> {
        let quiet = self.quiet_loop.as_mut()?;
        let (text, index) = match (builtins::function(name)?, args) {
            (nurl_str_len, [text]) => (text, None),
            (nurl_str_get, [text, index]) => (text, Some(index)),
            _ => return None,
        };
        let variable = variable_in(text)?;
        if quiet.changed.contains(&variable) || self.referenced.contains(&variable) {
            return None;
        }
        let length = match quiet.lengths.iter().find(|(known, _)| known == text) {
            Some(&(_, length)) => length,
            None if quiet.lengths.len() == MOST_LENGTHS => return None,
            None => {
                let length = self.symbols.fresh("length");
                quiet.lengths.push((text.clone(), length));
                length
            }
        };
        let (length, text) = (nif!(at => (addr {length})), self.text(text));
        Some(match index {
            Some(index) => runtime!(self, at, nurl_loop_str_get(length, text, self.value(index))),
            None => runtime!(self, at, nurl_loop_str_len(length, text)),
        })
    }
}

/// The local variable that `expr` is, or is a member of.
fn variable_in(expr: &Node) -> Option<Name> {
    if let Expr::Local { name, .. } = Expr::of(root_of(expr)) { Some(name) } else { None }
}
