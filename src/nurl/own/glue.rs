//! The type of each type's owner, and the procs that retain, drop and hand over a compound one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Ownership;
use super::closure::Environment;
use super::flow::Holder;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::{Member, binary, int, when};
use crate::nurl::typed::type_of;
use crate::nurl::types::{BOOL, Field, INT, OWNER, Shape, VOID};

#[derive(Default)]
pub struct Glue {
    layouts: FxHashMap<Name, Rc<Layout>>,
    procs: FxHashMap<(Action, Name), Name>,
    pub environments: FxHashMap<Name, Rc<Environment>>,
}

/// The owner of a struct or enum. With a `drop` method, field 0 stands for the value itself.
struct Layout {
    ty: Name,
    /// The members that can own something, each with its field in the owner.
    members: Vec<(Member, Name)>,
    fields: FxHashMap<Member, usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Action {
    Retain,
    HandOver,
    Drop,
    /// Replaces each owner, which is borrowed, with a reference to its loan.
    Lend,
    /// Sets each owner, which is null, to the loan that its value is on.
    FindLoans,
    /// Drops the elements of a slice.
    Finish,
}

pub fn is_not_null(owner: &Node) -> Node {
    binary(*BOOL, "neq", owner, &nif!(owner.pos() => (zero {*OWNER})))
}

/// `to = from`, and `from` is left null.
pub fn move_owner(to: &Node, from: &Node) -> [Node; 2] {
    let at = to.pos();
    [nif!(at => (asgn {to} {from})), nif!(at => (asgn {from} (zero {type_of(from)})))]
}

impl Ownership<'_> {
    pub(super) fn owner_type(&mut self, ty: Name) -> Name {
        self.layout(ty).map_or(*OWNER, |layout| layout.ty)
    }

    pub(super) fn pointer_to(&mut self, ty: Name) -> Name {
        self.types.pointer_to(ty, &mut self.symbols)
    }

    fn layout(&mut self, ty: Name) -> Option<Rc<Layout>> {
        if let Some(layout) = self.glue.layouts.get(&ty) {
            return Some(layout.clone());
        }
        let shape = self.types.shape(ty).clone();
        let all: Vec<(Member, Field)> = match &shape {
            Shape::Struct { fields, .. } => (0..)
                .zip(fields.iter())
                .map(|(index, &field)| (Member { variant: None, index }, field))
                .collect(),
            Shape::Enum { variants, .. } => (0..)
                .zip(variants.iter())
                .flat_map(|(tag, variant)| {
                    let member = move |index| Member { variant: Some(tag), index };
                    (0..)
                        .zip(&variant.payloads)
                        .map(move |(index, &ty)| (member(index), Field { name: variant.name, ty }))
                })
                .collect(),
            _ => return None,
        };
        let mut fields: Vec<Field> = shape
            .drop_method()
            .iter()
            .map(|_| Field { name: Name::new("self"), ty: *OWNER })
            .collect();
        let mut layout = Layout {
            ty: self.symbols.fresh(format_args!("{}_owner", ty.stem())),
            members: Vec::new(),
            fields: FxHashMap::default(),
        };
        for (member, field) in all.into_iter().filter(|(_, field)| self.flow.can_own(field.ty)) {
            layout.members.push((member, field.ty));
            layout.fields.insert(member, fields.len());
            fields.push(Field { ty: self.owner_type(field.ty), ..field });
        }
        self.types.define(
            layout.ty,
            Shape::Struct { drop: None, fields: fields.into() },
            self.types.pos(ty),
        );
        Some(self.glue.layouts.entry(ty).or_insert(Rc::new(layout)).clone())
    }

    /// The owner of a member of type `ty`, within the `owner` of a value of type `whole`.
    pub(super) fn member_owner(
        &mut self,
        whole: Name,
        owner: &Node,
        member: Member,
        ty: Name,
    ) -> Node {
        let field = self.layout(whole).and_then(|layout| layout.fields.get(&member).copied());
        nif!(owner.pos() => (field {self.owner_type(ty)} {owner} {field.unwrap_or(0)}))
    }

    /// The owner that stands for a value with a `drop` method itself.
    pub(super) fn own_life(&self, ty: Name, owner: &Node) -> Option<Node> {
        self.types.shape(ty).drop_method().map(|_| nif!(owner.pos() => (field {*OWNER} {owner} 0)))
    }

    /// The owner of an element, within the owner of its slice.
    pub(super) fn element_owner(
        &mut self,
        element: Name,
        slice_owner: &Node,
        index: &Node,
    ) -> Node {
        let ty = self.owner_type(element);
        nif!(index.pos() => (at {ty} (parts {self.pointer_to(ty)} {slice_owner}) {index}))
    }

    pub(super) fn address(&mut self, place: &Node) -> Node {
        nif!(place.pos() => (addr {self.pointer_to(type_of(place))} {place}))
    }

    /// Makes `to`, which is null, one more reference to what `from` owns.
    pub(super) fn share(&mut self, ty: Name, to: &Node, from: &Node) -> [Node; 2] {
        [nif!(to.pos() => (asgn {to} {from})), self.retain(ty, to)]
    }

    pub(super) fn retain(&mut self, ty: Name, owner: &Node) -> Node {
        self.act(Action::Retain, ty, None, owner)
    }

    pub(super) fn hand_over(&mut self, ty: Name, owner: &Node) -> Node {
        self.act(Action::HandOver, ty, None, owner)
    }

