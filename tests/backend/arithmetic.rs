//! Every operator and conversion on edge values, against Rust's own arithmetic. Each is computed
//! three ways: at run time, with a literal right operand, and by the constant folder.

use std::fmt::Write;

use anyhow::Result;
use libtest_mimic::Trial;

use crate::compiler::{Compiler, USUAL, compiled_trials};
use crate::module;

pub fn trials() -> Vec<Trial> {
    let mut trials = compiled_trials! {
        floats under USUAL;
    };
    trials.extend(integer_trials());
    trials
}

/// Expressions with the values that they must have.
#[derive(Default)]
struct Cases {
    globals: String,
    /// Loops over tables of operands.
    loops: String,
    looped: Vec<(String, i64)>,
    constant: Vec<(String, i64)>,
}

impl Cases {
    /// Declares an array of values, and gives its name.
    fn table(&mut self, ty: &str, values: &[String]) -> String {
        let (id, length, values) = (self.globals.len(), values.len(), values.join(" "));
        let _ = writeln!(
            self.globals,
            "(type :Table.{id} . (array {ty} {length}))
             (gvar :table.{id} . Table.{id} (aconstr Table.{id} {values}))"
        );
        format!("table.{id}")
    }

    /// Shows `form(operand)` for each operand in a table, and for each as a literal.
    fn add(&mut self, table: &str, cases: &[(String, i64)], form: impl Fn(&str) -> String) {
        let (length, value) = (cases.len(), form(&format!("(at {table} i.0)")));
        let _ = writeln!(
            self.loops,
            "(asgn i.0 0) (while (lt i.0 {length}) (stmts
               (call show.0 {value}) (asgn i.0 (add (i 32) i.0 1))))"
        );
        self.looped.extend(
            cases.iter().map(|(operand, result)| (format!("{value} of {operand}"), *result)),
        );
        self.constant.extend(cases.iter().map(|(operand, result)| (form(operand), *result)));
    }

    fn check(self, compiler: Compiler) -> Result<()> {
        let Self { globals, loops, looped, constant } = self;
        let (count, values) = (constant.len(), constant.iter().map(|(form, _)| form.as_str()));
        let values = values.collect::<Vec<_>>().join("\n");
        let text = format!(
            "{globals} (type :Folded.0 . (array (i 64) {count}))
             (const :folded.0 . Folded.0 (aconstr Folded.0 {values}))
             (proc :main.c . . . (stmts (var :i.0 . (i 32) .) {loops} (asgn i.0 0)
               (while (lt i.0 {count}) (stmts
                 (call show.0 (at folded.0 i.0)) (asgn i.0 (add (i 32) i.0 1))))))"
        );
        let (forms, expected): (Vec<_>, Vec<_>) = looped.into_iter().chain(constant).unzip();
        compiler.assert_prints(&module("nif-c", &text), &expected, |line| {
            format!("{:?}", forms.get(line))
        })
    }
}

const FLOATS: [(&str, f64); 9] = [
    ("(nan)", f64::NAN),
    ("(inf)", f64::INFINITY),
    ("(neginf)", f64::NEG_INFINITY),
    ("-0.9", -0.9),
    ("-128.5", -128.5),
    ("255.9", 255.9),
    ("2147483648.0", 2_147_483_648.0),
    ("9223372036854775808.0", 9_223_372_036_854_775_808.0),
    ("-1.0E19", -1e19),
];

