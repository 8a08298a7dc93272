//! Expressions.

use super::Resolver;
use super::error::Change;
use super::function::word;
use super::scope::spelling;
use crate::japl::resolved::{self, Operator};
use crate::japl::syntax::parsed::{Expr, Part};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::runtime::api::Function;

impl Resolver<'_> {
    pub fn expression(&mut self, node: &Node) -> Node {
        let at = node.pos();
        match Expr::of(node) {
            Expr::Other(_) if node.as_ident().is_some() => self.read(node),
            Expr::Call { callee, args } => {
                let call = self.call(at, callee, args);
                self.with_class_of_file(call, callee, args)
            }
            // These are the same in both dialects, as are literals and the `kv` of a dict.
            Expr::Other(_)
            | Expr::Nil {}
            | Expr::True {}
            | Expr::False {}
            | Expr::Inf {}
            | Expr::Nan {}
            | Expr::Bytes { .. }
            | Expr::List { .. }
            | Expr::Tuple { .. }
            | Expr::Set { .. }
            | Expr::Dict { .. } => node.map_children(|child| self.expression(child)),
            Expr::Format { parts } => self.format(at, parts),
            Expr::Unpack { targets, value } => self.unpack_for_value(at, targets, value),
            Expr::Super { name } => self.super_value(at, name),
            Expr::Lambda { params, body } => self.lambda("lambda", at, params, body),
            Expr::Dot { owner, name } => nif!(at => (attr {self.owner(owner, name, None)} {name})),
            Expr::At { owner, index } => {
                nif!(at => (index {self.expression(owner)} {self.expression(index)}))
            }
            Expr::Slice { owner, from, to, step } => nif!(at => (slice
                {self.expression(owner)}
                {..[from, to, step].map(|bound| self.value_or_nil(at, bound))})),
            Expr::Neg { operand } => nif!(at => (neg {self.expression(operand)})),
            Expr::BitNot { operand } => nif!(at => (invert {self.expression(operand)})),
            Expr::Not { operand } => nif!(at => (not {self.expression(operand)})),
            Expr::Infix { operator, left, right } => {
                let (left, right) = (self.expression(left), self.expression(right));
                self.infix(at, operator, left, right)
            }
            Expr::Assign { target, value } => {
                self.assign(at, target, |this| this.expression(value))
            }
            Expr::Update { operator, target, value } => self.update(at, operator, target, value),
            Expr::Yield { value } => {
                self.note_yield(at);
                nif!(at => (yield {self.value_or_nil(at, value)}))
            }
            Expr::Await { value } => {
                self.note_await(at);
                nif!(at => (await {self.expression(value)}))
            }
        }
    }

    fn call(&mut self, at: Pos, callee: &Node, args: &[Node]) -> Node {
        if self.is_primitive(callee, args.len()) {
            return nif!(at => (primitive {callee} {..args.iter().map(|arg| self.expression(arg))}));
        }
        if let Some(primitive) = self.reflection(callee, args.len()) {
            let args = args.iter().map(|arg| self.expression(arg)).collect();
            return self.primitive(at, primitive, args);
        }
        let callee = match Expr::of(callee) {
            Expr::Super { name } => self.super_callee(callee.pos(), name),
            _ => vec![self.overload(callee, args.len()).unwrap_or_else(|| self.expression(callee))],
        };
        nif!(at => (call {..callee} {..args.iter().map(|arg| self.argument(arg))}))
    }

    fn argument(&mut self, node: &Node) -> Node {
        if let Expr::Assign { target, .. } = Expr::of(node) {
            self.assigned_argument = Some(target.pos());
        }
        self.expression(node)
    }

    /// `f"{x:>{width}}"` becomes `(format (primitive jp_format x (format ">" width)))`.
    fn format(&mut self, at: Pos, parts: &[Node]) -> Node {
        nif!(at => (format {..parts.iter().map(|part| {
            let Part::Field { value, specifier } = Part::of(part) else {
                return self.expression(part);
            };
            let value = self.expression(value);
            let specifier = match specifier {
                [text] if text.as_str().is_some() => text.clone(),
                _ => self.format(part.pos(), specifier),
            };
            self.primitive(part.pos(), Function::jp_format, vec![value, specifier])
        })}))
    }

    pub fn value_or_nil(&mut self, at: Pos, value: Option<&Node>) -> Node {
        value.map_or_else(|| nif!(at => (nil)), |value| self.expression(value))
    }

    /// Resolves the `owner` of `owner.name`, and notes the attribute in case that is a module.
    pub fn owner(&mut self, mut owner: &Node, name: &Node, change: Option<Change>) -> Node {
        let mut names = vec![name];
        while let Expr::Dot { owner: inner, name } = Expr::of(owner) {
            names.push(name);
            owner = inner;
        }
        names.reverse();
        names.iter().for_each(|name| self.program.demand_methods(spelling(name)));
        self.note_reach(owner, &names, change);
        let inner_names = names[..names.len() - 1].iter();
        inner_names
            .fold(self.expression(owner), |owner, &name| nif!(name.pos() => (attr {owner} {name})))
    }

    pub fn infix(&mut self, at: Pos, operator: Name, left: Node, right: Node) -> Node {
        let binary =
            |operator: Operator| nif!(at => (binary {word(operator.word())} {&left} {&right}));
        match operator.as_str() {
            "and" => nif!(at => (and {left} {right})),
            "or" => nif!(at => (or {left} {right})),
            "as" if matches!(resolved::Expr::of(&right), resolved::Expr::Builtin { .. }) => {
                nif!(at => (call {right} {left}))
            }
            // The value is evaluated before the class.
            "as" => {
                let value = self.temporary();
                nif!(at => (let {Def(value)} {left} (call {right} {value})))
            }
            "isnot" => nif!(at => (not {binary(Operator::Is)})),
            "is" => binary(Operator::Is),
            "of" => binary(Operator::Of),
            "eq" => binary(Operator::Equal),
            "ne" => binary(Operator::Unequal),
            "lt" => binary(Operator::Less),
            "le" => binary(Operator::LessEqual),
            "gt" => binary(Operator::Greater),
            "ge" => binary(Operator::GreaterEqual),
            "add" => binary(Operator::Add),
            "sub" => binary(Operator::Subtract),
            "mul" => binary(Operator::Multiply),
            "div" => binary(Operator::Divide),
            "floordiv" => binary(Operator::FloorDivide),
            "mod" => binary(Operator::Modulo),
            "pow" => binary(Operator::Power),
            "bitand" => binary(Operator::BitAnd),
            "bitor" => binary(Operator::BitOr),
            "bitxor" => binary(Operator::BitXor),
            "shl" => binary(Operator::ShiftLeft),
            "shr" => binary(Operator::ShiftRight),
            other => unreachable!("the checker refuses the operator `{other}`"),
        }
    }

    /// `value` is called once the parts of the target have been resolved.
    pub fn assign(
        &mut self,
        at: Pos,
        target: &Node,
        value: impl FnOnce(&mut Self) -> Node,
    ) -> Node {
        match Expr::of(target) {
            Expr::Dot { owner, name } => {
                let owner = self.owner(owner, name, Some(Change::Assign));
                nif!(at => (setattr {owner} {name} {value(self)}))
            }
            Expr::At { owner, index } => {
                let (owner, index) = (self.expression(owner), self.expression(index));
                nif!(at => (setindex {owner} {index} {value(self)}))
            }
            _ => nif!(at => (asgn {self.change(target, Change::Assign)} {value(self)})),
        }
    }

    /// `a[i] += v` becomes `(let :t a (let :u i (setindex t u (binary add (index t u) v))))`.
    fn update(&mut self, at: Pos, operator: Name, target: &Node, value: &Node) -> Node {
        let updated = |this: &mut Self, old: Node| {
            let value = this.expression(value);
            this.infix(at, operator, old, value)
        };
        match Expr::of(target) {
            Expr::Dot { owner, name } => {
                let (owner, held) =
                    (self.owner(owner, name, Some(Change::Assign)), self.temporary());
                let new = updated(self, nif!(target.pos() => (attr {held} {name})));
                nif!(at => (let {Def(held)} {owner} (setattr {held} {name} {new})))
            }
            Expr::At { owner, index } => {
                let (owner, index) = (self.expression(owner), self.expression(index));
                let (held, key) = (self.temporary(), self.temporary());
                let new = updated(self, nif!(target.pos() => (index {held} {key})));
                nif!(at => (let {Def(held)} {owner}
                    (let {Def(key)} {index} (setindex {held} {key} {new}))))
            }
            _ => {
                let variable = self.change(target, Change::Assign);
                nif!(at => (asgn {&variable} {updated(self, variable.clone())}))
            }
        }
    }
}
