//! What the property tests share.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::dialect::Atom;
use crate::nif::{Module, Node};

const CASES_PER_SEED: u32 = 256;

/// The same cases in every run with the same seeds.
pub fn seeded() -> ProptestConfig {
    let seeds = common::seeds(1..2);
    ProptestConfig {
        rng_seed: RngSeed::Fixed(seeds.start),
        cases: CASES_PER_SEED * seeds.count() as u32,
        failure_persistence: None,
        ..Default::default()
    }
}

/// `module` with a few of its nodes replaced by others, mostly of the same kind.
pub fn mutated(module: Module) -> impl Strategy<Value = Module> {
    prop::collection::vec(any::<(Index, Index, u8)>(), 1..3).prop_map(move |edits| {
        let root = edits.iter().fold(module.root.clone(), |root, &(place, other, choice)| {
            let nodes: Vec<_> = root.descendants().collect();
            let old = *place.get(&nodes[1..]);
            let kind = |node: &Node| Atom::of(node.kind());
            let fits = |node: &&Node| choice % 8 == 0 || kind(node) == kind(old);
            let new = *other.get(&nodes.iter().copied().filter(fits).collect::<Vec<_>>());
            replaced(&root, old, new)
        });
        module.with_root(root)
    })
}

fn replaced(node: &Node, old: &Node, new: &Node) -> Node {
    if std::ptr::eq(node, old) {
        new.clone()
    } else {
        node.map_children(|it| replaced(it, old, new))
    }
}
