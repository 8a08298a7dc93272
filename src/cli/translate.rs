//! The commands that need no C compiler: `translate`, `check` and `fmt`.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::Context;
use super::args::{Check, Fmt, Runtime, Translate};
use crate::c;
use crate::driver::build::libraries_of;
use crate::driver::compiler::join_words;
use crate::driver::error::{Stop, Usage};
use crate::driver::files::is_standard;
use crate::driver::graph::GRAPH;
use crate::driver::language::NIF;
use crate::driver::session::{Goal, Session, module_name};
use crate::driver::stage::Stage;
use crate::driver::{depfile, output, runtime_folder};
use crate::ir::NIF_C;
use crate::nif::{self, Spelling, Style};

impl Context<'_> {
    pub(super) fn translate(&mut self, args: &Translate) -> Result<(), Stop> {
        if (args.depfile.is_some() || args.units.is_some()) && is_standard(&args.output) {
            return Err(Usage::Other("--depfile and --units need -o to name a file").into());
        }
        if let (Runtime::Extern, Some(depfile)) = (args.runtime, &args.depfile) {
            runtime_folder::renew_if_left_behind(depfile)?;
        }
        let style = Style { spelling: args.nif, ..Style::default() };
        let c = c::Options {
            line_directives: args.line_directives,
            runtime_embedded: args.runtime == Runtime::Embed,
        };
        let goal = Goal::named(&args.to, c, style)?;
        let shapes_c = args.header.is_some() || args.libraries.is_some() || args.units.is_some();
        if shapes_c && !matches!(goal, Goal::C(_)) {
            return Err(Usage::Other("--header, --libraries and --units only apply to C").into());
        }
        self.session.settings = args.reading.settings();
        let input = self.session.read(&args.file, args.reading.from.as_deref())?;
        let mut results = if shapes_c || args.keep.is_some() {
            self.session.with_input(&input, |it, stage| results(it, stage, &goal, args, style))?
        } else {
            vec![(args.output.clone(), self.session.translate(&input, &goal)?)]
        };
        self.flush();
        if let Some(path) = &args.depfile {
            let targets: Vec<_> = results.iter().map(|(path, _)| path.as_path()).collect();
            let inputs: Vec<_> = self.session.files.inputs().collect();
            results.insert(0, (path.clone(), depfile::rules(&targets, &inputs)?));
        }
        let mut taken = FxHashSet::default();
        for (path, _) in &results {
            self.session.files.refuse_to_overwrite(path)?;
            if !output::is_stream(path) && !taken.insert(std::path::absolute(path).ok()) {
                return Err(Usage::SameOutput(path.clone()).into());
            }
        }
        output::write_all(&results)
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

/// Each file that a translation makes, and its text.
fn results(
    session: &mut Session,
    stage: Stage,
    goal: &Goal,
    args: &Translate,
    style: Style,
) -> Result<Vec<(PathBuf, Vec<u8>)>, Stop> {
    // Stages are written as they are made, so that a failing pass leaves those before it.
    let observe = |session: &Session, stage: &Stage| {
        args.keep.iter().try_for_each(|folder| keep(session, stage, folder, style))
    };
    let Goal::C(options) = goal else {
        return Ok(vec![(args.output.clone(), session.reach(stage, goal, observe)?)]);
    };
    let stage = session.lower(stage, &NIF_C, observe)?;
    let header = args.header.clone().map(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        (c::header(&stage.module, &name), path)
    });
    let libraries = args.libraries.clone().map(|path| {
        let flags: Vec<_> =
            libraries_of([&stage.module]).iter().map(|it| format!("-l{it}")).collect();
        (join_words(flags.iter().map(String::as_str)) + "\n", path)
    });
    let sources = match args.units {
        Some(count) => {
            let paths = (1..).map(|number| args.output.with_extension(format!("{number}.c")));
            let split = c::Split { count, is_unoptimised: false };
            session.emit_units(&stage.module, options, split)?.into_iter().zip(paths).collect()
        }
        None => vec![(session.emit(stage, options)?, args.output.clone())],
    };
    let all = sources.into_iter().chain(header).chain(libraries);
    Ok(all.map(|(text, path)| (path, text.into_bytes())).collect())
}

fn keep(session: &Session, stage: &Stage, folder: &Path, style: Style) -> Result<(), Stop> {
    fs::create_dir_all(folder).map_err(Stop::writing(folder))?;
    let path = folder.join(stage.file_name());
    if session.is_placing || session.files.is_input(&path) {
        return Ok(());
    }
    output::write(&path, nif::write(&stage.module, style).as_bytes())
}
