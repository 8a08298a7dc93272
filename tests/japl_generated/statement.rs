//! Statements. Each starts a line, and a brace ends or starts one, so that deleting lines makes a
//! failing program smaller.

use crate::generator::Type::{self, *};
use crate::generator::{Place, Writer};

const DEEPEST: usize = 3;

const CAUGHT: &str = "Exception | Exception | Exception | OverflowError | Mishap \
    | (TypeError, ZeroDivisionError) | (IndexError, KeyError, AttributeError)";

/// What is done to a class, `@`, which may be an exception or not, or to a member, `#`.
const CLASS_CHANGES: &str = "raise @; | raise @(); | raise @($i); | raise [@, Mishap][$n]; \
    | try raise Minor($s); except @ print(\"caught\"); | print(@ of Mishap, Coded() of @); \
    | print([@.#]); | print([@().#]); | @.code = $a; | @().# = $a; | del @.code; | del @().code;";

/// The changes after which inference no longer lays out the exception classes.
const DEEP_CLASS_CHANGES: &str = "del @.#; | del @().#; | @.message = $a; \
    | print(@.init == Mishap.init, @.toString == Minor.toString); \
    | { var it = Loud(); (@ or nil).init(it, $a); print([it.#]); } \
    | { var it = @(); Exception.init(it, $a); print(Exception.toString(it)); }";

/// What is done to two `Span`s, `@` and `#`, which may be one object and are never stored.
const SPAN_USES: &str = "@ = #; | @ = #.flipped(); | @ = Span(#.high, @.low); | @.widen(); \
    | @.low = #.high; | @ = @.wider(#); | @.wider(#).widen(); | print(@.ends()[1], #.low); \
    | try @ = #.divided(@.low % 2); except ZeroDivisionError {} | { var same = @; same.widen(); } \
    | print(@.high + (#.widen() or #.high)); | print(@.flipped().divided(2).low); \
    | { var get = lambda { return @.low; }; #.low += 1; print(get()); } \
    | { var some = @.unlessEmpty(); if (some) some.widen(); if (some != nil) print(some.high); } \
    | try print(@.unlessEmpty().low); except AttributeError {} | @ = #.unlessEmpty() or @; \
    | print(@.middle()[0], #.middle()); | { var widen = @.widen; @ = #; widen(); }";

/// What is done to two `Crate`s, `@` and `#`, of which the first is meant for values of one type.
const CRATE_USES: &str = "@.put($T); | print([@.put($T).last], [#.last]); | @.late = #.last; \
    | foreach (it: [@, #]) print(it.items); | Exception(@).message.put($i); \
    | print(List(enumerate(@.each()))); | print(Exception(Crate).message($T).items); \
    | foreach (put: [@.put, #.put]) put(nil);";

/// Where a generator yields `@`, beside the statement `#`.
const YIELDS: &str = "# yield @; \
    | foreach (n: [1, 2]) { var kept = @; # yield kept; print(kept); } \
    | for (var n = 0; n < 3; n += 1) { # if (n != 1) yield @; } \
    | foreach (c: \"ab\") { if (c == \"a\") { yield @; continue; } else { yield 0; # } yield 1; }";

/// How a new generator, `@`, is consumed. `#` is a block.
const GENERATOR_USES: &str = "foreach (it: @) { print([it]); # } | print(List(@)); \
    | foreach (it: enumerate(filter(nil, @))) { print(it[0], [it[1]]); # } \
    | print(List(map(lambda (it) { return (it, 1); }, @))); \
    | { var made = @; foreach (round: range(3)) try { foreach (it: made) { print([it]); break; } } \
        except Exception as e print(type(e)); }";

impl Writer {
    /// Up to `most` statements in the present scope.
    pub fn statements(&mut self, most: usize) -> String {
        (0..self.rng.usize(1..=most)).map(|_| self.statement() + "\n").collect()
    }

    fn block(&mut self, in_loop: bool) -> String {
        let place = Place {
            depth: self.place.depth + 1,
            in_loop: in_loop || self.place.in_loop,
            ..self.place
        };
        format!("{{\n{}}}", self.scoped(place, |this| this.statements(3)))
    }

    fn statement(&mut self) -> String {
        let may_nest = self.place.depth < DEEPEST;
        let made = match self.rng.u32(0..100) {
            0..14 => Some(self.declaration()),
            14..30 => self.assignment(),
            30..40 => self.store(),
            40..48 => self.change_collection(),
            48..56 if may_nest => Some(self.branch()),
            56..67 if may_nest => Some(self.repeat()),
            67..76 if may_nest => Some(self.attempt()),
            76..82 => self.leave(),
            82..90 => match (self.place.result, self.percent(15)) {
                (Some(Generator(&item)), _) => Some(format!("yield {};", self.expression(item, 2))),
                (Some(_), true) => {
                    self.variable(|_| true).map(|it| format!("defer print({});", it.name))
                }
                _ => None,
            },
            93..96 => Some(self.use_spans()),
            96 => Some(self.use_crates()),
            97..99 if may_nest && !self.place.is_leaf => Some(self.consume_generator()),
            90..93 => Some(self.change_class()),
            _ => None,
        };
        made.unwrap_or_else(|| self.print())
    }

