//! Turns C into an executable, compiling only what the cache lacks.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::cache::{Cache, Key};
use super::compiler::{Compiler, linker_flags};
use super::embed::{Parts, included};
use super::error::Stop;
use super::jobs::in_parallel;
use super::stderr::note;
use super::timings::Timings;
use crate::dialect::directive;
use crate::nif::Module;
use crate::runtime;

/// What goes into an executable.
#[derive(Default)]
pub struct Program {
    /// The C that nifc made.
    pub units: Vec<Unit>,
    /// The `nif-c` that it was made from, which names the runtime and the libraries that it needs.
    pub modules: Vec<Module>,
    /// The user's own C files.
    pub sources: Vec<PathBuf>,
    /// The user's objects and archives.
    pub objects: Vec<PathBuf>,
    /// Where the user's C headers are.
    pub include: Vec<PathBuf>,
    pub libraries: Vec<String>,
    pub library_folders: Vec<PathBuf>,
}

impl Program {
    fn lacks_main(&self) -> bool {
        let has_main = |unit: &Unit| unit.text.contains("\nint main(");
        self.sources.is_empty() && self.objects.is_empty() && !self.units.iter().any(has_main)
    }
}

pub struct Unit {
    /// What timings call it.
    pub name: String,
    pub text: String,
}

pub struct Executable {
    pub path: PathBuf,
    /// Holds the file, where it could not go into the cache.
    temporary: Option<Cache>,
}

impl Executable {
    pub fn is_temporary(&self) -> bool {
        self.temporary.is_some()
    }
}

/// One run of the compiler.
struct Job<'p> {
    label: String,
    source: SourceFile<'p>,
    /// `None` if the object depends on files that nifc does not watch.
    key: Option<Key>,
}

