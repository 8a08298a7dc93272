//! Finds in the tokens what the grammar cannot ask for, and marks the text with the answers.

use rustc_hash::FxHashSet;

use super::scan::{Token, is_word};
use crate::nurl::edition::{Edition, Feature};

const TYPE_MARK: u8 = 1;
const CLOSURE_PART_MARK: u8 = 2;
const PREFIX_MARK: u8 = 3;
const JUMP_MARK: u8 = 4;
const DOUBLED_MARK: u8 = 5;
const INOUT_MARK: u8 = 6;

/// The text of up to `N` tokens from `first` on, padded with empty strings.
pub fn window<'s, const N: usize>(text: &'s str, tokens: &[Token], first: usize) -> [&'s str; N] {
    std::array::from_fn(|ahead| tokens.get(first + ahead).map_or("", |token| token.text(text)))
}

fn top_level(tokens: &[Token]) -> impl Iterator<Item = usize> {
    (0..tokens.len()).filter(|&index| tokens[index].depth == 0)
}

/// The offset and the path of each import.
pub fn imports<'s>(text: &'s str, tokens: &[Token]) -> impl Iterator<Item = (usize, &'s str)> {
    top_level(tokens).filter_map(move |index| match window(text, tokens, index) {
        ["$", path] => Some((tokens[index].start(), path.strip_prefix('`')?.strip_suffix('`')?)),
        _ => None,
    })
}

/// The structs and enums that a file declares.
pub fn type_names<'s>(text: &'s str, tokens: &[Token]) -> impl Iterator<Item = &'s str> {
    top_level(tokens).filter_map(move |index| match window(text, tokens, index) {
        [":", "|", name, _] | [":", name, "{" | "[", _] | [":", "~", name, "{"]
            if is_word(name) =>
        {
            Some(name)
        }
        _ => None,
    })
}

/// The tokens in their places, among spaces, with the marks that grammars/nurl.pest reads.
pub fn mark(
    text: &str,
    tokens: &[Token],
    type_names: &FxHashSet<&str>,
    edition: Edition,
) -> String {
    let mut marked = vec![b' '; text.len()];
    for token in tokens {
        let bytes = token.text(text).as_bytes();
        marked[token.start()..][..bytes.len()].copy_from_slice(bytes);
    }
    // Both belong to the declaration that is being passed.
    let mut type_params = FxHashSet::default();
    let mut closures = FxHashSet::default();
    // For each open `(`, whether it starts a function type.
    let mut parentheses = Vec::new();
    let (has_keywords, mut in_trait) = (edition.has(Feature::Keywords), false);
    for (index, token) in tokens.iter().enumerate() {
        if token.depth == 0 {
            in_trait = match token.text(text) {
                "@" | "}" => false,
                word => in_trait || word == "%",
            };
        }
        match window::<3>(text, tokens, index) {
            ["}", ..] if token.depth == 0 => (type_params, closures) = Default::default(),
            ["@" | ":" | "%", _, "["] if token.depth <= 1 => {
                let inside = tokens[index + 3..].iter().map(|token| token.text(text));
                let is_inside = |next: &&str| is_word(next) || *next == ":";
                if inside.clone().find(|next| !is_inside(next)) == Some("]") {
                    type_params.extend(inside.take_while(is_inside).filter(|next| is_word(next)));
                }
            }
            ["type", name, _] if has_keywords && token.depth == 1 && in_trait => {
                type_params.insert(name);
            }
            ["(", next, _] => parentheses.push(next == "@"),
            [")", name, _] => closures.extend(parentheses.pop().filter(|&is| is).map(|_| name)),
            [":" | "~", name, "\\"] if starts_closure(window(text, tokens, index + 3)) => {
                closures.insert(name);
            }
            ["#", ..] => {
                let stars = tokens[index + 1..].iter().take_while(|next| next.text(text) == "*");
                let operand = index + stars.count() + 2;
                if let [name, "0" | "1"] = window(text, tokens, operand)
                    && closures.contains(name)
                {
                    marked[tokens[operand + 1].start()] = CLOSURE_PART_MARK;
                }
            }
            ["T" | "F" | "Z", ..] => {}
            [word, ..] if type_names.contains(word) || type_params.contains(word) => {
                marked[token.start()] = TYPE_MARK;
            }
            [word, ..] if has_keywords && is_later_type(word, type_names) => {
                marked[token.start()] = TYPE_MARK;
            }
            _ => {}
        }
    }
    if has_keywords {
        mark_keywords(text, tokens, &mut marked);
    }
    String::from_utf8(marked).expect("tokens are whole characters, and marks replace ASCII")
}

/// Whether a word is a sized type, or a type under the alias of its file.
fn is_later_type(word: &str, type_names: &FxHashSet<&str>) -> bool {
    let unaliased = word.rsplit_once("::").map(|(_, name)| name);
    is_later_base_type(word) || unaliased.is_some_and(|name| type_names.contains(name))
}

pub fn is_later_base_type(word: &str) -> bool {
    Feature::of_word(word) == Some(Feature::SizedNumbers)
        || matches!(word, "i64" | "f64" | "v128" | "v256" | "v512")
}

fn mark_keywords(text: &str, tokens: &[Token], marked: &mut [u8]) {
    let mut previous = "";
    let mut next_free = 0;
    for (index, token) in tokens.iter().enumerate() {
        let (start, [word, next]) = (token.start(), window(text, tokens, index));
        let is_prefixed = next == "@" || is_prefix(next);
        marked[start] = match word {
            "break" | "continue" => JUMP_MARK,
            "inout" if token.depth == 0 => INOUT_MARK,
            "raw" if token.depth == 0 && (is_prefixed || next == ":") => PREFIX_MARK,
            "v4" if previous == "simd" && is_prefixed => PREFIX_MARK,
            _ if is_prefix(word) && (token.depth == 0 || is_prefixed) => PREFIX_MARK,
            "^" | "&" | "|" if start >= next_free && text[start + 1..].starts_with(word) => {
                next_free = start + 2;
                DOUBLED_MARK
            }
            _ => marked[start],
        };
        previous = word;
    }
}

fn is_prefix(word: &str) -> bool {
    matches!(word, "pub" | "unsafe" | "inline" | "simd")
}

/// Whether these tokens after a `\` are the parameters of a closure.
fn starts_closure([first, second]: [&str; 2]) -> bool {
    matches!(first, "→" | "*" | "?" | "[" | "!") || (is_word(first) && is_word(second))
}
