//! The ways in which each program is built and run.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use crate::program::{Language, Program};
use common::Outcome;

const STRICT: &str = "-pedantic -Wall -Wextra -Werror";
const SANITIZE: &str =
    "-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all";
/// Unlike 1, no program ends with it.
const SANITIZER_EXIT: &str = "exitcode=86";

pub struct Variant {
    pub name: &'static str,
    /// By default, one program in this many is tested.
    one_in: u64,
    pub tools: &'static [&'static str],
    method: Method,
}

enum Method {
    /// Every stage that `--keep` writes leads to the same C.
    Resume,
    /// `nifc build` with these options and `CFLAGS`, then a run.
    Build { options: &'static [&'static str], cflags: &'static str, runner: Runner },
    /// The one file that `nifc translate` writes, as strict C99 under this command, then a run.
    Translate(&'static [&'static str]),
}

#[derive(Clone, Copy, PartialEq)]
enum Runner {
    Native,
    /// Natively, and a JAPL program once more with a collection at every allocation.
    Stressed,
    Emulator(&'static [&'static str]),
    Wine,
    /// Nothing here can run the target's programs.
    LinkOnly,
}

const fn built(
    name: &'static str,
    one_in: u64,
    tools: &'static [&'static str],
    options: &'static [&'static str],
    cflags: &'static str,
    runner: Runner,
) -> Variant {
    Variant { name, one_in, tools, method: Method::Build { options, cflags, runner } }
}

