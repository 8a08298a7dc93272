//! The names that a body can see, and the types of its expressions.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::constant::Constant;
use super::core_forms::Value;
use super::forms::{Expr, Stmt};
use super::program::{Entity, Member, Program};
use super::types::{Float, Integer, Qualifiers, Shape};
use super::views::{CALLS, Signature, Storage, Variable, c_name, pairs, place_root, reference};
use crate::nif::{Kind, Marks, Name, Node, Pos, Tag, nif};

/// Room for this many locals spares most procs the growing of their tables.
pub const USUAL_LOCALS: usize = 56;

/// The locals of one body over the globals of its module. Each local has a name of its own, as
/// [`canonical`](super::canonical) leaves them, so the blocks that they are in do not matter.
pub struct Scope<'p> {
    pub program: &'p Program<'p>,
    pub signature: Signature<'p>,
    locals: FxHashMap<Name, Local>,
    labels: FxHashSet<Name>,
    jumped_to: FxHashSet<Name>,
    invented: usize,
}

/// A parameter or a local variable.
pub struct Local {
    pub ty: Node,
    pub storage: Storage,
    pub is_static: bool,
    /// Whether it can be reached other than by its name.
    pub escapes: bool,
    /// Whether it points to what nothing else can reach, as the emitter's `(unshared)` says.
    is_unshared: bool,
    pub constant: Option<Box<Constant>>,
}

impl Local {
    fn plain(ty: Node) -> Self {
        let (is_static, escapes, is_unshared, constant) = Default::default();
        Self { ty, storage: Storage::Var, is_static, escapes, is_unshared, constant }
    }
}

thread_local! {
    /// The types of literals and comparisons, which are asked for too often to build each time.
    static COMMON: [Node; 4] = {
        let at = Pos::NONE;
        [nif!(at => (bool)), Integer::I32.node(at), Float::Double.node(at), nif!(at => (void))]
    };
}

fn common(shape: Shape<'_>) -> Node {
    COMMON.with(|[boolean, int, double, void]| match shape {
        Shape::Bool => boolean.clone(),
        Shape::Integer(Integer::I32) => int.clone(),
        Shape::Integer(integer) => integer.node(Pos::NONE),
        Shape::Float(_) => double.clone(),
        Shape::Void => void.clone(),
        _ => nif!(Pos::NONE => .),
    })
}

fn result_of(signature: Signature<'_>) -> Node {
    signature.result.map_or_else(|| common(Shape::Void), Node::clone)
}

/// The type of what only C knows the type of.
pub fn unknown() -> Node {
    nif!(Pos::NONE => .)
}

impl<'p> Scope<'p> {
    /// The scope of what stands outside any body.
    pub fn global(program: &'p Program<'p>) -> Self {
        let (locals, labels, jumped_to) = Default::default();
        Self { program, signature: Signature::default(), locals, labels, jumped_to, invented: 0 }
    }

    pub fn of(program: &'p Program<'p>, signature: Signature<'p>, body: &Node) -> Self {
        const NOTED: [&str; 8] = ["var", "gvar", "tvar", "const", "addr", "emit", "lab", "jmp"];
        let locals = FxHashMap::with_capacity_and_hasher(USUAL_LOCALS, FxBuildHasher);
        let mut scope = Self { signature, locals, ..Self::global(program) };
        signature.bindings().for_each(|param| scope.declare(param.name, param.ty.clone()));
        body.search(const { Marks::NONE.and(&NOTED) }, &mut |node| scope.note(node));
        scope
    }

    #[inline]
    fn note(&mut self, node: &Node) {
        const ADDR: Tag = Tag::known("addr");
        match node.tag() {
            None => {}
            Some(ADDR) => node.children().iter().for_each(|place| self.escape(place)),
            Some(_) => match Stmt::peek(node) {
                Stmt::Emit { parts } => parts.iter().for_each(|part| self.escape(part)),
                Stmt::Label { name } => _ = self.labels.insert(name),
                Stmt::Jump { label } => self.jumped_to.extend(reference(label)),
                _ => {
                    Variable::of(node).into_iter().for_each(|variable| self.note_variable(variable))
                }
            },
        }
    }

