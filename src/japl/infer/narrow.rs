//! Interprets conditions, and what each outcome says about the variables in them.

use super::expression::handled_classes;
use super::facts::Reach;
use super::object::Object;
use super::statement::Frame;
use crate::japl::library::{Home, Kind};
use crate::japl::program::{ClassId, Program, Storage};
use crate::japl::resolved::{Expr, Operator, intrinsic_call};
use crate::japl::types::{Literal, Scalars, Type, layout_of};
use crate::nif::{Name, Node};
use crate::runtime::api::Function;

/// The types of an operand when a test holds and when it fails.
struct Split {
    variable: Option<Name>,
    holds: Type,
    fails: Type,
}

impl<'t> Frame<'_, '_, 't> {
    /// Goes on where a condition holds, and gives what is known where it does not.
    pub fn condition(&mut self, node: &'t Node) -> Reach {
        self.reach.as_ref()?;
        let untaken = match Expr::of(node) {
            Expr::Not { operand } => {
                let falsey = self.condition(operand);
                std::mem::replace(&mut self.reach, falsey)
            }
            Expr::And { left, right } => {
                let (first, second) = (self.condition(left), self.condition(right));
                super::facts::meet(&mut self.analysis.store, first, second)
            }
            Expr::Or { left, right } => {
                let first_failed = self.condition(left);
                let first_held = std::mem::replace(&mut self.reach, first_failed);
                let untaken = self.condition(right);
                self.merge(first_held);
                untaken
            }
            _ => {
                let ty = self.expression(node);
                return self.split(node, ty);
            }
        };
        self.record(node, Type::BOOLEAN);
        untaken
    }

    /// The same for an expression that has just been interpreted.
    pub fn split(&mut self, node: &'t Node, ty: Type) -> Reach {
        let Some(split) = self.test(node, ty) else { return self.reach.clone() };
        let narrowed = |ty: Type| {
            let mut facts = self.reach.clone().filter(|_| !ty.is_never())?;
            if let Some(name) = split.variable.filter(|&name| self.keeps_its_value(name)) {
                facts.set(name, ty);
            }
            Some(facts)
        };
        let untaken = narrowed(split.fails);
        self.reach = narrowed(split.holds);
        untaken
    }

    /// Whether only statements of this function can change a variable.
    fn keeps_its_value(&self, name: Name) -> bool {
        let variable = self.program.variable(name);
        !variable.changes || variable.storage == Storage::Local
    }

    fn type_of(&self, node: &Node) -> Type {
        self.analysis.type_at(self.version, node).unwrap_or(Type::NEVER)
    }

    fn test(&mut self, node: &'t Node, ty: Type) -> Option<Split> {
        if let Some(Literal::Boolean(truth)) = Literal::written(node) {
            let outcome = |taken| if taken { ty } else { Type::NEVER };
            return Some(Split { variable: None, holds: outcome(truth), fails: outcome(!truth) });
        }
        if self.program.untyped || ty.is_never() {
            return None;
        }
        match Expr::of(node) {
            Expr::Binary { operator, left, right } if ty == Type::BOOLEAN => {
                self.comparison(Operator::from_word(operator)?, left, right)
            }
            Expr::Handles { error, classes } => {
                let caught = self.read(error);
                let classes: Vec<_> =
                    handled_classes(classes).iter().map(|class| self.type_of(class)).collect();
                Some(Split { variable: Some(error), ..self.by_classes(caught, &classes)? })
            }
            _ => Some(Split {
                variable: subject(node),
                holds: ty.without(Scalars::NIL),
                fails: ty.falsey(),
            }),
        }
    }

