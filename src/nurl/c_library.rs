//! What the C headers declare, so that a foreign declaration never clashes with one.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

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
    /// It is of C99, so no feature macro is needed to see it.
    pub is_standard: bool,
    pub params: Vec<CType>,
    pub is_variadic: bool,
    pub result: CType,
}

impl Prototype {
    pub fn takes(&self, arguments: usize) -> bool {
        arguments == self.params.len() || self.is_variadic && arguments > self.params.len()
    }

    /// Whether a call may show that standard output has been held back.
    pub fn may_write(&self, name: Name) -> bool {
        let computes = ["<math.h>", "<string.h>", "<strings.h>", "<ctype.h>", "<wctype.h>"]
            .contains(&self.header);
        !computes && name != "putchar"
    }
}

/// `None` for a name that a header keeps for something which NURL cannot call.
static NAMES: LazyLock<FxHashMap<&'static str, Option<Prototype>>> = LazyLock::new(|| {
    let mut names = FxHashMap::default();
    let (mut header, mut is_standard) = ("", true);
    for line in include_str!("c_library.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut words = line.split_whitespace();
        match words.next() {
            Some(first) if first.starts_with('<') => {
                (header, is_standard) = (first, words.next().is_none())
            }
            Some(signature) => {
                names.extend(words.map(|name| (name, prototype(signature, header, is_standard))))
            }
            None => {}
        }
    }
    names
});

fn prototype(signature: &str, header: &'static str, is_standard: bool) -> Option<Prototype> {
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
        is_standard,
        params: params.trim_end_matches('.').chars().map(c_type).collect(),
        is_variadic,
        result,
    })
}

pub fn find(name: Name) -> Option<&'static Prototype> {
    NAMES.get(name.as_str())?.as_ref()
}

/// Whether C or nifc's runtime uses the name for something that no NURL declaration can match.
pub fn is_reserved(name: Name) -> bool {
    let text = name.as_str();
    let is_in = |file| crate::runtime::file(file).is_some_and(|code| code.contains(text));
    is_keyword(text)
        || matches!(NAMES.get(text), Some(None))
        || text.to_lowercase().starts_with("nifc_")
        || super::builtins::find(name).is_some_and(|_| text.starts_with("nurl_"))
        || (text.starts_with("nurl_")
            && [super::builtins::CORE, super::builtins::CONSOLE].into_iter().any(is_in))
}
