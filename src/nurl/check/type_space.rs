//! Turns written types into symbols, making each distinct type once, and spells them for messages.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::function::split_mode;
use super::items::TypeDecl;
use super::names::Kind;
use super::{Checker, Context, TypeError, UNKNOWN};
use crate::limits::{INSTANCE_DEPTH, INSTANCES, VALUE_FIELDS};
use crate::nif::{Name, Node, Pos};
use crate::nurl::edition::{Edition, Feature};
use crate::nurl::left_out;
use crate::nurl::origin::{Flag, Origin};
use crate::nurl::parsed::{Decl, Type, name_of};
use crate::nurl::types::{
    BOOL, BYTE, FLOAT, Field, INT, STR, Shape, UINT, VOID, Variant, compound_stem,
};

/// How many parts of a type a message spells out.
const MOST_SPELLED: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Pointer,
    Slice,
    Option,
    Result,
    /// The first argument is the result. Closures whose values move are not the earlier editions'.
    Function {
        moves: bool,
    },
    Reference,
    Boxed,
    /// An object of this trait.
    Object(Name),
    /// By its key, or in a written type by its name.
    Named(Name),
}

#[derive(Clone)]
pub struct Structure {
    pub head: Head,
    pub args: Rc<[Name]>,
    depth: usize,
}

#[derive(Default)]
pub struct TypeSpace {
    by_structure: FxHashMap<(Head, Rc<[Name]>), Name>,
    structures: FxHashMap<Name, Structure>,
    instances: usize,
    /// A limit has been reported, so nothing more is instantiated.
    exhausted: bool,
}

impl<'t> Checker<'t> {
    pub(super) fn base_type(&self, name: Name) -> Option<Name> {
        Some(match name.as_bytes() {
            b"i" => *INT,
            b"u" if self.edition().has(Feature::NarrowU) => *BYTE,
            b"u" => *UINT,
            b"f" => *FLOAT,
            b"b" => *BOOL,
            b"s" => *STR,
            b"v" => *VOID,
            _ if !self.edition().has(Feature::SizedNumbers) => return None,
            b"i64" => *INT,
            b"u64" => *UINT,
            b"u8" => *BYTE,
            b"f64" => *FLOAT,
            b"i8" | b"i16" | b"i32" | b"u16" | b"u32" | b"f32" => Name::new(format!("{name}.0")),
            _ => return None,
        })
    }

    pub(super) fn resolve(&mut self, written: &Node) -> Name {
        if let Type::Passed { mode, .. } = Type::of(written) {
            return self.error(written.pos(), TypeError::Mode(mode)).ty();
        }
        let (head, args) = self.parts(written);
        let args = args.into_iter().enumerate().map(|(index, arg)| match (head, split_mode(arg)) {
            (Head::Function { .. }, (mode @ Some(_), ty)) if index > 0 => {
                self.parameter_type(mode, ty, &["in", "inout"])
            }
            _ => self.resolve(arg),
        });
        let args: Vec<Name> = args.collect();
        let name = match head {
            Head::Named(name) => name,
            Head::Object(name) => return self.object_type(name, written.pos()),
            _ => return self.compose(head, &args),
        };
        let bound = self.context.bindings.iter().rev().find(|(variable, _)| *variable == name);
        let simple = bound.map(|(_, ty)| *ty).or_else(|| self.base_type(name));
        let id = simple.is_none().then(|| self.look_up(Kind::Type, name, written.pos())).flatten();
        let decl = id.map(|id| self.items.types[id]);
        let expected = decl.map_or(0, |decl| decl.typevars.len());
        match (simple, decl) {
            (None, None) => self.unknown_type(name, written.pos()),
            _ if args.len() != expected => {
                let error = TypeError::Count {
                    name: name.to_string(),
                    noun: "type argument",
                    expected,
                    found: args.len(),
                };
                self.error_with(written.pos(), error, |error| match decl {
                    Some(decl) => error.also(decl.name.pos(), "declared here"),
                    None => error,
                });
            }
            (Some(ty), _) => return ty,
            (None, Some(decl)) => return self.instantiate_type(decl, &args, written.pos()),
        }
        *UNKNOWN
    }

