//! Part of the build: turns the marked declarations in the runtime's headers into the tables that
//! `src/runtime/api.rs` includes. That file explains the marks.

mod parse;
mod write;

use std::fs;
use std::io::{Error, Result};
use std::path::Path;

/// The folders of `runtime` whose headers are read, and what the marks in each start with.
const RUNTIMES: [(&str, &str); 1] = [("japl", "JP_")];

#[derive(Default)]
struct Api {
    functions: Vec<Function>,
    constants: Vec<(String, i64)>,
    /// Each with its header.
    globals: Vec<(String, String)>,
    /// Each with its fields.
    structures: Vec<(String, Vec<String>)>,
}

struct Function {
    header: String,
    /// The name, and the type of the result.
    head: Declarator,
    params: Vec<Declarator>,
    /// Its marks, without their prefix.
    effects: Vec<String>,
}

/// `const base *name`
struct Declarator {
    name: String,
    base: String,
    is_pointer: bool,
}

/// The Rust text for the headers under `runtime`.
pub fn describe(runtime: &Path) -> Result<String> {
    let mut api = Api::default();
    for (folder, prefix) in RUNTIMES {
        let mut names = Vec::new();
        for entry in fs::read_dir(runtime.join(folder))? {
            names.push(entry?.file_name().to_string_lossy().into_owned());
        }
        names.retain(|name| name.ends_with(".h"));
        names.sort();
        for name in names {
            let header = format!("{folder}/{name}");
            let text = fs::read_to_string(runtime.join(&header))?;
            parse::header(&mut api, &header, &text, prefix)
                .map_err(|fault| Error::other(format!("runtime/{header}: {fault}")))?;
        }
    }
    write::tables(&api).map_err(Error::other)
}
