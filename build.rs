//! Tells the crate which machine it is built for, which runtime it embeds, and what that declares.

#[path = "tools/runtime_api/mod.rs"]
mod runtime_api;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let target = env::var("TARGET").expect("cargo names the target");
    let mut runtime = DefaultHasher::new();
    hash_folder(Path::new("runtime"), &mut runtime)?;
    println!("cargo::rustc-env=NIFC_HOST={target}");
    println!("cargo::rustc-env=NIFC_RUNTIME_HASH={:016x}", runtime.finish());
    println!("cargo::rerun-if-changed=runtime");
    let generated = env::var_os("OUT_DIR").expect("cargo names a folder for generated files");
    let api = runtime_api::describe(Path::new("runtime"))?;
    fs::write(Path::new(&generated).join("runtime_api.rs"), api)
}

fn hash_folder(folder: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        path.hash(hasher);
        if path.is_dir() {
            hash_folder(&path, hasher)?;
        } else {
            fs::read(&path)?.hash(hasher);
        }
    }
    Ok(())
}
