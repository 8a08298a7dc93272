//! JAPL: from source to `nif-core`.

mod library;
mod resolve;
mod resolved;
mod syntax;
#[cfg(test)]
mod testing;

pub use syntax::{EDITIONS, PARSED, parse};

use crate::dialect::Pass;

pub const PASSES: &[Pass] = &[resolve::PASS];
