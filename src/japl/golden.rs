//! What each pass makes of small programs. A snapshot shows the program, and then its procs after
//! that pass, but for the module's body, which is only there to call them.

use insta::assert_snapshot;

use super::PASSES;
use super::testing::report;
use crate::nif::{Node, Tag};

fn after(pass: &str, cases: &[&str]) -> String {
    let last = PASSES.iter().position(|it| it.name == pass).expect("there is such a pass");
    let is_shown = |item: &&Node| {
        let name = item.children().first().and_then(Node::as_def);
        let is_own = name.is_some_and(|name| !matches!(name.stem(), "module" | "main"));
        is_own && [Tag::known("proc"), Tag::known("entry")].map(Some).contains(&item.tag())
    };
    report(cases, &PASSES[..=last], |module| {
        module.root.children().iter().filter(is_shown).map(|item| format!("{item:#}\n")).collect()
    })
}

#[test]
fn infer() {
    assert_snapshot!(after(
        "infer",
        &[
            "fun twice(x) { return x + x; } twice(1); twice('a');",
            "class P { fun init(self) { self.x = 0.5; } }\n\
                fun f(p) { return p.x; } f([P(), nil][0]);",
            "class A { fun m(self) { return 1; } } fun f(x) { x.m(); } f(A());",
            "fun f { var n = 0; return lambda { n += 1; }; } f()(); f();",
            "fun f(x, y = 2) { return x * y; } sorted([0.5], f);",
        ]
    ));
}

#[test]
fn optimise() {
    assert_snapshot!(after(
        "optimise",
        &[
            "fun pair(n) { return (n, 0.5); } fun f(n) { return pair(n)[1]; } f(1); f(2);",
            "class C { fun init(self) { self.n = 0; } fun bump(self) { self.n += 1; } }\n\
                fun f { var c = C(); c.bump(); } f(); f();",
            "fun f(n) { var add = lambda (x) { return x + n; }; return add(1); } f(1); f(2);",
            "fun kept(n) { var t = (n, n); print(t); return t[0]; } kept(1); kept(2);",
            "fun f(xs) { xs += [len(xs)]; return xs; } f([]);",
        ]
    ));
}

#[test]
fn optimise_loops_and_results() {
    assert_snapshot!(after(
        "optimise",
        &[
            "fun g(xs) { foreach (x : xs) yield x; } fun f { foreach (x : g([1])) print(x); } f();",
            "fun g { yield 1; print(); yield 2; } fun f { return sum(g()); } f();",
            "fun f(d) { foreach (pair : d.items()) return pair[1]; } f({'a': 1});",
            "fun g(n) { while (n > 9) n -= 1; return (n, 'a'); }\n\
                fun f(n) { return g(n)[0]; } f(1); f(2);",
            "fun f(n) { var t = nil; if (n > 0) t = (n,); if (t) return t[0]; } f(1); f(2);",
            "class C { fun m(self) {} } fun f(c) { var m = c.m; m(); } f(C()); f(C());",
        ]
    ));
}

#[test]
fn select() {
    assert_snapshot!(after(
        "select",
        &[
            "fun f(xs, i) { return xs[i] + 1; } f([1], 0);",
            "fun f(x) { return x * 2; } f([1, 0.5][0]);",
            "class P {} fun f(p, s) { p.name = s; } f(P(), 'a');",
            "fun f(n) { return n - (n = 1); } f(2);",
        ]
    ));
}

#[test]
fn resume() {
    assert_snapshot!(after(
        "resume",
        &["fun f(kept) { var dropped = kept / 2; yield dropped; yield kept; } f(0.5);"]
    ));
}

#[test]
fn roots() {
    assert_snapshot!(after(
        "roots",
        &[
            "fun leaf(s) { return s + s; } print(leaf('a'), leaf('b'));",
            "fun f(s, dead) { var n = len(dead); while (len(s) < n) s += s; }\n\
                f('a', 'b'); f('', '');",
        ]
    ));
}

#[test]
fn peel() {
    assert_snapshot!(after(
        "peel",
        &[
            "fun same(xs, k) { while (xs[k] < 9.0) xs[k] *= 2.0; } same([0.5], 0);",
            "fun varying(xs) { foreach (i : range(9)) xs[i] = 0.0; } varying([0.5]);",
        ]
    ));
}

#[test]
fn unwind() {
    assert_snapshot!(after(
        "unwind",
        &[
            "fun safe(x) { return x / 2; } fun f(x) { return safe(x); } f(0.5);",
            "fun f(n) { return n and f(n); } f(true);",
            "fun f(n) { try return n + 1; except return n * 3; } f(1);",
        ]
    ));
}
