//! What a target's name says, in GNU's, LLVM's, Rust's or zig's spelling.

use crate::driver::error::Usage;

/// Something that is true of a target or of a compiler, and that the preprocessor can test.
pub struct Fact {
    /// The words that say so in a triple, zig's first. A final `*` stands for any ending.
    pub words: &'static [&'static str],
    pub condition: &'static str,
}

impl Fact {
    pub const fn new(words: &'static [&'static str], condition: &'static str) -> Self {
        Self { words, condition }
    }

    pub fn name(&self) -> &'static str {
        self.words[0]
    }

    fn is_said_by(&self, word: &str) -> bool {
        self.words.iter().any(|pattern| match pattern.strip_suffix('*') {
            Some(start) => word.starts_with(start),
            None => word == *pattern,
        })
    }
}

/// In each table, a word means the first row that it fits. The probe defines `BIG` and `WIDE`.
pub const ARCHITECTURES: &[Fact] = &[
    Fact::new(&["x86_64", "amd64"], "defined __x86_64__"),
    Fact::new(&["x86", "i386", "i486", "i586", "i686"], "defined __i386__"),
    Fact::new(&["aarch64", "arm64"], "defined __aarch64__ && !BIG"),
    Fact::new(&["aarch64_be"], "defined __aarch64__ && BIG"),
    Fact::new(&["armeb", "armeb*"], "defined __arm__ && BIG"),
    Fact::new(&["armv5", "armv5*"], "defined __arm__ && !BIG && __ARM_ARCH <= 5"),
    Fact::new(&["armv6", "armv6*"], "defined __arm__ && !BIG && __ARM_ARCH <= 6"),
    Fact::new(&["arm", "armv7*", "armv8*", "thumb", "thumbv7*"], "defined __arm__ && !BIG"),
    Fact::new(&["riscv64", "riscv64*"], "defined __riscv && WIDE"),
    Fact::new(&["riscv32", "riscv32*"], "defined __riscv && !WIDE"),
    Fact::new(&["powerpc64le", "ppc64le"], "defined __powerpc64__ && !BIG"),
    Fact::new(&["powerpc64", "ppc64"], "defined __powerpc64__ && BIG"),
    Fact::new(&["powerpc", "ppc"], "defined __powerpc__ && !WIDE"),
    Fact::new(&["mips64el"], "defined __mips64 && !BIG"),
    Fact::new(&["mips64"], "defined __mips64 && BIG"),
    Fact::new(&["mipsel"], "defined __mips__ && !defined __mips64 && !BIG"),
    Fact::new(&["mips"], "defined __mips__ && !defined __mips64 && BIG"),
    Fact::new(&["s390x"], "defined __s390x__"),
    Fact::new(&["sparc64", "sparcv9"], "defined __sparc__ && WIDE"),
    Fact::new(&["loongarch64"], "defined __loongarch__ && WIDE"),
    Fact::new(&["wasm32"], "defined __wasm32__"),
];

/// A clang that lacks a system's headers reads those of the host, which `__GLIBC__` gives away.
pub const SYSTEMS: &[Fact] = &[
    Fact::new(&["linux"], "defined __linux__"),
    Fact::new(&["windows"], "defined _WIN32 && !defined __GLIBC__"),
    Fact::new(&["mingw32"], "defined __MINGW32__ && !defined __GLIBC__"),
    Fact::new(
        &["macos", "macos*", "darwin*"],
        "defined __ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__ && !defined __GLIBC__",
    ),
    Fact::new(&["wasi", "wasip1"], "defined __wasi__ && !defined __GLIBC__"),
    Fact::new(&["freebsd", "freebsd*"], "defined __FreeBSD__ && !defined __GLIBC__"),
    Fact::new(&["netbsd", "netbsd*"], "defined __NetBSD__ && !defined __GLIBC__"),
    Fact::new(&["openbsd", "openbsd*"], "defined __OpenBSD__ && !defined __GLIBC__"),
    Fact::new(&["emscripten"], "defined __EMSCRIPTEN__"),
];

/// The C library and the calling convention. musl has no macro, so the probe defines `MUSL`.
pub const ENVIRONMENTS: &[Fact] = &[
    Fact::new(&["gnueabihf", "gnueabihf*"], "defined __GLIBC__ && defined __ARM_PCS_VFP"),
    Fact::new(&["gnueabi", "gnueabi*"], "defined __GLIBC__ && defined __ARM_PCS"),
    Fact::new(&["gnux32"], "defined __GLIBC__ && defined __x86_64__ && !WIDE"),
    Fact::new(&["gnu", "gnu.*", "gnullvm", "gnuabi64"], "defined __GLIBC__ || defined __MINGW32__"),
    Fact::new(&["musleabihf"], "MUSL && defined __ARM_PCS_VFP"),
    Fact::new(&["musleabi"], "MUSL && defined __ARM_PCS"),
    Fact::new(&["musl", "muslabi64"], "MUSL"),
    Fact::new(&["android", "android*"], "defined __BIONIC__"),
    Fact::new(&["msvc"], "defined _MSC_VER"),
];

