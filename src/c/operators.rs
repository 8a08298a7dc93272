//! Prints arithmetic, comparisons and logic. An operator of C is used where it is defined for the
//! operands, and otherwise its twin in `nifc_program.h`.

use super::declarator::integer_name;
use super::layout::{Doc, breakable};
use super::printer::{Code, Precedence, Printer};
use crate::ir::constant::{Constant, common_shape};
use crate::ir::forms::Expr;
use crate::ir::types::{Integer, Shape, Width};
use crate::ir::views::{Arithmetic, Comparison, Operator, Relation};
use crate::nif::{Node, nif};

/// What the names in `nifc_program.h` end in for a type.
pub fn suffix(ty: Integer) -> &'static str {
    let [signed, unsigned] = match ty.width {
        Width::Byte => ["i8", "u8"],
        Width::Short => ["i16", "u16"],
        Width::Int => ["i32", "u32"],
        Width::Word => ["iword", "uword"],
        Width::Long => ["i64", "u64"],
    };
    if ty.is_signed() { signed } else { unsigned }
}

/// The C operator, its precedence, and the name of its twin.
fn spelling(operator: Operator) -> (&'static str, Precedence, &'static str) {
    match operator {
        Operator::Add => (" + ", Precedence::Sum, "nifc_add_"),
        Operator::Sub => (" - ", Precedence::Sum, "nifc_sub_"),
        Operator::Mul => (" * ", Precedence::Product, "nifc_mul_"),
        Operator::Div => (" / ", Precedence::Product, "nifc_div_"),
        Operator::Mod => (" % ", Precedence::Product, "nifc_mod_"),
        Operator::Shl => (" << ", Precedence::Bitwise, "nifc_shl_"),
        Operator::Shr => (" >> ", Precedence::Bitwise, "nifc_shr_"),
        Operator::And => (" & ", Precedence::Bitwise, ""),
        Operator::Or => (" | ", Precedence::Bitwise, ""),
        Operator::Xor => (" ^ ", Precedence::Bitwise, ""),
    }
}

/// `&&` or `||`, by its precedence.
fn logic<'a>(own: Precedence, operands: [Code<'a>; 2]) -> Code<'a> {
    let [left, right] = operands.map(|code| match code.precedence {
        precedence if precedence == own => code.doc,
        Precedence::Bitwise => code.doc.parens(),
        _ => code.within(Precedence::Comparison),
    });
    Code::new(own, breakable(left, if own == Precedence::And { " &&" } else { " ||" }, right))
}

