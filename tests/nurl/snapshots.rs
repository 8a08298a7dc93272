//! Whole messages, the stable `nurl-parsed`, and the drops in `nurl-owned`.

use std::path::Path;

use anyhow::Result;
use libtest_mimic::Trial;

use crate::nifc_on;
use common::Outcome;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        short_operators;
        second_labels_and_suggestions;
        the_syntax_of_a_program;
        the_drops_of_a_program;
        globals_that_never_change_are_constants;
    }
}

/// A snapshot shows the program above what nifc made of it.
fn compare(name: &str, program: &str, result: &str) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, format!("{program}----\n{result}"));
    });
}

fn compare_messages(name: &str, program: &str) -> Result<()> {
    compare(name, program, &nifc_on(program, "check main.nu")?.stderr);
    Ok(())
}

/// The tree of a stage, without its positions and directives.
fn compare_stage(dialect: &str, program: &str) -> Result<()> {
    let stage = nifc_on(program, &format!("translate main.nu --to {dialect}"))?.success()?;
    let bare =
        Outcome::of(common::nifc(Path::new(".")).args(["fmt", "--strip", "-"]), stage.as_bytes())?
            .success()?;
    compare(dialect, program, &bare[bare.find("(stmts").unwrap_or(0)..]);
    Ok(())
}

fn short_operators() -> Result<()> {
    compare_messages(
        "short_operators",
        "\
@ area i width i height → i {
    : i product * width
    ( nurl_print_int product )
    ( area + width height )
}
",
    )
}

fn second_labels_and_suggestions() -> Result<()> {
    compare_messages(
        "second_labels_and_suggestions",
        "\
: | Color { Red  Green  Blue }
@ twice [A] A value → A { + value value }
@ name Color color → v {
    : i count 0
    = count + conut 1
    : word ?? color {
        Red   → `red`
        Green → 1.5
    }
    ( twice [s] `a` )
}
",
    )
}

fn the_syntax_of_a_program() -> Result<()> {
    compare_stage(
        "nurl-parsed",
        "\
& `libm` @ sqrt f → f
: ~ b ready F
: Box [A] { A content  *v }
: | Shape { Dot  Line f ( Box i ) }
% Sized [T] { @ size T value → i }
% Sized Shape { @ size Shape shape → i { ?? shape { Line _ 2 → Z f  _ → -1 } } }
@ demo [A] [A items (@ ?i s) find → ! i s {
    : ~ total \\ ( m::find [A] `a\\n` )
    ; { = . items 0 # A ~ 0 }
    ~ item items { ~ ! ready { = total << total 1 } }
    : act \\ i n → [f { [ f | 1.5 ] }
    ^ ? ready @ ! i s { T 1 } ? T { } . items length
}
",
    )
}

fn the_drops_of_a_program() -> Result<()> {
    compare_stage(
        "nurl-owned",
        "\
@ longer s first s second → s { ? > ( nurl_str_len first ) 2 first second }
@ main → i {
    : s number ( nurl_str_int 7 )
    ? ( nurl_str_eq number `8` ) { ^ 1 } {}
    ( nurl_print ( longer number `none` ) )
    0
}
",
    )
}

fn globals_that_never_change_are_constants() -> Result<()> {
    let program = "\
: i SIDE 300
: ~ i cells 0
@ main → i { = cells * SIDE ( nurl_argc )  cells }
";
    let c = nifc_on(program, "translate --runtime extern main.nu")?.success()?;
    let globals: Vec<&str> =
        c.lines().filter(|line| line.starts_with("static") && line.contains(" = ")).collect();
    assert_eq!(globals, ["static const int64_t k_SIDE = 300;", "static int64_t gv_cells = 0;"]);
    Ok(())
}
