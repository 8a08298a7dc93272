//! Chooses the version of a function that a call goes to.
//!
//! Calls whose arguments have the same outline share a version. Each function may have a few. After
//! those, a call in the source *sponsors* further versions of the small functions that it leads to,
//! up to a fixed allowance. So a helper stays exact for any number of callers, and the work stays
//! linear in the source.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::object::ClosureId;
use super::{Analysis, VersionId};
use crate::japl::program::{FunctionId, NodeId};
use crate::japl::types::{Cell, Type};

/// How many levels of containers tell two arguments apart.
const OUTLINE_DEPTH: u32 = 2;

/// How many nodes of versions a call may sponsor, and how many of them one version may have.
const ALLOWANCE: usize = 1000;
const LARGEST_SPONSORED: usize = 400;

/// How many sponsored versions one call may go to. A call with more targets gains little by them.
const MOST_SPONSORED_TARGETS: usize = 4;

/// How far up a chain of calls recursion is looked for.
const LONGEST_CYCLE: usize = 8;

/// How many versions a function of this many nodes may have without a sponsor.
fn most_versions(size: usize) -> usize {
    match size {
        0..80 => 16,
        80..400 => 6,
        400..2000 => 3,
        _ => 1,
    }
}

/// A call as one version makes it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Call {
    pub caller: VersionId,
    pub node: NodeId,
}

/// A call of a factory, which shares its version only with calls of the same `site`.
#[derive(Clone, Copy)]
pub struct FactoryCall {
    pub site: Cell,
    pub version: Option<VersionId>,
}

impl Analysis<'_, '_> {
    /// `before` is the version that the call went to when it was last interpreted.
    pub(super) fn version_for(
        &mut self,
        call: Call,
        closure: ClosureId,
        args: &[Type],
        before: Option<VersionId>,
    ) -> VersionId {
        let mut hasher = FxHasher::default();
        for &argument in args {
            self.store.outline(argument, OUTLINE_DEPTH, &mut hasher);
        }
        let function = self.closures[closure].function;
        // A built-in keeps apart the collections of its callers, however alike they look so far.
        let holds_others = |argument: &Type| argument.containers().next().is_some();
        if self.program.functions[function].is_prelude && args.iter().any(holds_others) {
            call.hash(&mut hasher);
        }
        if !self.splits.factories.contains(&function) || self.is_recursive(call, function) {
            return self.version_with(hasher.finish(), call, closure, before);
        }
        let new = || FactoryCall { site: self.store.site(), version: None };
        let site = self.factory_calls.entry((call, closure)).or_insert_with(new).site;
        self.store.read(site);
        self.store.leader(site).hash(&mut hasher);
        let version = self.version_with(hasher.finish(), call, closure, before);
        self.factory_calls[&(call, closure)].version = Some(version);
        version
    }

    /// A call's types grow as the analysis goes on, so a version that only this call went to moves
    /// along with it. Once the types have settled, all the calls of a version move alike.
    fn version_with(
        &mut self,
        outline: u64,
        call: Call,
        closure: ClosureId,
        before: Option<VersionId>,
    ) -> VersionId {
        if let Some(&version) = self.version_ids.get(&(closure, outline)) {
            return version;
        }
        let own = before.filter(|&before| self.has_settled || self.versions[before].callers == 1);
        let version = if let Some(own) = own
            && let Some(old) = self.versions[own].outline
        {
            self.version_ids.remove(&(closure, old));
            own
        } else if let Some(version) = self.further_version(call, closure) {
            version
        } else {
            let overflow =
                self.closures[closure].overflow.unwrap_or_else(|| self.add_version(closure));
            return *self.closures[closure].overflow.insert(overflow);
        };
        self.versions[version].outline = Some(outline);
        self.version_ids.insert((closure, outline), version);
        version
    }

    /// A new version, unless there are too many.
    fn further_version(&mut self, call: Call, closure: ClosureId) -> Option<VersionId> {
        let function = self.closures[closure].function;
        let sponsor = self.versions[call.caller].sponsor.unwrap_or(call.node);
        let count = self.version_counts[function];
        if count >= most_versions(self.program.functions[function].size) {
            self.charge(sponsor, call, function)?;
        }
        self.version_counts[function] += 1;
        let version = self.add_version(closure);
        self.versions[version].creator = Some(call.caller);
        self.versions[version].sponsor = Some(sponsor).filter(|_| count > 0);
        Some(version)
    }

    /// Takes a version of `function` out of a sponsor's allowance, if that is allowed.
    fn charge(&mut self, sponsor: NodeId, call: Call, function: FunctionId) -> Option<()> {
        let size = self.program.functions[function].size;
        if size > LARGEST_SPONSORED || self.is_recursive(call, function) {
            return None;
        }
        let spent = self.sponsored_nodes.entry(sponsor).or_default();
        let targets = self.sponsored_targets.entry(call).or_default();
        if *spent + size > ALLOWANCE || *targets == MOST_SPONSORED_TARGETS {
            return None;
        }
        *spent += size;
        *targets += 1;
        Some(())
    }

    /// Whether the caller is a version of `function`, or was made for a call in one.
    fn is_recursive(&self, call: Call, function: FunctionId) -> bool {
        let callers = std::iter::successors(Some(call.caller), |&it| self.versions[it].creator);
        callers.take(LONGEST_CYCLE).any(|caller| self.function_of(caller) == function)
    }
}
