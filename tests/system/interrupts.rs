//! What a program has printed is written before a signal ends it.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use common::project::Project;
use libc::{SIGHUP, SIGINT, SIGTERM};
use libtest_mimic::Trial;

use crate::built;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        buffered_output_survives needs ["/proc/self/stat"];
        a_write_under_way_is_neither_cut_nor_repeated needs ["/proc/self/stat"];
        a_reader_that_takes_nothing_is_not_waited_for needs ["/proc/self/stat"];
        an_ignored_signal_stays_ignored needs ["/proc/self/stat"];
    }
}

const SPINNING: [(&str, &str); 3] = [
    ("japl.jpl", "print(\"started\"); while (true) {}"),
    ("nurl.nu", "@ main → v { ( nurl_print `started\\n` ) ~ T {} }"),
    (
        "foreign.nu",
        "& `libc` @ sched_yield → v  @ main → v { ( sched_yield ) ( puts `started` ) ~ T {} }",
    ),
];

const COUNTING: [(&str, &str); 2] = [
    ("japl.jpl", "for (var i = 0; true; i += 1) print(i);"),
    ("nurl.nu", "@ main → v { : ~ i n 0  ~ T { ( nurl_print_int n ) = n + n 1 } }"),
];

/// A process that does not outlive its test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Starts a program that ignores just the `ignored` signal, whatever the test has inherited.
fn start(project: &Project, name: &str, output: impl Into<Stdio>, ignored: Option<i32>) -> Running {
    let mut command = common::isolated(project.path(name), &project.path(""));
    // SAFETY: `signal` is async-signal-safe.
    unsafe {
        command.pre_exec(move || {
            for number in [SIGINT, SIGTERM, SIGHUP] {
                let is_ignored = ignored == Some(number);
                libc::signal(number, if is_ignored { libc::SIG_IGN } else { libc::SIG_DFL });
            }
            Ok(())
        });
    }
    Running(command.stdout(output).spawn().unwrap())
}

/// Waits until a test of the process's state and of its ticks in user mode holds.
fn wait_until(child: &Running, holds: impl Fn(&str, u32) -> bool) {
    let deadline = Instant::now() + common::PATIENCE;
    loop {
        let stat = fs::read_to_string(format!("/proc/{}/stat", child.0.id())).unwrap();
        let fields: Vec<&str> = stat.split(' ').collect();
        if holds(fields[2], fields[13].parse().unwrap()) {
            return;
        }
        assert!(Instant::now() < deadline && fields[2] != "Z", "{stat}");
        thread::sleep(Duration::from_millis(5));
    }
}

/// Nothing but its loop takes that much work.
fn wait_for_loop(child: &Running) {
    wait_until(child, |_, ticks| ticks >= 10);
}

fn wait_for_full_pipe(child: &Running) {
    wait_until(child, |state, _| state == "S");
}

fn send(child: &Running, signal: i32) {
    // SAFETY: the child has not been waited for, so its number is still its own.
    assert_eq!(unsafe { libc::kill(child.0.id().cast_signed(), signal) }, 0);
}

/// The signal that the process dies of.
fn cause_of_death(mut child: Running) -> Option<i32> {
    wait_until(&child, |state, _| state == "Z");
    child.0.wait().unwrap().signal()
}

fn buffered_output_survives() {
    let project = built(&SPINNING);
    for name in ["japl", "nurl", "foreign"] {
        for signal in [SIGINT, SIGTERM, SIGHUP] {
            let child = start(&project, name, File::create(project.path("out")).unwrap(), None);
            wait_for_loop(&child);
            send(&child, signal);
            assert_eq!(cause_of_death(child), Some(signal), "{name}");
            assert_eq!(project.ok("cat out"), "started\n", "{name}");
        }
    }
}

fn a_write_under_way_is_neither_cut_nor_repeated() {
    let project = built(&COUNTING);
    for name in ["japl", "nurl"] {
        let mut child = start(&project, name, Stdio::piped(), None);
        wait_for_full_pipe(&child);
        send(&child, SIGINT);
        let mut text = String::new();
        child.0.stdout.take().unwrap().read_to_string(&mut text).unwrap();
        assert_eq!(cause_of_death(child), Some(SIGINT));
        let expected: String = (0..text.lines().count()).map(|n| format!("{n}\n")).collect();
        assert!(!text.is_empty() && text == expected, "{name}");
    }
}

fn a_reader_that_takes_nothing_is_not_waited_for() {
    let project = built(&COUNTING[..1]);
    let child = start(&project, "japl", Stdio::piped(), None);
    wait_for_full_pipe(&child);
    send(&child, SIGTERM);
    assert_eq!(cause_of_death(child), Some(SIGTERM));
}

fn an_ignored_signal_stays_ignored() {
    let project = built(&SPINNING[..1]);
    let child = start(&project, "japl", Stdio::null(), Some(SIGHUP));
    wait_for_loop(&child);
    send(&child, SIGHUP);
    wait_until(&child, |_, ticks| ticks >= 30);
    send(&child, SIGTERM);
    assert_eq!(cause_of_death(child), Some(SIGTERM));
}
