//! `nurl-typed`: names are symbols, generics and traits are instantiated, and loops over slices,
//! matches and `\` have become plainer forms.
//!
//! Every type is a symbol, and every expression that can have a value starts with its type. The
//! base types `i.0 u.0 byte.0 i8.0 i16.0 i32.0 u16.0 u32.0 f.0 f32.0 b.0 s.0 v.0` need no
//! declaration. Options and Results are enums with the variants `F` and `T`, in that order. A trait
//! object is an enum with an empty variant, and then one with a box for each type that it can hold.
//! No symbol is defined twice.

use super::types::VOID;
use crate::dialect::{Atom, Dialect, forms};
use crate::nif::{Marks, Name, Node};

pub static TYPED: Dialect = Dialect {
    name: "nurl-typed",
    about: "names are symbols, generics and traits are instantiated, expressions are typed",
    stable: false,
    tables: &[Decl::RULES, Definition::RULES, Expr::RULES],
    without: &[],
    atoms: ATOMS,
    verify: super::verify::verify,
};

pub const ATOMS: &[(&str, &[Atom])] = &[
    ("type", &[Atom::Sym]),
    ("flag", &[Atom::Ident]),
    ("proc", &[Atom::Sym]),
    ("literal", &[Atom::Int, Atom::UInt, Atom::Float, Atom::Str]),
];

forms! {
    pub enum Decl<'t> {
        /// A program.
        [root] Program = stmts { decls: many(decl) }
        /// Names a type.
        [decl] Type = type { name: def, origin: opt(origin), definition: one(definition) }
        /// A global variable.
        [decl] Global = gvar { name: def, origin: opt(origin), ty: sym, value: one(expr) }
        /// A function, which returns the value of `body`. C can call one whose name ends in `.c`.
        [decl] Proc = proc {
            name: def, origin: opt(origin), result: sym, params: one(params), body: one(expr)
        }
        /// The code of a closure of type `ty`. Each call starts with fresh copies of `captures`.
        [decl] Lambda = lambda {
            name: def, origin: opt(origin), ty: sym, params: one(params), captures: one(params),
            body: one(expr)
        }
        /// The function that the program starts in.
        [decl] Entry = entry { main: sym }
        /// The proc that copies a value of the type `ty`, which has a `drop`. It does so by `clone`
        /// or by `share`.
        [decl] Cloner = cloner { ty: sym, verb: ident, proc: sym }
        /// The C function `name` takes further arguments after the `fixed` first ones.
        [decl] Variadic = variadic { name: ident, fixed: int }
        /// The edition of a declaration, and any of `library unsafe raw inline dispatch`.
        [origin] Origin = origin { edition: text, flags: many(flag) }
        /// Parameters, or captured variables.
        [params] Params = params { params: many(param) }
        /// One of them.
        [param] Param = param { name: def, ty: sym }
        /// A parameter that takes its argument over.
        [param] Sink = sink { name: def, ty: sym }
    }
}

forms! {
    pub enum Definition<'t> {
        /// A raw pointer.
        [definition] Pointer = ptr { target: sym }
        /// The type of an `inout` parameter, and of a capture by reference.
        [definition] Reference = ref { target: sym }
        /// The only pointer to a value, which it owns, or null.
        [definition] Boxed = boxof { content: sym }
        /// A pointer and a length.
        [definition] Slice = slice { element: sym }
        /// A closure.
        [definition] Function = functype { result: sym, params: many(type) }
        /// A struct, and the `drop` method that the program gave it.
        [definition] Struct = object { drop: opt(proc), fields: many(field) }
        /// An enum, and its `drop` method. Tags count from 0.
        [definition] Enum = variants { drop: opt(proc), variants: some(variant) }
        /// A field.
        [field] Field = fld { name: ident, ty: sym }
        /// A variant.
        [variant] Variant = variant { name: ident, payloads: many(type) }
    }
}

