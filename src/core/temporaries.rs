//! Puts the value of a `(temporary)` variable where it is used, if nothing can tell the difference.
//!
//! Input:   a flattened body.
//! Output:  the same, with fewer variables.
//! Removes: `temporary`.
//!
//! `(var :t (pragmas (temporary)) T (dot p x)) (call f t)` becomes `(call f (dot p x))`. A front
//! end can thus name every intermediate value, and the C still reads like the source.

use rustc_hash::FxHashMap;

use crate::ir::core_forms::Cleanup;
use crate::ir::forms::{Expr, Stmt};
use crate::ir::scope::Scope;
use crate::ir::views::{
    Variable, contains, map_variables, place_root, reference, statements, walk,
};
use crate::nif::{Def, Marks, Name, Node, nif};

/// How many nodes a value may have and still move. It keeps lines short.
const LARGEST_VALUE: usize = 40;

const TEMPORARIES: Marks = Marks::NONE.and(&["temporary"]);

/// How many values may wait for their use at once.
const MOST_WAITING: usize = 24;

pub fn run(scope: &Scope<'_>, body: Node) -> Node {
    const DECLARATIONS_AND_STORES: Marks =
        Marks::NONE.and(&["var", "gvar", "tvar", "const", "asgn"]);
    let (mut uses, mut assigned) = (FxHashMap::default(), Vec::new());
    body.search(
        DECLARATIONS_AND_STORES,
        &mut |node| match (Variable::of(node), Stmt::peek(node)) {
            (Some(variable), _) if variable.pragmas.has("temporary") => {
                _ = uses.insert(variable.name, 0)
            }
            (_, Stmt::Assign { place, .. }) => assigned.extend(reference(place_root(place))),
            _ => {}
        },
    );
    if uses.is_empty() {
        return body;
    }
    walk(&body, &mut |node| {
        reference(node)
            .and_then(|name| uses.get_mut(&name))
            .into_iter()
            .for_each(|count| *count += 1);
    });
    assigned.iter().for_each(|name| _ = uses.remove(name));
    Mover { scope, uses }.statement(&body)
}

struct Mover<'m> {
    scope: &'m Scope<'m>,
    /// How many uses are left of each temporary that is never assigned.
    uses: FxHashMap<Name, usize>,
}

/// A temporary whose value is still what it was at the declaration.
struct Waiting {
    name: Name,
    value: Node,
    /// The place of the declaration in the block.
    index: usize,
    reads_memory: bool,
    has_effects: bool,
    has_structure: bool,
}

