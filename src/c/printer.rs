//! The state of printing one declaration, and the precedence of what is printed.

use std::borrow::Cow;
use std::cell::RefCell;

use pretty::{DocAllocator, Pretty};
use rustc_hash::FxHashMap;

use super::Unit;
use super::layout::{Arena, Ascii, Doc, filled, parenthesised, render};
use super::positions::Positions;
use crate::ir::scope::Scope;
use crate::nif::{Name, Pos};

/// Makes the documents of one proc, variable or type.
pub struct Printer<'a> {
    pub unit: &'a Unit<'a>,
    pub scope: &'a Scope<'a>,
    pub arena: &'a Arena<'a>,
    /// The C name of the declaration.
    pub owner: &'static str,
    pub locals: FxHashMap<Name, &'static str>,
    /// The globals that have been named, by their index in the program.
    pub uses: RefCell<Vec<usize>>,
    /// The functions and macros of headers that have been called.
    pub called: RefCell<Vec<&'static str>>,
    /// The strings that are too long for a literal, as arrays to put before the declaration.
    pub long_strings: RefCell<Vec<Doc<'a>>>,
    /// Only a proc of a module in several files has these.
    pub positions: Option<RefCell<Positions>>,
}

/// How tightly an expression binds, tightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Postfix,
    /// A compound literal, whose commas would split the argument of a macro.
    Literal,
    Unary,
    /// `!`, which compilers want in parentheses beside a comparison or a bitwise operator.
    Not,
    Product,
    Sum,
    /// Shifts and the bitwise operators, which they want in parentheses almost everywhere.
    Bitwise,
    Comparison,
    And,
    Or,
    Choice,
}

/// A C expression.
pub struct Code<'a> {
    pub doc: Doc<'a>,
    pub precedence: Precedence,
}

impl<'a> Code<'a> {
    pub fn new(precedence: Precedence, doc: Doc<'a>) -> Self {
        Self { doc, precedence }
    }

    /// The expression, in parentheses if it binds more loosely than `loosest`.
    pub fn within(self, loosest: Precedence) -> Doc<'a> {
        if self.precedence <= loosest { self.doc } else { parenthesised(self.doc) }
    }
}

impl<'a> Printer<'a> {
    pub fn new(unit: &'a Unit<'a>, scope: &'a Scope<'a>, arena: &'a Arena<'a>) -> Self {
        let (locals, uses, called, long_strings) = Default::default();
        Self { unit, scope, arena, owner: "", locals, uses, called, long_strings, positions: None }
    }

    pub fn text(&self, text: impl Into<Cow<'a, str>>) -> Doc<'a> {
        match text.into() {
            Cow::Borrowed(text) => Ascii(text).pretty(self.arena),
            text => self.arena.text(text),
        }
    }

    pub fn word(&self, text: impl Into<Cow<'a, str>>) -> Code<'a> {
        Code::new(Precedence::Postfix, self.text(text))
    }

    pub fn prefix(&self, operator: &'static str, operand: Doc<'a>) -> Code<'a> {
        Code::new(Precedence::Unary, self.text(operator).append(operand))
    }

    pub fn cast(&self, ty: impl Into<Cow<'a, str>>, value: Code<'a>) -> Code<'a> {
        Code::new(
            Precedence::Unary,
            parenthesised(self.text(ty)).append(value.within(Precedence::Not)),
        )
    }

    pub fn apply(&self, function: Doc<'a>, args: impl IntoIterator<Item = Doc<'a>>) -> Code<'a> {
        Code::new(Precedence::Postfix, function.append(parenthesised(filled(self.arena, args))))
    }

    /// Marks a line of C as standing for a place in the source.
    pub fn located(&self, at: Pos, line: Doc<'a>) -> Doc<'a> {
        if self.unit.options.line_directives { line.annotate(at) } else { line }
    }

    /// A document as one line, for where the C is put together as text.
    pub fn flat(&self, doc: Doc<'a>) -> String {
        let mut text = String::new();
        render(doc, true, &mut text);
        text.pop();
        text
    }
}
