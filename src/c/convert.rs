//! Prints literals and conversions. A cast is written where C needs one, and nowhere else.

use pretty::DocAllocator;

use super::declarator::{float_name, integer_name};
use super::layout::{escape, hanging};
use super::legalize::Idiom;
use super::operators::suffix;
use super::printer::{Code, Precedence, Printer};
use crate::ir::constant::Constant;
use crate::ir::forms::Expr;
use crate::ir::types::{Float, Integer, Qualifiers, Shape, Width, is_scalar_c_type};
use crate::nif::Node;

impl<'a> Printer<'a> {
    /// A literal of the right value, for where C converts it to the right type.
    pub fn bare_literal(&self, constant: Constant) -> Code<'a> {
        let text = match constant {
            Constant::Bool(value) => return self.word(if value { "true" } else { "false" }),
            Constant::Integer(value @ 0..128, Integer::CHAR) => {
                let mut text = String::from(if value == b'\''.into() { "'\\" } else { "'" });
                escape(value as u8, &mut text);
                text + "'"
            }
            Constant::Integer(value, Integer::CHAR) => {
                return self.cast("char", self.word(value.to_string()));
            }
            Constant::Integer(value, _) if value == i64::MIN.into() => "INT64_MIN".into(),
            Constant::Integer(value, _) if value == i32::MIN.into() => "INT32_MIN".into(),
            Constant::Integer(value, _) if i32::try_from(value).is_ok() => {
                itoa::Buffer::new().format(value as i32).into()
            }
            Constant::Integer(value, ty) if ty.width < Width::Long => format!("{value}u"),
            Constant::Integer(..) => return self.typed_literal(constant),
            Constant::Float(value, ty) if value.is_finite() => match ty {
                Float::Single => format!("{:?}f", value as f32),
                Float::Double => format!("{value:?}"),
            },
            Constant::Float(value, _) if value.is_nan() => "NIFC_NAN".into(),
            Constant::Float(value, _) => {
                if value > 0.0 { "NIFC_INF" } else { "NIFC_NEG_INF" }.into()
            }
        };
        self.signed_word(text)
    }

    /// A literal of the right value and type.
    pub fn typed_literal(&self, constant: Constant) -> Code<'a> {
        match constant {
            Constant::Integer(value, ty) => match (ty.width, ty.is_signed()) {
                (Width::Long, true) if value == i64::MIN.into() => self.word("INT64_MIN"),
                (Width::Long, true) if value == i64::MAX.into() => self.word("INT64_MAX"),
                (Width::Long, true) if value < 0 => {
                    self.signed_word(format!("-INT64_C({})", -value))
                }
                (Width::Long, true) => self.word(format!("INT64_C({value})")),
                (Width::Long, false) => self.word(format!("UINT64_C({value})")),
                (Width::Word, _) => self.cast(integer_name(ty), self.bare_literal(constant)),
                (Width::Int, false) => self.word(format!("{value}u")),
                _ => self.bare_literal(constant),
            },
            Constant::Float(value, Float::Single) if !value.is_finite() => {
                self.cast("float", self.bare_literal(constant))
            }
            _ => self.bare_literal(constant),
        }
    }

    fn signed_word(&self, text: String) -> Code<'a> {
        let precedence =
            if text.starts_with('-') { Precedence::Unary } else { Precedence::Postfix };
        Code::new(precedence, self.text(text))
    }

    /// A number whose value is the same on every target, as that of a `char` is not.
    pub fn number(&self, value: &Node) -> Code<'a> {
        self.number_of(value, self.unit.program.shape(&self.scope.type_of(value)))
    }

    pub fn number_of(&self, value: &Node, shape: Shape<'_>) -> Code<'a> {
        match shape {
            Shape::Integer(Integer::CHAR) => self.cast("unsigned char", self.expr(value)),
            _ => self.expr(value),
        }
    }

    /// A value for where C converts it to `ty`: an assignment, an argument or a result.
    pub fn assigned(&self, value: &Node, ty: &Node) -> Code<'a> {
        if let Idiom::Choice { cond, yes, no } = Idiom::peek(value) {
            return self.choice(cond, [yes, no], ty);
        }
        let program = self.unit.program;
        let to = program.shape(ty);
        let literal = self.scope.literal(value);
        if let Some(constant) = literal.and_then(|constant| constant.convert(to)) {
            return self.bare_literal(constant);
        }
        match (to, Expr::peek(value)) {
            (Shape::Bool, _) => return self.condition(value),
            (
                Shape::Pointer(_) | Shape::Proc(_),
                Expr::Conv { value, .. } | Expr::Cast { value, .. },
            ) if matches!(Expr::peek(value), Expr::Nil {}) => {
                return self.expr(value);
            }
            (Shape::Object(_) | Shape::Array { .. }, _) => return self.expr(value),
            _ => {}
        }
        let own = self.scope.type_of(value);
        let needs_cast = match (program.shape(&own), to) {
            (Shape::Integer(Integer::CHAR), Shape::Integer(Integer::CHAR)) => false,
            (from @ Shape::Integer(Integer::CHAR), _) => return self.number_of(value, from),
            (_, Shape::Integer(_)) => literal.is_some(),
            (from, Shape::Unknown) if from.is_address() => is_scalar_c_type(ty),
            (Shape::Unknown, to) if to.is_address() => is_scalar_c_type(&own),
            (Shape::Pointer(from), Shape::Pointer(to)) => !self.points_implicitly(from, to),
            // A header's own declaration may differ from what `nodecl` says of it.
            (Shape::Proc(_), Shape::Proc(_)) => {
                !program.same_type(&own, ty) || self.is_from_header(value)
            }
            _ => false,
        };
        if needs_cast { self.scalar_cast(ty, value, &own) } else { self.expr(value) }
    }

    /// Both values get the very type, since C would otherwise convert them to each other's.
    fn choice(&self, cond: &Node, values: [&Node; 2], ty: &Node) -> Code<'a> {
        let is_number = self.unit.program.shape(ty).is_number();
        let [yes, no] = values.map(|value| match Expr::of(value) {
            Expr::Nil {} => self.expr(value).doc,
            _ if is_number => self.operand(value, ty, false).within(Precedence::Sum),
            _ => self.conv(ty, value).doc,
        });
        let cond = match self.condition(cond) {
            cond if cond.precedence == Precedence::Comparison => cond.doc,
            cond => cond.within(Precedence::Not),
        };
        let values =
            self.arena.line().append("? ").append(yes).append(self.arena.line()).append(": ");
        Code::new(Precedence::Choice, cond.append(hanging(values.append(no))))
    }

    /// Whether C converts between pointers to these targets without a word.
    fn points_implicitly(&self, from: &Node, to: &Node) -> bool {
        let program = self.unit.program;
        let (ours, theirs) = (Qualifiers::of(from), Qualifiers::of(to));
        let is_void = |ty| matches!(program.shape(ty), Shape::Void);
        (ours == theirs || ours == Qualifiers::default() && !theirs.atomic)
            && (is_void(from) || is_void(to) || program.same_type(from, to))
    }

    /// A value of type `ty` for an operator. A literal is left for the other operand to convert,
    /// unless it must be `exact`.
    pub fn operand(&self, value: &Node, ty: &Node, exact: bool) -> Code<'a> {
        let to = self.unit.program.shape(ty);
        if !to.is_number() {
            return self.assigned(value, ty);
        }
        match self.scope.literal(value).and_then(|constant| constant.convert(to)) {
            Some(constant) if exact => self.typed_literal(constant),
            Some(constant) => self.bare_literal(constant),
            None => self.conv(ty, value),
        }
    }

    /// A value as a C condition, which is 0 or 1.
    pub fn condition(&self, value: &Node) -> Code<'a> {
        if let Some(constant) = self.scope.literal(value) {
            return self.bare_literal(Constant::Bool(constant.is_true()));
        }
        let zero = match self.unit.program.shape(&self.scope.type_of(value)) {
            Shape::Integer(_) | Shape::Float(_) => " != 0",
            shape if shape.is_address() => " != NULL",
            _ => return self.expr(value),
        };
        Code::new(Precedence::Comparison, self.compared(self.expr(value)).append(zero))
    }

    pub fn conv(&self, ty: &Node, value: &Node) -> Code<'a> {
        let program = self.unit.program;
        let own = self.scope.type_of(value);
        if program.same_type(&own, ty) {
            return self.expr(value);
        }
        match (program.shape(&own), program.shape(ty)) {
            (Shape::Unknown, Shape::Bool) => self.cast("bool", self.expr(value)),
            (_, Shape::Bool) => self.condition(value),
            (Shape::Float(_), Shape::Integer(integer)) => {
                let function = self.text(format!("nifc_saturate_{}", suffix(integer)));
                self.narrowed(integer, self.apply(function, [self.expr(value).doc]), false)
            }
            // C has no cast to a structure, which a type of a header may well be.
            (Shape::Unknown, Shape::Unknown) if !is_scalar_c_type(ty) => self.expr(value),
            (_, Shape::Object(_) | Shape::Array { .. }) => self.expr(value),
            _ => self.scalar_cast(ty, value, &own),
        }
    }

    /// `cast`.
    pub fn reinterpret(&self, ty: &Node, value: &Node) -> Code<'a> {
        let program = self.unit.program;
        let own = self.scope.type_of(value);
        let (from, to) = (program.shape(&own), program.shape(ty));
        let is_float = |shape| matches!(shape, Shape::Float(_));
        if from.is_unknown() && to.is_unknown() && own != *ty {
            return self.scalar_cast(ty, value, &own);
        }
        let by_value = from.is_scalar() && to.is_scalar() && is_float(from) == is_float(to);
        if by_value || from.is_unknown() || to.is_unknown() || program.same_type(&own, ty) {
            return self.conv(ty, value);
        }
        let types = [ty, &own].map(|ty| self.text(self.unit.type_name(ty)));
        self.apply(self.text("NIFC_REINTERPRET"), types.into_iter().chain([self.expr(value).doc]))
    }

    /// A C cast, by way of a type that keeps compilers quiet where the two are far apart.
    fn scalar_cast(&self, ty: &Node, value: &Node, own: &Node) -> Code<'a> {
        let (from, to) = (self.unit.program.shape(own), self.unit.program.shape(ty));
        let code = self.number_of(value, from);
        let code = match (from, to) {
            (Shape::Proc(_), Shape::Proc(_)) => self.cast("void (*)(void)", code),
            (Shape::Pointer(_), Shape::Pointer(_))
            | (Shape::Nil, Shape::Pointer(_) | Shape::Proc(_)) => code,
            (Shape::Unknown, _) if !is_scalar_c_type(own) => code,
            (_, Shape::Unknown) if !is_scalar_c_type(ty) => code,
            _ if from.is_address() || to.is_address() => self.cast("uintptr_t", code),
            _ => code,
        };
        match to {
            Shape::Float(ty) => self.cast(float_name(ty), code),
            _ => self.cast(self.unit.type_name(ty), code),
        }
    }
}
