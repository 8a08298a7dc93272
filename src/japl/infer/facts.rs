//! What is known about some variables at one point of a function, beyond all that they ever hold.

use super::store::Store;
use crate::japl::types::Type;
use crate::nif::Name;

/// The oldest fact makes way after this many, which keeps a long function linear.
const MOST_FACTS: usize = 16;

#[derive(Clone, Default)]
pub struct Facts(Vec<(Name, Type)>);

/// The facts at a point, or nothing if it cannot be reached.
pub type Reach = Option<Facts>;

impl Facts {
    pub fn get(&self, name: Name) -> Option<Type> {
        self.0.iter().find(|(known, _)| *known == name).map(|&(_, ty)| ty)
    }

    pub fn set(&mut self, name: Name, ty: Type) {
        self.forget(|known| known == name);
        if self.0.len() == MOST_FACTS {
            self.0.remove(0);
        }
        self.0.push((name, ty));
    }

    pub fn forget(&mut self, mut is_outdated: impl FnMut(Name) -> bool) {
        self.0.retain(|&(name, _)| !is_outdated(name));
    }
}

/// What holds where two paths meet.
pub fn meet(store: &mut Store, a: Reach, b: Reach) -> Reach {
    let (Some(a), Some(b)) = (&a, &b) else { return a.or(b) };
    let common = a.0.iter().filter_map(|&(name, ty)| Some((name, store.join(ty, b.get(name)?))));
    Some(Facts(common.collect()))
}
