//! Checks types, and the declarations at the top level.

use super::{Checker, Fault, shown};
use crate::ir::core_forms::Value;
use crate::ir::forms::{Decl, Pragma, Type};
use crate::ir::keywords::is_newer_keyword;
use crate::ir::program::{Entity, Global, Origin, unwrapped};
use crate::ir::size::{Sizes, Word};
use crate::ir::type_order::TypeOrder;
use crate::ir::types::Shape;
use crate::ir::views::{Binding, Pragmas, Proc, Signature, Storage, Variable, c_name, reference};
use crate::limits::{ARRAY_LENGTH, INHERITANCE_DEPTH, TYPE_BYTES};
use crate::nif::{Name, Node, Pos, nif};

/// The largest alignment that every compiler grants.
const LARGEST_ALIGNMENT: i64 = 4096;

impl Checker<'_> {
    pub(super) fn declarations(&mut self, root: &Node) {
        let program = self.program;
        for item in root.children() {
            self.near = item.pos().or(self.near);
            self.declaration(item);
        }
        program.repeated.iter().for_each(|global| self.repetition(global));
        let TypeOrder { sorted, cyclic } = TypeOrder::of(program);
        for global in cyclic {
            self.report(global.node, Fault::Cyclic(global.name));
        }
        self.sizes(&sorted);
    }

    /// Refuses each type that is too large, unless a type that it names is to blame.
    fn sizes(&mut self, types: &[&Global<'_>]) {
        let sizes = Sizes::new(self.program, types, Word::Wide);
        let is_too_large = |name| sizes.named(name).is_some_and(|size| size.least > TYPE_BYTES);
        for global in types.iter().filter(|global| is_too_large(global.name)) {
            let Entity::Type { body, .. } = global.entity else { continue };
            let is_blamed = |part: &Node| {
                let ty = Binding::of(part).map_or(part, |field| field.ty);
                reference(ty).is_some_and(is_too_large)
            };
            if !body.children().iter().any(is_blamed) {
                self.report(global.node, Fault::TooLarge(global.name));
            }
        }
    }

    fn declaration(&mut self, item: &Node) {
        let (node, origin) = unwrapped(item);
        let name = if let Some(proc) = Proc::of(node) {
            self.proc_head(node, proc);
            proc.name
        } else if let Some(variable) = Variable::of(node) {
            self.variable_head(node, variable, origin);
            variable.name
        } else if let Decl::Type { name, pragmas, body } = Decl::of(node) {
            self.pragmas(Pragmas(pragmas));
            self.definition(name, body);
            name
        } else if let Decl::Incl { header } = Decl::of(item) {
            return self.require(is_header_name(header), item, || Fault::BadHeader);
        } else {
            return self.require(origin == Origin::Defined, item, || Fault::BadImport);
        };
        match origin {
            Origin::Header if c_name(name).is_some() => self.undeclared(node, name),
            _ => self.definable(node, name),
        }
        // The emitter renames any other symbol that is such a word, but the linker knows these.
        let is_linked = origin != Origin::Header && !matches!(Decl::of(node), Decl::Type { .. });
        if is_linked && c_name(name).is_some_and(is_newer_keyword) {
            self.report(node, Fault::NewerKeyword(name));
        }
    }

    /// A second declaration of a name must agree with the one in force.
    fn repetition(&mut self, again: &Global<'_>) {
        let Some(first) = self.program.global(again.name) else { return };
        let is_selectable = |global: &Global<'_>| global.entity.pragmas().has("selectany");
        let may_repeat =
            again.origin != Origin::Defined || is_selectable(first) && is_selectable(again);
        let agrees = match (first.entity, again.entity) {
            (Entity::Type { .. }, Entity::Type { .. }) if first.node == again.node => return,
            _ if !may_repeat => return self.redefined(again.node, again.name, first.node.pos()),
            (Entity::Proc(_), Entity::Proc(_)) | (Entity::Variable(_), Entity::Variable(_)) => {
                self.program.may_be_same_type(first.ty(), again.ty())
            }
            _ => false,
        };
        if !agrees {
            let error = self.error(again.node, Fault::Conflicting(again.name));
            self.diagnostics.report(error.also(first.node.pos(), "also declared here"));
        }
    }

    fn proc_head(&mut self, node: &Node, Proc { name, signature, body }: Proc<'_>) {
        self.signature(signature);
        let is_bare = signature.is_variadic() && signature.params.is_empty();
        self.require(!is_bare || body.is_none(), node, || Fault::BareVarargs);
        if self.program.is_entry(name) {
            self.require(self.suits_entry(signature), node, || Fault::BadMain);
        } else if name == "main.c" && self.program.entry.is_none() {
            self.require(self.is_main_of_c(signature), node, || Fault::BadForeignMain);
        }
    }

    /// Whether C's `main` can call this, converting its arguments and the result.
    fn suits_entry(&self, signature: Signature<'_>) -> bool {
        let is = |ty, test: fn(Shape<'_>) -> bool| {
            let shape = self.program.shape(ty);
            shape.is_unknown() || test(shape)
        };
        let params_fit = signature.bindings().enumerate().all(|(index, param)| match index {
            0 => signature.params.len() > 1 && is(param.ty, |it| it.is_integral()),
            1 | 2 => is(param.ty, |it| matches!(it, Shape::Pointer(_))),
            _ => false,
        });
        params_fit && signature.result.is_none_or(|ty| is(ty, |it| it.is_integral()))
    }

    /// Whether a C compiler takes this for a prototype of `main`.
    fn is_main_of_c(&self, signature: Signature<'_>) -> bool {
        let (int, strings) = (&nif!(Pos::NONE => (i 32)), &nif!(Pos::NONE => (ptr (ptr (c 8)))));
        let is = |ty: &Node, wanted: &Node| {
            let is_c_int = wanted == int && reference(ty).is_some_and(|name| name == "int.c");
            is_c_int || self.program.same_type(ty, wanted)
        };
        matches!(signature.params.len(), 0 | 2 | 3)
            && !signature.is_variadic()
            && signature.bindings().zip([int, strings, strings]).all(|(it, ty)| is(it.ty, ty))
            && signature.result.is_some_and(|ty| is(ty, int))
    }

    fn signature(&mut self, signature: Signature<'_>) {
        self.pragmas(signature.pragmas);
        signature.result.into_iter().for_each(|result| self.sized(result));
        for param in signature.bindings() {
            self.sized(param.ty);
            for pragma in param.pragmas.nodes() {
                let applies =
                    matches!(Pragma::of(pragma), Pragma::Was { .. } | Pragma::Attr { .. });
                self.require(applies, pragma, || Fault::MisplacedPragma);
            }
        }
    }

    pub(super) fn variable_head(&mut self, node: &Node, variable: Variable<'_>, origin: Origin) {
        self.pragmas(variable.pragmas);
        self.data_pragmas(variable.pragmas);
        match Type::of(variable.ty) {
            Type::Flexarray { element } if origin != Origin::Defined => self.sized(element),
            _ => self.sized(variable.ty),
        }
        let lacks_value = variable.storage == Storage::Const && variable.value.is_none();
        self.require(!lacks_value || origin != Origin::Defined, node, || {
            Fault::MissingValue(variable.name)
        });
    }

    fn pragmas(&mut self, pragmas: Pragmas<'_>) {
        for pragma in pragmas.nodes() {
            let is_for_locals = matches!(Value::of(pragma), Value::Temporary {});
            self.require(!is_for_locals || self.scope.has_locals(), pragma, || {
                Fault::MisplacedPragma
            });
            if let Pragma::Align { bytes } | Pragma::Vector { bytes } = Pragma::of(pragma) {
                let is_valid = (1..=LARGEST_ALIGNMENT).contains(&bytes) && bytes.count_ones() == 1;
                self.require(is_valid, pragma, || Fault::OutOfRange("the alignment"));
            }
        }
    }

    /// Refuses the pragmas of procs on what is not one.
    fn data_pragmas(&mut self, pragmas: Pragmas<'_>) {
        for pragma in pragmas.nodes() {
            let is_for_procs =
                matches!(Pragma::of(pragma), Pragma::Inline {} | Pragma::NoInline {})
                    || matches!(Value::of(pragma), Value::Pure {});
            self.require(!is_for_procs, pragma, || Fault::MisplacedPragma);
        }
    }

    /// Checks a type that values have.
    pub(super) fn sized(&mut self, ty: &Node) {
        match Type::of(ty) {
            Type::Void {} => self.report(ty, Fault::Unsized(shown(ty))),
            Type::Flexarray { .. } => self.report(ty, Fault::MisplacedFlexarray),
            _ => self.ty(ty),
        }
    }

    /// Checks a type that is a part of another.
    fn embedded(&mut self, ty: &Node) {
        self.sized(ty);
        let last = reference(ty).and_then(|name| Binding::of(self.program.fields(name).last()?));
        let is_flexible = last.is_some_and(|it| matches!(Type::of(it.ty), Type::Flexarray { .. }));
        self.require(!is_flexible, ty, || Fault::MisplacedFlexarray);
    }

    pub(super) fn ty(&mut self, ty: &Node) {
        if let Some(name) = reference(ty) {
            return match self.program.global(name).map(|global| global.entity) {
                _ if self.scope.local(name).is_some() => self.report(ty, Fault::NotAType(name)),
                Some(Entity::Type { .. }) => {}
                Some(_) => self.report(ty, Fault::NotAType(name)),
                None => self.undeclared(ty, name),
            };
        }
        match self.program.shape(ty) {
            Shape::Unknown => self.report(ty, Fault::BadWidth(shown(ty))),
            Shape::Pointer(target) => self.ty(target),
            Shape::Flexarray(element) => self.embedded(element),
            Shape::Proc(signature) => {
                self.data_pragmas(signature.pragmas);
                self.signature(signature);
            }
            _ => {}
        }
    }

    fn definition(&mut self, name: Name, body: &Node) {
        match Type::of(body) {
            Type::Object { base, fields } => {
                base.into_iter().for_each(|base| self.base(name, base));
                self.members(name, fields, true);
            }
            Type::Union { fields, .. } => self.members(name, fields, false),
            Type::Enum { base, fields } => self.enumeration(base, fields),
            Type::Array { element, length } => {
                self.embedded(element);
                if self.integer_constant(length, "the length of an array") {
                    let known = self.scope.evaluate(length).and_then(|length| length.integer());
                    let fits = known.is_none_or(|it| (0..=ARRAY_LENGTH.into()).contains(&it));
                    self.require(fits, length, || Fault::BadLength);
                }
            }
            _ => self.ty(body),
        }
    }

    /// Says whether the expression is one.
    pub(super) fn integer_constant(&mut self, expr: &Node, what: &'static str) -> bool {
        let errors = self.diagnostics.errors();
        self.integer(expr);
        if self.diagnostics.errors() == errors && !self.scope.is_integer_constant(expr) {
            self.report(expr, Fault::NotConstant(what));
        }
        self.diagnostics.errors() == errors
    }

    fn base(&mut self, object: Name, base: &Node) {
        self.embedded(base);
        if !matches!(self.program.shape(base), Shape::Object(_) | Shape::Unknown) {
            self.mismatch(base, "an object", base);
        }
        let mut bases = std::iter::successors(Some(object), |&object| self.program.base(object));
        let is_cyclic = bases.by_ref().skip(1).take(INHERITANCE_DEPTH - 1).any(|it| it == object);
        let is_shallow = is_cyclic || bases.next().is_none();
        self.require(is_shallow, base, || Fault::TooManyBases(object));
    }

    fn members(&mut self, owner: Name, fields: &[Node], may_end_flexibly: bool) {
        let mut seen = rustc_hash::FxHashMap::default();
        for (index, node) in fields.iter().enumerate() {
            let Some(field) = Binding::of(node) else { continue };
            let member =
                self.program.member(owner, field.name, 0).map_or(field.name, |it| it.field.name);
            if let Some(first) = seen.insert(member, node.pos()) {
                self.redefined(node, field.name, first);
            }
            self.definable(node, field.name);
            self.pragmas(field.pragmas);
            self.data_pragmas(field.pragmas);
            match Type::of(field.ty) {
                Type::Flexarray { .. } if may_end_flexibly && index + 1 == fields.len() => {
                    self.ty(field.ty)
                }
                _ => self.embedded(field.ty),
            }
            if let Some(bits) = field.pragmas.bits() {
                let widest = match self.program.shape(field.ty) {
                    Shape::Integer(ty) => ty.least_bits(),
                    shape => shape.is_integral().into(),
                };
                let fits = (1..=widest.into()).contains(&bits);
                self.require(fits, node, || Fault::OutOfRange("the width of the bit field"));
            }
        }
    }

    fn enumeration(&mut self, base: &Node, fields: &[Node]) {
        self.ty(base);
        let (Shape::Integer(ty), None) = (self.program.shape(base), reference(base)) else {
            return self.mismatch(base, "an integer type", base);
        };
        for field in fields {
            let Decl::EnumField { name, value } = Decl::of(field) else { continue };
            self.definable(field, name);
            self.integer(value);
            match self.scope.evaluate(value).and_then(|value| value.integer()) {
                Some(known) if ty.range().contains(&known) => {}
                Some(_) => self.report(value, Fault::OutOfRange("the value of the enumerator")),
                None => self.report(value, Fault::NotConstant("the value of an enumerator")),
            }
        }
    }
}

/// Whether the text is a file name, as it stands or in `<>` or quotes.
fn is_header_name(text: &[u8]) -> bool {
    let name = match text {
        [b'<', name @ .., b'>'] | [b'"', name @ .., b'"'] => name,
        name => name,
    };
    !name.is_empty() && !name.iter().any(|byte| byte.is_ascii_control() || b"\"<>".contains(byte))
}
