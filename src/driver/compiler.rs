//! Finds the C compiler and runs it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::{env, fs};

use super::cache::Key;
use super::error::{Stop, Usage};
use super::stderr::note;

const HOST: &str = env!("NIFC_HOST");

/// The stack that the runtime's depth check is set for.
const STACK_BYTES: u32 = 8 << 20;

/// What the command line says about compiling C.
#[derive(Clone, Default, Hash)]
pub struct Toolchain {
    /// The compiler's command, in place of `CC`.
    pub command: Option<String>,
    pub target: Option<String>,
    pub optimization: u8,
    pub debug_info: bool,
}

pub struct Compiler {
    toolchain: Toolchain,
    /// The words of `--cc`.
    words: Vec<String>,
    /// Found only once there is something to compile, since finding it runs it.
    tool: OnceLock<Result<cc::Tool, cc::Error>>,
    /// Whether to print each command.
    verbose: bool,
}

/// The words of a command line or of a list of flags, split as a shell would.
fn words(text: &str, origin: &'static str) -> Result<Vec<String>, Usage> {
    shlex::split(text).ok_or(Usage::Quotes(origin))
}

pub fn linker_flags() -> Result<Vec<String>, Usage> {
    words(&env::var("LDFLAGS").unwrap_or_default(), "LDFLAGS")
}

impl Compiler {
    pub fn new(toolchain: Toolchain, verbose: bool) -> Result<Self, Usage> {
        let words = words(toolchain.command.as_deref().unwrap_or_default(), "--cc")?;
        Ok(Self { toolchain, words, tool: OnceLock::new(), verbose })
    }

    /// Changes with the compiler, its flags and its environment. It starts no process on the host.
    pub fn identity(&self) -> Result<Key, Stop> {
        let mut variables: Vec<_> =
            env::vars_os().filter(|(name, _)| name.to_str().is_some_and(steers_compiler)).collect();
        variables.sort();
        let named = variables.iter().filter_map(|(_, value)| value.to_str());
        let mut programs: Vec<_> =
            named.flat_map(str::split_whitespace).map(PathBuf::from).collect();
        programs.extend(self.words.iter().map(PathBuf::from));
        programs.push(if self.is_cross() { self.tool()?.path().into() } else { "cc".into() });
        let files: Vec<_> = programs.iter().map(|program| fingerprint(program)).collect();
        // Debug information holds the folder that its relative paths start from.
        let folder = self.toolchain.debug_info.then(|| env::current_dir().ok());
        Ok(Key::of((&self.toolchain, variables, files, folder)))
    }

