//! Finds the structures that pcc passes wrongly on x86-64, for the macros in `nifc_program.h`.

use super::Unit;
use crate::ir::forms::Type;
use crate::ir::program::{Entity, Global, Origin, Program};
use crate::ir::scope::Scope;
use crate::ir::types::{Float, Shape, Width};
use crate::ir::views::{Binding, Proc, Signature};
use crate::nif::{Name, Node};

/// The size of a register. A structure that fits in two travels in them.
const WORD: u64 = 8;

/// How far into a structure to look. One that is nested deeper counts as large.
const NESTING: u32 = 8;

/// The layout of a value that fits in two registers.
#[derive(Clone, Copy, Default)]
struct Small {
    size: u64,
    alignment: u64,
    /// A bit for each byte that belongs to something other than a float.
    integer_bytes: u32,
}

impl Small {
    fn of(program: &Program<'_>, ty: &Node, nesting: u32) -> Option<Self> {
        let integer = |size| Self { size, alignment: size, integer_bytes: (1 << size) - 1 };
        Some(match program.shape(ty) {
            Shape::Bool => integer(1),
            Shape::Integer(ty) if ty.width != Width::Word => {
                integer(u64::from(ty.least_bits()) / 8)
            }
            Shape::Float(Float::Single) => Self { integer_bytes: 0, ..integer(WORD / 2) },
            Shape::Float(Float::Double) => Self { integer_bytes: 0, ..integer(WORD) },
            Shape::Object(name) => Self::of_object(program, name, nesting.checked_sub(1)?)?,
            Shape::Array { element, length, .. } => {
                let element = Self::of(program, element, nesting.checked_sub(1)?)?;
                let length = Scope::global(program).evaluate(length)?.integer()?;
                (0..length.max(1))
                    .try_fold(Self::default(), |all, _| all.with(element, all.size))?
            }
            _ => integer(WORD),
        })
    }

    fn of_object(program: &Program<'_>, name: Name, nesting: u32) -> Option<Self> {
        let (base, is_union) = match Type::of(program.definition(name)?) {
            Type::Object { base, .. } => (base, false),
            _ => (None, true),
        };
        let fields = program.fields(name).iter().filter_map(Binding::of).map(|field| field.ty);
        let all = base.into_iter().chain(fields).try_fold(Self::default(), |all, ty| {
            all.with(Self::of(program, ty, nesting)?, if is_union { 0 } else { all.size })
        })?;
        let alignment = all.alignment.max(1);
        Some(Self { size: all.size.max(1).next_multiple_of(alignment), alignment, ..all })
    }

    /// With one more part, at `earliest` or as soon after it as may be.
    fn with(self, part: Self, earliest: u64) -> Option<Self> {
        let offset = earliest.next_multiple_of(part.alignment);
        (offset + part.size <= 2 * WORD).then(|| Self {
            size: self.size.max(offset + part.size),
            alignment: self.alignment.max(part.alignment),
            integer_bytes: self.integer_bytes | part.integer_bytes << offset,
        })
    }
}

/// Whether no structure passes by value between a module and other C, which may then be passed in
/// any way that the module agrees on.
pub fn keeps_structures_to_itself(program: &Program<'_>) -> bool {
    let is_shared = |global: &Global<'_>| match global.entity {
        Entity::Proc(_) if program.is_entry(global.name) => false,
        Entity::Proc(_) if global.origin == Origin::Defined => program.exports(global.name),
        Entity::Proc(Proc { signature, .. }) => {
            let mut types = signature.bindings().map(|param| param.ty).chain(signature.result);
            types.any(|ty| is_structure(program, ty))
        }
        _ => false,
    };
    program.entry.is_some() && !program.globals().iter().any(is_shared)
}

fn is_structure(program: &Program<'_>, ty: &Node) -> bool {
    matches!(program.shape(ty), Shape::Object(_) | Shape::Array { .. })
}

impl Unit<'_> {
    /// Whether an object would travel as a float and then an integer.
    pub fn is_mixed(&self, object: Name) -> bool {
        self.is_closed
            && Small::of_object(self.program, object, NESTING).is_some_and(|small| {
                small.integer_bytes != 0 && small.integer_bytes.trailing_zeros() >= WORD as u32
            })
    }

    /// Wraps the parameters or arguments from each large structure that a small one follows.
    pub fn guard_large<T>(
        &self,
        signature: Signature<'_>,
        mut items: Vec<T>,
        wrap: impl Fn(Vec<T>) -> T,
    ) -> Vec<T> {
        if !self.is_closed || items.len() < 2 || signature.is_variadic() {
            return items;
        }
        let mut is_small_after = false;
        let params = signature.params.iter().enumerate().take(items.len()).rev();
        for (index, ty) in params.filter_map(|(at, param)| Some((at, Binding::of(param)?.ty))) {
            if !is_structure(self.program, ty) {
                continue;
            }
            match Small::of(self.program, ty, NESTING) {
                Some(_) => is_small_after = true,
                None if is_small_after => {
                    let rest = items.split_off(index);
                    items.push(wrap(rest));
                }
                None => {}
            }
        }
        items
    }
}
