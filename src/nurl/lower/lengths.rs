//! Keeps true what runtime/nurl/lengths.h remembers, in a program that measures strings.
//!
//! `(asgn place value)` becomes `(var :p (addr place)) (asgn (deref p) value)
//! (call nurl_note_write p size)` if the place may be part of a string, and all lengths are
//! forgotten whenever C has had a chance to change memory.

use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{Dfs, Reversed, Visitable, Walker};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::runtime::runtime;
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::builtins::{self, Type};
use crate::nurl::c_effects;
use crate::nurl::edition::Edition;
use crate::nurl::origin::{Flag, Origin};
use crate::nurl::owned::Own;
use crate::nurl::typed::{Decl, Expr, root_of, type_of};
use crate::nurl::types::{BYTE, INT, STR, Shape, Types, VOID};
use crate::runtime::api::{Effects, Function, Role};

/// What a program that measures strings does to them.
pub struct Measuring {
    /// Bytes, and each type that the program views a string's memory as.
    text_elements: FxHashSet<Name>,
    /// The types of the references that may lead into a string.
    referenced_text: FxHashSet<Name>,
    /// Those of them that the library of edition 2 can reach a string through. Its own casts do
    /// not count, since it never shortens a `String` by a store, but a view of an `s` does.
    library_elements: FxHashSet<Name>,
    /// The program gives C the code of a closure.
    has_callbacks: bool,
    /// What may change a string, itself or by way of its own callees.
    writers: FxHashSet<Callee>,
}

/// The types that the program converts addresses between. `i` stands for every type that is no
/// pointer, and for C, from which an address can come back as any type.
#[derive(Default)]
struct Casts(DiGraphMap<Name, ()>);

impl Casts {
    fn add(&mut self, from: Name, to: Name, types: &Types) {
        let [from, to] = [from, to].map(|ty| if types.shape(ty).is_pointer() { ty } else { *INT });
        self.0.add_edge(from, to, ());
    }

