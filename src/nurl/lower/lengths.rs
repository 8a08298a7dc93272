//! Keeps true what runtime/nurl/lengths.h remembers, in a program that measures strings.
//!
//! `(asgn place value)` becomes `(var :p (addr place)) (asgn (deref p) value)
//! (call nurl_note_write p size)` if the place may be part of a string, and all lengths are
//! forgotten whenever C has had a chance to change memory.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::runtime::Support;
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::builtins::{self, LOANS, Value};
use crate::nurl::c_effects;
use crate::nurl::owned::Own;
use crate::nurl::typed::{Decl, Expr, root_of, type_of, unconverted};
use crate::nurl::types::{BYTE, STR, Shape, Types, VOID};

/// What a program that measures strings does to them.
pub struct Measuring {
    /// Bytes, and each type that the program views a string's memory as.
    text_elements: FxHashSet<Name>,
    /// The program gives C the code of a closure.
    has_callbacks: bool,
    /// What may change a string, itself or by way of its own callees.
    writers: FxHashSet<Callee>,
}

/// What a chain of conversions starts from.
#[derive(PartialEq, Eq, Hash)]
enum Source {
    Variable(Name),
    Value(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee {
    Proc(Name),
    AnyClosure,
    /// The `finish` of any owner, which may call `drop` methods.
    AnyFinish,
}

impl Callee {
    fn of(expr: &Node) -> Option<Self> {
        match (Expr::of(expr), Own::of(expr)) {
            (Expr::Call { callee, .. }, _) => Some(Self::Proc(callee)),
            (Expr::Apply { .. }, _) => Some(Self::AnyClosure),
            (_, Own::Drop { .. }) => Some(Self::AnyFinish),
            (Expr::Builtin { name, .. }, _) if builtins::find(name)?.header == LOANS => {
                Some(Self::AnyFinish)
            }
            _ => None,
        }
    }
}

impl Measuring {
    /// `None` if the program never asks the runtime for a length that it would remember.
    pub fn of(program: &Node, types: &Types) -> Option<Self> {
        let (mut measures, mut has_callbacks) = (false, false);
        // The types that each source is converted between.
        let mut views = FxHashMap::<Source, Vec<Name>>::default();
        for node in program.descendants() {
            match Expr::of(node) {
                Expr::Builtin { name, args: [text, ..], .. } if builtins::measures(name) => {
                    measures |= !matches!(Expr::of(text), Expr::Literal { .. });
                }
                Expr::Code { .. } => has_callbacks = true,
                Expr::Convert { ty, value } if types.shape(ty).is_pointer() => {
                    let source = match Expr::of(unconverted(value)) {
                        Expr::Local { name, .. } | Expr::Global { name, .. } => {
                            Source::Variable(name)
                        }
                        _ => Source::Value(unconverted(value).identity()),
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
        if !measures {
            return None;
        }
        let mut measuring = Self { text_elements, has_callbacks, writers: FxHashSet::default() };
        measuring.find_writers(program);
        Some(measuring)
    }

    /// Whether a form, apart from its operands, may change the bytes of a string.
    pub fn may_change_text(&self, expr: &Node) -> bool {
        self.writes_text(expr) || Callee::of(expr).is_some_and(|it| self.writers.contains(&it))
    }

    fn may_be_text(&self, place: &Node) -> bool {
        match Expr::of(root_of(place)) {
            Expr::At { ty, .. } | Expr::Element { ty, .. } => self.text_elements.contains(&ty),
            _ => false,
        }
    }

    fn writes_text(&self, expr: &Node) -> bool {
        match Expr::of(expr) {
            Expr::Assign { place, .. } => self.may_be_text(place),
            Expr::Builtin { name, .. } => builtins::params(name).contains(&Value::Written),
            Expr::Foreign { name, .. } => c_effects::may_change_memory(name),
            _ => false,
        }
    }

    fn find_writers(&mut self, program: &Node) {
        let (mut callers, mut pending) = (FxHashMap::<Callee, Vec<Callee>>::default(), Vec::new());
        for decl in program.children() {
            let caller = match Decl::of(decl) {
                Decl::Proc { name, .. } => Callee::Proc(name),
                Decl::Lambda { .. } => Callee::AnyClosure,
                _ => continue,
            };
            for node in decl.descendants() {
                if self.writes_text(node) {
                    pending.push(caller);
                }
                if let Some(callee) = Callee::of(node) {
                    callers.entry(callee).or_default().push(caller);
                }
                if let Own::New { finish: Some(finish), .. } = Own::of(node)
                    && let Some(finish) = finish.as_sym()
                {
                    callers.entry(Callee::Proc(finish)).or_default().push(Callee::AnyFinish);
                }
            }
        }
        while let Some(writer) = pending.pop() {
            if self.writers.insert(writer) {
                pending.extend(callers.remove(&writer).unwrap_or_default());
            }
        }
    }
}

impl Lowering {
    pub(super) fn assignment(&mut self, at: Pos, place: &Node, value: &Node) -> Node {
        if !self.measuring.as_ref().is_some_and(|measuring| measuring.may_be_text(place)) {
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
