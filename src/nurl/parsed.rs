//! `nurl-parsed`: the syntax of a whole program. Users keep these files, so forms are only added.
//!
//! Names are identifiers, with `a::b` spelled `a__b`. Escapes are already decoded, and whether a
//! word is a type has been settled. The base types are identifiers, such as `i` and `u32`.

use super::edition::{EDITIONS, Edition, Feature, Later};
use super::operator::Operator;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::dialect::{Atom, Dialect, forms};
use crate::nif::{Kind, Module, Name, Node};

pub static PARSED: Dialect = Dialect {
    name: "nurl-parsed",
    about: "the syntax of a whole NURL program, imports included",
    stable: true,
    tables: &[Decl::RULES, Type::RULES, Expr::RULES],
    without: &[],
    atoms: &[
        ("name", &[Atom::Ident]),
        ("type", &[Atom::Ident]),
        ("binder", &[Atom::Ident, Atom::Int, Atom::UInt]),
        ("literal", &[Atom::Int, Atom::UInt, Atom::Float, Atom::Str]),
        ("target", &[Atom::Ident]),
        ("expr", EXPRESSION_ATOMS),
        ("stmt", EXPRESSION_ATOMS),
    ],
    verify,
};

const EXPRESSION_ATOMS: &[Atom] = &[Atom::Ident, Atom::Int, Atom::UInt, Atom::Float, Atom::Str];

forms! {
    pub enum Decl<'t> {
        /// A program: the file that was named, then each imported file once.
        [root] Program = stmts { files: some(file) }
        /// A source file and its edition.
        [file] File = file { path: text, edition: text, decls: many(decl) }
        /// A file of the built-in library. Its functions are checked only if they are used.
        [file] Library = library { path: text, edition: text, decls: many(decl) }
        /// ``$ `written` alias``, and the path of the `file` that it led to.
        [decl] Import = import { written: text, alias: opt(name), path: text }
        /// ``& `library` @ name params → result``
        [decl] Foreign = ffi {
            library: text, name: one(name), params: one(fields), result: one(type)
        }
        /// `@ name [typevars] params → result { body }`
        [decl function method] Function = func {
            name: one(name), typevars: one(typevars), params: one(params), result: one(type),
            body: one(block)
        }
        /// A method that a trait requires.
        [method] Header = header {
            name: one(name), typevars: one(typevars), params: one(params), result: one(type)
        }
        /// `: name [typevars] { fields }`
        [decl] Struct = object { name: one(name), typevars: one(typevars), fields: many(field) }
        /// `: | name { variants }`
        [decl] Enum = variants { name: one(name), variants: many(variant) }
        /// `: ~ type name value`, where `~` is `(mut)`.
        [decl] Global = global {
            mutable: opt(mut), ty: one(type), name: one(name), value: one(literal | expr)
        }
        /// `% name [typevars] { methods }`
        [decl] Trait = trait { name: one(name), typevars: one(typevars), methods: many(method) }
        /// `% name [typevars] type { methods }`
        [decl] Impl = impl {
            name: one(name), typevars: one(typevars), ty: one(type), methods: many(function)
        }
        /// The type parameters of a declaration, often none.
        [typevars] TypeVars = typevars { names: many(name | bounded) }
        /// The parameters of a function or closure.
        [params] Params = params { params: many(param) }
        /// `type name`
        [param] Param = param { ty: one(type), name: one(name) }
        /// The parameters of a foreign function.
        [fields] Fields = fields { fields: many(field) }
        /// A field or a foreign parameter, whose name may be left out.
        [field] Field = fld { ty: one(type), name: opt(name) }
        /// A variant of an enum.
        [variant] Variant = variant { name: one(name), payloads: many(type) }
        /// The `~` of a declaration.
        [mut] Mutable = mut {}
        /// A declaration after some of `pub unsafe raw inline simd`.
        [decl function method] Prefixed = prefixed {
            decl: one(decl | method), prefixes: some(name)
        }
        /// `type name = value`
        [param] Default = default { ty: one(type), name: one(name), value: one(literal | name) }
        /// The `...` after the parameters of a foreign function.
        [field] Ellipsis = ellipsis {}
        /// `name: trait: trait`
        [bounded] Bounded = bounded { name: one(name), traits: some(name) }
        /// `: names` in the head of a trait.
        [method] Supertraits = supertraits { names: some(name) }
        /// `type name` in a trait, and `type name ty` in an impl.
        [method function] Associated = associated { name: one(name), ty: opt(type) }
    }
}

