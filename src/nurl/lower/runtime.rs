//! Calls into runtime/nurl/, and the record of which parts of it the program needs.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::Lowering;
use super::foreign::CallsOfC;
use super::lengths::noting_twin;
use crate::dialect::directive;
use crate::ir::imports::{Symbol, declaration};
use crate::nif::{Module, Name, Node, Pos, nif};
use crate::nurl::builtins::{self, Type};
use crate::nurl::edition::Feature;
use crate::nurl::typed::Expr;
use crate::runtime::api::header::{
    NURL_CONSOLE_H, NURL_CORE_H, NURL_FILES_H, NURL_LENGTHS_H, NURL_MATHS_H, NURL_STREAMS_H,
};
use crate::runtime::api::{Base, CType, Effects, Function, TypeName};

/// Calls a function of the runtime: `runtime!(self, at, nurl_retain(owner))`. The further arguments
/// of a variadic one follow the call. A wrong name or number of arguments fails the build.
macro_rules! runtime {
    ($lowering:ident, $at:expr, $function:ident($($arg:expr),* $(,)?) $(, $further:expr)?) => {{
        use $crate::runtime::api::Function;
        const _: () = assert!(Function::$function.takes(<[&str]>::len(&[$(stringify!($arg)),*])));
        let args = [$($arg),*];
        $(
            const _: () = assert!(Function::$function.signature().is_variadic);
            let args = args.into_iter().chain($further);
        )?
        $lowering.call_runtime($at, Function::$function, args)
    }};
}
pub(super) use runtime;

#[derive(Default)]
pub struct Needs {
    /// Headers of the runtime, and system headers in angle brackets.
    headers: IndexSet<&'static str>,
    /// The symbols of the C functions that have been declared.
    pub declared: FxHashSet<Name>,
    /// The program reads its command line.
    pub arguments: bool,
    pub c: CallsOfC,
}

impl Needs {
    pub fn header(&mut self, header: &'static str) {
        // A program gets nurl/lengths.h as a part of nurl/core.h.
        self.headers.insert(if header == NURL_LENGTHS_H { NURL_CORE_H } else { header });
    }

    /// Whether the program can read or write anything.
    pub fn streams(&self) -> bool {
        [NURL_CONSOLE_H, NURL_FILES_H, NURL_STREAMS_H]
            .iter()
            .any(|header| self.headers.contains(header))
    }

    /// Adds the directives to `module`, and gives the `incl` nodes.
    pub fn record(mut self, module: &mut Module) -> Vec<Node> {
        // Its feature macros must come before any system header.
        self.headers.sort_by_key(|header| *header != "platform.h");
        for &header in &self.headers {
            if !header.starts_with('<') {
                module.add(directive::RUNTIME, Some(header));
            }
            if matches!(header, NURL_MATHS_H | "<math.h>" | "<fenv.h>") {
                module.add(directive::LINK, Some("m"));
            }
        }
        self.headers.into_iter().map(|header| nif!(Pos::NONE => (incl {header}))).collect()
    }
}

/// `"file:line"`, for the message if the program stops here.
pub fn location(at: Pos) -> Node {
    nif!(at => {format!("{}:{}", at.file.map_or("", Name::as_str), at.line).as_str()})
}

impl Lowering {
    /// `owner` is the address of the owner of a new string.
    pub(super) fn builtin(
        &mut self,
        at: Pos,
        name: Name,
        owner: Option<Node>,
        args: &[Node],
    ) -> Option<Node> {
        let builtin = builtins::find(name)?;
        // Edition 2 has no owner records, and takes a new string straight from `malloc`.
        let owner = builtins::gives_owned_string(name).then(|| owner.unwrap_or(nif!(at => (nil))));
        let (fixed, further) = args.split_at_checked(builtin.params.len())?;
        let mut args = Vec::from_iter(owner);
        for (arg, &param) in fixed.iter().zip(&builtin.params) {
            args.push(if param == Type::Str { self.text(arg) } else { self.value(arg) });
        }
        args.extend(further.iter().map(|arg| self.typed_value(arg)));
        if builtin.signature().effects.contains(Effects::STOPS) {
            args.push(location(at));
        }
        let twin = noting_twin(builtin.function).filter(|_| self.measuring.is_some());
        Some(self.call_runtime(at, twin.unwrap_or(builtin.function), args))
    }

    /// A string that a built-in function is to read.
    pub(super) fn text(&mut self, text: &Node) -> Node {
        let value = self.value(text);
        let may_be_null = !matches!(Expr::of(text), Expr::Literal { .. });
        if may_be_null && self.edition.has(Feature::NullAsEmpty) {
            return runtime!(self, text.pos(), nurl_or_empty(value));
        }
        value
    }

    pub(super) fn call_runtime(
        &mut self,
        at: Pos,
        function: Function,
        args: impl IntoIterator<Item = Node>,
    ) -> Node {
        if self.needs.declared.insert(function.symbol()) {
            self.import(at, function);
        }
        nif!(at => (call {function.symbol()} {..args}))
    }

    fn import(&mut self, at: Pos, function: Function) {
        let signature = function.signature();
        self.needs.header(signature.header);
        if signature.params.iter().any(|&(_, ty)| points_to_owner(ty)) {
            self.needs.header(NURL_CORE_H);
        }
        self.needs.arguments |= signature.effects.contains(Effects::READS_ARGUMENTS);
        let pragma = if signature.effects.contains(Effects::EXITS) {
            Some(nif!(at => (attr "noreturn")))
        } else {
            signature.is_variadic.then(|| nif!(at => (varargs)))
        };
        self.output.push(declaration(at, function, pragma));
    }
}

fn points_to_owner(ty: CType) -> bool {
    const OWNER: Base = Base::Named(TypeName::nurl_owner);
    matches!(ty.base, OWNER | Base::Pointer(&OWNER))
}
