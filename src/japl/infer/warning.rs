//! Warns of the operations that raise whenever they are reached.
//!
//! Inside a `try` that may be just what the author wants, so those pass in silence.

use rustc_hash::{FxHashMap, FxHashSet};

use super::call::Construction;
use super::object::{ClosureId, Object};
use super::statement::Frame;
use super::{Analysis, VersionId};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::japl::library::source::{PRELUDE, is_in_library};
use crate::japl::library::{ANY_NUMBER, BUILTINS, Builtin, Home};
use crate::japl::program::{FunctionId, NodeId};
use crate::japl::resolved::Operator;
use crate::japl::types::{Scalars, Type};
use crate::nif::{Name, Node, Pos};

pub struct Failure {
    node: NodeId,
    at: Pos,
    is_handled: bool,
    fault: Fault,
}

#[derive(Clone, Copy)]
pub enum Fault {
    Operand(&'static str, Type),
    Operands(Operator, Type, Type),
    Index(Type, Type),
    NotIterable(Type),
    NotCallable(Type),
    NoAttribute(Type, Name),
    Arity(Arity, usize),
}

/// What a callee takes. The counts include its receiver, as those of the TypeError do.
#[derive(Clone, Copy)]
pub struct Arity {
    callee: Object,
    least: usize,
    most: usize,
    receivers: usize,
    declared: Option<FunctionId>,
}

impl Frame<'_, '_, '_> {
    pub fn fail(&mut self, node: &Node, fault: Fault) -> Type {
        let failure = Failure {
            node: NodeId::of(node),
            at: node.pos(),
            is_handled: self.handlers > 0,
            fault,
        };
        self.analysis.versions[self.version].failures.push(failure);
        Type::NEVER
    }

    pub fn has_failed(&self, node: &Node) -> bool {
        self.analysis.versions[self.version]
            .failures
            .last()
            .is_some_and(|last| last.node == NodeId::of(node))
    }

    pub fn check_iterable(&mut self, node: &Node, source: Type) {
        if source.is(Scalars::NIL | Scalars::BOOLEAN | Scalars::NUMBER) {
            self.fail(node, Fault::NotIterable(source));
        }
    }

    pub fn check_attribute(&mut self, node: &Node, owner: Type, name: Name) {
        let mut may_have =
            owner.is_dynamic() || !self.analysis.kinds_with_method(owner, name).is_empty();
        for &object in &*self.analysis.store.objects(owner) {
            may_have |= match object {
                Object::Module(module) => self.program.public_variable(module, name).is_some(),
                _ => !self.lookup(object, name).places.is_empty(),
            };
        }
        if !may_have {
            self.fail(node, Fault::NoAttribute(owner, name));
        }
    }

    pub fn check_call(&mut self, node: &Node, callee: Type, given: usize) {
        let objects = self.analysis.store.objects(callee);
        for &object in &*objects {
            if let Object::Class(class) = object {
                self.analysis.watch(class, Name::new("init"), None);
            }
        }
        let arities: Vec<_> =
            objects.iter().filter_map(|&object| self.analysis.arity(object)).collect();
        if !callee.is_dynamic() && arities.is_empty() {
            self.fail(node, Fault::NotCallable(callee));
        } else if !callee.is_dynamic() {
            self.check_arities(node, &arities, given);
        }
    }

    /// `given` does not count the receiver.
    pub fn check_method_call(
        &mut self,
        node: &Node,
        methods: impl Iterator<Item = Object>,
        given: usize,
    ) {
        let arities = methods.filter_map(|method| self.analysis.arity(method));
        let arities: Vec<_> = arities.map(|arity| Arity { receivers: 1, ..arity }).collect();
        self.check_arities(node, &arities, given);
    }

    fn check_arities(&mut self, node: &Node, arities: &[Arity], given: usize) {
        if let [first, ..] = arities
            && !arities.iter().any(|it| (it.least..=it.most).contains(&(given + it.receivers)))
        {
            self.fail(node, Fault::Arity(*first, given));
        }
    }
}

impl Analysis<'_, '_> {
    /// Nothing for a value that cannot be called.
    fn arity(&self, callee: Object) -> Option<Arity> {
        let of_closure = |closure: ClosureId, receivers: usize| {
            let id = self.closures[closure].function;
            let function = &self.program.functions[id];
            let declared = (!is_in_library(function.at)).then_some(id);
            (function.least(), function.most(), receivers, declared)
        };
        let (least, most, receivers, declared) = match callee {
            Object::Closure(closure) => of_closure(closure, 0),
            Object::Bound(closure, _) => of_closure(closure, 1),
            Object::Class(class) => match self.construction(class) {
                Construction::Plain => (0, 0, 0, None),
                Construction::Init(_, init) => of_closure(init, 1),
                Construction::Dynamic => (0, ANY_NUMBER, 0, None),
            },
            Object::Builtin(builtin) => {
                let Builtin { least, most, home, .. } = builtin.get();
                let receivers = usize::from(matches!(home, Home::Method(_)));
                (*least, *most, receivers, None)
            }
            _ => return None,
        };
        Some(Arity { callee, least, most, receivers, declared })
    }

