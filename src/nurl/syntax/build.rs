//! Turns the pairs of grammars/nurl.pest into `nurl-parsed`, and its faults into diagnostics.
//!
//! Most rules have their form's children in their form's order. A fault leaves `.` in its place.

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;
use rustc_hash::FxHashSet;

use super::faults::{self, SyntaxError};
use super::{File, Grammar, Rule, survey};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::limits::{ELSE_BLOCKS, SOURCE_NESTING};
use crate::nif::{Ident, Name, Node, Pos, Tag, nif};
use crate::nurl::edition::{Edition, Leniency};
use crate::nurl::parsed::Expr;
use crate::nurl::{later, reading};

/// How much text before a fault is searched for the syntax of a later version.
const LOOK_BACK: usize = 200;

/// Reading stops after so many faults, reported or not.
const MOST_FAULTS: usize = 10_000;

pub fn file(file: &File, type_names: &FxHashSet<&str>, diagnostics: &mut Diagnostics) -> Node {
    let marked = survey::mark(&file.source.text, &file.tokens, type_names);
    let mut builder = Builder {
        file,
        diagnostics,
        base: 0,
        depth: Depth::default(),
        faults: 0,
        faulty_line: 0,
        recovering: false,
    };
    let decls = builder.program(&marked);
    let tag = Tag::new(if file.built_in { "library" } else { "file" });
    nif!(file.source.pos(0) => ({tag} {file.source.name.as_bytes()} {file.edition.name()} {..decls}))
}

struct Builder<'b> {
    file: &'b File,
    diagnostics: &'b mut Diagnostics,
    /// The offset of the declaration that is being read, which its spans count from.
    base: usize,
    depth: Depth,
    faults: usize,
    /// The line of the last error. One fault often causes more, so a line gets one error.
    faulty_line: i32,
    /// Whether nothing sound has been read since the last fault.
    recovering: bool,
}

/// How many constructs enclose the present one.
#[derive(Clone, Copy, Default)]
struct Depth {
    levels: usize,
    /// Those that are `{ ? … }` as a second arm, which is NURL's `else if`.
    else_blocks: usize,
}

fn tag_of(rule: Rule) -> &'static str {
    match rule {
        Rule::foreign => "ffi",
        Rule::function => "func",
        Rule::structure => "object",
        Rule::field => "fld",
        Rule::enumeration => "variants",
        Rule::variant => "variant",
        Rule::global => "global",
        Rule::interface => "trait",
        Rule::implementation => "impl",
        Rule::type_params => "typevars",
        Rule::params => "params",
        Rule::param => "param",
        Rule::foreign_params => "fields",
        Rule::mutable => "mut",
        Rule::binding => "let",
        Rule::assignment => "asgn",
        Rule::defer => "defer",
        Rule::binary => "binary",
        Rule::negation => "not",
        Rule::complement => "complement",
        Rule::leave => "ret",
        Rule::attempt => "try",
        Rule::member => "member",
        Rule::size_of => "sizeof",
        Rule::branch => "branch",
        Rule::call => "call",
        Rule::type_args => "typeargs",
        Rule::aggregate => "aggregate",
        Rule::slice => "array",
        Rule::closure => "closure",
        Rule::selection => "match",
        Rule::arm => "arm",
        Rule::binders => "binders",
        Rule::pointer_type => "ptr",
        Rule::option_type => "option",
        Rule::slice_type => "slice",
        Rule::result_type => "result",
        Rule::function_type => "functype",
        Rule::generic_type => "inst",
        _ => "block",
    }
}

impl<'b> Builder<'b> {
    fn program(&mut self, marked: &str) -> Vec<Node> {
        let mut decls = Vec::new();
        while self.base < marked.len() && !self.gives_up() {
            match Grammar::parse(Rule::program, &marked[self.base..]).map(|mut it| it.next()) {
                Ok(Some(next)) => {
                    let length = next.as_span().end();
                    decls.append(&mut self.children(next));
                    self.base += length;
                }
                Ok(None) => break,
                // The grammar is total, so only pest's guard on the stack can have stopped it.
                Err(error) => {
                    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                    self.report(self.pos(self.base + at), SyntaxError::Nesting);
                    break;
                }
            }
        }
        decls
    }

    fn gives_up(&self) -> bool {
        self.faults > MOST_FAULTS && self.diagnostics.errors() > 0
    }

    fn children(&mut self, pair: Pair<'_, Rule>) -> Vec<Node> {
        let parent = pair.as_rule();
        let mut nodes = Vec::new();
        for child in pair.into_inner() {
            let (rule, start) = (child.as_rule(), self.base + child.as_span().start());
            if let Some(expected) = faults::expected(rule, parent) {
                self.fault(rule, parent, start, expected);
                nodes.extend((rule != Rule::stray).then(|| nif!(self.pos(start) => .)));
            } else if (parent, rule) == (Rule::conditional, Rule::block) && is_else_block(&child) {
                nodes.push(self.else_block(child));
            } else if !matches!(rule, Rule::EOI | Rule::size_keyword) {
                self.recovering &= !matches!(parent, Rule::program | Rule::block | Rule::selection);
                self.push(child, &mut nodes);
            }
        }
        nodes
    }

