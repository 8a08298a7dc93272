//! The commands and their options.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum, ValueHint};

use crate::diagnostic::Format;
use crate::driver::language::LANGUAGES;
use crate::driver::session::Settings;
use crate::nif::Spelling;

#[derive(Parser)]
#[command(
    name = "nifc",
    version,
    about,
    max_term_width = 100,
    after_help = "\
Examples:
  nifc run a.jpl                          build a program and run it
  nifc build -O3 a.nu -o main             make an executable
  nifc translate a.jpl | cc -x c - -lm    hand one portable C file to any compiler
  nifc translate a.nu --keep stages       see every stage as NIF

Exit codes: 0 done, 1 faulty input, 2 wrong usage, 3 the C compiler or the system failed."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub messages: Messages,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build a program, cache it and run it
    Run(Run),
    /// Make an executable
    Build(Build),
    /// Write a program as C, or in any dialect on the way
    Translate(Translate),
    /// Report errors and warnings only
    Check(Check),
    /// Lay out any NIF file, or convert it to another spelling
    Fmt(Fmt),
    /// Explore a program or any NIF file
    Inspect(Inspect),
    /// List the dialects and the passes between them
    #[command(after_help = "Examples:\n  nifc dialects --dot | dot -Tsvg")]
    Dialects {
        /// Write the graph for Graphviz
        #[arg(long)]
        dot: bool,
    },
    /// Print the flags that `build` gives to the C compiler
    Flags(Flags),
    /// Write the runtime's sources and nifc.mk into a folder
    #[command(after_help = "\
