//! The files under `runtime/`, which the binary carries with it.

pub mod api;

use std::sync::LazyLock;

use include_dir::{Dir, File, include_dir};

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
    static SORTED: LazyLock<Vec<(&str, &File<'_>)>> = LazyLock::new(sorted_files);
    // The folder's own search is slow, but knows that `a//b` and `a/./b` are `a/b`.
    if ["//", "/.", "\\"].iter().any(|irregular| path.contains(irregular)) {
        return FILES.get_file(path)?.contents_utf8();
    }
    let index = SORTED.binary_search_by_key(&path, |&(path, _)| path).ok()?;
    SORTED[index].1.contents_utf8()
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
    let files = sorted_files().into_iter();
    files.filter_map(|(path, file)| Some((path, file.contents_utf8()?))).collect()
}

fn sorted_files() -> Vec<(&'static str, &'static File<'static>)> {
    let (mut folders, mut files) = (vec![&FILES], Vec::new());
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        files.extend(folder.files().filter_map(|file| Some((file.path().to_str()?, file))));
    }
    files.sort_unstable_by_key(|&(path, _)| path);
    files
}
