//! Takes one input along the dialect graph.

mod lower;
mod open;

use std::path::{Path, PathBuf};

pub use lower::Goal;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::driver::cache::Key;
use crate::driver::data::{self, Format};
use crate::driver::error::{Stop, Usage};
use crate::driver::files::{Files, is_standard, name_of};
use crate::driver::language::{Language, Reader};
use crate::driver::size;
use crate::driver::stage::Stage;
use crate::driver::timings::Timings;
use crate::ir::NIF_C;
use crate::limits;
use crate::nif::{self, Module, Origins, Pos};

/// What decides the meaning of an input.
#[derive(Clone, Default, Hash)]
pub struct Settings {
    pub include: Vec<PathBuf>,
    pub edition: Option<String>,
    pub unchecked: bool,
    pub no_infer: bool,
    pub unicode_operators: bool,
    /// How many Zisp data to read.
    pub first: Option<usize>,
}

/// A file that has been read but not yet understood.
pub struct Input {
    pub path: PathBuf,
    pub language: &'static Language,
    pub bytes: Vec<u8>,
}

impl Input {
    pub fn is_nif(&self) -> bool {
        matches!(self.language.reader, Reader::Nif)
    }

    pub fn is_nif_c(&self) -> bool {
        let is_nif_c = |module: Module| module.dialect().is_none_or(|name| name == NIF_C.name);
        self.is_nif()
            && size::check_nif(&self.bytes).is_ok()
            && nif::read(&self.bytes).is_ok_and(is_nif_c)
    }

    fn start(&self) -> Pos {
        Pos::new(name_of(&self.path), 1, 0)
    }
}

/// The files, the diagnostics and the timings of one command.
#[derive(Default)]
pub struct Session {
    pub settings: Settings,
    pub files: Files,
    pub timings: Timings,
    /// Whether work is being done again only to place its diagnostics, and must write nothing.
    pub is_placing: bool,
    diagnostics: Diagnostics,
    /// The diagnostics of inputs that are finished.
    reported: Vec<Diagnostic>,
}

/// The name of the NIF module in a file.
pub fn module_name(path: &Path) -> &str {
    let file = path.file_name().and_then(|name| name.to_str()).filter(|_| !is_standard(path));
    file.and_then(|name| name.split('.').next()).unwrap_or_default()
}

impl Session {
    /// Changes with all that the translations so far have depended on.
    pub fn fingerprint(&self) -> Key {
        Key::of((self.files.fingerprint(), &self.settings, crate::runtime::HASH))
    }

    pub fn new(settings: Settings) -> Self {
        Self { settings, ..Self::default() }
    }

    pub fn read(&mut self, path: &Path, language: Option<&str>) -> Result<Input, Stop> {
        let language = Language::of(path, language)?;
        let bytes = match (self.settings.first, &language.reader) {
            (None, _) => self.files.read(path, language.size_limit())?,
            (Some(count), Reader::Data(Format::Zisp)) => {
                self.files.add_input(path);
                data::first_data(path, count)?
            }
            _ => return Err(Usage::Other("--first counts Zisp data, and this is not Zisp").into()),
        };
        Ok(Input { path: path.into(), language, bytes })
    }

    /// Brings `input` into its first dialect and does `work` on it.
    pub fn with_input<T>(
        &mut self,
        input: &Input,
        mut work: impl FnMut(&mut Self, Stage) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        if input.is_nif() {
            return self.with_trees(std::slice::from_ref(input), work);
        }
        let result = self.open(input).and_then(|stage| work(self, stage));
        self.conclude(Some(input));
        result
    }

    /// Does `work` on the tree in a NIF file, or on several of `nif-c` that are joined into one.
    ///
    /// A NIF file has two sets of positions: those that it carries, and the places of its nodes in
    /// the file itself. So that nothing but the tree travels, work that finds fault with the file
    /// is done once more on the second set, only to place the diagnostics. A fault that a front
    /// end finds in a sound stage is the source's, and stays there.
    pub fn with_trees<T>(
        &mut self,
        inputs: &[Input],
        mut work: impl FnMut(&mut Self, Stage) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let opened = self.open_trees(inputs, Self::read_tree);
        let blames_file = opened.as_ref().map_or(true, |stage| stage.dialect.name == NIF_C.name);
        let result = opened.and_then(|stage| work(self, stage));
        let mut found = self.diagnostics.take();
        if found.iter().any(|diagnostic| blames_file || diagnostic.pos().file.is_none()) {
            let mut origins = Origins::default();
            let reopened = self.open_trees(inputs, |this, Input { path, bytes, .. }| {
                this.read_in_place(path, bytes, &mut origins)
            });
            self.is_placing = true;
            let _ = reopened.and_then(|stage| work(self, stage));
            self.is_placing = false;
            found = self.placed(&origins).unwrap_or(found);
        }
        found.into_iter().for_each(|diagnostic| self.diagnostics.report(diagnostic));
        self.conclude(inputs.first());
        result
    }

    /// Checks a tree that a user of the library has built, and does `work` on it.
    pub fn with_module<T>(
        &mut self,
        module: &Module,
        work: impl FnOnce(&mut Self, Stage) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let at = module.root.pos();
        let result = match module.trees().any(|tree| tree.depth() > limits::NIF_NESTING) {
            true => Err(self.diagnostics.fail(Diagnostic::error(at, nif::Fault::Nesting)).into()),
            false => self.resume(vec![(module.clone(), at)]).and_then(|stage| work(self, stage)),
        };
        self.conclude(None);
        result
    }

    /// The diagnostics since the last call.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.reported)
    }

    /// Ends the work on an input, which takes the blame for diagnostics that name no file.
    fn conclude(&mut self, input: Option<&Input>) {
        let file = input.map(|input| name_of(&input.path));
        self.reported.extend(self.diagnostics.take().into_iter().map(|it| it.within(file)));
    }

    /// What has been found in trees that were read in place, if anything.
    fn placed(&mut self, origins: &Origins) -> Option<Vec<Diagnostic>> {
        let with_origin = |diagnostic: Diagnostic| match origins.get(&diagnostic.pos()) {
            Some(&origin) => diagnostic.also(origin, "the node comes from here"),
            None => diagnostic,
        };
        let found: Vec<_> = self.diagnostics.take().into_iter().map(with_origin).collect();
        (!found.is_empty()).then_some(found)
    }
}
