//! `run` and `build`.

use crate::terminal;
use common::project::{HELLO_JAPL, HELLO_NURL, Project};

const ECHO: (&str, &str) = (
    "echo.nu",
    "@ main → i {
        : ~ i k 1
        ~ < k ( nurl_argc ) { ( nurl_print ( nurl_argv k ) ) ( nurl_print `|` ) = k + k 1 }
        ^ 42
    }",
);

const CALLING_C: [(&str, &str); 2] = [
    ("a.nu", "& `c` @ triple i n → i\n@ main → i { ( nurl_print_int ( triple 14 ) ) ^ 0 }"),
    ("triple.c", "#include <stdint.h>\nint64_t triple(int64_t n) { return FACTOR * n; }\n"),
];

#[test]
fn run_passes_on_arguments_and_the_exit_code() {
    let project = Project::with(&[ECHO]);
    let run = |line: &str| project.ok(&format!("nifc run {line} || echo $?"));
    assert_eq!(run("echo.nu a 'b c' -O3 --help"), "a|b c|-O3|--help|42\n");
    assert_eq!(run("-O1 echo.nu -- -v --"), "-v|--|42\n");
}

#[test]
fn run_leaves_standard_input_to_the_program() {
    let project = Project::with(&[("a.jpl", "print(readLine());")]);
    assert_eq!(project.ok("echo typed | nifc run a.jpl"), "typed\n");
}

#[test]
fn a_program_can_be_a_script() {
    let project = Project::with(&[
        ("a.nu", &format!("#!/usr/bin/env -S nifc run\n{}", HELLO_NURL.1)),
        ("tool", &format!("#!/usr/bin/env -S nifc run --from japl\n{}", HELLO_JAPL.1)),
    ]);
    assert_eq!(project.ok("chmod +x a.nu tool; ./a.nu; ./tool"), "hello\nhello\n");
}

#[test]
fn build_names_the_executable_after_the_file() {
    let project = Project::with(&[("src/hello.nu", HELLO_NURL.1)]);
    assert_eq!(project.ok("nifc build src/hello.nu 2>&1; ./hello; ls -A"), "hello\nhello\nsrc\n");
    project.ok("nifc build src/hello.nu -o - | cmp - hello");
}

#[test]
fn c_files_objects_and_libraries_are_linked() {
    let project = Project::with(&CALLING_C);
    project.ok("cc -DFACTOR=3 -c triple.c; mkdir lib; ar rc lib/libtriple.a triple.o");
    for build in [
        "CFLAGS=-DFACTOR=3 nifc build a.nu triple.c",
        "nifc build a.nu triple.o",
        "nifc build a.nu -Llib -ltriple",
        "LDFLAGS='-L lib -ltriple' nifc build a.nu",
    ] {
        assert_eq!(project.ok(&format!("rm -f a; {build}; ./a")), "42\n", "{build}");
    }
    let changed =
        "cc -DFACTOR=2 -c triple.c; ar rc lib/libtriple.a triple.o; nifc run -Llib -ltriple a.nu";
    assert_eq!(project.ok(changed), "28\n");
}

#[test]
fn several_modules_make_one_program() {
    let main = "(stmts (imp (proc :seven.0.b (params) (i 32) . .))
        (proc :main.c (params) (i 32) . (stmts (ret (call seven.0.b)))))";
    let library = "(stmts\n(proc :seven.0.b (params) (i 32) . (stmts (ret 7))))";
    let project = Project::with(&[("a.nif", main), ("b.nif", library), ("c.nif", library)]);
    assert_eq!(project.ok("nifc build a.nif b.nif; ./a || echo $?"), "7\n");
    assert!(project.fails("nifc build a.nif b.nif c.nif", 1, "c.nif:2:").contains("b.nif:2:"));
}

#[test]
fn the_compiler_and_its_flags_are_the_users() {
    let project = Project::with(&[HELLO_NURL]);
    let commands = |line: &str| project.ok(&format!("NIFC_CACHE_DIR=cache {line} -v a.nu 2>&1"));
    let by_variable = commands("CC='cc -DONE' CFLAGS='-DTWO' nifc build -O0 -g");
    assert!(
        by_variable.lines().all(|line| line.starts_with("cc -DONE ") && line.contains("-DTWO"))
    );
    assert!(by_variable.contains(" -O0 ") && by_variable.contains(" -g "));
    assert!(commands("CC=absent nifc build -O0 --cc 'env cc'").starts_with("env cc "));
}

