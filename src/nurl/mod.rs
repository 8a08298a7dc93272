//! The NURL front end: `.nu` → `nurl-parsed` → `nurl-typed` → `nurl-owned` → `nif-core`.

mod builtins;
mod c_effects;
mod c_library;
mod check;
mod edition;
mod export;
mod later;
mod lower;
mod own;
mod owned;
mod parsed;
mod reading;
mod syntax;
mod typed;
mod types;
mod verify;

pub use edition::EDITIONS;
pub use export::translate as as_guest;
pub use parsed::PARSED;
pub use syntax::parse;

use crate::dialect::Pass;

pub static PASSES: &[Pass] = &[check::PASS, own::PASS, lower::PASS];
