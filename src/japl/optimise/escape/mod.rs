//! Finds the objects of a proc that could be variables instead.
//!
//! A *holder* is a variable, or an operand, whose type is one record, one bound method or one
//! tuple, and perhaps nil. Holders between which a value passes are joined into a *web*. If a web
//! gets only new objects, and does nothing with them but pass them on and use their fields, each
//! holder can be one variable for each field.
//!
//! Passing a value on then copies the fields. That is wrong only if a field is set while two
//! holders have the object. A variable that is a second name for another is the same holder, and a
//! variable whose scope ends with the copy no longer has the object, so most setting of fields is
//! harmless.

mod nil;
mod walk;

use index_vec::{IndexVec, define_index_type};
use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::japl::typed::{Declarations, Expr, Object, Proc};
use crate::japl::types::{Cell, Container, Scalars, Type};
use crate::nif::{Marks, Name, Node};
pub use nil::{NilMatch, NilTest};

define_index_type! { pub struct HolderId = u32; }

/// What a proc does with objects that its caller could have as variables if it were inlined.
pub struct Summary {
    /// For each parameter, whether the object stays in the proc.
    confines: Vec<bool>,
    returns_new: bool,
}

impl Summary {
    /// The summary for some of the parameters, unless the proc confines none of those.
    pub fn only_for(self, is_wanted: impl Fn(usize) -> bool) -> Option<Self> {
        let wanted = self.confines.iter().enumerate().map(|(index, &it)| it && is_wanted(index));
        let confines: Vec<_> = wanted.collect();
        confines.contains(&true).then_some(Self { confines, returns_new: false })
    }
}

pub type Summaries = FxHashMap<Name, Summary>;

/// What all the values of a holder are, apart from nil.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// A record or a bound method.
    Object(Object),
    Tuple(Cell),
}

impl Layout {
    pub fn of(declarations: &Declarations<'_>, ty: Type) -> Option<Self> {
        let present = ty.without(Scalars::NIL);
        match declarations.types.sole_object(present) {
            Some(object @ (Object::Record(_) | Object::Bound(..))) => Some(Self::Object(object)),
            _ => present.sole_container(Container::Tuple).map(Self::Tuple),
        }
    }
}

/// The objects that a holder has.
#[derive(Clone, Copy)]
pub struct Aggregate {
    pub layout: Layout,
    /// Whether any holder of its web may have nil.
    pub may_be_nil: bool,
    /// How many items they have, if they are tuples.
    pub length: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Call {
    pub identity: usize,
    pub proc: Name,
}

pub struct Escapes {
    /// The holders that can be replaced as the code stands.
    pub replaceable: FxHashMap<HolderId, Aggregate>,
    /// The holder that each variable is.
    pub variables: FxHashMap<Name, HolderId>,
    /// The holder for the owner in a use of a field, by the identity of that use, unless the owner
    /// is a variable.
    pub operands: FxHashMap<usize, HolderId>,
    /// For each web that only calls keep from being replaced, those calls.
    pub calls_to_inline: Vec<Vec<Call>>,
    pub summary: Summary,
}

/// What the walk finds of one holder.
#[derive(Default)]
struct Facts {
    escapes: bool,
    /// Whether it is given a new object, and whether that is in code that runs often.
    has_source: bool,
    is_hot: bool,
    is_param: bool,
    is_result: bool,
    may_be_nil: bool,
    /// The length of the tuples that it is given, and the least that its indexes need.
    length: Option<usize>,
    least_length: usize,
    calls: Vec<Call>,
}

struct Holder {
    layout: Layout,
    facts: Facts,
    is_reassigned: bool,
    has_field_set: bool,
    /// Whether another holder may have the same object at the same time.
    is_shared: bool,
    /// The holders that it hands its object to as its scope ends.
    heirs: Vec<HolderId>,
}

impl Facts {
    fn absorb(&mut self, other: Self) {
        self.escapes |= other.escapes;
        self.has_source |= other.has_source;
        self.is_hot |= other.is_hot;
        self.is_param |= other.is_param;
        self.is_result |= other.is_result;
        self.may_be_nil |= other.may_be_nil;
        self.least_length = self.least_length.max(other.least_length);
        self.calls.extend(other.calls);
        if let Some(length) = other.length {
            self.add_length(length);
        }
    }

