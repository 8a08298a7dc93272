//! Programs for Windows, run by Wine. MinGW links them with msvcrt.dll, and zig with the UCRT.

use std::fs::{self, File};
use std::process::Command;

use common::Outcome;
use common::project::Project;
use libtest_mimic::Trial;

use crate::files::{RUNNER, RUNNER_PRINTS};
use crate::stack::RUNAWAYS;

const MINGW: &[&str] = &["x86_64-w64-mingw32-gcc"];
const ZIG: &[&str] = &["zig", "cc", "-target", "x86_64-windows-gnu"];

/// The command of a C compiler.
type Compiler = &'static [&'static str];

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (compiler, cc) in [("mingw", MINGW), ("zig", ZIG)] {
        let mut add = |name: &str, tools: &[&str], test: fn(Compiler)| {
            let tools = [&[cc[0], "wine"], tools].concat();
            let name = format!("windows::{name}::{compiler}");
            trials.push(common::trial(&tools, name, move || test(cc)));
        };
        add("japl_has_utf8_and_binary_streams", &[], japl_has_utf8_and_binary_streams);
        add("nurl_has_utf8_and_binary_files", &[], nurl_has_utf8_and_binary_files);
        if cc == MINGW {
            add("a_console_speaks_utf8", &["script"], a_console_speaks_utf8);
            add("japl_runs_programs_and_knows_drives", &[], japl_runs_programs_and_knows_drives);
            add("recursion_fits_the_default_stack", &[], recursion_fits_the_default_stack);
        }
    }
    trials
}

/// Builds `a.exe` from the single C file, with no flag that nifc would add.
fn build(cc: Compiler, name: &str, program: &str) -> Project {
    let project = Project::with(&[(name, program)]);
    project.ok(&format!("nifc translate {name} -o a.c; {} -O0 a.c -o a.exe", cc.join(" ")));
    project
}

fn wine(project: &Project) -> Command {
    let mut wine = common::wine(&project.path(""));
    wine.arg("a.exe");
    wine
}

fn printed(command: &mut Command, input: &str) -> String {
    Outcome::of(command, input.as_bytes()).and_then(Outcome::success).unwrap()
}

/// No code page but UTF-8 has all of these.
const WORD: &str = "é日😀";

