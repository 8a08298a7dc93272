//! Draws the conclusions that need all of the program to have been walked.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{ClassId, FunctionId, NodeId, Program, Site, Storage, exceptions, fields, unset};
use crate::japl::types::Literal;
use crate::nif::{Name, Node};

/// How the program uses a variable.
pub struct Uses<'t> {
    pub(super) declared_at: Site,
    pub is_module_wide: bool,
    pub definitions: Vec<&'t Node>,
    pub assigned: bool,
    pub reads: usize,
    /// Where it is called, if that is how it was last read.
    pub(super) called_at: Option<Site>,
    pub captured: bool,
    /// While its initialiser is being walked, whether that runs no code.
    pub initialising: Option<bool>,
    /// Whether a closure needs it before it has its value.
    pub captured_early: bool,
}

pub type AllUses<'t> = IndexMap<Name, Uses<'t>, FxBuildHasher>;

pub fn conclude<'t>(
    program: &mut Program<'t>,
    root: &Node,
    uses: &AllUses<'t>,
    risky_import: bool,
) {
    settle_values(program, uses);
    unset::mark_globals(program, risky_import);
    find_single_runs(program, uses);
    choose_storage(program, uses);
    program.has_sealed_exceptions = !program.untyped && exceptions::can_be_copied(root);
    for class in program.classes.indices() {
        fix_class(program, class);
    }
    fields::find_initialised(program);
}

/// Finds the variables that only ever have one value, and those among them that are literals.
fn settle_values<'t>(program: &mut Program<'t>, all_uses: &AllUses<'t>) {
    for (name, uses) in all_uses {
        let from_outside = program.variables[name].public
            && !program.variables[name].constant
            && program.assigned_attributes.contains(&Name::new(name.stem()));
        let changes = uses.assigned || uses.definitions.len() > 1 || from_outside;
        let value = uses.definitions.first().copied().filter(|_| !changes);
        let literal = value.and_then(|value| program.literal(value));
        program.variables.entry(*name).and_modify(|variable| {
            (variable.changes, variable.value, variable.literal) = (changes, value, literal);
        });
    }
}

/// A function runs once if it is a module's body, or all that is done with it is one such call.
fn find_single_runs(program: &mut Program<'_>, all_uses: &AllUses<'_>) {
    let mut called_once: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
    for (name, uses) in all_uses {
        let variable = &program.variables[name];
        if let (1, Some(site), Some(value)) = (uses.reads, uses.called_at, variable.value)
            && let Some(&callee) = program.function_ids.get(&NodeId::of(value))
            && !(site.in_loop || variable.public)
        {
            called_once.entry(site.function).or_default().push(callee);
        }
    }
    let mut pending: Vec<_> = program.modules.iter().map(|module| module.body).collect();
    while let Some(function) = pending.pop() {
        program.functions[function].runs_once = true;
        pending.extend(called_once.remove(&function).unwrap_or_default());
    }
}

fn runs_once(program: &Program<'_>, site: Site) -> bool {
    !site.in_loop && program.functions[site.function].runs_once
}

/// A global that one body uses becomes its local, and a captured local that exists once a global.
fn choose_storage(program: &mut Program<'_>, all_uses: &AllUses<'_>) {
    for (name, uses) in all_uses {
        let variable = &program.variables[name];
        let storage = if !uses.captured && !variable.public {
            Storage::Local
        } else if uses.is_module_wide || runs_once(program, uses.declared_at) {
            Storage::Global
        } else if variable.changes || uses.captured_early {
            Storage::Shared
        } else {
            Storage::Local
        };
        program.variables.entry(*name).and_modify(|variable| variable.storage = storage);
    }
    for id in program.functions.indices() {
        let once = program.functions[id].made_at.is_none_or(|site| runs_once(program, site));
        let function = &mut program.functions[id];
        function.captures.retain(|name| program.variables[name].storage != Storage::Global);
        let mut defaults = function.params.iter().filter_map(|param| param.default);
        function.has_environment = !function.captures.is_empty()
            || defaults.any(|default| Literal::written(default).is_none());
        function.is_static = once && !function.has_environment;
    }
}

/// Its parents come before it, or it stays open.
fn fix_class(program: &mut Program<'_>, id: ClassId) {
    let class = &program.classes[id];
    if program.untyped || !runs_once(program, class.made_at) {
        return;
    }
    let is_root_exception =
        program.has_sealed_exceptions && exceptions::is_sole_parent(class.parents);
    let fixed =
        |parent| program.class_named_by(parent).filter(|&parent| program.classes[parent].is_fixed);
    let parents: Option<Vec<_>> = class.parents.iter().map(fixed).collect();
    let Some(parents) = parents.or(is_root_exception.then(Vec::new)) else { return };
    let inherited = parents.iter().flat_map(|&parent| &program.classes[parent].order).copied();
    let mut seen = FxHashSet::default();
    let order = std::iter::once(id).chain(inherited).filter(|&class| seen.insert(class)).collect();
    let exception = parents.iter().copied().find(|&parent| program.classes[parent].is_exception);
    let class = &mut program.classes[id];
    (class.is_fixed, class.order) = (true, order);
    class.base = exception.or(parents.first().copied());
    class.is_exception = is_root_exception || exception.is_some();
}
