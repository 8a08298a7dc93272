//! A whole NIF file.

use super::{Kind, Name, Node, Pos};

/// The directives and the tree of one NIF file.
#[derive(Clone, PartialEq, Debug)]
#[non_exhaustive]
pub struct Module {
    /// The directives, less the version, substitutions and index, which only spell the tree.
    pub directives: Vec<Directive>,
    /// The tree, usually a `stmts` node.
    pub root: Node,
    /// Further top-level nodes, which the format allows and no dialect of nifc has.
    pub trailing: Vec<Node>,
}

/// `(.name args)`
#[derive(Clone, PartialEq, Debug)]
pub struct Directive {
    /// The name, without its dot.
    pub name: Name,
    /// What follows the name.
    pub args: Vec<Node>,
}

impl Module {
    /// A module without directives.
    pub fn new(root: Node) -> Self {
        Self { directives: Vec::new(), root, trailing: Vec::new() }
    }

    /// The name in the `.dialect` directive, or in `.lang`, which replaces it from NIF 26 on.
    pub fn dialect(&self) -> Option<&str> {
        self.values("dialect").chain(self.values("lang")).next()
    }

    /// Sets the `.dialect` directive.
    pub fn set_dialect(&mut self, dialect: &str) {
        self.set("dialect", dialect);
    }

    /// Makes `(.name "value")` the first directive, and the only one of that name.
    pub(crate) fn set(&mut self, name: &str, value: &str) {
        self.directives.retain(|directive| directive.name != name);
        self.directives.insert(0, Directive::new(name, Some(value)));
    }

    /// The root and the nodes that follow it.
    pub(crate) fn trees(&self) -> impl Iterator<Item = &Node> {
        std::iter::once(&self.root).chain(&self.trailing)
    }

    /// The same directives over another tree.
    pub(crate) fn with_root(&self, root: Node) -> Self {
        Self { directives: self.directives.clone(), ..Self::new(root) }
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.directives.iter().any(|directive| directive.name == name)
    }

    /// The strings in all directives of this name.
    pub(crate) fn values<'m>(&'m self, name: &'m str) -> impl Iterator<Item = &'m str> {
        let named = self.directives.iter().filter(move |directive| directive.name == name);
        named.flat_map(|directive| &directive.args).filter_map(|a| str::from_utf8(a.as_str()?).ok())
    }

    /// Adds `(.name "value")` or `(.name)`, unless the module has just that.
    pub(crate) fn add(&mut self, name: &str, value: Option<&str>) {
        let directive = Directive::new(name, value);
        if !self.directives.contains(&directive) {
            self.directives.push(directive);
        }
    }
}

impl Directive {
    fn new(name: &str, value: Option<&str>) -> Self {
        let value = value.map(|text| Node::new(Pos::NONE, Kind::Str(text.as_bytes())));
        Self { name: Name::new(name), args: value.into_iter().collect() }
    }
}
