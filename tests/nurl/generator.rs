//! Well-typed programs that mix owned values with every way out of a scope.
//!
//! Each prints a checksum of all that it has read, and how many `Guard`s were never dropped.
//! `Hook` has a generated `drop` method, and two vectors keep named values past their scopes.

use fastrand::Rng;

const PRELUDE: &str = "\
$ `stdlib/core/vec`
: Guard { s label  i id }
: Record { s name  Guard guard  [s tags }
: | Shape { Nothing  Text s  Both Record (@ s i) }
: Hook { s word  [s notes  (@ s i) namer }
: Box [A] { A content }
: ~ *v shelf 0
: ~ *v archive 0
: ~ i hooks_running 0
: ~ i state 1
: ~ i sum 0
: ~ i alive 0
: ~ i fuel 3000
% Drop Guard { @ drop Guard self → v { = alive - alive + 1 * 0 ( nurl_str_len . self label ) } }
@ guard s label → Guard { = alive + alive 1  @ Guard { label state } }
@ flip → b { = state % * state 48271 2147483647  == & state 64 0 }
@ seldom → b { & ( flip ) ( flip ) }
@ read s text → i { = sum % + * sum 31 + ( nurl_str_len text ) ( nurl_str_get text 0 ) 1000003 }
@ stamp s text → v { ? > ( nurl_str_len text ) 0 { = . text 0 + 65 % sum 26 } {} }
@ place → i { ( flip )  % state 3 }
@ keep [A] *v handle A value → v {
    : vec @ ( Vec A ) { handle }
    ? ( vec_set [A] vec ( place ) value ) {} ( vec_push [A] vec value )
}
@ fetch [A] *v handle → ?A {
    : vec @ ( Vec A ) { handle }
    ( vec_swap [A] vec ( place ) ( place ) )
    ? ( flip ) ( vec_get [A] vec ( place ) ) ( vec_remove [A] vec ( place ) )
}
@ close_vectors → v {
    : words @ ( Vec s ) { shelf }
    : records @ ( Vec Record ) { archive }
    ( open_vectors )
    ( vec_free [s] words )
    ( vec_free [Record] records )
}
@ open_vectors → v { = shelf . ( vec_new [s] ) ctl  = archive . ( vec_new [Record] ) ctl }
";

const MOST_FUNCTIONS: usize = 7;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Str,
    Guard,
    Record,
    Shape,
    MaybeStr,
    MaybeRecord,
    Outcome,
    Strs,
    Records,
    Namer,
    Maker,
    Hook,
    BoxedHook,
}

use Type::*;

const TYPES: [Type; 14] = [
    Int,
    Str,
    Guard,
    Record,
    Shape,
    MaybeStr,
    MaybeRecord,
    Outcome,
    Strs,
    Records,
    Namer,
    Maker,
    Hook,
    BoxedHook,
];

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Int => "i",
            Str => "s",
            Guard => "Guard",
            Record => "Record",
            Shape => "Shape",
            MaybeStr => "?s",
            MaybeRecord => "?Record",
            Outcome => "! Record s",
            Strs => "[s",
            Records => "[Record",
            Namer => "(@ s i)",
            Maker => "(@ ?Record s)",
            Hook => "Hook",
            BoxedHook => "( Box Hook )",
        })
    }
}

struct Variable {
    name: String,
    ty: Type,
    is_mutable: bool,
}

struct Generator {
    rng: Rng,
    /// The analyses look at the whole program, so one that has everything would hide their gaps.
    types: Vec<Type>,
    has_vectors: bool,
    writes_bytes: bool,
    /// The parameters and the result of each function so far.
    functions: Vec<(Vec<Type>, Type)>,
    scope: Vec<Variable>,
    /// The result of the function or closure. `None` in a defer, which cannot be left.
    result: Option<Type>,
    names: usize,
}

