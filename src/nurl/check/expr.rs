//! Expressions: the dispatch on their form, literals, names and conditionals.

use super::names::{Kind as Item, Reach};
use super::type_space::Head;
use super::{Checker, Expected, TypeError, Typed, UNKNOWN, Want};
use crate::nif::{Kind, Name, Node, Pos, nif};
use crate::nurl::operator::Operator;
use crate::nurl::parsed::Expr;
use crate::nurl::types::{BOOL, FLOAT, INT, STR, Shape, VOID};

impl<'t> Checker<'t> {
    /// Types an expression or statement. `want` guides it, but only the arms of a conditional or
    /// match and the end of a block are converted to it.
    pub(super) fn expr(&mut self, node: &'t Node, want: Want) -> Typed {
        let at = node.pos();
        match Expr::of(node) {
            Expr::Other(_) | Expr::Infinity {} | Expr::NegativeInfinity {} => self.atom(node, want),
            Expr::True {} => nif!(at => (lit {*BOOL} 1)).into(),
            Expr::False {} => nif!(at => (lit {*BOOL} 0)).into(),
            Expr::Call { callee, typeargs, args } => {
                self.call(node, callee, typeargs.children(), args)
            }
            Expr::Binary { operator, left, right } => {
                self.binary(node, operator, left, right, want)
            }
            Expr::Not { operand } => self.not(at, operand),
            Expr::Complement { operand } => self.complement(at, operand, want),
            Expr::Member { object, index } => self.member(at, object, index, want),
            Expr::Block { body } => self.block(at, body, want),
            Expr::If { branches, otherwise } => {
                self.conditional(at, branches.children(), otherwise, want)
            }
            Expr::Match { subject, arms } => self.matching(at, subject, arms, want),
            Expr::Try { operand } => self.attempt(at, operand),
            Expr::Return { value } => self.leave(node, value),
            Expr::While { cond, body } => self.while_loop(at, cond, body),
            Expr::ForEach { name, source, body } => self.for_each(at, name, source, body),
            Expr::Break {} => self.jump(node, "break"),
            Expr::Continue {} => self.jump(node, "continue"),
            Expr::Named { value, .. } => self.expr(value, want),
            Expr::Defer { body } => self.defer(at, body),
            Expr::Let { .. } | Expr::Assign { .. } => {
                self.block(at, std::slice::from_ref(node), want)
            }
            Expr::Closure { params, result, body } => {
                self.closure(at, params.children(), result, body)
            }
            Expr::Aggregate { ty, values } => self.aggregate(node, ty, values),
            Expr::Array { element, values } => self.array(at, element, values),
            Expr::Cast { ty, operand } => self.cast(at, ty, operand),
            Expr::ClosurePart { ty, closure, part } => self.closure_part(at, ty, closure, part),
            Expr::SizeOf { ty } => self.size_of(at, ty),
            Expr::Branches { .. } | Expr::Branch { .. } | Expr::Arm { .. } => Typed::unknown(at),
            Expr::Binders { .. } | Expr::TypeArgs { .. } => Typed::unknown(at),
            Expr::Guarded { .. } | Expr::Either { .. } => Typed::unknown(at),
        }
    }

    /// An expression that is converted to the type which its place asks for.
    pub(super) fn expect(&mut self, node: &'t Node, expected: impl Into<Expected>) -> Node {
        self.yielding(node, Want::Type(expected.into())).node
    }

    /// Like [`Self::expr`], and then converted if `want` is a type.
    pub(super) fn yielding(&mut self, node: &'t Node, want: Want) -> Typed {
        let found = self.expr(node, want);
        if let Want::Type(expected) = want { self.coerce(found, expected) } else { found }
    }

    /// Checks expressions only for the errors in them, after an error in what they belong to.
    pub(super) fn skim(&mut self, nodes: &'t [Node]) {
        for node in nodes {
            self.expr(node, Want::Type((*UNKNOWN).into()));
        }
    }

