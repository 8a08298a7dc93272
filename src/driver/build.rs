//! Turns C into an executable, compiling only what the cache lacks.
//!
//! Compilers read their input from the cache, at paths that only its text decides, so that ccache
//! hits and a debugger finds it. That input is checked again after each step, and if the cache has
//! failed in the meantime, the build starts over in a temporary one.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use super::cache::{Cache, Entry, Key};
use super::compiler::{Compiler, linker_flags};
use super::embed::{Parts, included};
use super::error::Stop;
use super::jobs::{cores, in_parallel};
use super::output::Mode;
use super::scratch::Scratch;
use super::stderr::note;
use super::timings::Timings;
use super::watch::Watched;
use crate::dialect::directive;
use crate::nif::Module;
use crate::runtime;

/// Each share repeats the headers.
const MOST_RUNTIME_SHARES: usize = 4;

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
    /// Whether the wait is mostly for the runtime if the cache lacks that, so that compiling only
    /// what the program reaches pays.
    pub may_prune_runtime: bool,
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
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Usual,
    /// Compiled without optimisation.
    Quick,
    /// The same, but only to have it in the cache: it is not linked.
    Spare,
}

pub struct Executable {
    pub bytes: Vec<u8>,
    /// Its place in the cache.
    pub path: PathBuf,
    suffix: &'static str,
    cache: Cache,
}

impl Executable {
    /// Whether the file will be gone once this is dropped.
    pub fn is_temporary(&self) -> bool {
        self.cache.temporary_folder().is_some()
    }

    /// A copy that nothing else knows of.
    pub fn to_temporary(&self) -> Result<Self, Stop> {
        let cache = Cache::temporary()?;
        let path = cache.store(&self.bytes, self.suffix, Mode::Executable)?.path;
        Ok(Self { bytes: self.bytes.clone(), path, suffix: self.suffix, cache })
    }
}

/// One run of the compiler.
struct Job<'p> {
    label: String,
    role: Role,
    source: SourceFile<'p>,
    /// The user's folders that are searched for its headers.
    include: &'p [PathBuf],
    /// `None` if it is compiled every time.
    key: Option<Key>,
}

enum SourceFile<'p> {
    Generated(&'p str),
    Runtime(&'p str),
    User(&'p Path),
}

/// An object or an executable in the cache.
struct Product {
    entry: Entry,
    bytes: Vec<u8>,
    /// The headers that it was made from. `None` if nifc cannot tell when it is out of date.
    watched: Option<Watched>,
}

struct Builder<'b> {
    program: &'b Program,
    compiler: &'b Compiler,
    quick_compiler: &'b Compiler,
    cache: &'b Cache,
}

/// What the compilers of one build read and write.
struct Workplace {
    runtime_folder: PathBuf,
    runtime_files: Vec<Entry>,
    /// Outside the cache, so that nothing damages a result before its hash is known.
    results: Scratch,
}

pub fn build(
    program: &Program,
    compiler: &Compiler,
    mut cache: Cache,
    timings: &mut Timings,
) -> Result<Executable, Stop> {
    let quick_compiler = &compiler.unoptimised();
    let mut built =
        Builder { program, compiler, quick_compiler, cache: &cache }.executable(timings);
    if matches!(built, Err(Stop::CacheFailed)) {
        cache = Cache::temporary()?;
        built = Builder { program, compiler, quick_compiler, cache: &cache }.executable(timings);
    }
    if let (Err(Stop::Compile { file, .. }), Some(folder)) = (&built, cache.temporary_folder())
        && file.starts_with(folder.path())
    {
        folder.keep();
    }
    if matches!(built, Err(Stop::Link { .. })) && program.lacks_main() {
        return Err(Stop::NoMain);
    }
    let Product { entry, bytes, .. } = built?;
    Ok(Executable { bytes, path: entry.path, suffix: compiler.executable_suffix(), cache })
}

/// The libraries that modules ask for, other than those that every program is linked with.
pub fn libraries_of<'m>(modules: impl IntoIterator<Item = &'m Module>) -> Vec<&'m str> {
    let all = modules.into_iter().flat_map(|module| module.values(directive::LINK));
    all.filter(|&library| library != "m").collect()
}

