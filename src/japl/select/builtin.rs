//! Selects calls of built-ins. The common ones are written in line where the types allow.

use super::code::{Code, Diverged, Selected, runtime};
use super::dispatch::unless_scalar;
use super::operand::{Operand, Rep};
use crate::ir::forms::Expr as C;
use crate::japl::library::{Builtin, BuiltinId, Kind, Typing};
use crate::japl::resolved::Operator;
use crate::japl::typed::Expr;
use crate::japl::types::{Container, Literal, Scalars, Type};
use crate::nif::{Node, nif};
use crate::runtime::api::Effects;
use crate::runtime::api::Function::{self, *};

const SIZED: [Kind; 7] =
    [Kind::List, Kind::String, Kind::Dict, Kind::Set, Kind::Tuple, Kind::Bytes, Kind::ByteArray];

/// The code and the arguments of the built-in that an expression calls.
pub fn applied(node: &Node) -> Option<(Function, &[Node])> {
    let Expr::Apply { home, name, args, .. } = Expr::peek(node) else { return None };
    Some((BuiltinId::spelled(home, name)?.get().code, args))
}

impl Code<'_, '_, '_> {
    pub fn call_builtin(
        &mut self,
        builtin: &Builtin,
        args: &[Operand],
        ty: Type,
    ) -> Selected<Operand> {
        if let Typing::Primitive(primitive) = builtin.typing {
            return self.call_primitive(primitive, args, ty);
        }
        if let Some(result) = self.on_numbers_builtin(builtin.code, args) {
            return Ok(result);
        }
        let is_open = |it: &Operand| it.rep.is_tagged() && it.ty.may_be(Scalars::NUMBER);
        match args.iter().position(is_open).filter(|_| !ty.is_never() && !self.unit.is_untyped) {
            Some(index) if is_arithmetic(builtin.code, args.len()) => {
                self.by_number(builtin, args, index, ty)
            }
            _ => {
                self.inline(builtin, args, ty).unwrap_or_else(|| Ok(self.apply(builtin, args, ty)))
            }
        }
    }

    /// Tells the cases of the argument at `index` apart, so that those for numbers are in line.
    fn by_number(
        &mut self,
        builtin: &Builtin,
        args: &[Operand],
        index: usize,
        ty: Type,
    ) -> Selected<Operand> {
        let args: Vec<_> = args.iter().map(|argument| self.atom(argument.clone())).collect();
        let value = &args[index];
        let (test, case) = if value.ty.is(Scalars::NUMBER) {
            (runtime!(self.jp_is_integer(value)), Scalars::INTEGER)
        } else {
            (runtime!(self.jp_is_number(value)), Scalars::NUMBER)
        };
        self.choose(test.node, ty, |this, is_case| {
            let mut args = args.clone();
            args[index] = match (is_case, case) {
                (true, _) => this.narrow(value, Type::of(value.ty.among(case))),
                (false, Scalars::INTEGER) => this.narrow(value, Type::FLOAT),
                (false, _) => return Ok(this.apply(builtin, &args, ty)),
            };
            this.call_builtin(builtin, &args, ty)
        })
    }

    /// Calls the runtime's own code for a built-in.
    fn apply(&mut self, builtin: &Builtin, args: &[Operand], ty: Type) -> Operand {
        for argument in args {
            runtime!(self.jp_push(argument));
        }
        let code = nif!(self.at => {self.unit.imports.function(builtin.code)});
        let result = if may_call_back(builtin.code, args) {
            runtime!(self.jp_apply_reentrant(code, self.number(args.len())))
        } else {
            runtime!(self.jp_apply(code, self.number(args.len())))
        };
        let makes_list = matches!(
            builtin.typing,
            Typing::Sorted | Typing::Collect(Kind::List) | Typing::Values | Typing::Items
        );
        if makes_list {
            self.adopt(&result, ty);
        }
        result
    }

    /// The built-ins whose arguments are all numbers.
    fn on_numbers_builtin(&mut self, code: Function, args: &[Operand]) -> Option<Operand> {
        let rep = args.first()?.rep;
        let alike = args.iter().all(|argument| argument.rep == rep) && !rep.is_tagged();
        if !args.iter().all(|argument| argument.ty.is(Scalars::NUMBER)) {
            return None;
        }
        Some(match (code, args, rep) {
            (jp_to_float, [x], _) => self.float(x),
            (jp_to_integer | jp_round | jp_math_floor | jp_math_ceil, [x], Rep::Integer) => {
                x.clone()
            }
            (jp_to_integer, [x], Rep::Float) => runtime!(self.jp_float_truncate(x)),
            (jp_round, [x], Rep::Float) => runtime!(self.jp_float_round(x)),
            (jp_math_floor, [x], Rep::Float) => runtime!(self.jp_float_floor(x)),
            (jp_math_ceil, [x], Rep::Float) => runtime!(self.jp_float_ceil(x)),
            (jp_abs, [x], Rep::Integer) => runtime!(self.jp_integer_abs(x)),
            (jp_abs, [x], Rep::Float) => runtime!(self.jp_float_abs(x)),
            (jp_chr, [x], Rep::Integer) => runtime!(self.jp_character(x)),
            (jp_min | jp_max, [first, rest @ ..], _) if !rest.is_empty() => self.extreme(
                code == jp_max,
                first,
                rest,
                if alike { rep.widest() } else { Type::of(Scalars::NUMBER) },
            ),
            (jp_to_range, _, Rep::Integer) if alike => {
                let [start, stop, step] = self.range_parts(args);
                runtime!(self.jp_range_new(start, stop, step))
            }
            _ => {
                let function = on_floats(code).filter(|function| function.takes(args.len()))?;
                let floats: Vec<_> = args.iter().map(|number| self.float(number).into()).collect();
                self.runtime(function, &floats)
            }
        })
    }

    /// The first of the least, or of the greatest.
    fn extreme(&mut self, greatest: bool, first: &Operand, rest: &[Operand], ty: Type) -> Operand {
        let first = self.narrow(first, ty);
        let best = self.copy("best", first);
        for next in rest {
            let next = self.atom(next.clone());
            let is_better = self.order_numbers(
                if greatest { Operator::Greater } else { Operator::Less },
                &next,
                &best,
            );
            let next = self.convert(&next, best.rep);
            self.emit(
                nif!(self.at => (if (elif {is_better.node} (stmts (asgn {&best.node} {next}))))),
            );
        }
        best
    }

    fn inline(
        &mut self,
        builtin: &Builtin,
        args: &[Operand],
        ty: Type,
    ) -> Option<Selected<Operand>> {
        let at = self.at;
        let nil = Operand::nil(at);
        Some(Ok(match (builtin.code, args) {
            (jp_print, _) => self.print(args),
            (jp_to_string, [value]) => {
                let shown = self.shown(value.clone());
                self.joined(None, &[shown])
            }
            (jp_to_boolean, [value]) => {
                let truth = self.truth(value);
                self.copy("t", Operand::boolean(truth))
            }
            (jp_type, [value]) => runtime!(self.jp_type_name(value)),
            (jp_len, [value]) => return Some(self.len(builtin, value, ty)),
            (jp_ord, [text]) if text.ty == Type::STRING => runtime!(self.jp_code(text)),
            (jp_next, [generator, default @ ..]) if generator.ty.is_kind(Kind::Generator) => {
                return Some(self.next(generator, default.first(), ty));
            }
            (jp_string_contains, [text, part]) if part.ty == Type::STRING => {
                runtime!(self.jp_string_has(text, part))
            }
            (jp_list_append, [list, value]) => {
                self.append(list, value);
                nil
            }
            (jp_list_extend, [list, more]) if more.ty.is_kind(Kind::List) => {
                runtime!(self.jp_list_push_all(list, more))
            }
            (jp_list_pop, [list]) => {
                let place = runtime!(self.jp_list_shorten(list));
                self.item(Kind::List, list, &place)
            }
            (jp_to_list, [keyed])
                if keyed.ty.is_kind(Kind::Dict) || keyed.ty.is_kind(Kind::Set) =>
            {
                runtime!(
                    self.jp_dict_keys(
                        keyed,
                        self.item_rep(ty.container(Container::List)?).storage()
                    )
                )
            }
            (jp_dict_contains, [dict, key]) => {
                let entry = self.find_entry(dict, key);
                self.copy("found", Operand::boolean(nif!(at => (neq {entry.node} (nil)))))
            }
            (jp_dict_get, [dict, key, default @ ..]) => {
                let (entry, default) =
                    (self.find_entry(dict, key), default.first().unwrap_or(&nil));
                return Some(self.choose(entry.node.clone(), ty, |this, found| {
                    Ok(if found { this.entry_value(&entry) } else { default.clone() })
                }));
            }
            (jp_set_add, [set, item]) => {
                self.put(set, item, None);
                nil
            }
            _ => return None,
        }))
    }

    fn print(&mut self, args: &[Operand]) -> Operand {
        let mut parts = Vec::new();
        for argument in args {
            if !parts.is_empty() {
                parts.push(self.literal(Literal::String(b" ")));
            }
            parts.push(self.shown(argument.clone()));
        }
        let start = self.begin_text(&parts);
        if parts.iter().any(|part| self.may_hold_surrogate(part)) {
            runtime!(self.jp_text_print(start))
        } else {
            runtime!(self.jp_text_print_valid(start))
        }
    }

    fn may_hold_surrogate(&self, part: &Operand) -> bool {
        let is_literal = matches!(C::of(&part.node), C::Addr { .. });
        part.ty.may_be(Scalars::STRING) && (!is_literal || self.unit.statics.has_surrogate)
    }

    fn len(&mut self, builtin: &Builtin, value: &Operand, ty: Type) -> Selected<Operand> {
        self.by_kind(value, &SIZED, ty, |this, kind, value| match kind {
            Some(kind) => {
                let length = this.length(kind, &value);
                Ok(this.copy("length", length))
            }
            None => unless_scalar(value.ty, this.apply(builtin, &[value], ty)),
        })
    }

    fn next(
        &mut self,
        generator: &Operand,
        default: Option<&Operand>,
        ty: Type,
    ) -> Selected<Operand> {
        let has_yielded = runtime!(self.jp_generator_advance(generator, Operand::nil(self.at)));
        self.choose(has_yielded.node, ty, |this, has_yielded| {
            if has_yielded {
                let value = runtime!(this.jp_frame_value(generator));
                return Ok(this.copy("value", value));
            }
            default.cloned().ok_or_else(|| {
                runtime!(this.jp_throw_stop_iteration());
                Diverged
            })
        })
    }
}

