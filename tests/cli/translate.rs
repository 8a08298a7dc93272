//! `translate`, `check`, `dialects`, and where results go.

use common::project::{HELLO_JAPL, HELLO_NURL, Project};

const IMPORTING: [(&str, &str); 2] = [
    ("main.nu", "$ `lib/twice.nu`\n@ main → i { ( nurl_print_int ( twice 21 ) ) ^ 0 }\n"),
    ("lib/twice.nu", "@ twice i n → i { ^ * n 2 }\n"),
];

#[test]
fn the_c_is_one_file_that_any_compiler_builds() {
    let project = Project::with(&[HELLO_JAPL, HELLO_NURL]);
    for file in ["a.jpl", "a.nu"] {
        assert_eq!(
            project.ok(&format!("nifc translate {file} | cc -x c - -lm; ./a.out")),
            "hello\n"
        );
    }
}

#[test]
fn a_stage_needs_no_other_file() {
    let project = Project::with(&IMPORTING);
    project.ok("mkdir elsewhere; nifc translate main.nu -o direct.c
        for dialect in nurl-parsed nif-c; do for version in 24 24b 26 27; do
            nifc translate main.nu --to $dialect --nif $version |
                (cd elsewhere; nifc translate -) | cmp - direct.c
        done; done");
}

#[test]
fn standard_input_takes_its_language_from_an_option() {
    let project = Project::with(&[HELLO_JAPL]);
    assert!(
        project.ok("nifc translate - --from japl --to japl-parsed < a.jpl").contains("<stdin>")
    );
    project.fails("nifc translate - < a.jpl", 1, "<stdin>:1:1");
}

#[test]
fn kept_stages_sort_in_their_order_and_name_their_dialect() {
    let project = Project::with(&[HELLO_NURL]);
    let stages = project.ok("nifc translate a.nu --keep stages -o a.c; ls stages");
    assert!(stages.starts_with("01-nurl-parsed.nif\n") && stages.ends_with("-nif-c.nif\n"));
    for stage in stages.lines() {
        let dialect = stage[3..].trim_end_matches(".nif");
        project.ok(&format!("grep -F '(.dialect \"{dialect}\")' stages/{stage}"));
    }
    let resumed = project.ok("nifc translate stages/02-* --keep stages -o a.c; ls stages");
    assert_eq!(resumed, stages);
}

#[test]
fn only_the_stable_dialects_outlive_their_version() {
    let project = Project::with(&[HELLO_NURL]);
    let aged =
        |to| format!("nifc translate a.nu --to {to} | sed 's/\"nifc [0-9.]*\"/\"nifc 0.0.1\"/'");
    project.ok(&format!("{} | nifc check -", aged("nurl-parsed")));
    for dialect in ["nif-core", "nif-c"] {
        project.ok(&format!("{0} | nifc fmt -; {0} | nifc inspect -", aged(dialect)));
        project.fails(
            &format!("{} | nifc check -", aged(dialect)),
            1,
            "translate the source again",
        );
    }
}

#[test]
fn options_that_change_meaning_travel_in_the_file() {
    let project = Project::with(&[(
        "a.nu",
        "@ main → i { : [i xs [i | 1 2 ] : i k ( nurl_argc ) ^ . xs k }",
    )]);
    project.ok("nifc translate a.nu --unchecked --to nurl-parsed | nifc translate - -o resumed.c
        nifc translate a.nu --unchecked | cmp - resumed.c");
    project.fails("nifc translate a.nu | cmp - resumed.c >&2", 1, "differ");
}

#[test]
fn an_external_runtime_comes_from_its_own_command() {
    let project = Project::with(&[HELLO_NURL]);
    let script = "nifc runtime rt; nifc translate a.nu --runtime extern -o a.c
        cc -Irt a.c rt/*.c rt/nurl/*.c -lm; ./a.out";
    assert_eq!(project.ok(script), "hello\n");
}

#[test]
fn units_compile_apart() {
    let project = Project::with(&[HELLO_JAPL]);
    let script =
        "nifc translate a.jpl --units 3 -o a.c; ls; cc -std=c99 -Wall -Werror a.*.c -lm; ./a.out";
    assert_eq!(project.ok(script), "a.1.c\na.2.c\na.3.c\na.jpl\nhello\n");
    project.fails("nifc translate a.jpl --units 3", 2, "need -o");
}

#[test]
fn c_calls_a_library_through_its_header() {
    let caller = "#include \"twice.h\"\nint main(void) { return (int)twice(21); }\n";
    let project = Project::with(&[IMPORTING[1], ("main.c", caller)]);
    let script = "nifc translate lib/twice.nu -o twice.c --header twice.h
        cc -std=c99 -Wall -Werror main.c twice.c -lm; ./a.out || echo $?
        nifc build main.c lib/twice.nu; ./main || echo $?";
    assert_eq!(project.ok(script), "42\n42\n");
}

#[test]
fn line_directives_point_at_the_source() {
    let project = Project::with(&[HELLO_NURL]);
    assert!(project.ok("nifc translate a.nu --line-directives").contains(" \"a.nu\"\n"));
    assert!(!project.ok("nifc translate a.nu").contains("#line"));
}

#[test]
fn a_depfile_lists_the_imports() {
    let project = Project::with(&IMPORTING);
    let rules = project.ok("nifc translate main.nu -o main.c --depfile main.d; cat main.d");
    assert_eq!(rules, "main.c: main.nu lib/twice.nu\nlib/twice.nu:\n");
    project.fails("nifc translate main.nu --depfile main.d", 2, "need -o");
}

#[test]
fn imports_are_found_in_the_include_folders() {
    let project = Project::with(&[("a.jpl", "import far;"), ("libs/far.jpl", "")]);
    project.ok("nifc check a.jpl -I libs");
    project.fails("nifc check a.jpl", 1, "far");
}

#[test]
fn check_goes_through_every_file() {
    let project = Project::with(&[HELLO_JAPL, ("b.nu", "@ main → i { ^ b }"), ("c.jpl", "var;")]);
    assert_eq!(project.ok("nifc check a.jpl 2>&1"), "");
    let messages = project.fails("nifc check b.nu a.jpl c.jpl", 1, "b.nu:1:");
    assert!(messages.contains("c.jpl:1:"));
}

#[test]
fn an_output_is_whole_or_untouched() {
    let project = Project::with(&[HELLO_JAPL, ("bad.jpl", "var;"), ("out.c", "earlier")]);
    project.fails("nifc translate bad.jpl -o out.c", 1, "bad.jpl:1:");
    project.fails("ulimit -f 1; nifc translate a.jpl -o out.c", 3, "cannot write out.c");
    project.fails(
        "nifc translate a.jpl -o out.c --depfile d --header no/h",
        3,
        "cannot write no/h",
    );
    project.fails("nifc translate a.jpl -o out.c --header ./out.c", 2, "two results");
    assert_eq!(project.ok("cat out.c; ls -A"), "earliera.jpl\nbad.jpl\nout.c\n");
    project.fails("nifc translate a.jpl -o nowhere/out.c", 3, "cannot write nowhere/out.c");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let project = Project::with(&[HELLO_NURL]);
    for command in ["translate a.nu >", "translate a.nu -o", "build a.nu -o"] {
        project.fails(&format!("nifc {command} /dev/full"), 3, "No space left on device");
    }
}

#[test]
fn no_input_is_ever_overwritten() {
    let project = Project::with(&IMPORTING);
    project.write("a.nif", "(stmts)");
    project.ok("ln -s main.nu link; echo > x.c; mkdir copy; cp -r a.nif lib link main.nu x.c copy");
    for command in [
        "translate main.nu -o ./main.nu",
        "translate main.nu -o link",
        "translate main.nu -o lib/twice.nu",
        "translate main.nu -o main.c --depfile main.nu",
        "build main.nu x.c -o x.c",
        "fmt a.nif -o a.nif",
        "inspect main.nu --html lib/../main.nu",
    ] {
        project.fails(&format!("nifc {command}"), 2, "is also an input");
    }
    project.ok("diff -r --exclude copy . copy");
}

#[test]
fn a_closed_pipe_ends_nifc_quietly() {
    let project = Project::with(&[("a.nif", &format!("(stmts {})", "(a b)".repeat(50_000)))]);
    assert_eq!(project.ok("{ nifc fmt a.nif | head -n 1; } 2>&1"), "(.nif24)\n");
}

#[test]
fn wrong_usage_exits_with_2() {
    let project = Project::with(&[HELLO_NURL, ("a.txt", "")]);
    for (arguments, message) in [
        ("", "Usage"),
        ("translate", "<FILE>"),
        ("translate a.txt", "--from"),
        ("translate a.nu --to cobol", "`cobol` is not a dialect"),
        ("translate a.nu --to japl-parsed", "no way from nurl-parsed to japl-parsed"),
        ("translate a.nu --edition 9", "nurl has no edition 9"),
        ("build a.nu -O7", "0..=3"),
    ] {
        project.fails(&format!("nifc {arguments}"), 2, message);
    }
    project.fails("nifc run absent.nu", 1, "cannot read absent.nu");
}

#[test]
fn dialects_lists_the_graph() {
    let project = Project::with(&[]);
    let list = project.ok("nifc dialects");
    assert!(list.contains("japl-parsed (stable)\n") && list.contains("-> nurl-typed"), "{list}");
    assert!(project.ok("nifc dialects --dot").starts_with("digraph {"));
}

#[test]
fn completions_know_the_commands() {
    let script = "source <(nifc completions bash)
        COMP_WORDS=(nifc tr); COMP_CWORD=1; _nifc nifc tr nifc; echo $COMPREPLY";
    assert_eq!(Project::with(&[]).ok(script), "translate\n");
}

#[test]
fn the_manual_has_every_command_and_option() {
    let project = Project::with(&[]);
    let manual = include_str!("../../docs/cli.md");
    let help = project.ok("nifc --help");
    let commands = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands = commands.map_while(|line| line.split_whitespace().next());
    for command in commands.filter(|&command| command != "help") {
        assert!(manual.contains(&format!("nifc {command}")), "{command}");
        let help = project.ok(&format!("nifc {command} -h"));
        assert!(help.contains("\nExamples:\n"), "{command}");
        let lines = help.lines().map(str::trim_start).filter(|line| line.starts_with('-'));
        for option in lines.filter_map(|line| line.split([' ', ',']).next()) {
            assert!(manual.contains(&format!("`{option}")), "{command} {option}");
        }
    }
}
