//! Runs jobs on all cores, and shows their progress if they keep a terminal waiting.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::stderr::status;

/// How long a wait has to be before progress is worth showing.
const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(200);

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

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
        let workers = cores().min(jobs.len());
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
        let start = Instant::now();
        loop {
            match receiver.recv_timeout(REDRAW) {
                Ok(result) => results.push(result),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            let (done, total, waited) = (results.len(), jobs.len(), start.elapsed());
            if waited >= PATIENCE {
                status(&format!("{activity}: {done} of {total} files, {} s", waited.as_secs()));
            }
        }
        status("");
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
