//! `japl-resolved`: names are symbols, captures are explicit and sugar is gone.
//!
//! Every variable has a symbol that is unique in the program and whose stem is its name in the
//! source. A temporary that stands for sugar has the stem `tmp`. Operands are evaluated in the
//! order in which they are written, and an operation's node has the line that a traceback shows.
//!
//! Spelled with the forms below, and so absent: compound assignment (`let` for the target's
//! parts), `while` and `for` (`loop`), `as` (a call), `isnot`, `assert`, patterns (`unpack` and
//! indexes), format specifiers (a primitive), `this` and `super`, the
//! clauses of `except` (an `if` over `handles` that ends in `reraise`), and `defer` (a list of
//! closures that a `finally` runs, last first).

use crate::bridge::{CROSSING_ATOMS, Description};
use crate::dialect::{Atom, Dialect, forms};
use crate::japl::library::Builtin;
use crate::nif::{Name, Node};
use crate::runtime::api::Function;

pub static RESOLVED: Dialect = Dialect {
    name: "japl-resolved",
    about: "names are symbols, captures are explicit, sugar is gone",
    stable: false,
    tables: &[Part::RULES, Stmt::RULES, Expr::RULES, Description::RULES],
    without: &[],
    atoms: &[
        ("expr", &[Atom::Int, Atom::Float, Atom::Str, Atom::Sym]),
        ("symbol", &[Atom::Sym]),
        ("word", &[Atom::Ident]),
        CROSSING_ATOMS,
    ],
    verify: super::resolve::verify,
};

forms! {
    /// The program, and the parts of statements and expressions.
    pub enum Part<'t> {
        /// The modules, each after those that it imports. The last is the one that runs.
        [root] Program = program { modules: some(module) }
        /// A file, or the namespace `a` that `import a.b` binds, whose body is empty and whose
        /// globals the importer defines. `title` is the name that it prints with.
        [module] Module = module { name: def, title: text, globals: one(globals), body: one(block) }
        /// The built-in functions and methods that are written in JAPL, as far as the program names
        /// them. They come before the modules, and are there before anything runs.
        [module] Prelude = prelude { functions: many(function) }
        /// One of those: a `lambda` whose defaults are literals. It is a method, under its title,
        /// of each of `kinds`.
        [function] Function = function { name: def, lambda: one(expr), kinds: many(word) }
        /// The module-wide variables: top-level names, and those declared `dynamic`.
        [globals] Globals = globals { variables: many(global) }
        /// A variable that is unset until a `define` runs. Its marks are `public` and `const`.
        /// Another module may name a public one by its symbol once it has imported this one.
        [global] Global = global { name: def, marks: many(word) }
        /// A function's parameters.
        [params] Params = params { params: many(param) }
        /// A parameter. The default belongs to the enclosing function, and is evaluated there
        /// when the `lambda` is.
        [param] Param = param { name: def, default: opt(expr) }
        /// A last parameter, which takes a tuple of the remaining arguments.
        [param] Rest = rest { name: def }
        /// The local variables of enclosing functions that a function, or one inside it, uses.
        [captures] Captures = captures { variables: many(symbol) }
        /// A class's parents.
        [parents] Parents = parents { classes: many(expr) }
        /// A class attribute, which starts with the value that a variable of the class body has
        /// when the body ends. Its marks are `private` and `const`.
        [member] Member = member { name: ident, variable: sym, marks: many(word) }
        /// An entry of a dict.
        [entry] Entry = kv { key: one(expr), value: one(expr) }
        /// A branch of an `if`.
        [branch] Elif = elif { cond: one(expr), body: one(block) }
        /// The last branch of an `if`.
        [branch] Else = else { body: one(block) }
    }
}

