//! Cuts a file of the runtime into its top-level declarations and directives.
//!
//! This is no parser of C. It relies on how the runtime is written: a declaration starts and ends
//! its lines, a conditional at the top level holds whole declarations, and the only macros that
//! paste names together are those that define a family of functions.

/// A declaration or a directive, with the comment above it.
pub struct Chunk<'t> {
    pub text: &'t str,
    /// `text` without that comment.
    pub code: &'t str,
    pub kind: Kind<'t>,
    pub follows_blank_line: bool,
}

#[derive(Debug, PartialEq)]
pub enum Kind<'t> {
    /// A comment that stands alone.
    Comment,
    /// What declares, defines or undefines these names.
    Definition(Vec<String>),
    Include(&'t str),
    SystemInclude,
    If,
    Else,
    EndIf,
    /// `#pragma` or `#error`.
    Order,
}

pub fn split(text: &str) -> Vec<Chunk<'_>> {
    let (mut chunks, mut at) = (Vec::new(), 0);
    loop {
        let start = text.len() - text[at..].trim_start_matches('\n').len();
        if start == text.len() {
            return chunks;
        }
        let mut code_start = start;
        while text[code_start..].starts_with("/*") {
            code_start = line_end(text, comment_end(text, code_start));
        }
        let rest = &text[code_start..];
        let (length, kind) = match rest.bytes().next() {
            None | Some(b'\n') => (0, Kind::Comment),
            Some(b'#') => directive(rest),
            Some(_) => family(rest, &chunks).unwrap_or_else(|| declaration(rest)),
        };
        let (code, end) = (&rest[..length], code_start + length);
        chunks.push(Chunk { text: &text[start..end], code, kind, follows_blank_line: start > at });
        at = end;
    }
}

/// The offset after the line that `at` is in.
fn line_end(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |offset| at + offset + 1)
}

fn comment_end(text: &str, start: usize) -> usize {
    text[start + 2..].find("*/").map_or(text.len(), |offset| start + offset + 4)
}

fn directive(text: &str) -> (usize, Kind<'_>) {
    let mut end = line_end(text, 0);
    while text[..end].ends_with("\\\n") {
        end = line_end(text, end);
    }
    let mut words = identifiers(&text[..end]);
    let kind = match words.next().unwrap_or_default() {
        "include" => super::included(text).map_or(Kind::SystemInclude, Kind::Include),
        "define" | "undef" => Kind::Definition(words.take(1).map(String::from).collect()),
        "if" | "ifdef" | "ifndef" => Kind::If,
        "elif" | "else" => Kind::Else,
        "endif" => Kind::EndIf,
        _ => Kind::Order,
    };
    (end, kind)
}

/// A line `MACRO(suffix, ...)`, where an earlier macro defines functions named `stem##suffix`.
fn family<'t>(text: &str, earlier: &[Chunk<'_>]) -> Option<(usize, Kind<'t>)> {
    let end = line_end(text, 0);
    let (name, arguments) = text[..end].strip_suffix(")\n")?.split_once('(')?;
    let is_definition = |chunk: &&Chunk<'_>| {
        matches!(&chunk.kind, Kind::Definition(names) if names == &[name])
            && chunk.code.contains("##")
    };
    let (definition, suffix) =
        (earlier.iter().find(is_definition)?, identifiers(arguments).next()?);
    let mut names = Vec::new();
    for (at, _) in definition.code.match_indices("##") {
        let stem = definition.code[..at].rsplit(|c| !is_in_name(c)).next().unwrap_or_default();
        names.push(format!("{stem}{suffix}"));
    }
    Some((end, Kind::Definition(names)))
}

/// The length of the declaration that `text` starts with, and the names that it introduces.
fn declaration<'t>(text: &str) -> (usize, Kind<'t>) {
    let (mut tokens, mut names) = (Tokens { text, at: 0 }, Vec::new());
    // The brackets that are open, and the last two tokens, the latest first.
    let (mut open, mut last) = (Vec::new(), [""; 2]);
    // Within the first brackets of `type (*name)(...)` or `type *(name)(...)`.
    let mut in_declarator = false;
    let (mut is_enum, mut is_function, mut in_initialiser) = (false, false, false);
    while let Some(token) = tokens.next() {
        let is_declared = match (&open[..], token) {
            ([], _) if in_initialiser => false,
            ([], "(") => {
                in_declarator = tokens.rest().starts_with('*') || last[0] == "*";
                !in_declarator && !is_macro(last[0])
            }
            (["("], ")") => in_declarator,
            ([], "[" | "," | ";" | "=") => true,
            ([], "{") => matches!(last[1], "struct" | "union" | "enum"),
            (["{"], "," | "=" | "}") => is_enum && matches!(last[1], "{" | ","),
            _ => false,
        };
        if is_declared && last[0].starts_with(is_name_start) {
            names.push(last[0].to_owned());
            is_function |= token == "(";
        }
        match token {
            "(" | "[" | "{" => open.push(token),
            ")" | "]" | "}" => _ = open.pop(),
            "enum" if open.is_empty() => is_enum = true,
            "=" | "," if open.is_empty() => in_initialiser = token == "=",
            _ => {}
        }
        if open.is_empty() && (token == ";" || token == "}" && is_function) {
            break;
        }
        last = [token, last[0]];
    }
    (line_end(text, tokens.at), Kind::Definition(names))
}

