//! Well-typed programs of edition 2, which mix moves, borrows and views with every way out of a
//! scope. They pay no heed to the rules of ownership, so each line has a harmless twin that takes
//! its place if the compiler objects.

use fastrand::Rng;

use crate::moves_templates::{CHANGES, TYPES};

const PRELUDE: &str = include_str!("moves_prelude.nu");
const RECOVERING: &str = "@ attempt ( @ v ) body → v { \
    ?? ( recover body ) { T _ → {}  F info → { ( read_string . info msg ) } } }";
const NOT_RECOVERING: &str = "@ attempt ( @ v ) body → v { ( body ) }";
const FUNCTIONS: usize = 7;

pub struct Line {
    pub text: String,
    /// `None` once it is harmless.
    pub twin: Option<String>,
}

impl Line {
    pub fn make_harmless(&mut self) {
        if let Some(twin) = self.twin.take() {
            self.text = twin;
        }
    }
}

#[derive(Clone, Copy)]
struct Variable {
    number: usize,
    ty: usize,
    is_mutable: bool,
}

struct Signature {
    /// The mode and the type of each.
    params: Vec<(&'static str, usize)>,
    result: usize,
}

/// What the code that is being written stands in.
#[derive(Clone, Copy, Default)]
struct Setting {
    /// The type that `^` takes, where it may be used.
    result: Option<usize>,
    is_in_loop: bool,
    may_defer: bool,
}

struct Generator {
    random: Rng,
    lines: Vec<Line>,
    functions: Vec<Signature>,
    variables: Vec<Variable>,
    count: usize,
    setting: Setting,
}

pub fn program(seed: u64) -> Vec<Line> {
    let (lines, functions, variables, count, setting) = Default::default();
    let random = Rng::with_seed(seed);
    let mut generator = Generator { random, lines, functions, variables, count, setting };
    PRELUDE.lines().for_each(|line| generator.fixed(line));
    (0..FUNCTIONS).for_each(|_| generator.function());
    // Only a program that recovers has the code to unwind, so some do without.
    generator.main(!seed.is_multiple_of(3));
    generator.lines
}

fn type_named(key: &str) -> usize {
    TYPES.iter().position(|ty| ty.key == key).expect("each hole names a type")
}

impl Generator {
    fn fixed(&mut self, text: impl Into<String>) {
        self.lines.push(Line { text: text.into(), twin: None });
    }

    fn line(&mut self, text: String, twin: impl Into<String>) {
        self.lines.push(Line { text, twin: Some(twin.into()) });
    }

    /// `before`, a value of the type, and `after`.
    fn line_with(&mut self, before: &str, ty: usize, after: &str) {
        let value = self.value(ty, 2);
        self.line(
            format!("{before} {value} {after}"),
            format!("{before} {} {after}", TYPES[ty].fresh),
        );
    }

    /// The first types are the most common.
    fn any_type(&mut self) -> usize {
        let count = if self.random.bool() { 4 } else { TYPES.len() };
        self.random.usize(..count)
    }

    fn declare(&mut self, ty: usize, is_mutable: bool) -> String {
        self.count += 1;
        self.variables.push(Variable { number: self.count, ty, is_mutable });
        format!("x{}", self.count)
    }

    fn variable(&mut self, ty: usize, must_be_mutable: bool) -> Option<String> {
        let fits = |it: &&Variable| it.ty == ty && (it.is_mutable || !must_be_mutable);
        let fitting: Vec<&Variable> = self.variables.iter().filter(fits).collect();
        self.random.choice(fitting).map(|it| format!("x{}", it.number))
    }

