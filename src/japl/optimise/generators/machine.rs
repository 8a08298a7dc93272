//! Turns the body of a generator into code that runs it to its next `yield`.
//!
//! `japl-typed` has no jumps. So the variable `state` holds the number of the `yield` that is to be
//! resumed, the code on the way there is skipped while that is not 0, and the `yield` sets it to 0.
//! The C compiler makes jumps of those tests. A loop with a simple round needs none: what
//! follows its `yield` goes before it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::is_fixed;
use super::walks::{self, Walks, operation};
use crate::ir::fresh::Fresh;
use crate::japl::optimise::escape::{assigned_variables, variable_in};
use crate::japl::optimise::word;
use crate::japl::resolved::Operator;
use crate::japl::typed::{Declarations, Expr, Part, Proc, Stmt, literal};
use crate::japl::types::{Container, Type};
use crate::nif::{Def, Marks, Name, Node, Pos, nif};

pub struct Machine {
    /// The declarations of what must last from one `yield` to the next.
    pub variables: Vec<Node>,
    /// The body for an `inlined` that gives whether there is another item.
    pub body: Node,
    /// The variable that then has the item.
    pub item: Name,
}

fn is_yield(node: &Node) -> bool {
    matches!(Expr::peek(node), Expr::Yield { .. })
}

fn yields(code: &Node) -> bool {
    code.holds(const { Marks::NONE.and(&["yield"]) }, &is_yield)
}

/// Whether each `yield` is a whole statement, in nothing but blocks, branches and loops.
pub fn can_be_machine(code: &Node) -> bool {
    let (others, body) = match (Stmt::peek(code), Part::peek(code), code.children()) {
        _ if !yields(code) => return true,
        (Stmt::Block { body: parts } | Stmt::If { branches: parts }, ..) => {
            return parts.iter().all(can_be_machine);
        }
        (Stmt::Loop { .. } | Stmt::Foreach { .. }, _, [others @ .., body])
        | (_, Part::Elif { .. } | Part::Else { .. }, [others @ .., body]) => (others, body),
        (.., operands) => return is_yield(code) && !operands.iter().any(yields),
    };
    !others.iter().any(yields) && can_be_machine(body)
}

/// Whether nothing in a statement is left to do after any `yield` in it.
fn yields_last(code: &Node) -> bool {
    match (Stmt::peek(code), code.children()) {
        (Stmt::Block { .. }, [earlier @ .., last]) => {
            !earlier.iter().any(yields) && yields_last(last)
        }
        (Stmt::If { branches }, _) => {
            branches.iter().filter_map(|branch| branch.children().last()).all(yields_last)
        }
        _ => is_yield(code) || !yields(code),
    }
}

impl Machine {
    pub fn of(
        declarations: &Declarations<'_>,
        proc: &Proc<'_>,
        body: &Node,
        fresh: &mut Fresh<'_>,
    ) -> Self {
        let at = body.pos();
        let [state, is_over, item] = ["state", "is_over", "item"].map(|stem| fresh.name(stem));
        let items = proc.result.container(Container::Generator).expect("it is a generator");
        let mut variables = vec![
            nif!(at => (var {Def(state)} {word("natural")} 0)),
            nif!(at => (var {Def(is_over)} {word("boolean")} (false))),
            nif!(at => (var {Def(item)} {declarations.types.written_part(items)} .)),
        ];
        let mut speller = Speller {
            declarations,
            walks: Walks::new(declarations, fresh),
            assigned: assigned_variables(body),
            types: proc.params.iter().copied().collect(),
        };
        let spelled = speller.spell(body);
        // What can run at once as well as later spares each advance the test for the first.
        let early = spelled.children().iter().take_while(|it| speller.is_timeless(it)).count();
        variables.extend_from_slice(&spelled.children()[..early]);
        let mut builder = Builder { state, is_over, item, variables, stops: 0 };
        let steps = builder.block(&nif!(at => (stmts {..&spelled.children()[early..]})));
        // An exception ends the generator too, so only a `yield` says that it is not over.
        let body = nif!(at => (stmts (if (elif {is_over} (stmts (ret (false)))))
            (asgn {is_over} (true)) {..steps.children()}));
        Self { variables: builder.variables, body, item }
    }
}

/// Makes each `foreach` that yields a `loop`, and has each `ret` say that there is no item.
struct Speller<'s, 'm, 't> {
    declarations: &'s Declarations<'t>,
    walks: Walks<'s, 'm, 't>,
    assigned: FxHashSet<Name>,
    types: FxHashMap<Name, Type>,
}

