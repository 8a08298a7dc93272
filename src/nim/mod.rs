//! Nim source as `nim-tokens`, and back.

mod comment;
mod error;
mod lexer;
mod number;
mod read;
mod spelling;
mod string;
#[cfg(test)]
mod tests;
mod tokens;
mod word;
mod write;

pub use read::read;
pub use tokens::NIM_TOKENS;
pub use write::write;
