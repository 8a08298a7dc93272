//! Checks expressions.

use rustc_hash::FxHashSet;

use super::{Context, Local, Verifier};
use crate::bridge;
use crate::japl::library::{self, BuiltinId, Home, Kind};
use crate::japl::resolved::Operator;
use crate::japl::typed::error::Fault;
use crate::japl::typed::{Expr, Field, Flags, Object, Part};
use crate::japl::types::{Container, Type};
use crate::nif::{Name, Node, Pos};
use crate::unicode::is_text;

impl<'v> Verifier<'v, '_> {
    pub(super) fn expression(&mut self, node: &Node) -> Type {
        let at = node.pos();
        if let Some(name) = node.as_sym() {
            return self.variable(at, name).map_or(Type::NEVER, |variable| variable.ty);
        }
        let Some(ty) = self.declarations.stated_type(node) else {
            self.report(at, Fault::Expected("of a declared type"));
            return Type::NEVER;
        };
        self.check_numbers(node);
        let expr = Expr::of(node);
        if let Some((container, _, items)) = expr.as_collection() {
            self.collection(at, container, ty, items);
        } else if !self.control(at, expr, ty) && !self.access(at, expr, ty) {
            self.operation(at, expr, ty);
        }
        ty
    }

    /// A number that is no operand is a C `int`.
    fn check_numbers(&mut self, node: &Node) {
        let numbers = match Expr::of(node) {
            Expr::GetAttr { module, .. }
            | Expr::SetAttr { module, .. }
            | Expr::DelAttr { module, .. }
            | Expr::Restrict { module, .. } => [module; 3],
            Expr::Argument { index, .. } | Expr::Given { index } | Expr::Remaining { index } => {
                [index; 3]
            }
            Expr::Arity { least, most, given, .. } => [least, most, given],
            _ => return,
        };
        if !numbers.iter().all(|number| (0..=i32::MAX.into()).contains(number)) {
            self.report(node.pos(), Fault::Expected("written with numbers from 0 to 2^31 - 1"));
        }
    }

    /// Checks a form that binds names or chooses, and gives false for any other.
    fn control(&mut self, at: Pos, expr: Expr<'_>, ty: Type) -> bool {
        match expr {
            Expr::Let { temps, body, .. } => self.within(self.context, |this| {
                for temp in temps.children() {
                    let Part::Temp { name, ty, value } = Part::of(temp) else { continue };
                    let ty = this.ty(ty);
                    this.expect(value, ty);
                    this.declare(temp.pos(), name, ty, false);
                }
                this.expect(body, ty);
            }),
            Expr::Do { body, value, .. } => {
                self.within(Context { returned: None, in_loop: false, ..self.context }, |this| {
                    this.statements(body);
                    this.expect(value, ty);
                });
            }
            Expr::Inlined { body, .. } => {
                let context = Context { returned: Some(ty), in_loop: false, ..self.context };
                self.within(context, |this| this.statements(body));
            }
            Expr::Cond { test, then, otherwise, .. } => {
                self.expect(test, Type::BOOLEAN);
                self.expect(then, ty);
                self.expect(otherwise, ty);
            }
            Expr::Match { subject, arms, .. } => self.arms(at, subject, arms, ty),
            Expr::Not { operand } => self.expect(operand, Type::BOOLEAN),
            Expr::And { left, right } | Expr::Or { left, right } => {
                self.expect(left, Type::BOOLEAN);
                self.expect(right, Type::BOOLEAN);
            }
            _ => return false,
        }
        true
    }

    fn arms(&mut self, at: Pos, subject: &Node, arms: &[Node], result: Type) {
        let (subject, types) = (self.expression(subject), &self.declarations.types);
        let (mut taken, mut has_default) = (Vec::new(), false);
        let (mut kinds, mut objects) = (FxHashSet::default(), FxHashSet::default());
        for arm in arms {
            self.need(arm.pos(), !has_default, "before the `default`");
            let (Part::Case { value, .. } | Part::Default { value }) = Part::of(arm) else {
                continue;
            };
            self.expect(value, result);
            let Part::Case { ty, .. } = Part::of(arm) else {
                has_default = true;
                continue;
            };
            let ty = self.ty(ty);
            if !types.has_shapes(ty) {
                self.report(arm.pos(), Fault::Expected("an arm for objects or kinds of value"));
            } else if !ty.kinds().all(|kind| kinds.insert(kind))
                || !types.objects(ty).iter().all(|&object| objects.insert(object))
            {
                self.report(arm.pos(), Fault::Overlap);
            }
            taken.push(ty);
        }
        let unmatched = types.unmatched(subject, &taken);
        if !has_default && !unmatched.is_never() {
            self.report(at, Fault::Unmatched(self.declarations.describe(unmatched)));
        }
    }

    /// Checks a form for a variable or a record, and gives false for any other.
    fn access(&mut self, at: Pos, expr: Expr<'_>, ty: Type) -> bool {
        match expr {
            Expr::Assign { name, value } => {
                if let Some(ty) = self.assigned(at, name) {
                    self.expect(value, ty);
                }
            }
            Expr::Unset { name } => _ = self.assigned(at, name),
            Expr::IsSet { global } => {
                let flags = self.declarations.globals.get(&global).map(|global| global.flags);
                if flags != Some(Flags::OPTIONAL) {
                    self.report(at, Fault::NotA(global, "an optional global"));
                }
            }
            Expr::New { fields, .. } => self.construction(at, ty, fields),
            Expr::Field { owner, name, .. } => {
                for field in self.fields(owner, name) {
                    self.fit(at, field.ty, ty);
                }
            }
            Expr::Receiver { bound, .. } => {
                let (bound, declarations) = (self.expression(bound), self.declarations);
                let instance = match declarations.types.sole_object(bound) {
                    Some(Object::Bound(_, instance)) => Some(instance),
                    _ => None,
                };
                if instance.is_none() || instance != declarations.sole_record(ty) {
                    self.report(
                        at,
                        Fault::Expected("of the one instance that a method is bound to"),
                    );
                }
            }
            Expr::HasField { owner, name } | Expr::UnsetField { owner, name } => {
                if !self.fields(owner, name).iter().all(|it| it.flags.contains(Flags::OPTIONAL)) {
                    self.report(at, Fault::NotA(name, "an optional field"));
                }
            }
            Expr::SetField { owner, name, value } => {
                let (fields, found) = (self.fields(owner, name), self.expression(value));
                for field in fields {
                    self.fit(value.pos(), found, field.ty);
                }
            }
            _ => return false,
        }
        true
    }

    fn variable(&mut self, at: Pos, name: Name) -> Option<Local> {
        let global = self.declarations.globals.get(&name);
        let global =
            global.map(|global| Local { ty: global.ty, is_assignable: true, is_key: false });
        let variable = self.locals.get(&name).copied().or(global);
        if variable.is_none() {
            self.report(at, Fault::NotA(name, "a variable in scope"));
        }
        variable
    }

    fn assigned(&mut self, at: Pos, name: Name) -> Option<Type> {
        let variable = self.variable(at, name)?;
        if !variable.is_assignable {
            self.report(at, Fault::NotA(name, "a variable that can be assigned"));
        }
        Some(variable.ty)
    }

    fn construction(&mut self, at: Pos, ty: Type, inits: &[Node]) {
        let record = self.declarations.sole_record(ty).map(|it| &self.declarations.records[it]);
        let Some(record) = record.filter(|record| !record.flags.contains(Flags::STATIC)) else {
            return self.report(at, Fault::Expected("of a record that is not static"));
        };
        let mut listed = FxHashSet::default();
        for init in inits {
            let Part::Init { name, value } = Part::of(init) else { continue };
            match record.fields.get(&name) {
                Some(field) if listed.insert(name) => self.expect(value, field.ty),
                Some(_) => self.report(init.pos(), Fault::ListedTwice(name)),
                None => self.report(init.pos(), Fault::NotA(name, "a field of this record")),
            }
        }
    }

    /// The field of this name in each record that `owner` may be of.
    fn fields(&mut self, owner: &Node, name: Name) -> Vec<&'v Field> {
        let (ty, declarations) = (self.expression(owner), self.declarations);
        let field = |object: &Object| match *object {
            Object::Record(record) => declarations.records[record].fields.get(&name),
            _ => None,
        };
        let fields: Option<Vec<_>> = declarations.types.objects(ty).iter().map(field).collect();
        fields.filter(|_| ty.without_objects().is_never()).unwrap_or_else(|| {
            self.report(owner.pos(), Fault::NotA(name, "a field of all that its owner may be"));
            Vec::new()
        })
    }

    fn collection(&mut self, at: Pos, container: Container, ty: Type, items: &[Node]) {
        let Some(first) = ty.sole_container(container) else {
            return self.report(at, Fault::Expected("of a container of its own kind"));
        };
        if container == Container::Dict && !items.len().is_multiple_of(2) {
            self.report(at, Fault::Expected("a dict with a value for each key"));
        }
        for (index, item) in items.iter().enumerate() {
            self.expect(item, self.declarations.types.part(container.cell_of(first, index)));
        }
    }

    fn call(&mut self, at: Pos, name: Name, args: &[Node], ty: Type) {
        let Some(proc) = self.declarations.procs.get(&name) else {
            return self.report(at, Fault::NotA(name, "a proc"));
        };
        if args.len() != proc.params.len() {
            self.report(at, Fault::Arity(name, args.len()));
        }
        for (argument, &(_, wanted)) in args.iter().zip(&proc.params) {
            self.expect(argument, wanted);
        }
        self.fit(at, proc.result, ty);
    }

    fn apply(&mut self, at: Pos, home: Name, name: Name, args: &[Node]) {
        let types: Vec<_> = args.iter().map(|argument| self.expression(argument)).collect();
        let Some(builtin) = BuiltinId::spelled(home, name).map(BuiltinId::get) else {
            return self.report(at, Fault::NotA(name, "a built-in of that home"));
        };
        if !builtin.takes(args.len()) {
            self.report(at, Fault::Arity(name, args.len()));
        } else if let Home::Method(kind) = builtin.home {
            self.fit(args[0].pos(), types[0], types[0].part(kind));
        }
    }

    /// The forms that take operands of any type.
    fn operation(&mut self, at: Pos, expr: Expr<'_>, ty: Type) {
        if let Some(fault) = self.fault_of(expr, ty) {
            self.report(at, fault);
        }
        let (operands, list): (&[&Node], &[Node]) = match expr {
            Expr::Call { proc, args, .. } => return self.call(at, proc, args, ty),
            Expr::Apply { home, name, args, .. } => return self.apply(at, home, name, args),
            Expr::HasItem { iterable, index } | Expr::Item { iterable, index, .. } => {
                self.expression(iterable);
                return self.expect(index, Type::INTEGER);
            }
            Expr::As { value, .. }
            | Expr::Iterable { source: value, .. }
            | Expr::Truth { value }
            | Expr::IsKind { value, .. }
            | Expr::Throw { message: value, .. }
            | Expr::Yield { value, .. }
            | Expr::Await { value, .. } => (&[value], &[]),
            Expr::Neg { operand, .. } | Expr::Invert { operand, .. } => (&[operand], &[]),
            Expr::GetAttr { owner, .. }
            | Expr::DelAttr { owner, .. }
            | Expr::NoAttribute { owner, .. }
            | Expr::Restrict { class: owner, .. } => (&[owner], &[]),
            Expr::Binary { left, right, .. } => (&[left, right], &[]),
            Expr::Handles { error, classes } => (&[error, classes], &[]),
            Expr::Bind { member, receiver, .. } => (&[member, receiver], &[]),
            Expr::Index { owner, index, .. } | Expr::DelIndex { owner, index } => {
                (&[owner, index], &[])
            }
            Expr::SetAttr { owner, value, .. } | Expr::Define { class: owner, value, .. } => {
                (&[owner, value], &[])
            }
            Expr::SetIndex { owner, index, value } => (&[owner, index, value], &[]),
            Expr::Slice { owner, start, stop, step, .. } => (&[owner, start, stop, step], &[]),
            Expr::OfAny { value, classes } => (&[value], classes),
            Expr::Native { args, .. } => (&[], args),
            Expr::DynamicCall { callee, args, .. } => (&[callee], args),
            Expr::Format { parts } | Expr::NewClass { parents: parts, .. } => (&[], parts),
            _ => return,
        };
        for operand in operands.iter().copied().chain(list) {
            self.expression(operand);
        }
    }

    /// What is wrong with such a form, apart from its operands.
    fn fault_of(&self, expr: Expr<'_>, ty: Type) -> Option<Fault> {
        let is_class = matches!(self.declarations.types.sole_object(ty), Some(Object::Class(_)));
        Some(match expr {
            Expr::Native { signature, args, .. } if !bridge::is_sound(signature, args.len()) => {
                Fault::Expected("a sound signature for these arguments")
            }
            Expr::Other(atom) if atom.as_str().is_some_and(|text| !is_text(text)) => {
                Fault::Expected("UTF-8")
            }
            Expr::Static { .. } if self.declarations.static_object(ty).is_none() => {
                Fault::Expected("of a built-in, a module or a static closure")
            }
            Expr::ErrorClass { name } | Expr::Throw { class: name, .. }
                if library::exception(name.as_str()).is_none() =>
            {
                Fault::NotA(name, "a built-in exception")
            }
            Expr::IsKind { kind, .. } if Kind::named(kind.as_bytes()).is_none() => {
                Fault::NotA(kind, "a kind of value")
            }
            Expr::Binary { operator, .. } if Operator::from_word(operator).is_none() => {
                Fault::NotA(operator, "an operator")
            }
            Expr::NewClass { .. } if !is_class && ty != Type::ANY => {
                Fault::Expected("of a class, or of `any`")
            }
            Expr::Restrict { flags, .. } => {
                Fault::NotA(Flags::read(flags, Flags::CONST).err()?, "a flag of this form")
            }
            Expr::ValueAt { key, .. } if !self.locals.get(&key).is_some_and(|it| it.is_key) => {
                Fault::NotA(key, "the variable of a loop over a dict")
            }
            Expr::Yield { .. } if !self.context.in_generator => Fault::Misplaced("in a generator"),
            Expr::Await { .. } if self.context.in_generator => {
                Fault::Misplaced("outside a generator")
            }
            Expr::Callee { .. }
            | Expr::Argument { .. }
            | Expr::Given { .. }
            | Expr::Remaining { .. }
                if !self.context.in_entry =>
            {
                Fault::Misplaced("in an entry")
            }
            _ => return None,
        })
    }
}
