//! The files that a translation has read.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::cache::Key;
use super::decode::decode;
use super::error::{Stop, Usage};
use super::language::Language;
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::nif::{Name, Pos};
use crate::source::{Source, path_of};
use crate::{limits, runtime};

#[derive(Default)]
pub struct Files {
    /// Every file read from the disk, by its canonical path.
    inputs: IndexMap<PathBuf, InputFile>,
    builtins: FxHashMap<String, Arc<Source>>,
    /// What diagnostics can quote, by the name that positions use.
    quotable: RefCell<FxHashMap<Name, Option<Arc<Source>>>>,
}

struct InputFile {
    /// The path as it was first spelled.
    path: PathBuf,
    source: Option<Arc<Source>>,
}

/// The name that stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name_of(path: &Path) -> Name {
    Name::new(if is_standard(path) { b"<stdin>" } else { path.as_os_str().as_encoded_bytes() })
}

impl Files {
    /// The bytes of a file that the user named, or of standard input.
    pub fn read(&mut self, path: &Path, limit: u64) -> Result<Vec<u8>, Stop> {
        let bytes = read_within(path, limit)?;
        self.add_input(path);
        Ok(bytes)
    }

    /// Counts `path` among the inputs, which no output may replace.
    pub fn add_input(&mut self, path: &Path) -> Option<&mut Option<Arc<Source>>> {
        let canonical = fs::canonicalize(path).ok().filter(|_| !is_standard(path))?;
        let entry = self.inputs.entry(canonical);
        Some(&mut entry.or_insert_with(|| InputFile { path: path.into(), source: None }).source)
    }

    /// The inputs, as they were spelled and in the order in which they were read.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.inputs.values().map(|input| input.path.as_path())
    }

    /// Changes when an input does.
    pub fn fingerprint(&self) -> Key {
        let state = |input: &InputFile| match &input.source {
            Some(source) => Key::of((input.path.as_path(), &source.text)),
            None => Key::of((input.path.as_path(), fs::read(&input.path).ok())),
        };
        Key::of(self.inputs.values().map(state).collect::<Vec<_>>())
    }

    pub fn is_input(&self, path: &Path) -> bool {
        path.is_file() && fs::canonicalize(path).is_ok_and(|path| self.inputs.contains_key(&path))
    }

    pub fn refuse_to_overwrite(&self, output: &Path) -> Result<(), Usage> {
        if self.is_input(output) { Err(Usage::Overwrite(output.into())) } else { Ok(()) }
    }

    /// Decodes the source file at `path`, so that an import of it finds it too.
    pub fn source(
        &mut self,
        path: &Path,
        bytes: &[u8],
        diagnostics: &mut Diagnostics,
    ) -> Result<Arc<Source>, Failed> {
        let (text, error) = decode(bytes);
        let source = self.quote(Source::new(name_of(path), text));
        if let Some(error) = error {
            let error = Diagnostic::error(source.pos(source.text.len()), error);
            return Err(diagnostics.fail(error.help("save it as UTF-8")));
        }
        if let Some(known) = self.add_input(path) {
            *known = Some(source.clone());
        }
        Ok(source)
    }

    /// Lets diagnostics quote a file of a byte format, at unchanged offsets.
    pub fn quote_bytes(&mut self, name: Name, bytes: &[u8]) -> Arc<Source> {
        self.quote(Source::of_bytes(name, bytes))
    }

    fn quote(&mut self, source: Source) -> Arc<Source> {
        let source = Arc::new(source);
        self.quotable.get_mut().insert(source.name, Some(source.clone()));
        source
    }

    /// The text that positions in `name` refer to. A stage that was kept names files that this
    /// translation has not read, and those are looked for now.
    pub fn text_of(&self, name: Name) -> Option<Arc<Source>> {
        let look_for = || {
            let path = path_of(name);
            // A position is no reason to put just any file into a message or a page.
            let is_source = Language::of(path, None).is_ok();
            let text = if is_source && path.is_file() {
                decode(&read_within(path, limits::SOURCE_BYTES).ok()?).0
            } else {
                runtime::source(name.as_str())?.into()
            };
            Some(Arc::new(Source::new(name, text)))
        };
        self.quotable.borrow_mut().entry(name).or_insert_with(look_for).clone()
    }

    /// The source file at `path`, if there is one. A fault in reading it is reported at `import`.
    pub fn import(
        &mut self,
        path: &Path,
        import: Pos,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Arc<Source>>, Failed> {
        if !path.is_file() {
            return Ok(None);
        }
        if let Some(Some(source)) = self.add_input(path) {
            return Ok(Some(source.clone()));
        }
        let bytes = read_file(path, limits::SOURCE_BYTES)
            .map_err(|error| diagnostics.fail(Diagnostic::error(import, error)))?;
        self.source(path, &bytes, diagnostics).map(Some)
    }

    /// A file of the built-in library.
    pub fn builtin(&mut self, path: &str) -> Option<Arc<Source>> {
        if !self.builtins.contains_key(path) {
            let source = self.quote(Source::new(Name::new(path), runtime::file(path)?.into()));
            self.builtins.insert(path.into(), source);
        }
        self.builtins.get(path).cloned()
    }
}

fn read_within(path: &Path, limit: u64) -> Result<Vec<u8>, Stop> {
    if is_standard(path) {
        return read_all(io::stdin().lock(), 0, Path::new("standard input"), limit);
    }
    read_file(path, limit)
}

fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>, Stop> {
    let file = File::open(path).map_err(|error| Stop::Read { path: path.into(), error })?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_all(file, size, path, limit)
}

/// `size` is what the file claims to hold. A pipe or a device may hold more.
fn read_all(file: impl Read, size: u64, path: &Path, limit: u64) -> Result<Vec<u8>, Stop> {
    let too_large = || Stop::TooLarge { path: path.into(), limit };
    if size > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    match file.take(limit + 1).read_to_end(&mut bytes) {
        Ok(length) if length as u64 > limit => Err(too_large()),
        Ok(_) => Ok(bytes),
        Err(error) => Err(Stop::Read { path: path.into(), error }),
    }
}
