//! Nim and Zisp on the command line, and the transcripts in their pages of the manual.

use common::project::Project;

#[test]
fn the_transcripts_in_the_manual_are_true() {
    let pages =
        [("nim", include_str!("../../docs/nim.md")), ("zisp", include_str!("../../docs/zisp.md"))];
    for (format, page) in pages {
        let project = Project::copy_of(&format!("examples/{format}"));
        let blocks = page.split("```console").skip(1).filter_map(|rest| rest.split_once("\n```"));
        let steps: Vec<_> = blocks.flat_map(|(block, _)| block.split("\n$ ").skip(1)).collect();
        assert!(!steps.is_empty());
        for step in steps {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            assert_eq!(project.ok(command).trim_end(), shown, "{command}");
        }
    }
}

#[test]
fn first_leaves_the_rest_of_a_pipe_or_a_file() {
    let project = Project::with(&[("stream", " (a  b)\nc.d \n) rest")]);
    let reader = "{ nifc translate - --from zisp --first 2 --to zisp; echo -; cat; }";
    for command in [format!("{reader} < stream"), format!("cat stream | {reader}")] {
        assert_eq!(project.ok(&command), "(a b)\nc.d\n-\n\n) rest");
    }
}

#[test]
fn a_kept_stage_is_the_output_and_gives_the_bytes_back() {
    for (format, dialect, text) in [
        ("nim", "nim-tokens", &b"\xEF\xBB\xBFa\xC3\x97b  # \xFF\r\n\r\n  0x1F'f32 "[..]),
        ("zisp", "zisp-data", b"#!zisp\n(a.b @\xFF\0\xFF)\n"),
    ] {
        let project = Project::with(&[]);
        project.write(&format!("a.{format}"), text);
        let translate = format!("nifc translate a.{format} --unicode-operators --to {dialect}");
        project.ok(&format!(
            "{translate} -o a.nif; {translate} --keep kept | cmp - a.nif; nifc check a.nif
            nifc fmt a.nif --nif 27 --compact | nifc translate - --to {format} | cmp - a.{format}"
        ));
    }
}

#[test]
fn errors_are_located_and_wrong_usage_is_explained() {
    for (options, input, code, message) in [
        ("--from nim --to nim-tokens", "a\r333'i8", 1, "2 | 333'i8"),
        ("--from zisp --to zisp-data", "(a\n b]", 1, "<stdin>:2:3"),
        ("--from zisp --to zisp --first 1", "(a", 1, "this `(` is never closed"),
        ("--from nim", "a", 2, "no way from nim-tokens to C; --to can reach nim-tokens, nim"),
        ("--from zisp --to nim", "a", 2, "--to can reach zisp-data, zisp"),
        ("--from nim --to nim --first 1", "a", 2, "--first counts Zisp data"),
    ] {
        let project = Project::with(&[("input", input)]);
        project.fails(&format!("nifc translate - {options} < input > output"), code, message);
        assert_eq!(project.ok("cat output"), "");
    }
}

#[test]
fn one_datum_cannot_fill_the_memory() {
    let project = Project::with(&[("a.zisp", &"'".repeat(20_000_000))]);
    project.fails("nifc translate a.zisp --to zisp-data", 1, "limit of 50 million parts");
}
