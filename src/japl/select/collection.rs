//! Selects the making, indexing and slicing of collections.

use super::code::{Code, Diverged, Selected, runtime};
use super::dispatch::unless_scalar;
use super::operand::{Operand, Rep};
use super::variable::Place;
use crate::japl::library::Kind;
use crate::japl::types::{Cell, Container, Scalars, Type};
use crate::nif::{Node, nif};
use crate::runtime::api::Function::{self, *};

/// From this many items on, a literal is filled as they are evaluated, so that few are alive at
/// once.
const LONG_LITERAL: usize = 12;

pub const SEQUENCES: [Kind; 5] =
    [Kind::List, Kind::String, Kind::Tuple, Kind::Bytes, Kind::ByteArray];

impl<'t> Code<'_, '_, 't> {
    /// How the lists with these items store them.
    pub fn item_rep(&self, items: Cell) -> Rep {
        if self.types.is_boxed(items) { Rep::Value } else { Rep::of(self.types.part(items)) }
    }

    /// An item of a list that is stored as `rep`.
    fn list_place(&mut self, list: &Operand, rep: Rep, index: &Operand) -> Place {
        let items = self.runtime(rep.list_items(), &[list.into()]);
        let owner = Some(self.convert(list, Rep::Ref));
        Place {
            node: nif!(self.at => (pat {items.node} {&index.node})),
            rep,
            flag: None,
            is_item: true,
            owner,
        }
    }

    pub fn rep_of_items(&self, list: Type) -> Rep {
        list.container(Container::List).map_or(Rep::Value, |items| self.item_rep(items))
    }

    /// The length as an expression, which the next statement may outdate.
    pub fn length(&mut self, kind: Kind, value: &Operand) -> Operand {
        match kind {
            Kind::List => runtime!(self.jp_list_length(value)),
            Kind::Tuple => runtime!(self.jp_tuple_length(value)),
            Kind::Dict | Kind::Set => runtime!(self.jp_dict_length(value)),
            _ => runtime!(self.jp_string_length(value)),
        }
    }

    /// The item at an index that is in range.
    pub fn item(&mut self, kind: Kind, sequence: &Operand, index: &Operand) -> Operand {
        let (node, rep) = match kind {
            Kind::String => return runtime!(self.jp_string_at(sequence, index)),
            Kind::Bytes => return runtime!(self.jp_bytes_at(sequence, index)),
            Kind::ByteArray => (runtime!(self.jp_bytes_at(sequence, index)).node, Rep::Integer),
            Kind::Tuple => (
                nif!(self.at => (pat {runtime!(self.jp_tuple_items(sequence)).node} {&index.node})),
                Rep::Value,
            ),
            _ => {
                let place = self.list_place(sequence, self.rep_of_items(sequence.ty), index);
                (place.node, place.rep)
            }
        };
        self.copy("item", Operand { node, ty: rep.widest(), rep })
    }

    pub fn append(&mut self, list: &Operand, value: &Operand) {
        self.append_as(list, self.rep_of_items(list.ty), value);
    }

    fn append_as(&mut self, list: &Operand, rep: Rep, value: &Operand) {
        let index = runtime!(self.jp_list_lengthen(list));
        let place = self.list_place(list, rep, &index);
        self.store(place, value);
    }

    /// A list of many items, stored as `rep`.
    fn long_list(&mut self, rep: Rep, items: &'t [Node]) -> Selected<Operand> {
        let (storage, count) = (rep.storage(), self.number(items.len()));
        let list = runtime!(self.jp_list_new(storage, count));
        for item in items {
            let (block, is_left) = self.block(|this| {
                this.expression(item).map(|value| this.append_as(&list, rep, &value))
            });
            self.emit(block);
            if !is_left {
                return Err(Diverged);
            }
        }
        Ok(list)
    }

    /// A collection that is written out.
    pub fn collection(
        &mut self,
        container: Container,
        ty: Type,
        items: &'t [Node],
    ) -> Selected<Operand> {
        match container {
            Container::List => self.list(self.rep_of_items(ty), items),
            Container::Tuple => self.tuple(items),
            Container::Set => self.keyed(Kind::Set, items),
            _ => self.keyed(Kind::Dict, items),
        }
    }

    fn list(&mut self, rep: Rep, items: &'t [Node]) -> Selected<Operand> {
        if items.len() >= LONG_LITERAL {
            return self.long_list(rep, items);
        }
        let values = self.arguments(items)?;
        let list = runtime!(self.jp_list_sized(rep.storage(), self.number(items.len())));
        for (index, value) in (0..).zip(&values) {
            let place = self.list_place(&list, rep, &Operand::integer(self.at, index));
            self.store(Place { owner: None, ..place }, value);
        }
        Ok(list)
    }

    fn tuple(&mut self, items: &'t [Node]) -> Selected<Operand> {
        if items.len() >= LONG_LITERAL {
            return self
                .long_list(Rep::Value, items)
                .map(|list| runtime!(self.jp_tuple_from_list(list)));
        }
        let values = self.arguments(items)?;
        let tuple = runtime!(self.jp_tuple_new(self.number(items.len())));
        for (index, value) in values.iter().enumerate() {
            let (items, value) =
                (runtime!(self.jp_tuple_items(&tuple)), self.convert(value, Rep::Value));
            self.assign(nif!(self.at => (pat {items.node} {index})), value);
        }
        Ok(tuple)
    }

