//! Asks a compiler what it is and what it builds for, by having it preprocess a few conditions.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;

use super::invocation::Invocation;
use super::triple::{ARCHITECTURES, ENVIRONMENTS, Fact, SYSTEMS, Triple};
use crate::driver::error::Stop;
use crate::driver::scratch::Scratch;

/// Most compilers claim to be gcc, so each row rules out the others.
const COMPILERS: &[Fact] = &[
    Fact::new(&["clang"], "defined __clang__"),
    Fact::new(&["gcc"], "defined __GNUC__ && !defined __clang__ && !defined __PCC__"),
    Fact::new(&["pcc"], "defined __PCC__"),
    Fact::new(&["cl"], "defined _MSC_VER && !defined __clang__"),
];

/// Starts each line of the compiler's answer.
const MARK: &str = "nifc_fact";

/// The names of the [`Fact`]s that hold for a compiler with its flags.
#[derive(Clone, Default)]
pub struct Facts(pub BTreeSet<String>);

impl Facts {
    pub fn hold(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Whether the compiler is gcc or clang, and so takes more than gcc's basic options.
    pub fn are_gnu_like(&self) -> bool {
        self.hold("gcc") || self.hold("clang")
    }

    /// The target in words that also make a triple, such as `x86_64-linux-gnu`.
    pub fn target_name(&self) -> String {
        let first = |table: &[Fact]| table.iter().map(Fact::name).find(|name| self.hold(name));
        let [architecture, system] = [ARCHITECTURES, SYSTEMS].map(first);
        let mut words = vec![architecture.unwrap_or("unknown"), system.unwrap_or("unknown")];
        words.extend(first(ENVIRONMENTS));
        words.join("-")
    }

    /// Whether this machine's processor and system are the target's.
    pub fn are_of_host(&self) -> bool {
        let host = Triple::host();
        host.claims().iter().take(2).all(|(_, fact)| fact.is_none_or(|fact| self.hold(fact.name())))
    }
}

/// The files on which compilers are tried.
pub struct Probe(Scratch);

impl Probe {
    pub fn new() -> Result<Self, Stop> {
        let probe = Self(Scratch::temporary()?);
        let mut questions = String::from(include_str!("probe.h"));
        for fact in [ARCHITECTURES, SYSTEMS, ENVIRONMENTS, COMPILERS].into_iter().flatten() {
            questions += &format!("#if {}\n{MARK} \"{}\"\n#endif\n", fact.condition, fact.name());
        }
        let program = "int main(void) { return 0; }\n";
        for (name, text) in [("facts.c", questions.as_str()), ("main.c", program)] {
            fs::write(probe.path(name), text).map_err(Stop::writing(probe.path(name)))?;
        }
        Ok(probe)
    }

    /// What holds for the compiler, or else why it failed.
    pub fn facts(&self, compiler: &Invocation) -> Result<Result<Facts, String>, Stop> {
        let source = self.path("facts.c");
        let finished = quiet(compiler).run([OsStr::new("-E"), source.as_os_str()])?;
        if !finished.succeeded {
            return Ok(Err(finished.stderr.trim_end().into()));
        }
        let mut facts = Facts::default();
        for line in finished.stdout.lines() {
            if let Some(name) = line.trim_start().strip_prefix(MARK) {
                facts.0.insert(name.trim().trim_matches('"').into());
            }
        }
        Ok(Ok(facts))
    }

    /// Whether a compiler with these facts builds for `target`. For a word that no macro is known
    /// to stand for, the compiler's own name for its target decides.
    pub fn builds_for(
        &self,
        compiler: &Invocation,
        facts: &Facts,
        target: &Triple,
    ) -> Result<bool, Stop> {
        let mut unlisted = Vec::new();
        for (word, fact) in target.claims() {
            match fact {
                Some(fact) if facts.hold(fact.name()) => {}
                Some(_) => return Ok(false),
                None => unlisted.push(word),
            }
        }
        if unlisted.is_empty() {
            return Ok(true);
        }
        // clang repeats any name that it was given. One that it does not know leaves it with the
        // host's C library and no system.
        let has_system = SYSTEMS.iter().any(|system| facts.hold(system.name()));
        if facts.hold("clang") && facts.hold("gnu") && !has_system {
            return Ok(false);
        }
        let machine = quiet(compiler).run(["-dumpmachine"])?.stdout;
        Ok(unlisted.iter().all(|word| machine.trim().split('-').any(|it| it == *word)))
    }

    pub fn takes(&self, compiler: &Invocation, flag: &str) -> Result<bool, Stop> {
        let mut compiler = compiler.clone();
        compiler.flags.push(flag.into());
        Ok(self.facts(&compiler)?.is_ok())
    }

    pub fn links_with(&self, compiler: &Invocation, flag: &str) -> Result<bool, Stop> {
        let [source, program] = ["main.c", "main.out"].map(|name| self.path(name));
        let arguments = [source.as_os_str(), flag.as_ref(), "-o".as_ref(), program.as_os_str()];
        Ok(quiet(compiler).run(arguments)?.succeeded)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }
}

/// The compiler without warnings, which the user's `-Werror` would turn against the probe, and
/// without the flags that write rules for make.
fn quiet(compiler: &Invocation) -> Invocation {
    let mut quiet = Invocation { flags: Vec::new(), ..compiler.clone() };
    let mut flags = compiler.flags.iter();
    while let Some(flag) = flags.next() {
        if ["-MF", "-MT", "-MQ", "-MJ"].contains(&flag.as_str()) {
            flags.next();
        } else if !flag.starts_with("-M") && !flag.starts_with("-Wp,-M") {
            quiet.flags.push(flag.clone());
        }
    }
    quiet.flags.push("-w".into());
    quiet
}
