//! Evaluates constant expressions, by the same rules as the emitted C follows at run time.

use std::cmp::Ordering;

use super::core_forms::Value;
use super::forms::Expr;
use super::program::{Entity, Origin};
use super::scope::{Scope, unknown};
use super::types::{Float, Integer, Shape, Width};
use super::views::{
    Arithmetic, Comparison, Operator, Relation, Storage, is_in_capitals, pairs, reference,
};
use crate::nif::{Kind, Name, Node, Pos, nif};

/// A number or a boolean that is the same on every target.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Constant {
    Bool(bool),
    Integer(i128, Integer),
    Float(f64, Float),
}

impl Constant {
    pub fn of_atom(node: &Node) -> Option<Self> {
        Some(match node.kind() {
            Kind::Int(value) if i32::try_from(value).is_ok() => {
                Self::Integer(value.into(), Integer::I32)
            }
            Kind::Int(value) => Self::Integer(value.into(), Integer::I64),
            Kind::UInt(value) => Self::Integer(value.into(), Integer::U64),
            Kind::Char(byte) => Self::Integer(byte.into(), Integer::CHAR),
            Kind::Float(value) => Self::Float(value, Float::Double),
            _ => return None,
        })
    }

    /// An atom, or a form without operands.
    fn of_leaf(node: &Node) -> Option<Self> {
        match Expr::peek(node) {
            Expr::True {} => Some(Self::Bool(true)),
            Expr::False {} => Some(Self::Bool(false)),
            Expr::Inf {} => Some(Self::Float(f64::INFINITY, Float::Double)),
            Expr::NegInf {} => Some(Self::Float(f64::NEG_INFINITY, Float::Double)),
            Expr::Nan {} => Some(Self::Float(f64::NAN, Float::Double)),
            _ => Self::of_atom(node),
        }
    }

    pub fn shape(self) -> Shape<'static> {
        match self {
            Self::Bool(_) => Shape::Bool,
            Self::Integer(_, ty) => Shape::Integer(ty),
            Self::Float(_, ty) => Shape::Float(ty),
        }
    }

    pub fn is_true(self) -> bool {
        self.float() != 0.0
    }

    pub fn integer(self) -> Option<i128> {
        match self {
            Self::Bool(value) => Some(value.into()),
            Self::Integer(value, _) => Some(value),
            Self::Float(..) => None,
        }
    }

    fn float(self) -> f64 {
        match self {
            Self::Bool(value) => f64::from(value),
            Self::Integer(value, _) => value as f64,
            Self::Float(value, _) => value,
        }
    }

    /// What `conv` makes of the constant.
    pub fn convert(self, to: Shape<'_>) -> Option<Self> {
        Some(match (self, to) {
            (_, Shape::Bool) => Self::Bool(self.is_true()),
            (Self::Float(value, _), Shape::Integer(ty)) if ty.width != Width::Word => {
                Self::Integer((value as i128).clamp(*ty.range().start(), *ty.range().end()), ty)
            }
            (Self::Float(value, _), Shape::Integer(ty)) => {
                Self::Integer(ty.wrap(value as i128)?, ty)
            }
            (_, Shape::Integer(ty)) => Self::Integer(ty.wrap(self.integer()?)?, ty),
            // Rounding to 64 bits first could round twice.
            (Self::Integer(value, _), Shape::Float(Float::Single)) => {
                Self::Float((value as f32).into(), Float::Single)
            }
            (_, Shape::Float(ty)) => Self::Float(ty.round(self.float()), ty),
            _ => return None,
        })
    }

    /// The literal, in a `conv` if it would have another type without.
    pub fn node(self, at: Pos) -> Node {
        match self {
            Self::Bool(value) => nif!(at => {value}),
            Self::Integer(value, Integer::CHAR) => nif!(at => {Kind::Char(value as u8)}),
            Self::Integer(value, ty) => {
                let kind = i64::try_from(value).map_or(Kind::UInt(value as u64), Kind::Int);
                let bare = nif!(at => {kind});
                if Self::of_atom(&bare) == Some(self) {
                    bare
                } else {
                    nif!(at => (conv {ty.node(at)} {bare}))
                }
            }
            Self::Float(value, Float::Double) => nif!(at => {value}),
            Self::Float(value, ty) => nif!(at => (conv {ty.node(at)} {value})),
        }
    }
}

