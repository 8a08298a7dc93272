//! What must hold for any input.

use std::collections::HashSet;
use std::path::Path;
use std::process::Command;
use std::{fs, panic};

use anyhow::{Result, anyhow, bail, ensure};
use nifc::diagnostic::{Diagnostic, Severity};
use nifc::nif::{self, Module};
use nifc::{Input, Options};
use xxhash_rust::xxh3::xxh3_64;

use crate::seed::{Case, STYLES, claims_about_c, style};
use common::Outcome;

/// Starting a process is slow, so one case in this many goes through the commands that the library
/// has no function for.
const CASES_PER_COMMAND: u64 = 50;

pub enum Verdict {
    Accepted,
    /// With the first error.
    Refused(String),
}

/// How much of the C of an accepted program must compile.
#[derive(Clone, Copy, PartialEq)]
enum Demand {
    All,
    /// All but its calls of C functions, which nifc cannot check.
    OwnCode,
    Nothing,
}

#[derive(Default)]
pub struct Judge {
    /// The hashes of the C that has compiled.
    sound: HashSet<u64>,
}

impl Judge {
    /// An error is a fault of nifc's. Its first line tells its kind.
    pub fn verdict(&mut self, case: &Case) -> Result<Verdict> {
        let judge = panic::AssertUnwindSafe(|| match case.extension() {
            "nif" => self.tree(case),
            "nim" => data(case, "nim-tokens"),
            "zisp" => data(case, "zisp-data"),
            _ => self.program(case, Demand::All),
        });
        let verdict = panic::catch_unwind(judge).unwrap_or_else(|cause| {
            let text = cause.downcast_ref::<String>().map(String::as_str);
            Err(anyhow!("panic: {}", text.or(cause.downcast_ref::<&str>().copied()).unwrap_or("")))
        })?;
        if dice(case, 0, CASES_PER_COMMAND) == 0 {
            command(case)?;
        }
        Ok(verdict)
    }

    pub fn compiled(&self) -> usize {
        self.sound.len()
    }

    fn program(&mut self, case: &Case, demand: Demand) -> Result<Verdict> {
        let mut options = Options::default();
        options.extern_runtime = true;
        options.no_infer = case.extension() == "jpl" && dice(case, 1, 8) == 0;
        options.line_directives = dice(case, 2, 8) == 0;
        Ok(match translate(&case.path, &case.text, &options)? {
            Ok(c) => self.compile(&c, case, demand).map(|()| Verdict::Accepted)?,
            Err(message) => Verdict::Refused(message),
        })
    }

    fn tree(&mut self, case: &Case) -> Result<Verdict> {
        let Ok(module) = nif::read(&case.text) else { return self.program(case, Demand::Nothing) };
        let style = style(dice(case, 3, STYLES));
        let again = nif::read(nif::write(&module, style).as_bytes());
        ensure!(again.is_ok_and(|it| it.root == module.root), "another tree is read as {style:?}");
        let is_intact = case.claims == Some(claims_about_c(&module));
        match module.dialect() {
            Some("nim-tokens") => written(case, &module, "nim"),
            Some("zisp-data") => written(case, &module, "zisp"),
            Some(dialect) if !dialect.starts_with("nif-") && is_intact => {
                self.program(case, Demand::All)
            }
            _ => self.program(case, if is_intact { Demand::OwnCode } else { Demand::Nothing }),
        }
    }

    fn compile(&mut self, c: &str, case: &Case, demand: Demand) -> Result<()> {
        let hash = xxh3_64(c.as_bytes());
        if demand == Demand::Nothing || self.sound.contains(&hash) {
            return Ok(());
        }
        let compiler = ["cc", "cc", "clang", "tcc"][dice(case, 4, 4) as usize];
        let (mut cc, scratch) = (Command::new(compiler), tempfile::tempdir()?);
        match compiler {
            "tcc" => cc.args(["-c", "-o"]).arg(scratch.path().join("case.o")),
            _ => cc.args(["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-fsyntax-only"]),
        };
        cc.args(["-I", concat!(env!("CARGO_MANIFEST_DIR"), "/runtime"), "-I.", "-x", "c", "-"]);
        let outcome = Outcome::of(cc.current_dir(case.folder()), c.as_bytes())?;
        if let Some((_, error)) = outcome.stderr.split_once("error: ") {
            let error = error.lines().next().unwrap_or(error);
            // A mutant may have changed the type of a variable that it gives to a C function.
            let is_misuse = error.contains("format") || outcome.stderr.contains("/include/");
            ensure!(
                is_misuse && demand == Demand::OwnCode,
                "the C does not compile: {error}\n{outcome}"
            );
            return Ok(());
        }
        self.sound.insert(hash);
        outcome.success().map(drop)
    }
}

