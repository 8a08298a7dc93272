//! nifc together with other tools: make, ccache, distcc, Graphviz and a browser.

use std::net::{TcpListener, TcpStream};
use std::os::unix::process::CommandExt;
use std::process::{Child, ExitCode};
use std::thread;
use std::time::Duration;

use common::project::{HELLO_JAPL, HELLO_NURL, Project};

fn main() -> ExitCode {
    common::run(common::trials! {
        the_page_works_in_a_browser needs ["chromium", "node"];
        names_stay_text_in_a_graph needs ["dot"];
        make_does_just_the_right_work needs ["make", "tcc"];
        the_commands_in_the_manual_run needs ["clang", "aarch64-linux-gnu-gcc", "dot"];
        clang_cross_builds needs ["clang", "aarch64-linux-gnu-gcc", "qemu-aarch64"];
        ccache_hits_from_another_folder needs ["ccache", "gcc"];
        distcc_compiles_the_units needs ["distcc", "distccd", "gcc"];
    })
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

fn make_does_just_the_right_work() {
    let project = Project::copy_of("examples/project");
    // What was translated and compiled, outside the runtime.
    let make = |options: &str| {
        let commands = project.ok(&format!("make -j4 CFLAGS=-O0 {options}"));
        let mut made: Vec<_> = commands.split(" -o ").skip(1).collect();
        made.retain(|rest| !rest.starts_with("nifc/"));
        made.sort();
        made.iter().filter_map(|rest| rest.split_whitespace().next()).collect::<Vec<_>>().join(" ")
    };
    let printed = "4 primes below 10\n168 primes below 1000\n9592 primes below 100000\n\
        | 1 | 1 | 1 |\n| 2 | 4 | 8 |\n| 3 | 9 | 27 |\n";

    assert_eq!(make(""), "counting.c counting.o primes primes.o report report.c report.o");
    assert_eq!(project.ok("./primes; ./report"), printed);
    assert_eq!(make(""), "");
    project.ok("touch table.jpl");
    assert_eq!(make(""), "report report.c report.o");
    project.ok("touch divisors.nu");
    assert_eq!(make(""), "counting.c counting.o primes primes.o");
    assert_eq!(make("CC=tcc"), "counting.o primes primes.o report report.o");
    assert_eq!(project.ok("./primes; ./report"), printed);
    project.fails("rm table.jpl; make CC=tcc CFLAGS=-O0", 2, "report.jpl:1:");
}

/// Each line that starts with `nifc` in a `sh` block of the manual, or among the examples of `--help`.
fn the_commands_in_the_manual_run() {
    let project = Project::with(&[HELLO_NURL, HELLO_JAPL, ("sound.c", "int volume;\n")]);
    project.ok("cp a.nu gcd.nu; cp a.nu game.nu; cp a.jpl primes.jpl
        nifc translate a.nu --to nif-c -o a.nif");
    let root = env!("CARGO_MANIFEST_DIR");
    let commands = project.ok(&format!(
        r"sed -n '/^```sh/,/^```$/p' '{root}'/README.md '{root}'/docs/*.md | grep '^nifc '
        for command in '' run build translate check fmt inspect dialects runtime; do
            nifc $command -h | sed -n '/^Examples/,$p' | grep '^  .*nifc ' | sed 's/^  //; s/  .*//'
        done"
    ));
    assert!(commands.lines().count() > 30, "{commands}");
    for command in commands.lines().filter(|command| !command.starts_with("#!")) {
        // The last `-O` wins, and the runtime compiles several times as fast.
        project.ok(&format!("export CFLAGS=-O0; less() {{ cat; }}; {command}"));
    }
}

/// A daemon that is stopped when the test ends, in whatever way.
struct Daemon(Child);

impl Drop for Daemon {
    fn drop(&mut self) {
        // SAFETY: the daemon leads a process group of its own, which also holds its workers.
        unsafe { libc::kill(-(self.0.id() as libc::pid_t), libc::SIGTERM) };
        let _ = self.0.wait();
    }
}

fn distcc_compiles_the_units() {
    let project = Project::with(&[HELLO_NURL]);
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let serve = format!(
        "exec distccd --daemon --no-detach --log-stderr --enable-tcp-insecure \
        --listen 127.0.0.1 --allow 127.0.0.1 --port {} 2> log",
        address.port()
    );
    let mut daemon = Daemon(project.shell(&serve).process_group(0).spawn().unwrap());
    while TcpStream::connect(address).is_err() {
        assert!(daemon.0.try_wait().unwrap().is_none(), "{}", project.ok("cat log"));
        thread::sleep(Duration::from_millis(20));
    }
    let script = format!(
        "export DISTCC_HOSTS={address} DISTCC_FALLBACK=0 DISTCC_DIR=$PWD NIFC_CACHE_DIR=cache
        CC='distcc gcc' nifc run -O0 --units 4 a.nu"
    );
    assert_eq!(project.ok(&script), "hello\n");
    drop(daemon);
    assert!(project.ok("cat log").matches("COMPILE_OK").count() >= 2);
}

fn clang_cross_builds() {
    let script = "nifc build -O0 a.nu --target aarch64-linux-gnu --cc clang
        qemu-aarch64 -L /usr/aarch64-linux-gnu a";
    assert_eq!(Project::with(&[HELLO_NURL]).ok(script), "hello\n");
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
