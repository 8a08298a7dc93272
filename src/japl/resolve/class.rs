//! Classes, and the `super` of edition 0.3.

use indexmap::IndexMap;

use super::Resolver;
use super::error::ResolveError;
use super::function::word;
use super::scope::{Marks, VariableId, spelling};
use crate::nif::{Def, Ident, Name, Node, Pos, nif};

/// A class, while its body is resolved.
pub struct Class {
    at: Pos,
    has_one_parent: bool,
    /// The index of the frame that declares it, or `None` at the top level.
    frame: Option<usize>,
    /// Holds the parent for `super`, which must not follow the parent's name if that is rebound.
    parent: Option<VariableId>,
    /// For each `super.name` that is not called, a hidden member that holds the parent's `name`.
    inherited: IndexMap<Name, Name>,
}

impl Resolver<'_> {
    pub fn class(
        &mut self,
        name: &Node,
        marks: Marks,
        parents: &Node,
        body: &[Node],
        out: &mut Vec<Node>,
    ) {
        let at = name.pos();
        let mut parents = parents.map_children(|parent| self.expression(parent));
        let frame = (!self.scopes.at_top_level()).then_some(self.frames.len() - 1);
        let has_one_parent = parents.children().len() == 1;
        let declaration = self.bind(name, marks, |this| {
            let inherited = IndexMap::new();
            this.classes.push(Class { at, has_one_parent, frame, parent: None, inherited });
            let (mut body, mut members) = this.class_body(at, body);
            if let Some(Class { parent: Some(id), inherited, .. }) = this.classes.pop() {
                let parent = this.program.variables[id].symbol;
                out.extend(
                    parents.children().iter().map(|old| this.initialise(at, id, old.clone())),
                );
                parents = nif!(at => (parents {parent}));
                for (name, variable) in inherited {
                    let copy = nif!(at => (var {Def(variable)} (attr {parent} {Ident(name)})));
                    body.push(copy);
                    members.push(nif!(at => (member {hidden_member(variable)} {variable})));
                }
            }
            nif!(at => (class {spelling(name).as_str()} {parents} (stmts {..body}) {..members}))
        });
        out.push(declaration);
    }

    /// Gives the statements and the members. Nothing jumps out of a class body.
    fn class_body(&mut self, at: Pos, body: &[Node]) -> (Vec<Node>, Vec<Node>) {
        let frame = self.frame();
        let outer = (std::mem::take(&mut frame.in_function), std::mem::take(&mut frame.in_loop));
        self.scopes.enter(true);
        let body = self.statements(at, body);
        let declared = self.scopes.leave();
        let frame = self.frame();
        (frame.in_function, frame.in_loop) = outer;

        let members = declared.into_iter().filter_map(|(name, id)| {
            let variable = Some(&self.program.variables[id]).filter(|found| !found.is_global())?;
            let private = variable.marks.private.then(|| word("private"));
            let constant = variable.marks.constant.then(|| word("const"));
            let at = variable.declared;
            Some(nif!(at => (member {Ident(name)} {variable.symbol} {..private} {..constant})))
        });
        (body.children().to_vec(), members.collect())
    }

    /// `super.name(args)` becomes `Parent.name(this, args)`. Gives the callee and `this`.
    pub fn super_callee(&mut self, at: Pos, name: &Node) -> Vec<Node> {
        let Some((parent, this)) = self.parent_and_this(at) else { return Vec::new() };
        vec![nif!(at => (attr {self.mention(at, parent)} {name})), this]
    }

    /// `super.name` becomes `this.hidden`, since only an instance can bind a method.
    pub fn super_value(&mut self, at: Pos, name: &Node) -> Node {
        let Some((_, this)) = self.parent_and_this(at) else { return nif!(at => (nil)) };
        let variables = &mut self.program.variables;
        let variable = self.classes.last_mut().map(|class| {
            *class.inherited.entry(spelling(name)).or_insert_with(|| variables.fresh("super"))
        });
        nif!(at => (attr {this} {variable.map(hidden_member)}))
    }

    fn parent_and_this(&mut self, at: Pos) -> Option<(VariableId, Node)> {
        let this = self.find(Name::new("this"));
        let (Some(class), Some(this)) = (self.classes.last_mut(), this) else {
            self.diagnostics.report(ResolveError::SuperOutsideMethod.at(at));
            return None;
        };
        if !class.has_one_parent {
            self.diagnostics.report(ResolveError::SuperParents { class: class.at }.at(at));
            return None;
        }
        let parent = *class.parent.get_or_insert_with(|| {
            let id = self.program.variables.add(Name::new("super"), class.at, class.frame);
            if class.frame.is_none() {
                self.scopes.globals.insert(self.program.variables[id].symbol, id);
            }
            id
        });
        Some((parent, self.mention(at, this)))
    }
}

/// A name that no program can write, and no other class has.
fn hidden_member(variable: Name) -> Ident {
    word(&variable.as_str().replace('.', "$"))
}
