//! Selects expressions.

use super::code::{Code, Diverged, Selected, runtime};
use super::operand::{Operand, Rep};
use crate::japl::library::{self, BuiltinId, Home, Kind};
use crate::japl::resolved::Operator;
use crate::japl::typed::{Expr, Flags, Object, Part, literal};
use crate::japl::types::{Container, Literal, Scalars, Type};
use crate::nif::{Name, Node, nif};
use crate::runtime::api::{Constant, Function};

const CHECKED: &str = "the checker has seen this form";

impl<'t> Code<'_, '_, 't> {
    pub fn type_of(&self, node: &Node) -> Type {
        match node.as_sym() {
            Some(variable) => self.variable_type(variable),
            None => self.declarations.stated_type(node).expect(CHECKED),
        }
    }

    /// Runs `write` as the operation at `node`.
    pub fn at_node<T>(&mut self, node: &Node, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.at, node.pos());
        let result = write(self);
        self.at = outer;
        result
    }

    /// The value, in the representation of its type.
    pub fn expression(&mut self, node: &'t Node) -> Selected<Operand> {
        self.at_node(node, |this| {
            if let Some(variable) = node.as_sym() {
                return this.read(variable);
            }
            let ty = this.type_of(node);
            let value = this.select(node, ty)?;
            if ty.is_never() { Err(Diverged) } else { Ok(this.settle(value, ty)) }
        })
    }

    pub fn operands<const N: usize>(&mut self, nodes: [&'t Node; N]) -> Selected<[Operand; N]> {
        let mut values = smallvec::SmallVec::<[_; 4]>::new();
        for node in nodes {
            values.push(self.expression(node)?);
        }
        let mut values = values.into_iter();
        Ok(std::array::from_fn(|_| values.next().expect("each node has a value")))
    }

    pub fn arguments(&mut self, nodes: &'t [Node]) -> Selected<Vec<Operand>> {
        nodes.iter().map(|node| self.expression(node)).collect()
    }

    fn select(&mut self, node: &'t Node, ty: Type) -> Selected<Operand> {
        let expr = Expr::of(node);
        if let Some((container, _, items)) = expr.as_collection() {
            return self.tabled(node).map_or_else(|| self.collection(container, ty, items), Ok);
        }
        Ok(match expr {
            Expr::Static { .. } => self.static_value(ty),
            Expr::ErrorClass { name } => {
                runtime!(self.jp_error_class(library::exception(name.as_str()).expect(CHECKED)))
            }

            Expr::As { value, .. } => self.expression(value)?,
            Expr::Let { temps, body, .. } => {
                self.temporaries(temps.children())?;
                self.expression(body)?
            }
            Expr::Do { body, value, .. } => {
                body.children().iter().try_for_each(|statement| self.statement(statement))?;
                self.expression(value)?
            }
            Expr::Inlined { title, body, .. } => self.inlined(title, body, ty)?,
            Expr::Cond { test, then, otherwise, .. } => {
                let test = self.condition(test)?;
                self.choose(test, ty, |this, holds| {
                    this.expression(if holds { then } else { otherwise })
                })?
            }
            Expr::Match { subject, arms, .. } => self.choose_arm(subject, arms, ty)?,

            Expr::Truth { .. }
            | Expr::Not { .. }
            | Expr::And { .. }
            | Expr::Or { .. }
            | Expr::IsSet { .. }
            | Expr::HasField { .. } => {
                let truth = self.condition(node)?;
                self.copy("t", Operand::boolean(truth))
            }
            Expr::IsKind { value, kind } => {
                let value = self.expression(value)?;
                Operand::boolean(
                    self.has_kind(&value, Kind::named(kind.as_bytes()).expect(CHECKED)),
                )
            }
            Expr::Handles { error, classes } => {
                let [error, classes] = self.operands([error, classes])?;
                runtime!(self.jp_handles(error, classes))
            }
            Expr::OfAny { value, classes } => self.is_of_any(value, classes)?,

            Expr::Format { parts } => self.format(parts)?,
            Expr::Neg { operand, .. } => self.expression(operand).map(|it| self.negate(&it))?,
            Expr::Invert { operand, .. } => self.expression(operand).map(|it| self.invert(&it))?,
            Expr::Binary { operator, left, right, .. } => {
                self.binary(Operator::from_word(operator).expect(CHECKED), left, right, ty)?
            }
            Expr::Index { owner, index, .. } => {
                let [owner, index] = self.operands([owner, index])?;
                self.index(&owner, index, ty)?
            }
            Expr::Slice { owner, start, stop, step, .. } => {
                let parts = self.operands([owner, start, stop, step])?;
                self.slice(parts)
            }
            Expr::SetIndex { owner, index, value } => {
                let [owner, index, value] = self.operands([owner, index, value])?;
                self.set_index(&owner, index, &value)?
            }
            Expr::DelIndex { owner, index } => {
                let [owner, index] = self.operands([owner, index])?;
                runtime!(self.jp_delete_index(owner, index))
            }

            Expr::Iterable { source, .. } => {
                let source = self.expression(source)?;
                self.iterable(&source, ty)?
            }
            Expr::HasItem { iterable, index } => {
                let [iterable, index] = self.operands([iterable, index])?;
                let has_item = self.has_item(&iterable, &index);
                self.atom(has_item)
            }
            Expr::Item { iterable, index, .. } => {
                let [iterable, index] = self.operands([iterable, index])?;
                let item = self.found_item(&iterable, &index);
                self.atom(item)
            }
            Expr::ValueAt { key, .. } => {
                let value = runtime!(self.jp_cursor_value(&self.cursors[&key]));
                self.copy("value", value)
            }

            Expr::Assign { name, value } => {
                let value = self.expression(value)?;
                self.store(self.place_of(name), &value)
            }
            Expr::Unset { name } => self.clear(self.place_of(name)),
            Expr::New { fields, .. } => self.construct(ty, fields)?,
            Expr::Field { owner, name, .. } => self.field(owner, name, ty)?,
            Expr::SetField { owner, name, value } => {
                let [owner, value] = self.operands([owner, value])?;
                self.with_field(owner, name, ty, |this, place| this.store(place, &value))?
            }
            Expr::UnsetField { owner, name } => {
                let owner = self.expression(owner)?;
                self.with_field(owner, name, ty, Self::clear)?
            }

            Expr::Call { proc, args, .. } => self.call(proc, args)?,
            Expr::Apply { home, name, args, .. } => {
                let builtin = BuiltinId::spelled(home, name).expect(CHECKED).get();
                let args = self.arguments(args)?;
                self.call_builtin(builtin, &args, ty)?
            }
            Expr::Yield { value, .. } => self.suspend(value, Function::jp_frame_value)?,
            Expr::Await { value, .. } if self.routine.flags.contains(Flags::ASYNC) => {
                self.suspend(value, Function::jp_frame_awaited)?
            }
            _ => match literal(node) {
                Some(literal) => self.literal(literal),
                None => self.leave_to_runtime(expr, ty)?,
            },
        })
    }

    /// The forms that are one call of the runtime, whatever the types of their operands.
    fn leave_to_runtime(&mut self, expr: Expr<'t>, ty: Type) -> Selected<Operand> {
        let at = self.at;
        let number = |number: i64| nif!(at => {number});
        Ok(match expr {
            Expr::Bind { member, receiver, .. } => {
                let [member, receiver] = self.operands([member, receiver])?;
                runtime!(self.jp_bind_member(member, receiver))
            }
            Expr::Native { signature, args, .. } => self.call_native(signature, args, ty)?,
            Expr::Receiver { bound, .. } => {
                let receiver = runtime!(self.jp_bound_receiver(self.expression(bound)?));
                self.copy("receiver", receiver)
            }
            Expr::DynamicCall { callee, args, .. } => self.call_dynamically(callee, args)?,
            Expr::GetAttr { owner, name, module, .. } => {
                let owner = self.expression(owner)?;
                runtime!(self.jp_get_attribute(owner, self.text(name), number(module)))
            }
            Expr::SetAttr { owner, name, module, value } => {
                let [owner, value] = self.operands([owner, value])?;
                runtime!(self.jp_set_attribute(owner, self.text(name), number(module), value))
            }
            Expr::DelAttr { owner, name, module } => {
                let owner = self.expression(owner)?;
                runtime!(self.jp_delete_attribute(owner, self.text(name), number(module)))
            }
            Expr::NewClass { title, parents, .. } => self.new_class(ty, title, parents)?,
            Expr::Define { class, name, value } => {
                let [class, value] = self.operands([class, value])?;
                runtime!(self.jp_class_define(class, self.text(name), value))
            }
            Expr::Restrict { class, name, module, flags } => {
                let class = self.expression(class)?;
                let is_constant =
                    nif!(at => {Flags::read(flags, Flags::CONST) == Ok(Flags::CONST)});
                runtime!(self.jp_class_mark(class, self.text(name), is_constant, number(module)))
            }
            Expr::Await { value, .. } => runtime!(self.jp_block_on(self.expression(value)?)),
            Expr::Callee { .. } => runtime!(self.jp_callee(self.implicit_param())),
            Expr::Argument { index, .. } => {
                runtime!(self.jp_argument(self.implicit_param(), number(index)))
            }
            Expr::Given { index } => {
                runtime!(self.jp_is_given(self.implicit_param(), number(index)))
            }
            Expr::Remaining { index } => {
                runtime!(self.jp_remaining(self.implicit_param(), number(index)))
            }
            Expr::Unreachable {} => return Err(Diverged),
            Expr::Throw { class, message } => {
                let class = library::exception(class.as_str()).expect(CHECKED);
                runtime!(self.jp_throw(class, self.expression(message)?))
            }
            Expr::Unbound { name } => runtime!(self.jp_throw_unbound(nif!(at => {name}))),
            Expr::NoAttribute { owner, name } => {
                runtime!(self.jp_throw_no_attribute(self.expression(owner)?, self.text(name)))
            }
            Expr::Arity { title, least, most, given } => {
                let title = self.literal(Literal::String(title));
                runtime!(self.jp_throw_arity(title, number(least), number(most), number(given)))
            }
            Expr::InitResult {} => runtime!(self.jp_throw_init_result()),
            _ => unreachable!("`select` has a case for {expr:?}"),
        })
    }

    fn temporaries(&mut self, temps: &'t [Node]) -> Selected<()> {
        for temp in temps {
            let Part::Temp { name, ty, value } = Part::of(temp) else { continue };
            let value = self.expression(value)?;
            let value = self.narrow(&value, self.types.of(ty));
            let atom = self.atom(value);
            self.name(name, atom);
        }
        Ok(())
    }

    pub fn literal(&mut self, literal: Literal<'_>) -> Operand {
        Operand::new(self.unit.literal(self.at, literal), literal.into())
    }

    /// The name of an attribute, as a string.
    fn text(&mut self, name: Name) -> Operand {
        self.literal(Literal::String(name.as_bytes()))
    }

    /// The runtime makes the class of a kind of value when that is first needed.
    fn static_value(&mut self, ty: Type) -> Operand {
        match self.declarations.static_object(ty).expect(CHECKED) {
            class @ Object::Builtin(builtin) if matches!(builtin.get().home, Home::Class(_)) => {
                runtime!(self.jp_value_class(self.shape(class)))
            }
            object => Operand::object(self.unit.address_of(self.at, object)),
        }
    }

    fn new_class(&mut self, ty: Type, title: &[u8], parents: &'t [Node]) -> Selected<Operand> {
        let parents = self.arguments(parents)?;
        let shape = match self.types.sole_object(ty) {
            Some(fixed) => self.shape(fixed),
            None => nif!(self.at => {Constant::JP_CLASS}),
        };
        let class = runtime!(self.jp_class_new(self.literal(Literal::String(title)), shape));
        for parent in parents {
            runtime!(self.jp_class_inherit(&class, parent));
        }
        Ok(class)
    }

    fn is_of_any(&mut self, value: &'t Node, classes: &'t [Node]) -> Selected<Operand> {
        let (value, classes) = (self.expression(value)?, self.arguments(classes)?);
        let matches = self.copy("matches", Operand::boolean(nif!(self.at => (false))));
        for class in classes {
            self.unless(matches.node.clone(), |this| {
                let found = runtime!(this.jp_is_of(&value, class));
                this.assign(matches.node.clone(), found.node);
                Ok(())
            });
        }
        Ok(matches)
    }

    /// A test as an expression, which the next statement may outdate.
    pub fn condition(&mut self, node: &'t Node) -> Selected<Node> {
        let at = node.pos();
        self.at_node(node, |this| match Expr::of(node) {
            Expr::Truth { value } => this.expression(value).map(|value| this.truth(&value)),
            Expr::Not { operand } => Ok(nif!(at => (not {this.condition(operand)?}))),
            Expr::And { left, right } => this.short_circuit(left, right, true),
            Expr::Or { left, right } => this.short_circuit(left, right, false),
            Expr::IsSet { global } => Ok(this.place_of(global).flag.expect(CHECKED)),
            Expr::HasField { owner, name } => this.has_field(owner, name),
            _ => Ok(this.expression(node)?.node),
        })
    }

    fn short_circuit(&mut self, left: &'t Node, right: &'t Node, is_and: bool) -> Selected<Node> {
        let (at, first) = (self.at, self.condition(left)?);
        let (setup, second) = self.capture(|this| this.condition(right));
        match second {
            Ok(second) if setup.is_empty() && is_and => Ok(nif!(at => (and {first} {second}))),
            Ok(second) if setup.is_empty() => Ok(nif!(at => (or {first} {second}))),
            second => {
                let truth = self.copy("t", Operand::boolean(first)).node;
                let update = second.ok().map(|second| nif!(at => (asgn {&truth} {second})));
                let undecided = if is_and { truth.clone() } else { nif!(at => (not {&truth})) };
                self.emit(nif!(at => (if (elif {undecided} (stmts {..setup} {..update})))));
                Ok(truth)
            }
        }
    }

    pub fn truth(&mut self, value: &Operand) -> Node {
        let (at, present) = (self.at, value.ty.without(Scalars::NIL));
        if value.rep == Rep::Boolean {
            return value.node.clone();
        }
        let sized = [Kind::List, Kind::String, Kind::Dict, Kind::Set]
            .into_iter()
            .find(|&kind| present.is_kind(kind));
        if sized.is_none() && !present.falsey().is_never() {
            return runtime!(self.jp_truthy(value)).node;
        }
        let is_present = nif!(at => (not {self.is_nil(value)}));
        match sized.map(|kind| nif!(at => (neq {self.length(kind, value).node} 0))) {
            Some(has_items) if value.ty == present => has_items,
            Some(has_items) => nif!(at => (and {is_present} {has_items})),
            None => is_present,
        }
    }

    pub fn is_nil(&mut self, value: &Operand) -> Node {
        match value.rep {
            _ if !value.ty.may_be(Scalars::NIL) => nif!(self.at => (false)),
            _ if value.ty == Type::NIL => nif!(self.at => (true)),
            Rep::Ref => nif!(self.at => (eq {&value.node} (nil))),
            _ => runtime!(self.jp_is_nil(value)).node,
        }
    }

    /// Gives a list that the runtime has made the storage that its type has.
    pub fn adopt(&mut self, list: &Operand, ty: Type) {
        if let Some(items) = ty.container(Container::List) {
            runtime!(self.jp_list_adopt(list, self.item_rep(items).storage()));
        }
    }
}
