//! Runs the passes, and writes out what they end in.

use super::{Input, Session};
use crate::core::CORE;
use crate::diagnostic::Diagnostics;
use crate::dialect::{Dialect, Pass};
use crate::driver::data::Format;
use crate::driver::embed::Parts;
use crate::driver::error::{Stop, Usage};
use crate::driver::graph::GRAPH;
use crate::driver::guests;
use crate::driver::language::Reader;
use crate::driver::pcc;
use crate::driver::stage::Stage;
use crate::ir::NIF_C;
use crate::nif::{self, Module, Origins, Pos, Style, nif};
use crate::{bridge, c};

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

impl Session {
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
                Ok(self.emit(stage, options)?.into_bytes())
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
        self.emit(last, &options).map(Some)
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

    pub fn emit(&mut self, stage: Stage, options: &c::Options) -> Result<String, Stop> {
        let Stage { module, .. } = self.lower(stage, &NIF_C, |_, _| Ok(()))?;
        let emit = || c::emit(&module, options, &mut self.diagnostics);
        let mut text = self.timings.time("emit C", emit)?;
        if options.runtime_embedded {
            text = Parts::of([&module]).embed_in(&module, &[text]).concat();
        }
        pcc::steer_around_preprocessor(&mut text);
        Ok(text)
    }

    /// The C of a module of `nif-c`, as files that compile apart.
    pub fn emit_units(
        &mut self,
        module: &Module,
        options: &c::Options,
        split: c::Split,
    ) -> Result<Vec<String>, Stop> {
        let including = c::Options { runtime_embedded: false, ..*options };
        let emit = || c::emit_units(module, &including, split, &mut self.diagnostics);
        let mut units = self.timings.time("emit C", emit)?;
        if options.runtime_embedded {
            units = Parts::of([module]).embed_in(module, &units);
        }
        units.iter_mut().for_each(pcc::steer_around_preprocessor);
        Ok(units)
    }

    fn run(&mut self, pass: &Pass, stage: &Stage) -> Result<Stage, Stop> {
        let host = if guests::are_in(&stage.module) {
            self.timings
                .time("guests", || guests::translate(&stage.module, &mut self.diagnostics))?
        } else {
            stage.module.clone()
        };
        let mut module =
            self.timings.time(pass.name, || (pass.run)(&host, &mut self.diagnostics))?;
        if pass.to.name == CORE.name {
            module = bridge::join(module);
        }
        let made = Stage::made(pass.to, self.diagnostics.finish(module)?);
        Ok(Stage { is_resumed: stage.is_resumed, ..made })
    }

    /// Checks what a pass has made. A fault is the input's if that was NIF, since no checker sees
    /// everything that later passes rely on. Otherwise it is the pass's, and only a debug build looks.
    pub(super) fn verify(&mut self, pass: &'static str, stage: &Stage) -> Result<(), Stop> {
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
}