fn arithmetic(operator: Operator, left: Constant, right: Constant) -> Option<Constant> {
    if let (Constant::Float(a, ty), Constant::Float(b, _)) = (left, right) {
        let exact = match operator {
            Operator::Add => a + b,
            Operator::Sub => a - b,
            Operator::Mul => a * b,
            Operator::Div => a / b,
            _ => return None,
        };
        return Some(Constant::Float(ty.round(exact), ty));
    }
    let (a, b) = (left.integer()?, right.integer()?);
    let count = || match left {
        Constant::Integer(_, ty) if ty.width != Width::Word || (0..32).contains(&b) => {
            Some(b.rem_euclid(ty.least_bits().into()) as u32)
        }
        _ => None,
    };
    let exact = match operator {
        Operator::Add => a + b,
        Operator::Sub => a - b,
        Operator::Mul => a.wrapping_mul(b),
        Operator::Div => a.checked_div(b).unwrap_or(0),
        Operator::Mod => a.checked_rem(b).unwrap_or(a),
        Operator::Shl => a << count()?,
        Operator::Shr => a >> count()?,
        Operator::And => a & b,
        Operator::Or => a | b,
        Operator::Xor => a ^ b,
    };
    Constant::Integer(exact, Integer::I64).convert(left.shape())
}

/// The type in which two numbers are compared.
pub fn common_shape(left: Shape<'_>, right: Shape<'_>) -> Shape<'static> {
    match (left, right) {
        (Shape::Float(a), Shape::Float(b)) => Shape::Float(a.max(b)),
        (Shape::Float(ty), _) | (_, Shape::Float(ty)) => Shape::Float(ty),
        (Shape::Integer(a), Shape::Integer(b)) => Shape::Integer(a.common(b)),
        (Shape::Integer(ty), _) | (_, Shape::Integer(ty)) => {
            Shape::Integer(ty.common(Integer::I32))
        }
        _ => Shape::Integer(Integer::I32),
    }
}

fn compare(relation: Relation, left: Constant, right: Constant) -> Option<Constant> {
    let common = common_shape(left.shape(), right.shape());
    let order = match (left.convert(common)?, right.convert(common)?) {
        (Constant::Float(a, _), Constant::Float(b, _)) => a.partial_cmp(&b),
        (a, b) => a.integer().partial_cmp(&b.integer()),
    };
    Some(Constant::Bool(match relation {
        Relation::Eq => order == Some(Ordering::Equal),
        Relation::Neq => order != Some(Ordering::Equal),
        Relation::Le => order.is_some_and(Ordering::is_le),
        Relation::Lt => order == Some(Ordering::Less),
    }))
}

/// How deep the arithmetic that is left to C may nest in a constant.
const SYMBOLIC_NESTING: u32 = 16;

