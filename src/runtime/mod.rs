//! The files under `runtime/`, which the binary carries with it.

pub mod api;

use include_dir::{Dir, include_dir};

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/runtime");

/// Changes whenever one of the files does.
pub const HASH: &str = env!("NIFC_RUNTIME_HASH");

/// What positions have in place of the folder of JAPL's library. No file of a program is there.
pub const LIBRARY: &str = "<library>/";

/// The file that positions know by `name`.
pub fn source(name: &str) -> Option<&'static str> {
    name.strip_prefix(LIBRARY).map_or_else(|| file(name), |path| file(&format!("library/{path}")))
}

/// The file at `path`, such as `japl/dict.h`.
pub fn file(path: &str) -> Option<&'static str> {
    FILES.get_file(path)?.contents_utf8()
}

/// The paths of the files that are directly in `folder`, in order.
pub fn paths_in(folder: &str) -> Vec<&'static str> {
    let files = FILES.get_dir(folder).into_iter().flat_map(Dir::files);
    let mut paths: Vec<_> = files.filter_map(|file| file.path().to_str()).collect();
    paths.sort_unstable();
    paths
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