    fn note_variable(&mut self, variable: Variable<'_>) {
        let Variable { storage, name, ty, value, .. } = variable;
        let value = value.filter(|_| storage == Storage::Const);
        let constant = value.and_then(|value| self.evaluate_as(value, ty)).map(Box::new);
        let (ty, is_static) = (ty.clone(), variable.is_static());
        let (escapes, is_unshared) = (is_static, variable.pragmas.has("unshared"));
        self.locals.insert(name, Local { ty, storage, is_static, escapes, is_unshared, constant });
    }

    fn escape(&mut self, place: &Node) {
        if let Some(local) =
            reference(place_root(place)).and_then(|name| self.locals.get_mut(&name))
        {
            local.escapes = true;
        }
    }

    pub fn local(&self, name: Name) -> Option<&Local> {
        self.locals.get(&name)
    }

    pub fn has_locals(&self) -> bool {
        !self.locals.is_empty()
    }

    pub fn is_jumped_to(&self, label: Name) -> bool {
        self.jumped_to.contains(&label)
    }

    pub fn declare(&mut self, name: Name, ty: Node) {
        self.locals.insert(name, Local::plain(ty));
    }

    /// A symbol that nothing in the scope has, for a new variable or label.
    pub fn invent(&mut self, stem: &str) -> Name {
        loop {
            self.invented += 1;
            let name = Name::numbered(stem, self.invented, "");
            let is_local = self.locals.contains_key(&name) || self.labels.contains(&name);
            if !is_local && self.program.global(name).is_none() {
                return name;
            }
        }
    }

    pub fn type_of(&self, expr: &Node) -> Node {
        if let Expr::Call { callee, .. } = Expr::peek(expr)
            && let Some(Entity::Proc(proc)) = self.entity(callee)
        {
            return result_of(proc.signature);
        }
        self.type_given(expr, |operand| self.type_of(operand))
    }

    /// The type of an expression. No form's type depends on more than one operand, and `type_of`
    /// is asked for that one's.
    pub fn type_given(&self, expr: &Node, type_of: impl FnOnce(&Node) -> Node) -> Node {
        if expr.tag().is_none() {
            return self.type_of_other(expr);
        }
        let program = self.program;
        let form = Expr::of(expr);
        match form {
            Expr::Call { callee, .. } | Expr::OnError { callee, .. } => {
                match program.shape(&type_of(callee)) {
                    Shape::Proc(called) => result_of(called),
                    _ => unknown(),
                }
            }
            Expr::Block { parts } => parts.last().map_or_else(unknown, type_of),
            Expr::Deref { pointer: base }
            | Expr::Pat { pointer: base, .. }
            | Expr::At { array: base, .. } => match program.shape(&type_of(base)) {
                Shape::Pointer(element)
                | Shape::Flexarray(element)
                | Shape::Array { element, .. } => element.clone(),
                _ => unknown(),
            },
            Expr::Dot { object, field, depth } => {
                let member = self.member(&type_of(object), field, depth);
                member.map_or_else(unknown, |member| member.field.ty.clone())
            }
            Expr::Addr { place } => match type_of(place) {
                ty if ty.is_empty() || self.names_proc(place) => ty,
                ty => nif!(expr.pos() => (ptr {ty})),
            },
            Expr::Nil {} => expr.clone(),
            Expr::ErrorFlag {}
            | Expr::True {}
            | Expr::False {}
            | Expr::And { .. }
            | Expr::Or { .. }
            | Expr::Not { .. } => common(Shape::Bool),
            Expr::Inf {} | Expr::NegInf {} | Expr::Nan {} => common(Shape::Float(Float::Double)),
            Expr::SizeOf { .. } | Expr::AlignOf { .. } | Expr::OffsetOf { .. } => {
                common(Shape::Integer(Integer::SIZE))
            }
            Expr::Object { ty, .. }
            | Expr::Array { ty, .. }
            | Expr::Neg { ty, .. }
            | Expr::BitNot { ty, .. }
            | Expr::Conv { ty, .. }
            | Expr::Cast { ty, .. } => ty.clone(),
            Expr::Other(_) => self.type_of_other(expr),
            _ => form.arithmetic().map_or_else(|| common(Shape::Bool), |sum| sum.ty.clone()),
        }
    }

