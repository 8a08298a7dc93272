//! Finds the runtime files that a program needs, and puts what it reaches of them into its C.

mod chunks;
mod prune;

use indexmap::IndexSet;

use crate::dialect::directive;
use crate::nif::Module;
use crate::{c, runtime};
use prune::{Outline, Shares};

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

    /// The code that `programs` reach, as `count` files to compile in place of [`Self::sources`].
    pub fn reached_by(&self, programs: &[&str], count: usize) -> Shares {
        Outline::of(&in_order(self.0.iter().map(String::as_str)), false).shares_for(programs, count)
    }

    /// Makes the C files of `module` stand alone. The first gets the code of the runtime that any
    /// of them reaches, and each of the others what it needs of the headers.
    pub fn embed_in(&self, module: &Module, units: &[String]) -> Vec<String> {
        let units: Vec<_> = units.iter().map(String::as_str).collect();
        let mut files = Vec::new();
        for (index, unit) in units.iter().enumerate() {
            let paths = self.0.iter().map(String::as_str);
            let paths = in_order(paths.filter(|path| index == 0 || !is_compiled(path)));
            let is_foreign = |line| included(line).is_some_and(|path| !self.0.contains(path));
            let outline = Outline::of(&paths, unit.lines().any(is_foreign));
            let users = if index == 0 { &units } else { &units[index..=index] };
            let runtime = outline.pruned_for(users);

            let mut text = title(module) + &runtime.text + "\n/* ===== The program ===== */\n\n";
            let is_embedded = |line: &str| {
                included(line).is_some_and(|path| self.0.contains(path))
                    || runtime.system_includes.contains(line.trim_end())
            };
            let mut lines = unit.split_inclusive('\n').peekable();
            while let Some(line) = lines.next_if(|line| line.starts_with("#include")) {
                if !is_embedded(line) {
                    text += line;
                }
            }
            text.extend(lines);
            files.push(text);
        }
        files
    }
}

fn title(module: &Module) -> String {
    let path = module.root.pos().file.map_or("A program", |file| file.as_str());
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    // Anything else might end the comment, or be a trigraph.
    let name = name.replace(|c: char| !c.is_alphanumeric() && !" .-_".contains(c), "_");
    format!(
        "/* {name}, translated to C99 by nifc.\n \
         * What it uses of the runtime comes first. Search for \"The program\" to skip that. */\n"
    )
}

/// Headers before code. The emitter's own comes last, since its pragmas are meant for the program.
fn in_order<'p>(paths: impl Iterator<Item = &'p str>) -> Vec<&'p str> {
    let mut paths: Vec<_> = paths.collect();
    paths.sort_by_key(|&path| match path {
        PLATFORM_HEADER => 0,
        PLATFORM_SOURCE => 3,
        c::HEADER => 4,
        _ if path.ends_with(".h") => 1,
        _ => 2,
    });
    paths
}

/// Whether a file of the runtime is a translation unit.
pub fn is_compiled(path: &str) -> bool {
    path.ends_with(".c") && !is_for_one_system(path)
}

fn is_for_one_system(path: &str) -> bool {
    path.strip_prefix("platform/").is_some_and(|rest| rest.contains('/'))
}

/// The path in a line `#include "path"`.
pub fn included(line: &str) -> Option<&str> {
    Some(line.strip_prefix("#include \"")?.split_once('"')?.0)
}
