//! A module in a known dialect, and the stamp that says which nifc wrote it.

use thiserror::Error;

use super::graph::GRAPH;
use crate::diagnostic::Diagnostic;
use crate::dialect::{Dialect, directive};
use crate::ir::{self, NIF_C};
use crate::nif::{Module, Pos};
use crate::runtime;

const VENDOR: &str = "vendor";
const STAMP: &str = concat!("nifc ", env!("CARGO_PKG_VERSION"));

#[derive(Clone)]
pub struct Stage {
    pub dialect: &'static Dialect,
    pub module: Module,
    /// Whether it descends from a NIF file, which may have been edited into anything.
    pub is_resumed: bool,
}

#[derive(Error, Debug)]
enum ResumeError<'m> {
    #[error("nifc does not translate the dialect `{0}`")]
    Unknown(&'m str),
    #[error("this stage was written by {0}, and {STAMP} cannot resume from it")]
    Stale(&'m str),
    #[error("the runtime has no part `{0}`")]
    NoSuchRuntime(&'m str),
}

impl Stage {
    /// What a front end or a pass has just made.
    pub fn made(dialect: &'static Dialect, mut module: Module) -> Self {
        module.set(VENDOR, STAMP);
        module.set_dialect(dialect.name);
        Self { dialect, module, is_resumed: false }
    }

    /// What a file holds. A module that names no dialect is `nif-c`. Faults are reported `at`.
    pub fn resumed(module: Module, at: Pos) -> Result<Self, Diagnostic> {
        let name = module.dialect().unwrap_or(NIF_C.name);
        let dialect = GRAPH.dialect(name);
        let is_kept_format = dialect.is_some_and(|it| it.stable) && !module.has(directive::RUNTIME);
        let other_nifc = |vendor: &&str| vendor.starts_with("nifc ") && *vendor != STAMP;
        if !is_kept_format && let Some(vendor) = module.values(VENDOR).find(other_nifc) {
            let error = Diagnostic::error(at, ResumeError::Stale(vendor));
            return Err(error.help("translate the source again"));
        }
        let Some(dialect) = dialect else {
            return Err(Diagnostic::error(at, ResumeError::Unknown(name))
                .suggest(name, GRAPH.dialects().iter().map(|dialect| dialect.name))
                .help("`nifc dialects` lists those that it does; `fmt` and `inspect` take any"));
        };
        let is_missing = |part: &&str| runtime::file(part).is_none();
        if let Some(part) = module.values(directive::RUNTIME).find(is_missing) {
            return Err(Diagnostic::error(at, ResumeError::NoSuchRuntime(part)));
        }
        Ok(Self { dialect, module, is_resumed: true })
    }

    /// Modules of `nif-c` as one.
    pub fn joined(stages: Vec<Self>) -> Self {
        let modules: Vec<_> = stages.into_iter().map(|stage| stage.module).collect();
        Self { dialect: &NIF_C, module: ir::link(&modules), is_resumed: true }
    }

    /// The name under which `--keep` writes it.
    pub fn file_name(&self) -> String {
        format!("{:02}-{}.nif", GRAPH.depth(self.dialect) + 1, self.dialect.name)
    }
}