impl Mover<'_> {
    /// Rewrites the blocks inside a statement.
    fn statement(&mut self, node: &Node) -> Node {
        match (Stmt::peek(node), Cleanup::peek(node)) {
            _ if !node.may_hold(TEMPORARIES) => node.clone(),
            (Stmt::Block { body }, _) | (_, Cleanup::Defer { body }) => {
                node.with_children(self.block(body))
            }
            (Stmt::Other(_) | Stmt::Assign { .. } | Stmt::Return { .. }, _) => node.clone(),
            _ => node.map_children(|part| self.statement(part)),
        }
    }

    fn block(&mut self, body: &[Node]) -> Vec<Node> {
        let (mut out, mut waiting) = (Vec::with_capacity(body.len()), Vec::<Waiting>::new());
        for node in body {
            let node = if waiting.is_empty() {
                self.statement(node)
            } else {
                let node = self.substitute(node, &waiting, &mut out);
                self.invalidate(&node, &mut waiting);
                self.statement(&node)
            };
            match Variable::of(&node).filter(|variable| variable.pragmas.has("temporary")) {
                Some(variable) => {
                    let candidate = self.candidate(variable, out.len());
                    let is_idle =
                        |it: &Waiting| !it.has_effects && self.uses.get(&it.name) == Some(&0);
                    if !candidate.as_ref().is_some_and(is_idle) {
                        waiting.extend(candidate);
                        out.push(Some(unmarked(&node, variable)));
                    }
                }
                None => out.push(Some(node)),
            }
        }
        out.into_iter().flatten().collect()
    }

    fn candidate(&self, variable: Variable<'_>, index: usize) -> Option<Waiting> {
        let (Variable { name, ty, .. }, value, scope) = (variable, variable.value?, self.scope);
        let (uses, mut size) = (*self.uses.get(&name)?, 0);
        walk(value, &mut |_| size += 1);
        let is_name = reference(value).is_some() && !scope.reads_memory(value);
        if scope.local(name)?.escapes || size > LARGEST_VALUE || uses > 1 && !is_name {
            return None;
        }
        let own = scope.type_of(value);
        let value = if scope.program.same_type(&own, ty) {
            value.clone()
        } else if scope.program.shape(ty).is_scalar() {
            nif!(value.pos() => (conv {ty} {value}))
        } else {
            return None;
        };
        let is_read =
            |node: &Node| scope.reads_memory(node) || matches!(Expr::peek(node), Expr::Call { .. });
        let (reads_memory, has_effects) =
            (contains(&value, &is_read), self.scope.has_effects(&value));
        let has_structure =
            scope.calls_for_structure(&value) || scope.is_computed_constructor(&value);
        Some(Waiting { name, value, index, reads_memory, has_effects, has_structure })
    }

    /// Moves waiting values into the part of a statement that runs first and exactly once.
    fn substitute(&mut self, node: &Node, waiting: &[Waiting], out: &mut [Option<Node>]) -> Node {
        let Some(head) = head(node) else { return node.clone() };
        let value = match Stmt::peek(head) {
            Stmt::Assign { place, value } if reference(place).is_some() => value,
            _ => head,
        };
        // A call runs after its arguments have been read, but in no order with anything else.
        let reads_first = match Expr::peek(value) {
            Expr::Call { .. } => {
                !value.children().iter().any(|operand| self.scope.has_effects(operand))
            }
            _ => !self.scope.has_effects(value),
        };
        let mut replace = |name| {
            let it = waiting.iter().find(|it| it.name == name)?;
            let is_whole = reference(value) == Some(name);
            if (it.has_effects || it.has_structure) && !is_whole || it.reads_memory && !reads_first
            {
                return None;
            }
            let left = self.uses.get_mut(&name)?;
            *left = left.checked_sub(1)?;
            let is_gone = *left == 0;
            // What the value names is now named once more, unless its declaration goes.
            if is_gone {
                out[it.index] = None;
            } else {
                walk(&it.value, &mut |node| {
                    reference(node)
                        .and_then(|it| self.uses.get_mut(&it))
                        .into_iter()
                        .for_each(|n| *n += 1);
                });
            }
            Some(it.value.clone())
        };
        let new = map_variables(head, &mut |node| replace(reference(node)?));
        new.map_or_else(|| node.clone(), |new| with_head(node, head, &new))
    }

    /// Forgets the values that may be different after a statement.
    fn invalidate(&self, node: &Node, waiting: &mut Vec<Waiting>) {
        let is_simple = |node: &Node| {
            matches!(
                Stmt::peek(node),
                Stmt::Jump { .. } | Stmt::Return { .. } | Stmt::Discard { .. }
            ) || matches!(Expr::peek(node), Expr::Call { .. })
        };
        let is_simple_branch = |branch: &Node| match Stmt::peek(branch) {
            Stmt::Elif { body, .. } => statements(body).iter().all(is_simple),
            _ => false,
        };
        let (mut keeps_memory, mut target) = (false, None);
        match Stmt::peek(node) {
            Stmt::Assign { place, .. } => target = reference(place_root(place)),
            Stmt::If { branches: [branch] } if is_simple_branch(branch) => {}
            _ if Variable::of(node).is_some() => keeps_memory = !self.scope.has_effects(node),
            _ if is_simple(node) => {}
            _ => return waiting.clear(),
        }
        waiting.retain(|it| {
            let is_assigned =
                target.is_some() && contains(&it.value, &|node| reference(node) == target);
            self.uses.get(&it.name) != Some(&0)
                && !it.has_effects
                && !is_assigned
                && (keeps_memory || !it.reads_memory)
        });
        waiting.drain(..waiting.len().saturating_sub(MOST_WAITING));
    }
}

/// The part of a statement that is evaluated before anything else in it.
fn head(node: &Node) -> Option<&Node> {
    match Stmt::peek(node) {
        Stmt::Assign { .. } => Some(node),
        Stmt::Return { value } => value,
        Stmt::Discard { value }
        | Stmt::Case { selector: value, .. }
        | Stmt::Elif { cond: value, .. } => Some(value),
        Stmt::If { branches } => head(branches.first()?),
        _ if matches!(Expr::peek(node), Expr::Call { .. }) => Some(node),
        _ => Variable::of(node).filter(|variable| !variable.is_static())?.value,
    }
}

fn with_head(node: &Node, old: &Node, new: &Node) -> Node {
    let is_old = |part: &Node| std::ptr::eq(part, old);
    if is_old(node) {
        return new.clone();
    }
    node.map_children(|part| {
        if is_old(part) || part.children().first().is_some_and(is_old) {
            with_head(part, old, new)
        } else {
            part.clone()
        }
    })
}

fn unmarked(node: &Node, Variable { name, pragmas, ty, value, .. }: Variable<'_>) -> Node {
    let Some(tag) = node.tag() else { return node.clone() };
    nif!(node.pos() => ({tag} {Def(name)} {pragmas.without("temporary")} {ty} {value}))
}
