//! Chooses the `.i` and `.k` substitutions that make a file shorter.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::cursor::BASE_62;
use super::event::{Atom, Head, Opening, Sink};

type Counts = FxHashMap<Box<[u8]>, usize>;
type Aliases = FxHashMap<Box<[u8]>, Box<[u8]>>;

/// How often each name and each tag occurs.
#[derive(Default)]
pub(super) struct Census {
    names: Counts,
    tags: Counts,
}

pub(super) struct Abbreviations {
    names: Aliases,
    tags: Aliases,
}

/// What a directive costs besides its two names: `(.i  )` and a line break.
const DIRECTIVE_BYTES: usize = 7;

impl Census {
    pub fn choose(self) -> Abbreviations {
        Abbreviations { names: choose(&self.names), tags: choose(&self.tags) }
    }
}

/// Gives the shortest aliases to the most frequent names, where that pays for the directive.
fn choose(counts: &Counts) -> Aliases {
    let mut candidates: Vec<_> = counts.iter().filter(|&(_, &count)| count > 1).collect();
    candidates.sort_unstable_by_key(|&(name, &count)| (Reverse(count), name));
    let mut free = (0..).map(alias).filter(|alias| !counts.contains_key(alias)).peekable();
    let pays = |name: &[u8], count: usize, alias: &[u8]| {
        count * name.len().saturating_sub(alias.len()) > name.len() + alias.len() + DIRECTIVE_BYTES
    };
    candidates
        .into_iter()
        .filter_map(|(name, &count)| {
            Some((name.clone(), free.next_if(|alias| pays(name, count, alias))?))
        })
        .collect()
}

/// The identifiers of letters, shortest first.
fn alias(mut index: usize) -> Box<[u8]> {
    let letters = &BASE_62[10..];
    let mut alias = vec![letters[index % letters.len()]];
    while index >= letters.len() {
        index = index / letters.len() - 1;
        alias.push(letters[index % letters.len()]);
    }
    alias.into()
}

/// An alias reads back as a symbol if its name has a dot after the first byte.
fn reads_as_symbol(name: &[u8]) -> bool {
    name.iter().skip(1).any(|&byte| byte == b'.')
}

impl Abbreviations {
    #[inline]
    pub fn of_name(&self, name: &[u8], is_symbol: bool) -> Option<&[u8]> {
        Some(self.names.get(name).filter(|_| reads_as_symbol(name) == is_symbol)?)
    }

    #[inline]
    pub fn of_tag(&self, tag: &[u8]) -> Option<&[u8]> {
        Some(self.tags.get(tag)?)
    }

    /// The name of each directive, its alias, and what that stands for.
    pub fn directives(&self) -> impl Iterator<Item = (&[u8], &[u8], Atom<'_>)> {
        let tags = sorted(&self.tags).map(|(alias, tag)| (&b"k"[..], alias, Atom::Ident(tag)));
        tags.chain(sorted(&self.names).map(|(alias, name)| {
            let atom = if reads_as_symbol(name) { Atom::Sym(name) } else { Atom::Ident(name) };
            (&b"i"[..], alias, atom)
        }))
    }
}

fn sorted(aliases: &Aliases) -> impl Iterator<Item = (&[u8], &[u8])> {
    let mut pairs: Vec<_> = aliases.iter().map(|(name, alias)| (&**alias, &**name)).collect();
    pairs.sort_unstable_by_key(|&(alias, _)| (alias.len(), alias));
    pairs.into_iter()
}

#[inline]
fn count(counts: &mut Counts, name: &[u8]) {
    match counts.get_mut(name) {
        Some(count) => *count += 1,
        None => drop(counts.insert(name.into(), 1)),
    }
}

impl Sink for Census {
    #[inline]
    fn open(&mut self, _: Head<'_>, opening: Opening<'_>) {
        if let Opening::Tag(tag) = opening {
            count(&mut self.tags, tag);
        }
    }

    #[inline]
    fn atom(&mut self, _: Head<'_>, atom: Atom<'_>) {
        if let Atom::Ident(name) | Atom::Sym(name) | Atom::Def(name) = atom {
            count(&mut self.names, name);
        }
    }

    #[inline]
    fn close(&mut self) {}
}
