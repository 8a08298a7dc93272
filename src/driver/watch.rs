//! Notices that a header has changed since a product was made from it.

use std::collections::BTreeMap;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use xxhash_rust::xxh3::xxh3_128;

use super::cache::Key;

/// On a file system with a coarse clock, a file this young can change and keep its time.
const YOUNG: Duration = Duration::from_secs(3);

/// Stands for one state of a file, or for its absence.
#[derive(Clone, Copy, PartialEq)]
enum Stamp {
    Absent,
    Metadata(u128),
    Contents(u128),
}

impl Stamp {
    fn of_metadata(path: &Path) -> Self {
        let Ok(metadata) = fs::metadata(path) else { return Self::Absent };
        Self::Metadata(Key::of((metadata.len(), metadata.modified().ok(), changed(&metadata))).0)
    }

    fn of_contents(path: &Path) -> Self {
        fs::read(path).map_or(Self::Absent, |bytes| Self::Contents(xxh3_128(&bytes)))
    }

    fn still_fits(self, path: &Path) -> bool {
        match self {
            Self::Contents(_) => self == Self::of_contents(path),
            Self::Absent | Self::Metadata(_) => self == Self::of_metadata(path),
        }
    }
}

/// When a file last changed. On Unix, `cp -p` and `tar` cannot set that time back.
fn changed(metadata: &Metadata) -> Option<SystemTime> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        let seconds = metadata.ctime().try_into().ok()?;
        let since_epoch = Duration::new(seconds, metadata.ctime_nsec().try_into().ok()?);
        SystemTime::UNIX_EPOCH.checked_add(since_epoch)
    }
    #[cfg(not(unix))]
    metadata.modified().ok()
}

/// Files, each with the state in which it must still be for a product to be up to date.
#[derive(Clone, Default)]
pub struct Watched(BTreeMap<PathBuf, Stamp>);

impl Watched {
    /// The `headers` that a compiler read, and each place in the search `folders` where a new file
    /// would hide one of them. `None` if one has changed since the compiler `started`.
    pub fn headers(headers: &[PathBuf], folders: &[PathBuf], started: SystemTime) -> Option<Self> {
        let mut watched = Self::default();
        for header in headers {
            watched.add(header.clone(), started)?;
            // The compiler does not say how much of the path stood in the `#include`.
            let parts: Vec<_> = header.iter().collect();
            for first in usize::from(header.has_root())..parts.len() {
                let name: PathBuf = parts[first..].iter().collect();
                for folder in folders {
                    watched.add_place(folder, &name, started)?;
                }
            }
        }
        Some(watched)
    }

    /// Watches the first part of `name` that `folder` lacks, which serves for all that is below it.
    fn add_place(&mut self, folder: &Path, name: &Path, started: SystemTime) -> Option<()> {
        let mut place = folder.to_owned();
        for part in name {
            place.push(part);
            if !place.is_dir() {
                return self.add(place, started);
            }
        }
        Some(())
    }

    fn add(&mut self, path: PathBuf, started: SystemTime) -> Option<()> {
        if self.0.contains_key(&path) {
            return Some(());
        }
        let stamp = match fs::metadata(&path) {
            Err(_) => Stamp::Absent,
            Ok(metadata) if started.duration_since(changed(&metadata)?).ok()? < YOUNG => {
                Stamp::of_contents(&path)
            }
            Ok(_) => Stamp::of_metadata(&path),
        };
        self.0.insert(path, stamp);
        Some(())
    }

    pub fn merge(&mut self, other: &Self) {
        self.0.extend(other.0.iter().map(|(path, stamp)| (path.clone(), *stamp)));
    }

    pub fn is_unchanged(&self) -> bool {
        self.0.iter().all(|(path, stamp)| stamp.still_fits(path))
    }

    /// A line for each file. `None` if a path cannot be written so.
    pub fn to_text(&self) -> Option<String> {
        let mut text = String::new();
        for (path, stamp) in &self.0 {
            let path = path.to_str().filter(|path| !path.contains(['\n', '\r']))?;
            text += &match stamp {
                Stamp::Absent => format!("absent 0 {path}\n"),
                Stamp::Metadata(hash) => format!("metadata {hash:x} {path}\n"),
                Stamp::Contents(hash) => format!("contents {hash:x} {path}\n"),
            };
        }
        Some(text)
    }

    pub fn from_text(text: &str) -> Option<Self> {
        let mut watched = Self::default();
        for line in text.lines() {
            let (kind, rest) = line.split_once(' ')?;
            let (hash, path) = rest.split_once(' ')?;
            let hash = u128::from_str_radix(hash, 16).ok()?;
            let stamp = match kind {
                "absent" => Stamp::Absent,
                "metadata" => Stamp::Metadata(hash),
                "contents" => Stamp::Contents(hash),
                _ => return None,
            };
            watched.0.insert(path.into(), stamp);
        }
        Some(watched)
    }
}