pub fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let count = rng.usize(2..=TYPES.len());
    let mut types = rng.choose_multiple(TYPES, count);
    types.extend([Str, Strs, Hook]);
    let (has_vectors, writes_bytes, count) =
        (rng.bool(), rng.bool(), rng.usize(1..=MOST_FUNCTIONS));
    let (functions, scope, result, names) = Default::default();
    let mut generator =
        Generator { rng, types, has_vectors, writes_bytes, functions, scope, result, names };
    let functions: String = (0..count).map(|_| generator.function()).collect();
    generator.result = None;
    let calls: String = (0..count).map(|index| generator.call(index, 1) + "\n").collect();
    let drop = generator.hook_drop();
    format!(
        "{PRELUDE}{functions}{drop}@ main → v {{\n( open_vectors )\n\
         ~ round [ i | 1 2 3 4 5 6 7 8 ] {{\n{calls}}}\n\
         ( vec_free [s] @ ( Vec s ) {{ shelf }} )\n\
         ( vec_free [Record] @ ( Vec Record ) {{ archive }} )\n\
         ( nurl_print_int sum )\n( nurl_print_int alive )\n}}\n"
    )
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn any_type(&mut self) -> Type {
        self.types[self.rng.usize(..self.types.len())]
    }

    fn fresh_name(&mut self) -> String {
        self.names += 1;
        format!("x{}", self.names)
    }

    fn declare(&mut self, ty: Type, is_mutable: bool) -> String {
        let name = self.fresh_name();
        self.scope.push(Variable { name: name.clone(), ty, is_mutable });
        name
    }

    fn variable(&mut self, fits: impl Fn(&Variable) -> bool) -> Option<(String, Type)> {
        let fitting: Vec<_> = self.scope.iter().filter(|variable| fits(variable)).collect();
        self.rng.choice(fitting).map(|variable| (variable.name.clone(), variable.ty))
    }

    /// Makes text with new immutable variables of these types in scope, and gives their names too.
    fn binding<const N: usize>(
        &mut self,
        types: [Type; N],
        text: impl FnOnce(&mut Self) -> String,
    ) -> ([String; N], String) {
        let outer = self.scope.len();
        let made = (types.map(|ty| self.declare(ty, false)), text(self));
        self.scope.truncate(outer);
        made
    }

    fn function(&mut self) -> String {
        let (params, result) = ([self.any_type(), self.any_type()], self.any_type());
        self.result = Some(result);
        let spent = self.build(result, 0);
        let ([first, second], body) = self.binding(params, |this| this.block(Some(result), 3));
        self.functions.push((params.into(), result));
        format!(
            "@ f{} {} {first} {} {second} → {result} {{\n\
             ? < {{ = fuel - fuel 1 }} 0 {{ ^ {spent} }} {{}}\n{}\n",
            self.functions.len() - 1,
            params[0],
            params[1],
            &body[2..],
        )
    }

    /// A `drop` method that overwrites a note, and may go on to do anything.
    fn hook_drop(&mut self) -> String {
        let ([name], body) = self.binding([Hook], |this| {
            let name = this.scope[0].name.clone();
            let note = match this.rng.usize(..3) {
                0 => format!(". {name} word"),
                1 => "`noted`".into(),
                _ => this.expr(Str, 1),
            };
            let rest = if this.rng.bool() { this.block(None, 1) } else { String::new() };
            format!("= . . {name} notes {} {note}\n{rest}", this.index())
        });
        format!(
            "% Drop Hook {{ @ drop Hook {name} → v {{\n\
             ? < {{ = hooks_running + hooks_running 1 }} 3 {{\n{body}\n}} {{}}\n\
             = hooks_running - hooks_running 1 }} }}\n"
        )
    }

    fn block(&mut self, value: Option<Type>, depth: usize) -> String {
        let (_, text) = self.binding([], |this| {
            let statements: String =
                (0..this.rng.usize(1..=depth + 1)).map(|_| this.statement(depth) + "\n").collect();
            statements + &value.map_or(String::new(), |ty| this.expr(ty, depth))
        });
        format!("{{\n{text} }}")
    }

    fn statement(&mut self, depth: usize) -> String {
        let (ty, less) = (self.any_type(), depth.saturating_sub(1));
        match (self.rng.usize(..if depth == 0 { 6 } else { 16 }), self.result) {
            (0 | 1, _) => {
                let value = self.expr(ty, less);
                format!(": ~ {ty} {} {value}", self.declare(ty, true))
            }
            (2 | 3, _) => self.assignment(less),
            (4, Some(result)) => format!("? ( seldom ) {{ ^ {} }} {{}}", self.expr(result, less)),
            (6, _) => format!("? ( flip ) {} {}", self.block(None, less), self.block(None, less)),
            (7, _) => format!("~ & ( flip ) > {{ = fuel - fuel 1 }} 0 {}", self.block(None, less)),
            (8, _) => {
                let (slice, element) = self.pick(&[(Strs, Str), (Records, Record)]);
                let items = self
                    .variable(|variable| variable.ty == slice)
                    .map_or_else(|| self.build(slice, less), |(name, _)| name);
                let ([name], body) = self.binding([element], |this| this.block(None, less));
                format!("~ {name} {items} {body}")
            }
            (9, Some(result)) => {
                self.result = None;
                let body = self.block(None, less);
                self.result = Some(result);
                format!("; {body}")
            }
            (10, _) => format!("{{ {} }}", self.expr(ty, less)),
            (12, _) if self.has_vectors => self.keep(less),
            (13, _) if self.has_vectors && self.rng.u8(..4) == 0 => "( close_vectors )".into(),
            (14, _) if self.writes_bytes => format!("( stamp {} )", self.expr(Str, less)),
            (15, _) => self.overwritten_operand(less),
            _ => format!("( read {} )", self.expr(Str, less)),
        }
    }

    /// Puts a variable in a vector. A temporary would be handed over, and leak.
    fn keep(&mut self, depth: usize) -> String {
        let (ty, vector) = self.pick(&[(Str, "shelf"), (Record, "archive")]);
        let value = match ty {
            Str => format!("( nurl_str_cat {} `k` )", self.expr(Str, depth)),
            _ => self.build(Record, depth),
        };
        let name = self.declare(ty, true);
        format!(": ~ {ty} {name} {value}\n( keep [{ty}] {vector} {name} )")
    }

    /// Reads an element, and then drops a `Hook` that may overwrite it.
    fn overwritten_operand(&mut self, depth: usize) -> String {
        let Some((notes, _)) = self.variable(|variable| variable.ty == Strs) else {
            return "( flip )".into();
        };
        let hook =
            format!("@ Hook {{ {} {notes} {} }}", self.expr(Str, depth), self.expr(Namer, 0));
        format!("( read ( nurl_str_cat . {notes} - 1 1 {{ {hook} `h` }} ) )")
    }

    fn assignment(&mut self, depth: usize) -> String {
        let Some((mut place, mut ty)) = self.variable(|_| true) else { return "( flip )".into() };
        let mut is_part = false;
        while !is_part || self.rng.bool() {
            let index = self.index();
            let (selector, part) = match ty {
                Guard => ("label", Str),
                Record => self.pick(&[("name", Str), ("guard", Guard), ("tags", Strs)]),
                Hook => self.pick(&[("word", Str), ("notes", Strs)]),
                BoxedHook => ("content", Hook),
                Strs => (index, Str),
                Records => (index, Record),
                _ => break,
            };
            (place, ty, is_part) = (format!(". {place} {selector}"), part, true);
        }
        if !is_part || self.rng.bool() {
            let Some(whole) = self.variable(|variable| variable.is_mutable) else {
                return "( flip )".into();
            };
            (place, ty) = whole;
        }
        let value = self.expr(ty, depth);
        if ty != Str || self.rng.bool() {
            return format!("= {place} {value}");
        }
        let parts =
            if self.rng.bool() { [&place, &value] } else { [&value, &place] }.map(String::as_str);
        let (start, choice) = (self.rng.usize(..2), self.pick(&["", "? ( seldom ) `none` "]));
        format!(
            "= {place} {choice}( nurl_str_cat {} )\n\
             = {place} ( nurl_str_slice {place} {start} 300 )",
            parts.join(" ")
        )
    }

    /// Every slice has two elements.
    fn index(&mut self) -> &'static str {
        self.pick(&["- 1 1", "# i ( flip )"])
    }

    fn expr(&mut self, ty: Type, depth: usize) -> String {
        let less = depth.saturating_sub(1);
        let chosen = match self.rng.usize(..if depth == 0 { 3 } else { 11 }) {
            0 | 1 => self.variable(|variable| variable.ty == ty).map(|(name, _)| name),
            3 => Some(format!("? ( flip ) {} {}", self.expr(ty, less), self.expr(ty, less))),
            4 => Some(self.block(Some(ty), less)),
            5 => Some(self.matching(ty, less)),
            6 => {
                let fitting =
                    (0..self.functions.len()).filter(|&index| self.functions[index].1 == ty);
                self.rng.choice(fitting.collect::<Vec<_>>()).map(|index| self.call(index, less))
            }
            7 | 8 => self.part(ty, less),
            9 => self.attempt(ty, less),
            _ => None,
        };
        chosen.unwrap_or_else(|| self.build(ty, less))
    }

    fn call(&mut self, index: usize, depth: usize) -> String {
        let args: Vec<_> =
            self.functions[index].0.clone().into_iter().map(|ty| self.expr(ty, depth)).collect();
        format!("( f{index} {} )", args.join(" "))
    }

    /// A field, an element, or the result of a closure.
    fn part(&mut self, ty: Type, depth: usize) -> Option<String> {
        let index = self.index();
        let (whole, selector) = match ty {
            MaybeStr if self.has_vectors => return Some("( fetch [s] shelf )".into()),
            MaybeRecord if self.has_vectors && self.rng.bool() => {
                return Some("( fetch [Record] archive )".into());
            }
            Str => self.pick(&[
                (Record, "name"),
                (Guard, "label"),
                (Hook, "word"),
                (Strs, index),
                (Namer, ""),
            ]),
            Hook => (BoxedHook, "content"),
            Guard => (Record, "guard"),
            Strs => self.pick(&[(Record, "tags"), (Hook, "notes")]),
            Record => (Records, index),
            MaybeRecord => (Maker, ""),
            _ => return None,
        };
        if !selector.is_empty() {
            return Some(format!(". {} {selector}", self.expr(whole, depth)));
        }
        let (closure, _) = self.variable(|variable| variable.ty == whole)?;
        Some(format!("( {closure} {} )", self.expr(if whole == Namer { Int } else { Str }, depth)))
    }

    fn attempt(&mut self, ty: Type, depth: usize) -> Option<String> {
        let tried = match (ty, self.result?) {
            (Str, MaybeStr | MaybeRecord) => MaybeStr,
            (Record, MaybeStr | MaybeRecord) => MaybeRecord,
            (Record, Outcome) => Outcome,
            _ => return None,
        };
        Some(format!("\\ {{ {} }}", self.expr(tried, depth)))
    }

    fn matching(&mut self, ty: Type, depth: usize) -> String {
        let subject = self.pick(&[Shape, MaybeStr, MaybeRecord, Outcome]);
        let is_fetched = self.has_vectors && matches!(subject, MaybeStr | MaybeRecord);
        let fetched = if is_fetched && self.rng.bool() { self.part(subject, depth) } else { None };
        let value = fetched.unwrap_or_else(|| self.expr(subject, depth));
        let arm = |this: &mut Self| this.expr(ty, depth);
        let ([first], present) =
            self.binding([if matches!(subject, Shape | MaybeStr) { Str } else { Record }], arm);
        let arms = match subject {
            Shape => {
                let ([record, namer], both) = self.binding([Record, Namer], arm);
                format!(
                    "Text {first} → {present}\nBoth {record} {namer} → {both}\n_ → {}",
                    arm(self)
                )
            }
            Outcome => {
                let ([error], failed) = self.binding([Str], arm);
                format!("T {first} → {present}\nF {error} → {failed}")
            }
            _ => format!("T {first} → {present}\nF → {}", arm(self)),
        };
        format!("?? {value} {{\n{arms} }}")
    }

    /// A new value of the type.
    fn build(&mut self, ty: Type, depth: usize) -> String {
        let (choice, number) = (self.rng.usize(..3), self.rng.u32(..1000));
        let mut of = |ty| self.expr(ty, depth);
        match (ty, choice) {
            (Int, _) if depth > 0 => format!("( read {} )", of(Str)),
            (Int, _) => number.to_string(),
            (Str, 0) => format!("`l{number}`"),
            (Str, 1) if depth > 0 => {
                format!("( nurl_str_slice ( nurl_str_cat {} {} ) 1 9 )", of(Str), of(Str))
            }
            (Str, _) => format!("( nurl_str_int {} )", of(Int)),
            (Guard, _) => format!("( guard {} )", of(Str)),
            (Record, _) => format!("@ Record {{ {} {} {} }}", of(Str), of(Guard), of(Strs)),
            (Shape, 0) => "@ Shape { Nothing }".into(),
            (Shape, 1) => format!("@ Shape {{ Text {} }}", of(Str)),
            (Shape, _) => format!("@ Shape {{ Both {} {} }}", of(Record), of(Namer)),
            (MaybeStr | MaybeRecord, 0) => format!("@ {ty} {{ F 0 }}"),
            (MaybeStr, _) => format!("@ {ty} {{ T {} }}", of(Str)),
            (Outcome, 0) => format!("@ {ty} {{ F {} }}", of(Str)),
            (MaybeRecord | Outcome, _) => format!("@ {ty} {{ T {} }}", of(Record)),
            (Strs, _) => format!("[ s | {} {} ]", of(Str), of(Str)),
            (Records, _) => format!("[ Record | {} {} ]", of(Record), of(Record)),
            (Hook, _) => format!("@ Hook {{ {} {} {} }}", of(Str), of(Strs), of(Namer)),
            (BoxedHook, _) => format!("@ {ty} {{ {} }}", of(Hook)),
            (Namer, _) => self.closure(Int, Str, depth),
            (Maker, _) => self.closure(Str, MaybeRecord, depth),
        }
    }

    fn closure(&mut self, param: Type, result: Type, depth: usize) -> String {
        let outer = self.result.replace(result);
        let ([name], body) = self.binding([param], |this| match depth {
            0 => format!("{{ {} }}", this.expr(result, 0)),
            _ => this.block(Some(result), depth - 1),
        });
        self.result = outer;
        format!("\\ {param} {name} → {result} {body}")
    }
}