forms! {
    pub enum Expr<'t> {
        /// A local variable or parameter.
        [expr] Local = local { ty: sym, name: sym }
        /// A number or a string. A `b` is 0 or 1.
        [expr] Literal = lit { ty: sym, value: one(literal) }
        /// `add sub mul div mod shl shr bitand bitor bitxor eq neq lt le gt ge`, or the lazy `and`
        /// and `or`. In edition 2 the checks of the operands come before it, as a `cond`.
        [expr] Binary = binary { ty: sym, operator: ident, left: one(expr), right: one(expr) }
        /// Calls a `proc`.
        [expr] Call = call { ty: sym, callee: sym, args: many(expr) }
        /// Calls a function of the runtime.
        [expr] Builtin = builtin { ty: sym, name: ident, args: many(expr) }
        /// A scope. Unless its type is `v.0`, its last part gives its value.
        [expr] Block = block { ty: sym, body: many(expr | let) }
        /// Declares a variable, to the end of its block.
        [let] Let = let { name: def, ty: sym, value: one(expr) }
        /// Assigns to a variable, an element, or a field of either.
        [expr] Assign = asgn { place: one(expr), value: one(expr) }
        /// A field of a struct, counted from 0.
        [expr] Field = field { ty: sym, object: one(expr), index: int }
        /// The value of the first branch whose condition holds.
        [expr] If = cond { ty: sym, branches: one(branches), otherwise: one(expr) }
        /// The value of the branch whose test is the literal that equals `selector`.
        [expr] Switch = switch {
            ty: sym, selector: one(expr), branches: one(branches), otherwise: one(expr)
        }
        /// The branches of either.
        [branches] Branches = branches { branches: many(branch) }
        /// One branch.
        [branch] Branch = branch { test: one(expr), value: one(expr) }
        /// Leaves the function.
        [expr] Return = ret { value: one(expr) }
        /// Repeats `body` as long as `cond` holds.
        [expr] While = while { cond: one(expr), body: one(expr) }
        /// An element of a slice.
        [expr] Element = element {
            ty: sym, check: opt(checked), slice: one(expr), index: one(expr)
        }
        /// The index may be out of range.
        [checked] Checked = checked {}
        /// The value at an offset from a raw pointer.
        [expr] At = at { ty: sym, pointer: one(expr), index: one(expr) }
        /// Converts between numbers, booleans and pointers. The result never owns anything.
        [expr] Convert = conv { ty: sym, value: one(expr) }
        /// A global variable.
        [expr] Global = global { ty: sym, name: sym }
        /// `not`, `bitnot` or `neg`.
        [expr] Unary = unary { ty: sym, operator: ident, operand: one(expr) }
        /// The value of any type whose bytes are all zero.
        [expr] Zero = zero { ty: sym }
        /// The size of the type `of`.
        [expr] SizeOf = sizeof { ty: sym, of: sym }
        /// A struct, with a value for each field.
        [expr] Struct = construct { ty: sym, values: many(expr) }
        /// A variant of an enum, with a value for each payload.
        [expr] Variant = tagged { ty: sym, variant: int, values: many(expr) }
        /// The enum value that has this tag, and zeros for payloads.
        [expr] FromTag = fromtag { ty: sym, tag: one(expr) }
        /// The tag of an enum value.
        [expr] Tag = tagof { ty: sym, value: one(expr) }
        /// A payload of an enum value, which must be of that variant.
        [expr] Payload = payload { ty: sym, value: one(expr), variant: int, index: int }
        /// A slice of newly allocated elements.
        [expr] Array = array { ty: sym, values: many(expr) }
        /// A slice over raw memory.
        [expr] View = view { ty: sym, pointer: one(expr), length: one(expr) }
        /// The pointer of a slice or the environment of a closure.
        [expr] Data = data { ty: sym, value: one(expr) }
        /// The length of a slice.
        [expr] Length = length { ty: sym, slice: one(expr) }
        /// A closure, with a value for each capture of its `lambda`.
        [expr] Closure = closure { ty: sym, lambda: sym, captured: many(expr) }
        /// The address of a closure's code.
        [expr] Code = code { ty: sym, closure: one(expr) }
        /// Calls a closure.
        [expr] Apply = apply { ty: sym, closure: one(expr), args: many(expr) }
        /// Calls a C function.
        [expr] Foreign = foreign { ty: sym, name: ident, args: many(expr) }
        /// Runs `body` when the function is left, if control has come here.
        [expr] Defer = defer { body: one(expr) }
        /// Leaves the innermost `while`, from inside its body.
        [expr] Break = break {}
        /// Goes on with its next round.
        [expr] Continue = continue {}
        /// Panics with a string. Its type is `v.0`.
        [expr] Panic = panic { ty: sym, message: one(expr) }
        /// A place, as an `inout` argument or a capture by reference.
        [expr] Reference = reference { ty: sym, place: one(expr) }
        /// The place that a reference or a box leads to.
        [expr] Deref = deref { ty: sym, pointer: one(expr) }
        /// Moves a value into a new box.
        [expr] Boxed = box { ty: sym, value: one(expr) }
        /// The variable that `: ~ b a` borrows, where `: b a` would move it.
        [expr] Cursor = cursor { ty: sym, value: one(expr) }
        /// What a for-each loop of edition 2 runs over. It is borrowed, and must not change.
        [expr] Iterated = iterated { ty: sym, value: one(expr) }
        /// The value of a variable that the checker has made up in edition 2. It moves no variable.
        [expr] Temporary = temporary { ty: sym, value: one(expr) }
        /// `mem_take`, `mem_dup` or another operation on the ownership of its arguments.
        [expr] Intrinsic = intrinsic { ty: sym, name: ident, args: some(expr) }
        /// A string that a C function has allocated, and hands over.
        [expr] Adopt = adopt { ty: sym, value: one(expr) }
    }
}

