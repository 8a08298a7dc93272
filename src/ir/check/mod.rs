//! Checks what the tables cannot say: names, types, arities and jumps. A module that passes gives C
//! that compiles, as far as that does not depend on headers and `emit`.
//!
//! It also knows the forms of nif-core that are about control flow. The others are checked by
//! lowering them first.

mod declarations;
mod error;
mod expr;
mod stmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::{Cpp, Decl};
use super::keywords::is_older_keyword;
use super::program::Program;
use super::scope::Scope;
use super::types::Shown;
use super::views::{Proc, Signature, Variable, c_name, walk};
use super::{canonical, startup};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::nif::{Module, Name, Node, Pos, nif};
use error::Fault;
use stmt::Control;

pub fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    let errors = diagnostics.errors();
    let mut fields = FxHashSet::default();
    walk(&module.root, &mut |node| match (Cpp::of(node), Decl::of(node), node.tag()) {
        (Cpp::Try { .. } | Cpp::Raise { .. } | Cpp::Reference {}, _, Some(tag)) => {
            diagnostics.report(Diagnostic::error(node.pos(), Fault::NeedsCpp(tag)));
        }
        (_, Decl::Field { name, .. }, _) => _ = fields.insert(name),
        _ => {}
    });
    if diagnostics.errors() > errors {
        return;
    }
    let root = &canonical::run(&module.root);
    let (program, fields) = (&Program::new(root), &fields);
    Checker::new(Scope::global(program), fields, diagnostics).declarations(root);
    if diagnostics.errors() > errors {
        return;
    }
    for item in root.children() {
        if let Some(Proc { signature, body: Some(body), .. }) = Proc::of(item) {
            let scope = Scope::of(program, signature, body);
            Checker::new(scope, fields, diagnostics).proc(item, body);
        }
    }
    // The initialisers and the top-level statements are one body.
    let code = root.children().iter().filter_map(|item| match Variable::of(item) {
        Some(variable) => variable.value,
        None => Some(item).filter(|item| startup::is_statement(item)),
    });
    let scope = Scope::of(program, Signature::default(), &nif!(root.pos() => (stmts {..code})));
    Checker::new(scope, fields, diagnostics).top_level(root);
}

/// Checks one body, or the declarations.
struct Checker<'c> {
    scope: Scope<'c>,
    program: &'c Program<'c>,
    /// Every field of the module.
    fields: &'c FxHashSet<Name>,
    diagnostics: &'c mut Diagnostics,
    /// Where each local was defined, and whether it is still in scope.
    defined: FxHashMap<Name, (Pos, bool)>,
    /// The locals in scope, innermost last.
    open: Vec<Name>,
    control: Control,
    /// The position to report for a node that has none.
    near: Pos,
}

impl<'c> Checker<'c> {
    fn new(
        scope: Scope<'c>,
        fields: &'c FxHashSet<Name>,
        diagnostics: &'c mut Diagnostics,
    ) -> Self {
        let (program, (defined, open, control)) = (scope.program, Default::default());
        Self { scope, program, fields, diagnostics, defined, open, control, near: Pos::NONE }
    }

    fn error(&self, node: &Node, fault: Fault) -> Diagnostic {
        Diagnostic::error(node.pos().or(self.near), fault)
    }

    fn report(&mut self, node: &Node, fault: Fault) {
        self.diagnostics.report(self.error(node, fault));
    }

    fn require(&mut self, holds: bool, node: &Node, fault: impl FnOnce() -> Fault) {
        if !holds {
            self.report(node, fault());
        }
    }

    fn mismatch(&mut self, node: &Node, expected: impl ToString, found: &Node) {
        self.report(node, Fault::Mismatch { expected: expected.to_string(), found: shown(found) });
    }

    fn redefined(&mut self, node: &Node, name: Name, first: Pos) {
        self.diagnostics
            .report(self.error(node, Fault::Redefined(name)).also(first, "first defined here"));
    }

    /// Checks a name that nothing declares, which only a C name may be.
    fn undeclared(&mut self, node: &Node, name: Name) {
        /// Suggestions take a pass over all names each, so only the errors that are shown get one.
        const SUGGESTIONS: usize = 20;
        if let Some(text) = c_name(name) {
            return self.require(is_c_text(text), node, || Fault::BadCName(name));
        }
        let mut error = self.error(node, Fault::Undefined(name));
        if self.diagnostics.errors() < SUGGESTIONS {
            let globals = self.program.globals().iter().map(|global| global.name);
            error = error
                .suggest(name.as_str(), self.open.iter().copied().chain(globals).map(Name::as_str));
        }
        self.diagnostics.report(error);
    }

    /// Checks a name that the C will define.
    fn definable(&mut self, node: &Node, name: Name) {
        let is_valid = c_name(name).is_none_or(|text| {
            is_c_text(text) && !text.contains([' ', '*', '.']) && !is_older_keyword(text)
        });
        self.require(is_valid, node, || Fault::BadCName(name));
    }
}

/// Whether a name holds only what can be in a C identifier, a type or a path of fields.
fn is_c_text(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_ *.".contains(&byte))
}

fn shown(ty: &Node) -> String {
    Shown(ty).to_string()
}
