//! The kinds of child that a [`forms!`](super::forms) table can name, and what each is viewed as.

use super::{Atom, Count};
use crate::nif::{Name, Node};

macro_rules! slots {
    ($(
        #[doc = $doc:literal]
        $slot:ident($count:ident, $atom:expr) -> $view:ty = |$rest:ident| $take:expr;
    )*) => {$(
        #[doc = $doc]
        pub mod $slot {
            use super::*;

            pub type View<'t> = $view;
            pub const COUNT: Count = Count::$count;
            pub const ATOM: Option<Atom> = $atom;

            #[inline]
            pub fn take<'t>($rest: &mut &'t [Node]) -> Option<View<'t>> {
                $take
            }
        }
    )*};
}

slots! {
    /// A node of a class.
    one(One, None) -> &'t Node = |rest| rest.split_off_first();
    /// A node of a class, or `.`.
    opt(OneOrEmpty, None) -> Option<&'t Node> =
        |rest| rest.split_off_first().map(|node| Some(node).filter(|node| !node.is_empty()));
    /// The remaining children.
    many(Many, None) -> &'t [Node] = |rest| Some(std::mem::take(rest));
    /// The remaining children, at least one.
    some(AtLeastOne, None) -> &'t [Node] =
        |rest| Some(std::mem::take(rest)).filter(|nodes| !nodes.is_empty());
    /// A symbol definition.
    def(One, Some(Atom::Def)) -> Name = |rest| rest.split_off_first()?.as_def();
    /// A symbol.
    sym(One, Some(Atom::Sym)) -> Name = |rest| rest.split_off_first()?.as_sym();
    /// An identifier.
    ident(One, Some(Atom::Ident)) -> Name = |rest| rest.split_off_first()?.as_ident();
    /// An integer.
    int(One, Some(Atom::Int)) -> i64 = |rest| rest.split_off_first()?.as_int();
    /// A string.
    text(One, Some(Atom::Str)) -> &'t [u8] = |rest| rest.split_off_first()?.as_str();
}
