//! Puts a C file together: includes, types, declarations, variables, procs and `main`.

use indexmap::IndexSet;

use super::globals::{Function, Piece};
use super::{HEADER, Unit};
use crate::c::forms::{Decl, Stmt};
use crate::c::program::{Entity, Origin};
use crate::c::startup;
use crate::c::type_order::TypeOrder;
use crate::c::views::Signature;
use crate::diagnostic::Diagnostics;
use crate::dialect::directive;

/// The function that holds the start-up code.
const START: &str = "nifc_start";

/// Everything that a module defines, printed.
pub struct Pieces<'u> {
    unit: &'u Unit<'u>,
    /// By their index in the program. A global that is not a definition has an empty piece.
    globals: Vec<Piece>,
    /// The top-level `emit`s that are plain text, and so may define what types need.
    preamble: String,
    /// The other top-level `emit`s.
    verbatim: Vec<Piece>,
    /// The start-up code and `main`.
    entry: Piece,
}

impl<'u> Pieces<'u> {
    pub fn print(unit: &'u Unit<'u>, diagnostics: &mut Diagnostics) -> Self {
        let globals = unit.program.globals().iter().map(|global| match global.entity {
            _ if global.origin != Origin::Defined => Piece::default(),
            Entity::Variable(variable) => unit.variable(global, variable),
            Entity::Proc(proc) => proc.body.map_or_else(Piece::default, |body| {
                let (name, class) = (unit.global_name(global.name), unit.storage_class(global));
                let function = Function {
                    at: global.node.pos(),
                    name,
                    class,
                    signature: proc.signature,
                    body,
                };
                unit.function(function, diagnostics)
            }),
            _ => Piece::default(),
        });
        let (globals, entry) = (globals.collect(), entry(unit, diagnostics));
        let mut pieces =
            Self { unit, globals, preamble: String::new(), verbatim: Vec::new(), entry };
        for item in unit.module.root.children() {
            let Stmt::Emit { parts } = Stmt::of(item) else { continue };
            match parts.iter().all(|part| part.as_str().is_some()) {
                true => pieces.preamble += &unit.verbatim(parts).text,
                false => pieces.verbatim.push(unit.verbatim(parts)),
            }
        }
        pieces
    }

    /// The whole module as one file.
    pub fn whole(&self) -> String {
        let (unit, globals) = (self.unit, self.unit.program.globals());
        let (mut is_used, mut is_used_early) =
            (vec![false; globals.len()], vec![false; globals.len()]);
        for (user, piece) in
            self.globals.iter().chain(&self.verbatim).chain([&self.entry]).enumerate()
        {
            let is_variable =
                globals.get(user).is_some_and(|it| matches!(it.entity, Entity::Variable(_)));
            for &used in piece.uses.iter().filter(|&&used| used != user) {
                is_used[used] = true;
                is_used_early[used] |= is_variable && user < used;
            }
        }
        let (mut declarations, mut variables, mut procs) =
            (String::new(), String::new(), Vec::new());
        for (index, (global, piece)) in globals.iter().zip(&self.globals).enumerate() {
            let needs_declaration = match (global.origin, global.entity) {
                (Origin::Header, _) => false,
                (Origin::Defined, Entity::Variable(_)) => {
                    variables += &piece.text;
                    is_used_early[index]
                        || !is_used[index] && unit.storage_class(global).starts_with("static")
                }
                _ => {
                    procs.push(piece.text.as_str());
                    true
                }
            };
            if needs_declaration {
                declarations += &unit.declaration(global, !is_used[index]);
            }
        }
        let types = unit.define_types(&TypeOrder::of(unit.program).sorted);
        let head =
            [&includes(unit), &self.preamble, &types, &error_flag(unit), &declarations, &variables];
        let verbatim = self.verbatim.iter().map(|piece| piece.text.as_str());
        sections(
            head.map(String::as_str)
                .into_iter()
                .chain(verbatim)
                .chain(procs)
                .chain([self.entry.text.as_str()]),
        )
    }
}

/// Joins the parts of a file with blank lines.
fn sections<'s>(parts: impl IntoIterator<Item = &'s str>) -> String {
    let parts = parts.into_iter().map(|part| part.trim_start_matches('\n'));
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

fn includes(unit: &Unit<'_>) -> String {
    let headers = unit.module.root.children().iter().filter_map(|item| match Decl::of(item) {
        Decl::Incl { header } => Some(String::from_utf8_lossy(header)),
        _ => None,
    });
    let mut headers: IndexSet<_> = headers.chain([HEADER.into()]).collect();
    if unit.options.runtime_embedded {
        let embedded: IndexSet<_> =
            unit.module.values(directive::RUNTIME).chain([HEADER]).collect();
        headers.retain(|header| !embedded.contains(header.as_ref()));
    }
    let line = |header: &std::borrow::Cow<'_, str>| match header.starts_with(['<', '"']) {
        true => format!("#include {header}\n"),
        false => format!("#include \"{header}\"\n"),
    };
    headers.iter().map(line).collect()
}

fn error_flag(unit: &Unit<'_>) -> String {
    let definition = "NIFC_SELECT_ANY NIFC_THREAD_LOCAL bool nifc_errv;\n";
    if unit.uses_error_flag.get() { definition.into() } else { String::new() }
}

/// C's `main`, which runs the start-up code and then `main.c`. A library has no `main`, and asks
/// the loader to run its start-up code.
fn entry(unit: &Unit<'_>, diagnostics: &mut Diagnostics) -> Piece {
    let (program, startup) = (unit.program, startup::body(&unit.module.root));
    let is_library = program.entry.is_none() && !unit.is_script;
    let mut piece = startup.as_ref().map_or_else(Piece::default, |body| {
        let class = if is_library { "NIFC_CONSTRUCTOR static " } else { "static " };
        let signature = Signature::default();
        unit.function(Function { at: body.pos(), name: START, class, signature, body }, diagnostics)
    });
    if is_library {
        return piece;
    }
    let mut lines = Vec::from_iter(startup.map(|_| format!("{START}();")));
    let mut params = "void".to_owned();
    if let Some(main) = program.entry {
        piece.uses.extend(program.index(main.name));
        let given = [("int ", "argc"), ("char **", "argv"), ("char **", "envp")].into_iter();
        let (declared, args): (Vec<_>, Vec<_>) = (given.zip(main.signature.bindings()))
            .map(|((ty, name), param)| {
                (format!("{ty}{name}"), format!("({}){name}", unit.type_name(param.ty)))
            })
            .unzip();
        params = if declared.is_empty() { params } else { declared.join(", ") };
        let result = if main.signature.result.is_some() { "return (int)" } else { "" };
        lines.push(format!("{result}{}({});", unit.global_name(main.name), args.join(", ")));
    }
    if program.entry.is_none_or(|main| main.signature.result.is_none()) {
        lines.push("return 0;".into());
    }
    let main = format!("int main({params}) {{\n    {}\n}}\n", lines.join("\n    "));
    piece.text = sections([piece.text.as_str(), &main]);
    piece
}
