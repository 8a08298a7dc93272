//! Loans keep a named argument alive for as long as raw memory holds it.
//!
//! `( vec_push words word )` cannot hand `word` over, since its variable must still free it if the
//! vector goes first. So the caller *lends* it: the runtime files a further reference under the
//! allocation's address. A store into raw memory takes a share of each loan whose address it
//! writes, until that word is overwritten or its block is freed, and a read finds the loan again.
//! Only memory of the types that a loan can reach pays for this.
//!
//! A loan keeps memory alive, but does not put off the `drop` method of the lent value itself.

use super::Ownership;
use super::expr::Borrowed;
use super::flow::{Effects, Holder, memory_of};
use crate::nif::{Def, Ident, Name, Node, Pos, nif};
use crate::nurl::builtins;
use crate::nurl::typed::{Decl, Expr, root_of, type_of, unconverted};
use crate::nurl::types::{INT, STR, VOID};
use crate::runtime::api::Function;

impl Ownership<'_> {
    /// An argument that is on loan until the end of the call.
    pub(super) fn lend(&mut self, arg: &Node, later: Effects) -> Node {
        if let Expr::Convert { .. } | Expr::Data { .. } = Expr::of(arg) {
            return arg.map_children(|part| match part.tag() {
                Some(_) => self.lend(part, later),
                None => part.clone(),
            });
        }
        if !self.flow.owns(arg) {
            return self.operand(arg, later);
        }
        let (at, ty) = (arg.pos(), type_of(arg));
        let Borrowed { value, owner } = self.borrow(arg, later);
        let loan = self.new_owner("loan", ty, at);
        let end = self.drop(ty, Some(&nif!(at => (zero {ty}))), &loan);
        self.keep_alive(vec![end], false);
        let start = vec![nif!(at => (asgn {&loan} {owner})), self.turn_into_loan(ty, &loan)];
        self.then(value, start)
    }

    /// Whether `expr` is in memory that may hold a loan.
    pub(super) fn may_be_on_loan(&self, expr: &Node) -> bool {
        self.flow.can_own(type_of(expr)) && memory_of(expr).is_some_and(|it| self.flow.is_lent(it))
    }

    /// Reads raw memory or a global, and puts references to the value's loans in `owner`.
    pub(super) fn read_with_loans(&mut self, expr: &Node, owner: &Node) -> Node {
        let (ty, mut nodes) = (type_of(expr), Vec::new());
        let value = self.with_operands(expr, Effects::NONE);
        let value = self.bind(value, &mut nodes);
        nif!(expr.pos() => (block {ty} {..nodes} {self.find_loans(ty, &value, owner)} {&value}))
    }

    /// Whether storing `value` may start or end the share that `place` has of a loan.
    pub(super) fn store_moves_loans(&self, place: &Node, value: &Node) -> bool {
        self.may_be_on_loan(place) || self.is_lent_value(value)
    }

    fn is_lent_value(&self, value: &Node) -> bool {
        self.flow.is_lent(Holder::Expr(unconverted(value).identity()))
    }

    /// `(asgn place value)` in raw memory, a view or a global, and the note of it. `place` has been
    /// rewritten, and `value` has not.
    pub(super) fn store_with_loans(&mut self, at: Pos, place: Node, value: &Node) -> Node {
        let mut nodes = Vec::new();
        let place = self.settle(&place, &mut nodes);
        nodes.push(nif!(at => (asgn {&place} {self.surrender(value)})));
        nif!(at => (block {*VOID} {..nodes} {self.note_store(&place)}))
    }

    /// The same place, with its pointer and its index in variables.
    fn settle(&mut self, place: &Node, nodes: &mut Vec<Node>) -> Node {
        let is_field = matches!(Expr::of(place), Expr::Field { .. });
        place.map_children(|part| match Expr::of(part) {
            _ if part.tag().is_none() => part.clone(),
            Expr::Checked {} => part.clone(),
            _ if is_field => self.settle(part, nodes),
            _ => self.bind(part.clone(), nodes),
        })
    }

    /// Tells the runtime what has been stored in a place that can be evaluated again.
    pub(super) fn note_store(&mut self, place: &Node) -> Node {
        let (at, raw) = (place.pos(), self.pointer_to(*VOID));
        let block = match Expr::of(root_of(place)) {
            Expr::At { pointer, .. } => pointer.clone(),
            Expr::Element { ty, slice, .. } => nif!(at => (data {self.pointer_to(ty)} {slice})),
            _ => self.address(place),
        };
        nif!(at => (builtin {*VOID} {Ident(builtins::name_of(Function::nurl_note_store))}
            (conv {raw} {block})
            (conv {raw} {self.address(place)})
            (sizeof {*INT} {type_of(place)})))
    }

    /// The twin of a built-in function that keeps track of loans, if this call needs it.
    pub(super) fn builtin_with_loans(&self, name: Name, args: &[Node]) -> Option<Name> {
        let twin = match (builtins::function(name)?, args) {
            _ if !self.flow.has_loans() => return None,
            (Function::nurl_free, _) => Function::nurl_free_with_loans,
            (Function::nurl_realloc, _) => Function::nurl_realloc_with_loans,
            (Function::nurl_memcpy, [_, source, _]) if type_of(unconverted(source)) != *STR => {
                Function::nurl_memcpy_with_loans
            }
            (Function::nurl_poke, [_, _, word]) if self.is_lent_value(word) => {
                Function::nurl_poke_with_loans
            }
            _ => return None,
        };
        Some(builtins::name_of(twin))
    }

    /// The entry of a program whose loans end after `main`, so that they put off no drop for ever.
    pub(super) fn entry_with_loans(&mut self, at: Pos, main: Name, program: &Node) -> Node {
        let result = program.children().iter().find_map(|decl| match Decl::of(decl) {
            Decl::Proc { name, result, .. } if name == main => Some(result),
            _ => None,
        });
        let (result, name) = (result.unwrap_or(*VOID), self.symbols.fresh("run"));
        let end_loans = builtins::name_of(Function::nurl_end_loans);
        let end = nif!(at => (builtin {*VOID} {Ident(end_loans)}));
        let body = self.then(nif!(at => (call {result} {main})), vec![end]);
        self.output.push(nif!(at => (proc {Def(name)} . {result} (params) {body})));
        nif!(at => (entry {name}))
    }
}
