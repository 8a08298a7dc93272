//! What the generator knows while it writes a program.
//!
//! Each variable, field and element is meant to have one type, so that inference finds something
//! to unbox, and now and then a stray value breaks that promise. Every program ends, and stays
//! small: loops count, a call that may call further spends fuel, what is joined is cut short, and
//! no collection can come to hold one of its own type.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Int,
    Float,
    Bool,
    Str,
    Object,
    /// Any of the [`PLAIN`] types.
    Any,
    List(&'static Type),
    Dict(&'static Type, &'static Type),
    Set(&'static Type),
    Pair(&'static Type, &'static Type),
    /// A function from this type to itself.
    Function(&'static Type),
    Generator(&'static Type),
}

use Type::*;

#[rustfmt::skip]
pub const PLAIN: &[Type] = &[
    Int, Int, Int, Int, Int, Float, Float, Float, Bool, Str, Str, Object, Object,
    List(&Int), List(&Int), List(&Float), List(&Str), List(&Bool), List(&Object), List(&List(&Int)),
    Dict(&Str, &Int), Dict(&Int, &Float), Dict(&Int, &Object), Dict(&Pair(&Int, &Str), &List(&Int)),
    Set(&Int), Set(&Str), Pair(&Int, &Str), Pair(&Float, &List(&Int)),
    Function(&Int), Function(&Float),
];

#[rustfmt::skip]
const OTHERS: &[Type] = &[
    Any, Any, Any, List(&Any), Dict(&Str, &Any), Pair(&Any, &Int), Function(&Any),
    List(&Function(&Int)), Generator(&Int), Generator(&Any),
];

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub of: Type,
    /// Whether it may be assigned. A loop's counter may not.
    pub is_free: bool,
}

#[derive(Clone)]
pub struct Signature {
    pub name: String,
    pub parameters: Vec<Type>,
    /// How many of the last parameters have a default.
    pub defaults: usize,
    pub result: Type,
    pub is_async: bool,
}

/// What may stand at the present place.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// What the function gives, or yields if that is a generator.
    pub result: Option<Type>,
    /// A function that spends no fuel calls nothing.
    pub is_leaf: bool,
    pub may_await: bool,
    pub in_loop: bool,
    /// How many statements enclose this one.
    pub depth: usize,
}

pub struct Writer {
    pub rng: Rng,
    /// Of a thousand values, how many stray from their type.
    pub strays: u32,
    /// Of a hundred numbers, how many are near a limit.
    pub extremes: u32,
    /// Whether the members that the exception classes inherit are changed too.
    pub changes_classes_deeply: bool,
    /// The types of this program's variables. With only a few, its parts meet more often.
    palette: Vec<Type>,
    pub place: Place,
    pub variables: Vec<Variable>,
    pub functions: Vec<Signature>,
    /// Every class has these fields and methods.
    pub fields: Vec<Variable>,
    pub methods: Vec<Signature>,
    names: usize,
}

pub const CLASSES: [&str; 4] = ["Base", "Left", "Right", "Apart"];

impl Writer {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut palette = vec![Int, Int, Float];
        palette.extend(
            [PLAIN, PLAIN, PLAIN, PLAIN, PLAIN, OTHERS].map(|it| it[rng.usize(..it.len())]),
        );
        Self {
            palette,
            strays: [0, 3, 25][seed as usize % 3],
            changes_classes_deeply: seed % 4 == 3,
            extremes: rng.u32(0..25),
            rng,
            place: Place::default(),
            variables: Vec::new(),
            functions: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
            names: 0,
        }
    }

    pub fn percent(&mut self, chance: u32) -> bool {
        self.rng.u32(0..100) < chance
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// One of the alternatives that `|` separates.
    pub fn one_of(&mut self, alternatives: &'static str) -> &'static str {
        self.pick(&alternatives.split(" | ").collect::<Vec<_>>())
    }

    pub fn any_type(&mut self) -> Type {
        self.palette[self.rng.usize(..self.palette.len())]
    }

    pub fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    pub fn declare(&mut self, of: Type, is_free: bool) -> String {
        let name = self.name("v");
        self.variables.push(Variable { name: name.clone(), of, is_free });
        name
    }

    /// A variable in scope that `fits`, with a liking for the latest.
    pub fn variable(&mut self, fits: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let found: Vec<_> = self.variables.iter().rev().filter(|it| fits(it)).collect();
        let among = if self.rng.u32(0..4) == 0 { found.len() } else { found.len().min(3) };
        self.rng.choice(&found[..among]).map(|&it| it.clone())
    }

    pub fn scoped<T>(&mut self, place: Place, write: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, visible) = (std::mem::replace(&mut self.place, place), self.variables.len());
        let written = write(self);
        self.variables.truncate(visible);
        self.place = outer;
        written
    }
}
