//! The cells, whose types only ever grow, and who must look again when one does.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::VersionId;
use super::object::{Instance, Object};
use super::origin::Trace;
use crate::japl::types::{Cell, Container, Objects, Type};

/// Past this many objects in one type they escape, which bounds both the analysis and a dispatch.
const MOST_OBJECTS: usize = 128;

pub struct Store {
    cells: Vec<Contents>,
    object_sets: IndexSet<Rc<[Object]>, FxBuildHasher>,
    unions: FxHashMap<(Objects, Objects), Objects>,
    tasks: Vec<Task>,
    /// The version that is being analysed, which depends on every cell that it reads.
    pub(super) reader: Option<VersionId>,
    /// The versions that have read a cell which has grown since.
    pub(super) stale: BTreeSet<VersionId>,
    /// Objects that have escaped, for the analysis to deal with.
    pub(super) escaped: Vec<Object>,
    /// Instances whose site has been merged into another, which is still to get their fields.
    pub(super) merged: Vec<Instance>,
    /// The log of reads and flows, while one is kept.
    pub(super) trace: Option<Trace>,
    has_sites: bool,
    /// Once the analysis is over, each set of objects with the leaders of its sites.
    respelled: Vec<Objects>,
}

struct Contents {
    /// The cell that this one was unified with, or itself.
    leader: Cell,
    ty: Type,
    /// Whether untyped code can read it, so that whatever it holds escapes.
    leaks: bool,
    /// Whether the runtime makes lists of it whose items are boxed whatever their type.
    boxed: bool,
    readers: Vec<VersionId>,
}

/// What a change of one cell means for others. Queued, since containers can hold themselves.
enum Task {
    Unify(Cell, Cell),
    Expose(Cell),
}

impl Default for Store {
    fn default() -> Self {
        Self {
            cells: Vec::new(),
            object_sets: IndexSet::from_iter([Rc::from([])]),
            unions: FxHashMap::default(),
            tasks: Vec::new(),
            reader: None,
            stale: BTreeSet::new(),
            escaped: Vec::new(),
            merged: Vec::new(),
            trace: None,
            has_sites: false,
            respelled: Vec::new(),
        }
    }
}

impl Store {
    pub fn cell(&mut self) -> Cell {
        let leader = Cell(NonZeroU32::MIN.saturating_add(self.cells.len() as u32));
        self.cells.push(Contents {
            leader,
            ty: Type::NEVER,
            leaks: false,
            boxed: false,
            readers: Vec::new(),
        });
        leader
    }

    /// The first of the cells of a new container.
    pub fn container(&mut self, container: Container) -> Cell {
        let first = self.cell();
        for _ in 1..container.width() {
            self.cell();
        }
        first
    }

    /// A cell that stands for some calls, and may be merged with those for others.
    pub fn site(&mut self) -> Cell {
        self.has_sites = true;
        self.cell()
    }

    /// Makes two sites one, and gives the site that is no more.
    pub fn merge_sites(&mut self, a: Cell, b: Cell) -> Option<Cell> {
        let (a, b) = (self.leader(a), self.leader(b));
        if a == b {
            return None;
        }
        let follower = self.contents_mut(a.max(b));
        follower.leader = a.min(b);
        let readers = std::mem::take(&mut follower.readers);
        self.stale.extend(readers);
        Some(a.max(b))
    }

    pub fn merge_instances(&mut self, a: Instance, b: Instance) {
        if let Some(site) = self.merge_sites(a.site, b.site) {
            self.merged.push(Instance { class: a.class, site });
        }
    }

    pub fn merge_cells(&mut self, a: Cell, b: Cell) {
        self.tasks.push(Task::Unify(a, b));
        self.run_tasks();
    }

    /// From here on nothing is merged, and every type names its instances by their leaders.
    pub fn freeze(&mut self) {
        while self.has_sites && self.respelled.len() < self.object_sets.len() {
            let objects = self.object_sets[self.respelled.len()].to_vec();
            let respelled = self.with_objects(Type::NEVER, objects).objects;
            self.respelled.push(respelled);
        }
    }

    /// The type so far, without depending on it.
    pub fn peek(&self, cell: Cell) -> Type {
        self.contents(self.leader(cell)).ty
    }

    pub fn is_boxed(&self, cell: Cell) -> bool {
        self.contents(self.leader(cell)).boxed
    }

