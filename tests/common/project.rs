//! A folder of files in which a test types commands, as a user would.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

use crate::Outcome;

pub const HELLO_NURL: (&str, &str) =
    ("a.nu", "@ main → i {\n  ( nurl_print `hello\\n` )\n  ^ 0\n}\n");
pub const HELLO_JAPL: (&str, &str) = ("a.jpl", "print(\"hello\");\n");

pub struct Project(TempDir);

impl Project {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    /// The files in a folder of the repository.
    pub fn copy_of(folder: &str) -> Self {
        let project = Self::with(&[]);
        for entry in fs::read_dir(crate::repository().join(folder)).unwrap() {
            let file = entry.unwrap().path();
            if let Some(name) = file.file_name().filter(|_| file.is_file()) {
                fs::copy(&file, project.0.path().join(name)).unwrap();
            }
        }
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// A shell that stops at the first failure, and finds the nifc under test as `nifc`.
    pub fn shell(&self, script: &str) -> Command {
        let nifc = crate::nifc_path().with_file_name("");
        let search = env::var_os("PATH").unwrap_or_default();
        let search = env::join_paths([nifc].into_iter().chain(env::split_paths(&search))).unwrap();
        let mut shell = crate::isolated("bash", self.0.path());
        shell.args(["-e", "-o", "pipefail", "-c", script]).env("PATH", search);
        shell
    }

    /// What a script that must succeed prints.
    #[track_caller]
    pub fn ok(&self, script: &str) -> String {
        Outcome::of(&mut self.shell(script), b"").and_then(Outcome::success).unwrap()
    }

    /// Checks that a script ends with `code` and says `message`, and gives all that it said.
    #[track_caller]
    pub fn fails(&self, script: &str, code: i32, message: &str) -> String {
        let outcome = Outcome::of(&mut self.shell(script), b"").unwrap();
        assert!(outcome.code == Some(code) && outcome.stderr.contains(message), "{outcome}");
        outcome.stderr
    }
}