impl Speller<'_, '_, '_> {
    fn spell(&mut self, code: &Node) -> Node {
        let at = code.pos();
        if let Stmt::Var { name, ty, .. } | Stmt::Foreach { name, ty, .. } = Stmt::peek(code) {
            self.types.insert(name, self.declarations.types.of(ty));
        }
        match Stmt::peek(code) {
            Stmt::Block { body } => {
                let mut statements = Vec::new();
                for statement in body {
                    let spelled = self.spell(statement);
                    match (Stmt::peek(statement), Stmt::peek(&spelled)) {
                        (Stmt::Foreach { .. }, Stmt::Block { body }) => {
                            statements.extend_from_slice(body)
                        }
                        _ => statements.push(spelled),
                    }
                }
                code.with_children(statements)
            }
            Stmt::Ret { value } if literal(value).is_some() => nif!(at => (ret (false))),
            Stmt::Ret { value } => nif!(at => (ret (do {word("boolean")} (stmts {value}) (false)))),
            Stmt::Foreach { name, ty, source, body } => {
                let of = self.type_of(source);
                let is_generator = of.sole_container(Container::Generator).is_some();
                match source.as_sym() {
                    Some(it) if is_generator && is_fixed(self.declarations, &self.assigned, it) => {
                        walks::over_generator(at, it, (name, ty), &self.spell(body))
                    }
                    _ if yields(body) => {
                        let (source, body) = (self.with_stated_types(source), self.spell(body));
                        self.walks.over(at, (&source, of), (name, ty), &body)
                    }
                    _ => nif!(at => (foreach {Def(name)} {ty} {source} {self.spell(body)})),
                }
            }
            Stmt::Other(_)
                if !matches!(Part::peek(code), Part::Elif { .. } | Part::Else { .. }) =>
            {
                code.clone()
            }
            _ => code.map_children(|child| self.spell(child)),
        }
    }

    /// Whether a statement declares a variable whose value is the same whenever it is worked out.
    fn is_timeless(&self, statement: &Node) -> bool {
        let Stmt::Var { value, .. } = Stmt::peek(statement) else { return false };
        let Some(mut value) = value else { return true };
        if let Expr::Field { owner, .. } = Expr::peek(value)
            && self.declarations.is_closure(self.type_of(owner))
        {
            value = owner;
        }
        let is_local = |name| !self.declarations.globals.contains_key(&name);
        literal(value).is_some() || variable_in(value).is_some_and(is_local)
    }

    fn type_of(&self, node: &Node) -> Type {
        let Some(name) = node.as_sym() else {
            return self.declarations.stated_type(node).unwrap_or(Type::ANY);
        };
        let global = self.declarations.globals.get(&name).map(|global| global.ty);
        self.types.get(&name).copied().or(global).unwrap_or(Type::ANY)
    }

    /// A call of a built-in, in which each variable that is an integer says so.
    fn with_stated_types(&self, source: &Node) -> Node {
        let Expr::Apply { .. } = Expr::peek(source) else { return source.clone() };
        source.map_children(|operand| match operand.as_sym() {
            Some(_) if self.type_of(operand).with_either_sign() == Type::INTEGER => {
                nif!(operand.pos() => (as {word("integer")} {operand}))
            }
            _ => operand.clone(),
        })
    }
}

struct Builder {
    state: Name,
    is_over: Name,
    item: Name,
    variables: Vec<Node>,
    /// How many places to resume from have been passed.
    stops: usize,
}

impl Builder {
    fn compare_state(&self, at: Pos, operator: Operator, number: usize) -> Node {
        operation("boolean", operator, nif!(at => {self.state}), nif!(at => {number}))
    }

    fn is_running(&self, at: Pos) -> Node {
        self.compare_state(at, Operator::Equal, 0)
    }

    /// Whether the code is running, or is to be resumed at a place that has been passed.
    fn is_due(&self, at: Pos) -> Node {
        self.compare_state(at, Operator::LessEqual, self.stops)
    }

    /// Hands out a value, to go on from the last place that has been passed.
    fn stop(&self, at: Pos, value: &Node) -> Node {
        nif!(at => (stmts (asgn {self.item} {value}) (asgn {self.state} {self.stops})
            (asgn {self.is_over} (false)) (ret (true))))
    }

