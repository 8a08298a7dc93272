//! UTF-8 as the escapes of JAPL and Nim produce it: a surrogate has the three bytes of its number.

/// Appends a code point, which is at most U+10FFFF.
pub fn push_code_point(text: &mut Vec<u8>, code: u32) {
    match char::from_u32(code) {
        Some(character) => text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        None => text.extend([0xED, 0x80 | (code >> 6) as u8 & 0x3F, 0x80 | code as u8 & 0x3F]),
    }
}

/// Whether `bytes` is a sequence of code points.
pub fn is_text(mut bytes: &[u8]) -> bool {
    while let Err(error) = str::from_utf8(bytes) {
        let [0xED, 0xA0..=0xBF, 0x80..=0xBF, rest @ ..] = &bytes[error.valid_up_to()..] else {
            return false;
        };
        bytes = rest;
    }
    true
}
