//! No output is lost in silence, and no more system calls are made for it than a reader needs.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use common::project::Project;
use libtest_mimic::Trial;

use crate::built;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        a_full_device_stops_the_program needs ["/dev/full"];
        a_closed_stream_stops_the_program;
        a_closed_pipe_stops_the_program;
        a_failed_write_hides_no_other_error needs ["/dev/full"];
        a_failed_write_to_a_file_stops_the_program needs ["/dev/full"];
        a_failed_read_is_not_the_end_of_input;
        a_filter_writes_in_blocks needs ["/proc/self/io"];
        a_prompt_shows_before_a_read_waits;
        a_terminal_gets_each_line needs ["script"];
        input_that_was_not_taken_stays_in_its_file;
        streams_that_do_not_block_are_waited_for;
        nurl_takes_turns_with_stdio;
        a_nurl_library_shares_stdio;
    }
}

const ONCE: [(&str, &str); 2] =
    [("japl.jpl", "print(\"one\");"), ("nurl.nu", "@ main → v { ( nurl_print `one` ) }")];

const FOREVER: [(&str, &str); 4] = [
    ("japl.jpl", "while (true) try print(\"y\"); except {}"),
    ("nurl.nu", "@ main → v { ~ T { ( nurl_print `y\\n` ) } }"),
    ("putchar.nu", "& `libc` @ putchar i byte → i  @ main → v { ~ T { ( putchar 10 ) } }"),
    (
        "shared.nu",
        "& `libc` @ putchar i byte → i  & `libc` @ getpid → i
        @ main → v { ~ > ( getpid ) 0 { ( putchar 10 ) } }",
    ),
];

const FILTERS: [(&str, &str); 2] = [
    ("japl.jpl", "while (true) { try print(readLine()); except EOFError break; }"),
    (
        "nurl.nu",
        "& `libc` @ atoi s text → i
        @ main → v {
            : ~ s line ( nurl_read_line )
            ~ == ( nurl_stdin_eof ) 0 { ( nurl_print_int ( atoi line ) ) = line ( nurl_read_line ) }
        }",
    ),
];

const LOST: &str = "cannot write to standard output";

fn names<'p>(programs: &'p [(&str, &str)]) -> impl Iterator<Item = &'p str> {
    programs.iter().filter_map(|(name, _)| name.split('.').next())
}

fn a_full_device_stops_the_program() {
    let exits = [
        ("japl.jpl", "import os; print(1); os.exit(0);"),
        ("nurl.nu", "@ main → v { ( nurl_print_int 1 ) ( nurl_exit 256 ) }"),
    ];
    for programs in [&ONCE[..], &FOREVER, &exits] {
        let project = built(programs);
        for name in names(programs) {
            project.fails(&format!("./{name} > /dev/full"), 1, &format!("{LOST}: No space left"));
        }
    }
    let project = built(&[
        ("japl.jpl", "while (true) printErr(1);"),
        ("nurl.nu", "@ main → v { ~ T { ( nurl_eprintln `1` ) } }"),
    ]);
    project.fails("./japl 2> /dev/full", 1, "");
    project.fails("./nurl 2> /dev/full", 1, "");
}

fn a_closed_stream_stops_the_program() {
    let project = built(&ONCE);
    project.fails("./japl >&-", 1, LOST);
    project.fails("./nurl >&-", 1, LOST);

    let opens = "@ main → v {
        : *v file ( nurl_file_open `log` `w` )
        ( nurl_print `not for the file` ) ( nurl_flush_stdout ) ( nurl_file_close file )
    }";
    let project = built(&[("opens.nu", opens), ("silent.jpl", "var x = 1;")]);
    project.fails("./opens >&-", 1, LOST);
    assert_eq!(project.ok("cat log; ./silent <&- >&- 2>&-"), "");
}

fn a_closed_pipe_stops_the_program() {
    let project = built(&FOREVER);
    for name in names(&FOREVER) {
        project.fails(&format!("trap '' PIPE; ./{name} | true"), 1, "Broken pipe");
        assert_eq!(project.fails(&format!("./{name} | true"), 128 + libc::SIGPIPE, ""), "");
    }
}

