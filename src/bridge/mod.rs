//! How a program in one language, the *host*, calls the functions of another, a *guest*.
//!
//! The host's parser holds each file that it imports as a [`Guest`] tree. Before the
//! host's first pass the driver has the guest's front end take those to `nif-core`. It puts their
//! [`Exports`](Form::Exports) in their place, and the code waits in a directive until the host is
//! `nif-core` too. So the host sees only the descriptions here, and neither front end the other.

mod link;

pub use link::{attach, join, merge, set_apart};

use crate::dialect::{Atom, forms};
use crate::nif::{Ident, Module, Name, Node, Pos, nif};
use crate::runtime::api::Effects;

forms! {
    pub enum Guest<'t> {
        /// A program in another language, as the dialect that its parser gives.
        [guest] Program = guest { dialect: text, program: one(any) }
    }
}

forms! {
    pub enum Form<'t> {
        /// What a guest file offers. `start` is called when the file is imported.
        [exports] Exports = exports { start: one(signature), members: many(member) }
        /// A function that the host can call.
        [member] Exported = exported { name: ident, signature: one(signature) }
        /// A function that it cannot, and why.
        [member] Withheld = withheld { name: ident, reason: text }
    }
}

forms! {
    /// A plain crossing is one of the words `void`, `integer`, `float`, `boolean`, `text` and
    /// `handle`.
    pub enum Description<'t> {
        /// A function of another language. Integers, floats and booleans are the arguments and the
        /// result of its `entry`, and other values are on the value stack. `flat` may be called
        /// instead if each other argument is a list of those, as its items and its length.
        [signature] Signature = signature {
            entry: one(enters), flat: opt(enters), result: one(crossing), params: many(takes)
        }
        /// A proc, and what a call can do: `raises`, `allocates` and `reenters`.
        [enters] Entry = enters { proc: text, effects: many(word) }
        /// A parameter, and what an error calls it. A default is a literal of the host's.
        [takes] Takes = takes { name: ident, what: text, ty: one(crossing), default: opt(expr) }
        /// A list.
        [crossing] List = listof { item: one(crossing) }
        /// A list whose items the function may replace.
        [crossing] Written = writtenlist { item: one(crossing) }
        /// A value or nil.
        [crossing] Optional = optionof { value: one(crossing) }
        /// A value, in whose place there may be an exception.
        [crossing] Fallible = resultof { value: one(crossing) }
        /// A function of the host, which the guest calls.
        [crossing] Callback = callback { result: one(crossing), params: many(crossing) }
    }
}

/// The atoms of a dialect that has the forms of [`Description`].
pub const CROSSING_ATOMS: (&str, &[Atom]) = ("crossing", &[Atom::Ident]);

/// A crossing that holds no other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Plain {
    Void,
    Integer,
    Float,
    Boolean,
    Text,
    Handle,
}

impl Plain {
    const WORDS: [(Self, &str); 6] = [
        (Self::Void, "void"),
        (Self::Integer, "integer"),
        (Self::Float, "float"),
        (Self::Boolean, "boolean"),
        (Self::Text, "text"),
        (Self::Handle, "handle"),
    ];

    pub fn of(crossing: &Node) -> Option<Self> {
        let word = crossing.as_ident()?;
        Self::WORDS.iter().find(|(_, known)| word == *known).map(|&(plain, _)| plain)
    }

    pub fn node(self, at: Pos) -> Node {
        nif!(at => {Ident(Name::new(Self::WORDS[self as usize].1))})
    }
}

/// What a guest's front end makes of the files that a program imports.
pub struct Translated {
    /// The `exports` of each file.
    pub exports: Vec<Node>,
    /// The code of all, in `nif-core`.
    pub code: Module,
}

/// A proc through which the host calls the guest.
#[derive(Clone, Copy)]
pub struct Entry {
    pub proc: Name,
    pub effects: Effects,
}

impl Entry {
    pub fn of(node: &Node) -> Option<Self> {
        let Description::Entry { proc, effects } = Description::of(node) else { return None };
        let words = effects.iter().filter_map(Node::as_ident);
        let named = words.filter_map(|word| Effects::from_name(&word.as_str().to_uppercase()));
        let effects = named.collect::<Effects>();
        let is_symbol = proc.contains(&b'.') && proc[0].is_ascii_alphabetic();
        let are_known =
            (Effects::RAISES | Effects::ALLOCATES | Effects::REENTERS).contains(effects);
        (is_symbol && are_known).then(|| Self { proc: Name::new(proc), effects })
    }

    pub fn effect_words(self) -> impl Iterator<Item = Ident> {
        self.effects.iter_names().map(|(name, _)| Ident(Name::new(name.to_lowercase())))
    }

    pub fn node(self, at: Pos) -> Node {
        nif!(at => (enters {self.proc.as_str()} {..self.effect_words()}))
    }
}

/// The parameters of a signature: the name of each, what an error calls it, and its crossing.
pub fn params(signature: &Node) -> impl Iterator<Item = (Name, &[u8], &Node)> {
    signature.children().iter().filter_map(|param| match Description::of(param) {
        Description::Takes { name, what, ty, .. } => Some((name, what, ty)),
        _ => None,
    })
}

/// The default of each parameter, if it has one.
pub fn defaults(signature: &Node) -> impl Iterator<Item = Option<&Node>> {
    signature.children().iter().filter_map(|param| match Description::of(param) {
        Description::Takes { default, .. } => Some(default),
        _ => None,
    })
}

/// Whether a signature has only words that mean something, and is for `count` arguments.
pub fn is_sound(signature: &Node, count: usize) -> bool {
    let Description::Signature { entry, flat, result, .. } = Description::of(signature) else {
        return false;
    };
    let crossings = params(signature).map(|(.., ty)| ty).chain([result]);
    let mut words = crossings.flat_map(Node::descendants).filter(|node| node.tag().is_none());
    let has_entries = flat.into_iter().chain([entry]).all(|entry| Entry::of(entry).is_some());
    has_entries && params(signature).count() == count && words.all(|word| Plain::of(word).is_some())
}
