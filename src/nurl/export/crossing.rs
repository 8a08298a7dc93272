//! What each NURL type is to the host.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::reach::Step;
use super::writer::Writer;
use crate::bridge::Plain;
use crate::nif::{Kind, Name, Node, nif};
use crate::nurl::check::{Family, StringProcs, VecProcs};
use crate::nurl::typed::{Decl, Expr, type_of};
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
    String(StringProcs),
    Slice(Name),
    Vec(VecProcs),
    /// An `inout` parameter.
    Reference(Name),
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
        let family = self.offered.types.get(&ty).map_or(Family::Other, |written| written.family);
        match family {
            Family::String(procs) => return Crossing::String(procs),
            Family::Vec(procs) => return Crossing::Vec(procs),
            Family::TraitObject => return Crossing::Handle,
            _ => {}
        }
        match self.types.shape(ty) {
            &Shape::Reference(target) => Crossing::Reference(target),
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
            Shape::Enum { variants, .. } if matches!(family, Family::Option) => {
                Crossing::Option(variants[PRESENT].payloads[0])
            }
            Shape::Enum { variants, .. } if matches!(family, Family::Result) => {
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
            Crossing::Slice(inner) | Crossing::Option(inner) | Crossing::Reference(inner) => {
                vec![(inner, way)]
            }
            Crossing::Vec(procs) => vec![(procs.element, way)],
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

    /// What an `inout` parameter refers to, and any other type itself.
    pub fn referent(&self, ty: Name) -> Name {
        if let Crossing::Reference(target) = self.crossing(ty) { target } else { ty }
    }

    /// Says why the host can give no argument of this type, if it cannot.
    pub fn can_be_parameter(&self, ty: Name) -> Result<(), String> {
        let target = self.referent(ty);
        let can_change = matches!(
            self.crossing(target),
            Crossing::Handle | Crossing::Slice(_) | Crossing::Vec(_)
        );
        if target != ty && !can_change {
            let target = self.spell(target);
            return Err(format!(
                "it has an `inout {target}`, and only lists and handles can change"
            ));
        }
        self.can_cross(target, Way::In)
    }

    /// Says why values of a type cannot cross, if they cannot.
    pub fn can_cross(&self, ty: Name, way: Way) -> Result<(), String> {
        for (part, way) in self.parts(ty, way) {
            let spelled = self.spell(part);
            match self.crossing(part) {
                Crossing::Function { .. } if way == Way::Out => {
                    return Err(format!(
                        "it gives out a closure, `{spelled}`, and those only go in"
                    ));
                }
                Crossing::Reference(_) => {
                    return Err("its callback has an `inout` parameter".into());
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Whether a call may change a list that is in an argument of this type.
    pub fn may_write_to(&mut self, proc: Name, ty: Name) -> bool {
        let target = self.referent(ty);
        let parts = self.parts(target, Way::In);
        let is_list = |ty| matches!(self.crossing(ty), Crossing::Slice(_) | Crossing::Vec(_));
        parts.iter().any(|&(part, _)| is_list(part))
            && self.can_cross(target, Way::Out).is_ok()
            && (target != ty
                || parts.iter().any(|&(part, _)| self.leads_to(proc, Step::Write(part))))
    }

    /// The description of a parameter for the host.
    pub fn describe_parameter(&mut self, proc: Name, ty: Name, is_written: bool) -> Node {
        if !is_written || self.moves() {
            return self.describe(ty, &|_| is_written);
        }
        let mut written = self.parts(ty, Way::In);
        written.retain(|&(part, _)| self.leads_to(proc, Step::Write(part)));
        self.describe(ty, &|list| written.contains(&(list, Way::In)))
    }

    /// The description for the host. `is_written` tells which lists a call may write to.
    pub fn describe(&self, ty: Name, is_written: &dyn Fn(Name) -> bool) -> Node {
        let at = self.at;
        match self.crossing(ty) {
            Crossing::Void => Plain::Void.node(at),
            Crossing::Integer(..) | Crossing::Unsigned => Plain::Integer.node(at),
            Crossing::Float => Plain::Float.node(at),
            Crossing::Boolean => Plain::Boolean.node(at),
            Crossing::Text => nif!(at => (optionof {Plain::Text.node(at)})),
            Crossing::Names(_) | Crossing::String(_) => Plain::Text.node(at),
            Crossing::Pointer | Crossing::Handle => Plain::Handle.node(at),
            Crossing::Slice(element) | Crossing::Vec(VecProcs { element, .. }) => {
                match is_written(ty) {
                    // Rows that change places do so by an exchange of their items.
                    true => nif!(at => (writtenlist {self.describe(element, &|_| true)})),
                    false => nif!(at => (listof {self.describe(element, is_written)})),
                }
            }
            Crossing::Reference(target) => self.describe(target, is_written),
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

    /// The last of these defaults, as far back as the host has a literal for each.
    pub fn defaults(&self, values: &[Node]) -> Vec<Node> {
        let mut literals: Vec<Node> =
            values.iter().rev().map_while(|it| self.literal(it)).collect();
        literals.reverse();
        literals
    }

    fn literal(&self, value: &Node) -> Option<Node> {
        let (at, crossing) = (self.at, self.crossing(type_of(value)));
        match (Expr::of(value), crossing) {
            (Expr::Literal { value, .. }, Crossing::Boolean) => {
                Some(nif!(at => {value.as_int() != Some(0)}))
            }
            (Expr::Literal { value, .. }, _) => match value.kind() {
                Kind::Int(_) | Kind::Float(_) => Some(value.clone()),
                Kind::Str(text) if str::from_utf8(text).is_ok() => Some(value.clone()),
                _ => None,
            },
            (Expr::Convert { value, .. }, Crossing::Integer(..) | Crossing::Float) => {
                self.literal(value)
            }
            (Expr::FromTag { tag, .. }, Crossing::Names(names)) => {
                let tag = usize::try_from(self.literal(tag)?.as_int()?).ok()?;
                Some(nif!(at => {names.get(tag)?.as_str()}))
            }
            (Expr::Global { name, .. }, _) => {
                self.typed.root.children().iter().find_map(|decl| match Decl::of(decl) {
                    Decl::Global { name: own, value, .. } if own == name => self.literal(value),
                    _ => None,
                })
            }
            _ => None,
        }
    }
}
