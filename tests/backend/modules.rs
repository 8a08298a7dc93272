//! Several modules in one program, and one module in several files.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use common::Outcome;
use libtest_mimic::Trial;

use crate::compiler::STRICT;
use crate::translate;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        modules_meet_by_name_and_keep_their_private_symbols needs ["cc"];
        start_up_code_runs_in_the_order_of_the_files needs ["cc"];
        modules_that_are_translated_apart_link needs ["cc"];
        every_kind_of_declaration_can_be_split needs ["cc"];
    }
}

const COUNTER: &str = r#"(.nif24) (stmts (incl "<stdio.h>")
    (type :Step.0.counter . (object . (fld :size.0 . (i 32))))
    (proc :first.0 . (i 32) . (ret 100))
    (gvar :count.0.counter . (i 32) (call first.0))
    (proc :greet.0.any . . (pragmas (selectany)) (call puts.c "from the counter"))
    (proc :add_step.0.counter (params (param :step.0 . Step.0.counter)) . (pragmas (errs)) (stmts
      (asgn count.0.counter (add (i 32) count.0.counter (dot step.0 size.0 0)))
      (asgn (errv) (true)))))"#;

const IMPORTS: &str = "
    (imp (type :Step.0.counter . (object . (fld :size.0 . (i 32)))))
    (imp (gvar :count.0.counter . (i 32) .))
    (imp (proc :greet.0.any . . . .))
    (imp (proc :add_step.0.counter (params (param :step.0 . Step.0.counter)) . . .))";

const PRINTED: &str = "from the counter\n101\n";

fn user(imports: &str) -> String {
    format!(
        r#"(.nif24) (stmts (incl "<stdio.h>") {imports}
        (proc :first.0 . (i 32) . (ret 1))
        (proc :main.c . . . (stmts
          (onerr (call greet.0.any) add_step.0.counter
            (oconstr Step.0.counter (kv size.0 (call first.0))))
          (call printf.c "%d\0A" count.0.counter))))"#
    )
}

fn run(folder: &Path) -> Result<String> {
    Outcome::of(&mut Command::new(folder.join("program")), b"")?.success()
}

/// What the program of these modules prints.
fn build(modules: &[&str], options: &[&str]) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let mut nifc = common::nifc(folder.path());
    nifc.args(["build", "-o", "program"]).args(options).env("CFLAGS", STRICT.join(" "));
    for (index, module) in modules.iter().enumerate() {
        fs::write(folder.path().join(format!("m{index}.nif")), module)?;
        nifc.arg(format!("m{index}.nif"));
    }
    Outcome::of(&mut nifc, b"")?.success()?;
    run(folder.path())
}

fn modules_meet_by_name_and_keep_their_private_symbols() -> Result<()> {
    let rival = r#"(stmts (proc :greet.0.any . . (pragmas (selectany)) (call puts.c "too late")))"#;
    assert_eq!(build(&[&user(IMPORTS), COUNTER, rival], &[])?, PRINTED);
    assert_eq!(build(&[COUNTER, &user("")], &[])?, PRINTED);
    assert_eq!(build(&[COUNTER, &user("")], &["--units", "3"])?, PRINTED);
    Ok(())
}

fn start_up_code_runs_in_the_order_of_the_files() -> Result<()> {
    let script = |text| {
        format!(
            r#"(stmts (incl "<stdio.h>") (jmp on.0) (call puts.c "no") (lab :on.0)
              (call puts.c "{text}"))"#
        )
    };
    assert_eq!(build(&[&script("one"), &script("two")], &[])?, "one\ntwo\n");
    Ok(())
}

fn modules_that_are_translated_apart_link() -> Result<()> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("counter.c"), translate(COUNTER, &[])?)?;
    fs::write(folder.path().join("user.c"), translate(&user(IMPORTS), &[])?)?;
    let mut cc = Command::new("cc");
    cc.current_dir(&folder).args(STRICT).args(["counter.c", "user.c", "-o", "program"]);
    Outcome::of(&mut cc, b"")?.success()?;
    assert_eq!(run(folder.path())?, PRINTED);
    Ok(())
}

fn every_kind_of_declaration_can_be_split() -> Result<()> {
    for name in ["types", "globals", "core_data", "large"] {
        let path =
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/programs/nifc/{name}.nif"));
        let module = fs::read_to_string(path)?;
        assert_eq!(build(&[&module], &["-O0", "--units", "4"])?, build(&[&module], &["-O0"])?);
    }
    Ok(())
}
