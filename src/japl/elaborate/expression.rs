//! Writes expressions.

use super::Writer;
use super::declare::Global;
use super::value::{Diverges, Purity, Temporaries, Value, Written, nodes};
use crate::japl::infer::{Object, handled_classes, kind_test};
use crate::japl::library::{Builtin, BuiltinId, Home, Kind};
use crate::japl::resolved::{Expr, Operator};
use crate::japl::typed::Flags;
use crate::japl::types::{Container, Literal, Scalars, Type};
use crate::nif::{Def, Ident, Name, Node, nif};

impl<'t> Writer<'_, '_, 't> {
    /// An expression, of the type that inference gave it or a narrower one.
    pub fn expression(&mut self, node: &'t Node) -> Value {
        let value = self.narrowest(node, true);
        let is_hidden = self.program.untyped && !value.ty.is_never() && value.ty != Type::ANY;
        if is_hidden { self.at_node(node, |this| this.cast(value, Type::ANY)) } else { value }
    }

    /// The same with all that its form says of its type, even where types are not to be inferred.
    /// An assignment whose value is not used gives nil.
    fn narrowest(&mut self, node: &'t Node, is_used: bool) -> Value {
        self.at_node(node, |this| {
            let Some(ty) = this.analysis().type_at(this.version, node) else {
                return this.unreachable();
            };
            let value = this.write_expression(node, ty, is_used).unwrap_or_else(|Diverges(it)| it);
            if is_used || ty.is_never() { this.fit(value, ty) } else { value }
        })
    }

    /// An expression whose value is not used.
    pub fn effect(&mut self, node: &'t Node) -> Value {
        match Expr::of(node) {
            Expr::And { .. } | Expr::Or { .. } => self.condition(node),
            _ => self.narrowest(node, false),
        }
    }

    pub fn operand(&mut self, node: &'t Node) -> Written {
        let value = self.expression(node);
        if value.ty.is_never() { Err(Diverges(value)) } else { Ok(value) }
    }

