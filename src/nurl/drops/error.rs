//! The errors of ownership that show without following the order of statements.

use thiserror::Error;

use crate::diagnostic::Diagnostic;
use crate::nif::Pos;

#[derive(Error, Debug)]
pub enum Fault {
    #[error("a borrowed `{0}` would have to be copied here, and it cannot be")]
    CannotCopy(&'static str),
    #[error("a new string is stored here, where nothing would own it")]
    FreshStringStored,
    #[error("a closure only borrows its parameters, so this takes a copy")]
    ClosureParamReleased,
    #[error("`{name}` is dropped at the end of its scope, so freeing it here frees it twice")]
    FreedTwice { name: &'static str, declared: Pos },
    #[error("a closure's environment is dropped with the closure, so this frees nothing")]
    EnvironmentFreed,
    #[error("the impls of `{method}` differ on keeping argument {argument}")]
    ImplsDisagree { method: &'static str, argument: usize, keeps: Pos, borrows: Pos },
    #[error("an impl of `{method}` keeps its receiver, which a trait object only lends")]
    ReceiverKept { method: &'static str, keeps: Pos },
    #[error("a `{ty}` cannot pass between editions, which free it in different ways")]
    BetweenEditions { ty: &'static str, declared: Pos },
    #[error("a function of edition 2 may keep this string in a global, which would not own it")]
    TextKept { declared: Pos },
}

impl Fault {
    pub fn at(self, at: Pos) -> Diagnostic {
        let error = Diagnostic::error(at, &self);
        match self {
            Self::CannotCopy(_) => error.help(
                "a value that holds a trait object or a type with `Drop` has one owner: \
                 take it as a `sink`, remove it from its container, or share it in an `Rc`",
            ),
            Self::FreshStringStored => error.help(
                "an `s` in a struct, an Option, a container or a global is only a view: \
                 store a `String`, or bind the string to a variable that lives long enough",
            ),
            // Programs had to do these two before elements and closures were dropped for them.
            Self::ClosureParamReleased => {
                Diagnostic::warning(at, &self).help("the closure's caller drops the value itself")
            }
            Self::EnvironmentFreed => Diagnostic::warning(at, &self).help("delete this call"),
            Self::FreedTwice { declared, .. } => {
                error.also(declared, "it owns its value from here").help("delete this call")
            }
            Self::ImplsDisagree { keeps, borrows, .. } => error
                .also(keeps, "this one keeps it")
                .also(borrows, "this one borrows it")
                .help("declare the parameter `sink` in the trait, or keep a copy from `mem_dup`"),
            Self::ReceiverKept { keeps, .. } => {
                error.also(keeps, "this one keeps it").help("keep a copy from `mem_dup`")
            }
            Self::TextKept { declared } => error
                .also(declared, "this is of edition 2")
                .help("pass a literal, or keep a `String` there"),
            Self::BetweenEditions { declared, .. } => error
                .also(declared, "this is of the other edition")
                .help("pass numbers, `s` and structs of numbers, or give both files one edition"),
        }
    }
}