forms! {
    pub enum Stmt<'t> {
        /// A scope.
        [stmt block] Block = stmts { body: many(stmt) }
        /// Makes a fresh local variable each time it runs. The variable is unset while `value` is
        /// evaluated, where only a function can name it.
        [stmt] Var = var { name: def, value: one(expr) }
        /// Sets a global, whether or not it was set.
        [stmt] Define = define { name: sym, value: one(expr) }
        /// Evaluates for the effects.
        [stmt] Discard = discard { value: one(expr) }
        /// Runs the first branch whose condition is truthy. A chain of `else if` is one node.
        [stmt] If = if { branches: some(branch) }
        /// While `cond` is truthy or absent, runs `body` and then evaluates `step`.
        [stmt] Loop = loop { cond: opt(expr), step: opt(expr), body: one(block) }
        /// Runs `body` with a fresh variable for each item.
        [stmt] Foreach = foreach { name: def, source: one(expr), body: one(block) }
        /// Leaves the innermost loop.
        [stmt] Break = break {}
        /// Ends this round of the innermost loop's body.
        [stmt] Continue = continue {}
        /// Returns from the function. Reaching the end of its body returns nil.
        [stmt] Ret = ret { value: one(expr) }
        /// Raises an exception, or a new instance of an exception class.
        [stmt] Raise = raise { value: one(expr) }
        /// Raises the exception in the variable of a `catch` again, with its traceback so far.
        [stmt] Reraise = reraise { error: sym }
        /// If `body` raises, runs `handler` with the exception in a fresh variable that is never
        /// assigned. If `body` reaches its end, runs `otherwise`, outside the protection.
        [stmt] Catch = catch {
            body: one(block), error: def, handler: one(block), otherwise: opt(block)
        }
        /// Runs `cleanup` on every way out of `body`.
        [stmt] Finally = finally { body: one(block), cleanup: one(block) }
        /// `del name`
        [stmt] Unbind = unbind { name: sym }
        /// `del owner.name`
        [stmt] DelAttr = delattr { owner: one(expr), name: ident }
        /// `del owner[index]`
        [stmt] DelIndex = delindex { owner: one(expr), index: one(expr) }
        /// Runs a module's body, unless it has been started before.
        [stmt] Import = import { module: sym }
    }
}

