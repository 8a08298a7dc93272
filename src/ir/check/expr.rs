//! Checks expressions, and finds their types from the leaves up.

use rustc_hash::FxHashSet;

use super::{Checker, Fault, is_c_text, shown};
use crate::ir::core_forms::Value;
use crate::ir::forms::{Expr, Type};
use crate::ir::program::{Entity, Member};
use crate::ir::scope::unknown;
use crate::ir::types::{Shape, Width};
use crate::ir::views::{Arithmetic, Operator, Relation, c_name, pairs, place_root, reference};
use crate::nif::{Name, Node, Tag};

impl Checker<'_> {
    /// The type of an expression. After an error it is unknown, which fits everywhere.
    pub(super) fn expr(&mut self, node: &Node) -> Node {
        let errors = self.diagnostics.errors();
        let deciding = match reference(node) {
            Some(name) => {
                self.symbol(node, name);
                None
            }
            None => self.operands(node),
        };
        if self.diagnostics.errors() == errors {
            self.scope.type_given(node, |_| deciding.unwrap_or_else(unknown))
        } else {
            unknown()
        }
    }

    fn symbol(&mut self, node: &Node, name: Name) {
        match (self.defined.get(&name), self.scope.entity(node)) {
            (Some((_, true)), _) => {}
            _ if self.scope.local(name).is_some() => self.report(node, Fault::OutOfScope(name)),
            (_, Some(Entity::Type { .. })) => self.report(node, Fault::NotAValue(name)),
            (_, Some(_)) => {}
            (_, None) => self.undeclared(node, name),
        }
    }

    /// Checks the parts of a form, and gives the type of the one that decides the form's own.
    fn operands(&mut self, node: &Node) -> Option<Node> {
        let (tag, form) = (node.tag()?, Expr::of(node));
        match form {
            Expr::Call { callee, args } => return Some(self.call(node, callee, args)),
            Expr::OnError { action, callee, args } => {
                let callee = self.call(node, callee, args);
                action.into_iter().for_each(|action| self.body(action));
                return Some(callee);
            }
            Expr::Block { parts } => return Some(self.value_block(parts)),
            Expr::Deref { pointer } => return Some(self.pointer(pointer, true)),
            Expr::Pat { pointer, index } => {
                let ty = self.pointer(pointer, false);
                self.integer(index);
                return Some(ty);
            }
            Expr::At { array, index } => {
                let is_array =
                    |it: Shape<'_>| matches!(it, Shape::Array { .. } | Shape::Flexarray(_));
                let ty = self.shaped(array, "an array", is_array);
                self.integer(index);
                return Some(ty);
            }
            Expr::Dot { object, field, depth } => {
                let ty = self.shaped(object, "an object", |it| matches!(it, Shape::Object(_)));
                self.field(&ty, field, depth);
                return Some(ty);
            }
            Expr::Addr { place } => return Some(self.address(place)),
            Expr::And { left, right } | Expr::Or { left, right } => {
                self.condition(left);
                self.condition(right);
            }
            Expr::Not { operand } => self.condition(operand),
            Expr::SizeOf { ty } | Expr::AlignOf { ty } => self.sized(ty),
            Expr::OffsetOf { ty, field } => {
                self.object_type(ty);
                let is_bits =
                    self.field(ty, field, 0).is_some_and(|it| it.field.pragmas.bits().is_some());
                self.require(!is_bits, field, || Fault::BitField);
            }
            Expr::Object { ty, fields } => self.object(node, ty, fields),
            Expr::Array { ty, elements } => self.array(node, ty, elements),
            Expr::Neg { ty, operand } => self.arithmetic(tag, ty, Operator::Sub, &[operand]),
            Expr::BitNot { ty, operand } => self.arithmetic(tag, ty, Operator::Shl, &[operand]),
            Expr::Conv { ty, value } => self.conversion(node, ty, value, false),
            Expr::Cast { ty, value } => self.conversion(node, ty, value, true),
            Expr::Other(_) => match Value::of(node) {
                Value::Gt { left, right } | Value::Ge { left, right } => {
                    self.comparison(node, left, right, true)
                }
                Value::Zero { ty } if !matches!(Type::of(ty), Type::Void {}) => self.sized(ty),
                form => self.branching_value(form),
            },
            _ => {
                if let Some(Arithmetic { operator, ty, left, right }) = form.arithmetic() {
                    self.arithmetic(tag, ty, operator, &[left, right]);
                } else if let Some(it) = form.comparison() {
                    self.comparison(
                        node,
                        it.left,
                        it.right,
                        matches!(it.relation, Relation::Le | Relation::Lt),
                    );
                }
            }
        }
        None
    }

    /// Checks an expression whose shape must pass a test, and gives its type.
    fn shaped(&mut self, node: &Node, expected: &str, test: impl Fn(Shape<'_>) -> bool) -> Node {
        let ty = self.expr(node);
        let shape = self.program.shape(&ty);
        if shape.is_unknown() || test(shape) {
            return ty;
        }
        self.mismatch(node, expected, &ty);
        unknown()
    }

    pub(super) fn value(&mut self, node: &Node) -> Node {
        self.shaped(node, "a value", |it| !matches!(it, Shape::Void | Shape::Flexarray(_)))
    }

    pub(super) fn integer(&mut self, node: &Node) -> Node {
        self.shaped(node, "an integer", |it| it.is_integral())
    }

    pub(super) fn condition(&mut self, node: &Node) {
        self.shaped(node, "a condition", |it| it.is_scalar());
    }

    fn pointer(&mut self, node: &Node, may_be_flexible: bool) -> Node {
        self.shaped(node, "a pointer to a value", |shape| match shape {
            Shape::Pointer(target) => match Type::of(target) {
                Type::Flexarray { .. } => may_be_flexible,
                target => !matches!(target, Type::Void {}),
            },
            _ => false,
        })
    }

    /// Checks a value for a place of type `ty`.
    pub(super) fn expect(&mut self, node: &Node, ty: &Node) {
        let own = self.value(node);
        if !self.converts(node, &own, ty) {
            self.mismatch(node, shown(ty), &own);
        }
    }

    /// Whether an implicit conversion applies.
    fn converts(&self, value: &Node, from: &Node, to: &Node) -> bool {
        let program = self.program;
        match (program.shape(from), program.shape(to)) {
            // A header cannot know a structure by the name that nifc gives it.
            (Shape::Unknown, Shape::Object(name) | Shape::Array { name, .. })
            | (Shape::Object(name) | Shape::Array { name, .. }, Shape::Unknown) => {
                from.is_empty() || to.is_empty() || c_name(name).is_some()
            }
            (from, Shape::Bool | Shape::Integer(_)) if from.is_integral() => true,
            (from, Shape::Float(_)) if from.is_number() => true,
            (Shape::Nil, Shape::Pointer(_) | Shape::Proc(_)) => true,
            (Shape::Pointer(from), Shape::Pointer(to)) => {
                let [from, to] = [from, to].map(|target| match Type::of(target) {
                    Type::Flexarray { element } => element,
                    _ => target,
                });
                match (program.shape(from), program.shape(to)) {
                    (Shape::Void, _) | (_, Shape::Void) => true,
                    (_, Shape::Integer(byte)) if value.as_str().is_some() => {
                        byte.width == Width::Byte
                    }
                    _ => program.may_be_same_type(from, to),
                }
            }
            _ => program.may_be_same_type(from, to),
        }
    }

    /// Gives the type of the callee.
    fn call(&mut self, node: &Node, callee: &Node, args: &[Node]) -> Node {
        let ty = self.shaped(callee, "a proc", |it| matches!(it, Shape::Proc(_)));
        let signature = match self.program.shape(&ty) {
            Shape::Proc(signature) => Some(signature),
            _ => None,
        };
        if let Some(signature) = signature {
            let (expected, given, variadic) =
                (signature.params.len(), args.len(), signature.is_variadic());
            if given < expected || given > expected && !variadic {
                let mut error = self.error(node, Fault::Arity { expected, given, variadic });
                if let Some(proc) = reference(callee).and_then(|name| self.program.global(name)) {
                    error = error.also(proc.node.pos(), "declared here");
                }
                self.diagnostics.report(error);
            }
        }
        for (index, arg) in args.iter().enumerate() {
            match signature.and_then(|signature| signature.param_type(index)) {
                Some(param) => self.expect(arg, param),
                None => _ = self.value(arg),
            }
        }
        ty
    }

    /// Checks a place, and gives its type.
    pub(super) fn place(&mut self, node: &Node) -> Node {
        let (ty, root) = (self.expr(node), place_root(node));
        let is_place = match reference(root) {
            Some(_) => !matches!(
                self.scope.entity(root),
                Some(Entity::Proc(_) | Entity::Enumerator { .. })
            ),
            None => {
                matches!(Expr::of(root), Expr::Deref { .. } | Expr::Pat { .. } | Expr::ErrorFlag {})
            }
        };
        self.require(is_place, node, || Fault::NotAPlace);
        ty
    }

    fn address(&mut self, place: &Node) -> Node {
        if self.scope.names_proc(place) {
            return self.expr(place);
        }
        if let Expr::Dot { object, field, depth } = Expr::of(place)
            && let Some(member) = self.scope.member(&self.scope.type_of(object), field, depth)
        {
            self.require(member.field.pragmas.bits().is_none(), place, || Fault::BitField);
        }
        self.place(place)
    }

    fn object_type(&mut self, ty: &Node) {
        self.ty(ty);
        if !matches!(self.program.shape(ty), Shape::Object(_) | Shape::Unknown) {
            self.mismatch(ty, "an object type", ty);
        }
    }

    fn field(&mut self, ty: &Node, field: &Node, depth: i64) -> Option<Member<'_>> {
        let member = self.scope.member(ty, field, depth);
        let name = reference(field);
        let exists = match self.program.shape(ty) {
            Shape::Object(_) => member.is_some(),
            _ => name.is_some_and(|name| match c_name(name) {
                Some(text) => is_c_text(text),
                None => {
                    self.fields.contains(&name)
                        || name.stem() == name.as_str() && is_c_text(name.stem())
                }
            }),
        };
        if !exists {
            let declared = reference(ty).map_or(&[][..], |object| self.program.fields(object));
            let declared = declared.iter().filter_map(crate::ir::views::Binding::of);
            let ty = if ty.is_empty() { "the object".into() } else { shown(ty) };
            let error = self.error(field, Fault::NoSuchField { ty, field: shown(field) });
            self.diagnostics
                .report(error.suggest(&shown(field), declared.map(|it| it.name.as_str())));
        }
        member
    }

    fn object(&mut self, node: &Node, ty: &Node, fields: &[Node]) {
        self.object_type(ty);
        let definition = reference(ty).and_then(|name| self.program.definition(name));
        let is_union = definition.is_some_and(|body| matches!(Type::of(body), Type::Union { .. }));
        self.require(!is_union || fields.len() <= 1, node, || Fault::OverfullUnion);
        let mut given = FxHashSet::default();
        for (field, value) in pairs(fields) {
            self.field(ty, field, 0);
            let member = self.scope.member(ty, field, 0);
            let name = member.map(|member| member.field.name).or(reference(field));
            if let Some(name) = name.filter(|&name| !given.insert(name)) {
                self.report(field, Fault::RepeatedField(name));
            }
            self.expect(value, member.map_or(&unknown(), |member| member.field.ty));
        }
    }

    fn array(&mut self, node: &Node, ty: &Node, elements: &[Node]) {
        self.ty(ty);
        let element = match self.program.shape(ty) {
            Shape::Array { element, length, .. } => {
                let (known, given) =
                    (self.scope.evaluate(length).and_then(|it| it.integer()), elements.len());
                if let Some(length) = known.filter(|&length| length < given as i128) {
                    self.report(node, Fault::OverfullArray { length, given });
                }
                element
            }
            Shape::Unknown => &unknown(),
            _ => return self.mismatch(ty, "an array type", ty),
        };
        elements.iter().for_each(|value| self.expect(value, element));
    }

    /// Checks an operation that takes the same types as `like`.
    fn arithmetic(&mut self, tag: Tag, ty: &Node, like: Operator, operands: &[&Node]) {
        self.ty(ty);
        let works = match self.program.shape(ty) {
            Shape::Integer(_) | Shape::Unknown => true,
            Shape::Float(_) => {
                matches!(like, Operator::Add | Operator::Sub | Operator::Mul | Operator::Div)
            }
            Shape::Bool => matches!(like, Operator::And | Operator::Or | Operator::Xor),
            _ => false,
        };
        self.require(works, ty, || Fault::BadOperation { tag, ty: shown(ty) });
        let ty = if works { ty } else { &unknown() };
        operands.iter().for_each(|operand| self.expect(operand, ty));
    }

    fn comparison(&mut self, node: &Node, left: &Node, right: &Node, is_ordering: bool) {
        let types =
            [left, right].map(|it| self.shaped(it, "a number or a pointer", |it| it.is_scalar()));
        let comparable = match types.each_ref().map(|ty| self.program.shape(ty)) {
            [Shape::Unknown, _] | [_, Shape::Unknown] => true,
            [Shape::Nil | Shape::Pointer(_), Shape::Nil | Shape::Pointer(_)] => true,
            [Shape::Nil | Shape::Proc(_), Shape::Nil | Shape::Proc(_)] => !is_ordering,
            [left, right] => left.is_number() && right.is_number(),
        };
        self.require(comparable, node, || Fault::Incomparable {
            left: shown(&types[0]),
            right: shown(&types[1]),
        });
    }

    fn conversion(&mut self, node: &Node, ty: &Node, value: &Node, keeps_bits: bool) {
        self.sized(ty);
        let own = self.value(value);
        let possible = match (self.program.shape(&own), self.program.shape(ty)) {
            (Shape::Float(_), Shape::Float(_)) => true,
            (Shape::Float(float), Shape::Integer(integer))
            | (Shape::Integer(integer), Shape::Float(float))
                if keeps_bits =>
            {
                integer.width != Width::Word && integer.least_bits() == float.bits()
            }
            (Shape::Float(_), other) | (other, Shape::Float(_)) if other.is_scalar() => {
                other.is_number() && !keeps_bits
            }
            (from, to) if from.is_scalar() && to.is_scalar() => true,
            (from, to) if keeps_bits && !from.is_unknown() && !to.is_unknown() => {
                !matches!(from, Shape::Nil)
            }
            _ => self.converts(value, &own, ty),
        };
        if let Some(tag) = node.tag().filter(|_| !possible) {
            self.report(node, Fault::BadConversion { tag, from: shown(&own), to: shown(ty) });
        }
    }
}