    pub fn keep_boxed(&mut self, cell: Cell) {
        self.lead(cell).boxed = true;
    }

    pub fn read(&mut self, cell: Cell) -> Type {
        let (reader, leader) = (self.reader, self.leader(cell));
        if let Some(trace) = &mut self.trace {
            trace.read(leader);
        }
        let contents = self.lead(cell);
        contents.readers.extend(reader.filter(|reader| contents.readers.last() != Some(reader)));
        contents.ty
    }

    /// Lets a cell hold the values of `ty` too.
    pub fn flow(&mut self, cell: Cell, ty: Type) {
        let leader = self.leader(cell);
        if let Some(trace) = &mut self.trace {
            trace.flow(leader, ty);
        }
        self.grow(cell, ty);
        self.run_tasks();
    }

    pub fn join(&mut self, a: Type, b: Type) -> Type {
        let joined = self.union(a, b);
        self.run_tasks();
        joined
    }

    /// Hands values to untyped code, which may do anything with them.
    pub fn escape(&mut self, ty: Type) {
        self.release(ty);
        self.run_tasks();
    }

    /// Lets untyped code read a cell.
    pub fn leak(&mut self, cell: Cell) {
        if !std::mem::replace(&mut self.lead(cell).leaks, true) {
            self.escape(self.peek(cell));
        }
    }

    pub fn objects(&self, ty: Type) -> Rc<[Object]> {
        self.object_sets[self.respell(ty.objects).0 as usize].clone()
    }

    fn respell(&self, objects: Objects) -> Objects {
        self.respelled.get(objects.0 as usize).copied().unwrap_or(objects)
    }

    /// The object that every value of a type is.
    pub fn sole_object(&self, ty: Type) -> Option<Object> {
        match *self.object_sets[self.respell(ty.objects).0 as usize] {
            [object] if ty.without_objects().is_never() => Some(object),
            _ => None,
        }
    }

    pub fn object(&mut self, object: Object) -> Type {
        self.with_objects(Type::NEVER, vec![object])
    }

    /// `ty` with other objects.
    pub fn with_objects(&mut self, ty: Type, mut objects: Vec<Object>) -> Type {
        for instance in objects.iter_mut().filter_map(Object::receiver) {
            instance.site = self.leader(instance.site);
        }
        objects.sort_unstable();
        objects.dedup_by(|later, earlier| {
            let Some((a, b)) = later.twins(*earlier) else { return later == earlier };
            self.merge_instances(a, b);
            true
        });
        let known = self.object_sets.get_index_of(&objects[..]);
        let index = known.unwrap_or_else(|| self.object_sets.insert_full(objects.into()).0);
        Type { objects: Objects(index as u32), ..ty }
    }

    /// Hashes what decides how code for a type looks. Empty containers differ from each other, so
    /// that a function which fills them does not mix their items.
    pub fn outline(&mut self, mut ty: Type, depth: u32, hasher: &mut impl Hasher) {
        if self.has_sites && ty.objects != Objects::NONE {
            let mut objects = self.objects(ty).to_vec();
            for instance in objects.iter_mut().filter_map(Object::receiver) {
                self.read(instance.site);
            }
            ty = self.with_objects(ty, objects);
        }
        (ty.with_either_sign().scalars, ty.objects).hash(hasher);
        for (container, first) in ty.containers() {
            container.hash(hasher);
            if self.peek(first).is_never() {
                self.leader(first).hash(hasher);
            } else if depth > 0 {
                container
                    .cells(first)
                    .for_each(|cell| self.outline(self.peek(cell), depth - 1, hasher));
            }
        }
    }

    /// The one spelling of a type: that with the leader for each container.
    pub fn canonical(&self, ty: Type) -> Type {
        let lead = |ty: Type, (container, first)| ty.with(container, Some(self.leader(first)));
        ty.containers().fold(Type { objects: self.respell(ty.objects), ..ty }, lead)
    }

    /// Whether every value of `inner` is one of `outer`.
    pub fn includes(&self, outer: Type, inner: Type) -> bool {
        if outer == inner || outer.is_dynamic() {
            return true;
        }
        let (outer, inner) = (self.canonical(outer), self.canonical(inner));
        let [listed, needed] = [outer, inner].map(|ty| &self.object_sets[ty.objects.0 as usize]);
        outer.includes_all_but_objects(inner)
            && needed.iter().all(|object| listed.binary_search(object).is_ok())
    }

