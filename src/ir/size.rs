//! The sizes of types, as far as they are known without the target and its headers.

use rustc_hash::FxHashMap;

use super::forms::{Expr, Type};
use super::program::{Entity, Global, Program};
use super::scope::Scope;
use super::types::{Integer, Shape, Width};
use super::views::{Binding, reference, rewrite};
use crate::nif::{Marks, Name, Node, nif};

/// The size of a pointer on a target, in bytes.
#[derive(Clone, Copy)]
pub enum Word {
    Narrow = 4,
    Wide = 8,
}

/// The size of one type in bytes. Both figures saturate.
#[derive(Clone, Copy)]
pub struct Size {
    /// No target has less.
    pub least: u64,
    /// The same, with a generous guess for what only a header knows.
    pub likely: u64,
    alignment: u64,
}

impl Size {
    const EMPTY: Self = Self { least: 0, likely: 0, alignment: 1 };
    const OF_HEADER: Self = Self { least: 1, likely: 16, alignment: 1 };

    /// The guess for the length of an array that a header's constant gives.
    const LIKELY_LENGTH: u64 = 1 << 20;

    fn aligned(self, alignment: u64) -> Self {
        let round = |bytes: u64| bytes.checked_next_multiple_of(alignment).unwrap_or(u64::MAX);
        let alignment = self.alignment.max(alignment);
        Self { least: round(self.least), likely: round(self.likely), alignment }
    }

    /// With one more part, whose bytes `combine` with those so far.
    fn with(self, part: Self, combine: fn(u64, u64) -> u64) -> Self {
        let Self { least, likely, alignment } = self.aligned(part.alignment);
        Self { least: combine(least, part.least), likely: combine(likely, part.likely), alignment }
    }
}

/// The sizes of the types of one module.
pub struct Sizes {
    word: Word,
    named: FxHashMap<Name, Size>,
}

impl Sizes {
    /// Measures `types`, each of which comes after those that it needs.
    pub fn new(program: &Program<'_>, types: &[&Global<'_>], word: Word) -> Self {
        let mut sizes = Self { word, named: FxHashMap::default() };
        for global in types {
            if let Entity::Type { pragmas, body } = global.entity {
                let size = sizes.of_definition(program, body);
                let size = size.aligned(size.alignment.max(pragmas.alignment()));
                sizes.named.insert(global.name, size);
            }
        }
        sizes
    }

    /// The size of a type that the module declares.
    pub fn named(&self, name: Name) -> Option<Size> {
        self.named.get(&name).copied()
    }

    /// Whether some type is likely to have more than so many bytes.
    pub fn has_one_above(&self, bytes: u64) -> bool {
        self.named.values().any(|size| size.likely > bytes)
    }

    pub fn of(&self, program: &Program<'_>, ty: &Node) -> Size {
        if let Some(name) = reference(ty) {
            return self.named(name).unwrap_or(Size::OF_HEADER);
        }
        let word = self.word as u64;
        let bytes = match program.shape(ty) {
            Shape::Bool => 1,
            Shape::Integer(ty) if ty.width != Width::Word => u64::from(ty.least_bits() / 8),
            Shape::Float(ty) => u64::from(ty.bits() / 8),
            Shape::Flexarray(_) | Shape::Void => return Size::EMPTY,
            _ => word,
        };
        Size { least: bytes, likely: bytes, alignment: bytes.min(word) }
    }

    fn of_definition(&self, program: &Program<'_>, body: &Node) -> Size {
        match Type::of(body) {
            Type::Object { base, fields } => {
                let base = base.map_or(Size::EMPTY, |base| self.of(program, base));
                self.with_fields(program, base, fields, u64::saturating_add)
            }
            Type::Union { fields, .. } => self.with_fields(program, Size::EMPTY, fields, u64::max),
            Type::Array { element, length } => {
                let Size { least, likely, alignment } = self.of(program, element);
                let length = self.length(program, length);
                Size {
                    least: least.saturating_mul(length.unwrap_or(1)),
                    likely: likely.saturating_mul(length.unwrap_or(Size::LIKELY_LENGTH)),
                    alignment,
                }
            }
            Type::Enum { base, .. } => self.of(program, base),
            _ => self.of(program, body),
        }
    }

    fn with_fields(
        &self,
        program: &Program<'_>,
        mut size: Size,
        fields: &[Node],
        combine: fn(u64, u64) -> u64,
    ) -> Size {
        for Binding { pragmas, ty, .. } in fields.iter().filter_map(Binding::of) {
            let mut field = self.of(program, ty);
            field.alignment = field.alignment.max(pragmas.alignment());
            if let Some(bits) = pragmas.bits() {
                (field.least, field.alignment) = (bits.unsigned_abs() / 8, 1);
            }
            size = size.with(field, combine);
        }
        // C has no empty structures.
        size.with(Size { least: 1, likely: 1, alignment: 1 }, u64::max)
    }

    /// The number of elements that C gives an array, which is at least one.
    fn length(&self, program: &Program<'_>, length: &Node) -> Option<u64> {
        let on_target = rewrite(length, Marks::ALL, &mut |node| self.on_target(program, node));
        let length = Scope::global(program).evaluate(on_target.as_ref().unwrap_or(length))?;
        u64::try_from(length.integer()?.max(1)).ok()
    }

    /// What a size, or a type as wide as a pointer, is on this target.
    fn on_target(&self, program: &Program<'_>, node: &Node) -> Option<Node> {
        if let Expr::SizeOf { ty } = Expr::of(node) {
            let size = self.of(program, ty);
            return (size.least == size.likely).then(|| nif!(node.pos() => {size.least}));
        }
        let width = match self.word {
            Word::Narrow => Width::Int,
            Word::Wide => Width::Long,
        };
        match program.shape(node) {
            Shape::Integer(ty) if ty.width == Width::Word => {
                Some(Integer { width, ..ty }.node(node.pos()))
            }
            _ => None,
        }
    }
}
