//! The `inspect` command.

use std::path::Path;

use indexmap::IndexSet;

use super::args::Inspect;
use super::{Context, print};
use crate::diagnostic::Diagnostic;
use crate::driver::error::{Stop, Usage};
use crate::driver::files::name_of;
use crate::driver::graph::GRAPH;
use crate::driver::language::Language;
use crate::driver::session::Input;
use crate::driver::stage::Stage;
use crate::inspect::{self, Places, Symbols, page};
use crate::japl::{self, RESOLVED};
use crate::nif::{Module, Name, Node, Origins, Pos, Spelling};

impl Context<'_> {
    pub(super) fn inspect(&mut self, args: &Inspect) -> Result<(), Stop> {
        self.session.settings = args.reading.settings();
        let input = self.session.read(&args.file, args.reading.from.as_deref())?;
        if let Some(output) = &args.html {
            return self.html(&input, output);
        }
        let mut origins = Origins::default();
        let to = if args.dynamic { Some(RESOLVED.name) } else { args.to.as_deref() };
        let module = self.subject(&input, to, &mut origins).map_err(|stop| match stop {
            Stop::Usage(Usage::Route { .. }) if args.dynamic => {
                Usage::Other("--dynamic needs JAPL, or its stage japl-parsed or japl-resolved")
                    .into()
            }
            stop => stop,
        })?;
        let places = Places { sources: &|name| self.session.files.text_of(name), origins };
        let symbols = || Symbols::of(&module);
        if let Some(wanted) = &args.show {
            let symbols = symbols();
            let Some(text) = inspect::show_symbol(&symbols, wanted, &places) else {
                let missing =
                    Diagnostic::error(Pos::NONE, format!("there is no symbol `{wanted}`"));
                let missing = missing.suggest(wanted, symbols.iter().map(|(name, _)| name.stem()));
                self.show(&[missing.within(Some(name_of(&input.path)))]);
                return Err(Stop::Refused);
            };
            return print(&text);
        }
        print(&match args {
            Inspect { symbols: true, .. } => inspect::list_symbols(&symbols(), &places),
            Inspect { calls: true, .. } => inspect::call_graph(&symbols()),
            Inspect { dynamic: true, .. } => {
                inspect::list_places(&japl::dynamic_sites(&module), &places)
            }
            _ => inspect::summary(&facts(&input), &module, &places),
        })
    }

    /// The tree to report on: a NIF file as it is, and a program once its names are symbols.
    fn subject(
        &mut self,
        input: &Input,
        to: Option<&str>,
        origins: &mut Origins,
    ) -> Result<Module, Stop> {
        if to.is_none() && input.is_nif() {
            return self.session.read_in_place(&input.path, &input.bytes, origins);
        }
        let goal = to.map(|name| GRAPH.named(name)).transpose()?;
        let stage = self.session.with_input(input, |session, stage| {
            let next = GRAPH.passes_from(stage.dialect).next().map(|pass| pass.to);
            let goal = goal.or(next).unwrap_or(stage.dialect);
            session.lower(stage, goal, |_, _| Ok(()))
        })?;
        Ok(stage.module)
    }

    fn html(&mut self, input: &Input, output: &Path) -> Result<(), Stop> {
        let (mut stages, mut tree) = (Vec::new(), None);
        let c = if input.is_nif() {
            // Any NIF gets a page, and one that nifc can translate gets the later stages too.
            let module = tree.insert(self.tree_for_page(input)?);
            let traced = self.session.with_module(module, |it, stage| it.trace(stage, &mut stages));
            self.session.take_diagnostics();
            traced.ok().flatten()
        } else {
            self.session.with_input(input, |session, stage| session.trace(stage, &mut stages))?
        };
        let mut shown: Vec<_> = stages.iter().zip(starts_open(&stages)).map(pane).collect();
        if let (Some(module), []) = (&tree, &shown[..]) {
            let title = module.dialect().unwrap_or("NIF");
            shown.push(page::Stage { module, title, about: "", is_open: true });
        }
        let files = files_of(shown[0].module, tree.is_none().then(|| name_of(&input.path)));
        let sources: Vec<_> = files.filter_map(|file| self.session.files.text_of(file)).collect();
        let first = sources.first().map(|source| Path::new(source.name.as_str()));
        let language =
            first.and_then(|path| Language::of(path, None).ok()).unwrap_or(input.language);
        let resolved = stages.iter().find(|stage| stage.dialect.name == RESOLVED.name);
        let html = page::render(&page::Contents {
            title: name_of(&input.path).as_str(),
            language: language.name,
            sources,
            named: shown.get(1).unwrap_or(&shown[0]).module,
            stages: shown,
            types: resolved.map(|stage| japl::inferred_types(&stage.module)).unwrap_or_default(),
            c: c.as_deref(),
        });
        self.write(output, html.as_bytes())
    }

    /// The tree of a NIF file. If none of its sources is at hand, the file is its own source.
    fn tree_for_page(&mut self, input: &Input) -> Result<Module, Stop> {
        let module = self.session.read_tree(input)?;
        if files_of(&module, None).any(|file| self.session.files.text_of(file).is_some()) {
            return Ok(module);
        }
        self.session.read_in_place(&input.path, &input.bytes, &mut Origins::default())
    }
}

/// The files that the positions in `module` name, after `first`.
fn files_of(module: &Module, first: Option<Name>) -> impl Iterator<Item = Name> + use<> {
    let named = module.trees().flat_map(Node::descendants).filter_map(|node| node.pos().file);
    first.into_iter().chain(named).collect::<IndexSet<_>>().into_iter()
}

/// There are too many stages to read at once. The second, where names are symbols, and the last
/// say the most.
fn starts_open(stages: &[Stage]) -> impl Iterator<Item = bool> {
    (0..stages.len())
        .map(|index| index + 1 == stages.len() || (index == 1 && !stages[0].is_resumed))
}

fn pane((stage, is_open): (&Stage, bool)) -> page::Stage<'_> {
    page::Stage {
        module: &stage.module,
        title: stage.dialect.name,
        about: stage.dialect.about,
        is_open,
    }
}

fn facts(input: &Input) -> Vec<(&'static str, String)> {
    let size = format!("{}, {} bytes", name_of(&input.path), input.bytes.len());
    let language = match input.is_nif() {
        true => ("spelling", format!("NIF {}", Spelling::of(&input.bytes))),
        false => ("language", input.language.name.into()),
    };
    vec![("file", size), language]
}
