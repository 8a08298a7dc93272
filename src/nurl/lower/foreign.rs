//! Calls of C functions: through a header's prototype with casts, or through the program's own.

use super::Lowering;
use super::runtime::runtime;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::c_effects;
use crate::nurl::c_library::{self, Prototype};
use crate::nurl::typed::type_of;
use crate::nurl::types::{STR, Shape, VOID};
use crate::runtime::api::header::NURL_CORE_H;
use crate::runtime::api::{Base, CType};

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
        let reads_text = c_effects::reads_strings(name);
        let values = args.iter().map(|arg| match type_of(arg) {
            ty if ty == *STR && reads_text => (ty, self.text(arg)),
            ty => (ty, self.typed_value(arg)),
        });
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
        statements.push(runtime!(self, at, nurl_enter_c()));
        let call = self.call_c(at, ty, name, args);
        let leave = runtime!(self, at, nurl_leave_c());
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
        if self.needs.declared.insert(symbol) {
            let fixed = self.variadics.get(&name).copied();
            let types = types.into_iter().take(fixed.unwrap_or(usize::MAX));
            let params: Vec<Node> = types.map(|ty| self.c_type(ty, at)).collect();
            let (params, result) = (self.unnamed_params(params, at), self.result_type(ty, at));
            let is_renamed = !c_library::is_known_to_compiler(name);
            let mut pragmas = Vec::from_iter(is_renamed.then(|| nif!(at => (foreign))));
            pragmas.extend(fixed.map(|_| nif!(at => (varargs))));
            let pragmas = (!pragmas.is_empty()).then(|| nif!(at => (pragmas {..pragmas})));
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
                Some(param)
                    if param.is_pointer
                        && prototype.is_variadic
                        && index + 1 == prototype.params.len() =>
                {
                    runtime!(self, at, nurl_opaque(nif!(at => (conv (ptr (void)) {value}))))
                }
                Some(&CType { base: Base::Named(function_type), .. }) => {
                    self.needs.header(NURL_CORE_H);
                    nif!(at => (conv {function_type} (conv (u {-1}) {value})))
                }
                Some(&c_type) => nif!(at => (conv {c_type} {value})),
                None if *self.types.shape(ty) == Shape::Bool => nif!(at => (conv (i 32) {value})),
                None => value,
            }
        });
        let converted: Vec<Node> = converted.collect();
        let call = match converted.as_slice() {
            [byte] if name == "putchar" => {
                self.needs.c.has_putchar = true;
                runtime!(self, at, nurl_putchar(byte.clone()))
            }
            _ => nif!(at => (call {Name::new(format!("{name}.c"))} {..converted})),
        };
        match (ty == *VOID, prototype.result) {
            (true, CType::VOID) => call,
            (true, _) => nif!(at => (discard {call})),
            (false, CType::VOID) => nif!(at => (expr {call} (zero {self.c_type(ty, at)}))),
            (false, CType { base: Base::Named(_), .. }) => {
                nif!(at => (conv {self.c_type(ty, at)} (conv (u {-1}) {call})))
            }
            (false, result) => nif!(at => (conv {self.c_type(ty, at)} (conv {result} {call}))),
        }
    }
}
