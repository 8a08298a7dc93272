//! Clears away what is left over once the tests of flags have been folded.

use rustc_hash::{FxHashMap, FxHashSet};

use super::steps::Body;
use crate::nif::{Def, Name, Node, nif};
use crate::nurl::build::as_local;
use crate::nurl::owned::Own;
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::VOID;

/// Removes the flags that nothing tests, and declares what the epilogue uses before all else.
pub fn tidy(body: &Body, hoisted: Vec<Node>, code: Node, epilogue: Node) -> Node {
    let at = code.pos();
    let mut tested = FxHashSet::default();
    let mut copies: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
    let mut pending = Vec::new();
    for part in [&code, &epilogue] {
        find_tests(part, body, &mut pending, &mut copies);
    }
    while let Some(flag) = pending.pop() {
        if tested.insert(flag) {
            pending.extend(copies.remove(&flag).unwrap_or_default());
        }
    }
    let is_dead = |name: Name| body.flags.contains(&name) && !tested.contains(&name);
    let mut tidying = Tidying {
        is_dead: &is_dead,
        late: epilogue.descendants().filter_map(as_local).collect(),
        hoisted: Vec::new(),
    };
    let (ty, rest) = (type_of(&epilogue), tidying.sequence(&epilogue.children()[1..]));
    let mut code = tidying.sequence(&code.children()[1..]);
    fall_through(&mut code, body.exit);
    let all = nif!(at => (block {ty} {..tidying.hoisted} {..code} {..rest}));
    let used: FxHashSet<Name> = all.descendants().filter_map(Node::as_sym).collect();
    let is_used =
        |part: &&Node| part.children()[0].as_def().is_none_or(|name| used.contains(&name));
    let is_kept = |part: &&Node| !matches!(Own::of(part), Own::Label { .. }) || is_used(part);
    let parts = hoisted.iter().filter(is_used).chain(all.children()[1..].iter().filter(is_kept));
    nif!(at => (block {ty} {..parts}))
}

/// Removes a jump to `exit` from the end of the statements that come just before it.
fn fall_through(statements: &mut Vec<Node>, exit: Name) {
    let is_filler = |last: &&Node| matches!(Expr::of(last), Expr::Zero { .. });
    while statements.last().filter(is_filler).is_some() {
        statements.pop();
    }
    let Some(last) = statements.pop() else { return };
    match (Expr::of(&last), Own::of(&last)) {
        (_, Own::Jump { label }) if label == exit => {}
        (Expr::Block { body, .. }, _) => {
            let mut inner = body.to_vec();
            fall_through(&mut inner, exit);
            statements.append(&mut inner);
        }
        _ => statements.push(last),
    }
}

/// Collects the flags that are read, and apart from them those that are only copied to others.
fn find_tests(
    node: &Node,
    body: &Body,
    read: &mut Vec<Name>,
    copies: &mut FxHashMap<Name, Vec<Name>>,
) {
    match Expr::of(node) {
        Expr::Assign { place, value }
            if as_local(place).is_some_and(|it| body.flags.contains(&it)) =>
        {
            copies
                .entry(as_local(place).expect("tested above"))
                .or_default()
                .extend(as_local(value));
        }
        Expr::Local { name, .. } if body.flags.contains(&name) => read.push(name),
        _ => node.children().iter().for_each(|part| find_tests(part, body, read, copies)),
    }
}

struct Tidying<'d> {
    is_dead: &'d dyn Fn(Name) -> bool,
    /// The variables that the epilogue uses.
    late: FxHashSet<Name>,
    hoisted: Vec<Node>,
}

impl Tidying<'_> {
    /// The parts of a block, with those of each inner block that declares nothing.
    fn sequence(&mut self, body: &[Node]) -> Vec<Node> {
        let declares = |part: &Node| matches!(Expr::of(part), Expr::Let { .. });
        let mut parts = Vec::with_capacity(body.len());
        for part in body {
            let part = self.rewrite(part);
            match Expr::of(&part) {
                Expr::Block { ty, body } if ty == *VOID && !body.iter().any(declares) => {
                    parts.extend_from_slice(body);
                }
                _ => parts.push(part),
            }
        }
        parts
    }

    fn rewrite(&mut self, node: &Node) -> Node {
        let at = node.pos();
        match Expr::of(node) {
            Expr::Assign { place, .. } if as_local(place).is_some_and(self.is_dead) => {
                nif!(at => (block {*VOID}))
            }
            Expr::Let { name, ty, value } if self.late.contains(&name) => {
                self.hoisted.push(nif!(at => (let {Def(name)} {ty} (zero {ty}))));
                nif!(at => (asgn (local {ty} {name}) {self.rewrite(value)}))
            }
            Expr::Block { ty, body } => {
                let mut parts = self.sequence(body);
                // `(let v x) v` is what is left where every drop between the two has gone.
                if let [.., declaration, last] = &parts[..]
                    && let Expr::Let { name, value, .. } = Expr::of(declaration)
                    && as_local(last) == Some(name)
                    && ty != *VOID
                {
                    let value = value.clone();
                    parts.truncate(parts.len() - 2);
                    parts.push(value);
                }
                match &parts[..] {
                    [only] if ty != *VOID => only.clone(),
                    _ => nif!(at => (block {ty} {..parts})),
                }
            }
            _ => node.map_children(|part| self.rewrite(part)),
        }
    }
}