    fn block(&mut self, block: &Node) -> Node {
        let (at, statements) = (block.pos(), block.children());
        let Some(last) = statements.iter().rposition(yields) else { return block.clone() };
        let last_uses = last_uses(statements);
        let (mut written, mut start) = (Vec::new(), 0);
        for (index, statement) in statements[..=last].iter().enumerate() {
            if !yields(statement) {
                continue;
            }
            let end = index + usize::from(is_yield(statement));
            let is_lasting = |name| last_uses.get(&name).is_some_and(|&last| last >= end);
            let mut skipped = self.hoist(&statements[start..index], is_lasting);
            let resumed = match Expr::peek(statement) {
                Expr::Yield { value, .. } => {
                    self.stops += 1;
                    skipped.push(self.stop(statement.pos(), value));
                    nif!(at => (asgn {self.state} 0))
                }
                _ => self.compound(statement),
            };
            if !skipped.is_empty() {
                written.push(nif!(at => (if (elif {self.is_running(at)} (stmts {..skipped})))));
            }
            written.push(if index == last {
                resumed
            } else {
                nif!(at => (if (elif {self.is_due(at)} (stmts {resumed}))))
            });
            start = index + 1;
        }
        nif!(at => (stmts {..written} {..&statements[start..]}))
    }

    /// The statements, with assignments in place of the declarations of the variables that last.
    fn hoist(&mut self, statements: &[Node], is_lasting: impl Fn(Name) -> bool) -> Vec<Node> {
        let mut kept = Vec::new();
        for statement in statements {
            let at = statement.pos();
            match Stmt::peek(statement) {
                Stmt::Var { name, ty, value } if is_lasting(name) => {
                    self.variables.push(nif!(at => (var {Def(name)} {ty} .)));
                    kept.extend(value.map(|value| nif!(at => (asgn {name} {value}))));
                }
                _ => kept.push(statement.clone()),
            }
        }
        kept
    }

    /// A block, a choice or a loop that yields.
    fn compound(&mut self, statement: &Node) -> Node {
        let at = statement.pos();
        let is_resumed = self.compare_state(at, Operator::Unequal, 0);
        match Stmt::peek(statement) {
            Stmt::If { .. } => statement.map_children(|branch| self.branch(branch)),
            Stmt::Loop { cond, step, body } if is_simple_round(step, body) => {
                let (head, tail) = split_round(body);
                let last_uses = last_uses(tail);
                let head = self.hoist(head, |name| last_uses.contains_key(&name));
                self.stops += 1;
                let resume = nif!(at => (stmts (asgn {self.state} 0) {..tail} {..step}));
                nif!(at => (stmts (if (elif {is_resumed} {resume}))
                    (loop {cond} {step} {self.with_stops(&body.with_children(head))})))
            }
            Stmt::Loop { cond, step, body } => {
                let cond = cond.map(|cond| nif!(at => (or {is_resumed} {cond})));
                nif!(at => (loop {cond} {step} {self.block(body)}))
            }
            _ => self.block(statement),
        }
    }

    fn branch(&mut self, branch: &Node) -> Node {
        let at = branch.pos();
        let Part::Elif { cond, body } = Part::peek(branch) else {
            return branch.map_children(|body| self.block(body));
        };
        let (body, is_running) = (self.block(body), self.is_running(at));
        nif!(at => (elif (cond {word("boolean")} {is_running} {cond} {self.is_due(at)}) {body}))
    }

    /// Code in which every `yield` is resumed at the last place that has been passed.
    fn with_stops(&self, code: &Node) -> Node {
        match Expr::peek(code) {
            Expr::Yield { value, .. } => self.stop(code.pos(), value),
            _ if yields(code) => code.map_children(|child| self.with_stops(child)),
            _ => code.clone(),
        }
    }
}

/// The statements of a loop's body up to its first `yield` of its own, and those after that.
fn split_round(body: &Node) -> (&[Node], &[Node]) {
    let statements = body.children();
    statements.split_at(statements.iter().position(is_yield).map_or(statements.len(), |at| at + 1))
}

/// Whether all that follows a `yield` in a round can be put before the loop.
fn is_simple_round(step: Option<&Node>, body: &Node) -> bool {
    let (head, tail) = split_round(body);
    let is_jump = |node: &Node| matches!(Stmt::peek(node), Stmt::Break {} | Stmt::Continue {});
    yields_last(&body.with_children(head.to_vec()))
        && !tail.iter().any(|statement| yields(statement) || statement.descendants().any(is_jump))
        && step.is_none_or(can_repeat)
}

/// Whether code can stand twice in a proc, which it can if it defines no name.
fn can_repeat(code: &Node) -> bool {
    code.descendants().all(|node| node.as_def().is_none())
}

/// For each symbol, the index of the last statement that has it.
fn last_uses(statements: &[Node]) -> FxHashMap<Name, usize> {
    let mut uses = FxHashMap::default();
    for (index, statement) in statements.iter().enumerate() {
        uses.extend(statement.descendants().filter_map(Node::as_sym).map(|name| (name, index)));
    }
    uses
}
