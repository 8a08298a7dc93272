//! What the text of a resolved program says about its functions, classes and variables, before
//! any type is known.

mod collect;
mod conclude;
mod constant;
mod exceptions;
mod fields;
mod forward;
mod unset;

use index_vec::{IndexVec, define_index_type};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::library::{ANY_NUMBER, Kind};
use super::resolved::{Expr, Flavor, Part, Stmt};
use super::types::Literal;
use crate::nif::{Name, Node, Pos};

pub use exceptions::spell_out;
pub use forward::Forward;

define_index_type! { pub struct FunctionId = u32; }
define_index_type! { pub struct ClassId = u32; }
define_index_type! { pub struct ModuleId = u32; }

/// A node of the tree that a [`Program`] was made from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

impl NodeId {
    pub fn of(node: &Node) -> Self {
        Self(std::ptr::from_ref(node).addr())
    }
}

#[derive(Default)]
pub struct Program<'t> {
    /// Whether every value is to be left dynamic.
    pub untyped: bool,
    /// Whether the built-in exception classes are sure to stay as the runtime makes them.
    pub has_sealed_exceptions: bool,
    pub functions: IndexVec<FunctionId, Function<'t>>,
    pub classes: IndexVec<ClassId, Class<'t>>,
    pub modules: IndexVec<ModuleId, SourceModule<'t>>,
    variables: FxHashMap<Name, Variable<'t>>,
    function_ids: FxHashMap<NodeId, FunctionId>,
    class_ids: FxHashMap<NodeId, ClassId>,
    module_ids: FxHashMap<Name, ModuleId>,
    /// The functions of the prelude by their symbols, and its methods by their names.
    pub provided: FxHashMap<Name, FunctionId>,
    pub methods: IndexMap<Name, Vec<(Kind, FunctionId)>, FxBuildHasher>,
    /// The attribute names that are assigned, deleted, or marked `private` or `const` anywhere.
    pub assigned_attributes: FxHashSet<Name>,
    pub deleted_attributes: FxHashSet<Name>,
    pub marked_attributes: FxHashSet<Name>,
}

/// A `lambda`, or the body of a module.
pub struct Function<'t> {
    pub title: &'t [u8],
    pub at: Pos,
    pub flavor: Flavor,
    pub params: Vec<Param<'t>>,
    /// Whether its last parameter takes a tuple of the remaining arguments.
    pub has_rest: bool,
    /// Whether it is a built-in function or method.
    pub is_prelude: bool,
    pub forward: Option<Forward<'t>>,
    /// The variables that its closure holds.
    pub captures: Vec<Name>,
    pub body: &'t Node,
    pub module: ModuleId,
    /// The nodes in its body.
    pub size: usize,
    /// Whether its body runs at most once.
    pub runs_once: bool,
    /// Whether its closure holds anything: captures, or defaults that are not literals.
    pub has_environment: bool,
    /// Whether it has just one closure, which holds nothing and so can be static data.
    pub is_static: bool,
    made_at: Option<Site>,
    /// The title of the class in whose body it stands.
    class: Option<&'t [u8]>,
}

pub struct Param<'t> {
    pub name: Name,
    pub default: Option<&'t Node>,
}

/// Where something stands, as far as that decides how often it runs.
#[derive(Clone, Copy)]
struct Site {
    function: FunctionId,
    in_loop: bool,
}

pub struct Class<'t> {
    pub title: &'t [u8],
    pub parents: &'t [Node],
    pub members: Vec<Member>,
    pub module: ModuleId,
    /// Whether it is made once, from parents that are known, so that it can be laid out. The other
    /// classes are open, and the fields below mean nothing for them.
    pub is_fixed: bool,
    /// The class and its fixed ancestors, in the order of lookup.
    pub order: Vec<ClassId>,
    /// The parent whose layout its own extends.
    pub base: Option<ClassId>,
    pub is_exception: bool,
    /// The fields that are set before any code can look at an instance.
    pub initialised: FxHashSet<Name>,
    made_at: Site,
}

pub struct Member {
    pub name: Name,
    pub variable: Name,
    pub private: bool,
    pub constant: bool,
}

pub struct SourceModule<'t> {
    pub title: &'t [u8],
    pub body: FunctionId,
    pub globals: Vec<Name>,
    /// The public globals by their names in the source.
    public: FxHashMap<&'static str, Name>,
}

/// Where a variable lives.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Storage {
    /// In its function's frame. A closure that uses it has a copy, since it never changes.
    Local,
    /// In an object of its own, which closures share.
    Shared,
    Global,
}

pub struct Variable<'t> {
    pub at: Pos,
    pub storage: Storage,
    /// The function that declares it. For a global, that is its module's body.
    pub owner: FunctionId,
    pub public: bool,
    pub constant: bool,
    /// Whether a use must check that it is set.
    pub may_be_unset: bool,
    /// Whether it may get a second value.
    pub changes: bool,
    /// Whether it may change between two operands of one expression.
    pub changes_in_expression: bool,
    /// Its value, if it only ever has the one.
    value: Option<&'t Node>,
    literal: Option<Literal<'t>>,
}

