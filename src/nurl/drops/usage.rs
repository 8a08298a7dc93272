//! How the text of a function uses each of its variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::Kinds;
use crate::nif::{Name, Node, Pos};
use crate::nurl::build::{Member, as_local};
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::typed::{Expr, root_of, type_of};

#[derive(Default)]
pub struct Usage {
    /// Those that are given a new value, or passed by reference.
    pub assigned: FxHashSet<Name>,
    /// Those of which an owning member is.
    pub written: FxHashSet<Name>,
    /// The arguments of `mem_take`, and those of `mem_put_back`.
    pub taken: FxHashSet<Name>,
    pub put_back: FxHashSet<Name>,
    /// Those that are in scope at a defer, and so live until it has run.
    pub late: FxHashSet<Name>,
    /// Those that a defer names.
    pub deferred: FxHashSet<Name>,
    pub has_defers: bool,
    pub reads: Reads,
}

impl Usage {
    pub fn of(body: &Node, kinds: &Kinds) -> Self {
        let mut usage = Self { reads: Reads::of(body), ..Self::default() };
        usage.has_defers = usage.visit(body, kinds);
        usage
    }

    /// Gives whether `node` has a defer in it.
    fn visit(&mut self, node: &Node, kinds: &Kinds) -> bool {
        let last_defer = (node.children().iter().enumerate())
            .filter(|(_, part)| self.visit(part, kinds))
            .fold(None, |_, (index, _)| Some(index));
        match Expr::of(node) {
            Expr::Assign { place, .. } | Expr::Reference { place, .. } => {
                self.assigned.extend(as_local(place));
                if Member::of(place).is_some() && kinds.is_owning(type_of(place)) {
                    self.written.extend(as_local(root_of(place)));
                }
            }
            Expr::Intrinsic { name, args: [arg], .. } => match Intrinsic::named(name) {
                Some(Intrinsic::Take) => self.taken.extend(as_local(arg)),
                Some(Intrinsic::PutBack) => self.put_back.extend(as_local(arg)),
                _ => {}
            },
            Expr::Block { .. } => {
                for part in &node.children()[..last_defer.unwrap_or(0)] {
                    if let Expr::Let { name, .. } = Expr::of(part) {
                        self.late.insert(name);
                    }
                }
            }
            Expr::Defer { body } => {
                self.deferred.extend(body.descendants().filter_map(as_local));
                return true;
            }
            _ => {}
        }
        last_defer.is_some()
    }
}

/// Where in the source each variable is last read. That only decides between a move and a copy,
/// where either will do.
#[derive(Default)]
pub struct Reads {
    last: FxHashMap<(Name, Part), Pos>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Any,
    Whole,
    Field(i64),
}

impl Reads {
    pub fn of(code: &Node) -> Self {
        let mut reads = Self::default();
        reads.visit(code);
        reads
    }

    fn visit(&mut self, node: &Node) {
        match Expr::of(node) {
            Expr::Local { name, .. } => self.add(name, Part::Whole, node.pos()),
            Expr::Field { object, index, .. } => match as_local(object) {
                Some(name) => self.add(name, Part::Field(index), object.pos()),
                None => self.visit(object),
            },
            // The match has read its subject before any arm.
            Expr::Payload { value, .. } if as_local(value).is_some() => {}
            Expr::Assign { place, value } if as_local(place).is_some() => self.visit(value),
            _ => node.children().iter().for_each(|part| self.visit(part)),
        }
    }

    fn add(&mut self, name: Name, part: Part, at: Pos) {
        for part in [part, Part::Any] {
            let last = self.last.entry((name, part)).or_insert(at);
            *last = at.max(*last);
        }
    }

    /// Whether the `member` of a variable, or else all of it, is read after `at`.
    pub fn is_read_after(&self, name: Name, member: Option<Member>, at: Pos) -> bool {
        let is_later = |part| self.last.get(&(name, part)).is_some_and(|&last| last > at);
        match member {
            Some(Member { variant: None, index }) => {
                is_later(Part::Whole) || is_later(Part::Field(index))
            }
            _ => is_later(Part::Any),
        }
    }
}