    /// The type of something that holds a value. Only a type argument may make that `v`.
    pub(super) fn resolve_storage(&mut self, written: &Node, what: &'static str) -> Name {
        if written.as_ident().is_some_and(|name| name == "v") {
            return self.error(written.pos(), TypeError::VoidStorage(what)).ty();
        }
        self.resolve(written)
    }

    pub(super) fn unknown_type(&mut self, name: Name, at: Pos) {
        if let Some(feature) = self.later_feature(name) {
            return self.require(feature, at);
        }
        if let Some(part) = left_out::type_or_trait(name.as_str()) {
            self.error(at, TypeError::LeftOut { what: format!("`{name}`"), part });
            return;
        }
        let by_alias = self.help_for_alias(Kind::Type, name);
        let variables = self.context.bindings.iter().map(|(variable, _)| variable);
        let known: Vec<_> =
            self.names_of(Kind::Type).chain(variables.map(|known| known.as_str())).collect();
        self.error_with(at, TypeError::unknown("type", name), |error| match name.as_str() {
            "int" | "i64" | "float" | "f64" | "bool" | "str" | "string" | "void" => {
                error.help("the base types are written `i u f b s v`")
            }
            "String" => error.help("import it with $ `stdlib/core/string`"),
            "Vec" => error.help("import it with $ `stdlib/core/vec`"),
            "HashMap" => error.help("import it with $ `stdlib/std/hashmap`"),
            _ => error.suggest(name.as_str(), known).maybe_help(by_alias),
        });
    }

    /// A type that has no declaration.
    pub(super) fn compose(&mut self, head: Head, args: &[Name]) -> Name {
        if args.contains(&UNKNOWN) {
            return *UNKNOWN;
        }
        if let Some(known) = self.interned(head, args) {
            return known;
        }
        let two_variants = |absent: &[Name], present: Name| {
            let variants = [("F", absent.to_vec()), ("T", vec![present])];
            let variants =
                variants.map(|(name, payloads)| Variant { name: Name::new(name), payloads });
            Shape::Enum { drop: None, variants: variants.into() }
        };
        let (stem, shape) = match (head, args) {
            (Head::Pointer, &[target]) => ("ptr", Shape::Pointer(target)),
            (Head::Slice, &[element]) => ("Slice", Shape::Slice(element)),
            (Head::Option, &[value]) => ("Option", two_variants(&[], value)),
            (Head::Result, &[value, error]) => ("Result", two_variants(&[error], value)),
            (Head::Reference, &[target]) => ("ref", Shape::Reference(target)),
            (Head::Boxed, &[content]) => ("box", Shape::Boxed(content)),
            (Head::Function { .. }, &[result, ref params @ ..]) => {
                ("Fn", Shape::Function { result, params: params.into() })
            }
            _ => return *UNKNOWN,
        };
        let name = self.intern(stem, head, args);
        self.types.define(name, shape, Pos::NONE);
        if let Head::Function { moves } = head {
            let edition = if moves { Edition::V2 } else { Edition::default() };
            self.types.set_origin(name, Origin::new(edition));
        }
        name
    }

    /// `*v`
    pub(super) fn raw_pointer(&mut self) -> Name {
        self.compose(Head::Pointer, &[*VOID])
    }

    pub(super) fn function_type(&mut self, result: Name, params: &[Name]) -> Name {
        let moves = self.edition().has(Feature::Moves);
        self.compose(Head::Function { moves }, &[&[result], params].concat())
    }

    pub(super) fn interned(&self, head: Head, args: &[Name]) -> Option<Name> {
        self.type_space.by_structure.get(&(head, args.into())).copied()
    }

