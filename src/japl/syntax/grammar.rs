//! The generated parser, and a way to take its results apart.

use std::iter::Peekable;

use pest::Parser;
use pest::iterators::Pairs;

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/japl.pest"]
struct Grammar;

pub type Pair<'s> = pest::iterators::Pair<'s, Rule>;

/// Matches `rule` at the start of `text`. An entry rule fails only if the stack runs out.
pub fn read(rule: Rule, text: &str) -> Option<Pair<'_>> {
    Grammar::parse(rule, text).ok()?.next()
}

/// The parts of a rule that has no `missing_*` among them.
pub struct Parts<'s>(Peekable<Pairs<'s, Rule>>);

impl<'s> Parts<'s> {
    pub fn of(pair: Pair<'s>) -> Self {
        Self(pair.into_inner().peekable())
    }

    /// The next part, which the grammar requires.
    pub fn required(&mut self) -> Pair<'s> {
        self.0.next().expect("the grammar has no rule without this part")
    }

    /// The next part, if it is a `rule`.
    pub fn optional(&mut self, rule: Rule) -> Option<Pair<'s>> {
        self.0.next_if(|part| part.as_rule() == rule)
    }

    pub fn peek(&mut self) -> Option<&Pair<'s>> {
        self.0.peek()
    }
}

impl<'s> Iterator for Parts<'s> {
    type Item = Pair<'s>;

    fn next(&mut self) -> Option<Pair<'s>> {
        self.0.next()
    }
}
