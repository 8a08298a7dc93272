//! Prints procs and global variables, each as a piece that says which others it names.

use std::cell::RefCell;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::declarator::attributes;
use super::layout::{Arena, Doc, block, filled, render};
use super::locals::Locals;
use super::names::{Namespace, is_foreign, linked};
use super::printer::Printer;
use super::stmt::Body;
use super::{Unit, legalize};
use crate::diagnostic::Diagnostics;
use crate::ir::flatten::{self, Output};
use crate::ir::program::{Entity, Global, Origin};
use crate::ir::scope::Scope;
use crate::ir::types::Qualifiers;
use crate::ir::views::{Pragmas, Signature, Storage, Variable, c_name, contains};
use crate::nif::{Name, Node, Pos};

/// Room for the text of most variables.
const USUAL_BYTES: usize = 256;

/// The C of one definition.
#[derive(Default)]
pub struct Piece {
    pub text: String,
    /// The globals that it names, by their index in the program, each once.
    pub uses: Vec<usize>,
    /// The functions and macros of headers that it calls, each once.
    pub called: Vec<&'static str>,
    /// The definitions of its tables of [positions](super::positions).
    pub positions: String,
}

/// A function to define.
pub struct Function<'p> {
    pub at: Pos,
    pub name: &'static str,
    /// What comes before its type, such as `static `.
    pub class: &'static str,
    pub signature: Signature<'p>,
    pub body: &'p Node,
}

impl Unit<'_> {
    /// Whether a global is `static` in C. Of a module in several files, only a proc that asks to be
    /// inlined is, and each file that calls it has a copy.
    pub fn is_static(&self, global: &Global<'_>) -> bool {
        let is_copied = || {
            let keeps_state = |node: &Node| Variable::of(node).is_some_and(Variable::is_static);
            global.entity.pragmas().has("inline") && !contains(global.node, &keeps_state)
        };
        global.origin == Origin::Defined
            && (!self.program.exports(global.name) || self.program.is_entry(global.name))
            && self.split.is_none_or(|split| !split.is_unoptimised && is_copied())
    }

    /// The storage class of a global's definition, with a space after it.
    pub fn storage_class(&self, global: &Global<'_>) -> &'static str {
        match (global.entity, self.is_static(global)) {
            (Entity::Proc(proc), true) if proc.signature.pragmas.has("inline") => "static inline ",
            (Entity::Variable(it), true) if it.storage == Storage::Thread => {
                "static NIFC_THREAD_LOCAL "
            }
            (Entity::Variable(it), false) if it.storage == Storage::Thread => "NIFC_THREAD_LOCAL ",
            (_, true) => "static ",
            (_, false) => "",
        }
    }

    /// Declares a proc or variable ahead of its definition, which may be in another file.
    pub fn declaration(&self, global: &Global<'_>, is_unused: bool) -> String {
        let (name, class) = (self.global_name(global.name), self.storage_class(global));
        let (is_static, pragmas) = (self.is_static(global), global.entity.pragmas());
        let unused = if is_unused && is_static { "NIFC_UNUSED " } else { "" };
        let attributes = attributes(pragmas);
        match global.entity {
            Entity::Proc(proc) => {
                let is_weak =
                    !is_static && global.origin == Origin::Defined && pragmas.has("selectany");
                let weak = if is_weak { "NIFC_SELECT_ANY " } else { "" };
                let mut head =
                    self.function_head(proc.signature, name, self.param_types(proc.signature));
                if is_foreign(global) {
                    head += &format!(" NIFC_LINKED_AS(\"{}\")", linked(global.name));
                }
                format!("{class}{unused}{weak}{attributes}{head};\n")
            }
            Entity::Variable(variable) => {
                let external = if is_static { "" } else { "extern " };
                format!("{external}{class}{unused}{attributes}{};\n", self.variable_head(variable))
            }
            _ => String::new(),
        }
    }

    pub fn function_head(
        &self,
        signature: Signature<'_>,
        name: &str,
        params: Vec<String>,
    ) -> String {
        match signature.pragmas.convention() {
            Some(convention) => {
                self.declare_function(signature, &format!("{convention} {name}"), params)
            }
            None => self.declare_function(signature, name, params),
        }
    }

    pub fn variable_head(&self, variable: Variable<'_>) -> String {
        let constant = variable.storage == Storage::Const || Qualifiers::of(variable.ty).read_only;
        self.declare(variable.ty, self.global_name(variable.name), constant)
    }

    pub fn variable(&self, global: &Global<'_>, variable: Variable<'_>) -> Piece {
        let (arena, scope) = (Arena::new(), Scope::global(self.program));
        let printer =
            Printer { owner: self.global_name(global.name), ..Printer::new(self, &scope, &arena) };
        let (class, attributes) = (self.storage_class(global), attributes(variable.pragmas));
        let head = printer.text(format!("{class}{attributes}{}", self.variable_head(variable)));
        let value =
            variable.value.map(|value| printer.initializer(&scope.evaluated(value), variable.ty));
        let definition =
            head.append(value.map(|value| printer.text(" = ").append(value))).append(";");
        finish(&printer, printer.located(global.node.pos(), definition))
    }

    pub fn function(&self, function: Function<'_>, diagnostics: &mut Diagnostics) -> Piece {
        let Function { at, name, class, signature, body } = function;
        let mut scope = Scope::of(self.program, signature, body);
        let body = if flatten::is_needed(&scope, body) {
            &flatten::run(&mut scope, body, Output::C, diagnostics)
        } else {
            body
        };
        let body = legalize::run(&mut scope, body);
        let locals = Locals::of(signature, &body);

        let arena = Arena::new();
        let printer = Printer {
            owner: name,
            locals: name_locals(signature, &locals),
            positions: self.split.is_some().then(RefCell::default),
            ..Printer::new(self, &scope, &arena)
        };
        let mut namespace = Namespace::default();
        let labels =
            locals.labels.iter().filter(|(_, label)| label.is_used()).map(|(&name, _)| name);
        labels.clone().for_each(|label| namespace.reserve(label));
        // The number in a label's name may be that of a line, which must not show in split C
        // either.
        let unnumbered = |label: Name| match c_name(label) {
            None if self.split.is_some() => {
                Name::new(label.stem().trim_end_matches(|c: char| c.is_ascii_digit() || c == '_'))
            }
            _ => label,
        };
        let labels = labels
            .map(|it| (it, namespace.name("lb_", unnumbered(it), Pragmas::default())))
            .collect();

        let params = signature.bindings().map(|param| {
            let constant = Qualifiers::of(param.ty).read_only;
            attributes(param.pragmas)
                + &self.declare(param.ty, printer.symbol(param.name), constant)
        });
        let head = self.function_head(signature, name, params.collect());
        // The line may break after any comma, and a declarator has none but those of parameters.
        let parts = head.split(", ").map(|part| printer.text(part.to_owned()));
        let head = printer.text(class).append(filled(&arena, parts)).append(" ");
        let body = Body { printer: &printer, locals: &locals, labels }.function(at, &body);
        finish(&printer, printer.located(at, head).append(body))
    }

    /// A function that is given as text, all of which stands for one place in the source.
    pub fn plain_function(&self, at: Pos, head: String, lines: Vec<String>) -> Piece {
        let (arena, scope) = (Arena::new(), Scope::global(self.program));
        let printer = Printer::new(self, &scope, &arena);
        let line = |text: String| printer.located(at, printer.text(text));
        finish(
            &printer,
            line(head).append(block(&arena, lines.into_iter().map(line), line("}".into()))),
        )
    }

    /// A top-level `emit`.
    pub fn verbatim(&self, parts: &[Node]) -> Piece {
        let (arena, scope) = (Arena::new(), Scope::global(self.program));
        let printer = Printer::new(self, &scope, &arena);
        finish(&printer, printer.verbatim(parts))
    }
}

