//! Turns the pairs of grammars/nurl.pest into `nurl-parsed`.
//!
//! Most rules have their form's children in their form's order. A fault leaves `.` in its place.

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;
use rustc_hash::FxHashSet;

use super::faults::{self, SyntaxError};
use super::imports::Home;
use super::report::Reporter;
use super::{File, Grammar, Rule, scan, survey};
use crate::diagnostic::Diagnostics;
use crate::limits::{ELSE_BLOCKS, SOURCE_NESTING};
use crate::nif::{Ident, Name, Node, Pos, Tag, nif};
use crate::nurl::edition::{Edition, Feature};
use crate::nurl::left_out;
use crate::nurl::parsed::{Expr, feature_of};

/// The tree of a file, and whether it has a form that only edition 2 has.
pub fn file(
    file: &File,
    type_names: &FxHashSet<&str>,
    diagnostics: &mut Diagnostics,
) -> (Node, bool) {
    let marked = survey::mark(&file.source.text, &file.tokens, type_names, file.edition);
    let reporter = Reporter::new(file, diagnostics);
    let mut builder =
        Builder { file, reporter, base: 0, depth: Depth::default(), has_bare_return: false };
    let decls = builder.program(&marked);
    let tag = Tag::new(if file.home == Home::Program { "file" } else { "library" });
    let (path, edition) = (file.source.name.as_bytes(), file.edition.name());
    let tree = nif!(file.source.pos(0) => ({tag} {path} {edition} {..decls}));
    let (has_later_form, has_bare_return) =
        (builder.reporter.has_later_form, builder.has_bare_return);
    // Among other faults, a `^` without a value is as likely to be one more.
    (tree, has_later_form || (has_bare_return && diagnostics.errors() == 0))
}

struct Builder<'b> {
    file: &'b File,
    reporter: Reporter<'b>,
    /// The offset of the declaration that is being read, which its spans count from.
    base: usize,
    depth: Depth,
    has_bare_return: bool,
}

/// How many constructs enclose the present one.
#[derive(Clone, Copy, Default)]
struct Depth {
    levels: usize,
    /// Those that are `{ ? … }` as a second arm, which is NURL's `else if`.
    else_blocks: usize,
}

fn tag_of(rule: Rule) -> Tag {
    match rule {
        Rule::foreign => const { Tag::known("ffi") },
        Rule::function => const { Tag::known("func") },
        Rule::structure => const { Tag::known("object") },
        Rule::field | Rule::foreign_param => const { Tag::known("fld") },
        Rule::enumeration => const { Tag::known("variants") },
        Rule::variant => const { Tag::known("variant") },
        Rule::global => const { Tag::known("global") },
        Rule::interface => const { Tag::known("trait") },
        Rule::implementation => const { Tag::known("impl") },
        Rule::type_params => const { Tag::known("typevars") },
        Rule::params => const { Tag::known("params") },
        Rule::param => const { Tag::known("param") },
        Rule::foreign_params => const { Tag::known("fields") },
        Rule::mutable => const { Tag::known("mut") },
        Rule::binding => const { Tag::known("let") },
        Rule::assignment => const { Tag::known("asgn") },
        Rule::defer => const { Tag::known("defer") },
        Rule::binary => const { Tag::known("binary") },
        Rule::negation => const { Tag::known("not") },
        Rule::complement => const { Tag::known("complement") },
        Rule::leave => const { Tag::known("ret") },
        Rule::attempt => const { Tag::known("try") },
        Rule::member => const { Tag::known("member") },
        Rule::size_of => const { Tag::known("sizeof") },
        Rule::branch => const { Tag::known("branch") },
        Rule::call => const { Tag::known("call") },
        Rule::type_args => const { Tag::known("typeargs") },
        Rule::aggregate => const { Tag::known("aggregate") },
        Rule::slice => const { Tag::known("array") },
        Rule::closure => const { Tag::known("closure") },
        Rule::selection => const { Tag::known("match") },
        Rule::binders => const { Tag::known("binders") },
        Rule::pointer_type => const { Tag::known("ptr") },
        Rule::option_type => const { Tag::known("option") },
        Rule::slice_type => const { Tag::known("slice") },
        Rule::result_type => const { Tag::known("result") },
        Rule::function_type => const { Tag::known("functype") },
        Rule::generic_type => const { Tag::known("inst") },
        Rule::object_type => const { Tag::known("dyn") },
        Rule::passed => const { Tag::known("passed") },
        Rule::bounded => const { Tag::known("bounded") },
        Rule::supertraits => const { Tag::known("supertraits") },
        Rule::associated | Rule::type_binding => const { Tag::known("associated") },
        Rule::ellipsis => const { Tag::known("ellipsis") },
        Rule::named => const { Tag::known("named") },
        Rule::either => const { Tag::known("either") },
        _ => const { Tag::known("block") },
    }
}

