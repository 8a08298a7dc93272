//! The C compiler: one probed and cached description of it serves `build`, `run` and `flags`.

mod description;
mod environment;
mod invocation;
mod probe;
mod search;
mod triple;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

pub use self::environment::linker_flags;
pub use self::invocation::join_words;

use self::description::Description;
use self::environment::{Expanded, fingerprint};
use self::invocation::{Invocation, as_operand};
use self::probe::Probe;
use self::triple::Triple;
use super::cache::{Cache, Key};
use super::depfile;
use super::error::{Stop, Usage};

/// What the command line says about compiling C.
pub struct Toolchain {
    /// The compiler's command, in place of `CC`.
    pub command: Option<String>,
    pub target: Option<String>,
    pub optimization: u8,
    pub debug_info: bool,
    /// Flags in place of `CPPFLAGS` and `CFLAGS`.
    pub flags: Option<Vec<String>>,
    /// Whether to print each command.
    pub verbose: bool,
}

/// A [`Toolchain`] with the environment read in. No process has been started for it yet.
pub struct Request {
    /// The compiler that the user named, or else those that are installed and may do.
    candidates: Vec<Invocation>,
    is_named: bool,
    target: Option<Triple>,
    /// `-O` and `-g`.
    options: Vec<String>,
}

#[derive(Clone)]
pub struct Compiler {
    description: Description,
    invocation: Invocation,
    expanded: Expanded,
    identity: Key,
    /// The part of the command line that is the user's.
    user_flags: Expanded,
}

/// What compiling a file gave beside its object.
pub struct Compiled {
    pub warnings: String,
    /// The files that the compiler read, if it says.
    pub files_read: Option<Vec<PathBuf>>,
}

impl Request {
    pub fn new(toolchain: Toolchain) -> Result<Self, Usage> {
        let target = toolchain.target.as_deref().map(Triple::parse).transpose()?;
        let mut named = environment::command(&toolchain.command.unwrap_or_default(), "--cc")?;
        if named.is_empty() {
            named = environment::compiler(target.as_ref())?;
        }
        let flags = match toolchain.flags {
            Some(flags) => flags,
            None => environment::compiler_flags(target.as_ref())?,
        };
        let is_named = !named.is_empty();
        let commands = if is_named { vec![named] } else { search::installed(target.as_ref()) };
        let verbose = toolchain.verbose;
        let candidate = |command| Invocation { command, flags: flags.clone(), verbose };
        let mut options = vec![format!("-O{}", toolchain.optimization)];
        if toolchain.debug_info {
            options.push("-g".into());
        }
        Ok(Self {
            candidates: commands.into_iter().map(candidate).collect(),
            is_named,
            target,
            options,
        })
    }

    /// The compiler, which is only probed if the cache does not describe it.
    pub fn compiler(&self, cache: &Cache) -> Result<Compiler, Stop> {
        let key = self.key();
        let description = match cache.recall(key).and_then(|json| Description::from_json(&json)) {
            Some(description) => description,
            None => {
                let description = self.describe()?;
                cache.record(key, &description.to_json());
                description
            }
        };
        let user = &self.candidates[0];
        let flags =
            [&description.first_flags[..], &self.options, &user.flags, &description.last_flags];
        let (command, flags) = (description.command.clone(), flags.concat());
        let expanded = Expanded::of(command.iter().chain(&flags));
        // Debug information holds the folder that its relative paths start from.
        let folder = expanded.asks_for_debug_info().then(|| env::current_dir().ok());
        let identity = Key::of((key, &command, &flags, &description.link_flags, folder));
        let invocation = Invocation { command, flags, verbose: user.verbose };
        let user_flags = Expanded::of(user.command.iter().chain(&user.flags));
        Ok(Compiler { description, invocation, expanded, identity, user_flags })
    }

    /// Changes with the compilers' files, their flags and their environment.
    fn key(&self) -> Key {
        let mut candidates = Vec::new();
        for Invocation { command, flags, .. } in &self.candidates {
            let mut programs = Vec::new();
            for word in command.iter().filter(|word| !word.starts_with('-')) {
                programs.push(which::which(word).ok().and_then(|path| fingerprint(&path)));
            }
            let line = Expanded::of(command.iter().chain(flags));
            candidates.push(Key::of((programs, line.identity())));
        }
        let target = self.target.as_ref().map(Triple::text);
        Key::of(("compiler", candidates, target, &self.options))
    }