forms! {
    /// An expression. Its atoms are integers, floats, variables, and strings in UTF-8, where a
    /// lone surrogate has the three bytes that its number would give.
    pub enum Expr<'t> {
        /// `nil`
        [expr] Nil = nil {}
        /// `true`
        [expr] True = true {}
        /// `false`
        [expr] False = false {}
        /// `inf`
        [expr] Inf = inf {}
        /// `nan`
        [expr] Nan = nan {}
        /// `b"..."`
        [expr] Bytes = bytes { data: text }
        /// A built-in function or class.
        [expr] Builtin = builtin { name: ident }
        /// A function that the runtime has for a built-in module.
        [expr] Intrinsic = intrinsic { module: ident, name: ident }
        /// A function of the prelude.
        [expr] Provided = provided { function: sym }
        /// Calls a primitive of the runtime.
        [expr] Primitive = primitive { name: ident, args: many(expr) }
        /// Calls a function of another language, with an argument for each parameter.
        [expr] Native = native { signature: one(signature), args: many(expr) }
        /// The number by which the runtime knows the module that this stands in.
        [expr] ModuleNumber = modulenumber {}
        /// A module of the program, as a value.
        [expr] Namespace = namespace { module: sym }
        /// `[a, b]`
        [expr] List = list { items: many(expr) }
        /// `(a, b)`
        [expr] Tuple = tuple { items: many(expr) }
        /// `{a, b}`
        [expr] Set = set { items: many(expr) }
        /// `{k: v}`
        [expr] Dict = dict { entries: many(entry) }
        /// An f-string: the parts joined, each turned to text before the next is evaluated.
        [expr] Format = format { parts: many(expr) }
        /// `-operand`
        [expr] Neg = neg { operand: one(expr) }
        /// `~operand`
        [expr] Invert = invert { operand: one(expr) }
        /// `not operand`
        [expr] Not = not { operand: one(expr) }
        /// An operation that [`Operator`] names.
        [expr] Binary = binary { operator: ident, left: one(expr), right: one(expr) }
        /// `left and right`
        [expr] And = and { left: one(expr), right: one(expr) }
        /// `left or right`
        [expr] Or = or { left: one(expr), right: one(expr) }
        /// Whether an exception is of a class, or of one in a tuple of classes.
        [expr] Handles = handles { error: sym, classes: one(expr) }
        /// `callee(args)`
        [expr] Call = call { callee: one(expr), args: many(expr) }
        /// `owner.name`
        [expr] Attr = attr { owner: one(expr), name: ident }
        /// `owner[index]`
        [expr] Index = index { owner: one(expr), index: one(expr) }
        /// A tuple or a list of the items of `value`, or a ValueError unless there are `count`.
        [expr] Unpack = unpack { value: one(expr), count: int }
        /// `owner[start:stop:step]`, where a part that was left out is `(nil)`.
        [expr] Slice = slice {
            owner: one(expr), start: one(expr), stop: one(expr), step: one(expr)
        }
        /// `name = value`, which gives the value. The variable must be set.
        [expr] Assign = asgn { name: sym, value: one(expr) }
        /// `owner.name = value`, which gives the value.
        [expr] SetAttr = setattr { owner: one(expr), name: ident, value: one(expr) }
        /// `owner[index] = value`, which gives the value.
        [expr] SetIndex = setindex { owner: one(expr), index: one(expr), value: one(expr) }
        /// Gives `body`, with `value` in a temporary that is never assigned or captured.
        [expr] Let = let { name: def, value: one(expr), body: one(expr) }
        /// Makes a function that prints as `title`. [`Flavor`] names its `flavor`.
        [expr] Lambda = lambda {
            title: text, flavor: ident, params: one(params), captures: one(captures),
            body: one(block)
        }
        /// Evaluates the parents, runs `body` as part of the enclosing function, and makes a
        /// class. The variables of `body` are in scope in `members`, and nothing jumps out of it.
        [expr] Class = class {
            title: text, parents: one(parents), body: one(block), members: many(member)
        }
        /// Suspends a generator, and gives what it is sent.
        [expr] Yield = yield { value: one(expr) }
        /// Waits for a coroutine or a task, in an async function or a module's body.
        [expr] Await = await { value: one(expr) }
    }
}

/// The code and the arguments of the intrinsic that an expression calls by its global name.
pub fn intrinsic_call(node: &Node) -> Option<(Function, &[Node])> {
    let Expr::Call { callee, args } = Expr::peek(node) else { return None };
    let Expr::Builtin { name } = Expr::peek(callee) else { return None };
    Some((Builtin::global(name.as_str())?.code, args))
}

/// Declares an enum whose variants are spelled as identifiers in the tree.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $word:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        pub enum $name { $($variant),* }

        impl $name {
            pub fn from_word(word: Name) -> Option<Self> {
                match word.as_str() {
                    $($word => Some(Self::$variant),)*
                    _ => None,
                }
            }

            pub fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),* }
            }
        }
    };
}

words! {
    /// The operator of a `binary`.
    Operator {
        Add = "add", Subtract = "subtract", Multiply = "multiply", Divide = "divide",
        FloorDivide = "floor_divide", Modulo = "modulo", Power = "power",
        BitAnd = "bit_and", BitOr = "bit_or", BitXor = "bit_xor",
        ShiftLeft = "shift_left", ShiftRight = "shift_right",
        Equal = "equal", Unequal = "unequal",
        Less = "less", LessEqual = "less_equal",
        Greater = "greater", GreaterEqual = "greater_equal",
        Is = "is", Of = "of",
    }
}

words! {
    /// What a call of a `lambda` gives: its result, a generator or a coroutine.
    Flavor { Plain = "plain", Generator = "generator", Async = "async" }
}
