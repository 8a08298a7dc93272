//! Finds the modules that a program imports, and puts them in order.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use petgraph::algo::{astar, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::error::SyntaxError;
use super::{Edition, file};
use crate::diagnostic::Failed;
use crate::japl::library::python;
use crate::japl::library::source::{is_module, module_names};
use crate::nif::{Def, Module, Name, Node, Pos, Tag, nif};
use crate::source::{Reading, Source};

/// Reads `root` and every module that it imports.
pub fn parse(root: Arc<Source>, reading: Reading<'_>) -> Result<Module, Failed> {
    let edition = reading.edition.and_then(|name| Edition::named(name.as_bytes()));
    let at = root.pos(0);
    let stem = Path::new(root.name.as_str()).file_stem().unwrap_or_default().to_string_lossy();
    let mut program = Program {
        reading,
        main_folder: root.folder().into(),
        graph: DiGraph::new(),
        found: FxHashMap::default(),
        unread: VecDeque::new(),
    };
    program.add_file(stem.into(), root);
    while let Some((index, source)) = program.unread.pop_front() {
        program.read(index, &source, edition);
    }

    // Components come out with each after those that it reaches, so the root is the last.
    let components = tarjan_scc(&program.graph);
    components.iter().for_each(|component| program.report_cycle(component));
    let modules = components.iter().flatten().map(|&index| &program.graph[index].tree);
    program.reading.diagnostics.finish(Module::new(nif!(at => (program {..modules}))))
}

struct Program<'r> {
    reading: Reading<'r>,
    main_folder: PathBuf,
    /// An edge leads to an imported module, and has the position of the import.
    graph: DiGraph<Unit, Pos>,
    found: FxHashMap<Origin, NodeIndex>,
    unread: VecDeque<(NodeIndex, Arc<Source>)>,
}

struct Unit {
    name: String,
    symbol: Name,
    tree: Node,
}

#[derive(PartialEq, Eq, Hash)]
enum Origin {
    File(Name),
    Builtin(String),
}

