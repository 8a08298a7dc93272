//! Prints diagnostics, the same way for every language.

use std::fmt::Write;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde_json::json;

use super::{Diagnostic, Label, Severity};
use crate::limits;
use crate::nif::{Name, Pos};
use crate::source::Source;

/// How diagnostics are printed.
#[derive(Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
pub enum Format {
    /// With the source line and a mark under the place
    #[default]
    Human,
    /// One line each: file:line:col: error: message
    Short,
    /// One JSON object a line
    Json,
}

/// Finds the text of a file that a position names.
pub type Sources<'s> = &'s dyn Fn(Name) -> Option<Arc<Source>>;

/// The text of `diagnostics`, up to the limits. The human format has ANSI colours.
pub fn render(diagnostics: &[Diagnostic], format: Format, sources: Sources<'_>) -> String {
    let mut text = String::new();
    let (mut errors, mut warnings) = (0, 0);
    for diagnostic in diagnostics {
        let (count, limit) = match diagnostic.severity() {
            Severity::Error => (&mut errors, limits::ERRORS_SHOWN),
            Severity::Warning => (&mut warnings, limits::WARNINGS_SHOWN),
        };
        *count += 1;
        if *count <= limit {
            text += &match format {
                Format::Human => human(diagnostic, sources),
                Format::Short => short(diagnostic, sources),
                Format::Json => json(diagnostic, sources),
            };
            text.push('\n');
        }
    }
    let hidden = errors.saturating_sub(limits::ERRORS_SHOWN)
        + warnings.saturating_sub(limits::WARNINGS_SHOWN);
    if hidden > 0 && format == Format::Human {
        let is_all = errors.max(warnings) < limits::DIAGNOSTICS_KEPT;
        let _ = writeln!(text, "... and {}{hidden} more", if is_all { "" } else { "at least " });
    }
    text
}

/// A position, looked up in its file.
struct Place {
    pos: Pos,
    /// The file and the bytes of the token, if the file is at hand and has such a place.
    token: Option<(Arc<Source>, Range<usize>)>,
}

impl Place {
    fn new(pos: Pos, sources: Sources<'_>) -> Self {
        let token = pos.file.and_then(sources).and_then(|source| {
            let start = source.offset(pos)?;
            let end = start + token_length(&source.text[start..]);
            Some((source, start..end))
        });
        Self { pos, token }
    }

    /// The column in characters, from 1.
    fn column(&self) -> i64 {
        1 + self.token.as_ref().map_or(self.pos.col.into(), |(source, token)| {
            source.text[token.start - self.pos.col as usize..token.start].chars().count() as i64
        })
    }

    fn has_line(&self) -> bool {
        self.pos.line > 0
    }
}

/// A position has no end, so the mark covers what every language would call the token there.
fn token_length(text: &str) -> usize {
    let end = text.char_indices().take(limits::MARK_CHARS).take_while(|&(_, c)| c != '\n').last();
    let text = &text[..end.map_or(0, |(at, last)| at + last.len_utf8())];
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let run = |belongs: &dyn Fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    match text.chars().next() {
        None => 0,
        Some(quote @ ('"' | '\'' | '`')) => {
            let closes = |&(at, _): &(usize, _)| at > 0 && !text[..at].ends_with('\\');
            text.match_indices(quote).find(closes).map_or(1, |(at, _)| at + 1)
        }
        Some('0'..='9') => run(&|c| is_word(c) || c == '.'),
        Some(first) if is_word(first) => run(&is_word),
        Some(first) => run(&|c| "+-*/%<>=&|^?!".contains(c)).max(first.len_utf8()),
    }
}

fn human(diagnostic: &Diagnostic, sources: Sources<'_>) -> String {
    let details = &*diagnostic.0;
    let level = match details.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut group = Group::with_title(level.primary_title(&details.message));
    let labels = [&details.primary].into_iter().chain(&details.secondary);
    let marks: Vec<_> = labels.map(|label| (label, Place::new(label.pos, sources))).collect();
    let same_snippet = |(_, a): &(_, Place), (_, b): &(_, Place)| {
        a.pos.file == b.pos.file && a.token.is_some() && b.token.is_some()
    };
    for marks in marks.chunk_by(same_snippet) {
        let (label, place) = &marks[0];
        if let Some((source, _)) = &place.token {
            group = group.element(snippet(source, marks, &details.primary));
            continue;
        }
        if let Some(file) = place.pos.file {
            let mut origin = Origin::path(printable(file.as_str()));
            if place.has_line() {
                let column = usize::try_from(place.column()).unwrap_or(1);
                origin = origin.line(place.pos.line as usize).char_column(column);
            }
            group = group.element(origin);
        }
        if !label.text.is_empty() {
            group = group.element(Level::NOTE.message(printable(&label.text)));
        }
    }
    group = group.elements(details.help.iter().map(|help| Level::HELP.message(printable(help))));
    Renderer::styled().term_width(limits::SNIPPET_COLUMNS).render(&[group]) + "\n"
}

