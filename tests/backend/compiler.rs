//! The C compilers, each with its flags, under which the emitted C is built and run.

use std::fs;
use std::process::Command;

use anyhow::{Result, bail};
use common::Outcome;
use libtest_mimic::Trial;

use crate::translate;

pub const STRICT: [&str; 5] = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];

#[derive(Clone, Copy)]
pub struct Compiler {
    /// The end of a trial's name.
    name: &'static str,
    program: &'static str,
    standard: &'static [&'static str],
    flags: &'static [&'static str],
}

pub const GCC: Compiler = Compiler::strict("gcc", "gcc", &[]);
pub const GCC_O2: Compiler = Compiler::strict("gcc-O2", "gcc", &["-O2"]);
pub const CLANG: Compiler = Compiler::strict("clang", "clang", &[]);
pub const TCC: Compiler = Compiler::strict("tcc", "tcc", &[]);
pub const PCC: Compiler = Compiler::strict("pcc", "pcc", &[]).in_default_mode();
pub const GCC_LATEST: Compiler = Compiler::strict("gcc-latest", "gcc-latest", &["-O2"]);
pub const CLANG_LATEST: Compiler = Compiler::strict("clang-latest", "clang-latest", &["-O2"]);

/// Stops at undefined behaviour.
pub const UBSAN: Compiler = Compiler::strict(
    "ubsan",
    "gcc",
    &["-fsanitize=undefined,float-cast-overflow", "-fno-sanitize-recover=all"],
);

/// Also stops at a bad pointer or a leak, and takes longer to build.
pub const SANITIZED: Compiler = Compiler::strict(
    "sanitize",
    "gcc",
    &["-fsanitize=address,undefined", "-fno-sanitize-recover=all"],
);

pub const USUAL: &[Compiler] = &[UBSAN, GCC_O2, CLANG, TCC];

/// A trial named `name::compiler` for each compiler.
pub fn each(
    compilers: &[Compiler],
    name: &str,
    test: impl Fn(Compiler) -> Result<()> + Copy + Send + 'static,
) -> Vec<Trial> {
    let trial = |&compiler: &Compiler| {
        let name = format!("{name}::{}", compiler.name);
        common::trial(&[compiler.program], name, move || test(compiler))
    };
    compilers.iter().map(trial).collect()
}

/// The trials of [`each`] for every line `function under COMPILERS;`.
macro_rules! compiled_trials {
    ($($test:ident under $compilers:expr;)*) => {{
        let module = module_path!().trim_start_matches("backend::");
        let mut trials = Vec::new();
        $(
            let name = format!("{module}::{}", stringify!($test));
            trials.extend($crate::compiler::each($compilers, &name, $test));
        )*
        trials
    }};
}
pub(crate) use compiled_trials;

impl Compiler {
    pub const fn strict(
        name: &'static str,
        program: &'static str,
        flags: &'static [&'static str],
    ) -> Self {
        Self { name, program, standard: &STRICT, flags }
    }

    /// The same compiler with no standard named and no warning asked for.
    pub const fn in_default_mode(self) -> Self {
        Self { standard: &[], ..self }
    }

    pub fn command(self) -> Command {
        let mut command = Command::new(self.program);
        command.args(self.standard).args(self.flags);
        command
    }

    /// What the program of a C file prints.
    pub fn output(self, c: &str) -> Result<String> {
        let folder = tempfile::tempdir()?;
        let [source, program] = ["program.c", "program"].map(|name| folder.path().join(name));
        fs::write(&source, c)?;
        Outcome::of(self.command().arg(source).arg("-o").arg(&program), b"")?.success()?;
        Outcome::of(&mut Command::new(program), b"")?.success()
    }

    /// Checks that a module prints these lines. `describe` says where a line comes from.
    pub fn assert_prints(
        self,
        module: &str,
        expected: &[i64],
        describe: impl Fn(usize) -> String,
    ) -> Result<()> {
        let printed = self.output(&translate(module, &[])?)?;
        let printed: Vec<i64> = printed.lines().map(str::parse).collect::<Result<_, _>>()?;
        let lines = printed.len().max(expected.len());
        if let Some(line) = (0..lines).find(|&line| printed.get(line) != expected.get(line)) {
            let (printed, expected) = (printed.get(line), expected.get(line));
            bail!("{printed:?}, not {expected:?}, from {}", describe(line));
        }
        Ok(())
    }
}
