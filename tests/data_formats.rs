//! Nim and Zisp on the command line, and the transcripts in their pages of the manual.

mod common;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::Result;
use common::Outcome;

/// Runs a command of the shell, in which `nifc` is the one under test.
fn shell(folder: &Path, command: &str, stdin: &[u8]) -> Result<Outcome> {
    let nifc = common::nifc(folder);
    let own = Path::new(nifc.get_program()).parent().map(Path::to_owned);
    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(own.into_iter().chain(env::split_paths(&path)))?;
    let mut shell = Command::new("sh");
    Outcome::of(shell.args(["-c", command]).current_dir(folder).env("PATH", path), stdin)
}

#[test]
fn the_transcripts_in_the_manual_are_true() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for format in ["nim", "zisp"] {
        let page = fs::read_to_string(root.join(format!("docs/{format}.md")))?;
        let blocks = page.split("```console").skip(1).filter_map(|rest| rest.split_once("\n```"));
        let steps: Vec<_> = blocks.flat_map(|(block, _)| block.split("\n$ ").skip(1)).collect();
        assert!(!steps.is_empty());
        for step in steps {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let printed = shell(&root.join("examples").join(format), command, b"")?.success()?;
            assert_eq!(printed.trim_end(), shown, "{command}");
        }
    }
    Ok(())
}

#[test]
fn first_leaves_the_rest_of_a_pipe_or_a_file() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let twice = "nifc translate - --from zisp --first 2 --to zisp; echo -; cat";
    for command in [twice.to_owned(), format!("cat | {{ {twice}; }}")] {
        let printed = shell(folder.path(), &command, b" (a  b)\nc.d \n) rest")?.success()?;
        assert_eq!(printed, "(a b)\nc.d\n-\n\n) rest");
    }
    Ok(())
}

#[test]
fn a_kept_stage_is_the_output_and_gives_the_bytes_back() -> Result<()> {
    let folder = tempfile::tempdir()?;
    for (format, dialect, text) in [
        ("nim", "nim-tokens", &b"\xEF\xBB\xBFa\xC3\x97b  # \xFF\r\n\r\n  0x1F'f32 "[..]),
        ("zisp", "zisp-data", b"#!zisp\n(a.b @\xFF\0\xFF)\n"),
    ] {
        fs::write(folder.path().join(format!("a.{format}")), text)?;
        let translate = format!("nifc translate a.{format} --unicode-operators --to {dialect}");
        let command = format!(
            "{translate} -o a.nif && {translate} --keep kept | cmp - a.nif && nifc check a.nif \
             && nifc fmt a.nif --nif 27 --compact | nifc translate - --to {format} | cmp - a.{format}"
        );
        shell(folder.path(), &command, b"")?.success()?;
    }
    Ok(())
}

#[test]
fn errors_are_located_and_wrong_usage_is_explained() -> Result<()> {
    let folder = tempfile::tempdir()?;
    for (options, input, code, message) in [
        ("--from nim --to nim-tokens", "a\r333'i8", 1, "2 | 333'i8"),
        ("--from zisp --to zisp-data", "(a\n b]", 1, "<stdin>:2:3"),
        ("--from zisp --to zisp --first 1", "(a", 1, "this `(` is never closed"),
        ("--from nim", "a", 2, "no way from nim-tokens to C; --to can reach nim-tokens, nim"),
        ("--from zisp --to nim", "a", 2, "--to can reach zisp-data, zisp"),
        ("--from nim --to nim --first 1", "a", 2, "--first counts Zisp data"),
    ] {
        let outcome =
            shell(folder.path(), &format!("nifc translate - {options}"), input.as_bytes())?;
        assert!(outcome.code == Some(code) && outcome.stderr.contains(message), "{outcome}");
        assert_eq!(outcome.stdout, "");
    }
    Ok(())
}
