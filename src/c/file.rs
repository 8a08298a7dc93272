//! Puts a C file together: includes, types, declarations, variables, procs and `main`.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::globals::{Function, Piece};
use super::{HEADER, Split, Unit, large};
use crate::diagnostic::Diagnostics;
use crate::dialect::directive;
use crate::ir::forms::{Decl, Stmt};
use crate::ir::program::{Entity, Origin, Program};
use crate::ir::startup;
use crate::ir::views::{Signature, reference, walk};
use crate::nif::{Node, Pos};
use crate::runtime;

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
            if parts.iter().all(|part| part.as_str().is_some()) {
                pieces.preamble += &unit.verbatim(parts).text;
            } else {
                pieces.verbatim.push(unit.verbatim(parts));
            }
        }
        pieces
    }

    /// The whole module as one file.
    pub fn whole(&self) -> String {
        let everything = (0..self.globals.len()).collect();
        self.file(&everything, &everything, true)
    }

    /// The module as several files. A definition's name decides which it goes to, and each holds
    /// only the declarations that it needs, so an edit leaves the other files as they were.
    pub fn split(&self, Split { count, is_unoptimised }: Split) -> Vec<String> {
        let (unit, globals) = (self.unit, self.unit.program.globals());
        // What `emit` defines cannot be seen, so it cannot be declared in other files.
        let is_divisible = self.preamble.is_empty() && self.verbatim.is_empty();
        let mut shares = vec![Vec::new(); count];
        for (index, global) in globals.iter().enumerate() {
            if !self.globals[index].text.is_empty() && !unit.is_static(global) {
                let hash = stable_hash(unit.global_name(global.name)) % count as u32;
                shares[if is_divisible { hash as usize } else { 0 }].push(index);
            }
        }
        let files = shares.into_iter().enumerate().map(|(number, mut pending)| {
            let (mut defined, mut known) = (BTreeSet::new(), BTreeSet::new());
            let mut note_uses = |piece: &Piece, pending: &mut Vec<usize>| {
                let new = piece.uses.iter().copied().filter(|&used| known.insert(used));
                pending.extend(new.filter(|&used| unit.is_static(&globals[used])));
            };
            self.extras(number == 0).for_each(|piece| note_uses(piece, &mut pending));
            while let Some(index) = pending.pop() {
                defined.insert(index);
                note_uses(&self.globals[index], &mut pending);
            }
            known.extend(&defined);
            let startup = startup::body(&unit.module.root).filter(|_| number == 0);
            let code = defined.iter().map(|&index| globals[index].node).chain(&startup);
            known.extend(types_in(
                unit.program,
                code.chain(known.iter().map(|&it| globals[it].ty())),
            ));
            if is_divisible {
                self.file(&defined, &known, number == 0)
            } else if number == 0 {
                self.whole()
            } else {
                includes(unit)
            }
        });
        let mut files: Vec<String> = files.collect();
        let positions: String =
            self.globals.iter().chain([&self.entry]).map(|piece| &*piece.positions).collect();
        if is_unoptimised && !positions.is_empty() {
            files.push(positions);
        } else {
            files[0] = sections([files[0].as_str(), &positions]);
        }
        files
    }

    /// The pieces that belong to no global.
    fn extras(&self, is_first: bool) -> impl Iterator<Item = &Piece> {
        self.verbatim.iter().chain([&self.entry]).filter(move |_| is_first)
    }

    /// A file that defines some globals and knows of others, both by their index.
    fn file(&self, defined: &BTreeSet<usize>, known: &BTreeSet<usize>, is_first: bool) -> String {
        let (unit, globals) = (self.unit, self.unit.program.globals());
        let is_variable = |index: usize| matches!(globals[index].entity, Entity::Variable(_));
        let (mut used, mut used_early) = (FxHashSet::default(), FxHashSet::default());
        for &user in defined {
            for &other in self.globals[user].uses.iter().filter(|&&other| other != user) {
                used.insert(other);
                used_early.extend(Some(other).filter(|_| is_variable(user) && user < other));
            }
        }
        used.extend(self.extras(is_first).flat_map(|piece| &piece.uses));

        let declarations = known.iter().filter_map(|&index| {
            let (global, is_unused) = (&globals[index], !used.contains(&index));
            let defines_itself = is_variable(index)
                && global.origin == Origin::Defined
                && defined.contains(&index)
                && !used_early.contains(&index)
                && !(is_unused && unit.is_static(global));
            (global.origin != Origin::Header && !defines_itself)
                .then(|| unit.declaration(global, is_unused))
        });
        let text = |&index: &usize| self.globals[index].text.as_str();
        let pieces = defined.iter().map(|&index| &self.globals[index]).chain(self.extras(is_first));
        let called: BTreeSet<_> = pieces.flat_map(|piece| piece.called.iter().copied()).collect();
        let head = [
            includes(unit) + &version_check(unit),
            self.preamble.clone(),
            large_helpers(&called),
            unit.undefine_macros(),
            unit.define_types(known),
            error_flag(unit),
            declarations.collect(),
            defined.iter().filter(|&&index| is_variable(index)).map(text).collect(),
        ];
        let verbatim = self.verbatim.iter().map(|piece| piece.text.as_str());
        let required = unit.require_declarations(&called);
        let procs = defined.iter().filter(|&&index| !is_variable(index)).map(text);
        let entry = is_first.then_some(self.entry.text.as_str());
        sections(
            head.iter()
                .map(String::as_str)
                .chain(verbatim)
                .chain([required.as_str()])
                .chain(procs)
                .chain(entry),
        )
    }
}