    fn describe(&self) -> Result<Description, Stop> {
        let probe = Probe::new()?;
        let found = match (&self.target, &self.candidates[..]) {
            (None, []) => return Err(Stop::NoCompiler),
            (None, [compiler, ..]) => search::as_it_is(compiler, &probe)?,
            (Some(target), [compiler]) if self.is_named => search::named(compiler, target, &probe)?,
            (Some(target), compilers) => search::among(compilers, target, &probe)?,
        };
        Description::of(found, &self.candidates[0], self.target.as_ref(), &probe)
    }
}

impl Compiler {
    /// Changes with all that decides what the compiler makes of a file, other than its headers.
    pub fn identity(&self) -> Key {
        self.identity
    }

    /// Whether `run` may choose between this compiler as it is and [`Self::unoptimised`].
    pub fn leaves_effort_open(&self) -> bool {
        let is_told = self.user_flags.has_option("-O") || self.expanded.asks_for_debug_info();
        self.description.facts.are_gnu_like() && self.is_native() && !is_told
    }

    pub fn unoptimised(&self) -> Self {
        let mut quick = self.clone();
        quick.invocation.flags.extend(["-O0".into(), "-pipe".into()]);
        quick.identity = Key::of((self.identity, "unoptimised"));
        quick
    }

    pub fn is_asked_for_warnings(&self) -> bool {
        self.user_flags.has_option("-W")
    }

    /// The flags of every run: nifc's, with the user's in their place.
    pub fn flags(&self) -> &[String] {
        &self.invocation.flags
    }

    /// What follows the objects and the libraries.
    pub fn link_flags(&self) -> &[String] {
        &self.description.link_flags
    }

    pub fn executable_suffix(&self) -> &'static str {
        self.description.executable_suffix()
    }

    /// Whether it builds programs for the machine that nifc runs on.
    pub fn is_native(&self) -> bool {
        self.description.facts.are_of_host()
    }

    /// The folders that the user's flags and environment add to the search for headers.
    pub fn header_folders(&self) -> Vec<PathBuf> {
        self.expanded.header_folders()
    }

    /// Whether the user's flags have the linker read further files.
    pub fn brings_libraries(&self) -> bool {
        self.expanded.brings_libraries()
    }

    pub fn finds_library(&self, name: &str) -> Result<bool, Stop> {
        Probe::new()?.links_with(&self.invocation, &format!("-l{name}"))
    }

    pub fn compile(
        &self,
        source: &Path,
        include: &[PathBuf],
        object: &Path,
    ) -> Result<Compiled, Stop> {
        let mut input: Vec<OsString> = Vec::new();
        for folder in include {
            input.extend(["-I".into(), as_operand(folder).into()]);
        }
        input.push(as_operand(source).into());
        let mut arguments = input.clone();
        let rules = object.with_extension("d");
        // Other compilers lack `-MD`, or leave out what they find in a system folder.
        let writes_rules = self.description.facts.are_gnu_like();
        if writes_rules {
            arguments.extend(["-MD".into(), "-MF".into(), rules.clone().into()]);
        }
        arguments.extend(["-c".into(), "-o".into(), object.into()]);
        let failed = |messages| Stop::Compile { file: source.into(), messages };
        let mut warnings = self.invocation.run(arguments)?.messages().map_err(failed)?;
        // gcc 12 prints the notes of some warnings that a pragma has turned off.
        if warnings.contains(" declared here") && !warnings.contains("warning") {
            warnings.clear();
        }
        let files_read = if writes_rules {
            fs::read_to_string(rules).ok().map(|rules| depfile::prerequisites(&rules))
        } else {
            input.push("-E".into());
            let preprocessed = self.invocation.run(input)?;
            preprocessed.succeeded.then(|| depfile::files_in_line_markers(&preprocessed.stdout))
        };
        Ok(Compiled { warnings, files_read: files_read.filter(|files| !files.is_empty()) })
    }

    /// Links `objects` with the `libraries` flags, and gives the linker's warnings.
    pub fn link(
        &self,
        objects: &[PathBuf],
        libraries: &[OsString],
        executable: &Path,
    ) -> Result<String, Stop> {
        let mut arguments: Vec<OsString> = objects.iter().map(|it| as_operand(it).into()).collect();
        arguments.extend_from_slice(libraries);
        arguments.extend(self.link_flags().iter().map(OsString::from));
        arguments.extend(["-o".into(), executable.into()]);
        self.invocation.run(arguments)?.messages().map_err(|messages| Stop::Link { messages })
    }
}