impl Program<'_> {
    fn read(&mut self, index: NodeIndex, source: &Source, edition: Option<Edition>) {
        let file = file::read(source, edition, index.index() == 0);
        file.diagnostics.into_iter().for_each(|found| self.reading.diagnostics.report(found));
        let body: Vec<_> = file.body.iter().map(|node| self.link(node, index, source)).collect();
        let Unit { name, symbol, tree } = &mut self.graph[index];
        let edition = file.edition.name();
        *tree = nif!(source.pos(0) => (module {Def(*symbol)} {&name[..]} {edition} {..body}));
    }

    /// Fills in the module of each `(path . names)` in `node`.
    fn link(&mut self, node: &Node, importer: NodeIndex, source: &Source) -> Node {
        const PATH: Tag = Tag::known("path");
        let Some((PATH, [_, names @ ..])) = node.as_tree() else {
            return node.map_children(|child| self.link(child, importer, source));
        };
        let words: Vec<_> = names.iter().filter_map(Node::as_ident).map(Name::as_str).collect();
        let Ok(imported) = self.find(&words, source, node.pos()) else { return node.clone() };
        self.graph.add_edge(importer, imported, node.pos());
        nif!(node.pos() => (path {self.graph[imported].symbol} {..names}))
    }

    /// Looks beside the importing file, in the `-I` folders, among the built-in modules, and beside
    /// the main file. Only then may the module be a file of another language, in those folders.
    fn find(&mut self, words: &[&str], importer: &Source, at: Pos) -> Result<NodeIndex, Failed> {
        let name = words.join(".");
        let relative = format!("{}.jpl", words.join("/"));
        let included = self.reading.include.iter().map(PathBuf::as_path);
        let folders = std::iter::once(importer.folder()).chain(included);
        let mut paths: Vec<_> = folders.map(|folder| folder.join(&relative)).collect();
        for path in &paths {
            if let Some(found) = self.load(path, &name, at)? {
                return Ok(found);
            }
        }
        if is_module(&name) {
            let known = self.found.get(&Origin::Builtin(name.clone())).copied();
            return Ok(known.unwrap_or_else(|| self.add(Origin::Builtin(name.clone()), name, at)));
        }
        let beside_main = self.main_folder.join(&relative);
        if !paths.contains(&beside_main) {
            if let Some(found) = self.load(&beside_main, &name, at)? {
                return Ok(found);
            }
            paths.push(beside_main);
        }
        for path in &paths {
            if let Some(found) = self.load_guest(&path.with_extension(""), &name, at)? {
                return Ok(found);
            }
        }
        let tried: Vec<_> = paths.iter().map(|path| format!("`{}`", path.display())).collect();
        let error = SyntaxError::NoModule(name.clone())
            .at(at)
            .help(format_args!("looked for {}, and for the same with `.nu`", tried.join(", ")));
        let error = python::advise(error, python::module(&name), &name, module_names());
        Err(self.reading.diagnostics.fail(error))
    }

    /// The module in the file at `path`, if there is one.
    fn load(&mut self, path: &Path, name: &str, at: Pos) -> Result<Option<NodeIndex>, Failed> {
        let source = self.reading.loader.load(path, at, self.reading.diagnostics)?;
        Ok(source.map(|source| {
            let known = self.found.get(&Origin::File(source.name)).copied();
            known.unwrap_or_else(|| self.add_file(name.into(), source))
        }))
    }

    fn load_guest(
        &mut self,
        stem: &Path,
        name: &str,
        at: Pos,
    ) -> Result<Option<NodeIndex>, Failed> {
        let Reading { loader, include, diagnostics, .. } = &mut self.reading;
        let Some((file, guest)) = loader.load_guest(stem, include, at, diagnostics)? else {
            return Ok(None);
        };
        if let Some(&known) = self.found.get(&Origin::File(file)) {
            return Ok(Some(known));
        }
        let index = self.add(Origin::File(file), name.into(), at);
        let Unit { symbol, tree, .. } = &mut self.graph[index];
        *tree = nif!(guest.pos() => (foreign {Def(*symbol)} {name} {&guest}));
        Ok(Some(index))
    }

    fn add_file(&mut self, name: String, source: Arc<Source>) -> NodeIndex {
        let index = self.add(Origin::File(source.name), name, Pos::NONE);
        self.unread.push_back((index, source));
        index
    }

    /// A module stands as a built-in one until its file has been read.
    fn add(&mut self, origin: Origin, name: String, at: Pos) -> NodeIndex {
        let number = self.graph.node_count();
        let stem = if number == 0 { "main" } else { name.rsplit('.').next().unwrap_or(&name) };
        let symbol = Name::new(format!("{stem}.{number}"));
        let tree = nif!(at => (builtin {Def(symbol)} {&name[..]}));
        let index = self.graph.add_node(Unit { name, symbol, tree });
        self.found.insert(origin, index);
        index
    }

    /// Reports a shortest cycle through the module of `component` that was found first.
    fn report_cycle(&mut self, component: &[NodeIndex]) {
        let graph = &self.graph;
        let Some(&first) = component.iter().min() else { return };
        if component.len() == 1 && !graph.contains_edge(first, first) {
            return;
        }
        let closes = |last| graph.contains_edge(last, first);
        let Some((_, mut cycle)) = astar(graph, first, closes, |_| 1, |_| 0) else { return };
        cycle.push(first);
        let names: Vec<_> = cycle.iter().map(|&index| &graph[index].name[..]).collect();
        let mut imports = cycle.windows(2).zip(names.windows(2)).filter_map(|(ends, names)| {
            let label = format!("`{}` imports `{}`", names[0], names[1]);
            Some((graph[graph.find_edge(ends[0], ends[1])?], label))
        });
        let Some((at, label)) = imports.next() else { return };
        let error = SyntaxError::Cycle(names.join(" -> ")).at(at).label(label);
        self.reading
            .diagnostics
            .report(imports.fold(error, |all, (at, label)| all.also(at, label)));
    }
}