impl<'a> Printer<'a> {
    pub fn operation(&self, node: &Node, form: Expr<'_>) -> Code<'a> {
        if let Some(arithmetic) = form.arithmetic() {
            return self.arithmetic(arithmetic);
        }
        if let Some(comparison) = form.comparison() {
            return self.comparison(comparison, false);
        }
        let at = node.pos();
        match form {
            Expr::Not { operand } => self.negation(operand),
            Expr::And { left, right } => {
                logic(Precedence::And, [left, right].map(|it| self.condition(it)))
            }
            Expr::Or { left, right } => {
                logic(Precedence::Or, [left, right].map(|it| self.invertible(it)))
            }
            Expr::Neg { ty, operand } if self.unit.program.shape(ty).is_integral() => self
                .arithmetic(Arithmetic {
                    operator: Operator::Sub,
                    ty,
                    left: &nif!(at => 0),
                    right: operand,
                }),
            Expr::Neg { ty, operand } => {
                self.prefix("-", self.operand(operand, ty, true).within(Precedence::Postfix))
            }
            Expr::BitNot { ty, operand } => {
                let operand = self.operand(operand, ty, true).within(Precedence::Unary);
                let flipped = self.prefix("~", operand);
                match self.unit.program.shape(ty) {
                    Shape::Integer(it) => self.narrowed(it, flipped, !it.is_signed()),
                    _ => flipped,
                }
            }
            _ => self.word("0"),
        }
    }

    fn arithmetic(&self, arithmetic: Arithmetic<'_>) -> Code<'a> {
        let Arithmetic { operator, ty, left, right } = arithmetic;
        let shape = self.unit.program.shape(ty);
        let known = |operand| self.scope.literal(operand)?.convert(shape);
        let (left_literal, right_literal) = (known(left), known(right));
        let infix = || {
            let left = self.operand(left, ty, right_literal.is_some());
            self.infix(left, operator, self.operand(right, ty, false))
        };
        let Shape::Integer(integer) = shape else { return infix() };
        if integer == Integer::CHAR {
            let byte = &nif!(ty.pos() => (u 8));
            return self.cast("char", self.arithmetic(Arithmetic { ty: byte, ..arithmetic }));
        }
        let is_narrow = integer.width < Width::Int;
        let twin = || {
            let name = self.text(spelling(operator).2).append(suffix(integer));
            self.apply(name, [left, right].map(|operand| self.assigned(operand, ty).doc))
        };
        let constant = right_literal.and_then(Constant::integer);
        match operator {
            // The product of two 16-bit numbers can overflow the `int` that C promotes them to.
            Operator::Mul if is_narrow && !integer.is_signed() => {
                let left = self.cast("uint32_t", self.operand(left, ty, false));
                self.narrowed(
                    integer,
                    self.infix(left, operator, self.operand(right, ty, false)),
                    true,
                )
            }
            Operator::Add | Operator::Sub | Operator::Mul if integer.is_signed() && !is_narrow => {
                twin()
            }
            Operator::Add | Operator::Sub | Operator::Mul => self.narrowed(integer, infix(), true),
            Operator::Div | Operator::Mod if constant.is_some_and(|it| it != 0 && it != -1) => {
                infix()
            }
            Operator::Shl | Operator::Shr if !integer.is_signed() => match constant {
                Some(count) if count < integer.least_bits().into() => {
                    let left = self.operand(left, ty, left_literal.is_some());
                    let shifted = self.infix(left, operator, self.word(count.to_string()));
                    self.narrowed(integer, shifted, operator == Operator::Shl)
                }
                _ => twin(),
            },
            Operator::Div | Operator::Mod | Operator::Shl | Operator::Shr => twin(),
            Operator::And | Operator::Or | Operator::Xor => infix(),
        }
    }

    /// The result of C's arithmetic as a value of `ty`, for which it `may_overflow` in an `int`.
    pub fn narrowed(&self, ty: Integer, result: Code<'a>, may_overflow: bool) -> Code<'a> {
        if ty == Integer::CHAR || may_overflow && ty.width < Width::Int {
            self.cast(integer_name(ty), result)
        } else {
            result
        }
    }

    fn infix(&self, left: Code<'a>, operator: Operator, right: Code<'a>) -> Code<'a> {
        let (symbol, precedence, _) = spelling(operator);
        let [left_limit, right_limit] = match precedence {
            Precedence::Product => [Precedence::Product, Precedence::Not],
            Precedence::Sum => [Precedence::Sum, Precedence::Product],
            _ => [Precedence::Unary; 2],
        };
        let (left, right) = (left.within(left_limit), right.within(right_limit));
        Code::new(
            precedence,
            match precedence {
                Precedence::Sum => breakable(left, symbol.trim_end(), right),
                _ => left.append(symbol).append(right),
            },
        )
    }

    fn may_be_float(&self, operand: &Node) -> bool {
        let ty = self.scope.type_of(operand);
        matches!(self.unit.program.shape(&ty), Shape::Float(_) | Shape::Unknown)
    }

    /// Whether a comparison has no opposite: with NaN, `!(a < b)` is not `a >= b`.
    fn is_partial(&self, Comparison { relation, left, right }: Comparison<'_>) -> bool {
        matches!(relation, Relation::Le | Relation::Lt)
            && (self.may_be_float(left) || self.may_be_float(right))
    }

    /// A condition that a C compiler may test by its opposite.
    fn invertible(&self, cond: &Node) -> Code<'a> {
        match Expr::of(cond) {
            Expr::And { left, right } => {
                logic(Precedence::And, [left, right].map(|it| self.invertible(it)))
            }
            form if form.comparison().is_some_and(|it| self.is_partial(it)) => {
                self.apply(self.text("NIFC_ORDER"), [self.expr(cond).doc])
            }
            _ => self.condition(cond),
        }
    }

    fn negation(&self, operand: &Node) -> Code<'a> {
        match Expr::of(operand).comparison() {
            Some(it) if !self.is_partial(it) => self.comparison(it, true),
            _ => Code::new(
                Precedence::Not,
                self.text("!").append(self.invertible(operand).within(Precedence::Not)),
            ),
        }
    }

