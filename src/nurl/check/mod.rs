//! Resolves names, checks types, and instantiates generics and traits.
//!
//! Input:   `nurl-parsed`.
//! Output:  `nurl-typed`.
//!
//! Functions wait on a list, which starts with the program's plain ones; a call adds each instance
//! that it needs. Expected types flow down and found types flow up. After an error an expression
//! has an unknown type that fits everywhere, so one mistake gives one message.

mod aggregate;
mod arguments;
mod attempt;
mod bounds;
mod call;
mod convert;
mod coverage;
mod error;
mod exports;
mod expr;
mod foreign;
mod function;
mod globals;
mod handles;
mod intrinsics;
mod items;
mod loops;
mod matching;
mod member;
mod names;
mod objects;
mod operator;
mod panics;
mod prefixes;
mod references;
mod safety;
mod scope;
mod slips;
mod stmt;
mod traits;
mod type_space;
mod unknown;

use std::rc::Rc;
use std::sync::LazyLock;

use self::error::TypeError;
pub use self::exports::{Exports, Family, Offer, StringProcs, VecProcs};
use self::function::Instances;
use self::items::Items;
use self::objects::Objects;
use self::safety::Safety;
use self::scope::Scopes;
use self::traits::Traits;
use self::type_space::TypeSpace;
use super::edition::{Edition, Feature, Later};
use super::origin::{Flag, Origin};
use super::parsed::PARSED;
use super::typed::{Symbols, TYPED, type_of};
use super::types::{Shape, Types};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed, Severity};
use crate::dialect::{Pass, directive};
use crate::nif::{Module, Name, Node, Pos, nif};

pub const PASS: Pass = Pass { name: "nurl-check", from: &PARSED, to: &TYPED, run };

/// After this many reports no more near misses are looked for, which would take quadratic time.
const MOST_SUGGESTIONS: usize = 100;

/// The type of what could not be typed.
static UNKNOWN: LazyLock<Name> = LazyLock::new(|| Name::new("unknown.0"));

/// Whether a program would pass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Accepted,
    Refused,
    /// It is refused for something that edition 2 has.
    NeedsEdition2,
}

pub fn verdict(module: &Module) -> Verdict {
    let mut checker = Checker::of(module, Vec::new());
    checker.check_unused_generics();
    if checker.needs_edition_2 {
        Verdict::NeedsEdition2
    } else if checker.reports.iter().any(|it| it.diagnostic.severity() == Severity::Error) {
        Verdict::Refused
    } else {
        Verdict::Accepted
    }
}

fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    Ok(for_host(module, Vec::new(), diagnostics)?.0)
}

/// Checks a program that has no entry, if a program in another language imports any of its `files`.
pub fn for_host(
    module: &Module,
    files: Vec<usize>,
    diagnostics: &mut Diagnostics,
) -> Result<(Module, Exports), Failed> {
    let mut checker = Checker::of(module, files);
    let decls: Vec<Node> = checker.types.declarations().chain(checker.output.drain(..)).collect();
    let mut typed = module.with_root(nif!(module.root.pos() => (stmts {..decls})));
    for library in &checker.items.libraries {
        typed.add(directive::LINK, Some(library));
    }
    checker.check_unused_generics();
    checker.reports.sort_by_key(|report| report.diagnostic.pos());
    for report in checker.reports {
        diagnostics.report(report.diagnostic);
    }
    diagnostics.finish((typed, checker.exports))
}

#[derive(Default)]
struct Checker<'t> {
    items: Items<'t>,
    traits: Traits<'t>,
    objects: Objects,
    instances: Instances,
    exports: Exports,
    types: Types,
    type_space: TypeSpace,
    symbols: Symbols,
    context: Context,
    scopes: Scopes,
    safety: Safety,
    checks_indexes: bool,
    needs_edition_2: bool,
    output: Vec<Node>,
    reports: Vec<Report>,
}

/// Where the code that is being checked was written.
#[derive(Clone, Default)]
struct Context {
    file: usize,
    /// What each type parameter stands for.
    bindings: Rc<[(Name, Name)]>,
    /// The call that first asked for this instance of a generic function.
    requested: Option<Pos>,
}

struct Report {
    diagnostic: Diagnostic,
    /// Whether a missing operand could be the cause, and no statement has looked for one yet.
    may_be_slip: bool,
}

/// An expression of `nurl-typed`, with what the checker knows besides its type.
#[derive(Clone)]
struct Typed {
    node: Node,
    /// Control never comes out of it.
    diverges: bool,
    /// It is an `i` that stands for a variant of this enum.
    variant_of: Option<Name>,
}