    fn function(&mut self) {
        let mut params = Vec::new();
        for _ in 0..self.random.usize(..4) {
            let ty = self.any_type();
            let mode = ["", "", "sink", "inout"][self.random.usize(..4)];
            params.push((if TYPES[ty].key == "text" && mode == "inout" { "" } else { mode }, ty));
        }
        let result = self.any_type();
        self.variables.clear();
        let mut header = format!("@ f{}", self.functions.len());
        for &(mode, ty) in &params {
            header +=
                &format!(" {mode} {} {}", TYPES[ty].written, self.declare(ty, mode == "inout"));
        }
        self.fixed(format!("{header} → {} {{", TYPES[result].written));
        self.setting = Setting { result: Some(result), is_in_loop: false, may_defer: true };
        for _ in 0..self.random.usize(6..14) {
            self.statement(2);
        }
        self.line_with("", result, "}");
        self.functions.push(Signature { params, result });
    }

    fn main(&mut self, recovers: bool) {
        self.fixed("@ round → v {");
        for index in 0..FUNCTIONS {
            let mut args = String::new();
            self.fixed("( attempt \\ → v {");
            for (number, (_, ty)) in self.functions[index].params.clone().into_iter().enumerate() {
                self.fixed(format!(": ~ {} a{number} {}", TYPES[ty].written, TYPES[ty].fresh));
                args += &format!(" a{number}");
            }
            let read = TYPES[self.functions[index].result].read;
            self.line(read.replace('$', &format!("( f{index}{args} )")), "");
            self.fixed("} )");
        }
        self.fixed("}");
        self.fixed(format!("@ main → v {{ = may_panic {}", if recovers { "T" } else { "F" }));
        self.fixed("~ number ( vec_iota 0 40 ) { = fuel 40 ( round ) }");
        self.fixed("( nurl_println_int sum ) ( nurl_println_int alive ) }");
        self.fixed(if recovers { RECOVERING } else { NOT_RECOVERING });
    }

    fn block(&mut self, depth: usize, setting: Setting, binder: Option<Variable>, end: &str) {
        let (outer, known) = (std::mem::replace(&mut self.setting, setting), self.variables.len());
        self.variables.extend(binder);
        for _ in 0..self.random.usize(1..5) {
            self.statement(depth);
        }
        self.variables.truncate(known);
        self.setting = outer;
        self.fixed(end);
    }

    /// A variable that is in scope only in the next block.
    fn binder(&mut self, key: &str) -> (String, Option<Variable>) {
        (self.declare(type_named(key), false), self.variables.pop())
    }

    fn statement(&mut self, depth: usize) {
        let (ty, setting) = (self.any_type(), self.setting);
        let looping = Setting { is_in_loop: true, ..setting };
        match self.random.usize(..if depth == 0 { 15 } else { 21 }) {
            0..5 => {
                let is_mutable = self.random.bool();
                let mark = if is_mutable { "~" } else { "" };
                self.line_with(
                    &format!(": {mark} {} x{}", TYPES[ty].written, self.count + 1),
                    ty,
                    "",
                );
                self.declare(ty, is_mutable);
            }
            5..9 => {
                let read = self.read(1);
                self.line(format!("( mix {read} )"), "");
            }
            9..12 => {
                let change = self.change(2);
                self.line(change, "");
            }
            12 | 13 => {
                let mutable = self.variables.iter().filter(|it| it.is_mutable).copied();
                if let Some(target) = self.random.choice(mutable.collect::<Vec<_>>()) {
                    let value = self.value(target.ty, 2);
                    self.line(format!("= x{} {value}", target.number), "");
                }
            }
            14 => match (setting.result, self.random.usize(..3)) {
                (_, 0) if setting.is_in_loop => self.fixed("? ( seldom ) { break } {}"),
                (_, 1) if setting.is_in_loop => self.fixed("? ( seldom ) { continue } {}"),
                (Some(result), _) => self.line_with("? ( seldom ) { ^", result, "} {}"),
                _ => {}
            },
            15 => {
                self.fixed("? ( flip ) {");
                self.block(depth - 1, setting, None, "} {");
                self.block(depth - 1, setting, None, "}");
            }
            16 => {
                self.fixed("~ ( again ) {");
                self.block(depth - 1, looping, None, "}");
            }
            17 => {
                let (items, element) =
                    [("strings", "string"), ("guards", "guard")][self.random.usize(..2)];
                let (name, binder) = self.binder(element);
                self.line_with(
                    &format!("~ {name}"),
                    type_named(items),
                    "{ ? ( again ) {} { break }",
                );
                self.block(depth - 1, looping, binder, "}");
            }
            18 => {
                let (subject, payload) =
                    [("maybe", "string"), ("result", "guard")][self.random.usize(..2)];
                let (name, binder) = self.binder(payload);
                self.line_with("??", type_named(subject), &format!("{{ T {name} → {{"));
                self.block(depth - 1, setting, binder, "} F _ → {} }");
            }
            19 if setting.may_defer => {
                self.fixed("; {");
                self.block(depth - 1, Setting { may_defer: true, ..Setting::default() }, None, "}");
            }
            _ => {
                self.line("( attempt \\ → v {".into(), "( mix {");
                self.block(depth - 1, Setting::default(), None, "0 } )");
            }
        }
    }

