//! Reads and writes variables, and any other place that holds a value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Code, Diverged, Selected, runtime};
use super::operand::{Operand, Rep, is_traced};
use crate::japl::typed::{Expr, Stmt};
use crate::japl::types::Type;
use crate::nif::{Marks, Name, Node, nif};

/// Where a value is kept.
pub struct Place {
    pub node: Node,
    pub rep: Rep,
    /// The place that says whether it is set, unless it always is.
    pub flag: Option<Node>,
    /// The object that it is part of, if the collector must hear of a store.
    pub owner: Option<Node>,
    pub is_item: bool,
}

/// The locals that may change while an operand that was read from them waits for its use: those
/// that are assigned inside an expression which their declaration is not in.
pub fn volatile_locals(body: &Node) -> FxHashSet<Name> {
    fn walk(node: &Node, depth: u32, depths: &mut FxHashMap<Name, u32>, out: &mut FxHashSet<Name>) {
        if !node.may_hold(const { Marks::NONE.and(&["asgn", "unset", "var", "foreach"]) }) {
            return;
        }
        if let Stmt::Var { name, .. } | Stmt::Foreach { name, .. } = Stmt::peek(node) {
            depths.insert(name, depth);
        }
        let expression = Expr::of(node);
        if let Expr::Assign { name, .. } | Expr::Unset { name } = expression
            && depth > depths.get(&name).copied().unwrap_or(0)
        {
            out.insert(name);
        }
        let inner = depth + u32::from(!matches!(expression, Expr::Other(_)));
        for child in node.children() {
            walk(child, inner, depths, out);
        }
    }
    let mut volatile = FxHashSet::default();
    walk(body, 0, &mut FxHashMap::default(), &mut volatile);
    volatile
}

impl Code<'_, '_, '_> {
    pub fn variable_type(&self, name: Name) -> Type {
        self.locals.get(&name).map_or_else(|| self.declarations.globals[&name].ty, |local| local.ty)
    }

    pub fn place_of(&self, name: Name) -> Place {
        let flag = self.unit.statics.flags.get(&name).map(|&flag| nif!(self.at => {flag}));
        let (node, rep) = (nif!(self.at => {name}), Rep::of(self.variable_type(name)));
        Place { node, rep, flag, owner: None, is_item: false }
    }

    pub fn read(&mut self, name: Name) -> Selected<Operand> {
        let ty = self.variable_type(name);
        let variable = || Operand::new(nif!(self.at => {name}), ty);
        match self.locals.get(&name) {
            _ if ty.is_never() => Err(Diverged),
            Some(local) if !self.volatile.contains(&name) => {
                Ok(Operand { node: local.node.clone().with_pos(self.at), ..*local })
            }
            _ => Ok(self.copy(name.stem(), variable())),
        }
    }

    pub fn store(&mut self, place: Place, value: &Operand) -> Operand {
        let node = self.convert(value, place.rep);
        self.assign(place.node, node);
        if let Some(flag) = place.flag {
            self.assign(flag, nif!(self.at => (true)));
        }
        if let Some(owner) = place.owner.filter(|_| is_traced(value.ty)) {
            match (place.is_item, value.rep) {
                (false, _) => runtime!(self.jp_written(owner)),
                (true, Rep::Ref) => runtime!(self.jp_item_written(owner, value)),
                (true, _) => {
                    runtime!(self.jp_item_written(owner, runtime!(self.jp_object_in(value))))
                }
            };
        }
        Operand::nil(self.at)
    }

    /// Makes a place unset, and lets the collector have what it held.
    pub fn clear(&mut self, place: Place) -> Operand {
        let nil = Operand::nil(self.at);
        if matches!(place.rep, Rep::Ref | Rep::Value) {
            let cleared = self.convert(&nil, place.rep);
            self.assign(place.node, cleared);
        }
        if let Some(flag) = place.flag {
            self.assign(flag, nif!(self.at => (false)));
        }
        nil
    }

    /// Declares a local variable. It takes over the temporary that holds its value, if it can.
    pub fn declare_local(&mut self, name: Name, ty: Type, value: Option<&Operand>) {
        let rep = Rep::of(ty);
        let value = value.map(|value| match (value.rep == rep).then(|| self.take_back(value)) {
            Some(Some((_, computed))) => computed,
            _ => self.convert(value, rep),
        });
        let variable = self.declare(name, ty, value);
        self.name(name, variable);
    }

    /// Lets `name` stand for an atom, whose declaration then stays where it is.
    pub fn name(&mut self, name: Name, atom: Operand) {
        self.pinned.extend(atom.node.as_sym());
        self.locals.insert(name, atom);
    }
}