impl<'t> Program<'t> {
    /// The title of a function, after that of its class or of the function around it.
    pub fn qualified_title(&self, id: FunctionId) -> Vec<&'t [u8]> {
        let mut titles = Vec::new();
        let function = &self.functions[id];
        let outer = function.made_at.map(|site| &self.functions[site.function]);
        if let Some(outer) = outer.filter(|it| function.class.is_none() && it.made_at.is_some()) {
            titles.extend(outer.class);
            titles.push(outer.title);
        }
        titles.extend(function.class);
        titles.push(function.title);
        titles
    }

    /// `root` is a checked tree in which no node is shared, as [`spell_out`] gives it.
    pub fn new(root: &'t Node, untyped: bool) -> Self {
        let mut program = Self { untyped, ..Self::default() };
        collect::collect(&mut program, root);
        program
    }

    pub fn variable(&self, name: Name) -> &Variable<'t> {
        &self.variables[&name]
    }

    /// The function that a `lambda` node makes.
    pub fn function_at(&self, node: &Node) -> FunctionId {
        self.function_ids[&NodeId::of(node)]
    }

    pub fn class_at(&self, node: &Node) -> ClassId {
        self.class_ids[&NodeId::of(node)]
    }

    pub fn module_named(&self, symbol: Name) -> ModuleId {
        self.module_ids[&symbol]
    }

    pub fn main_module(&self) -> ModuleId {
        self.modules.last_idx()
    }

    pub fn public_variable(&self, module: ModuleId, name: Name) -> Option<Name> {
        self.modules[module].public.get(name.as_str()).copied()
    }

    /// The methods of this name that the prelude has, each with a kind that it is for.
    pub fn provided_methods(&self, name: Name) -> &[(Kind, FunctionId)] {
        self.methods.get(&name).map_or(&[], Vec::as_slice)
    }

    pub fn member(&self, class: ClassId, name: Name) -> Option<&Member> {
        self.classes[class].members.iter().find(|member| member.name == name)
    }

    /// Whether code in `module` may use this attribute of a fixed class or of its instances.
    pub fn may_reach(&self, class: ClassId, name: Name, module: ModuleId) -> bool {
        !self.marked_attributes.contains(&name)
            || self.private_to(class, name).is_none_or(|home| home == module)
    }

    pub fn descends(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.classes[class].order.contains(&ancestor)
    }

    /// A class's own member decides, and otherwise the first parent for which it is private.
    fn private_to(&self, class: ClassId, name: Name) -> Option<ModuleId> {
        let (mut pending, mut seen) = (vec![class], FxHashSet::default());
        while let Some(class) = pending.pop() {
            match self.member(class, name) {
                Some(member) if member.private => return Some(self.classes[class].module),
                None if seen.insert(class) => {
                    let parents = self.classes[class].parents.iter().rev();
                    pending.extend(parents.filter_map(|parent| self.class_named_by(parent)));
                }
                _ => {}
            }
        }
        None
    }

    /// The expression that gave a variable its only value, through any copies.
    fn origin(&self, mut node: &'t Node) -> Option<&'t Node> {
        const MOST_COPIES: usize = 64;
        for _ in 0..MOST_COPIES {
            let Some(name) = node.as_sym() else { return Some(node) };
            node = self.variables.get(&name)?.value?;
        }
        None
    }

    fn class_named_by(&self, node: &'t Node) -> Option<ClassId> {
        self.class_ids.get(&NodeId::of(self.origin(node)?)).copied()
    }

    /// Whether evaluating an expression runs no code of the program.
    pub fn is_inert(node: &Node) -> bool {
        let has_inert_default = |param| match Part::of(param) {
            Part::Param { default, .. } => default.is_none_or(Self::is_inert),
            _ => true,
        };
        let is_inert_variable = |statement| match Stmt::of(statement) {
            Stmt::Var { value, .. } => Self::is_inert(value),
            _ => false,
        };
        let is_name = |parent| {
            matches!(Expr::of(parent), Expr::Builtin { .. }) || Node::as_sym(parent).is_some()
        };
        match Expr::of(node) {
            Expr::Lambda { params, .. } => params.children().iter().all(has_inert_default),
            Expr::Class { parents, body, .. } => {
                parents.children().iter().all(is_name)
                    && body.children().iter().all(is_inert_variable)
            }
            _ => Literal::written(node).is_some(),
        }
    }
}

impl Function<'_> {
    /// The fewest arguments that it takes.
    pub fn least(&self) -> usize {
        let fixed = &self.params[..self.fixed_count()];
        fixed.iter().rposition(|param| param.default.is_none()).map_or(0, |last| last + 1)
    }

    pub fn most(&self) -> usize {
        if self.has_rest { ANY_NUMBER } else { self.params.len() }
    }

    /// How many of its parameters take one argument each.
    pub fn fixed_count(&self) -> usize {
        self.params.len() - usize::from(self.has_rest)
    }

    pub fn takes(&self, arguments: usize) -> bool {
        (self.least()..=self.most()).contains(&arguments)
    }
}
