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

const EXITS_WITH_N: (&str, &str) =
    ("a.nif", r#"(stmts (incl "<n.h>") (proc :main.c (params) (i 32) . (stmts (ret N.c))))"#);

/// The exit code of `a.nif`, and whether the C compiler ran.
fn exit_code(project: &Project, prefix: &str) -> (String, bool) {
    let script =
        format!("{prefix} NIFC_CACHE_DIR=cache nifc run -v a.nif 2>commands || echo -n $?");
    (project.ok(&script), !project.ok("cat commands").is_empty())
}

#[test]
fn a_header_is_watched_however_it_is_found() {
    for prefix in [
        "CPPFLAGS=-Iinc",
        "CFLAGS='-isystem inc'",
        "CFLAGS=@flags",
        "CPATH=inc",
        "C_INCLUDE_PATH=inc",
        "CC='cc -I inc'",
        "CC='sh wrapper'",
    ] {
        let wrapper = ("wrapper", "exec cc -Iinc \"$@\"");
        let project = Project::with(&[EXITS_WITH_N, ("flags", "-Iinc"), wrapper]);
        for value in ["3", "4"] {
            // As after `cp -p` or `tar x`, neither the size nor the time tells.
            project.write("inc/n.h", format!("#define N {value}\n"));
            project.ok("touch -t 202001010000 inc/n.h");
            assert_eq!(exit_code(&project, prefix), (value.into(), true), "{prefix}");
            assert_eq!(exit_code(&project, prefix), (value.into(), false), "{prefix}");
        }
    }
}

#[test]
fn a_new_header_that_hides_the_old_one_is_noticed() {
    let nested = ("last/n.h", "#include <deep/m.h>\n");
    let project = Project::with(&[EXITS_WITH_N, nested, ("last/deep/m.h", "#define N 3\n")]);
    let prefix = "CPPFLAGS=-Ifirst CPATH=last";
    assert_eq!(exit_code(&project, prefix).0, "3");
    project.write("first/other.h", "");
    assert_eq!(exit_code(&project, prefix), ("3".into(), false));
    project.write("first/deep/m.h", "#define N 4\n");
    assert_eq!(exit_code(&project, prefix).0, "4");
    project.write("first/n.h", "#define N 5\n");
    assert_eq!(exit_code(&project, prefix).0, "5");
}

#[test]
fn a_header_that_changes_while_it_is_compiled_is_read_again() {
    let compiler = r#"cc -I. "$@" && case "$*" in *' -c '*) echo '#define N 4' > n.h;; esac"#;
    let project = Project::with(&[EXITS_WITH_N, ("n.h", "#define N 3\n"), ("editing", compiler)]);
    assert_eq!(exit_code(&project, "CC='sh editing'").0, "3");
    assert_eq!(exit_code(&project, "CC='sh editing'").0, "4");
}

#[test]
fn a_file_of_flags_is_watched() {
    let project = Project::with(&[EXITS_WITH_N, ("n.h", ""), ("outer", "-I. @inner")]);
    for prefix in ["CFLAGS=@outer", "CPPFLAGS=@outer", "CC='cc @outer'"] {
        for value in ["3", "4"] {
            project.write("inner", format!("-DN={value}\n"));
            assert_eq!(exit_code(&project, prefix).0, value, "{prefix}");
        }
    }
}

/// Ways to damage the files that `$files` finds.
const DAMAGE: [&str; 4] = [
    "$files -delete",
    "$files -exec sh -c ': > $0' {} ';'",
    "$files -exec sh -c 'head -c $(($(wc -c < $0) / 2)) $0 > half; cat half > $0' {} ';'",
    "rm -rf cache",
];

#[test]
fn a_damaged_cache_is_mended() {
    let project = Project::with(&[MAIN, ("n.nu", &returning(0))]);
    run(&project, "", "");
    let mut value = 0;
    for damage in DAMAGE {
        for kinds in ["! -name *.*", "( -name *.o -o -name *.[ch] )", ""] {
            project.ok(&format!("set -f; files='find cache -type f {kinds}'; {damage}"));
            assert_eq!(run(&project, "", "").0, format!("{value}\n"), "{damage} on {kinds}");
            value += 1;
            project.write("n.nu", returning(value));
            assert_eq!(run(&project, "", "").0, format!("{value}\n"), "{damage} on {kinds}");
            assert_eq!(run(&project, "", "").1, 0, "{damage} on {kinds}");
        }
    }
}

#[test]
fn damage_in_the_middle_of_a_build_does_no_harm() {
    for damage in DAMAGE {
        for moment in ["*' -c '*", "*' -lm '*"] {
            let compiler = format!(
                r#"files='find cache -type f'
                case "$*" in {moment}) mkdir struck 2>log && {damage} 2>log;; esac; exec cc "$@""#
            );
            let project = Project::with(&[HELLO_NURL, ("cleaner", &compiler)]);
            for _ in 0..2 {
                assert_eq!(
                    run(&project, "", "--cc 'sh cleaner'").0,
                    "hello\n",
                    "{damage} {moment}"
                );
            }
            assert!(project.path("struck").exists());
        }
    }
}

#[test]
fn a_cached_program_that_cannot_be_run_in_place_still_runs() {
    let project = Project::with(&[HELLO_NURL]);
    run(&project, "", "");
    assert_eq!(
        run(&project, "find cache -type f -exec chmod a-x {} +;", ""),
        ("hello\n".into(), 0)
    );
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
