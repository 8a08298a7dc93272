//! The index of a module's declarations.

use std::cell::{OnceCell, RefCell};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::constant::Constant;
use super::forms::{Decl, Type};
use super::views::{Binding, Pragmas, Proc, Variable, c_name, is_private, reference};
use crate::limits::INHERITANCE_DEPTH;
use crate::nif::{Name, Node, nif};

/// What a module declares at its top level. It holds for any tree, checked or not.
pub struct Program<'m> {
    /// In the order of the module, each name once.
    globals: Vec<Global<'m>>,
    by_name: FxHashMap<Name, usize>,
    /// The place of each among its owner's, by owner and name. Most passes never ask for one.
    fields: OnceCell<FxHashMap<(Name, Name), usize>>,
    /// The values of the constants that have been asked for.
    pub(super) constants: RefCell<FxHashMap<Name, Option<Constant>>>,
    /// Each declaration that is not the one in force for its name.
    pub repeated: Vec<Global<'m>>,
    pub entry: Option<Proc<'m>>,
}

/// A name that is declared at the top level.
pub struct Global<'m> {
    pub name: Name,
    pub node: &'m Node,
    pub origin: Origin,
    pub entity: Entity<'m>,
    ty: OnceCell<Node>,
}

impl<'m> Global<'m> {
    fn new(name: Name, node: &'m Node, origin: Origin, entity: Entity<'m>) -> Self {
        Self { name, node, origin, entity, ty: OnceCell::new() }
    }

    /// The type of the name as a value.
    pub fn ty(&self) -> &Node {
        let at = || self.node.pos();
        match self.entity {
            Entity::Variable(variable) => variable.ty,
            Entity::Proc(Proc { signature, .. }) => self.ty.get_or_init(|| {
                let (params, pragmas) = (signature.params, signature.pragmas.without("pure"));
                nif!(at() => (proctype . (params {..params}) {signature.result} {pragmas}))
            }),
            Entity::Enumerator { owner, .. } => self.ty.get_or_init(|| nif!(at() => {owner})),
            Entity::Type { .. } => self.ty.get_or_init(|| nif!(at() => .)),
        }
    }
}

/// Where the definition of a global is. Of two declarations, the greater is in force.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Imported,
    Header,
    Defined,
}

/// What a global is.
#[derive(Clone, Copy)]
pub enum Entity<'m> {
    Proc(Proc<'m>),
    Variable(Variable<'m>),
    Type { pragmas: Pragmas<'m>, body: &'m Node },
    Enumerator { owner: Name, value: &'m Node },
}

impl<'m> Entity<'m> {
    pub fn pragmas(self) -> Pragmas<'m> {
        match self {
            Self::Proc(proc) => proc.signature.pragmas,
            Self::Variable(Variable { pragmas, .. }) | Self::Type { pragmas, .. } => pragmas,
            Self::Enumerator { .. } => Pragmas::default(),
        }
    }
}

/// A field, as seen from an object that has or inherits it.
#[derive(Clone, Copy)]
pub struct Member<'m> {
    pub owner: Name,
    /// How many bases up the owner is.
    pub depth: usize,
    pub field: Binding<'m>,
}

/// The declaration under any `imp` or `nodecl`, and where it says that the definition is.
pub fn unwrapped(item: &Node) -> (&Node, Origin) {
    match Decl::peek(item) {
        Decl::Imp { declaration } => (declaration, Origin::Imported),
        Decl::Nodecl { declaration } => (declaration, Origin::Header),
        Decl::Proc { body: None, .. } => (item, Origin::Imported),
        _ => (item, Origin::Defined),
    }
}

impl<'m> Program<'m> {
    pub fn new(root: &'m Node) -> Self {
        // With room for enumerators, since the list is slow to move.
        let count = root.children().len() * 3 / 2;
        let mut program = Self {
            globals: Vec::with_capacity(count),
            by_name: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
            fields: OnceCell::new(),
            constants: RefCell::default(),
            repeated: Vec::new(),
            entry: None,
        };
        for items in root.children().chunks(Node::PREFETCHED) {
            Node::prefetch(items);
            items.iter().for_each(|item| program.declare(item));
        }
        program.entry = program.proc(Name::new("main.c")).filter(|main| main.body.is_some());
        program
    }

    pub fn globals(&self) -> &[Global<'m>] {
        &self.globals
    }

    /// The place of a name in [`Self::globals`].
    pub fn index(&self, name: Name) -> Option<usize> {
        self.by_name.get(&name).copied()
    }

