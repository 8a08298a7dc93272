//! What a call of each proc may lead to.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::nif::{Name, Node};
use crate::nurl::c_library;
use crate::nurl::edition::Feature;
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::origin::{Flag, Origin};
use crate::nurl::typed::{Decl, Expr, root_of, type_of};
use crate::nurl::types::Types;

/// Code, or something that code does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// A proc or a lambda.
    Code(Name),
    /// A call of a closure of this type.
    Apply(Name),
    /// A drop, which any code may do.
    Drop,
    /// A call of a C function, which may call a closure whose code the program has taken.
    CallC,
    /// A call of one that may print.
    PrintInC,
    /// A write to a slice, a `Vec` or a `String` of this type.
    Write(Name),
}

pub struct Reach {
    /// What leads straight to each step.
    before: FxHashMap<Step, Vec<Step>>,
}

impl Reach {
    pub fn of(program: &Node, types: &Types) -> Self {
        let mut reach = Self { before: FxHashMap::default() };
        for (_, shape) in types.iter() {
            if let Some(method) = shape.drop_method() {
                reach.add(Step::Drop, Step::Code(method));
            }
        }
        let library: FxHashSet<Name> = program.children().iter().filter_map(library_proc).collect();
        for decl in program.children() {
            let (Decl::Proc { name, body, .. } | Decl::Lambda { name, body, .. }) = Decl::of(decl)
            else {
                continue;
            };
            if let Decl::Lambda { ty, .. } = Decl::of(decl) {
                reach.add(Step::Apply(ty), Step::Code(name));
            }
            reach.add(Step::Code(name), Step::Drop);
            for node in body.descendants() {
                reach.add_steps(Step::Code(name), node);
                if !library.contains(&name) {
                    reach.add_library_writes(Step::Code(name), node, &library);
                }
            }
        }
        reach
    }

    /// The steps that may lead to one of `goals`, and those themselves.
    pub fn leading_to(&self, goals: impl IntoIterator<Item = Step>) -> FxHashSet<Step> {
        let mut pending = Vec::from_iter(goals);
        let mut found = FxHashSet::from_iter(pending.iter().copied());
        while let Some(step) = pending.pop() {
            let earlier = self.before.get(&step).into_iter().flatten();
            pending.extend(earlier.filter(|&&earlier| found.insert(earlier)));
        }
        found
    }

    fn add(&mut self, from: Step, to: Step) {
        self.before.entry(to).or_default().push(from);
    }

    fn add_steps(&mut self, code: Step, node: &Node) {
        if let Some(callee) = callee_of(node) {
            self.add(code, callee);
        }
        match Expr::of(node) {
            Expr::Foreign { name, .. } if c_library::may_write(name) => {
                self.add(code, Step::PrintInC);
            }
            Expr::Code { closure, .. } => self.add(Step::CallC, Step::Apply(type_of(closure))),
            Expr::Data { value, .. } => self.add(code, Step::Write(type_of(value))),
            Expr::Assign { place, .. }
            | Expr::Reference { place, .. }
            | Expr::Intrinsic { args: [place, ..], .. } => {
                if let Expr::Element { slice, .. } = Expr::of(root_of(place)) {
                    self.add(code, Step::Write(type_of(slice)));
                }
            }
            _ => {}
        }
    }

    /// The contents of a `Vec` or a `String` change in the library, or through its fields.
    fn add_library_writes(&mut self, code: Step, node: &Node, library: &FxHashSet<Name>) {
        match Expr::of(node) {
            Expr::Call { callee, args, .. } if library.contains(&callee) && !only_reads(callee) => {
                args.iter().for_each(|arg| self.add(code, Step::Write(type_of(arg))));
            }
            Expr::Field { object: value, .. } | Expr::Reference { place: value, .. } => {
                self.add(code, Step::Write(type_of(value)));
            }
            _ => {}
        }
    }
}

/// The name of a proc of edition 2's library.
fn library_proc(decl: &Node) -> Option<Name> {
    let Decl::Proc { name, origin, .. } = Decl::of(decl) else { return None };
    let origin = Origin::of(origin);
    (origin.has(Flag::Library) && origin.edition.has(Feature::Moves)).then_some(name)
}

/// Whether a proc of the library is known to change no argument. Not knowing only costs time.
fn only_reads(proc: Name) -> bool {
    const READS: &str =
        "len is at get first last each fold map filter find any all contains index eq clone join";
    let mut words = proc.stem().trim_start_matches('_').split('_');
    match (words.next(), words.next()) {
        (Some("string"), Some("data")) => true,
        (Some("vec" | "string"), Some(verb)) => READS.split(' ').any(|known| known == verb),
        _ => false,
    }
}

/// What an expression calls, if it is a call.
pub fn callee_of(expr: &Node) -> Option<Step> {
    match Expr::of(expr) {
        Expr::Call { callee, .. } => Some(Step::Code(callee)),
        Expr::Apply { closure, .. } => Some(Step::Apply(type_of(closure))),
        Expr::Intrinsic { name, args: [closure], .. } if name == Intrinsic::Recover.name() => {
            Some(Step::Apply(type_of(closure)))
        }
        Expr::Foreign { .. } => Some(Step::CallC),
        _ => None,
    }
}
