//! What the checker refuses, and that the next passes can rely on all that it accepts.

use proptest::prelude::*;

use super::TYPED;
use crate::diagnostic::{Diagnostics, Format};
use crate::japl::testing::translate;
use crate::japl::{PASSES, optimise, select};
use crate::nif::{self, Module};
use crate::testing::{mutated, seeded};

const DECLARATIONS: &str = r#"
    (class :Point_class.1 "Point" . .)
    (instance :Point.1 Point_class.1 . (fld x float .) (fld tag string (flags optional)))
    (type :Point_or_nil.1 Point.1 nil)
    (container :floats.1 list float)
    (container :others.1 list float)
    (global :count.1 integer . .)
    (proc :half.1 "half" . (params (param :x.1 float)) float
        (stmts (ret (binary float divide x.1 2))))"#;

fn faults_in(module: &Module) -> Vec<String> {
    let mut diagnostics = Diagnostics::default();
    let _ = TYPED.check(module, &mut diagnostics);
    diagnostics.into_vec().iter().map(|fault| fault.message().to_owned()).collect()
}

/// What the checker says of a program with one more declaration, and with `body` in a proc that has
/// a `Point`, a `Point | nil` and a list.
fn faults(declaration: &str, body: &str) -> Vec<String> {
    let text = format!(
        "(program main.1 {DECLARATIONS} {declaration} (proc :main.1 . . (params) nil (stmts
            (var :p.1 Point.1 (new Point.1 (kv x 0.5)))
            (var :q.1 Point_or_nil.1 p.1)
            (var :xs.1 floats.1 (list floats.1 1.5))
            {body} (ret (nil)))))"
    );
    faults_in(&nif::read(text.as_bytes()).unwrap())
}

#[track_caller]
fn assert_refused(declaration: &str, body: &str, message: &str) {
    let faults = faults(declaration, body);
    assert!(matches!(&faults[..], [only] if only.contains(message)), "{body}: {faults:?}");
}

#[test]
fn a_value_goes_where_a_type_that_includes_it_is_wanted() {
    let sound = "(asgn count.1 -1) (asgn q.1 (nil)) (asgn p.1 (as Point.1 q.1))
        (setfield p.1 x (call float half.1 (field float p.1 x))) (var :a.1 any xs.1)";
    assert_eq!(faults("", sound), [""; 0]);
    for (body, found, wanted) in [
        ("(asgn p.1 q.1)", "Point.1 | nil", "Point.1"),
        ("(asgn count.1 0.5)", "float", "integer"),
        ("(var :n.1 natural count.1)", "integer", "natural"),
        ("(call float half.1 1)", "natural", "float"),
        ("(call string half.1 0.5)", "float", "string"),
        ("(setfield p.1 x \"a\")", "string", "float"),
        ("(field integer p.1 x)", "float", "integer"),
        ("(list floats.1 (nil))", "nil", "float"),
        ("(var :ys.1 others.1 xs.1)", "floats.1", "others.1"),
        ("(if (elif count.1 (stmts)))", "integer", "boolean"),
        ("(ret 1)", "natural", "nil"),
    ] {
        assert_refused("", body, &format!("`{found}` does not fit where `{wanted}` is"));
    }
}

#[test]
fn a_field_is_used_only_where_its_record_is_certain() {
    assert_refused("", "(field float q.1 x)", "`x` is not a field of all that its owner may be");
    assert_refused("", "(field float p.1 y)", "`y` is not a field");
    assert_refused("", "(hasfield p.1 x)", "`x` is not an optional field");
    assert_refused("", "(new Point.1 (kv x 0.5) (kv x 1.5))", "`x` is listed twice");
    assert_refused("", "(new Point_or_nil.1)", "of a record");
}

#[test]
fn a_match_has_one_arm_for_each_value() {
    assert_eq!(faults("", "(match natural q.1 (of Point.1 1) (default 2))"), [""; 0]);
    assert_refused("", "(match natural q.1 (of Point.1 1))", "no arm of this `match` takes `nil`");
    assert_refused("", "(match natural p.1 (of Point.1 1) (of Point.1 2))", "two arms");
    assert_refused("", "(match natural q.1 (of any 1) (default 2))", "objects or kinds");
}

#[test]
fn names_and_jumps_keep_to_their_scopes() {
    assert_refused("", "(stmts (var :n.1 natural 1)) n.1", "`n.1` is not a variable in scope");
    assert_refused("", "(var :p.1 nil .)", "`p.1` is defined twice");
    assert_refused("", "(let nil (temps (temp :t.1 natural 1)) (asgn t.1 2))", "can be assigned");
    assert_refused("", "(loop . . (stmts (do nil (stmts (break)) (nil))))", "in a loop");
    assert_refused("", "(yield nil 1)", "in a generator");
    assert_refused("", "(argument any 0)", "in an entry");
    assert_refused("", "(call float half.1)", "`half.1` does not take 0 arguments");
    assert_refused("", "(apply nil list append xs.1)", "`append` does not take 1 arguments");
}

#[test]
fn declarations_are_checked() {
    assert_refused("(type :both.1 floats.1 others.1)", "", "at most one container");
    assert_refused("(type :loop.1 loop.1)", "", "a declared type");
    assert_refused("(class :A.1 \"A\" A.1 .)", "", "declared before");
    assert_refused("(global :g.1 nil . (flags open))", "", "`open` is not a flag");
    assert_refused("(global :g.1 integer count.1 .)", "", "a constant");
    assert_refused("(closure :f.1 \"f\" 0 0 half.1 .)", "", "`half.1` is not an entry");
}

fn seed() -> Module {
    let program = r#"
        class A < Exception { const k = 1; fun get(self, d = [1]) { return self.k + d[0]; } }
        class B { fun init(self) { self.n = 0.5; } fun get(self) { return (self.n, "b")[0]; } }
        fun each(xs) { foreach (x : xs) try yield x.get(); finally del x.n; }
        fun counter { var n = 0; return lambda { return n += 1; }; }
        async fun run(f) { return f() or {"k": 1}; }
        foreach (i : range(2)) print(B().get(), counter()());
        var all = []; all += [1]; fun grow(b) { b.xs = all; b.xs += all; } grow(B());
        try print(sorted(each([A(), B()]), abs), await run(counter())); except (A, KeyError) raise;
    "#;
    translate(program, &PASSES[..2], Format::Short).0.unwrap()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn whatever_is_accepted_can_be_selected(module in mutated(seed())) {
        if faults_in(&module).is_empty() {
            let mut diagnostics = Diagnostics::default();
            let mut module = module;
            for pass in [optimise::PASS, select::PASS] {
                module = (pass.run)(&module, &mut diagnostics).ok().unwrap();
                let is_sound = pass.to.check(&module, &mut diagnostics).is_ok();
                prop_assert!(is_sound, "{}: {:?}", pass.name, diagnostics.into_vec());
            }
        }
    }
}
