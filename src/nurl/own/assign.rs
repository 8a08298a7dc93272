//! Assignment computes the new value, and then drops the old one.

use super::Ownership;
use super::flow::Effects;
use super::glue::{is_not_null, move_owner};
use super::update::may_update;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::{Member, when};
use crate::nurl::typed::{Expr, root_of, type_of};
use crate::nurl::types::{OWNER, VOID};

impl Ownership<'_> {
    pub(super) fn assign(&mut self, at: Pos, place: &Node, value: &Node) -> Node {
        let is_counted = self.flow.owns(place);
        match Expr::of(root_of(place)) {
            Expr::Local { .. } if is_counted => self.replace_in_variable(at, place, value),
            Expr::Element { .. } if is_counted => self.replace_in_slice(at, place, value),
            Expr::Global { name, .. } if self.flow.is_owning_global(name) => {
                self.replace_in_global(at, name, place, value)
            }
            Expr::At { .. } | Expr::Global { .. } | Expr::Element { .. }
                if self.store_moves_loans(place, value) =>
            {
                let place = self.place(place, self.flow.effects(value));
                self.store_with_loans(at, place, value)
            }
            root => {
                let place = self.place(place, self.flow.effects(value));
                let value = match root {
                    Expr::Local { .. } => self.evaluate(value, None),
                    _ => self.surrender(value),
                };
                nif!(at => (asgn {place} {value}))
            }
        }
    }

    /// A place, whose slice stays alive while `later` happens.
    fn place(&mut self, place: &Node, later: Effects) -> Node {
        match Member::of(place) {
            Some((whole, member)) => {
                member.read(type_of(place), &self.place(whole, later), place.pos())
            }
            None => self.with_operands(place, later),
        }
    }

    fn replace_in_variable(&mut self, at: Pos, place: &Node, value: &Node) -> Node {
        let (ty, mut nodes) = (type_of(place), Vec::new());
        let new_owner = self.flow.owns(value).then(|| self.new_owner("new", ty, at));
        let old = self.borrow(place, Effects::NONE);
        let value = match &new_owner {
            Some(owner) => {
                self.replacement(place, value, owner, &[nif!(at => (drop {&old.owner}))])
            }
            None => self.evaluate(value, None),
        };
        let value = self.bind(value, &mut nodes);
        nodes.push(self.drop(ty, Some(&old.value), &old.owner));
        nodes.extend(new_owner.iter().flat_map(|new_owner| move_owner(&old.owner, new_owner)));
        nif!(at => (block {*VOID} {..nodes} (asgn {old.value} {value})))
    }

    /// Only an update leaves the global with a reference. Any other value is handed over.
    fn replace_in_global(&mut self, at: Pos, name: Name, place: &Node, value: &Node) -> Node {
        let (owner, mut nodes) = (self.global_owner(name, at), Vec::new());
        let drop_old = [nif!(at => (drop {&owner}))];
        let new_owner = self.new_owner("new", type_of(place), at);
        let value = if may_update(place, value) {
            self.replacement(place, value, &new_owner, &drop_old)
        } else {
            self.surrender(value)
        };
        let value = self.bind(value, &mut nodes);
        nif!(at => (block {*VOID} {..nodes} {..drop_old} {..move_owner(&owner, &new_owner)}
            (asgn {place} {value})))
    }

    pub(super) fn global_owner(&mut self, global: Name, at: Pos) -> Node {
        let name = *self.global_owners.entry(global).or_insert_with(|| {
            let name = self.symbols.fresh(format_args!("{}_owner", global.stem()));
            self.output.push(nif!(at => (gvar {Def(name)} . {*OWNER} (zero {*OWNER}))));
            name
        });
        nif!(at => (global {*OWNER} {name}))
    }

    /// The slice may turn out to be a view, to which the value is handed over.
    fn replace_in_slice(&mut self, at: Pos, place: &Node, value: &Node) -> Node {
        let Expr::Element { ty: element, check, slice, index } = Expr::of(root_of(place)) else {
            return place.clone();
        };
        let (ty, mut nodes) = (type_of(place), Vec::new());
        let (slice, index) = self.locate(slice, index, self.flow.effects(value), &mut nodes);
        let element_owner = self.element_owner(element, &slice.owner, &index);
        let root = nif!(at => (element {element} {check} {slice.value} {index}));
        let (target, part) = self.follow(place, root, element_owner);
        let [new_owner, old_owner] = ["new", "old"].map(|stem| self.new_owner(stem, ty, at));
        let has_parts = is_not_null(&slice.owner);
        // Reading the element checks its index, before that is used for the part.
        let drop_old =
            [target.clone(), when(has_parts.clone(), vec![nif!(at => (drop {&part}))], Vec::new())];
        let new = self.replacement(place, value, &new_owner, &drop_old);
        let new = self.bind(new, &mut nodes);
        let old = self.bind(target.clone(), &mut nodes);
        let swap = [move_owner(&old_owner, &part), move_owner(&part, &new_owner)].concat();
        let mut hand_over = vec![self.hand_over(ty, &new_owner)];
        if self.store_moves_loans(place, value) {
            hand_over.push(self.note_store(&target));
        }
        hand_over.push(self.drop(ty, Some(&new), &new_owner));
        nif!(at => (block {*VOID} {..nodes}
            (asgn {target} {new})
            {when(has_parts, swap, hand_over)}
            {self.drop(ty, Some(&old), &old_owner)}))
    }

    /// The fields of `place`, taken of another root and of that root's owner.
    fn follow(&mut self, place: &Node, root: Node, owner: Node) -> (Node, Node) {
        let Some((whole, member)) = Member::of(place) else { return (root, owner) };
        let ((value, owner), ty) = (self.follow(whole, root, owner), type_of(place));
        (
            member.read(ty, &value, place.pos()),
            self.member_owner(type_of(whole), &owner, member, ty),
        )
    }
}