#[test]
fn failures_of_the_toolchain_exit_with_3_and_leave_nothing() {
    let project = Project::with(&CALLING_C);
    project.fails("CC=no-such-cc nifc build a.nu", 3, "cannot run the C compiler `no-such-cc`");
    project.fails("nifc build a.nu --cc false", 3, "`false` ended with");
    assert!(project.fails("nifc build a.nu", 3, "linking failed").contains("triple"));
    assert!(project.fails("nifc build a.nu triple.c", 3, "failed on triple.c").contains("FACTOR"));
    project.fails("nifc build a.nu --target nonsense", 2, "nonsense");
    assert_eq!(project.ok("ls -A"), "a.nu\ntriple.c\n");
}

#[test]
fn a_library_cannot_be_run() {
    Project::with(&[("a.nu", "@ one → i { ^ 1 }")]).fails("nifc run a.nu", 1, "has no `main`");
}

#[test]
fn an_interrupt_leaves_nothing() {
    use std::os::unix::process::{CommandExt, ExitStatusExt};

    // The compiler does what Ctrl-C would: it signals its whole process group, which is the test's.
    let compiler = "#!/bin/sh\ncase \"$*\" in *' -c '*) kill -INT 0;; *) exec cc \"$@\";; esac\n";
    let project = Project::with(&[HELLO_NURL, ("interrupted-cc", compiler)]);
    let script =
        "chmod +x interrupted-cc; NIFC_CACHE_DIR=cache exec nifc build --cc ./interrupted-cc a.nu";
    let output = project.shell(script).process_group(0).output().unwrap();
    assert_eq!(output.status.signal(), Some(libc::SIGINT));
    assert_eq!(String::from_utf8_lossy(&output.stderr), "nifc: interrupted\n");
    assert_eq!(
        project.ok("ls -A . cache/drafts"),
        ".:\na.nu\ncache\ninterrupted-cc\n\ncache/drafts:\n"
    );
}

#[test]
fn a_program_for_another_machine_is_not_taken_for_a_script() {
    let compiler = "#!/bin/sh\nfor last; do :; done; case $last in */*) echo 'exit 9' > $last; chmod +x $last;; esac\n";
    let project = Project::with(&[HELLO_NURL, ("cross-cc", compiler)]);
    let script = "chmod +x cross-cc
        NIFC_CACHE_DIR=cache nifc run --cc ./cross-cc --target s390x-linux-gnu a.nu";
    project.fails(script, 3, "cannot run a.nu");
}

#[test]
fn a_long_build_shows_its_progress_on_a_terminal_only() {
    // The compiler waits until the test has seen the progress.
    let compiler = "#!/bin/sh
        case \"$*\" in *' -c '*) until [ -e seen ]; do sleep 0.1; done;; esac; exec cc \"$@\"\n";
    let project = Project::with(&[HELLO_NURL, ("slow-cc", compiler)]);
    let build = "chmod +x slow-cc; NIFC_CACHE_DIR=cache nifc build -v -O0 --cc ./slow-cc a.nu";
    let shown = terminal::session(project.shell(build), |so_far| {
        if so_far.contains("compiling C: 0 of ") {
            project.write("seen", "");
        }
    });
    let screen = terminal::screen(&shown);
    assert!(
        screen.len() > 2 && screen.iter().all(|line| line.starts_with("./slow-cc ")),
        "{shown:?}"
    );

    let piped = project.ok(&format!("rm -r seen cache; (sleep 2; touch seen) & {build} 2>&1"));
    assert!(!piped.contains("compiling C"), "{piped}");
}

#[test]
fn timings_name_the_steps() {
    let project = Project::with(&[HELLO_NURL]);
    let timings = project.ok("NIFC_CACHE_DIR=cache nifc build -O0 --timings a.nu 2>&1");
    for step in ["parse", "emit C", "cc a.nu", "link", "total"] {
        assert!(timings.contains(&format!(" ms  {step}\n")), "{timings}");
    }
}
