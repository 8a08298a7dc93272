//! The NURL front end: `.nu` → `nurl-parsed` → `nurl-typed` → `nurl-owned` → `nif-core`.

mod borrows;
mod build;
mod builtins;
mod c_effects;
mod c_library;
mod check;
mod choice;
mod drops;
mod edition;
mod export;
mod intrinsic;
mod left_out;
mod lower;
mod operator;
mod origin;
mod own;
mod owned;
mod parsed;
mod reading;
mod syntax;
mod typed;
mod types;
mod verify;

pub use choice::parse;
pub use edition::EDITIONS;
pub use export::translate as as_guest;
pub use parsed::PARSED;

use crate::dialect::Pass;

pub static PASSES: &[Pass] = &[check::PASS, own::PASS, lower::PASS];
