//! The four ways in which one tree is written down.

use std::fmt;

/// A version of NIF's surface syntax.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
#[non_exhaustive]
pub enum Spelling {
    /// The specification of 2024: `@5,-3(add 1 x)`.
    #[default]
    Nif24,
    /// Later in 2024, under the same header: `5,~3(add +1 x)`.
    Nif24b,
    /// As [`Nif24b`](Self::Nif24b), with module suffixes and an index, and no substitutions.
    Nif26,
    /// Positions follow their token, in base 62: `(add@5,~3 1 x)`.
    Nif27,
}

impl Spelling {
    pub(crate) const ALL: [Self; 4] = [Self::Nif24, Self::Nif24b, Self::Nif26, Self::Nif27];

    /// The name by which `--nif` knows it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Nif24 => "24",
            Self::Nif24b => "24b",
            Self::Nif26 => "26",
            Self::Nif27 => "27",
        }
    }

    /// The spelling of a file, by its header and the first mark that tells.
    pub(crate) fn of(text: &[u8]) -> Self {
        match text.trim_ascii_start().get(..7) {
            Some(b"(.nif27") => Self::Nif27,
            Some(b"(.nif26") => Self::Nif26,
            Some(b"(.nif24") => first_mark(text, true),
            _ => first_mark(text, false),
        }
    }

    pub(super) fn header(self) -> &'static str {
        match self {
            Self::Nif24 | Self::Nif24b => "(.nif24)",
            Self::Nif26 => "(.nif26)",
            Self::Nif27 => "(.nif27)",
        }
    }

    /// Whether bare digits are a position, so that a number needs its sign.
    pub(super) fn signs_numbers(self) -> bool {
        matches!(self, Self::Nif24b | Self::Nif26)
    }

    /// Whether a position and a comment follow their token.
    pub(super) fn annotates_after(self) -> bool {
        self == Self::Nif27
    }

    /// Whether there are `.i` and `.k`.
    pub(super) fn has_substitutions(self) -> bool {
        matches!(self, Self::Nif24 | Self::Nif24b)
    }

    /// Whether there is `.index`, and `foo.0.` takes the name of its module.
    pub(crate) fn has_modules(self) -> bool {
        !self.has_substitutions()
    }

    /// The sign of a negative step in a position.
    pub(super) fn backwards(self) -> u8 {
        if self == Self::Nif24 { b'-' } else { b'~' }
    }

    /// The base of the numbers in a position.
    pub(super) fn position_base(self) -> u8 {
        if self == Self::Nif27 { 62 } else { 10 }
    }
}

impl fmt::Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

fn first_mark(text: &[u8], has_header: bool) -> Spelling {
    let mut rest = text;
    while let Some(at) = rest.iter().position(|byte| b"\"'#@~+,".contains(byte)) {
        let before = &text[..text.len() - rest.len() + at];
        let mark = rest[at];
        rest = &rest[at + 1..];
        let starts_token = |before: &[u8]| before.last().is_none_or(|&byte| separates(byte));
        let digit_follows = rest.first().is_some_and(u8::is_ascii_digit);
        match mark {
            b'"' | b'\'' | b'#' => {
                rest = memchr::memchr(mark, rest).map_or(&[], |end| &rest[end + 1..]);
            }
            b'@' | b'~' if !has_header && ends_in_tag(before) => return Spelling::Nif27,
            b'@' if matches!(rest, [b'0'..=b'9' | b',', ..] | [b'-', b'0'..=b'9', ..]) => {
                return Spelling::Nif24;
            }
            b'+' | b'~' if digit_follows && starts_token(before) => return Spelling::Nif24b,
            b',' if digit_follows || matches!(rest, [b'~' | b',', ..]) => {
                let digits = before.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
                if starts_token(&before[..before.len() - digits]) {
                    return Spelling::Nif24b;
                }
            }
            _ => {}
        }
    }
    Spelling::Nif24
}

fn separates(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b"()\"'#.".contains(&byte)
}

fn ends_in_tag(text: &[u8]) -> bool {
    let letters = text.iter().rev().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    letters > 0 && text[..text.len() - letters].ends_with(b"(")
}
