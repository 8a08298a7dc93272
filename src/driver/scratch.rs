//! Temporary files and folders, which even an interrupt does not leave behind.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, fs, io};

use super::cache;
use super::error::Stop;

static ALIVE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn alive() -> MutexGuard<'static, Vec<PathBuf>> {
    ALIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A folder that is removed when this is dropped.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn within(parent: &Path) -> io::Result<Self> {
        let mut alive = alive();
        let path = tempfile::Builder::new().prefix(".nifc-").tempdir_in(parent)?.keep();
        alive.push(path.clone());
        Ok(Self(path))
    }

    /// One in the system's folder for such, or in the cache if that is the only place to write.
    pub fn temporary() -> Result<Self, Stop> {
        let parent = std::path::absolute(env::temp_dir()).unwrap_or_else(|_| env::temp_dir());
        Self::within(&parent)
            .or_else(|error| cache::folder().and_then(|it| cache::draft(&it).ok()).ok_or(error))
            .map_err(Stop::writing(parent))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Leaves the folder for the user to look into.
    pub fn keep(&self) {
        alive().retain(|path| *path != self.0);
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut alive = alive();
        if let Some(index) = alive.iter().position(|path| *path == self.0) {
            let _ = fs::remove_dir_all(alive.swap_remove(index));
        }
    }
}

/// Removes every scratch folder and then calls `end`, before any thread can make another.
#[cfg(unix)]
pub fn remove_all_and(end: impl FnOnce()) {
    let mut alive = alive();
    for path in alive.drain(..) {
        let _ = fs::remove_dir_all(path);
    }
    end();
}
