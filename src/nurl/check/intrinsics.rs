//! Calls of `mem_take` and its kin, which take a value of any type.

use super::type_space::Head;
use super::{Checker, TypeError, Typed, UNKNOWN, Want};
use crate::diagnostic::Diagnostic;
use crate::nif::{Ident, Name, Node, nif};
use crate::nurl::build::as_local;
use crate::nurl::builtins;
use crate::nurl::edition::Feature;
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::typed::is_place;
use crate::nurl::types::{STR, VOID};

impl<'t> Checker<'t> {
    /// A function or a variable of the program hides one.
    pub(super) fn find_intrinsic(&self, name: Name) -> Option<Intrinsic> {
        let intrinsic = Intrinsic::named(name).filter(|_| self.edition().has(Feature::Moves))?;
        let is_hidden = self.find_function(name).is_some()
            || self.scopes.find(name).is_some()
            || builtins::is_private(name.as_str());
        (self.in_library() || !is_hidden).then_some(intrinsic)
    }

    pub(super) fn intrinsic(
        &mut self,
        call: &Node,
        intrinsic: Intrinsic,
        name: Name,
        args: &'t [Node],
    ) -> Typed {
        let (at, expected) = (call.pos(), intrinsic.arity());
        if args.len() != expected {
            self.skim(args);
            let (name, found) = (name.to_string(), args.len());
            return self.error(at, TypeError::Count { name, noun: "argument", expected, found });
        }
        let first = self.expr(&args[0], Want::Any);
        let ty = first.ty();
        let (fits, what) = match intrinsic {
            Intrinsic::Take | Intrinsic::PutBack => (as_local(&first.node).is_some(), "a variable"),
            _ => (!intrinsic.takes_place() || is_place(&first.node), "a variable or a field"),
        };
        if !fits && ty != *UNKNOWN {
            self.report(
                Diagnostic::error(first.pos(), format_args!("`{name}` takes {what}")),
                false,
            );
        }
        if !fits || ty == *UNKNOWN {
            return Typed::unknown(at);
        }
        if intrinsic != Intrinsic::Dup {
            self.needs_unsafe(at, "taking charge of a value by hand");
        }
        let result = match intrinsic {
            Intrinsic::Dup | Intrinsic::Claim => ty,
            Intrinsic::Addr => self.compose(Head::Pointer, &[ty]),
            Intrinsic::Recover => *STR,
            _ => *VOID,
        };
        let rest: Vec<Node> = args[1..].iter().map(|arg| self.expect(arg, ty)).collect();
        nif!(at => (intrinsic {result} {Ident(name)} {first.node} {..rest})).into()
    }
}