    pub(super) fn intern(&mut self, stem: &str, head: Head, args: &[Name]) -> Name {
        let name = self.symbols.fresh(compound_stem(stem, args));
        let structure = Structure { head, args: args.into(), depth: self.depth_of(args) + 1 };
        self.type_space.by_structure.insert((head, structure.args.clone()), name);
        self.type_space.structures.insert(name, structure);
        name
    }

    /// How a type that is not a base type is made up.
    pub(super) fn structure(&self, ty: Name) -> Option<Structure> {
        self.type_space.structures.get(&ty).cloned()
    }

    pub(super) fn head(&self, ty: Name) -> Option<Head> {
        self.type_space.structures.get(&ty).map(|structure| structure.head)
    }

    fn depth_of(&self, types: &[Name]) -> usize {
        types
            .iter()
            .filter_map(|ty| Some(self.type_space.structures.get(ty)?.depth))
            .max()
            .unwrap_or(0)
    }

    /// Counts one more instance of a generic, unless that would pass a limit.
    pub(super) fn may_instantiate(&mut self, args: &[Name], at: Pos) -> bool {
        self.type_space.instances += 1;
        let error = if self.depth_of(args) > INSTANCE_DEPTH {
            TypeError::InstanceDepth
        } else if self.type_space.instances > INSTANCES {
            TypeError::InstanceCount
        } else {
            return !self.type_space.exhausted;
        };
        if !std::mem::replace(&mut self.type_space.exhausted, true) {
            self.error(at, error);
        }
        false
    }

    pub(super) fn instantiate_type(&mut self, decl: TypeDecl<'t>, args: &[Name], at: Pos) -> Name {
        let head = Head::Named(decl.key);
        if let Some(known) = self.interned(head, args) {
            return known;
        }
        if args.contains(&UNKNOWN) || (!args.is_empty() && !self.may_instantiate(args, at)) {
            return *UNKNOWN;
        }
        let name = self.intern(name_of(decl.name).as_str(), head, args);
        self.check_bounds(decl.typevars, args, at);
        let origin =
            self.within(Context { file: decl.file, ..Context::default() }, |it| it.origin());
        self.types.set_origin(name, origin.with(Flag::Raw, decl.is_raw));
        let shape = self.declared_shape(decl, args);
        self.types.define(name, shape, decl.name.pos());
        name
    }

    pub(super) fn declared_shape(&mut self, decl: TypeDecl<'t>, args: &[Name]) -> Shape {
        let bindings = decl.typevars.iter().map(name_of).zip(args.iter().copied()).collect();
        self.within(
            Context { file: decl.file, bindings, requested: None },
            |checker| match Decl::of(decl.decl) {
                Decl::Struct { fields, .. } => checker.struct_shape(fields),
                Decl::Enum { variants, .. } => checker.enum_shape(decl.name, variants),
                _ => Shape::Unknown,
            },
        )
    }

    fn struct_shape(&mut self, written: &[Node]) -> Shape {
        let (mut fields, mut names) = (Vec::new(), Vec::new());
        for field in written {
            if let Decl::Field { ty, name } = Decl::of(field) {
                names.extend(name);
                let name = name.map_or_else(|| Name::new("_"), name_of);
                fields.push(Field { name, ty: self.resolve_storage(ty, "field") });
            }
        }
        self.all_different("field", names);
        Shape::Struct { drop: None, fields: fields.into() }
    }

    fn enum_shape(&mut self, name: &Node, written: &[Node]) -> Shape {
        let (mut variants, mut names) = (Vec::new(), Vec::new());
        for variant in written {
            if let Decl::Variant { name, payloads } = Decl::of(variant) {
                names.push(name);
                let payloads = payloads.iter().map(|payload| self.resolve(payload)).collect();
                variants.push(Variant { name: name_of(name), payloads });
            }
        }
        if variants.is_empty() {
            self.error(name.pos(), TypeError::EmptyEnum(name_of(name)));
        }
        self.all_different("variant", names);
        Shape::Enum { drop: None, variants: variants.into() }
    }

