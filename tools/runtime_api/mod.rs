//! Part of the build: turns the marked declarations in the runtime's headers into the tables that
//! `src/runtime/api.rs` includes. That file explains the marks.

mod parse;
mod write;

use std::fs;
use std::io::{Error, Result};
use std::path::Path;

/// The folders of `runtime` whose headers are read, and what the marks in each start with.
const RUNTIMES: [(&str, &str); 3] = [("japl", "JP_"), ("nurl", "NURL_"), ("bridge", "NURL_")];

#[derive(Default)]
struct Api {
    headers: Vec<String>,
    functions: Vec<Function>,
    constants: Vec<(String, i64)>,
    /// Each with its header.
    globals: Vec<(String, String)>,
    /// Each with its fields.
    structures: Vec<(String, Vec<String>)>,
    function_types: Vec<String>,
}

struct Function {
    header: String,
    /// The name, and the type of the result.
    head: Declarator,
    params: Vec<Declarator>,
    is_variadic: bool,
    is_builtin: bool,
    /// JAPL's library can call it.
    is_primitive: bool,
    /// The marks before it but for the first and its result's role, without their prefix.
    effects: Vec<String>,
}

/// `const base *name`
struct Declarator {
    name: String,
    base: String,
    stars: usize,
    /// The variant of `Role`.
    role: &'static str,
    is_nullable: bool,
    is_shown: bool,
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
            api.headers.push(header);
        }
    }
    write::tables(&api).map_err(Error::other)
}
