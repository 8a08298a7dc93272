//! The runtime on each system and C library.

use std::fs::File;

use common::project::{HELLO_JAPL, HELLO_NURL, Project};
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
        a_program_has_only_the_runtime_that_it_reaches;
        a_system_with_only_c99_prints_and_reads;
        japl_has_files_with_only_c99;
        large_files_work_with_32_bits needs ["i686-linux-gnu-gcc", "qemu-i386"];
    };
    for (system, tools, cc) in COMPILERS {
        let name = format!("targets::the_runtime_has_no_warnings::{system}");
        trials.push(common::trial(tools, name, move || the_runtime_has_no_warnings(cc)));
        let name = format!("targets::a_single_file_is_complete::{system}");
        trials.push(common::trial(tools, name, move || a_single_file_is_complete(cc)));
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

/// What is left of the runtime declares all that it uses, and has nothing static that it does not.
fn a_single_file_is_complete(cc: &str) {
    let reader = "print(toFloat(readLine()) * clock());";
    let project = Project::with(&[HELLO_JAPL, HELLO_NURL, ("reader.jpl", reader)]);
    project.ok(&format!(
        "for name in a.jpl a.nu reader.jpl; do
            nifc translate $name -o a.c; {cc} {STRICT} -O0 -c a.c -o a.o
        done"
    ));
}

fn a_program_has_only_the_runtime_that_it_reaches() {
    let project = Project::with(&[
        HELLO_JAPL,
        ("clock.jpl", "print(clock() > 0);"),
        ("library.nu", "@ greet → v { ( nurl_print `hello` ) }"),
    ]);
    assert!(project.ok("nifc translate clock.jpl").contains("nifc_monotonic_ns"));
    assert!(!project.ok("nifc translate a.jpl").contains("nifc_monotonic_ns"));
    assert!(!project.ok("nifc translate library.nu").contains("NIFC_POSIX"));

    let c = project.ok("nifc translate a.jpl");
    assert!(c.starts_with("/* a.jpl, ") && c.lines().count() < 1000, "{}", c.lines().count());
    assert!(!c.contains("jp_collect(") && !c.contains("jp_calls_start"));
    assert_eq!(c.matches("#include <string.h>").count(), 1);
    assert!(c.rfind("#include") < c.find("typedef") && c.contains("= The program ="));
}

fn a_system_with_only_c99_prints_and_reads() {
    let program = "@ main → v { ( nurl_print_int * 2 ( nurl_read_int ) ) }";
    let project = Project::with(&[HELLO_JAPL, ("a.nu", program)]);
    let script = format!(
        "for name in a.jpl a.nu; do
            nifc translate $name -o a.c; cc {STRICT} -DNIFC_ISO a.c -lm -o a; ./a <<< 21
            cc -DNIFC_ISO -M a.c | grep -c unistd.h || true
        done"
    );
    assert_eq!(project.ok(&script), "hello\n0\n42\n0\n");
}

fn japl_has_files_with_only_c99() {
    let program = r#"import fs, os;
        const file = fs.open("notes", "w+");
        file.write("one\ntwo\n");
        print(file.seek(0), [file.readLine()], file.write("2"), fs.size("notes"), List(file));
        try os.run(["ls"]); except IOError print("no processes");
        try fs.listDir("."); except IOError print("no folders");"#;
    let project = Project::with(&[("a.jpl", program)]);
    let script = format!("nifc translate a.jpl -o a.c; cc {STRICT} -DNIFC_ISO a.c -lm -o a; ./a");
    assert_eq!(project.ok(&script), "0 ['one\\n'] 1 8 ['wo\\n']\nno processes\nno folders\n");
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
