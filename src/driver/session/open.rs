//! Brings an input into its first dialect.

use std::path::Path;

use super::{Input, Session, Settings, module_name};
use crate::diagnostic::Diagnostic;
use crate::dialect::directive;
use crate::driver::data::Format;
use crate::driver::error::{Stop, Usage};
use crate::driver::files::name_of;
use crate::driver::language::Reader;
use crate::driver::loader::ProgramLoader;
use crate::driver::size::{self, Bounded, Discard};
use crate::driver::stage::Stage;
use crate::nif::event::Sink;
use crate::nif::{self, Module, Origins, Pos, ReadError, TreeBuilder};
use crate::source::Reading;

impl Session {
    pub(super) fn open(&mut self, input: &Input) -> Result<Stage, Stop> {
        match &input.language.reader {
            Reader::Nif => self.open_trees(std::slice::from_ref(input), Self::read_tree),
            Reader::Program { editions, lexis, dialect, parse, .. } => {
                let edition = self.settings.edition.as_deref();
                if let Some(edition) = edition.filter(|edition| !editions.contains(edition)) {
                    let known = editions.join(" and ").replacen(
                        " and",
                        ",",
                        editions.len().saturating_sub(2),
                    );
                    let language = input.language.name;
                    return Err(Usage::Edition { language, edition: edition.into(), known }.into());
                }
                let root = self.files.source(&input.path, &input.bytes, &mut self.diagnostics)?;
                let mut loader = ProgramLoader::new(&mut self.files, lexis);
                loader.admit(&root, &mut self.diagnostics)?;
                let reading = Reading {
                    loader: &mut loader,
                    include: &self.settings.include,
                    edition,
                    diagnostics: &mut self.diagnostics,
                };
                let module = self.timings.time("parse", || parse(root, reading))?;
                let stage = Stage::made(dialect, self.diagnostics.finish(module)?);
                self.verify("parse", &stage)?;
                Ok(self.configured(stage))
            }
            &Reader::Data(format) => {
                if size::may_be_large(&input.bytes, Format::NODES_PER_BYTE) {
                    self.read_data(format, input, &mut Discard)?;
                }
                let mut builder = TreeBuilder::default();
                self.read_data(format, input, &mut builder)?;
                let stage = Stage::made(format.dialect(), builder.into_module());
                self.verify("read", &stage)?;
                Ok(stage)
            }
        }
    }

    pub(super) fn read_data(
        &mut self,
        format: Format,
        input: &Input,
        sink: &mut impl Sink,
    ) -> Result<(), Stop> {
        let (name, unicode) = (name_of(&input.path), self.settings.unicode_operators);
        let mut sink = Bounded::new(sink);
        let read = || format.read(&input.bytes, name, unicode, &mut sink, &mut self.diagnostics);
        self.timings.time("read", read).inspect_err(|_| {
            self.files.quote_bytes(name, &format.quotable(&input.bytes));
        })?;
        sink.finish().map_err(|error| self.refuse_as_a_whole(&input.path, error))
    }

    pub(super) fn open_trees(
        &mut self,
        inputs: &[Input],
        mut read: impl FnMut(&mut Self, &Input) -> Result<Module, Stop>,
    ) -> Result<Stage, Stop> {
        let trees = inputs.iter().map(|input| Ok((read(self, input)?, input.start())));
        trees.collect::<Result<_, Stop>>().and_then(|trees| self.resume(trees))
    }

    /// Checks trees that nifc has not just made itself. Several are joined first, since they may
    /// use each other's symbols unannounced.
    pub(super) fn resume(&mut self, trees: Vec<(Module, Pos)>) -> Result<Stage, Stop> {
        let stages = trees.into_iter().map(|(module, start)| Stage::resumed(module, start));
        let stages =
            stages.collect::<Result<Vec<_>, _>>().map_err(|it| self.diagnostics.fail(it))?;
        let stage = <[Stage; 1]>::try_from(stages).map_or_else(Stage::joined, |[only]| only);
        self.timings.time("check", || stage.dialect.check(&stage.module, &mut self.diagnostics))?;
        Ok(self.configured(stage))
    }

    /// Records in the module the options that change its meaning.
    fn configured(&self, mut stage: Stage) -> Stage {
        let Settings { unchecked, no_infer, .. } = self.settings;
        for (is_set, name) in [(unchecked, directive::UNCHECKED), (no_infer, directive::NO_INFER)] {
            if is_set {
                stage.module.add(name, None);
            }
        }
        stage
    }

    /// The tree in a NIF file of any dialect, unchecked.
    pub fn read_tree(&mut self, Input { path, bytes, .. }: &Input) -> Result<Module, Stop> {
        size::check_nif(bytes).map_err(|error| self.refuse_as_a_whole(path, error))?;
        let read = self.timings.time("read NIF", || nif::read_module(bytes, module_name(path)));
        read.map_err(|error| self.refuse(path, bytes, error))
    }

    /// The same, with each node at its place in the file.
    pub fn read_in_place(
        &mut self,
        path: &Path,
        text: &[u8],
        origins: &mut Origins,
    ) -> Result<Module, Stop> {
        size::check_nif(text).map_err(|error| self.refuse_as_a_whole(path, error))?;
        let name = self.files.quote_bytes(name_of(path), text).name;
        let read = nif::read_in_place(text, module_name(path), name, origins);
        read.map_err(|error| self.refuse(path, text, error))
    }

    /// Reports that the `text` of the file at `path` is not NIF.
    pub fn refuse(&mut self, path: &Path, text: &[u8], error: ReadError) -> Stop {
        let name = self.files.quote_bytes(name_of(path), text).name;
        let pos = Pos::new(name, error.line() as i32, error.col() as i32);
        self.reported.push(Diagnostic::error(pos, error.fault));
        Stop::Refused
    }

    fn refuse_as_a_whole(&mut self, path: &Path, error: Diagnostic) -> Stop {
        self.reported.push(error.within(Some(name_of(path))));
        Stop::Refused
    }
}