impl<'b> Builder<'b> {
    fn program(&mut self, marked: &str) -> Vec<Node> {
        let mut decls = Vec::new();
        while self.base < marked.len() && !self.reporter.gives_up() {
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
                    self.reporter.report(self.pos(self.base + at), SyntaxError::Nesting);
                    break;
                }
            }
        }
        decls
    }

    fn children(&mut self, pair: Pair<'_, Rule>) -> Vec<Node> {
        let parent = pair.as_rule();
        let mut nodes = Vec::new();
        for child in pair.into_inner() {
            let (rule, start) = (child.as_rule(), self.base + child.as_span().start());
            if let Some(expected) = faults::expected(rule, parent) {
                self.reporter.fault(rule, parent, start, expected);
                if rule != Rule::stray {
                    nodes.push(nif!(self.pos(start) => .));
                }
            } else if (parent, rule) == (Rule::conditional, Rule::block) && is_else_block(&child) {
                nodes.push(self.else_block(child));
            } else if !matches!(rule, Rule::EOI | Rule::size_keyword | Rule::type_keyword) {
                self.reporter.recovering &=
                    !matches!(parent, Rule::program | Rule::block | Rule::selection);
                self.push(child, &mut nodes);
            }
        }
        nodes
    }

    /// Neither the block nor the conditional in it is a level of nesting.
    fn else_block(&mut self, block: Pair<'_, Rule>) -> Node {
        let (at, outer) = (self.pos(self.base + block.as_span().start()), self.depth);
        if outer.else_blocks == ELSE_BLOCKS {
            self.reporter.report(at, SyntaxError::ElseBlocks);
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
            Rule::word | Rule::prefix | Rule::mode => nif!(at => {Ident(Name::new(text))}),
            Rule::integer | Rule::closure_part => self.integer(at, text),
            Rule::float => nif!(at => {text.parse::<f64>().unwrap_or_default()}),
            Rule::string => nif!(at => {&unescape(text, self.file.edition)[..]}),
            Rule::boolean => nif!(at => {text == "T"}),
            Rule::operator => nif!(at => {text}),
            Rule::jump => nif!(at => ({Tag::new(text)})),
            Rule::select => {
                let (what, part) = ("a select".into(), left_out::SELECT);
                self.reporter.has_later_form = true;
                self.reporter.report(at, SyntaxError::LeftOut { what, part });
                nif!(at => (block))
            }
            Rule::absent | Rule::no_operand => nif!(at => .),
            _ if self.depth.levels >= SOURCE_NESTING => {
                self.reporter.report(at, SyntaxError::Nesting);
                nif!(at => (block))
            }
            _ => {
                self.depth.levels += 1;
                let children = self.children(pair);
                self.depth.levels -= 1;
                let node = self.compound(rule, (start, at), children, nodes);
                self.reporter.check_operands(&node, text);
                node
            }
        };
        if let Some(feature) = node.tag().and_then(|_| feature_of(&node)) {
            self.reporter.require(feature, at);
        }
        nodes.push(node);
    }

    /// The node of a rule with parts. Of a statement that is really two, `before` gets the first.
    fn compound(
        &mut self,
        rule: Rule,
        (start, at): (usize, Pos),
        parts: Vec<Node>,
        before: &mut Vec<Node>,
    ) -> Node {
        match (rule, &parts[..]) {
            (Rule::import, [written, alias]) => {
                let path = self.file.imports.get(&start).map(|path| path.as_bytes());
                nif!(at => (import {written} {alias} {path}))
            }
            (Rule::header, [head @ .., body]) if body.is_empty() => nif!(at => (header {..head})),
            (Rule::header, _) => nif!(at => (func {..parts})),
            (Rule::prefixed | Rule::prefixed_header, [prefixes @ .., decl]) => {
                nif!(at => (prefixed {decl} {..prefixes}))
            }
            (Rule::param, [_, _, _]) => nif!(at => (default {..parts})),
            (Rule::leave, [value])
                if value.is_empty() && self.file.edition.has(Feature::BareReturn) =>
            {
                self.has_bare_return = true;
                nif!(at => (ret (block)))
            }
            (Rule::conditional, [branches @ .., otherwise]) => {
                nif!(at => (cond (branches {..branches}) {otherwise}))
            }
            (Rule::while_loop, [operand]) => nif!(at => (complement {operand})),
            (Rule::while_loop, _) => nif!(at => (while {..parts})),
            (Rule::for_each, [operand, next]) => {
                if next.as_ident().is_some() && next.pos().line == at.line {
                    self.reporter.report(at, SyntaxError::LoopWithoutBlock);
                }
                before.push(nif!(at => (complement {operand})));
                next.clone()
            }
            (Rule::for_each, _) => nif!(at => (foreach {..parts})),
            (Rule::cast, [_, _, _]) => nif!(at => (closurepart {..parts})),
            (Rule::cast, _) => nif!(at => (cast {..parts})),
            (Rule::grouped_type, [name]) => {
                self.reporter.require(Feature::GroupedTypes, at);
                name.clone()
            }
            (Rule::enum_type, [name]) => {
                self.reporter.lenient(Feature::BarInType, at, SyntaxError::BarInType);
                name.clone()
            }
            (Rule::arm, [.., body]) => {
                if is_statement(body) {
                    let error = SyntaxError::StatementInArm;
                    self.reporter.lenient(Feature::StatementInArm, body.pos(), error);
                }
                Node::tree(at, Tag::new(if parts.len() == 4 { "guarded" } else { "arm" }), parts)
            }
            _ => Node::tree(at, tag_of(rule), parts),
        }
    }

    fn integer(&mut self, at: Pos, text: &str) -> Node {
        let (sign, unsigned) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let (radix, digits) = scan::with_radix(unsigned).unwrap_or((10, unsigned));
        if radix != 10 {
            self.reporter.require(Feature::RadixLiterals, at);
        }
        let value = i128::from_str_radix(digits, radix).map_or(i128::MAX, |value| sign * value);
        match (i64::try_from(value), u64::try_from(value)) {
            (Ok(value), _) => nif!(at => {value}),
            (_, Ok(value)) => nif!(at => {value}),
            _ => {
                self.reporter.report(at, SyntaxError::HugeInteger);
                nif!(at => 0)
            }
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

/// The bytes of a string literal. A backslash before any other character stays.
fn unescape(literal: &str, edition: Edition) -> Vec<u8> {
    let mut rest = &literal.as_bytes()[1..literal.len() - 1];
    let mut bytes = Vec::with_capacity(rest.len());
    loop {
        let (byte, after) = match rest {
            [b'\\', b'n', after @ ..] => (b'\n', after),
            [b'\\', b't', after @ ..] => (b'\t', after),
            [b'\\', b'\\', after @ ..] => (b'\\', after),
            [b'\\', b'r', after @ ..] if edition.has(Feature::CarriageReturn) => (b'\r', after),
            [byte, after @ ..] => (*byte, after),
            [] => return bytes,
        };
        bytes.push(byte);
        rest = after;
    }
}
