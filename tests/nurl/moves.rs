//! What the compiler accepts of a generated program of edition 2, without a warning, neither leaks
//! nor uses what is freed.

use anyhow::{Context, Result, bail, ensure};
use libtest_mimic::Trial;

use crate::moves_generator::{Line, program};
use crate::{STRICT, folder_with, nifc_on};
use common::Outcome;

pub fn trials() -> Vec<Trial> {
    let trial =
        |seed| common::trial(&["cc"], format!("moves::seed_{seed}"), move || is_clean(seed));
    common::seeds(0..4).map(trial).collect()
}

fn is_clean(seed: u64) -> Result<()> {
    let folder = folder_with(&accepted(program(seed))?)?;
    let mut nifc = common::nifc(folder.path());
    let flags = format!("{STRICT} -fsanitize=address,undefined -fno-sanitize-recover=all");
    let outcome = Outcome::of(nifc.env("CFLAGS", flags).args(["run", "-O0", "main.nu"]), b"")?;
    let is_clean = outcome.code == Some(0) && outcome.stdout.ends_with("\n0\n");
    ensure!(is_clean, "kept in {}: {}{outcome}", folder.keep().display(), outcome.stdout);
    Ok(())
}

/// The program, with its twin in the place of each line that the compiler objects to.
fn accepted(mut lines: Vec<Line>) -> Result<String> {
    let risky = |lines: &[Line]| lines.iter().filter(|line| line.twin.is_some()).count();
    let at_first = risky(&lines);
    loop {
        let text: String = lines.iter().map(|line| format!("{}\n", line.text)).collect();
        let outcome = nifc_on(&text, "check --message-format short main.nu")?;
        let places = outcome.stderr.lines().filter_map(|line| line.strip_prefix("main.nu:"));
        let numbers: Vec<usize> =
            places.filter_map(|it| it.split(':').next()?.parse().ok()).collect();
        if numbers.is_empty() && outcome.code == Some(0) {
            ensure!(3 * risky(&lines) > at_first, "most of the program was refused");
            return Ok(text);
        }
        let before = risky(&lines);
        for &number in &numbers {
            lines.get_mut(number - 1).context("no such line")?.make_harmless();
        }
        // Where a function or a variable ends, any later line of the function may be to blame.
        if let Some(&number) = numbers.first().filter(|_| risky(&lines) == before) {
            let rest = lines[number..].iter_mut().take_while(|line| !line.text.starts_with("@ "));
            rest.for_each(Line::make_harmless);
        }
        if risky(&lines) == before {
            bail!("kept in {}: {outcome}", folder_with(&text)?.keep().display());
        }
    }
}
