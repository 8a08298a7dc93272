//! The runtime on each system and C library.

use std::fs::File;

use common::project::{HELLO_JAPL, Project};
use libtest_mimic::Trial;

pub const STRICT: &str = "-std=c99 -pedantic -Wall -Wextra -Werror";

/// For each C library: the tools that compile for it, and the command.
pub const COMPILERS: [(&str, &[&str], &str); 7] = [
    ("host", &["cc"], "cc"),
    ("musl", &["zig"], "zig cc -target x86_64-linux-musl"),
    ("macos", &["zig"], "zig cc -target aarch64-macos"),
    ("freebsd", &["zig"], "zig cc -target x86_64-freebsd"),
    ("ucrt", &["zig"], "zig cc -target x86-windows-gnu"),
    ("mingw", &["x86_64-w64-mingw32-gcc"], "x86_64-w64-mingw32-gcc"),
    ("wasi", &["clang", "/usr/lib/wasm32-wasi"], "clang --target=wasm32-wasi"),
];

pub fn trials() -> Vec<Trial> {
    let mut trials = common::trials! {
        a_program_has_only_the_topics_that_it_uses;
        a_system_with_only_c99_prints_and_reads;
        large_files_work_with_32_bits needs ["i686-linux-gnu-gcc", "qemu-i386"];
    };
    for (name, tools, cc) in COMPILERS {
        let name = format!("targets::the_runtime_has_no_warnings::{name}");
        trials.push(common::trial(tools, name, move || the_runtime_has_no_warnings(cc)));
    }
    trials
}

/// Each language's runtime as one file, which also shows that no two of its names clash.
fn the_runtime_has_no_warnings(cc: &str) {
    Project::with(&[]).ok(&format!(
        "nifc runtime rt; cd rt
        for language in nurl japl; do
            printf '#include \"%s\"\\n' platform.h $language/*.[hc] *.c > ../all.c
            {cc} {STRICT} -I. -c ../all.c -o ../all.o
        done
        {cc} {STRICT} -I. -c platform.c -o ../platform.o"
    ));
}

fn a_program_has_only_the_topics_that_it_uses() {
    let project = Project::with(&[
        HELLO_JAPL,
        ("clock.jpl", "print(clock() > 0);"),
        ("library.nu", "@ greet → v { ( nurl_print `hello` ) }"),
    ]);
    assert!(project.ok("nifc translate clock.jpl").contains("nifc_monotonic_ns"));
    assert!(!project.ok("nifc translate a.jpl").contains("nifc_monotonic_ns"));
    assert!(!project.ok("nifc translate library.nu").contains("NIFC_PLATFORM_H"));
}

fn a_system_with_only_c99_prints_and_reads() {
    let program = "@ main → v { ( nurl_print_int * 2 ( nurl_read_int ) ) }";
    let project = Project::with(&[HELLO_JAPL, ("a.nu", program)]);
    let script = format!(
        "for name in a.jpl a.nu; do
            nifc translate $name -o a.c; cc {STRICT} -DNIFC_ISO a.c -lm -o a; echo 21 | ./a
            cc -DNIFC_ISO -M a.c | grep -c unistd.h || true
        done"
    );
    assert_eq!(project.ok(&script), "hello\n0\n42\n0\n");
}

fn large_files_work_with_32_bits() {
    let program = "@ main → v {
        ( nurl_print_int ( nurl_write_file_safe `large` `more` `a` ) )
        ( nurl_print_int ( nurl_file_size `large` ) )
    }";
    let project = Project::with(&[("a.nu", program)]);
    File::create(project.path("large")).unwrap().set_len(3 << 30).unwrap();
    let script = "nifc build a.nu --target i686-linux-gnu -o a; qemu-i386 -L /usr/i686-linux-gnu a";
    assert_eq!(project.ok(script), "0\n3221225476\n");
}
