//! Which files an output was made from: nifc tells `make`, and a C compiler tells nifc.

use std::mem;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;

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

/// The prerequisites of the first rule that a C compiler's `-MD` wrote.
pub fn prerequisites(rules: &str) -> Vec<PathBuf> {
    let joined = rules.replace("\\\r\n", " ").replace("\\\n", " ");
    let rule = joined.lines().next().unwrap_or_default();
    // The colon of a Windows drive has no space after it.
    let mut characters = rule.split_once(": ").map_or("", |(_, list)| list).chars().peekable();
    let (mut paths, mut path) = (Vec::new(), String::new());
    while let Some(character) = characters.next() {
        match (character, characters.peek()) {
            ('\\', Some(' ' | '#' | ':')) | ('$', Some('$')) => path.extend(characters.next()),
            (' ', _) => paths.push(mem::take(&mut path)),
            _ => path.push(character),
        }
    }
    paths.push(path);
    paths.into_iter().filter(|path| !path.is_empty()).map(PathBuf::from).collect()
}

/// The files that lines such as `# 12 "a.h" 3` name in preprocessed C.
pub fn files_in_line_markers(preprocessed: &str) -> Vec<PathBuf> {
    let mut paths = IndexSet::new();
    for line in preprocessed.lines() {
        if let Some(marker) = line.strip_prefix("# ").or_else(|| line.strip_prefix("#line "))
            && let Some((_, quoted)) = marker.split_once('"')
            && let Some((path, _)) = quoted.rsplit_once('"')
            && !path.starts_with('<')
        {
            paths.insert(path);
        }
    }
    paths.into_iter().map(PathBuf::from).collect()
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

    #[test]
    fn a_compilers_rule_is_read_back() {
        let rules = "C:/a.o: a.c my\\ folder/b.h \\\n C:\\x\\$$\\#.h\n\nb.h:\n";
        assert_eq!(
            prerequisites(rules),
            ["a.c", "my folder/b.h", "C:\\x\\$#.h"].map(PathBuf::from)
        );
    }

    #[test]
    fn line_markers_name_each_file_once() {
        let text =
            "# 1 \"a.c\"\n# 1 \"<command line>\" 1\n#line 3 \"b c.h\"\nf(\"x\");\n# 9 \"a.c\" 2\n";
        assert_eq!(files_in_line_markers(text), ["a.c", "b c.h"].map(PathBuf::from));
    }
}
