use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::source::{self, Body, Declaration, PRELUDE};
use super::{BUILTINS, EXCEPTIONS, Home, Kind};
use crate::diagnostic::Format;
use crate::japl::program::{Program, spell_out};
use crate::japl::syntax::parsed::{Part, Stmt};
use crate::japl::syntax::read_part;
use crate::japl::testing::translate;
use crate::japl::{PASSES, resolve};
use crate::nif::Node;
use crate::runtime::api::{Base, CType, TypeName};

/// The methods that the language calls, which a page may show or leave out.
const CALLED_BACK: [&str; 3] = ["init", "iter", "toString"];

#[test]
fn the_code_of_every_intrinsic_can_be_called_through_the_value_stack() {
    let named = |name| CType::plain(Base::Named(name));
    for builtin in BUILTINS {
        let signature = builtin.code.signature();
        assert_eq!(signature.result, named(TypeName::jp_value));
        assert_eq!(signature.params, [("args", named(TypeName::jp_args))]);
    }
}

#[test]
fn all_of_the_library_resolves_and_leaves_the_exceptions_sealed() {
    let modules = Vec::from_iter(source::module_names()).join(", ");
    let functions = Vec::from_iter(PRELUDE.names(None)).join(", ");
    let program = format!("import {modules}; print({modules}, {functions});");
    let (resolved, diagnostics) = translate(&program, &[resolve::PASS], Format::Short);
    assert_eq!(diagnostics, "");
    // Otherwise an import would leave the program's own exception classes untyped.
    let root = spell_out(&resolved.expect("it has no errors").root, false);
    assert!(Program::new(&root, false).has_sealed_exceptions);
}

#[test]
fn a_method_is_an_intrinsic_or_in_the_prelude_and_not_both() {
    for kind in Kind::ALL {
        let methods = methods_of(kind);
        assert_eq!(methods.len(), BTreeSet::from_iter(&methods).len(), "{methods:?}");
    }
}

/// The program after `count` passes, as text.
fn stage(program: &str, count: usize) -> String {
    let (module, diagnostics) = translate(program, &PASSES[..count], Format::Short);
    assert_eq!(diagnostics, "");
    format!("{}", module.expect("it has no errors").root)
}

#[test]
fn a_program_brings_in_only_what_it_names() {
    let program = "import math; print(math.gcd(4, 6), any([1]));";
    assert!(!stage(program, 0).contains("(fun"), "japl-parsed holds no code of the library");
    let resolved = stage(program, 1);
    assert!(resolved.contains("\"gcd\"") && resolved.contains("\"any\""));
    assert!(!resolved.contains("\"lcm\"") && !resolved.contains("\"all\""));
    assert!(!stage("fun map(x) { return x; } print(map(1));", 1).contains("prelude"));
}

#[test]
fn a_field_with_the_name_of_a_method_gives_no_code() {
    let typed = stage("class A {} var a = A(); a.update = 1; print(a.update);", 2);
    assert_eq!(typed.matches("(proc ").count(), 1, "{typed}");
}

#[test]
fn the_callers_of_a_built_in_keep_their_own_types() {
    let program = r#"
        var (words, mixed) = ("a b".split(), "c d".split());
        mixed.append(1);
        var (a, b) = ({}, {});
        a.setDefault(1, []).append(1.5);
        b.setDefault("k", []).append("v");
        words[0] - 1; a[1][0].x;"#;
    let warnings = translate(program, &PASSES[..2], Format::Short).1;
    assert!(warnings.contains("cannot take `string` and `integer`"), "{warnings}");
    let program = program.replace("words[0] - 1;", "");
    let warnings = translate(&program, &PASSES[..2], Format::Short).1;
    assert!(warnings.contains("`float` has no attribute"), "{warnings}");
}

fn methods_of(kind: Kind) -> Vec<&'static str> {
    let intrinsics = BUILTINS.iter().filter(|builtin| builtin.home == Home::Method(kind));
    intrinsics.map(|builtin| builtin.name).chain(PRELUDE.names(Some(kind))).collect()
}

/// The section with this title in the library's pages, without its samples.
fn section(title: &str) -> String {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    for entry in fs::read_dir(docs).expect("the docs are there").flatten() {
        if !entry.file_name().to_string_lossy().starts_with("japl-library") {
            continue;
        }
        let page = fs::read_to_string(entry.path()).expect("a page is text").replace('\r', "");
        if let Some((_, rest)) = page.split_once(&format!("\n## {title}\n")) {
            return rest.split("\n## ").next().unwrap_or(rest).split("```").step_by(2).collect();
        }
    }
    panic!("no page of the library has the section `{title}`")
}

