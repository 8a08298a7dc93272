//! What the C headers declare, so that a foreign declaration never clashes with one.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::builtins;
use crate::ir::keywords::is_keyword;
use crate::nif::Name;
use crate::runtime::api::header::{NURL_CONSOLE_H, NURL_CORE_H, NURL_LIBC_H, NURL_STREAMS_H};
use crate::runtime::api::{Base, CType, TypeName};

/// Each of its types is one that C converts to and from the header's without a warning. A named one
/// is a pointer to a function.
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
    for line in include_str!("c_library.txt").lines() {
        if line.starts_with('<') {
            (header, prelude) = match line.split_once(' ') {
                Some((header, "patched")) => (header, Some(NURL_LIBC_H)),
                Some((header, _)) => (header, Some("platform.h")),
                None => (line, None),
            };
        } else if !line.starts_with('#')
            && let Some((signature, group)) = line.split_once(':')
        {
            for name in group.split_whitespace() {
                names.insert(name, prototype(signature, header, prelude));
            }
        }
    }
    names
});

/// Reads `result (param, param, ...)`.
fn prototype(
    signature: &str,
    header: &'static str,
    prelude: Option<&'static str>,
) -> Option<Prototype> {
    let (result, params) = signature.strip_suffix(')')?.split_once(" (")?;
    let fixed = params.strip_suffix(", ...").unwrap_or(params);
    Some(Prototype {
        header,
        prelude,
        params: fixed.split_terminator(", ").map(c_type).collect(),
        is_variadic: fixed != params,
        result: c_type(result),
    })
}

fn c_type(word: &str) -> CType {
    CType::plain(match word {
        "void" => Base::Void,
        "int" => Base::Int,
        "long" => Base::Long,
        "wide" => Base::Int64,
        "float" => Base::Float,
        "double" => Base::Double,
        "action" => Base::Named(TypeName::nurl_c_action),
        "comparison" => Base::Named(TypeName::nurl_c_comparison),
        "handler" => Base::Named(TypeName::nurl_c_handler),
        "ptr" => return CType::pointer_to(Base::Void),
        _ => unreachable!("c_library.txt has the unknown type `{word}`"),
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
    let headers = [NURL_CORE_H, NURL_CONSOLE_H, NURL_STREAMS_H];
    let is_of_runtime = || builtins::find(name).is_some() || headers.into_iter().any(is_in);
    is_keyword(text)
        || matches!(NAMES.get(text), Some(None))
        || text.to_lowercase().starts_with("nifc_")
        || text.starts_with("nurl_") && is_of_runtime()
}
