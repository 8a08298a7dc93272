//! Interprets expressions.

use super::Analysis;
use super::object::Object;
use super::statement::Frame;
use super::warning::Fault;
use crate::japl::library::{Builtin, BuiltinId, Kind};
use crate::japl::program::NodeId;
use crate::japl::resolved::{Expr, Operator};
use crate::japl::types::{Cell, Container, Literal, Scalars, Type};
use crate::nif::{Name, Node};

impl<'t> Frame<'_, '_, 't> {
    pub fn expression(&mut self, node: &'t Node) -> Type {
        if self.reach.is_none() {
            return Type::NEVER;
        }
        let ty = self.evaluate(node).unwrap_or(Type::NEVER);
        self.record(node, ty)
    }

    /// An expression whose value is not used.
    pub fn effect(&mut self, node: &'t Node) {
        if let Expr::And { .. } | Expr::Or { .. } = Expr::of(node) {
            let untaken = self.condition(node);
            self.merge(untaken);
        } else {
            self.expression(node);
        }
    }

    pub fn record(&mut self, node: &Node, mut ty: Type) -> Type {
        if self.program.untyped && !ty.is_never() {
            self.analysis.store.escape(ty);
            ty = Type::ANY;
        }
        if let Some(trace) = &mut self.analysis.store.trace {
            trace.evaluated(node, ty);
        }
        self.analysis.versions[self.version].types.insert(NodeId::of(node), ty);
        ty
    }