    fn print(&mut self) -> String {
        let callee =
            self.rng.choice(&self.functions).map(|it| it.result).filter(|_| !self.place.is_leaf);
        let call = callee.filter(|_| self.rng.bool()).and_then(|of| Some((of, self.call(of, 1)?)));
        let (of, value) = call.unwrap_or_else(|| {
            let of = self.variable(|_| true).map_or(Int, |it| it.of);
            (of, self.expression(of, 2))
        });
        let consumes = matches!(of, Generator(_)) && !self.place.is_leaf;
        if consumes { format!("print(List({value}));") } else { format!("print({value});") }
    }

    pub fn declaration(&mut self) -> String {
        let of = self.any_type();
        let value = self.expression(of, 2);
        format!("var {} = {value};", self.declare(of, true))
    }

    fn assignment(&mut self) -> Option<String> {
        let variable = self.variable(|it| it.is_free)?;
        if self.rng.u32(0..1000) < self.strays {
            return Some(format!("if ({}) del {};", self.expression(Bool, 1), variable.name));
        }
        Some(variable.name + &self.update(variable.of))
    }

    fn store(&mut self) -> Option<String> {
        let of = self.any_type();
        let (place, _) = self.stored(of, 1).filter(|(_, is_assignable)| *is_assignable)?;
        Some(place + &self.update(of))
    }

    fn update(&mut self, of: Type) -> String {
        let templates = match of {
            Int => {
                "= $i | = $i | += $i | += 1 | -= $i | *= $i | *= 3 | //= $i | %= 1000 | ^= $i \
                | <<= 7"
            }
            Float => "= $f | += $f | -= $i | *= $f | /= $f",
            _ => "= $T",
        };
        format!(" {};", self.fill_one_of(templates, of, 2))
    }

    fn change_collection(&mut self) -> Option<String> {
        let variable = self.variable(|it| matches!(it.of, List(_) | Dict(..) | Set(_) | Object))?;
        let template = self.one_of(match variable.of {
            List(_) => {
                "if (len(@) < 8) @.append($V); | if (len(@) < 8) @.append($V); \
                | if (@) print(@.pop()); | if (len(@) < 8) @.insert($n, $V); \
                | if (len(@) < 8) @.extend($T[:3]); | @.reverse(); | if (len(@) > 1) del @[$n]; \
                | @[$n] = $V; | if (len(@) < 8) @ += [$V]; \
                | if (len(@) < 8) { @ += [$V]; var old = @; @ += $T[:2]; print(old); }"
            }
            Dict(..) => {
                "@[$K] = $V; | @[$K] = $V; | print(@.pop($K, nil)); \
                | print(@.values(), @.items());"
            }
            Set(_) => "@.add($V); | @.add($V); | @.remove($V);",
            _ => {
                "@.late = $a; | @.late = $i; | @.link = $o; | print(@.late); \
                | if (@.link) print(@.link.id);"
            }
        });
        Some(self.fill(&template.replace('@', &variable.name), variable.of, 1))
    }

    /// Objects that the optimiser may keep in variables, depending on what is done with them.
    fn use_spans(&mut self) -> String {
        let names = [self.name("span"), self.name("span")];
        let mut text = String::from("foreach (round: range(2)) {\n");
        for name in &names {
            text += &format!("var {name} = Span(round, {});\n", self.rng.u32(0..9));
        }
        for _ in 0..self.rng.usize(1..4) {
            let [first, second] = [(); 2].map(|()| &names[self.rng.usize(..2)]);
            text += &(self.one_of(SPAN_USES).replace('@', first).replace('#', second) + "\n");
        }
        let [a, b] = names;
        text + &format!("print({a}.low, {a}.high, {b}.low, {b}.high);\n}}")
    }

    /// Instances of one class that inference may keep apart.
    fn use_crates(&mut self) -> String {
        let (names, types) =
            ([(); 2].map(|()| self.name("crate")), [(); 2].map(|()| self.any_type()));
        let mut text = String::from("{\n");
        for (name, of) in names.iter().zip(types) {
            let maker = self.one_of("Crate | crate");
            text += &format!("var {name} = {maker}({});\n", self.expression(of, 1));
        }
        for _ in 0..self.rng.usize(1..4) {
            let first = self.rng.usize(..2);
            let template = self.one_of(CRATE_USES).replace('@', &names[first]);
            text += &(self.fill(&template.replace('#', &names[1 - first]), types[first], 0) + "\n");
        }
        text + &format!("print({}.items, {}.items);\n}}", names[0], names[1])
    }

