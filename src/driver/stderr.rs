//! Writes to standard error: messages, and on a terminal one line of status below them.
//!
//! If even that fails, there is nobody left to tell.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The width of the status that is shown. It changes only while standard error is locked.
static STATUS_WIDTH: AtomicUsize = AtomicUsize::new(0);

/// Writes a message in place of any status, with colours only where they are wanted.
pub fn note(text: &str) {
    let mut stderr = anstream::stderr().lock();
    let _ = stderr.write_all((replace_status("") + text).as_bytes());
}

/// Shows a line until the next one, or the next message. An empty one only wipes the last.
pub fn status(line: &str) {
    let mut stderr = io::stderr().lock();
    if stderr.is_terminal() {
        let _ = stderr.write_all(replace_status(line).as_bytes());
    }
}

fn replace_status(line: &str) -> String {
    match STATUS_WIDTH.swap(line.len(), Ordering::Relaxed) {
        0 => line.into(),
        width if width <= line.len() => format!("\r{line}"),
        width => format!("\r{:width$}\r{line}", ""),
    }
}
