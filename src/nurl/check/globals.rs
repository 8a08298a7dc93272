//! Globals, and the constant expressions that give them their values.

use super::convert::integer;
use super::names::Kind;
use super::{Checker, Expected, TypeError, Typed, UNKNOWN};
use crate::nif::{Def, Kind as Atom, Name, Node, Pos, nif};
use crate::nurl::edition::Feature;
use crate::nurl::left_out;
use crate::nurl::operator::Operator;
use crate::nurl::parsed::{Expr, feature_of, name_of};
use crate::nurl::types::Shape;

#[derive(Clone, Copy)]
pub struct Global {
    pub symbol: Name,
    pub ty: Name,
    pub mutable: bool,
    pub at: Pos,
    /// Its value, if it is an immutable integer.
    pub constant: Option<i64>,
}

/// What an operator gives for two `i`, unless it would panic or gives no `i`.
pub fn fold(operator: Operator, left: i64, right: i64) -> Option<i64> {
    let count = u32::try_from(right).ok();
    match operator {
        Operator::Add => Some(left.wrapping_add(right)),
        Operator::Sub => Some(left.wrapping_sub(right)),
        Operator::Mul => Some(left.wrapping_mul(right)),
        Operator::Div => left.checked_div(right),
        Operator::Mod => left.checked_rem(right),
        Operator::Shl => left.checked_shl(count?),
        Operator::Shr => left.checked_shr(count?),
        Operator::BitAnd => Some(left & right),
        Operator::BitOr => Some(left | right),
        Operator::BitXor => Some(left ^ right),
        _ => None,
    }
}

/// The bits of an integer atom.
pub fn bits_of(atom: &Node) -> Option<i64> {
    if let Atom::UInt(bits) = atom.kind() { Some(bits as i64) } else { atom.as_int() }
}

impl<'t> Checker<'t> {
    pub(super) fn declare_global(
        &mut self,
        decl: &'t Node,
        (mutable, is_pub): (bool, bool),
        written: &'t Node,
        name: &Node,
        value: &'t Node,
    ) {
        let (at, ty) = (name.pos(), self.resolve_storage(written, "global"));
        let shape = self.shape(ty);
        let value = if feature_of(decl) == Some(Feature::FoldedConstants) {
            self.computed_value(ty, value)
        } else if value.as_int() == Some(0) && !shape.is_scalar() && ty != *UNKNOWN {
            self.require(Feature::GlobalsOfAnyType, value.pos());
            nif!(at => (zero {ty}))
        } else {
            self.expect(value, Expected::by(ty, written.pos(), "the global's type"))
        };
        let constant = value.children().get(1).and_then(bits_of);
        let constant = constant.filter(|_| !mutable && shape.is_integer());
        let symbol = self.symbols.fresh(name_of(name));
        if mutable {
            self.scopes.writable.insert(symbol);
        }
        self.items.globals.push(Global { symbol, ty, mutable, at, constant });
        self.publish(Kind::Global, name, self.items.globals.len() - 1, is_pub);
        let origin = self.origin().node(at);
        self.output.push(nif!(at => (gvar {Def(symbol)} {origin} {ty} {value})));
    }

    fn computed_value(&mut self, ty: Name, value: &Node) -> Node {
        let at = value.pos();
        if let Expr::Call { callee, .. } = Expr::of(value) {
            let (what, part) = match left_out::function(name_of(callee).as_str()) {
                Some(part) => (format!("`{}`", name_of(callee)), part),
                None => ("a global that a call sets".into(), left_out::THREADS),
            };
            return self.error(at, TypeError::LeftOut { what, part }).node;
        }
        match (self.shape(ty), self.constant(value)) {
            (shape @ Shape::Integer { .. }, Some(bits)) => integer(at, ty, &shape, bits),
            (Shape::Unknown, _) | (_, None) => Typed::unknown(at).node,
            _ => self.error(at, TypeError::ConstantType(self.spell(ty))).node,
        }
    }

    /// Folds operators over integers and earlier constants.
    fn constant(&mut self, node: &Node) -> Option<i64> {
        let (value, error) = match Expr::of(node) {
            Expr::Binary { operator, left, right } => {
                let operator = Operator::written(operator)?;
                let (left, right) = (self.constant(left)?, self.constant(right)?);
                (fold(operator, left, right), TypeError::NoValue { operator, left, right })
            }
            _ => {
                let global = node.as_ident().and_then(|name| self.find_global(name));
                (bits_of(node).or_else(|| global?.constant), TypeError::NotConstant)
            }
        };
        if value.is_none() {
            self.error(node.pos(), error);
        }
        value
    }

    pub(super) fn find_global(&self, name: Name) -> Option<Global> {
        Some(self.items.globals[self.find(Kind::Global, name)?.id])
    }

    pub(super) fn global_value(&mut self, name: Name, at: Pos) -> Option<Typed> {
        let id = self.look_up(Kind::Global, name, at)?;
        let Global { symbol, ty, mutable, .. } = self.items.globals[id];
        if mutable && !self.shape(ty).is_scalar() {
            self.needs_unsafe(at, "using a mutable global that is more than a number or a pointer");
        }
        Some(nif!(at => (global {ty} {symbol})).into())
    }
}
