//! Values that are larger than the stack, and types that are larger than a target.

use anyhow::Result;
use common::project::Project;
use libtest_mimic::Trial;

use crate::compiler::{CLANG, Compiler, GCC, GCC_O2, SANITIZED, TCC, compiled_trials};
use crate::{module, translate};

const COMPILERS: &[Compiler] = &[GCC, GCC_O2, SANITIZED, CLANG, TCC];

pub fn trials() -> Vec<Trial> {
    let mut trials = compiled_trials! {
        every_kind_of_place under COMPILERS;
        constructors_that_read_their_place under COMPILERS;
        arguments_are_copies under COMPILERS;
        operands_and_results under COMPILERS;
        one_copy_where_c_needs_one under &[GCC, CLANG, TCC];
        every_kind_of_part under COMPILERS;
        a_huge_type_serves_a_64_bit_target under &[GCC, CLANG];
    };
    trials.extend(common::trials! {
        a_huge_type_is_refused_by_a_32_bit_target needs ["clang"];
        a_huge_type_is_refused_by_tcc needs ["tcc"];
        the_largest_type_is_measured_exactly;
    });
    trials
}

/// Checks what some statements print. A `Box.0` has so many `bytes` between two numbers.
fn assert_prints(compiler: Compiler, bytes: usize, code: &str, expected: &[i64]) -> Result<()> {
    let last = bytes - 1;
    // `a` aligns the box to a word. clang at -O0 makes a second copy of an argument that has less.
    let declarations = format!(
        "(type :Bytes.0 . (array (u 8) {bytes}))
        (type :Box.0 . (object . (fld :a.0 . (i 64)) (fld :data.0 . Bytes.0) (fld :b.0 . (i 32))))
        (type :Two.0 . (object . (fld :left.0 . Box.0) (fld :right.0 . Box.0)))
        (gvar :box.0 . Box.0 .) (gvar :two.0 . Two.0 .) (gvar :ticks.0 . (i 32) .)
        (proc :tick.0 . (i 32) . (stmts (asgn ticks.0 (add (i 32) ticks.0 1)) (ret ticks.0)))
        (proc :soil.0 (params (param :p.0 . (ptr Box.0))) . . (stmts
          (asgn (dot (deref p.0) a.0 0) 7) (asgn (dot (deref p.0) b.0 0) 8)
          (asgn (at (dot (deref p.0) data.0 0) {last}) 9)))
        #Shows the digits a, the first byte, the last byte and b.#
        (proc :digits.0 (params (param :p.0 . (ptr Box.0))) . (pragmas (noinline)) (call show.0
          (add (i 64)
            (add (i 64) (mul (i 64) (dot (deref p.0) a.0 0) 1000)
              (mul (i 64) (at (dot (deref p.0) data.0 0) 0) 100))
            (add (i 64) (mul (i 64) (at (dot (deref p.0) data.0 0) {last}) 10)
              (dot (deref p.0) b.0 0)))))
        {code}"
    );
    let describe = |line| format!("line {line}");
    compiler.assert_prints(&module("nif-c", &declarations), expected, describe)
}

/// More than the whole of a usual stack.
const NO_COPY_FITS: usize = 12 << 20;

/// Such that a usual stack of 8 MiB holds one value, and not two.
const ONE_COPY_FITS: usize = 5 << 20;

fn every_kind_of_place(compiler: Compiler) -> Result<()> {
    let code = "
        (type :Boxes.0 . (array Box.0 2)) (gvar :boxes.0 . Boxes.0 .)
        (gvar :initial.0 . Box.0 (oconstr Box.0 (kv b.0 (call tick.0))))
        (call digits.0 (addr initial.0))
        (var :p.0 . (ptr Box.0) (addr box.0))
        (call soil.0 p.0) (asgn (deref p.0) (oconstr Box.0 (kv a.0 (call tick.0))))
        (call digits.0 p.0)
        (call soil.0 p.0) (asgn box.0 (oconstr Box.0)) (call digits.0 p.0)
        (call soil.0 p.0) (asgn (dot box.0 data.0 0) (aconstr Bytes.0 5)) (call digits.0 p.0)
        (call soil.0 (addr (at boxes.0 1)))
        (asgn (at boxes.0 (sub (i 32) (call tick.0) 2)) (oconstr Box.0 (kv b.0 (call tick.0))))
        (call digits.0 (addr (at boxes.0 1)))
        (asgn boxes.0 (aconstr Boxes.0 (oconstr Box.0 (kv data.0 (aconstr Bytes.0 (call tick.0))))))
        (call digits.0 (addr (at boxes.0 0))) (call digits.0 (addr (at boxes.0 1)))
        (asgn box.0 (expr (call tick.0) (conv Box.0 (oconstr Box.0 (kv a.0 ticks.0)))))
        (call digits.0 p.0)";
    assert_prints(compiler, NO_COPY_FITS, code, &[1, 2000, 0, 7508, 4, 500, 0, 6000])
}

