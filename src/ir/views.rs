//! Views that span several forms: any variable, any signature, any arithmetic.

use super::forms::{Decl, Expr, Pragma, Stmt, Type};
use crate::nif::{Marks, Name, Node, Tag, nif};

pub const CALLS: Marks = Marks::NONE.and(&["call"]);

/// The name that a symbol or an identifier refers to.
#[inline]
pub fn reference(node: &Node) -> Option<Name> {
    node.as_sym().or_else(|| node.as_ident())
}

/// The C name that a `.c` symbol stands for.
pub fn c_name(symbol: Name) -> Option<&'static str> {
    symbol.as_str().strip_suffix(".c")
}

/// Whether a C name is written as those of macros and constants are.
pub fn is_in_capitals(name: &str) -> bool {
    !name.bytes().any(|byte| byte.is_ascii_lowercase())
}

/// Whether no other module can name the symbol: it ends in a number, or has no dot.
pub fn is_private(symbol: Name) -> bool {
    let last = symbol.as_str().rsplit_once('.').map(|(_, last)| last);
    last.is_none_or(|last| last.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Calls `visit` on a node and on all below it, parents first.
pub fn walk<'t>(node: &'t Node, visit: &mut impl FnMut(&'t Node)) {
    Node::prefetch(node.children());
    visit(node);
    for child in node.children() {
        if child.children().is_empty() { visit(child) } else { walk(child, visit) }
    }
}

/// Rewrites a tree from the leaves up. `change` is given each node that is one of `wanted`, and
/// some others, with its children rewritten. It says `None` to keep the node, and so does this
/// function for a tree in which nothing has changed.
pub fn rewrite(
    node: &Node,
    wanted: Marks,
    change: &mut impl FnMut(&Node) -> Option<Node>,
) -> Option<Node> {
    let (old, mut new) = (node.children(), Vec::new());
    Node::prefetch(old);
    for (index, child) in old.iter().enumerate().filter(|(_, child)| child.may_hold(wanted)) {
        let changed = if child.children().is_empty() {
            change(child)
        } else {
            rewrite(child, wanted, change)
        };
        if let Some(changed) = changed {
            new.reserve_exact(old.len() - new.len());
            new.extend_from_slice(&old[new.len()..index]);
            new.push(changed);
        }
    }
    if new.is_empty() {
        return change(node);
    }
    new.extend_from_slice(&old[new.len()..]);
    let node = node.with_children(new);
    change(&node).or(Some(node))
}

/// The code with something else in place of some names, if `replace` gives any. A field and a label
/// are not among the names.
pub fn map_variables(code: &Node, replace: &mut impl FnMut(&Node) -> Option<Node>) -> Option<Node> {
    if reference(code).is_some() {
        return replace(code);
    }
    let other = match (Expr::peek(code), Stmt::peek(code)) {
        _ if code.children().is_empty() => return None,
        (Expr::Dot { field, .. } | Expr::Pair { field, .. } | Expr::OffsetOf { field, .. }, _) => {
            Some(field)
        }
        (_, Stmt::Jump { label }) => Some(label),
        _ => None,
    };
    let new = code.map_children(|part| {
        let is_name = other.is_none_or(|other| !std::ptr::eq(other, part));
        is_name.then(|| map_variables(part, replace)).flatten().unwrap_or_else(|| part.clone())
    });
    Some(new).filter(|new| !new.is_clone_of(code))
}

/// Whether `test` holds for a node or for one below it.
pub fn contains(node: &Node, test: &impl Fn(&Node) -> bool) -> bool {
    test(node) || node.children().iter().any(|child| contains(child, test))
}

/// The statements of a body, which may be a block, a scope or a lone statement.
pub fn statements(body: &Node) -> &[Node] {
    match Stmt::peek(body) {
        Stmt::Block { body } => body,
        Stmt::Scope { body } => statements(body),
        _ => std::slice::from_ref(body),
    }
}

/// The pragmas of a declaration, if it has any.
#[derive(Clone, Copy, Default)]
pub struct Pragmas<'t>(pub Option<&'t Node>);

impl<'t> Pragmas<'t> {
    pub fn nodes(self) -> &'t [Node] {
        self.0.map_or(&[], Node::children)
    }

    pub fn iter(self) -> impl Iterator<Item = Pragma<'t>> {
        self.nodes().iter().map(Pragma::of)
    }

    /// Whether a pragma has this tag.
    #[inline(always)]
    pub fn has(self, tag: &str) -> bool {
        let tag = Some(Tag::known(tag));
        self.nodes().iter().any(|pragma| pragma.tag() == tag)
    }

    /// The pragmas, less those with this tag.
    #[inline(always)]
    pub fn without(self, tag: &str) -> Option<Node> {
        let tag = Some(Tag::known(tag));
        let kept = self.nodes().iter().filter(|pragma| pragma.tag() != tag);
        Some(self.0?.with_children(kept.cloned().collect())).filter(|it| !it.children().is_empty())
    }

    pub fn has_attribute(self, attribute: &str) -> bool {
        self.iter().any(|p| matches!(p, Pragma::Attr { text } if text == attribute.as_bytes()))
    }

    /// The width of a bit field.
    pub fn bits(self) -> Option<i64> {
        self.iter().find_map(|p| if let Pragma::Bits { width } = p { Some(width) } else { None })
    }

    /// The least alignment that they ask for, in bytes.
    pub fn alignment(self) -> u64 {
        let asked = self.iter().map(|pragma| match pragma {
            Pragma::Align { bytes } | Pragma::Vector { bytes } => bytes.unsigned_abs(),
            _ => 1,
        });
        asked.fold(1, u64::max)
    }

    /// The macro for a calling convention that is not the usual one everywhere.
    pub fn convention(self) -> Option<&'static str> {
        self.iter().find_map(|pragma| match pragma {
            Pragma::Stdcall {} | Pragma::Safecall {} => Some("NIFC_STDCALL"),
            Pragma::Fastcall {} => Some("NIFC_FASTCALL"),
            Pragma::Thiscall {} => Some("NIFC_THISCALL"),
            _ => None,
        })
    }
}