    fn comparison(&mut self, operator: Operator, left: &'t Node, right: &'t Node) -> Option<Split> {
        let (a, b) = (self.type_of(left), self.type_of(right));
        // An operand that assigns may have outdated the variable before it.
        let variable = subject(left).filter(|&name| {
            !self.program.variable(name).changes_in_expression || right.children().is_empty()
        });
        let split = match operator {
            Operator::Equal | Operator::Unequal | Operator::Is => {
                match kind_test(self.program, left, right) {
                    Some((operand, kind)) if operator != Operator::Is => {
                        Split { variable: subject(operand), ..by_kind(self.type_of(operand), kind) }
                    }
                    _ if b == Type::NIL => Split { variable, ..by_nil(a) },
                    _ if a == Type::NIL => Split { variable: subject(right), ..by_nil(b) },
                    _ => return None,
                }
            }
            Operator::Of => Split { variable, ..self.by_classes(a, &[b])? },
            Operator::Greater | Operator::GreaterEqual if b == Type::NATURAL => {
                Split { variable, holds: a.without(Scalars::NEGATIVE), fails: a }
            }
            Operator::Less | Operator::LessEqual if b == Type::NATURAL => {
                Split { variable, holds: a, fails: a.without(Scalars::NEGATIVE) }
            }
            _ => return None,
        };
        Some(match operator {
            Operator::Unequal => Split { holds: split.fails, fails: split.holds, ..split },
            _ => split,
        })
    }

    /// Splits a type by whether a value is of one of some classes.
    fn by_classes(&mut self, ty: Type, classes: &[Type]) -> Option<Split> {
        let objects: Vec<_> = classes
            .iter()
            .map(|&class| self.analysis.store.sole_object(class))
            .collect::<Option<_>>()?;
        if let [Object::Builtin(builtin)] = objects[..] {
            let Home::Class(kind) = builtin.get().home else { return None };
            // `Integer of Integer` holds too, so the classes are on both sides.
            let split = by_kind(ty, kind);
            let mut classes = self.analysis.store.objects(ty).to_vec();
            classes.retain(|&object| object == Object::Builtin(builtin));
            let holds = if ty.is_dynamic() {
                ty
            } else {
                self.analysis.store.with_objects(split.holds, classes)
            };
            return Some(Split { holds, ..split });
        }
        let fixed = |object| if let Object::Class(class) = object { Some(class) } else { None };
        let classes: Vec<ClassId> = objects.into_iter().map(fixed).collect::<Option<_>>()?;
        let (inside, outside) =
            self.analysis.store.objects(ty).iter().partition(|object: &&Object| {
                let descends = |class| classes.iter().any(|&it| self.program.descends(class, it));
                object.class().is_some_and(descends)
            });
        let store = &mut self.analysis.store;
        let hidden = ty.is_dynamic()
            && classes
                .iter()
                .any(|&class| !store.read(self.analysis.classes[class].within_any).is_never());
        let holds = store.with_objects(if hidden { Type::ANY } else { Type::NEVER }, inside);
        Some(Split { variable: None, holds, fails: store.with_objects(ty, outside) })
    }
}

/// The variable that holds the value of an expression once it has been evaluated.
fn subject(node: &Node) -> Option<Name> {
    if let Expr::Assign { name, .. } = Expr::of(node) { Some(name) } else { node.as_sym() }
}

fn by_nil(ty: Type) -> Split {
    Split {
        variable: None,
        holds: Type::of(ty.among(Scalars::NIL)),
        fails: ty.without(Scalars::NIL),
    }
}

fn by_kind(ty: Type, kind: Kind) -> Split {
    let holds = match layout_of(kind) {
        Ok(scalars) => Type::of(ty.among(scalars)),
        Err(_) if ty.is_dynamic() => Type::ANY,
        Err(_) => ty.part(kind),
    };
    Split { variable: None, holds, fails: ty.less(kind) }
}

/// The operand and the kind in a comparison of the form `type(operand) == "kind"`.
pub fn kind_test<'t>(
    program: &Program<'t>,
    left: &'t Node,
    right: &'t Node,
) -> Option<(&'t Node, Kind)> {
    let (Function::jp_type, [operand]) = intrinsic_call(left)? else { return None };
    let name = right.as_str()?;
    let kind = Kind::named(name)?;
    let is_ambiguous = program.untyped || program.classes.iter().any(|class| class.title == name);
    (!is_ambiguous).then_some((operand, kind))
}
