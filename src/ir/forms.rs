//! The forms of nif-c, and what each means.
//!
//! Every operation has a defined result. Only raw memory is the program's own responsibility: a
//! bad pointer, an index out of bounds, or what an included header and `emit` do.
//!
//! Operands, arguments, fields and elements are evaluated from left to right, the callee first. An
//! assignment evaluates the pointers and indexes of its place, then its value, and then stores.
//!
//! An *implicit conversion* applies wherever a type is stated: in an initialiser, an assignment,
//! an argument, a result, a field and an operand of arithmetic. It goes between any integers,
//! characters, enums and booleans, from those to a float, between floats, from `(nil)` to any
//! pointer or proc type, to and from `(ptr (void))`, between `ptr` and `aptr` of one type, and
//! from a string to any pointer to bytes. It means what `conv` means.
//!
//! An integer literal is an `(i 32)` if it fits and has 64 bits otherwise, which matters only where
//! no type is stated, as among variadic arguments. `(conv type literal)` is a typed constant.
//!
//! A symbol that ends in `.c` is a C name as it stands, and needs no declaration: its type is then
//! unknown, and is left to C. A symbol that ends in a number, as `total.3` does, is private to its
//! module. The C shows the part before the number.

use crate::dialect::{Atom, forms};

forms! {
    /// Declarations, and their parts.
    pub enum Decl<'t> {
        /// A module. Declarations come in any order. Statements, and initialisers that are not
        /// constant, run in order before `main.c`.
        [root] Module = stmts { items: many(decl | stmt) }
        /// A procedure. A `result` of `.` is `(void)`, and falling off the end returns zero.
        /// `main.c` is the entry point, and takes no parameters or a count and the arguments.
        [decl] Proc = proc {
            name: def, params: opt(params), result: opt(type), pragmas: opt(pragmas),
            body: opt(stmt)
        }
        /// Names an object, union, enum, array or proc type.
        [decl] Type = type { name: def, pragmas: opt(pragmas), body: one(definition) }
        /// A local variable, visible to the end of its block, or a global at the top level. It
        /// starts as zero if it has no value. After a jump past it, it is zero or as it last was.
        [stmt] Var = var { name: def, pragmas: opt(pragmas), ty: one(type), value: opt(expr) }
        /// A global variable. Inside a proc its value must be constant.
        [stmt] Gvar = gvar { name: def, pragmas: opt(pragmas), ty: one(type), value: opt(expr) }
        /// A thread-local variable, whose value must be constant.
        [stmt] Tvar = tvar { name: def, pragmas: opt(pragmas), ty: one(type), value: opt(expr) }
        /// A variable that is never assigned.
        [stmt] Const = const { name: def, pragmas: opt(pragmas), ty: one(type), value: opt(expr) }
        /// Declares a proc or variable that another module or a library defines.
        [decl] Imp = imp { declaration: one(decl | stmt) }
        /// Gives the type of a proc, macro or variable that an included header declares.
        [decl] Nodecl = nodecl { declaration: one(decl | stmt) }
        /// Includes a header: `"<stdio.h>"` or `"mine.h"`.
        [decl] Incl = incl { header: text }
        /// The parameters of a proc.
        [params] Params = params { params: many(param) }
        /// A parameter, which is a local variable.
        [param] Param = param { name: def, pragmas: opt(pragmas), ty: one(type) }
        /// A field. `x` and `x.c` are the same field.
        [fld] Field = fld { name: def, pragmas: opt(pragmas), ty: one(type) }
        /// A constant of an enum.
        [efld] EnumField = efld { name: def, value: one(expr) }
    }
}

