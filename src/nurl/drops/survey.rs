//! What the memory model finds out about a program, for code that is still to be added to it.

use rustc_hash::FxHashMap;

use super::Model;
use super::editions::{Split, split};
use super::kinds::Kinds;
use super::program::Program;
use super::value::{Summary, Use};
use crate::diagnostic::Diagnostics;
use crate::nif::{Name, Node};
use crate::nurl::typed::Symbols;
use crate::nurl::types::Types;

pub struct Survey {
    pub kinds: Kinds,
    summaries: FxHashMap<Name, Summary>,
}

/// What a proc does with one of its arguments.
#[derive(Clone, Copy, Default)]
pub struct Fate {
    /// The parameter is a `sink`, written or inferred.
    pub is_taken: bool,
    /// The result may be the argument, or a view of it.
    pub is_viewed: bool,
    /// The proc may store a view of it.
    pub is_stored: bool,
}

impl Survey {
    /// The program's errors are left to the pass itself.
    pub fn of(root: &Node) -> Self {
        let (mut types, mut symbols) = (Types::of(root), Symbols::after(root));
        let diagnostics = &mut Diagnostics::default();
        let Split { newer, callees, .. } = split(root, &types, &mut symbols, diagnostics);
        let program = Program::of(&newer, &types);
        let kinds = Kinds::of(&program, &types);
        let (holdings, global_flags, output) = Default::default();
        let (types, symbols, summaries) = (&mut types, &mut symbols, callees.0);
        let mut model = Model { types, symbols, summaries, holdings, global_flags, output };
        for group in program.callees_first().into_iter().filter(|_| diagnostics.errors() == 0) {
            model.rewrite_group(&program, &kinds, &group);
        }
        Self { kinds, summaries: model.summaries }
    }

    pub fn fate(&self, proc: Name, index: usize) -> Fate {
        self.summaries.get(&proc).map_or_else(Fate::default, |summary| Fate {
            is_taken: summary.params[index] != Use::Read,
            is_viewed: summary.result.params.has(index),
            is_stored: summary.stored.has(index),
        })
    }
}
