//! What the comments of a program expect, and whether an outcome meets it.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use crate::program::Language;
use common::Outcome;

#[derive(Default)]
pub struct Expectations {
    stdout: String,
    stderr: Vec<String>,
    exit: i32,
    diagnostics: Vec<Expected>,
    /// The imported files whose own comments expect errors.
    faulty_imports: Vec<String>,
    pub stdin: String,
    pub args: Vec<String>,
    pub flags: Vec<String>,
    pub gc_interval: Option<u32>,
    /// Whether it leaks, if it says.
    pub leaks: Option<bool>,
    /// The variants that the program cannot run as.
    pub except: Vec<String>,
}

struct Expected {
    severity: &'static str,
    line: u64,
    text: String,
}

const KEYS: [&str; 12] = [
    "expect",
    "stderr",
    "exit",
    "stdin",
    "args",
    "flags",
    "error",
    "error-in-import",
    "warning",
    "gc-interval",
    "leaks",
    "except",
];

/// The key and the value of the first comment on `line` that has a key.
fn annotation(line: &str, language: Language) -> Option<(&'static str, String)> {
    let markers: &[&str] = match language {
        Language::Nurl => &["//"],
        Language::Japl => &["#", "//"],
        Language::Nif => &["#"],
    };
    let rests = line.char_indices().map(|(at, _)| &line[at..]);
    let mut comments = rests.filter_map(|rest| markers.iter().find_map(|it| rest.strip_prefix(it)));
    comments.find_map(|comment| {
        let mut comment = comment.to_owned();
        if language == Language::Nif {
            let node = format!("#{}#(node)", comment.split_once('#')?.0);
            let module = nifc::nif::read(node.as_bytes()).ok()?;
            comment = String::from_utf8_lossy(module.root.comment()?).into();
        }
        let (key, value) = comment.trim_start().split_once(':')?;
        let key = KEYS.into_iter().find(|known| *known == key)?;
        Some((key, value.strip_prefix(' ').unwrap_or(value).into()))
    })
}

impl Expectations {
    pub fn read(path: &Path) -> Result<Self> {
        let language = Language::of(path).context("not a program")?;
        let mut all = Self::default();
        for (line, text) in (1..).zip(String::from_utf8_lossy(&fs::read(path)?).lines()) {
            let Some((key, value)) = annotation(text, language) else { continue };
            let words = || shlex::split(&value).context("the quotes do not match");
            match key {
                "expect" => all.stdout.extend([&value, "\n"]),
                "stdin" => all.stdin.extend([&value, "\n"]),
                "stderr" => all.stderr.push(value),
                "exit" => all.exit = value.trim().parse()?,
                "args" => all.args.extend(words()?),
                "flags" => all.flags.extend(words()?),
                "gc-interval" => all.gc_interval = Some(value.trim().parse()?),
                "error-in-import" => all.faulty_imports.extend(words()?),
                "leaks" => all.leaks = Some(value.starts_with("expected")),
                "except" => {
                    let names = value.split_whitespace().take_while(|word| !word.starts_with('('));
                    all.except.extend(names.map(String::from));
                }
                severity => all.diagnostics.push(Expected { severity, line, text: value }),
            }
        }
        Ok(all)
    }

    pub fn has_errors(&self) -> bool {
        !self.faulty_imports.is_empty() || self.diagnostics.iter().any(|it| it.severity == "error")
    }

    /// Checks what `nifc --message-format json` said about the program at `path`. An error in an
    /// imported file is expected by a comment in that file.
    pub fn check_diagnostics(&self, path: &Path, outcome: &Outcome) -> Result<()> {
        let found: Vec<Value> =
            outcome.stderr.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
        let file_of = |found: &Value| path.with_file_name(found["file"].as_str().unwrap_or("?"));
        let are_met = |expects: &Self, file: &Path| {
            expects.diagnostics.iter().try_for_each(|expected| {
                let is_met = found.iter().any(|it| file_of(it) == file && expected.is_met_by(it));
                let Expected { severity, line, text } = expected;
                ensure!(is_met, "line {line} has no {severity} with `{text}`: {outcome}");
                Ok(())
            })
        };
        are_met(self, path)?;
        for import in self.faulty_imports.iter().map(|import| path.with_file_name(import)) {
            are_met(&Self::read(&import)?, &import)?;
        }
        for error in found.iter().filter(|found| found["severity"] == "error") {
            let expects = Self::read(&file_of(error)).unwrap_or_default();
            let on_its_line = |it: &Expected| it.severity == "error" && error["line"] == it.line;
            if !expects.diagnostics.iter().any(on_its_line) {
                let help = error["help"].as_array().into_iter().flatten().filter_map(Value::as_str);
                bail!("unexpected {outcome}{}", help.collect::<Vec<_>>().join("\n"));
            }
        }
        ensure!(outcome.code == Some(i32::from(self.has_errors())), "{outcome}");
        Ok(())
    }

    pub fn check_run(&self, outcome: &Outcome) -> Result<()> {
        if outcome.stdout != self.stdout {
            let diff = similar::TextDiff::from_lines(&self.stdout, &outcome.stdout);
            let diff = diff.unified_diff().header("expected", "printed").to_string();
            bail!("{}\n{outcome}", diff.lines().take(60).collect::<Vec<_>>().join("\n"));
        }
        ensure!(outcome.code == Some(self.exit), "expected exit code {}: {outcome}", self.exit);
        for text in &self.stderr {
            ensure!(outcome.stderr.contains(text), "stderr lacks `{text}`: {outcome}");
        }
        Ok(())
    }
}

impl Expected {
    fn is_met_by(&self, found: &Value) -> bool {
        let list = |key: &str| found[key].as_array().into_iter().flatten();
        let mut texts = [&found["message"], &found["label"]]
            .into_iter()
            .chain(list("help"))
            .chain(list("related").map(|related| &related["label"]));
        found["severity"] == self.severity
            && found["line"] == self.line
            && texts.any(|text| text.as_str().is_some_and(|text| text.contains(self.text.trim())))
    }
}
