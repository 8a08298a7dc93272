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
fn run_leaves_a_closed_stream_closed() {
    let project = Project::with(&[HELLO_NURL]);
    project.fails("nifc run a.nu >&-", 1, "cannot write to standard output");
    assert_eq!(project.ok("nifc run a.nu <&- 2>&-"), "hello\n");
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
fn warnings_about_the_users_c_are_shown() {
    let project = Project::with(&[HELLO_NURL, ("b.c", "char narrow(void) { return 300; }\n")]);
    for _ in 0..2 {
        let messages = project.ok("nifc build a.nu b.c 2>&1");
        assert!(messages.contains("b.c:1:") && messages.contains("warning"), "{messages}");
    }
}

#[test]
fn a_compiler_that_does_not_take_gccs_options_is_named_as_such() {
    let like_msvc = ("cl", "exec cc -D_MSC_VER=1940 -U__clang__ -ffreestanding -I. \"$@\"");
    let project = Project::with(&[HELLO_NURL, like_msvc, ("stdio.h", ""), ("stdint.h", "")]);
    project.fails("nifc build a.nu --cc 'sh cl'", 3, "takes gcc's options");
    project.fails("PATH=$PWD $(command -v nifc) build a.nu", 3, "install gcc, clang or zig");
}

#[test]
fn a_compiler_that_writes_nothing_is_not_believed() {
    Project::with(&[HELLO_NURL]).fails("nifc build a.nu --cc true", 3, "wrote no result");
}

#[test]
fn flags_are_those_of_a_build() {
    let project = Project::with(&[HELLO_NURL]);
    project.write("settings", r#"export NIFC_CACHE_DIR=cache CC=cc CFLAGS="-DA='b c'""#);
    let printed = |command: &str| project.ok(&format!(". ./settings; nifc {command} 2>&1"));
    let (compiling, linking) = (printed("flags -O0"), printed("flags --link -lc -lnot-there"));
    assert_eq!(compiling, "-ffp-contract=off -O0 '-DA=b c'\n");
    assert_eq!(linking, "-lc -lm\n");
    let commands = printed("build -v -O0 a.nu");
    let start = format!("cc {} ", compiling.trim_end());
    assert!(commands.lines().all(|line| line.starts_with(&start)), "{commands}");
    assert_eq!(printed("flags -- -g -O1"), "-ffp-contract=off -O2 -g -O1\n");
}

#[test]
fn c_refuses_the_runtime_of_another_nifc() {
    let project = Project::with(&[HELLO_NURL]);
    project.ok("nifc runtime r; nifc translate a.nu --runtime extern -o a.c; cc -Ir -c a.c");
    let older = "grep -v NIFC_VERSION r/nifc.h > older; mv older r/nifc.h; cc -Ir -c a.c";
    project.fails(older, 1, "run `nifc runtime` again");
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
    // This compiler says that it is for s390x, and writes what a shell would run.
    let compiler = r#"for last; do :; done
        case "$*" in *' -E '*) exec cc -U__x86_64__ -U__aarch64__ -D__s390x__ -ffreestanding -I. "$@";; esac
        echo 'exit 9' > $last"#;
    let project = Project::with(&[HELLO_NURL, ("cross-cc", compiler), ("stdio.h", "")]);
    let script = "NIFC_CACHE_DIR=cache nifc run --cc 'sh cross-cc' a.nu";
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
