//! Files as people save and name them.

use common::project::{HELLO_NURL, Project};

const PROGRAMS: [(&str, &str); 2] = [
    ("a.nu", "// é\n@ main → i {\n\t( nurl_print `two\nlines` )\n\t^ 0\n}\n"),
    ("a.jpl", "# é\nfun f() {\n\treturn \"\"\"two\nlines\"\"\";\n}\nprint(f());\n# end\n"),
];

#[test]
fn every_way_of_saving_gives_the_same_c() {
    for (name, text) in PROGRAMS {
        let project = Project::with(&[(name, text)]);
        let translate = format!("nifc translate {name} --line-directives --runtime extern");
        let clean = project.ok(&translate);
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for bytes in [
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into_bytes(),
        ] {
            project.write(name, bytes);
            assert_eq!(project.ok(&translate), clean);
        }
    }
}

#[test]
fn another_encoding_is_named_where_it_shows() {
    let project = Project::with(&[("a.jpl", "import b;")]);
    project.write("b.jpl", b"\nprint(\"caf\xE9\");");
    assert!(project.fails("nifc check a.jpl", 1, "b.jpl:2:11").contains("Latin-1"));
}

#[test]
fn what_an_editor_does_to_a_character_is_named() {
    for (name, text, cause) in [
        ("a.nu", "@ main -> v {}", "its arrow as `→`"),
        ("a.nu", "@ main â†’ v {}", "read as Windows-1252"),
        ("a.nu", "@ main ? v {}", "turns each into `?`"),
        ("a.nu", "@ main\u{a0}→ v {}", "NO-BREAK SPACE"),
        ("a.nu", "@ main → v { ( nurl_print ‘a’ ) }", "typographic quote"),
        ("a.jpl", "print(“a”);", "typographic quote"),
    ] {
        Project::with(&[(name, text)]).fails(&format!("nifc check {name}"), 1, cause);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_folder_need_not_be_named_in_utf8() {
    let project = Project::with(&[("d/a.jpl", "import b;"), ("d/b.jpl", "print(7);")]);
    assert_eq!(project.ok("mv d $'caf\\xE9'; nifc run caf*/a.jpl"), "7\n");
}

#[test]
fn any_path_stays_text() {
    let failing = "@ main → i { ^ / 1 - ( nurl_argc ) 1 }";
    for name in ["A.NU", "-o.nu", "@a.nu", "it's \"é\" $(touch x) ??/ */ %s\\.nu", "two\nlines.nu"]
    {
        let project = Project::with(&[(name, failing)]);
        let quoted = shlex::try_quote(name).unwrap();
        project.fails(&format!("nifc run -- {quoted}"), 101, &format!("{name}:1"));
        project.ok(&format!(
            "nifc translate --to nif-c -- {quoted} | nifc translate - --line-directives |
                cc -std=c99 -Wall -Werror -fsyntax-only -x c -; test ! -e x"
        ));
    }
}

#[test]
fn what_is_not_a_source_is_refused() {
    let project = Project::with(&[HELLO_NURL]);
    project.fails("mkdir folder.nu; nifc check folder.nu", 1, "cannot read folder.nu");
    project.fails("truncate -s 65M large.nu; nifc check large.nu", 1, "limit of 64 MiB");
    project.fails("nifc check --from japl - < large.nu", 1, "limit of 64 MiB");
}

#[test]
fn the_tokens_of_a_program_are_limited() {
    let project = Project::with(&[
        ("a.jpl", "import b;"),
        ("b.jpl", &"1;".repeat(2_499_999)),
        ("a.nu", &"@".repeat(5_000_001)),
        ("remarks.nu", &format!("// {}\n{}", "@ ".repeat(5_000_001), HELLO_NURL.1)),
    ]);
    project.fails("nifc check a.jpl", 1, "b.jpl:1:4999998");
    project.fails("nifc check a.nu", 1, "limit of 5 million tokens");
    project.ok("nifc check remarks.nu");
}

#[test]
fn the_nodes_of_a_tree_are_limited() {
    let (row, rows) = (".".repeat(58), "R ".repeat(1_750_000));
    let project = Project::with(&[("a.nif", &format!("(.nif24) (.i R (a {row})) (stmts {rows})"))]);
    project.fails("nifc check a.nif", 1, "limit of 100 million nodes");
}

#[test]
fn a_huge_name_is_abridged() {
    let name = "x".repeat(1_000_000);
    let project = Project::with(&[
        ("a.jpl", &format!("var {name}a; {name}b;")),
        ("a.nu", &format!("@ main → i {{ : i {name}a 1  {name}b }}")),
    ]);
    for file in ["a.jpl", "a.nu"] {
        assert!(project.fails(&format!("nifc check {file}"), 1, "xxx…xxx").len() < 1000);
    }
}

#[test]
fn nesting_is_refused_at_its_limit() {
    let project = Project::with(&[
        ("a.jpl", &format!("print({}", "([".repeat(100_000))),
        ("a.nu", &format!("@ main → i {{ {}", "( f { ".repeat(100_000))),
        ("a.nif", &"(stmts ".repeat(100_000)),
    ]);
    for file in ["a.jpl", "a.nu", "a.nif"] {
        assert!(project.fails(&format!("nifc check {file}"), 1, "limit").len() < 1000);
    }
}
