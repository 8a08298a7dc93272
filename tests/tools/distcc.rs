//! Compiling through distcc, with a daemon on this machine.

use std::net::{TcpListener, TcpStream};
use std::os::unix::process::CommandExt;
use std::process::Child;
use std::thread;
use std::time::Duration;

use common::project::{HELLO_NURL, Project};
use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    common::trials! { distcc_compiles_the_units needs ["distcc", "distccd", "gcc"]; }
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
