//! A store of build products, none of which is trusted without a look at its contents.
//!
//! A file is named by the hash of its bytes, so damage shows. A record, named by the hash of all
//! that went into a product, says which file that is. Each is written as a draft and renamed into
//! place, so parallel runs and a kill half way never expose part of one. They are spread over
//! sixteen shelves, and adding to a shelf trims it, least recently used first.

use std::fs::{self, File};
use std::hash::Hash;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::error::Stop;
use super::output;
use super::scratch::Scratch;
use crate::{limits, runtime};

const SHELVES: u64 = 16;
const DRAFTS: &str = "drafts";
/// What was used this recently may be in use by another nifc, and is never evicted.
const IN_USE: Duration = Duration::from_secs(10 * 60);
/// A draft this old was left by a nifc that was killed.
const ABANDONED: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Clone, Copy, Hash)]
pub struct Key(pub u128);

impl Key {
    pub fn of(parts: impl Hash) -> Self {
        let mut hasher = Xxh3::new();
        (env!("CARGO_PKG_VERSION"), parts).hash(&mut hasher);
        Self(hasher.digest128())
    }
}

/// A file in the cache that was whole when it was looked at.
pub struct Entry {
    pub path: PathBuf,
    pub hash: u128,
    /// Tells this file from one that another nifc has put in the place of a damaged one.
    created: Option<SystemTime>,
}

impl Entry {
    /// The file at `path` with its bytes, if they have this hash.
    fn read(path: PathBuf, hash: u128) -> Option<(Self, Vec<u8>)> {
        let created = fs::metadata(&path).ok()?.created().ok();
        let bytes = fs::read(&path).ok().filter(|bytes| xxh3_128(bytes) == hash)?;
        Some((Self { path, hash, created }, bytes))
    }

    /// Whether a tool that has read the file in the meantime saw all of it.
    pub fn is_intact(&self) -> bool {
        Self::read(self.path.clone(), self.hash).is_some_and(|(now, _)| now.created == self.created)
    }
}

pub struct Cache {
    root: PathBuf,
    /// Holds `root`, if the entries last only for this run.
    scratch: Option<Scratch>,
}

impl Cache {
    /// The user's cache, or a temporary one if there is no place for that.
    pub fn open() -> Result<Self, Stop> {
        folder().map_or_else(Self::temporary, |root| Ok(Self { root, scratch: None }))
    }

    pub fn temporary() -> Result<Self, Stop> {
        let scratch = Scratch::temporary()?;
        Ok(Self { root: scratch.path().into(), scratch: Some(scratch) })
    }

    /// The folder of a cache that will be gone once this is dropped.
    pub fn temporary_folder(&self) -> Option<&Scratch> {
        self.scratch.as_ref()
    }

    /// A place for a file that later runs can find, which nothing checks.
    pub fn lasting_path(&self, key: Key, suffix: &str) -> Option<PathBuf> {
        self.scratch.is_none().then(|| self.path(key.0, suffix))
    }

    /// The file whose bytes have this hash.
    pub fn read(&self, hash: u128, suffix: &str) -> Option<(Entry, Vec<u8>)> {
        let found = Entry::read(self.path(hash, suffix), hash)?;
        mark_used(&found.0.path);
        Some(found)
    }

    /// Makes sure that the cache has a file with these bytes.
    pub fn store(&self, bytes: &[u8], suffix: &str, mode: output::Mode) -> Result<Entry, Stop> {
        let path = self.path(xxh3_128(bytes), suffix);
        let entry = self.store_at(path, bytes, mode)?;
        mark_used(&entry.path);
        self.trim_shelf_of(&entry.path);
        Ok(entry)
    }

    /// The folder that holds the runtime's sources, and the files in it.
    pub fn store_runtime(&self) -> Result<(PathBuf, Vec<Entry>), Stop> {
        let folder = self.path(Key::of(runtime::HASH).0, "-runtime");
        let mut entries = Vec::new();
        for (path, text) in runtime::files() {
            entries.push(self.store_at(folder.join(path), text.as_bytes(), output::Mode::Data)?);
        }
        mark_used(&folder);
        Ok((folder, entries))
    }