    /// `value` is only read if a `drop` method may need it.
    pub(super) fn drop(&mut self, ty: Name, value: Option<&Node>, owner: &Node) -> Node {
        self.act(Action::Drop, ty, value, owner)
    }

    pub(super) fn turn_into_loan(&mut self, ty: Name, owner: &Node) -> Node {
        self.act(Action::Lend, ty, None, owner)
    }

    pub(super) fn find_loans(&mut self, ty: Name, value: &Node, owner: &Node) -> Node {
        self.act(Action::FindLoans, ty, Some(value), owner)
    }

    fn needs_value(&self, action: Action, ty: Name) -> bool {
        action == Action::FindLoans || (action == Action::Drop && self.flow.has_drop_method(ty))
    }

    fn act(&mut self, action: Action, ty: Name, value: Option<&Node>, owner: &Node) -> Node {
        let at = owner.pos();
        match (self.layout(ty), action) {
            (None, Action::Retain) => nif!(at => (retain {owner})),
            (None, Action::HandOver) => nif!(at => (handover {owner})),
            (None, Action::Lend) => nif!(at => (lend {owner})),
            (None, Action::FindLoans) => nif!(at => (findloan {owner} {..value})),
            (None, Action::Drop | Action::Finish) => nif!(at => (drop {owner})),
            (Some(layout), _) => {
                let value = value.filter(|_| self.needs_value(action, ty));
                let proc = self.compound(action, ty, &layout);
                nif!(at => (call {*VOID} {proc} {..value} {self.address(owner)}))
            }
        }
    }

    /// The proc that does `action` to each owner of a struct or enum, the last first.
    fn compound(&mut self, action: Action, ty: Name, layout: &Layout) -> Name {
        if let Some(&known) = self.glue.procs.get(&(action, ty)) {
            return known;
        }
        let verb = match action {
            Action::Retain => "retain",
            Action::HandOver => "hand_over",
            Action::Lend => "lend",
            Action::FindLoans => "find_loans",
            Action::Drop | Action::Finish => "release",
        };
        let (at, name) =
            (self.types.pos(ty), self.symbols.fresh(format_args!("{verb}_{}", ty.stem())));
        self.glue.procs.insert((action, ty), name);
        let (value_name, owner_name, pointer) =
            (self.symbols.fresh("value"), self.symbols.fresh("owner"), self.pointer_to(layout.ty));
        let takes_value = self.needs_value(action, ty);
        let value = nif!(at => (local {ty} {value_name}));
        let owner = nif!(at => (at {layout.ty} (local {pointer} {owner_name}) {int(at, 0)}));
        let mut body = Vec::new();
        if let Some((life, method)) =
            self.own_life(ty, &owner).zip(self.types.shape(ty).drop_method())
        {
            let passed = self.flow.is_counted(Holder::Param(method, 0)).then_some(&owner);
            let call = nif!(at => (call {*VOID} {method} {&value} {..passed}));
            body.push(match action {
                Action::Drop => when(nif!(at => (expire {*BOOL} {life})), vec![call], Vec::new()),
                Action::Lend | Action::FindLoans => nif!(at => (asgn {life} (zero {*OWNER}))),
                _ => self.act(action, *OWNER, None, &life),
            });
        }
        for &(member, member_type) in layout.members.iter().rev() {
            let member_owner = self.member_owner(ty, &owner, member, member_type);
            let member_value = takes_value.then(|| member.read(member_type, &value, at));
            let code = self.act(action, member_type, member_value.as_ref(), &member_owner);
            body.push(match (action, member.variant) {
                (Action::FindLoans, Some(variant)) => {
                    let tag = nif!(at => (tagof {*INT} {&value}));
                    let variant = nif!(at => (lit {*INT} {variant}));
                    when(binary(*BOOL, "eq", &tag, &variant), vec![code], Vec::new())
                }
                _ => code,
            });
        }
        let value_param = takes_value.then(|| nif!(at => (param {Def(value_name)} {ty})));
        self.output.push(nif!(at => (proc {Def(name)} . {*VOID}
            (params {..value_param} (param {Def(owner_name)} {pointer}))
            (block {*VOID} {..body}))));
        name
    }

    /// The proc that drops the elements of a slice, the last first.
    pub(super) fn finish_slice(&mut self, element: Name, at: Pos) -> Name {
        if let Some(&known) = self.glue.procs.get(&(Action::Finish, element)) {
            return known;
        }
        let name = self.symbols.fresh(format_args!("finish_{}_slice", element.stem()));
        self.glue.procs.insert((Action::Finish, element), name);
        let (owner_name, index_name) = (self.symbols.fresh("owner"), self.symbols.fresh("index"));
        let (owner, index) =
            (nif!(at => (local {*OWNER} {owner_name})), nif!(at => (local {*INT} {index_name})));
        let value =
            nif!(at => (at {element} (allocation {self.pointer_to(element)} {&owner}) {&index}));
        let element_owner = self.element_owner(element, &owner, &index);
        let drop = self.drop(element, Some(&value), &element_owner);
        self.output.push(
            nif!(at => (proc {Def(name)} . {*VOID} (params (param {Def(owner_name)} {*OWNER}))
            (block {*VOID}
                (let {Def(index_name)} {*INT} (partcount {*INT} {owner}))
                (while {binary(*BOOL, "gt", &index, &int(at, 0))} (block {*VOID}
                    (asgn {&index} {binary(*INT, "sub", &index, &int(at, 1))})
                    {drop}))))),
        );
        name
    }
}