forms! {
    /// Types.
    pub enum Type<'t> {
        /// A signed integer of 8, 16, 32 or 64 bits, or as wide as a pointer for -1 or `M`.
        [type] Signed = i { bits: one(bits), qualifiers: many(qualifier) }
        /// An unsigned integer, of the same widths.
        [type] Unsigned = u { bits: one(bits), qualifiers: many(qualifier) }
        /// An IEEE 754 float of 32 or 64 bits.
        [type] Float = f { bits: one(bits), qualifiers: many(qualifier) }
        /// A character of 8, 16 or 32 bits, which counts as unsigned. `(c 8)` is C's `char`.
        [type] Char = c { bits: one(bits), qualifiers: many(qualifier) }
        /// A boolean.
        [type] Bool = bool { qualifiers: many(qualifier) }
        /// No value.
        [type] Void = void {}
        /// A pointer to one value.
        [type] Ptr = ptr { target: one(type), qualifiers: many(qualifier) }
        /// A pointer to the first of several values.
        [type] Aptr = aptr { target: one(type), qualifiers: many(qualifier) }
        /// An array of unknown length: the last field of an object, or the target of a pointer.
        [type] Flexarray = flexarray { element: one(type) }
        /// A pointer to a procedure. The symbol of a proc is a value of such a type.
        [type definition] Proc = proctype {
            name: opt(nothing), params: opt(params), result: opt(type), pragmas: opt(pragmas)
        }
        /// A structure, which starts with its base if it has one. It may have no fields.
        [definition] Object = object { base: opt(type), fields: many(fld) }
        /// Fields that share their storage.
        [definition] Union = union { base: opt(nothing), fields: many(fld) }
        /// An integer type with named constants.
        [definition] Enum = enum { base: one(type), fields: some(efld) }
        /// An array of constant length, which is a value like an object.
        [definition] Array = array { element: one(type), length: one(expr) }
        /// Read and written atomically.
        [qualifier] Atomic = atomic {}
        /// Read-only.
        [qualifier] ReadOnly = ro {}
        /// The only pointer through which its target is reached.
        [qualifier] Restrict = restrict {}
    }
}

forms! {
    /// Pragmas.
    pub enum Pragma<'t> {
        /// The pragmas of a declaration.
        [pragmas] List = pragmas { pragmas: many(pragma) }
        /// Asks for the proc to be inlined.
        [pragma] Inline = inline {}
        /// Asks for the proc not to be inlined.
        [pragma] NoInline = noinline {}
        /// The proc takes further arguments.
        [pragma] Varargs = varargs {}
        /// Several modules may define the proc, and the first is taken.
        [pragma] SelectAny = selectany {}
        /// Only the linker sees the name of this imported proc, so no header clashes with it.
        [pragma] Foreign = foreign {}
        /// The proc may set `(errv)`.
        [pragma] Errs = errs {}
        /// The proc may raise a C++ exception. It has no effect in C.
        [pragma] Raises = raises {}
        /// The name in the source, which the C shows.
        [pragma] Was = was { name: one(name) }
        /// A GNU attribute, for the compilers that have them: `"cold"`, `"noreturn"`, `"used"`.
        /// Calls of a `"pure"` or `"const"` proc need no order among themselves.
        [pragma] Attr = attr { text: text }
        /// The least alignment of a variable, field or type, in bytes.
        [pragma] Align = align { bytes: int }
        /// The width of a bit field.
        [pragma] Bits = bits { width: int }
        /// Aligns an array type for vector instructions of this many bytes.
        [pragma] Vector = vector { bytes: int }
        /// The local variable keeps its value between calls.
        [pragma] Static = static {}
        /// The C calling convention.
        [pragma] Cdecl = cdecl {}
        /// A calling convention of 32-bit Windows, and the usual one elsewhere.
        [pragma] Stdcall = stdcall {}
        /// The same as `stdcall`.
        [pragma] Safecall = safecall {}
        /// A calling convention of 32-bit Windows, and the usual one elsewhere.
        [pragma] Fastcall = fastcall {}
        /// A calling convention of 32-bit Windows, and the usual one elsewhere.
        [pragma] Thiscall = thiscall {}
        /// The usual calling convention.
        [pragma] Syscall = syscall {}
        /// The usual calling convention.
        [pragma] Noconv = noconv {}
        /// The usual calling convention.
        [pragma] Member = member {}
    }
}

