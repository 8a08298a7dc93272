//! The dialect graph: dialects are its nodes and passes its edges.

use std::sync::LazyLock;

use petgraph::algo::{astar, toposort};
use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

use super::data::Format;
use super::error::Usage;
use super::language::LANGUAGES;
use crate::dialect::{Dialect, Pass};
use crate::ir::NIF_C;

/// The passes of each front end, and the shared ones.
static PASSES: &[&[Pass]] = &[crate::nurl::PASSES, crate::japl::PASSES, crate::core::PASSES];

pub static GRAPH: LazyLock<Graph> = LazyLock::new(Graph::new);

pub struct Graph {
    graph: DiGraph<&'static Dialect, &'static Pass>,
    /// For each node, the length of the longest route to it.
    depths: Vec<usize>,
}

impl Graph {
    fn new() -> Self {
        let mut this = Self { graph: DiGraph::new(), depths: Vec::new() };
        for dialect in LANGUAGES.iter().filter_map(|language| language.dialect()) {
            this.add(dialect);
        }
        for pass in PASSES.iter().copied().flatten() {
            let (from, to) = (this.add(pass.from), this.add(pass.to));
            this.graph.add_edge(from, to, pass);
        }
        this.add(&NIF_C);
        this.depths = vec![0; this.graph.node_count()];
        for node in toposort(&this.graph, None).expect("no pass leads back to an earlier dialect") {
            for next in this.graph.neighbors(node) {
                let through_node = this.depths[node.index()] + 1;
                this.depths[next.index()] = this.depths[next.index()].max(through_node);
            }
        }
        this
    }

    fn add(&mut self, dialect: &'static Dialect) -> NodeIndex {
        self.node(dialect.name).unwrap_or_else(|| self.graph.add_node(dialect))
    }

    fn node(&self, name: &str) -> Option<NodeIndex> {
        self.graph.node_indices().find(|&node| self.graph[node].name == name)
    }

    pub fn dialect(&self, name: &str) -> Option<&'static Dialect> {
        Some(self.graph[self.node(name)?])
    }

    /// The dialect that the user has asked for.
    pub fn named(&self, name: &str) -> Result<&'static Dialect, Usage> {
        self.dialect(name).ok_or_else(|| {
            let known: Vec<_> = self.dialects().iter().map(|dialect| dialect.name).collect();
            Usage::Dialect { name: name.into(), known: known.join(", ") }
        })
    }

    /// Every dialect, each after all that lead to it: the front ends, the shared ones, the others.
    pub fn dialects(&self) -> Vec<&'static Dialect> {
        let mut dialects: Vec<_> = self.graph.node_weights().copied().collect();
        dialects.sort_by_key(|dialect| {
            let language = dialect.name.split('-').next();
            let is_apart = self.route(dialect, &NIF_C).is_none();
            (is_apart, language == Some("nif"), language, self.depth(dialect))
        });
        dialects
    }

    /// A number that grows along every route, and is the same wherever a translation starts.
    pub fn depth(&self, dialect: &Dialect) -> usize {
        self.node(dialect.name).map_or(0, |node| self.depths[node.index()])
    }

    pub fn passes_from(&self, dialect: &Dialect) -> impl Iterator<Item = &'static Pass> {
        let edges = self.node(dialect.name).into_iter().flat_map(|node| self.graph.edges(node));
        edges.map(|edge| *edge.weight())
    }

    /// The fewest passes that lead from one dialect to another.
    pub fn route(&self, from: &Dialect, to: &Dialect) -> Option<Vec<&'static Pass>> {
        let goal = self.node(to.name)?;
        let (_, nodes) = astar(&self.graph, self.node(from.name)?, |n| n == goal, |_| 1, |_| 0)?;
        nodes
            .windows(2)
            .map(|step| Some(self.graph[self.graph.find_edge(step[0], step[1])?]))
            .collect()
    }

    /// Says what can be reached from `from`, which `to` cannot.
    pub fn no_route(&self, from: &'static Dialect, to: &'static Dialect) -> Usage {
        let leads_to = |goal: &Dialect| self.route(from, goal).is_some();
        let dialects = self.dialects().into_iter().filter(|it| leads_to(it)).map(|it| it.name);
        let text = if leads_to(&NIF_C) { Some("c") } else { Format::of(from).map(Format::name) };
        let reachable = dialects.chain(text).collect::<Vec<_>>().join(", ");
        let to = if to.name == NIF_C.name { "C" } else { to.name };
        Usage::Route { from: from.name, to, reachable }
    }

    /// The graph for Graphviz, with the stable dialects in bold.
    pub fn to_dot(&self) -> String {
        let names = self.graph.map(|_, dialect| dialect.name, |_, pass| pass.name);
        let outline = |_, (node, _): (NodeIndex, _)| {
            let weight = if self.graph[node].stable { "bold" } else { "solid" };
            format!("shape = box style = {weight} ")
        };
        let no_options: &[Config] = &[];
        Dot::with_attr_getters(&names, no_options, &|_, _| String::new(), &outline).to_string()
    }
}