forms! {
    pub enum Type<'t> {
        /// `* target`
        [type] Pointer = ptr { target: one(type) }
        /// `? value`
        [type] Option = option { value: one(type) }
        /// `[ element`
        [type] Slice = slice { element: one(type) }
        /// `! value error`
        [type] Result = result { value: one(type), error: one(type) }
        /// `(@ result params)`
        [type] Function = functype { result: one(type), params: many(type) }
        /// `( name args )`
        [type] Instance = inst { name: one(name), args: some(type) }
        /// `% name`, a trait object.
        [type] Object = dyn { name: one(name) }
        /// The type of a parameter after `in`, `inout` or `sink`. A foreign function may also have
        /// `sync` and `nocapture` there, and `sink` before its result.
        [type] Passed = passed { mode: ident, ty: one(type) }
    }
}

forms! {
    pub enum Expr<'t> {
        /// `( callee [typeargs] args )`
        [expr stmt] Call = call {
            callee: one(name), typeargs: one(typeargs), args: many(expr | named)
        }
        /// `name: value`
        [named] Named = named { name: one(name), value: one(expr) }
        /// `operator left right`, where the operator is a string such as `"<="`.
        [expr stmt] Binary = binary { operator: text, left: one(expr), right: one(expr) }
        /// `. object index`
        [expr stmt target] Member = member { object: one(expr), index: one(expr) }
        /// `: ~ type name value`
        [stmt] Let = let { mutable: opt(mut), ty: opt(type), name: one(name), value: one(expr) }
        /// `= target value`
        [stmt] Assign = asgn { target: one(target), value: one(expr) }
        /// `{ body }`
        [expr stmt block] Block = block { body: many(stmt) }
        /// `? c1 v1 ? c2 v2 otherwise`
        [expr stmt] If = cond { branches: one(branches), otherwise: one(expr) }
        /// The tests of a conditional, in order.
        [branches] Branches = branches { branches: some(branch) }
        /// `? cond value`
        [branch] Branch = branch { cond: one(expr), value: one(expr) }
        /// `^ value`
        [expr stmt] Return = ret { value: one(expr) }
        /// `break`
        [expr stmt] Break = break {}
        /// `continue`
        [expr stmt] Continue = continue {}
        /// `T`
        [expr stmt literal] True = true {}
        /// `F`
        [expr stmt literal] False = false {}
        /// A float literal too large for `f`.
        [expr stmt literal] Infinity = inf {}
        /// The negative of such a literal.
        [expr stmt literal] NegativeInfinity = neginf {}
        /// `~ cond { body }`
        [stmt] While = while { cond: one(expr), body: one(block) }
        /// `~ name source { body }`
        [stmt] ForEach = foreach { name: one(name), source: one(expr), body: one(block) }
        /// `; { body }`
        [stmt] Defer = defer { body: one(block) }
        /// `! operand`
        [expr stmt] Not = not { operand: one(expr) }
        /// `~ operand`
        [expr stmt] Complement = complement { operand: one(expr) }
        /// `\ operand`
        [expr stmt] Try = try { operand: one(expr) }
        /// `\ params → result { body }`
        [expr stmt] Closure = closure { params: one(params), result: one(type), body: one(block) }
        /// `Z type`
        [expr stmt] SizeOf = sizeof { ty: one(type) }
        /// `# type operand`
        [expr stmt] Cast = cast { ty: one(type), operand: one(expr) }
        /// `# type closure 0` for the code of a closure, and `1` for its environment.
        [expr stmt] ClosurePart = closurepart { ty: one(type), closure: one(expr), part: int }
        /// `@ type { values }`
        [expr stmt] Aggregate = aggregate { ty: one(type), values: many(expr) }
        /// `[ element | values ]`
        [expr stmt] Array = array { element: one(type), values: many(expr) }
        /// `?? subject { arms }`
        [expr stmt] Match = match { subject: one(expr), arms: many(arm) }
        /// `pattern binders → body`, where the pattern is a variant, `T`, `F`, `_` or an integer.
        [arm] Arm = arm { pattern: one(binder | either), binders: one(binders), body: one(stmt) }
        /// `pattern binders ? guard → body`
        [arm] Guarded = guarded {
            pattern: one(binder | either), binders: one(binders), guard: one(expr), body: one(stmt)
        }
        /// `pattern | pattern`
        [either] Either = either { patterns: some(binder) }
        /// The names that take an arm's payloads, and the integers that they must equal.
        [binders] Binders = binders { binders: many(binder) }
        /// The type arguments of a call, often none.
        [typeargs] TypeArgs = typeargs { args: many(type) }
    }
}

