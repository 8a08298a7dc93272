//! The files under `runtime/`, which the binary carries with it.

pub mod api;

use include_dir::{Dir, include_dir};

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/runtime");

/// Changes whenever one of the files does.
pub const HASH: &str = env!("NIFC_RUNTIME_HASH");

/// The file at `path`, such as `japl/dict.h`.
pub fn file(path: &str) -> Option<&'static str> {
    FILES.get_file(path)?.contents_utf8()
}

/// The path and the text of every file, in the order of the paths.
pub fn files() -> Vec<(&'static str, &'static str)> {
    let (mut folders, mut files) = (vec![&FILES], Vec::new());
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        files.extend(folder.files().filter_map(|f| Some((f.path().to_str()?, f.contents_utf8()?))));
    }
    files.sort_unstable();
    files
}
