//! What each NURL type is to the host.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::writer::Writer;
use crate::bridge::Plain;
use crate::nif::{Name, Node, nif};
use crate::nurl::types::{PRESENT, Shape};

pub enum Crossing {
    Void,
    /// With the least and the greatest value that both languages have.
    Integer(i64, i64),
    /// The unsigned type of 64 bits, half of whose values the host lacks.
    Unsigned,
    Float,
    Boolean,
    Text,
    /// An enum without payloads.
    Names(Vec<Name>),
    Pointer,
    /// Any other struct or enum.
    Handle,
    Slice(Name),
    Option(Name),
    Result {
        value: Name,
        error: Name,
    },
    Function {
        result: Name,
        params: Rc<[Name]>,
    },
}

/// Which way a value crosses.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Way {
    In,
    Out,
}

impl Writer<'_> {
    pub fn crossing(&self, ty: Name) -> Crossing {
        let written = self.offered.types.get(&ty);
        match self.types.shape(ty) {
            Shape::Void => Crossing::Void,
            &Shape::UINT => Crossing::Unsigned,
            shape @ Shape::Integer { .. } => {
                let (least, most) = shape.range().map_or((0, 0), RangeInclusive::into_inner);
                Crossing::Integer(least as i64, most as i64)
            }
            Shape::Float { .. } => Crossing::Float,
            Shape::Bool => Crossing::Boolean,
            Shape::Str => Crossing::Text,
            Shape::Pointer(_) => Crossing::Pointer,
            &Shape::Slice(element) => Crossing::Slice(element),
            Shape::Function { result, params } => {
                Crossing::Function { result: *result, params: params.clone() }
            }
            Shape::Enum { variants, .. } if written.is_some_and(|it| it.is_option) => {
                Crossing::Option(variants[PRESENT].payloads[0])
            }
            Shape::Enum { variants, .. } if written.is_some_and(|it| it.is_result) => {
                let (error, value) = (variants[0].payloads[0], variants[PRESENT].payloads[0]);
                Crossing::Result { value, error }
            }
            Shape::Enum { variants, .. } if variants.iter().all(|it| it.payloads.is_empty()) => {
                Crossing::Names(variants.iter().map(|variant| variant.name).collect())
            }
            _ => Crossing::Handle,
        }
    }

    pub fn spell(&self, ty: Name) -> &str {
        self.offered.types.get(&ty).map_or(ty.stem(), |written| &written.spelled)
    }

    /// `ty`, and the types that cross as a part of it, each with its way.
    pub fn parts(&self, ty: Name, way: Way) -> Vec<(Name, Way)> {
        let inner = match self.crossing(ty) {
            Crossing::Slice(inner) | Crossing::Option(inner) => vec![(inner, way)],
            Crossing::Result { value, .. } if way == Way::In => vec![(value, way)],
            Crossing::Result { value, error } => vec![(value, way), (error, way)],
            Crossing::Function { result, params } if way == Way::In => {
                params.iter().map(|&param| (param, Way::Out)).chain([(result, way)]).collect()
            }
            _ => Vec::new(),
        };
        let mut parts = vec![(ty, way)];
        for (inner, way) in inner {
            parts.extend(self.parts(inner, way));
        }
        parts
    }

    /// The closure types in a parameter's type, which the host's functions may stand behind.
    pub fn callbacks_in(&self, ty: Name) -> Vec<Name> {
        let is_closure = |ty: &Name| matches!(self.crossing(*ty), Crossing::Function { .. });
        self.parts(ty, Way::In).into_iter().map(|(ty, _)| ty).filter(is_closure).collect()
    }

    /// Says why values of a type cannot cross, if they cannot.
    pub fn can_cross(&self, ty: Name, way: Way) -> Result<(), String> {
        for (part, way) in self.parts(ty, way) {
            if way == Way::Out && matches!(self.crossing(part), Crossing::Function { .. }) {
                let closure = self.spell(part);
                return Err(format!(
                    "it gives out a closure, `{closure}`, and those only cross into NURL"
                ));
            }
        }
        Ok(())
    }

    /// The description for the host. `is_written` tells which slices a call may write to.
    pub fn describe(&self, ty: Name, is_written: &dyn Fn(Name) -> bool) -> Node {
        let at = self.at;
        match self.crossing(ty) {
            Crossing::Void => Plain::Void.node(at),
            Crossing::Integer(..) | Crossing::Unsigned => Plain::Integer.node(at),
            Crossing::Float => Plain::Float.node(at),
            Crossing::Boolean => Plain::Boolean.node(at),
            Crossing::Text => nif!(at => (optionof {Plain::Text.node(at)})),
            Crossing::Names(_) => Plain::Text.node(at),
            Crossing::Pointer | Crossing::Handle => Plain::Handle.node(at),
            // Rows that change places do so by an exchange of their items.
            Crossing::Slice(element) if is_written(ty) => {
                nif!(at => (writtenlist {self.describe(element, &|_| true)}))
            }
            Crossing::Slice(element) => nif!(at => (listof {self.describe(element, is_written)})),
            Crossing::Option(value) => nif!(at => (optionof {self.describe(value, is_written)})),
            Crossing::Result { value, .. } => {
                nif!(at => (resultof {self.describe(value, is_written)}))
            }
            Crossing::Function { result, params } => {
                let params = params.iter().map(|&ty| self.describe(ty, &|_| false));
                nif!(at => (callback {self.describe(result, &|_| false)} {..params}))
            }
        }
    }
}
