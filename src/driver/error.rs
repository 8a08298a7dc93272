//! Why the driver stopped.

use std::io;
use std::path::PathBuf;

use thiserror::Error;

use crate::diagnostic::Failed;

#[derive(Error, Debug)]
pub enum Stop {
    /// The session's diagnostics say why.
    #[error("the input was refused")]
    Refused,
    #[error("cannot read {}: {}", .path.display(), reason(.error))]
    Read { path: PathBuf, error: io::Error },
    #[error("{} is larger than the limit of {} MiB", .path.display(), .limit >> 20)]
    TooLarge { path: PathBuf, limit: u64 },
    #[error("{} is not formatted", .0.display())]
    Unformatted(PathBuf),
    #[error("the program has no `main`; to use it as a library, build it with C that has one")]
    NoMain,
    #[error(transparent)]
    Usage(#[from] Usage),
    #[error("cannot write {}: {}", .path.display(), reason(.error))]
    Write { path: PathBuf, error: io::Error },
    #[error("cannot run {what}: {}", reason(.error))]
    Start { what: String, error: io::Error },
    #[error(
        "nifc needs a C compiler that takes gcc's options, which MSVC's does not: install gcc, \
        clang or zig, or name one with CC or --cc"
    )]
    NoCompiler,
    #[error(
        "no C compiler here builds for {target}: install {prefix}-gcc or zig, or name one with --cc"
    )]
    NoCrossCompiler { target: String, prefix: String },
    #[error(
        "the C compiler `{compiler}` cannot preprocess a file with the flags that it was given"
    )]
    Probe { compiler: String, messages: String },
    #[error("the files of the build were changed while it ran")]
    CacheFailed,
    #[error("the C compiler failed on {}", .file.display())]
    Compile { file: PathBuf, messages: String },
    #[error("the C compiler reported success, but wrote no result")]
    NoResult,
    #[error("{} held the runtime of an older nifc, and has been renewed: run make again", .0.display())]
    RuntimeRenewed(PathBuf),
    #[error("linking failed")]
    Link { messages: String },
    #[error("internal error: `{pass}` made a tree that is not {dialect}")]
    Internal { pass: &'static str, dialect: &'static str },
}

/// Options that do not go together, or not with this input.
#[derive(Error, Debug)]
pub enum Usage {
    #[error("cannot tell the language of {} by its extension; name it with --from ({known})", .path.display())]
    Extension { path: PathBuf, known: String },
    #[error("`{name}` is not a language; nifc reads {known}")]
    Language { name: String, known: String },
    #[error("`{name}` is not a dialect; there are {known}")]
    Dialect { name: String, known: String },
    #[error("there is no way from {from} to {to}; --to can reach {reachable}")]
    Route { from: &'static str, to: &'static str, reachable: String },
    #[error("{language} has no edition {edition}; it has {known}")]
    Edition { language: &'static str, edition: String, known: String },
    #[error("`{0}` is not a known target; a triple looks like aarch64-linux-gnu or wasm32-wasi")]
    Target(String),
    #[error(
        "`{compiler}` builds for {actual}, not for {target}: name a cross compiler with --cc, or \
        unset CC to let nifc look for one"
    )]
    OtherTarget { compiler: String, target: String, actual: String },
    #[error(
        "`{compiler}` does not know {target}, or has no C library for it: install one, or name it \
        with --sysroot in CFLAGS"
    )]
    NoSysroot { compiler: String, target: String },
    #[error("the output {} is also an input", .0.display())]
    Overwrite(PathBuf),
    #[error("two results would be written to {}", .0.display())]
    SameOutput(PathBuf),
    #[error("a depfile cannot name {0:?}: make has no way to spell it")]
    Unspellable(PathBuf),
    #[error("the quotes in {0} do not match")]
    Quotes(&'static str),
    #[error("{0}")]
    Other(&'static str),
}

impl Stop {
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Refused
            | Self::NoMain
            | Self::Read { .. }
            | Self::TooLarge { .. }
            | Self::Unformatted(_) => 1,
            Self::Usage(_) => 2,
            Self::Write { .. }
            | Self::Start { .. }
            | Self::NoCompiler
            | Self::NoCrossCompiler { .. }
            | Self::Probe { .. }
            | Self::CacheFailed
            | Self::RuntimeRenewed(_)
            | Self::NoResult
            | Self::Compile { .. }
            | Self::Link { .. }
            | Self::Internal { .. } => 3,
        }
    }

    /// For `map_err` on an attempt to write at `path`.
    pub fn writing(path: impl Into<PathBuf>) -> impl FnOnce(io::Error) -> Self {
        |error| Self::Write { path: path.into(), error }
    }
}

impl From<Failed> for Stop {
    fn from(_: Failed) -> Self {
        Self::Refused
    }
}

/// The system's words, less its error number and the name of any temporary file.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