fn japl_has_utf8_and_binary_streams(cc: Compiler) {
    let program = r#"import fs, os;
        foreach (argument : os.args[1:]) print(f"<{argument}>");
        var name = os.env["GIVEN"];
        print(fs.exists(name), fs.exists(name + "?"), fs.read(name).encode());
        fs.write(name + ".copy", fs.read(name));
        print(readLine().encode(), readLine());"#;
    let project = build(cc, "a.jpl", program);
    project.write(WORD, "a\r\n\x1Ab\n");
    let arguments = [WORD, "", "two words", "say \"hi\"", r"a\\b", r"end \", r#"\""#, "*", "a\tb"];
    let output = printed(wine(&project).args(arguments).env("GIVEN", WORD), "\x1Ax\r\nlast é");
    let mut expected: String = arguments.iter().map(|it| format!("<{it}>\n")).collect();
    expected += "true false b'a\\r\\n\\x1ab\\n'\nb'\\x1ax' last é\n";
    assert_eq!(output, expected);
    assert_eq!(fs::read(project.path(&format!("{WORD}.copy"))).unwrap(), b"a\r\n\x1Ab\n");
}

fn japl_runs_programs_and_knows_drives(cc: Compiler) {
    let paths = r#"import path;
        print(path.join("C:\\a", "\\b", "c"), path.join("C:a", "D:b"), path.dirName("C:\\a"));
        print(path.normalize("\\\\host\\share\\..\\a"), path.baseName("C:a"));"#;
    let project = build(cc, "a.jpl", &format!("{RUNNER}{paths}"));
    project.write("script.bat", "echo ran");
    let expected = format!("{RUNNER_PRINTS}C:\\b/c D:b C:\\\n//host/share/a a\n");
    assert_eq!(printed(&mut wine(&project), ""), expected);
}

fn nurl_has_utf8_and_binary_files(cc: Compiler) {
    let program = "@ main → v {
        : s name ( nurl_argv 1 )
        ( nurl_print_int ( nurl_file_size `large` ) )
        ( nurl_print ( nurl_read_all_stdin ) )
        ( nurl_env_set name name ) ( nurl_env_set `EMPTY` `` )
        ( printf `%s %s [%s]\\n` ( nurl_env_get `GIVEN` ) ( nurl_env_get name )
            ( nurl_env_get `EMPTY` ) )
        ( nurl_env_unset name )
        ( nurl_print_bool == ( nurl_env_get name ) 0 )

        ( nurl_dir_create name ) ( nurl_chdir name )
        ( nurl_print_int ( nurl_str_ends ( nurl_cwd ) name ) )
        ( nurl_write_file_safe name `two\\nlines\\n` `w` )
        ( printf `%ld %ld\\n` ( nurl_write_file_safe name `lost` `wx` ) ( nurl_errno_kind ) )
        ( printf `%ld %ld\\n` ( nurl_file_size name ) ( nurl_file_exists `./` ) )
        : i listing ( nurl_dir_list_open `.` )
        ( nurl_print_str ( nurl_dir_list_next listing ) )
        ( nurl_print_bool == ( nurl_dir_list_next listing ) 0 )
        ( nurl_dir_list_close listing )
        ( nurl_file_del name ) ( nurl_chdir `..` )
        ( nurl_print_int ( nurl_dir_remove name ) )
    }";
    let project = build(cc, "a.nu", program);
    File::create(project.path("large")).unwrap().set_len(5 << 30).unwrap();
    let output = printed(wine(&project).arg(WORD).env("GIVEN", WORD), "a\r\n\x1Ab\n");
    let expected =
        format!("5368709120\na\r\n\x1Ab\n{WORD} {WORD} []\ntrue\n1\n-1 2\n10 1\n{WORD}\ntrue\n0\n");
    assert_eq!(output, expected);
}

/// Wine makes a console of a terminal, which `script` provides.
fn a_console_speaks_utf8(cc: Compiler) {
    let program = "& `libc` @ putchar i byte → i
        @ main → v {
            ( nurl_print_str `ready` )
            : s line ( nurl_read_line )
            ( printf `size=%ld,` ( nurl_str_len line ) )
            : ~ i at 0
            ~ < at ( nurl_str_len line ) {
                ( putchar ( nurl_str_get line at ) ) ( nurl_flush_stdout ) = at + at 1
            }
            ( nurl_eprintln `,ж` )
        }";
    let project = build(cc, "a.nu", program);
    let mut shell = project.shell(
        "touch screen; { until grep -q ready screen; do sleep 0.1; done; printf 'éя\\r'
            until grep -q size screen; do sleep 0.1; done; } |
        script -qec 'stty rows 24 cols 80; wine a.exe' /dev/null > screen; cat screen",
    );
    shell.envs(wine(&project).get_envs().filter_map(|(name, value)| Some((name, value?))));
    let mut pieces = printed(&mut shell, "");
    // The console moves and hides its cursor between any two writes.
    while let Some((before, sequence)) = pieces.split_once('\x1B') {
        let after = sequence.split_once(|c: char| c.is_ascii_alphabetic()).unwrap_or_default().1;
        pieces = format!("{before}{after}");
    }
    assert!(pieces.contains("size=4,éя,ж"), "{pieces}");
}

/// Without nifc's linker option a program has 2 MB.
fn recursion_fits_the_default_stack(cc: Compiler) {
    assert_eq!(printed(&mut wine(&build(cc, "a.jpl", RUNAWAYS)), ""), "8\n");
}