impl Scope<'_> {
    /// The value of a literal, which may state its type with `conv`.
    pub fn literal(&self, expr: &Node) -> Option<Constant> {
        match Expr::peek(expr) {
            Expr::Conv { ty, value } => Constant::of_leaf(value)?.convert(self.program.shape(ty)),
            _ => Constant::of_leaf(expr),
        }
    }

    /// The value of a literal or of a named constant.
    pub fn known(&self, expr: &Node) -> Option<Constant> {
        reference(expr).map_or_else(|| self.literal(expr), |name| self.named_constant(name))
    }

    pub fn evaluate(&self, expr: &Node) -> Option<Constant> {
        self.known(expr).or_else(|| self.operate(expr, |operand| self.evaluate(operand)))
    }

    pub fn evaluate_as(&self, expr: &Node, ty: &Node) -> Option<Constant> {
        self.evaluate(expr)?.convert(self.program.shape(ty))
    }

    /// The result of an operator, given the values of its operands.
    pub fn operate(
        &self,
        expr: &Node,
        value: impl Fn(&Node) -> Option<Constant>,
    ) -> Option<Constant> {
        let value_as = |operand, ty| value(operand)?.convert(self.program.shape(ty));
        let form = Expr::of(expr);
        if let Some(Arithmetic { operator, ty, left, right }) = form.arithmetic() {
            return arithmetic(operator, value_as(left, ty)?, value_as(right, ty)?);
        }
        if let Some(Comparison { relation, left, right }) = form.comparison() {
            return compare(relation, value(left)?, value(right)?);
        }
        let truth = |operand| Some(value(operand)?.is_true());
        match form {
            Expr::Not { operand } => Some(Constant::Bool(!truth(operand)?)),
            Expr::And { left, right } => Some(Constant::Bool(truth(left)? & truth(right)?)),
            Expr::Or { left, right } => Some(Constant::Bool(truth(left)? | truth(right)?)),
            Expr::Neg { ty, operand } => match value_as(operand, ty)? {
                Constant::Float(value, ty) => Some(Constant::Float(-value, ty)),
                other => Constant::Integer(-other.integer()?, Integer::I64).convert(other.shape()),
            },
            Expr::BitNot { ty, operand } => {
                let operand = value_as(operand, ty)?;
                Constant::Integer(!operand.integer()?, Integer::I64).convert(operand.shape())
            }
            Expr::Conv { ty, value } => value_as(value, ty),
            Expr::Cast { ty, value: operand } => {
                let (operand, to) = (value(operand)?, self.program.shape(ty));
                operand.convert(to).filter(|_| operand.shape().is_integral() == to.is_integral())
            }
            _ => match Value::of(expr) {
                Value::Gt { left, right } => compare(Relation::Lt, value(right)?, value(left)?),
                Value::Ge { left, right } => compare(Relation::Le, value(right)?, value(left)?),
                _ => None,
            },
        }
    }

    fn named_constant(&self, name: Name) -> Option<Constant> {
        if let Some(local) = self.local(name) {
            return local.constant.as_deref().copied();
        }
        let global = self.program.global(name).filter(|global| global.origin == Origin::Defined)?;
        let value = match global.entity {
            Entity::Variable(variable) if variable.storage == Storage::Const => variable.value?,
            Entity::Enumerator { value, .. } => value,
            _ => return None,
        };
        let constants = &self.program.constants;
        if let Some(&known) = constants.borrow().get(&name) {
            return known;
        }
        // A constant that depends on itself finds this entry, and has no value.
        constants.borrow_mut().insert(name, None);
        let constant = Scope::global(self.program).evaluate_as(value, global.ty());
        constants.borrow_mut().insert(name, constant);
        constant
    }

    /// Whether C takes the expression as the initialiser of a static variable of this type.
    pub fn is_static_value(&self, expr: &Node, ty: &Node) -> bool {
        let to = self.program.shape(ty);
        match Expr::of(expr) {
            Expr::Object { ty, fields } => pairs(fields).all(|(field, value)| {
                let member = self.member(ty, field, 0);
                self.is_static_part(value, member.map(|member| member.field.ty))
            }),
            Expr::Array { ty, elements } => {
                let element = match self.program.shape(ty) {
                    Shape::Array { element, .. } => Some(element),
                    _ => None,
                };
                elements.iter().all(|value| self.is_static_part(value, element))
            }
            Expr::Conv { ty, value } | Expr::Cast { ty, value }
                if self.program.shape(ty).is_address() =>
            {
                !to.is_number() && self.is_static_part(value, None)
            }
            Expr::Addr { place } => self.is_static_place(place),
            Expr::Nil {} => true,
            _ if expr.as_str().is_some() || self.names_proc(expr) => true,
            _ if self.is_foreign_constant(expr) => reference(expr).is_some_and(|name| {
                is_in_capitals(name.stem()) && to.is_number() || self.program.global(name).is_some()
            }),
            _ => self.evaluate(expr).is_some() || self.is_integer_constant(expr),
        }
    }

    /// Within a constructor, what only C knows is taken for a constant. As a whole initialiser it
    /// could well be a variable, such as `stdout`, unless it is a number named in capitals.
    fn is_static_part(&self, expr: &Node, ty: Option<&Node>) -> bool {
        self.is_foreign_constant(expr) || self.is_static_value(expr, ty.unwrap_or(&unknown()))
    }

    fn is_foreign_constant(&self, expr: &Node) -> bool {
        let Some(name) = reference(expr).filter(|&name| self.local(name).is_none()) else {
            return false;
        };
        self.program.global(name).is_none_or(|global| match global.entity {
            _ if global.origin != Origin::Header => false,
            Entity::Variable(variable) => variable.storage == Storage::Const,
            entity => matches!(entity, Entity::Enumerator { .. }),
        })
    }

    fn is_static_place(&self, place: &Node) -> bool {
        match Expr::of(place) {
            Expr::Dot { object, .. } => self.is_static_place(object),
            Expr::At { array, index } => {
                self.is_integer_constant(index) && self.is_static_place(array)
            }
            _ => {
                reference(place).is_some_and(|name| match (self.local(name), self.entity(place)) {
                    (Some(local), _) => local.is_static && local.storage != Storage::Thread,
                    (_, Some(Entity::Variable(variable))) => variable.storage != Storage::Thread,
                    _ => true,
                })
            }
        }
    }

    /// Whether C takes the expression as an integer constant, though its value may not be known
    /// here: it may hold sizes, and the constants of headers.
    pub fn is_integer_constant(&self, expr: &Node) -> bool {
        self.is_symbolic(expr, SYMBOLIC_NESTING)
    }

    fn is_symbolic(&self, expr: &Node, nesting: u32) -> bool {
        if let Some(constant) = self.evaluate(expr) {
            return constant.integer().is_some();
        }
        let over = |ty, operands: &[&Node]| {
            matches!(self.program.shape(ty), Shape::Integer(_))
                && nesting > 0
                && operands.iter().all(|operand| self.is_symbolic(operand, nesting - 1))
        };
        let form = Expr::of(expr);
        match (form, form.arithmetic()) {
            (Expr::SizeOf { .. } | Expr::AlignOf { .. } | Expr::OffsetOf { .. }, _) => true,
            (Expr::Conv { ty, value } | Expr::Cast { ty, value }, _) => over(ty, &[value]),
            (Expr::Neg { ty, operand } | Expr::BitNot { ty, operand }, _) => over(ty, &[operand]),
            (_, Some(Arithmetic { operator, ty, left, right })) => match operator {
                Operator::Div | Operator::Mod => {
                    let divisor = self.evaluate_as(right, ty).and_then(Constant::integer);
                    divisor.is_some_and(|divisor| divisor > 0) && over(ty, &[left])
                }
                Operator::Shl | Operator::Shr => false,
                _ => over(ty, &[left, right]),
            },
            _ => self.is_foreign_constant(expr),
        }
    }

    /// A constant expression with all that can be evaluated here replaced by its value.
    pub fn evaluated(&self, expr: &Node) -> Node {
        let at = expr.pos();
        if self.literal(expr).is_some() {
            return expr.clone();
        }
        if let Some(constant) = self.evaluate(expr) {
            return constant.node(at);
        }
        match Expr::of(expr) {
            Expr::Addr { place } if reference(place).is_some() => expr.clone(),
            Expr::Dot { object, field, depth } => {
                nif!(at => (dot {self.evaluated(object)} {field} {depth}))
            }
            Expr::Pair { field, value } => nif!(at => (kv {field} {self.evaluated(value)})),
            Expr::OffsetOf { .. } => expr.clone(),
            _ => expr.map_children(|child| self.evaluated(child)),
        }
    }
}
