//! Writes bytes so that every reader takes them back. The result is always UTF-8 on one line.

/// Where bytes stand, which decides those that need no escape.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum Within {
    /// An identifier, a tag, or the suffix of a string.
    Ident = 1,
    Symbol = 2,
    NumberSuffix = 4,
    FileName = 8,
    /// A string, a character or a comment in the specification's spelling, where `~` is plain.
    Text24 = 16,
    /// The same in the later spellings.
    Text = 32,
}

/// For each ASCII byte, the places where it stands for itself.
static PLAIN: [u8; 256] = {
    let texts = Within::Text24 as u8 | Within::Text as u8;
    let loose = texts | Within::FileName as u8;
    let mut plain = [0; 256];
    let mut byte = 0;
    while byte < 128 {
        plain[byte] = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => u8::MAX,
            b'.' => loose | Within::Symbol as u8,
            b' ' => texts,
            b'~' => Within::Text24 as u8,
            b'(' | b')' | b'[' | b']' | b'{' | b'}' => 0,
            b'@' | b'#' | b'\'' | b'"' | b'\\' | b':' | ..b' ' | 0x7F => 0,
            _ => loose,
        };
        byte += 1;
    }
    plain
};

impl Within {
    #[inline]
    fn keeps(self, byte: u8) -> bool {
        PLAIN[usize::from(byte)] & self as u8 != 0
    }

    fn keeps_char(self, character: char) -> bool {
        match self {
            _ if character.is_ascii() => self.keeps(character as u8),
            Self::Ident | Self::Symbol => character.is_alphabetic(),
            Self::NumberSuffix => false,
            Self::FileName | Self::Text24 | Self::Text => !character.is_control(),
        }
    }
}

/// Writes a name, whose first byte must not look like the start of a number or an empty node.
#[inline(always)]
pub(super) fn name(out: &mut Vec<u8>, bytes: &[u8], within: Within) {
    match bytes {
        [] => {}
        [first @ (b'0'..=b'9' | b'.'), rest @ ..] => {
            byte(out, *first);
            text(out, rest, within);
        }
        _ => text(out, bytes, within),
    }
}

/// Writes the suffix of a number, which only a small letter or an escape can start.
#[inline(always)]
pub(super) fn number_suffix(out: &mut Vec<u8>, bytes: &[u8]) {
    match bytes {
        [] => {}
        [b'a'..=b'z', ..] => text(out, bytes, Within::NumberSuffix),
        [first, rest @ ..] => {
            byte(out, *first);
            text(out, rest, Within::NumberSuffix);
        }
    }
}

#[inline(always)]
pub(super) fn text(out: &mut Vec<u8>, bytes: &[u8], within: Within) {
    if bytes.iter().all(|&byte| within.keeps(byte)) {
        out.extend_from_slice(bytes);
    } else {
        mixed(out, bytes, within);
    }
}

fn mixed(out: &mut Vec<u8>, bytes: &[u8], within: Within) {
    let mut buffer = [0; 4];
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_ascii() && within.keeps(character as u8) {
                out.push(character as u8);
                continue;
            }
            let encoded = character.encode_utf8(&mut buffer).as_bytes();
            if within.keeps_char(character) {
                out.extend_from_slice(encoded);
            } else {
                encoded.iter().for_each(|&part| byte(out, part));
            }
        }
        chunk.invalid().iter().for_each(|&part| byte(out, part));
    }
}

pub(super) fn byte(out: &mut Vec<u8>, byte: u8) {
    let digit = |value: u8| super::cursor::BASE_62[usize::from(value)];
    out.extend_from_slice(&[b'\\', digit(byte >> 4), digit(byte & 15)]);
}
