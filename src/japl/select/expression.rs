//! Selects expressions.

use super::code::{Code, Diverged, Flow, runtime};
use super::data::Purpose;
use super::operand::{Operand, Rep};
use crate::japl::infer::{BuiltinId, Object, Scalars, Type, handled_classes};
use crate::japl::library::{self, Builtin, Home, Kind, MODULES};
use crate::japl::program::Literal;
use crate::japl::resolved::{Expr, Operator};
use crate::nif::{Name, Node, nif};
use crate::runtime::api::{Constant, Function, jp_string};

impl<'t> Code<'_, '_, 't> {
    /// The type of an expression that is reached.
    pub fn type_of(&self, node: &Node) -> Flow<Type> {
        self.analysis.type_at(self.version, node).ok_or(Diverged)
    }

    /// Runs `write` as the operation at `node`.
    pub fn at_node<T>(&mut self, node: &Node, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.at, node.pos());
        let result = write(self);
        self.at = outer;
        result
    }

    /// The value, in the representation of its type.
    pub fn expression(&mut self, node: &'t Node) -> Flow<Operand> {
        let ty = self.type_of(node)?;
        self.at_node(node, |this| {
            let value = this.select(node, ty)?;
            if ty.is_never() { Err(Diverged) } else { Ok(this.settle(value, ty)) }
        })
    }

    pub fn operands<const N: usize>(&mut self, nodes: [&'t Node; N]) -> Flow<[Operand; N]> {
        let values: Vec<_> =
            nodes.into_iter().map(|node| self.expression(node)).collect::<Flow<_>>()?;
        values.try_into().map_err(|_| Diverged)
    }

    pub fn arguments(&mut self, nodes: &'t [Node]) -> Flow<Vec<Operand>> {
        nodes.iter().map(|node| self.expression(node)).collect()
    }

    fn select(&mut self, node: &'t Node, ty: Type) -> Flow<Operand> {
        if let Some(literal) = Literal::written(node) {
            return Ok(self.literal(literal));
        }
        if let Some(collection) = self.tabled(node) {
            return Ok(collection);
        }
        match Expr::of(node) {
            Expr::Builtin { name } => self.builtin_value(name),
            Expr::Library { name } => {
                let module = MODULES.iter().find(|module| name == **module).ok_or(Diverged)?;
                Ok(Operand::object(self.unit.address_of(self.at, Object::Library(module))))
            }
            Expr::Namespace { module } => Ok(Operand::object(
                self.unit.address_of(self.at, Object::Module(self.program.module_named(module))),
            )),
            Expr::List { items } => self.list(node, items),
            Expr::Tuple { items } => self.tuple(items),
            Expr::Set { items } => self.set(items),
            Expr::Dict { entries } => self.dict(entries),
            Expr::Format { parts } => {
                let shown =
                    parts.iter().map(|part| self.expression(part).map(|value| self.shown(value)));
                let shown = shown.collect::<Flow<Vec<_>>>()?;
                Ok(match &shown[..] {
                    // As with `+`, a loop that adds to one string must not copy it each time.
                    [first, rest @ ..]
                        if first.ty == Type::STRING
                            && !rest.is_empty()
                            && parts[0].as_str().is_none() =>
                    {
                        self.joined(Some(first), rest)
                    }
                    _ => self.joined(None, &shown),
                })
            }
            Expr::Neg { operand } => self.expression(operand).map(|operand| self.negate(&operand)),
            Expr::Invert { operand } => {
                self.expression(operand).map(|operand| self.invert(&operand))
            }
            Expr::Not { .. } => {
                self.condition(node).map(|truth| self.copy("t", Operand::boolean(truth)))
            }
            Expr::Binary { operator, left, right } => {
                self.binary(Operator::from_word(operator).ok_or(Diverged)?, left, right, ty)
            }
            Expr::And { left, right } => self.either(left, right, true, ty),
            Expr::Or { left, right } => self.either(left, right, false, ty),
            Expr::Handles { error, classes } => self.handles(error, classes),
            Expr::Call { callee, args } => self.call(node, callee, args, ty),
            Expr::Attr { owner, name } => {
                self.expression(owner).and_then(|owner| self.attribute(&owner, name, ty))
            }
            Expr::Index { owner, index } => self
                .operands([owner, index])
                .and_then(|[owner, index]| self.index(&owner, index, ty)),
            Expr::Slice { owner, start, stop, step } => {
                self.operands([owner, start, stop, step]).map(|parts| self.slice(parts))
            }
            Expr::Assign { name, value } => {
                let value = self.expression(value)?;
                self.check_set(name);
                let is_used = self.program.variable(name).changes_in_expression;
                let value = if is_used { self.copy("t", value) } else { value };
                self.write(name, &value);
                Ok(value)
            }
            Expr::SetAttr { owner, name, value } => {
                let [owner, value] = self.operands([owner, value])?;
                self.set_attribute(&owner, name, &value).map(|_| value)
            }
            Expr::SetIndex { owner, index, value } => {
                let [owner, index, value] = self.operands([owner, index, value])?;
                self.set_index(&owner, index, &value).map(|_| value)
            }
            Expr::Let { name, value, body } => {
                let value = self.expression(value)?;
                self.bind(name, &value);
                self.expression(body)
            }
            Expr::Lambda { .. } => self.lambda(node),
            Expr::Class { body, .. } => self.class(node, body),
            Expr::Yield { value } => self.suspend(value, Function::jp_frame_value),
            Expr::Await { value } if self.frame.is_some() => {
                self.suspend(value, Function::jp_frame_awaited)
            }
            Expr::Await { value } => {
                self.expression(value).map(|awaited| runtime!(self.jp_block_on(awaited)))
            }
            _ => Ok(self.read(node.as_sym().ok_or(Diverged)?)),
        }
    }

    pub fn literal(&mut self, literal: Literal<'_>) -> Operand {
        let at = self.at;
        let header = |text: Name| nif!(at => (addr (dot {text} {jp_string::header} 0)));
        let node = match literal {
            Literal::Nil => nif!(at => (nil)),
            Literal::Boolean(truth) => nif!(at => {truth}),
            Literal::Integer(integer) => nif!(at => {integer}),
            Literal::Float(real) => nif!(at => {real}),
            Literal::String(text) => header(self.unit.string(text)),
            Literal::Bytes(bytes) => header(self.unit.text(bytes, true)),
        };
        Operand::new(node, literal.into())
    }

    /// The name of an attribute, as a string.
    pub fn name(&mut self, name: Name) -> Operand {
        self.literal(Literal::String(name.as_bytes()))
    }

    /// The module that this code is in, as the runtime numbers it.
    pub fn module_number(&self) -> Node {
        self.number(self.function.module.index() + 1)
    }

    fn builtin_value(&mut self, name: Name) -> Flow<Operand> {
        let Some(builtin) = Builtin::global(name.as_str()) else {
            let error = library::exception(name.as_str()).expect("the checker knows the built-ins");
            return Ok(runtime!(self.jp_error_class(error)));
        };
        let object = Object::Builtin(BuiltinId::of(builtin));
        Ok(match builtin.home {
            Home::Class(_) => {
                runtime!(self.jp_value_class(nif!(self.at => {self.unit.shape(object)})))
            }
            _ => Operand::object(self.unit.address_of(self.at, object)),
        })
    }

    /// Whether an expression is truthy. The result must be used at once.
    pub fn condition(&mut self, node: &'t Node) -> Flow<Node> {
        let at = node.pos();
        let (left, right, is_and) = match Expr::of(node) {
            Expr::Not { operand } => return Ok(nif!(at => (not {self.condition(operand)?}))),
            Expr::And { left, right } => (left, right, true),
            Expr::Or { left, right } => (left, right, false),
            _ => {
                return match Literal::written(node) {
                    Some(Literal::Boolean(truth)) => Ok(nif!(at => {truth})),
                    _ => self
                        .expression(node)
                        .map(|value| self.at_node(node, |this| this.truth(&value))),
                };
            }
        };
        let first = self.condition(left)?;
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

    /// `left and right` or `left or right`, for its value.
    fn either(
        &mut self,
        left: &'t Node,
        right: &'t Node,
        on_truth: bool,
        ty: Type,
    ) -> Flow<Operand> {
        let first = self.expression(left)?;
        let first = self.atom(first);
        let truth = self.truth(&first);
        let is_kept =
            !if on_truth { first.ty.falsey() } else { first.ty.without(Scalars::NIL) }.is_never();
        self.choose(truth, ty, |this, truth| match truth == on_truth {
            true => this.expression(right),
            false if is_kept => Ok(first.clone()),
            false => Err(Diverged),
        })
    }

    fn handles(&mut self, error: Name, classes: &'t Node) -> Flow<Operand> {
        let listed = self.arguments(handled_classes(classes))?;
        let error = self.read(error);
        let matches = self.copy("matches", Operand::boolean(nif!(self.at => (false))));
        for class in listed {
            self.unless(matches.node.clone(), |this| {
                let found = match Expr::of(classes) {
                    Expr::Tuple { .. } => runtime!(this.jp_is_of(&error, class)),
                    _ => runtime!(this.jp_handles(&error, class)),
                };
                this.assign(matches.node.clone(), found.node);
                Ok(())
            });
        }
        Ok(matches)
    }

    /// `yield` or `await`. `received` gives what the frame is resumed with.
    fn suspend(&mut self, value: &'t Node, received: Function) -> Flow<Operand> {
        let value = self.expression(value)?;
        let value = self.convert(&value, Rep::Value);
        self.emit(nif!(self.at => (suspend {value})));
        let received =
            self.runtime(received, &[nif!(self.at => {self.frame.ok_or(Diverged)?}).into()]);
        Ok(self.atom(received))
    }

    fn class(&mut self, node: &'t Node, body: &'t Node) -> Flow<Operand> {
        let id = self.program.class_at(node);
        let class = &self.program.classes[id];
        let parents = self.arguments(class.parents)?;
        let shape = if class.is_fixed {
            nif!(self.at => {self.unit.shape(Object::Class(id))})
        } else {
            nif!(self.at => {Constant::JP_CLASS})
        };
        let object = runtime!(self.jp_class_new(self.literal(Literal::String(class.title)), shape));
        parents.iter().for_each(|parent| _ = runtime!(self.jp_class_inherit(&object, parent)));
        self.statements_of(body)?;
        for member in &class.members {
            let purpose = Purpose::Member(id, member.name);
            if !class.is_fixed {
                runtime!(self.jp_class_define(
                    &object,
                    self.name(member.name),
                    self.read(member.variable)
                ));
            } else if let (ty, is_flagged) = self.unit.contents(purpose)
                && (is_flagged || self.unit.static_object(ty).is_none())
            {
                let (value, home) = (self.read(member.variable), self.global_home(purpose));
                self.store(home, &value);
            }
            if self.program.marked_attributes.contains(&member.name) {
                let home = if member.private { self.module_number() } else { self.number(0) };
                runtime!(self.jp_class_mark(
                    &object,
                    self.name(member.name),
                    nif!(self.at => {member.constant}),
                    home
                ));
            }
        }
        Ok(object)
    }
}
