use insta::assert_snapshot;
use proptest::prelude::*;

use super::parsed::Part;
use crate::diagnostic::Format;
use crate::japl::testing::{report, translate};
use crate::limits::SOURCE_NESTING;
use crate::testing::seeded;

/// Shows just the statements of a program of one file.
fn parsed(cases: &[&str]) -> String {
    report(cases, &[], |module| match module.root.children() {
        [only] => {
            let Part::File { body, .. } = Part::of(only) else { unreachable!() };
            body.iter().map(|statement| format!("{statement:#}\n")).collect()
        }
        _ => format!("{:#}", module.root),
    })
}

fn errors(text: &str) -> String {
    translate(text, &[], Format::Short).1
}

#[test]
fn declarations() {
    assert_snapshot!(parsed(&[
        "var a; public dynamic const b = 1;",
        "private static async fun f(a, b = 2,) { return; } fun g { return 1; }",
        "class C < A, B { var n = 0; fun m(self) {} }",
    ]));
}

#[test]
fn statements() {
    assert_snapshot!(parsed(&[
        "if (a) b; else if (c) { d; } else e;",
        "if (a) if (b) c; else d;",
        "while (a) { break; continue; }",
        "for (;;) a; for (var i = 0; i; i += 1) a; for (i = 0;;) a;",
        "foreach (x: xs) yield;",
        "try a; except A b; except (B, C) as e {} except {} finally c; else d;",
        "if (a) try b; except c(); else d;",
        "raise; raise E; defer a; assert a; del a; del a.b; del a[0];",
    ]));
}

#[test]
fn expressions() {
    assert_snapshot!(parsed(&[
        "a = b.c += d[0] = e or f and g == h < i + j * -k;",
        "a - b - c; not a is b; a + b << c | d;",
        "await a + b; x = yield a; [yield, -yield];",
        "a[:]; a[1:]; a[:2]; a[::3]; a[1:2:3](b,).c;",
        "(); (1); (1,); [1,]; x = {}; x = {1,}; x = {1: 2,}; lambda {}(); f(x = 1);",
        "iffy + notable + orange + f + r + infinite + 1or 2;",
    ]));
}

#[test]
fn literals() {
    assert_snapshot!(parsed(&[
        "[007, 0x7FFFFFFFFFFFFFFF, 0o17, 0b101, 1.5, 1E3, 25e-1, 1e999, nan, nil, true];",
        r#"["\101\x41\u0041\U00000041\N{latin capital letter a}", "\q\8", r"\n\"", b"\xff\u0"];"#,
        r#"f"{{{a}}} \N{DIGIT ONE} { {1: '}'}[1] }{f'{b}'}";"#,
        "'''a'b\nc\\\nd''';",
    ]));
}

#[test]
fn patterns_messages_and_specifiers() {
    assert_snapshot!(parsed(&[
        "const (a, (b,), (c), ()) = d;",
        "foreach ((k, _): d) (a.b, (c[0], d)) = e;",
        "assert a, b;",
        r#"f"{a:}{b:\x3e{c}.{d:2}f}}}";"#,
    ]));
}

#[test]
fn edition_0_3() {
    assert_snapshot!(parsed(&[
        "#!/usr/bin/env japl\n-2 ** 2 ** 3; // comment\n1 + 2 & 3 * 4;",
        "a /* one /* two */ ' */ + '//';",
        "a // b\n;",
        "a // b\n; // now both are comments",
        "// methods\nclass B < A { init(n = 1) { super.init(this); } size { return 1; } }",
        "# one kind\n// or the other",
        "// no floor division\nprint(7 // 2);",
        "/* one /* two */",
    ]));
}

#[test]
fn modules() {
    assert_snapshot!(parsed(&[
        "import a.b as c, math; from d import x as y z;\n\
            --- a/b.jpl\nimport d;\n--- lib/d.jpl\n// old\n",
        "import math;\n--- math.jpl\n",
        "import maths;",
        "import a;\n--- a.jpl\nimport b;\n--- b.jpl\nfun f { import a; }\n",
        "import main;",
    ]));
}