    fn add_length(&mut self, length: usize) {
        self.escapes |= *self.length.get_or_insert(length) != length;
    }

    /// Whether the objects of a web are made and used up within the proc.
    fn is_local(&self) -> bool {
        self.has_source && self.is_hot && !(self.escapes || self.is_param || self.is_result)
    }
}

/// All that the walk of a proc finds.
struct Graph {
    holders: IndexVec<HolderId, Holder>,
    /// The pairs of holders between which a value passes.
    flows: Vec<(HolderId, HolderId)>,
    variables: FxHashMap<Name, HolderId>,
    operands: FxHashMap<usize, HolderId>,
    params: Vec<Option<HolderId>>,
    result: Option<HolderId>,
}

impl Escapes {
    pub fn of(
        declarations: &Declarations<'_>,
        summaries: &Summaries,
        proc: &Proc<'_>,
        body: &Node,
    ) -> Self {
        let mut graph = walk::proc(declarations, summaries, proc, body);
        graph.spread_sharing();
        let mut sets = UnionFind::<usize>::new(graph.holders.len());
        for &(from, to) in &graph.flows {
            sets.union(from.index(), to.index());
        }
        let web_of = sets.into_labeling();
        let mut webs = IndexMap::<usize, Facts, FxBuildHasher>::default();
        for (id, holder) in graph.holders.iter_mut_enumerated() {
            let web = webs.entry(web_of[id.index()]).or_default();
            web.absorb(std::mem::take(&mut holder.facts));
            web.escapes |= holder.has_field_set && holder.is_shared;
        }

        let web = |holder: HolderId| &webs[&web_of[holder.index()]];
        let confines = |param: HolderId| !web(param).escapes && !web(param).is_result;
        let is_new = |result: &Facts| result.has_source && !result.escapes && !result.is_param;
        let summary = Summary {
            confines: graph.params.iter().map(|param| param.is_some_and(confines)).collect(),
            returns_new: graph.result.map(web).is_some_and(is_new),
        };
        let mut replaceable = FxHashMap::default();
        for (id, &Holder { layout, .. }) in graph.holders.iter_enumerated() {
            let Facts { length, least_length, may_be_nil, ref calls, .. } = *web(id);
            if web(id).is_local() && calls.is_empty() && least_length <= length.unwrap_or(0) {
                replaceable.insert(id, Aggregate { layout, may_be_nil, length });
            }
        }
        let blocked = webs.into_values().filter(|web| web.is_local() && !web.calls.is_empty());
        let calls_to_inline = blocked.map(|web| web.calls).collect();
        let Graph { variables, operands, .. } = graph;
        Self { replaceable, variables, operands, calls_to_inline, summary }
    }

    pub fn has_candidates(&self) -> bool {
        !self.replaceable.is_empty() || !self.calls_to_inline.is_empty()
    }
}

impl Graph {
    /// An object that is shared stays so when it is handed on.
    fn spread_sharing(&mut self) {
        let mut pending: Vec<_> = self.holders.indices().collect();
        pending.retain(|&holder| self.holders[holder].is_shared);
        while let Some(holder) = pending.pop() {
            for heir in std::mem::take(&mut self.holders[holder].heirs) {
                self.holders[heir].is_shared = true;
                pending.push(heir);
            }
        }
    }
}

/// The variable that an expression is, whatever type it is said to have.
pub fn variable_in(node: &Node) -> Option<Name> {
    match Expr::peek(node) {
        Expr::As { value, .. } => variable_in(value),
        _ => node.as_sym(),
    }
}

/// The operand of a call of `len`.
pub fn measured(expr: Expr<'_>) -> Option<&Node> {
    let Expr::Apply { home, name, args: [value], .. } = expr else { return None };
    (home == "global" && name == "len").then_some(value)
}

const ASSIGNMENTS: Marks = Marks::NONE.and(&["asgn", "unset"]);

/// The variables that get a value after their declaration.
pub fn assigned_variables(code: &Node) -> FxHashSet<Name> {
    let mut assigned = FxHashSet::default();
    code.search(ASSIGNMENTS, &mut |node| {
        if let Expr::Assign { name, .. } | Expr::Unset { name } = Expr::peek(node) {
            assigned.insert(name);
        }
    });
    assigned
}