    pub fn global(&self, name: Name) -> Option<&Global<'m>> {
        Some(&self.globals[self.index(name)?])
    }

    pub fn proc(&self, name: Name) -> Option<Proc<'m>> {
        if let Entity::Proc(proc) = self.global(name)?.entity { Some(proc) } else { None }
    }

    /// The body of a named type.
    pub fn definition(&self, name: Name) -> Option<&'m Node> {
        if let Entity::Type { body, .. } = self.global(name)?.entity { Some(body) } else { None }
    }

    /// Whether other C files can name a proc or variable that is defined here. A program exports
    /// only its `.c` names, and a library every name that is not private.
    pub fn exports(&self, name: Name) -> bool {
        c_name(name).is_some() || self.entry.is_none() && !is_private(name)
    }

    pub fn is_entry(&self, name: Name) -> bool {
        self.entry.is_some_and(|main| main.name == name)
    }

    /// Finds a field in an object or its bases, starting `depth` bases up.
    pub fn member(&self, object: Name, field: Name, depth: i64) -> Option<Member<'m>> {
        let lineage = std::iter::successors(Some(object), |&object| self.base(object));
        let mut owners = lineage.take(INHERITANCE_DEPTH).enumerate().skip(depth.try_into().ok()?);
        let fields = self.fields.get_or_init(|| self.index_fields());
        owners.find_map(|(depth, owner)| {
            let &place = fields.get(&(owner, field))?;
            Some(Member { owner, depth, field: Binding::of(&self.fields(owner)[place])? })
        })
    }

    fn index_fields(&self) -> FxHashMap<(Name, Name), usize> {
        let mut index = FxHashMap::default();
        for owner in self.globals.iter().filter(|it| matches!(it.entity, Entity::Type { .. })) {
            for (place, node) in self.fields(owner.name).iter().enumerate() {
                let Some(Binding { name, .. }) = Binding::of(node) else { continue };
                for spelling in std::iter::once(name).chain(other_spelling(name)) {
                    index.entry((owner.name, spelling)).or_insert(place);
                }
            }
        }
        index
    }

    pub fn base(&self, object: Name) -> Option<Name> {
        let Type::Object { base, .. } = Type::of(self.definition(object)?) else { return None };
        reference(base?)
    }

    /// The fields that an object or union declares itself.
    pub fn fields(&self, object: Name) -> &'m [Node] {
        match self.definition(object).map(Type::of) {
            Some(Type::Object { fields, .. } | Type::Union { fields, .. }) => fields,
            _ => &[],
        }
    }

    fn declare(&mut self, item: &'m Node) {
        let (node, origin) = unwrapped(item);
        if let Some(proc) = Proc::of(node) {
            self.insert(Global::new(proc.name, node, origin, Entity::Proc(proc)));
        } else if let Some(variable) = Variable::of(node) {
            self.insert(Global::new(variable.name, node, origin, Entity::Variable(variable)));
        } else if let Decl::Type { name, pragmas, body } = Decl::of(node) {
            // C needs the whole of an imported type, so it is defined wherever it is known.
            let origin = if origin == Origin::Header { origin } else { Origin::Defined };
            let entity = Entity::Type { pragmas: Pragmas(pragmas), body };
            if self.insert(Global::new(name, node, origin, entity)) {
                self.declare_enumerators(name, body, origin);
            }
        }
    }

    fn declare_enumerators(&mut self, owner: Name, body: &'m Node, origin: Origin) {
        let Type::Enum { fields, .. } = Type::of(body) else { return };
        for node in fields {
            if let Decl::EnumField { name, value } = Decl::of(node) {
                self.insert(Global::new(name, node, origin, Entity::Enumerator { owner, value }));
            }
        }
    }

    /// Says whether the declaration is now the one in force.
    fn insert(&mut self, global: Global<'m>) -> bool {
        let index = *self.by_name.entry(global.name).or_insert(self.globals.len());
        match self.globals.get_mut(index) {
            None => self.globals.push(global),
            Some(first) if global.origin > first.origin => {
                self.repeated.push(std::mem::replace(first, global));
            }
            Some(_) => {
                self.repeated.push(global);
                return false;
            }
        }
        true
    }
}

/// `x.c` for the field `x`, and the other way round.
fn other_spelling(field: Name) -> Option<Name> {
    match c_name(field) {
        Some(bare) => Some(Name::new(bare)),
        None => (!field.as_bytes().contains(&b'.')).then(|| Name::new(format!("{field}.c"))),
    }
}
