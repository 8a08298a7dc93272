//! Makes random bodies that the checker accepts.

use fastrand::Rng;

use super::{Expr, Label, Stmt, Variable};

pub fn body(seed: u64) -> Vec<Stmt> {
    let rng = Rng::with_seed(seed);
    let (variables, targets) = (vec![Variable(0)], Vec::new());
    let mut generator =
        Generator { rng, variables, targets, names: 0, in_loop: false, in_cleanup: false };
    let first = generator.declaration(0);
    std::iter::once(first).chain(generator.block(4)).collect()
}

struct Generator {
    rng: Rng,
    variables: Vec<Variable>,
    /// The labels that a jump from here may name.
    targets: Vec<Label>,
    names: usize,
    in_loop: bool,
    in_cleanup: bool,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.rng.usize(..bound)
    }

    fn variable(&mut self) -> Variable {
        let index = self.below(self.variables.len());
        self.variables[index]
    }

    fn label(&mut self) -> Label {
        self.names += 1;
        self.targets.push(Label(self.names));
        Label(self.names)
    }

    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let (variables, targets) = (self.variables.len(), self.targets.len());
        let made = make(self);
        self.variables.truncate(variables);
        self.targets.truncate(targets);
        made
    }

    fn block(&mut self, depth: usize) -> Vec<Stmt> {
        self.scoped(|this| this.statements(depth))
    }

    /// Runs of statements between `defer`s. The labels of a run are open to it and to later runs.
    fn statements(&mut self, depth: usize) -> Vec<Stmt> {
        let mut body = Vec::new();
        for run in 0..=self.below(depth.min(3) + 1) {
            if run > 0 {
                body.push(self.cleanup(depth));
            }
            let label = self.label();
            let length = self.below(3) + 1;
            let place = self.below(length + 1);
            for index in 0..=length {
                if self.below(3) == 0 {
                    self.temporaries(&mut body);
                }
                body.push(if index == place { self.landing(label) } else { self.statement(depth) });
            }
        }
        body
    }

    /// Variables that are read at most once, a few statements on, and so may be moved there.
    fn temporaries(&mut self, body: &mut Vec<Stmt>) {
        let mut sum = self.expr(1);
        for _ in 0..=self.below(3) {
            let depth = self.below(2);
            let statement = self.scoped(|this| {
                if this.below(4) == 0 { this.statement(0) } else { this.declaration(depth) }
            });
            if let Stmt::Declare(variable, _) = statement {
                let read = Expr::Read(variable);
                sum =
                    if self.below(4) == 0 { read } else { Expr::Binary("sub", [sum, read].into()) };
            }
            body.push(statement);
        }
        body.push(if self.below(2) == 0 {
            Stmt::Show(sum)
        } else {
            Stmt::Assign(self.variable(), sum)
        });
    }

    /// A label, sometimes inside a block that the jump must enter.
    fn landing(&mut self, label: Label) -> Stmt {
        if self.below(3) > 0 {
            return Stmt::Label(label);
        }
        let cond = self.expr(0);
        let body = self.scoped(|this| {
            let (first, shown) = (this.declaration(0), this.expr(0));
            vec![first, Stmt::Label(label), Stmt::Show(shown)]
        });
        if self.below(2) == 0 {
            Stmt::While(cond, body)
        } else {
            Stmt::If(vec![(cond, body)], Vec::new())
        }
    }

    fn cleanup(&mut self, depth: usize) -> Stmt {
        let targets = std::mem::take(&mut self.targets);
        let outer = (self.in_loop, self.in_cleanup);
        (self.in_loop, self.in_cleanup) = (false, true);
        let body =
            if self.below(2) == 0 { vec![Stmt::Show(self.expr(0))] } else { self.block(depth / 3) };
        (self.targets, (self.in_loop, self.in_cleanup)) = (targets, outer);
        Stmt::Defer(body)
    }

    fn declaration(&mut self, depth: usize) -> Stmt {
        let value = self.expr(depth);
        // Each copy of a cleanup has its own variables, which would show where a jump skips one.
        if self.in_cleanup {
            return Stmt::Show(value);
        }
        self.names += 1;
        self.variables.push(Variable(self.names));
        Stmt::Declare(Variable(self.names), value)
    }

    fn statement(&mut self, depth: usize) -> Stmt {
        let inner = depth.saturating_sub(2);
        match self.below(if depth == 0 { 6 } else { 13 }) {
            0 => self.declaration(depth),
            1 => Stmt::Assign(self.variable(), self.expr(depth)),
            2 => Stmt::Store(self.expr(inner), self.expr(depth)),
            3 => Stmt::If(vec![(self.expr(0), vec![self.exit(inner)])], Vec::new()),
            6 | 7 => {
                let arms = if self.below(8) == 0 { 6 } else { self.below(2) + 1 };
                let arms = (0..arms).map(|_| (self.expr(inner + 1), self.block(inner))).collect();
                Stmt::If(arms, self.block(inner))
            }
            8 => Stmt::Case(self.expr(inner), [(); 3].map(|()| self.block(inner))),
            9 | 10 => {
                let outer = std::mem::replace(&mut self.in_loop, true);
                let made = Stmt::While(self.expr(inner + 1), self.block(depth - 1));
                self.in_loop = outer;
                made
            }
            11 => self.exit(inner),
            _ => Stmt::Show(self.expr(depth)),
        }
    }

    fn exit(&mut self, depth: usize) -> Stmt {
        match self.below(6) {
            0 if !self.in_cleanup => Stmt::Return(self.expr(depth)),
            1 | 2 if self.in_loop => Stmt::Break,
            _ => {
                let index = self.below(self.targets.len());
                Stmt::Jump(self.targets[index])
            }
        }
    }

    fn expr(&mut self, depth: usize) -> Expr {
        let inner = depth.saturating_sub(1);
        match self.below(if depth == 0 { 4 } else { 14 }) {
            0 => Expr::Literal(self.below(4) as i64),
            1..=3 => Expr::Read(self.variable()),
            4 => Expr::Cell(self.expr(inner).into()),
            5 | 6 => Expr::Effect(self.expr(inner).into()),
            7 => Expr::Bump(self.variable()),
            8..=11 => {
                let tag = ["add", "sub", "mul", "add", "lt", "gt", "and", "or"][self.below(8)];
                Expr::Binary(tag, [self.expr(inner), self.expr(inner)].into())
            }
            12 => {
                self.scoped(|this| Expr::Block(this.statements(depth / 3), this.expr(inner).into()))
            }
            _ => {
                let arms =
                    (0..=self.below(2)).map(|_| [self.expr(inner), self.expr(inner)]).collect();
                Expr::If(arms, self.expr(inner).into())
            }
        }
    }
}
