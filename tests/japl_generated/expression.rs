//! Expressions. In a template, `$i`, `$f`, `$b`, `$s`, `$o` and `$a` stand for an integer, a float,
//! a boolean, a string, an object and anything; `$T` for the type at hand, `$K` and `$V` for its
//! keys and its items; and `$n` for an index that is mostly in range.

use crate::generator::Type::{self, *};
use crate::generator::{CLASSES, PLAIN, Signature, Writer};

const EXTREME_INTEGERS: &str = "9223372036854775807 | 9223372036854775806 \
    | (-9223372036854775807 - 1) \
    | (-9223372036854775807) | 4611686018427387904 | 3037000500 | (-3037000499) | 4294967296 \
    | 2147483647 | (-2147483648) | 9007199254740993";

const EXTREME_FLOATS: &str =
    "1e308 | 5e-324 | (-0.0) | inf | (-inf) | nan | 9007199254740992.0 | 9223372036854775808.0";

impl Writer {
    pub fn expression(&mut self, of: Type, depth: usize) -> String {
        if self.rng.u32(0..1000) < self.strays {
            return self.stray(of);
        }
        if depth == 0 || self.percent(20) {
            return match self.variable(|it| it.of == of).filter(|_| self.percent(80)) {
                Some(variable) => variable.name,
                None => self.literal(of, 0),
            };
        }
        let depth = depth - 1;
        let made = match self.rng.u32(0..100) {
            0..14 => self.stored(of, depth).map(|(place, _)| place),
            14..28 if !self.place.is_leaf => self.call(of, depth),
            28..32 => self
                .variable(|it| it.of == of && it.is_free)
                .map(|variable| format!("({} = {})", variable.name, self.expression(of, depth))),
            32..35 => Some(self.fill("($T or $T)", of, depth)),
            35..40 => Some(self.literal(of, depth)),
            40..46 => self.yielded(of, depth),
            _ => None,
        };
        made.unwrap_or_else(|| self.operation(of, depth))
    }

    /// A value of another type. It is never a sequence that could be repeated to a great length.
    fn stray(&mut self, of: Type) -> String {
        let strays = match of {
            Int => "2.5 | 2.0 | 2 ** (-1) | 1e18 | nil | true | \"\"",
            Float => "3 | 0 | max(-7.5, -7) | 9007199254740993 | nil | ()",
            List(_) => "(1, 2) | \"ab\" | nil | [2.5] | [nil, 1]",
            _ => "nil | nil | 7 | 0.5 | false | \"stray\"",
        };
        format!("({})", self.one_of(strays))
    }

