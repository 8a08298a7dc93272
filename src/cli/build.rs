//! The commands `build` and `flags`, and the translating that `run` shares with them.

use std::path::PathBuf;

use super::Context;
use super::args::{Build, CompilerChoice, Compiling, Flags, Reading};
use crate::c::{self, Split};
use crate::driver::build::{self, Program, Role, Unit};
use crate::driver::cache::Cache;
use crate::driver::compiler::{Request, Toolchain, join_words};
use crate::driver::error::{Stop, Usage};
use crate::driver::files::is_standard;
use crate::driver::history::{Effort, History, Plan};
use crate::driver::output;
use crate::driver::session::Session;
use crate::driver::stage::Stage;
use crate::ir::NIF_C;
use crate::nif::Module;

const DEFAULT_OPTIMIZATION: u8 = 2;

/// Into which files the C of an input goes.
#[derive(Clone, Copy)]
pub enum Layout<'h> {
    /// So many, or one that keeps all to itself.
    Given(Option<usize>),
    Planned(&'h History),
}

/// The C of one input.
struct Translated {
    units: Vec<Unit>,
    module: Module,
    plan: Option<Plan>,
}

impl Context<'_> {
    pub(super) fn build(&mut self, args: &Build) -> Result<(), Stop> {
        let request = self.request(&args.compiling.compiler, None)?;
        let layout = Layout::Given(args.compiling.units);
        let (program, _) = self.program(&args.files, &args.reading, &args.compiling, layout)?;
        let cache = Cache::open()?;
        let compiler = request.compiler(&cache)?;
        let output = args.output.clone().unwrap_or_else(|| {
            let stem = args.files[0].file_stem().filter(|_| !is_standard(&args.files[0]));
            let mut name = stem.unwrap_or("a.out".as_ref()).to_owned();
            name.push(compiler.executable_suffix());
            name.into()
        });
        self.session.files.refuse_to_overwrite(&output)?;
        let executable = build::build(&program, &compiler, cache, &mut self.session.timings)?;
        output::write_executable(&output, &executable.bytes)
    }

    /// Prints the flags that `build` would give, for another build system to use.
    pub(super) fn flags(&self, args: &Flags) -> Result<(), Stop> {
        let given = Some(args.flags.clone()).filter(|flags| !flags.is_empty());
        let compiler = self.request(&args.compiler, given)?.compiler(&Cache::open()?)?;
        let mut flags = Vec::new();
        if args.link {
            for library in &args.libraries {
                if compiler.finds_library(library)? {
                    flags.push(format!("-l{library}"));
                }
            }
            flags.extend_from_slice(compiler.link_flags());
        } else {
            flags.extend_from_slice(compiler.flags());
        }
        super::print(&(join_words(flags.iter().map(String::as_str)) + "\n"))
    }

    pub(super) fn request(
        &self,
        args: &CompilerChoice,
        flags: Option<Vec<String>>,
    ) -> Result<Request, Usage> {
        Request::new(Toolchain {
            command: args.cc.clone(),
            target: args.target.clone(),
            optimization: args.optimization.unwrap_or(DEFAULT_OPTIMIZATION),
            debug_info: args.debug_info,
            flags,
            verbose: self.messages.verbose,
        })
    }

    /// Translates the files that are not C already.
    pub(super) fn program(
        &mut self,
        files: &[PathBuf],
        reading: &Reading,
        compiling: &Compiling,
        mut layout: Layout<'_>,
    ) -> Result<(Program, Option<Plan>), Stop> {
        self.session.settings = reading.settings();
        let line_directives = compiling.compiler.debug_info;
        let options = c::Options { line_directives, runtime_embedded: false };
        let mut program = Program {
            include: reading.include.clone(),
            libraries: compiling.libraries.clone(),
            library_folders: compiling.library_folders.clone(),
            ..Program::default()
        };
        let mut inputs = Vec::new();
        for path in files {
            let for_cc = match path.extension().and_then(|extension| extension.to_str()) {
                Some("c") => &mut program.sources,
                Some("o" | "a" | "so" | "dylib" | "obj" | "lib") => &mut program.objects,
                _ => {
                    inputs.push(self.session.read(path, reading.from.as_deref())?);
                    continue;
                }
            };
            path.metadata().map_err(|error| Stop::Read { path: path.clone(), error })?;
            self.session.files.add_input(path);
            for_cc.push(path.clone());
        }
        program.include.extend(inputs.iter().filter_map(|it| Some(it.path.parent()?.into())));
        // Modules of nif-c become one, and the others meet in the linker.
        let has_several = inputs.iter().filter(|input| input.is_nif()).count() > 1;
        let (joined, apart): (Vec<_>, _) =
            inputs.into_iter().partition(|input| has_several && input.is_nif_c());
        let mut plan = None;
        for group in apart.chunks(1).chain([&joined[..]]).filter(|group| !group.is_empty()) {
            let name = group[0].path.display().to_string();
            let translate =
                |session: &mut Session, stage| translate(session, stage, &name, layout, &options);
            let translated = match group {
                [input] => self.session.with_input(input, translate)?,
                trees => self.session.with_trees(trees, translate)?,
            };
            program.units.extend(translated.units);
            program.modules.push(translated.module);
            plan = translated.plan;
            // What two programs keep to themselves must stay `static`, so only the first is split.
            layout = Layout::Given(None);
        }
        self.flush();
        Ok((program, plan))
    }
}

fn translate(
    session: &mut Session,
    stage: Stage,
    name: &str,
    layout: Layout<'_>,
    options: &c::Options,
) -> Result<Translated, Stop> {
    let stage = session.lower(stage, &NIF_C, |_, _| Ok(()))?;
    let module = stage.module.clone();
    let (plan, count) = match layout {
        Layout::Given(count) => (None, count),
        Layout::Planned(_) if !History::can_time(&module) => (None, None),
        Layout::Planned(history) => {
            let count_nodes = || module.root.descendants().count();
            let plan = history.plan(session.fingerprint(), count_nodes);
            let count = Some(plan.units).filter(|&it| it > 1 && plan.effort != Effort::Optimised);
            (Some(plan), count)
        }
    };
    let (whole_role, split_role) = match plan.as_ref().map(|plan| plan.effort) {
        None | Some(Effort::Optimised) => (Role::Usual, Role::Usual),
        Some(Effort::OptimisedFirst) => (Role::Usual, Role::Spare),
        Some(Effort::Quick) => (Role::Quick, Role::Quick),
    };

    let mut units = Vec::new();
    if count.is_none() || split_role == Role::Spare {
        let text = session.emit(stage, options)?;
        units.push(Unit { name: name.into(), text, role: whole_role });
    }
    if let Some(count) = count {
        let split = Split { count, is_unoptimised: plan.is_some() };
        for (number, text) in (1..).zip(session.emit_units(&module, options, split)?) {
            let name = match number {
                _ if number > count => format!("{name}, line numbers"),
                _ => format!("{name}, unit {number}"),
            };
            units.push(Unit { name, text, role: split_role });
        }
    }
    Ok(Translated { units, module, plan })
}