    /// Reports the types that no C compiler could lay out.
    pub(super) fn check_sizes(&mut self) {
        self.context = Context::default();
        let mut sizes = FxHashMap::<Name, usize>::default();
        for group in self.types.members_first() {
            let declared = group.iter().copied().filter(|&ty| self.types.pos(ty) != Pos::NONE);
            let ty = declared.min_by_key(|&ty| self.types.pos(ty)).unwrap_or(group[0]);
            let (at, members) = (self.types.pos(ty), self.types.shape(ty).members());
            let size: usize = members.iter().map(|member| sizes.get(member).unwrap_or(&1)).sum();
            if group.len() > 1 || members.contains(&ty) {
                let help = format!("hold it through a pointer, `* {}`, or a slice", self.spell(ty));
                self.error_with(at, TypeError::Recursive(self.spell(ty)), |error| error.help(help));
            } else if size > VALUE_FIELDS {
                self.error(at, TypeError::TooLarge(self.spell(ty)));
            } else {
                sizes.insert(ty, size.max(1));
            }
        }
    }

    /// A type as the current file would write it.
    pub(super) fn spell(&self, ty: Name) -> String {
        self.spell_within(ty, &mut { MOST_SPELLED })
    }

    fn spell_within(&self, ty: Name, budget: &mut usize) -> String {
        let Some(left) = budget.checked_sub(1) else { return "…".into() };
        *budget = left;
        let Some(Structure { head, args, .. }) = self.type_space.structures.get(&ty) else {
            return match (self.types.shape(ty), self.edition()) {
                (&Shape::BYTE, Edition::V1_1) => "u (edition 1.7's byte)",
                (&Shape::UINT, Edition::V1_7) => "u (edition 1.1's 64 bits)",
                (&Shape::UINT, Edition::V2) => "u64",
                (&Shape::BYTE, _) => "u",
                _ => ty.stem(),
            }
            .into();
        };
        let args: Vec<_> = args.iter().map(|&arg| self.spell_within(arg, budget)).collect();
        let args = args.join(" ");
        match head {
            Head::Pointer => format!("* {args}"),
            Head::Slice => format!("[ {args}"),
            Head::Option => format!("? {args}"),
            Head::Result => format!("! {args}"),
            Head::Function { .. } => format!("(@ {args})"),
            Head::Reference => format!("inout {args}"),
            Head::Boxed => args,
            Head::Object(name) => format!("%{name}"),
            Head::Named(key) if args.is_empty() => self.items.types[key].own_name().to_string(),
            Head::Named(key) => format!("( {} {args} )", self.items.types[key].own_name()),
        }
    }

    /// A written type, taken apart.
    pub(super) fn parts<'n>(&self, written: &'n Node) -> (Head, Vec<&'n Node>) {
        match Type::of(written) {
            Type::Pointer { target } => (Head::Pointer, vec![target]),
            Type::Option { value } => (Head::Option, vec![value]),
            Type::Slice { element } => (Head::Slice, vec![element]),
            Type::Result { value, error } => (Head::Result, vec![value, error]),
            Type::Function { result, params } => (
                Head::Function { moves: self.edition().has(Feature::Moves) },
                [result].into_iter().chain(params).collect(),
            ),
            Type::Instance { name, args } => (Head::Named(name_of(name)), args.iter().collect()),
            Type::Object { name } => (Head::Object(name_of(name)), Vec::new()),
            Type::Passed { mode, ty } if mode == "inout" => (Head::Reference, vec![ty]),
            Type::Passed { ty, .. } => self.parts(ty),
            Type::Other(name) => (Head::Named(name_of(name)), Vec::new()),
        }
    }
}
