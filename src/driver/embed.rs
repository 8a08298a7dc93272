//! Finds the parts of the runtime that a program needs, and joins them into one text.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::dialect::directive;
use crate::nif::Module;
use crate::{c, runtime};

/// It sets feature macros, which must precede every system header.
const PLATFORM_HEADER: &str = "platform.h";
/// It includes `platform/SYSTEM/TOPIC.c` for each system and topic, under conditions.
const PLATFORM_SOURCE: &str = "platform.c";

/// Runtime files, closed under `#include` and under "`X.h` is implemented by `X.c`".
#[derive(Default)]
pub struct Parts(IndexSet<String>);

impl Parts {
    pub fn of<'m>(modules: impl IntoIterator<Item = &'m Module>) -> Self {
        let mut parts = Self::default();
        parts.extend(modules.into_iter().flat_map(|module| module.values(directive::RUNTIME)));
        parts.extend([c::HEADER]);
        parts
    }

    fn extend<'p>(&mut self, paths: impl IntoIterator<Item = &'p str>) {
        for path in paths {
            let Some(text) = runtime::file(path).filter(|_| !is_for_one_system(path)) else {
                continue;
            };
            if self.0.insert(path.into()) {
                self.extend(text.lines().filter_map(included));
                self.extend(path.strip_suffix(".h").map(|stem| format!("{stem}.c")).as_deref());
            }
        }
    }

    /// The files that are compiled.
    pub fn sources(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str).filter(|path| is_compiled(path))
    }

    /// All parts as one translation unit.
    pub fn text(&self) -> String {
        self.joined(self.0.iter().map(String::as_str))
    }

    /// C files that include the runtime, with all parts put into the first, and into each of the
    /// others the headers that it includes.
    pub fn embed_in(&self, units: &[String]) -> Vec<String> {
        let embed = |(index, unit): (usize, &String)| {
            let part = |line| included(line).filter(|&path| self.0.contains(path));
            let mut text =
                if index == 0 { self.text() } else { self.joined(unit.lines().filter_map(part)) };
            text.extend(unit.split_inclusive('\n').filter(|line| part(line).is_none()));
            text
        };
        units.iter().enumerate().map(embed).collect()
    }

    /// Each header stands where it is first included. The emitter's own comes last, since its
    /// pragmas are meant for the program.
    fn joined<'p>(&self, paths: impl Iterator<Item = &'p str>) -> String {
        let mut paths: Vec<_> = paths.collect();
        paths.sort_by_key(|&path| match path {
            PLATFORM_HEADER => 0,
            PLATFORM_SOURCE => 3,
            c::HEADER => 4,
            _ if path.ends_with(".h") => 1,
            _ => 2,
        });
        let mut joiner = Joiner { parts: self, done: FxHashSet::default(), text: String::new() };
        for path in paths {
            joiner.inline(path);
        }
        joiner.text
    }

    /// Whether a file is the code of a topic of the platform that the program does not use.
    fn can_omit(&self, path: &str) -> bool {
        let topic = path.rsplit('/').next().and_then(|name| name.strip_suffix(".c"));
        is_for_one_system(path)
            && topic.is_some_and(|topic| !self.0.contains(&format!("platform/{topic}.h")))
    }
}

/// Whether a file of the runtime is a translation unit.
pub fn is_compiled(path: &str) -> bool {
    path.ends_with(".c") && !is_for_one_system(path)
}

fn is_for_one_system(path: &str) -> bool {
    path.strip_prefix("platform/").is_some_and(|rest| rest.contains('/'))
}

struct Joiner<'j> {
    parts: &'j Parts,
    /// The files that the text has, and its lines that include a system header for all systems.
    done: FxHashSet<&'j str>,
    text: String,
}

impl<'j> Joiner<'j> {
    fn inline(&mut self, path: &'j str) {
        let Some(text) = runtime::file(path) else { return };
        if self.parts.can_omit(path) || !self.done.insert(path) {
            return;
        }
        // A header's guard is no condition.
        let mut conditions = i32::from(is_for_one_system(path)) - i32::from(path.ends_with(".h"));
        for line in text.lines() {
            conditions +=
                i32::from(line.starts_with("#if")) - i32::from(line.starts_with("#endif"));
            if let Some(header) = included(line).filter(|path| runtime::file(path).is_some()) {
                self.inline(header);
            } else if !(line.starts_with("#include <") && self.done.contains(line)) {
                self.push(line);
                if conditions == 0 && line.starts_with("#include <") {
                    self.done.insert(line);
                }
            }
        }
        self.push("");
    }

    /// Adds a line, but no second blank one where something was left out.
    fn push(&mut self, line: &str) {
        if !line.is_empty() || !self.text.ends_with("\n\n") {
            self.text.extend([line, "\n"]);
        }
    }
}

/// The path in a line `#include "path"`.
pub fn included(line: &str) -> Option<&str> {
    Some(line.strip_prefix("#include \"")?.split_once('"')?.0)
}
