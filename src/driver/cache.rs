//! A store of build products, each named by the hash of all that went into it.
//!
//! An entry is made in a scratch folder and then renamed into place, so parallel runs and a kill
//! half way never expose part of one. Entries are spread over sixteen shelves, and adding to a
//! shelf trims it, least recently used first.

use std::fs::{self, File};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

use xxhash_rust::xxh3::Xxh3;

use super::error::Stop;
use super::scratch::Scratch;
use crate::limits;

const SHELVES: u64 = 16;
const DRAFTS: &str = "drafts";
/// What was used this recently may be in use by another nifc, and is never evicted.
const IN_USE: Duration = Duration::from_secs(10 * 60);
/// A draft this old was left by a nifc that was killed.
const ABANDONED: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Clone, Copy, Hash)]
pub struct Key(u128);

impl Key {
    pub fn of(parts: impl Hash) -> Self {
        let mut hasher = Xxh3::new();
        (env!("CARGO_PKG_VERSION"), parts).hash(&mut hasher);
        Self(hasher.digest128())
    }
}

pub struct Cache {
    /// `None` if there is no folder to write to, in which case entries last for this run.
    root: Option<PathBuf>,
    scratch: Scratch,
}

impl Cache {
    pub fn open() -> Result<Self, Stop> {
        let lasting = folder().and_then(|root| Self::at(std::path::absolute(root).ok()?).ok());
        lasting.map(Ok).unwrap_or_else(|| {
            let scratch =
                Scratch::within(&env::temp_dir()).map_err(Stop::writing(env::temp_dir()))?;
            Ok(Self { root: None, scratch })
        })
    }

    fn at(root: PathBuf) -> io::Result<Self> {
        let drafts = root.join(DRAFTS);
        fs::create_dir_all(&drafts)?;
        Ok(Self { scratch: Scratch::within(&drafts)?, root: Some(root) })
    }

    /// Where a product of this run goes if it has no key, or on its way into the cache.
    pub fn scratch(&self) -> &Scratch {
        &self.scratch
    }

    /// Whether `path` will be gone once the cache is dropped.
    pub fn is_temporary(&self, path: &Path) -> bool {
        path.starts_with(self.scratch.path())
    }

    fn get(&self, key: Key, suffix: &str) -> Option<PathBuf> {
        let path = self.path(key, suffix);
        let _ = File::open(&path).and_then(|entry| entry.set_modified(SystemTime::now()));
        path.exists().then_some(path)
    }

    /// The entry, which `make` writes as a file or a folder if it is missing.
    pub fn get_or_make(
        &self,
        key: Key,
        suffix: &str,
        make: impl FnOnce(&Path) -> Result<(), Stop>,
    ) -> Result<PathBuf, Stop> {
        if let Some(path) = self.get(key, suffix) {
            return Ok(path);
        }
        let path = self.path(key, suffix);
        let draft = self.scratch.path().join(path.file_name().unwrap_or_default());
        make(&draft)?;
        let (Some(root), Some(shelf)) = (&self.root, path.parent()) else { return Ok(draft) };
        if fs::create_dir_all(shelf).and_then(|()| fs::rename(&draft, &path)).is_err() {
            // Another run was quicker, or the shelf is not ours to write to.
            return Ok(draft);
        }
        trim(shelf, limits::CACHE_BYTES / SHELVES, IN_USE);
        trim(&root.join(DRAFTS), 0, ABANDONED);
        Ok(path)
    }

    fn path(&self, Key(hash): Key, suffix: &str) -> PathBuf {
        let name = format!("{hash:032x}{suffix}");
        match &self.root {
            Some(root) => root.join(&name[..1]).join(name),
            None => self.scratch.path().join(name),
        }
    }
}

fn folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let caches = || {
        variable("XDG_CACHE_HOME")
            .or_else(|| variable("LOCALAPPDATA"))
            .or_else(|| Some(variable("HOME")?.join(".cache")))
    };
    variable("NIFC_CACHE_DIR").or_else(|| Some(caches()?.join("nifc")))
}

/// Removes from `folder` what does not fit into `room` bytes and has been idle for `idle`.
/// Only names that the cache makes are touched, wherever the user has pointed it.
fn trim(folder: &Path, room: u64, idle: Duration) {
    let is_ours = |name: &str| {
        name.starts_with(".nifc-")
            || name.get(..32).is_some_and(|hash| hash.bytes().all(|b| b.is_ascii_hexdigit()))
    };
    let mut entries: Vec<_> = (fs::read_dir(folder).into_iter().flatten().flatten())
        .filter(|entry| entry.file_name().to_str().is_some_and(is_ours))
        .filter_map(|entry| {
            let age = entry.metadata().ok()?.modified().ok()?.elapsed().unwrap_or_default();
            Some((age, entry.path()))
        })
        .collect();
    entries.sort();
    let mut used = 0;
    for (age, path) in entries {
        used += size(&path);
        if used >= room && age >= idle {
            let _ = fs::remove_file(&path).or_else(|_| remove_folder(&path));
        }
    }
}

/// Takes the name away first, so that a kill half way leaves no folder that seems whole.
fn remove_folder(path: &Path) -> io::Result<()> {
    let bin = Scratch::within(path.parent().unwrap_or(path))?;
    fs::rename(path, bin.path().join("evicted"))
}

fn size(path: &Path) -> u64 {
    match fs::symlink_metadata(path) {
        Ok(metadata) if metadata.is_dir() => {
            fs::read_dir(path).into_iter().flatten().flatten().map(|it| size(&it.path())).sum()
        }
        Ok(metadata) => metadata.len(),
        Err(_) => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_is_made_once_and_a_failed_one_never_appears() {
        let root = tempfile::tempdir().unwrap();
        let cache = Cache::at(root.path().into()).unwrap();
        let write = |draft: &Path| fs::write(draft, "made").map_err(Stop::writing(draft));
        let fail = |draft: &Path| write(draft).and(Err(Stop::Refused));
        assert!(cache.get_or_make(Key::of(1), ".o", fail).is_err());
        assert!(cache.get(Key::of(1), ".o").is_none());
        let made = cache.get_or_make(Key::of(1), ".o", write).unwrap();
        assert_eq!(cache.get_or_make(Key::of(1), ".o", fail).unwrap(), made);
        assert!(cache.get(Key::of(2), ".o").is_none());
    }

    #[test]
    fn trimming_spares_the_recent_and_the_foreign() {
        let shelf = tempfile::tempdir().unwrap();
        let entry = |name: String, minutes: u64| {
            let path = shelf.path().join(name);
            fs::write(&path, [0; 100]).unwrap();
            let used = SystemTime::now() - Duration::from_secs(minutes * 60);
            File::open(&path).unwrap().set_modified(used).unwrap();
            path
        };
        let ours = [1, 2, 30, 40].map(|minutes| entry(format!("{minutes:032x}.o"), minutes));
        let foreign = entry("notes.txt".into(), 99);
        trim(shelf.path(), 350, IN_USE);
        assert_eq!(ours.each_ref().map(|path| path.exists()), [true, true, true, false]);
        trim(shelf.path(), 0, IN_USE);
        assert_eq!(ours.each_ref().map(|path| path.exists()), [true, true, false, false]);
        assert!(foreign.exists());
    }
}