/// FNV-1a, since the standard hashers may differ between hosts and versions.
fn stable_hash(name: &str) -> u32 {
    let hash = name
        .bytes()
        .fold(0x811C_9DC5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    hash ^ hash >> 16
}

/// The types and enumerators that some trees name, directly or through other types, by their index.
pub fn types_in<'t>(
    program: &'t Program<'t>,
    trees: impl Iterator<Item = &'t Node>,
) -> BTreeSet<usize> {
    let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(trees));
    while let Some(tree) = pending.pop() {
        walk(tree, &mut |node| {
            let Some(index) = reference(node).and_then(|name| program.index(name)) else { return };
            let global = &program.globals()[index];
            match global.entity {
                Entity::Type { body, .. } if found.insert(index) => pending.push(body),
                Entity::Enumerator { .. } if found.insert(index) => pending.push(global.ty()),
                _ => {}
            }
        });
    }
    found
}

/// Joins the parts of a file with blank lines.
pub fn sections<'s>(parts: impl IntoIterator<Item = &'s str>) -> String {
    let parts = parts.into_iter().map(|part| part.trim_start_matches('\n'));
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

pub fn includes(unit: &Unit<'_>) -> String {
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
    let line = |header: &std::borrow::Cow<'_, str>| {
        if header.starts_with(['<', '"']) {
            format!("#include {header}\n")
        } else {
            format!("#include \"{header}\"\n")
        }
    };
    headers.iter().map(line).collect()
}

/// Stops the C from being compiled against the runtime of another nifc.
fn version_check(unit: &Unit<'_>) -> String {
    if unit.options.runtime_embedded {
        return String::new();
    }
    let (major, minor) = (env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"));
    format!(
        "#if NIFC_VERSION_MAJOR != {major} || NIFC_VERSION_MINOR != {minor}\n\
        #error \"this C needs the runtime of nifc {major}.{minor}: run `nifc runtime` again\"\n\
        #endif\n"
    )
}

/// The functions for [large] values, if a file calls any.
fn large_helpers(called: &BTreeSet<&str>) -> String {
    let is_needed = large::HELPERS.iter().any(|helper| called.contains(helper));
    let text = runtime::file(large::RUNTIME).filter(|_| is_needed).unwrap_or_default();
    text.split_inclusive('\n').filter(|line| !line.starts_with("#include")).collect()
}

/// The variable of `errv`, which a library shares with the files that it is linked to.
fn error_flag(unit: &Unit<'_>) -> String {
    let imports = unit.program.globals().iter().any(|global| global.origin == Origin::Imported);
    let is_alone = unit.program.entry.is_some() && !imports && unit.split.is_none();
    let class = if is_alone { "static" } else { "NIFC_SELECT_ANY" };
    if unit.uses_error_flag.get() {
        format!("{class} NIFC_THREAD_LOCAL bool nifc_errv = false;\n")
    } else {
        String::new()
    }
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
    let at = program
        .entry
        .and_then(|main| program.global(main.name))
        .map_or(Pos::NONE, |it| it.node.pos());
    let main = unit.plain_function(at, format!("int main({params}) "), lines);
    piece.text = sections([piece.text.as_str(), &main.text]);
    piece
}
