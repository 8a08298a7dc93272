//! How a program that names no edition gets one, and where edition 2 looks for imports.

use anyhow::Result;
use libtest_mimic::Trial;

use common::project::Project;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        each_sign_chooses_edition_2;
        what_the_default_edition_accepts_stays_in_it;
        a_refused_program_without_a_sign_keeps_its_errors;
        a_manifest_chooses_or_warns;
        imports_are_sought_in_the_order_of_their_edition;
    }
}

/// The edition of `main.nu` in `folder`, and what nifc said on the way.
fn reading(project: &Project, folder: &str) -> (String, String) {
    let script = format!("cd {folder}; nifc translate main.nu --to nurl-parsed 2> said");
    let tree = project.ok(&format!("{script} | nifc fmt --strip -"));
    let (_, after_path) = tree.split_once("(file \"main.nu\" \"").expect("a first file");
    let edition = after_path.split('"').next().unwrap_or_default();
    (edition.into(), project.ok(&format!("cat {folder}/said")))
}

fn each_sign_chooses_edition_2() -> Result<()> {
    let project = Project::with(&[("other.nu", ": Point { i x }  @ __own → i { 1 }")]);
    for program in [
        "pub @ main → v {}",
        "@ main → v { ~ T { break } }",
        "@ main → v { : u32 n 1 }",
        "@ main → i { & 0xF 3 }",
        "@ main → v { : b both && T F }",
        "@ main → v { ( nurl_println_int 1 ) }",
        "@ main → i { ( strlen `four` ) }",
        "@ main → v { ? T { ^ } {} }",
        "@ main → v { ; { ; {} } }",
        "@ main → i { : r @ !i i { F 1 }  . r 2 }",
        ": Pair { i a  i b }  : ~ Pair both 0  @ main → v {}",
        "$ `stdlib/core/builtins`  @ main → v {}",
        "$ `stdlib/core/vec`  @ main → v { ~ n ( vec_new [i] ) {} }",
        "$ `other` m  @ main → v { : m::Point p @ m::Point { 1 } }",
        "$ `other`  @ __own → i { 2 }  @ main → v {}",
    ] {
        project.write("main.nu", program);
        assert_eq!(reading(&project, "."), ("2".into(), String::new()), "{program}");
    }
    Ok(())
}

fn what_the_default_edition_accepts_stays_in_it() -> Result<()> {
    let project = Project::with(&[("stdlib/core/builtins.nu", "@ mine → v {}")]);
    for program in [
        "@ break i pub i in → i { : i u32 + pub in  u32 }  @ main → i { ( break 1 2 ) }",
        "@ nurl_println s text → v {}  @ main → v { ( nurl_println `` ) }",
        "@ main → v { : b all && T T F }",
        ": sink { i n }  @ take sink one → v {}  @ main → v {}",
        "$ `stdlib/core/builtins`  @ main → v { ( mine ) }",
        "// edition 1.1\n@ main → v { ( nurl_print_int 1 ) ( nurl_print `\\n` ) }",
    ] {
        project.write("main.nu", program);
        assert_eq!(reading(&project, "."), ("1.1".into(), String::new()), "{program}");
    }
    for program in [
        "@ main → v { ? T { ( nurl_print_int 1 ) } {}  ( nurl_print `\\n` ) }",
        "$ `stdlib/core/char`\nunsafe @ main → v {}",
    ] {
        project.write("main.nu", program);
        let (edition, said) = reading(&project, ".");
        assert!(edition == "1.1" && said.contains("suggests edition 2"), "{program}: {said}");
    }
    Ok(())
}

fn a_refused_program_without_a_sign_keeps_its_errors() -> Result<()> {
    let project = Project::with(&[("main.nu", "% Show i { @ show i n → v {} }  @ main → v {}")]);
    project.fails("nifc check main.nu", 1, "(edition 1.7 accepts this)");
    project.ok("nifc check --edition 2 main.nu");
    project.write("main.nu", "@ main → v { ( nurl_println `` ) }");
    project.fails("nifc check --edition 1.1 main.nu", 1, "edition 2 has this function");
    Ok(())
}

fn a_manifest_chooses_or_warns() -> Result<()> {
    let project = Project::with(&[
        ("nurl.toml", ""),
        ("src/both/main.nu", "@ main → v {}"),
        ("src/later/main.nu", "% Show i { @ show i n → v {} }  @ main → v {}"),
    ]);
    let (edition, said) = reading(&project, "src/both");
    assert!(edition == "1.1" && said.contains("nurl.toml"), "{said}");
    assert_eq!(reading(&project, "src/later"), ("2".into(), String::new()));
    Ok(())
}

fn imports_are_sought_in_the_order_of_their_edition() -> Result<()> {
    let project = Project::with(&[
        ("src/main.nu", "$ `near`  @ main → v {}"),
        ("src/near.nu", ""),
        ("near.nu", ""),
        ("src/far.nu", "$ `stdlib/std/rare.nu`  $ `stdlib/core/char.nu`  @ main → i { ( rare ) }"),
        ("copy/stdlib/std/rare.nu", "@ rare → i { 0x0 }"),
        ("copy/stdlib/core/char.nu", "not NURL"),
    ]);
    let files = |options: &str| {
        let script = format!("nifc translate {options} src/main.nu --to nurl-parsed");
        project.ok(&format!("{script} | nifc fmt --strip -"))
    };
    assert!(files("").contains("(file \"near.nu\" \"1.1\""));
    assert!(files("--edition 2").contains("(file \"src/near.nu\" \"2\""));
    project.ok("NURL_STDLIB=copy nifc check src/far.nu");
    project.fails("nifc check --edition 2 src/far.nu", 1, "$NURL_STDLIB");
    Ok(())
}