    /// A generator that the optimiser may write out where it is consumed.
    fn consume_generator(&mut self) -> String {
        let (name, of) = (self.name("generate"), self.pick(&[Generator(&Int), Generator(&Any)]));
        let place = Place { result: Some(of), is_leaf: true, depth: 1, ..Place::default() };
        let body = self.scoped(place, |this| {
            let mut body = String::new();
            for _ in 0..this.rng.usize(1..3) {
                let around = this.one_of(YIELDS).replace('@', &this.expression(Int, 1));
                body += &(around.replace('#', &this.block(false)) + "\n");
            }
            body
        });
        let usage = self.one_of(GENERATOR_USES).replace('@', &format!("{name}()"));
        format!("{{\nfun {name}() {{\n{body}}}\n{}\n}}", usage.replace('#', &self.block(false)))
    }

    fn change_class(&mut self) -> String {
        let is_deep = self.changes_classes_deeply && self.rng.bool();
        let template = self.one_of(if is_deep { DEEP_CLASS_CHANGES } else { CLASS_CHANGES });
        let class = self.one_of("Mishap | Minor | Coded | Loud | Mixed");
        let member = self.one_of("message | code");
        let action = self.fill(&template.replace('@', class).replace('#', member), Any, 0);
        format!("try {{ {action} }} except Exception as e print(type(e), e);")
    }

    fn branch(&mut self) -> String {
        // A test of the type, after which inference may treat the variable as of that type.
        if let Some(variable) = self.variable(|it| it.of == Any).filter(|_| self.percent(30)) {
            let template = self.one_of(
                "if (@ of Integer) print(@ + $i); | if (type(@) == \"float\") print(@ * $f); \
                | if (@ isnot nil) print(len(@)); | if (@ of Base) print(@.id); \
                | if (@ != nil and @ < 3) print(@ - 1);",
            );
            return self.fill(&template.replace('@', &variable.name), Any, 1);
        }
        let mut text = format!("if ({}) {}", self.expression(Bool, 2), self.block(false));
        if self.percent(20) {
            text += &format!(" else if ({}) {}", self.expression(Bool, 1), self.block(false));
        }
        if self.percent(40) {
            text += &format!(" else {}", self.block(false));
        }
        text
    }

    fn repeat(&mut self) -> String {
        let is_leaf = self.place.is_leaf;
        let source = self.variable(|it| {
            matches!(it.of, List(_) | Dict(..) | Set(_) | Str)
                || matches!(it.of, Generator(_)) && !is_leaf
        });
        self.scoped(self.place, |this| {
            let head = match source.filter(|_| this.rng.bool()) {
                Some(source) => {
                    let item = match source.of {
                        List(item) | Set(item) | Dict(item, _) | Generator(item) => *item,
                        _ => Str,
                    };
                    format!("foreach ({}: {})", this.declare(item, true), source.name)
                }
                None => {
                    let template = this.one_of(
                        "for (var @ = 0; @ < 3; @ += 1) | for (var @ = 2; @ >= 0; @ = @ - 1) \
                        | for (var @ = 9223372036854775805; @ <= 9223372036854775807; @ += 1) \
                        | for (var @ = 1; @ < 9223372036854775807; @ *= 3037000500) \
                        | for (var @ = 0; (@ += 2) < 7;) | foreach (@: range(3)) \
                        | foreach (@: range($i % 4, -1, -1))",
                    );
                    let head = this.fill(template, Int, 0);
                    head.replace('@', &this.declare(Int, false))
                }
            };
            format!("{head} {}", this.block(true))
        })
    }

    fn attempt(&mut self) -> String {
        let mut text = format!("try {}", self.block(false));
        let has_handler = self.percent(85);
        if has_handler {
            let (classes, error) = (self.one_of(CAUGHT), self.name("e"));
            let rest = if self.percent(40) { self.block(false) } else { String::new() };
            text += &format!(" except {classes} as {error} {{\nprint(type({error}));\n{rest}\n}}");
        }
        if has_handler && self.percent(15) {
            text += &format!(" else {}", self.block(false));
        }
        if !has_handler || self.percent(20) {
            text += &format!(" finally {}", self.block(false));
        }
        text
    }

    fn leave(&mut self) -> Option<String> {
        let way_out = match (self.rng.u32(0..8), self.place.result) {
            (0, _) => self.fill("raise Mishap($s);", Str, 1),
            (1..5, _) if self.place.in_loop => self.one_of("break; | continue;").into(),
            (_, Some(Generator(_))) => "return;".into(),
            (_, result) => format!("return {};", self.expression(result?, 2)),
        };
        Some(format!("if ({}) {way_out}", self.expression(Bool, 1)))
    }
}