    /// The end of an executable's name.
    pub fn executable_suffix(&self) -> &'static str {
        match self.target() {
            target if is_windows(target) => ".exe",
            target if target.starts_with("wasm") => ".wasm",
            _ => "",
        }
    }

    /// Compiles `source`, and gives the compiler's warnings.
    pub fn compile(
        &self,
        source: &Path,
        include: &[PathBuf],
        object: &Path,
    ) -> Result<String, Stop> {
        let mut command = self.command()?;
        for folder in include {
            command.arg("-I").arg(as_operand(folder));
        }
        command.arg("-c").arg(as_operand(source)).arg("-o").arg(object);
        self.run(command)?.map_err(|messages| Stop::Compile { file: source.into(), messages })
    }

    /// Links `objects`, and gives the linker's warnings.
    pub fn link(&self, objects: &[PathBuf], flags: &[OsString], to: &Path) -> Result<String, Stop> {
        let mut command = self.command()?;
        match self.target() {
            target if is_windows(target) => command.arg(format!("-Wl,--stack,{STACK_BYTES}")),
            target if target.starts_with("wasm") => {
                command.arg(format!("-Wl,--stack-first,-z,stack-size={STACK_BYTES}"))
            }
            _ => &mut command,
        };
        command.args(objects.iter().map(|object| as_operand(object))).args(flags).arg("-o").arg(to);
        self.run(command)?.map_err(|messages| Stop::Link { messages })
    }

    fn target(&self) -> &str {
        self.toolchain.target.as_deref().unwrap_or(HOST)
    }

    pub fn is_cross(&self) -> bool {
        self.target() != HOST
    }

    fn tool(&self) -> Result<&cc::Tool, Stop> {
        let tool = self.tool.get_or_init(|| self.configuration().try_get_compiler());
        tool.as_ref().map_err(|error| match self.is_cross() {
            true => Usage::Target(self.target().into()).into(),
            false => Stop::NoCompiler(error.clone()),
        })
    }

    fn configuration(&self) -> cc::Build {
        let Toolchain { optimization, debug_info, .. } = self.toolchain;
        let mut build = cc::Build::new();
        build.cargo_metadata(false).cargo_warnings(false).cargo_debug(false);
        build.host(HOST).target(&rust_triple(self.target())).inherit_rustflags(false);
        build.opt_level(optimization.into()).debug(false).shell_escaped_flags(true);
        // The defaults name the target, but they are MSVC's for tcc and slow down a host build.
        build.no_default_flags(!self.is_cross());
        if let Some(program) = self.words.first() {
            build.compiler(program);
        }
        if env::var_os("CFLAGS").is_none() {
            build.warnings(false).extra_warnings(false);
        }
        // Fused multiply-adds would make a program's floats depend on its target.
        build.flag(format!("-O{optimization}")).flag("-ffp-contract=off");
        // So would the x87's excess precision.
        if rust_triple(self.target()).starts_with("i686") {
            build.flag("-msse2").flag("-mfpmath=sse");
        }
        if debug_info {
            build.flag("-g");
        }
        build
    }

    fn command(&self) -> Result<Command, Stop> {
        let tool = self.tool()?;
        let mut command = tool.to_command();
        if let [program, arguments @ ..] = &self.words[..] {
            command = Command::new(program);
            command.args(arguments).args(tool.args()).envs(tool.get_envs());
        }
        // `cc` passes on Rust's name, and clang looks for the linker and the C library by GNU's.
        if tool.is_like_clang() && rust_triple(self.target()) != self.target() {
            command.arg(format!("--target={}", self.target()));
        }
        Ok(command)
    }

    /// What the command printed: `Ok` if it succeeded.
    fn run(&self, mut command: Command) -> Result<Result<String, String>, Stop> {
        let program = command.get_program().to_string_lossy().into_owned();
        if self.verbose {
            let arguments: Vec<_> = command.get_args().map(|it| it.to_string_lossy()).collect();
            let line = [&*program].into_iter().chain(arguments.iter().map(|it| &**it));
            note(&(shlex::try_join(line).unwrap_or_default() + "\n"));
        }
        let output = command.stdin(Stdio::null()).output().map_err(|error| Stop::Start {
            what: format!("the C compiler `{program}` (set CC or --cc to choose one)"),
            error,
        })?;
        let messages =
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        Ok(match messages.trim_end() {
            _ if output.status.success() => Ok(messages),
            "" => Err(format!("`{program}` ended with {}", output.status)),
            messages => Err(messages.into()),
        })
    }
}

fn is_windows(target: &str) -> bool {
    target.contains("windows") || target.contains("mingw")
}

/// `cc` knows targets by Rust's names, and people who use C know them by GNU's.
fn rust_triple(target: &str) -> String {
    match target.split('-').collect::<Vec<_>>()[..] {
        ["riscv64", "linux", abi] => format!("riscv64gc-unknown-linux-{abi}"),
        ["i386", "linux", abi] => format!("i686-unknown-linux-{abi}"),
        [arch, "linux", abi] if !abi.starts_with("android") => {
            format!("{arch}-unknown-linux-{abi}")
        }
        [arch, "w64", "mingw32"] => format!("{arch}-pc-windows-gnu"),
        ["wasm32", .., "wasi"] => "wasm32-wasip1".into(),
        _ => target.into(),
    }
}

/// Whether `cc` or the compiler reads this variable: `CC`, `CFLAGS_aarch64_unknown_linux_gnu`.
fn steers_compiler(name: &str) -> bool {
    let name = name.trim_start_matches("HOST_").trim_start_matches("TARGET_");
    matches!(name.split('_').next(), Some("CC" | "CFLAGS" | "CPPFLAGS" | "CPATH" | "WASI"))
        || matches!(name, "C_INCLUDE_PATH" | "LIBRARY_PATH" | "CROSS_COMPILE" | "SDKROOT")
}

/// Tells apart the versions of the program or the file that `word` names, if it names one.
fn fingerprint(word: &Path) -> Option<impl std::hash::Hash + use<>> {
    let search = env::var_os("PATH").unwrap_or_default();
    let mut places = env::split_paths(&search).map(|folder| folder.join(word)).chain([word.into()]);
    let path = fs::canonicalize(places.find(|path| path.is_file())?).ok()?;
    let metadata = fs::metadata(&path).ok()?;
    Some((path, metadata.len(), metadata.modified().ok()))
}

/// A path that no compiler takes for an option or a response file.
fn as_operand(path: &Path) -> PathBuf {
    match path.as_os_str().as_encoded_bytes() {
        [] | [b'-' | b'@', ..] => Path::new(".").join(path),
        _ => path.into(),
    }
}