    fn atom(&mut self, node: &Node, want: Want) -> Typed {
        let ty = match node.kind() {
            Kind::Ident(name) => return self.name(name, node.pos(), want),
            Kind::Int(_) | Kind::UInt(_) => *INT,
            Kind::Str(_) => *STR,
            Kind::Float(_) => *FLOAT,
            _ => {
                let sign = if matches!(Expr::of(node), Expr::Infinity {}) { 1.0 } else { -1.0 };
                let at = node.pos();
                let (one, zero) =
                    (nif!(at => (lit {*FLOAT} {sign})), nif!(at => (lit {*FLOAT} 0.0)));
                return super::operator::operation(at, *FLOAT, Operator::Div, one, zero).into();
            }
        };
        nif!(node.pos() => (lit {ty} {node})).into()
    }

    fn name(&mut self, name: Name, at: Pos, want: Want) -> Typed {
        if let Some(local) = self.scopes.find(name) {
            let node = nif!(at => (local {local.ty} {self.reach(local)}));
            return Typed { node, diverges: false, variant_of: local.variant_of };
        }
        self.item_value(name, at, want)
    }

    /// The value of a name that is not a variable.
    pub(super) fn item_value(&mut self, name: Name, at: Pos, want: Want) -> Typed {
        self.global_value(name, at)
            .or_else(|| self.bare_variant(name, at, want))
            .or_else(|| self.function_value(name, at))
            .unwrap_or_else(|| self.unknown_name("name", name, at))
    }

    pub(super) fn is_value(&self, name: Name) -> bool {
        self.scopes.find(name).is_some()
            || self.find(Item::Global, name).is_some()
            || self.find(Item::Variant, name).is_some()
            || self.find_function(name).is_some()
    }

    /// The type of the variable or global of this name.
    pub(super) fn variable_type(&self, name: Name) -> Option<Name> {
        self.scopes.find(name).map(|local| local.ty).or_else(|| Some(self.find_global(name)?.ty))
    }

    /// A variant's name by itself is an `i` that holds its tag.
    fn bare_variant(&mut self, name: Name, at: Pos, want: Want) -> Option<Typed> {
        let mut entries: Vec<_> = self.candidates(Item::Variant, name).collect();
        let best = self.find(Item::Variant, name)?;
        let wanted = want.ty().and_then(|ty| self.head(ty));
        let owner_of = |id: usize| self.items.variants[id].0;
        let is_library = |file: usize| self.items.files[file].is_library;
        if let Some(&entry) = entries.iter().find(|it| wanted == Some(Head::Named(owner_of(it.id))))
        {
            entries = vec![entry];
        } else if best.reach != Reach::Everyone || is_library(best.file) {
            entries.retain(|entry| entry.file == best.file);
        } else {
            entries.retain(|entry| entry.reach == best.reach && !is_library(entry.file));
        }
        let (owner, tag) = self.items.variants[entries[0].id];
        if want.ty() != Some(*UNKNOWN) && entries.iter().any(|other| owner_of(other.id) != owner) {
            let owner = self.items.types[&owner].own_name();
            let help = format!("name the enum, as in `@ {owner} {{ {name} }}`");
            return Some(
                self.error_with(at, TypeError::AmbiguousVariant(name), |error| error.help(help)),
            );
        }
        self.admit(Item::Variant, name, entries[0], at);
        let variant_of = Some(self.instantiate_type(self.items.types[&owner], &[], at));
        Some(Typed { node: nif!(at => (lit {*INT} {tag})), diverges: false, variant_of })
    }

    fn size_of(&mut self, at: Pos, written: &Node) -> Typed {
        let ty = self.resolve(written);
        let bytes = match self.shape(ty) {
            Shape::Void => 0,
            Shape::Bool => 1,
            Shape::Integer { bits, .. } | Shape::Float { bits } => i32::from(bits / 8),
            shape if shape.is_scalar() => 8,
            _ => return nif!(at => (sizeof {*INT} {ty})).into(),
        };
        nif!(at => (lit {*INT} {bytes})).into()
    }

