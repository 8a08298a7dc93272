//! The errors of syntax, and the words for what the grammar's `no_*` and `stray` rules matched.

use thiserror::Error;

use super::Rule;
use crate::limits::{ELSE_BLOCKS, SOURCE_NESTING};
use crate::nurl::edition::{EDITIONS, Later};

#[derive(Error, Debug)]
pub enum SyntaxError {
    #[error("this string is never closed by a backtick")]
    OpenString,
    #[error("NURL writes its arrow as `→` (U+2192), not `{0}`")]
    Arrow(String),
    #[error("strings are written between backticks, not between {0} quotes")]
    Quote(char),
    #[error("{0} is a typographic quote: strings are written between backticks")]
    Typographic(char),
    #[error("NURL has no commas: separate with spaces")]
    Comma,
    #[error("`{0}` cannot be in a name, which has only ASCII letters, digits and `_`")]
    Letter(char),
    #[error("this is a `→` that was read as Windows-1252 and saved again")]
    GarbledArrow,
    #[error("this file has no `→`: saving it in another encoding than UTF-8 turns each into `?`")]
    LostArrow,
    #[error("the character {} is not part of NURL", described(*.0))]
    Character(char),
    #[error("`{0}` is not a number: NURL has integers like `255` and floats like `1.0e3`")]
    Number(String),
    #[error("`{0}` is not a number here: hexadecimal and binary literals need edition 2")]
    Radix(String),
    #[error("this integer literal does not fit in 64 bits")]
    HugeInteger,
    #[error("this `{0}` is never closed")]
    Unclosed(char),
    #[error("this `{0}` closes nothing")]
    Unopened(char),
    #[error("the nesting is deeper than the limit of {SOURCE_NESTING} levels")]
    Nesting,
    #[error(
        "this chain of conditionals is past the limit of {ELSE_BLOCKS} nested blocks; \
         without the braces around each next `?` it has no limit"
    )]
    ElseBlocks,
    #[error("cannot find the imported file `{0}`")]
    ImportNotFound(String),
    #[error("there is no edition {0}: nifc has {editions}", editions = EDITIONS.join(", "))]
    Edition(String),
    #[error("expected {expected}, found {found}")]
    Expected { expected: &'static str, found: String },
    #[error("`{0}` is reserved and cannot be a name")]
    Reserved(String),
    #[error("`{mark}` is short of an operand: it takes {takes}, and has {has}")]
    Short { mark: String, takes: &'static str, has: usize },
    #[error("a for-each loop needs a block")]
    LoopWithoutBlock,
    #[error("the body of an arm is an expression, so a statement needs `{{ }}` around it")]
    StatementInArm,
    #[error("an enum is named without `|` where it is used as a type")]
    BarInType,
    #[error("{0}")]
    Later(Later),
    #[error("{what} is out of scope for nifc, which leaves out {part}")]
    LeftOut { what: String, part: &'static str },
}

/// A character may be invisible, or look like another.
fn described(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match unicode_names2::name(character).filter(|_| !character.is_ascii()) {
        Some(name) => format!("`{}` ({code} {name})", character.escape_debug()),
        None => format!("`{}` ({code})", character.escape_debug()),
    }
}

/// What should stand where `fault` matched within `parent`. `None` if the rule is no fault.
pub fn expected(fault: Rule, parent: Rule) -> Option<&'static str> {
    Some(match (fault, parent) {
        (Rule::no_name, Rule::call) => "the name of a function",
        (Rule::no_name, Rule::param) => "the parameter's name after its type",
        (Rule::no_name, Rule::binding | Rule::global) => "the variable's name after its type",
        (Rule::no_name, _) => "a name",
        (Rule::no_type, _) => "a type",
        (Rule::no_block | Rule::no_arms, _) => "`{`",
        (Rule::no_arrow, Rule::arm) => "`→` after the pattern",
        (Rule::no_arrow, _) => "`→` and the result type",
        (Rule::no_bar, _) => "`|` after the element type",
        (Rule::no_bracket, _) => "`]`",
        (Rule::no_at, _) => "`@`",
        (Rule::no_literal, _) => "a literal as the global's value",
        (Rule::no_default, _) => "a literal or a constant as the default",
        (Rule::no_guard, _) => "the condition of the guard",
        (Rule::no_declaration, _) => "a declaration after its prefix",
        (Rule::no_path, _) => "a path between backticks",
        (Rule::no_library, _) => "the name of a library between backticks",
        (Rule::no_target, _) => "a variable or `. object field` to assign to",
        (Rule::no_operand, Rule::arm) => "the body of the arm",
        (Rule::stray, Rule::program) => "a declaration, which starts with one of `@ : % $ &`",
        (Rule::stray, Rule::block) => "a statement",
        (Rule::stray, Rule::call) => "an argument or `)`",
        (Rule::stray, Rule::aggregate) => "a value or `}`",
        (Rule::stray, Rule::selection) => "the pattern of an arm",
        (Rule::stray, Rule::structure) => "a field",
        (Rule::stray, Rule::enumeration) => "a variant",
        (Rule::stray, Rule::interface | Rule::implementation) => "a method, which starts with `@`",
        (Rule::stray, _) => "a type",
        _ => return None,
    })
}

/// The operands of the construct that `mark` starts, in words.
pub fn takes(mark: &str) -> &'static str {
    match mark {
        "?" => "3 (a condition and two arms)",
        "." => "2 (an object and a field or index)",
        "=" => "2 (a place and a value)",
        ":" => "1 after the name",
        "#" => "1 after the type",
        "!" | "~" | "^" | "\\" | "??" => "1",
        _ => "2",
    }
}

/// The token that starts `rest`, as a message names it.
pub fn found(rest: &str) -> String {
    match first_token(rest) {
        "" => "the end of the file".into(),
        "`" => "a string".into(),
        token => format!("`{token}`"),
    }
}

pub fn first_token(rest: &str) -> &str {
    let word = rest.find(|next: char| !next.is_ascii_alphanumeric() && next != '_');
    let first = rest.chars().next().map_or(0, char::len_utf8);
    &rest[..word.unwrap_or(rest.len()).max(first)]
}