/// One of the choices that are made for a case.
fn dice(case: &Case, die: u64, sides: u64) -> u64 {
    xxh3_64(&[case.luck, die].map(u64::to_le_bytes).concat()) % sides
}

/// The translation, or the first error.
fn translate(path: &Path, text: &[u8], options: &Options) -> Result<Result<String, String>> {
    let error = match nifc::translate(Input::Text { path, text }, options) {
        Ok(translation) => return Ok(Ok(translation.text)),
        Err(error) => error,
    };
    let is_error = |it: &&Diagnostic| it.severity() == Severity::Error;
    let errors: Vec<_> =
        error.diagnostics().iter().filter(is_error).map(|it| it.message()).collect();
    match errors[..] {
        [] => bail!("refused without an error"),
        [first, .., last] if last.starts_with("internal error") => bail!("{first}\n{error}"),
        [first, ..] => Ok(Err(first.into())),
    }
}

fn to(target: &str) -> Options {
    let mut options = Options::default();
    options.to = Some(target.into());
    options
}

/// Nim or Zisp that is read can be written again.
fn data(case: &Case, dialect: &str) -> Result<Verdict> {
    let mut options = to(dialect);
    options.unicode_operators = dice(case, 1, 2) == 0;
    let tree = match translate(&case.path, &case.text, &options)? {
        Ok(tree) => tree,
        Err(message) => return Ok(Verdict::Refused(message)),
    };
    let text = translate("a.nif".as_ref(), tree.as_bytes(), &to(case.extension()))?;
    match text {
        // The library gives only UTF-8.
        Err(_) if str::from_utf8(&case.text).is_err() => {}
        Err(message) => bail!("what was read cannot be written: {message}"),
        Ok(text) if dialect == "nim-tokens" => ensure!(text.as_bytes() == case.text, "other bytes"),
        Ok(text) => reads_as(&text, &nif::read(tree.as_bytes())?)?,
    }
    Ok(Verdict::Accepted)
}

/// A tree of Nim or Zisp is refused or written. Nim's writer reads its own text back.
fn written(case: &Case, module: &Module, format: &str) -> Result<Verdict> {
    Ok(match translate(&case.path, &case.text, &to(format))? {
        Ok(text) if format == "zisp" => reads_as(&text, module).map(|()| Verdict::Accepted)?,
        Ok(_) => Verdict::Accepted,
        Err(message) => Verdict::Refused(message),
    })
}

fn reads_as(zisp: &str, data: &Module) -> Result<()> {
    let tree = translate("a.zisp".as_ref(), zisp.as_bytes(), &to("zisp-data"))?;
    let again = nif::read(tree.map_err(|error| anyhow!("unreadable Zisp: {error}"))?.as_bytes())?;
    let has_suffix = data.root.descendants().any(|node| node.suffix().is_some());
    ensure!(again.root == data.root || has_suffix, "the Zisp that is written reads as other data");
    Ok(())
}

/// `inspect` and `fmt` end with a result or an error.
fn command(case: &Case) -> Result<()> {
    const COMMANDS: [&str; 8] = [
        "inspect",
        "inspect --symbols",
        "inspect --calls",
        "inspect --show main",
        "inspect --html -",
        "fmt --nif 27",
        "fmt --nif 24b --compact",
        "fmt --strip",
    ];
    let choices = if case.extension() == "nif" { COMMANDS.len() } else { 5 };
    let words = COMMANDS[dice(case, 5, choices as u64) as usize];
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("case").with_extension(case.extension());
    fs::write(&file, &case.text)?;
    let outcome = Outcome::of(common::nifc(case.folder()).args(words.split(' ')).arg(file), b"")?;
    ensure!(matches!(outcome.code, Some(0 | 1)), "nifc {words} fails\n{outcome}");
    Ok(())
}
