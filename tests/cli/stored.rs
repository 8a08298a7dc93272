//! Files of the stable dialects, as nifc 0.1.0 wrote them. They must never be written again.

use crate::project::Project;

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
