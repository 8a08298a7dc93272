//! Moves a loop into a proc of its own.
//!
//! `(while (lt i n) (stmts (if (elif c (jmp out))) (asgn i (add T i 1))))` becomes
//! `(case (call loop (addr i) n c) (of (ranges 1) (stmts (jmp out))))`. The new proc works on a
//! copy of `i`, which can stay in a register, and says by its result how the loop was left.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::ir::forms::Stmt;
use crate::ir::fresh::Fresh;
use crate::ir::scope::Scope;
use crate::ir::types::unqualified;
use crate::ir::views::{Proc, Variable, map_variables, place_root, reference, walk};
use crate::nif::{Def, Name, Node, Pos, nif};

/// C99 promises 127 parameters.
const MOST_VARIABLES: usize = 120;

pub struct Outliner<'o, 'm> {
    scope: &'o Scope<'o>,
    owner: Proc<'o>,
    fresh: &'o mut Fresh<'m>,
    /// What the whole body says, against which a loop's own share is told.
    whole: Survey,
    /// The new procs.
    pub procs: Vec<Node>,
}

/// What some code does with variables and labels.
#[derive(Default)]
struct Survey {
    named: IndexSet<Name, FxBuildHasher>,
    defined: FxHashSet<Name>,
    assigned: FxHashSet<Name>,
    /// The first value of each variable that has one.
    values: FxHashMap<Name, Node>,
    /// How many jumps each label has.
    jumps: FxHashMap<Name, usize>,
    has_verbatim: bool,
}

impl Survey {
    fn of(code: &Node) -> Self {
        let mut survey = Self::default();
        walk(code, &mut |node| match (Stmt::of(node), Variable::of(node)) {
            (Stmt::Assign { place, .. }, _) => survey.assigned.extend(reference(place_root(place))),
            (Stmt::Jump { label }, _) => {
                reference(label)
                    .into_iter()
                    .for_each(|it| *survey.jumps.entry(it).or_default() += 1);
            }
            (Stmt::Emit { .. }, _) => survey.has_verbatim = true,
            (_, Some(Variable { name, value: Some(value), .. })) => {
                survey.values.insert(name, value.clone());
            }
            _ => survey.defined.extend(node.as_def()),
        });
        map_variables(code, &mut |node| {
            survey.named.extend(reference(node));
            None
        });
        survey
    }
}

/// The parts of a new proc and of its call, as they are gathered.
#[derive(Default)]
struct Plan {
    params: Vec<Node>,
    args: Vec<Node>,
    before: Vec<Node>,
    after: Vec<Node>,
    /// The pointer that stands for each variable that stays where it is.
    pointers: FxHashMap<Name, Name>,
}

impl Plan {
    fn pass(&mut self, at: Pos, name: Name, ty: Node, arg: Node) {
        self.params.push(nif!(at => (param {Def(name)} . {ty})));
        self.args.push(arg);
    }
}

/// The ways out of a loop, each of which the proc tells by its number from 1.
struct Exits<'e> {
    inside: &'e FxHashSet<Name>,
    /// The label of each jump, or none for a `ret`.
    targets: IndexMap<Option<Name>, Pos, FxBuildHasher>,
    /// The variable for the number, the label at the end, and the pointer for the value of a `ret`.
    taken: Name,
    done: Name,
    result: Name,
}

impl Exits<'_> {
    fn rewrite(&mut self, node: &Node) -> Node {
        let at = node.pos();
        let (target, value) = match Stmt::of(node) {
            Stmt::Jump { label }
                if reference(label).is_some_and(|it| !self.inside.contains(&it)) =>
            {
                (reference(label), None)
            }
            Stmt::Return { value } => (None, value),
            Stmt::Other(_) => return node.clone(),
            _ => return node.map_children(|part| self.rewrite(part)),
        };
        let number = self.targets.insert_full(target, at).0 + 1;
        let store = value.map(|value| nif!(at => (asgn (deref {self.result}) {value})));
        nif!(at => (stmts {..store} (asgn {self.taken} {number}) (jmp {self.done})))
    }
}

