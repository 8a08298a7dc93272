//! Writes the declarations as Rust, with each name spelled as it is in C.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::{Api, Declarator, Function};

/// C's own types, and the variant of `Base` for each.
const PLAIN_TYPES: [(&str, &str); 9] = [
    ("void", "Void"),
    ("bool", "Bool"),
    ("char", "Char"),
    ("double", "Double"),
    ("int", "Int"),
    ("int64_t", "Int64"),
    ("uint32_t", "UInt32"),
    ("uint64_t", "UInt64"),
    ("size_t", "Size"),
];

pub fn tables(api: &Api) -> Result<String, fmt::Error> {
    let mut out = String::new();
    let functions = api.functions.iter().map(|it| (&*it.head.name, signature(it)));
    table(&mut out, "Function", "Signature", functions)?;
    let constants = api.constants.iter().map(|(name, value)| (&**name, value.to_string()));
    table(&mut out, "Constant", "i64", constants)?;
    let globals = api.globals.iter().map(|(name, header)| (&**name, format!("{header:?}")));
    table(&mut out, "Global", "&'static str", globals)?;
    let types = type_names(api).into_iter().map(|name| (name, "()".to_string()));
    table(&mut out, "TypeName", "()", types)?;

    writeln!(out, "pub static PRIMITIVES: &[Primitive] = &[")?;
    for function in api.functions.iter().filter(|function| function.is_primitive) {
        writeln!(out, "    {},", primitive(function))?;
    }
    writeln!(out, "];")?;

    writeln!(out, "pub mod header {{")?;
    for path in &api.headers {
        let name = path.replace(['/', '.'], "_").to_uppercase();
        writeln!(out, "    pub const {name}: &str = {path:?};")?;
    }
    writeln!(out, "}}")?;

    for (structure, fields) in &api.structures {
        writeln!(out, "pub mod {structure} {{")?;
        writeln!(out, "    use super::{{Field, TypeName}};")?;
        for field in fields {
            let value = format!("Field {{ owner: TypeName::{structure}, name: {field:?} }}");
            writeln!(out, "    pub const r#{field}: Field = {value};")?;
        }
        writeln!(out, "}}")?;
    }
    Ok(out)
}

/// One use of the macro `table!`: an enum, with a row of type `row` for each variant.
fn table<'a>(
    out: &mut String,
    name: &str,
    row: &str,
    rows: impl Iterator<Item = (&'a str, String)>,
) -> fmt::Result {
    writeln!(out, "table! {{ {name}: {row};")?;
    for (variant, row) in rows {
        writeln!(out, "    {variant} = {row},")?;
    }
    writeln!(out, "}}")
}

/// The type that one of the aliases in `japl/primitive.h` stands for.
fn unaliased(base: &str) -> &str {
    match base {
        "jp_natural" => "int64_t",
        _ if base.starts_with("jp_") && base.ends_with("_ref") => "jp_ref",
        _ => base,
    }
}

fn plain_type(base: &str) -> Option<&'static str> {
    PLAIN_TYPES.iter().find(|(name, _)| *name == base).map(|&(_, variant)| variant)
}

/// The runtime's own types that a signature names, or that are marked.
fn type_names(api: &Api) -> BTreeSet<&str> {
    let mut names: BTreeSet<_> = api.structures.iter().map(|(name, _)| &**name).collect();
    names.extend(api.function_types.iter().map(String::as_str));
    for function in &api.functions {
        names.insert(unaliased(&function.head.base));
        names.extend(function.params.iter().map(|param| unaliased(&param.base)));
    }
    names.retain(|name| plain_type(name).is_none());
    names
}

fn signature(function: &Function) -> String {
    let param = |param: &Declarator| format!("({:?}, {})", param.name, c_type(param));
    let params: Vec<_> = function.params.iter().map(param).collect();
    let effects: Vec<_> =
        function.effects.iter().map(|mark| format!(".union(Effects::{mark})")).collect();
    let roles: Vec<_> = function.params.iter().map(|it| format!("Role::{}", it.role)).collect();
    let fields = [
        format!("header: {:?}", function.header),
        format!("result: {}", c_type(&function.head)),
        format!("params: &[{}]", params.join(", ")),
        format!("is_variadic: {}", function.is_variadic),
        format!("effects: Effects::empty(){}", effects.concat()),
        format!("is_builtin: {}", function.is_builtin),
        format!("result_role: Role::{}", function.head.role),
        format!("param_roles: &[{}]", roles.join(", ")),
    ];
    format!("Signature {{ {} }}", fields.join(", "))
}

fn primitive(Function { head, params, .. }: &Function) -> String {
    let passed = |it: &Declarator| {
        let (ty, is_stored) = (it.base.clone() + &"*".repeat(it.stars), it.role == "Stored");
        let Declarator { is_nullable, is_shown, .. } = it;
        let marks = format!("is_nullable: {is_nullable}, is_shown: {is_shown}");
        format!("Passed {{ ty: ValueType::{ty}, {marks}, is_stored: {is_stored} }}")
    };
    let params: Vec<_> = params.iter().map(passed).collect();
    let (name, params, result) = (&head.name, params.join(", "), passed(head));
    format!("Primitive {{ function: Function::{name}, params: &[{params}], result: {result} }}")
}

fn c_type(Declarator { base, stars, .. }: &Declarator) -> String {
    let base = unaliased(base);
    let mut base =
        plain_type(base).map_or_else(|| format!("Named(TypeName::{base})"), String::from);
    for _ in 1..*stars {
        base = format!("Pointer(&Base::{base})");
    }
    format!("CType {{ base: Base::{base}, is_pointer: {} }}", *stars > 0)
}