    /// The element of each pointer type that can share an address with a string.
    fn text_elements(mut self, types: &Types) -> FxHashSet<Name> {
        let mut origins = vec![self.0.add_node(*INT)];
        let string = self.0.add_node(*STR);
        origins.extend(Dfs::new(Reversed(&self.0), string).iter(Reversed(&self.0)));
        let mut views = Dfs::from_parts(origins, self.0.visit_map());
        let mut elements = FxHashSet::default();
        while let Some(view) = views.next(&self.0) {
            if let Shape::Pointer(element) = types.shape(view) {
                elements.insert(*element);
            }
        }
        elements
    }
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
            (Expr::Builtin { name, .. }, _) if builtins::has_effect(name, Effects::REENTERS) => {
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
        let (mut casts, mut referenced) = (Casts::default(), Vec::new());
        let nodes = program.children().iter().flat_map(|decl| {
            let is_trusted = is_of_new_library(decl);
            decl.descendants().map(move |node| (node, is_trusted))
        });
        for (node, is_trusted) in nodes {
            match Expr::of(node) {
                Expr::Convert { ty, value }
                    if is_trusted
                        && (type_of(value) != *STR
                            || *types.shape(ty) != Shape::Pointer(*BYTE)) => {}
                Expr::Builtin { name, args: [text, ..], .. }
                    if builtins::has_effect(name, Effects::MEASURES) =>
                {
                    measures |= !is_literal(text);
                }
                Expr::Reference { place, .. } => referenced.push(place),
                Expr::Code { .. } => has_callbacks = true,
                Expr::Convert { ty, value } if !is_literal(value) => {
                    casts.add(type_of(value), ty, types);
                }
                Expr::Foreign { ty, args, .. } => {
                    casts.add(*INT, ty, types);
                    for arg in args {
                        casts.add(type_of(arg), *INT, types);
                    }
                }
                Expr::Other(_) => {
                    measures |= matches!(Own::of(node), Own::Extend { .. } | Own::Narrow { .. });
                }
                _ => {}
            }
        }
        if !measures {
            return None;
        }
        let library_elements = casts.text_elements(types);
        let text_elements = library_elements.iter().copied().chain([*BYTE]).collect();
        let (referenced_text, writers) = Default::default();
        let mut measuring =
            Self { text_elements, library_elements, referenced_text, has_callbacks, writers };
        for place in referenced {
            if measuring.may_be_text(place) {
                measuring.referenced_text.insert(type_of(place));
            }
        }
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
            Expr::Deref { ty, .. } => self.referenced_text.contains(&ty),
            _ => false,
        }
    }

    fn writes_text(&self, expr: &Node) -> bool {
        match Expr::of(expr) {
            Expr::Assign { place, .. } => self.may_be_text(place),
            Expr::Builtin { name, .. } => builtins::roles(name).contains(&Role::Written),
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

/// Whether a function is of the library of edition 2.
pub fn is_of_new_library(decl: &Node) -> bool {
    let (Decl::Proc { origin, .. } | Decl::Lambda { origin, .. }) = Decl::of(decl) else {
        return false;
    };
    let origin = Origin::of(origin);
    origin.edition == Edition::V2 && origin.has(Flag::Library)
}

fn is_literal(expr: &Node) -> bool {
    matches!(Expr::of(expr), Expr::Literal { .. })
}

/// The function that does the same as one which allocates or writes, and also notes that it has.
pub fn noting_twin(function: Function) -> Option<Function> {
    match function {
        Function::nurl_alloc => Some(Function::nurl_noted_alloc),
        Function::nurl_zalloc => Some(Function::nurl_noted_zalloc),
        Function::nurl_realloc => Some(Function::nurl_noted_realloc),
        Function::nurl_memcpy => Some(Function::nurl_noted_memcpy),
        Function::nurl_memset => Some(Function::nurl_noted_memset),
        Function::nurl_poke => Some(Function::nurl_noted_poke),
        _ => None,
    }
}

impl Lowering {
    pub(super) fn assignment(&mut self, at: Pos, place: &Node, value: &Node) -> Node {
        let is_noted = |measuring: &Measuring| match Expr::of(root_of(place)) {
            Expr::At { ty, .. } if self.is_in_new_library => {
                measuring.library_elements.contains(&ty)
            }
            _ => measuring.may_be_text(place),
        };
        if !self.measuring.as_ref().is_some_and(is_noted) {
            return nif!(at => (asgn {self.value(place)} {self.value(value)}));
        }
        let (ty, mut statements) = (self.c_type(type_of(place), at), Vec::new());
        let address = Some(nif!(at => (addr {self.value(place)})));
        let written = self.variable("written", nif!(at => (ptr {&ty})), address, &mut statements);
        statements.push(nif!(at => (asgn (deref {written}) {self.value(value)})));
        let (start, size) = (nif!(at => {written}), nif!(at => (sizeof {ty})));
        statements.push(runtime!(self, at, nurl_note_write(start, size)));
        nif!(at => (stmts {..statements}))
    }

    /// The lowered `call` of C or of the runtime, and then whatever `expr` makes necessary.
    pub(super) fn forgetting_lengths(&mut self, expr: &Node, call: Node) -> Node {
        let may_change_memory = match Expr::of(expr) {
            Expr::Foreign { name, .. } => c_effects::may_change_memory(name),
            // Such a string may have been allocated by the platform layer.
            Expr::Builtin { name, .. } => {
                builtins::find(name).is_some_and(|builtin| builtin.result == Type::Str)
                    && !builtins::gives_owned_string(name)
            }
            _ => false,
        };
        if self.measuring.is_none() || !may_change_memory {
            return call;
        }
        let (at, ty) = (expr.pos(), type_of(expr));
        let forget = runtime!(self, at, nurl_forget_lengths());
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
        (is_callback || is_exported).then(|| runtime!(self, at, nurl_forget_lengths()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_twin_is_called_as_its_original_is() {
        let outline = |function: Function| {
            let signature = function.signature();
            (signature.params, signature.result, signature.effects)
        };
        for &function in Function::ALL {
            if let Some(twin) = noting_twin(function) {
                assert_eq!(outline(twin), outline(function), "{twin:?}");
            }
        }
    }
}
