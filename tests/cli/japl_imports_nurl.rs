//! A JAPL program with NURL files, as the command line builds it.

use common::project::Project;

const MAIN: (&str, &str) = ("a.jpl", "from kernels import twice;\nprint(twice(21));");
const KERNELS: (&str, &str) = ("kernels.nu", "$ `factor`\n@ twice i n → i { * n FACTOR }");
const FACTOR: (&str, &str) = ("factor.nu", ": i FACTOR 2");

#[test]
fn a_nurl_file_comes_after_every_japl_module() {
    let project = Project::with(&[
        ("a.jpl", "import math, far, lib.inner;\nprint(math.floor(1.5), far.n(), lib.inner.n);"),
        ("math.nu", "@ floor f x → i { 0 }"),
        ("far.nu", "@ n → i { 0 }"),
        ("include/far.jpl", "public fun n() { return 2; }"),
        ("lib/inner.jpl", "import beside_main;\npublic const n = beside_main.n();"),
        ("beside_main.nu", "@ n → i { 3 }"),
    ]);
    assert_eq!(project.ok("nifc run --cc tcc -I include a.jpl"), "1 2 3\n");
}

#[test]
fn the_depfile_and_the_cache_know_the_nurl_files() {
    let project = Project::with(&[MAIN, KERNELS, FACTOR]);
    let rules = project.ok("nifc translate a.jpl -o a.c --depfile a.d; head -1 a.d");
    assert_eq!(rules, "a.c: a.jpl kernels.nu factor.nu\n");
    assert_eq!(project.ok("nifc run --cc tcc a.jpl"), "42\n");
    project.write("factor.nu", ": i FACTOR 3");
    assert_eq!(project.ok("nifc run --cc tcc a.jpl"), "63\n");
    project.write("kernels.jpl", "public fun twice(n) { return 0; }");
    assert_eq!(project.ok("nifc run --cc tcc a.jpl"), "0\n");
}

#[test]
fn the_parsed_stage_needs_no_source() {
    let project = Project::with(&[MAIN, KERNELS, FACTOR]);
    project.ok("nifc translate a.jpl --to japl-parsed -o a.nif; rm *.jpl *.nu");
    assert_eq!(project.ok("nifc run --cc tcc a.nif"), "42\n");
    project.ok(
        "sed s/nurl-parsed/nurl-typed/ a.nif > later.nif; sed s/'(binary'/'(what'/ a.nif > b.nif",
    );
    project.fails("nifc translate later.nif", 1, "a program in `nurl-typed` cannot be imported");
    project.fails("nifc translate b.nif", 1, "`what` is not a form of nurl-parsed");
}

#[test]
fn the_c_is_one_file_or_several_with_the_lines_of_both_languages() {
    let project = Project::with(&[MAIN, KERNELS, FACTOR]);
    let text = project.ok("nifc translate a.jpl --line-directives --runtime extern");
    assert!(text.contains("#line 2 \"kernels.nu\"") && text.contains("\"a.jpl\""));
    assert!(!text.contains("jp_push"), "the call is a plain one");
    assert_eq!(project.ok("nifc translate a.jpl | tcc -o one - -lm; ./one"), "42\n");
    assert_eq!(project.ok("nifc run --cc tcc -g --units 3 a.jpl"), "42\n");
}

#[test]
fn a_library_that_a_nurl_file_names_is_linked() {
    let project = Project::with(&[
        (
            "a.jpl",
            "import mine;\nprint(1);\nmine.shout(\"two\");\nprint(3);\nmine.shout(\"four\");",
        ),
        ("mine.nu", "& `libmine` @ shout s text → v"),
        (
            "mine.c",
            "#include <stdio.h>\nvoid shout(const char *text) { printf(\"%s!\\n\", text); }",
        ),
    ]);
    project.ok("cc -c mine.c; ar rcs libmine.a mine.o");
    assert_eq!(project.ok("nifc run --cc tcc -L . a.jpl"), "1\ntwo!\n3\nfour!\n");
}

#[test]
fn unchecked_reaches_the_nurl_files() {
    let at = ("kernels.nu", "@ at [i values i k → i { . values k }");
    let project = Project::with(&[("a.jpl", "import kernels;\nkernels.at([1], 1);"), at]);
    project.fails("nifc run --cc tcc a.jpl", 101, "kernels.nu:1: error: slice index out of range");
    assert!(
        !project.ok("nifc translate a.jpl --unchecked --runtime extern").contains("nurl_index")
    );
}

#[test]
fn a_fault_in_a_nurl_file_is_reported_there_once() {
    let project = Project::with(&[MAIN, ("b.jpl", "import kernels;\nimport a;")]);
    for text in ["@ twice i n → i { * n }", "@ twice i n → i { `text` }"] {
        project.write("kernels.nu", text);
        let messages = project.fails("nifc check b.jpl", 1, "kernels.nu:1:");
        assert_eq!(messages.matches("error").count(), 1, "{messages}");
    }
}
