//! What a value depends on, and which changes end that.

use crate::nif::Name;

/// A variable, an operand, or memory that a function gets from outside.
pub type Slot = usize;

/// A longer path is cut, and a larger set of loans on one slot has its paths cut until it fits.
const LONGEST_PATH: usize = 12;
const MOST_LOANS: usize = 48;

/// The mark of a step that follows a pointer.
const HEAP: u8 = 0x80;

/// The way from a value to a part of it. A pointer that a handle owns and the memory behind it
/// count as one part, and so do all elements of a container.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Path {
    steps: [u8; LONGEST_PATH],
    length: u8,
    /// If not, the path stands for any part at or below its end.
    pub is_exact: bool,
}

impl Path {
    pub const WHOLE: Self = Self { steps: [0; LONGEST_PATH], length: 0, is_exact: true };

    fn steps(&self) -> &[u8] {
        &self.steps[..self.len()]
    }

    pub fn len(&self) -> usize {
        self.length.into()
    }

    pub fn member(self, index: i64, is_on_heap: bool) -> Self {
        self.then((index % i64::from(HEAP)) as u8 | if is_on_heap { HEAP } else { 0 })
    }

    fn then(mut self, step: u8) -> Self {
        if self.is_exact && self.len() < LONGEST_PATH {
            self.steps[self.len()] = step;
            self.length += 1;
            return self;
        }
        self.vague()
    }

    pub fn join(self, rest: Self) -> Self {
        let joined = rest.steps().iter().fold(self, |path, &step| path.then(step));
        if rest.is_exact { joined } else { joined.vague() }
    }

    pub fn vague(self) -> Self {
        Self { is_exact: false, ..self }
    }

    fn cut(mut self, length: usize) -> Self {
        if length >= self.len() {
            return self;
        }
        self.steps[length..].fill(0);
        self.length = length as u8;
        self.vague()
    }

    pub fn leads_to(&self, other: &Self) -> bool {
        other.steps().starts_with(self.steps())
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.leads_to(other) || other.leads_to(self)
    }

    /// Whether a step after the first `skipped` follows a pointer.
    pub fn enters_heap(&self, skipped: usize) -> bool {
        self.steps().iter().skip(skipped).any(|step| step & HEAP != 0)
    }
}

/// What happens to a part of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// It is written to.
    Change,
    /// The memory that holds it is freed or moved, though not what it owns.
    Free,
    /// It is dropped or replaced, in its place.
    Drop,
    /// It moves away, or its place ends.
    End,
    /// A closure stores in it a view of what it is called with.
    Hold,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The value is a second name of the part, or holds one.
    Borrow,
    /// It points to the memory that holds the part.
    Pointer,
    /// A for-each loop runs over the part.
    Iterated,
    /// The value is or holds a closure that has this effect on the part.
    Will(Effect),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Loan {
    pub kind: Kind,
    pub root: Slot,
    pub path: Path,
    /// The type of the part. It tells a second name of that from a value which only holds one.
    pub ty: Name,
}

impl Loan {
    pub fn with(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    /// Whether it is the very value of type `ty`, or may be.
    pub fn names(&self, ty: Name) -> bool {
        self.kind == Kind::Borrow && (self.ty == ty || !self.path.is_exact)
    }

    /// Whether it points to a variable, as a capture by reference does.
    pub fn is_to_stack(&self) -> bool {
        self.kind == Kind::Pointer && self.path.is_exact && !self.path.enters_heap(0)
    }

    /// Whether `effect` on the part `place` ends this loan.
    pub fn is_ended_by(&self, effect: Effect, place: &Self) -> bool {
        let (own, changed) = (&self.path, &place.path);
        if self.root != place.root || !own.overlaps(changed) {
            return false;
        }
        let (is_below, is_same) = (own.len() > changed.len(), own.len() == changed.len());
        match (self.kind, effect) {
            (Kind::Will(_), _) | (_, Effect::Hold) => false,
            // The length of a `Vec` and its elements are two steps into it.
            (Kind::Iterated, Effect::Change | Effect::Free) => {
                own.is_exact && changed.is_exact && !is_below && changed.len() <= own.len() + 2
            }
            (Kind::Iterated, _) => {
                own.is_exact && changed.is_exact && changed.len() <= own.len() + 2
            }
            (_, Effect::Change) | (Kind::Borrow, Effect::Free) => false,
            (Kind::Pointer, Effect::Free) => {
                is_same || if is_below { !changed.is_exact } else { !own.is_exact }
            }
            (Kind::Pointer, Effect::Drop) => is_below || !own.is_exact,
            (Kind::Pointer, Effect::End) => {
                is_below || !own.is_exact || !changed.enters_heap(own.len())
            }
            (Kind::Borrow, _) => is_below || !own.is_exact || !changed.enters_heap(own.len()),
        }
    }

    fn covers(&self, other: &Self) -> bool {
        self == other
            || (!self.path.is_exact
                && (self.kind, self.root) == (other.kind, other.root)
                && self.path.leads_to(&other.path))
    }
}

#[derive(Clone, Default)]
pub struct Loans(Vec<Loan>);

impl Loans {
    pub fn iter(&self) -> impl Iterator<Item = Loan> + use<'_> {
        self.0.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn retain(&mut self, keep: impl FnMut(&Loan) -> bool) {
        self.0.retain(keep);
    }

    /// Gives whether the set has grown.
    pub fn add(&mut self, loan: Loan) -> bool {
        if self.0.iter().any(|known| known.covers(&loan)) {
            return false;
        }
        self.0.retain(|known| !loan.covers(known));
        self.0.push(loan);
        let is_alike = |known: &Loan| (known.kind, known.root) == (loan.kind, loan.root);
        if self.0.iter().filter(|known| is_alike(known)).count() > MOST_LOANS {
            let (alike, others): (Vec<Loan>, Vec<Loan>) = self.iter().partition(is_alike);
            let length = alike.iter().map(|it| it.path.len()).max().unwrap_or(0).saturating_sub(1);
            self.0 = others;
            for known in alike {
                let path =
                    if length == 0 { known.path.cut(0).vague() } else { known.path.cut(length) };
                self.add(Loan { path, ..known });
            }
        }
        true
    }

    pub fn add_all(&mut self, loans: impl IntoIterator<Item = Loan>) -> bool {
        loans.into_iter().fold(false, |has_grown, loan| self.add(loan) | has_grown)
    }
}

impl FromIterator<Loan> for Loans {
    fn from_iter<I: IntoIterator<Item = Loan>>(loans: I) -> Self {
        let mut all = Self::default();
        all.add_all(loans);
        all
    }
}
