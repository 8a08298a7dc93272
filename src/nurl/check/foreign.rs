//! Foreign functions: their declarations, and whether C can take a call.

use super::call::{Callee, Code};
use super::function::split_mode;
use super::names::{Entry, Kind, Reach};
use super::{Checker, Expected, TypeError, UNKNOWN};
use crate::nif::{Ident, Name, Node, Pos, nif};
use crate::nurl::edition::Feature;
use crate::nurl::parsed::{Decl, name_of};
use crate::nurl::types::{STR, Shape};
use crate::nurl::{builtins, c_library, left_out, types};
use crate::runtime::api::{Base, CType};

pub struct Foreign<'t> {
    name: &'t Node,
    pub params: Vec<Expected>,
    /// The parameters if a name such as the second `f` of `f f` is taken for another type.
    unnamed: Vec<Expected>,
    result: Name,
    is_variadic: bool,
    /// Its result is `sink s`.
    hands_over: bool,
    /// Only an `unsafe` function may call it.
    pub is_unsafe: bool,
    /// How many fixed arguments its calls have had.
    pub arity: Option<usize>,
}

impl Foreign<'_> {
    pub fn call(&self, at: Pos, ty: Name, args: Vec<Node>) -> Node {
        let call = nif!(at => (foreign {ty} {Ident(name_of(self.name))} {..args}));
        if self.hands_over { nif!(at => (adopt {ty} {call})) } else { call }
    }

    pub fn types(&self) -> Vec<Name> {
        self.params.iter().map(|param| param.ty).chain([self.result]).collect()
    }
}

impl<'t> Checker<'t> {
    pub(super) fn declare_foreign(
        &mut self,
        name: &'t Node,
        fields: &[Node],
        result: &Node,
        is_unsafe: bool,
    ) {
        let (mut params, mut unnamed) = (Vec::new(), Vec::new());
        for field in fields {
            let Decl::Field { ty, name } = Decl::of(field) else { continue };
            let (mode, ty) = split_mode(ty);
            let resolved = self.parameter_type(mode, ty, &["in", "inout", "sync", "nocapture"]);
            let param = Expected::by(resolved, ty.pos(), "the parameter is declared here");
            params.push(param);
            unnamed.push(param);
            let second = name
                .and_then(|name| self.base_type(name_of(name)))
                .filter(|ty| *ty != *types::VOID);
            unnamed.extend(second.map(|ty| Expected { ty, ..param }));
        }
        let (mode, written) = split_mode(result);
        let result = self.resolve(written);
        let hands_over = mode.is_some_and(|mode| mode == "sink") && result == *STR;
        if let Some(mode) = mode.filter(|_| !hands_over) {
            self.error(written.pos(), TypeError::Mode(mode));
        }
        let is_variadic = matches!(fields.last().map(Decl::of), Some(Decl::Ellipsis {}));
        let (text, at) = (name_of(name), name.pos());
        if let Some(part) = left_out::of_runtime(text.as_str()).filter(|_| !self.in_library()) {
            self.error(at, TypeError::OutOfScope { name: text, part });
        } else if c_library::is_reserved(text) && !builtins::is_written(text, self.edition()) {
            self.error(at, TypeError::ForeignName(text));
        } else if is_variadic && params.is_empty() {
            self.error(at, TypeError::OnlyEllipsis);
        }
        let arity = None;
        self.add_foreign(Foreign {
            name,
            params,
            unnamed,
            result,
            is_variadic,
            hands_over,
            is_unsafe,
            arity,
        });
    }

    /// Files often declare the same function each for themselves. They must agree, except that in
    /// edition 2 a function with a prototype of its own can be seen in several ways.
    fn add_foreign(&mut self, foreign: Foreign<'t>) {
        let (name, at) = (name_of(foreign.name), foreign.name.pos());
        let is_known =
            c_library::find(name).is_some() || builtins::is_written(name, self.edition());
        let has_own_view = self.edition().has(Feature::Modules);
        let mut earlier = self.items.names.entries(Kind::Foreign, name).iter().copied();
        let first = earlier.find(|it| !(is_known && self.items.files[it.file].is_later_library()));
        if let Some(first) = first.filter(|_| !(is_known && has_own_view)) {
            let other = &self.items.foreign[first.id];
            if !self.agree(&other.types(), &foreign.types())
                || other.is_variadic != foreign.is_variadic
            {
                self.duplicate("foreign function", name, at, first.at);
            }
            if !has_own_view {
                return;
            }
        }
        let (id, file) = (self.items.foreign.len(), self.context.file);
        self.items.names.add(Kind::Foreign, name, Entry { id, file, reach: Reach::Everyone, at });
        self.items.foreign.push(foreign);
    }