#[test]
fn power_warning() {
    assert_snapshot!(parsed(&["2 * 3 ** 2;", "-2 ** 2;", "(-2) ** 2 + 2 ** -2 * 3;"]));
}

#[test]
fn syntax_errors() {
    assert_snapshot!(parsed(&[
        "var a = 1 # one\n\nvar b = 2\nprint(a b, [c]);\nvar class = ;\nfine();",
        "fun f() {\n    if (a) {\n        b;\n}",
        "print(“hi there”);",
        "var café\u{a0}= 1;",
        "print(\"open);\nprint(1);",
        "if a < b { c; } elif (d) { e; }",
        "if (a && b) c++;",
        "for (x in xs) {}",
        "def f(a) {}",
        "class A { m(a) {} }",
        "f\"{x!r}\";",
    ]));
}

#[test]
fn habits_from_python_get_advice() {
    for (text, advice) in [
        ("a = b ? c : d;", "no conditional expression"),
        ("f(a if b else c);", "no conditional expression"),
        ("a = [b for b in c];", "no comprehensions"),
        ("if (a not in b) c;", "not collection.contains"),
        ("foreach (a, b : c) d;", "names to unpack"),
        ("fun f { return a, b; }", "goes in parentheses"),
        ("a = lambda (b) b;", "body of a lambda"),
        ("with a as b {}", "no `with`"),
        ("a = math.inf;", "need no module"),
        ("f(f\"{a[\"b\"]}\");", "ends the f-string"),
        ("import subprocess;", "`os.run`"),
        ("import os; os.environ;", "`os.env`"),
        ("str(1);", "`toString`"),
        ("sorted([], key = len);", "no keyword arguments"),
    ] {
        let (_, errors) = translate(text, crate::japl::PASSES.split_at(2).0, Format::Human);
        assert!(errors.contains(advice), "{text}: {errors}");
    }
    for text in ["a = b if (c) d; else e;", "f(f\"{{\" a);"] {
        let (_, errors) = translate(text, crate::japl::PASSES.split_at(1).0, Format::Human);
        assert!(!errors.contains("help"), "{text}: {errors}");
    }
}

#[test]
fn real_programs_are_within_the_limits() {
    let arms = "if (a) b; else ".repeat(5_000);
    assert_eq!(errors(&format!("{arms} c; [{}];", "1, ".repeat(100_000))), "");
    let nested = |depth| format!("{}{}", "{".repeat(depth), "}".repeat(depth));
    assert_eq!(errors(&nested(SOURCE_NESTING)), "");
    assert!(errors(&nested(SOURCE_NESTING + 2)).contains("nesting is too deep"));
}

#[test]
fn each_kind_of_nesting_has_a_limit() {
    let units = ["(", "[", "{", "x={", "f(", "a[", "if(a)", "try ", "yield ", "lambda{", "(a b"];
    for unit in units.into_iter().chain(["-", "a+", "a=", "a.", "a()+"]) {
        let found = errors(&format!("{}a;", unit.repeat(3 * SOURCE_NESTING)));
        let is_refused = found.contains(&SOURCE_NESTING.to_string()) || unit == "(a b";
        assert!(is_refused && found.lines().count() == 1, "{unit}: {found}");
    }
    let wide = "a, ".repeat(SOURCE_NESTING + 1);
    for pattern in [format!("var {}", "(".repeat(3 * SOURCE_NESTING)), format!("({wide}) = b;")] {
        assert!(errors(&pattern).contains(&SOURCE_NESTING.to_string()));
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_run_of_tokens_gives_a_tree_or_a_located_error(
        text in r#"((if|else|try|except|finally|for|foreach|fun|class|var|assert|lambda|import|from|as|yield|public|super) |[a1(){}\[\];,.:=<*-]|;|a|f?["']|\\[xN]?|//|/\*|\*/|[#\né“]){0,16}"#,
    ) {
        let (module, errors) = translate(&text, crate::japl::PASSES.split_at(1).0, Format::Short);
        prop_assert_eq!(module.is_none(), errors.contains(": error: "));
        prop_assert!(errors.lines().all(|line| line.starts_with("main.jpl:")));
    }
}