forms! {
    /// Statements.
    pub enum Stmt<'t> {
        /// A block, which is a scope. Any other statement that stands as a body is one too.
        [stmt] Block = stmts { body: many(stmt) }
        /// A scope of its own.
        [stmt] Scope = scope { body: one(stmt) }
        /// Stores a value in a place: a variable, `deref`, `pat`, `errv`, or `dot` or `at` of one.
        [stmt] Assign = asgn { place: one(expr), value: one(expr) }
        /// Runs the first branch whose condition holds. An `else` comes last.
        [stmt] If = if { branches: some(elif | else) }
        /// A branch. A condition is a boolean, or a number or pointer that is compared with zero.
        [elif] Elif = elif { cond: one(expr), body: one(stmt) }
        /// The branch that is taken when no other is.
        [else] Else = else { body: one(stmt) }
        /// Repeats `body` as long as `cond` holds.
        [stmt] While = while { cond: one(expr), body: one(stmt) }
        /// Leaves the innermost `while`, also from inside a `case` or the loop's condition.
        [stmt] Break = break {}
        /// Runs the branch that lists the integer `selector`, or else the `else`, or else none.
        [stmt] Case = case { selector: one(expr), branches: many(of | else) }
        /// A branch of a `case`. It does not fall through.
        [of] Of = of { ranges: one(ranges), body: one(stmt) }
        /// Constants, of which none is listed twice in one `case`.
        [ranges] Ranges = ranges { ranges: some(expr | range) }
        /// The constants from `low` to `high`, both included.
        [range] Range = range { low: one(expr), high: one(expr) }
        /// A label, visible in its whole proc.
        [stmt] Label = lab { name: def }
        /// Goes to a label, in any direction, also into a block.
        [stmt] Jump = jmp { label: one(name) }
        /// Returns from the proc.
        [stmt] Return = ret { value: opt(expr) }
        /// Evaluates an expression for its effects.
        [stmt] Discard = discard { value: one(expr) }
        /// C text: strings as they stand, and other parts as expressions or types.
        [stmt] Emit = emit { parts: some(expr | type) }
    }
}

forms! {
    /// Expressions. Operands are evaluated from left to right.
    pub enum Expr<'t> {
        /// Calls a proc, or a value of a proc type. As a statement it discards any result.
        [expr stmt] Call = call { callee: one(expr), args: many(expr) }
        /// Calls a proc, and then runs `action` if `(errv)` is set.
        [expr stmt] OnError = onerr { action: opt(stmt), callee: one(expr), args: many(expr) }
        /// A scope that runs statements and yields its last part, an expression.
        [expr stmt] Block = expr { parts: some(stmt | expr) }
        /// The thread's error flag, a boolean variable.
        [expr] ErrorFlag = errv {}
        /// The place that a pointer points to.
        [expr] Deref = deref { pointer: one(expr) }
        /// An element of an array or flexible array.
        [expr] At = at { array: one(expr), index: one(expr) }
        /// The element at an offset from a pointer.
        [expr] Pat = pat { pointer: one(expr), index: one(expr) }
        /// A field of an object or union, `depth` bases up. It takes no pointer without `deref`.
        [expr] Dot = dot { object: one(expr), field: one(name), depth: int }
        /// The address of a place.
        [expr] Addr = addr { place: one(expr) }
        /// The null pointer.
        [expr] Nil = nil {}
        /// True.
        [expr] True = true {}
        /// False.
        [expr] False = false {}
        /// Infinity.
        [expr] Inf = inf {}
        /// Negative infinity.
        [expr] NegInf = neginf {}
        /// Not a number.
        [expr] Nan = nan {}
        /// Whether both conditions hold. `right` is evaluated only if `left` holds.
        [expr] And = and { left: one(expr), right: one(expr) }
        /// Whether either condition holds. `right` is evaluated only if `left` fails.
        [expr] Or = or { left: one(expr), right: one(expr) }
        /// Whether a condition fails.
        [expr] Not = not { operand: one(expr) }
        /// The size of a type in bytes, a `(u -1)`.
        [expr] SizeOf = sizeof { ty: one(type) }
        /// The alignment of a type in bytes, a `(u -1)`.
        [expr] AlignOf = alignof { ty: one(type) }
        /// The offset of a field in bytes, a `(u -1)`.
        [expr] OffsetOf = offsetof { ty: one(type), field: one(name) }
        /// An object or union. The fields that are not given are zero.
        [expr] Object = oconstr { ty: one(type), fields: many(kv) }
        /// A field, which may be a base's, and its value.
        [kv] Pair = kv { field: one(name), value: one(expr) }
        /// An array. The elements that are not given are zero.
        [expr] Array = aconstr { ty: one(type), elements: many(expr) }
        /// Negation. Integers wrap.
        [expr] Neg = neg { ty: one(type), operand: one(expr) }
        /// Flips every bit.
        [expr] BitNot = bitnot { ty: one(type), operand: one(expr) }
        /// A sum. Integers wrap, and floats follow IEEE 754, here and below.
        [expr] Add = add { ty: one(type), left: one(expr), right: one(expr) }
        /// A difference. Integers wrap.
        [expr] Sub = sub { ty: one(type), left: one(expr), right: one(expr) }
        /// A product. Integers wrap.
        [expr] Mul = mul { ty: one(type), left: one(expr), right: one(expr) }
        /// A quotient. Integers truncate, the minimum divided by -1 wraps, and division by 0 gives
        /// 0: a language that stops there tests first, and the C compiler merges the two tests.
        [expr] Div = div { ty: one(type), left: one(expr), right: one(expr) }
        /// The remainder of integers, `left - left / right * right`.
        [expr] Mod = mod { ty: one(type), left: one(expr), right: one(expr) }
        /// Shifts left, by `right` modulo the width.
        [expr] Shl = shl { ty: one(type), left: one(expr), right: one(expr) }
        /// Shifts right, by `right` modulo the width. A signed type keeps its sign.
        [expr] Shr = shr { ty: one(type), left: one(expr), right: one(expr) }
        /// Bitwise and, of integers or booleans.
        [expr] BitAnd = bitand { ty: one(type), left: one(expr), right: one(expr) }
        /// Bitwise or, of integers or booleans.
        [expr] BitOr = bitor { ty: one(type), left: one(expr), right: one(expr) }
        /// Bitwise exclusive or, of integers or booleans.
        [expr] BitXor = bitxor { ty: one(type), left: one(expr), right: one(expr) }
        /// Whether two numbers, pointers or procs are equal. Numbers meet in C's common type.
        [expr] Eq = eq { left: one(expr), right: one(expr) }
        /// The opposite of `eq`, so it holds for NaN.
        [expr] Neq = neq { left: one(expr), right: one(expr) }
        /// Whether `left` is at most `right`.
        [expr] Le = le { left: one(expr), right: one(expr) }
        /// Whether `left` is less than `right`.
        [expr] Lt = lt { left: one(expr), right: one(expr) }
        /// Converts a value. An integer wraps to a narrower one, a float truncates and saturates
        /// with NaN giving 0, and anything but zero is true. Pointers convert as by `cast`. An
        /// operand whose type only C knows is converted by C: an inner `conv` states its type.
        [expr] Conv = conv { ty: one(type), value: one(expr) }
        /// Keeps the bits: between pointers, procs and integers, between a float and an integer
        /// of its width, or to and from an object. Between integers, or floats, it is `conv`.
        [expr] Cast = cast { ty: one(type), value: one(expr) }
    }
}