fn a_failed_write_hides_no_other_error() {
    let project = built(&[
        ("japl.jpl", "print(1); raise KeyError(\"gone\");"),
        ("nurl.nu", "@ main → i { ( nurl_print_int 1 ) / 1 - ( nurl_argc ) 1 }"),
    ]);
    assert!(project.fails("./japl > /dev/full", 1, "KeyError: gone").contains(LOST));
    assert!(project.fails("./nurl > /dev/full", 101, "division by zero").contains(LOST));
}

fn a_failed_write_to_a_file_stops_the_program() {
    let writing =
        |rest| format!("@ main → v {{ : *v f ( nurl_file_open `/dev/full` `w` )\n{rest} }}");
    for (rest, code, message) in [
        ("~ T { ( nurl_file_write f `text` ) }", 101, "a.nu:2: error: cannot write to a file"),
        ("~ T { ( nurl_file_write_range f `text` 2 ) }", 101, "No space left"),
        ("~ T { ( nurl_file_write_byte f 33 ) }", 101, "No space left"),
        ("( nurl_file_write f `text` )\n( nurl_file_close f )", 101, "a.nu:3: error: cannot write"),
        ("( nurl_file_write f `never closed` )", 1, "cannot write to a file: No space left"),
    ] {
        built(&[("a.nu", &writing(rest))]).fails("./a", code, message);
    }
    built(&[("a.jpl", "import fs; fs.write(\"/dev/full\", \"x\");")]).fails("./a", 1, "IOError");
}

fn a_failed_read_is_not_the_end_of_input() {
    let project = built(&[("a.jpl", "try readLine(); except Exception as e print(type(e));")]);
    let printed = project.ok("./a < .; ./a <&-; ./a < /dev/null");
    assert_eq!(printed, "IOError\nIOError\nEOFError\n");

    for program in [
        "@ main → v { ( nurl_read_line ) }",
        "@ main → v { ( nurl_read_int ) }",
        "$ `stdlib/core/io`  @ main → v { ( string_free ( read_all_stdin ) ) }",
        "& `libc` @ getchar → i  @ main → v { ( nurl_read_line ) ( getchar ) }",
    ] {
        let project = built(&[("a.nu", program)]);
        project.ok("./a < /dev/null");
        project.fails("./a < .", 101, "cannot read standard input");
    }
}

fn a_filter_writes_in_blocks() {
    let project = built(&FILTERS);
    for name in names(&FILTERS) {
        // A process inherits the counts of the children that it has waited for.
        let script = format!(
            "seq 100000 > in; sh -c './{name} < in > out; grep syscw /proc/$$/io'; cmp in out"
        );
        let writes: u32 = project.ok(&script).trim_start_matches("syscw:").trim().parse().unwrap();
        assert!((1..200).contains(&writes), "{name} wrote 100,000 lines in {writes} calls");
    }
}

/// Each question is only asked once the last has its answer, so a missing flush is a deadlock.
fn a_prompt_shows_before_a_read_waits() {
    let mut programs = FILTERS.to_vec();
    programs.push(("numbers.nu", "@ main → v { ~ T { ( nurl_print_int ( nurl_read_int ) ) } }"));
    let shared = "& `libc` @ getchar → i
        @ main → v { ~ T { ( nurl_print_int ( nurl_read_int ) ) ( getchar ) } }";
    programs.push(("shared.nu", shared));
    let project = built(&programs);
    for name in names(&programs) {
        let limit = common::PATIENCE.as_secs();
        let mut shell = project.shell(&format!("exec timeout {limit} ./{name}"));
        let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut questions = child.stdin.take().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        // The start of the next line is at hand, and must not count as a line.
        for (question, answer) in [("1\n", "1"), ("2\n3", "2"), ("4\n", "34")] {
            questions.write_all(question.as_bytes()).unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), answer, "{name}");
        }
        drop((questions, answers));
        child.wait().unwrap();
    }
    let project = built(&[("a.jpl", "import fs; print(\"name?\"); print(fs.read(\"fifo\"));")]);
    let script = "mkfifo fifo; ./a | { read -r prompt; printf %s $prompt! > fifo; cat; }";
    assert_eq!(project.ok(script), "name?!\n");
}

