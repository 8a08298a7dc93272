//! JAPL's check of recursion depth follows the stack that the process has.

use common::project::Project;
use libtest_mimic::Trial;

use crate::built;

pub fn trials() -> Vec<Trial> {
    let mut trials = common::trials! {
        the_environment_counts_against_the_limit;
        a_larger_limit_allows_deeper_calls;
    };
    for (name, tool, build) in [
        ("optimised", "cc", "nifc build"),
        ("unoptimised", "cc", "nifc build -O0 --no-infer"),
        ("tcc", "tcc", "nifc build --cc tcc"),
        ("counted", "cc", "CFLAGS='-DNIFC_PORTABLE -std=c99' nifc build -O1"),
    ] {
        let name = format!("stack::any_limit_raises_recursion_error::{name}");
        trials.push(common::trial(&[tool], name, move || any_limit_raises_recursion_error(build)));
    }
    trials
}

/// Recursion of the program, and of each part of the runtime that follows nested data or calls.
pub const RUNAWAYS: &str = r#"
fun down(n) { return down(n + 1) + 1; }
fun nested(wrap) {
    var value = 0;
    foreach (i : range(500000)) value = wrap(value);
    return value;
}
fun list(x) { return [x]; }
fun tuple(x) { return (x, nil); }
fun dict(x) { return {"k": x}; }
class Echo { fun toString(self) { return f"{[self]}"; } }
fun delegate() { foreach (x : delegate()) yield x; }
fun key(x) { return sorted([1, 2], key); }

var caught = 0;
foreach (runaway : [
    lambda { down(0); },
    lambda { toString(nested(list)); },
    lambda { return nested(dict) == nested(dict); },
    lambda { return nested(tuple) < nested(tuple); },
    lambda { return {nested(tuple): 1}; },
    lambda { print(Echo()); },
    lambda { next(delegate()); },
    lambda { key(0); },
]) {
    try runaway();
    except RecursionError caught += 1;
}
print(caught);
"#;

fn any_limit_raises_recursion_error(build: &str) {
    let project = Project::with(&[("a.jpl", RUNAWAYS)]);
    project.ok(&format!("{build} a.jpl -o a"));
    for kilobytes in [128, 1024, 4096] {
        assert_eq!(project.ok(&format!("ulimit -s {kilobytes}; ./a")), "8\n", "{kilobytes} KB");
    }
}

const DEPTH: &str = "var deepest = 0;
    fun down(n) { deepest = n; return down(n + 1) + 1; }
    try down(0);
    except RecursionError print(deepest);";

fn the_environment_counts_against_the_limit() {
    let project = built(&[("a.jpl", DEPTH)]);
    // Linux lets them take a quarter of the limit, which is more than the runtime's reserve.
    project.ok("text=$(printf %0110000d 0); ulimit -s 1024; A=$text B=$text ./a");
    project.ok("text=$(printf %0110000d 0); ulimit -s 1024; env -i ./a $text $text");
}

fn a_larger_limit_allows_deeper_calls() {
    let project = built(&[("a.jpl", DEPTH)]);
    let depth = |limit: &str| -> u64 {
        project.ok(&format!("ulimit -Ss {limit}; ./a")).trim().parse().unwrap()
    };
    let usual = depth("8192");
    assert!(depth("1024") >= 10_000 && depth("32768") > 3 * usual);
    // The hard limit is `unlimited` on Linux, and 64 MB on macOS.
    assert!(depth("hard") > 3 * usual);
    project.ok("ulimit -Ss hard; ulimit -v 300000; ./a");
}
