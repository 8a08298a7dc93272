//! The command line, used as its manual says.

#![cfg(unix)]

mod build;
mod cache;
#[path = "../common/mod.rs"]
mod common;
mod data;
mod inputs;
mod japl_at_scale;
mod messages;
mod nif;
#[path = "../common/project.rs"]
mod project;
mod stored;
mod terminal;
mod translate;
