//! A build is for the target that was asked for, or is refused.

use std::fs;

use common::project::{HELLO_NURL, Project};
use libtest_mimic::Trial;

const CROSS_GCC: &str = "aarch64-linux-gnu-gcc";

pub fn trials() -> Vec<Trial> {
    common::trials! {
        clang_cross_builds_also_behind_a_wrapper needs ["clang", "ccache", CROSS_GCC, "qemu-aarch64"];
        a_compiler_for_another_target_is_refused needs ["gcc", "tcc", "pcc", CROSS_GCC];
        clang_without_the_targets_library_is_refused needs ["clang"];
        a_target_without_a_compiler_is_refused needs ["gcc"];
        a_cross_compiler_needs_no_target needs ["x86_64-w64-mingw32-gcc"];
        zig_takes_any_name_of_a_target needs ["zig"];
        zig_is_found_where_nothing_else_builds_for_the_target needs ["zig"];
        pcc_never_optimises needs ["pcc"];
        pcc_compiles_a_file_of_any_length needs ["pcc"];
        every_compiler_says_which_headers_it_read needs ["gcc", "clang", "tcc", "pcc"];
    }
}

/// The system and the processor that an executable's header names.
fn kind_of(project: &Project, name: &str) -> &'static str {
    let bytes = fs::read(project.path(name)).unwrap();
    match bytes[..20] {
        [b'M', b'Z', ..] => "windows",
        [0xCF, 0xFA, 0xED, 0xFE, 0x0C, 0, 0, 1, ..] => "macos aarch64",
        [0, b'a', b's', b'm', ..] => "wasm",
        [0x7F, b'E', b'L', b'F', .., 183, 0] => "elf aarch64",
        _ => "other",
    }
}

fn clang_cross_builds_also_behind_a_wrapper() {
    let project = Project::with(&[HELLO_NURL]);
    for (build, target) in [
        ("nifc build --cc clang", "aarch64-linux-gnu"),
        ("nifc build --cc 'ccache clang'", "aarch64-unknown-linux-gnu"),
        ("CC='env clang' nifc build", "arm64-linux-gnu"),
    ] {
        project.ok(&format!("export CCACHE_DIR=$PWD/ccache; {build} a.nu --target {target}"));
        assert_eq!(kind_of(&project, "a"), "elf aarch64", "{build}");
        assert_eq!(project.ok("qemu-aarch64 -L /usr/aarch64-linux-gnu a; rm a"), "hello\n");
    }
}

fn a_compiler_for_another_target_is_refused() {
    let project = Project::with(&[HELLO_NURL]);
    for (compiler, target) in [
        ("gcc", "s390x-linux-gnu"),
        ("gcc", "x86_64-linux-musl"),
        ("gcc", "x86_64-w64-mingw32"),
        ("gcc", "m68k-linux-gnu"),
        ("gcc", "x86_64-unknown-haiku"),
        ("tcc", "s390x-linux-gnu"),
        ("pcc", "s390x-linux-gnu"),
        (CROSS_GCC, "aarch64_be-linux-gnu"),
        (CROSS_GCC, "aarch64-apple-darwin"),
    ] {
        let script = format!("CC={compiler} nifc build a.nu --target {target}");
        let message = project.fails(&script, 2, &format!("-linux-gnu, not for {target}"));
        assert!(message.contains(&format!("`{compiler}` builds for")), "{message}");
    }
    assert_eq!(project.ok("ls"), "a.nu\n");
}

fn clang_without_the_targets_library_is_refused() {
    let project = Project::with(&[HELLO_NURL]);
    for target in ["x86_64-linux-musl", "x86_64-unknown-freebsd", "x86_64-nonsense"] {
        project.fails(&format!("nifc build a.nu --cc clang --target {target}"), 2, target);
    }
}

fn a_target_without_a_compiler_is_refused() {
    let project = Project::with(&[HELLO_NURL]);
    let only_gcc = r#"mkdir -p bin; printf '#!/bin/sh\nPATH="%s" exec gcc "$@"' "$PATH" > bin/cc
        chmod +x bin/cc; PATH=$PWD/bin "$(command -v nifc)" build a.nu --target"#;
    project.fails(&format!("{only_gcc} mips64el-linux-gnuabi64"), 3, "no C compiler here builds");
    project.fails(&format!("{only_gcc} vax-dec-ultrix"), 2, "not a known target");
}

fn a_cross_compiler_needs_no_target() {
    let project = Project::with(&[HELLO_NURL]);
    project.ok("export CC=x86_64-w64-mingw32-gcc; nifc build a.nu; nifc build a.nu -o named");
    assert_eq!(["a.exe", "named"].map(|name| kind_of(&project, name)), ["windows"; 2]);
}

fn zig_takes_any_name_of_a_target() {
    let project = Project::with(&[HELLO_NURL]);
    for (options, executable, kind) in [
        ("--cc 'zig cc' --target aarch64-apple-darwin", "a", "macos aarch64"),
        ("--cc 'zig cc -target aarch64-macos'", "a", "macos aarch64"),
        ("--cc 'zig cc' --target x86_64-w64-mingw32", "a.exe", "windows"),
        ("--cc 'zig cc' --target x86_64-pc-windows-gnu", "a.exe", "windows"),
        ("--cc 'zig cc' --target wasm32-wasip1", "a.wasm", "wasm"),
    ] {
        assert_eq!(project.ok(&format!("rm -f {executable}; nifc build a.nu {options} 2>&1")), "");
        assert_eq!(kind_of(&project, executable), kind, "{options}");
    }
}

fn zig_is_found_where_nothing_else_builds_for_the_target() {
    let project = Project::with(&[HELLO_NURL]);
    project.ok("nifc build a.nu --target arm64-apple-macos");
    assert_eq!(kind_of(&project, "a"), "macos aarch64");
}

fn pcc_never_optimises() {
    let project = Project::with(&[HELLO_NURL]);
    assert_eq!(project.ok("CFLAGS=-O2 nifc run -O3 --cc pcc a.nu 2>&1"), "hello\n");
    project.fails("nifc translate a.nu -o a.c; pcc -O -c a.c", 1, "compile with -O0");
}

/// One of these literals puts a backslash at the end of the block that holds the `#include`.
fn pcc_compiles_a_file_of_any_length() {
    for start in ["", "x"] {
        let call = format!(r#"(call puts.c "{start}{}")"#, r"\0A".repeat(1500));
        let module = format!(r#"(stmts (incl "<stdio.h>") {})"#, call.repeat(12));
        for padding in 0..4 {
            let name = "n".repeat(padding + 1);
            let project = Project::with(&[("a.nif", &module), (&format!("{name}.h"), "")]);
            project.ok(&format!(
                r#"sed -i 's/(incl/(incl "{name}.h") &/' a.nif
                nifc translate a.nif -o a.c; pcc -c a.c; nifc build --cc pcc a.nif"#
            ));
        }
    }
}

fn every_compiler_says_which_headers_it_read() {
    let module = r#"(stmts (incl "<outer.h>") (proc :main.c (params) (i 32) . (stmts (ret N.c))))"#;
    let project = Project::with(&[("a.nif", module), ("my include/outer.h", "#include <n.h>\n")]);
    for compiler in ["gcc", "clang", "tcc", "pcc"] {
        for value in ["3", "4"] {
            project.write("my include/n.h", format!("#define N {value}\n"));
            let script = format!(
                "CPPFLAGS=\"-isystem 'my include'\" nifc run --cc {compiler} a.nif || echo -n $?"
            );
            assert_eq!(project.ok(&script), value, "{compiler}");
        }
    }
}
