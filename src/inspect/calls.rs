//! The call graph, for Graphviz.

use std::fmt::Write;

use indexmap::IndexSet;

use super::Symbols;
use crate::nif::Name;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Vertex {
    TopLevel,
    Named(Name),
    /// Whatever method has this name.
    Method(Name),
}

/// A box for each routine that the tree defines, and plain text for any other callee.
pub fn call_graph(symbols: &Symbols<'_>) -> String {
    let routines = symbols.iter().filter(|(_, symbol)| symbol.is_routine);
    let mut vertices: IndexSet<_> = routines.map(|(name, _)| Vertex::Named(name)).collect();
    let defined = vertices.len();

    let caller = |within: Option<Name>| within.map_or(Vertex::TopLevel, Vertex::Named);
    let calls = symbols.uses().filter(|(_, it)| it.is_call);
    let mut edges: IndexSet<_> =
        calls.map(|(name, call)| (caller(call.within), Vertex::Named(name))).collect();
    let methods =
        symbols.methods.iter().map(|&(name, it)| (Vertex::Method(name), Vertex::Named(it)));
    let methods: Vec<_> = methods.filter(|(_, routine)| vertices.contains(routine)).collect();
    let known: IndexSet<_> = methods.iter().map(|&(method, _)| method).collect();
    let by_name = symbols.method_calls.iter().map(|&(at, name)| (caller(at), Vertex::Method(name)));
    edges.extend(by_name.filter(|(_, method)| known.contains(method)));
    let called: IndexSet<_> = edges.iter().map(|&(_, callee)| callee).collect();
    edges.extend(methods.into_iter().filter(|(method, _)| called.contains(method)));
    vertices.extend(edges.iter().flat_map(|&(from, to)| [from, to]));

    let mut dot = String::from("digraph calls {\n    rankdir = LR\n    node [shape = box]\n");
    for (index, vertex) in vertices.iter().enumerate() {
        let shape = if index < defined { "" } else { " [shape = plaintext]" };
        let _ = writeln!(dot, "    {}{shape}", vertex.id());
    }
    for (from, to) in edges {
        let style = if matches!(from, Vertex::Method(_)) { " [style = dashed]" } else { "" };
        let _ = writeln!(dot, "    {} -> {}{style}", from.id(), to.id());
    }
    dot + "}\n"
}

impl Vertex {
    /// A quoted name, which Graphviz also shows as the label. There it would expand `\N` and `&lt;`.
    fn id(self) -> String {
        let text = match self {
            Self::TopLevel => "(top level)".into(),
            Self::Named(name) => name.to_string(),
            Self::Method(name) => format!(".{name}()"),
        };
        let text = crate::diagnostic::printable(&text);
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
    }
}
