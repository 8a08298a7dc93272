//! One table of forms gives a dialect its checker, its typed view and its documentation.

use crate::nif::{Kind, Tag};

/// Declares the forms of a dialect.
///
/// ```text
/// forms! {
///     pub enum Form<'t> {
///         /// Repeats `body` as long as `cond` holds.
///         [stmt] While = while { cond: one(expr), body: one(block) }
///         /// Calls a procedure.
///         [expr stmt] Call = call { callee: one(expr), args: many(expr) }
///     }
/// }
/// ```
/// Brackets list the classes that a form belongs to. Each child is a function of
/// [`slot`](super::slot), with the classes that it takes: `one(expr)`, `many(decl | stmt)`.
/// `Form::of(node)` gives the typed view,
/// which is `Form::Other` for an atom or a form of another table, and `Form::RULES` the table.
/// A tag may have several forms, and the first that fits is taken.
macro_rules! forms {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $view:ident<$tree:lifetime> {$(
            $(#[doc = $doc:literal])+
            [$($class:ident)+] $form:ident = $tag:ident {
                $($field:ident: $slot:ident $(($($takes:ident)|+))?),* $(,)?
            }
        )*}
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug)]
        #[allow(dead_code, reason = "the table states every child, whether or not a pass reads it")]
        $visibility enum $view<$tree> {
            $($(#[doc = $doc])+ $form { $($field: $crate::dialect::slot::$slot::View<$tree>),* },)*
            /// An atom, or a form of another table.
            Other(&$tree $crate::nif::Node),
        }

        #[allow(dead_code, reason = "a table need not be used in every way")]
        impl<$tree> $view<$tree> {
            pub const RULES: &'static [$crate::dialect::Rule] = &[$($crate::dialect::Rule {
                tag: $crate::nif::Tag::known(stringify!($tag)),
                doc: concat!($($doc),+),
                classes: &[$(stringify!($class)),+],
                slots: &[$($crate::dialect::Slot {
                    name: stringify!($field),
                    count: $crate::dialect::slot::$slot::COUNT,
                    atom: $crate::dialect::slot::$slot::ATOM,
                    classes: &[$($(stringify!($takes)),+)?],
                }),*],
            }),*];

            pub const MARKS: $crate::nif::Marks =
                $crate::nif::Marks::NONE.and(&[$(stringify!($tag)),*]);

            /// Passes ask several tables about each node, so most answers are `Other`, and quick.
            #[inline]
            pub fn of(node: &$tree $crate::nif::Node) -> Self {
                static DIGESTS: [bool; 256] = $crate::dialect::Rule::digests($view::RULES);
                match node.tag() {
                    Some(tag) if DIGESTS[tag.digest()] => Self::fit(node),
                    _ => Self::Other(node),
                }
            }

            #[inline(never)]
            fn fit(node: &$tree $crate::nif::Node) -> Self {
                Self::peek(node)
            }

            /// The same as `of`, for a hot caller that matches few forms. Only their tests remain.
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[allow(unused_mut, reason = "a form may have no children")]
            pub fn peek(node: &$tree $crate::nif::Node) -> Self {
                let Some((tag, children)) = node.as_tree() else { return Self::Other(node) };
                $(if tag == const { $crate::nif::Tag::known(stringify!($tag)) } {
                    let mut rest = children;
                    if $(let Some($field) = $crate::dialect::slot::$slot::take(&mut rest) &&)*
                        rest.is_empty()
                    {
                        return Self::$form { $($field),* };
                    }
                })*
                Self::Other(node)
            }
        }
    };
}
pub(crate) use forms;

/// One form: a tag and its children.
pub struct Rule {
    pub tag: Tag,
    #[cfg_attr(not(test), expect(dead_code, reason = "a test writes it into the manual"))]
    pub doc: &'static str,
    /// Where the form may stand.
    pub classes: &'static [&'static str],
    pub slots: &'static [Slot],
}

/// One child of a form, or a run of children.
pub struct Slot {
    pub name: &'static str,
    pub count: Count,
    /// The one kind of atom that fits, where the slot takes no class.
    pub atom: Option<Atom>,
    /// The classes of nodes that fit. `any` takes every node unchecked.
    pub classes: &'static [&'static str],
}

/// How many children a slot takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    One,
    /// One, which may be `.`.
    OneOrEmpty,
    /// All that remain.
    Many,
    /// All that remain, and at least one.
    AtLeastOne,
}

/// A kind of atom.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Atom {
    Empty,
    Ident,
    Sym,
    Def,
    /// An integer that fits `i64`.
    Int,
    /// An integer above `i64::MAX` that fits `u64`.
    UInt,
    Float,
    Char,
    Str,
}

impl Atom {
    pub fn of(kind: Kind<'_>) -> Option<Self> {
        Some(match kind {
            Kind::Empty => Self::Empty,
            Kind::Ident(_) => Self::Ident,
            Kind::Sym(_) => Self::Sym,
            Kind::Def(_) => Self::Def,
            Kind::Int(_) => Self::Int,
            Kind::UInt(_) => Self::UInt,
            Kind::Float(_) => Self::Float,
            Kind::Char(_) => Self::Char,
            Kind::Str(_) => Self::Str,
            Kind::Huge(_) | Kind::Tree(..) => return None,
        })
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Empty => "`.`",
            Self::Ident => "an identifier",
            Self::Sym => "a symbol",
            Self::Def => "a symbol definition",
            Self::Int => "an integer",
            Self::UInt => "an integer above 2^63 - 1",
            Self::Float => "a float",
            Self::Char => "a character",
            Self::Str => "a string",
        }
    }
}

impl Rule {
    /// The form as documentation and errors show it: `(call callee args...)`.
    pub fn synopsis(&self) -> String {
        let slots = self.slots.iter().map(|slot| match slot.count {
            Count::One => format!(" {}", slot.name),
            Count::OneOrEmpty => format!(" {}?", slot.name),
            Count::Many | Count::AtLeastOne => format!(" {}...", slot.name),
        });
        format!("({}{})", self.tag, slots.collect::<String>())
    }

    /// Marks the [`Tag::digest`] of each rule.
    pub const fn digests(mut rules: &[Rule]) -> [bool; 256] {
        let mut digests = [false; 256];
        while let [rule, rest @ ..] = rules {
            digests[rule.tag.digest()] = true;
            rules = rest;
        }
        digests
    }

    pub(super) fn takes(&self, children: usize) -> bool {
        match self.slots.last().map(|slot| slot.count) {
            Some(Count::Many) => children + 1 >= self.slots.len(),
            Some(Count::AtLeastOne) => children >= self.slots.len(),
            _ => children == self.slots.len(),
        }
    }
}
