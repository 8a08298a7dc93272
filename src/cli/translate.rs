//! The commands that need no C compiler: `translate`, `check` and `fmt`.

use std::fs;
use std::path::Path;

use super::Context;
use super::args::{Check, Fmt, Runtime, Translate};
use crate::c::{self, NIF_C};
use crate::driver::error::{Stop, Usage};
use crate::driver::files::is_standard;
use crate::driver::graph::GRAPH;
use crate::driver::language::NIF;
use crate::driver::session::{Goal, Session, module_name};
use crate::driver::stage::Stage;
use crate::driver::{depfile, output};
use crate::nif::{self, Spelling, Style};

impl Context<'_> {
    pub(super) fn translate(&mut self, args: &Translate) -> Result<(), Stop> {
        if args.depfile.is_some() && is_standard(&args.output) {
            return Err(
                Usage::Other("--depfile needs -o, which names the target of its rule").into()
            );
        }
        let style = Style { spelling: args.nif, ..Style::default() };
        let c = c::Options {
            line_directives: args.line_directives,
            runtime_embedded: args.runtime == Runtime::Embed,
        };
        let goal = Goal::named(&args.to, c, style)?;
        self.session.settings = args.reading.settings();
        let input = self.session.read(&args.file, args.reading.from.as_deref())?;
        let mut kept = Vec::new();
        let text = match &args.keep {
            None => self.session.translate(&input, &goal)?,
            Some(folder) => self.session.with_input(&input, |session, stage| {
                session.reach(stage, &goal, |session, stage| {
                    if kept.contains(&stage.dialect.name) {
                        return Ok(());
                    }
                    kept.push(stage.dialect.name);
                    keep(session, stage, folder, style)
                })
            })?,
        };
        self.flush();
        self.session.files.refuse_to_overwrite(&args.output)?;
        if let Some(path) = &args.depfile {
            self.write(path, &depfile::rules(&args.output, self.session.files.inputs())?)?;
        }
        output::write(&args.output, &text)
    }

    /// Checks every file, whatever is wrong with the others, and gives the gravest exit code.
    pub(super) fn check(&mut self, args: &Check) -> u8 {
        self.session.settings = args.reading.settings();
        let checked = args.files.iter().map(|path| {
            let input = self.session.read(path, args.reading.from.as_deref())?;
            self.session.with_input(&input, |session, stage| {
                if GRAPH.route(stage.dialect, &NIF_C).is_some() {
                    let options = c::Options { line_directives: false, runtime_embedded: false };
                    session.emit(stage, &options)?;
                }
                Ok(())
            })
        });
        let stops: Vec<Stop> = checked.filter_map(Result::err).collect();
        stops.iter().map(|stop| self.report(stop)).max().unwrap_or(0)
    }

    pub(super) fn fmt(&mut self, args: &Fmt) -> Result<(), Stop> {
        let input = self.session.read(&args.file, Some(NIF.name))?;
        let original = Spelling::of(&input.bytes);
        let spelling = args.nif.unwrap_or(original);
        let style = Style { spelling, compact: args.compact, strip: args.strip };
        let from = module_name(&args.file);
        // A symbol may leave off the name of its module only in a file of that name.
        let to = match is_standard(&args.output) {
            true => original.has_modules().then_some(from),
            false => {
                Some(module_name(&args.output)).filter(|to| original.has_modules() || *to == from)
            }
        };
        let reformat = || nif::reformat(&input.bytes, from, to, style);
        let text = self.session.timings.time("format", reformat);
        let text = text.map_err(|error| self.session.refuse(&input.path, &input.bytes, error))?;
        match args.check {
            true if text != input.bytes => Err(Stop::Unformatted(input.path)),
            true => Ok(()),
            false => self.write(&args.output, &text),
        }
    }
}

fn keep(session: &Session, stage: &Stage, folder: &Path, style: Style) -> Result<(), Stop> {
    fs::create_dir_all(folder).map_err(Stop::writing(folder))?;
    let path = folder.join(stage.file_name());
    if session.files.is_input(&path) {
        return Ok(());
    }
    output::write(&path, nif::write(&stage.module, style).as_bytes())
}
