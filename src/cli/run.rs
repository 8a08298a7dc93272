//! The command `run`: builds a program as quickly as suits it, and becomes it.

use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};

use super::Context;
use super::args::Run;
use super::build::Layout;
use crate::driver::build::{self, Executable, Role, Unit};
use crate::driver::cache::Cache;
use crate::driver::compiler::Compiler;
use crate::driver::error::Stop;
use crate::driver::history::{Effort, History};

impl Context<'_> {
    /// Returns only if the program cannot be built or started.
    pub(super) fn run(&mut self, args: &Run) -> Result<(), Stop> {
        let (file, arguments) = match &args.command[..] {
            [file, dashes, arguments @ ..] if dashes == "--" => (Path::new(file), arguments),
            [file, arguments @ ..] => (Path::new(file), arguments),
            [] => unreachable!("clap requires a file"),
        };
        let (request, cache) = (self.request(&args.compiling.compiler, None)?, Cache::open()?);
        // A fault in the program is reported before one in the compiler.
        let compiler = request.compiler(&cache);
        let is_free = args.compiling.leaves_effort_open()
            && compiler.as_ref().is_ok_and(Compiler::leaves_effort_open);
        let history = History::of(file, &cache).filter(|_| is_free);
        let layout = match &history {
            Some(history) => Layout::Planned(history),
            None => Layout::Given(args.compiling.units),
        };
        let (mut program, plan) =
            self.program(&[file.into()], &args.reading, &args.compiling, layout)?;
        let compiler = compiler?;
        let planned = history.zip(plan);
        match &planned {
            Some((history, plan)) => {
                let text = history.stopwatch();
                program.units.push(Unit { name: "stopwatch".into(), text, role: Role::Quick });
                program.may_prune_runtime = plan.units == 1;
                self.session.timings.explain(plan.to_string());
            }
            None => self.session.timings.explain("built as `nifc build` would".into()),
        }
        let executable = build::build(&program, &compiler, cache, &mut self.session.timings)?;
        self.conclude();

        if let Some((history, plan)) = &planned {
            history.start(plan);
            if plan.effort == Effort::Quick {
                enlarge_stack();
            }
        }
        let start = |executable: &Executable| {
            let mut command = Command::new(&executable.path);
            command.args(arguments);
            // `exec` would hand a program for another machine to the shell, as if it were a script.
            launch(command, file, executable.is_temporary() || !compiler.is_native())
        };
        let mut status = start(&executable);
        // The cache may have been emptied just now, or be on a file system that runs nothing.
        if status.is_err() && !executable.is_temporary() && compiler.is_native() {
            status = start(&executable.to_temporary()?);
        }
        drop(executable);
        let what = file.display().to_string();
        std::process::exit(exit_code(status.map_err(|error| Stop::Start { what, error })?))
    }
}

/// Unoptimised code has larger frames, and must recurse as deep as optimised code does.
#[cfg(unix)]
fn enlarge_stack() {
    const FRAME_GROWTH: libc::rlim_t = 16;
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls only use `limit`, which outlives them.
    unsafe {
        if libc::getrlimit(libc::RLIMIT_STACK, &mut limit) == 0 {
            limit.rlim_cur = limit.rlim_cur.saturating_mul(FRAME_GROWTH).min(limit.rlim_max);
            libc::setrlimit(libc::RLIMIT_STACK, &limit);
        }
    }
}

/// The size of the stack is in the executable.
#[cfg(not(unix))]
fn enlarge_stack() {}

/// Becomes the program unless nifc `must_stay`, so that signals and the exit status need no
/// go-between.
#[cfg(unix)]
fn launch(mut command: Command, name: &Path, must_stay: bool) -> io::Result<ExitStatus> {
    use std::os::unix::process::CommandExt;
    command.arg0(name);
    if must_stay { command.status() } else { Err(command.exec()) }
}

#[cfg(not(unix))]
fn launch(mut command: Command, _: &Path, _: bool) -> io::Result<ExitStatus> {
    command.status()
}

/// The code that a shell would report.
fn exit_code(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal;
    }
    status.code().unwrap_or(1)
}
