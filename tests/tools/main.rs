//! nifc together with other tools: make, cross compilers, ccache, distcc, Graphviz and a browser.

#[cfg(unix)]
mod distcc;
mod make;
mod targets;

use std::process::ExitCode;

use common::project::{HELLO_JAPL, HELLO_NURL, Project};

fn main() -> ExitCode {
    let mut trials = common::trials! {
        the_page_works_in_a_browser needs ["chromium", "node"];
        names_stay_text_in_a_graph needs ["dot"];
        the_commands_in_the_manual_run needs ["clang", "aarch64-linux-gnu-gcc", "x86_64-w64-mingw32-gcc", "zig", "dot"];
        ccache_hits_from_another_folder needs ["ccache", "gcc"];
    };
    trials.extend(make::trials());
    trials.extend(targets::trials());
    #[cfg(unix)]
    trials.extend(distcc::trials());
    common::run(trials)
}

fn the_page_works_in_a_browser() {
    let mut program = String::from(include_str!("page.jpl"));
    program.extend(
        (0..500).map(|n| format!("fun f{n}(x) {{\n    return x + {n};\n}}\nprint(f{n}(1));\n")),
    );
    let project = Project::with(&[("<img src=x>.jpl", &program)]);
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tools/page.mjs");
    project
        .ok(&format!("nifc inspect '<img src=x>.jpl' --html page.html; node '{script}' page.html"));
}

fn names_stay_text_in_a_graph() {
    let project =
        Project::with(&[("a.nif", r"(stmts (proc :\22\5D\5CN\26lt\3B\0A.0 (call b.0)))")]);
    let picture = project.ok("nifc inspect a.nif --calls | dot -Tsvg; nifc dialects --dot | dot");
    assert!(picture.contains(r">&quot;]\N&amp;lt;\n.0</text>"), "{picture}");
}

/// Each line that starts with `nifc` in a `sh` block of the manual, or among the examples of `--help`.
fn the_commands_in_the_manual_run() {
    let project = Project::with(&[HELLO_NURL, HELLO_JAPL, ("sound.c", "int volume;\n")]);
    project.ok("cp a.nu gcd.nu; cp a.nu game.nu; cp a.jpl primes.jpl
        nifc translate a.nu --to nif-c -o a.nif");
    let root = env!("CARGO_MANIFEST_DIR");
    let commands = project.ok(&format!(
        r"sed -n '/^```sh/,/^```$/p' '{root}'/README.md '{root}'/docs/*.md | grep '^nifc '
        for command in '' run build translate check fmt inspect dialects flags runtime; do
            nifc $command -h | sed -n '/^Examples/,$p' | grep '^  .*nifc ' | sed 's/^  //; s/  .*//'
        done"
    ));
    assert!(commands.lines().count() > 30, "{commands}");
    for command in commands.lines().filter(|command| !command.starts_with("#!")) {
        // The last `-O` wins, and the runtime compiles several times as fast.
        project.ok(&format!("export CFLAGS=-O0; less() {{ cat; }}; {command}"));
    }
}

fn ccache_hits_from_another_folder() {
    let project = Project::with(&[HELLO_JAPL]);
    let statistics =
        project.ok("export CCACHE_DIR=$PWD/ccache NIFC_CACHE_DIR=$PWD/cache CC='ccache gcc'
        nifc build -O0 a.jpl; rm -r cache; mkdir other; mv a.jpl other; cd other
        ccache --zero-stats; nifc run -O0 a.jpl; ccache --print-stats");
    assert!(
        statistics.contains("hello\n") && statistics.contains("\ncache_miss\t0\n"),
        "{statistics}"
    );
    assert!(
        !statistics.contains("\npreprocessed_cache_hit\t0\n")
            || !statistics.contains("\ndirect_cache_hit\t0\n")
    );
}
