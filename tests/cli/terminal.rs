//! Runs a command with a pseudo-terminal for its standard error.

use std::fs::File;
use std::io::Read;
use std::os::fd::{FromRawFd, OwnedFd};
use std::process::Command;
use std::ptr::null_mut;

/// All that the command writes to the terminal. `watch` sees it grow.
pub fn session(mut command: Command, mut watch: impl FnMut(&str)) -> String {
    let (mut ours, mut theirs) = (0, 0);
    // SAFETY: `openpty` takes null for what is not wanted, and gives two descriptors to own.
    let (mut terminal, device) = unsafe {
        assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), null_mut()), 0);
        // The children of other tests must not hold the terminal open.
        _ = [ours, theirs].map(|end| libc::fcntl(end, libc::F_SETFD, libc::FD_CLOEXEC));
        (File::from_raw_fd(ours), OwnedFd::from_raw_fd(theirs))
    };
    let mut child = command.env("TERM", "xterm").stderr(device).spawn().unwrap();
    drop(command);
    let (mut bytes, mut buffer) = (Vec::new(), [0; 4096]);
    while let Ok(length @ 1..) = terminal.read(&mut buffer) {
        bytes.extend_from_slice(&buffer[..length]);
        watch(&String::from_utf8_lossy(&bytes));
    }
    child.wait().unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The lines that are left to read, once each carriage return has had its effect.
pub fn screen(written: &str) -> Vec<String> {
    let overwrite = |old: String, new: &str| new.to_owned() + old.get(new.len()..).unwrap_or("");
    let lines = written.split('\n').map(|line| line.split('\r').fold(String::new(), overwrite));
    lines.filter(|line| !line.trim().is_empty()).collect()
}
