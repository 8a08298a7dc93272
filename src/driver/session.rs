//! Takes one input along the dialect graph.

use std::path::{Path, PathBuf};

use super::data::{self, Format};
use super::embed::Parts;
use super::error::{Stop, Usage};
use super::files::{Files, is_standard, name_of};
use super::graph::GRAPH;
use super::language::{Language, Reader};
use super::stage::Stage;
use super::timings::Timings;
use crate::c::{self, NIF_C};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::dialect::{Dialect, Pass, directive};
use crate::limits;
use crate::nif::event::Sink;
use crate::nif::{self, Module, Origins, Pos, ReadError, Style, TreeBuilder, nif};
use crate::source::Reading;

/// What decides the meaning of an input.
#[derive(Clone, Default)]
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
        self.is_nif() && nif::read(&self.bytes).is_ok_and(is_nif_c)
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

/// What a translation ends in.
pub enum Goal {
    C(c::Options),
    Nif(&'static Dialect, Style),
    Data(Format),
}

impl Goal {
    /// The goal that `--to` names, with the options for its kind.
    pub fn named(name: &str, c: c::Options, style: Style) -> Result<Self, Usage> {
        Ok(match Format::ALL.into_iter().find(|format| format.name() == name) {
            Some(format) => Self::Data(format),
            None if name == "c" => Self::C(c),
            None => Self::Nif(GRAPH.named(name)?, style),
        })
    }
}

/// The C of one input.
pub struct Emitted {
    pub text: String,
    /// The `nif-c` that it was made from.
    pub module: Module,
}

/// The name of the NIF module in a file.
pub fn module_name(path: &Path) -> &str {
    let file = path.file_name().and_then(|name| name.to_str()).filter(|_| !is_standard(path));
    file.and_then(|name| name.split('.').next()).unwrap_or_default()
}

impl Session {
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

    /// Gathers every stage from `stage` on, and gives the C with `#line`, if it leads to C.
    pub fn trace(&mut self, stage: Stage, stages: &mut Vec<Stage>) -> Result<Option<String>, Stop> {
        if GRAPH.route(stage.dialect, &NIF_C).is_none() {
            stages.push(stage);
            return Ok(None);
        }
        let last = self.lower(stage, &NIF_C, |_, stage| {
            stages.push(stage.clone());
            Ok(())
        })?;
        let options = c::Options { line_directives: true, runtime_embedded: false };
        Ok(Some(self.emit(last, &options)?.text))
    }

    /// The text of `goal`, with every stage on the way shown to `observe`.
    pub fn reach(
        &mut self,
        stage: Stage,
        goal: &Goal,
        observe: impl FnMut(&Self, &Stage) -> Result<(), Stop>,
    ) -> Result<Vec<u8>, Stop> {
        match goal {
            Goal::C(options) => {
                let stage = self.lower(stage, &NIF_C, observe)?;
                Ok(self.emit(stage, options)?.text.into_bytes())
            }
            Goal::Nif(dialect, style) => {
                let stage = self.lower(stage, dialect, observe)?;
                Ok(self
                    .timings
                    .time("write NIF", || nif::write(&stage.module, *style))
                    .into_bytes())
            }
            Goal::Data(format) => {
                let Stage { module, .. } = self.lower(stage, format.dialect(), observe)?;
                Ok(self.timings.time("write", || format.write(&module, &mut self.diagnostics))?)
            }
        }
    }

    /// The text of `goal`. Nim and Zisp go to their own dialect without being held as a tree.
    pub fn translate(&mut self, input: &Input, goal: &Goal) -> Result<Vec<u8>, Stop> {
        match (&input.language.reader, goal) {
            (&Reader::Data(format), &Goal::Nif(dialect, style))
                if Format::of(dialect) == Some(format) && !style.compact =>
            {
                let header = Stage::made(dialect, Module::new(nif!(Pos::NONE => .))).module;
                let send = |sink: &mut _| self.read_data(format, input, sink);
                let text = nif::write_events(&header.directives, style, send);
                self.reported.extend(self.diagnostics.take());
                text
            }
            _ => self.with_input(input, |this, stage| this.reach(stage, goal, |_, _| Ok(()))),
        }
    }

    /// Runs the passes that lead to `goal`, and shows `observe` every stage on the way.
    pub fn lower(
        &mut self,
        mut stage: Stage,
        goal: &'static Dialect,
        mut observe: impl FnMut(&Self, &Stage) -> Result<(), Stop>,
    ) -> Result<Stage, Stop> {
        let route = GRAPH.route(stage.dialect, goal);
        let route = route.ok_or_else(|| GRAPH.no_route(stage.dialect, goal))?;
        observe(self, &stage)?;
        for pass in route {
            stage = self.run(pass, &stage)?;
            observe(self, &stage)?;
            self.verify(pass.name, &stage)?;
        }
        Ok(stage)
    }

    pub fn emit(&mut self, stage: Stage, options: &c::Options) -> Result<Emitted, Stop> {
        let Stage { module, .. } = self.lower(stage, &NIF_C, |_, _| Ok(()))?;
        let emit = || c::emit(&module, options, &mut self.diagnostics);
        let mut text = self.timings.time("emit C", emit)?;
        if options.runtime_embedded {
            text.insert_str(0, &Parts::of([&module]).text());
        }
        Ok(Emitted { text, module })
    }

    /// The C of a module of `nif-c`, as `count` files that compile apart.
    pub fn emit_units(
        &mut self,
        module: &Module,
        options: &c::Options,
        count: usize,
    ) -> Result<Vec<String>, Stop> {
        let including = c::Options { runtime_embedded: false, ..*options };
        let emit = || c::emit_units(module, &including, count, &mut self.diagnostics);
        let units = self.timings.time("emit C", emit)?;
        Ok(if options.runtime_embedded { Parts::of([module]).embed_in(&units) } else { units })
    }