    fn type_of_other(&self, expr: &Node) -> Node {
        match (expr.kind(), Value::of(expr)) {
            (Kind::Sym(name) | Kind::Ident(name), _) => {
                let local = self.local(name).map(|local| &local.ty);
                local
                    .or_else(|| Some(self.program.global(name)?.ty()))
                    .map_or_else(unknown, Node::clone)
            }
            (Kind::Str(_), _) => nif!(expr.pos() => (ptr (c 8))),
            (_, Value::If { ty, .. } | Value::Case { ty, .. } | Value::Zero { ty }) => ty.clone(),
            (_, Value::Gt { .. } | Value::Ge { .. }) => common(Shape::Bool),
            _ => Constant::of_atom(expr).map_or_else(unknown, |constant| common(constant.shape())),
        }
    }

    /// The field that a `dot`, `kv` or `offsetof` names, if the type is declared here.
    pub fn member(&self, ty: &Node, field: &Node, depth: i64) -> Option<Member<'p>> {
        self.program.member(reference(ty)?, reference(field)?, depth)
    }

    /// What a name stands for, unless it is a local.
    pub fn entity(&self, expr: &Node) -> Option<Entity<'p>> {
        let name = reference(expr).filter(|name| !self.locals.contains_key(name))?;
        Some(self.program.global(name)?.entity)
    }

    /// The C name that an expression is, if nothing declares it.
    pub fn undeclared_name(&self, expr: &Node) -> Option<&'static str> {
        let name = reference(expr).filter(|name| !self.locals.contains_key(name))?;
        c_name(name).filter(|_| self.program.global(name).is_none())
    }

    pub fn names_proc(&self, expr: &Node) -> bool {
        matches!(self.entity(expr), Some(Entity::Proc(_)))
    }

    /// Whether reading a place with this root reads something that a call could change.
    pub fn reads_memory(&self, root: &Node) -> bool {
        let Some(name) = reference(root) else {
            return match Expr::peek(root) {
                Expr::Deref { pointer } => {
                    let local = reference(pointer).and_then(|name| self.local(name));
                    !local.is_some_and(|local| local.is_unshared)
                }
                form => matches!(form, Expr::Pat { .. } | Expr::ErrorFlag {}),
            };
        };
        match self.local(name) {
            Some(local) => local.escapes && local.storage != Storage::Const,
            None => matches!(
                self.entity(root),
                Some(Entity::Variable(variable)) if variable.storage != Storage::Const
            ),
        }
    }

    /// Whether an expression holds a call whose result is, or may be, a structure. pcc gives all
    /// such calls among the arguments of another the same room for their results.
    pub fn calls_for_structure(&self, expr: &Node) -> bool {
        expr.holds(CALLS, &|node| {
            matches!(Expr::peek(node), Expr::Call { .. }) && {
                let ty = self.type_of(node);
                !ty.is_empty() && !self.program.shape(&ty).is_scalar()
            }
        })
    }

    /// Whether an expression is a constructor with a part that is not a literal. pcc works out such
    /// a part before the whole statement, so C must not have it as an operand.
    pub fn is_computed_constructor(&self, expr: &Node) -> bool {
        let is_computed = |part: &Node| match Expr::peek(part) {
            Expr::Object { .. } | Expr::Array { .. } => self.is_computed_constructor(part),
            _ => part.as_str().is_none() && self.literal(part).is_none(),
        };
        match Expr::peek(expr) {
            Expr::Object { fields, .. } => pairs(fields).any(|(_, value)| is_computed(value)),
            Expr::Array { elements, .. } => elements.iter().any(is_computed),
            _ => false,
        }
    }

    pub fn is_pure(&self, callee: &Node) -> bool {
        self.entity(callee).is_some_and(|proc| {
            let pragmas = proc.pragmas();
            pragmas.has("pure") || pragmas.has_attribute("pure") || pragmas.has_attribute("const")
        })
    }

    /// Whether some code calls a proc that is not pure.
    pub fn has_effects(&self, code: &Node) -> bool {
        code.holds(CALLS, &|node| match Expr::peek(node) {
            Expr::Call { callee, .. } => !self.is_pure(callee),
            _ => false,
        })
    }

    /// Whether a place is, or is a part of, a constant or something of a read-only type.
    pub fn is_read_only(&self, place: &Node) -> bool {
        let constant = reference(place_root(place)).is_some_and(|name| match self.local(name) {
            Some(local) => local.storage == Storage::Const,
            None => matches!(
                self.program.global(name).map(|global| global.entity),
                Some(Entity::Variable(Variable { storage: Storage::Const, .. }))
            ),
        });
        constant || Qualifiers::of(&self.type_of(place)).read_only
    }
}
