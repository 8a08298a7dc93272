//! Puts the grammar's error rules into words, and keeps quiet about those that only follow from
//! an earlier one.

use super::error::SyntaxError;
use super::file::Reader;
use super::grammar::{self, Pair, Rule};
use super::{Edition, is_name_character, is_word};
use crate::diagnostic::Diagnostic;

const NO_CONDITIONAL: &str = "there is no conditional expression: use an `if` statement";
const NO_DIVISION: &str = "this file is of edition 0.3, where `//` always starts a comment";

#[derive(Default)]
pub struct Recovery {
    pub stops_at_legacy_comment: bool,
    /// The offset of a `//` or `/*` that makes no sense in edition 0.4.
    pub legacy_comment: Option<usize>,
    /// The offset and the line of the last place where the grammar went wrong.
    last: Option<(usize, i32)>,
}

/// A place where the text departs from the grammar.
struct Slip {
    rule: Rule,
    offset: usize,
    /// The rule that it is a part of, and where that starts.
    within: Rule,
    start: usize,
}

impl Reader<'_> {
    /// Reports the syntax errors in `pair`. Only a sound pair can be made into a node.
    pub fn is_sound(&mut self, pair: &Pair<'_>) -> bool {
        let mut sound = true;
        for part in pair.clone().into_inner() {
            let rule = part.as_rule();
            if expectation(rule, pair.as_rule()).is_some() {
                let (offset, start) = (self.offset(&part), self.offset(pair));
                self.slip(&Slip { rule, offset, within: pair.as_rule(), start });
                sound = false;
            } else {
                sound &= self.is_sound(&part);
            }
        }
        sound
    }

    /// Reports a block that stands where the `;` of an expression statement belongs.
    pub fn unexpected_block(&mut self, block: &Pair<'_>, start: usize) {
        let (rule, within) = (Rule::missing_semicolon, Rule::expression_statement);
        self.slip(&Slip { rule, offset: self.offset(block), within, start });
    }

    fn slip(&mut self, slip: &Slip) {
        if self.gives_up() {
            return;
        }
        if self.recovery.stops_at_legacy_comment && is_legacy_comment(&self.text[slip.offset..]) {
            self.recovery.legacy_comment = Some(slip.offset);
            return;
        }
        let line = self.source.pos(slip.offset).line;
        let follows = self.recovery.last.is_some_and(|(last, last_line)| {
            last == slip.offset || last_line == line || {
                let before = self.end_of_previous_token(slip.offset);
                let carries_on = !self.text[..before].ends_with([';', '{', '}']);
                before <= last || carries_on && self.source.pos(before).line == last_line
            }
        });
        self.recovery.last = Some((slip.offset, line));
        if follows {
            self.errors += 1;
        } else {
            let diagnostic = self.describe(slip);
            self.recovery.last = Some((slip.offset, diagnostic.pos().line));
            self.report(diagnostic);
        }
    }

    fn describe(&self, slip: &Slip) -> Diagnostic {
        let (here, start) = (self.source.pos(slip.offset), self.source.pos(slip.start));
        let rest = &self.text[slip.offset..];
        let found = grammar::read(Rule::token, rest).map_or("", |token| token.as_str());
        let opener = self.text[slip.start..].chars().next().filter(|first| "([{".contains(*first));
        let opener = opener.filter(|_| is_closer(slip.rule));
        match (slip.rule, opener) {
            (Rule::too_deep, _) => return SyntaxError::TooDeep.at(here),
            (Rule::missing_quote, _) => {
                let quotes = self.text[slip.start..].trim_start_matches(['r', 'b', 'f']);
                let short = !quotes.starts_with("\"\"\"") && !quotes.starts_with("'''");
                return SyntaxError::UnclosedString { short }.at(start);
            }
            (_, Some(opener)) if found.is_empty() => {
                let error = SyntaxError::Unclosed(opener).at(start);
                let before = self.end_of_previous_token(slip.offset);
                return if self.hides_division(before) { error.help(NO_DIVISION) } else { error };
            }
            _ => {}
        }
        if let Some(error) = foreign_character(found) {
            return if found == "?" { error.at(here).help(NO_CONDITIONAL) } else { error.at(here) };
        }

        let expected = expectation(slip.rule, slip.within).unwrap_or_default();
        let error = SyntaxError::Expected { expected, found: describe_token(found) };
        // What is missing at the end of a line is reported there, not on the next line.
        let before = self.end_of_previous_token(slip.offset);
        let gap = self.source.pos(before);
        let ends_line = slip.rule != Rule::stray && (gap.line != here.line || found.is_empty());
        let mut diagnostic = error.at(if ends_line { gap } else { here });
        if let Some(opener) = opener {
            diagnostic = diagnostic.also(start, format_args!("this `{opener}` is still open"));
        }
        match self.hint(slip, found, before) {
            Some(hint) => diagnostic.help(hint),
            None => diagnostic,
        }
    }

    /// A guess at what was meant, mostly for habits from other languages.
    fn hint(&self, slip: &Slip, found: &str, before: usize) -> Option<&'static str> {
        let (earlier, rest) = (&self.text[..before], &self.text[slip.offset..]);
        let previous = &earlier[earlier.trim_end_matches(is_name_character).len()..];
        let statement = &self.text[slip.start..];
        let first = statement.split(|character| !is_name_character(character)).next()?;
        let adjacent = |left: char| before == slip.offset && earlier.ends_with(left);
        let same_line = !self.text[before..slip.offset].contains('\n');
        let ends_value = is_closer(slip.rule) || slip.rule == Rule::missing_semicolon;
        Some(match (slip.rule, found) {
            _ if is_legacy_comment(rest) => "a comment starts with `#` in edition 0.4",
            _ if self.hides_division(before) => NO_DIVISION,
            _ if ends_in_open_field(earlier) => {
                "this quote ends the f-string: use the other kind inside its fields"
            }
            (Rule::missing_field_end, "!") => "there are no conversions: write `{repr(value)}`",
            (Rule::missing_field_end, _) => "write `{{` for a brace",
            (_, "&") if adjacent('&') => "write `and`",
            (_, "|") if adjacent('|') => "write `or`",
            (_, "+") if adjacent('+') => "there is no `++`: write `+= 1`",
            (_, "=") if adjacent('=') => "write `==` or `!=`",
            (Rule::missing_expression, _) if earlier.ends_with("--") => {
                "there is no `--`: write `-= 1`"
            }
            (Rule::missing_expression, ".") => "a number starts with a digit, as in `0.5`",
            (Rule::missing_expression, "fun") => "a function without a name is `lambda(x) { ... }`",
            (Rule::missing_colon, ",") if slip.within == Rule::foreach_head => {
                "names to unpack go in parentheses: `foreach ((a, b) : pairs)`"
            }
            (Rule::missing_colon, _) | (Rule::missing_semicolon, "in")
                if matches!(slip.within, Rule::foreach_head | Rule::for_start) =>
            {
                "write `foreach (name: collection)`"
            }
            (_, "in") => "there is no `in`: write `collection.contains(item)`",
            (_, "not") if rest.split_whitespace().nth(1) == Some("in") => {
                "there is no `not in`: write `not collection.contains(item)`"
            }
            (_, "for") if is_closer(slip.rule) && same_line => {
                "there are no comprehensions: use `foreach`, or `map` and `filter`"
            }
            (_, "if") if ends_value && same_line && has_bare_else(rest) => NO_CONDITIONAL,
            (Rule::missing_name, "inf" | "nan") if earlier.ends_with("math.") => {
                "`inf` and `nan` are literals, and need no module"
            }
            (Rule::missing_block, _) if slip.within == Rule::lambda => {
                "the body of a lambda is a block: `lambda(x) { return x; }`"
            }
            (Rule::missing_open_paren, _) => "the head of a statement goes in parentheses",
            (Rule::missing_block, "(" | ":" | "extends") if first == "class" => {
                "parents are written `class Child < Parent`"
            }
            (Rule::missing_handler, "catch") => "write `except`",
            (Rule::stray, ";") => "there is no empty statement: remove the `;`",
            (Rule::stray, "else") => "no `if` or `try` comes just before it",
            (Rule::stray, "except") => "`except` follows a `try`, before its `else` and `finally`",
            (Rule::missing_semicolon, ",") => "a tuple, also one of names, goes in parentheses",
            (Rule::missing_semicolon, _) => match (first, previous) {
                (_, "with") => "there is no `with`: close the file in a `defer`",
                ("elif" | "elsif" | "elseif", _) => "write `else if`",
                (_, "def" | "fn" | "func" | "function") => "a function is declared with `fun`",
                (_, "let" | "local" | "val") => "a variable is declared with `var`",
                (_, "throw") => "write `raise`",
                (_, "new") => "there is no `new`: call the class",
                (_, "print") => "`print` is a function: write `print(value)`",
                _ => return None,
            },
            _ => return None,
        })
    }

    /// Whether a comment of 0.3 that looks like a floor division follows the token that ends here.
    fn hides_division(&self, end: usize) -> bool {
        let is_operand = self.text[..end].ends_with(|last| is_name_character(last) || last == ')');
        let after = self.source.text[end..].trim_start_matches(' ');
        self.edition == Edition::Legacy && is_operand && after.starts_with("//")
    }

    /// Goes back from the token at `offset` over white space and comments.
    fn end_of_previous_token(&self, offset: usize) -> usize {
        let mut end = offset;
        loop {
            let code = self.text[..end].trim_ascii_end();
            if !self.text[code.len()..offset].contains('\n') && offset < self.text.len() {
                return code.len();
            }
            let line_start = code.rfind('\n').map_or(0, |at| at + 1);
            match comment_start(&code[line_start..]) {
                Some(comment) => end = line_start + comment,
                None => return code.len(),
            }
        }
    }
}

