//! Finds in the tokens what the grammar cannot ask for, and marks the text with the answers.

use rustc_hash::FxHashSet;

use super::scan::{Token, is_word};

const TYPE_MARK: u8 = 1;
const CLOSURE_PART_MARK: u8 = 2;

/// The text of up to `N` tokens from `first` on, padded with empty strings.
fn window<'s, const N: usize>(text: &'s str, tokens: &[Token], first: usize) -> [&'s str; N] {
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
pub fn mark(text: &str, tokens: &[Token], type_names: &FxHashSet<&str>) -> String {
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
    for (index, token) in tokens.iter().enumerate() {
        match window::<3>(text, tokens, index) {
            ["}", ..] if token.depth == 0 => (type_params, closures) = Default::default(),
            ["@" | ":" | "%", _, "["] if token.depth <= 1 => {
                let inside = tokens[index + 3..].iter().map(|token| token.text(text));
                if inside.clone().find(|next| !is_word(next)) == Some("]") {
                    type_params.extend(inside.take_while(|next| is_word(next)));
                }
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
            _ => {}
        }
    }
    String::from_utf8(marked).expect("tokens are whole characters, and marks replace ASCII")
}

/// Whether these tokens after a `\` are the parameters of a closure.
fn starts_closure([first, second]: [&str; 2]) -> bool {
    matches!(first, "→" | "*" | "?" | "[" | "!") || (is_word(first) && is_word(second))
}