    /// A set of `parts`, or a dict whose keys and values they are in turn.
    fn keyed(&mut self, kind: Kind, parts: &'t [Node]) -> Selected<Operand> {
        if parts.len() >= 2 * LONG_LITERAL {
            let parts = self.long_list(Rep::Value, parts)?;
            let dict = runtime!(self.jp_dict_new(kind.constant()));
            runtime!(self.jp_dict_fill(&dict, parts));
            return Ok(dict);
        }
        let values = self.arguments(parts)?;
        if kind == Kind::Dict && is_record(parts) {
            let dict = runtime!(self.jp_dict_of_fields(self.number(values.len() / 2)));
            for (number, field) in values.chunks(2).enumerate() {
                runtime!(self.jp_dict_set_field(&dict, self.number(number), &field[0], &field[1]));
            }
            return Ok(dict);
        }
        let dict = runtime!(self.jp_dict_new(kind.constant()));
        for entry in values.chunks(if kind == Kind::Dict { 2 } else { 1 }) {
            self.put(&dict, &entry[0], entry.get(1));
        }
        Ok(dict)
    }

    /// The entry for a key, or null.
    pub fn find_entry(&mut self, dict: &Operand, key: &Operand) -> Operand {
        self.runtime(searches(key.ty).0, &[dict.into(), key.into()])
    }

    pub fn put(&mut self, dict: &Operand, key: &Operand, value: Option<&Operand>) {
        let entry = self.runtime(searches(key.ty).1, &[dict.into(), key.into()]);
        if let Some(value) = value {
            runtime!(self.jp_dict_set_value(dict, &entry, value));
        }
    }

    pub fn entry_value(&mut self, entry: &Operand) -> Operand {
        let value = runtime!(self.jp_entry_value(entry));
        self.copy("value", value)
    }

    /// The place in a sequence that an integer stands for.
    fn locate(&mut self, kind: Kind, sequence: &Operand, index: Operand) -> Operand {
        let (length, index) = (self.length(kind, sequence), self.atom(index));
        if index.ty != Type::NATURAL {
            return runtime!(self.jp_locate(kind.constant(), length, index));
        }
        runtime!(self.jp_check_index(kind.constant(), length, &index));
        index
    }

    pub fn index(&mut self, owner: &Operand, index: Operand, ty: Type) -> Selected<Operand> {
        let index = self.atom(index);
        self.by_kind(owner, &[&SEQUENCES[..], &[Kind::Dict]].concat(), ty, |this, kind, owner| {
            match kind {
                None => unless_scalar(owner.ty, runtime!(this.jp_get_index(&owner, &index))),
                Some(Kind::Dict) => {
                    let entry = this.find_entry(&owner, &index);
                    this.unless(entry.node.clone(), |this| {
                        runtime!(this.jp_throw_key(&index));
                        Err(Diverged)
                    });
                    Ok(this.entry_value(&entry))
                }
                Some(kind) => {
                    let index = this.integer_or(&index, |this, index| {
                        _ = runtime!(this.jp_get_index(&owner, index))
                    })?;
                    let index = this.locate(kind, &owner, index);
                    Ok(this.item(kind, &owner, &index))
                }
            }
        })
    }

    pub fn set_index(
        &mut self,
        owner: &Operand,
        index: Operand,
        value: &Operand,
    ) -> Selected<Operand> {
        let index = self.atom(index);
        self.by_kind(
            owner,
            &[Kind::List, Kind::Dict, Kind::ByteArray],
            Type::NIL,
            |this, kind, owner| {
                match kind {
                    None => {
                        return unless_scalar(
                            owner.ty,
                            runtime!(this.jp_set_index(&owner, &index, value)),
                        );
                    }
                    Some(Kind::Dict) => this.put(&owner, &index, Some(value)),
                    Some(kind) => {
                        let index = this.integer_or(&index, |this, index| {
                            _ = runtime!(this.jp_set_index(&owner, index, value))
                        })?;
                        let index = this.locate(kind, &owner, index);
                        if kind == Kind::ByteArray {
                            runtime!(this.jp_set_byte(&owner, index, value));
                        } else {
                            let place =
                                this.list_place(&owner, this.rep_of_items(owner.ty), &index);
                            this.store(place, value);
                        }
                    }
                }
                Ok(Operand::nil(this.at))
            },
        )
    }

    pub fn slice(&mut self, [owner, start, stop, step]: [Operand; 4]) -> Operand {
        let end = |part: &Operand, absent| match part.rep {
            Rep::Integer => Some(part.clone()),
            _ => (part.ty == Type::NIL).then(|| Operand::integer(self.at, absent)),
        };
        let is_plain =
            step.ty == Type::NIL && SEQUENCES.into_iter().any(|kind| owner.ty.is_kind(kind));
        match end(&start, 0).zip(end(&stop, i64::MAX)).filter(|_| is_plain) {
            Some((start, stop)) => runtime!(self.jp_subsequence(owner, start, stop)),
            None => runtime!(self.jp_slice(owner, start, stop, step)),
        }
    }
}

/// The functions that find the entry for a key of this type, and that add it if there is none.
fn searches(key: Type) -> (Function, Function) {
    match key {
        Type::STRING => (jp_dict_find_string, jp_dict_claim_string),
        _ if key.is(Scalars::INTEGER) => (jp_dict_find_integer, jp_dict_claim_integer),
        _ if key.is_kind(Kind::Tuple) => (jp_dict_find_tuple, jp_dict_claim_tuple),
        _ => (jp_dict_find, jp_dict_claim),
    }
}

/// Whether the keys among the parts of a short dict are literal strings, and all different.
fn is_record(parts: &[Node]) -> bool {
    let keys = || parts.iter().step_by(2).map(|key| key.as_str());
    let is_new = |(index, key): (usize, Option<&[u8]>)| {
        key.is_some() && keys().take(index).all(|earlier| earlier != key)
    };
    !parts.is_empty() && keys().enumerate().all(is_new)
}
