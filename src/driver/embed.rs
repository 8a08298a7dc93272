//! Finds the parts of the runtime that a program needs, and joins them into one text.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::dialect::directive;
use crate::nif::Module;
use crate::{c, runtime};

/// It sets feature macros, which must precede every system header.
const PLATFORM: &str = "platform.c";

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
            let Some(text) = runtime::file(path) else { continue };
            if self.0.insert(path.into()) {
                self.extend(text.lines().filter_map(included));
                self.extend(path.strip_suffix(".h").map(|stem| format!("{stem}.c")).as_deref());
            }
        }
    }

    /// The files that are compiled.
    pub fn sources(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str).filter(|path| path.ends_with(".c"))
    }

    /// All parts as one translation unit.
    pub fn text(&self) -> String {
        joined(self.0.iter().map(String::as_str))
    }

    /// C files that include the runtime, with all parts put into the first, and into each of the
    /// others the headers that it includes.
    pub fn embed_in(&self, units: &[String]) -> Vec<String> {
        let embed = |(index, unit): (usize, &String)| {
            let part = |line| included(line).filter(|&path| self.0.contains(path));
            let mut text =
                if index == 0 { self.text() } else { joined(unit.lines().filter_map(part)) };
            text.extend(unit.split_inclusive('\n').filter(|line| part(line).is_none()));
            text
        };
        units.iter().enumerate().map(embed).collect()
    }
}

/// Each header stands where it is first included. The emitter's own comes last, since its pragmas
/// are meant for the program.
fn joined<'p>(paths: impl Iterator<Item = &'p str>) -> String {
    let mut paths: Vec<_> = paths.collect();
    paths.sort_by_key(|&path| (path != PLATFORM, path == c::HEADER, path.ends_with(".c")));
    let (mut text, mut done) = (String::new(), FxHashSet::default());
    paths.into_iter().for_each(|path| inline(path, &mut done, &mut text));
    text
}

fn inline<'p>(path: &'p str, done: &mut FxHashSet<&'p str>, out: &mut String) {
    let Some(text) = runtime::file(path).filter(|_| done.insert(path)) else { return };
    for line in text.lines() {
        match included(line).filter(|path| runtime::file(path).is_some()) {
            Some(header) => inline(header, done, out),
            None => out.extend([line, "\n"]),
        }
    }
    out.push('\n');
}

/// The path in a line `#include "path"`.
pub fn included(line: &str) -> Option<&str> {
    Some(line.strip_prefix("#include \"")?.split_once('"')?.0)
}
