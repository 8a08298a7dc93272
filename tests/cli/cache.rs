//! The build cache does all the work that is needed, and no more.

use common::project::{HELLO_NURL, Project};

const MAIN: (&str, &str) = ("a.nu", "$ `n.nu`\n@ main → i { ( nurl_print_int ( n ) ) ^ 0 }");

fn returning(value: i32) -> String {
    format!("@ n → i {{ ^ {value} }}")
}

/// What the program printed, and how many times the C compiler ran.
fn run(project: &Project, prefix: &str, options: &str) -> (String, usize) {
    let script = format!("{prefix} NIFC_CACHE_DIR=cache nifc run -v -O0 {options} a.nu 2>commands");
    (project.ok(&script), project.ok("cat commands").lines().count())
}

#[test]
fn only_what_changed_is_compiled() {
    let project = Project::with(&[MAIN, ("n.nu", &returning(1))]);
    let (_, cold) = run(&project, "", "");
    assert_eq!(run(&project, "", ""), ("1\n".into(), 0));
    project.write("n.nu", returning(2));
    assert_eq!(run(&project, "", ""), ("2\n".into(), 2), "one compile and one link");
    assert_eq!(run(&project, "", "-g").1, cold);
    assert_eq!(run(&project, "CFLAGS=-DOTHER", "").1, cold);
}

#[test]
fn a_new_compiler_under_the_old_name_is_noticed() {
    let project = Project::with(&[HELLO_NURL, ("bin/my-cc", "#!/bin/sh\nexec cc \"$@\"\n")]);
    let prefix = "chmod +x bin/my-cc; PATH=$PWD/bin:$PATH CC=my-cc";
    let (_, cold) = run(&project, prefix, "");
    assert_eq!(run(&project, prefix, "").1, 0);
    project.ok("echo '# upgraded' >> bin/my-cc");
    assert_eq!(run(&project, prefix, "").1, cold);
}

#[test]
fn a_header_of_the_users_is_never_stale() {
    let module = r#"(stmts (incl "n.h") (proc :main.c (params) (i 32) . (stmts (ret N.c))))"#;
    let project = Project::with(&[("src/a.nif", module)]);
    for value in ["3", "4"] {
        project.write("src/n.h", format!("#define N {value}\n"));
        assert_eq!(project.ok("nifc run src/a.nif || echo -n $?"), value);
    }
}

#[test]
fn parallel_runs_share_a_cold_cache() {
    let project = Project::with(&[HELLO_NURL]);
    let script = "export NIFC_CACHE_DIR=cache
        for n in 1 2 3 4; do nifc run -O0 a.nu 2>&1 & done; wait; ls -A cache/drafts";
    assert_eq!(project.ok(script), "hello\n".repeat(4));
}

#[test]
fn nifc_works_without_a_cache() {
    let project = Project::with(&[HELLO_NURL]);
    let script =
        "mkdir tmp; NIFC_CACHE_DIR=a.nu/cache TMPDIR=$PWD/tmp nifc run -O0 a.nu 2>&1; ls -A tmp";
    assert_eq!(project.ok(script), "hello\n");
}

#[test]
fn an_edit_compiles_one_unit_of_many() {
    let program = |edited: i32| {
        let functions = (0..40).map(|n| format!("@ f{n} i x → i {{ ^ + ( f{} x ) {n} }}\n", n + 1));
        let last = format!("@ f40 i x → i {{ ^ * x {edited} }}\n");
        functions.collect::<String>() + &last + "@ main → i { ( nurl_print_int ( f0 1 ) ) ^ 0 }"
    };
    let project = Project::with(&[("a.nu", &program(2))]);
    assert_eq!(run(&project, "", "--units 8").0, "782\n");
    project.write("a.nu", program(3));
    assert_eq!(run(&project, "", "--units 8"), ("783\n".into(), 2), "one compile and one link");
}
