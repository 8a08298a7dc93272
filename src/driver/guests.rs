//! Joins two front ends, for a program that imports files of another language. See
//! [`crate::bridge`].

use super::language::{AsGuest, LANGUAGES, Language, Reader};
use crate::bridge::{self, Guest};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::dialect::{Dialect, directive};
use crate::nif::{Module, Node};

pub fn are_in(host: &Module) -> bool {
    let is_parsed = |language: &&Language| language.dialect().map(|it| it.name) == host.dialect();
    LANGUAGES.iter().any(is_parsed) && host.root.children().iter().any(|it| guest_in(it).is_some())
}

/// `host` with the exports of each guest in its place, and their code attached.
pub fn translate(host: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let guests: Vec<&Node> = host.root.children().iter().filter_map(guest_in).collect();
    // So far one language can be a guest.
    let (dialect, translate) = language_of(guests[0], diagnostics)?;
    let mut programs = Vec::new();
    for guest in guests {
        language_of(guest, diagnostics)?;
        let Guest::Program { program, .. } = Guest::of(guest) else { continue };
        let mut program = Module::new(program.clone());
        if host.has(directive::UNCHECKED) {
            program.add(directive::UNCHECKED, None);
        }
        dialect.check(&program, diagnostics)?;
        programs.push(program);
    }
    let translated = translate(&programs, diagnostics)?;
    let mut exports = translated.exports.into_iter();
    let root = host.root.map_children(|module| {
        module.map_children(|part| match Guest::of(part) {
            Guest::Program { .. } => exports.next().expect("each guest has its exports"),
            _ => part.clone(),
        })
    });
    let mut host = host.with_root(root);
    bridge::attach(&mut host, &translated.code);
    Ok(host)
}

fn guest_in(module: &Node) -> Option<&Node> {
    module.children().last().filter(|last| matches!(Guest::of(last), Guest::Program { .. }))
}

fn language_of(
    guest: &Node,
    diagnostics: &mut Diagnostics,
) -> Result<(&'static Dialect, AsGuest), Failed> {
    let Guest::Program { dialect: named, .. } = Guest::of(guest) else {
        unreachable!("it is a guest")
    };
    for language in LANGUAGES {
        if let Reader::Program { dialect, guest: Some(translate), .. } = language.reader
            && dialect.name.as_bytes() == named
        {
            return Ok((dialect, translate));
        }
    }
    let message = format!("a program in `{}` cannot be imported", named.escape_ascii());
    Err(diagnostics.fail(Diagnostic::error(guest.pos(), message)))
}
