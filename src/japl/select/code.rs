//! Writes the statements of one proc.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Unit;
use super::function::Routine;
use super::operand::{Operand, Rep, is_traced};
use super::statement::Scope;
use crate::ir::flow::falls_through;
use crate::ir::views::Variable;
use crate::japl::typed::{Declarations, Object, Types};
use crate::japl::types::Type;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::runtime::api::{CType, Constant, Effects, Function};

const USUAL_STATEMENTS: usize = 16;

/// Control does not get past what has just been written.
pub struct Diverged;

pub type Selected<T> = Result<T, Diverged>;

/// Calls a function of the runtime: `runtime!(self.jp_list_length(&list))`. An operand is converted
/// to what its parameter takes, and the place for the result of a `JP_CHECKS` function is left out.
macro_rules! runtime {
    ($code:ident.$function:ident($($argument:expr),* $(,)?)) => {{
        let arguments = [$($crate::japl::select::code::Argument::from($argument)),*];
        const FUNCTION: $crate::runtime::api::Function = $crate::runtime::api::Function::$function;
        const _: () = assert!(FUNCTION.takes(<[&str]>::len(&[$(stringify!($argument)),*])));
        $code.runtime(FUNCTION, &arguments)
    }};
}
pub(super) use runtime;

pub enum Argument {
    Operand(Operand),
    /// Something of C's that is no value of JAPL.
    Plain(Node),
    Constant(Constant),
}

impl From<&Operand> for Argument {
    fn from(operand: &Operand) -> Self {
        Self::Operand(operand.clone())
    }
}

impl From<Operand> for Argument {
    fn from(operand: Operand) -> Self {
        Self::Operand(operand)
    }
}

impl From<Constant> for Argument {
    fn from(constant: Constant) -> Self {
        Self::Constant(constant)
    }
}

impl From<Node> for Argument {
    fn from(node: Node) -> Self {
        Self::Plain(node)
    }
}

/// What the pragmas of a variable say.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Marking {
    /// Nothing if its representation has no room for an object.
    is_traced: Option<bool>,
    is_temporary: bool,
}

pub struct Code<'c, 'a, 't> {
    pub(super) unit: &'c mut Unit<'a, 't>,
    pub declarations: &'a Declarations<'t>,
    pub types: &'a Types,
    pub routine: Routine,
    /// The position of the operation that is being written.
    pub at: Pos,
    /// The innermost block so far.
    pub statements: Vec<Node>,
    pub scopes: Vec<Scope>,
    /// The atom that each local or temporary of the input stands for.
    pub locals: FxHashMap<Name, Operand>,
    /// The variables among those atoms, which [`Self::take_back`] must leave.
    pub pinned: FxHashSet<Name>,
    /// The locals whose value is copied when it is read.
    pub volatile: FxHashSet<Name>,
    /// The cursor for the variable of each `foreach` over keys.
    pub cursors: FxHashMap<Name, Operand>,
    symbols: usize,
}

impl<'c, 'a, 't> Code<'c, 'a, 't> {
    pub(super) fn new(unit: &'c mut Unit<'a, 't>, at: Pos) -> Self {
        Self {
            declarations: unit.declarations,
            types: &unit.declarations.types,
            unit,
            routine: Routine::default(),
            at,
            statements: Vec::new(),
            scopes: Vec::new(),
            locals: FxHashMap::default(),
            pinned: FxHashSet::default(),
            volatile: FxHashSet::default(),
            cursors: FxHashMap::default(),
            symbols: 0,
        }
    }

    pub fn emit(&mut self, statement: Node) {
        self.statements.push(statement);
    }

    pub fn assign(&mut self, place: Node, value: Node) {
        self.emit(nif!(self.at => (asgn {place} {value})));
    }

    /// A new symbol for a local or a label.
    pub fn symbol(&mut self, stem: &str) -> Name {
        self.symbols += 1;
        Name::numbered(stem, self.symbols, ".3")
    }

    pub fn number(&self, value: usize) -> Node {
        nif!(self.at => {value})
    }

    pub fn shape(&mut self, object: Object) -> Node {
        nif!(self.at => {self.unit.shape(object)})
    }

    /// The statements that `write` emits, and what it gives.
    pub fn capture<T>(
        &mut self,
        write: impl FnOnce(&mut Self) -> Selected<T>,
    ) -> (Vec<Node>, Selected<T>) {
        let outer = std::mem::replace(&mut self.statements, Vec::with_capacity(USUAL_STATEMENTS));
        let result = write(self);
        if result.is_err() && self.statements.last().is_none_or(falls_through) {
            self.emit(nif!(self.at => (unreachable)));
        }
        (std::mem::replace(&mut self.statements, outer), result)
    }

    /// A block, and whether control reaches its end.
    pub fn block(&mut self, write: impl FnOnce(&mut Self) -> Selected<()>) -> (Node, bool) {
        let (statements, end) = self.capture(write);
        (nif!(self.at => (stmts {..statements})), end.is_ok())
    }

    pub fn when(&mut self, cond: Node, write: impl FnOnce(&mut Self) -> Selected<()>) {
        let (body, _) = self.block(write);
        self.emit(nif!(self.at => (if (elif {cond} {body}))));
    }

    pub fn unless(&mut self, cond: Node, write: impl FnOnce(&mut Self) -> Selected<()>) {
        self.when(nif!(self.at => (not {cond})), write);
    }

    /// What a variable of this type is marked with.
    pub fn pragmas(&mut self, ty: Type, rep: Rep) -> Node {
        self.marked(ty, rep, false)
    }

