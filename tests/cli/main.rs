//! The command line, used as its manual says.

#![cfg(unix)]

mod build;
mod cache;
mod data;
mod edits;
mod inputs;
mod japl_at_scale;
mod japl_imports_nurl;
mod japl_tracebacks;
mod messages;
mod nif;
mod stored;
mod terminal;
mod translate;
