//! What the fuzzers start from: the project's own programs, and their stages.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::Result;
use fastrand::Rng;
use nifc::nif::{self, Kind, Module, Node, Spelling, Style};
use walkdir::WalkDir;

use common::Outcome;

#[derive(Clone)]
pub struct Case {
    /// The file that the text stands for, beside which its imports are.
    pub path: PathBuf,
    pub text: Vec<u8>,
    /// For NIF, the [`claims_about_c`] of the seed.
    pub claims: Option<u64>,
    /// Decides the options, so that they stay the same while a case is cut down.
    pub luck: u64,
}

static FILES: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["tests/programs", "tests/stored", "examples", "benches"];
    let walks = folders.map(|folder| WalkDir::new(root.join(folder)).sort_by_file_name());
    walks.into_iter().flatten().flatten().map(walkdir::DirEntry::into_path).collect()
});

impl Case {
    fn new(path: PathBuf, text: Vec<u8>) -> Self {
        let claims = nif::read(&text).ok().map(|module| claims_about_c(&module));
        Self { path, text, claims, luck: 0 }
    }

    pub fn extension(&self) -> &str {
        self.path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().expect("the path is absolute")
    }
}

/// A file with one of these extensions, each of which is as likely.
pub fn file(extensions: &[&str], rng: &mut Rng) -> Result<Option<Case>> {
    let extension = extensions[rng.usize(..extensions.len())];
    let files: Vec<_> =
        FILES.iter().filter(|it| it.extension() == Some(extension.as_ref())).collect();
    let path = files[rng.usize(..files.len())];
    Ok(Some(Case::new(path.clone(), fs::read(path)?)))
}

/// Any stage of any file. The first, which users keep and edit, is the likeliest.
pub fn stage(rng: &mut Rng) -> Result<Option<Case>> {
    let extensions = ["nu", "jpl", "nif"].repeat(6).into_iter().chain(["nim", "zisp"]);
    let Some(source) = file(&extensions.collect::<Vec<_>>(), rng)? else { return Ok(None) };
    let kept = tempfile::tempdir()?;
    let mut translate = common::nifc(source.folder());
    translate.arg("translate").args(source.path.file_name()).arg("--keep").arg(kept.path());
    match source.extension() {
        format @ ("nim" | "zisp") => translate.args(["--to", format]),
        _ => translate.args(["--runtime", "extern"]),
    };
    Outcome::of(&mut translate, b"")?;
    let mut stages = fs::read_dir(&kept)?.map(|it| Ok(it?.path())).collect::<Result<Vec<_>>>()?;
    stages.sort();
    stages.truncate([1, 3, usize::MAX, usize::MAX][rng.usize(..4)]);
    let Some(stage) = rng.choice(stages) else { return Ok(None) };
    Ok(Some(Case::new(source.path.with_extension("nif"), fs::read(stage)?)))
}

/// A NIF file as it was written by hand, or a part of a stage in any spelling and layout.
pub fn spelling(rng: &mut Rng) -> Result<Option<Case>> {
    if rng.u8(..3) == 0 {
        return file(&["nif"], rng);
    }
    let Some(Case { path, text, .. }) = stage(rng)? else { return Ok(None) };
    let mut module = nif::read(&text)?;
    let is_handy = |node: &&Node| (10..300).contains(&node.descendants().take(300).count());
    let parts: Vec<_> = module.root.descendants().filter(is_handy).cloned().collect();
    module.root = rng.choice(parts).unwrap_or(module.root);
    Ok(Some(Case::new(path, nif::write(&module, style(rng.u64(..STYLES))).into_bytes())))
}

pub const STYLES: u64 = 8;

pub fn style(number: u64) -> Style {
    let spellings = [Spelling::Nif24, Spelling::Nif24b, Spelling::Nif26, Spelling::Nif27];
    let mut style = Style::default();
    (style.spelling, style.compact) = (spellings[number as usize / 2], number % 2 == 1);
    style
}

/// A hash of all that a module says about C without nifc being able to check it. A mutant that
/// changes any of it has only itself to blame if its C does not compile.
pub fn claims_about_c(module: &Module) -> u64 {
    let is_c = |node: &Node| match node.kind() {
        Kind::Sym(name) | Kind::Def(name) => name.as_str().ends_with(".c") && name != "main.c",
        Kind::Tree(tag, _) => ["emit", "incl", "attr"].contains(&tag.to_string().as_str()),
        _ => false,
    };
    let is_declared = |node: &Node| node.tag().is_some_and(|tag| tag.to_string() == "nodecl");
    let mut hasher = DefaultHasher::new();
    for node in module.root.descendants() {
        if is_declared(node) {
            // The types of a header are opaque, so any value may be one of its own.
            module.root.hash(&mut hasher);
            break;
        }
        if is_c(node) || node.children().iter().any(|it| it.tag().is_none() && is_c(it)) {
            node.hash(&mut hasher);
        }
    }
    hasher.finish()
}