    /// Whether two lists of types are the same, but for what their pointers point to.
    fn agree(&self, these: &[Name], those: &[Name]) -> bool {
        let same = |(&a, &b): (&Name, &Name)| {
            a == b || (self.shape(a).is_pointer() && self.shape(b).is_pointer())
        };
        these.len() == those.len() && these.iter().zip(those).all(same)
    }

    /// `libm` is linked as `-lm`. The C library needs no flag.
    pub(super) fn link(&mut self, library: &[u8], at: Pos) {
        let written = String::from_utf8_lossy(library);
        let name = written.strip_prefix("lib").unwrap_or(&written);
        let name = [".so", ".a", ".dylib", ".dll"]
            .iter()
            .find_map(|suffix| name.strip_suffix(suffix))
            .unwrap_or(name);
        let is_plain =
            name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-+.".contains(&byte));
        if !is_plain || name.starts_with('-') {
            self.error(at, TypeError::LibraryName(written.escape_debug().to_string()));
        } else if !matches!(name, "" | "c") {
            self.items.libraries.insert(name.to_owned());
        }
    }

    pub(super) fn foreign_callee(
        &mut self,
        id: usize,
        at: Pos,
        arity: Option<usize>,
    ) -> Option<Callee> {
        let foreign = &self.items.foreign[id];
        let name = name_of(foreign.name);
        let arity = arity.filter(|_| !foreign.is_variadic);
        let prototype = c_library::find(name);
        let arity = arity.or(prototype.map(|prototype| prototype.params.len()));
        let params =
            if Some(foreign.unnamed.len()) == arity { &foreign.unnamed } else { &foreign.params };
        let callee = Callee {
            params: params.clone(),
            result: foreign.result,
            is_variadic: prototype.map_or(foreign.is_variadic, |prototype| prototype.is_variadic),
            declared: Some(foreign.name.pos()),
            code: Code::Foreign(id),
        };
        let types: Vec<Name> =
            callee.params.iter().map(|param| param.ty).chain([callee.result]).collect();
        if let Some(builtin) = builtins::written(name, self.edition()) {
            let own = self.builtin_callee(builtin);
            let own_types: Vec<Name> =
                own.params.iter().map(|param| param.ty).chain([own.result]).collect();
            if self.agree(&types, &own_types) {
                return Some(Callee { result: callee.result, ..own });
            }
            if prototype.is_none() || own.is_variadic {
                let are_integers =
                    [own.result, callee.result].map(|ty| self.shape(ty).is_integer());
                let keeps_result =
                    self.edition().has(Feature::WidthRules) && are_integers == [true; 2];
                return Some(if keeps_result {
                    Callee { result: callee.result, ..own }
                } else {
                    own
                });
            }
        }
        let error = match prototype {
            _ if types.contains(&UNKNOWN) => return None,
            Some(prototype) => self.against_prototype(name, &callee, prototype),
            None => {
                let (first, fixed) =
                    (self.items.names.entries(Kind::Foreign, name)[0].id, callee.params.len());
                let earlier = self.items.foreign[first].arity;
                if earlier.is_none() && callee.is_variadic {
                    self.output.push(nif!(at => (variadic {Ident(name)} {fixed})));
                }
                self.items.foreign[first].arity = earlier.or(Some(fixed));
                earlier
                    .filter(|&earlier| earlier != fixed)
                    .map(|_| TypeError::ForeignConflict(name))
            }
        };
        let Some(error) = error else { return Some(callee) };
        self.error_with(at, error, |error| {
            error.also(callee.declared.unwrap_or(at), "declared here")
        });
        None
    }

    /// What stops a call from going through the prototype that a C header has, if anything.
    fn against_prototype(
        &self,
        name: Name,
        callee: &Callee,
        prototype: &c_library::Prototype,
    ) -> Option<TypeError> {
        let (expected, found) = (prototype.params.len(), callee.params.len());
        if !prototype.takes(found) {
            return Some(TypeError::ForeignCount { name, expected, found });
        }
        let c_types = prototype.params.iter().copied().chain(std::iter::repeat(CType::VOID));
        let pairs = callee
            .params
            .iter()
            .map(|param| param.ty)
            .zip(c_types)
            .chain([(callee.result, prototype.result)]);
        pairs.into_iter().find_map(|(ty, c_type)| {
            let fits = match (self.shape(ty), c_type.base) {
                (Shape::Void, _) => true,
                (Shape::Reference(_), _) => c_type.is_pointer,
                (Shape::Float { .. }, _) if c_type.is_pointer => false,
                (Shape::Float { .. }, Base::Named(_)) => false,
                (shape, Base::Float | Base::Double) => shape.is_scalar() && !shape.is_pointer(),
                (shape, _) => shape.is_scalar(),
            };
            (!fits).then(|| TypeError::ForeignType(self.spell(ty)))
        })
    }
}