    /// What was recorded under `key`, if the record is whole.
    pub fn recall(&self, key: Key) -> Option<Vec<u8>> {
        let path = self.path(key.0, ".record");
        let bytes = fs::read(&path).ok()?;
        let (hash, contents) = bytes.split_first_chunk()?;
        mark_used(&path);
        (u128::from_le_bytes(*hash) == xxh3_128(contents)).then(|| contents.into())
    }

    /// A record only saves work, so failing to write one is no error.
    pub fn record(&self, key: Key, contents: &[u8]) {
        let bytes = [&xxh3_128(contents).to_le_bytes(), contents].concat();
        let _ = self.publish(&self.path(key.0, ".record"), &bytes, output::Mode::Data);
    }

    fn store_at(&self, path: PathBuf, bytes: &[u8], mode: output::Mode) -> Result<Entry, Stop> {
        let hash = xxh3_128(bytes);
        if let Some((entry, _)) = Entry::read(path.clone(), hash) {
            return Ok(entry);
        }
        match self.publish(&path, bytes, mode) {
            Err(error) if self.scratch.is_some() => Err(Stop::Write { path, error }),
            // The file may be there all the same, from another run.
            _ => Entry::read(path, hash).map(|(entry, _)| entry).ok_or(Stop::CacheFailed),
        }
    }

    fn publish(&self, path: &Path, bytes: &[u8], mode: output::Mode) -> io::Result<()> {
        let scratch = draft(&self.root)?;
        let file = scratch.path().join("entry");
        output::create(&file, mode)?.write_all(bytes)?;
        fs::create_dir_all(path.parent().unwrap_or(&self.root))?;
        // A link never replaces a whole file that a parallel run has just stored and now relies on.
        let is_same = || fs::read(path).is_ok_and(|present| present == bytes);
        if fs::hard_link(&file, path).is_ok() || is_same() {
            return Ok(());
        }
        fs::rename(&file, path)
    }

    fn trim_shelf_of(&self, entry: &Path) {
        if let Some(shelf) = entry.parent() {
            trim(shelf, limits::CACHE_BYTES / SHELVES, IN_USE);
        }
        trim(&self.root.join(DRAFTS), 0, ABANDONED);
    }

    fn path(&self, hash: u128, suffix: &str) -> PathBuf {
        let name = format!("{hash:032x}{suffix}");
        self.root.join(&name[..1]).join(name)
    }
}

/// Where the user's cache is.
pub fn folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let caches = || {
        (variable("XDG_CACHE_HOME").filter(|path| path.is_absolute()))
            .or_else(|| variable("LOCALAPPDATA"))
            .or_else(|| Some(variable("HOME")?.join(".cache")))
    };
    std::path::absolute(variable("NIFC_CACHE_DIR").or_else(|| Some(caches()?.join("nifc")))?).ok()
}

/// A scratch folder from which a file can be renamed into the cache at `root`.
pub fn draft(root: &Path) -> io::Result<Scratch> {
    let drafts = root.join(DRAFTS);
    fs::create_dir_all(&drafts)?;
    Scratch::within(&drafts)
}

fn mark_used(path: &Path) {
    let _ = File::open(path).and_then(|entry| entry.set_modified(SystemTime::now()));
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
            let _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
        }
    }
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
    fn damage_to_a_file_is_noticed_and_mended() {
        let cache = Cache::temporary().unwrap();
        let store = || cache.store(b"an object", ".o", output::Mode::Data).unwrap();
        for damaged in [&b""[..], b"an obj", b"an abject"] {
            let entry = store();
            assert_eq!(cache.read(entry.hash, ".o").unwrap().1, b"an object");
            assert!(entry.is_intact() && store().path == entry.path && entry.is_intact());
            fs::write(&entry.path, damaged).unwrap();
            assert!(!entry.is_intact() && cache.read(entry.hash, ".o").is_none());
        }
    }

    #[test]
    fn a_record_that_is_cut_short_is_forgotten() {
        let (cache, key) = (Cache::temporary().unwrap(), Key::of(1));
        cache.record(key, b"one\ntwo\n");
        assert_eq!(cache.recall(key).unwrap(), b"one\ntwo\n");
        let path = cache.path(key.0, ".record");
        let whole = fs::read(&path).unwrap();
        for length in 0..whole.len() {
            fs::write(&path, &whole[..length]).unwrap();
            assert!(cache.recall(key).is_none(), "{length}");
        }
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
