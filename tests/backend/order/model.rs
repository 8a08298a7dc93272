//! The declarations that the random statements use, and a model of what each does.

/// The model's memory is slots, of which a place is an index.
pub const GLOBAL: usize = 0;
/// A variable that only C declares.
pub const OUTSIDE: usize = 1;
/// A local that `tick.0` reaches through a pointer.
pub const ESCAPED: usize = 2;
pub const PRIVATE: usize = 3;
/// Four numbers.
pub const CELLS: usize = 4;
/// Two records of two slots each.
pub const RECORDS: usize = 8;

/// The fields `a` and `b`.
pub type Record = [i64; 2];

pub const LOCALS: &str =
    "(var :escaped.0 . (i 64) .) (var :private.0 . (i 64) .) (asgn alias.0 (addr escaped.0))";

pub const SHOW_STATE: &str = "(call show_state.0 private.0)";

pub fn declarations(padding: usize) -> String {
    let slots = "global.0|outside.c|(deref alias.0)|private.0|(at cells.0 0)|(at cells.0 1)|\
        (at cells.0 2)|(at cells.0 3)|(dot (at records.0 0) a.0 0)|(dot (at records.0 0) b.0 0)|\
        (dot (at records.0 1) a.0 0)|(dot (at records.0 1) b.0 0)";
    let (mut changes, mut digest) = (String::new(), String::new());
    for slot in slots.split('|') {
        if slot != "private.0" {
            changes += &format!("(asgn {slot} (call mix.0 {slot} ticks.0))\n");
        }
        digest += &format!("(asgn sum.0 (call mix.0 sum.0 {slot}))\n");
    }
    format!(
        r#"
        (emit "static int64_t outside;")
        (type :Cells.0 . (array (i 64) 4))
        (type :Padding.0 . (array (u 8) {padding}))
        (type :Record.0 . (object . (fld :a.0 . (i 64)) (fld :pad.0 . Padding.0)
          (fld :b.0 . (i 64))))
        (type :Records.0 . (array Record.0 2))
        (type :Mixer.0 . (proctype . (params (param :x.0 . (i 64)) (param :y.0 . (i 64))) (i 64) .))
        (gvar :ticks.0 . (i 64) .) (gvar :global.0 . (i 64) .) (gvar :alias.0 . (ptr (i 64)) .)
        (gvar :cells.0 . Cells.0 .) (gvar :records.0 . Records.0 .)
        (gvar :cell.0 . (aptr (i 64)) (addr (at cells.0 0)))
        (gvar :record.0 . (ptr Record.0) (addr (at records.0 0)))
        (gvar :mixer.0 . Mixer.0 mix.0)
        (proc :mix.0 (params (param :x.0 . (i 64)) (param :y.0 . (i 64))) (i 64)
          (pragmas (attr "const"))
          (ret (add (i 64) (mul (i 64) x.0 31) y.0)))
        (proc :swapped.0 (params (param :x.0 . (i 64)) (param :y.0 . (i 64))) (i 64) .
          (ret (call mix.0 y.0 x.0)))
        (proc :tick.0 (params (param :n.0 . (i 64))) (i 64) . (stmts
          (call show.0 n.0) (asgn ticks.0 (add (i 64) ticks.0 1))
          {changes}
          (var :odd.0 . (i 64) (bitand (i 64) ticks.0 1))
          (asgn cell.0 (addr (at cells.0 (mul (i 64) odd.0 2))))
          (asgn record.0 (addr (at records.0 odd.0)))
          (if (elif odd.0 (asgn mixer.0 swapped.0)) (else (asgn mixer.0 mix.0)))
          (ret (mod (i 64) ticks.0 3))))
        (proc :pick.0 (params (param :n.0 . (i 64))) Mixer.0 .
          (stmts (call tick.0 n.0) (ret mixer.0)))
        (proc :weigh.0 (params (param :r.0 . Record.0) (param :n.0 . (i 64))
          (param :s.0 . Record.0)) (i 64) .
          (ret (call mix.0 (call mix.0 (dot r.0 a.0 0) n.0) (dot s.0 b.0 0))))
        (proc :make.0 (params (param :n.0 . (i 64))) Record.0 .
          (ret (oconstr Record.0 (kv a.0 (dot (deref record.0) b.0 0)) (kv b.0 (call tick.0 n.0)))))
        (proc :show_state.0 (params (param :private.0 . (i 64))) . . (stmts
          (var :sum.0 . (i 64) .) {digest} (call show.0 sum.0)))
        (emit "static inline int64_t foreign(int64_t x, int64_t y) {{ return "
          tick.0 "(" mix.0 "(x, y)); }}")
        "#
    )
}

#[derive(Default)]
pub struct Machine {
    pub shown: Vec<i64>,
    pub slots: [i64; 12],
    ticks: i64,
}

pub fn mix(x: i64, y: i64) -> i64 {
    x.wrapping_mul(31).wrapping_add(y)
}

impl Machine {
    /// Starts a proc, with new [`LOCALS`].
    pub fn enter(&mut self) {
        (self.slots[ESCAPED], self.slots[PRIVATE]) = (0, 0);
    }

    pub fn tick(&mut self, n: i64) -> i64 {
        self.shown.push(n);
        self.ticks += 1;
        for slot in (0..self.slots.len()).filter(|&slot| slot != PRIVATE) {
            self.slots[slot] = mix(self.slots[slot], self.ticks);
        }
        self.ticks % 3
    }

    /// What `cell.0` points to.
    pub fn cell(&self) -> usize {
        CELLS + self.ticks as usize % 2 * 2
    }

    /// What `record.0` points to.
    pub fn record(&self) -> usize {
        RECORDS + self.ticks as usize % 2 * 2
    }

    /// What `mixer.0` holds.
    pub fn mixer(&self) -> fn(i64, i64) -> i64 {
        if self.ticks % 2 == 0 { mix } else { |x, y| mix(y, x) }
    }

    pub fn make(&mut self, n: i64) -> Record {
        [self.slots[self.record() + 1], self.tick(n)]
    }

    pub fn show_state(&mut self) {
        self.shown.push(self.slots.into_iter().fold(0, mix));
    }
}
