//! JAPL's files and folders, where it takes a device, a limit or a link to try them.

use common::project::Project;
use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        nothing_written_is_lost_in_silence needs ["/dev/full"];
        links_and_odd_names_are_walked;
        programs_run_with_no_shell;
        the_chart_example_draws_an_image;
    }
}

/// A project in which `program` has been built as `a`.
fn built(program: &str) -> Project {
    let project = Project::with(&[("a.jpl", program)]);
    project.ok("nifc build a.jpl -O0 -o a");
    project
}

/// Its arguments are a file to write, and how the program is to go on.
const WRITER: &str = r#"import fs, os;
    var file = fs.open(os.args[1], "w");
    file.write("kept\n");
    const ending = os.args[2];
    try {
        if (ending == "close") file.close();
        if (ending == "large") file.write("x" * 100000);
    } except IOError as error print(error);
    if (ending == "exit") os.exit(0);
    if (ending == "raise") raise ValueError("stop");
    while (ending == "print") print("more");
    if (ending == "signal") {
        file.flush();
        file.write("late\n");
        print("ready");
        readLine();
    }
    if (ending == "drop") {
        file = nil;
        foreach (i : range(500)) fs.open("log", "a").write(fs.read("a.jpl")[0]);
    }"#;

fn nothing_written_is_lost_in_silence() {
    let project = built(WRITER);
    for ending in ["end", "exit", "raise", "print > /dev/full", "print | true"] {
        assert_eq!(project.ok(&format!("./a out {ending} || true; cat out")), "kept\n", "{ending}");
    }
    let interrupt = "mkfifo input; ./a out signal > seen 0<> input &
        until test -s seen; do sleep 0.01; done; kill $!; wait $! || cat out";
    assert_eq!(project.ok(interrupt), "kept\nlate\n");
    assert_eq!(project.ok("ulimit -n 20; ./a out drop; cat out; wc -c < log"), "kept\n500\n");

    let lost = "cannot write '/dev/full': No space left on device";
    for ending in ["end", "exit", "raise", "drop"] {
        project.fails(&format!("./a /dev/full {ending}"), 1, lost);
    }
    for ending in ["close", "large"] {
        assert_eq!(project.ok(&format!("./a /dev/full {ending} 2>&1")), format!("{lost}\n"));
    }
}

fn links_and_odd_names_are_walked() {
    let project = built(
        r#"import fs;
        foreach (entry : fs.walk("top")) print(entry);
        print(fs.glob("top/**/*.txt"), fs.glob("top/broken"));
        foreach (name : fs.glob("odd/*")) print([name], fs.read(name), fs.open(name).read());"#,
    );
    let script = r"mkdir -p top/a odd; touch top/a/x.txt
        ln -s .. top/a/loop; ln -s a top/alias; ln -s none top/broken
        printf text > odd/$(printf 'caf\351'); ./a";
    let expected = "('top', ['a', 'alias'], ['broken'])\n\
        ('top/a', ['loop'], ['x.txt'])\n\
        ['top/a/x.txt', 'top/alias/x.txt'] ['top/broken']\n\
        ['odd/caf\\udce9'] text text\n";
    assert_eq!(project.ok(script), expected);
}

/// It runs itself, and so needs nothing of the system. `WORD` is one that no code page holds.
pub const RUNNER: &str = r#"import io, os;
    const WORD = "é日😀";
    if (len(os.args) > 1) {
        const task = os.args[1];
        if (task == "show") print(os.args[2:], os.env.get("GIVEN"));
        while (task == "copy") {
            const data = io.stdin.buffer.read(1000);
            if (not data) break;
            io.stdout.buffer.write(data);
            io.stderr.buffer.write(data);
        }
        os.exit(len(os.args) - 2);
    }
    const self = os.args[0];
    const words = ["", "a b", "$HOME; *", "say \"hi\"", "a\\\\b", "end \\", "\\\"", "\t\n", WORD];
    os.env["GIVEN"] = WORD;
    const shown = os.run([self, "show"] + words);
    print(shown.stdout == f"{words} {WORD}\n", shown.code, shown.ok);
    const large = Bytes(range(256)) * 4000;
    const copied = os.run([self, "copy"], large);
    print(copied.stdout == large, copied.stderr == large, copied.ok);
    print([os.run([self, "ignore"], large).stdout, os.run([self, "copy"], "é\r\n").stderr]);
    try os.run(["no-such-program"]);
    except IOError as error print(error.kind);
    try os.run(["./script.bat"]);
    except IOError as error print(error.kind);"#;

pub const RUNNER_PRINTS: &str = "true 9 false\ntrue true true\n[b'', 'é\\n']\nnotFound\nother\n";

fn programs_run_with_no_shell() {
    let killed = r#"print(os.run(["sh", "-c", "kill -9 $$"]).code, os.run(["cat"]).stdout);"#;
    let project = built(&format!("{RUNNER}{killed}"));
    let script = "echo 'echo ran' > script.bat; chmod +x script.bat; printf shared | ./a";
    assert_eq!(project.ok(script), format!("{RUNNER_PRINTS}-9 shared\n"));
}

fn the_chart_example_draws_an_image() {
    let project = Project::with(&[]);
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/japl/chart");
    let script = format!(
        "cp -R '{example}'/. .; echo '[1,' > weather/broken.json
        nifc run -O0 chart.jpl -- weather -w 100 --output out.png 2> errors"
    );
    let expected = "weather/months.csv temperature: 12 values from -1.5 to 19.5\n\
        weather/months.csv rain: 11 values from 39 to 81\n\
        weather/coast/tides.json level: 9 values from 0.4 to 3.9\n";
    assert_eq!(project.ok(&script), expected);
    assert!(project.ok("cat errors").starts_with("skipped 'weather/broken.json': "));

    let image = std::fs::read(project.path("out.png")).unwrap();
    assert!(image.starts_with(b"\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR\0\0\0\x64\0\0\0\xfe\x08\x03"));
    assert!(image.ends_with(b"IEND\xae\x42\x60\x82"));
    // After the name of the chunk come the headers of zlib and of its one block.
    let rows = image.windows(4).position(|name| name == b"IDAT").unwrap() + 4 + 2 + 5;
    let pixel = |x: usize, y: usize| image[rows + y * 101 + 1 + x];
    // The coldest month is the first, so its line starts in the lower left corner of its panel.
    assert_eq!([pixel(0, 0), pixel(8, 22), pixel(8, 81)], [0, 1, 3]);
}