fn find(table: &'static [Fact], word: &str) -> Option<&'static Fact> {
    table.iter().find(|fact| fact.is_said_by(word))
}

/// The name of a target: an architecture, and then a system with what follows it.
pub struct Triple {
    text: String,
    architecture: String,
    /// Without the vendor, which says nothing about the code.
    system: Vec<String>,
}

impl Triple {
    pub fn parse(text: &str) -> Result<Self, Usage> {
        let is_word = |word: &String| {
            !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c))
        };
        let mut words: Vec<String> = text.split('-').map(String::from).collect();
        if words.len() < 2 || !words.iter().all(is_word) {
            return Err(Usage::Target(text.into()));
        }
        let architecture = words.remove(0);
        if words.get(1).is_some_and(|word| find(SYSTEMS, word).is_some())
            || words.len() > 1 && ["unknown", "pc"].contains(&words[0].as_str())
        {
            words.remove(0);
        }
        Ok(Self { text: text.into(), architecture, system: words })
    }

    /// The machine that nifc was built for.
    pub fn host() -> Self {
        Self::parse(env!("NIFC_HOST")).expect("cargo names its targets by triples")
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Each word, with what it says if a table has it.
    pub fn claims(&self) -> Vec<(&str, Option<&'static Fact>)> {
        let mut claims = vec![(&*self.architecture, find(ARCHITECTURES, &self.architecture))];
        for word in &self.system {
            claims.push((word, find(SYSTEMS, word).or_else(|| find(ENVIRONMENTS, word))));
        }
        claims
    }

    /// Whether the architecture and the system are both in the tables.
    pub fn is_known(&self) -> bool {
        self.claims().iter().take(2).all(|(_, fact)| fact.is_some())
    }

    /// Whether the processor is an x86 from before SSE2.
    pub fn lacks_sse2(&self) -> bool {
        ["i486", "i586"].contains(&self.architecture.as_str())
    }

    /// The prefix of a cross gcc, by which clang also looks for a linker and a C library.
    pub fn gnu_name(&self) -> String {
        let architecture = match self.architecture.as_str() {
            "x86" | "i386" => "i686",
            "amd64" => "x86_64",
            "arm64" => "aarch64",
            "riscv64gc" => "riscv64",
            other => other,
        };
        match self.system_words()[..] {
            ["windows", "gnu"] | ["windows"] | ["mingw32"] => format!("{architecture}-w64-mingw32"),
            ["linux", environment] => format!("{architecture}-linux-{environment}"),
            _ => self.text.clone(),
        }
    }

    /// The name by which the `cc` crate knows the target.
    pub fn rust_name(&self) -> String {
        let gnu_name = self.gnu_name();
        match gnu_name.split('-').collect::<Vec<_>>()[..] {
            ["riscv64", "linux", abi] => format!("riscv64gc-unknown-linux-{abi}"),
            [architecture, "linux", abi] if !abi.starts_with("android") => {
                format!("{architecture}-unknown-linux-{abi}")
            }
            [architecture, "w64", "mingw32"] => format!("{architecture}-pc-windows-gnu"),
            ["wasm32", .., "wasi"] => "wasm32-wasip1".into(),
            _ => gnu_name,
        }
    }

    pub fn zig_name(&self) -> String {
        let architecture = find(ARCHITECTURES, &self.architecture);
        let mut words = vec![architecture.map_or(&*self.architecture, |fact| fact.name())];
        for word in &self.system {
            match find(SYSTEMS, word).map(Fact::name) {
                Some("mingw32") => words.extend(["windows", "gnu"]),
                Some(system) => words.push(system),
                None if word == "gnullvm" => words.push("gnu"),
                None => words.push(word),
            }
        }
        words.join("-")
    }

    fn system_words(&self) -> Vec<&str> {
        self.system.iter().map(String::as_str).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The names of what a triple claims, with `?` before a word that no table has.
    fn claims(text: &str) -> String {
        let triple = Triple::parse(text).unwrap();
        let name = |(word, fact): (&str, Option<&Fact>)| match fact {
            Some(fact) => fact.name().to_owned(),
            None => format!("?{word}"),
        };
        triple.claims().into_iter().map(name).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn every_spelling_of_a_target_claims_the_same() {
        for (spellings, expected) in [
            (
                "aarch64-linux-gnu aarch64-unknown-linux-gnu arm64-linux-gnu.2.17",
                "aarch64 linux gnu",
            ),
            ("aarch64-macos arm64-apple-macosx13.0 aarch64-apple-darwin", "aarch64 macos"),
            ("i686-pc-windows-gnu x86-windows-gnu", "x86 windows gnu"),
            ("armv7-unknown-linux-gnueabihf arm-linux-gnueabihf", "arm linux gnueabihf"),
            ("x86_64-alpine-linux-musl x86_64-linux-musl", "x86_64 linux musl"),
            ("wasm32-wasi wasm32-wasip1 wasm32-unknown-wasi", "wasm32 wasi"),
            ("sh4-linux-gnu", "?sh4 linux gnu"),
            ("x86_64-unknown-haiku", "x86_64 ?haiku"),
        ] {
            for spelling in spellings.split(' ') {
                assert_eq!(claims(spelling), expected, "{spelling}");
            }
        }
    }

    #[test]
    fn each_tool_gets_its_own_spelling() {
        for (given, gnu, rust, zig) in [
            ("x86-windows-gnu", "i686-w64-mingw32", "i686-pc-windows-gnu", "x86-windows-gnu"),
            ("i686-w64-mingw32", "i686-w64-mingw32", "i686-pc-windows-gnu", "x86-windows-gnu"),
            ("i386-linux-gnu", "i686-linux-gnu", "i686-unknown-linux-gnu", "x86-linux-gnu"),
            ("arm64-apple-darwin", "arm64-apple-darwin", "arm64-apple-darwin", "aarch64-macos"),
            ("wasm32-wasi", "wasm32-wasi", "wasm32-wasip1", "wasm32-wasi"),
        ] {
            let triple = Triple::parse(given).unwrap();
            assert_eq!(
                [triple.gnu_name(), triple.rust_name(), triple.zig_name()],
                [gnu, rust, zig]
            );
        }
    }

    #[test]
    fn a_triple_is_words_between_hyphens() {
        for text in ["", "linux", "x86_64-", "-linux", "x86_64-linux gnu", "../a-b"] {
            assert!(Triple::parse(text).is_err(), "{text}");
        }
    }
}