forms! {
    /// Other spellings of the forms above, which nifc reads and never writes.
    pub enum Synonym<'t> {
        /// `break`.
        [stmt] Brk = brk { label: many(nothing) }
        /// A local `const`.
        [stmt] Let = let { name: def, pragmas: opt(pragmas), ty: one(type), value: opt(expr) }
        /// `oconstr` or `aconstr`, as the type asks.
        [expr] Cons = cons { ty: one(type), parts: many(kv | expr) }
        /// Its operand.
        [expr] Par = par { operand: one(expr) }
        /// A number of the type that `suffix` names, such as `"u8"` or `"f32"`, or a string.
        [expr] Suf = suf { literal: one(expr), suffix: text }
        /// `dot` with a depth of 0.
        [expr] Dot = dot { object: one(expr), field: one(name) }
        /// `eq` of the operands converted to a type.
        [expr] Eq = eq { ty: one(type), left: one(expr), right: one(expr) }
        /// `neq` of the operands converted to a type.
        [expr] Neq = neq { ty: one(type), left: one(expr), right: one(expr) }
        /// `le` of the operands converted to a type.
        [expr] Le = le { ty: one(type), left: one(expr), right: one(expr) }
        /// `lt` of the operands converted to a type.
        [expr] Lt = lt { ty: one(type), left: one(expr), right: one(expr) }
    }
}

forms! {
    /// The forms that need C++. The checker knows them only to refuse them by name.
    pub enum Cpp<'t> {
        /// Refused: it needs C++.
        [stmt] Try = try { parts: many(any) }
        /// Refused: it needs C++.
        [stmt] Raise = raise { parts: many(any) }
        /// Refused: it needs C++.
        [cppref qualifier] Reference = cppref {}
        /// Refused: it needs C++.
        [expr] Deref = deref { pointer: one(expr), reference: one(cppref) }
        /// Refused: it needs C++.
        [expr] Addr = addr { place: one(expr), reference: one(cppref) }
    }
}

/// The atoms of each class. A string is a `(ptr (c 8))` to bytes that end in a zero.
pub const ATOMS: &[(&str, &[Atom])] = {
    use Atom::*;
    &[
        ("expr", &[Sym, Ident, Int, UInt, Float, Char, Str]),
        ("type", &[Sym, Ident]),
        ("name", &[Sym, Ident, Str]),
        ("bits", &[Int, Ident]),
        ("nothing", &[Empty]),
    ]
};
