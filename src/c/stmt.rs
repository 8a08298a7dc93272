//! Prints the statements of a legalized body.

use pretty::DocAllocator;
use rustc_hash::FxHashMap;

use super::declarator::attributes;
use super::large;
use super::layout::{Doc, block, indented, mark};
use super::legalize::Idiom;
use super::locals::Locals;
use super::printer::{Precedence, Printer};
use crate::ir::constant::Constant;
use crate::ir::flow::all_fall_through;
use crate::ir::forms::{Expr, Stmt, Type};
use crate::ir::program::Entity;
use crate::ir::types::{Integer, Qualifiers, Shape};
use crate::ir::views::{Branches, Storage, Variable, contains, reference, statements};
use crate::nif::{Name, Node, Pos, nif};

/// Prints one body.
pub struct Body<'b, 'a> {
    pub printer: &'b Printer<'a>,
    pub locals: &'b Locals<'b>,
    /// The C names of the labels that are used.
    pub labels: FxHashMap<Name, &'static str>,
}

fn is_continue(node: &Node) -> bool {
    matches!(Idiom::peek(node), Idiom::Continue {})
}

/// The position of the last thing that a statement does, which a closing brace stands for.
fn end_of(node: &Node) -> Pos {
    match (Stmt::of(node), node.children().last()) {
        (Stmt::Other(_) | Stmt::Assign { .. } | Stmt::Return { .. }, _) | (_, None) => node.pos(),
        (_, Some(last)) => end_of(last).or(node.pos()),
    }
}