    /// The versions that some call can still go to.
    pub(super) fn live_versions(&self) -> Vec<VersionId> {
        let mut pending: Vec<_> =
            self.closures.iter().filter_map(|closure| closure.entry).collect();
        let mut live: FxHashSet<_> = pending.iter().copied().collect();
        while let Some(version) = pending.pop() {
            let version = &self.versions[version];
            let reached =
                version.targets.iter().filter(|((call, ..), _)| version.types.contains_key(call));
            pending
                .extend(reached.map(|(_, &target)| target).filter(|&target| live.insert(target)));
        }
        self.versions.indices().filter(|version| live.contains(version)).collect()
    }

    pub fn warn(&self, diagnostics: &mut Diagnostics) {
        let live = self.live_versions();
        let mut failures: Vec<_> =
            live.iter().flat_map(|&version| &self.versions[version].failures).collect();
        let mut counts: FxHashMap<NodeId, isize> = FxHashMap::default();
        failures.iter().for_each(|failure| *counts.entry(failure.node).or_default() += 1);
        if !counts.is_empty() {
            for node in live.iter().flat_map(|&version| self.versions[version].types.keys()) {
                counts.entry(*node).and_modify(|count| *count -= 1);
            }
        }
        // It must fail in every version that reaches it.
        failures.retain(|failure| {
            !failure.is_handled
                && !is_in_library(failure.at)
                && counts.remove(&failure.node).is_some_and(|count| count >= 0)
        });
        failures.sort_by_key(|failure| failure.at);
        failures
            .into_iter()
            .for_each(|failure| diagnostics.report(self.explain(failure.at, failure.fault)));
    }

    fn explain(&self, at: Pos, fault: Fault) -> Diagnostic {
        let ty = |ty| format!("`{}`", self.describe(ty));
        let class =
            if let Fault::NoAttribute(..) = fault { "an AttributeError" } else { "a TypeError" };
        let warning =
            |cause: String| Diagnostic::warning(at, format_args!("this raises {class}: {cause}"));
        match fault {
            Fault::Operand(symbol, operand) => {
                warning(format!("`{symbol}` cannot take {}", ty(operand)))
            }
            Fault::Operands(operator, a, b) => {
                warning(format!("`{}` cannot take {} and {}", symbol(operator), ty(a), ty(b)))
            }
            Fault::Index(owner, index) => {
                warning(format!("{} cannot be indexed with {}", ty(owner), ty(index)))
            }
            Fault::NotIterable(source) => {
                warning(format!("{} cannot be iterated over", ty(source)))
            }
            Fault::NotCallable(callee) => warning(format!("{} cannot be called", ty(callee))),
            Fault::NoAttribute(owner, name) => {
                warning(format!("{} has no attribute `{name}` here", ty(owner)))
                    .suggest(name.as_str(), self.attribute_names(owner))
            }
            Fault::Arity(Arity { callee, least, most, receivers, declared }, given) => {
                let given = given + receivers;
                let counted = if receivers > 0 { ", counting the receiver" } else { "" };
                let (which, bound) = if least == most {
                    ("", least)
                } else if given < least {
                    ("at least ", least)
                } else {
                    ("at most ", most)
                };
                let (name, plural) = (
                    String::from_utf8_lossy(self.title(callee)),
                    if bound == 1 { "" } else { "s" },
                );
                let warning = warning(format!(
                    "`{name}` takes {which}{bound} argument{plural}, but is given {given}{counted}"
                ));
                declared.into_iter().fold(warning, |warning, id| {
                    warning.also(self.program.functions[id].at, "declared here")
                })
            }
        }
    }

    fn attribute_names(&self, owner: Type) -> Vec<&'static str> {
        let has_kind =
            |builtin: &&Builtin| owner.kinds().any(|it| builtin.home == Home::Method(it));
        let mut names: Vec<_> =
            BUILTINS.iter().filter(has_kind).map(|builtin| builtin.name).collect();
        names.extend(owner.kinds().flat_map(|kind| PRELUDE.names(Some(kind))));
        for object in &*self.store.objects(owner) {
            let Some(class) = object.class() else { continue };
            let members = self.program.classes[class]
                .order
                .iter()
                .flat_map(|&ancestor| &self.classes[ancestor].members);
            let fields = self.fields(object.instance().unwrap_or(self.classes[class].common));
            let cells = fields.chain(members.map(|(&name, &cell)| (name, cell)));
            names.extend(
                cells
                    .filter(|(_, cell)| !self.store.peek(*cell).is_never())
                    .map(|(name, _)| name.as_str()),
            );
        }
        names
    }
}

fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Multiply => "*",
        Operator::Divide => "/",
        Operator::FloorDivide => "//",
        Operator::Modulo => "%",
        Operator::Power => "**",
        Operator::BitAnd => "&",
        Operator::BitOr => "|",
        Operator::BitXor => "^",
        Operator::ShiftLeft => "<<",
        Operator::ShiftRight => ">>",
        Operator::Equal => "==",
        Operator::Unequal => "!=",
        Operator::Less => "<",
        Operator::LessEqual => "<=",
        Operator::Greater => ">",
        Operator::GreaterEqual => ">=",
        Operator::Is => "is",
        Operator::Of => "of",
    }
}
