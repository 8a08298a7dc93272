//! Tells the cases of a type apart at run time.

use super::code::{Code, Diverged, Selected, runtime};
use super::operand::{Operand, Rep};
use crate::japl::library::Kind;
use crate::japl::typed::Part;
use crate::japl::types::{Scalars, Type};
use crate::nif::{Node, nif};

/// The shapes that one piece of code serves, and what that code needs to know.
pub struct Case<K> {
    pub shapes: Vec<Node>,
    pub key: K,
}

/// Where the branches of a choice leave their result.
pub struct Outcome {
    pub value: Operand,
    is_stored: bool,
    is_reached: bool,
}

impl Outcome {
    pub fn finish(self) -> Selected<Operand> {
        if self.is_reached { Ok(self.value) } else { Err(Diverged) }
    }
}

impl<'t> Code<'_, '_, 't> {
    pub fn outcome(&mut self, ty: Type) -> Outcome {
        let is_stored = Rep::of_result(ty).is_some();
        let value = if is_stored { self.reserve("t", ty) } else { Operand::nil(self.at) };
        Outcome { value, is_stored, is_reached: false }
    }

    /// A block that gives an outcome its value.
    pub fn branch(
        &mut self,
        outcome: &mut Outcome,
        write: impl FnOnce(&mut Self) -> Selected<Operand>,
    ) -> Node {
        let (block, is_reached) = self.block(|this| {
            let value = write(this)?;
            if outcome.is_stored {
                let value = this.convert(&value, outcome.value.rep);
                this.assign(outcome.value.node.clone(), value);
            }
            Ok(())
        });
        outcome.is_reached |= is_reached;
        block
    }

    /// `cond ? write(true) : write(false)`, a value of type `ty`.
    pub fn choose(
        &mut self,
        cond: Node,
        ty: Type,
        mut write: impl FnMut(&mut Self, bool) -> Selected<Operand>,
    ) -> Selected<Operand> {
        let (otherwise, value) = self.capture(|this| write(this, false));
        let Ok(value) = value else {
            self.emit(nif!(self.at => (if (elif (not {cond}) (stmts {..otherwise})))));
            return write(self, true);
        };
        let mut outcome = self.outcome(ty);
        let then = self.branch(&mut outcome, |this| write(this, true));
        let otherwise = self.branch(&mut outcome, |this| {
            this.statements = otherwise;
            Ok(value)
        });
        self.emit(nif!(self.at => (if (elif {cond} {then}) (else {otherwise}))));
        outcome.finish()
    }

    /// Writes the case that fits the shape of `subject`, an atom. `write` gets no key for the
    /// values of type `rest`, which no case serves.
    pub fn dispatch<K>(
        &mut self,
        subject: &Operand,
        cases: &[Case<K>],
        rest: Type,
        result: Type,
        write: &mut dyn FnMut(&mut Self, Option<&K>) -> Selected<Operand>,
    ) -> Selected<Operand> {
        let at = self.at;
        match cases {
            [] => return write(self, None),
            [only] if rest.is_never() => return write(self, Some(&only.key)),
            _ => {}
        }
        if rest == Type::NIL && subject.rep == Rep::Ref {
            let present = Operand { ty: subject.ty.without(Scalars::NIL), ..subject.clone() };
            return self.choose(
                nif!(at => (neq {&subject.node} (nil))),
                result,
                |this, is_present| {
                    if is_present {
                        this.dispatch(&present, cases, Type::NEVER, result, write)
                    } else {
                        write(this, None)
                    }
                },
            );
        }
        let shape = self.shape_of(subject);
        if let [Case { shapes, key }] = cases
            && let [only] = &shapes[..]
        {
            return self.choose(nif!(at => (eq {shape} {only})), result, |this, fits| {
                write(this, fits.then_some(key))
            });
        }
        let (listed, last) = cases.split_at(cases.len() - usize::from(rest.is_never()));
        let mut outcome = self.outcome(result);
        let mut branches = Vec::new();
        for Case { shapes, key } in listed {
            let body = self.branch(&mut outcome, |this| write(this, Some(key)));
            branches.push(nif!(at => (of (ranges {..shapes}) {body})));
        }
        let last = last.first().map(|case| &case.key);
        branches.push(nif!(at => (else {self.branch(&mut outcome, |this| write(this, last))})));
        self.emit(nif!(at => (case {shape} {..branches})));
        outcome.finish()
    }