impl Typed {
    fn unknown(at: Pos) -> Self {
        nif!(at => (zero {*UNKNOWN})).into()
    }

    fn ty(&self) -> Name {
        type_of(&self.node)
    }

    fn pos(&self) -> Pos {
        self.node.pos()
    }
}

impl From<Node> for Typed {
    fn from(node: Node) -> Self {
        Self { node, diverges: false, variant_of: None }
    }
}

/// What the place of an expression asks of it.
#[derive(Clone, Copy)]
enum Want {
    Nothing,
    Any,
    /// Any type, but this one where there is a choice.
    Hint(Name),
    Type(Expected),
}

#[derive(Clone, Copy)]
struct Expected {
    ty: Name,
    /// The declaration that asks for the type, and words for it.
    because: Option<(Pos, &'static str)>,
}

impl Expected {
    fn by(ty: Name, at: Pos, words: &'static str) -> Self {
        Self { ty, because: Some((at, words)) }
    }

    fn is_result(self) -> bool {
        self.because.is_some_and(|(_, words)| words == function::RESULT_TYPE)
    }

    /// Marks the declaration in an error about the type.
    fn explain(self, error: Diagnostic) -> Diagnostic {
        self.because.into_iter().fold(error, |error, (at, words)| error.also(at, words))
    }
}

impl From<Name> for Expected {
    fn from(ty: Name) -> Self {
        Self { ty, because: None }
    }
}

impl Want {
    fn ty(self) -> Option<Name> {
        match self {
            Self::Hint(ty) | Self::Type(Expected { ty, .. }) => Some(ty),
            Self::Nothing | Self::Any => None,
        }
    }
}

impl<'t> Checker<'t> {
    fn of(module: &'t Module, exported: Vec<usize>) -> Self {
        let checks_indexes = !module.has(directive::UNCHECKED);
        let mut checker = Self { checks_indexes, ..Self::default() };
        checker.exports.files = exported;
        checker.collect(module.root.children());
        checker.check_declarations();
        checker.check_impls();
        checker.check_functions();
        checker.offer_c_functions();
        checker.finish_objects();
        checker.check_sizes();
        checker
    }

    /// That of a declaration without prefixes in the current file.
    fn origin(&self) -> Origin {
        Origin::new(self.edition()).with(Flag::Library, self.in_library())
    }

    fn edition(&self) -> Edition {
        self.items.files[self.context.file].edition
    }

    fn in_library(&self) -> bool {
        self.items.files[self.context.file].is_library
    }

    fn shape(&self, ty: Name) -> Shape {
        self.types.shape(ty).clone()
    }

    fn within<T>(&mut self, context: Context, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = check(self);
        self.context = outer;
        result
    }

    fn error(&mut self, at: Pos, error: TypeError) -> Typed {
        self.error_with(at, error, |diagnostic| diagnostic)
    }

    /// Reports an error with the labels and help that `explain` adds.
    fn error_with(
        &mut self,
        at: Pos,
        error: TypeError,
        explain: impl FnOnce(Diagnostic) -> Diagnostic,
    ) -> Typed {
        self.report(explain(Diagnostic::error(at, &error)), error.may_be_slip());
        Typed::unknown(at)
    }

    /// Reports a form of edition 2, unless the current file may have it.
    fn require(&mut self, feature: Feature, at: Pos) {
        if !self.edition().has(feature) {
            self.needs_edition_2 = true;
            self.error(at, TypeError::Later(Later(feature)));
        }
    }

    /// Reports `error`, which is a use of `feature`, as the current file's edition takes that.
    fn lenient(&mut self, feature: Feature, at: Pos, error: TypeError) {
        self.lenient_with(feature, at, error, |diagnostic| diagnostic);
    }

    fn lenient_with(
        &mut self,
        feature: Feature,
        at: Pos,
        error: TypeError,
        explain: impl FnOnce(Diagnostic) -> Diagnostic,
    ) {
        if let Some(diagnostic) = self.edition().judge(feature, at, &error) {
            let may_be_slip = error.may_be_slip() && diagnostic.severity() == Severity::Error;
            self.report(explain(diagnostic), may_be_slip);
        }
    }

    fn report(&mut self, mut diagnostic: Diagnostic, may_be_slip: bool) {
        if let Some(call) =
            self.context.requested.filter(|_| diagnostic.severity() == Severity::Error)
        {
            let bound = self.context.bindings.iter();
            let bound: Vec<_> =
                bound.map(|&(name, ty)| format!("{name} = {}", self.spell(ty))).collect();
            diagnostic =
                diagnostic.also(call, format_args!("in the instance for {}", bound.join(", ")));
        }
        self.reports.push(Report { diagnostic, may_be_slip });
    }
}
