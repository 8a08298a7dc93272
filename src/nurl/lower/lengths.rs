//! Keeps the lengths that runtime/nurl/lengths.h remembers true, in a program that measures strings.
//!
//! `(asgn place value)` becomes `(var :p (addr place)) (asgn (deref p) value)
//! (call nurl_note_write p size)` if the place may be part of a string, and all lengths are
//! forgotten whenever C has had a chance to change memory.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::runtime::Support;
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::builtins::{self, Value};
use crate::nurl::c_effects;
use crate::nurl::owned::Own;
use crate::nurl::typed::{Expr, root_of, type_of, unconverted};
use crate::nurl::types::{BYTE, STR, Shape, Types, VOID};

/// What a program that measures strings does to them.
pub struct Measuring {
    /// Bytes, and each type that the program views a string's memory as.
    text_elements: FxHashSet<Name>,
    /// The program gives C the code of a closure.
    has_callbacks: bool,
}

impl Measuring {
    /// `None` if the program never asks the runtime for a length that it would remember.
    pub fn of(program: &Node, types: &Types) -> Option<Self> {
        let (mut measures, mut has_callbacks) = (false, false);
        // The types that each variable, or each other value, is converted between.
        let mut views = FxHashMap::<Result<Name, usize>, Vec<Name>>::default();
        for node in program.descendants() {
            match Expr::of(node) {
                Expr::Builtin { name, args: [text, ..], .. } if builtins::measures(name) => {
                    measures |= !matches!(Expr::of(text), Expr::Literal { .. });
                }
                Expr::Code { .. } => has_callbacks = true,
                Expr::Convert { ty, value } if types.shape(ty).is_pointer() => {
                    let source = match Expr::of(unconverted(value)) {
                        Expr::Local { name, .. } | Expr::Global { name, .. } => Ok(name),
                        _ => Err(unconverted(value).identity()),
                    };
                    views.entry(source).or_default().extend([ty, type_of(value)]);
                }
                Expr::Other(_) => {
                    measures |= matches!(Own::of(node), Own::Extend { .. } | Own::Narrow { .. });
                }
                _ => {}
            }
        }
        let mut text_elements = FxHashSet::from_iter([*BYTE]);
        for ty in views.values().filter(|views| views.contains(&STR)).flatten() {
            if let Shape::Pointer(element) = types.shape(*ty) {
                text_elements.insert(*element);
            }
        }
        measures.then_some(Self { text_elements, has_callbacks })
    }
}

impl Lowering {
    pub(super) fn assignment(&mut self, at: Pos, place: &Node, value: &Node) -> Node {
        let may_be_text = match (Expr::of(root_of(place)), &self.measuring) {
            (Expr::At { ty, .. } | Expr::Element { ty, .. }, Some(measuring)) => {
                measuring.text_elements.contains(&ty)
            }
            _ => false,
        };
        if !may_be_text {
            return nif!(at => (asgn {self.value(place)} {self.value(value)}));
        }
        let (ty, mut statements) = (self.c_type(type_of(place), at), Vec::new());
        let address = Some(nif!(at => (addr {self.value(place)})));
        let written = self.variable("written", nif!(at => (ptr {&ty})), address, &mut statements);
        statements.push(nif!(at => (asgn (deref {written}) {self.value(value)})));
        let args = vec![nif!(at => {written}), nif!(at => (sizeof {ty}))];
        nif!(at => (stmts {..statements} {self.support(at, Support::NoteWrite, args)}))
    }

    /// The lowered `call` of C or of the runtime, and then whatever `expr` makes necessary.
    pub(super) fn forgetting_lengths(&mut self, expr: &Node, call: Node) -> Node {
        let may_change_memory = match Expr::of(expr) {
            Expr::Foreign { name, .. } => c_effects::may_change_memory(name),
            // Such a string may have been allocated by the platform layer.
            Expr::Builtin { name, .. } => {
                builtins::find(name).is_some_and(|builtin| builtin.result == Value::Str)
            }
            _ => false,
        };
        if self.measuring.is_none() || !may_change_memory {
            return call;
        }
        let (at, ty) = (expr.pos(), type_of(expr));
        let forget = self.support(at, Support::ForgetLengths, Vec::new());
        if ty == *VOID {
            return nif!(at => (stmts {call} {forget}));
        }
        let (ty, mut statements) = (self.c_type(ty, at), Vec::new());
        let result = self.variable("result", ty, Some(call), &mut statements);
        nif!(at => (expr {..statements} {forget} {result}))
    }

    /// What a proc starts with if C can call it.
    pub(super) fn on_call_from_c(&mut self, at: Pos, name: Name, is_lambda: bool) -> Option<Node> {
        let is_callback = is_lambda && self.measuring.as_ref()?.has_callbacks;
        let is_exported = name.as_str().ends_with(".c") && self.measuring.is_some();
        (is_callback || is_exported).then(|| self.support(at, Support::ForgetLengths, Vec::new()))
    }
}