fn constructors_that_read_their_place(compiler: Compiler) -> Result<()> {
    let code = "
        (call soil.0 (addr box.0))
        (asgn box.0 (oconstr Box.0 (kv a.0 (dot box.0 b.0 0)) (kv b.0 (dot box.0 a.0 0))))
        (call digits.0 (addr box.0))
        (call soil.0 (addr box.0))
        (asgn box.0 (oconstr Box.0 (kv data.0 (dot box.0 data.0 0))))
        (call digits.0 (addr box.0))
        (asgn two.0 (oconstr Two.0 (kv left.0 box.0) (kv right.0 (oconstr Box.0 (kv a.0 1)))))
        (asgn two.0 (oconstr Two.0 (kv left.0 (dot two.0 right.0 0))
          (kv right.0 (dot two.0 left.0 0))))
        (call digits.0 (addr (dot two.0 left.0 0))) (call digits.0 (addr (dot two.0 right.0 0)))";
    assert_prints(compiler, NO_COPY_FITS, code, &[8007, 90, 1000, 90])
}

fn operands_and_results(compiler: Compiler) -> Result<()> {
    let code = "
        (proc :turned.0 (params (param :depth.0 . (i 32))) Box.0 . (stmts
          (if (elif (eq depth.0 0) (ret (oconstr Box.0 (kv a.0 (dot box.0 b.0 0))
            (kv b.0 (dot box.0 a.0 0)))))
              (elif (lt 0 depth.0) (ret (call turned.0 (sub (i 32) depth.0 1)))))))
        (call soil.0 (addr box.0)) (asgn box.0 (call turned.0 3)) (call digits.0 (addr box.0))
        (call show.0 (dot (call turned.0 0) a.0 0))
        (call turned.0 0)
        (asgn box.0 (call turned.0 -1)) (call digits.0 (addr box.0))
        (while (and (lt ticks.0 9) (lt (at (aconstr Bytes.0 0 (call tick.0)) 1) 3))
          (call show.0 ticks.0))
        (case (dot (oconstr Box.0 (kv b.0 ticks.0)) b.0 0) (of (ranges 3) (call show.0 33)))";
    assert_prints(compiler, NO_COPY_FITS, code, &[8007, 7, 0, 1, 2, 33])
}

fn arguments_are_copies(compiler: Compiler) -> Result<()> {
    let code = "
        (proc :spoil.0 (params (param :own.0 . Box.0) (param :n.0 . (i 32))) Box.0 . (stmts
          (call digits.0 (addr own.0)) (call soil.0 (addr own.0))
          (asgn (dot own.0 b.0 0) n.0) (ret own.0)))
        (proc :change.0 . (i 32) . (stmts (asgn (dot box.0 a.0 0) 5) (ret 6)))
        (asgn box.0 (call spoil.0 (oconstr Box.0 (kv a.0 (call tick.0))) (call tick.0)))
        (call spoil.0 (call spoil.0 box.0 (call change.0)) 0)
        (call digits.0 (addr box.0))";
    assert_prints(compiler, NO_COPY_FITS, code, &[1000, 7092, 7096, 5092])
}

fn one_copy_where_c_needs_one(compiler: Compiler) -> Result<()> {
    let code = "
        (proc :take.c (params (param :given.0 . Box.0) (param :n.0 . (i 32))) . .
          (call show.0 (add (i 32) (mul (i 32) (dot given.0 a.0 0) 10) n.0)))
        (proc :argument.0 . . . (call take.c (oconstr Box.0 (kv a.0 (call tick.0))) (call tick.0)))
        (proc :exported.c . Box.0 . (ret (oconstr Box.0 (kv b.0 (call tick.0)))))
        (proc :result.0 . . . (stmts (asgn box.0 (call exported.c)) (call digits.0 (addr box.0))))
        (proc :local.0 . . . (stmts
          (if (elif (eq ticks.0 0) (jmp skipped.0)))
          (var :own.0 . Box.0 (oconstr Box.0 (kv data.0 (dot box.0 data.0 0))
            (kv a.0 (call tick.0))))
          (lab :skipped.0)
          (call digits.0 (addr own.0))
          (asgn own.0 (oconstr Box.0 (kv b.0 (dot own.0 a.0 0))))
          (call digits.0 (addr own.0))))
        (call argument.0) (call result.0) (call result.0) (call soil.0 (addr box.0))
        (call local.0)";
    assert_prints(compiler, ONE_COPY_FITS, code, &[12, 3, 4, 5090, 5])
}

