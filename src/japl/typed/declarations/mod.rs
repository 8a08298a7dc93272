//! What a program of `japl-typed` declares, for its checker and for the passes that read it.

mod read;

use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{ClassId, Expr, Flags, ModuleId, Object, RecordId, SCALAR_TYPES, Types, literal};
use crate::japl::library::Kind;
use crate::japl::types::{Container, Type};
use crate::nif::{Name, Node, Pos};

#[derive(Default)]
pub struct Declarations<'t> {
    pub types: Types,
    pub classes: IndexVec<ClassId, Class<'t>>,
    pub records: IndexVec<RecordId, Record<'t>>,
    pub modules: IndexVec<ModuleId, Module<'t>>,
    pub globals: IndexMap<Name, Global<'t>, FxBuildHasher>,
    pub procs: IndexMap<Name, Proc<'t>, FxBuildHasher>,
    /// The value of each `entry`.
    pub entries: IndexMap<Name, &'t Node, FxBuildHasher>,
    pub methods: Vec<(Kind, Name, Object)>,
}

pub struct Class<'t> {
    pub name: Name,
    pub title: &'t [u8],
    pub base: Option<ClassId>,
    pub flags: Flags,
    pub members: Vec<Export>,
    pub records: Vec<RecordId>,
}

pub struct Record<'t> {
    pub name: Name,
    pub kind: RecordKind<'t>,
    pub flags: Flags,
    pub fields: IndexMap<Name, Field, FxBuildHasher>,
}

#[derive(Clone, Copy)]
pub enum RecordKind<'t> {
    Instance(ClassId),
    Closure { title: &'t [u8], least: i64, most: i64, entry: Option<Name> },
    Cell,
}

pub struct Field {
    pub ty: Type,
    pub written_type: Node,
    pub flags: Flags,
}

pub struct Module<'t> {
    pub name: Name,
    pub title: &'t [u8],
    pub members: Vec<Export>,
}

#[derive(Clone, Copy)]
pub struct Export {
    pub name: Name,
    pub global: Name,
    pub flags: Flags,
}

pub struct Global<'t> {
    pub at: Pos,
    pub ty: Type,
    pub written_type: &'t Node,
    pub value: Option<&'t Node>,
    pub flags: Flags,
}

pub struct Proc<'t> {
    pub node: &'t Node,
    pub title: Option<&'t [u8]>,
    pub flags: Flags,
    pub params: Vec<(Name, Type)>,
    /// What a call gives.
    pub result: Type,
    pub body: &'t Node,
}

impl Declarations<'_> {
    /// The type of an expression that is not a variable, if that type is declared.
    pub fn stated_type(&self, node: &Node) -> Option<Type> {
        use Expr::*;
        Some(match Expr::of(node) {
            Static { ty } | Callee { ty } => self.types.find(ty)?,
            As { ty, .. } | Let { ty, .. } | Do { ty, .. } | Cond { ty, .. } | Match { ty, .. } => {
                self.types.find(ty)?
            }
            List { ty, .. } | Tuple { ty, .. } | Set { ty, .. } | Dict { ty, .. } => {
                self.types.find(ty)?
            }
            Neg { ty, .. }
            | Invert { ty, .. }
            | Binary { ty, .. }
            | Index { ty, .. }
            | Slice { ty, .. }
            | Iterable { ty, .. }
            | Item { ty, .. }
            | ValueAt { ty, .. }
            | New { ty, .. }
            | Field { ty, .. }
            | Bind { ty, .. }
            | Receiver { ty, .. }
            | Call { ty, .. }
            | Inlined { ty, .. }
            | Apply { ty, .. }
            | DynamicCall { ty, .. }
            | Native { ty, .. }
            | GetAttr { ty, .. }
            | NewClass { ty, .. }
            | Yield { ty, .. }
            | Await { ty, .. }
            | Argument { ty, .. } => self.types.find(ty)?,
            Truth { .. } | Not { .. } | And { .. } | Or { .. } | IsKind { .. } | HasItem { .. } => {
                Type::BOOLEAN
            }
            Handles { .. } | OfAny { .. } | IsSet { .. } | HasField { .. } | Given { .. } => {
                Type::BOOLEAN
            }
            SetIndex { .. }
            | DelIndex { .. }
            | Assign { .. }
            | Unset { .. }
            | UnsetField { .. } => Type::NIL,
            SetField { .. } | SetAttr { .. } | DelAttr { .. } | Define { .. } | Restrict { .. } => {
                Type::NIL
            }
            Unreachable {}
            | Throw { .. }
            | Unbound { .. }
            | NoAttribute { .. }
            | Arity { .. }
            | InitResult {} => Type::NEVER,
            Format { .. } => Type::STRING,
            ErrorClass { .. } | Remaining { .. } => Type::ANY,
            Nil {} | True {} | False {} | Inf {} | NegInf {} | Nan {} | Bytes { .. } | Other(_) => {
                literal(node)?.into()
            }
        })
    }

    /// What the `ret` statements of a proc give.
    pub fn returned_type(&self, proc: &Proc<'_>) -> Type {
        match proc.result.container(Container::Awaitable) {
            Some(result) if proc.flags.contains(Flags::ASYNC) => self.types.part(result),
            _ if proc.flags.contains(Flags::GENERATOR) => Type::NIL,
            _ => proc.result,
        }
    }

    /// The record that every value of a type is of.
    pub fn sole_record(&self, ty: Type) -> Option<RecordId> {
        match self.types.sole_object(ty)? {
            Object::Record(record) => Some(record),
            _ => None,
        }
    }

    /// Whether every value of a type is a closure of one function.
    pub fn is_closure(&self, ty: Type) -> bool {
        let kind = self.sole_record(ty).map(|record| self.records[record].kind);
        matches!(kind, Some(RecordKind::Closure { .. }))
    }

    pub fn is_exception(&self, record: RecordId) -> bool {
        let RecordKind::Instance(class) = self.records[record].kind else { return false };
        self.classes[class].flags.contains(Flags::EXCEPTION)
    }

    /// The one value of a type, if `static` can give it.
    pub fn static_object(&self, ty: Type) -> Option<Object> {
        self.types.sole_object(ty).filter(|&object| match object {
            Object::Record(record) => self.records[record].flags.contains(Flags::STATIC),
            Object::Module(_) | Object::Builtin(_) => true,
            Object::Class(_) | Object::Bound(..) => false,
        })
    }

    /// The alternatives of a type, for a message.
    pub fn describe(&self, ty: Type) -> String {
        let mut parts = Vec::new();
        for &object in self.types.objects(ty) {
            parts.push(match object {
                Object::Record(record) => self.records[record].name.as_str(),
                Object::Class(class) => self.classes[class].name.as_str(),
                Object::Module(module) => self.modules[module].name.as_str(),
                Object::Builtin(builtin) => builtin.get().name,
                Object::Bound(..) => "bound",
            });
        }
        parts.extend(ty.containers().map(|(_, first)| self.types.container_name(first).as_str()));
        let mut scalars = ty.scalars;
        for (word, covered) in SCALAR_TYPES {
            if scalars.contains(covered) && (!covered.is_empty() || parts.is_empty()) {
                parts.push(word);
                scalars -= covered;
            }
        }
        parts.join(" | ")
    }
}
