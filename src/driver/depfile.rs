//! Tells `make` which files an output was made from.

use std::path::Path;

use super::error::Usage;

/// A rule for `targets`, and an empty one for each import, so that deleting it breaks no build.
pub fn rules(targets: &[&Path], inputs: &[&Path]) -> Result<Vec<u8>, Usage> {
    let targets = targets.iter().map(|target| escaped(target, true));
    let mut text = targets.collect::<Result<Vec<_>, _>>()?.join(&b' ');
    text.push(b':');
    for input in inputs {
        text.push(b' ');
        text.extend(escaped(input, false)?);
    }
    text.push(b'\n');
    for import in inputs.iter().skip(1) {
        text.extend(escaped(import, true)?);
        text.extend(b":\n");
    }
    Ok(text)
}

fn escaped(path: &Path, is_target: bool) -> Result<Vec<u8>, Usage> {
    let bytes = path.as_os_str().as_encoded_bytes();
    let is_unspellable = |&byte: &u8| byte.is_ascii_control() || b";=|".contains(&byte);
    if bytes.iter().any(is_unspellable) || bytes.ends_with(b"\\") || bytes.ends_with(b")") {
        return Err(Usage::Unspellable(path.into()));
    }
    let mut text = Vec::with_capacity(bytes.len());
    for &byte in bytes {
        if b" #:*?[".contains(&byte) || (is_target && byte == b'%') {
            // Backslashes are only special before a character that they would escape.
            let run = text.iter().rev().take_while(|&&byte| byte == b'\\').count();
            text.resize(text.len() + run + 1, b'\\');
        } else if byte == b'$' {
            text.push(b'$');
        }
        text.push(byte);
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_stay_text() {
        let inputs = ["a b.nu", "$(x)#:%.nu"].map(Path::new);
        let text = rules(&[Path::new("a.c")], &inputs).unwrap();
        let expected = "a.c: a\\ b.nu $$(x)\\#\\:%.nu\n$$(x)\\#\\:\\%.nu:\n";
        assert_eq!(String::from_utf8(text).unwrap(), expected);
        assert!(rules(&[Path::new("a\n\techo.c")], &[]).is_err());
    }
}
