//! Interned names.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroU32;
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

/// The text of an identifier, a symbol or a file name, interned for the life of the process.
///
/// Names order by their text. They hash by when they were first seen, which differs between a
/// fresh and a resumed translation, so output must never follow the order of a hash map.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

struct Spelling {
    bytes: &'static [u8],
    text: Cow<'static, str>,
}

static SPELLINGS: boxcar::Vec<Spelling> = boxcar::Vec::new();
static NAMES: LazyLock<Mutex<FxHashMap<&'static [u8], Name>>> = LazyLock::new(Mutex::default);

impl Name {
    /// Interns `text`, which may hold any bytes.
    pub fn new(text: impl AsRef<[u8]>) -> Self {
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = names.get(text.as_ref()) {
            return name;
        }
        let bytes: &'static [u8] = Box::leak(text.as_ref().into());
        let index = SPELLINGS.push(Spelling { bytes, text: String::from_utf8_lossy(bytes) });
        let name = Self::from_index(index as u32);
        names.insert(bytes, name);
        name
    }

    /// The exact bytes.
    pub fn as_bytes(self) -> &'static [u8] {
        self.spelling().bytes
    }

    /// The text, with U+FFFD for bytes that are not UTF-8.
    pub fn as_str(self) -> &'static str {
        &self.spelling().text
    }

    /// What comes before the first dot: the name in the source, for a symbol such as `total.3`.
    pub fn stem(self) -> &'static str {
        let text = self.as_str();
        text.split_once('.').map_or(text, |(stem, _)| stem)
    }

    /// Interns the parts as one text.
    #[inline]
    pub(crate) fn joined(parts: &[&str]) -> Self {
        let (mut room, mut length) = ([0; 64], 0);
        for part in parts {
            let Some(place) = room.get_mut(length..length + part.len()) else {
                return Self::new(parts.concat());
            };
            place.copy_from_slice(part.as_bytes());
            length += part.len();
        }
        Self::new(&room[..length])
    }

    /// `stem.number`, and then `ending`.
    pub(crate) fn numbered(stem: &str, number: usize, ending: &str) -> Self {
        Self::joined(&[stem, ".", itoa::Buffer::new().format(number), ending])
    }

    /// Whether the name was first seen after `moment`, and so is in no tree from before it.
    pub(crate) fn is_newer_than(self, moment: Moment) -> bool {
        self.index() as usize >= moment.0
    }

    #[inline]
    pub(super) fn index(self) -> u32 {
        self.0.get() - 1
    }

    #[inline]
    pub(super) fn from_index(index: u32) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index))
    }

    fn spelling(self) -> &'static Spelling {
        &SPELLINGS[self.index() as usize]
    }
}

/// A point in the order in which names are first seen.
#[derive(Clone, Copy)]
pub struct Moment(usize);

impl Moment {
    pub fn now() -> Self {
        Self(SPELLINGS.count())
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_bytes().cmp(other.as_bytes())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<&str> for Name {
    fn eq(&self, other: &&str) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
