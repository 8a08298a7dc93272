//! Runs jobs on all cores, and shows their progress if they keep a terminal waiting.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// How long a wait has to be before progress is worth showing.
const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(200);

/// The results in the order of `jobs`, or the first error, after which no more jobs are started.
pub fn in_parallel<J: Sync, T: Send, E: Send>(
    activity: &str,
    jobs: &[J],
    work: impl Fn(usize, &J) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let next = AtomicUsize::new(0);
    let (sender, receiver) = mpsc::channel();
    let mut results = Vec::new();
    thread::scope(|scope| {
        let workers = thread::available_parallelism().map_or(1, usize::from).min(jobs.len());
        for sender in std::iter::repeat_n(sender, workers) {
            let (next, work) = (&next, &work);
            scope.spawn(move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    let Some(job) = jobs.get(index) else { break };
                    let result = work(index, job);
                    if result.is_err() {
                        next.store(jobs.len(), Ordering::Relaxed);
                    }
                    let _ = sender.send((index, result));
                }
            });
        }
        let mut status = StatusLine { start: Instant::now(), width: 0 };
        loop {
            match receiver.recv_timeout(REDRAW) {
                Ok(result) => results.push(result),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            status.show(activity, results.len(), jobs.len());
        }
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// One line of the terminal, which is wiped when this is dropped.
struct StatusLine {
    start: Instant,
    width: usize,
}

impl StatusLine {
    fn show(&mut self, activity: &str, done: usize, total: usize) {
        let waited = self.start.elapsed();
        if waited >= PATIENCE && io::stderr().is_terminal() {
            let line = format!("{activity}: {done} of {total} files, {} s", waited.as_secs());
            self.width = line.len();
            let _ = write!(io::stderr(), "\r{line}");
        }
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        if self.width > 0 {
            let _ = write!(io::stderr(), "\r{:1$}\r", "", self.width);
        }
    }
}
