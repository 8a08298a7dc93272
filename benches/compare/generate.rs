//! Programs of any length, for measuring the compiler.
//!
//! Every line feeds the printed result, and the first value comes out of a loop, so that nothing
//! can be dropped as dead or folded as constant.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy)]
pub enum Shape {
    Functions,
    LongFunction,
    CallChain,
}

impl Shape {
    pub const ALL: [Self; 3] = [Self::Functions, Self::LongFunction, Self::CallChain];

    pub fn name(self) -> &'static str {
        match self {
            Self::Functions => "functions",
            Self::LongFunction => "function length",
            Self::CallChain => "call chain",
        }
    }
}

/// Templates in which `$N` stands for a number that counts up, and `$NEXT` for the one after it.
pub struct Language {
    pub name: &'static str,
    pub extension: &'static str,
    /// A type and a function `work$N` that uses it.
    unit: &'static str,
    /// A statement of the main function that calls `work$N`.
    call: &'static str,
    /// Statements of the main function, with locals of their own.
    statements: &'static str,
    /// A function `work$N` that calls `work$NEXT`.
    link: &'static str,
    main_start: &'static str,
    main_end: &'static str,
    small: &'static str,
    /// A statement of the main function that computes for a second or more.
    long_loop: &'static str,
    /// What makes the module `part$N` known, and what a function that it offers starts with.
    import: &'static str,
    exported: (&'static str, &'static str),
    /// What each [`Edit`] replaces in `unit`, and with what. `$V` is the number of the edit.
    edits: [&'static [(&'static str, &'static str)]; 4],
}

#[derive(Clone, Copy)]
pub enum Edit {
    Comment,
    Body,
    Field,
    Function,
}

impl Edit {
    pub const ALL: [Self; 4] = [Self::Comment, Self::Body, Self::Field, Self::Function];

    pub fn name(self) -> &'static str {
        match self {
            Self::Comment => "a new comment",
            Self::Body => "an edit to a body",
            Self::Field => "a new field",
            Self::Function => "a new function",
        }
    }
}

/// How many types and functions a module of a project has.
const MODULE_UNITS: usize = 10;

/// A program in modules, whose texts are kept so that edits add up.
pub struct Project<'l> {
    language: &'l Language,
    folder: PathBuf,
    units: Vec<String>,
    edits: usize,
}

impl<'l> Project<'l> {
    pub fn write(language: &'l Language, folder: PathBuf, lines: usize) -> io::Result<Self> {
        let unit_lines = language.unit.lines().count() + language.call.lines().count();
        let count = (lines / unit_lines).next_multiple_of(MODULE_UNITS);
        let unit = language.unit.replace(language.exported.0, language.exported.1);
        let units = (0..count).map(|n| numbered(&unit, n)).collect();
        fs::create_dir_all(&folder)?;
        let project = Self { language, folder, units, edits: 0 };
        for module in 0..count / MODULE_UNITS {
            project.write_module(module)?;
        }
        project.write_main("")?;
        Ok(project)
    }

    pub fn main(&self) -> PathBuf {
        self.folder.join("main").with_extension(self.language.extension)
    }

    pub fn make_long(&self) -> io::Result<()> {
        self.write_main(self.language.long_loop)
    }

    /// Each edit is in another place, the same in each run of the benchmark.
    pub fn edit(&mut self, edit: Edit) -> io::Result<()> {
        self.edits += 1;
        let n = self.edits * 37 % self.units.len();
        for (old, new) in self.language.edits[edit as usize] {
            let (old, new) = (numbered(old, n), numbered(new, n));
            if !self.units[n].contains(&old) {
                return Err(io::Error::other(format!("no place for {}", edit.name())));
            }
            let new = new.replace("$V", &self.edits.to_string());
            self.units[n] = self.units[n].replacen(&old, &new, 1);
        }
        self.write_module(n / MODULE_UNITS)
    }

    fn write_module(&self, module: usize) -> io::Result<()> {
        let path = self.folder.join(format!("part{module}.{}", self.language.extension));
        fs::write(path, self.units[module * MODULE_UNITS..][..MODULE_UNITS].concat())
    }

    fn write_main(&self, work: &str) -> io::Result<()> {
        let Language { import, main_start, call, main_end, .. } = *self.language;
        let mut text = String::new();
        for module in 0..self.units.len() / MODULE_UNITS {
            let names = (0..MODULE_UNITS).map(|n| format!("work{}", module * MODULE_UNITS + n));
            text += &numbered(import, module).replace("$LIST", &Vec::from_iter(names).join(", "));
        }
        text += main_start;
        text.extend((0..self.units.len()).map(|n| numbered(call, n)));
        fs::write(self.main(), text + work + main_end)
    }
}

impl Language {
    /// Never holds the whole text, since our own memory counts towards the peak of our children.
    pub fn write_large_program(&self, path: &Path, shape: Shape, lines: usize) -> io::Result<()> {
        let length = |template: &str| template.lines().count();
        let (main_start, main_end) = ((self.main_start, 0..1), (self.main_end, 0..1));
        let parts = match shape {
            Shape::Functions => {
                let units = lines / (length(self.unit) + length(self.call));
                vec![(self.unit, 0..units), main_start, (self.call, 0..units), main_end]
            }
            Shape::LongFunction => {
                vec![main_start, (self.statements, 0..lines / length(self.statements)), main_end]
            }
            Shape::CallChain => {
                let links = lines / length(self.link);
                let last = (self.unit, links..links + 1);
                vec![(self.link, 0..links), last, main_start, (self.call, 0..1), main_end]
            }
        };
        let mut file = BufWriter::new(File::create(path)?);
        for (template, numbers) in parts {
            for n in numbers {
                file.write_all(numbered(template, n).as_bytes())?;
            }
        }
        file.flush()
    }