fn snippet<'d>(
    source: &'d Source,
    marks: &'d [(&Label, Place)],
    primary: &Label,
) -> Snippet<'d, annotate_snippets::Annotation<'d>> {
    let lines = marks.iter().map(|(_, place)| place.pos.line);
    let (first, last) = (lines.clone().min().unwrap_or(1), lines.max().unwrap_or(1));
    let shown = source.lines(first..=last);
    let annotations = marks.iter().filter_map(|(label, place)| {
        let (_, token) = place.token.as_ref()?;
        let is_primary = std::ptr::eq(*label, primary);
        let kind = if is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        let text = (!label.text.is_empty()).then(|| printable(&label.text));
        Some(kind.span(token.start - shown.start..token.end - shown.start).label(text))
    });
    Snippet::source(&source.text[shown.clone()])
        .path(printable(source.name.as_str()))
        .line_start(first as usize)
        .annotations(annotations)
}

fn short(diagnostic: &Diagnostic, sources: Sources<'_>) -> String {
    let place = Place::new(diagnostic.pos(), sources);
    let location = match place.pos.file {
        Some(file) if place.has_line() => format!("{file}:{}:{}: ", place.pos.line, place.column()),
        Some(file) => format!("{file}: "),
        None => String::new(),
    };
    printable(&format!("{location}{}: {}", diagnostic.severity(), diagnostic.message()))
}

fn json(diagnostic: &Diagnostic, sources: Sources<'_>) -> String {
    let details = &*diagnostic.0;
    let located = |label: &Label| {
        let place = Place::new(label.pos, sources);
        json!({
            "file": label.pos.file.map(Name::as_str),
            "line": place.has_line().then_some(label.pos.line),
            "column": place.has_line().then(|| place.column()),
            "label": Some(&label.text).filter(|text| !text.is_empty()),
        })
    };
    let mut object = located(&details.primary);
    object["severity"] = details.severity.to_string().into();
    object["message"] = details.message.as_str().into();
    object["related"] = details.secondary.iter().map(located).collect();
    object["help"] = details.help.as_slice().into();
    object.to_string()
}

/// Keeps the control characters of an input away from the terminal, and a message on one line.
pub fn printable(text: &str) -> String {
    text.chars().fold(String::new(), |mut shown, character| {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
        shown
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str, diagnostics: &[Diagnostic], format: Format) -> String {
        let source = Arc::new(Source::new(Name::new("a.nu"), text.into()));
        let sources = |name: Name| (name == source.name).then(|| source.clone());
        anstream::adapter::strip_str(&render(diagnostics, format, &sources)).to_string()
    }

    fn at(line: i32, col: i32) -> Pos {
        Pos::new(Name::new("a.nu"), line, col)
    }

    #[test]
    fn each_format_counts_columns_in_characters() {
        let text = "@ total → i {}\n@ f → totl {}\n";
        let unknown = Diagnostic::error(at(2, 8), "unknown name")
            .label("used here")
            .also(at(1, 2), "a similar one")
            .suggest("totl", ["total"]);
        let all = [Format::Human, Format::Short, Format::Json]
            .map(|format| shown(text, std::slice::from_ref(&unknown), format));
        insta::assert_snapshot!(all.concat(), @r#"
        error: unknown name
         --> a.nu:2:7
          |
        1 | @ total → i {}
          |   ----- a similar one
        2 | @ f → totl {}
          |       ^^^^ used here
          |
          = help: did you mean `total`?

        a.nu:2:7: error: unknown name
        {"file":"a.nu","line":2,"column":7,"label":"used here","severity":"error","message":"unknown name","related":[{"file":"a.nu","line":1,"column":3,"label":"a similar one"}],"help":["did you mean `total`?"]}
        "#);
    }

    #[test]
    fn a_long_line_is_shown_as_a_window() {
        let text = format!("{0}wrong {0}", "é + ".repeat(50_000));
        let shown = shown(&text, &[Diagnostic::error(at(1, 250_000), "no")], Format::Human);
        assert!(shown.contains("a.nu:1:200001") && shown.contains("é + wrong é"), "{shown}");
        assert!(shown.len() < 600, "{shown}");
    }

    #[test]
    fn a_place_outside_the_text_is_only_named() {
        for pos in [at(9, 0), at(1, 99), at(1, 1), at(1, -4), Pos::new(Name::new("b.nu"), 1, 0)] {
            let shown = shown("é\n", &[Diagnostic::error(pos, "no")], Format::Human);
            assert!(shown.contains(".nu:") && !shown.contains('é'), "{shown}");
        }
    }

    #[test]
    fn errors_past_the_limit_are_counted() {
        let errors: Vec<_> = (0..25).map(|n| Diagnostic::error(at(1, 0), n)).collect();
        assert_eq!(shown("x", &errors, Format::Short).lines().count(), 20);
        assert!(shown("x", &errors, Format::Human).ends_with("... and 5 more\n"));
    }
}
