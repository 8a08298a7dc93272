//! Errors and warnings about an input. They stay data until one renderer prints them.

mod render;

use std::fmt::{self, Display};

pub(crate) use render::{Format, printable, render};

use crate::limits;
use crate::nif::{Name, Pos};

/// An error or a warning, with the places that it is about.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Details {
    severity: Severity,
    message: String,
    primary: Label,
    secondary: Vec<Label>,
    help: Vec<String>,
}

/// Whether a diagnostic stops the translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The input is refused.
    Error,
    /// The input is accepted, and probably not what its author meant.
    Warning,
}

impl Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// A mark under the token that starts at `pos`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Label {
    pos: Pos,
    text: String,
}

impl Diagnostic {
    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it is wrong.
    pub fn pos(&self) -> Pos {
        self.0.primary.pos
    }

    pub(crate) fn error(pos: Pos, message: impl Display) -> Self {
        Self::new(Severity::Error, pos, message)
    }

    pub(crate) fn warning(pos: Pos, message: impl Display) -> Self {
        Self::new(Severity::Warning, pos, message)
    }

    /// Puts words beside the main mark.
    pub(crate) fn label(mut self, text: impl Display) -> Self {
        self.0.primary.text = abridged(text);
        self
    }

    /// Marks a further place.
    pub(crate) fn also(mut self, pos: Pos, text: impl Display) -> Self {
        self.0.secondary.push(Label { pos, text: abridged(text) });
        self
    }

    pub(crate) fn help(mut self, text: impl Display) -> Self {
        self.0.help.push(abridged(text));
        self
    }

    /// [`Self::help`], if there is any to give.
    pub(crate) fn maybe_help(self, text: Option<impl Display>) -> Self {
        text.into_iter().fold(self, Self::help)
    }

    /// [`Self::also`], if there is such a place.
    pub(crate) fn maybe_also(self, pos: Option<Pos>, text: impl Display) -> Self {
        pos.into_iter().fold(self, |this, pos| this.also(pos, &text))
    }

    /// Suggests the candidate that `written` is most likely a slip for, if one is near enough.
    pub(crate) fn suggest<'c>(
        self,
        written: &str,
        candidates: impl IntoIterator<Item = &'c str>,
    ) -> Self {
        if written.len() > limits::WORD_CHARS {
            return self;
        }
        let tolerance = written.len().div_ceil(4).min(written.len().saturating_sub(1));
        let folded = written.to_lowercase();
        let near = candidates
            .into_iter()
            .filter(|name| *name != written && name.len().abs_diff(written.len()) <= tolerance)
            .map(|name| (strsim::osa_distance(&folded, &name.to_lowercase()), name))
            .filter(|&(distance, _)| distance <= tolerance);
        match near.min() {
            Some((_, name)) => self.help(format_args!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// Blames `file` as a whole, if the diagnostic has no file yet.
    pub(crate) fn within(mut self, file: Option<Name>) -> Self {
        if self.pos().file.is_none() {
            self.0.primary.pos = Pos { file, ..Pos::NONE };
        }
        self
    }

    fn new(severity: Severity, pos: Pos, message: impl Display) -> Self {
        Self(Box::new(Details {
            severity,
            message: abridged(message),
            primary: Label { pos, text: String::new() },
            secondary: Vec::new(),
            help: Vec::new(),
        }))
    }
}

/// A message may quote a name or a number of any length.
fn abridged(text: impl Display) -> String {
    let abridge = |word: &str| {
        let half = limits::WORD_CHARS / 2;
        let mut starts = word.char_indices().map(|(start, _)| start);
        match (starts.nth(half), starts.nth_back(half - 1)) {
            (Some(head), Some(tail)) => format!("{}…{}", &word[..head], &word[tail..]),
            _ => word.into(),
        }
    };
    match text.to_string() {
        text if text.len() <= limits::WORD_CHARS => text,
        text => text.split_inclusive(char::is_whitespace).map(abridge).collect(),
    }
}

/// The diagnostics of one translation, each once, in the order in which they were found.
#[derive(Default)]
pub(crate) struct Diagnostics {
    found: indexmap::IndexSet<Diagnostic>,
    errors: usize,
    warnings: usize,
}

/// A stage gave up, and its [`Diagnostics`] say why.
#[derive(Debug)]
pub(crate) struct Failed;

impl Diagnostics {
    pub(crate) fn report(&mut self, diagnostic: impl Into<Diagnostic>) {
        let diagnostic = diagnostic.into();
        let count = match diagnostic.severity() {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
        };
        *count += 1;
        if *count <= limits::DIAGNOSTICS_KEPT {
            self.found.insert(diagnostic);
        }
    }

    /// Reports an error that the stage cannot go on from.
    pub(crate) fn fail(&mut self, diagnostic: impl Into<Diagnostic>) -> Failed {
        self.report(diagnostic);
        Failed
    }

    /// How many errors have been reported.
    pub(crate) fn errors(&self) -> usize {
        self.errors
    }

    /// Gives `result` unless an error has been reported.
    pub(crate) fn finish<T>(&self, result: T) -> Result<T, Failed> {
        if self.errors == 0 { Ok(result) } else { Err(Failed) }
    }

    /// Starts afresh, and gives all that has been reported.
    pub(crate) fn take(&mut self) -> Vec<Diagnostic> {
        std::mem::take(self).into_vec()
    }

    pub(crate) fn into_vec(self) -> Vec<Diagnostic> {
        self.found.into_iter().collect()
    }
}
