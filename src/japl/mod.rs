//! JAPL: from source to `nif-core`.

mod library;
mod resolved;
