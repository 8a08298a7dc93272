//! Reads the marked declarations of a header. It knows only the C that those are written in, and
//! fails the build on any other.

use super::{Api, Declarator, Function};

type Parsed<T> = Result<T, String>;

pub fn header(api: &mut Api, path: &str, text: &str, prefix: &str) -> Parsed<()> {
    let code = without_directives(&without_comments(text));
    let tokens = tokens(&code);
    for (index, token) in tokens.iter().enumerate() {
        let after = &tokens[index + 1..];
        match token.strip_prefix(prefix) {
            Some("API" | "INLINE") => api.functions.push(function(after, path, prefix)?),
            Some("KNOWN") => known(api, after, path)?,
            _ => {}
        }
    }
    Ok(())
}

fn without_comments(mut text: &str) -> String {
    let mut code = String::new();
    while let Some((before, comment)) = text.split_once("/*") {
        code += before;
        text = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    code + text
}

fn without_directives(text: &str) -> String {
    let joined = text.replace("\\\r\n", " ").replace("\\\n", " ");
    let lines: Vec<_> = joined.lines().filter(|line| !line.starts_with('#')).collect();
    lines.join("\n")
}

/// Words, and single characters of punctuation.
fn tokens(code: &str) -> Vec<&str> {
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    let (mut tokens, mut rest) = (Vec::new(), code.trim_start());
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|character| !is_in_word(character)).unwrap_or(rest.len());
        let (token, after) = rest.split_at(word.max(first.len_utf8()));
        tokens.push(token);
        rest = after.trim_start();
    }
    tokens
}

/// The tokens before the first `end`, and those after it.
fn split_at<'s, 't>(tokens: &'s [&'t str], end: &str) -> Parsed<(&'s [&'t str], &'s [&'t str])> {
    let index = tokens.iter().position(|token| *token == end);
    let index = index.ok_or_else(|| format!("a marked declaration lacks its `{end}`"))?;
    Ok((&tokens[..index], &tokens[index + 1..]))
}

fn function(tokens: &[&str], header: &str, prefix: &str) -> Parsed<Function> {
    let (head, after) = split_at(tokens, "(")?;
    let params = match split_at(after, ")")?.0 {
        ["void"] => Vec::new(),
        params => params.split(|token| *token == ",").map(declarator).collect::<Parsed<_>>()?,
    };
    let effects = head.iter().filter_map(|token| token.strip_prefix(prefix)).map(String::from);
    Ok(Function {
        header: header.into(),
        head: declarator(head)?,
        params,
        effects: effects.collect(),
    })
}

fn declarator(tokens: &[&str]) -> Parsed<Declarator> {
    let (base, name, is_pointer) = match tokens {
        [.., "*", "*", name] => ("void", name, true),
        [.., base, "*", name] => (*base, name, true),
        [.., base, name] => (*base, name, false),
        _ => return Err(format!("`{}` is not a type and a name", tokens.join(" "))),
    };
    Ok(Declarator { name: name.to_string(), base: base.into(), is_pointer })
}

fn known(api: &mut Api, tokens: &[&str], header: &str) -> Parsed<()> {
    match tokens {
        ["enum", ..] | ["typedef", "enum", ..] => enumerators(api, braced(tokens)?)?,
        ["typedef", "struct" | "union", name, ..] => {
            api.structures.push((name.to_string(), declared_names(braced(tokens)?)));
        }
        ["extern", ..] => {
            for name in declared_names(split_at(tokens, ";")?.0) {
                api.globals.push((name, header.into()));
            }
        }
        _ => return Err("only an enum, a structure or a global can be marked as known".into()),
    }
    Ok(())
}

fn braced<'s, 't>(tokens: &'s [&'t str]) -> Parsed<&'s [&'t str]> {
    Ok(split_at(split_at(tokens, "{")?.1, "}")?.0)
}

/// The names in `int a, *b; bool c;`.
fn declared_names(tokens: &[&str]) -> Vec<String> {
    let declarators = tokens.split(|token| matches!(*token, "," | ";"));
    declarators.filter_map(|declarator| Some(declarator.last()?.to_string())).collect()
}

fn enumerators(api: &mut Api, tokens: &[&str]) -> Parsed<()> {
    let mut next = 0;
    for enumerator in tokens.split(|token| *token == ",") {
        let (name, value) = match enumerator {
            [name] => (name, next),
            [name, "=", value] => (name, evaluate(api, value)?),
            _ => return Err(format!("`{}` is not an enumerator", enumerator.join(" "))),
        };
        api.constants.push((name.to_string(), value));
        next = value + 1;
    }
    Ok(())
}

/// The value of a decimal number, or of a constant that was read before.
fn evaluate(api: &Api, token: &str) -> Parsed<i64> {
    let constant = api.constants.iter().find(|(name, _)| name == token);
    let value = constant.map(|&(_, value)| value).or(token.parse().ok());
    value.ok_or_else(|| format!("the value of `{token}` is not known here"))
}