/// The type of an expression of this dialect or of `nurl-owned`.
pub fn type_of(expr: &Node) -> Name {
    expr.children().first().and_then(Node::as_sym).unwrap_or(*VOID)
}

/// Whether an expression can be assigned to.
pub fn is_place(expr: &Node) -> bool {
    match Expr::of(expr) {
        Expr::Field { object, .. } => is_place(object),
        Expr::Local { .. } | Expr::Global { .. } | Expr::Element { .. } => true,
        Expr::At { .. } | Expr::Deref { .. } => true,
        _ => false,
    }
}

/// What a chain of fields and payloads starts from.
pub fn root_of(expr: &Node) -> &Node {
    match Expr::of(expr) {
        Expr::Field { object: whole, .. } | Expr::Payload { value: whole, .. } => root_of(whole),
        _ => expr,
    }
}

/// The value that a raw pointer or an integer was made from.
pub fn unconverted(expr: &Node) -> &Node {
    match Expr::of(expr) {
        Expr::Convert { value, .. } | Expr::Data { value, .. } => unconverted(value),
        _ => expr,
    }
}

/// The name and the type of each parameter in a `params`.
pub fn params_of(params: &Node) -> impl Iterator<Item = (Name, Name)> {
    params.children().iter().filter_map(|param| match Decl::of(param) {
        Decl::Param { name, ty } | Decl::Sink { name, ty } => Some((name, ty)),
        _ => None,
    })
}

/// The test and the value of each branch in a `branches`.
pub fn branches_of(branches: &Node) -> impl Iterator<Item = (&Node, &Node)> {
    branches.children().iter().filter_map(|branch| match Expr::of(branch) {
        Expr::Branch { test, value } => Some((test, value)),
        _ => None,
    })
}

/// Makes symbols that differ from all others by their number.
#[derive(Default)]
pub struct Symbols {
    last: u64,
}

impl Symbols {
    /// For a pass that adds to `tree`.
    pub fn after(tree: &Node) -> Self {
        let number = |name: Name| name.as_str().rsplit_once('.')?.1.parse::<u32>().ok();
        let mut highest = 0;
        tree.search(Marks::DEFINITIONS, &mut |node| {
            highest = highest.max(node.as_def().and_then(number).unwrap_or(0));
        });
        Self { last: highest.into() }
    }

    pub fn fresh(&mut self, stem: impl std::fmt::Display) -> Name {
        self.last += 1;
        Name::new(format!("{stem}.{}", self.last))
    }
}
