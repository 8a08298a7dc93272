//! Runs commands and finds out what they cost.

use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// What a process and the children it waited for have used.
#[derive(Clone, Copy)]
pub struct Cost {
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub peak_bytes: f64,
}

impl Cost {
    pub const UNMEASURED: Self =
        Self { cpu_seconds: f64::INFINITY, wall_seconds: f64::INFINITY, peak_bytes: f64::INFINITY };

    /// Noise only ever adds, so the least of each figure is the best estimate of it.
    pub fn least(self, other: Self) -> Self {
        Self {
            cpu_seconds: self.cpu_seconds.min(other.cpu_seconds),
            wall_seconds: self.wall_seconds.min(other.wall_seconds),
            peak_bytes: self.peak_bytes.min(other.peak_bytes),
        }
    }

    fn mean(costs: &[Self]) -> Self {
        let mean = |of: fn(&Self) -> f64| costs.iter().map(of).sum::<f64>() / costs.len() as f64;
        Self {
            cpu_seconds: mean(|it| it.cpu_seconds),
            wall_seconds: mean(|it| it.wall_seconds),
            peak_bytes: mean(|it| it.peak_bytes),
        }
    }
}

/// A program that does its work `repetitions` times, and prints its result each time.
pub struct Twin {
    pub command: Command,
    pub repetitions: usize,
}

/// The best cost of each twin. They take turns, so that a busy spell slows them all alike, and all
/// must print what the first does, which does its work once.
pub fn side_by_side<const N: usize>(rounds: u32, mut twins: [Twin; N]) -> Result<[Cost; N]> {
    let mut best = [Cost::UNMEASURED; N];
    let mut result = None;
    for _ in 0..rounds {
        for (Twin { command, repetitions }, best) in twins.iter_mut().zip(&mut best) {
            let (cost, output) = run(command)?;
            let expected = result.get_or_insert_with(|| output.clone()).repeat(*repetitions);
            ensure!(output == expected, "{command:?} printed\n{output}instead of\n{expected}");
            *best = best.least(cost);
        }
    }
    Ok(best)
}

/// The best costs of two commands that take turns. A turn is the mean of the given number of runs,
/// which should make the turns about equally long: one short run can catch a quiet moment that no
/// long one fits into.
pub fn in_turns(rounds: u32, mut commands: [(Command, u32); 2]) -> Result<[Cost; 2]> {
    let mut best = [Cost::UNMEASURED; 2];
    for _ in 0..rounds {
        for ((command, runs), best) in commands.iter_mut().zip(&mut best) {
            let costs = (0..*runs).map(|_| Ok(run(command)?.0)).collect::<Result<Vec<_>>>()?;
            *best = best.least(Cost::mean(&costs));
        }
    }
    Ok(best)
}

/// Runs a command that must succeed, and gives its cost and its standard output.
pub fn run(command: &mut Command) -> Result<(Cost, String)> {
    let (cost, output) = run_into(command, Stdio::piped())?;
    Ok((cost, output.expect("stdout is piped")))
}

/// The same with a place for the output, which is given back only if that is a pipe.
pub fn run_into(command: &mut Command, stdout: Stdio) -> Result<(Cost, Option<String>)> {
    // A child's peak memory starts at what it shared with us before `exec`. A hook makes std use
    // `fork`, which shares far less than the `vfork` it prefers.
    // SAFETY: the hook does nothing.
    unsafe { command.pre_exec(|| Ok(())) };
    command.stdin(Stdio::null()).stdout(stdout);

    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let output = child.stdout.take().map(io::read_to_string);
    let (status, usage) = wait_with_usage(child)?;
    let cost = Cost {
        wall_seconds: start.elapsed().as_secs_f64(),
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_bytes: usage.ru_maxrss as f64 * if cfg!(target_os = "macos") { 1.0 } else { 1024.0 },
    };
    ensure!(status.success(), "{command:?} failed ({status})");
    Ok((cost, output.transpose()?))
}

fn wait_with_usage(child: Child) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, for which all zeros is a value.
    let mut usage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals, and nothing else waits for this child.
    if unsafe { libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok((ExitStatus::from_raw(status), usage))
}

fn seconds(time: libc::timeval) -> f64 {
    time.tv_sec as f64 + time.tv_usec as f64 / 1e6
}
