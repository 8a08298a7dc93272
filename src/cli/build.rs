//! The commands that make programs: `run`, `build` and `flags`.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use super::Context;
use super::args::{Build, CompilerChoice, Compiling, Flags, Reading, Run};
use crate::c;
use crate::driver::build::{self, Executable, Program, Unit};
use crate::driver::cache::Cache;
use crate::driver::compiler::{Request, Toolchain, join_words};
use crate::driver::error::{Stop, Usage};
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
        let request = self.request(&args.compiling.compiler, None)?;
        let program = self.program(&[file.into()], &args.reading, &args.compiling)?;
        let cache = Cache::open()?;
        let compiler = request.compiler(&cache)?;
        let mut executable = build::build(&program, &compiler, cache, &mut self.session.timings)?;
        self.conclude();
        let start = |executable: &Executable| {
            let mut command = Command::new(&executable.path);
            command.args(arguments);
            // `exec` would hand a program for another machine to the shell, as if it were a script.
            launch(command, file.as_ref(), executable.is_temporary() || !compiler.is_native())
        };
        let mut status = start(&executable);
        // The cache may have been emptied just now, or be on a file system that runs nothing.
        if status.is_err() && !executable.is_temporary() {
            executable = executable.to_temporary()?;
            status = start(&executable);
        }
        drop(executable);
        let what = Path::new(file).display().to_string();
        std::process::exit(exit_code(status.map_err(|error| Stop::Start { what, error })?))
    }

    pub(super) fn build(&mut self, args: &Build) -> Result<(), Stop> {
        let request = self.request(&args.compiling.compiler, None)?;
        let program = self.program(&args.files, &args.reading, &args.compiling)?;
        let cache = Cache::open()?;
        let compiler = request.compiler(&cache)?;
        let output = args.output.clone().unwrap_or_else(|| {
            let stem = args.files[0].file_stem().filter(|_| !is_standard(&args.files[0]));
            let mut name = stem.unwrap_or("a.out".as_ref()).to_owned();
            name.push(compiler.executable_suffix());
            name.into()
        });
        self.session.files.refuse_to_overwrite(&output)?;
        let executable = build::build(&program, &compiler, cache, &mut self.session.timings)?;
        output::write_executable(&output, &executable.bytes)
    }

    /// Prints the flags that `build` would give, for another build system to use.
    pub(super) fn flags(&self, args: &Flags) -> Result<(), Stop> {
        let given = Some(args.flags.clone()).filter(|flags| !flags.is_empty());
        let compiler = self.request(&args.compiler, given)?.compiler(&Cache::open()?)?;
        let mut flags = Vec::new();
        if args.link {
            for library in &args.libraries {
                if compiler.finds_library(library)? {
                    flags.push(format!("-l{library}"));
                }
            }
            flags.extend_from_slice(compiler.link_flags());
        } else {
            flags.extend_from_slice(compiler.flags());
        }
        super::print(&(join_words(flags.iter().map(String::as_str)) + "\n"))
    }

    fn request(&self, args: &CompilerChoice, flags: Option<Vec<String>>) -> Result<Request, Usage> {
        Request::new(Toolchain {
            command: args.cc.clone(),
            target: args.target.clone(),
            optimization: args.optimization,
            debug_info: args.debug_info,
            flags,
            verbose: self.messages.verbose,
        })
    }

    /// Translates the files that are not C already.
    fn program(
        &mut self,
        files: &[PathBuf],
        reading: &Reading,
        compiling: &Compiling,
    ) -> Result<Program, Stop> {
        self.session.settings = reading.settings();
        let line_directives = compiling.compiler.debug_info;
        let options = c::Options { line_directives, runtime_embedded: false };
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

/// Becomes the program unless nifc `must_stay`, so that signals and the exit status need no
/// go-between.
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