impl<'a> Body<'_, 'a> {
    /// The block of a proc at `at`, with what C needs around its statements.
    pub fn function(&self, at: Pos, body: &[Node]) -> Doc<'a> {
        let p = self.printer;
        let mut lines = Vec::with_capacity(body.len());
        for (&name, local) in &self.locals.variables {
            match local.variable {
                Some(Variable { pragmas, ty, .. }) if local.is_hoisted => {
                    let declaration =
                        attributes(pragmas) + &p.unit.declare(ty, p.symbol(name), false);
                    self.line(
                        at,
                        p.text(declaration).append(mark!(" = ")).append(p.zero(ty)),
                        &mut lines,
                    );
                    self.mention_if_unread(at, name, &mut lines);
                }
                Some(_) => {}
                None => self.mention_if_unread(at, name, &mut lines),
            }
        }
        self.statements(body, &mut lines);
        let end = body.last().map_or(at, end_of).or(at);
        // gcc wants a `return` even in a function that never ends.
        let has_return = || {
            body.iter()
                .rev()
                .any(|it| contains(it, &|it| matches!(Stmt::of(it), Stmt::Return { .. })))
        };
        if let Some(ty) =
            p.scope.signature.result.filter(|_| all_fall_through(body) || !has_return())
        {
            self.statement(&nif!(end => (ret {p.unit.program.zero(ty, end)})), &mut lines);
        }
        block(p.arena, lines, p.located(end, p.text("}")))
    }

    fn line(&self, at: Pos, statement: Doc<'a>, out: &mut Vec<Doc<'a>>) {
        out.push(self.printer.located(at, statement.append(mark!(";"))));
    }

    fn statements(&self, body: &[Node], out: &mut Vec<Doc<'a>>) {
        body.iter().for_each(|statement| self.statement(statement, out));
    }

    fn block(&self, body: &Node) -> Doc<'a> {
        let mut lines = Vec::with_capacity(statements(body).len());
        self.statements(statements(body), &mut lines);
        block(self.printer.arena, lines, self.printer.text("}"))
    }

    fn statement(&self, node: &Node, out: &mut Vec<Doc<'a>>) {
        let (p, at) = (self.printer, node.pos());
        let label = |name: Option<Name>| self.labels.get(&name?).copied();
        let simple = match Stmt::of(node) {
            Stmt::Block { .. } => return out.push(self.block(node)),
            Stmt::If { branches } => return out.push(self.conditional(at, Branches::of(branches))),
            Stmt::Case { selector, branches } => {
                return out.push(self.switch(at, selector, branches));
            }
            Stmt::While { cond, body } => {
                let head = p.text("while (").append(p.condition(cond).doc).append(mark!(") "));
                return out.push(p.located(at, head).append(self.block(body)));
            }
            Stmt::Emit { parts } => return out.push(p.located(at, p.verbatim(parts))),
            Stmt::Label { name } => match label(Some(name)) {
                Some(name) => p.text(name).append(mark!(":")),
                None => return,
            },
            Stmt::Jump { label: name } => {
                p.text("goto ").append(label(reference(name)).unwrap_or_default())
            }
            Stmt::Break {} => p.text("break"),
            Stmt::Return { value } => match value.zip(p.scope.signature.result) {
                Some((value, ty)) => p.text("return ").append(p.assigned(value, ty).doc),
                None => p.text("return"),
            },
            Stmt::Assign { place, value } => self.assignment(place, value),
            Stmt::Discard { value } => self.discarded(value, true),
            _ if is_continue(node) => p.text("continue"),
            _ => match Variable::of(node) {
                Some(variable) => return self.variable(at, variable, out),
                None => self.discarded(node, false),
            },
        };
        self.line(at, simple, out);
    }

    fn assignment(&self, place: &Node, value: &Node) -> Doc<'a> {
        let p = self.printer;
        if let Some(call) = large::zeroing(&p.unit.sizes, place, value) {
            return p.expr(&call).doc;
        }
        p.place(place)
            .doc
            .append(mark!(" = "))
            .append(p.assigned(value, &p.scope.type_of(place)).doc)
    }

    /// A call stands alone, unless it may be a macro with a value, which C would call idle.
    fn discarded(&self, value: &Node, is_explicit: bool) -> Doc<'a> {
        let p = self.printer;
        let stands_alone = match Expr::peek(value) {
            Expr::Call { callee, .. } if p.is_from_header(callee) => match p.scope.entity(callee) {
                Some(Entity::Proc(proc)) => proc.signature.result.is_none(),
                _ => !is_explicit,
            },
            form => matches!(form, Expr::Call { .. }),
        };
        if stands_alone { p.expr(value).doc } else { p.cast("void", p.expr(value)).doc }
    }

    fn variable(&self, at: Pos, variable: Variable<'_>, out: &mut Vec<Doc<'a>>) {
        let (p, Variable { storage, name, pragmas, ty, value }) = (self.printer, variable);
        if let Some(value) = value.filter(|_| ty.is_empty()) {
            let parts = [p.text(p.symbol(name)), p.expr(value).doc];
            return self.line(at, p.apply(p.text("NIFC_AUTO"), parts).doc, out);
        }
        if self.locals.variables.get(&name).is_some_and(|local| local.is_hoisted) {
            let value = value.cloned().unwrap_or_else(|| p.unit.program.zero(ty, at));
            return self.line(at, self.assignment(&nif!(at => {name}), &value), out);
        }
        let constant = storage == Storage::Const || Qualifiers::of(ty).read_only;
        let class = match storage {
            Storage::Thread => "static NIFC_THREAD_LOCAL ",
            _ if variable.is_static() => "static ",
            _ => "",
        };
        let declaration = p.text(p.unit.declare(ty, p.symbol(name), constant));
        let value = value.map_or_else(|| p.zero(ty), |value| p.initializer(value, ty));
        let head = p.text(class).append(pragmas.0.map(|_| attributes(pragmas))).append(declaration);
        self.line(at, head.append(mark!(" = ")).append(value), out);
        self.mention_if_unread(at, name, out);
    }

    fn mention_if_unread(&self, at: Pos, name: Name, out: &mut Vec<Doc<'a>>) {
        if self.locals.variables.get(&name).is_some_and(|local| !local.is_read) {
            self.line(at, self.printer.text("(void)").append(self.printer.symbol(name)), out);
        }
    }

    fn conditional(&self, at: Pos, Branches { arms, otherwise }: Branches<'_>) -> Doc<'a> {
        let p = self.printer;
        let arms = arms.into_iter().enumerate().map(|(index, (cond, body))| {
            let (at, keyword) = if index == 0 { (at, "if (") } else { (cond.pos(), " else if (") };
            let head =
                p.located(at, p.text(keyword).append(p.condition(cond).doc).append(mark!(") ")));
            head.append(self.block(body))
        });
        p.arena.concat(arms).append(otherwise.map(|body| p.text(" else ").append(self.block(body))))
    }

    fn switch(&self, at: Pos, selector: &Node, branches: &[Node]) -> Doc<'a> {
        let p = self.printer;
        let ty = p.scope.type_of(selector);
        let selector = match p.unit.program.shape(&ty) {
            Shape::Bool => p.cast("int", p.expr(selector)),
            shape => p.number_of(selector, shape),
        };
        let mut doc = p.located(at, p.text("switch (").append(selector.doc).append(mark!(") {")));
        let Branches { arms, otherwise } = Branches::of(branches);
        for (ranges, body) in arms {
            let labels = ranges
                .children()
                .iter()
                .map(|it| p.text("case ").append(self.case_label(it)).append(mark!(":")));
            doc = doc
                .append(p.arena.hardline())
                .append(p.arena.intersperse(labels, p.arena.hardline()));
            doc = doc.append(self.arm(body));
        }
        // Without a `default`, compilers warn of the enumerators of a header that are not listed.
        doc = doc.append(p.arena.hardline()).append(mark!("default:"));
        doc = doc.append(self.arm(otherwise.unwrap_or(&nif!(at => (stmts)))));
        doc.append(p.arena.hardline()).append(mark!("}"))
    }

    fn case_label(&self, label: &Node) -> Doc<'a> {
        let p = self.printer;
        match p.scope.literal(label) {
            // The selector is an `unsigned char`.
            Some(Constant::Integer(byte @ 128.., Integer::CHAR)) => p.text(byte.to_string()),
            Some(constant) => p.bare_literal(constant).doc,
            None => p.number(label).doc,
        }
    }

    fn arm(&self, body: &Node) -> Doc<'a> {
        let (p, mut lines) = (self.printer, Vec::new());
        let list = statements(body);
        self.statements(list, &mut lines);
        if all_fall_through(list) && !list.last().is_some_and(is_continue) {
            self.line(end_of(body), p.text("break"), &mut lines);
        }
        if list.iter().any(|statement| Variable::of(statement).is_some()) {
            p.text(" ").append(block(p.arena, lines, p.text("}")))
        } else {
            indented(p.arena, lines)
        }
    }
}

impl<'a> Printer<'a> {
    /// `emit`.
    pub fn verbatim(&self, parts: &[Node]) -> Doc<'a> {
        self.arena.concat(parts.iter().map(|part| match (part.as_str(), Type::of(part)) {
            (Some(text), _) => {
                let text = String::from_utf8_lossy(text);
                let lines = text.split('\n').map(|line| self.text(line.to_owned()));
                self.arena.intersperse(lines, self.arena.hardline())
            }
            (_, Type::Other(_)) => self.expr(part).within(Precedence::Postfix),
            _ => self.text(self.unit.declare(part, "", false)),
        }))
    }
}
