//! With `-g`, gdb stops on lines of the source, steps through them and knows the locals.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use common::Outcome;
use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        steps_through_nurl needs ["cc", "gdb"];
        steps_through_japl needs ["cc", "gdb"];
    }
}

/// Builds a program with `-g`, runs gdb's commands on it, and looks for texts in this order.
fn debug(file: &str, source: &str, commands: &[&str], expected: &[&str]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join(file), source)?;
    let mut build = common::nifc(folder.path());
    Outcome::of(build.args(["build", "-g", "-O0", file, "-o", "program"]), b"")?.success()?;
    let mut gdb = Command::new("gdb");
    gdb.current_dir(&folder).args([
        "-nx",
        "-batch",
        "-iex",
        "set debuginfod enabled off",
        "program",
    ]);
    gdb.args(commands.iter().flat_map(|command| ["-ex", command]));
    let session = Outcome::of(&mut gdb, b"")?.success()?;
    let mut rest = session.as_str();
    for text in expected {
        let found = rest.split_once(text);
        ensure!(found.is_some(), "gdb does not go on to say `{text}`:\n{session}");
        rest = found.map_or(rest, |(_, rest)| rest);
    }
    Ok(())
}

fn steps_through_nurl() -> Result<()> {
    let source = "\
@ twice i number → i {
    : i doubled * number 2
    ^ doubled
}

@ main → i {
    : i start 21
    : i answer ( twice start )
    ( nurl_print_int answer )
    ^ 0
}
";
    let commands = [
        "break a.nu:8",
        "run",
        "step",
        "next",
        "info locals",
        "backtrace",
        "finish",
        "next",
        "print v_answer",
    ];
    let expected = [
        "8\t    : i answer ( twice start )",
        "fn_twice (v_number=21)",
        "a.nu:2",
        "3\t    ^ doubled",
        "v_doubled = 42",
        "fn_main ()",
        "a.nu:8",
        "9\t    ( nurl_print_int answer )",
        "= 42",
    ];
    debug("a.nu", source, &commands, &expected)
}

fn steps_through_japl() -> Result<()> {
    let source = "\
fun halve(number) {
    var half = number / 2;
    print(half);
    return half;
}

print(halve(5.0));
";
    let commands = ["break a.jpl:2", "run", "next", "info locals", "next", "backtrace"];
    let expected = [
        "v_number=5",
        "2\t    var half = number / 2;",
        "3\t    print(half);",
        "v_half = 2.5",
        "4\t    return half;",
        "a.jpl:7",
    ];
    debug("a.jpl", source, &commands, &expected)
}
