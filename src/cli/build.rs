//! The commands that make programs: `run`, `build` and `runtime`.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use super::Context;
use super::args::{Build, Compiling, Reading, Run};
use crate::c;
use crate::driver::build::{self, Program, Unit};
use crate::driver::compiler::Compiler;
use crate::driver::error::Stop;
use crate::driver::files::is_standard;
use crate::driver::output;
use crate::driver::session::Session;
use crate::ir::NIF_C;

impl Context<'_> {
    /// Returns only if the program cannot be built or started.
    pub(super) fn run(&mut self, args: &Run) -> Result<(), Stop> {
        let (file, arguments) = match &args.command[..] {
            [file, dashes, arguments @ ..] if dashes == "--" => (file, arguments),
            [file, arguments @ ..] => (file, arguments),
            [] => unreachable!("clap requires a file"),
        };
        let compiler = self.compiler(&args.compiling)?;
        let program = self.program(&[file.into()], &args.reading, &args.compiling)?;
        let executable = build::build(&program, &compiler, &mut self.session.timings)?;
        self.conclude();
        let mut command = Command::new(&executable.path);
        command.args(arguments);
        // `exec` would hand a program for another machine to the shell, as if it were a script.
        let must_stay = executable.is_temporary() || compiler.is_cross();
        let status = launch(command, file.as_ref(), must_stay);
        drop(executable);
        let what = Path::new(file).display().to_string();
        std::process::exit(exit_code(status.map_err(|error| Stop::Start { what, error })?))
    }

    pub(super) fn build(&mut self, args: &Build) -> Result<(), Stop> {
        let compiler = self.compiler(&args.compiling)?;
        let program = self.program(&args.files, &args.reading, &args.compiling)?;
        let output = args.output.clone().unwrap_or_else(|| {
            let stem = args.files[0].file_stem().filter(|_| !is_standard(&args.files[0]));
            let mut name = stem.unwrap_or("a.out".as_ref()).to_owned();
            name.push(compiler.executable_suffix());
            name.into()
        });
        self.session.files.refuse_to_overwrite(&output)?;
        let executable = build::build(&program, &compiler, &mut self.session.timings)?;
        output::copy(&executable.path, &output)
    }

    fn compiler(&self, compiling: &Compiling) -> Result<Compiler, Stop> {
        Ok(Compiler::new(compiling.toolchain(), self.messages.verbose)?)
    }

    /// Translates the files that are not C already.
    fn program(
        &mut self,
        files: &[PathBuf],
        reading: &Reading,
        compiling: &Compiling,
    ) -> Result<Program, Stop> {
        self.session.settings = reading.settings();
        let options = c::Options { line_directives: compiling.debug_info, runtime_embedded: false };
        let mut program = Program {
            include: reading.include.clone(),
            libraries: compiling.libraries.clone(),
            library_folders: compiling.library_folders.clone(),
            ..Program::default()
        };
        let mut inputs = Vec::new();
        for path in files {
            let for_cc = match path.extension().and_then(|extension| extension.to_str()) {
                Some("c") => &mut program.sources,
                Some("o" | "a" | "so" | "dylib" | "obj" | "lib") => &mut program.objects,
                _ => {
                    inputs.push(self.session.read(path, reading.from.as_deref())?);
                    continue;
                }
            };
            path.metadata().map_err(|error| Stop::Read { path: path.clone(), error })?;
            self.session.files.add_input(path);
            for_cc.push(path.clone());
        }
        program.include.extend(inputs.iter().filter_map(|it| Some(it.path.parent()?.into())));
        // Modules of nif-c become one, and the others meet in the linker.
        let has_several = inputs.iter().filter(|input| input.is_nif()).count() > 1;
        let (joined, apart): (Vec<_>, _) =
            inputs.into_iter().partition(|input| has_several && input.is_nif_c());
        for group in apart.chunks(1).chain([&joined[..]]).filter(|group| !group.is_empty()) {
            // What two programs keep to themselves must stay `static`, so only the first is split.
            let count = compiling.units.filter(|_| program.modules.is_empty());
            let emit = |session: &mut Session, stage| {
                let stage = session.lower(stage, &NIF_C, |_, _| Ok(()))?;
                match count {
                    Some(count) => {
                        Ok((session.emit_units(&stage.module, &options, count)?, stage.module))
                    }
                    None => session.emit(stage, &options).map(|it| (vec![it.text], it.module)),
                }
            };
            let (texts, module) = match group {
                [input] => self.session.with_input(input, emit)?,
                trees => self.session.with_trees(trees, emit)?,
            };
            let name = group[0].path.display();
            program.units.extend((1..).zip(texts).map(|(number, text)| match count {
                Some(_) => Unit { name: format!("{name}, unit {number}"), text },
                None => Unit { name: name.to_string(), text },
            }));
            program.modules.push(module);
        }
        self.flush();
        Ok(program)
    }
}

/// Leaves alone the files that are up to date, so that `make` does not rebuild from them.
pub fn write_runtime(folder: &Path) -> Result<(), Stop> {
    build::write_runtime(folder, |path, bytes| match std::fs::read(path) {
        Ok(present) if present == bytes => Ok(()),
        _ => output::write(path, bytes),
    })
}

/// Becomes the program unless nifc `must_stay`, so that signals and the exit status need no go-between.
#[cfg(unix)]
fn launch(mut command: Command, name: &Path, must_stay: bool) -> std::io::Result<ExitStatus> {
    use std::os::unix::process::CommandExt;
    command.arg0(name);
    if must_stay { command.status() } else { Err(command.exec()) }
}

#[cfg(not(unix))]
fn launch(mut command: Command, _: &Path, _: bool) -> std::io::Result<ExitStatus> {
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