/// What the grammar wanted in place of an error rule, and `None` for any other rule.
fn expectation(rule: Rule, within: Rule) -> Option<&'static str> {
    let is_list = matches!(
        within,
        Rule::arguments | Rule::parameters | Rule::pattern | Rule::list | Rule::braced
    );
    Some(match rule {
        Rule::missing_name => "a name",
        Rule::missing_expression => "an expression",
        Rule::missing_statement | Rule::stray => "a statement",
        Rule::missing_definition => "`var`, `const`, `fun` or `class`",
        Rule::missing_block => "`{`",
        Rule::missing_handler => "`except`, `else` or `finally`",
        Rule::missing_import => "`import`",
        Rule::missing_semicolon => "`;`",
        Rule::missing_colon => "`:`",
        Rule::missing_equals => "`=`",
        Rule::missing_open_paren => "`(`",
        Rule::missing_paren if is_list => "`,` or `)`",
        Rule::missing_paren => "`)`",
        Rule::missing_bracket if is_list => "`,` or `]`",
        Rule::missing_bracket => "`]`",
        Rule::missing_brace if is_list => "`,` or `}`",
        Rule::missing_brace | Rule::missing_field_end => "`}`",
        Rule::missing_quote => "a quote",
        Rule::too_deep => "less nesting",
        _ => return None,
    })
}

