//! What the environment says about compiling C: the compiler, its flags and where headers are.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::triple::Triple;
use crate::driver::error::Usage;

/// Variables that compilers read by themselves.
const HEADER_PATHS: [&str; 2] = ["CPATH", "C_INCLUDE_PATH"];
const OTHER_VARIABLES: [&str; 5] =
    ["LIBRARY_PATH", "COMPILER_PATH", "GCC_EXEC_PREFIX", "SDKROOT", "MACOSX_DEPLOYMENT_TARGET"];

/// A response file may name others, or itself.
const MOST_RESPONSE_FILES: usize = 100;

/// The words of a command line or of a list of flags, split as a shell would.
pub fn words(text: &str, origin: &'static str) -> Result<Vec<String>, Usage> {
    // On Windows a backslash separates folders, and escapes nothing.
    let text = if cfg!(windows) { text.replace('\\', "/") } else { text.into() };
    shlex::split(&text).ok_or(Usage::Quotes(origin))
}

/// The words of a command, which may also be the bare path of a program with spaces in it.
pub fn command(text: &str, origin: &'static str) -> Result<Vec<String>, Usage> {
    if Path::new(text).is_file() { Ok(vec![text.into()]) } else { words(text, origin) }
}

/// The values of a variable and of its forms for one target, such as `CC_aarch64_linux_gnu`, from
/// the most general to the most specific.
fn values(name: &str, target: Option<&Triple>) -> Vec<String> {
    let host = Triple::host();
    let triple = target.unwrap_or(&host);
    let kind = if triple.text() == host.text() { "HOST" } else { "TARGET" };
    let mut names = vec![name.into(), format!("{kind}_{name}")];
    for spelling in [triple.rust_name(), triple.text().into()] {
        for suffix in [spelling.replace(['-', '.'], "_"), spelling] {
            let specific = format!("{name}_{suffix}");
            if !names.contains(&specific) {
                names.push(specific);
            }
        }
    }
    let values = names.iter().filter_map(env::var_os);
    values.map(|value| value.to_string_lossy().trim().into()).collect()
}

/// The words of `CC`, or none if it is not set.
pub fn compiler(target: Option<&Triple>) -> Result<Vec<String>, Usage> {
    command(&values("CC", target).pop().unwrap_or_default(), "CC")
}

/// `CPPFLAGS` and then `CFLAGS`.
pub fn compiler_flags(target: Option<&Triple>) -> Result<Vec<String>, Usage> {
    let mut flags = Vec::new();
    if target.is_some_and(|target| target.text().contains("wasi"))
        && let Ok(sysroot) = env::var("WASI_SYSROOT")
    {
        flags.push(format!("--sysroot={sysroot}"));
    }
    for name in ["CPPFLAGS", "CFLAGS"] {
        for value in values(name, target) {
            flags.extend(words(&value, name)?);
        }
    }
    Ok(flags)
}

pub fn linker_flags() -> Result<Vec<String>, Usage> {
    words(&env::var_os("LDFLAGS").unwrap_or_default().to_string_lossy(), "LDFLAGS")
}

/// Tells apart the versions of the file at `path`, if there is one.
pub fn fingerprint(path: &Path) -> Option<impl Hash + use<>> {
    let metadata = fs::metadata(path).ok().filter(|metadata| metadata.is_file())?;
    Some((fs::canonicalize(path).ok()?, metadata.len(), metadata.modified().ok()))
}

/// The words of a command line as the compiler sees them, with each `@FILE` read in.
#[derive(Clone)]
pub struct Expanded(Vec<String>);

impl Expanded {
    pub fn of<'w>(line: impl DoubleEndedIterator<Item = &'w String>) -> Self {
        let (mut expanded, mut files_read) = (Vec::new(), 0);
        let mut pending: Vec<String> = line.rev().cloned().collect();
        while let Some(word) = pending.pop() {
            let file = word.strip_prefix('@').filter(|_| files_read < MOST_RESPONSE_FILES);
            if let Some(bytes) = file.and_then(|file| fs::read(file).ok()) {
                files_read += 1;
                // Unlike a shell, a compiler takes `#` for an ordinary character.
                let text = String::from_utf8_lossy(&bytes).replace('#', "\\#");
                let inner = shlex::split(&text).unwrap_or_else(|| vec![text]);
                pending.extend(inner.into_iter().rev());
            } else if let Some(passed_on) = word.strip_prefix("-Wp,") {
                pending.extend(passed_on.rsplit(',').map(String::from));
            } else {
                expanded.push(word);
            }
        }
        Self(expanded)
    }

    /// Changes with the words, with a file that one of them names, such as a plugin or a list of
    /// specifications, and with the variables that a compiler reads.
    pub fn identity(&self) -> impl Hash {
        let mut files = Vec::new();
        for word in &self.0 {
            let path = Path::new(word.split_once('=').map_or(word.as_str(), |(_, value)| value));
            files.push(fingerprint(path));
        }
        let variables = HEADER_PATHS.iter().chain(&OTHER_VARIABLES).map(env::var_os);
        (&self.0, files, variables.collect::<Vec<_>>())
    }

    /// The folders that the user has added to the search for headers.
    pub fn header_folders(&self) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        let mut words = self.0.iter();
        while let Some(word) = words.next() {
            let options = ["-I", "-iquote", "-isystem", "-idirafter"];
            match options.iter().find_map(|option| word.strip_prefix(option)) {
                Some("") => folders.extend(words.next().map(PathBuf::from)),
                Some(folder) => folders.push(folder.into()),
                None => {}
            }
        }
        for paths in HEADER_PATHS.iter().filter_map(env::var_os) {
            folders.extend(env::split_paths(&paths));
        }
        folders
    }

    pub fn asks_for_debug_info(&self) -> bool {
        self.0.iter().any(|word| word.starts_with("-g") && word != "-g0")
    }

    /// Whether the linker reads a file of the user's that no word names outright.
    pub fn brings_libraries(&self) -> bool {
        ["-l", "-L", "-T", "-Wl,", "-Xlinker"].iter().any(|option| self.has_option(option))
    }

    pub fn has_option(&self, start: &str) -> bool {
        self.0.iter().any(|word| word.starts_with(start))
    }
}
