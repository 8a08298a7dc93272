//! The forms of `japl-typed`.

use crate::dialect::forms;
use crate::japl::types::Container;
use crate::nif::Node;

forms! {
    /// A type is one of the words `never`, `nil`, `boolean`, `natural`, `negative`, `integer`,
    /// `float`, `number`, `string`, `bytes`, `bytearray`, `range`, `handle` and `any`, or the
    /// symbol of a union, a container, a class, a record or a module.
    pub enum Decl<'t> {
        /// The program, which runs the proc `main`.
        [root] Program = program { main: sym, declarations: many(decl) }
        /// A union: the values of all its alternatives, among which is at most one container of
        /// each kind. It names no union that comes after it.
        [decl] Union = type { name: def, alternatives: many(type | alternative) }
        /// The containers of one `kind` that may meet in one variable, and so share a layout. A
        /// `list`, `boxedlist`, `set` or `awaitable` has one part, a `dict` keys and values, a
        /// `generator` what it yields and is sent, and a `tuple` seven items and then the rest. A
        /// part that is left out is `never`.
        [decl] Container = container { name: def, kind: ident, parts: many(type) }
        /// A class that is made once. Its instances start as those of `base` do, which is declared
        /// before it. Its flag is `exception`.
        [decl] Class = class {
            name: def, title: text, base: opt(symbol), flags: opt(flags), members: many(export)
        }
        /// A record for instances of a class. The runtime makes those of the class's first. With
        /// the flag `open`, untyped code can add fields.
        [decl] Instance = instance { name: def, class: sym, flags: opt(flags), fields: many(fld) }
        /// The record of a function that takes from `least` to `most` arguments. With the flag
        /// `static` it has just one closure, which is never made.
        [decl] Closure = closure {
            name: def, title: text, least: int, most: int, entry: opt(symbol), flags: opt(flags),
            fields: many(fld)
        }
        /// The record of a variable that closures share.
        [decl] Cell = cell { name: def, fields: many(fld) }
        /// A module, as a value.
        [decl] Module = module { name: def, title: text, members: many(export) }
        /// A global, which may start with a literal or a `static`. One that is `optional` is unset
        /// until it is assigned.
        [decl] Global = global { name: def, ty: one(type), value: opt(expr), flags: opt(flags) }
        /// A built-in method that untyped code may look up by name: a `static` closure, or else
        /// the runtime's own.
        [decl] Method = method { kind: ident, name: ident, closure: opt(symbol) }
        /// Code, which a traceback lists if it has a title. Its flags are `generator` or `async`,
        /// `small` if it is worth inlining, and `once` if it runs at most once. Control never
        /// reaches the end of `body`.
        [decl] Proc = proc {
            name: def, title: opt(title), flags: opt(flags), params: one(params), result: one(type),
            body: one(block)
        }
        /// What the runtime evaluates to call a closure.
        [decl] Entry = entry { name: def, value: one(expr) }
    }
}

forms! {
    pub enum Part<'t> {
        /// A built-in function, class or method. `home` is `global`, a kind or a module.
        [alternative] Builtin = builtin { home: ident, name: ident }
        /// A closure that was read from an instance.
        [alternative] Bound = bound { closure: sym, instance: sym }
        /// The flags of a declaration.
        [flags] Flags = flags { words: many(word) }
        /// A field. One that is `optional` knows whether it is set, and the runtime can find one
        /// that is `named`.
        [fld] Field = fld { name: ident, ty: one(type), flags: opt(flags) }
        /// A global that the runtime can find by name. Its flag is `const`.
        [export] Export = export { name: ident, global: sym, flags: opt(flags) }
        /// A proc's parameters.
        [params] Params = params { params: many(param) }
        /// A parameter.
        [param] Param = param { name: def, ty: one(type) }
        /// The temporaries of a `let`.
        [temps] Temps = temps { temps: some(temp) }
        /// A name for a value, which is never assigned.
        [temp] Temp = temp { name: def, ty: one(type), value: one(expr) }
        /// The first value of a field.
        [init] Init = kv { name: ident, value: one(expr) }
        /// A branch of an `if`.
        [branch] Elif = elif { cond: one(expr), body: one(block) }
        /// The last branch of an `if`.
        [branch] Else = else { body: one(block) }
        /// The arm of a `match` for the objects and the kinds of value that a type lists.
        [arm] Case = of { ty: one(type), value: one(expr) }
        /// The last arm of a `match`, for all other values.
        [arm] Default = default { value: one(expr) }
    }
}

