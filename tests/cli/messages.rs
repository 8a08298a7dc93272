//! How diagnostics are printed.

use crate::terminal;
use common::project::Project;

const FAULTY: (&str, &str) = ("a.nu", "@ main → i { ^ missing }\n");

#[test]
fn an_error_marks_its_place_in_the_line() {
    let message = Project::with(&[FAULTY]).fails("nifc run a.nu", 1, " --> a.nu:1:16\n");
    assert!(
        message.contains("1 | @ main → i { ^ missing }\n  |                ^^^^^^^"),
        "{message}"
    );
}

#[test]
fn the_short_format_is_one_line() {
    let message =
        Project::with(&[FAULTY]).fails("nifc check a.nu --message-format short", 1, "missing");
    assert!(message.starts_with("a.nu:1:16: error: ") && message.lines().count() == 1, "{message}");
}

#[test]
fn the_json_format_is_one_object_a_line() {
    let project = Project::with(&[FAULTY]);
    let messages = project.fails("nifc --message-format json check a.nu absent.nu", 1, "absent.nu");
    let objects: Vec<serde_json::Value> =
        messages.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(objects.len(), 2);
    let fields = ["severity", "file", "line", "column"].map(|field| objects[0][field].to_string());
    assert_eq!(fields, ["\"error\"", "\"a.nu\"", "1", "16"]);
}

#[test]
fn colour_is_only_used_where_it_is_wanted() {
    let project = Project::with(&[FAULTY]);
    for (command, is_coloured) in [
        ("nifc check a.nu", false),
        ("CLICOLOR_FORCE=1 nifc check a.nu", true),
        ("CLICOLOR_FORCE=1 NO_COLOR=1 nifc check a.nu", false),
        ("CLICOLOR_FORCE=1 nifc check a.nu --color never", false),
        ("NO_COLOR=1 nifc check a.nu --color always", true),
    ] {
        assert_eq!(project.fails(command, 1, "missing").contains('\x1b'), is_coloured, "{command}");
    }
}

#[test]
fn a_terminal_is_coloured_unless_no_color_is_set() {
    let project = Project::with(&[FAULTY]);
    for (setting, is_coloured) in [("", true), ("NO_COLOR=1", false)] {
        let shown = terminal::session(project.shell(&format!("{setting} nifc check a.nu")), |_| {});
        assert!(shown.contains("missing") && shown.contains('\x1b') == is_coloured, "{shown:?}");
    }
}

#[test]
fn a_run_prints_at_most_twenty_errors() {
    let functions: String = (0..15).map(|n| format!("@ f{n} → i {{ ^ missing }}\n")).collect();
    let project = Project::with(&[("a.nu", &functions), ("b.nu", &functions)]);
    let messages = project.fails("nifc check a.nu b.nu --message-format short", 1, "missing");
    assert_eq!(messages.lines().count(), 20);
}

#[test]
fn a_fault_in_a_stage_points_into_the_file_and_at_the_source() {
    let project = Project::with(&[
        ("a.nu", "first\nsecond line\n"),
        ("a.nif", "(.nif24)\n@0,1,a.nu(stmts\n  @7,1(frob))\n"),
    ]);
    let message = project.fails("nifc check a.nif", 1, " --> a.nif:3:7\n");
    assert!(message.contains("a.nu:2:8") && message.contains("2 | second line"), "{message}");
}
