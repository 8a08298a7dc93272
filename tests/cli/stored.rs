//! A file of each dialect, as nifc 0.1.0 wrote it. They must never be written again.

use common::project::{HELLO_JAPL, HELLO_NURL, Project};

#[test]
fn stored_programs_still_run() {
    let project = Project::copy_of("tests/stored");
    for (file, printed) in [
        ("nurl-parsed", "<12> 7 3 55\n-1 1.5 8\ndeferred\n"),
        ("japl-parsed", "[0, 1, 4] (2, 'b') 6 Dog rex\ncaught\nfinally\n7 [2, 3] true\ndeferred\n"),
        ("nif-c", "9 3\n"),
    ] {
        let script = format!("nifc translate {file}.nif | cc -x c - -lm; ./a.out");
        assert_eq!(project.ok(&script), printed, "{file}");
    }
}

#[test]
fn stored_data_is_still_written_back() {
    Project::copy_of("tests/stored").ok("nifc translate nim-tokens.nif --to nim | cmp - tokens.nim
        nifc translate zisp-data.nif --to zisp | cmp - <(nifc translate data.zisp --to zisp)");
}

#[test]
fn every_stored_file_still_opens() {
    Project::copy_of("tests/stored")
        .ok("for file in *.nif; do nifc fmt $file; nifc inspect $file; nifc check $file; done");
}

#[test]
fn a_stored_build_product_opens_and_asks_for_its_source() {
    let project = Project::copy_of("tests/stored/stages");
    let files = project.ok("ls");
    assert_eq!(files.lines().count(), 14);
    for file in files.lines() {
        project.ok(&format!("nifc fmt {file} | cmp - {file}; nifc inspect {file}"));
        project.fails(&format!("nifc translate {file}"), 1, "translate the source again");
    }
}

#[test]
fn every_released_dialect_is_still_a_target() {
    let project = Project::copy_of("tests/stored/stages");
    project.write("a.jpl", HELLO_JAPL.1);
    project.write("a.nu", HELLO_NURL.1);
    let listed = project.ok("nifc dialects");
    for file in project.ok("ls *.nif").lines() {
        let dialect = file[3..].trim_end_matches(".nif");
        let source = if dialect.starts_with("nurl") { "a.nu" } else { "a.jpl" };
        project.ok(&format!("nifc translate {source} --to {dialect}"));
        assert!(listed.lines().any(|line| line.split(' ').next() == Some(dialect)), "{dialect}");
    }
}
