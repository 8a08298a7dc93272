//! What can be wrong with a program that parses.

use thiserror::Error;

use crate::diagnostic::Diagnostic;
use crate::nif::{Name, Pos};

#[derive(Error, Debug)]
pub enum ResolveError {
    #[error("`{0}` is not declared")]
    Undeclared(Name),
    #[error("`{name}` is already declared in this block")]
    Redeclared { name: Name, first: Pos },
    #[error("`{name}` is used in its own initialiser")]
    OwnInitialiser { name: Name, declared: Pos },
    #[error("cannot {action} the constant `{name}`")]
    Constant { action: Change, name: Name, declared: Pos },
    #[error("cannot {action} the built-in `{name}`")]
    Builtin { action: Change, name: Name },
    #[error("the constant `{0}` needs a value")]
    ConstantWithoutValue(Name),
    #[error("`public` belongs at the top level or in a class body")]
    PublicLocal,
    #[error("the parameter `{name}` needs a default, because an earlier one has one")]
    DefaultOrder { name: Name, earlier: Pos },

    #[error("`{0}` outside a loop")]
    OutsideLoop(&'static str),
    #[error("`{0}` outside a function")]
    OutsideFunction(&'static str),
    #[error("`await` in a function that is not `async`")]
    AwaitInPlain { function: Pos },
    #[error("an `async` function cannot `yield`")]
    YieldInAsync { function: Pos },
    #[error("a bare `raise` outside an `except` clause")]
    BareRaise,
    #[error("the catch-all must be the last `except` clause")]
    CatchAllOrder { later: Pos },
    #[error("`super` outside a method")]
    SuperOutsideMethod,
    #[error("`super` needs a class with exactly one parent")]
    SuperParents { class: Pos },

    #[error("the module `{module}` has no `{name}`")]
    NoMember { module: Name, name: Name },
    #[error("JAPL cannot call `{name}`: {reason}")]
    Withheld { name: Name, reason: String, declared: Pos },
    #[error("`{name}` is not public in the module `{module}`")]
    NotPublic { module: Name, name: Name, declared: Pos },
    #[error("the module `{module}` already has a `{name}`, which is not this module")]
    SubmoduleClash { module: Name, name: Name, declared: Pos },
}

/// What a statement would do to a variable.
#[derive(Error, Debug, Clone, Copy)]
pub enum Change {
    #[error("assign to")]
    Assign,
    #[error("delete")]
    Delete,
}

impl ResolveError {
    pub fn at(self, pos: Pos) -> Diagnostic {
        let error = Diagnostic::error(pos, &self);
        match self {
            Self::Redeclared { first, .. } => error.also(first, "first declared here"),
            Self::OwnInitialiser { declared, .. } => error
                .also(declared, "it has no value until this declaration has run")
                .help("to read an outer variable of this name, give the new one another"),
            Self::Constant { declared, .. }
            | Self::SubmoduleClash { declared, .. }
            | Self::Withheld { declared, .. } => error.also(declared, "declared here"),
            Self::Builtin { action: Change::Assign, name } => {
                error.help(format_args!("`var {name} = ...;` declares a variable that hides it"))
            }
            Self::DefaultOrder { earlier, .. } => error.also(earlier, "this one has a default"),
            Self::AwaitInPlain { function } => error.also(function, "this is not an `async fun`"),
            Self::YieldInAsync { function } => error.also(function, "this function is `async`"),
            Self::BareRaise => error.help("say what to raise: `raise ValueError(\"why\");`"),
            Self::CatchAllOrder { later } => error.also(later, "this clause would never run"),
            Self::SuperParents { class } => error.also(class, "in this class"),
            Self::NotPublic { declared, .. } => error.also(declared, "declared without `public`"),
            _ => error,
        }
    }
}