    /// The types of some expressions, or nothing if one of them gives no value.
    pub fn operands<const N: usize>(&mut self, nodes: [&'t Node; N]) -> Option<[Type; N]> {
        Some(nodes.map(|node| self.expression(node))).filter(|types| !types.contains(&Type::NEVER))
    }

    pub fn arguments(&mut self, nodes: &'t [Node]) -> Option<Vec<Type>> {
        let types: Vec<_> = nodes.iter().map(|node| self.expression(node)).collect();
        Some(types).filter(|types| !types.contains(&Type::NEVER))
    }

    fn evaluate(&mut self, node: &'t Node) -> Option<Type> {
        if let Some(literal) = Literal::written(node) {
            return Some(literal.into());
        }
        Some(match Expr::of(node) {
            Expr::Builtin { .. }
            | Expr::Intrinsic { .. }
            | Expr::Provided { .. }
            | Expr::Namespace { .. } => self.analysis.type_of_constant(node),
            Expr::Native { signature, args } => {
                let args = self.arguments(args)?;
                self.call_native(signature, &args)
            }
            Expr::Primitive { name, args } => {
                let args = self.arguments(args)?;
                self.call_builtin(node, BuiltinId::primitive(name)?, &args)
            }
            Expr::List { items } => self.collection(node, Container::List, items)?,
            Expr::Set { items } => self.collection(node, Container::Set, items)?,
            Expr::Tuple { items } => self.collection(node, Container::Tuple, items)?,
            Expr::Dict { entries } => {
                self.collection(node, Container::Dict, entries.iter().flat_map(Node::children))?
            }
            Expr::Format { parts } => {
                self.arguments(parts)?.into_iter().for_each(|part| self.analysis.show(part));
                Type::STRING
            }
            Expr::Neg { operand } | Expr::Invert { operand } => {
                let [operand] = self.operands([operand])?;
                self.unary(node, operand)
            }
            Expr::Not { operand } => {
                let untaken = self.condition(operand);
                self.merge(untaken);
                Type::BOOLEAN
            }
            Expr::Binary { operator, left, right } => {
                let [left, right] = self.operands([left, right])?;
                self.binary(node, Operator::from_word(operator)?, left, right)
            }
            Expr::And { left, right } => self.either(left, right, true),
            Expr::Or { left, right } => self.either(left, right, false),
            Expr::Handles { classes, .. } => {
                // A tuple that is written here is never made, so that its classes do not mix.
                self.arguments(handled_classes(classes))?;
                Type::BOOLEAN
            }
            Expr::Call { callee, args } => self.call(node, callee, args)?,
            Expr::Attr { owner, name } => {
                let [owner] = self.operands([owner])?;
                self.check_attribute(node, owner, name);
                self.attribute(owner, name)
            }
            Expr::Index { owner, index: at } => {
                let [owner, index] = self.operands([owner, at])?;
                self.index(node, owner, index, self.program.integer(at))
            }
            Expr::Unpack { value, .. } => {
                let [value] = self.operands([value])?;
                self.unpack(node, value)
            }
            Expr::ModuleNumber {} => Type::NATURAL,
            Expr::Slice { owner, start, stop, step } => {
                let [owner, ..] = self.operands([owner, start, stop, step])?;
                self.slice(node, owner)
            }
            Expr::Assign { name, value } => {
                let [value] = self.operands([value])?;
                self.assign(name, value);
                value
            }
            Expr::SetAttr { owner, name, value } => {
                let [owner, value] = self.operands([owner, value])?;
                self.set_attribute(owner, name, value);
                value
            }
            Expr::SetIndex { owner, index, value } => {
                let [owner, index, value] = self.operands([owner, index, value])?;
                self.set_index(owner, index, value);
                value
            }
            Expr::Let { name, value, body } => {
                let [value] = self.operands([value])?;
                self.assign(name, value);
                self.expression(body)
            }
            Expr::Lambda { .. } => self.lambda(node)?,
            Expr::Class { body, .. } => self.class(node, body)?,
            Expr::Yield { value } => {
                let [value] = self.operands([value])?;
                self.suspend(value)
            }
            Expr::Await { value } => {
                let [value] = self.operands([value])?;
                self.wait(value)
            }
            _ => self.read(node.as_sym()?),
        })
    }

    /// The first cell of a container that this node makes.
    pub fn site(&mut self, node: &Node, container: Container) -> Cell {
        let Analysis { versions, store, .. } = &mut *self.analysis;
        let sites = &mut versions[self.version].sites;
        *sites.entry((NodeId::of(node), container)).or_insert_with(|| store.container(container))
    }

    /// A new container, all of whose cells hold `items`.
    pub fn filled(&mut self, node: &Node, container: Container, items: Type) -> Type {
        let first = self.site(node, container);
        container.cells(first).for_each(|cell| self.analysis.store.flow(cell, items));
        Type::holding(container, first)
    }

    /// A literal, from its items, or its keys and values in turn.
    fn collection(
        &mut self,
        node: &Node,
        container: Container,
        items: impl IntoIterator<Item = &'t Node>,
    ) -> Option<Type> {
        let first = self.site(node, container);
        for (index, item) in items.into_iter().enumerate() {
            let [item] = self.operands([item])?;
            self.analysis.store.flow(container.cell_of(first, index), item);
        }
        Some(Type::holding(container, first))
    }

    /// `left and right` or `left or right`, for its value.
    fn either(&mut self, left: &'t Node, right: &'t Node, on_truth: bool) -> Type {
        let first = self.expression(left);
        let falsey = self.split(left, first);
        let (skipped, kept) = if on_truth {
            (falsey, first.falsey())
        } else {
            (std::mem::replace(&mut self.reach, falsey), first.without(Scalars::NIL))
        };
        let second = self.expression(right);
        let kept = if skipped.is_some() { kept } else { Type::NEVER };
        self.merge(skipped);
        self.analysis.store.join(kept, second)
    }

    fn index(&mut self, node: &Node, owner: Type, index: Type, known: Option<i64>) -> Type {
        let mut item = self.analysis.held(owner, Container::Dict, 1);
        let sequences =
            owner.without(Scalars::NIL | Scalars::BOOLEAN | Scalars::NUMBER).without_objects();
        let mut sequences =
            [Container::Dict, Container::Set, Container::Generator, Container::Awaitable]
                .into_iter()
                .fold(sequences, |ty, container| ty.with(container, None));
        if !index.may_be(Scalars::INTEGER) {
            sequences = Type::NEVER;
        }
        if sequences.is_never() && owner.container(Container::Dict).is_none() && !owner.is_dynamic()
        {
            return self.fail(node, Fault::Index(owner, index));
        }
        if let Some(position) = known.and_then(|known| usize::try_from(known).ok()) {
            let at = self.analysis.held(
                owner,
                Container::Tuple,
                position.min(Container::Tuple.width() - 1),
            );
            item = self.analysis.store.join(item, at);
            sequences = sequences.less(Kind::Tuple);
        }
        let others = self.analysis.items(sequences);
        self.analysis.store.join(item, others)
    }

    fn slice(&mut self, node: &Node, owner: Type) -> Type {
        let flat = Type::of(
            owner.scalars & (Scalars::STRING | Scalars::BINARY | Scalars::RANGE | Scalars::ANY),
        );
        let tuple = self.rearranged(node, owner.part(Kind::Tuple));
        flat.with(Container::List, owner.container(Container::List)).with(Container::Tuple, tuple)
    }

    /// A tuple with the items of `tuples` in any order, if that has a value.
    pub fn rearranged(&mut self, node: &Node, tuples: Type) -> Option<Cell> {
        tuples.container(Container::Tuple)?;
        let items = self.analysis.items(tuples);
        self.filled(node, Container::Tuple, items).container(Container::Tuple)
    }

    fn set_index(&mut self, owner: Type, index: Type, value: Type) {
        let store = &mut self.analysis.store;
        if owner.is_dynamic() {
            store.escape(index);
            store.escape(value);
        }
        if let Some(items) =
            owner.container(Container::List).filter(|_| index.may_be(Scalars::INTEGER))
        {
            store.flow(items, value);
        }
        if let Some(keys) = owner.container(Container::Dict) {
            store.flow(keys, index);
            store.flow(keys.offset(1), value);
        }
    }

    fn lambda(&mut self, node: &'t Node) -> Option<Type> {
        let function = self.program.function_at(node);
        let closure = self.analysis.closure(function, Some(self.version));
        for (index, param) in self.program.functions[function].params.iter().enumerate() {
            if let Some(default) = param.default {
                let [default] = self.operands([default])?;
                self.analysis.store.flow(self.analysis.closures[closure].defaults[index], default);
            }
        }
        Some(self.analysis.store.object(Object::Closure(closure)))
    }

    fn class(&mut self, node: &'t Node, body: &'t Node) -> Option<Type> {
        let id = self.program.class_at(node);
        let class = &self.program.classes[id];
        let parents = self.arguments(class.parents)?;
        self.statement(body);
        self.reach.as_ref()?;
        let values: Vec<(Name, Type)> =
            class.members.iter().map(|member| (member.name, self.read(member.variable))).collect();
        if !class.is_fixed {
            let everything = parents.into_iter().chain(values.into_iter().map(|(_, ty)| ty));
            everything.for_each(|ty| self.analysis.store.escape(ty));
            return Some(Type::ANY);
        }
        for (name, ty) in values {
            let cell = self.analysis.member_cell(id, name);
            self.analysis.store.flow(cell, ty);
        }
        Some(self.analysis.store.object(Object::Class(id)))
    }
}

/// The expressions that an `except` clause lists.
pub fn handled_classes(classes: &Node) -> &[Node] {
    match Expr::of(classes) {
        Expr::Tuple { items } => items,
        _ => std::slice::from_ref(classes),
    }
}

impl Analysis<'_, '_> {
    /// The type of an expression that names a built-in or a module.
    pub fn type_of_constant(&mut self, node: &Node) -> Type {
        let object = match Expr::of(node) {
            Expr::Builtin { name } => {
                Builtin::global(name.as_str()).map(|it| Object::Builtin(BuiltinId::of(it)))
            }
            Expr::Intrinsic { module, name } => {
                BuiltinId::member(module, name).map(Object::Builtin)
            }
            Expr::Provided { function } => {
                Some(Object::Closure(self.provided(self.program.provided[&function])))
            }
            Expr::Namespace { module } => Some(Object::Module(self.program.module_named(module))),
            _ => None,
        };
        object.map_or(Type::ANY, |object| self.store.object(object))
    }

