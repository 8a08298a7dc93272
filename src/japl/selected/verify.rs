//! Checks what the passes in `lower` rely on, beyond the rules of `nif-core`.

use rustc_hash::{FxHashMap, FxHashSet};
use thiserror::Error;

use super::{Form, core_pragmas, declared_effects, is_compound, resumable};
use crate::core::CORE;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::forms::{Expr, Pragma, Stmt};
use crate::ir::imports::{Symbol, foreign};
use crate::ir::views::{Pragmas, Proc, Variable, reference};
use crate::nif::{Def, Module, Name, Node, Pos, nif};
use crate::runtime::api::{Effects, TypeName};

#[derive(Error, Debug)]
enum Fault {
    #[error("`{0}` is not pure, so its call must be a statement or the whole value of a `var`")]
    NestedCall(Name),
    #[error("only a declared proc can be called, since the effects of a call must be known")]
    UnknownCallee,
    #[error("a jump must go forwards, and `{0}` comes before it")]
    BackwardJump(Name),
    #[error("`{0}` can hold an object, and so must be either `traced` or `untraced`")]
    Unmarked(Name),
    #[error("`{0}` cannot hold an object, and so cannot be `traced`")]
    TracedScalar(Name),
    #[error("a statement here must be in a `stmts`")]
    BareStatement,
    #[error("`suspend` belongs in a proc that is `resumable`")]
    MisplacedSuspend,
}

pub fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    (CORE.verify)(&module.with_root(erase(&module.root)), diagnostics);
    let mut is_pure = FxHashMap::default();
    for item in module.root.children() {
        if let Some(proc) = foreign(item) {
            is_pure.insert(proc.name, declared_effects(proc).contains(Effects::PURE));
        } else if let Some(proc) = Proc::of(item) {
            is_pure.insert(proc.name, false);
        }
    }
    for item in module.root.children() {
        let Some(proc @ Proc { body: Some(body), .. }) = Proc::of(item) else { continue };
        let mut verifier = Verifier {
            is_pure: &is_pure,
            labels: FxHashSet::default(),
            may_suspend: resumable(proc).is_some(),
            diagnostics,
        };
        for param in proc.signature.bindings() {
            verifier.variable(item.pos(), param.name, param.pragmas, param.ty);
        }
        verifier.statement(body);
    }
}

/// The tree in `nif-core`, with the same names, types and jumps.
fn erase(node: &Node) -> Node {
    let at = node.pos();
    match Form::of(node) {
        Form::Protect { body, handler } => nif!(at => (stmts {erase(body)} {erase(handler)})),
        Form::Handling { body, error } => nif!(at => (stmts {erase(body)} (discard {error}))),
        Form::Frame { body, .. } => erase(body),
        Form::Suspend { value } => nif!(at => (discard {value})),
        Form::Propagate {} | Form::Unreachable {} | Form::MayCollect {} => nif!(at => (stmts)),
        _ if matches!(Pragma::of(node), Pragma::List { .. }) => core_pragmas(node),
        _ => match Proc::of(node).and_then(|proc| Some((resumable(proc)?.1, proc.body?))) {
            Some((frame, body)) => {
                let frame = nif!(at => (var {Def(frame)} . {TypeName::jp_ref} .));
                Proc::with_body(node, nif!(at => (stmts {frame} {body}))).map_children(erase)
            }
            None => node.map_children(erase),
        },
    }
}

struct Verifier<'v> {
    /// Every proc that can be called.
    is_pure: &'v FxHashMap<Name, bool>,
    /// The labels before the present statement.
    labels: FxHashSet<Name>,
    may_suspend: bool,
    diagnostics: &'v mut Diagnostics,
}