/// A parameter or a field.
#[derive(Clone, Copy)]
pub struct Binding<'t> {
    pub name: Name,
    pub pragmas: Pragmas<'t>,
    pub ty: &'t Node,
}

impl<'t> Binding<'t> {
    pub fn of(node: &'t Node) -> Option<Self> {
        match Decl::peek(node) {
            Decl::Param { name, pragmas, ty } | Decl::Field { name, pragmas, ty } => {
                Some(Self { name, pragmas: Pragmas(pragmas), ty })
            }
            _ => None,
        }
    }
}

/// What a proc and a proc type have in common.
#[derive(Clone, Copy, Default)]
pub struct Signature<'t> {
    pub params: &'t [Node],
    /// `None` for a proc that returns nothing.
    pub result: Option<&'t Node>,
    pub pragmas: Pragmas<'t>,
}

impl<'t> Signature<'t> {
    pub fn new(
        params: Option<&'t Node>,
        result: Option<&'t Node>,
        pragmas: Option<&'t Node>,
    ) -> Self {
        Self {
            params: params.map_or(&[], Node::children),
            result: result.filter(|ty| !matches!(Type::of(ty), Type::Void {})),
            pragmas: Pragmas(pragmas),
        }
    }

    pub fn bindings(self) -> impl Iterator<Item = Binding<'t>> {
        self.params.iter().filter_map(Binding::of)
    }

    pub fn param_type(self, index: usize) -> Option<&'t Node> {
        Some(Binding::of(self.params.get(index)?)?.ty)
    }

    pub fn is_variadic(self) -> bool {
        self.pragmas.has("varargs")
    }
}

/// A `proc`.
#[derive(Clone, Copy)]
pub struct Proc<'t> {
    pub name: Name,
    pub signature: Signature<'t>,
    pub body: Option<&'t Node>,
}

impl<'t> Proc<'t> {
    pub fn of(node: &'t Node) -> Option<Self> {
        let Decl::Proc { name, params, result, pragmas, body } = Decl::peek(node) else {
            return None;
        };
        Some(Self { name, signature: Signature::new(params, result, pragmas), body })
    }

    /// The proc `node` with another body.
    pub fn with_body(node: &Node, body: Node) -> Node {
        let Decl::Proc { name, params, result, pragmas, .. } = Decl::peek(node) else {
            return body;
        };
        nif!(node.pos() => (proc {crate::nif::Def(name)} {params} {result} {pragmas} {body}))
    }
}

/// The form that declares a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Var,
    Global,
    Thread,
    Const,
}

/// A `var`, `gvar`, `tvar` or `const`.
#[derive(Clone, Copy)]
pub struct Variable<'t> {
    pub storage: Storage,
    pub name: Name,
    pub pragmas: Pragmas<'t>,
    pub ty: &'t Node,
    pub value: Option<&'t Node>,
}

impl<'t> Variable<'t> {
    #[inline]
    pub fn of(node: &'t Node) -> Option<Self> {
        let (storage, name, pragmas, ty, value) = match Decl::peek(node) {
            Decl::Var { name, pragmas, ty, value } => (Storage::Var, name, pragmas, ty, value),
            Decl::Gvar { name, pragmas, ty, value } => (Storage::Global, name, pragmas, ty, value),
            Decl::Tvar { name, pragmas, ty, value } => (Storage::Thread, name, pragmas, ty, value),
            Decl::Const { name, pragmas, ty, value } => (Storage::Const, name, pragmas, ty, value),
            _ => return None,
        };
        Some(Self { storage, name, pragmas: Pragmas(pragmas), ty, value })
    }