    pub fn fill(&mut self, template: &str, of: Type, depth: usize) -> String {
        let (key, item) = match of {
            Dict(key, item) | Pair(key, item) => (*key, *item),
            List(item) | Set(item) | Function(item) | Generator(item) => (Int, *item),
            _ => (Int, of),
        };
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (hole, after) = piece.split_at(1);
            text += &match hole {
                "i" => self.expression(Int, depth),
                "f" => self.expression(Float, depth),
                "b" => self.expression(Bool, depth),
                "s" => self.expression(Str, depth),
                "o" => self.expression(Object, depth),
                "a" => self.expression(Any, depth),
                "T" => self.expression(of, depth),
                "K" => self.expression(key, depth),
                "V" => self.expression(item, depth),
                "n" if self.percent(20) => self.fill("$i % 3", of, depth),
                "n" => self.one_of("0 | 0 | -1 | 1").into(),
                _ => unreachable!("no template has ${hole}"),
            };
            text += after;
        }
        text
    }

    pub fn fill_one_of(&mut self, templates: &'static str, of: Type, depth: usize) -> String {
        let template = self.one_of(templates);
        self.fill(template, of, depth)
    }

    pub fn literal(&mut self, of: Type, depth: usize) -> String {
        let templates = match of {
            Int if self.percent(self.extremes) => EXTREME_INTEGERS,
            Int => "0 | 1 | 1 | 2 | 3 | 5 | 7 | 10 | 63 | 255 | 1000 | (-1) | (-4)",
            Float if self.percent(self.extremes) => EXTREME_FLOATS,
            Float => "0.0 | 0.1 | 0.5 | 1.0 | 2.5 | (-1.5) | 3.0 | 1e10",
            Bool => "true | false",
            Str => "\"\" | \"a\" | \"b\" | \"key\" | \"12\" | \"a b\" | \"né\" | \"€𝄞\"",
            Object => return format!("{}({})", self.pick(&CLASSES), self.expression(Int, depth)),
            Any if self.percent(15) => "nil",
            Any => {
                let of = self.pick(PLAIN);
                return self.expression(of, depth);
            }
            List(_) => "[$V, $V] | [$V, $V, $V] | [$V, $V, $V] | ([$V] * 3) | [$V] | []",
            Dict(..) => "({$K: $V, $K: $V}) | ({$K: $V}) | ({})",
            Set(_) => "({$V, $V}) | ({$V}) | Set()",
            Pair(..) => "($K, $V)",
            Function(&item) => return self.lambda(item, item),
            Generator(&item) => {
                return format!("{}({})", self.lambda(item, of), self.expression(item, 0));
            }
        };
        self.fill_one_of(templates, of, depth)
    }

    fn operation(&mut self, of: Type, depth: usize) -> String {
        let templates = match of {
            Int if self.percent(15) => return self.of_collection(Int, depth),
            Int => {
                "($i + $i) | ($i + $i) | ($i + 1) | ($i - $i) | ($i - 1) | ($i * $i) | ($i * 2) \
                | (-$i) | ($i // $i) | ($i // 2) | ($i % $i) | ($i % 7) | ($i % (-3)) | ($i ** 2) \
                | (2 ** ($i & 63)) | ($i & $i) | ($i & 255) | ($i|$i) | ($i ^ $i) | (~$i) \
                | ($i << 3) | ($i >> ($i % 66)) | abs($i) | min($i, $i) | max($i, $i) | len($s) \
                | toInt($f) | round($f) | math.floor($f) | $s.find($s) | ($b and $i or $i)"
            }
            Float => {
                "($f + $f) | ($f - $f) | ($f * $f) | ($f / $f) | ($f + $i) | ($i * $f) | ($i / $i) \
                | (-$f) | ($f // $f) | ($f % $f) | abs($f) | toFloat($i) | ($i as Float) \
                | math.sqrt(abs($f)) | min($f, $f) | max($f, $f)"
            }
            Bool if self.percent(15) => return self.of_collection(Bool, depth),
            Bool => {
                "($i < $i) | ($i <= $i) | ($i > 0) | ($i >= $i) | ($i == $i) | ($i != 0) \
                | ($i % 2 == 0) | ($f < $f) | ($f >= $f) | ($f == $f) | ($i < $f) | ($f == $i) \
                | ($s < $s) | ($s == $s) | ($b and $b) | ($b or $b) | (not $b) | (not $f) \
                | (not $a) | ($a is nil) | ($i is $a) | ($o is $o) | ($o of Left) \
                | ($a of Integer) | ($a == $i) | ($s != $a) | $s.contains($s)"
            }
            Str => {
                "($s + $s)[:12] | ($s + $s)[-9:] | ($s * 2)[:9] | $s[1:] | $s[::-1] \
                | ($s + \"z\")[$n] | toString($i) | toString($f) | toString($a)[:20] | type($a) \
                | $s.upper() | $s.strip() | (\"\".join([$s, $s]))[:12] | chr(97 + $i % 26)"
            }
            Any => {
                "($a - 1) | ($a + 1) | (-$a) | ($a / 2) | ($b and $a) | $i | $f | $s | $T | $T \
                | $T"
            }
            List(Int) if self.percent(25) => "List(range($i % 5)) | sorted($T)",
            List(_) => {
                "($T + $T)[:6] | ($T + [$V])[-6:] | $T[::-1] | $T.copy() | List($T) | [$V, $V]"
            }
            Set(_) => "($T|$T) | ($T & $T) | ($T - $T) | $T.copy() | Set([$V, $V])",
            Dict(..) if self.percent(30) => "$T.copy()",
            _ => return self.literal(of, depth),
        };
        if of == Str && self.percent(10) {
            let fields = [(); 2].map(|()| self.variable(|it| matches!(it.of, Int | Float | Bool)));
            return format!(
                "f\"{}\"",
                fields
                    .into_iter()
                    .flatten()
                    .map(|it| format!("{{{}}} ", it.name))
                    .collect::<String>()
            );
        }
        self.fill_one_of(templates, of, depth)
    }

    /// A size or a test of some collection.
    fn of_collection(&mut self, result: Type, depth: usize) -> String {
        let collection = self.variable(|it| matches!(it.of, List(_) | Dict(..) | Set(_)));
        let of = collection.map_or(List(&Int), |it| it.of);
        let templates = match (result, of) {
            (Int, List(Int) | Set(Int)) => "len($T) | sum($T) | max($T)",
            (Int, _) => "len($T)",
            (_, Dict(..)) => "$T.contains($K) | (not $T)",
            (_, List(Int | Str | Bool) | Set(_)) => "$T.contains($V) | ($T == $T)",
            _ => "(not $T) | (len($T) > 1)",
        };
        self.fill_one_of(templates, of, depth)
    }

    /// A field or an element of type `of`, and whether it can be assigned.
    pub fn stored(&mut self, of: Type, depth: usize) -> Option<(String, bool)> {
        let field =
            self.rng.choice(self.fields.iter().filter(|it| it.of == of).collect::<Vec<_>>());
        if let Some(field) = field.map(|it| it.name.clone()).filter(|_| self.rng.bool()) {
            return Some((format!("{}.{field}", self.fill_one_of("$o", Object, depth)), true));
        }
        let holds =
            |it: Type| matches!(it, List(&item) | Dict(_, &item) | Pair(_, &item) if item == of);
        let holder = self.variable(|it| holds(it.of))?;
        let (templates, is_assignable) = match holder.of {
            List(_) => ("[$n]", true),
            Dict(..) if self.percent(70) => (".get($K, $V)", false),
            Dict(..) => ("[$K]", true),
            _ => ("[1] | [-1]", false),
        };
        Some((holder.name + &self.fill_one_of(templates, holder.of, depth), is_assignable))
    }

    /// The next value of a generator, or what this one is sent.
    fn yielded(&mut self, of: Type, depth: usize) -> Option<String> {
        if let Some(Generator(&item)) = self.place.result {
            return Some(format!(
                "((yield {}) or {})",
                self.expression(item, depth),
                self.expression(of, 0)
            ))
            .filter(|_| matches!(of, Int | Any));
        }
        let gives = |it: Type| matches!(it, Generator(&item) if item == of);
        let generator = self.variable(|it| gives(it.of)).filter(|_| !self.place.is_leaf)?.name;
        let template = self.one_of("next(@, $V) | next(@, $V) | next(@) | @.send(3)");
        Some(self.fill(&template.replace('@', &generator), of, depth))
    }

    pub fn call(&mut self, of: Type, depth: usize) -> Option<String> {
        let (callees, receiver) = match self.rng.u32(0..5) {
            0 => {
                let maps = |it: Type| matches!(it, Function(&item) if item == of);
                let function = self.variable(|it| maps(it.of))?;
                return Some(format!("{}({})", function.name, self.expression(of, depth)));
            }
            1 | 2 => (&self.methods, "$o."),
            _ => (&self.functions, ""),
        };
        let fits = |it: &&Signature| it.result == of && (self.place.may_await || !it.is_async);
        let callee = self.rng.choice(callees.iter().filter(fits).collect::<Vec<_>>())?.clone();
        let given = callee.parameters.len() - self.rng.usize(..=callee.defaults);
        let receiver = self.fill(receiver, of, depth);
        let arguments: Vec<_> =
            callee.parameters[..given].iter().map(|&of| self.expression(of, depth)).collect();
        let call = format!("{receiver}{}({})", callee.name, arguments.join(", "));
        Some(if callee.is_async { format!("(await {call})") } else { call })
    }
}