fn every_kind_of_part(compiler: Compiler) -> Result<()> {
    let squares: Vec<_> = (0..2000).map(|n: i64| (n * n).to_string()).collect();
    let nested = (1..20).map(|n| format!("(type :N.{n} . (array N.{} 1))", n - 1));
    let opening = (1..20).rev().map(|n| format!("(aconstr N.{n} "));
    let code = format!(
        r#"(emit "typedef char word_t[4];") (incl "<stdlib.h>")
        (type :Squares.0 . (array (i 64) 2000))
        (type :Either.0 . (union . (fld :whole.0 . Box.0) (fld :small.0 . (i 32))))
        (type :Mixed.0 (pragmas (align 256)) (object Box.0 (fld :bits.0 (pragmas (bits 3)) (u 8))
          (fld :word.0 . word_t.c) (fld :halves.0 . div_t.c) (fld :either.0 . Either.0)
          (fld :squares.0 . Squares.0)))
        (gvar :mixed.0 . Mixed.0 .)
        (asgn mixed.0 (oconstr Mixed.0 (kv b.0 2) (kv bits.0 (call tick.0)) (kv word.0 "abc")
          (kv halves.0 (call div.c 7 2)) (kv either.0 (oconstr Either.0 (kv small.0 5)))
          (kv squares.0 (aconstr Squares.0 {}))))
        (call show.0 (dot mixed.0 b.0 1)) (call show.0 (dot mixed.0 bits.0 0))
        (call show.0 (at (dot mixed.0 word.0 0) 2))
        (call show.0 (dot (dot mixed.0 halves.0 0) quot 0))
        (call show.0 (dot (dot mixed.0 either.0 0) small.0 0))
        (call show.0 (at (dot mixed.0 squares.0 0) 1999))
        (call show.0 (dot (oconstr Mixed.0 (kv a.0 6)) a.0 1))
        (type :N.0 . (array Box.0 1)) {} (gvar :deep.0 . N.19 .)
        (asgn deep.0 {} (aconstr N.0 (oconstr Box.0 (kv b.0 4))) {})
        (call digits.0 (cast (ptr Box.0) (addr deep.0)))"#,
        squares.join(" "),
        nested.collect::<String>(),
        opening.collect::<String>(),
        ")".repeat(19),
    );
    assert_prints(compiler, NO_COPY_FITS, &code, &[2, 1, 99, 3, 5, 1999 * 1999, 6, 4])
}

/// A module that prints the size of a type of 4.8 GB, which is positive in 32 bits too.
fn huge() -> String {
    module("nif-c", "(type :Row.0 . (array (i 64) 600000000)) (call show.0 (sizeof Row.0))")
}

fn a_huge_type_serves_a_64_bit_target(compiler: Compiler) -> Result<()> {
    compiler.assert_prints(&huge(), &[4_800_000_000], |_| "sizeof".into())
}

const PAST_32_BITS: &str = "ty_Row is past the limit of 2147483647 bytes";

fn a_huge_type_is_refused_by_a_32_bit_target() {
    let half = "(type :Half.0 . (array (u 8) 2000000000))";
    let text = format!("(stmts {half} (type :Row.0 . (array Half.0 2)))");
    let check =
        "nifc translate a.nif | clang --target=i686-linux-gnu -ffreestanding -fsyntax-only -x c -";
    Project::with(&[("a.nif", &text)]).fails(check, 1, PAST_32_BITS);
    Project::with(&[("a.nif", &format!("(stmts {half})"))]).ok(check);
}

fn a_huge_type_is_refused_by_tcc() {
    let project = Project::with(&[("a.nif", &huge())]);
    project.fails("nifc translate a.nif -o a.c; tcc a.c -o a", 1, PAST_32_BITS);
}

/// 2^61 - 1 bytes are 2^30 rows of 2^31 - 1 bytes, and 2^30 - 1 more.
fn the_largest_type_is_measured_exactly() {
    let with_rest = |rest: u64| {
        let text = format!(
            "(stmts (type :Row.0 . (array (u 8) 2147483647))
              (type :Rows.0 . (array Row.0 1073741824))
            (type :Rest.0 . (array (u 8) {rest}))
            (type :All.0 . (object . (fld :rows.0 . Rows.0) (fld :rest.0 . Rest.0))))"
        );
        translate(&text, &[])
    };
    assert!(with_rest((1 << 30) - 1).is_ok());
    let error = with_rest(1 << 30).unwrap_err().to_string();
    assert!(error.contains("`All.0` is too large for C"), "{error}");
}