    fn marked(&mut self, ty: Type, rep: Rep, is_temporary: bool) -> Node {
        let is_traced = matches!(rep, Rep::Ref | Rep::Value).then(|| is_traced(ty));
        let at = self.unit.at;
        let pragmas = self.unit.pragmas.entry(Marking { is_traced, is_temporary });
        let pragmas = pragmas.or_insert_with(|| {
            let traced = match is_traced {
                Some(true) => Some(nif!(at => (traced))),
                Some(false) => Some(nif!(at => (untraced))),
                None if is_temporary => None,
                None => return nif!(at => .),
            };
            nif!(at => (pragmas {..traced} {..is_temporary.then(|| nif!(at => (temporary)))}))
        });
        pragmas.clone()
    }

    pub fn declare(&mut self, name: Name, ty: Type, value: Option<Node>) -> Operand {
        let rep = Rep::of(ty);
        let pragmas = self.pragmas(ty, rep);
        self.emit(nif!(self.at => (var {Def(name)} {pragmas} {rep.node(self.at)} {value})));
        Operand { node: nif!(self.at => {name}), ty, rep }
    }

    /// A variable that is assigned later.
    pub fn reserve(&mut self, stem: &str, ty: Type) -> Operand {
        let name = self.symbol(stem);
        self.declare(name, ty, None)
    }

    /// A variable that holds the present value of an expression.
    pub fn copy(&mut self, stem: &str, value: Operand) -> Operand {
        let name = self.symbol(stem);
        let (at, pragmas) = (self.at, self.marked(value.ty, value.rep, true));
        self.emit(nif!(at => (var {Def(name)} {pragmas} {value.rep.node(at)} {value.node})));
        Operand { node: nif!(at => {name}), ..value }
    }

    /// The operand in a form that can be used more than once.
    pub fn atom(&mut self, operand: Operand) -> Operand {
        if operand.is_atom() { operand } else { self.copy("t", operand) }
    }

    /// The operand in another representation, which inference has shown it to fit.
    pub fn convert(&mut self, operand: &Operand, rep: Rep) -> Node {
        let mut node = operand.node.clone();
        if operand.rep != rep {
            for function in [operand.rep.boxing(), rep.unboxing()].into_iter().flatten() {
                node = self.unit.imports.call(self.at, function, [node]);
            }
        }
        node
    }

    /// The operand, now that it is known to be of this type.
    pub fn narrow(&mut self, operand: &Operand, ty: Type) -> Operand {
        Operand::new(self.convert(operand, Rep::of(ty)), ty)
    }

    /// The same for a result, whose variable is then traced only if the type needs it.
    pub fn settle(&mut self, result: Operand, ty: Type) -> Operand {
        if result.rep == Rep::of(ty) && result.ty != ty {
            if let Some((stem, value)) = self.take_back(&result) {
                return self.copy(stem, Operand::new(value, ty));
            }
        } else if result.rep == Rep::Value
            && result.rep != Rep::of(ty)
            && self.last_temporary(&result).is_some()
        {
            // Otherwise the boxed value would stay alive, and need a root.
            let unboxed = self.narrow(&result, ty);
            return self.copy("t", unboxed);
        }
        self.narrow(&result, ty)
    }

    /// The declaration of an operand, if it is a temporary that the last statement has made.
    fn last_temporary(&self, operand: &Operand) -> Option<Variable<'_>> {
        let last = self.statements.last().and_then(Variable::of)?;
        (operand.node.as_sym() == Some(last.name) && !self.pinned.contains(&last.name))
            .then_some(last)
    }

    /// Removes such a declaration, so that another variable can have its value. Gives its stem too.
    pub fn take_back(&mut self, operand: &Operand) -> Option<(&'static str, Node)> {
        let temporary = self.last_temporary(operand)?;
        let taken = (temporary.name.stem(), temporary.value?.clone());
        self.statements.pop();
        Some(taken)
    }

    /// See [`runtime!`]. A pure call stays an expression, which its user copies if memory can
    /// change.
    pub fn runtime(&mut self, function: Function, arguments: &[Argument]) -> Operand {
        assert!(function.takes(arguments.len()), "the arguments of {function:?}");
        let (at, signature) = (self.at, function.signature());
        let callee = self.unit.imports.function(function);
        let mut args = Vec::with_capacity(signature.params.len());
        for (argument, &(_, ty)) in arguments.iter().zip(signature.params) {
            args.push(match argument {
                Argument::Operand(it) => self.convert(it, Rep::of_c(ty).unwrap_or(it.rep)),
                Argument::Plain(node) => node.clone(),
                Argument::Constant(constant) => nif!(at => {*constant}),
            });
        }
        if let Some(&(stem, place)) = signature.params.get(arguments.len()) {
            let result = self.declare_c(stem, CType::plain(place.base), None);
            self.emit(nif!(at => (call {callee} {..args} (addr {&result.node}))));
            return result;
        }
        let call = nif!(at => (call {callee} {..args}));
        if signature.effects.contains(Effects::PURE) {
            Operand::of_c(call, signature.result)
        } else if signature.result == CType::VOID || signature.effects.contains(Effects::CHECKS) {
            self.emit(call);
            Operand::nil(at)
        } else {
            self.declare_c("t", signature.result, Some(call))
        }
    }

    /// A variable for what a function of the runtime gives.
    fn declare_c(&mut self, stem: &str, ty: CType, value: Option<Node>) -> Operand {
        let (at, name, rep) = (self.at, self.symbol(stem), Rep::of_c(ty));
        let pragmas = rep.map(|rep| self.pragmas(rep.widest(), rep));
        let declared = rep.map_or_else(|| nif!(at => {ty}), |rep| rep.node(at));
        self.emit(nif!(at => (var {Def(name)} {pragmas} {declared} {value})));
        Operand::of_c(nif!(at => {name}), ty)
    }
}