    /// Neither the block nor the conditional in it is a level of nesting.
    fn else_block(&mut self, block: Pair<'_, Rule>) -> Node {
        let (at, outer) = (self.pos(self.base + block.as_span().start()), self.depth);
        if outer.else_blocks == ELSE_BLOCKS {
            self.report(at, SyntaxError::ElseBlocks);
            return nif!(at => (block));
        }
        self.depth = Depth { levels: outer.levels - 1, else_blocks: outer.else_blocks + 1 };
        let body = self.children(block);
        self.depth = outer;
        nif!(at => (block {..body}))
    }

    fn push(&mut self, pair: Pair<'_, Rule>, nodes: &mut Vec<Node>) {
        let (rule, span) = (pair.as_rule(), pair.as_span());
        let start = self.base + span.start();
        let at = self.pos(start);
        let text: &'b str = &self.file.source.text[start..self.base + span.end()];
        let node = match rule {
            Rule::word if text.contains(':') => {
                nif!(at => {Ident(Name::new(text.replace("::", "__")))})
            }
            Rule::word => nif!(at => {Ident(Name::new(text))}),
            Rule::integer | Rule::closure_part => self.integer(at, text),
            Rule::float => nif!(at => {text.parse::<f64>().unwrap_or_default()}),
            Rule::string => nif!(at => {&unescape(text, self.file.edition)[..]}),
            Rule::boolean => nif!(at => {text == "T"}),
            Rule::operator => nif!(at => {text}),
            Rule::absent | Rule::no_operand => nif!(at => .),
            _ if self.depth.levels >= SOURCE_NESTING => {
                self.report(at, SyntaxError::Nesting);
                nif!(at => (block))
            }
            _ => {
                self.depth.levels += 1;
                let children = self.children(pair);
                self.depth.levels -= 1;
                let node = self.compound(rule, start, children, nodes);
                self.check_operands(&node, text);
                node
            }
        };
        nodes.push(node);
    }

    /// The node of a rule with parts. A statement that turns out to be two puts the first in `before`.
    fn compound(
        &mut self,
        rule: Rule,
        start: usize,
        parts: Vec<Node>,
        before: &mut Vec<Node>,
    ) -> Node {
        let at = self.pos(start);
        match (rule, &parts[..]) {
            (Rule::import, [written, alias]) => {
                let path = self.file.imports.get(&start).map(|path| path.as_bytes());
                nif!(at => (import {written} {alias} {path}))
            }
            (Rule::header, [head @ .., body]) if body.is_empty() => nif!(at => (header {..head})),
            (Rule::header, _) => nif!(at => (func {..parts})),
            (Rule::conditional, [branches @ .., otherwise]) => {
                nif!(at => (cond (branches {..branches}) {otherwise}))
            }
            (Rule::while_loop, [operand]) => nif!(at => (complement {operand})),
            (Rule::while_loop, _) => nif!(at => (while {..parts})),
            (Rule::for_each, [operand, next]) => {
                if next.as_ident().is_some() && next.pos().line == at.line {
                    self.report(at, SyntaxError::LoopWithoutBlock);
                }
                before.push(nif!(at => (complement {operand})));
                next.clone()
            }
            (Rule::for_each, _) => nif!(at => (foreach {..parts})),
            (Rule::cast, [_, _, _]) => nif!(at => (closurepart {..parts})),
            (Rule::cast, _) => nif!(at => (cast {..parts})),
            (Rule::enum_type, [name]) => {
                self.lenient(Leniency::Silent, at, SyntaxError::BarInType);
                name.clone()
            }
            (Rule::arm, [.., body]) if is_statement(body) => {
                self.lenient(Leniency::Silent, body.pos(), SyntaxError::StatementInArm);
                nif!(at => (arm {..parts}))
            }
            _ => Node::tree(at, Tag::known(tag_of(rule)), parts),
        }
    }

    fn integer(&mut self, at: Pos, text: &str) -> Node {
        match (text.parse::<i64>(), text.parse::<u64>()) {
            (Ok(value), _) => nif!(at => {value}),
            (_, Ok(value)) => nif!(at => {value}),
            _ => {
                self.report(at, SyntaxError::HugeInteger);
                nif!(at => 0)
            }
        }
    }

