//! Gives every name its variable, and spells the sugar out.
//!
//! Input:   `japl-parsed`.
//! Output:  `japl-resolved`.
//! Reports: the compile errors about names, and about statements that stand where they may not.
//!
//! `fun add(n) { total += n; }` becomes
//! `(define add.2 (lambda "add" plain (params (param :n.3 .)) (captures)
//!   (stmts (discard (asgn total.1 (binary add total.1 n.3))))))`.

mod assertion;
mod class;
mod error;
mod expression;
mod file_mode;
mod function;
mod guest;
mod imports;
mod library;
mod pattern;
mod scope;
mod statement;
#[cfg(test)]
mod tests;
mod verify;

use rustc_hash::FxHashMap;

use self::class::Class;
use self::function::Frame;
use self::imports::{Imports, Unit};
use self::library::{Home, Library};
use self::scope::{Scopes, Variables};
pub use self::verify::verify;
use super::resolved::RESOLVED;
use super::syntax::parsed::Part;
use super::syntax::{Edition, PARSED};
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::Pass;
use crate::nif::{Module, Name, Node, Pos, nif};

pub const PASS: Pass = Pass { name: "resolve", from: &PARSED, to: &RESOLVED, run };

fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let mut program = Program::default();
    let files = module.root.children();
    for (index, file) in files.iter().enumerate() {
        match Part::of(file) {
            Part::File { symbol, name, edition, body } => {
                let edition = Edition::named(edition).unwrap_or(Edition::Current);
                let home = Home::Program { is_main: index + 1 == files.len() };
                let resolver = Resolver::new(&mut program, home, edition, diagnostics);
                let unit = resolver.file(file.pos(), symbol.stem(), name, body);
                program.targets.insert(symbol, unit);
            }
            Part::Builtin { symbol, name } => {
                let unit = program.library_unit(Name::new(name));
                program.targets.extend(unit.map(|unit| (symbol, unit)));
            }
            Part::Foreign { symbol, name, guest } => {
                let unit = program.guest(file.pos(), symbol.stem(), name, guest);
                program.targets.insert(symbol, unit);
            }
            _ => {}
        }
    }
    program.resolve_library(diagnostics);
    let at = module.root.pos();
    let own = (0..program.units.len()).filter(|&unit| !program.library.has(unit));
    let order = program.library.order().into_iter().chain(own);
    let units = order.map(|unit| program.units[unit].to_node(&program.variables));
    diagnostics
        .finish(module.with_root(nif!(at => (program {..program.library.prelude()} {..units}))))
}

/// What is known of the modules that have been resolved so far.
#[derive(Default)]
struct Program {
    variables: Variables,
    units: Vec<Unit>,
    /// The unit that each module symbol of the input stands for.
    targets: FxHashMap<Name, usize>,
    library: Library,
    /// The functions of guests that cannot be called, by unit and name, each with the reason.
    withheld: FxHashMap<(usize, Name), (Pos, String)>,
}

/// Resolves one file, or one declaration of the library.
struct Resolver<'r> {
    program: &'r mut Program,
    home: Home,
    edition: Edition,
    scopes: Scopes,
    /// The module's body, and the functions around the present place.
    frames: Vec<Frame>,
    /// The classes around the present place.
    classes: Vec<Class>,
    imports: Imports,
    /// The latest `name` in a call like `f(name = value)`, which may be meant as a keyword.
    assigned_argument: Option<Pos>,
    diagnostics: &'r mut Diagnostics,
}

impl<'r> Resolver<'r> {
    fn new(
        program: &'r mut Program,
        home: Home,
        edition: Edition,
        diagnostics: &'r mut Diagnostics,
    ) -> Self {
        Self {
            program,
            home,
            edition,
            scopes: Scopes::default(),
            frames: vec![Frame::of_module()],
            classes: Vec::new(),
            imports: Imports::default(),
            assigned_argument: None,
            diagnostics,
        }
    }

    /// Gives the index of the file's unit.
    fn file(mut self, at: Pos, stem: &str, title: &[u8], body: &[Node]) -> usize {
        body.iter().for_each(|statement| self.survey(statement, true));
        let body = self.statements(at, body);
        self.check_reaches();
        let symbol = self.fresh(stem);
        let globals = self.scopes.globals;
        self.program.units.push(Unit { symbol, title: Name::new(title), globals, body });
        self.program.units.len() - 1
    }

    fn fresh(&mut self, stem: &str) -> Name {
        self.program.variables.fresh(stem)
    }

    fn temporary(&mut self) -> Name {
        self.fresh("tmp")
    }
}