    /// The variable `node` with another value.
    pub fn with_value(node: &Node, value: Option<Node>) -> Node {
        let Some((tag, Variable { name, pragmas, ty, value: old, .. })) =
            node.tag().zip(Variable::of(node))
        else {
            return node.clone();
        };
        if old.zip(value.as_ref()).is_some_and(|(old, new)| old.is_clone_of(new)) {
            return node.clone();
        }
        nif!(node.pos() => ({tag} {crate::nif::Def(name)} {pragmas.0} {ty} {value}))
    }

    /// Whether, declared in a proc, it outlives the call.
    pub fn is_static(self) -> bool {
        matches!(self.storage, Storage::Global | Storage::Thread) || self.pragmas.has("static")
    }
}

/// An operator that states its type.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Shl,
    Shr,
    And,
    Or,
    Xor,
}

/// Arithmetic on two operands.
#[derive(Clone, Copy)]
pub struct Arithmetic<'t> {
    pub operator: Operator,
    pub ty: &'t Node,
    pub left: &'t Node,
    pub right: &'t Node,
}

/// How two operands are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Eq,
    Neq,
    Le,
    Lt,
}

/// A comparison.
#[derive(Clone, Copy)]
pub struct Comparison<'t> {
    pub relation: Relation,
    pub left: &'t Node,
    pub right: &'t Node,
}

impl<'t> Expr<'t> {
    #[inline]
    pub fn arithmetic(self) -> Option<Arithmetic<'t>> {
        let (operator, ty, left, right) = match self {
            Self::Add { ty, left, right } => (Operator::Add, ty, left, right),
            Self::Sub { ty, left, right } => (Operator::Sub, ty, left, right),
            Self::Mul { ty, left, right } => (Operator::Mul, ty, left, right),
            Self::Div { ty, left, right } => (Operator::Div, ty, left, right),
            Self::Mod { ty, left, right } => (Operator::Mod, ty, left, right),
            Self::Shl { ty, left, right } => (Operator::Shl, ty, left, right),
            Self::Shr { ty, left, right } => (Operator::Shr, ty, left, right),
            Self::BitAnd { ty, left, right } => (Operator::And, ty, left, right),
            Self::BitOr { ty, left, right } => (Operator::Or, ty, left, right),
            Self::BitXor { ty, left, right } => (Operator::Xor, ty, left, right),
            _ => return None,
        };
        Some(Arithmetic { operator, ty, left, right })
    }

    #[inline]
    pub fn comparison(self) -> Option<Comparison<'t>> {
        let (relation, left, right) = match self {
            Self::Eq { left, right } => (Relation::Eq, left, right),
            Self::Neq { left, right } => (Relation::Neq, left, right),
            Self::Le { left, right } => (Relation::Le, left, right),
            Self::Lt { left, right } => (Relation::Lt, left, right),
            _ => return None,
        };
        Some(Comparison { relation, left, right })
    }
}

/// What is left of a place without its fields and array indexes.
pub fn place_root(mut place: &Node) -> &Node {
    while let Expr::Dot { object: inner, .. } | Expr::At { array: inner, .. } = Expr::peek(place) {
        place = inner;
    }
    place
}

/// The fields and values of an `oconstr`.
pub fn pairs(fields: &[Node]) -> impl Iterator<Item = (&Node, &Node)> {
    fields.iter().filter_map(|pair| match Expr::peek(pair) {
        Expr::Pair { field, value } => Some((field, value)),
        _ => None,
    })
}

/// The bounds of each constant or range in a `ranges`.
pub fn bounds(ranges: &Node) -> impl Iterator<Item = (&Node, &Node)> {
    ranges.children().iter().map(|range| match Stmt::of(range) {
        Stmt::Range { low, high } => (low, high),
        _ => (range, range),
    })
}

/// The branches of an `if` or a `case`, or of their kin that yield values.
pub struct Branches<'t> {
    /// Each condition or `ranges`, with what it selects.
    pub arms: Vec<(&'t Node, &'t Node)>,
    pub otherwise: Option<&'t Node>,
}

impl<'t> Branches<'t> {
    pub fn of(branches: &'t [Node]) -> Self {
        let mut all = Self { arms: Vec::with_capacity(branches.len()), otherwise: None };
        all.extend(branches);
        all
    }

    /// The branches of an `if`, with those of any `if` that is the whole of its `else`.
    pub fn chained(branches: &'t [Node]) -> Self {
        let mut chain = Self::of(branches);
        while let Some([only]) = chain.otherwise.map(statements)
            && let Stmt::If { branches } = Stmt::of(only)
        {
            chain.extend(branches);
        }
        chain
    }

    /// Puts further branches in place of the `else`.
    pub fn extend(&mut self, branches: &'t [Node]) {
        self.otherwise = None;
        for branch in branches {
            match Stmt::peek(branch) {
                Stmt::Elif { cond: test, body } | Stmt::Of { ranges: test, body } => {
                    self.arms.push((test, body));
                }
                Stmt::Else { body } => self.otherwise = Some(body),
                _ => {}
            }
        }
    }
}