    /// A `b`, or an integer that is true unless it is zero.
    pub(super) fn condition(&mut self, node: &'t Node) -> Node {
        let found = self.expr(node, Want::Hint(*BOOL));
        match self.shape(found.ty()) {
            shape if shape.is_integer() => super::convert::is_not_zero(found.node),
            Shape::Bool | Shape::Unknown => found.node,
            _ if found.diverges || self.is_fallible(found.ty()) => {
                self.coerce(found, (*BOOL).into()).node
            }
            shape => {
                let error = TypeError::Condition(self.spell(found.ty()));
                let help = shape.is_pointer().then_some("compare a pointer with null: `!= p 0`");
                self.error_with(node.pos(), error, |error| error.maybe_help(help)).node
            }
        }
    }

    fn conditional(
        &mut self,
        at: Pos,
        branches: &'t [Node],
        otherwise: &'t Node,
        want: Want,
    ) -> Typed {
        let (mut tests, mut arms) = (Vec::new(), Vec::new());
        for branch in branches {
            if let Expr::Branch { cond, value } = Expr::of(branch) {
                tests.push(self.condition(cond));
                arms.push(self.yielding(value, want));
            }
        }
        if matches!(want, Want::Nothing) && !arms.iter().all(|arm| arm.diverges) {
            self.warn_of_missing_arm(branches, otherwise);
        }
        arms.push(self.yielding(otherwise, want));
        self.join(arms, want, |ty, mut values| {
            let otherwise = values.pop();
            nif!(at => (cond {ty} {branches_node(at, tests, values)} {otherwise}))
        })
    }

    /// Brings the arms of a conditional or match to one type, and gives both to `build`.
    pub(super) fn join(
        &mut self,
        arms: Vec<Typed>,
        want: Want,
        build: impl FnOnce(Name, Vec<Node>) -> Node,
    ) -> Typed {
        let diverges = arms.iter().all(|arm| arm.diverges);
        let mut yielding = arms.iter().filter(|arm| !arm.diverges);
        let variant_of = yielding.clone().next().and_then(|first| first.variant_of);
        let variant_of =
            variant_of.filter(|_| yielding.clone().all(|arm| arm.variant_of == variant_of));
        let (ty, values) = match want {
            Want::Nothing => (*VOID, arms.into_iter().map(|arm| arm.node).collect()),
            Want::Type(expected) => (expected.ty, arms.into_iter().map(|arm| arm.node).collect()),
            Want::Any | Want::Hint(_) => {
                // A literal or a bare variant can take the type of another arm.
                let model = yielding
                    .clone()
                    .find(|arm| !super::convert::is_flexible(arm))
                    .or(yielding.next());
                let (ty, model_at) =
                    model.map_or((*VOID, Pos::NONE), |model| (model.ty(), model.pos()));
                let values: Vec<Node> =
                    arms.into_iter().map(|arm| self.like_other_arm(arm, ty, model_at)).collect();
                let failed =
                    values.iter().any(|value| crate::nurl::typed::type_of(value) == *UNKNOWN);
                (if failed { *UNKNOWN } else { ty }, values)
            }
        };
        Typed { node: build(ty, values), diverges, variant_of: variant_of.filter(|_| ty == *INT) }
    }

    fn like_other_arm(&mut self, arm: Typed, ty: Name, model: Pos) -> Node {
        if let Some(converted) = self.implicit(&arm, ty) {
            return converted;
        }
        let (first, second) = (self.spell(ty), self.spell(arm.ty()));
        let label = format!("this arm gives `{first}`");
        self.error_with(arm.pos(), TypeError::ArmsDiffer { first, second }, |error| {
            error.also(model, label)
        })
        .node
    }
}

pub fn branches_node(at: Pos, tests: Vec<Node>, values: Vec<Node>) -> Node {
    let branches = tests
        .into_iter()
        .zip(values)
        .map(|(test, value)| nif!(test.pos() => (branch {test} {value})));
    nif!(at => (branches {..branches}))
}
