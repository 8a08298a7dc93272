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
        /// A function of another language, whose code is the proc `entry`. Integers, floats and
        /// booleans are its arguments and its result, and other values are on the value stack.
        [signature] Signature = signature {
            entry: text, does: one(does), result: one(crossing), params: many(takes)
        }
        /// What a call can do: `raises`, `allocates` and `reenters`.
        [does] Does = does { effects: many(word) }
        /// A parameter, and what an error calls it.
        [takes] Takes = takes { name: ident, what: text, ty: one(crossing) }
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

/// A `does` node.
pub fn does(at: Pos, effects: Effects) -> Node {
    let words = effects.iter_names().map(|(name, _)| Ident(Name::new(name.to_lowercase())));
    nif!(at => (does {..words}))
}

/// The effects in a `does` node.
pub fn effects(does: &Node) -> Effects {
    let words = does.children().iter().filter_map(Node::as_ident);
    let named = words.filter_map(|word| Effects::from_name(&word.as_str().to_uppercase()));
    named.collect::<Effects>() & (Effects::RAISES | Effects::ALLOCATES | Effects::REENTERS)
}

/// The parameters of a signature: the name of each, what an error calls it, and its crossing.
pub fn params(signature: &Node) -> impl Iterator<Item = (Name, &[u8], &Node)> {
    signature.children().iter().filter_map(|param| match Description::of(param) {
        Description::Takes { name, what, ty } => Some((name, what, ty)),
        _ => None,
    })
}

/// Whether a signature has only words that mean something, and is for `count` arguments.
pub fn is_sound(signature: &Node, count: usize) -> bool {
    let Description::Signature { entry, result, .. } = Description::of(signature) else {
        return false;
    };
    let crossings = params(signature).map(|(.., ty)| ty).chain([result]);
    let mut words = crossings.flat_map(Node::descendants).filter(|node| node.tag().is_none());
    let is_symbol = entry.contains(&b'.') && entry.first().is_some_and(u8::is_ascii_alphabetic);
    is_symbol && params(signature).count() == count && words.all(|word| Plain::of(word).is_some())
}
