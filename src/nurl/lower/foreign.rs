//! Calls of C functions: through a header's prototype with casts, or else through the program's own.

use super::Lowering;
use super::runtime::Support;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::builtins::CORE;
use crate::nurl::c_library::{self, CType, Prototype};
use crate::nurl::typed::type_of;
use crate::nurl::types::{Shape, VOID};

impl Lowering {
    /// `(expr (var :arg ...)... (call nurl_sync_output) (call name.c arg...))`: the function may
    /// write to a stream itself, so what the program has printed must be out before.
    pub(super) fn foreign(&mut self, at: Pos, ty: Name, name: Name, args: &[Node]) -> Node {
        let (symbol, prototype) = (Name::new(format!("{name}.c")), c_library::find(name));
        let mut statements = Vec::new();
        let mut values: Vec<Node> = args.iter().map(|arg| self.typed_value(arg)).collect();
        if prototype.is_none_or(|prototype| prototype.may_write(name)) {
            for (arg, value) in args.iter().zip(&mut values) {
                let ty = self.c_type(type_of(arg), at);
                *value =
                    nif!(at => {self.variable("arg", ty, Some(value.clone()), &mut statements)});
            }
            statements.push(self.support(at, Support::SyncOutput, Vec::new()));
        }
        let result = match prototype {
            Some(prototype) => self.through_header(
                at,
                ty,
                symbol,
                prototype,
                args.iter().map(type_of).zip(values).collect(),
            ),
            None => {
                if self.needs.declared.insert(name.as_str(), symbol).is_none() {
                    let params: Vec<Node> =
                        args.iter().map(|arg| self.c_type(type_of(arg), at)).collect();
                    let (params, result) =
                        (self.unnamed_params(params, at), self.result_type(ty, at));
                    self.output.push(nif!(at => (imp (proc {Def(symbol)} {params} {result} . .))));
                }
                nif!(at => (call {symbol} {..values}))
            }
        };
        if ty == *VOID {
            nif!(at => (stmts {..statements} {result}))
        } else {
            nif!(at => (expr {..statements} {result}))
        }
    }

    fn through_header(
        &mut self,
        at: Pos,
        ty: Name,
        symbol: Name,
        prototype: &'static Prototype,
        args: Vec<(Name, Node)>,
    ) -> Node {
        if !prototype.is_standard {
            self.needs.header("platform.h");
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
        let call = nif!(at => (call {symbol} {..converted}));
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