    /// A script of the size that people edit and rerun. Its last line of output is `version N`.
    pub fn small_program(&self, version: u32) -> String {
        numbered(self.small, version as usize)
    }
}

fn numbered(template: &str, n: usize) -> String {
    template.replace("$NEXT", &(n + 1).to_string()).replace("$N", &n.to_string())
}

pub const JAPL: Language = Language {
    name: "JAPL",
    extension: "jpl",
    unit: r#"class Account$N {
    fun init(self, name, balance) {
        self.name = name;
        self.balance = balance;
    }
    fun deposit(self, amount) {
        self.balance = (self.balance + amount) % 10007;
        return self.balance;
    }
}
fun work$N(seed) {
    var account = Account$N(f"account {seed}", $N);
    var history = [];
    for (var i = 0; i < seed % 10 + 1; i += 1) {
        if (i % 3 == 0) history.append(account.deposit(i * seed));
        else history.append(i + $N);
    }
    var totals = {account.name: 0};
    foreach (entry : history) totals[account.name] += entry;
    return totals[account.name] % 1000;
}
"#,
    call: "    total = work$N(total);\n",
    statements: "    var step$N = (total * 31 + $N) % 1009;
    var pair$N = [step$N, total];
    while (step$N > 100) step$N -= 97;
    if (step$N % 2 == 0) total += pair$N[0];
    else total = (pair$N[1] + step$N) % 10007;
",
    link: "fun work$N(seed) {
    var step = (seed * 31 + $N) % 1009;
    if (step == 0) return seed;
    return work$NEXT(step) + 1;
}
",
    main_start: "fun main() {
    var total = 27;
    while (total % 1000 != 1) total = total * 3 % 10007;
",
    main_end: "    print(total);\n}\nmain();\n",
    small: r#"fun isPrime(n) {
    for (var d = 2; d * d <= n; d += 1) {
        if (n % d == 0) return false;
    }
    return true;
}
var primes = [];
foreach (n : range(2, 50)) {
    if (isPrime(n)) primes.append(n);
}
print(f"{len(primes)} primes:", primes);
print("version $N");
"#,
    long_loop: "    foreach (i : range(400000000)) total = (total * 31 + i) % 10007;\n",
    import: "from part$N import $LIST;\n",
    exported: ("fun work", "public fun work"),
    edits: [
        &[("class ", "# A remark.\nclass ")],
        &[("    var history = [];\n", "    var history = [len(f\"edit $V: {seed}\")];\n")],
        &[("        self.name = name;\n", "        self.name = name;\n        self.extra = $V;\n")],
        &[(
            "    return totals[account.name] % 1000;\n}\n",
            "    return scaled$V(totals[account.name]);\n}\n\
             fun scaled$V(n) {\n    return n * $V % 1000;\n}\n",
        )],
    ],
};

pub const NURL: Language = Language {
    name: "NURL",
    extension: "nu",
    unit: ": Account$N { i number  i balance }
: | Entry$N { Deposit$N i  Fee$N }
@ apply$N Account$N account Entry$N entry → i {
    ^ ?? entry {
        Deposit$N amount → % + . account balance amount 10007
        Fee$N → + . account balance . account number
    }
}
@ work$N i seed → i {
    : ~ Account$N account @ Account$N { $N seed }
    : [ i amounts [ i | seed 7 * seed 3 $N ]
    ~ amount amounts {
        : Entry$N entry ? == % amount 3 0 @ Entry$N { Fee$N } @ Entry$N { Deposit$N amount }
        = . account balance ( apply$N account entry )
    }
    ^ % . account balance 1000
}
",
    call: "    = total ( work$N total )\n",
    statements: "    : ~ i step$N % + * total 31 $N 1009
    : i before$N step$N
    ~ > step$N 100 { = step$N - step$N 97 }
    ? == % step$N 2 0 { = total + total before$N }
        { = total % + total step$N 10007 }
",
    link: "@ work$N i seed → i {
    : i step % + * seed 31 $N 1009
    ? == step 0 { ^ seed } {}
    ^ + ( work$NEXT step ) 1
}
",
    main_start: "@ main → i {
    : ~ i total 27
    ~ != % total 1000 1 { = total % * total 3 10007 }
",
    main_end: "    ( nurl_print_int total )\n    ^ 0\n}\n",
    small: r"@ is_prime i n → b {
    : ~ i d 2
    ~ <= * d d n {
        ? == % n d 0 { ^ F } {}
        = d + d 1
    }
    ^ T
}
@ main → i {
    : ~ i n 2
    ~ < n 50 {
        ? ( is_prime n ) { ( nurl_print_int n ) } {}
        = n + n 1
    }
    ( nurl_print `version $N\n` )
    ^ 0
}
",
    long_loop: "    : ~ i round 0
    ~ < round 400000000 { = total % + * total 31 round 10007  = round + round 1 }
",
    import: "$ `part$N.nu`\n",
    exported: ("@ work", "@ work"),
    edits: [
        &[(": Account", "// A remark.\n: Account")],
        &[("seed 7 * seed 3", "seed 7 * seed + 3 $V")],
        &[("i balance }", "i balance  i extra }"), (" seed }", " seed $V }")],
        &[(
            "    ^ % . account balance 1000\n}\n",
            "    ^ ( scaled$V . account balance )\n}\n@ scaled$V i n → i { ^ % * n $V 1000 }\n",
        )],
    ],
};