    fn operands<const N: usize>(&mut self, nodes: [&'t Node; N]) -> Written<[Value; N]> {
        let mut values = self.arguments(nodes)?.into_iter();
        Ok(std::array::from_fn(|_| values.next().expect("each node has a value")))
    }

    pub fn arguments(&mut self, nodes: impl IntoIterator<Item = &'t Node>) -> Written<Vec<Value>> {
        self.sequence(nodes, Self::expression)
    }

    fn sequence(
        &mut self,
        nodes: impl IntoIterator<Item = &'t Node>,
        write: fn(&mut Self, &'t Node) -> Value,
    ) -> Written<Vec<Value>> {
        let mut values = Vec::new();
        for node in nodes {
            let value = write(self, node);
            if value.ty.is_never() {
                let earlier = values.into_iter().filter_map(Value::effect);
                return Err(Diverges(self.after(earlier, value)));
            }
            values.push(value);
        }
        Ok(values)
    }

    fn write_expression(&mut self, node: &'t Node, ty: Type, is_used: bool) -> Written {
        if let Some(literal) = Literal::written(node) {
            return Ok(self.literal(literal));
        }
        let at = self.at;
        let operation = match Expr::of(node) {
            Expr::Builtin { name } if Builtin::global(name.as_str()).is_none() => {
                return Ok(Value::new(nif!(at => (errorclass {Ident(name)})), ty, Purity::Pure));
            }
            Expr::Native { signature, args } => {
                nif!(at => (native {self.ty(ty)} {signature} {..nodes(self.arguments(args)?)}))
            }
            Expr::Primitive { name, args } => {
                let primitive = BuiltinId::primitive(name).expect("the checker has seen it");
                let args = self.arguments(args)?;
                return Ok(self.apply(primitive, args, ty));
            }
            Expr::Builtin { .. }
            | Expr::Intrinsic { .. }
            | Expr::Provided { .. }
            | Expr::Namespace { .. } => {
                let ty = self.unit.analysis.type_of_constant(node);
                return Ok(self.constant(ty));
            }
            Expr::List { items } => return self.collection(node, Container::List, items),
            Expr::Tuple { items } => return self.collection(node, Container::Tuple, items),
            Expr::Set { items } => return self.collection(node, Container::Set, items),
            Expr::Dict { entries } => {
                let items = entries.iter().flat_map(Node::children);
                return self.collection(node, Container::Dict, items);
            }
            Expr::Format { parts } => return self.format(parts),
            Expr::Neg { operand } => nif!(at => (neg {self.ty(ty)} {self.operand(operand)?.node})),
            Expr::Invert { operand } => {
                nif!(at => (invert {self.ty(ty)} {self.operand(operand)?.node}))
            }
            Expr::Not { .. } => return Ok(self.condition(node)),
            Expr::Binary { operator, left, right } => {
                return self.binary(operator, left, right, ty);
            }
            Expr::And { left, right } => return self.either(left, right, true, ty),
            Expr::Or { left, right } => return self.either(left, right, false, ty),
            Expr::Handles { error, classes } => return self.handles(error, classes),
            Expr::Call { callee, args } => return self.call(node, callee, args),
            Expr::Attr { owner, name } => {
                let owner = self.operand(owner)?;
                return Ok(self.attribute(owner, name, ty));
            }
            Expr::Index { owner, index } => {
                nif!(at => (index {self.ty(ty)} {..nodes(self.arguments([owner, index])?)}))
            }
            Expr::Unpack { value, count } => {
                let source = self.operand(value)?;
                return Ok(self.unpack(source, count, ty));
            }
            Expr::ModuleNumber {} => {
                return Ok(self.literal(Literal::Integer(self.module_number() as i64)));
            }
            Expr::Slice { owner, start, stop, step } => {
                let operands = self.arguments([owner, start, stop, step])?;
                nif!(at => (slice {self.ty(ty)} {..nodes(operands)}))
            }
            Expr::Assign { name, value } => {
                return self.store([value], is_used, |this, [value]| this.assign(name, value));
            }
            Expr::SetAttr { owner, name, value } => {
                return self.store([owner, value], is_used, |this, [owner, value]| {
                    this.set_attribute(owner, name, value)
                });
            }
            Expr::SetIndex { owner, index, value } => {
                return self.store([owner, index, value], is_used, |_, operands| {
                    Value::action(nif!(at => (setindex {..nodes(operands)})))
                });
            }
            Expr::Let { name, value, body } => return self.temporary(name, value, body, is_used),
            Expr::Lambda { .. } => return self.lambda(node),
            Expr::Class { body, .. } => return self.class(node, body),
            Expr::Yield { value } => nif!(at => (yield {self.ty(ty)} {self.operand(value)?.node})),
            Expr::Await { value } => nif!(at => (await {self.ty(ty)} {self.operand(value)?.node})),
            _ => return Ok(self.read(node.as_sym().expect("any other expression is a variable"))),
        };
        Ok(Value::impure(operation, ty))
    }

    /// An assignment, whose value is its last operand.
    fn store<const N: usize>(
        &mut self,
        operands: [&'t Node; N],
        is_used: bool,
        write: impl FnOnce(&mut Self, [Value; N]) -> Value,
    ) -> Written {
        let operands = self.operands(operands)?;
        if !is_used {
            return Ok(write(self, operands));
        }
        let mut temporaries = Temporaries::default();
        let operands = operands.map(|operand| self.hold(&mut temporaries, operand));
        let value = operands[N - 1].clone();
        let stored = write(self, operands);
        let result = self.after(stored.effect(), value);
        Ok(self.with(temporaries, result))
    }

    fn temporary(&mut self, name: Name, value: &'t Node, body: &'t Node, is_used: bool) -> Written {
        let (at, ty, value) = (self.at, self.held_type(name), self.operand(value)?);
        let temp = nif!(at => (temp {Def(name)} {self.ty(ty)} {self.fit(value, ty).node}));
        let body = self.narrowest(body, is_used);
        Ok(Value::impure(nif!(at => (let {self.ty(body.ty)} (temps {temp}) {body.node})), body.ty))
    }

    fn collection(
        &mut self,
        node: &Node,
        container: Container,
        items: impl IntoIterator<Item = &'t Node>,
    ) -> Written {
        let items = nodes(self.sequence(items, |this, item| this.narrowest(item, true))?);
        let first = self.analysis().site(self.version, node, container);
        let ty = Type::holding(container, first.expect("a literal that is reached has its cells"));
        let (at, written) = (self.at, self.ty(ty));
        let collection = match container {
            Container::List => nif!(at => (list {written} {..items})),
            Container::Tuple => nif!(at => (tuple {written} {..items})),
            Container::Set => nif!(at => (set {written} {..items})),
            _ => nif!(at => (dict {written} {..items})),
        };
        Ok(Value::impure(collection, ty))
    }

    /// The parts before one that does not complete are still turned to text.
    fn format(&mut self, parts: &'t [Node]) -> Written {
        let mut written = Vec::new();
        for part in parts {
            let part = self.expression(part);
            written.push(part.node);
            if part.ty.is_never() {
                break;
            }
        }
        Ok(Value::impure(nif!(self.at => (format {..written})), Type::STRING))
    }

    fn binary(&mut self, operator: Name, left: &'t Node, right: &'t Node, ty: Type) -> Written {
        let (at, known) = (self.at, Operator::from_word(operator));
        if let Some(Operator::Equal | Operator::Unequal) = known
            && let Some((operand, kind)) = kind_test(self.program, left, right)
        {
            let operand = self.operand(operand)?;
            let test = self.is_kind(operand, kind);
            let is_negated = known == Some(Operator::Unequal);
            return Ok(if is_negated { Value::test(nif!(at => (not {test.node}))) } else { test });
        }
        let [a, b] = self.operands([left, right])?;
        if known == Some(Operator::Of) && self.is_decided_by_shape(a.ty, b.ty) {
            let mut temporaries = Temporaries::default();
            let value = self.hold(&mut temporaries, a);
            let test = self.is_of(value, b.ty);
            let test = self.after(b.effect(), test);
            return Ok(self.with(temporaries, test));
        }
        Ok(Value::impure(
            nif!(at => (binary {self.ty(ty)} {Ident(operator)} {a.node} {b.node})),
            ty,
        ))
    }

    fn is_kind(&mut self, value: Value, kind: Kind) -> Value {
        Value::test(nif!(self.at => (iskind {value.node} {Ident(Name::new(kind.name()))})))
    }

    /// Whether `value of class` needs no look at the ancestors that a class has at run time.
    fn is_decided_by_shape(&self, value: Type, class: Type) -> bool {
        let store = &self.analysis().store;
        let is_builtin = |object: &Object| matches!(object, Object::Builtin(_));
        match store.sole_object(class) {
            _ if value.is_dynamic() => false,
            Some(Object::Class(_)) => true,
            // `Integer of Integer` holds too.
            Some(Object::Builtin(builtin)) => {
                matches!(builtin.get().home, Home::Class(_))
                    && !store.objects(value).iter().any(is_builtin)
            }
            _ => false,
        }
    }

    fn is_of(&mut self, value: Value, class: Type) -> Value {
        let class = self.analysis().store.sole_object(class);
        if let Some(Object::Builtin(builtin)) = class
            && let Home::Class(kind) = builtin.get().home
        {
            return self.is_kind(value, kind);
        }
        let (inside, outside) = self.partition(value.ty, |this, object| {
            let Object::Class(ancestor) = class? else { return None };
            this.program.descends(object.class()?, ancestor).then_some(())
        });
        let arms = inside.into_iter().map(|(ty, ())| (ty, self.literal(Literal::Boolean(true))));
        let default = (!outside.is_never()).then(|| self.literal(Literal::Boolean(false)));
        self.choose(Type::BOOLEAN, &value, arms.collect(), default)
    }

    /// Whether an expression is truthy.
    pub fn condition(&mut self, node: &'t Node) -> Value {
        let at = node.pos();
        let (left, right) = match Expr::of(node) {
            Expr::Not { operand } => {
                let operand = self.condition(operand);
                return Value::impure(nif!(at => (not {operand.node})), Type::BOOLEAN);
            }
            Expr::And { left, right } | Expr::Or { left, right } => (left, right),
            Expr::True {} | Expr::False {} => return self.narrowest(node, true),
            _ => {
                let value = self.expression(node);
                return self.at_node(node, |this| this.truth(value));
            }
        };
        let (left, right) = (self.condition(left).node, self.condition(right).node);
        Value::test(match Expr::of(node) {
            Expr::And { .. } => nif!(at => (and {left} {right})),
            _ => nif!(at => (or {left} {right})),
        })
    }

    fn truth(&self, value: Value) -> Value {
        if value.ty == Type::BOOLEAN || value.ty.is_never() {
            return value;
        }
        Value::test(nif!(self.at => (truth {value.node})))
    }

    /// `left and right` or `left or right`, for its value.
    fn either(&mut self, left: &'t Node, right: &'t Node, is_and: bool, ty: Type) -> Written {
        let mut temporaries = Temporaries::default();
        let first = self.operand(left)?;
        let first = self.hold(&mut temporaries, first);
        let test = self.truth(first.clone()).node;
        let deciding = if is_and { first.ty.falsey() } else { first.ty.without(Scalars::NIL) };
        let kept = if deciding.is_never() { self.unreachable() } else { first };
        let second = self.expression(right);
        let (then, otherwise) = if is_and { (second, kept) } else { (kept, second) };
        let result = self.conditional(ty, test, then, otherwise);
        Ok(self.with(temporaries, result))
    }

    fn handles(&mut self, error: Name, classes: &'t Node) -> Written {
        let listed = nodes(self.arguments(handled_classes(classes))?);
        let error = self.read(error).node;
        Ok(Value::test(match Expr::of(classes) {
            Expr::Tuple { .. } => nif!(self.at => (ofany {error} {..listed})),
            _ => nif!(self.at => (handles {error} {..listed})),
        }))
    }

    fn class(&mut self, node: &'t Node, body: &'t Node) -> Written {
        let (at, id) = (self.at, self.program.class_at(node));
        let class = &self.program.classes[id];
        let parents = nodes(self.arguments(class.parents)?);
        let ty =
            if class.is_fixed { self.type_of_objects(vec![Object::Class(id)]) } else { Type::ANY };
        let made =
            Value::impure(nif!(at => (newclass {self.ty(ty)} {class.title} {..parents})), ty);
        let (mut temporaries, mut statements) = (Temporaries::default(), Vec::new());
        let object = self.hold(&mut temporaries, made);
        // What follows a body that is not reached to its end would name variables that it lacks.
        let completes = self.statements(body, &mut statements) && !self.type_at(node).is_never();
        for member in class.members.iter().filter(|_| completes) {
            let (global, name) = (Global::Member(id, member.name), Ident(member.name));
            let value = self.read(member.variable);
            if !class.is_fixed {
                statements.push(nif!(at => (define {&object.node} {name} {value.node})));
            } else if self.unit.contents(global).1 || self.unit.constant_in(global).is_none() {
                statements.push(self.write_global(global, value));
            } else {
                statements.extend(value.effect());
            }
            if self.program.marked_attributes.contains(&member.name) {
                let module = if member.private { self.module_number() } else { 0 };
                let flags = Flags::CONST.when(member.constant);
                statements.push(nif!(at => (restrict {&object.node} {name} {module} {flags})));
            }
        }
        let result = self.after(statements, object);
        Ok(self.with(temporaries, result))
    }
}