impl Verifier<'_> {
    fn statement(&mut self, node: &Node) {
        let at = node.pos();
        if let Some(variable) = Variable::of(node) {
            self.variable(at, variable.name, variable.pragmas, variable.ty);
            if let Some(value) = variable.value {
                self.expression(value, true);
            }
            return;
        }
        match (Stmt::of(node), Form::of(node)) {
            (Stmt::Block { body }, _) => body.iter().for_each(|inner| self.statement(inner)),
            (Stmt::Label { name }, _) => {
                self.labels.insert(name);
            }
            (Stmt::Jump { label }, _) => {
                if let Some(label) = reference(label).filter(|label| self.labels.contains(label)) {
                    self.report(at, Fault::BackwardJump(label));
                }
            }
            (_, Form::Suspend { .. }) if !self.may_suspend => {
                self.report(at, Fault::MisplacedSuspend);
            }
            _ if is_compound(node) => self.compound(node),
            _ => self.expression(node, true),
        }
    }

    /// The passes add statements only to a `stmts`, so every other compound must hold those.
    fn compound(&mut self, node: &Node) {
        let bodies = match (Stmt::of(node), Form::of(node)) {
            (Stmt::Elif { body, .. } | Stmt::Else { body } | Stmt::Of { body, .. }, _)
            | (Stmt::While { body, .. } | Stmt::Scope { body }, _)
            | (_, Form::Handling { body, .. } | Form::Frame { body, .. }) => vec![body],
            (_, Form::Protect { body, handler }) => vec![body, handler],
            _ => Vec::new(),
        };
        for body in bodies {
            if !matches!(Stmt::of(body), Stmt::Block { .. }) {
                self.report(body.pos(), Fault::BareStatement);
            }
        }
        for child in node.children() {
            if is_compound(child) {
                self.statement(child);
            } else {
                self.expression(child, false);
            }
        }
    }

    fn expression(&mut self, node: &Node, is_whole: bool) {
        if let Expr::Call { callee, .. } = Expr::of(node) {
            match reference(callee).and_then(|name| self.is_pure.get_key_value(&name)) {
                Some((&name, false)) if !is_whole => {
                    self.report(node.pos(), Fault::NestedCall(name));
                }
                Some(_) => {}
                None => self.report(node.pos(), Fault::UnknownCallee),
            }
        }
        for child in node.children() {
            self.expression(child, false);
        }
    }

    fn variable(&mut self, at: Pos, name: Name, pragmas: Pragmas<'_>, ty: &Node) {
        let holders = [TypeName::jp_ref.symbol(), TypeName::jp_value.symbol()];
        let can_hold_object = ty.as_sym().is_some_and(|ty| holders.contains(&ty));
        if can_hold_object && pragmas.has("traced") == pragmas.has("untraced") {
            self.report(at, Fault::Unmarked(name));
        } else if !can_hold_object && pragmas.has("traced") {
            self.report(at, Fault::TracedScalar(name));
        }
    }

    fn report(&mut self, at: Pos, fault: Fault) {
        self.diagnostics.report(Diagnostic::error(at, fault));
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostic::Diagnostics;
    use crate::japl::selected::STEPPED;
    use crate::nif;

    /// What the checker says of a proc `f` with this body.
    fn faults(body: &str) -> Vec<String> {
        let text = format!(
            "(stmts
              (nodecl (proc :twice.c (params (param :n.0 . (i 64))) (i 64)
                (pragmas (pure) (effects pure)) .))
              (proc :f.1 (params (param :a.1 . (i 64))) (i 64) . (stmts {body} (ret 0))))"
        );
        let mut diagnostics = Diagnostics::default();
        let _ = STEPPED.check(&nif::read(text.as_bytes()).unwrap(), &mut diagnostics);
        diagnostics.into_vec().iter().map(|fault| fault.message().to_owned()).collect()
    }

    #[track_caller]
    fn assert_refused(body: &str, message: &str) {
        let faults = faults(body);
        assert!(matches!(&faults[..], [only] if only.contains(message)), "{body}: {faults:?}");
    }

    #[test]
    fn a_call_with_effects_stands_alone() {
        let sound = "(call f.1 (call twice.c 1)) (var :t.1 . (i 64) (call f.1 a.1))";
        assert_eq!(faults(sound), [""; 0]);
        for nested in [
            "(ret (call f.1 a.1))",
            "(asgn a.1 (call f.1 a.1))",
            "(call f.1 (call f.1 1))",
            "(if (elif (eq (call f.1 1) 0) (stmts)))",
            "(var :t.1 . (i 64) (call twice.c (call f.1 1)))",
        ] {
            assert_refused(nested, "`f.1` is not pure");
        }
        assert_refused("(call unknown.c)", "only a declared proc");
    }

    #[test]
    fn jumps_go_forwards() {
        assert_eq!(faults("(jmp on.1) (lab :on.1)"), [""; 0]);
        assert_refused("(lab :back.1) (if (elif (eq a.1 0) (stmts (jmp back.1))))", "forwards");
    }

    #[test]
    fn a_variable_that_can_hold_an_object_says_whether_it_is_traced() {
        let sound = "(var :x.1 (pragmas (traced)) jp_ref.c .) \
            (var :y.1 (pragmas (untraced)) jp_value.c .)";
        assert_eq!(faults(sound), [""; 0]);
        assert_refused("(var :x.1 . jp_ref.c .)", "`x.1` can hold an object");
        assert_refused("(var :x.1 (pragmas (traced)) (i 64) .)", "`x.1` cannot hold an object");
    }

    #[test]
    fn a_protected_statement_is_in_a_block() {
        assert_refused("(protect (propagate) (stmts))", "must be in a `stmts`");
    }
}
