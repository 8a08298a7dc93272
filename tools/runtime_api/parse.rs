//! Reads the marked declarations of a header. It knows only the C that those are written in, and
//! fails the build on any other.

use super::{Api, Declarator, Function};

type Parsed<T> = Result<T, String>;

/// The marks of a parameter or a result, and the variant of `Role` for each.
const ROLES: [(&str, &str); 5] = [
    ("RAW", "Raw"),
    ("FREED", "Freed"),
    ("WRITTEN", "Written"),
    ("STORED", "Stored"),
    ("OWNED", "Owned"),
];

/// The further marks of a primitive's parameter or result.
const PASSINGS: [&str; 2] = ["NULLABLE", "SHOWN"];

pub fn header(api: &mut Api, path: &str, text: &str, prefix: &str) -> Parsed<()> {
    let code = without_directives(&without_comments(text));
    let tokens = tokens(&code);
    for (index, token) in tokens.iter().enumerate() {
        let after = &tokens[index + 1..];
        match token.strip_prefix(prefix) {
            Some("API" | "INLINE" | "FORCE_INLINE") => {
                api.functions.push(function(after, path, prefix)?);
            }
            Some("BUILTIN" | "INLINE_BUILTIN") => {
                api.functions.push(Function { is_builtin: true, ..function(after, path, prefix)? });
            }
            Some("PRIMITIVE" | "INLINE_PRIMITIVE") => {
                let function = function(after, path, prefix)?;
                if function.effects.iter().any(|effect| effect == "CHECKS") {
                    return Err(format!("the primitive `{}` cannot check", function.head.name));
                }
                api.functions.push(Function { is_primitive: true, ..function });
            }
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
    let list = split_at(after, ")")?.0;
    let fixed = list.strip_suffix(&[",", ".", ".", "."]).unwrap_or(list);
    let mut params = Vec::new();
    if fixed != ["void"] {
        for param in fixed.split(|token| *token == ",") {
            if let Some(mark) = marks(param, prefix).find(|mark| is_effect(mark)) {
                return Err(format!("`{prefix}{mark}` is no mark of a parameter"));
            }
            params.push(declarator(param, prefix)?);
        }
    }
    let effects = marks(head, prefix).filter(|mark| is_effect(mark)).map(String::from);
    Ok(Function {
        header: header.into(),
        head: declarator(head, prefix)?,
        params,
        is_variadic: fixed.len() < list.len(),
        is_builtin: false,
        is_primitive: false,
        effects: effects.collect(),
    })
}

/// The marks among `tokens`, without their prefix.
fn marks<'t>(tokens: &[&'t str], prefix: &str) -> impl Iterator<Item = &'t str> {
    tokens.iter().filter_map(move |token| token.strip_prefix(prefix))
}

fn is_effect(mark: &str) -> bool {
    role(mark).is_none() && !PASSINGS.contains(&mark)
}

fn role(mark: &str) -> Option<&'static str> {
    ROLES.iter().find(|(name, _)| *name == mark).map(|&(_, variant)| variant)
}

fn declarator(tokens: &[&str], prefix: &str) -> Parsed<Declarator> {
    let (base, stars, name) = match tokens {
        [.., base, "*", "*", name] => (base, 2, name),
        [.., base, "*", name] => (base, 1, name),
        [.., base, name] => (base, 0, name),
        _ => return Err(format!("`{}` is not a type and a name", tokens.join(" "))),
    };
    let mut roles = marks(tokens, prefix).filter_map(role);
    let role = roles.next().unwrap_or("Plain");
    if roles.next().is_some() {
        return Err(format!("`{name}` has more than one role"));
    }
    let [is_nullable, is_shown] = PASSINGS.map(|it| marks(tokens, prefix).any(|mark| mark == it));
    let (name, base) = (name.to_string(), base.to_string());
    Ok(Declarator { name, base, stars, role, is_nullable, is_shown })
}

fn known(api: &mut Api, tokens: &[&str], header: &str) -> Parsed<()> {
    match tokens {
        ["enum", ..] | ["typedef", "enum", ..] => enumerators(api, braced(tokens)?)?,
        ["typedef", "struct" | "union", name, ..] => {
            api.structures.push((name.to_string(), declared_names(braced(tokens)?)));
        }
        ["typedef", _, "(", "*", name, ..] => api.function_types.push(name.to_string()),
        ["extern", ..] => {
            for name in declared_names(split_at(tokens, ";")?.0) {
                api.globals.push((name, header.into()));
            }
        }
        _ => return Err("only an enum, a type or a global can be marked as known".into()),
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
