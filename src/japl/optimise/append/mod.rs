//! Lets `xs = xs + more` add to the list in place, when nothing else can see that list.
//!
//! A variable or a field that is added to like this gets a second one beside it, its *state*. That
//! says at run time whether the list has been handed to any other code since a `+` made it. So the
//! loop that builds a list is linear, whatever is done with the list before or after.

mod find;
mod strings;

use rustc_hash::FxHashMap;

use crate::ir::fresh::Fresh;
use crate::japl::library::BuiltinId;
use crate::japl::resolved::Operator;
use crate::japl::typed::{Decl, Declarations, Expr, Stmt, literal};
use crate::nif::{Def, Ident, Name, Node, Pos, nif};
use crate::runtime::api::Function;
use find::{Addition, Place, Scope, Survey};

#[derive(Clone, Copy)]
enum State {
    /// Other code may have the list. A global starts so, since it starts as zero.
    Shared,
    Owned,
    /// It is owned, and the right operand of a `+` on it is being evaluated.
    Growing,
}

pub fn run(declarations: &Declarations<'_>, root: &Node, fresh: &mut Fresh<'_>) -> Node {
    let root = &strings::run(declarations, root, fresh);
    let Some(Survey { globals, fields }) = Survey::of(declarations, root) else {
        return root.clone();
    };
    let mut states = FxHashMap::default();
    let mut items = Vec::new();
    for global in globals {
        let state = fresh.name(&format!("{}_state", global.stem()));
        items.push(nif!(root.pos() => (global {Def(state)} {word(root.pos(), "natural")} . .)));
        states.insert(global, state);
    }
    let fields =
        fields.into_iter().map(|field| (field, state_field(declarations, field))).collect();
    let mut rewriter = Rewriter { scope: Scope::new(declarations), states, fields, fresh };
    let rewritten: Vec<_> = root.children().iter().map(|item| rewriter.item(item)).collect();
    root.with_children([rewritten, items].concat())
}

/// A name that no record has a field of.
fn state_field(declarations: &Declarations<'_>, field: Name) -> Name {
    let mut name = Name::new(format!("{field}_state"));
    while declarations.records.iter().any(|record| record.fields.contains_key(&name)) {
        name = Name::new(format!("{name}_"));
    }
    name
}

fn word(at: Pos, word: &str) -> Node {
    nif!(at => {Ident(Name::new(word))})
}

/// Where a state is kept.
#[derive(Clone, Copy)]
enum Slot {
    Variable(Name),
    Field { owner: Name, name: Name },
}

impl Slot {
    fn set(self, at: Pos, state: State) -> Node {
        self.assign(at, nif!(at => {state as i64}))
    }

    fn assign(self, at: Pos, value: Node) -> Node {
        match self {
            Self::Variable(name) => nif!(at => (asgn {name} {value})),
            Self::Field { owner, name } => nif!(at => (setfield {owner} {Ident(name)} {value})),
        }
    }

    fn is(self, at: Pos, state: State) -> Node {
        let natural = word(at, "natural");
        let value = match self {
            Self::Variable(name) => nif!(at => {name}),
            Self::Field { owner, name } => nif!(at => (field {natural} {owner} {Ident(name)})),
        };
        let equal = word(at, Operator::Equal.word());
        nif!(at => (binary {word(at, "boolean")} {equal} {value} {state as i64}))
    }
}

struct Rewriter<'r, 'd, 'f, 't> {
    scope: Scope<'d, 't>,
    /// The state of each global that has one, and of each such local of the present proc.
    states: FxHashMap<Name, Name>,
    fields: FxHashMap<Name, Name>,
    fresh: &'r mut Fresh<'f>,
}

