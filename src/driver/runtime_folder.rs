//! The folder that `nifc runtime` writes, for builds that make or another tool drives.

use std::fs;
use std::path::Path;

use super::embed::is_compiled;
use super::error::Stop;
use super::output;
use crate::runtime;

/// Tells `nifc.mk` which nifc wrote the folder. All that is built there depends on it.
const VERSION_FILE: &str = "version.mk";

/// Leaves alone the files that are up to date, so that make does not rebuild from them.
pub fn write(folder: &Path) -> Result<(), Stop> {
    let files = runtime::files();
    let sources: Vec<_> =
        files.iter().map(|(path, _)| *path).filter(|it| is_compiled(it)).collect();
    // The list keeps a source that an older nifc has left in the folder out of the libraries.
    let version = format!(
        "# Written by nifc {} ({}).\nnifc_sources := {}\n",
        env!("CARGO_PKG_VERSION"),
        runtime::HASH,
        sources.join(" ")
    );
    for (path, text) in files.into_iter().chain([(VERSION_FILE, version.as_str())]) {
        let path = folder.join(path);
        if fs::read(&path).is_ok_and(|present| present == text.as_bytes()) {
            continue;
        }
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(Stop::writing(parent))?;
        output::write(&path, text.as_bytes())?;
    }
    Ok(())
}

/// The `nifc.mk` of 0.1.0 never renews its folder, and is known by the `depfile` that it asks for
/// there. make has already planned its work from the old rules, so it has to be stopped once.
pub fn renew_if_left_behind(depfile: &Path) -> Result<(), Stop> {
    let Some(folder) = depfile.parent() else { return Ok(()) };
    let has = |name| folder.join(name).exists();
    if has("nifc.mk") && has("translate.command") && !has(VERSION_FILE) {
        write(folder)?;
        return Err(Stop::RuntimeRenewed(folder.into()));
    }
    Ok(())
}
