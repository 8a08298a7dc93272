//! Builds a tree in the shape that it prints in.

use super::{Kind, Name, Node, Pos};

/// Builds a node. Every new node gets the position before the arrow.
///
/// `{x}` inserts anything that is [`IntoNode`], `{..xs}` splices a sequence of such, `.` is the
/// empty node, a literal is a number or a string, and `({tag} ...)` takes its tag from a value.
///
/// A tag that is written out is at most twelve lower-case letters.
///
/// ```
/// use nifc::nif::{Def, Name, Pos, nif};
///
/// let (total, sum) = (Name::new("total.0"), Name::new("sum.c"));
/// let node = nif!(Pos::NONE => (var {Def(total)} . (i 64) (call {sum} {..[1, 2, 3]})));
/// assert_eq!(node.to_string(), "(var :total.0 . (i 64) (call sum.c 1 2 3))");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __nif {
    ($at:expr => $node:tt) => {{
        let at: $crate::nif::Pos = $at;
        $crate::nif::nif!(@node at $node)
    }};
    (@node $at:ident ($tag:ident $($child:tt)*)) => {
        $crate::nif::nif!(
            @node $at ({const { $crate::nif::Tag::known(stringify!($tag)) }} $($child)*)
        )
    };
    (@node $at:ident ({$tag:expr} $($child:tt)*)) => {
        $crate::nif::nif!(@tree $at {$tag} [] $($child)*)
    };
    // Without a splice the children are an array, which goes straight into the node.
    (@tree $at:ident {$tag:expr} [$($child:tt)*]) => {{
        let children = [$($crate::nif::nif!(@node $at $child)),*];
        $crate::nif::build::of_array($at, $tag, children)
    }};
    (@tree $at:ident {$tag:expr} [$($before:tt)*] {..$many:expr} $($after:tt)*) => {{
        let mut children = $crate::nif::build::Children::new($at);
        $($crate::nif::nif!(@child children $at $before);)*
        children.splice($many);
        $($crate::nif::nif!(@child children $at $after);)*
        children.finish($tag)
    }};
    // A long list would reach the compiler's limit on recursion.
    (@tree $at:ident {$tag:expr} [$a:tt $b:tt $c:tt $d:tt $e:tt $f:tt] $($after:tt)+) => {
        $crate::nif::nif!(@tree $at {$tag} [$a $b $c $d $e $f] {..[0; 0]} $($after)+)
    };
    (@tree $at:ident {$tag:expr} [$($before:tt)*] $next:tt $($after:tt)*) => {
        $crate::nif::nif!(@tree $at {$tag} [$($before)* $next] $($after)*)
    };
    (@node $at:ident .) => { $crate::nif::Node::new($at, $crate::nif::Kind::Empty) };
    (@node $at:ident {$value:expr}) => { $crate::nif::build::IntoNode::into_node($value, $at) };
    (@node $at:ident $value:literal) => { $crate::nif::build::IntoNode::into_node($value, $at) };
    (@child $children:ident $at:ident {..$many:expr}) => { $children.splice($many) };
    (@child $children:ident $at:ident $one:tt) => {
        $children.push($crate::nif::nif!(@node $at $one))
    };
}
pub use __nif as nif;

#[doc(hidden)]
pub fn of_array<const N: usize>(at: Pos, tag: super::Tag, children: [Node; N]) -> Node {
    Node::compound(at.into(), tag, children)
}

/// The children of a node that [`nif!`] is building.
#[doc(hidden)]
pub struct Children {
    at: Pos,
    nodes: Vec<Node>,
}

impl Children {
    pub fn new(at: Pos) -> Self {
        Self { at, nodes: Vec::new() }
    }

    pub fn push(&mut self, child: Node) {
        self.nodes.push(child);
    }

    pub fn splice(&mut self, children: impl IntoIterator<Item: IntoNode>) {
        let nodes = children.into_iter().map(|child| child.into_node(self.at));
        // Collecting a vector of nodes reuses it.
        if self.nodes.is_empty() { self.nodes = nodes.collect() } else { self.nodes.extend(nodes) }
    }

    pub fn finish(self, tag: super::Tag) -> Node {
        Node::compound(self.at.into(), tag, self.nodes)
    }
}

/// Inserts a name as a definition, `:name`. A bare [`Name`] is a symbol.
#[derive(Clone, Copy)]
pub struct Def(pub Name);

/// Inserts a name as an identifier.
#[derive(Clone, Copy)]
pub struct Ident(pub Name);

/// What [`nif!`] can insert. A node keeps its own position, and anything else takes `at`.
pub trait IntoNode {
    /// The node that stands for this value.
    fn into_node(self, at: Pos) -> Node;
}

macro_rules! into_node {
    ($($type:ty: |$value:pat_param, $at:pat_param| $node:expr;)*) => {$(
        impl IntoNode for $type {
            #[inline]
            fn into_node(self, $at: Pos) -> Node {
                let $value = self;
                $node
            }
        }
    )*};
}

into_node! {
    Node: |node, _| node;
    &Node: |node, _| node.clone();
    Kind<'_>: |kind, at| Node::new(at, kind);
    Name: |name, at| Node::new(at, Kind::Sym(name));
    Def: |Def(name), at| Node::new(at, Kind::Def(name));
    Ident: |Ident(name), at| Node::new(at, Kind::Ident(name));
    i32: |value, at| Node::new(at, Kind::Int(value.into()));
    u32: |value, at| Node::new(at, Kind::Int(value.into()));
    i64: |value, at| Node::new(at, Kind::Int(value));
    u64: |value, at| Node::new(at, Kind::UInt(value));
    usize: |value, at| Node::new(at, Kind::UInt(value as u64));
    &str: |text, at| Node::new(at, Kind::Str(text.as_bytes()));
    &[u8]: |bytes, at| Node::new(at, Kind::Str(bytes));
    bool: |value, at| if value { nif!(at => (true)) } else { nif!(at => (false)) };
    f64: |value, at| match value {
        f64::INFINITY => nif!(at => (inf)),
        f64::NEG_INFINITY => nif!(at => (neginf)),
        _ if value.is_nan() => nif!(at => (nan)),
        _ => Node::new(at, Kind::Float(value)),
    };
}

impl<T: IntoNode> IntoNode for Option<T> {
    fn into_node(self, at: Pos) -> Node {
        self.map_or_else(|| Node::new(at, Kind::Empty), |value| value.into_node(at))
    }
}
