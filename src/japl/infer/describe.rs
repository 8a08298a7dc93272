//! Types in the words of the language.

use super::Analysis;
use super::object::{Instance, Object};
use crate::japl::types::{Cell, Container, Scalars, Type};

/// How many levels of containers, and how many alternatives, are spelled out.
const DEPTH: u32 = 2;
const MOST_ALTERNATIVES: usize = 6;

const SCALAR_NAMES: [(Scalars, &str); 10] = [
    (Scalars::BOOLEAN, "boolean"),
    (Scalars::INTEGER, "integer"),
    (Scalars::FLOAT, "float"),
    (Scalars::STRING, "string"),
    (Scalars::BYTES, "bytes"),
    (Scalars::BYTE_ARRAY, "bytearray"),
    (Scalars::HANDLE, "handle"),
    (Scalars::RANGE, "range"),
    (Scalars::NIL, "nil"),
    (Scalars::ANY, "any"),
];

impl<'t> Analysis<'_, 't> {
    /// For example `list[integer] | Node | nil`.
    pub fn describe(&self, ty: Type) -> String {
        self.describe_to(ty, DEPTH)
    }

    fn describe_to(&self, ty: Type, depth: u32) -> String {
        let objects = self.store.objects(ty);
        let objects = objects.iter().map(|&object| self.describe_object(object));
        let containers = ty
            .containers()
            .map(|(container, first)| self.describe_container(container, first, depth));
        let scalars = SCALAR_NAMES.iter().filter(|(scalars, _)| ty.scalars.intersects(*scalars));
        let mut parts: Vec<_> = containers
            .chain(objects)
            .chain(scalars.map(|(_, name)| name.to_string()))
            .take(MOST_ALTERNATIVES + 1)
            .collect();
        parts.dedup();
        if let Some(surplus) = parts.get_mut(MOST_ALTERNATIVES) {
            *surplus = "...".into();
        }
        if parts.is_empty() { "nothing".into() } else { parts.join(" | ") }
    }

    fn describe_container(&self, container: Container, first: Cell, depth: u32) -> String {
        let (name, shown) = match container {
            Container::List => ("list", 1),
            Container::Set => ("set", 1),
            Container::Dict => ("dict", 2),
            Container::Tuple => ("tuple", container.width()),
            Container::Generator => ("generator", 1),
            Container::Awaitable => ("awaitable", 1),
        };
        let held = container
            .cells(first)
            .take(shown)
            .map(|cell| self.store.peek(cell))
            .filter(|ty| !ty.is_never());
        let parts: Vec<_> =
            held.take_while(|_| depth > 0).map(|ty| self.describe_to(ty, depth - 1)).collect();
        if parts.is_empty() { name.into() } else { format!("{name}[{}]", parts.join(", ")) }
    }

    fn describe_object(&self, object: Object) -> String {
        let prefix = match object {
            Object::Instance(_) => "",
            Object::Class(_) => "class ",
            Object::Closure(_) | Object::Bound(..) | Object::Builtin(_) => "function ",
            Object::Module(_) => "module ",
        };
        format!("{prefix}{}", String::from_utf8_lossy(self.title(object)))
    }

    /// The name that the program knows an object, or its class, by.
    pub fn title(&self, object: Object) -> &'t [u8] {
        match object {
            Object::Instance(Instance { class, .. }) | Object::Class(class) => {
                self.program.classes[class].title
            }
            Object::Closure(closure) | Object::Bound(closure, _) => {
                self.program.functions[self.closures[closure].function].title
            }
            Object::Builtin(builtin) => builtin.get().name.as_bytes(),
            Object::Module(module) => self.program.modules[module].title,
        }
    }

    /// Every expression that is reached, with what it may be in any version, in no order.
    pub fn described_types(&self) -> Vec<(crate::nif::Pos, String)> {
        let mut found: rustc_hash::FxHashMap<_, Vec<String>> = rustc_hash::FxHashMap::default();
        for version in self.live_versions() {
            let function = &self.program.functions[self.function_of(version)];
            let params = function.params.iter().map(|param| {
                (self.program.variable(param.name).at, self.variable_type(version, param.name))
            });
            let values = function
                .body
                .descendants()
                .filter_map(|node| Some((node.pos(), self.type_at(version, node)?)));
            let mut seen = rustc_hash::FxHashSet::default();
            // The outermost expression at a position is the one that the source shows there.
            for (at, ty) in
                params.chain(values).filter(|&(at, ty)| !ty.is_never() && seen.insert(at))
            {
                found.entry(at).or_default().push(self.describe(ty));
            }
        }
        let joined = |(at, mut types): (_, Vec<String>)| {
            types.sort_unstable();
            types.dedup();
            (at, types.join("; "))
        };
        found.into_iter().map(joined).collect()
    }
}
