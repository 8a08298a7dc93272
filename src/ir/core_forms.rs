//! The forms that nif-core adds to [nif-c](crate::ir::forms), and what each means.
//!
//! An operand that must wait for a later one is kept in a temporary. That takes its type from the
//! operand, or else from the operation, parameter or field that it is for. Where only C knows
//! either, say it with `(conv type operand)`, which takes any type. An undeclared `.c` symbol
//! counts as a constant and never waits.

use crate::dialect::forms;

forms! {
    /// Closures. The front end lifts the code, and allocates and frees the environment.
    pub enum Closure<'t> {
        /// A pair of a proc and its environment. The proc takes a `(ptr (void))` before `params`.
        [definition] Type = closuretype { params: opt(params), result: opt(type) }
        /// Pairs `code` with an environment, which is any pointer. Without one, `code` names a proc
        /// that takes just the closure's parameters, and the environment is nil.
        [expr] Make = closure { ty: sym, code: one(expr), environment: opt(expr) }
        /// Calls a closure of type `ty`.
        [expr stmt] Call = callclosure { ty: sym, closure: one(expr), args: many(expr) }
        /// The proc of a closure. It is a place if the closure is.
        [expr] Code = codeof { closure: one(expr) }
        /// The environment of a closure, a `(ptr (void))`. It is a place if the closure is.
        [expr] Environment = envof { closure: one(expr) }
    }
}

forms! {
    /// Tagged unions.
    pub enum Union<'t> {
        /// One of several variants, told apart by a tag of the integer type `tag`.
        [definition] Type = variants { tag: one(type), variants: some(variant) }
        /// A variant and its fields. Its name is unique in the module, and is a constant for its
        /// tag, counted from 0. The names of its fields need only differ from each other.
        [variant] Variant = variant { name: def, fields: many(fld) }
        /// A value of the union `ty`, with a value for each field of the variant, or none for
        /// zeros.
        [expr] Make = construct { ty: sym, variant: sym, values: many(expr) }
        /// The tag of a union, to compare or to select on. It is a place if the union is.
        [expr] Tag = tagof { value: one(expr) }
        /// A field of a variant, with no test of the tag. It is a place if the union is.
        [expr] Payload = payload { value: one(expr), variant: sym, field: one(name) }
    }
}

forms! {
    /// Control flow that yields a value, beside nif-c's `expr`, and what serves the order of
    /// operands.
    pub enum Value<'t> {
        /// The value of the first branch whose condition holds. An `else` comes last, and without
        /// one the value is zero. With a type of `(void)` the values are discarded.
        [expr stmt] If = ifval { ty: one(type), branches: some(elifval | elseval) }
        /// The value of the branch that lists `selector`, and otherwise as `ifval`.
        [expr stmt] Case = caseval {
            ty: one(type), selector: one(expr), branches: many(ofval | elseval)
        }
        /// A branch of an `ifval`.
        [elifval] Elif = elif { cond: one(expr), value: one(expr) }
        /// A branch of a `caseval`.
        [ofval] Of = of { ranges: one(ranges), value: one(expr) }
        /// The last branch of either.
        [elseval] Else = else { value: one(expr) }
        /// `lt` with the operands swapped after they have been evaluated.
        [expr] Gt = gt { left: one(expr), right: one(expr) }
        /// `le` with the operands swapped after they have been evaluated.
        [expr] Ge = ge { left: one(expr), right: one(expr) }
        /// The zero of any type, `(void)` included. A branch that never yields can end in it:
        /// `(expr (ret x) (zero T))`.
        [expr] Zero = zero { ty: one(type) }
        /// The proc has no effects, though it may read memory, so its calls stay nested and may
        /// be dropped. Every other proc, and every undeclared one, may read and write any memory.
        [pragma] Pure = pure {}
        /// The local variable is not the source's own, so its value may take its place in the C.
        [pragma] Temporary = temporary {}
    }
}

forms! {
    /// Scoped cleanup.
    pub enum Cleanup<'t> {
        /// Runs `body` when control leaves the rest of the enclosing `stmts` or `expr`: at its end,
        /// or by `ret`, `break` or `jmp`. The last runs first, after the value of the `ret` or
        /// `expr` has been computed. No jump may pass a `defer` into the rest of its block, nor
        /// enter or leave its body. The code stays linear however many ways out there are.
        [stmt] Defer = defer { body: many(stmt) }
    }
}