    /// One cell of a container, for the values of `ty` that are one.
    pub(super) fn held(&mut self, ty: Type, container: Container, cell: usize) -> Type {
        match ty.container(container) {
            Some(first) => self.store.read(first.offset(cell)),
            None => Type::of(ty.scalars & Scalars::ANY),
        }
    }

    /// What iterating over a value gives.
    pub(super) fn items(&mut self, source: Type) -> Type {
        let (mut items, mut pending, mut asked) = (Type::NEVER, vec![source], Vec::new());
        while let Some(source) = pending.pop() {
            let flat = [
                (Scalars::STRING, Type::STRING),
                (Scalars::BYTES, Type::NATURAL),
                (Scalars::BYTE_ARRAY, Type::NATURAL),
                (Scalars::RANGE, Type::INTEGER),
                (Scalars::ANY, Type::ANY),
            ];
            for (_, item) in
                flat.into_iter().filter(|(scalars, _)| source.scalars.contains(*scalars))
            {
                items = self.store.join(items, item);
            }
            for (container, first) in
                source.containers().filter(|(kind, _)| *kind != Container::Awaitable)
            {
                let count = if container == Container::Tuple { container.width() } else { 1 };
                for cell in container.cells(first).take(count) {
                    let item = self.store.read(cell);
                    items = self.store.join(items, item);
                }
            }
            for &object in &*self.store.objects(source) {
                if let Object::Instance(instance) = object
                    && !asked.contains(&instance)
                {
                    asked.push(instance);
                    pending.push(self.call_back(instance, "iter"));
                }
            }
        }
        items
    }

    /// Accounts for turning a value to text, which calls the `toString` methods inside it.
    pub(super) fn show(&mut self, ty: Type) {
        let (mut pending, mut seen) = (vec![ty], rustc_hash::FxHashSet::default());
        while let Some(ty) = pending.pop() {
            for &object in &*self.store.objects(ty) {
                if let Object::Instance(instance) = object {
                    self.call_back(instance, "toString");
                }
            }
            let collections = ty
                .containers()
                .filter(|(kind, _)| !matches!(kind, Container::Generator | Container::Awaitable));
            for cell in collections.flat_map(|(container, first)| container.cells(first)) {
                if seen.insert(self.store.leader(cell)) {
                    pending.push(self.store.read(cell));
                }
            }
        }
    }
}
