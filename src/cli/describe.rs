//! The commands that describe nifc itself: `dialects` and `completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::args::Cli;
use crate::driver::data::Format;
use crate::driver::graph::GRAPH;
use crate::driver::language::LANGUAGES;

pub fn dialects(as_dot: bool) -> String {
    if as_dot {
        return GRAPH.to_dot();
    }
    let mut text = String::new();
    for dialect in GRAPH.dialects() {
        let stability = if dialect.stable { " (stable)" } else { "" };
        text += &format!("{}{stability}\n    {}\n", dialect.name, dialect.about);
        for language in LANGUAGES {
            if language.dialect().is_some_and(|first| first.name == dialect.name) {
                text += &format!("    <- .{}\n", language.extension);
            }
        }
        for pass in GRAPH.passes_from(dialect) {
            text += &format!("    -> {} ({})\n", pass.to.name, pass.name);
        }
        if dialect.name == crate::ir::NIF_C.name {
            text += "    -> c\n";
        }
        if let Some(format) = Format::of(dialect) {
            text += &format!("    -> {}\n", format.name());
        }
    }
    text
}

pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "nifc", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