forms! {
    /// A statement. An expression is one too.
    pub enum Stmt<'t> {
        /// A scope.
        [stmt block] Block = stmts { body: many(stmt | expr) }
        /// A local variable. One without a value is assigned before it is read.
        [stmt] Var = var { name: def, ty: one(type), value: opt(expr) }
        /// Runs the first branch whose condition holds.
        [stmt] If = if { branches: some(branch) }
        /// While `cond` holds or is absent, runs `body` and then evaluates `step`.
        [stmt] Loop = loop { cond: opt(expr), step: opt(expr), body: one(block) }
        /// Runs `body` with a fresh variable for each item.
        [stmt] Foreach = foreach { name: def, ty: one(type), source: one(expr), body: one(block) }
        /// Leaves the innermost loop.
        [stmt] Break = break {}
        /// Ends this round of the innermost loop's body.
        [stmt] Continue = continue {}
        /// Returns from the proc, or from the innermost `inlined`.
        [stmt] Ret = ret { value: one(expr) }
        /// Raises an exception, or a new instance of an exception class.
        [stmt] Raise = raise { value: one(expr) }
        /// Raises a caught exception again, with its traceback so far.
        [stmt] Reraise = reraise { error: one(expr) }
        /// If `body` raises, runs `handler` with the exception in a variable that is never
        /// assigned. If `body` reaches its end, runs `otherwise`, outside the protection.
        [stmt] Catch = catch {
            body: one(block), error: def, ty: one(type), handler: one(block), otherwise: opt(block)
        }
        /// Runs `cleanup` on every way out of `body`.
        [stmt] Finally = finally { body: one(block), cleanup: one(block) }
    }
}

