//! A number whose tail NIF reads as a suffix.

use common::project::Project;
use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        fmt_keeps_it_and_every_other_command_refuses_it;
        every_dialect_refuses_it;
    }
}

fn fmt_keeps_it_and_every_other_command_refuses_it() {
    let project = Project::with(&[("a.nif", "(stmts (discard 0xFF) (discard 2.5e3))")]);
    let formatted = project.ok("nifc fmt a.nif");
    assert!(formatted.contains("0xFF") && formatted.contains("2.5e3"), "{formatted}");
    for command in ["check", "translate", "build", "run"] {
        let said = project.fails(&format!("nifc {command} a.nif"), 1, "write `255` for `0xFF`");
        assert!(said.contains("write `2.5E3`"), "{said}");
    }
}

fn every_dialect_refuses_it() {
    let project = Project::with(&[
        ("a.nu", "@ main → i { ^ 4321 }"),
        ("b.jpl", "print(4321);"),
        ("c.nim", "4321"),
        ("d.zisp", "4321"),
    ]);
    project.ok("nifc translate a.nu -o a.c --keep a; nifc translate b.jpl -o b.c --keep b");
    project.ok("nifc translate c.nim --to nim-tokens -o a/nim.nif");
    project.ok("nifc translate d.zisp --to zisp-data -o a/zisp.nif");
    for stage in project.ok("grep -l '[ +]4321' a/* b/*").lines() {
        let check =
            format!("nifc fmt --strip {stage} | sed s/4321/0x10/ > e.nif; nifc check e.nif");
        project.fails(&check, 1, "write `16` for `0x10`");
    }
}
