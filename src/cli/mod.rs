//! The `nifc` command.

mod args;
mod build;
mod describe;
mod inspect;
mod interrupt;
mod run;
mod translate;

use std::io::ErrorKind;
use std::path::Path;
use std::process::ExitCode;

use clap::{ColorChoice, Parser};

use self::args::{Cli, Command, Messages};
use crate::diagnostic::{Diagnostic, Format, render};
use crate::driver::error::Stop;
use crate::driver::on_large_stack;
use crate::driver::session::Session;
use crate::driver::stderr::note;
use crate::driver::{output, runtime_folder};
use crate::nif::Pos;

/// Runs the command in the arguments of the process.
pub fn main() -> ExitCode {
    let Cli { command, messages } = Cli::parse();
    match messages.color {
        ColorChoice::Auto => {}
        ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
    }
    interrupt::watch();
    let code = on_large_stack(|| {
        let mut context = Context { session: Session::default(), messages: &messages };
        let result = context.execute(&command);
        interrupt::yield_to_signal();
        let code = result.unwrap_or_else(|stop| context.report(&stop));
        context.conclude();
        code
    });
    ExitCode::from(code.unwrap_or_else(|stop| {
        Context { session: Session::default(), messages: &messages }.report(&stop)
    }))
}

/// What every command works with.
struct Context<'c> {
    session: Session,
    messages: &'c Messages,
}

impl Context<'_> {
    /// Gives the exit code.
    fn execute(&mut self, command: &Command) -> Result<u8, Stop> {
        match command {
            Command::Run(args) => self.run(args)?,
            Command::Check(args) => return Ok(self.check(args)),
            Command::Build(args) => self.build(args)?,
            Command::Translate(args) => self.translate(args)?,
            Command::Fmt(args) => self.fmt(args)?,
            Command::Inspect(args) => self.inspect(args)?,
            Command::Dialects { dot } => print(&describe::dialects(*dot))?,
            Command::Flags(args) => self.flags(args)?,
            Command::Runtime { dir } => runtime_folder::write(dir)?,
            Command::Completions { shell } => print(&describe::completions(*shell))?,
        }
        Ok(0)
    }

    /// Writes a result, unless that would destroy an input.
    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Stop> {
        self.session.files.refuse_to_overwrite(path)?;
        output::write(path, bytes)
    }

    /// Prints the diagnostics so far and why the command stopped, and gives the exit code.
    fn report(&mut self, stop: &Stop) -> u8 {
        self.flush();
        match stop {
            Stop::Refused => {}
            Stop::Write { error, .. } if error.kind() == ErrorKind::BrokenPipe => return 0,
            Stop::Compile { messages, .. }
            | Stop::Link { messages }
            | Stop::Probe { messages, .. } => {
                let error = Diagnostic::error(Pos::NONE, stop);
                if self.messages.message_format == Format::Json {
                    self.show(&[error.help(messages)]);
                } else {
                    note(&format!("{messages}\n"));
                    self.show(&[error]);
                }
            }
            _ => self.show(&[Diagnostic::error(Pos::NONE, stop)]),
        }
        stop.exit_code()
    }

    /// Prints all that is left to print.
    fn conclude(&mut self) {
        self.flush();
        if self.messages.timings {
            note(&self.session.timings.to_string());
        }
    }

    fn flush(&mut self) {
        let diagnostics = self.session.take_diagnostics();
        self.show(&diagnostics);
    }

    fn show(&self, diagnostics: &[Diagnostic]) {
        let sources = |name| self.session.files.text_of(name);
        note(&render(diagnostics, self.messages.message_format, &sources));
    }
}

fn print(text: &str) -> Result<(), Stop> {
    output::write(Path::new("-"), text.as_bytes())
}