/// The names at the start of each piece of code in a text, as in `a.b(c)`.
fn mentions(text: &str) -> impl Iterator<Item = &str> {
    let is_in_path = |it: char| it.is_ascii_alphanumeric() || it == '.';
    let pieces = text.split('`').skip(1).step_by(2);
    pieces.flat_map(move |code| code.split(|it| !is_in_path(it)).next().unwrap_or(code).split('.'))
}

/// The names that the first column of a text's tables shows as calls.
fn tabled_calls(text: &str) -> impl Iterator<Item = &str> {
    let cells = text.lines().filter_map(|line| line.strip_prefix('|')?.split(" | ").next());
    let pieces = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2));
    pieces.filter_map(|code| code.split_once('(')?.0.rsplit('.').next())
}

/// Every name is in the section, and all that its tables show exists.
fn assert_in_step(title: &str, names: &[&str], also_exist: &[&str]) {
    let text = section(title);
    let mentioned = BTreeSet::from_iter(mentions(&text));
    let missing = Vec::from_iter(names.iter().filter(|name| !mentioned.contains(*name)));
    assert!(missing.is_empty(), "the section `{title}` lacks {missing:?}");
    let is_unknown = |name: &&str| !names.contains(name) && !also_exist.contains(name);
    let unknown = Vec::from_iter(tabled_calls(&text).filter(is_unknown));
    assert!(unknown.is_empty(), "the section `{title}` shows {unknown:?}, which do not exist");
}

/// The methods that users can call, if it is a class.
fn class_methods(declaration: &Declaration) -> Vec<&'static str> {
    let Body::Code(source, part) = &declaration.body else { return Vec::new() };
    let parsed = read_part(source, part.clone()).body;
    let Some(Stmt::Class { body, .. }) = parsed.first().map(Stmt::of) else { return Vec::new() };
    let is_private = |modifier: &Node| matches!(Part::of(modifier), Part::Private {});
    let methods = body.iter().filter_map(|member| match Stmt::of(member) {
        Stmt::Fun { name, mods, .. } if !mods.children().iter().any(is_private) => name.as_ident(),
        _ => None,
    });
    methods.map(|name| name.as_str()).filter(|it| !CALLED_BACK.contains(it)).collect()
}

/// The methods of the classes in a module and in those that it imports.
fn reachable_methods(module: &str) -> Vec<&'static str> {
    let (mut pending, mut seen, mut methods) = (vec![module], BTreeSet::new(), Vec::new());
    while let Some(module) = pending.pop() {
        let (_, declarations) = source::module(module).expect("the library has it");
        for declaration in declarations.iter() {
            methods.extend(class_methods(declaration));
            if let Body::Module(path) | Body::Taken(path) = declaration.body {
                pending.extend(seen.insert(path).then_some(path));
            }
        }
    }
    methods
}

#[test]
fn the_manual_has_every_built_in() {
    let is_exception = |name: &&str| EXCEPTIONS.iter().any(|(exception, _)| exception == name);
    let functions = super::global_names().filter(|name| !is_exception(name));
    assert_in_step("Functions", &Vec::from_iter(functions.chain(PRELUDE.names(None))), &[]);
    for (title, kinds) in [
        ("Strings and bytes", &[Kind::String, Kind::Bytes, Kind::ByteArray][..]),
        ("Collections", &[Kind::List, Kind::Tuple, Kind::Dict, Kind::Set]),
    ] {
        let methods = Vec::from_iter(kinds.iter().flat_map(|&kind| methods_of(kind)));
        assert_in_step(title, &methods, &[]);
    }
}

#[test]
fn the_manual_has_every_module() {
    let index = section("Modules");
    for module in source::module_names() {
        assert!(mentions(&index).any(|name| name == module), "the index lacks `{module}`");
        let (_, declarations) = source::module(module).expect("the library has it");
        let mut names = Vec::new();
        for declaration in declarations.iter().filter(|declaration| declaration.is_public) {
            names.push(declaration.name);
            names.extend(class_methods(declaration));
        }
        assert_in_step(
            module,
            &names,
            &[reachable_methods(module), methods_of(Kind::List), CALLED_BACK.into()].concat(),
        );
    }
}
