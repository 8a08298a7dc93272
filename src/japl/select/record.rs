//! Selects the making of records, and the use of their fields.

use super::code::{Code, Selected, runtime};
use super::dispatch::Case;
use super::layout::{Purpose, Slot};
use super::operand::{Operand, Rep};
use super::variable::Place;
use crate::japl::typed::{Object, Part, RecordId, RecordKind};
use crate::japl::types::Type;
use crate::nif::{Name, Node, nif};
use crate::runtime::api::Constant;

impl<'t> Code<'_, '_, 't> {
    /// A new object, in which whatever the collector or a check can look at is cleared.
    pub fn construct(&mut self, ty: Type, inits: &'t [Node]) -> Selected<Operand> {
        let id = self.declarations.sole_record(ty).expect("the checker has seen a record");
        let mut values = Vec::new();
        for init in inits {
            let Part::Init { name, value } = Part::of(init) else { continue };
            values.push((Purpose::Field(name), self.expression(value)?));
        }
        let (at, layout) = (self.at, self.unit.layout(id));
        let kind = match self.declarations.records[id].kind {
            RecordKind::Instance(_) => Constant::JP_INSTANCE,
            RecordKind::Closure { .. } => Constant::JP_FUNCTION,
            RecordKind::Cell => Constant::JP_RECORD,
        };
        let (size, shape) =
            (nif!(at => (sizeof {layout.structure})), self.shape(Object::Record(id)));
        let object = runtime!(self.jp_new(size, kind, shape));
        for (purpose, slot) in &layout.slots {
            let value = values.iter().find(|(given, _)| given == purpose).map(|(_, it)| it.clone());
            if let Some(flag) = slot.flag_place(at, &object.node) {
                self.assign(flag, nif!(at => {value.is_some()}));
            }
            if let Some(value) = value.or(slot.is_traced.then(|| Operand::nil(at))) {
                let value = self.convert(&value, slot.rep);
                self.assign(slot.place(at, &object.node), value);
            }
        }
        Ok(object)
    }

    /// Writes the use of a field once for each slot that it is in among the records of `owner`.
    pub fn with_field(
        &mut self,
        owner: Operand,
        name: Name,
        result: Type,
        mut write: impl FnMut(&mut Self, Place) -> Operand,
    ) -> Selected<Operand> {
        let mut groups: Vec<(Slot, Vec<RecordId>)> = Vec::new();
        for &object in self.types.objects(owner.ty) {
            let Object::Record(record) = object else { unreachable!("only a record has fields") };
            let slot = self.unit.layouts[&record].slots[&Purpose::Field(name)];
            match groups.iter_mut().find(|(known, _)| *known == slot) {
                Some((_, records)) => records.push(record),
                None => groups.push((slot, vec![record])),
            }
        }
        let (owner, is_settled) = (self.atom(owner), groups.len() == 1);
        let mut cases = Vec::new();
        for (slot, records) in groups {
            let told_apart = if is_settled { &[] } else { &records[..] };
            let shapes = told_apart.iter().map(|&record| self.shape(Object::Record(record)));
            cases.push(Case { shapes: shapes.collect(), key: slot });
        }
        self.dispatch(&owner, &cases, Type::NEVER, result, &mut |this, slot| {
            let slot = *slot.expect("an owner that has a value is of a record");
            let object = this.convert(&owner, Rep::Ref);
            let place = Place {
                node: slot.place(this.at, &object),
                rep: slot.rep,
                flag: slot.flag_place(this.at, &object),
                owner: Some(object),
                is_item: false,
            };
            Ok(write(this, place))
        })
    }

    pub fn field(&mut self, owner: &'t Node, name: Name, ty: Type) -> Selected<Operand> {
        let owner = self.expression(owner)?;
        self.with_field(owner, name, ty, |this, Place { node, rep, .. }| {
            this.copy(name.stem(), Operand { node, ty: rep.widest(), rep })
        })
    }

    /// The test is an expression, which the next statement may outdate.
    pub fn has_field(&mut self, owner: &'t Node, name: Name) -> Selected<Node> {
        let owner = self.expression(owner)?;
        let flag = self.with_field(owner, name, Type::BOOLEAN, |_, place| {
            Operand::boolean(place.flag.expect("the checker has seen an optional field"))
        })?;
        Ok(flag.node)
    }
}
