//! What the C headers declare, so that a foreign declaration never clashes with one.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::builtins::{self, CONSOLE, CORE, STREAMS};
use crate::ir::keywords::is_keyword;
use crate::nif::Name;

/// As much of a C type as a cast to it needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CType {
    Void,
    Int,
    Long,
    /// Any other integer.
    Wide,
    Float,
    /// Also `long double`.
    Double,
    Pointer,
    /// A pointer to a function, by the name of its type in runtime/nurl/core.h.
    Code(&'static str),
}

pub struct Prototype {
    pub header: &'static str,
    /// The header of the runtime that must come before `header`, if any.
    pub prelude: Option<&'static str>,
    pub params: Vec<CType>,
    pub is_variadic: bool,
    pub result: CType,
}

impl Prototype {
    pub fn takes(&self, arguments: usize) -> bool {
        arguments == self.params.len() || self.is_variadic && arguments > self.params.len()
    }
}

/// `None` for a name that a header keeps for something which NURL cannot call.
static NAMES: LazyLock<FxHashMap<&'static str, Option<Prototype>>> = LazyLock::new(|| {
    let mut names = FxHashMap::default();
    let (mut header, mut prelude) = ("", None);
    for line in include_str!("c_library.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut words = line.split_whitespace();
        match words.next() {
            Some(first) if first.starts_with('<') => {
                header = first;
                prelude = words.next().map(|kind| match kind {
                    "patched" => "nurl/libc.h",
                    _ => "platform.h",
                });
            }
            Some(signature) => {
                names.extend(words.map(|name| (name, prototype(signature, header, prelude))))
            }
            None => {}
        }
    }
    names
});

fn prototype(
    signature: &str,
    header: &'static str,
    prelude: Option<&'static str>,
) -> Option<Prototype> {
    let (params, result) = signature.split_once('>')?;
    let c_type = |letter| match letter {
        'n' => CType::Int,
        'l' => CType::Long,
        'w' => CType::Wide,
        'f' => CType::Float,
        'd' => CType::Double,
        'p' => CType::Pointer,
        'A' => CType::Code("nurl_c_action"),
        'C' => CType::Code("nurl_c_comparison"),
        'H' => CType::Code("nurl_c_handler"),
        _ => CType::Void,
    };
    let (is_variadic, result) = (params.ends_with('.'), c_type(result.chars().next()?));
    Some(Prototype {
        header,
        prelude,
        params: params.trim_end_matches('.').chars().map(c_type).collect(),
        is_variadic,
        result,
    })
}

pub fn find(name: Name) -> Option<&'static Prototype> {
    NAMES.get(name.as_str())?.as_ref()
}

/// Whether a call may show that standard output has been held back: by writing, by waiting or by
/// ending the process. The runtime stands in for `putchar`.
pub fn may_write(name: Name) -> bool {
    let Some(prototype) = find(name) else { return true };
    let name = name.as_str();
    match prototype.header {
        "<ctype.h>" | "<fenv.h>" | "<inttypes.h>" | "<locale.h>" | "<math.h>" | "<string.h>"
        | "<strings.h>" | "<wctype.h>" => false,
        "<stdio.h>" => !matches!(name, "putchar" | "snprintf" | "sprintf" | "sscanf"),
        "<stdlib.h>" => matches!(name, "_Exit" | "abort" | "exit" | "system"),
        "<time.h>" => name.contains("sleep"),
        _ => true,
    }
}

/// Whether a call may take bytes from the buffer of C's `stdin`, which NURL cannot name itself.
pub fn may_read_stdin(name: Name) -> bool {
    const READERS: [&str; 6] =
        ["getchar", "getchar_unlocked", "gets", "getwchar", "scanf", "wscanf"];
    find(name).is_none() || READERS.contains(&name.as_str())
}

pub fn may_start_thread(name: Name) -> bool {
    name == "thrd_create" || name.as_str().to_lowercase().contains("thread")
}

/// Whether the C compiler must see a function's own name: it is built in, or returns twice.
pub fn is_known_to_compiler(name: Name) -> bool {
    let name = name.as_str();
    ["__builtin_", "__atomic_", "__sync_"].iter().any(|prefix| name.starts_with(prefix))
        || matches!(name.trim_start_matches('_'), "setjmp" | "sigsetjmp" | "getcontext")
}

/// Whether C or nifc's runtime uses the name for something that no NURL declaration can match.
pub fn is_reserved(name: Name) -> bool {
    let text = name.as_str();
    let is_in = |header| {
        let code = crate::runtime::file(header).unwrap_or_default();
        code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').any(|word| word == text)
    };
    let is_of_runtime =
        || builtins::find(name).is_some() || [CORE, CONSOLE, STREAMS].into_iter().any(is_in);
    is_keyword(text)
        || matches!(NAMES.get(text), Some(None))
        || text.to_lowercase().starts_with("nifc_")
        || text.starts_with("nurl_") && is_of_runtime()
}