    pub fn shape_of(&mut self, subject: &Operand) -> Node {
        match subject.rep {
            Rep::Ref if subject.ty.may_be(Scalars::NIL) => {
                runtime!(self.jp_ref_shape(subject)).node
            }
            Rep::Ref => runtime!(self.jp_object_shape(subject)).node,
            _ => runtime!(self.jp_value_shape(subject)).node,
        }
    }

    pub fn kind_shape(&self, kind: Kind) -> Node {
        nif!(self.at => {kind.constant()})
    }

    /// Dispatches on some kinds of built-in value. `write` gets the subject as narrow as it then
    /// is.
    pub fn by_kind(
        &mut self,
        subject: &Operand,
        kinds: &[Kind],
        result: Type,
        mut write: impl FnMut(&mut Self, Option<Kind>, Operand) -> Selected<Operand>,
    ) -> Selected<Operand> {
        let subject = self.atom(subject.clone());
        let present = kinds.iter().filter(|&&kind| !subject.ty.part(kind).is_never());
        let cases: Vec<_> =
            present.map(|&kind| Case { shapes: vec![self.kind_shape(kind)], key: kind }).collect();
        let rest = kinds.iter().fold(subject.ty, |rest, &kind| rest.less(kind));
        self.dispatch(&subject, &cases, rest, result, &mut |this, kind| match kind {
            Some(&kind) => {
                let narrowed = this.narrow(&subject, subject.ty.part(kind));
                write(this, Some(kind), narrowed)
            }
            None => write(this, None, Operand { ty: rest, ..subject.clone() }),
        })
    }

    /// A `match`.
    pub fn choose_arm(
        &mut self,
        subject: &'t Node,
        arms: &'t [Node],
        ty: Type,
    ) -> Selected<Operand> {
        let subject = self.expression(subject)?;
        let subject = self.atom(subject);
        let (mut cases, mut taken, mut default) = (Vec::new(), Vec::new(), None);
        for arm in arms {
            match Part::of(arm) {
                Part::Case { ty, value } => {
                    let ty = self.types.of(ty);
                    let objects = self.types.objects(ty).iter();
                    let mut shapes: Vec<_> = objects.map(|&object| self.shape(object)).collect();
                    shapes.extend(ty.kinds().map(|kind| self.kind_shape(kind)));
                    cases.push(Case { shapes, key: value });
                    taken.push(ty);
                }
                Part::Default { value } => default = Some(value),
                _ => {}
            }
        }
        let rest = self.types.unmatched(subject.ty, &taken);
        self.dispatch(&subject, &cases, rest, ty, &mut |this, value| {
            this.expression(
                value.copied().or(default).expect("the checker has seen an arm for all"),
            )
        })
    }

    /// Goes on with an operand as an integer. Otherwise `raise` writes an operation that fails on
    /// it.
    pub fn integer_or(
        &mut self,
        operand: &Operand,
        raise: impl FnOnce(&mut Self, &Operand),
    ) -> Selected<Operand> {
        if operand.rep == Rep::Integer {
            return Ok(operand.clone());
        }
        let operand = self.atom(operand.clone());
        if !operand.ty.may_be(Scalars::INTEGER) {
            raise(self, &operand);
            return Err(Diverged);
        }
        let is_integer = runtime!(self.jp_is_integer(&operand));
        self.unless(is_integer.node, |this| {
            raise(this, &operand);
            Err(Diverged)
        });
        Ok(self.narrow(&operand, Type::of(operand.ty.among(Scalars::INTEGER))))
    }
}

/// The result of a general operation that needs more than nil, a boolean or a number.
pub fn unless_scalar(subject: Type, result: Operand) -> Selected<Operand> {
    if super::operand::is_traced(subject) { Ok(result) } else { Err(Diverged) }
}