    /// The diagnostics since the last call.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.reported)
    }

    /// Reports that the `text` of the file at `path` is not NIF.
    pub fn refuse(&mut self, path: &Path, text: &[u8], error: ReadError) -> Stop {
        let name = self.files.quote_bytes(name_of(path), text).name;
        let pos = Pos::new(name, error.line() as i32, error.col() as i32);
        self.reported.push(Diagnostic::error(pos, error.fault));
        Stop::Refused
    }

    /// The tree in a NIF file of any dialect, unchecked.
    pub fn read_tree(&mut self, Input { path, bytes, .. }: &Input) -> Result<Module, Stop> {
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
        let name = self.files.quote_bytes(name_of(path), text).name;
        let read = nif::read_in_place(text, module_name(path), name, origins);
        read.map_err(|error| self.refuse(path, text, error))
    }

    fn open(&mut self, input: &Input) -> Result<Stage, Stop> {
        match input.language.reader {
            Reader::Nif => self.open_trees(std::slice::from_ref(input), Self::read_tree),
            Reader::Program { editions, dialect, parse } => {
                let edition = self.settings.edition.as_deref();
                if let Some(edition) = edition.filter(|edition| !editions.contains(edition)) {
                    let (language, known) = (input.language.name, editions.join(" and "));
                    return Err(Usage::Edition { language, edition: edition.into(), known }.into());
                }
                let root = self.files.source(&input.path, &input.bytes, &mut self.diagnostics)?;
                let reading = Reading {
                    loader: &mut self.files,
                    include: &self.settings.include,
                    edition,
                    diagnostics: &mut self.diagnostics,
                };
                let module = self.timings.time("parse", || parse(root, reading))?;
                let stage = Stage::made(dialect, self.diagnostics.finish(module)?);
                self.verify("parse", &stage)?;
                Ok(self.configured(stage))
            }
            Reader::Data(format) => {
                let mut builder = TreeBuilder::default();
                self.read_data(format, input, &mut builder)?;
                let stage = Stage::made(format.dialect(), builder.into_module());
                self.verify("read", &stage)?;
                Ok(stage)
            }
        }
    }

    fn read_data(
        &mut self,
        format: Format,
        input: &Input,
        sink: &mut impl Sink,
    ) -> Result<(), Stop> {
        let (name, unicode) = (name_of(&input.path), self.settings.unicode_operators);
        let read = || format.read(&input.bytes, name, unicode, sink, &mut self.diagnostics);
        self.timings.time("read", read).map_err(|failed| {
            self.files.quote_bytes(name, &format.quotable(&input.bytes));
            failed.into()
        })
    }

    fn open_trees(
        &mut self,
        inputs: &[Input],
        mut read: impl FnMut(&mut Self, &Input) -> Result<Module, Stop>,
    ) -> Result<Stage, Stop> {
        let trees = inputs.iter().map(|input| Ok((read(self, input)?, input.start())));
        trees.collect::<Result<_, Stop>>().and_then(|trees| self.resume(trees))
    }

    /// Checks trees that nifc has not just made itself. Several are joined first, since they may
    /// use each other's symbols unannounced.
    fn resume(&mut self, trees: Vec<(Module, Pos)>) -> Result<Stage, Stop> {
        let stages = trees.into_iter().map(|(module, start)| Stage::resumed(module, start));
        let stages =
            stages.collect::<Result<Vec<_>, _>>().map_err(|it| self.diagnostics.fail(it))?;
        let stage = <[Stage; 1]>::try_from(stages).map_or_else(Stage::joined, |[only]| only);
        self.timings.time("check", || stage.dialect.check(&stage.module, &mut self.diagnostics))?;
        Ok(self.configured(stage))
    }

    /// Ends the work on an input, which takes the blame for diagnostics that name no file.
    fn conclude(&mut self, input: Option<&Input>) {
        let file = input.map(|input| name_of(&input.path));
        self.reported.extend(self.diagnostics.take().into_iter().map(|it| it.within(file)));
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

    fn run(&mut self, pass: &Pass, stage: &Stage) -> Result<Stage, Stop> {
        let run = || (pass.run)(&stage.module, &mut self.diagnostics);
        let module = self.timings.time(pass.name, run)?;
        let made = Stage::made(pass.to, self.diagnostics.finish(module)?);
        Ok(Stage { is_resumed: stage.is_resumed, ..made })
    }

    /// Checks what a pass has made. A fault is the input's if that was NIF, since no checker sees
    /// everything that later passes rely on. Otherwise it is the pass's, and only a debug build looks.
    fn verify(&mut self, pass: &'static str, stage: &Stage) -> Result<(), Stop> {
        let Stage { dialect, module, is_resumed } = stage;
        if *is_resumed {
            return Ok(self
                .timings
                .time("check", || dialect.check(module, &mut self.diagnostics))?);
        }
        let mut faults = Diagnostics::default();
        if !cfg!(debug_assertions) || dialect.check(module, &mut faults).is_ok() {
            return Ok(());
        }
        let (text, mut origins) = (nif::write(module, Style::default()), Origins::default());
        let quoted =
            self.read_in_place(stage.file_name().as_ref(), text.as_bytes(), &mut origins)?;
        let _ = dialect.check(&quoted, &mut self.diagnostics);
        let placed = self.placed(&origins);
        self.reported.extend(placed.unwrap_or_else(|| faults.take()));
        Err(Stop::Internal { pass, dialect: dialect.name })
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