/// The program goes on only when its first line has been seen.
fn a_terminal_gets_each_line() {
    let nurl = "@ main → v { ( nurl_print `one\\n` ) ~ == ( nurl_file_exists `seen` ) 0 {} }";
    let japl = "import fs; print(\"one\"); while (!fs.exists(\"seen\")) {}";
    let project = built(&[("nurl.nu", nurl), ("japl.jpl", japl)]);
    for command in
        ["script -qec ./nurl /dev/null", "script -qec ./japl /dev/null", "stdbuf -oL ./japl"]
    {
        let script = format!("rm -f seen; {command} | {{ head -c 3; touch seen; cat > rest; }}");
        assert_eq!(project.ok(&script), "one");
    }
}

fn input_that_was_not_taken_stays_in_its_file() {
    let nurl = "@ main → v { ( nurl_read_line ) }";
    let project = built(&[("japl.jpl", "readLine();"), ("nurl.nu", nurl)]);
    assert_eq!(project.ok("seq 4 > in; { ./japl; ./nurl; cat; } < in"), "3\n4\n");
}

fn streams_that_do_not_block_are_waited_for() {
    let project = built(&FILTERS);
    let wrapper = "#include <fcntl.h>\n#include <unistd.h>
        int main(int count, char **arguments) {
            fcntl(0, F_SETFL, O_NONBLOCK);
            fcntl(1, F_SETFL, O_NONBLOCK);
            return count > 1 && execv(arguments[1], arguments + 1);
        }";
    project.write("unblock.c", wrapper);
    // The shell moves a line or a byte at a time, so one pipe runs empty and the other full.
    let slowly = "while read -r line; do echo $line; done";
    project.ok(&format!(
        "cc unblock.c -o unblock; seq 50000 > in
        for name in japl nurl; do {slowly} < in | ./unblock ./$name | {slowly} | cmp - in; done"
    ));
}

fn nurl_takes_turns_with_stdio() {
    let helper = r#"#include <stdint.h>
        #include <stdio.h>
        #include <stdlib.h>
        void from_library(void);
        static void farewell(void) { printf("9"); }
        void say(int64_t digit) { printf("%d", (int)digit); }
        void around(void) { printf("4"); from_library(); printf("6"); atexit(farewell); }
        int64_t next_byte(void) { return getchar(); }"#;
    let main = "& `c` @ say i digit → v  & `c` @ around → v  & `c` @ next_byte → i
        @ main → v {
            ( nurl_print ( nurl_read_line ) ) ( say - ( next_byte ) 48 )
            ( nurl_print ( nurl_read_line ) ) ( around ) ( nurl_eprint `7` ) ( printf `%d` 8 )
        }";
    let library = "@ from_library → v { ( nurl_print `5` ) }";
    let project = Project::with(&[("helper.c", helper), ("a.nu", main), ("library.nu", library)]);
    let script = "nifc build a.nu library.nu helper.c -o a; printf '1\\n23\\n' | ./a 2>&1";
    assert_eq!(project.ok(script), "123456789");
}

fn a_nurl_library_shares_stdio() {
    let library = "@ kill → v { ( nurl_print ( nurl_read_line ) ) }";
    let host = "#include <stdio.h>\nvoid kill(void);
        int main(void) { putchar(getchar()); kill(); putchar(getchar()); return 0; }";
    let project = Project::with(&[("library.nu", library), ("host.c", host)]);
    let script = "nifc translate library.nu -o library.c; cc -std=c99 host.c library.c -o host
        printf 'ab\\nc' | ./host";
    assert_eq!(project.ok(script), "abc");
}