    /// Reports a construct that ran out of operands, at the operator that is likeliest to be short.
    fn check_operands(&mut self, node: &Node, text: &str) {
        let lacks_subject =
            matches!(Expr::of(node), Expr::Match { subject, .. } if subject.is_empty());
        let is_short = node.children().last().is_some_and(Node::is_empty) || lacks_subject;
        if !is_short || self.recovering || matches!(Expr::of(node), Expr::Branch { .. }) {
            return;
        }
        let Some((mark, operands)) = reading::operands(node) else { return };
        self.recovering = true;
        if let Some(feature) = text.get(..2).and_then(later::feature).filter(|_| mark.len() == 1) {
            return self.report(node.pos(), feature.into());
        }
        let (at, mark, has) = match operands.first().and_then(|first| swallower(first)) {
            Some((operator, mark, has)) => (operator.pos(), mark, has),
            None => (last_mark(node), mark, operands.iter().filter(|one| !one.is_empty()).count()),
        };
        let mut error = Diagnostic::error(
            at,
            SyntaxError::Short { takes: faults::takes(&mark), mark: mark.clone(), has },
        )
        .help(format_args!("it was read as: {}", reading::show(node)));
        if let Some(missing) = operands.iter().find(|operand| operand.is_empty()) {
            error = error.also(missing.pos(), "no operand can start here");
        }
        match mark.as_str() {
            "?" => error = error.help("write `{}` for an arm that does nothing"),
            "^" => error = error.help("`^ {}` returns from a function whose result is `v`"),
            _ => {}
        }
        self.emit(error);
    }

    fn fault(&mut self, rule: Rule, parent: Rule, offset: usize, expected: &'static str) {
        self.faults += 1;
        if self.gives_up() {
            return;
        }
        let (before, rest) = self.file.source.text.split_at(offset);
        let near = (offset.saturating_sub(LOOK_BACK)..offset).find_map(|from| before.get(from..));
        let at = self.pos(offset);
        let feature = faults::later_feature(rule, parent, near.unwrap_or(""), rest);
        if std::mem::replace(&mut self.recovering, true) && feature.is_none() {
            return;
        }
        let error = match (feature, faults::first_token(rest)) {
            (Some(feature), _) => feature.into(),
            (_, word @ ("T" | "F" | "Z")) if rule == Rule::no_name => {
                SyntaxError::Reserved(word.into())
            }
            (_, "{") if parent == Rule::param && self.has_lost_its_arrows(before) => {
                SyntaxError::LostArrow
            }
            _ => SyntaxError::Expected { expected, found: faults::found(rest) },
        };
        if parent == Rule::program && feature.is_none() {
            self.lenient(Leniency::Warned, at, error);
        } else {
            self.report(at, error);
        }
    }

    /// `@ f ? i {` reads as a parameter of type `?i` without a name.
    fn has_lost_its_arrows(&self, before: &str) -> bool {
        let line = before.rsplit('\n').next().unwrap_or(before);
        self.diagnostics.errors() == 0
            && line.contains(" ? ")
            && !self.file.source.text.contains('→')
    }

    fn lenient(&mut self, leniency: Leniency, at: Pos, error: SyntaxError) {
        if let Some(diagnostic) = self.file.edition.judge(leniency, at, error) {
            self.emit(diagnostic);
        }
    }

    fn report(&mut self, at: Pos, error: SyntaxError) {
        self.emit(Diagnostic::error(at, error));
    }

    fn emit(&mut self, diagnostic: Diagnostic) {
        let line = diagnostic.pos().line;
        // The first error is never held back, even by a warning on its line.
        if std::mem::replace(&mut self.faulty_line, line) != line || self.diagnostics.errors() == 0
        {
            self.diagnostics.report(diagnostic);
        }
    }

    fn pos(&self, offset: usize) -> Pos {
        self.file.source.pos(offset)
    }
}

fn is_else_block(block: &Pair<'_, Rule>) -> bool {
    let mut body = block.clone().into_inner().map(|statement| statement.as_rule());
    (body.next(), body.next()) == (Some(Rule::conditional), None)
}

fn is_statement(node: &Node) -> bool {
    matches!(
        Expr::of(node),
        Expr::Let { .. }
            | Expr::Assign { .. }
            | Expr::Defer { .. }
            | Expr::While { .. }
            | Expr::ForEach { .. }
    )
}

/// Where the last `?` of a chain stands, or else the node itself.
fn last_mark(node: &Node) -> Pos {
    match Expr::of(node) {
        Expr::If { branches, .. } => branches.children().last().unwrap_or(node).pos(),
        _ => node.pos(),
    }
}

/// The operator in a condition that took a block, which was meant to be an arm, for an operand.
fn swallower(cond: &Node) -> Option<(&Node, String, usize)> {
    let (mark, operands) = reading::operands(cond)?;
    match operands.iter().position(|operand| matches!(Expr::of(operand), Expr::Block { .. })) {
        Some(has) if !matches!(Expr::of(cond), Expr::If { .. }) => Some((cond, mark, has)),
        _ => operands.into_iter().find_map(swallower),
    }
}

/// The bytes of a string literal. A backslash before any other character stays.
fn unescape(literal: &str, edition: Edition) -> Vec<u8> {
    let mut rest = &literal.as_bytes()[1..literal.len() - 1];
    let mut bytes = Vec::with_capacity(rest.len());
    loop {
        let (byte, after) = match rest {
            [b'\\', b'n', after @ ..] => (b'\n', after),
            [b'\\', b't', after @ ..] => (b'\t', after),
            [b'\\', b'\\', after @ ..] => (b'\\', after),
            [b'\\', b'r', after @ ..] if edition == Edition::V1_7 => (b'\r', after),
            [byte, after @ ..] => (*byte, after),
            [] => return bytes,
        };
        bytes.push(byte);
        rest = after;
    }
}
