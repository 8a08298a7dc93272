//! What to write for the names that a Python programmer tries first.

use crate::diagnostic::Diagnostic;

/// The error for a missing name, with its counterpart if Python has that name, or else with the
/// closest of the `known` ones.
pub fn advise<'k>(
    error: Diagnostic,
    counterpart: Option<&str>,
    name: &str,
    known: impl IntoIterator<Item = &'k str>,
) -> Diagnostic {
    match counterpart {
        Some(counterpart) => error.help(format_args!("JAPL has {counterpart}")),
        None => error.suggest(name, known),
    }
}

pub fn global(name: &str) -> Option<&'static str> {
    Some(match name {
        "str" => "`toString`",
        "int" => "`toInt`",
        "float" => "`toFloat`",
        "bool" => "`Boolean`",
        "isinstance" | "issubclass" => "the operator `of`, as in `x of String`",
        "open" => "`fs.open`",
        "input" => "`readLine`",
        "exit" | "quit" => "`os.exit`",
        "pow" => "the operator `**`, and `math.pow`",
        "__name__" => "`isMain()`",
        "OSError" | "FileNotFoundError" | "FileExistsError" | "PermissionError" => {
            "`IOError`, whose `kind` says what went wrong"
        }
        _ => return None,
    })
}

pub fn module(name: &str) -> Option<&'static str> {
    Some(match name {
        "sys" => "`os.args`, `os.exit`, and the streams of `io`",
        "argparse" | "getopt" | "optparse" => "`options`",
        "subprocess" => "`os.run` and `os.call`",
        "os.path" | "pathlib" | "shutil" | "glob" | "fnmatch" | "tempfile" => "`fs` and `path`",
        "datetime" => "`time`",
        "hashlib" => "`hashing`",
        "heapq" | "bisect" => "`collections`",
        _ => return None,
    })
}

/// For a name in one of the built-in modules.
pub fn member(module: &str, name: &str) -> Option<&'static str> {
    Some(match (module, name) {
        ("os", "path") => "the modules `path` and `fs`",
        ("os", "environ" | "getenv") => "`os.env`",
        ("os", "getcwd") => "`os.cwd`",
        ("os", "chdir") => "`os.changeDir`",
        ("os", "system" | "popen") => "`os.run` and `os.call`",
        ("os", "listdir" | "walk" | "makedirs" | "mkdir" | "remove" | "rename" | "stat")
        | ("path", "exists" | "isdir" | "isfile" | "islink" | "getsize" | "getmtime") => {
            "such functions in the module `fs`"
        }
        ("path", "abspath") => "`path.absolute`",
        ("path", "relpath") => "`path.relative`",
        ("path", "normpath") => "`path.normalize`",
        ("time", "time") => "`time.now`",
        ("time", "strftime") => "`time.format`",
        ("time", "strptime") => "`time.parse`",
        ("time", "monotonic" | "perf_counter") => "`clock()`",
        ("json", "load") => "`json.loads(fs.read(path))`",
        ("json", "dump") => "`fs.write(path, json.dumps(value))`",
        ("csv", "DictReader") => "`csv.records`",
        ("struct", "calcsize") => "`struct.size`",
        ("collections", "Counter") => "`collections.counts`",
        ("collections", "defaultdict") => "`setDefault`, a method of every dict",
        ("re", "I" | "IGNORECASE" | "M" | "MULTILINE" | "S" | "DOTALL" | "X" | "VERBOSE") => {
            "flags in the pattern, as in `(?i)`"
        }
        _ => return None,
    })
}