const fn translated(name: &'static str, one_in: u64, command: &'static [&'static str]) -> Variant {
    Variant { name, one_in, tools: command.split_at(1).0, method: Method::Translate(command) }
}

/// `docs/portability.md` gives the reasons for the flags.
const WASI: &[&str] = &[
    "node",
    "--no-warnings",
    "--stack-size=7900",
    "--no-turbo-fast-api-calls",
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/harness/wasi.cjs"),
];

#[rustfmt::skip]
pub static VARIANTS: &[Variant] = &[
    built("run", 1, &["cc"], &[], STRICT, Runner::Stressed),
    Variant { name: "resume", one_in: 1, tools: &[], method: Method::Resume },
    built("tcc", 1, &["tcc"], &["--cc", "tcc"], "", Runner::Native),
    built("no-infer", 6, &["cc"], &["--no-infer", "-O0"], STRICT, Runner::Stressed),
    built("sanitize", 6, &["gcc"], &["--cc", "gcc"], SANITIZE, Runner::Stressed),
    built("portable", 16, &["cc"], &["-O1"], "-DNIFC_PORTABLE -std=c99", Runner::Native),
    translated("gcc-O0", 16, &["gcc", "-O0"]),
    translated("gcc-O3", 40, &["gcc", "-O3"]),
    translated("clang-O0", 16, &["clang", "-O0"]),
    translated("clang-O3", 40, &["clang", "-O3"]),
    built("clang", 16, &["clang"], &["--cc", "clang"], "", Runner::Native),
    built("gcc-latest", 32, &["gcc-latest"], &["--cc", "gcc-latest"], STRICT, Runner::Native),
    built("clang-latest", 32, &["clang-latest"], &["--cc", "clang-latest"], STRICT, Runner::Native),
    translated("tcc-file", 4, &["tcc"]),
    translated("pcc-file", 4, &["pcc"]),
    built("pcc", 8, &["pcc"], &["--cc", "pcc"], "", Runner::Native),
    built("musl", 24, &["zig"], &["--cc", "zig cc", "--target", "x86_64-linux-musl"], "", Runner::Native),
    built("macos", 24, &["zig"], &["--cc", "zig cc", "--target", "aarch64-macos"], "", Runner::LinkOnly),
    built("x86", 16, &["i686-linux-gnu-gcc", "qemu-i386"], &["--target", "i686-linux-gnu"], "",
        Runner::Emulator(&["qemu-i386", "-L", "/usr/i686-linux-gnu"])),
    built("aarch64", 24, &["aarch64-linux-gnu-gcc", "qemu-aarch64"], &["--target", "aarch64-linux-gnu"], "",
        Runner::Emulator(&["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"])),
    built("s390x", 24, &["s390x-linux-gnu-gcc", "qemu-s390x"], &["--target", "s390x-linux-gnu"], "",
        Runner::Emulator(&["qemu-s390x", "-L", "/usr/s390x-linux-gnu"])),
    built("wasi", 24, &["clang", "/usr/lib/wasm32-wasi", "node"], &["--target", "wasm32-wasi"], "",
        Runner::Emulator(WASI)),
    built("mingw", 24, &["x86_64-w64-mingw32-gcc", "wine"], &["--target", "x86_64-w64-mingw32"], "",
        Runner::Wine),
];

/// Which variants run, as `NIFC_TEST_VARIANTS` says.
pub enum Selection {
    Sample,
    All,
    Only(Vec<String>),
}

impl Selection {
    pub fn from_environment() -> Result<Self> {
        let names = env::var("NIFC_TEST_VARIANTS").unwrap_or_default();
        Ok(match names.as_str() {
            "" => Self::Sample,
            "all" => Self::All,
            names => {
                let is_known = |name: &&str| VARIANTS.iter().any(|variant| variant.name == *name);
                if let Some(name) = names.split(',').find(|name| !is_known(name)) {
                    bail!("there is no variant `{name}`");
                }
                Self::Only(names.split(',').map(String::from).collect())
            }
        })
    }

    pub fn has(&self, variant: &Variant, program: &Program) -> bool {
        variant.applies_to(program)
            && match self {
                Self::Sample => {
                    let name = format!("{}{}", program.name, variant.name);
                    xxhash_rust::xxh3::xxh3_64(name.as_bytes()).is_multiple_of(variant.one_in)
                }
                Self::All => true,
                Self::Only(names) => names.iter().any(|name| name == variant.name),
            }
    }
}

impl Variant {
    fn applies_to(&self, program: &Program) -> bool {
        let expects = &program.expects;
        match self.name {
            "run" => true,
            _ if expects.has_errors() || expects.except.iter().any(|it| it == self.name) => false,
            "no-infer" => {
                program.language == Language::Japl && !expects.flags.contains(&"--no-infer".into())
            }
            _ => true,
        }
    }

    pub fn test(&self, program: &Program) -> Result<()> {
        let scratch = tempfile::tempdir()?;
        let executable = scratch.path().join("program");
        match self.method {
            Method::Resume => resume(program, scratch.path()),
            Method::Build { options, cflags, runner } => {
                let mut nifc = program.nifc("build");
                nifc.args(options).args(["--message-format", "json", "-o"]).arg(&executable);
                let outcome = Outcome::of(nifc.env("CFLAGS", cflags), b"")?;
                program.expects.check_diagnostics(&program.path, &outcome)?;
                if program.expects.has_errors() {
                    Ok(())
                } else {
                    let is_diagnostic = |line: &str| line.starts_with('{');
                    ensure!(
                        outcome.stderr.lines().all(is_diagnostic),
                        "the C has warnings: {outcome}"
                    );
                    run(program, &executable, runner)
                }
            }
            Method::Translate(compiler) => {
                let c = Outcome::of(&mut program.nifc("translate"), b"")?.success()?;
                let mut cc = Command::new(compiler[0]);
                cc.args(&compiler[1..]);
                // pcc's -Wall has warnings of its own, such as for a statement that is not reached.
                if compiler[0] != "pcc" {
                    cc.arg("-std=c99").args(STRICT.split(' '));
                }
                cc.args(["-I.", "-x", "c", "-"]).args(program.libraries()).args(["-lm", "-o"]);
                cc.arg(&executable).current_dir(program.folder());
                Outcome::of(&mut cc, c.as_bytes())?.success()?;
                run(program, &executable, Runner::Native)
            }
        }
    }
}

fn resume(program: &Program, scratch: &Path) -> Result<()> {
    let mut translate = program.nifc("translate");
    translate.args(["--line-directives", "--runtime", "extern", "--keep"]).arg(scratch);
    let direct = Outcome::of(&mut translate, b"")?.success()?;
    let stages = fs::read_dir(scratch)?.collect::<Result<Vec<_>, _>>()?;
    ensure!(!stages.is_empty(), "no stage was kept");
    for stage in stages.iter().map(fs::DirEntry::file_name) {
        let mut translate = common::nifc(scratch);
        translate.args(["translate", "--line-directives", "--runtime", "extern"]).arg(&stage);
        let resumed = Outcome::of(&mut translate, b"")?.success()?;
        if resumed != direct {
            let diff = similar::TextDiff::from_lines(&direct, &resumed).unified_diff().to_string();
            bail!("{} gives other C:\n{diff:.2000}", stage.display());
        }
    }
    Ok(())
}

fn run(program: &Program, executable: &Path, runner: Runner) -> Result<()> {
    let expects = &program.expects;
    let once = |gc_interval: Option<u32>| {
        let mut command = match runner {
            Runner::Emulator([emulator, options @ ..]) => {
                let mut command = Command::new(emulator);
                command.args(options).arg(executable);
                command
            }
            Runner::Wine => {
                let mut command = common::wine(program.folder());
                command.arg(executable);
                command
            }
            _ => Command::new(executable),
        };
        let finds_leaks = !expects.leaks.unwrap_or(program.language != Language::Nurl);
        command
            .env("ASAN_OPTIONS", format!("{SANITIZER_EXIT}:{}", common::leak_option(finds_leaks)));
        command.env("UBSAN_OPTIONS", SANITIZER_EXIT).env_remove("NIFC_GC_INTERVAL");
        command.envs(gc_interval.map(|interval| ("NIFC_GC_INTERVAL", interval.to_string())));
        let folder = tempfile::tempdir()?;
        command.args(&expects.args).current_dir(&folder);
        let mut outcome = Outcome::of(&mut command, expects.stdin.as_bytes())?;
        // With no runtime, a program prints through C's own streams, which are in text mode.
        if runner == Runner::Wine && program.language == Language::Nif {
            outcome.stdout = outcome.stdout.replace("\r\n", "\n");
        }
        expects.check_run(&outcome)
    };
    if runner != Runner::LinkOnly {
        once(None)?;
    }
    if runner == Runner::Stressed && program.language == Language::Japl {
        let interval = expects.gc_interval.unwrap_or(1);
        once(Some(interval)).with_context(|| format!("with NIFC_GC_INTERVAL={interval}"))?;
    }
    Ok(())
}
