//! Finds the assignments of the form `xs = xs + more`, and the places that can have a state.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::super::escape::assigned_variables;
use crate::japl::resolved::Operator;
use crate::japl::typed::{Decl, Declarations, Expr, Field, Flags, Object, Part, Stmt};
use crate::japl::types::{Container, Type};
use crate::nif::{Marks, Name, Node};

type Names = IndexSet<Name, FxBuildHasher>;

#[derive(Clone, Copy)]
pub enum Place {
    Variable(Name),
    /// The owner is a local.
    Field {
        owner: Name,
        name: Name,
    },
}

/// `place = left + right`, where `left` reads the place, and all three are lists of one type.
#[derive(Clone, Copy)]
pub struct Addition<'n> {
    pub place: Place,
    pub sum: &'n Node,
    pub ty: &'n Node,
    pub left: &'n Node,
    pub right: &'n Node,
}

/// The globals and the fields that get a state.
pub struct Survey {
    pub globals: Names,
    pub fields: Names,
}

impl Survey {
    /// Nothing if the program joins no lists.
    pub fn of(declarations: &Declarations<'_>, root: &Node) -> Option<Self> {
        let mut scope = Scope::new(declarations);
        if !root.holds(const { Marks::NONE.and(&["binary"]) }, &|node| scope.sum(node).is_some()) {
            return None;
        }
        let (mut globals, mut fields) = (Names::default(), Names::default());
        let mut mixed = FxHashSet::default();
        let is_code =
            |item: &&Node| matches!(Decl::of(item), Decl::Proc { .. } | Decl::Entry { .. });
        for item in root.children().iter().filter(is_code) {
            scope.enter(item);
            for node in item.descendants() {
                match scope.addition(node).map(|addition| addition.place) {
                    Some(Place::Variable(name)) if declarations.globals.contains_key(&name) => {
                        globals.insert(name);
                    }
                    Some(Place::Field { name, .. }) => _ = fields.insert(name),
                    _ => {}
                }
                if let Expr::Field { owner, name, .. } | Expr::SetField { owner, name, .. } =
                    Expr::of(node)
                    && scope.may_hold_list(owner, name)
                    && !scope.fields(owner, name).all(holds_lists)
                {
                    mixed.insert(name);
                }
            }
        }
        // The runtime reads what is exported, and code for several records needs a state in each.
        let classes = declarations.classes.iter().flat_map(|class| &class.members);
        let modules = declarations.modules.iter().flat_map(|module| &module.members);
        let exported: FxHashSet<_> = classes.chain(modules).map(|export| export.global).collect();
        globals.retain(|global| !exported.contains(global));
        fields.retain(|field| !mixed.contains(field));
        Some(Self { globals, fields })
    }
}

fn holds_lists(field: &Field) -> bool {
    field.ty.container(Container::List).is_some()
}

/// The types of the variables that one proc or entry can name.
pub struct Scope<'d, 't> {
    declarations: &'d Declarations<'t>,
    locals: FxHashMap<Name, Local>,
}

struct Local {
    written_type: Node,
    /// Whether it is a parameter or a `var`, and so can get a state.
    is_plain: bool,
}

impl<'d, 't> Scope<'d, 't> {
    pub fn new(declarations: &'d Declarations<'t>) -> Self {
        Self { declarations, locals: FxHashMap::default() }
    }

    pub fn enter(&mut self, item: &Node) {
        self.locals.clear();
        for node in item.descendants() {
            let (name, ty, is_plain) = match (Stmt::of(node), Part::of(node)) {
                (Stmt::Var { name, ty, .. }, _) | (_, Part::Param { name, ty }) => (name, ty, true),
                (Stmt::Foreach { name, ty, .. } | Stmt::Catch { error: name, ty, .. }, _)
                | (_, Part::Temp { name, ty, .. }) => (name, ty, false),
                _ => continue,
            };
            self.locals.insert(name, Local { written_type: ty.clone(), is_plain });
        }
    }

    /// The type of a variable, or of an expression that gives a record and so states its type.
    pub fn written_type(&self, node: &Node) -> Node {
        let Some(name) = node.as_sym() else { return node.children()[0].clone() };
        match self.locals.get(&name) {
            Some(local) => local.written_type.clone(),
            None => self.declarations.globals[&name].written_type.clone(),
        }
    }

    fn type_of(&self, node: &Node) -> Type {
        let stated = self.declarations.stated_type(node);
        stated.unwrap_or_else(|| self.declarations.types.of(&self.written_type(node)))
    }

    /// The field of this name in each record that `owner` may be of.
    fn fields(&self, owner: &Node, name: Name) -> impl Iterator<Item = &'d Field> + use<'d, 't> {
        let declarations = self.declarations;
        declarations.types.objects(self.type_of(owner)).iter().filter_map(move |&object| {
            let Object::Record(record) = object else { return None };
            declarations.records[record].fields.get(&name)
        })
    }

    pub fn may_hold_list(&self, owner: &Node, field: Name) -> bool {
        self.fields(owner, field).any(holds_lists)
    }

    /// The fields of a record that may hold a list.
    pub fn list_fields(&self, record: &Node) -> impl Iterator<Item = Name> + use<'d, 't> {
        let declarations = self.declarations;
        let record = declarations.sole_record(declarations.types.of(record));
        let fields = record.into_iter().flat_map(|record| &declarations.records[record].fields);
        fields.filter(|(_, field)| holds_lists(field)).map(|(&name, _)| name)
    }

    /// The locals of the present proc that get a state.
    pub fn added_locals(&self, body: &Node) -> Names {
        let mut added = Names::default();
        for addition in body.descendants().filter_map(|node| self.addition(node)) {
            if let Place::Variable(name) = addition.place
                && self.locals.get(&name).is_some_and(|local| local.is_plain)
            {
                added.insert(name);
            }
        }
        added
    }

    /// The type and the operands of a `+` that gives a list.
    fn sum<'n>(&self, node: &'n Node) -> Option<[&'n Node; 3]> {
        let Expr::Binary { ty, operator, left, right } = Expr::peek(node) else { return None };
        let is_sum = operator == Operator::Add.word()
            && self.declarations.types.of(ty).sole_container(Container::List).is_some();
        is_sum.then_some([ty, left, right])
    }

    pub fn addition<'n>(&self, node: &'n Node) -> Option<Addition<'n>> {
        let (Expr::Assign { value: sum, .. } | Expr::SetField { value: sum, .. }) =
            Expr::peek(node)
        else {
            return None;
        };
        let [ty, left, right] = self.sum(sum)?;
        let place = match (Expr::of(node), Expr::of(left)) {
            (Expr::Assign { name, .. }, _) if left.as_sym() == Some(name) => Place::Variable(name),
            (Expr::SetField { owner, name, .. }, Expr::Field { owner: same, name: read, .. })
                if name == read && owner == same =>
            {
                let is_hidden = |field: &Field| !field.flags.contains(Flags::NAMED);
                let local = owner.as_sym().filter(|it| self.locals.contains_key(it))?;
                let stays = !assigned_variables(right).contains(&local);
                let can_have_state =
                    self.may_hold_list(owner, name) && self.fields(owner, name).all(is_hidden);
                (stays && can_have_state).then_some(Place::Field { owner: local, name })?
            }
            _ => return None,
        };
        let list = self.declarations.types.of(ty);
        let are_alike = self.type_of(left) == list && self.type_of(right) == list;
        are_alike.then_some(Addition { place, sum, ty, left, right })
    }
}