    pub fn leader(&self, mut cell: Cell) -> Cell {
        while self.contents(cell).leader != cell {
            cell = self.contents(cell).leader;
        }
        cell
    }

    fn contents(&self, cell: Cell) -> &Contents {
        &self.cells[cell.index()]
    }

    fn contents_mut(&mut self, cell: Cell) -> &mut Contents {
        &mut self.cells[cell.index()]
    }

    /// The contents that stand for a cell, with the way there shortened.
    fn lead(&mut self, mut cell: Cell) -> &mut Contents {
        let leader = self.leader(cell);
        while cell != leader {
            cell = std::mem::replace(&mut self.contents_mut(cell).leader, leader);
        }
        self.contents_mut(leader)
    }

    fn grow(&mut self, cell: Cell, ty: Type) {
        let &mut Contents { ty: old, leaks, .. } = self.lead(cell);
        if leaks && ty != old {
            self.release(ty);
        }
        // What has escaped is already covered by `ANY`.
        let new = if leaks && old.is_dynamic() { old } else { self.union(old, ty) };
        if new != old {
            let contents = self.lead(cell);
            contents.ty = new;
            let readers = std::mem::take(&mut contents.readers);
            self.stale.extend(readers);
        }
    }

    /// Keeps the cells of `a` where both have a container, so the result is `a` if nothing is new.
    fn union(&mut self, a: Type, b: Type) -> Type {
        if a == b || b.is_never() {
            return a;
        }
        let mut union =
            Type { scalars: a.scalars | b.scalars, objects: self.unite(a.objects, b.objects), ..a };
        for (container, theirs) in b.containers() {
            match a.container(container) {
                Some(ours) if ours == theirs => {}
                Some(ours) => {
                    let pairs = container.cells(ours).zip(container.cells(theirs));
                    self.tasks.extend(pairs.map(|(ours, theirs)| Task::Unify(ours, theirs)));
                }
                None => union = union.with(container, Some(theirs)),
            }
        }
        if self.object_sets[union.objects.0 as usize].len() > MOST_OBJECTS {
            self.release(union);
            // The objects of `a` stay, or the type would shrink and could grow for ever.
            return Type { objects: a.objects, ..Type::ANY };
        }
        if union.is_dynamic() {
            self.release(union.without_objects());
            return Type { objects: union.objects, ..Type::ANY };
        }
        union
    }

    fn unite(&mut self, a: Objects, b: Objects) -> Objects {
        if a == b || a == Objects::NONE || b == Objects::NONE {
            return if a == Objects::NONE { b } else { a };
        }
        if let Some(&known) = self.unions.get(&(a, b)) {
            return known;
        }
        let all = [&*self.object_sets[a.0 as usize], &*self.object_sets[b.0 as usize]].concat();
        let union = self.with_objects(Type::NEVER, all).objects;
        self.unions.insert((a, b), union);
        union
    }

    fn release(&mut self, ty: Type) {
        self.escaped.extend(&*self.object_sets[ty.objects.0 as usize]);
        let cells = ty.containers().flat_map(|(container, first)| container.cells(first));
        self.tasks.extend(cells.map(Task::Expose));
    }

    fn run_tasks(&mut self) {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Unify(a, b) => self.unify(self.leader(a), self.leader(b)),
                Task::Expose(cell) => self.expose(cell),
            }
        }
    }

    fn expose(&mut self, cell: Cell) {
        if !std::mem::replace(&mut self.lead(cell).leaks, true) {
            self.release(self.peek(cell));
            self.grow(cell, Type::ANY);
        }
    }

    fn unify(&mut self, a: Cell, b: Cell) {
        if a == b {
            return;
        }
        let (leader, follower) = if a.0 < b.0 { (a, b) } else { (b, a) };
        if self.contents(leader).leaks || self.contents(follower).leaks {
            for cell in [leader, follower] {
                if !std::mem::replace(&mut self.contents_mut(cell).leaks, true) {
                    self.release(self.peek(cell));
                }
            }
        }
        self.grow(leader, self.peek(follower));
        self.grow(follower, self.peek(leader));
        let gone = self.contents_mut(follower);
        gone.leader = leader;
        let (readers, boxed) = (std::mem::take(&mut gone.readers), gone.boxed);
        self.contents_mut(leader).readers.extend(readers);
        self.contents_mut(leader).boxed |= boxed;
    }
}
