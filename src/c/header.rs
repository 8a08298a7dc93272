//! Prints the header through which C code uses a module.

use super::file::{includes, sections, types_in};
use super::names::Namespace;
use super::{HEADER, Unit};
use crate::ir::program::{Entity, Global, Origin};
use crate::ir::views::{c_name, contains, reference};
use crate::nif::Node;

pub fn print(unit: &Unit<'_>, name: &str) -> String {
    let (program, globals) = (unit.program, unit.program.globals());
    let is_exported = |global: &&Global<'_>| {
        matches!(global.entity, Entity::Proc(_) | Entity::Variable(_))
            && global.origin == Origin::Defined
            && !unit.is_static(global)
    };
    let exported = || globals.iter().filter(is_exported);
    let types = types_in(program, exported().map(|global| global.ty()));
    let declarations: String = exported().map(|global| declaration(unit, global)).collect();
    let body =
        sections([unit.undefine_macros().as_str(), &unit.define_types(&types), &declarations]);

    let is_foreign = |node: &Node| {
        reference(node).is_some_and(|name| match program.global(name) {
            Some(global) => global.origin == Origin::Header,
            None => c_name(name).is_some(),
        })
    };
    let mut trees = exported().map(|it| it.ty()).chain(types.iter().map(|&it| globals[it].node));
    let mut headers =
        String::from("#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n");
    if trees.any(|tree| contains(tree, &is_foreign)) {
        let is_needed = |line: &&str| !line.contains(HEADER);
        headers.extend(includes(unit).split_inclusive('\n').filter(is_needed));
    }
    if body.contains("NIFC_") {
        headers += &format!("#include \"{HEADER}\"\n");
    }

    let letter = |it: char| if it.is_ascii_alphanumeric() { it.to_ascii_uppercase() } else { '_' };
    let guard = format!("NIFC_EXPORTS_{}", name.chars().map(letter).collect::<String>());
    sections([
        format!("#ifndef {guard}\n#define {guard}\n").as_str(),
        &headers,
        "#ifdef __cplusplus\nextern \"C\" {\n#endif\n",
        &body,
        "#ifdef __cplusplus\n}\n#endif\n",
        "#endif\n",
    ])
}

/// Unlike the C file's own, it names the parameters and has no attributes.
fn declaration(unit: &Unit<'_>, global: &Global<'_>) -> String {
    match global.entity {
        Entity::Proc(proc) => {
            let mut names = Namespace::default();
            let params = (proc.signature.bindings())
                .map(|it| unit.declare(it.ty, names.name("v_", it.name, it.pragmas), false));
            unit.function_head(proc.signature, unit.global_name(global.name), params.collect())
                + ";\n"
        }
        Entity::Variable(variable) => {
            format!("extern {}{};\n", unit.storage_class(global), unit.variable_head(variable))
        }
        _ => String::new(),
    }
}
