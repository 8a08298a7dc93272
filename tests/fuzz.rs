//! Damages the test programs and their stages. nifc must accept or refuse each result, without a
//! panic or a hang, and the C of a program that it accepts must compile.
//!
//! `NIFC_FUZZ_CASES` and `NIFC_FUZZ_SEED` make the run longer, or another one.

mod common;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, bail, ensure};
use fastrand::Rng;
use nifc::nif::{self, Kind, Node, Style};
use walkdir::WalkDir;

use common::Outcome;

const STRICT: [&str; 5] = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];

#[test]
fn nurl() -> Result<()> {
    fuzz(&["nu"], damaged_source)
}

#[test]
fn japl() -> Result<()> {
    fuzz(&["jpl"], damaged_source)
}

#[test]
fn stages() -> Result<()> {
    fuzz(&["nu", "jpl", "nif"], damaged_stage)
}

/// Writes a damaged form of a program into a folder, and gives its path.
type Damage = fn(&Path, &Path, &mut Rng) -> Result<Option<PathBuf>>;

fn fuzz(extensions: &[&str], damage: Damage) -> Result<()> {
    let setting = |name, default| env::var(name).map_or(Ok(default), |text| text.parse::<u64>());
    let (cases, first) = (setting("NIFC_FUZZ_CASES", 100)?, setting("NIFC_FUZZ_SEED", 0)?);
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs");
    let files =
        WalkDir::new(tests).sort_by_file_name().into_iter().flatten().map(|it| it.into_path());
    let is_wanted =
        |path: &PathBuf| extensions.iter().any(|it| path.extension() == Some(it.as_ref()));
    let programs: Vec<_> = files.filter(is_wanted).collect();
    let mut failures = Vec::new();
    for seed in first..first + cases {
        let mut rng = Rng::with_seed(seed);
        let program = &programs[rng.usize(..programs.len())];
        let scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
        if let Some(case) = damage(program, scratch.path(), &mut rng)?
            && let Err(error) = judge(&case, program)
        {
            failures.push(format!("seed {seed}, kept in {}: {error}", scratch.keep().display()));
        }
    }
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    Ok(())
}

fn translate(file: &Path, beside: &Path) -> Command {
    let mut nifc = common::nifc(beside.parent().unwrap_or(beside));
    nifc.arg("translate").arg(file).args(["-I.", "--runtime", "extern"]);
    nifc
}

fn judge(case: &Path, original: &Path) -> Result<()> {
    let outcome = Outcome::of(&mut translate(case, original), b"")?;
    match outcome.code {
        Some(1) if outcome.stderr.contains("error") => Ok(()),
        // NIF may leave any name to C.
        Some(0) if case.extension() == Some("nif".as_ref()) => Ok(()),
        Some(0) => {
            let mut cc = Command::new("cc");
            cc.args(STRICT).args(["-fsyntax-only", "-Iruntime", "-x", "c", "-"]);
            Outcome::of(&mut cc, outcome.stdout.as_bytes())?.success().map(drop)
        }
        _ => bail!("{outcome}"),
    }
}

/// Most changes put a token in the place of one of its own kind, so that many get past the parser.
fn damaged_source(program: &Path, folder: &Path, rng: &mut Rng) -> Result<Option<PathBuf>> {
    let Ok(text) = fs::read_to_string(program) else { return Ok(None) };
    let code =
        |line: &'_ str| line.split("// ").flat_map(|it| it.split("  # ")).next().map(String::from);
    let lines: Vec<String> = text.lines().filter_map(code).collect();
    let characters: Vec<char> = lines.join("\n").chars().chain(['\n']).collect();
    let is_word = |c: &char| c.is_alphanumeric() || *c == '_';
    let pieces = characters.chunk_by(|a, b| is_word(a) && is_word(b) || *a == ' ' && *b == ' ');
    let mut tokens: Vec<String> = pieces.map(String::from_iter).collect();
    let kind = |token: &str| {
        token.chars().next().map(|c| (is_word(&c), c.is_numeric(), c.is_whitespace()))
    };
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..tokens.len());
        let mut others = (0..20).map(|_| &tokens[rng.usize(..tokens.len())]);
        let similar = others.find(|other| kind(other) == kind(&tokens[at])).cloned();
        tokens[at] = match rng.u8(..10) {
            0 => String::new(),
            1 => tokens[rng.usize(..tokens.len())..].iter().take(8).cloned().collect(),
            2 => ["0", "-1", "9223372036854775807", "1e999", "\0", "é"][rng.usize(..6)].into(),
            3 if tokens[at] == "\n" => format!("\n{}\n", lines[rng.usize(..lines.len())]),
            _ => similar.unwrap_or_default(),
        };
    }
    let case = folder.join(program.file_name().unwrap_or_default());
    fs::write(&case, tokens.concat())?;
    Ok(Some(case))
}

fn damaged_stage(program: &Path, folder: &Path, rng: &mut Rng) -> Result<Option<PathBuf>> {
    Outcome::of(translate(program, program).arg("--keep").arg(folder), b"")?;
    let mut stages = fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<Result<Vec<_>>>()?;
    stages.sort();
    let Some(case) = rng.choice(stages) else { return Ok(None) };
    let mut module = nif::read(&fs::read(&case)?)?;
    let nodes: Vec<&Node> = module.root.descendants().collect();
    let at = rng.usize(..nodes.len());
    let mut nearby = || nodes[rng.usize(at.saturating_sub(200)..nodes.len().min(at + 200))];
    let kind = |node: &Node| {
        std::mem::discriminant(&node.kind()) == std::mem::discriminant(&nodes[at].kind())
    };
    let other = (0..8).map(|_| nearby()).find(|node| kind(node)).unwrap_or(nodes[0]);
    let replacement = match (rng.u8(..8), nodes[at].kind(), other.tag()) {
        (0, ..) => Node::new(other.pos(), Kind::Empty),
        (1, Kind::Tree(_, children), Some(tag)) => {
            Node::new(other.pos(), Kind::Tree(tag, children))
        }
        (2 | 3, Kind::Tree(tag, children @ [_, ..]), _) => {
            let mut children = children.to_vec();
            let moved = children.remove(rng.usize(..children.len()));
            children.extend(std::iter::repeat_n(moved, rng.usize(..3)));
            Node::tree(other.pos(), tag, children)
        }
        (4, Kind::Int(_), _) => {
            Node::new(other.pos(), Kind::Int([-1, 0, i64::MAX][rng.usize(..3)]))
        }
        _ => other.clone(),
    };
    module.root = replaced(&module.root, nodes[at], &replacement);
    fs::write(&case, nif::write(&module, Style::default()))?;
    Ok(Some(case))
}

fn replaced(node: &Node, old: &Node, new: &Node) -> Node {
    match node.as_tree() {
        _ if std::ptr::eq(node, old) => new.clone(),
        Some((tag, children)) => {
            Node::tree(node.pos(), tag, children.iter().map(|child| replaced(child, old, new)))
        }
        None => node.clone(),
    }
}
