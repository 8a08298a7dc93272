//! Large programs are translated, and those past a limit are refused by its name.

use anyhow::{Result, ensure};
use libtest_mimic::Trial;

use crate::nifc_on;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        a_chain_of_5000_conditionals needs ["cc"];
        a_chain_of_5000_conditionals_in_blocks needs ["cc"];
        a_literal_of_100000_elements needs ["cc"];
        many_owners_and_many_returns_give_linear_code;
        many_moves_and_borrows_give_linear_code;
        live_borrows_are_limited;
        nesting_within_the_limit needs ["cc"];
        nesting_is_limited;
        unclosed_nesting_is_not_retried;
        instantiation_is_limited;
    }
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn prints(program: &str, expected: &str) -> Result<()> {
    assert_eq!(nifc_on(program, "run -O0 main.nu")?.success()?, expected);
    Ok(())
}

fn is_refused(program: &str, cause: &str) -> Result<()> {
    let outcome = nifc_on(program, "check --message-format short main.nu")?;
    ensure!(outcome.code == Some(1) && outcome.stderr.contains(cause), "{outcome}");
    Ok(())
}

fn a_chain_of_5000_conditionals() -> Result<()> {
    let arms = numbered(5000, |n| format!("? == n {n} {}\n", n * 2));
    prints(
        &format!(
            "@ double i n → i {{ {arms} -1 }} @ main → v {{ ( nurl_print_int ( double 4999 ) ) }}"
        ),
        "9998\n",
    )
}

fn a_chain_of_5000_conditionals_in_blocks() -> Result<()> {
    let chain = |count, arm: fn(usize) -> String, last| {
        let arms = numbered(count, |n| format!("? == n {n} {{ {} }} {{\n", arm(n)));
        format!("{arms} {last} {}", "}".repeat(count))
    };
    let values = chain(5000, |n| format!("( nurl_str_int {} )", n * 2), "`none`");
    let returns = chain(5000, |n| format!("^ {}", n * 3), "");
    let program = format!(
        "@ double i n → s {{ : s text {values} text }}  @ triple i n → i {{ {returns} -1 }}
        @ main → v {{ ( printf `%s %s %ld %ld`
            ( double 4999 ) ( double 5000 ) ( triple 4999 ) ( triple -5 ) ) }}"
    );
    prints(&program, "9998 none 14997 -1")?;
    for count in [6002, 100_000] {
        let too_long = format!("@ f i n → v {{ {} }}", chain(count, |_| String::new(), ""));
        is_refused(&too_long, "limit of 6000 nested blocks")?;
    }
    Ok(())
}

fn a_literal_of_100000_elements() -> Result<()> {
    let elements = numbered(100_000, |n| format!("{n} "));
    prints(&format!("@ main → v {{ ( nurl_print_int . [ i | {elements}] 99999 ) }}"), "99999\n")
}

fn many_owners_and_many_returns_give_linear_code() -> Result<()> {
    let size = |count| {
        let steps = numbered(count, |n| {
            format!(": s x{n} ( nurl_str_int n ) ? == n {n} {{ ^ x{n} }} {{}}\n")
        });
        let program = format!("@ pick i n → s {{ {steps} `` }} @ main → v {{ ( pick 1 ) }}");
        anyhow::Ok(nifc_on(&program, "translate --runtime extern main.nu")?.success()?.len())
    };
    ensure!(size(1000)? < 12 * size(100)?);
    Ok(())
}

fn many_moves_and_borrows_give_linear_code() -> Result<()> {
    let size = |count| {
        let steps = numbered(count, |n| {
            format!(
                ": String x{n} ( string_new ) : s v{n} ( string_data x{n} )
                ? == n {n} {{ ^ x{n} }} {{}}  ? ( nurl_str_len v{n} ) ( string_free x{n} ) {{}}\n"
            )
        });
        let program = format!(
            "// edition 2\n$ `stdlib/core/string.nu`
            @ pick i n → String {{ {steps} ( string_new ) }} @ main → v {{ ( pick 1 ) }}"
        );
        anyhow::Ok(nifc_on(&program, "translate --runtime extern main.nu")?.success()?.len())
    };
    ensure!(size(1000)? < 12 * size(100)?);
    Ok(())
}

fn live_borrows_are_limited() -> Result<()> {
    let views = numbered(3000, |n| format!(": s v{n} ( string_data text )\n"));
    let uses = numbered(3000, |n| format!("? > ( nurl_argc ) {n} ( nurl_print v{n} ) {{}}\n"));
    let program = format!(
        "// edition 2\n$ `stdlib/core/string.nu`
        @ main → v {{ : String text ( string_new ) {views} {uses} }}"
    );
    is_refused(&program, "too many values alive")
}

fn nesting_within_the_limit() -> Result<()> {
    let nested = format!("{} 0 {}", "+ 1 ( id { ".repeat(660), "} ) ".repeat(660));
    prints(&format!("@ id i n → i {{ n }} @ main → v {{ ( nurl_print_int {nested} ) }}"), "660\n")
}

fn nesting_is_limited() -> Result<()> {
    for (opener, closer) in
        [("{ ", "} "), ("( id ", ") "), ("~ ", ""), ("+ 1 ", ""), ("[ i | ", "] "), ("\\ ? ", "")]
    {
        let nested = format!("@ main → i {{ {} 1 {} }}", opener.repeat(3000), closer.repeat(3000));
        is_refused(&nested, "deeper than the limit of 2000 levels")?;
    }
    is_refused(&format!("@ deep {}i x → v {{}}", "*".repeat(3000)), "deeper than the limit")
}

fn unclosed_nesting_is_not_retried() -> Result<()> {
    for opener in ["( id ", "{ ~ x ", "[ i | ", "? [ ", "\\ i x ", "~ x ? ", "?? x ", "# ? "] {
        is_refused(&format!("@ main → i {{ {} }}", opener.repeat(200)), "error: ")?;
    }
    Ok(())
}

fn instantiation_is_limited() -> Result<()> {
    is_refused(
        "@ fork [A] → v { ( fork [?A] ) ( fork [*A] ) } @ main → v { ( fork [i] ) }",
        "limit of 64 levels",
    )?;
    is_refused(
        ": Grow [A] { *( Grow ?A ) next } @ use ( Grow i ) grown → v {}",
        "limit of 64 levels",
    )?;
    let doubling = numbered(40, |n| format!(": S{} {{ S{n} left  S{n} right }}\n", n + 1));
    is_refused(&format!(": S0 {{ s text }}\n{doubling}"), "is larger than the limit")
}