forms! {
    /// An expression. Its atoms are integers, floats, strings and variables. A form that states no
    /// type is a test, which gives a boolean, an action, which gives nil, or a fault.
    pub enum Expr<'t> {
        /// `nil`
        [expr] Nil = nil {}
        /// `true`
        [expr] True = true {}
        /// `false`
        [expr] False = false {}
        /// `inf`
        [expr] Inf = inf {}
        /// `-inf`
        [expr] NegInf = neginf {}
        /// `nan`
        [expr] Nan = nan {}
        /// `b"..."`
        [expr] Bytes = bytes { data: text }
        /// The one value of a type that is a built-in, a module or a `static` closure.
        [expr] Static = static { ty: one(type) }
        /// A built-in exception class, of type `any`.
        [expr] ErrorClass = errorclass { name: ident }

        /// `value`, which inference has proved to be of this type. Nothing is tested.
        [expr] As = as { ty: one(type), value: one(expr) }
        /// Gives `body`, with names for some values.
        [expr] Let = let { ty: one(type), temps: one(temps), body: one(expr) }
        /// Runs `body`, which nothing jumps out of, and gives `value` in its scope.
        [expr] Do = do { ty: one(type), body: one(block), value: one(expr) }
        /// Runs the body of another proc, whose `ret` gives the value. A traceback lists it as a
        /// call.
        [expr] Inlined = inlined { ty: one(type), title: text, body: one(block) }
        /// Gives `then` if the test holds, and else `otherwise`.
        [expr] Cond = cond { ty: one(type), test: one(expr), then: one(expr), otherwise: one(expr) }
        /// Gives the arm that `subject` belongs to. Just one does.
        [expr] Match = match { ty: one(type), subject: one(expr), arms: some(arm) }

        /// Tests whether a value is truthy.
        [expr] Truth = truth { value: one(expr) }
        /// The opposite of a boolean.
        [expr] Not = not { operand: one(expr) }
        /// Tests `left`, and if that holds `right`.
        [expr] And = and { left: one(expr), right: one(expr) }
        /// Tests `left`, and if that fails `right`.
        [expr] Or = or { left: one(expr), right: one(expr) }
        /// Tests whether a value is of a built-in kind, such as `list`.
        [expr] IsKind = iskind { value: one(expr), kind: ident }
        /// Tests whether an exception is of a class, or of one in a tuple of classes.
        [expr] Handles = handles { error: one(expr), classes: one(expr) }
        /// Tests whether a value is of one of some classes.
        [expr] OfAny = ofany { value: one(expr), classes: many(expr) }

        /// `[a, b]`, where `ty` is a container, as it is in the next three.
        [expr] List = list { ty: one(type), items: many(expr) }
        /// `(a, b)`
        [expr] Tuple = tuple { ty: one(type), items: many(expr) }
        /// `{a, b}`
        [expr] Set = set { ty: one(type), items: many(expr) }
        /// `{k: v}`, from keys and values in turn.
        [expr] Dict = dict { ty: one(type), items: many(expr) }
        /// A string of the parts, each turned to text before the next is evaluated.
        [expr] Format = format { parts: many(expr) }
        /// `-operand`
        [expr] Neg = neg { ty: one(type), operand: one(expr) }
        /// `~operand`
        [expr] Invert = invert { ty: one(type), operand: one(expr) }
        /// An operation that is named as in `japl-resolved`.
        [expr] Binary = binary { ty: one(type), operator: ident, left: one(expr), right: one(expr) }
        /// `owner[index]`
        [expr] Index = index { ty: one(type), owner: one(expr), index: one(expr) }
        /// `owner[start:stop:step]`
        [expr] Slice = slice {
            ty: one(type), owner: one(expr), start: one(expr), stop: one(expr), step: one(expr)
        }
        /// `owner[index] = value`
        [expr] SetIndex = setindex { owner: one(expr), index: one(expr), value: one(expr) }
        /// `del owner[index]`
        [expr] DelIndex = delindex { owner: one(expr), index: one(expr) }

        /// What a loop goes through for the items of `source`. That is the source itself if `ty` is
        /// a sequence or a generator, and otherwise a thing of type `any` for the next two forms.
        [expr] Iterable = iterable { ty: one(type), source: one(expr) }
        /// Tests whether an iterable has an item at `index`, which counts up from 0. A generator
        /// runs to its next `yield`, whatever the index.
        [expr] HasItem = hasitem { iterable: one(expr), index: one(expr) }
        /// The item that `hasitem` has just found.
        [expr] Item = item { ty: one(type), iterable: one(expr), index: one(expr) }
        /// The value for `key`, which is the variable of a `foreach` over a dict that still has it.
        [expr] ValueAt = valueat { ty: one(type), key: sym }

        /// Sets a variable.
        [expr] Assign = asgn { name: sym, value: one(expr) }
        /// Tests whether an `optional` global is set.
        [expr] IsSet = isset { global: sym }
        /// Lets go of a variable's value, which is not read until there is another.
        [expr] Unset = unset { name: sym }
        /// A new object of a record. The fields that are not listed are unset.
        [expr] New = new { ty: one(type), fields: many(init) }
        /// A field that is set, of an owner whose records all have it.
        [expr] Field = field { ty: one(type), owner: one(expr), name: ident }
        /// Tests whether such a field is set.
        [expr] HasField = hasfield { owner: one(expr), name: ident }
        /// Sets such a field.
        [expr] SetField = setfield { owner: one(expr), name: ident, value: one(expr) }
        /// Makes such a field unset.
        [expr] UnsetField = unsetfield { owner: one(expr), name: ident }
        /// A member of a class as its instance has it: bound to `receiver`, if it is a function.
        [expr] Bind = bind { ty: one(type), member: one(expr), receiver: one(expr) }
        /// The instance that a method is bound to.
        [expr] Receiver = receiver { ty: one(type), bound: one(expr) }

        /// Calls a proc.
        [expr] Call = call { ty: one(type), proc: sym, args: many(expr) }
        /// Calls a built-in with a number of arguments that it takes. `home` may be `primitive`.
        [expr] Apply = apply { ty: one(type), home: ident, name: ident, args: many(expr) }
        /// Calls a function of another language.
        [expr] Native = native { ty: one(type), signature: one(signature), args: many(expr) }
        /// Has the runtime call any value.
        [expr] DynamicCall = dyncall { ty: one(type), callee: one(expr), args: many(expr) }
        /// Has the runtime find an attribute, for code in the module of this number.
        [expr] GetAttr = getattr { ty: one(type), owner: one(expr), name: ident, module: int }
        /// Has the runtime set an attribute.
        [expr] SetAttr = setattr { owner: one(expr), name: ident, module: int, value: one(expr) }
        /// Has the runtime delete an attribute.
        [expr] DelAttr = delattr { owner: one(expr), name: ident, module: int }

        /// Makes the class `ty`, or an open one if that is `any`.
        [expr] NewClass = newclass { ty: one(type), title: text, parents: many(expr) }
        /// Gives an open class a member.
        [expr] Define = define { class: one(expr), name: ident, value: one(expr) }
        /// Makes a member private to a module, or to none for 0. Its flag is `const`.
        [expr] Restrict = restrict { class: one(expr), name: ident, module: int, flags: opt(flags) }

        /// Suspends a generator, and gives what it is sent.
        [expr] Yield = yield { ty: one(type), value: one(expr) }
        /// Waits for a coroutine or a task. Outside an `async` proc, it runs the tasks meanwhile.
        [expr] Await = await { ty: one(type), value: one(expr) }

        /// In an `entry`, the closure that is called.
        [expr] Callee = callee { ty: one(type) }
        /// In an `entry`, an argument that is given.
        [expr] Argument = argument { ty: one(type), index: int }
        /// In an `entry`, tests whether an argument is given.
        [expr] Given = given { index: int }
        /// In an `entry`, a tuple of the arguments from this one on, of type `any`.
        [expr] Remaining = remaining { index: int }

        /// Inference has proved that control never gets here.
        [expr] Unreachable = unreachable {}
        /// Raises a new instance of a built-in exception class, which the program has not changed.
        [expr] Throw = throw { class: ident, message: one(expr) }
        /// Raises the ReferenceError for a variable.
        [expr] Unbound = unbound { name: text }
        /// Raises the AttributeError for an attribute that is missing.
        [expr] NoAttribute = noattr { owner: one(expr), name: ident }
        /// Raises the TypeError for a wrong number of arguments.
        [expr] Arity = arity { title: text, least: int, most: int, given: int }
        /// Raises the TypeError for an `init` that gives a value.
        [expr] InitResult = initresult {}
    }
}

impl<'t> Expr<'t> {
    /// The kind, the type and the items of a collection that is written out.
    pub fn as_collection(self) -> Option<(Container, &'t Node, &'t [Node])> {
        match self {
            Self::List { ty, items } => Some((Container::List, ty, items)),
            Self::Tuple { ty, items } => Some((Container::Tuple, ty, items)),
            Self::Set { ty, items } => Some((Container::Set, ty, items)),
            Self::Dict { ty, items } => Some((Container::Dict, ty, items)),
            _ => None,
        }
    }
}
