//! Prints expressions: names, places, calls and constructors.
//!
//! The C of an expression has the type that it has in nif-c, or the `int` that C promotes that to.

use super::definitions::{BASE, ELEMENTS};
use super::layout::{self, Doc, mark, quoted, table};
use super::printer::{Code, Precedence, Printer};
use crate::ir::forms::Expr;
use crate::ir::program::{Entity, Member, Origin};
use crate::ir::scope::unknown;
use crate::ir::types::{Integer, Qualifiers, Shape};
use crate::ir::views::{Binding, pairs, reference};
use crate::nif::{Name, Node, nif};

/// The longest string literal that C99 promises.
const LONGEST_LITERAL: usize = 4095;

/// How many bytes of a longer one are listed on each line.
const BYTES_IN_A_ROW: usize = 18;

impl<'a> Printer<'a> {
    pub fn expr(&self, node: &Node) -> Code<'a> {
        if let Some(name) = reference(node) {
            return self.word(self.symbol(name));
        }
        if let Some(constant) = self.scope.literal(node) {
            return self.typed_literal(constant);
        }
        let type_name = |ty| self.unit.type_name(ty);
        match Expr::of(node) {
            Expr::Call { callee, args } => self.call(callee, args),
            Expr::Dot { object, field, depth } => {
                match self.scope.member(&self.scope.type_of(object), field, depth) {
                    // C reads a bit field as an `int` if it fits in one.
                    Some(Member { field, .. }) if field.pragmas.bits().is_some() => {
                        self.cast(type_name(field.ty), self.place(node))
                    }
                    member => self.select(object, field, member),
                }
            }
            Expr::Deref { .. } | Expr::At { .. } | Expr::Pat { .. } | Expr::ErrorFlag {} => {
                self.place(node)
            }
            Expr::Addr { place } => self.address(node, place),
            Expr::Nil {} => self.word("NULL"),
            Expr::SizeOf { ty } => {
                self.word(format!("sizeof({})", self.unit.declare(ty, "", false)))
            }
            Expr::AlignOf { ty } => {
                self.word(format!("NIFC_ALIGNOF({})", self.unit.declare(ty, "", false)))
            }
            Expr::OffsetOf { ty, field } => {
                let path = self.member_path(field, self.scope.member(ty, field, 0));
                self.word(format!("offsetof({}, {path})", type_name(ty)))
            }
            Expr::Object { ty, .. } | Expr::Array { ty, .. } => {
                let literal = self.text(type_name(ty)).parens().append(self.initializer(node, ty));
                Code::new(Precedence::Literal, literal)
            }
            Expr::Conv { ty, value } => self.conv(ty, value),
            Expr::Cast { ty, value } => self.reinterpret(ty, value),
            form => match node.as_str() {
                Some(bytes) => self.string(bytes),
                None => self.operation(node, form),
            },
        }
    }

    pub fn symbol(&self, name: Name) -> &'static str {
        if let Some(local) = self.locals.get(&name) {
            return local;
        }
        let Some(index) = self.unit.program.index(name) else { return self.unit.global_name(name) };
        self.uses.borrow_mut().push(index);
        self.unit.names.global(index)
    }

    /// A place as C can assign to it.
    pub fn place(&self, node: &Node) -> Code<'a> {
        let shape_is = |node, test: fn(Shape<'_>) -> bool| {
            test(self.unit.program.shape(&self.scope.type_of(node)))
        };
        match Expr::of(node) {
            Expr::ErrorFlag {} => {
                self.unit.uses_error_flag.set(true);
                self.word("nifc_errv")
            }
            // A pointer to a flexible array is a pointer to its first element.
            Expr::Deref { pointer } if shape_is(node, is_flexible) => self.expr(pointer),
            Expr::Deref { pointer } => {
                self.prefix("*", self.expr(pointer).within(Precedence::Unary))
            }
            Expr::Dot { object, field, depth } => self.select(
                object,
                field,
                self.scope.member(&self.scope.type_of(object), field, depth),
            ),
            Expr::At { array, index }
                if shape_is(array, |it| matches!(it, Shape::Array { .. })) =>
            {
                self.subscript(self.owner_of_member(array).append(ELEMENTS), index)
            }
            Expr::At { array: base, index } | Expr::Pat { pointer: base, index } => {
                self.subscript(self.expr(base).within(Precedence::Postfix), index)
            }
            _ => self.expr(node),
        }
    }

    fn subscript(&self, base: Doc<'a>, index: &Node) -> Code<'a> {
        let index = match self.scope.literal(index) {
            Some(constant) => self
                .bare_literal(constant.convert(Shape::Integer(Integer::I64)).unwrap_or(constant)),
            None => self.number(index),
        };
        Code::new(Precedence::Postfix, base.append(index.doc.brackets()))
    }

    /// `object.` or `pointer->`
    fn owner_of_member(&self, object: &Node) -> Doc<'a> {
        match Expr::peek(object) {
            Expr::Deref { pointer } => {
                self.expr(pointer).within(Precedence::Postfix).append(mark!("->"))
            }
            _ => self.expr(object).within(Precedence::Postfix).append(mark!(".")),
        }
    }

    fn select(&self, object: &Node, field: &Node, member: Option<Member<'_>>) -> Code<'a> {
        let path = self.member_path(field, member);
        Code::new(Precedence::Postfix, self.owner_of_member(object).append(self.text(path)))
    }

    fn member_path(
        &self,
        field: &Node,
        member: Option<Member<'_>>,
    ) -> std::borrow::Cow<'static, str> {
        let names = &self.unit.names;
        match member {
            Some(Member { owner, depth: 0, field }) => names.field(owner, field.name).into(),
            Some(Member { owner, depth, field }) => {
                (format!("{BASE}.").repeat(depth) + names.field(owner, field.name)).into()
            }
            None => reference(field).map_or("", |field| names.loose_field(field)).into(),
        }
    }

    fn address(&self, node: &Node, place: &Node) -> Code<'a> {
        let ty = self.scope.type_of(place);
        let address = match Expr::of(place) {
            Expr::Deref { pointer } => return self.expr(pointer),
            _ if self.scope.names_proc(place) => return self.expr(place),
            _ if is_flexible(self.unit.program.shape(&ty)) => return self.place(place),
            _ => self.prefix("&", self.place(place).within(Precedence::Postfix)),
        };
        // A constant is `const` in C, and a pointer to it need not be `ro` in nif-c.
        match self.scope.is_read_only(place) && !Qualifiers::of(&ty).read_only {
            true if ty.is_empty() => self.cast("void *", address),
            true => self.cast(self.unit.type_name(&self.scope.type_of(node)), address),
            false => address,
        }
    }

    fn call(&self, callee: &Node, args: &[Node]) -> Code<'a> {
        let ty;
        let signature = match self.scope.entity(callee) {
            Some(Entity::Proc(proc)) => Some(proc.signature),
            _ => {
                ty = self.scope.type_of(callee);
                if let Shape::Proc(signature) = self.unit.program.shape(&ty) {
                    Some(signature)
                } else {
                    None
                }
            }
        };
        let may_be_macro = self.is_from_header(callee);
        if let Some(name) = reference(callee).filter(|_| may_be_macro) {
            self.note_call(name);
        }
        let args = args.iter().enumerate().map(|(index, arg)| {
            let param = signature.and_then(|signature| signature.params.get(index));
            if let Some(entry) = self.tabled_position(arg, param) {
                return entry.doc;
            }
            let code = match signature.and_then(|signature| signature.param_type(index)) {
                // A macro converts nothing, so its argument needs the very type.
                Some(ty) if may_be_macro => self.operand(arg, ty, false),
                Some(ty) => self.assigned(arg, ty),
                None => self.expr(arg),
            };
            if code.precedence == Precedence::Literal { code.doc.parens() } else { code.doc }
        });
        let guard = |rest| self.apply(self.text("NIFC_LARGE"), rest).doc;
        let function = match self.is_converted_proc(callee) {
            // gcc has a warning about this that no option turns off.
            true => self.text("(void)0, ").append(self.expr(callee).doc).parens(),
            false => self.expr(callee).within(Precedence::Postfix),
        };
        match signature.filter(|_| !may_be_macro) {
            Some(signature) => {
                self.apply(function, self.unit.guard_large(signature, args.collect(), guard))
            }
            None => self.apply(function, args),
        }
    }

    fn note_call(&self, callee: Name) {
        if self.unit.checks_calls || callee.as_str().starts_with("nifc_") {
            self.called.borrow_mut().push(self.unit.global_name(callee));
        }
    }

    fn is_converted_proc(&self, expr: &Node) -> bool {
        let (Expr::Conv { value, .. } | Expr::Cast { value, .. }) = Expr::peek(expr) else {
            return false;
        };
        let named = if let Expr::Addr { place } = Expr::peek(value) { place } else { value };
        self.scope.names_proc(named) || self.is_converted_proc(value)
    }

    /// Whether the expression is a name that a header defines.
    pub fn is_from_header(&self, expr: &Node) -> bool {
        reference(expr).is_some_and(|name| {
            let global = self.unit.program.global(name);
            !self.locals.contains_key(&name) && global.is_none_or(|it| it.origin == Origin::Header)
        })
    }

    /// What follows the `=` of a declaration.
    pub fn initializer(&self, value: &Node, ty: &Node) -> Doc<'a> {
        match Expr::peek(value) {
            Expr::Object { fields: [], .. } | Expr::Array { elements: [], .. } => self.text("{0}"),
            Expr::Object { ty, fields } => self.object(ty, fields),
            Expr::Array { ty, elements } => self.array(ty, elements),
            _ => self.assigned(value, ty).doc,
        }
    }

    /// An initialiser inside another, where gcc takes `{0}` only if it has all its braces.
    fn part(&self, value: &Node, ty: &Node) -> Doc<'a> {
        match Expr::peek(value) {
            Expr::Object { ty, fields: [] } | Expr::Array { ty, elements: [] } => {
                self.braced_zero(ty)
            }
            _ => self.initializer(value, ty),
        }
    }

    fn braced_zero(&self, ty: &Node) -> Doc<'a> {
        let program = self.unit.program;
        let first = |name: &'static str, ty: &Node| {
            self.text(".").append(name).append(mark!(" = ")).append(self.braced_zero(ty)).braces()
        };
        match program.shape(ty) {
            Shape::Array { element, .. } => self.braced_zero(element).braces().braces(),
            Shape::Object(name) => {
                let field = program.fields(name).first().and_then(Binding::of);
                match (program.base(name), field.filter(|it| !is_flexible(program.shape(it.ty)))) {
                    (Some(base), _) => first(BASE, &nif!(ty.pos() => {base})),
                    (_, Some(field)) => first(self.unit.names.field(name, field.name), field.ty),
                    _ => self.text("{0}"),
                }
            }
            _ => self.zero(ty),
        }
    }

    /// The initialiser for a variable that is given none.
    pub fn zero(&self, ty: &Node) -> Doc<'a> {
        self.initializer(&self.unit.program.zero(ty, ty.pos()), ty)
    }

    fn object(&self, ty: &Node, fields: &[Node]) -> Doc<'a> {
        let untyped = unknown();
        let fields = pairs(fields).map(|(field, value)| {
            let member = self.scope.member(ty, field, 0);
            let value = self.part(value, member.map_or(&untyped, |member| member.field.ty));
            self.text(".")
                .append(self.text(self.member_path(field, member)))
                .append(mark!(" = "))
                .append(value)
        });
        layout::fields(self.arena, fields)
    }

    fn array(&self, ty: &Node, elements: &[Node]) -> Doc<'a> {
        let untyped = unknown();
        let element = match self.unit.program.shape(ty) {
            Shape::Array { element, .. } => Some(element),
            _ => None,
        };
        let are_rows = matches!(
            elements.first().map(Expr::of),
            Some(Expr::Object { .. } | Expr::Array { .. })
        );
        let elements = elements.iter().map(|value| self.part(value, element.unwrap_or(&untyped)));
        let elements = if are_rows {
            layout::fields(self.arena, elements)
        } else {
            table(self.arena, elements)
        };
        if element.is_some() { elements.braces() } else { elements }
    }

    fn string(&self, bytes: &[u8]) -> Code<'a> {
        if bytes.len() <= LONGEST_LITERAL {
            return self.word(quoted(bytes));
        }
        let mut strings = self.long_strings.borrow_mut();
        let name = format!("nifc_text_{}_{}", self.owner, strings.len());
        let rows = [bytes, &[0]].concat();
        let rows = rows.chunks(BYTES_IN_A_ROW).map(|row| {
            let numbers: Vec<_> = row.iter().map(u8::to_string).collect();
            self.text(numbers.join(", "))
        });
        let head = self.text(format!("static unsigned char {name}[] = "));
        strings.push(head.append(layout::fields(self.arena, rows)).append(mark!(";")));
        self.cast("char *", self.word(name))
    }
}

fn is_flexible(shape: Shape<'_>) -> bool {
    matches!(shape, Shape::Flexarray(_))
}
