//! JAPL: from source to `nif-core`.

mod elaborate;
mod explain;
#[cfg(test)]
mod golden;
mod infer;
mod library;
mod lower;
mod optimise;
mod program;
mod resolve;
mod resolved;
mod select;
mod selected;
mod syntax;
#[cfg(test)]
mod testing;
mod typed;
mod types;

pub use explain::{dynamic_sites, inferred_types};
pub use resolved::RESOLVED;
pub use syntax::{EDITIONS, PARSED, parse};

use crate::dialect::Pass;

pub const PASSES: &[Pass] = &[
    resolve::PASS,
    elaborate::PASS,
    optimise::PASS,
    select::PASS,
    lower::resume::PASS,
    lower::roots::PASS,
    lower::peel::PASS,
    lower::unwind::PASS,
];