/// The identifier in a node of class `name`, or that of a bounded type parameter.
pub fn name_of(node: &Node) -> Name {
    match (node.as_ident(), Decl::of(node)) {
        (Some(name), _) => name,
        (_, Decl::Bounded { name, .. }) => name_of(name),
        _ => Name::new("_"),
    }
}

/// The feature of edition 2 that a node is a use of, whatever its children are.
pub fn feature_of(node: &Node) -> Option<Feature> {
    let of_word = |word: Name| Feature::of_word(word.as_str());
    let is_literal = |value| match Expr::of(value) {
        Expr::Other(atom) => atom.as_ident().is_none(),
        _ => value.children().is_empty(),
    };
    match (Decl::of(node), Type::of(node), Expr::of(node)) {
        (Decl::Prefixed { prefixes, .. }, ..) => of_word(name_of(&prefixes[0])),
        (Decl::Default { .. }, ..) => Some(Feature::DefaultArguments),
        (Decl::Ellipsis {}, ..) => Some(Feature::Variadic),
        (Decl::Bounded { .. }, ..) => Some(Feature::Bounds),
        (Decl::Supertraits { .. }, ..) => Some(Feature::Supertraits),
        (Decl::Associated { .. }, ..) => Some(Feature::AssociatedTypes),
        (Decl::Global { value, .. }, ..) if !is_literal(value) => Some(Feature::FoldedConstants),
        (_, Type::Passed { mode, .. }, _) => of_word(mode),
        (_, Type::Object { .. }, _) => Some(Feature::TraitObjects),
        (.., Expr::Binary { operator, .. }) => Feature::of_word(str::from_utf8(operator).ok()?),
        (.., Expr::Named { .. }) => Some(Feature::NamedArguments),
        (.., Expr::Break {}) => Some(Feature::Break),
        (.., Expr::Continue {}) => Some(Feature::Continue),
        (.., Expr::Guarded { .. }) => Some(Feature::Guards),
        (.., Expr::Either { .. }) => Some(Feature::OrPatterns),
        (.., Expr::Arm { pattern, .. })
            if matches!(pattern.kind(), Kind::Int(_) | Kind::UInt(_)) =>
        {
            Some(Feature::IntegerPatterns)
        }
        _ => None,
    }
}

fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    let mut current = Edition::default();
    for node in module.root.descendants() {
        if let Some(feature) = feature_of(node).filter(|&feature| !current.has(feature)) {
            diagnostics.report(Diagnostic::error(node.pos(), Later(feature)));
        }
        let fault = match (Decl::of(node), Expr::of(node)) {
            (Decl::File { edition, .. } | Decl::Library { edition, .. }, _) => {
                let Some(edition) = Edition::named(edition) else {
                    let fault = format!("the edition of a file is one of {}", EDITIONS.join(", "));
                    diagnostics.report(Diagnostic::error(node.pos(), fault));
                    continue;
                };
                current = edition;
                continue;
            }
            (_, Expr::Binary { operator, .. }) if Operator::written(operator).is_none() => {
                format!("`{}` is not an operator", operator.escape_ascii())
            }
            (_, Expr::ClosurePart { part, .. }) if !(0..=1).contains(&part) => {
                "the parts of a closure are 0 and 1".into()
            }
            _ if node.as_ident().is_some_and(|name| !is_word(name.as_bytes())) => {
                "a name is ASCII letters, digits and `_`, and starts with no digit".into()
            }
            _ => continue,
        };
        diagnostics.report(Diagnostic::error(node.pos(), fault));
    }
}

fn is_word(text: &[u8]) -> bool {
    text.first().is_some_and(|first| !first.is_ascii_digit())
        && text.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
}