impl Rewriter<'_, '_, '_, '_> {
    fn item(&mut self, item: &Node) -> Node {
        let at = item.pos();
        match (Decl::of(item), item.children()) {
            (Decl::Proc { body, .. }, [head @ .., _]) => {
                self.scope.enter(item);
                let (locals, mut statements) = (self.scope.added_locals(body), Vec::new());
                for &local in &locals {
                    let state = self.fresh.name(&format!("{}_state", local.stem()));
                    let shared = State::Shared as i64;
                    statements.push(nif!(at => (var {Def(state)} {word(at, "natural")} {shared})));
                    self.states.insert(local, state);
                }
                statements.extend_from_slice(self.code(body).children());
                for local in locals {
                    self.states.remove(&local);
                }
                item.with_children([head, &[body.with_children(statements)]].concat())
            }
            (Decl::Entry { .. }, _) => {
                self.scope.enter(item);
                self.children(item)
            }
            (
                Decl::Instance { name, .. } | Decl::Closure { name, .. } | Decl::Cell { name, .. },
                _,
            ) => {
                let states = self.states_of(&nif!(at => {name})).into_iter();
                let states = states.map(|it| nif!(at => (fld {Ident(it)} {word(at, "natural")} .)));
                item.with_children(item.children().iter().cloned().chain(states).collect())
            }
            _ => item.clone(),
        }
    }

    /// The states that a record gains.
    fn states_of(&self, record: &Node) -> Vec<Name> {
        let lists = self.scope.list_fields(record);
        lists.filter_map(|field| self.fields.get(&field).copied()).collect()
    }

    /// The state for a field of `owner`, which all its records have or none.
    fn field_state(&self, owner: &Node, field: Name) -> Option<Name> {
        self.fields.get(&field).copied().filter(|_| self.scope.may_hold_list(owner, field))
    }

    fn children(&mut self, node: &Node) -> Node {
        node.map_children(|child| self.code(child))
    }

    fn code(&mut self, node: &Node) -> Node {
        let at = node.pos();
        if let Some(addition) = self.scope.addition(node)
            && let Some(slot) = self.slot(addition.place)
        {
            return self.add(at, addition, slot);
        }
        if let Some(variable) = node.as_sym()
            && let Some(&state) = self.states.get(&variable)
        {
            let share = Slot::Variable(state).set(at, State::Shared);
            return nif!(at => (do {self.scope.written_type(node)} (stmts {share}) {node}));
        }
        if let Stmt::Block { body } = Stmt::peek(node) {
            return self.block(node, body);
        }
        match Expr::of(node) {
            Expr::Assign { name, value } => {
                let assignment = nif!(at => (asgn {name} {self.code(value)}));
                let Some(&state) = self.states.get(&name) else { return assignment };
                let share = Slot::Variable(state).set(at, State::Shared);
                nif!(at => (do {word(at, "nil")} (stmts {assignment}) {share}))
            }
            Expr::Unset { .. } | Expr::IsSet { .. } => node.clone(),
            Expr::Field { ty, owner, name } => self.sharing(node, ty.clone(), owner, name),
            Expr::SetField { owner, name, .. } => self.sharing(node, word(at, "nil"), owner, name),
            Expr::New { ty, .. } => {
                let shared = |state| nif!(at => (kv {Ident(state)} {State::Shared as i64}));
                let states: Vec<_> = self.states_of(ty).into_iter().map(shared).collect();
                node.with_children([self.children(node).children(), &states].concat())
            }
            _ => match glanced_at(node) {
                Some(list) => node.map_children(|child| self.operand(child, list)),
                None => self.children(node),
            },
        }
    }

    /// A variable that is declared again has another list.
    fn block(&mut self, node: &Node, body: &[Node]) -> Node {
        let mut statements = Vec::new();
        for statement in body {
            statements.push(self.code(statement));
            if let Stmt::Var { name, .. } = Stmt::peek(statement)
                && let Some(&state) = self.states.get(&name)
            {
                statements.push(Slot::Variable(state).set(statement.pos(), State::Shared));
            }
        }
        node.with_children(statements)
    }

    /// An operand of an operation that does not keep `list`, which therefore stays as it is.
    fn operand(&mut self, operand: &Node, list: &Node) -> Node {
        let is_place =
            operand.as_sym().is_some() || matches!(Expr::of(operand), Expr::Field { .. });
        if is_place && std::ptr::eq(operand, list) {
            self.children(operand)
        } else {
            self.code(operand)
        }
    }

