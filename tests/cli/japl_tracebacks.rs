//! The exceptions that a traceback shows before the one that ended the program. Each expected chain
//! is the one that Python gives for the same program.

use common::project::Project;

const JOINT: &str = "\n\nDuring handling of the above exception, another exception occurred:\n\n";

/// Each argument selects one of the functions, which must not return.
const PROGRAM: &str = r#"import os;
class Own < Exception {}
fun fail(message) { raise Own(message); }
fun caught(action) { try action(); except Exception as error return error; }

fun handler() {
    try toInt("x");
    except ValueError fail("outer");
}
fun nested() { try fail("a"); except { try fail("b"); except fail("c"); } }
fun cleanup() { try fail("a"); finally fail("b"); }
fun quiet_cleanup() { try {} finally fail("a"); }
fun deferred() { defer fail("c"); defer 0; defer fail("b"); fail("a"); }
fun finished() { try fail("a"); except {} fail("b"); }
fun swallowed() { try fail("a"); except { try fail("b"); except {} raise; } }
fun again() { try cleanup(); except Own as error raise error; }
fun repeated() { try fail("a"); except { try raise; except fail("b"); } }
fun cycle() { try fail("a"); except Own as a { try fail("b"); except raise a; } }
fun reused() {
    var once = Own("b");
    caught(lambda { try fail("old"); except raise once; });
    try fail("a"); except raise once;
}
fun suspending() { try fail("a"); except { yield 1; fail("b"); } }
fun generator() { var it = suspending(); next(it); next(it); }
fun beside_generator() { var it = suspending(); next(it); fail("c"); }
async fun later(message) { await sleep(0); fail(message); }
async fun coroutine() { try await later("a"); except await spawn(later("b")); }
fun deep(n = 500) { if (n == 0) fail(0); try deep(n - 1); except fail(n); }

await {
    "handler": handler, "nested": nested, "cleanup": cleanup, "quiet_cleanup": quiet_cleanup,
    "deferred": deferred, "finished": finished, "swallowed": swallowed, "again": again,
    "repeated": repeated, "cycle": cycle, "reused": reused, "generator": generator,
    "beside_generator": beside_generator, "coroutine": coroutine, "deep": deep,
}[os.args[1]]();
"#;

const CHAINS: [(&str, &str); 13] = [
    ("nested", "a b c"),
    ("cleanup", "a b"),
    ("quiet_cleanup", "a"),
    ("deferred", "a b c"),
    ("finished", "b"),
    ("swallowed", "a"),
    ("again", "a b"),
    ("repeated", "a b"),
    ("cycle", "b a"),
    ("reused", "a b"),
    ("generator", "a b"),
    ("beside_generator", "c"),
    ("coroutine", "a b"),
];

fn messages(report: &str) -> Vec<&str> {
    report.lines().filter_map(|line| line.strip_prefix("Own: ")).collect()
}

#[test]
fn a_traceback_shows_the_exceptions_that_were_being_handled() {
    let project = Project::with(&[("a.jpl", PROGRAM)]);
    for options in ["", "--no-infer"] {
        project.ok(&format!("nifc build -O0 {options} a.jpl -o a"));
        let report = |case| project.fails(&format!("NIFC_GC_INTERVAL=1 ./a {case}"), 1, "Own: ");
        for (case, expected) in CHAINS {
            assert_eq!(messages(&report(case)).join(" "), expected, "{case} {options}");
        }

        let first = "Traceback (most recent call last):\n  File \"a.jpl\", line 7, in handler\n\
            ValueError: 'x' is not an integer";
        let second = "Traceback (most recent call last):\n  \
            File \"a.jpl\", line 36, in <module>\n  \
            File \"a.jpl\", line 8, in handler\n  File \"a.jpl\", line 3, in fail\nOwn: outer\n";
        assert_eq!(report("handler"), [first, JOINT, second].concat());

        let deep = report("deep");
        let kept: Vec<_> = [0].into_iter().chain(470..=500).map(|n| n.to_string()).collect();
        assert_eq!(messages(&deep), kept);
        assert!(deep.contains("Own: 0\n\n[more exceptions"), "{deep}");
    }
}
