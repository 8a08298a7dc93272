//! Finds the programs to test.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use walkdir::WalkDir;

use crate::expect::Expectations;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Nurl,
    Japl,
    Nif,
}

pub struct Program {
    /// Its path under `tests/programs` or the repository, and for a sample also its line.
    pub name: String,
    pub path: PathBuf,
    pub language: Language,
    pub expects: Expectations,
}

impl Language {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "nu" => Some(Self::Nurl),
            "jpl" => Some(Self::Japl),
            "nif" => Some(Self::Nif),
            _ => None,
        }
    }
}

impl Program {
    pub fn folder(&self) -> &Path {
        self.path.parent().expect("the path is absolute")
    }

    /// `nifc COMMAND FILE` with the program's own flags, in its own folder.
    pub fn nifc(&self, command: &str) -> Command {
        let mut nifc = common::nifc(self.folder());
        nifc.arg(command).args(self.path.file_name());
        nifc.args(self.expects.flags.iter().filter(|flag| command == "build" || !is_for_cc(flag)));
        nifc
    }

    pub fn libraries(&self) -> impl Iterator<Item = &String> {
        self.expects.flags.iter().filter(|flag| flag.starts_with("-l") || flag.ends_with(".c"))
    }
}

fn is_for_cc(flag: &str) -> bool {
    ["-l", "-L", "-O", "-g"].iter().any(|prefix| flag.starts_with(prefix)) || flag.ends_with(".c")
}

pub fn discover() -> Result<Vec<Program>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut found = Vec::new();
    for (start, base) in [("tests/programs", "tests/programs"), ("examples", "")] {
        for path in files_under(&root.join(start)) {
            found.push((path.strip_prefix(root.join(base))?.display().to_string(), path));
        }
    }
    for page in files_under(&root.join("docs")).chain(files_under(&root.join("README.md"))) {
        if page.extension().is_some_and(|extension| extension == "md") {
            found.extend(samples(&page, page.strip_prefix(root)?)?);
        }
    }
    let programs = found.into_iter().filter_map(|(name, path)| {
        let language = Language::of(&path)?;
        let expects = Expectations::read(&path).with_context(|| name.clone());
        Some(expects.map(|expects| Program { name, path, language, expects }))
    });
    programs.collect()
}

/// Leaves out `support` folders, which hold imports, and projects, which have tests of their own.
fn files_under(start: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let walk = WalkDir::new(start).sort_by_file_name().into_iter();
    let is_test = |entry: &walkdir::DirEntry| {
        entry.file_name() != "support" && !entry.path().join("Makefile").exists()
    };
    walk.filter_entry(is_test).flatten().map(walkdir::DirEntry::into_path).filter(|it| it.is_file())
}

/// Saves each `nurl`, `japl` and `nif` block of a Markdown page as a file. One that starts with
/// `// NAME.nu` is no test, but a file of that name for the others to import.
fn samples(page: &Path, name: &Path) -> Result<Vec<(String, PathBuf)>> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("samples").join(name);
    fs::create_dir_all(&folder)?;
    let text = fs::read_to_string(page)?;
    let mut lines = (1..).zip(text.lines());
    let mut samples = Vec::new();
    while let Some((number, line)) = lines.next() {
        let extension = match line.trim() {
            "```nurl" => "nu",
            "```japl" => "jpl",
            "```nif" => "nif",
            _ => continue,
        };
        let body = lines.by_ref().map(|(_, line)| line).take_while(|line| line.trim() != "```");
        let text: String = body.flat_map(|line| [line, "\n"]).collect();
        let mut comments = text.lines().map_while(|line| line.strip_prefix("// "));
        if let Some(module) = comments.find(|comment| comment.ends_with(".nu")) {
            fs::write(folder.join(module), &text)?;
            continue;
        }
        let path = folder.join(format!("line_{number}.{extension}"));
        fs::write(&path, text)?;
        samples.push((format!("{}:{number}", name.display()), path));
    }
    Ok(samples)
}
