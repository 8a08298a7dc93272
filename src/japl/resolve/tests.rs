use insta::assert_snapshot;
use proptest::prelude::*;

use super::PASS;
use crate::diagnostic::{Diagnostics, Format};
use crate::japl::resolved::RESOLVED;
use crate::japl::testing::{report, translate};
use crate::testing::{mutated, seeded};

fn resolved(cases: &[&str]) -> String {
    report(cases, &[PASS], |module| {
        module.root.children().iter().map(|module| format!("{module:#}\n")).collect()
    })
}

#[test]
fn names() {
    assert_snapshot!(resolved(&[
        "fun f { return later; } public const later = len; var f;",
        "fun f(a) { var b; return lambda(c = a) { return lambda { return b; }; }; }",
        "fun f { dynamic var seen = 1; } del seen;",
        "var n; class A { private const n = n; var m = n; fun get(self) { return n; } }",
        "// 0.3\nmissing = 1;",
    ]));
}

#[test]
fn sugar() {
    assert_snapshot!(resolved(&[
        "var a; a += 1; a.b -= 2; a[3] *= 4; a as Float; a as a; a isnot a; assert a[1:];",
        "for (var i = 0; i < 3; i += 1) while (true) break;",
        "try 1; except KeyError as e raise; else 2; finally 3;",
        "fun f { defer 1; }",
        "// 0.3\nclass A {} class B < A { m(x) { super.m(x); return super.n; } }",
    ]));
}

#[test]
fn imports() {
    assert_snapshot!(resolved(&[
        "import a.b; from a.b import x; from math import pi as p;\n--- a/b.jpl\npublic var x;\n",
        "import a.b, a; a.b; a.x;\n--- a/b.jpl\n--- a.jpl\npublic var x;\n",
        "import a; a = 1; a.anything;\n--- a.jpl\n",
        "fun f { a.b.hidden; a.b.cuont; a.b.count = 1; } import a.b;\n\
            --- a/b.jpl\nvar hidden;\npublic const count = 0;\n",
        "import a, a.b;\n--- a/b.jpl\n--- a.jpl\nvar b;\n",
    ]));
}

#[test]
fn errors_have_second_labels_and_help() {
    assert_snapshot!(resolved(&[
        "var total = 0;\nprint(totl, True, null, math);",
        "fun f(a) {\n    var a;\n    { var a = a; }\n}",
        "const c = 1;\nc += 1;\nlen = 2;",
        "class A {\n    var size;\n    fun get() { return self.a + size; }\n}",
        "fun f(a = 1, b) {\n    await a;\n}",
    ]));
}

#[test]
fn the_checker_refuses_what_later_passes_could_trip_over() {
    let lambda = |flavor, captures, body| {
        format!("(discard (lambda \"f\" {flavor} (params) (captures {captures}) (stmts {body})))")
    };
    for (body, fault) in [
        ("(discard x.9)".into(), "not a variable in scope"),
        ("(stmts (var :x.2 1)) (discard x.2)".into(), "not a variable in scope"),
        ("(var :x.2 1) (var :x.2 1)".into(), "defined twice"),
        ("(var :x.2 x.2)".into(), "its own initialiser"),
        ("(var :x.2 1) (define x.2 1)".into(), "not a global"),
        ("(discard (asgn c.1 1))".into(), "cannot be changed"),
        ("(discard (let :t.2 1 (asgn t.2 2)))".into(), "cannot be changed"),
        ("(discard (handles c.1 1))".into(), "variable of a `catch`"),
        ("(break)".into(), "in a loop"),
        ("(ret 1)".into(), "in a function"),
        ("(if (else (stmts)))".into(), "after an `elif`"),
        ("(import m.0)".into(), "an earlier module"),
        ("(discard (binary plus 1 2))".into(), "an operator"),
        ("(discard (builtin nothing))".into(), "built-in function"),
        ("(discard \"\\FF\")".into(), "not UTF-8"),
        ("(discard (class \"A\" (parents) (stmts) (member c c.1)))".into(), "of the class body"),
        (format!("(var :x.2 1) {}", lambda("plain", "", "(ret x.2)")), "among the captures"),
        (format!("(loop . . (stmts {}))", lambda("plain", "", "(continue)")), "in a loop"),
        (lambda("plain", "c.1", ""), "can be captured"),
        (lambda("async", "", "(ret (yield 1))"), "in a generator"),
        (lambda("generator", "", "(ret (await 1))"), "in an async function"),
    ] {
        let text =
            format!("(program (module :m.0 \"m\" (globals (global :c.1 const)) (stmts {body})))");
        let mut diagnostics = Diagnostics::default();
        let _ = RESOLVED.check(&crate::nif::read(text.as_bytes()).unwrap(), &mut diagnostics);
        let found = diagnostics.into_vec();
        assert!(
            matches!(&found[..], [only] if only.message().contains(fault)),
            "{body}: {found:?}"
        );
    }
}

const EVERY_FORM: &str = "import a.b, math as m; from a.b import x;
public async fun f(p, q = 1) { defer await p; foreach (i: [p]) { if (i) break; else continue; } }
fun g { try yield a.b.x; except KeyError as e raise; finally del x;
for (var i = 0;; i += 1) return; }
class C < Exception { private const k = f\"{m.pi}\";
fun n(self) { dynamic var d = lambda { self[1:] as C; }; } }
--- a/b.jpl
// 0.3
public var x; class P {} class Q < P { n() { super.n(super.o); assert this.y isnot {1: (2,)}; } }";

proptest! {
    #![proptest_config(ProptestConfig { cases: 4 * seeded().cases, ..seeded() })]

    #[test]
    fn an_edited_tree_is_refused_or_resolves_to_a_sound_one(
        module in mutated(translate(EVERY_FORM, &[], Format::Short).0.unwrap()),
    ) {
        let mut diagnostics = Diagnostics::default();
        let checked = PASS.from.check(&module, &mut diagnostics);
        if let Ok(resolved) = checked.and_then(|()| (PASS.run)(&module, &mut diagnostics)) {
            let _ = RESOLVED.check(&resolved, &mut diagnostics);
            prop_assert_eq!(diagnostics.take(), []);
        }
    }
}