    /// The reading or setting of a field, after which its list is shared.
    fn sharing(&mut self, usage: &Node, ty: Node, owner: &Node, field: Name) -> Node {
        let Some(state) = self.field_state(owner, field) else { return self.children(usage) };
        let (at, object) = (usage.pos(), self.fresh.name("owner"));
        let owner_type = self.scope.written_type(owner);
        let temp = nif!(at => (temp {Def(object)} {owner_type} {self.code(owner)}));
        let share = Slot::Field { owner: object, name: state }.set(at, State::Shared);
        let steps = match Expr::of(usage) {
            Expr::SetField { value, .. } => {
                let set = nif!(at => (setfield {object} {Ident(field)} {self.code(value)}));
                nif!(at => (do {&ty} (stmts {set}) {share}))
            }
            _ => nif!(at => (do {&ty} (stmts {share}) (field {&ty} {object} {Ident(field)}))),
        };
        nif!(at => (let {ty} (temps {temp}) {steps}))
    }

    fn slot(&self, place: Place) -> Option<Slot> {
        Some(match place {
            Place::Variable(name) => Slot::Variable(*self.states.get(&name)?),
            Place::Field { owner, name } => Slot::Field { owner, name: *self.fields.get(&name)? },
        })
    }

    /// Whatever the right operand does with the place ends the state `Growing`.
    fn add(&mut self, at: Pos, addition: Addition<'_>, state: Slot) -> Node {
        let Addition { place, sum, ty, left, right } = addition;
        let (nil, natural) = (word(at, "nil"), word(at, "natural"));
        let [list, more] = ["list", "more"].map(|stem| self.fresh.name(stem));
        let (growing, shared) = (State::Growing as i64, State::Shared as i64);
        let start = nif!(at => (cond {natural} {state.is(at, State::Owned)} {growing} {shared}));
        let right = nif!(at => (do {ty} (stmts {state.assign(at, start)}) {self.code(right)}));

        let method = ["list", "extend"].map(|part| word(at, part));
        let extend = nif!(at => (apply {&nil} {..method} {list} {more}));
        let sum = nif!(sum.pos() => (binary {ty} {word(at, Operator::Add.word())} {list} {more}));
        let replace = match place {
            Place::Variable(name) => Slot::Variable(name).assign(at, sum),
            Place::Field { owner, name } => Slot::Field { owner, name }.assign(at, sum),
        };
        // A further `+` that raised inside the right operand may have left that state too.
        let is = word(at, Operator::Is.word());
        let is_same = nif!(at => (binary {word(at, "boolean")} {is} {list} {left}));
        let is_unseen = nif!(at => (and {state.is(at, State::Growing)} {is_same}));
        let grow = nif!(at => (cond {&nil} {is_unseen} {extend} {replace}));
        let temps = nif!(at => (temps
            (temp {Def(list)} {ty} {left})
            (temp {Def(more)} {ty} {right})));
        nif!(at => (let {&nil} {temps} (do {&nil} (stmts {grow}) {state.set(at, State::Owned)})))
    }
}

/// The operand of an operation that is done with it at once, and runs no code of the program
/// between evaluating and using it.
fn glanced_at(node: &Node) -> Option<&Node> {
    use Function::{jp_len, jp_list_append, jp_list_contains, jp_list_index, jp_list_pop};
    let (list, others): (_, &[Node]) = match (Expr::of(node), node.children()) {
        (Expr::Truth { value }, _) => (value, &[]),
        (Expr::Index { .. } | Expr::Slice { .. }, [_, list, others @ ..]) => (list, others),
        (Expr::SetIndex { .. } | Expr::DelIndex { .. }, [list, others @ ..]) => (list, others),
        (Expr::Apply { home, name, args: [list, others @ ..], .. }, _) => {
            let code = BuiltinId::spelled(home, name)?.get().code;
            let glances = [jp_len, jp_list_append, jp_list_contains, jp_list_index, jp_list_pop];
            glances.contains(&code).then_some((list, others))?
        }
        _ => return None,
    };
    others.iter().all(|operand| is_inert(operand, INERT_DEPTH)).then_some(list)
}

/// How deep [`is_inert`] looks, which keeps the pass linear.
const INERT_DEPTH: u32 = 6;

fn is_inert(node: &Node, depth: u32) -> bool {
    let is_plain = match Expr::of(node) {
        Expr::As { .. } | Expr::Neg { .. } | Expr::Binary { .. } => true,
        Expr::Index { .. } | Expr::Field { .. } => true,
        Expr::Apply { name, .. } => name == "len",
        _ => return node.tag().is_none() || literal(node).is_some(),
    };
    is_plain && depth > 0 && node.children().iter().all(|child| is_inert(child, depth - 1))
}