fn is_closer(rule: Rule) -> bool {
    matches!(rule, Rule::missing_paren | Rule::missing_bracket | Rule::missing_brace)
}

/// Whether an `else` comes before the statement ends, as in Python's `a if c else b`.
fn has_bare_else(text: &str) -> bool {
    let statement = text.split([';', '{', '\n']).next().unwrap_or(text);
    statement.split(|character| !is_name_character(character)).any(|word| word == "else")
}

/// Whether the last token of `text` is an f-string that ends within a field, as `f"{a["` does.
fn ends_in_open_field(text: &str) -> bool {
    let mut rest = text.rsplit('\n').next().unwrap_or(text);
    while let Some(token) = grammar::read(Rule::token, rest).map(|token| token.as_str()) {
        rest = &rest[token.len()..];
        if rest.is_empty() {
            // A slip inside a field comes before the closing quote.
            let is_whole = |quote| token[1..].starts_with(quote) && token.ends_with(quote);
            let is_f_string = token.starts_with('f') && (is_whole('"') || is_whole('\''));
            let fields = token.replace("{{", "");
            return is_f_string && fields.rfind('{') > fields.rfind('}');
        }
    }
    false
}

fn is_legacy_comment(text: &str) -> bool {
    text.starts_with("//") || text.starts_with("/*")
}

/// Where the comment on `line` starts, if it has one.
fn comment_start(line: &str) -> Option<usize> {
    line.find('#')?;
    let mut offset = 0;
    while !line[offset..].starts_with('#') {
        offset += grammar::read(Rule::token, &line[offset..])?.as_str().len();
    }
    Some(offset)
}

fn describe_token(token: &str) -> String {
    const LONGEST: usize = 40;
    match token {
        "" => "the end of the file".into(),
        _ if token.contains(['"', '\'']) => "a string".into(),
        _ if token.len() > LONGEST => format!("`{token:.LONGEST$}...`"),
        _ if is_word(token) && grammar::read(Rule::keyword, token).is_some() => {
            format!("the keyword `{token}`")
        }
        _ => format!("`{token}`"),
    }
}

/// The error for a token that is a character which JAPL has no use for.
fn foreign_character(token: &str) -> Option<SyntaxError> {
    let character = token.chars().next()?;
    let code = u32::from(character);
    if character.is_ascii_graphic() {
        return "$@?\\`".contains(character).then(|| SyntaxError::Character(format!("`{token}`")));
    }
    let described = match unicode_names2::name(character) {
        Some(name) if character.is_alphanumeric() || is_typographic_quote(character) => {
            format!("`{character}` (U+{code:04X} {name})")
        }
        Some(name) => format!("U+{code:04X} {name}"),
        None => format!("U+{code:04X}"),
    };
    Some(if is_typographic_quote(character) {
        SyntaxError::TypographicQuote(described)
    } else {
        SyntaxError::Character(described)
    })
}

fn is_typographic_quote(character: char) -> bool {
    matches!(character, '‘'..='‟' | '«' | '»' | '‹' | '›' | '′' | '″' | '´' | '＂' | '＇')
}