/// The form of a function of `math` that takes floats.
fn on_floats(code: Function) -> Option<Function> {
    Some(match code {
        jp_math_sqrt => jp_float_sqrt,
        jp_math_sin => jp_float_sin,
        jp_math_cos => jp_float_cos,
        jp_math_tan => jp_float_tan,
        jp_math_exp => jp_float_exp,
        jp_math_log => jp_float_log,
        jp_math_atan2 => jp_float_atan2,
        jp_math_pow => jp_float_pow,
        _ => return None,
    })
}

/// Whether a built-in is written in line once each argument is known for an integer or a float.
fn is_arithmetic(code: Function, count: usize) -> bool {
    match code {
        jp_to_integer | jp_to_float | jp_round | jp_abs | jp_math_floor | jp_math_ceil => {
            count == 1
        }
        jp_min | jp_max => count == 2,
        _ => on_floats(code).is_some_and(|function| function.takes(count)),
    }
}

/// Whether the runtime may run code of the program for these arguments.
fn may_call_back(code: Function, args: &[Operand]) -> bool {
    let has_code = |argument: &Operand| {
        argument.ty.may_be_object() || argument.ty.container(Container::Generator).is_some()
    };
    let effects = code.signature().effects;
    effects.contains(Effects::REENTERS)
        || effects.contains(Effects::WALKS) && args.iter().any(has_code)
}
