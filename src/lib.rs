//! nifc translates NURL and JAPL through NIF into portable C.

// Lifted once every stage is wired into the driver.
#![allow(dead_code, unused_imports, unused_macros)]

#[doc(hidden)]
pub mod cli;
pub mod diagnostic;
pub mod nif;

mod c;
mod core;
mod dialect;
mod driver;
mod japl;
mod limits;
mod runtime;
mod source;