Examples:
  nifc runtime nifc    then `include nifc/nifc.mk` in a Makefile")]
    Runtime {
        #[arg(value_hint = ValueHint::DirPath)]
        dir: PathBuf,
    },
    /// Write a completion script for a shell
    #[command(after_help = "Examples:\n  source <(nifc completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(
    override_usage = "nifc run [OPTIONS] <FILE> [--] [ARGS]...",
    after_help = "\
Examples:
  nifc run a.nu notes.txt           everything after FILE goes to the program
  nifc run -g --edition 0.3 a.jpl   so nifc's own options come first
  #!/usr/bin/env -S nifc run        as the first line makes a file a script"
)]
pub struct Run {
    /// The program, and the arguments to give it
    #[arg(required = true, trailing_var_arg = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub command: Vec<OsString>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub compiling: Compiling,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  nifc build game.nu sound.c -lpthread -o game
  nifc build a.jpl --target aarch64-linux-gnu
  CC=clang CFLAGS=-march=native nifc build a.nu")]
pub struct Build {
    /// Programs, NIF modules, C files, objects and archives
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The executable [default: the first file's name without its extension]
    #[arg(short, long, value_name = "EXE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub compiling: Compiling,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  nifc flags --cc clang --target aarch64-linux-gnu
  nifc flags --link")]
pub struct Flags {
    /// Print the flags that follow the objects when linking
    #[arg(long)]
    pub link: bool,
    /// With --link, also print this library if the linker finds it
    #[arg(short = 'l', value_name = "NAME", requires = "link")]
    pub libraries: Vec<String>,
    /// Your own flags for the compiler [default: $CPPFLAGS $CFLAGS]
    #[arg(last = true)]
    pub flags: Vec<String>,
    #[command(flatten)]
    pub compiler: CompilerChoice,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  nifc translate a.jpl | cc -x c - -lm
  nifc translate a.nu --to nif-c | nifc translate -
  nifc translate a.nu -o a.c --runtime extern --depfile a.d")]
pub struct Translate {
    /// The input, or - for standard input
    pub file: PathBuf,
    /// Where the result goes
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
    /// c, nim, zisp, or a dialect that `nifc dialects` lists
    #[arg(long, value_name = "TARGET", default_value = "c")]
    pub to: String,
    /// Also write every stage into this folder, as NN-DIALECT.nif
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub keep: Option<PathBuf>,
    /// The spelling of the NIF that is written
    #[arg(long, value_name = "VERSION", value_parser = spelling(), default_value = "24")]
    pub nif: Spelling,
    /// Write the files that the output depends on, for make
    #[arg(long, value_name = "FILE")]
    pub depfile: Option<PathBuf>,
    /// Where the C finds the runtime
    #[arg(long, value_enum, default_value_t)]
    pub runtime: Runtime,
    /// Point the C back at the source with #line
    #[arg(long)]
    pub line_directives: bool,
    /// Also write a C header for what the program exports
    #[arg(long, value_name = "FILE")]
    pub header: Option<PathBuf>,
    /// Also write the -l flags of the libraries that the program names
    #[arg(long, value_name = "FILE")]
    pub libraries: Option<PathBuf>,
    /// Split the C into N files: for -o a.c they are a.1.c, a.2.c and so on
    #[arg(long, value_name = "N", value_parser = unit_count())]
    pub units: Option<usize>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Default, ValueEnum)]
pub enum Runtime {
    /// In the same file
    #[default]
    Embed,
    /// In the folder that `nifc runtime` writes
    Extern,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  nifc check a.nu a.jpl --message-format short")]
pub struct Check {
    /// Programs and NIF modules
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  nifc fmt a.nif --strip | less
  nifc fmt a.nif --nif 27 --compact -o small.nif")]
pub struct Fmt {
    /// The NIF file, or - for standard input
    pub file: PathBuf,
    /// Where the result goes
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
    /// The spelling to write [default: that of the input]
    #[arg(long, value_name = "VERSION", value_parser = spelling())]
    pub nif: Option<Spelling>,
    /// Leave out the layout, and abbreviate with .i and .k where the spelling has them
    #[arg(long)]
    pub compact: bool,
    /// Leave out positions and comments
    #[arg(long)]
    pub strip: bool,
    /// Write nothing, and exit with 1 if the file would change
    #[arg(long, conflicts_with = "output")]
    pub check: bool,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  nifc inspect a.nif                           a summary
  nifc inspect a.nu --show main                a definition and its uses
  nifc inspect a.jpl --calls | dot -Tsvg       who calls whom
  nifc inspect a.jpl --html a.html             source, stages and C side by side")]
pub struct Inspect {
    /// A program or a NIF file, or - for standard input
    pub file: PathBuf,
    /// List the symbols
    #[arg(long, group = "report")]
    pub symbols: bool,
    /// Show the definition and the uses of a symbol; `fib` finds `fib.3` too
    #[arg(long, group = "report", value_name = "SYMBOL")]
    pub show: Option<String>,
    /// Write the call graph for Graphviz
    #[arg(long, group = "report")]
    pub calls: bool,
    /// List the places in a JAPL program where a type was not inferred
    #[arg(long, group = "report", conflicts_with = "to")]
    pub dynamic: bool,
    /// Write one page that shows the source, each stage and the C side by side
    #[arg(long, group = "report", value_name = "OUT")]
    pub html: Option<PathBuf>,
    /// Report on this stage [default: a NIF file as it is, a program once its names are symbols]
    #[arg(long, value_name = "DIALECT", conflicts_with = "html")]
    pub to: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The language, where the extension does not tell [default for -: nif]
    #[arg(long, value_name = "LANGUAGE", value_parser = language())]
    pub from: Option<String>,
    /// Look for imports and C headers in this folder too
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub include: Vec<PathBuf>,
    /// The edition of files that do not name their own
    #[arg(long)]
    pub edition: Option<String>,
    /// Leave out NURL's index checks
    #[arg(long)]
    pub unchecked: bool,
    /// Compile JAPL without type inference
    #[arg(long)]
    pub no_infer: bool,
    /// Read Nim's Unicode operators, such as × and ∪, as operators and not as letters
    #[arg(long)]
    pub unicode_operators: bool,
    /// Read only the first N Zisp data, and leave the rest of the input unread
    #[arg(long, value_name = "N")]
    pub first: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Compiling C")]
pub struct CompilerChoice {
    /// How hard the C compiler optimises [default: 2, but `run` builds a brief program quickly]
    #[arg(short = 'O', value_name = "0-3", overrides_with = "optimization")]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=3))]
    pub optimization: Option<u8>,
    /// Let a debugger step through the source
    #[arg(short = 'g')]
    pub debug_info: bool,
    /// The C compiler [default: $CC, or cc]
    #[arg(long, value_name = "CMD")]
    pub cc: Option<String>,
    /// Build for another machine
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Compiling C")]
pub struct Compiling {
    #[command(flatten)]
    pub compiler: CompilerChoice,
    /// Split the C into N files, which compile in parallel and are cached apart
    #[arg(long, value_name = "N", value_parser = unit_count())]
    pub units: Option<usize>,
    /// Link this library
    #[arg(short = 'l', value_name = "NAME")]
    pub libraries: Vec<String>,
    /// Look for libraries in this folder too
    #[arg(short = 'L', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub library_folders: Vec<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Messages")]
pub struct Messages {
    /// How errors and warnings are printed
    #[arg(long, global = true, value_enum, value_name = "FORMAT", default_value_t)]
    pub message_format: Format,
    /// When to colour messages; auto honours NO_COLOR
    #[arg(long, global = true, value_enum, value_name = "WHEN", default_value_t)]
    pub color: ColorChoice,
    /// Show where the time went
    #[arg(long, global = true)]
    pub timings: bool,
    /// Show each command that is run
    #[arg(short, long, global = true)]
    pub verbose: bool,
}

fn spelling() -> impl TypedValueParser<Value = Spelling> {
    PossibleValuesParser::new(Spelling::ALL.map(Spelling::name)).map(|name| {
        Spelling::ALL.into_iter().find(|spelling| spelling.name() == name).unwrap_or_default()
    })
}

fn unit_count() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=crate::limits::UNITS)
}

fn language() -> PossibleValuesParser {
    PossibleValuesParser::new(LANGUAGES.iter().map(|language| language.name))
}

impl Compiling {
    /// Whether no option says how the C is to be compiled.
    pub fn leaves_effort_open(&self) -> bool {
        let CompilerChoice { optimization, debug_info, cc, target } = &self.compiler;
        let is_chosen = optimization.is_some() || cc.is_some() || target.is_some();
        !is_chosen && !debug_info && self.units.is_none()
    }
}

impl Reading {
    pub fn settings(&self) -> Settings {
        Settings {
            include: self.include.clone(),
            edition: self.edition.clone(),
            unchecked: self.unchecked,
            no_infer: self.no_infer,
            unicode_operators: self.unicode_operators,
            first: self.first,
        }
    }
}
