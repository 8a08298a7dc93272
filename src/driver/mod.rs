//! Joins the stages up. Only this module and the command line touch the disk or start a process.

pub mod build;
pub mod cache;
pub mod compiler;
pub mod data;
mod decode;
pub mod depfile;
mod embed;
pub mod error;
pub mod files;
pub mod graph;
mod guests;
pub mod history;
mod jobs;
pub mod language;
mod loader;
#[cfg(test)]
mod manual;
pub mod output;
mod pcc;
pub mod runtime_folder;
pub mod scratch;
pub mod session;
mod size;
pub mod stage;
pub mod stderr;
mod timings;
mod watch;

use std::{io, panic, thread};

use self::error::Stop;
use crate::limits;

/// Runs `work` on a stack that any recursive walk within the nesting limits fits into.
///
/// The stack is only reserved, but a limit on address space may refuse even that, and then a
/// smaller one still serves every program that a person would write.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Stop> {
    let mut work = Some(work);
    let mut attempt = |bytes: usize| {
        thread::scope(|scope| {
            let builder = thread::Builder::new().name("nifc".into()).stack_size(bytes);
            let thread = builder.spawn_scoped(scope, || work.take().map(|work| work()))?;
            let result = thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
            Ok(result.expect("only one attempt starts a thread"))
        })
    };
    attempt(limits::STACK_BYTES)
        .or_else(|_: io::Error| attempt(limits::STACK_BYTES / 16))
        .map_err(|error| Stop::Start { what: "a thread".into(), error })
}