impl<'o, 'm> Outliner<'o, 'm> {
    pub fn new(scope: &'o Scope<'o>, owner: Proc<'o>, fresh: &'o mut Fresh<'m>) -> Self {
        let whole = owner.body.map(Survey::of).unwrap_or_default();
        Self { scope, owner, fresh, whole, procs: Vec::new() }
    }

    /// What stands for a `while`, unless a jump enters it or it needs too much of its proc.
    pub fn outline(&mut self, repetition: &Node) -> Option<Node> {
        let (at, own) = (repetition.pos(), Survey::of(repetition));
        let is_entered = |label| own.jumps.get(label) != self.whole.jumps.get(label);
        let is_outer =
            |name: &&Name| !own.defined.contains(name) && self.scope.local(**name).is_some();
        let outer: Vec<_> = own.named.iter().filter(is_outer).collect();
        if own.has_verbatim || own.defined.iter().any(is_entered) || outer.len() > MOST_VARIABLES {
            return None;
        }
        let mut plan = Plan::default();
        for &name in outer {
            self.share(at, name, own.assigned.contains(&name), &mut plan)?;
        }
        let code = map_variables(repetition, &mut |node| {
            Some(nif!(node.pos() => (deref {*plan.pointers.get(&reference(node)?)?})))
        });

        let [taken, done, result] = ["exit", "done", "result"].map(|stem| self.fresh.name(stem));
        let mut exits =
            Exits { inside: &own.defined, targets: IndexMap::default(), taken, done, result };
        let code = exits.rewrite(code.as_ref().unwrap_or(repetition));
        let returned = self.owner.signature.result.filter(|_| exits.targets.contains_key(&None));
        let returned = returned.map(|ty| (self.fresh.name("returned"), unqualified(ty)));
        if let Some((name, ty)) = &returned {
            plan.pass(at, result, nif!(at => (ptr {ty})), nif!(at => (addr {*name})));
        }

        let name = self.fresh.name(&format!("{}_loop", self.owner.name.stem()));
        self.procs.push(nif!(at => (proc {Def(name)} (params {..plan.params}) (i 32) . (stmts
            {..plan.before}
            (var {Def(taken)} . (i 32) 0)
            {code}
            (lab {Def(done)})
            {..plan.after}
            (ret {taken})))));
        let call = nif!(at => (call {name} {..plan.args}));
        if exits.targets.is_empty() {
            return Some(call);
        }
        let ways = exits.targets.into_iter().enumerate().map(|(index, (target, at))| {
            let leave = match target {
                Some(label) => nif!(at => (jmp {label})),
                None => nif!(at => (ret {returned.as_ref().map(|&(name, _)| name)})),
            };
            nif!(at => (of (ranges {index + 1}) (stmts {leave})))
        });
        let room = returned.as_ref().map(|(name, ty)| nif!(at => (var {Def(*name)} . {ty} .)));
        Some(nif!(at => (scope (stmts {..room} (case {call} {..ways})))))
    }

    /// Gives the new proc one variable of its owner.
    fn share(&mut self, at: Pos, name: Name, is_assigned: bool, plan: &mut Plan) -> Option<()> {
        let local = self.scope.local(name)?;
        let (ty, symbol) = (&local.ty, nif!(at => {name}));
        let is_fixed = !local.escapes && !self.whole.assigned.contains(&name);
        let first = self.whole.values.get(&name).filter(|_| is_fixed);
        if let Some(constant) = first.and_then(|value| self.scope.evaluate_as(value, ty)) {
            plan.before
                .push(nif!(at => (const {Def(name)} . {ty} (conv {ty} {constant.node(at)}))));
        } else if local.escapes || is_assigned {
            let pointer = self.fresh.name(&format!("{}_at", name.stem()));
            plan.pass(at, pointer, nif!(at => (ptr {ty})), nif!(at => (addr {symbol})));
            if local.escapes {
                plan.pointers.insert(name, pointer);
            } else {
                plan.before.push(nif!(at => (var {Def(name)} . {ty} (deref {pointer}))));
                plan.after.push(nif!(at => (asgn (deref {pointer}) {name})));
            }
        } else {
            plan.pass(at, name, ty.clone(), symbol);
        }
        Some(())
    }
}