fn is_macro(name: &str) -> bool {
    name.starts_with("__") || !name.contains(|c: char| c.is_ascii_lowercase())
}

fn is_name_start(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_'
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The names in any C, other than in its comments and literals.
pub fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    Tokens { text, at: 0 }.filter(|token| token.starts_with(is_name_start))
}

/// Words, numbers, literals and single marks.
struct Tokens<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> Tokens<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }
}

impl<'t> Iterator for Tokens<'t> {
    type Item = &'t str;

    fn next(&mut self) -> Option<&'t str> {
        let bytes = self.text.as_bytes();
        loop {
            match bytes[self.at..] {
                [] => return None,
                [b'/', b'*', ..] => self.at = comment_end(self.text, self.at),
                [b'/', b'/', ..] => self.at = line_end(self.text, self.at),
                [byte, ..] if !byte.is_ascii_graphic() => self.at += 1,
                _ => break,
            }
        }
        let (start, first) = (self.at, bytes[self.at]);
        self.at += 1;
        if is_in_name(first.into()) {
            while bytes.get(self.at).is_some_and(|&byte| is_in_name(byte.into())) {
                self.at += 1;
            }
        } else if first == b'"' || first == b'\'' {
            let mut is_escaped = false;
            while let Some(&byte) = bytes.get(self.at) {
                self.at += 1;
                if !is_escaped && (byte == first || byte == b'\n') {
                    break;
                }
                is_escaped = !is_escaped && byte == b'\\';
            }
        }
        Some(&self.text[start..self.at])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime;

    fn defined(text: &str) -> Vec<String> {
        let names = split(text).into_iter().map(|chunk| match chunk.kind {
            Kind::Definition(names) => names.join(" "),
            other => format!("{other:?}"),
        });
        names.collect()
    }

    #[test]
    fn each_kind_of_declaration_gives_its_names() {
        let cases = [
            ("static int a = f(b, c), *d, e[N] = {g, h};\n", "a d e"),
            ("MARK typedef struct tag {\n    int field, other;\n} name;\n", "tag name"),
            ("enum { A, B = C * D(E, F),\n    G };\n", "A B G"),
            ("typedef value (*volatile native)(args given);\n", "native"),
            ("API(int)\nCall(int (*handler)(long), char *text);\n", "Call"),
            ("int f(void) {\n#if X\n    return '}' + g(\"};\\\"\");\n#endif\n}\n", "f"),
            ("static struct {\n    int x;\n} state = {0}; /* why */\n", "state"),
            ("#define TWICE(x) \\\n    ((x) + (x))\n", "TWICE"),
        ];
        for (text, names) in cases {
            assert_eq!(defined(text), [names], "{text}");
        }
    }

    #[test]
    fn a_macro_that_pastes_names_defines_them() {
        let text = "#define PAIR(t) int get_##t(void); int set_##t(int);\nPAIR(i8)\nint x;\n";
        assert_eq!(defined(text), ["PAIR", "get_i8 set_i8", "x"]);
    }

    #[test]
    fn the_runtime_is_written_as_this_module_expects() {
        // The emitter copies that one whole.
        let is_c =
            |path: &str| path.ends_with(".c") || path.ends_with(".h") && path != "nifc_large.h";
        for (path, text) in runtime::files().into_iter().filter(|(path, _)| is_c(path)) {
            let mut depth = 0;
            for Chunk { code, kind, .. } in split(text) {
                assert_ne!(kind, Kind::Definition(Vec::new()), "{path} has\n{code}");
                assert!(path == crate::c::HEADER || !code.contains("##"), "{path} has\n{code}");
                depth += i32::from(kind == Kind::If) - i32::from(kind == Kind::EndIf);
            }
            assert_eq!(depth, 0, "a conditional of {path} ends inside a declaration");
        }
    }
}
