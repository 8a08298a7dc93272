//! The translator as a function.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Format, render};
use crate::driver::error::{Stop, Usage};
use crate::driver::language::Language;
use crate::driver::session::{self, Goal, Session, Settings};
use crate::driver::stage::Stage;
use crate::nif::{Module, Pos, Style};
use crate::{c, driver};

/// What to translate. The extension of a path tells the language.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'i> {
    /// A file on the disk.
    File(&'i Path),
    /// Text that stands for the file at `path`, which need not exist.
    Text {
        /// The name in positions, and the place from which imports are looked for.
        path: &'i Path,
        /// What the file would hold.
        text: &'i [u8],
    },
    /// A tree in the dialect that it names, or else in `nif-c`.
    Module(&'i Module),
}

/// The options of `nifc translate`. The default gives one self-contained C file.
#[derive(Clone, Default, Debug)]
#[non_exhaustive]
pub struct Options {
    /// `--to`: a dialect to stop at, `nim` or `zisp`, instead of C.
    pub to: Option<String>,
    /// How NIF is written.
    pub style: Style,
    /// `-I`
    pub include: Vec<PathBuf>,
    /// `--edition`
    pub edition: Option<String>,
    /// `--unchecked`
    pub unchecked: bool,
    /// `--no-infer`
    pub no_infer: bool,
    /// `--unicode-operators`
    pub unicode_operators: bool,
    /// `--line-directives`
    pub line_directives: bool,
    /// `--runtime extern`
    pub extern_runtime: bool,
}

/// The result of [`translate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// C, or NIF.
    pub text: String,
    /// What is probably not as the author meant it.
    pub warnings: Vec<Diagnostic>,
}

/// Why there is no translation. It displays as `nifc` would print it, source lines included.
#[derive(Clone, Debug)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    rendered: String,
}

impl Error {
    /// At least one error, and any warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn new(stop: Stop, session: &mut Session) -> Self {
        let mut diagnostics = session.take_diagnostics();
        if !matches!(stop, Stop::Refused) {
            diagnostics.push(Diagnostic::error(Pos::NONE, stop));
        }
        let rendered = render(&diagnostics, Format::Human, &|name| session.files.text_of(name));
        Self { diagnostics, rendered: anstream::adapter::strip_str(&rendered).to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.rendered.trim_end())
    }
}

impl std::error::Error for Error {}

/// Translates a program to C, or to a dialect on the way. It reads the files that the program
/// imports, and writes nothing.
///
/// ```
/// use nifc::{Input, Options};
///
/// let text = b"(stmts (proc :main.c (params) (i 32) . (stmts (ret 7))))";
/// let input = Input::Text { path: "seven.nif".as_ref(), text };
/// let c = nifc::translate(input, &Options::default())?.text;
/// assert!(c.contains("return 7;"));
/// # Ok::<(), nifc::Error>(())
/// ```
pub fn translate(input: Input<'_>, options: &Options) -> Result<Translation, Error> {
    let Options { include, edition, unchecked, no_infer, unicode_operators, .. } = options.clone();
    let mut session = Session::new(Settings {
        include,
        edition,
        unchecked,
        no_infer,
        unicode_operators,
        first: None,
    });
    let translated = driver::on_large_stack(|| run(input, options, &mut session));
    let not_text = |_| Usage::Other("the translation holds bytes that are not UTF-8").into();
    match translated.and_then(|bytes| String::from_utf8(bytes?).map_err(not_text)) {
        Ok(text) => Ok(Translation { text, warnings: session.take_diagnostics() }),
        Err(stop) => Err(Error::new(stop, &mut session)),
    }
}

fn run(input: Input<'_>, options: &Options, session: &mut Session) -> Result<Vec<u8>, Stop> {
    let c = c::Options {
        line_directives: options.line_directives,
        runtime_embedded: !options.extern_runtime,
    };
    let goal = Goal::named(options.to.as_deref().unwrap_or("c"), c, options.style)?;
    let work = |session: &mut Session, stage: Stage| session.reach(stage, &goal, |_, _| Ok(()));
    let input = match input {
        Input::Module(module) => return session.with_module(module, work),
        Input::File(path) => session.read(path, None)?,
        Input::Text { path, text } => {
            let language = Language::of(path, None)?;
            session::Input { path: path.into(), language, bytes: text.into() }
        }
    };
    session.translate(&input, &goal)
}
