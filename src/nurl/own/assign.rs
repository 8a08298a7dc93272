//! Assignment computes the new value, and then drops the old one.

use super::Ownership;
use super::flow::{Effects, root_of};
use super::glue::{Member, is_not_null, move_owner, when};
use crate::nif::{Node, Pos, nif};
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::VOID;

impl Ownership<'_> {
    pub(super) fn assign(&mut self, at: Pos, place: &Node, value: &Node) -> Node {
        let is_counted = self.flow.owns(place);
        match Expr::of(root_of(place)) {
            Expr::Local { .. } if is_counted => self.replace_in_variable(at, place, value),
            Expr::Element { .. } if is_counted => self.replace_in_slice(at, place, value),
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
        let value = self.evaluate(value, new_owner.as_ref());
        let value = self.bind(value, &mut nodes);
        let old = self.borrow(place, Effects::NONE);
        nodes.push(self.drop(ty, Some(&old.value), &old.owner));
        nodes.extend(new_owner.iter().flat_map(|new_owner| move_owner(&old.owner, new_owner)));
        nif!(at => (block {*VOID} {..nodes} (asgn {old.value} {value})))
    }

    /// The slice may turn out to be a view, to which the value is handed over.
    fn replace_in_slice(&mut self, at: Pos, place: &Node, value: &Node) -> Node {
        let Expr::Element { ty: element, check, slice, index } = Expr::of(root_of(place)) else {
            return place.clone();
        };
        let (ty, mut nodes) = (type_of(place), Vec::new());
        let (slice, index) = self.locate(slice, index, self.flow.effects(value), &mut nodes);
        let element_owner = self.element_owner(element, &slice.owner, &index);
        let (place, part) = self.follow(
            place,
            nif!(at => (element {element} {check} {slice.value} {index})),
            element_owner,
        );
        let [new_owner, old_owner] = ["new", "old"].map(|stem| self.new_owner(stem, ty, at));
        let value = self.evaluate(value, Some(&new_owner));
        let value = self.bind(value, &mut nodes);
        let old = self.bind(place.clone(), &mut nodes);
        let swap = [move_owner(&old_owner, &part), move_owner(&part, &new_owner)].concat();
        let hand_over =
            vec![self.hand_over(ty, &new_owner), self.drop(ty, Some(&value), &new_owner)];
        nif!(at => (block {*VOID} {..nodes}
            (asgn {place} {value})
            {when(is_not_null(&slice.owner), swap, hand_over)}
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
