//! Chooses the edition of a program that names none.
//!
//! Whatever edition 1.1 accepts is of that edition. Any other program is of edition 2 if it shows
//! a sign of it, and otherwise gets the errors of 1.1.

use std::sync::Arc;

use super::check::{self, Verdict};
use super::edition::{Edition, Feature};
use super::parsed::{Decl, Expr, name_of};
use super::syntax::{self, Program};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::nif::{Module, Node, Pos};
use crate::source::{Reading, Source};

/// The file that makes a folder a package of upstream's.
const MANIFEST: &str = "nurl.toml";

/// A program as one edition reads it.
struct Attempt {
    program: Program,
    module: Result<Module, Failed>,
    diagnostics: Diagnostics,
}

pub fn parse(root: Arc<Source>, mut reading: Reading<'_>) -> Result<Module, Failed> {
    let first = Attempt::new(&root, Edition::default(), &mut reading);
    if reading.edition.is_some() || syntax::marked_edition(&root).is_some() {
        return first.adopt(reading.diagnostics);
    }
    let has_manifest = reading.loader.has_file_above(&root, MANIFEST);
    let verdict = match &first.module {
        Ok(_) if first.program.imports_later_module() => Verdict::NeedsEdition2,
        Ok(module) if has_manifest || first.program.may_need_edition_2() => check::verdict(module),
        // If it is refused after all, nothing points to another edition.
        Ok(_) => Verdict::Accepted,
        Err(Failed) => Verdict::Refused,
    };
    if verdict == Verdict::Accepted {
        let module = first.adopt(reading.diagnostics)?;
        if let Some(warning) = doubt(&module, has_manifest.then(|| root.pos(0))) {
            reading.diagnostics.report(warning);
        }
        return Ok(module);
    }
    let second = Attempt::new(&root, Edition::V2, &mut reading);
    let is_edition_2 = has_manifest
        || verdict == Verdict::NeedsEdition2
        || second.program.shows_edition_2(&first.program);
    if is_edition_2 { second } else { first }.adopt(reading.diagnostics)
}

impl Attempt {
    fn new(root: &Arc<Source>, unmarked: Edition, reading: &mut Reading<'_>) -> Self {
        let mut diagnostics = Diagnostics::default();
        let (include, edition) = (reading.include, reading.edition);
        let mut apart = Reading {
            loader: &mut *reading.loader,
            include,
            edition,
            diagnostics: &mut diagnostics,
        };
        let mut program = Program::load(root.clone(), unmarked, &mut apart);
        let module = diagnostics.finish(()).and_then(|()| program.parse(&mut diagnostics));
        Self { program, module, diagnostics }
    }

    fn adopt(self, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
        for diagnostic in self.diagnostics.into_vec() {
            diagnostics.report(diagnostic);
        }
        self.module
    }
}

/// The warning for a program of edition 1.1 that seems to be meant for edition 2.
fn doubt(module: &Module, manifest: Option<Pos>) -> Option<Diagnostic> {
    let file = module.root.children().first()?;
    let warn = |at, sign: &str| {
        let message = format!("this program is read as edition 1.1, but {sign} suggests edition 2");
        Diagnostic::warning(at, message)
    };
    let warning = if let Some((number, line_break)) = number_and_line_break(file) {
        warn(number, "a line break after `nurl_print_int`")
            .label("in edition 1.1 this ends the line")
            .also(line_break, "so this makes an empty one")
    } else if let Some(alias) = file.children().iter().find_map(prefix_as_alias) {
        warn(alias.pos(), "this word").label("in edition 1.1 it is the alias of the import")
    } else {
        warn(manifest?, &format!("the {MANIFEST} in or above its folder"))
    };
    Some(
        warning.help("make its first line `// edition 2`, or `// edition 1.1` to keep it as it is"),
    )
}

/// A word such as `unsafe` that starts the line after an import.
fn prefix_as_alias(decl: &Node) -> Option<&Node> {
    let Decl::Import { alias: Some(alias), .. } = Decl::of(decl) else { return None };
    let is_prefix = Feature::of_word(name_of(alias).as_str()).is_some();
    (is_prefix && alias.pos().line > decl.pos().line).then_some(alias)
}

/// The first `nurl_print_int` after which the next statement prints a line break, and that one.
fn number_and_line_break(file: &Node) -> Option<(Pos, Pos)> {
    file.descendants().find_map(|node| {
        let Expr::Block { body } = Expr::of(node) else { return None };
        let mut pairs = body.windows(2).filter(|pair| prints_line_break(&pair[1]));
        pairs.find_map(|pair| Some((last_printed_number(&pair[0])?, pair[1].pos())))
    })
}

fn prints_line_break(statement: &Node) -> bool {
    let Expr::Call { callee, args: [text], .. } = Expr::of(statement) else { return false };
    name_of(callee) == "nurl_print" && text.as_str() == Some(b"\n")
}

/// The call of `nurl_print_int` that a statement may end in.
fn last_printed_number(statement: &Node) -> Option<Pos> {
    match Expr::of(statement) {
        Expr::Call { callee, .. } => (name_of(callee) == "nurl_print_int").then(|| statement.pos()),
        Expr::Block { body: [.., last] } => last_printed_number(last),
        Expr::Branch { value: last, .. } | Expr::Arm { body: last, .. } => {
            last_printed_number(last)
        }
        Expr::Match { arms, .. } => arms.iter().find_map(last_printed_number),
        Expr::If { branches, otherwise } => {
            branches.children().iter().chain([otherwise]).find_map(last_printed_number)
        }
        _ => None,
    }
}