enum SourceFile<'p> {
    Generated(&'p str),
    Runtime(&'p str),
    User(&'p Path),
}

struct Builder<'b> {
    program: &'b Program,
    compiler: &'b Compiler,
    cache: &'b Cache,
}

pub fn build(
    program: &Program,
    compiler: &Compiler,
    timings: &mut Timings,
) -> Result<Executable, Stop> {
    let cache = Cache::open()?;
    let built = Builder { program, compiler, cache: &cache }.executable(timings);
    if let Err(Stop::Compile { file, .. }) = &built
        && cache.is_temporary(file)
    {
        cache.scratch().keep();
    }
    if matches!(built, Err(Stop::Link { .. })) && program.lacks_main() {
        return Err(Stop::NoMain);
    }
    built.map(|path| Executable { temporary: cache.is_temporary(&path).then_some(cache), path })
}

/// Writes the runtime's files under `folder`.
pub fn write_runtime(
    folder: &Path,
    write: impl Fn(&Path, &[u8]) -> Result<(), Stop>,
) -> Result<(), Stop> {
    runtime::files().into_iter().try_for_each(|(path, text)| {
        let path = folder.join(path);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(Stop::writing(parent))?;
        write(&path, text.as_bytes())
    })
}

fn write_draft(path: &Path, bytes: &[u8]) -> Result<(), Stop> {
    fs::write(path, bytes).map_err(Stop::writing(path))
}

impl Builder<'_> {
    fn executable(&self, timings: &mut Timings) -> Result<PathBuf, Stop> {
        let parts = Parts::of(&self.program.modules);
        let jobs = self.jobs(&parts)?;

        let mut flags: Vec<OsString> = linker_flags()?.into_iter().map(Into::into).collect();
        for folder in &self.program.library_folders {
            flags.extend(["-L".into(), folder.into()]);
        }
        let needed = self.program.modules.iter().flat_map(|module| module.values(directive::LINK));
        let libraries = self.program.libraries.iter().map(String::as_str).chain(needed);
        flags.extend(libraries.filter(|&it| it != "m").map(|it| format!("-l{it}").into()));
        // The cache cannot tell when a library or an object of the user's has changed.
        let is_self_contained = flags.is_empty() && self.program.objects.is_empty();
        flags.push("-lm".into());

        let keys: Option<Vec<Key>> = jobs.iter().map(|job| job.key).collect();
        let key = keys.filter(|_| is_self_contained).map(Key::of);
        self.product(key, "program", self.compiler.executable_suffix(), |executable| {
            let mut objects = self.compile_all(&jobs, timings)?;
            objects.extend_from_slice(&self.program.objects);
            let warnings =
                timings.time("link", || self.compiler.link(&objects, &flags, executable));
            note(&warnings?);
            Ok(())
        })
    }

    fn jobs<'j>(&'j self, parts: &'j Parts) -> Result<Vec<Job<'j>>, Stop> {
        let environment = (self.compiler.identity()?, runtime::HASH);
        let generated = self.program.units.iter().map(|unit| Job {
            label: unit.name.clone(),
            source: SourceFile::Generated(&unit.text),
            key: (!self.has_user_headers(&unit.text)).then(|| Key::of((environment, &unit.text))),
        });
        let user = self.program.sources.iter().map(|path| Job {
            label: path.display().to_string(),
            source: SourceFile::User(path),
            key: None,
        });
        let runtime = parts.sources().map(|path| Job {
            label: format!("runtime {path}"),
            source: SourceFile::Runtime(path),
            key: Some(Key::of((environment, "runtime", path))),
        });
        Ok(generated.chain(user).chain(runtime).collect())
    }

    fn has_user_headers(&self, c: &str) -> bool {
        let is_in_include =
            |header: &str| self.program.include.iter().any(|it| it.join(header).exists());
        c.lines().any(|line| match included(line) {
            Some(header) => runtime::file(header).is_none(),
            None => (line.strip_prefix("#include <").and_then(|rest| rest.strip_suffix('>')))
                .is_some_and(is_in_include),
        })
    }

    fn compile_all(&self, jobs: &[Job<'_>], timings: &mut Timings) -> Result<Vec<PathBuf>, Stop> {
        let unpack = |folder: &Path| write_runtime(folder, write_draft);
        let runtime = self.cache.get_or_make(Key::of(runtime::HASH), "-runtime", unpack)?;
        let compiled = in_parallel("compiling C", jobs, |index, job| {
            let mut report = None;
            let object = self.product(job.key, &index.to_string(), ".o", |object| {
                let start = Instant::now();
                let warnings = self.compile(job, &runtime, object)?;
                report = Some((warnings, start.elapsed()));
                Ok(())
            })?;
            Ok::<_, Stop>((object, report))
        })?;
        let objects = jobs.iter().zip(compiled).map(|(job, (object, report))| {
            if let Some((warnings, taken)) = report {
                note(&warnings);
                timings.add(&format!("cc {}", job.label), taken);
            }
            object
        });
        Ok(objects.collect())
    }

    fn compile(&self, job: &Job<'_>, runtime: &Path, object: &Path) -> Result<String, Stop> {
        let source = match job.source {
            // A path that only the text decides lets ccache hit, and lets a debugger find it.
            SourceFile::Generated(text) => {
                let write = |path: &Path| write_draft(path, text.as_bytes());
                self.cache.get_or_make(Key::of(text), ".c", write)?
            }
            SourceFile::Runtime(path) => runtime.join(path),
            SourceFile::User(path) => path.into(),
        };
        let mut include = vec![runtime.to_owned()];
        if job.key.is_none() {
            include.extend_from_slice(&self.program.include);
        }
        self.compiler.compile(&source, &include, object)
    }

    /// A file from the cache if it has a key, and otherwise one made for this run under `name`.
    fn product(
        &self,
        key: Option<Key>,
        name: &str,
        suffix: &str,
        make: impl FnOnce(&Path) -> Result<(), Stop>,
    ) -> Result<PathBuf, Stop> {
        if let Some(key) = key {
            return self.cache.get_or_make(key, suffix, make);
        }
        let path = self.cache.scratch().path().join(format!("{name}{suffix}"));
        make(&path).map(|()| path)
    }
}
