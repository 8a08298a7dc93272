//! `fmt` and `inspect`.

use common::project::Project;

const FOREIGN: (&str, &str) = (
    "m.nif",
    "(.nif24)(.dialect \"theirs\")(.k C call)
0,1,m.nim(stmts ,1 #counts#(proc :down.0 (params (param :n.0))
(stmts 2,1(C down.0 n.0) (C log.0 +1)))
(C down.0 +3))",
);

#[test]
fn fmt_keeps_the_spelling_unless_told() {
    let project = Project::with(&[FOREIGN]);
    insta::assert_snapshot!(project.ok("nifc fmt m.nif; nifc fmt m.nif --nif 27 --strip --compact"), @r#"
    (.nif24)
    (.dialect "theirs")
    0,1,m.nim(stmts
      ,1#counts#(proc :down.0 (params (param :n.0))
        (stmts
          2,1(call down.0 n.0)
          (call log.0 +1)))
      (call down.0 +3))
    (.nif27)
    (.dialect "theirs")
    (stmts(proc :down.0(params(param :n.0))(stmts(call down.0 n.0)(call log.0 1)))(call down.0 3))
    "#);
}

#[test]
fn fmt_check_tells_whether_a_file_would_change() {
    let project = Project::with(&[FOREIGN]);
    project.fails("nifc fmt m.nif --check", 1, "m.nif is not formatted");
    assert_eq!(project.ok("nifc fmt m.nif | nifc fmt - --check"), "");
    project.fails("echo '(a (b)' | nifc fmt -", 1, "<stdin>:1:1");
}

#[test]
fn a_symbol_keeps_its_module_under_another_file_name() {
    let project = Project::with(&[("m.s.nif", "(.nif26)(s f.0.)")]);
    let script =
        "nifc fmt m.s.nif -o m.t.nif; nifc fmt m.s.nif -o other.nif; tail -qn1 m.t.nif other.nif";
    assert_eq!(project.ok(script), "(s f.0.)\n(s f.0.m)\n");
}

#[test]
fn inspect_takes_any_dialect() {
    let project = Project::with(&[FOREIGN]);
    project.fails("nifc check m.nif", 1, "does not translate the dialect `theirs`");
    let script = "for report in '' --symbols '--show down' --calls; do nifc inspect m.nif $report; echo; done";
    insta::assert_snapshot!(project.ok(script), @r#"
    file       m.nif, 156 bytes
    spelling   NIF 24b
    dialect    theirs
    sources    m.nim
    nodes      16, nested 4 deep
    symbols    2 defined, 1 of them as code; 1 only used
    top level  1 proc, 1 call
    tags       3 call, 2 stmts, 1 proc, 1 params, 1 param

    down.0  proc      2 uses  m.nif:2:34 (from m.nim:2:1)
    n.0     param     1 use   m.nif:2:57 (from m.nim:2:1)
    log.0   external  1 use

    down.0 is defined at m.nif:2:34 (from m.nim:2:1)
    (proc :down.0 (params (param :n.0))
      (stmts
        (call down.0 n.0)
        (call log.0 1)))

    down.0 has 2 uses
      m.nif:3:14 (from m.nim:3:3)  in down.0  (stmts 2,1(C down.0 n.0) (C log.0 +1)))
      m.nif:4:4 (from m.nim:1:1)              (C down.0 +3))

    digraph calls {
        rankdir = LR
        node [shape = box]
        "down.0"
        "(top level)" [shape = plaintext]
        "log.0" [shape = plaintext]
        "down.0" -> "down.0"
        "(top level)" -> "down.0"
        "down.0" -> "log.0"
    }
    "#);
    project.fails("nifc inspect m.nif --show dwon", 1, "did you mean `down`?");
    assert!(project.ok("nifc inspect m.nif --html -").contains("(proc :down.0"));
}

#[test]
fn inspect_finds_the_functions_of_a_program() {
    let project = Project::with(&[
        ("a.nu", "@ leaf → i { ^ 1 }\n@ trunk → i { ^ ( leaf ) }\n@ main → i { ^ ( trunk ) }\n"),
        ("a.jpl", "fun leaf() { return 1; }\nfun trunk() { return leaf(); }\nprint(trunk());\n"),
    ]);
    for file in ["a.nu", "a.jpl"] {
        project.ok(&format!(
            r#"nifc inspect {file} --calls | grep '"trunk[.0-9a-z]*" -> "leaf'
            nifc inspect {file} --symbols | grep '^leaf.* 1 use  *{file}:1:'
            nifc inspect {file} --show leaf | grep '^  {file}:2:.* in trunk'
            nifc inspect {file} --to nif-c | grep '^dialect  *nif-c$'"#
        ));
    }
}

#[test]
fn inspect_lists_what_stayed_dynamic() {
    let program =
        "fun same(x) { return x + x; }\nprint(same(2));\nforeach (y : [1, \"a\"]) print(y + y);\n";
    let project = Project::with(&[("a.jpl", program), ("a.nu", "")]);
    let sites = project.ok("nifc inspect a.jpl --dynamic");
    assert!(!sites.is_empty() && sites.lines().all(|site| site.starts_with("a.jpl:3:")), "{sites}");
    project.fails("nifc inspect a.nu --dynamic", 2, "needs JAPL");
}

#[test]
fn inspect_says_where_mixed_values_come_from() {
    let program = "fun twice(x) { return x * 2; }
        var levels = [0, 0];
        levels[1] = 0.5;
        print(twice(levels[0]));
        class Box {} var box = Box();
        box.item = 1;
        box.item = 'a';
        print(box.item + box.item);";
    let sites = Project::with(&[("a.jpl", program)]).ok("nifc inspect a.jpl --dynamic");
    let said: Vec<_> =
        sites.lines().filter_map(|site| Some(site.split_once(" this ")?.1)).collect();
    let expected = [
        "operator works on mixed numbers: integer from line 2, float from line 3",
        "operator looks at its operands' types at run time: integer from line 6, string from line 7",
    ];
    assert_eq!(said, expected);
}
