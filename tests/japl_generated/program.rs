//! Functions, classes and the whole program.

use crate::generator::Type::{self, *};
use crate::generator::{CLASSES, Place, Signature, Variable, Writer};

const PRELUDE: &str = r#"import math;
var fuel = 0;
class Mishap < Exception {}
class Minor < Mishap { const code = 1; }
class Coded < ValueError { fun init(self, code = 7) { self.code = code; } }
class Loud { var code = 2.5; fun init(self) { print("made"); } }
class Mixed < Loud, Minor {}
class Span {
    fun init(self, low, high) { self.low = low; self.high = high; }
    fun flipped(self) { return Span(self.high, self.low); }
    fun divided(self, by) { return Span(self.low // by, self.high); }
    fun widen(self) { self.high += 1; }
    fun wider(self, other) { if (other.high > self.high) return other; return self; }
    fun ends(self) { try return (self.low, self.high); finally self.low -= 1; }
    fun unlessEmpty(self) { if (self.low >= self.high) return nil; return self.flipped(); }
    fun middle(self) { var n = self.low; while (n < 3) n += 2; return (n, toString(self.high)); }
}
class Crate {
    fun init(self, first) { self.items = [first]; self.last = first; }
    fun put(self, item) { self.items.append(item); self.last = item; return self; }
    fun each(self) { foreach (item: self.items[:3]) yield item; }
}
fun crate(first) { return Crate(first); }
"#;

const SPEND_FUEL: &str = "if ((fuel -= 1) < 0) raise Mishap(\"out of fuel\");\n";

pub fn generate(seed: u64) -> String {
    let mut writer = Writer::new(seed);
    let mut text = PRELUDE.to_owned();
    for _ in 0..4 {
        let of = writer.pick(&[Int, Int, Float, Float, Str, Bool, List(&Int), List(&Float)]);
        let name = writer.name("field");
        writer.fields.push(Variable { name, of, is_free: true });
    }
    let constructors = CLASSES.map(|_| writer.constructor());
    writer.methods = (0..2).map(|_| writer.signature("method")).collect();
    writer.functions = (0..5).map(|_| writer.signature("work")).collect();

    // The globals are set last, when the classes that they may need exist.
    let mut globals = String::new();
    for _ in 0..7 {
        let of = writer.any_type();
        let value = writer.literal(of, 0);
        globals += &format!("var {} = {value};\n", writer.declare(of, true));
    }
    for (name, constructor) in CLASSES.into_iter().zip(constructors) {
        text += &writer.class(name, &constructor);
    }
    for function in writer.functions.clone() {
        text += &writer.function(&function, None);
    }
    text += &globals;

    for _ in 0..20 {
        let place = Place { may_await: true, ..Place::default() };
        let body = writer.scoped(place, |writer| writer.statements(6));
        text += &format!(
            "fuel = 25;\ntry {{\n{body}}} except Exception as e {{\nprint(type(e));\n}}\n"
        );
    }
    for Variable { name, .. } in &writer.variables {
        text += &format!("try print({name}); except ReferenceError print(\"unset\");\n");
    }
    text + "print(\"done\");\n"
}

impl Writer {
    fn signature(&mut self, stem: &str) -> Signature {
        let parameters: Vec<_> = (0..self.rng.usize(0..4)).map(|_| self.any_type()).collect();
        let defaults =
            usize::from(matches!(parameters.last(), Some(Int | Float | Str)) && self.rng.bool());
        let result = match self.rng.u32(0..10) {
            0..5 => self.pick(&[Int, Int, Float, Generator(&Int)]),
            _ => self.any_type(),
        };
        let is_async = !matches!(result, Generator(_)) && self.percent(10);
        Signature { name: self.name(stem), parameters, defaults, result, is_async }
    }

    /// It names no variable and makes no object, so it always ends.
    fn constructor(&mut self) -> String {
        let fields = self.fields.clone().into_iter();
        let body: String =
            fields.map(|it| format!("self.{} = {};\n", it.name, self.literal(it.of, 0))).collect();
        format!("fun init(self, id) {{\nself.id = id;\nself.link = nil;\n{body}}}\n")
    }

    fn class(&mut self, name: &str, constructor: &str) -> String {
        let inherits = matches!(name, "Left" | "Right");
        let mut members = String::new();
        if !inherits || self.rng.bool() {
            members += constructor;
        }
        if self.rng.bool() {
            members +=
                &format!("fun toString(self) {{\nreturn \"{name} \" + toString(self.id);\n}}\n");
        }
        for method in self.methods.clone() {
            if !inherits || self.percent(30) {
                members += &self.function(&method, Some("self"));
            }
        }
        format!("class {name}{} {{\n{members}}}\n", if inherits { " < Base" } else { "" })
    }

    fn function(&mut self, signature: &Signature, receiver: Option<&str>) -> String {
        let is_leaf = !signature.is_async && self.percent(35);
        let place = Place {
            result: Some(signature.result),
            is_leaf,
            may_await: signature.is_async,
            ..Place::default()
        };
        self.scoped(place, |this| {
            let receiver = receiver.map(str::to_owned);
            this.variables.extend(receiver.clone().map(|name| Variable {
                name,
                of: Object,
                is_free: false,
            }));
            let mut parameters = Vec::from_iter(receiver);
            parameters.extend(signature.parameters.iter().map(|&of| this.declare(of, true)));
            if let ([.., name], [.., of], 1) =
                (&mut parameters[..], &signature.parameters[..], signature.defaults)
            {
                *name += &format!(" = {}", this.literal(*of, 0));
            }
            let keyword = if signature.is_async { "async fun" } else { "fun" };
            format!(
                "{keyword} {}({}) {}\n",
                signature.name,
                parameters.join(", "),
                this.body(signature.result, 4)
            )
        })
    }

    pub fn lambda(&mut self, parameter: Type, result: Type) -> String {
        let (is_leaf, depth) = (self.place.is_leaf || self.rng.bool(), self.place.depth + 2);
        self.scoped(Place { result: Some(result), is_leaf, depth, ..Place::default() }, |this| {
            let name = this.declare(parameter, true);
            let most = if depth > 4 { 0 } else { 1 };
            format!("(lambda({name}) {})", this.body(result, most))
        })
    }

    /// Up to `most` statements, and then the result.
    fn body(&mut self, result: Type, most: usize) -> String {
        let fuel = if self.place.is_leaf { "" } else { SPEND_FUEL };
        let statements = if most == 0 { String::new() } else { self.statements(most) };
        let depth = most.min(2);
        let last = match result {
            Generator(&item) => {
                format!(
                    "yield {};\nyield {};",
                    self.expression(item, depth),
                    self.expression(item, 0)
                )
            }
            _ => format!("return {};", self.expression(result, depth)),
        };
        format!("{{\n{fuel}{statements}{last}\n}}")
    }
}