    fn read(&mut self, depth: usize) -> String {
        match self.random.choice(&self.variables).copied().filter(|_| self.random.usize(..4) > 0) {
            Some(variable) => {
                TYPES[variable.ty].read.replace('$', &format!("x{}", variable.number))
            }
            None => {
                let ty = self.any_type();
                TYPES[ty].read.replace('$', &self.value(ty, depth))
            }
        }
    }

    fn change(&mut self, depth: usize) -> String {
        let template = CHANGES[self.random.usize(..CHANGES.len())];
        self.fill(template, depth).unwrap_or_default()
    }

    fn value(&mut self, ty: usize, depth: usize) -> String {
        let made = match self.random.usize(..if depth == 0 { 5 } else { 14 }) {
            0..4 => self.variable(ty, false),
            4 => None,
            5..10 => self.random.choice(TYPES[ty].makers).and_then(|it| self.fill(it, depth - 1)),
            10 => {
                let [first, second] = [(); 2].map(|()| self.value(ty, depth - 1));
                Some(format!("? ( flip ) {first} {second}"))
            }
            11 => Some(self.block_value(ty, depth - 1)),
            _ => self.call(ty, depth - 1),
        };
        made.unwrap_or_else(|| TYPES[ty].fresh.into())
    }

    /// A block that declares a variable, may leave the function, and gives a value.
    fn block_value(&mut self, ty: usize, depth: usize) -> String {
        let own = self.any_type();
        let start = self.value(own, depth);
        self.variables.push(Variable { number: 0, ty: own, is_mutable: false });
        let leave = self
            .setting
            .result
            .map(|result| format!("? ( seldom ) {{ ^ {} }} {{}}", self.value(result, 0)));
        let value = self.value(ty, depth);
        self.variables.pop();
        format!("{{ : {} x0 {start} {} {value} }}", TYPES[own].written, leave.unwrap_or_default())
    }

    fn call(&mut self, ty: usize, depth: usize) -> Option<String> {
        let fitting = (0..self.functions.len()).filter(|&index| self.functions[index].result == ty);
        let index = self.random.choice(fitting.collect::<Vec<_>>())?;
        let mut call = format!("( f{index}");
        for (mode, ty) in self.functions[index].params.clone() {
            let arg =
                if mode == "inout" { self.variable(ty, true)? } else { self.value(ty, depth) };
            call += &format!(" {arg}");
        }
        Some(call + " )")
    }

    fn fill(&mut self, template: &str, depth: usize) -> Option<String> {
        let outer = self.setting;
        if template.contains('\\') {
            self.setting = Setting::default();
        }
        let mut pieces = template.split(['<', '>']);
        let mut text = Some(String::new());
        while let (Some(so_far), Some(piece)) = (&mut text, pieces.next()) {
            *so_far += piece;
            let filling = match pieces.next() {
                None => break,
                Some("int") => Some(self.read(depth)),
                Some("change") => Some(self.change(depth)),
                Some(hole) => match hole.strip_prefix('=') {
                    Some(key) => self.variable(type_named(key), true),
                    None => Some(self.value(type_named(hole), depth)),
                },
            };
            text = text.zip(filling).map(|(text, filling)| text + &filling);
        }
        self.setting = outer;
        text
    }
}
