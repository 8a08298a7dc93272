//! The C of `nifc translate` under a bare `cc`, old or new, with none of the flags of `nifc build`.

use std::fs;

use anyhow::Result;
use common::Outcome;
use common::project::Project;
use libtest_mimic::Trial;

use crate::compiler::{CLANG, CLANG_LATEST, Compiler, GCC, GCC_LATEST, PCC, TCC, compiled_trials};
use crate::{module, translate};

const BARE: &[Compiler] = &[
    GCC.in_default_mode(),
    CLANG.in_default_mode(),
    TCC.in_default_mode(),
    PCC,
    GCC_LATEST.in_default_mode(),
    CLANG_LATEST.in_default_mode(),
];

const QUIET: &[Compiler] = &[Compiler::strict("gcc-w", "gcc", &["-w"]).in_default_mode()];

pub fn trials() -> Vec<Trial> {
    compiled_trials! {
        a_call_without_its_header_does_not_compile under BARE;
        a_call_without_its_header_does_not_compile under QUIET;
        macros_builtins_and_emitted_functions_count_as_declared under BARE;
        words_that_a_newer_c_has_taken_are_still_names under BARE;
        a_function_may_take_any_arguments under BARE;
        sound_programs_draw_no_warning under &[GCC_LATEST, CLANG_LATEST];
        the_header_of_a_library_compiles under BARE;
    }
}

fn a_call_without_its_header_does_not_compile(compiler: Compiler) -> Result<()> {
    let typed = "(nodecl (proc :getenv.c (params (param :name.0 . (ptr (c 8)))) (ptr (c 8)) . .))";
    for declaration in ["", typed] {
        let code = format!(r#"{declaration} (call show.0 (eq (call getenv.c "UNSET") (nil)))"#);
        let project = Project::with(&[("a.c", &translate(&module("nif-c", &code), &[])?)]);
        let mut compile = compiler.command();
        let outcome = Outcome::of(compile.current_dir(project.path("")).args(["-c", "a.c"]), b"")?;
        assert!(outcome.code != Some(0) && outcome.stderr.contains("getenv"), "{outcome}");
    }
    Ok(())
}

fn macros_builtins_and_emitted_functions_count_as_declared(compiler: Compiler) -> Result<()> {
    let code = r#"(emit "\23define twice(n) (2 * (n))")
        (emit "static void say(int n) { " show.0 "(n); }")
        (proc :main.c . . . (stmts
          (emit "int abs(int);")
          (call say.c (call twice.c (call __builtin_expect.c (call abs.c -4) 0)))))"#;
    compiler.assert_prints(&module("nif-c", code), &[8], |_| "say".into())
}

fn words_that_a_newer_c_has_taken_are_still_names(compiler: Compiler) -> Result<()> {
    let code = "
        (type :typeof.c . (object . (fld :constexpr.c . (i 32)) (fld :alignas . (i 32))))
        (type :Kind.0 . (enum (u 8) (efld :alignof.c 3)))
        (gvar :unix.c . (i 32) 4)
        (proc :unreachable.c (params (param :nullptr.c . typeof.c)) . . (stmts
          (var :linux.c . (i 32) (dot nullptr.c constexpr 0))
          (jmp static_assert.c) (lab :static_assert.c)
          (call show.0 linux.c) (call show.0 (dot nullptr.c alignas.c 0))))
        (call unreachable.c (oconstr typeof.c (kv constexpr.c alignof.c) (kv alignas unix.c)))";
    compiler.assert_prints(&module("nif-c", code), &[3, 4], |line| format!("line {line}"))
}

fn a_function_may_take_any_arguments(compiler: Compiler) -> Result<()> {
    let code = r#"(imp (proc :lookup.c . (i 32) (pragmas (varargs)) .))
        (proc :use.c . (i 32) . (ret (call lookup.c 1 "two")))"#;
    let project = Project::with(&[("a.c", &translate(&module("nif-c", code), &[])?)]);
    let mut compile = compiler.command();
    Outcome::of(compile.current_dir(project.path("")).args(["-c", "a.c"]), b"")?.success().map(drop)
}

fn the_header_of_a_library_compiles(compiler: Compiler) -> Result<()> {
    let library = "
        : Pair { i constexpr i nullptr }
        @ unreachable i thread_local → i { ^ + thread_local 1 }
        @ unix Pair typeof → i { ^ . typeof nullptr }
        @ alignas → i { ^ 0 }";
    let user = "#include \"a.h\"\nint main(void) { return (int)unreachable(-1); }\n";
    let project = Project::with(&[("a.nu", library), ("user.c", user)]);
    let warnings = project.ok("nifc translate a.nu -o a.c --header a.h 2>&1");
    assert!(warnings.contains("`alignas`"), "{warnings}");
    let mut build = compiler.command();
    build.current_dir(project.path("")).args(["a.c", "user.c", "-lm", "-o", "user"]);
    Outcome::of(&mut build, b"")?.success()?;
    project.ok("./user");
    Ok(())
}

fn sound_programs_draw_no_warning(compiler: Compiler) -> Result<()> {
    let path = common::repository().join("tests/programs/nifc/warnings.nif");
    compiler.output(&translate(&fs::read_to_string(path)?, &[])?).map(drop)
}
