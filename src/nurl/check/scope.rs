//! Local variables, and which of them each closure captures.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, Expected};
use crate::nif::{Name, Pos};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Mutable,
    Immutable,
    Parameter,
    Inout,
    /// A payload in an arm, or the element of a for-each loop.
    Binder,
}

#[derive(Clone, Copy)]
pub struct Local {
    pub symbol: Name,
    pub ty: Name,
    pub role: Role,
    pub at: Pos,
    pub variant_of: Option<Name>,
    /// The index of the function or closure that declares it.
    frame: usize,
}

/// The loop that `break` would leave.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loop {
    None,
    Unbroken,
    Broken,
}

/// A function or closure whose body is being checked.
pub struct Frame {
    pub result: Expected,
    pub in_defer: bool,
    pub innermost: Loop,
    /// For each variable of the enclosing frame that is used here: its copy, and its type.
    pub captures: IndexMap<Name, (Name, Name)>,
}

#[derive(Default)]
pub struct Scopes {
    /// The variables of each name, the innermost last.
    visible: FxHashMap<Name, Vec<Local>>,
    declared: Vec<Name>,
    frames: Vec<Frame>,
    /// The symbols of the variables and globals that can be assigned to, and of their captures.
    pub writable: FxHashSet<Name>,
}

impl Scopes {
    pub fn find(&self, name: Name) -> Option<Local> {
        self.visible.get(&name)?.last().copied()
    }

    pub fn find_mut(&mut self, name: Name) -> Option<&mut Local> {
        self.visible.get_mut(&name)?.last_mut()
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.declared.iter().map(|name| name.as_str())
    }

    pub fn is_captured(&self, local: Local) -> bool {
        local.frame + 1 < self.frames.len()
    }

    pub fn in_closure(&self) -> bool {
        self.frames.len() > 1
    }

    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("outside a function only literals are checked")
    }
}

impl Checker<'_> {
    pub(super) fn declare(&mut self, name: Name, ty: Name, role: Role, at: Pos) -> Name {
        let (symbol, frame) = (self.symbols.fresh(name), self.scopes.frames.len() - 1);
        self.scopes.visible.entry(name).or_default().push(Local {
            symbol,
            ty,
            role,
            at,
            variant_of: None,
            frame,
        });
        self.scopes.declared.push(name);
        if matches!(role, Role::Mutable | Role::Inout) {
            self.scopes.writable.insert(symbol);
        }
        symbol
    }

    /// The symbol that `local` has in the current frame, which captures it if need be.
    pub(super) fn reach(&mut self, local: Local) -> Name {
        let mut symbol = local.symbol;
        for frame in &mut self.scopes.frames[local.frame + 1..] {
            let copy = || (self.symbols.fresh(symbol.stem()), local.ty);
            symbol = frame.captures.entry(symbol).or_insert_with(copy).0;
            if matches!(local.role, Role::Mutable | Role::Inout) {
                self.scopes.writable.insert(symbol);
            }
        }
        symbol
    }

    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scopes.declared.len();
        let result = check(self);
        for name in self.scopes.declared.drain(outer..) {
            self.scopes.visible.entry(name).or_default().pop();
        }
        result
    }

    pub(super) fn framed<T>(
        &mut self,
        result: Expected,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, Frame) {
        self.scopes.frames.push(Frame {
            result,
            in_defer: false,
            innermost: Loop::None,
            captures: IndexMap::new(),
        });
        let checked = self.scoped(check);
        (checked, self.scopes.frames.pop().expect("pushed above"))
    }
}
