//! Damages a NIF tree. Most changes keep to the forms of its dialect, so that they reach the rules
//! about names and types, and the passes behind those.

use fastrand::Rng;
use nifc::nif::{self, Kind, Node, Style, Tag};

use crate::seed::Case;

const INTEGERS: [i64; 10] = [-1, 0, 1, 2, 7, 64, 256, 1 << 32, i64::MAX, i64::MIN];

/// A node, and the slot of its parent that it is in.
#[derive(Clone, Copy)]
struct Place<'t> {
    node: &'t Node,
    slot: (Option<Tag>, usize),
}

pub fn mutate(case: &Case, donor: &Case, rng: &mut Rng) -> Vec<u8> {
    let Ok(mut module) = nif::read(&case.text) else { return donor.text.clone() };
    let own = places(&module.root);
    if own.is_empty() {
        return donor.text.clone();
    }
    let at = rng.usize(..own.len());
    let donor = (rng.u8(..8) == 0).then(|| nif::read(&donor.text).ok()).flatten();
    let mut others = match &donor {
        Some(donor) if donor.dialect() == module.dialect() => places(&donor.root),
        // What is near has the same names in scope.
        _ if rng.bool() => own[at.saturating_sub(100)..own.len().min(at + 100)].to_vec(),
        _ => own.clone(),
    };
    rng.shuffle(&mut others);
    let new = changed(own[at], &others, rng);
    module.root = replaced(&module.root, own[at].node, &new);
    if rng.u8(..100) == 0 {
        module.directives.pop();
    }
    nif::write(&module, Style::default()).into_bytes()
}

/// The nodes to put in the place of one.
fn changed(old: Place<'_>, others: &[Place<'_>], rng: &mut Rng) -> Vec<Node> {
    let (node, at) = (old.node, old.node.pos());
    let peers =
        || others.iter().filter(|it| it.slot == old.slot && it.node != node).map(|it| it.node);
    let new = match (rng.u8(..16), node.kind()) {
        (0, _) => return Vec::new(),
        (1, _) => return [node].into_iter().chain(peers().next()).cloned().collect(),
        (2, _) => return vec![node.clone(); 2],
        (3, _) => Some(Node::new(at, Kind::Empty)),
        (4, _) => others.first().map(|other| other.node.clone()),
        (5, Kind::Tree(_, children)) => rng.choice(children).cloned(),
        (6, Kind::Tree(tag, children)) => {
            let mut children = children.to_vec();
            rng.shuffle(&mut children);
            Some(Node::tree(at, tag, children))
        }
        (7 | 8, Kind::Tree(tag, children)) => {
            let alike = peers().filter(|peer| peer.children().len() == children.len());
            let tag = alike.filter_map(Node::tag).find(|&other| other != tag);
            tag.map(|tag| Node::new(at, Kind::Tree(tag, children)))
        }
        (9, _) => peers().find_map(|peer| {
            let hole = rng.choice(peer.children())?;
            Some(replaced(peer, hole, std::slice::from_ref(node)))
        }),
        (5..9, Kind::Int(_)) => rng.choice(INTEGERS).map(|it| Node::new(at, Kind::Int(it))),
        (5, Kind::Str(_)) => Some(Node::new(at, Kind::Str(b"\0\n\"\\*/??/%n\xFF"))),
        (6, Kind::Str(_)) => Some(Node::new(at, Kind::Str(b""))),
        _ => None,
    };
    vec![new.or_else(|| peers().next().cloned()).unwrap_or_else(|| node.clone())]
}

fn places(root: &Node) -> Vec<Place<'_>> {
    let parents = root.descendants();
    let children = parents.flat_map(|parent| {
        // The items of a list are all in one slot.
        let is_list = parent.children().len() > 6 || parent.tag() == Some(Tag::known("stmts"));
        let slot = move |index| (parent.tag(), if is_list { 0 } else { index });
        parent
            .children()
            .iter()
            .enumerate()
            .map(move |(index, node)| Place { node, slot: slot(index) })
    });
    children.collect()
}

fn replaced(node: &Node, old: &Node, new: &[Node]) -> Node {
    let Some((tag, children)) = node.as_tree() else { return node.clone() };
    let mut changed = Vec::with_capacity(children.len());
    for child in children {
        match std::ptr::eq(child, old) {
            true => changed.extend_from_slice(new),
            false => changed.push(replaced(child, old, new)),
        }
    }
    let tree = Node::tree(node.pos(), tag, changed);
    node.comment().into_iter().fold(tree, Node::with_comment)
}
