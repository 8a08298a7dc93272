//! What can be wrong with a tree of `japl-typed` whose shape is sound.

use thiserror::Error;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::nif::{Name, Pos};

#[derive(Error, Debug)]
pub enum Fault {
    #[error("`{0}` is defined twice")]
    DefinedTwice(Name),
    #[error("`{0}` is listed twice")]
    ListedTwice(Name),
    #[error("`{0}` is not {1}")]
    NotA(Name, &'static str),
    #[error("this must be {0}")]
    Expected(&'static str),
    #[error("this form belongs {0}")]
    Misplaced(&'static str),
    #[error("a union has at most one container of each kind")]
    TwoContainers,
    #[error("a value of type `{found}` does not fit where `{wanted}` is wanted")]
    Mismatch { found: String, wanted: String },
    #[error("`{0}` does not take {1} arguments")]
    Arity(Name, usize),
    #[error("no arm of this `match` takes `{0}`")]
    Unmatched(String),
    #[error("two arms of this `match` take the same value")]
    Overlap,
}

impl Fault {
    pub fn report(self, at: Pos, diagnostics: &mut Diagnostics) {
        diagnostics.report(Diagnostic::error(at, self));
    }
}
