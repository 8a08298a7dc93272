//! Calls of C functions: through a header's prototype with casts, or through the program's own.

use super::Lowering;
use super::runtime::Support;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::builtins::CORE;
use crate::nurl::c_library::{self, CType, Prototype};
use crate::nurl::typed::type_of;
use crate::nurl::types::{Shape, VOID};

/// What the C functions that a program calls can do to its standard streams.
#[derive(Default)]
pub struct CallsOfC {
    may_write: bool,
    may_read_stdin: bool,
    may_start_thread: bool,
    has_putchar: bool,
}

impl CallsOfC {
    /// What one buffer has read ahead, the other would miss.
    pub fn share_stdin(&self) -> bool {
        self.may_read_stdin
    }

    /// Only stdio has a lock for threads. And each byte of `putchar` would have to be written
    /// before the next call of C, unless it waits in C's own buffer.
    pub fn share_stdout(&self) -> bool {
        self.may_start_thread || self.has_putchar && self.may_write
    }
}

impl Lowering {
    /// A function that may write to a stream itself takes a turn there:
    /// `(expr (var :arg ...)... (call nurl_enter_c) (var :result (call name.c arg...))
    /// (call nurl_leave_c) result)`.
    pub(super) fn foreign(&mut self, at: Pos, ty: Name, name: Name, args: &[Node]) -> Node {
        let values = args.iter().map(|arg| (type_of(arg), self.typed_value(arg)));
        let mut args: Vec<(Name, Node)> = values.collect();
        if !c_library::may_write(name) {
            let call = self.call_c(at, ty, name, args);
            return if ty == *VOID { call } else { nif!(at => (expr {call})) };
        }
        self.needs.c.may_write = true;
        self.needs.c.may_read_stdin |= c_library::may_read_stdin(name);
        self.needs.c.may_start_thread |= c_library::may_start_thread(name);

        let mut statements = Vec::new();
        for (ty, value) in &mut args {
            let ty = self.c_type(*ty, at);
            *value = nif!(at => {self.variable("arg", ty, Some(value.clone()), &mut statements)});
        }
        statements.push(self.support(at, Support::EnterC, Vec::new()));
        let call = self.call_c(at, ty, name, args);
        let leave = self.support(at, Support::LeaveC, Vec::new());
        if ty == *VOID {
            return nif!(at => (stmts {..statements} {call} {leave}));
        }
        let ty = self.c_type(ty, at);
        let result = self.variable("result", ty, Some(call), &mut statements);
        nif!(at => (expr {..statements} {leave} {result}))
    }

    fn call_c(&mut self, at: Pos, ty: Name, name: Name, args: Vec<(Name, Node)>) -> Node {
        if let Some(prototype) = c_library::find(name) {
            return self.through_header(at, ty, name, prototype, args);
        }
        let symbol = Name::new(format!("{name}.c"));
        let (types, values): (Vec<Name>, Vec<Node>) = args.into_iter().unzip();
        if self.needs.declared.insert(name.as_str(), symbol).is_none() {
            let params: Vec<Node> = types.into_iter().map(|ty| self.c_type(ty, at)).collect();
            let (params, result) = (self.unnamed_params(params, at), self.result_type(ty, at));
            let is_renamed = !c_library::is_known_to_compiler(name);
            let pragmas = is_renamed.then(|| nif!(at => (pragmas (foreign))));
            self.output.push(nif!(at => (imp (proc {Def(symbol)} {params} {result} {pragmas} .))));
        }
        nif!(at => (call {symbol} {..values}))
    }

    fn through_header(
        &mut self,
        at: Pos,
        ty: Name,
        name: Name,
        prototype: &'static Prototype,
        args: Vec<(Name, Node)>,
    ) -> Node {
        if let Some(prelude) = prototype.prelude {
            self.needs.header("platform.h");
            self.needs.header(prelude);
        }
        self.needs.header(prototype.header);
        let converted = args.into_iter().enumerate().map(|(index, (ty, value))| {
            match prototype.params.get(index) {
                // A format that the C compiler can read would be checked against NURL's types.
                Some(CType::Pointer)
                    if prototype.is_variadic && index + 1 == prototype.params.len() =>
                {
                    self.support(at, Support::Opaque, vec![nif!(at => (conv (ptr (void)) {value}))])
                }
                Some(&CType::Code(name)) => {
                    self.needs.header(CORE);
                    nif!(at => (conv {Name::new(format!("{name}.c"))} (conv (u {-1}) {value})))
                }
                Some(&c_type) => nif!(at => (conv {spell(c_type, at)} {value})),
                None if *self.types.shape(ty) == Shape::Bool => nif!(at => (conv (i 32) {value})),
                None => value,
            }
        });
        let converted: Vec<Node> = converted.collect();
        let call = if name == "putchar" {
            self.needs.c.has_putchar = true;
            self.support(at, Support::Putchar, converted)
        } else {
            nif!(at => (call {Name::new(format!("{name}.c"))} {..converted}))
        };
        match (ty == *VOID, prototype.result) {
            (true, CType::Void) => call,
            (true, _) => nif!(at => (discard {call})),
            (false, CType::Void) => nif!(at => (expr {call} (zero {self.c_type(ty, at)}))),
            (false, result) => {
                nif!(at => (conv {self.c_type(ty, at)} (conv {spell(result, at)} {call})))
            }
        }
    }
}

/// A type that C converts to and from the header's without a word.
fn spell(c_type: CType, at: Pos) -> Node {
    match c_type {
        CType::Int => nif!(at => (i 32)),
        CType::Long => nif!(at => (i {-1})),
        CType::Float => nif!(at => (f 32)),
        CType::Double => nif!(at => (f 64)),
        CType::Pointer => nif!(at => (ptr (void))),
        CType::Code(_) => nif!(at => (u {-1})),
        CType::Wide | CType::Void => nif!(at => (i 64)),
    }
}