macro_rules! integer_tests {
    ($($name:ident: $rust:ty = $ty:literal;)*) => {
        fn integer_trials() -> Vec<Trial> {
            compiled_trials! { $($name under USUAL;)* }
        }
    $(
        #[allow(clippy::unnecessary_cast, reason = "one of the types is that of the results")]
        fn $name(compiler: Compiler) -> Result<()> {
            type T = $rust;
            let operators: [(&str, fn(T, T) -> T); 10] = [
                ("add", T::wrapping_add),
                ("sub", T::wrapping_sub),
                ("mul", T::wrapping_mul),
                ("div", |a, b| if b == 0 { 0 } else { a.wrapping_div(b) }),
                ("mod", |a, b| if b == 0 { a } else { a.wrapping_rem(b) }),
                ("shl", |a, b| a.wrapping_shl(b as u32)),
                ("shr", |a, b| a.wrapping_shr(b as u32)),
                ("bitand", |a, b| a & b),
                ("bitor", |a, b| a | b),
                ("bitxor", |a, b| a ^ b),
            ];
            let edges = [T::MIN, T::MAX, !0, 0, 3, !6, T::BITS as T + 1];
            let literal = |value: T| format!("(conv {} {value})", $ty);
            let over = |result: &dyn Fn(T) -> i64| edges.map(|a| (literal(a), result(a)));
            let mut cases = Cases::default();
            let table = cases.table($ty, &edges.map(literal));
            for (index, b) in edges.into_iter().enumerate() {
                for right in [literal(b), format!("(at {table} {index})")] {
                    let start = cases.constant.len();
                    for (tag, result) in operators {
                        let form = |a: &str| format!("({tag} {} {a} {right})", $ty);
                        cases.add(&table, &over(&|a| result(a, b) as i64), form);
                    }
                    cases.add(&table, &over(&|a| (a < b).into()), |a| format!("(lt {a} {right})"));
                    let negated = |a: &str| format!("(not (le {right} {a}))");
                    cases.add(&table, &over(&|a| (b > a).into()), negated);
                    if right.starts_with("(at") {
                        cases.constant.truncate(start);
                    }
                }
            }
            let negative = |a: &str| format!("(neg {} {a})", $ty);
            cases.add(&table, &over(&|a| a.wrapping_neg() as i64), negative);
            cases.add(&table, &over(&|a| !a as i64), |a| format!("(bitnot {} {a})", $ty));
            cases.add(&table, &over(&|a| a as i8 as i64), |a| format!("(conv (i 8) {a})"));
            cases.add(&table, &over(&|a| a as u32 as i64), |a| format!("(cast (u 32) {a})"));
            let rounded = |a: &str| format!("(conv (i 64) (conv (f 32) {a}))");
            cases.add(&table, &over(&|a| a as f32 as i64), rounded);
            let floats = cases.table("(f 64)", &FLOATS.map(|(text, _)| text.into()));
            let saturated = FLOATS.map(|(text, value)| (text.into(), value as T as i64));
            cases.add(&floats, &saturated, |a| format!("(conv {} {a})", $ty));
            cases.check(compiler)
        }
    )*};
}

integer_tests! {
    signed_8: i8 = "(i 8)";
    signed_16: i16 = "(i 16)";
    signed_32: i32 = "(i 32)";
    signed_64: i64 = "(i 64)";
    character: u8 = "(c 8)";
    unsigned_8: u8 = "(u 8)";
    unsigned_16: u16 = "(u 16)";
    unsigned_32: u32 = "(u 32)";
    unsigned_64: u64 = "(u 64)";
    signed_word: isize = "(i -1)";
    unsigned_word: usize = "(u -1)";
}

fn floats(compiler: Compiler) -> Result<()> {
    let mut cases = Cases::default();
    let table = cases.table("(f 64)", &FLOATS.map(|(text, _)| text.into()));
    let over = |result: &dyn Fn(f64) -> i64| FLOATS.map(|(text, a)| (text.to_owned(), result(a)));
    for (right, b) in [("0.0", 0.0), ("-0.0", -0.0), ("0.1", 0.1), ("(nan)", f64::NAN)] {
        let quotient = |a: &str| format!("(conv (i 64) (div (f 64) {a} {right}))");
        cases.add(&table, &over(&|a| (a / b) as i64), quotient);
        let product = |a: &str| format!("(conv (i 64) (mul (f 32) {a} {right}))");
        cases.add(&table, &over(&|a| (a as f32 * b as f32) as i64), product);
        cases.add(&table, &over(&|a| (a != b).into()), |a| format!("(neq {a} {right})"));
        cases.add(&table, &over(&|a| 1 - i64::from(a < b)), |a| format!("(not (lt {a} {right}))"));
    }
    cases.add(&table, &over(&|a| (a != 0.0).into()), |a| format!("(conv (bool) {a})"));
    cases.constant.push(("(cast (i 64) (neg (f 64) 0.0))".into(), i64::MIN));
    cases.constant.push(("(cast (u 32) (conv (f 32) 0.1))".into(), 0.1_f32.to_bits().into()));
    cases.check(compiler)
}
