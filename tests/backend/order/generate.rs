//! Makes random nif-c together with its meaning. Rust evaluates from left to right too.

use std::fmt;

use fastrand::Rng;

use super::model::{CELLS, ESCAPED, GLOBAL, Machine, OUTSIDE, PRIVATE, RECORDS, Record, mix};

/// Some nif-c, and what it does and yields.
pub struct Code<T> {
    text: String,
    meaning: Box<dyn Fn(&mut Machine) -> T>,
}

fn code<T>(text: impl Into<String>, meaning: impl Fn(&mut Machine) -> T + 'static) -> Code<T> {
    Code { text: text.into(), meaning: Box::new(meaning) }
}

impl<T> Code<T> {
    pub fn run(&self, machine: &mut Machine) -> T {
        (self.meaning)(machine)
    }
}

impl<T> fmt::Display for Code<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

pub struct Generator(Rng);

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    pub fn statement(&mut self, depth: u32) -> Code<()> {
        let inner = depth.saturating_sub(1);
        match self.0.usize(..if depth == 0 { 2 } else { 10 }) {
            0 => {
                let value = self.number(depth);
                code(format!("(call show.0 {value})"), move |m| {
                    let value = value.run(m);
                    m.shown.push(value);
                })
            }
            1..=3 => {
                let (place, value) = (self.place(depth), self.number(depth));
                code(format!("(asgn {place} {value})"), move |m| {
                    let (slot, value) = (place.run(m), value.run(m));
                    m.slots[slot] = value;
                })
            }
            4 | 5 => {
                let (place, value) = (self.record_place(depth), self.record(depth));
                code(format!("(asgn {place} {value})"), move |m| {
                    let (slot, value) = (place.run(m), value.run(m));
                    m.slots[slot..slot + 2].copy_from_slice(&value);
                })
            }
            6 => {
                let (first, second) = (self.record(inner), self.record(inner));
                code(format!("(asgn records.0 (aconstr Records.0 {first} {second}))"), move |m| {
                    let values = [first.run(m), second.run(m)].concat();
                    m.slots[RECORDS..].copy_from_slice(&values);
                })
            }
            7 => {
                let (value, body) = (self.record(depth), self.statement(inner));
                let shown = "(call show.0 (call weigh.0 kept.0 0 kept.0))";
                code(format!("(stmts (var :kept.0 . Record.0 {value}) {body} {shown})"), move |m| {
                    let [a, b] = value.run(m);
                    body.run(m);
                    m.shown.push(mix(mix(a, 0), b));
                })
            }
            8 => {
                let [first, second] = [(); 2].map(|()| self.index(depth, 1));
                let [yes, no] = [(); 2].map(|()| self.statement(inner));
                code(format!("(if (elif {first} {yes}) (elif {second} {no}))"), move |m| {
                    if first.run(m) != 0 {
                        yes.run(m);
                    } else if second.run(m) != 0 {
                        no.run(m);
                    }
                })
            }
            _ => self.repetition(depth),
        }
    }

    /// A loop of at most three rounds.
    fn repetition(&mut self, depth: u32) -> Code<()> {
        let (cond, body) = (self.index(depth, 3), self.statement(depth - 1));
        let text = format!(
            "(stmts (var :round.0 . (i 32) 0) (while (and (lt round.0 3) {cond})
               (stmts (asgn round.0 (add (i 32) round.0 1)) {body})))"
        );
        code(text, move |m| {
            let mut round = 0;
            while round < 3 && cond.run(m) != 0 {
                round += 1;
                body.run(m);
            }
        })
    }

    fn number(&mut self, depth: u32) -> Code<i64> {
        let inner = depth.saturating_sub(1);
        match self.0.usize(..if depth == 0 { 4 } else { 16 }) {
            0 => {
                let value = self.0.i64(0..9);
                code(value.to_string(), move |_| value)
            }
            1 | 2 | 4 => {
                let place = self.place(depth);
                code(place.to_string(), move |m| {
                    let slot = place.run(m);
                    m.slots[slot]
                })
            }
            3 => code("(call tick.0 7)", |m| m.tick(7)),
            5 => {
                let (first, value) = (self.statement(inner / 2), self.number(inner));
                code(format!("(expr {first} {value})"), move |m| {
                    first.run(m);
                    value.run(m)
                })
            }
            6 => {
                let (record, field) = (self.record(inner), self.0.usize(..2));
                code(format!("(dot {record} {}.0 0)", ["a", "b"][field]), move |m| {
                    record.run(m)[field]
                })
            }
            7 => {
                let (first, n, second) =
                    (self.record(inner), self.number(inner), self.record(inner));
                code(format!("(call weigh.0 {first} {n} {second})"), move |m| {
                    mix(mix(first.run(m)[0], n.run(m)), second.run(m)[1])
                })
            }
            _ => self.binary(inner),
        }
    }

    fn binary(&mut self, depth: u32) -> Code<i64> {
        let (x, y) = (self.number(depth), self.number(depth));
        let truth = |tag: &str| format!("(conv (i 64) ({tag} {x} {y}))");
        match self.0.usize(..9) {
            0 => code(format!("(sub (i 64) {x} {y})"), move |m| x.run(m).wrapping_sub(y.run(m))),
            1 => code(truth("lt"), move |m| (x.run(m) < y.run(m)).into()),
            2 => code(truth("and"), move |m| (x.run(m) != 0 && y.run(m) != 0).into()),
            3 => code(truth("or"), move |m| (x.run(m) != 0 || y.run(m) != 0).into()),
            4 => code(format!("(call mixer.0 {x} {y})"), move |m| m.mixer()(x.run(m), y.run(m))),
            5 => code(format!("(call (call pick.0 5) {x} {y})"), move |m| {
                m.tick(5);
                m.mixer()(x.run(m), y.run(m))
            }),
            6 => {
                let index = self.index(depth, 3);
                code(format!("(at (aconstr Cells.0 {x} {y}) {index})"), move |m| {
                    [x.run(m), y.run(m), 0, 0][index.run(m)]
                })
            }
            _ => code(format!("(call foreign.c {x} {y})"), move |m| {
                let mixed = mix(x.run(m), y.run(m));
                m.tick(mixed)
            }),
        }
    }

    /// A number from 0 to `mask`.
    fn index(&mut self, depth: u32, mask: usize) -> Code<usize> {
        let value = self.number(depth.saturating_sub(1));
        code(format!("(bitand (i 64) {value} {mask})"), move |m| value.run(m) as usize & mask)
    }

    /// The place of a number, as its slot.
    fn place(&mut self, depth: u32) -> Code<usize> {
        match self.0.usize(..if depth == 0 { 5 } else { 9 }) {
            0 => code("global.0", |_| GLOBAL),
            1 => code("outside.c", |_| OUTSIDE),
            2 => code("escaped.0", |_| ESCAPED),
            3 => code("private.0", |_| PRIVATE),
            4 => code("(deref cell.0)", |m| m.cell()),
            5 => {
                let index = self.index(depth, 1);
                code(format!("(pat cell.0 {index})"), move |m| m.cell() + index.run(m))
            }
            6 => {
                let index = self.index(depth, 3);
                code(format!("(at cells.0 {index})"), move |m| CELLS + index.run(m))
            }
            _ => {
                let record = self.record_place(depth);
                code(format!("(dot {record} b.0 0)"), move |m| record.run(m) + 1)
            }
        }
    }

    /// The place of a record, as its first slot.
    fn record_place(&mut self, depth: u32) -> Code<usize> {
        if depth == 0 || self.0.bool() {
            return code("(deref record.0)", |m| m.record());
        }
        let index = self.index(depth, 1);
        code(format!("(at records.0 {index})"), move |m| RECORDS + 2 * index.run(m))
    }

    fn record(&mut self, depth: u32) -> Code<Record> {
        let inner = depth.saturating_sub(1);
        let (x, y) = (self.number(inner), self.number(inner));
        match self.0.usize(..7) {
            0 => code("(oconstr Record.0)", |_| [0, 0]),
            1 => code(format!("(oconstr Record.0 (kv b.0 {x}))"), move |m| [0, x.run(m)]),
            2 => code(format!("(oconstr Record.0 (kv b.0 {x}) (kv a.0 {y}))"), move |m| {
                let b = x.run(m);
                [y.run(m), b]
            }),
            3 => code(format!("(call make.0 {x})"), move |m| {
                let n = x.run(m);
                m.make(n)
            }),
            4 => {
                let padding = "(kv pad.0 (dot (deref record.0) pad.0 0))";
                let text = format!("(oconstr Record.0 (kv a.0 {x}) {padding} (kv b.0 {y}))");
                code(text, move |m| [x.run(m), y.run(m)])
            }
            _ => {
                let place = self.record_place(depth);
                code(place.to_string(), move |m| {
                    let slot = place.run(m);
                    [m.slots[slot], m.slots[slot + 1]]
                })
            }
        }
    }
}
