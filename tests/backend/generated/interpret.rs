//! Runs a body straight from its tree, as the tables of nif-core describe it.

use std::collections::HashMap;

use super::{Expr, FUEL, Label, RANGES, Stmt, Variable};

#[derive(Default)]
pub struct Machine {
    pub shown: Vec<i64>,
    variables: HashMap<usize, i64>,
    cells: [i64; 4],
    fuel: i64,
}

enum Exit {
    Break,
    Jump(Label),
    Return(i64),
}

fn holds(statement: &Stmt, label: Label) -> bool {
    match statement {
        Stmt::Label(own) => *own == label,
        Stmt::While(_, body) => body.iter().any(|it| holds(it, label)),
        Stmt::If(arms, _) => arms[0].1.iter().any(|it| holds(it, label)),
        _ => false,
    }
}

impl Machine {
    /// Runs a proc, and shows its result.
    pub fn call(&mut self, body: &[Stmt]) {
        self.variables.retain(|&number, _| number == 0);
        self.fuel = FUEL;
        let result =
            if let Err(Exit::Return(value)) = self.block(body, None, None) { value } else { 0 };
        self.shown.push(result);
    }

    fn variable(&mut self, variable: Variable) -> &mut i64 {
        self.variables.entry(variable.0).or_default()
    }

    fn burn(&mut self) -> bool {
        self.fuel -= 1;
        self.fuel >= 0
    }

    /// Runs statements from the start or from a label, then `last`, and then the cleanup.
    fn block(
        &mut self,
        body: &[Stmt],
        mut entry: Option<Label>,
        last: Option<&Expr>,
    ) -> Result<i64, Exit> {
        let find = |label| body.iter().position(|it| holds(it, label));
        let mut at = entry.and_then(find).unwrap_or(0);
        loop {
            let outcome = match body.get(at) {
                Some(statement) => self.statement(statement, entry.take()).map(|()| None),
                None => last.map_or(Ok(0), |last| self.expr(last)).map(Some),
            };
            let resume = match outcome {
                Ok(None) => Some(at + 1),
                Err(Exit::Jump(label)) => find(label).inspect(|_| entry = Some(label)),
                _ => None,
            };
            for statement in body[resume.unwrap_or(0).min(at)..at].iter().rev() {
                if let Stmt::Defer(cleanup) = statement {
                    assert!(self.block(cleanup, None, None).is_ok(), "nothing leaves a cleanup");
                }
            }
            match resume {
                Some(next) => at = next,
                None => return outcome.map(Option::unwrap_or_default),
            }
        }
    }

    fn statement(&mut self, statement: &Stmt, entry: Option<Label>) -> Result<(), Exit> {
        match statement {
            Stmt::Show(value) => {
                let value = self.expr(value)?;
                self.shown.push(value);
            }
            Stmt::Declare(variable, value) | Stmt::Assign(variable, value) => {
                *self.variable(*variable) = self.expr(value)?;
            }
            Stmt::Store(index, value) => {
                let index = self.expr(index)? as usize & 3;
                self.cells[index] = self.expr(value)?;
            }
            Stmt::If(arms, otherwise) => {
                for (cond, body) in arms {
                    if entry.is_some() || self.expr(cond)? != 0 {
                        return self.block(body, entry, None).map(drop);
                    }
                }
                self.block(otherwise, None, None)?;
            }
            Stmt::Case(selector, bodies) => {
                let selector = self.expr(selector)? & 63;
                let arm = RANGES.iter().position(|&(low, high)| (low..=high).contains(&selector));
                self.block(&bodies[arm.unwrap_or(2)], None, None)?;
            }
            Stmt::While(cond, body) => match self.repeat(cond, body, entry) {
                Err(Exit::Break) => {}
                outcome => outcome?,
            },
            Stmt::Jump(label) if self.burn() => return Err(Exit::Jump(*label)),
            Stmt::Defer(_) | Stmt::Label(_) | Stmt::Jump(_) => {}
            Stmt::Break => return Err(Exit::Break),
            Stmt::Return(value) => return Err(Exit::Return(self.expr(value)?)),
        }
        Ok(())
    }

    fn repeat(&mut self, cond: &Expr, body: &[Stmt], mut entry: Option<Label>) -> Result<(), Exit> {
        while entry.is_some() || self.burn() && self.expr(cond)? != 0 {
            self.block(body, entry.take(), None)?;
        }
        Ok(())
    }

    fn expr(&mut self, expr: &Expr) -> Result<i64, Exit> {
        Ok(match expr {
            Expr::Literal(value) => *value,
            Expr::Read(variable) => *self.variable(*variable),
            Expr::Cell(index) => {
                let index = self.expr(index)? as usize & 3;
                self.cells[index]
            }
            Expr::Effect(operand) => {
                let value = self.expr(operand)?;
                self.shown.push(value);
                *self.variable(Variable(0)) = self.variable(Variable(0)).wrapping_add(value);
                self.cells[1] = self.cells[1].wrapping_add(value);
                value
            }
            Expr::Bump(variable) => {
                let place = self.variable(*variable);
                *place = place.wrapping_add(3);
                *place
            }
            Expr::Binary(tag, operands) => match (*tag, self.expr(&operands[0])?) {
                ("and", left) => (left != 0 && self.expr(&operands[1])? != 0).into(),
                ("or", left) => (left != 0 || self.expr(&operands[1])? != 0).into(),
                ("lt", left) => (left < self.expr(&operands[1])?).into(),
                ("gt", left) => (left > self.expr(&operands[1])?).into(),
                ("add", left) => left.wrapping_add(self.expr(&operands[1])?),
                ("sub", left) => left.wrapping_sub(self.expr(&operands[1])?),
                (_, left) => left.wrapping_mul(self.expr(&operands[1])?),
            },
            Expr::Block(body, value) => self.block(body, None, Some(value))?,
            Expr::If(arms, otherwise) => {
                for [cond, value] in arms {
                    if self.expr(cond)? != 0 {
                        return self.expr(value);
                    }
                }
                self.expr(otherwise)?
            }
        })
    }
}
