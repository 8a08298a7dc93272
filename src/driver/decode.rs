//! Turns a source file, as people save it, into UTF-8 with LF line ends.

use thiserror::Error;

#[derive(Error, Debug, PartialEq)]
pub enum EncodingError {
    #[error("this file is UTF-32, which nifc does not read")]
    Utf32,
    #[error("this file is UTF-16, but has half of a character here")]
    BrokenUtf16,
    #[error(
        "byte 0x{0:02X} is not UTF-8: the file is in another encoding, such as Latin-1 or Windows-1252"
    )]
    NotUtf8(u8),
}

/// As much of the text as could be decoded, and what stopped the rest.
pub fn decode(bytes: &[u8]) -> (String, Option<EncodingError>) {
    let (text, error) = match bytes {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [1..0x80, 0, 0, 0, ..]
        | [0, 0, 0, 1..0x80, ..] => (String::new(), Some(EncodingError::Utf32)),
        [0xFF, 0xFE, rest @ ..] | rest @ [1..0x80, 0, _, _, ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..0x80, _, _, ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => utf8(rest),
    };
    (if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }, error)
}

fn utf8(bytes: &[u8]) -> (String, Option<EncodingError>) {
    let Some(chunk) = bytes.utf8_chunks().next() else { return (String::new(), None) };
    (chunk.valid().into(), chunk.invalid().first().copied().map(EncodingError::NotUtf8))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<EncodingError>) {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return (text, Some(EncodingError::BrokenUtf16)),
        }
    }
    (text, (!odd.is_empty()).then_some(EncodingError::BrokenUtf16))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_one_text() {
        let clean = "#日 → 𝄞\n\nc\n";
        for mark in ["", "\u{feff}"] {
            for line_end in ["\n", "\r\n", "\r"] {
                let text = mark.to_owned() + &clean.replace('\n', line_end);
                let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [text.into_bytes(), little, big] {
                    assert_eq!(decode(&bytes), (clean.into(), None));
                }
            }
        }
    }

    #[test]
    fn other_encodings_are_named() {
        assert_eq!(decode(b"caf\xE9!"), ("caf".into(), Some(EncodingError::NotUtf8(0xE9))));
        assert_eq!(decode(b"\xFF\xFE\0\0a\0\0\0").1, Some(EncodingError::Utf32));
        assert_eq!(decode(b"\xFF\xFEa\0\0\xD8").1, Some(EncodingError::BrokenUtf16));
        assert_eq!(decode(b"\xFF\xFEa\0b").1, Some(EncodingError::BrokenUtf16));
    }
}
