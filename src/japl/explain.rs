//! What inference found, for `nifc inspect`.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::infer::Analysis;
use super::library::source::is_in_library;
use super::program::{Program, spell_out};
use super::resolved::Expr;
use super::selected::{Form, call_in};
use super::types::{Scalars, Type};
use super::{elaborate, select};
use crate::diagnostic::Diagnostics;
use crate::dialect::directive;
use crate::ir::forms::Stmt;
use crate::ir::imports::Symbol;
use crate::nif::{Module, Name, Node, Pos};
use crate::runtime::api::{Effects, Function};

const MIXED_NUMBERS: &str = "this operator works on mixed numbers";

/// How many kinds of value are listed for one place.
const MOST_KINDS: usize = 6;

/// The type of each value in a `japl-resolved` module, in the order of the source.
pub fn inferred_types(resolved: &Module) -> Vec<(Pos, String)> {
    let untyped = resolved.has(directive::NO_INFER);
    let root = spell_out(&resolved.root, untyped);
    let program = Program::new(&root, untyped);
    let mut types = Analysis::run(&program).described_types();
    types.retain(|&(at, _)| !is_in_library(at));
    types.sort_unstable();
    types
}

/// The operations of a `japl-resolved` module that look at types at run time, each with the types
/// that meet in an operand.
pub fn dynamic_sites(resolved: &Module) -> Vec<(Pos, String)> {
    let mut sites: BTreeMap<Pos, String> = general_operations(resolved).into_iter().collect();
    let untyped = resolved.has(directive::NO_INFER);
    let root = spell_out(&resolved.root, untyped);
    let program = Program::new(&root, untyped);
    let mut analysis = Analysis::run(&program);
    let (trace, mut explained) = (analysis.trace(), FxHashSet::default());
    for node in root.descendants().filter(|node| !is_in_library(node.pos())) {
        let at = node.pos();
        let mut operands =
            operands(node).into_iter().flat_map(|it| trace.types(it).map(move |ty| (it, ty)));
        let found = if sites.contains_key(&at) {
            operands.find(|&(_, ty)| analysis.is_mixed(ty))
        } else {
            operands.find(|&(_, ty)| is_arithmetic(node) && is_mixed_number(ty))
        };
        if let Some((operand, ty)) = found.filter(|_| explained.insert(at)) {
            let origins = analysis.origins(&trace, operand, ty);
            let site = sites.entry(at).or_insert_with(|| MIXED_NUMBERS.into());
            *site += &describe_origins(&analysis, &origins, at);
        }
    }
    sites.into_iter().collect()
}

/// The expressions whose types decide the code for an operation.
fn operands(node: &Node) -> Vec<&Node> {
    match Expr::of(node) {
        Expr::Call { callee, .. } => [operands(callee), vec![callee]].concat(),
        _ => node.children().iter().collect(),
    }
}

fn is_arithmetic(node: &Node) -> bool {
    matches!(Expr::of(node), Expr::Binary { .. } | Expr::Neg { .. })
}

fn is_mixed_number(ty: Type) -> bool {
    !ty.is_dynamic() && ty.may_be(Scalars::INTEGER) && ty.may_be(Scalars::FLOAT)
}

/// For example `: integer from line 3, float from shapes.jpl:10`.
fn describe_origins(
    analysis: &Analysis<'_, '_>,
    origins: &[(Type, Option<Pos>)],
    at: Pos,
) -> String {
    let mut parts = Vec::new();
    for &(kind, origin) in origins.iter().take(MOST_KINDS) {
        let kind = analysis.describe(kind);
        parts.push(match origin {
            Some(Pos { file: Some(file), line, .. }) if Some(file) != at.file => {
                format!("{kind} from {}:{line}", file.as_str())
            }
            Some(Pos { line, .. }) => format!("{kind} from line {line}"),
            None => kind,
        });
    }
    let more = if origins.len() > MOST_KINDS { ", ..." } else { "" };
    format!(": {}{more}", parts.join(", "))
}

/// The operations that are left to the runtime's general code.
fn general_operations(resolved: &Module) -> Vec<(Pos, String)> {
    let diagnostics = &mut Diagnostics::default();
    let typed = (elaborate::PASS.run)(resolved, diagnostics);
    let Ok(selected) = typed.and_then(|typed| (select::PASS.run)(&typed, diagnostics)) else {
        return Vec::new();
    };
    let is_general = |function: &&Function| function.signature().effects.contains(Effects::DYNAMIC);
    let general: FxHashMap<Name, &str> = (Function::ALL.iter().filter(is_general))
        .map(|&function| (function.symbol(), operation(function)))
        .collect();
    let mut sites = Vec::new();
    for node in selected.root.descendants() {
        let Stmt::Block { body } = Stmt::of(node) else { continue };
        for (index, statement) in body.iter().enumerate() {
            // One that never returns is only there to raise an error.
            let raises = matches!(body.get(index + 1).map(Form::of), Some(Form::Unreachable {}));
            let what =
                call_in(statement).filter(|_| !raises).and_then(|(callee, _)| general.get(&callee));
            sites.extend(what.map(|&what| (statement.pos(), what.into())));
        }
    }
    sites.retain(|&(at, _)| !is_in_library(at));
    sites.sort_unstable();
    sites
}

fn operation(function: Function) -> &'static str {
    use Function::*;
    match function {
        jp_call => "this call finds its target at run time",
        jp_get_attribute | jp_set_attribute | jp_delete_attribute => {
            "this attribute is looked up by name"
        }
        jp_get_index | jp_set_index => "this index looks at its operands' types at run time",
        jp_iterable => "this loop looks at the type of its source at run time",
        _ => "this operator looks at its operands' types at run time",
    }
}