    /// An operand of a comparison.
    pub fn compared(&self, operand: Code<'a>) -> Doc<'a> {
        match operand.precedence {
            Precedence::Not => operand.doc.parens(),
            _ => operand.within(Precedence::Sum),
        }
    }

    fn comparison(
        &self,
        Comparison { relation, left, right }: Comparison<'_>,
        negated: bool,
    ) -> Code<'a> {
        // nif-c has no `>`, so `0 < x` was most likely written the other way round.
        let swapped = self.scope.literal(left).is_some() && self.scope.literal(right).is_none();
        let symbol = match (relation, negated, swapped) {
            (Relation::Eq, false, _) | (Relation::Neq, true, _) => " == ",
            (Relation::Neq, false, _) | (Relation::Eq, true, _) => " != ",
            (Relation::Lt, false, false) | (Relation::Le, true, true) => " < ",
            (Relation::Le, false, false) | (Relation::Lt, true, true) => " <= ",
            (Relation::Lt, false, true) | (Relation::Le, true, false) => " > ",
            (Relation::Le, false, true) | (Relation::Lt, true, false) => " >= ",
        };
        let (left, right) = if swapped { (right, left) } else { (left, right) };
        let is_ordering = matches!(relation, Relation::Le | Relation::Lt);
        let [left, right] =
            self.comparable(left, right, is_ordering).map(|code| self.compared(code));
        Code::new(Precedence::Comparison, left.append(symbol).append(right))
    }

    /// Two values as C can compare them with no warning, and with the same result on every target.
    fn comparable(&self, left: &Node, right: &Node, is_ordering: bool) -> [Code<'a>; 2] {
        let program = self.unit.program;
        let types = [left, right].map(|operand| self.scope.type_of(operand));
        let (ours, theirs) = (program.shape(&types[0]), program.shape(&types[1]));
        if ours.is_number() && theirs.is_number() {
            return self.comparable_numbers([(left, ours), (right, theirs)], is_ordering);
        }
        let common = match (ours, theirs) {
            // C does not order pointers to different objects.
            _ if ours.is_address() && theirs.is_address() && is_ordering => "uintptr_t",
            (Shape::Pointer(a), Shape::Pointer(b)) if a != b => "const volatile void *",
            (Shape::Proc(_), Shape::Proc(_)) if !program.same_type(&types[0], &types[1]) => {
                "void (*)(void)"
            }
            _ => {
                return [left, right].map(|it| match self.scope.literal(it) {
                    Some(constant) => self.bare_literal(constant),
                    None => self.expr(it),
                });
            }
        };
        [left, right].map(|operand| self.cast(common, self.expr(operand)))
    }

    fn comparable_numbers(
        &self,
        operands: [(&Node, Shape<'_>); 2],
        is_ordering: bool,
    ) -> [Code<'a>; 2] {
        let [(left, ours), (right, theirs)] = operands;
        let common = common_shape(ours, theirs);
        let literal = self.scope.literal(right);
        if let (Shape::Integer(ty), Some(Constant::Integer(value, _))) = (ours, literal)
            && ty.range().contains(&value)
            && (!ty.is_signed() || matches!(common, Shape::Integer(it) if it.is_signed()))
            && (ty != Integer::CHAR || value < 128 && !is_ordering)
        {
            return [self.expr(left), self.bare_literal(Constant::Integer(value, ty))];
        }
        operands.map(|(operand, shape)| {
            if let Some(constant) = self.scope.literal(operand).and_then(|it| it.convert(common)) {
                return self.bare_literal(constant);
            }
            let code = self.number_of(operand, shape);
            match (shape, common) {
                (Shape::Integer(own), Shape::Integer(common))
                    if own.is_signed() != common.is_signed()
                        && (own.is_signed() || own.width >= Width::Int) =>
                {
                    self.cast(integer_name(common), code)
                }
                _ => code,
            }
        })
    }
}
