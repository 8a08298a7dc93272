//! A whole compiler that uses nifc as its back end.
//!
//! The language is integer arithmetic in prefix form. A line defines a function, and any other
//! line prints its value:
//!
//! ```text
//! fib n = if < n 2 n + fib - n 1 fib - n 2
//! fib 30
//! ```
//!
//! ```sh
//! cargo run --example tiny_language | cc -x c - -o fib && ./fib
//! ```

use std::collections::HashMap;
use std::error::Error;
use std::{env, fs};

use nifc::nif::{Def, Module, Name, Node, Pos, Tag, nif};
use nifc::{Input, Options};

const SAMPLE: &str = "\
fib n = if < n 2 n + fib - n 1 fib - n 2
gcd a b = if < b 1 a gcd b % a b
fib 30
gcd 1071 462
";

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Word<'s> = (Pos, &'s str);

fn main() -> Result<()> {
    let path = env::args().nth(1);
    let source = path.as_ref().map_or(Ok(SAMPLE.into()), fs::read_to_string)?;
    let module = compile(Name::new(path.as_deref().unwrap_or("sample")), &source)?;
    print!("{}", nifc::translate(Input::Module(&module), &Options::default())?.text);
    Ok(())
}

/// Gives a module of `nif-c`. Its top-level statements run in order.
fn compile(file: Name, source: &str) -> Result<Module> {
    let mut compiler = Compiler::default();
    let mut items = Vec::new();
    for (line, text) in (1..).zip(source.lines()) {
        let column = |word: &str| (word.as_ptr().addr() - text.as_ptr().addr()) as i32;
        let words = text.split_whitespace().map(|word| (Pos::new(file, line, column(word)), word));
        items.extend(compiler.line(&words.collect::<Vec<_>>())?);
    }
    Ok(Module::new(nif!(Pos::new(file, 1, 0) => (stmts (incl "<stdio.h>") {..items}))))
}

#[derive(Default)]
struct Compiler<'s> {
    /// How many arguments each function takes.
    arities: HashMap<&'s str, usize>,
    parameters: Vec<&'s str>,
    /// Counts the temporaries.
    next: u32,
}

impl<'s> Compiler<'s> {
    fn line(&mut self, words: &[Word<'s>]) -> Result<Option<Node>> {
        let Some(&(at, name)) = words.first() else { return Ok(None) };
        let Some(equals) = words.iter().position(|&(_, word)| word == "=") else {
            self.parameters.clear();
            let value = self.whole(at, words)?;
            return Ok(Some(nif!(at => (call {Name::new("printf.c")} "%d\n" {value}))));
        };
        let parameters = words.get(1..equals).ok_or(format!("{at}: a function needs a name"))?;
        self.parameters = parameters.iter().map(|&(_, word)| word).collect();
        self.arities.insert(name, parameters.len());
        let parameters =
            parameters.iter().map(|&(at, word)| nif!(at => (param {Def(local(word))} . (i 32))));
        let body = self.whole(at, &words[equals + 1..])?;
        Ok(Some(nif!(at =>
            (proc {Def(global(name))} (params {..parameters}) (i 32) . (stmts (ret {body}))))))
    }

    /// An expression that uses up `words`.
    fn whole(&mut self, line: Pos, mut words: &[Word<'s>]) -> Result<Node> {
        let value = self.expression(line, &mut words)?;
        match words {
            [] => Ok(value),
            [(at, word), ..] => Err(format!("{at}: `{word}` is left over").into()),
        }
    }

    fn expression(&mut self, line: Pos, words: &mut &[Word<'s>]) -> Result<Node> {
        let &(at, word) =
            words.split_off_first().ok_or(format!("{line}: an operand is missing"))?;
        let arity = self.arities.get(word).copied();
        let is_parameter = self.parameters.contains(&word);
        let mut operand = || self.expression(line, words);
        let arithmetic = [("+", "add"), ("-", "sub"), ("*", "mul"), ("/", "div"), ("%", "mod")];
        Ok(match (word, arithmetic.iter().find(|(sign, _)| *sign == word), arity) {
            (_, Some((_, tag)), _) => {
                nif!(at => ({Tag::new(tag)} (i 32) {operand()?} {operand()?}))
            }
            ("<", ..) => nif!(at => (conv (i 32) (lt {operand()?} {operand()?}))),
            ("if", ..) => {
                let (test, yes, no) = (operand()?, operand()?, operand()?);
                self.next += 1;
                let result = Name::new(format!("result.{}", self.next));
                nif!(at => (expr
                    (var {Def(result)} . (i 32) .)
                    (if (elif (neq {test} 0) (stmts (asgn {result} {yes})))
                        (else (stmts (asgn {result} {no}))))
                    {result}))
            }
            _ if is_parameter => nif!(at => {local(word)}),
            (_, _, Some(arity)) => {
                let arguments = (0..arity).map(|_| operand()).collect::<Result<Vec<_>>>()?;
                nif!(at => (call {global(word)} {..arguments}))
            }
            _ => nif!(at => {word.parse::<i32>().map_err(|_| format!("{at}: what is `{word}`?"))?}),
        })
    }
}

fn local(name: &str) -> Name {
    Name::new(format!("{name}.0"))
}

fn global(name: &str) -> Name {
    Name::new(format!("{name}.0.tiny"))
}

#[test]
fn the_sample_runs() -> Result<()> {
    use std::process::Command;

    let folder = tempfile::tempdir()?;
    let module = compile(Name::new("sample"), SAMPLE)?;
    let c = nifc::translate(Input::Module(&module), &Options::default())?.text;
    fs::write(folder.path().join("sample.c"), c)?;
    assert!(Command::new("cc").arg("sample.c").current_dir(&folder).status()?.success());
    assert_eq!(Command::new(folder.path().join("a.out")).output()?.stdout, b"832040\n21\n");
    Ok(())
}
