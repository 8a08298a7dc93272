//! What inference finds. That it is sound is for the test programs, which run with and without it.

use crate::diagnostic::Format;
use crate::driver::on_large_stack;
use crate::japl::testing::translate;
use crate::japl::{PASSES, dynamic_sites, inferred_types};
use crate::nif::{Module, Pos, Tag};

fn found(program: &str, find: fn(&Module) -> Vec<(Pos, String)>) -> Vec<(Pos, String)> {
    let (resolved, diagnostics) = translate(program, &PASSES[..1], Format::Short);
    let resolved = resolved.unwrap_or_else(|| panic!("{diagnostics}"));
    on_large_stack(|| find(&resolved)).unwrap()
}

/// The type of the variable `it`, on a line of its own after `program`.
#[track_caller]
fn assert_type(program: &str, expected: &str) {
    let types = found(&format!("{program}\nit;"), inferred_types);
    assert_eq!(types.last().unwrap().1, expected, "{program}");
}

fn dynamic_lines(program: &str) -> Vec<i32> {
    let mut lines: Vec<_> = found(program, dynamic_sites).iter().map(|(at, _)| at.line).collect();
    lines.dedup();
    lines
}

fn warnings(program: &str) -> String {
    translate(program, &PASSES[..2], Format::Short).1
}

#[test]
fn types_flow_through_recursion_fields_and_items() {
    assert_type(
        "fun f(n) { if (n < 2) return n; return f(n - 1) + f(n - 2); } var it = f(9);",
        "integer",
    );
    assert_type("class P { fun init(self, x) { self.x = x; } } var it = P(0.5).x;", "float");
    assert_type("var it = []; foreach (i : range(3)) it.append([i / 2]);", "list[list[float]]");
    assert_type("var it = {'a': (1, 'b')}.items()[0];", "tuple[string, tuple[integer, string]]");
    assert_type("fun g() { yield 1.5; } var it = next(g(), nil);", "float | nil");
    assert_type("async fun a() { return 'x'; } var it = await gather([a()]);", "list[string]");
}

#[test]
fn each_use_of_a_function_has_its_own_types() {
    let swap = "fun swap(a) { var t = a[0]; a[0] = a[1]; a[1] = t; return a; }";
    assert_type(&format!("{swap} swap(['a', 'b']); var it = swap([1, 2]);"), "list[integer]");
    assert_type(
        "fun hold(x) { return lambda { return x; }; } hold('a')(); var it = hold(1)();",
        "integer",
    );
}

#[test]
fn tests_narrow_a_variable() {
    let mixed = "class A {} var x = [nil, 1, 'a', A()][0]; var it = 0.5;";
    assert_type(&format!("{mixed} if (x of A) it = x;"), "A | float");
    assert_type(&format!("{mixed} if (type(x) == 'string') it = x;"), "float | string");
    assert_type(
        &format!("{mixed} if (x != nil and not (x of A)) it = x;"),
        "integer | float | string",
    );
    assert_type("var it = 1; it = 'a';", "string");
}

#[test]
fn a_programs_own_exceptions_keep_their_types() {
    let program = "class E < Exception { fun init(self, n) { self.n = n; } }
        var it = 0; try raise E(2); except E as e it = e.n;";
    assert_type(program, "integer");
}

#[test]
fn one_dynamic_use_leaves_the_rest_typed() {
    let program = "class P { fun init(self) { self.x = 1; self.all = [0.5]; } }
        var p = P();
        var hidden = Exception(p).message;
        print(hidden.x + 1);
        print(p.x + p.all[0], p);";
    assert_eq!(dynamic_lines(program), [3, 4]);
}

#[test]
fn a_line_that_can_succeed_or_is_meant_to_fail_gets_no_warning() {
    assert_eq!(warnings("fun f(x) { return x + 1; } f(1); if (readLine()) f('a');"), "");
    assert_eq!(warnings("try 1 + 'a'; except TypeError {}"), "");
    assert_eq!(warnings("var x; if (x != nil) print(x.y);"), "");
    assert!(warnings("var x; print(x.y);").contains("`nil` has no attribute `y`"));
}

#[test]
fn a_helper_stays_exact_for_any_number_of_callers() {
    let helpers = "fun apply(f, x) { return f(x); }
        fun each(f, xs) { foreach (x : xs) yield apply(f, x); }
        fun all(f, xs) { var ys = []; foreach (y : each(f, xs)) ys.append(y); return ys; }";
    let callers = "all(lambda (x) { return 'a'; }, [1]);".repeat(60);
    let last = "var it = all(lambda (x) { return x / 2; }, [1]);";
    assert_type(&format!("{helpers} {callers} {last}"), "list[float]");
}

const STACK: &str = "class Stack {
        fun init(self) { self.items = []; }
        fun push(self, x) { self.items.append(x); return self; }
        fun top(self) { return self.items[-1]; }
    }";

#[test]
fn instances_from_different_sites_have_their_own_fields() {
    assert_type(&format!("{STACK} Stack().push('a'); var it = Stack().push(1).top();"), "integer");
    let nested = "class Pile { fun init(self) { self.stack = Stack(); } }
        Pile().stack.push('a'); var it = Pile().stack.push(1).top();";
    assert_type(&format!("{STACK} {nested}"), "integer");
    let meeting = "var it = Stack().push(1); [it, Stack().push('a')]; it = it.top();";
    assert_type(&format!("{STACK} {meeting}"), "integer | string");
}

#[test]
fn each_call_of_a_factory_gives_its_own_objects() {
    let lists = "fun empty() { return []; } fun blank() { return empty(); }
        blank().append('a'); var it = blank(); it.append(1);";
    assert_type(lists, "list[integer]");
    let stacks = "fun make() { return Stack(); } make().push('a'); var it = make().push(1).top();";
    assert_type(&format!("{STACK} {stacks}"), "integer");
}

#[test]
fn sites_that_hold_the_same_types_share_their_code() {
    let uses = "Stack().push(1).top(); make().push(2).top(); make().push('a').top();".repeat(9);
    let program = format!("{STACK} fun make() {{ return Stack(); }} {uses}");
    let typed = translate(&program, &PASSES[..2], Format::Short).0.unwrap();
    let count = |stem| {
        let kinds = [Tag::known("instance"), Tag::known("proc")].map(Some);
        let items = typed.root.children().iter().filter(|item| kinds.contains(&item.tag()));
        let names = items.filter_map(|item| item.children().first()?.as_def());
        names.filter(|name| name.stem() == stem).count()
    };
    assert_eq!(["Stack", "Stack_init", "Stack_push", "Stack_top", "make"].map(count), [2; 5]);
}
