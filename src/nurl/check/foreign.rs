//! Foreign functions: their declarations, and whether C can take a call.

use super::call::{Callee, Code};
use super::{Checker, Expected, TypeError, UNKNOWN};
use crate::nif::{Name, Node, Pos};
use crate::nurl::c_library;
use crate::nurl::parsed::{Decl, name_of};
use crate::nurl::types::Shape;
use crate::nurl::{builtins, types};
use crate::runtime::api::{Base, CType};

pub struct Foreign<'t> {
    name: &'t Node,
    pub params: Vec<Expected>,
    /// The parameters if a name such as the second `f` of `f f` is taken for another type.
    unnamed: Vec<Expected>,
    result: Name,
    /// How many arguments its calls have had.
    pub arity: Option<usize>,
}

impl<'t> Checker<'t> {
    pub(super) fn declare_foreign(
        &mut self,
        library: &[u8],
        name: &'t Node,
        fields: &[Node],
        result: &Node,
    ) {
        self.link(library, name.pos());
        let (mut params, mut unnamed) = (Vec::new(), Vec::new());
        for field in fields {
            let Decl::Field { ty, name } = Decl::of(field) else { continue };
            let param = Expected::by(
                self.resolve_storage(ty, "parameter"),
                ty.pos(),
                "the parameter is declared here",
            );
            params.push(param);
            unnamed.push(param);
            let second = name
                .and_then(|name| self.base_type(name_of(name)))
                .filter(|ty| *ty != *types::VOID);
            unnamed.extend(second.map(|ty| Expected { ty, ..param }));
        }
        let foreign = Foreign { name, params, unnamed, result: self.resolve(result), arity: None };
        let (text, at) = (name_of(name), name.pos());
        if let Some(part) = builtins::out_of_scope(text.as_str()) {
            self.error(at, TypeError::OutOfScope { name: text, part });
        } else if c_library::is_reserved(text) && builtins::find(text).is_none() {
            self.error(at, TypeError::ForeignName(text));
        }
        // Files often declare the same function each for themselves.
        let Some(first) = self.items.foreign.get(&text) else {
            self.items.foreign.insert(text, foreign);
            return;
        };
        let spelled = |one: &Foreign| {
            one.params.iter().map(|param| param.ty).chain([one.result]).collect::<Vec<_>>()
        };
        let (earlier, first_at) = (spelled(first), first.name.pos());
        if !self.agree(&earlier, &spelled(&foreign)) {
            self.duplicate("foreign function", text, at, first_at);
        }
    }

    /// Whether two lists of types are the same, but for what their pointers point to.
    fn agree(&self, these: &[Name], those: &[Name]) -> bool {
        let same = |(&a, &b): (&Name, &Name)| {
            a == b || (self.shape(a).is_pointer() && self.shape(b).is_pointer())
        };
        these.len() == those.len() && these.iter().zip(those).all(same)
    }

    /// `libm` is linked as `-lm`. The C library needs no flag.
    fn link(&mut self, library: &[u8], at: Pos) {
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
        name: Name,
        at: Pos,
        arity: Option<usize>,
    ) -> Option<Callee> {
        let foreign = &self.items.foreign[&name];
        let prototype = c_library::find(name);
        let arity = arity.or(prototype.map(|prototype| prototype.params.len()));
        let params =
            if Some(foreign.unnamed.len()) == arity { &foreign.unnamed } else { &foreign.params };
        let callee = Callee {
            params: params.clone(),
            result: foreign.result,
            is_variadic: prototype.is_some_and(|prototype| prototype.is_variadic),
            declared: Some(foreign.name.pos()),
            code: Code::Foreign(name),
        };
        let types: Vec<Name> =
            callee.params.iter().map(|param| param.ty).chain([callee.result]).collect();
        if let Some(builtin) = builtins::find(name) {
            let own = self.builtin_callee(builtin);
            let own_types: Vec<Name> =
                own.params.iter().map(|param| param.ty).chain([own.result]).collect();
            if self.agree(&types, &own_types) {
                return Some(Callee { result: callee.result, ..own });
            }
            if prototype.is_none() || own.is_variadic {
                return Some(own);
            }
        }
        let error = match prototype {
            _ if types.contains(&UNKNOWN) => return None,
            Some(prototype) => self.against_prototype(name, &callee, prototype),
            None => {
                let first = *self.items.foreign[&name].arity.get_or_insert(callee.params.len());
                (first != callee.params.len()).then_some(TypeError::ForeignConflict(name))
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
                (Shape::Float, _) if c_type.is_pointer => false,
                (Shape::Float, Base::Named(_)) => false,
                (shape, Base::Float | Base::Double) => shape.is_scalar() && !shape.is_pointer(),
                (shape, _) => shape.is_scalar(),
            };
            (!fits).then(|| TypeError::ForeignType(self.spell(ty)))
        })
    }
}
