//! Keeps C text clear of a fault in pcc's preprocessor.
//!
//! It reads a file in blocks, and holds back a `\` that ends one or a `?` in its last two bytes,
//! in case a line splice or a trigraph follows. An `#include` in that block gets the character as
//! its first, so whether a file compiles would depend on the length of all that comes before.

use memchr::memmem;

const BLOCK_BYTES: usize = 16_370;

/// Adds spaces after an `#include` until its block ends in a harmless character.
pub fn steer_around_preprocessor(text: &mut String) {
    while let Some(line_end) = endangered_include(text.as_bytes()) {
        text.insert(line_end, ' ');
    }
}

/// The end of the first `#include` line in a block that ends badly.
fn endangered_include(text: &[u8]) -> Option<usize> {
    for start in memmem::find_iter(text, "\n#include ") {
        let line_end = start + 1 + memchr::memchr(b'\n', &text[start + 1..])?;
        // pcc looks past the end of the line before it opens the header.
        for position in [line_end, line_end + 1] {
            let block_end = (position / BLOCK_BYTES + 1) * BLOCK_BYTES;
            if matches!(text.get(block_end - 2..block_end), Some([b'?', _] | [_, b'?' | b'\\'])) {
                return Some(line_end);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_block_with_an_include_is_shifted() {
        let block = |start: &str, end: &str| format!("{start:0$}{end}", BLOCK_BYTES - end.len());
        let mut text = block("\n", "?") + &block("\n#include <a.h>\n", "?\\") + "n";
        let expected = block("\n", "?") + &block("\n#include <a.h>  \n", "") + "?\\n";
        steer_around_preprocessor(&mut text);
        assert!(text == expected);

        let mut text = block("\n#include <a.h>\n", "? ") + "1";
        steer_around_preprocessor(&mut text);
        assert!(text == block("\n#include <a.h>  \n", "") + "? 1");
    }

    #[test]
    fn the_runtime_needs_no_shifting() {
        for (path, text) in crate::runtime::files() {
            assert_eq!(endangered_include(text.as_bytes()), None, "{path}");
        }
    }
}