fn finish<'a>(printer: &Printer<'a>, doc: Doc<'a>) -> Piece {
    let (text, uses) = (String::with_capacity(USUAL_BYTES), printer.uses.take());
    let mut piece = Piece { text, uses, called: printer.called.take(), positions: String::new() };
    if let Some(positions) = printer.positions.as_ref().map(RefCell::take) {
        piece.text += &positions.declarations(printer.owner);
        piece.positions = positions.definitions(printer.owner);
    }
    printer.long_strings.take().into_iter().for_each(|it| render(it, false, &mut piece.text));
    render(doc, printer.unit.options.line_directives, &mut piece.text);
    piece.uses.sort_unstable();
    piece.uses.dedup();
    piece.called.sort_unstable();
    piece.called.dedup();
    piece
}

fn name_locals(signature: Signature<'_>, locals: &Locals<'_>) -> FxHashMap<Name, &'static str> {
    let mut namespace = Namespace::with_capacity(locals.variables.len());
    locals.variables.keys().for_each(|&name| namespace.reserve(name));
    let params = signature.bindings().map(|param| (param.name, param.pragmas));
    let variables = locals.variables.values().filter_map(|local| local.variable);
    let all = params.chain(variables.map(|variable| (variable.name, variable.pragmas)));
    let mut names = FxHashMap::with_capacity_and_hasher(locals.variables.len(), FxBuildHasher);
    names.extend(all.map(|(name, pragmas)| (name, namespace.name("v_", name, pragmas))));
    names
}