impl Builder<'_> {
    fn executable(&self, timings: &mut Timings) -> Result<Product, Stop> {
        let parts = Parts::of(&self.program.modules);
        let (mut jobs, mut runtime_jobs) = (self.program_jobs(), self.runtime_jobs(&parts));
        let libraries = self.library_flags()?;
        // The cache cannot tell when a library or an object of the user's has changed.
        let is_self_contained = libraries.is_empty()
            && self.program.objects.is_empty()
            && !self.compiler.brings_libraries();
        let linked = jobs.iter().chain(&runtime_jobs).filter(|job| job.role != Role::Spare);
        let keys: Option<Vec<Key>> = linked.map(|job| job.key).collect();
        let key = keys.filter(|_| is_self_contained).map(Key::of);
        let suffix = self.compiler.executable_suffix();
        if let Some(executable) = self.recall(key, suffix) {
            return Ok(executable);
        }

        let pruned = self.pruned_runtime(&parts, &runtime_jobs);
        if let Some(texts) = &pruned {
            runtime_jobs = self.pruned_jobs(texts);
        }
        jobs.extend(runtime_jobs);
        jobs.sort_by_key(|job| job.role == Role::Spare);

        let (runtime_folder, runtime_files) = self.cache.store_runtime()?;
        let workplace = Workplace { runtime_folder, runtime_files, results: Scratch::temporary()? };
        let objects = self.compile_all(&jobs, &workplace, timings)?;
        let mut paths: Vec<_> = objects.iter().map(|object| object.entry.path.clone()).collect();
        paths.extend_from_slice(&self.program.objects);
        let result = workplace.results.path().join(format!("program{suffix}"));
        let linked = timings.time("link", || self.compiler.link(&paths, &libraries, &result));
        ensure_intact(objects.iter().map(|object| &object.entry))?;
        note(&linked?);
        let watched = objects.iter().try_fold(Watched::default(), |mut all, object| {
            all.merge(object.watched.as_ref()?);
            Some(all)
        });
        self.keep(&result, suffix, Mode::Executable, key, watched)
    }

    fn library_flags(&self) -> Result<Vec<OsString>, Stop> {
        let mut flags: Vec<OsString> = linker_flags()?.into_iter().map(Into::into).collect();
        for folder in &self.program.library_folders {
            flags.extend(["-L".into(), folder.into()]);
        }
        let named = self.program.libraries.iter().map(String::as_str).filter(|&it| it != "m");
        for library in named.chain(libraries_of(&self.program.modules)) {
            flags.push(format!("-l{library}").into());
        }
        Ok(flags)
    }

    fn compiler_for(&self, role: Role) -> &Compiler {
        if role == Role::Usual { self.compiler } else { self.quick_compiler }
    }

    fn generated<'j>(&'j self, label: String, text: &'j str, role: Role) -> Job<'j> {
        let include = if self.has_user_headers(text) { &self.program.include[..] } else { &[] };
        let key = Key::of((self.compiler_for(role).identity(), runtime::HASH, text, include));
        Job { label, role, source: SourceFile::Generated(text), include, key: Some(key) }
    }

    fn program_jobs(&self) -> Vec<Job<'_>> {
        let mut jobs = Vec::new();
        for Unit { name, text, role } in &self.program.units {
            jobs.push(self.generated(name.clone(), text, *role));
        }
        for path in &self.program.sources {
            let (label, source) = (path.display().to_string(), SourceFile::User(path));
            let include = &self.program.include;
            jobs.push(Job { label, role: Role::Usual, source, include, key: None });
        }
        jobs
    }

    fn runtime_jobs<'j>(&self, parts: &'j Parts) -> Vec<Job<'j>> {
        let mut jobs = Vec::new();
        for path in parts.sources() {
            let key = Some(Key::of((self.compiler.identity(), runtime::HASH, "runtime", path)));
            let (label, source) = (format!("runtime {path}"), SourceFile::Runtime(path));
            jobs.push(Job { label, role: Role::Usual, source, include: &[], key });
        }
        jobs
    }

    fn pruned_jobs<'j>(&'j self, texts: &'j [String]) -> Vec<Job<'j>> {
        let mut jobs = Vec::new();
        for (number, text) in (1..).zip(texts) {
            jobs.push(self.generated(
                format!("runtime as reached, part {number}"),
                text,
                Role::Usual,
            ));
        }
        jobs
    }

    /// What the program reaches of the runtime, if that is the better thing to compile.
    ///
    /// It shortens the first wait, but serves no other program. So it is only chosen until it has
    /// cost half of what the whole files would, which then are compiled once and for all.
    fn pruned_runtime(&self, parts: &Parts, whole: &[Job<'_>]) -> Option<Vec<String>> {
        // A share has declarations that only another share uses, and gcc can warn of those.
        if !self.program.may_prune_runtime || self.compiler.is_asked_for_warnings() {
            return None;
        }
        let is_cached = |job: &Job<'_>| job.key.and_then(|key| self.cache.recall(key)).is_some();
        let mut missing_bytes = 0;
        for (path, job) in parts.sources().zip(whole) {
            if !is_cached(job) {
                missing_bytes += runtime::file(path)?.len();
            }
        }
        if missing_bytes == 0 {
            return None;
        }
        let programs: Vec<_> = self.program.units.iter().map(|unit| unit.text.as_str()).collect();
        let shares = parts.reached_by(&programs, cores().min(MOST_RUNTIME_SHARES));
        if !self.pruned_jobs(&shares.texts).iter().all(is_cached) {
            let key = Key::of((self.compiler.identity(), runtime::HASH, "pruned bytes"));
            let spent = self.cache.recall(key).and_then(|bytes| bytes.try_into().ok());
            let spent = spent.map_or(0, usize::from_le_bytes);
            if spent > missing_bytes / 2 || shares.source_bytes > missing_bytes {
                return None;
            }
            self.cache.record(key, &(spent + shares.source_bytes).to_le_bytes());
        }
        Some(shares.texts)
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

    fn compile_all(
        &self,
        jobs: &[Job<'_>],
        workplace: &Workplace,
        timings: &mut Timings,
    ) -> Result<Vec<Product>, Stop> {
        let compiled = in_parallel("compiling C", jobs, |index, job| {
            if let Some(object) = self.recall(job.key, ".o") {
                return Ok((object, None));
            }
            let start = Instant::now();
            let (object, warnings) = self.compile(job, index, workplace)?;
            Ok::<(_, Option<(String, Duration)>), Stop>((object, Some((warnings, start.elapsed()))))
        })?;
        let mut objects = Vec::new();
        for (job, (object, report)) in jobs.iter().zip(compiled) {
            if let Some((warnings, taken)) = report {
                let remark = if job.role == Role::Spare { ", for the next edit" } else { "" };
                timings.add(&format!("cc {}{remark}", job.label), taken);
                if job.role != Role::Spare {
                    note(&warnings);
                }
            }
            if job.role != Role::Spare {
                objects.push(object);
            }
        }
        Ok(objects)
    }

    /// Gives the object and the compiler's warnings.
    fn compile(
        &self,
        job: &Job<'_>,
        index: usize,
        workplace: &Workplace,
    ) -> Result<(Product, String), Stop> {
        let (source, generated) = match job.source {
            SourceFile::Generated(text) => {
                let entry = self.cache.store(text.as_bytes(), ".c", Mode::Data)?;
                (entry.path.clone(), Some(entry))
            }
            SourceFile::Runtime(path) => (workplace.runtime_folder.join(path), None),
            SourceFile::User(path) => (path.into(), None),
        };
        let include = [std::slice::from_ref(&workplace.runtime_folder), job.include].concat();
        let result = workplace.results.path().join(format!("{index}.o"));
        let started = SystemTime::now();
        let compiled = self.compiler_for(job.role).compile(&source, &include, &result);
        ensure_intact(workplace.runtime_files.iter().chain(&generated))?;
        let compiled = compiled?;

        let folders = [&self.compiler.header_folders(), job.include].concat();
        let watched = match compiled.files_read {
            Some(mut files) => {
                files
                    .retain(|file| *file != source && !file.starts_with(&workplace.runtime_folder));
                Watched::headers(&files, &folders, started)
            }
            // With no folder of the user's to search, the compiler read only the system's headers.
            None => folders.is_empty().then(Watched::default),
        };
        Ok((self.keep(&result, ".o", Mode::Data, job.key, watched)?, compiled.warnings))
    }

    /// The product that was kept under `key`, if it is whole and up to date.
    fn recall(&self, key: Option<Key>, suffix: &str) -> Option<Product> {
        let record = String::from_utf8(self.cache.recall(key?)?).ok()?;
        let (hash, watched) = record.split_once('\n')?;
        let watched = Watched::from_text(watched).filter(Watched::is_unchanged)?;
        let (entry, bytes) = self.cache.read(u128::from_str_radix(hash, 16).ok()?, suffix)?;
        Some(Product { entry, bytes, watched: Some(watched) })
    }

    /// Puts a compiler's result into the cache, where `key` finds it while `watched` is unchanged.
    fn keep(
        &self,
        result: &Path,
        suffix: &str,
        mode: Mode,
        key: Option<Key>,
        watched: Option<Watched>,
    ) -> Result<Product, Stop> {
        let bytes =
            fs::read(result).ok().filter(|bytes| !bytes.is_empty()).ok_or(Stop::NoResult)?;
        let entry = self.cache.store(&bytes, suffix, mode)?;
        if let (Some(key), Some(watched)) = (key, watched.as_ref().and_then(Watched::to_text)) {
            self.cache.record(key, format!("{:x}\n{watched}", entry.hash).as_bytes());
        }
        Ok(Product { entry, bytes, watched })
    }
}

/// Whatever a tool made of these files, also an error, counts only if they stayed whole.
fn ensure_intact<'e>(entries: impl IntoIterator<Item = &'e Entry>) -> Result<(), Stop> {
    if entries.into_iter().all(Entry::is_intact) { Ok(()) } else { Err(Stop::CacheFailed) }
}
