//! NURL's declarations of C functions, against the headers of each C library.

use std::collections::BTreeSet;
use std::fs;

use common::Outcome;
use common::project::Project;
use libtest_mimic::Trial;

use crate::targets::{COMPILERS, STRICT};

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (name, tools, cc) in COMPILERS {
        let test = format!("foreign::no_header_clashes::{name}");
        trials.push(common::trial(tools, test, move || no_header_clashes(cc)));
        if ["host", "musl", "macos", "ucrt", "mingw"].contains(&name) {
            let test = format!("foreign::no_listed_function_is_hidden::{name}");
            trials.push(common::trial(tools, test, move || no_listed_function_is_hidden(cc)));
        }
    }
    for cc in ["gcc", "clang", "tcc", "pcc", "musl-gcc"] {
        let test = format!("foreign::an_unlisted_function_is_linked::{cc}");
        trials.push(common::trial(&[cc], test, move || an_unlisted_function_is_linked(cc)));
    }
    trials
}

/// In the headers of some C library, each of these is a function with other types, a macro, a type
/// or a variable. The listed functions bring those headers in.
fn no_header_clashes(cc: &str) {
    let names = "kill waitpid strlcpy sigaction poll sigmask S_ISDIR SIGINT FD_ZERO htonl major
        mode_t uint opterr _write Sleep __errno_location";
    let (mut declarations, mut calls) = (String::new(), String::new());
    for name in names.split_whitespace() {
        declarations += &format!("& `libc` @ {name} f x s text → f\n");
        calls += &format!("( {name} 1.0 `` )\n");
    }
    let program = format!(
        "{declarations} & `libc` @ strdup s text → s  & `libc` @ close i descriptor → i
        & `libc` @ stat s path s status → i  & `libc` @ raise i signal → i
        @ main → v {{ {calls} ( stat ( strdup `` ) `` ) ( close 3 ) ( nurl_sleep_ms 1 ) RAISE }}"
    );
    let program = program.replace("RAISE", if cc.contains("wasi") { "" } else { "( raise 0 )" });
    Project::with(&[("a.nu", &program)]).ok(&format!(
        "nifc runtime rt
        for runtime in embed extern; do
            nifc translate a.nu --runtime $runtime -o a.c; {cc} {STRICT} -Irt -c a.c -o a.o
        done"
    ));
}

fn an_unlisted_function_is_linked(cc: &str) {
    let program = "& `libc` @ raise i signal → i  & `libc` @ getpid → i
        & `libc` @ kill i process i signal → v  & `c` @ S_ISDIR i number → i
        @ main → v {
            : (@ i i) twice S_ISDIR
            ( raise 0 ) ( nurl_print_int ( twice ( nurl_file_exists `.` ) ) ) ( kill ( getpid ) 15 )
        }";
    let helper = "long long S_ISDIR(long long number) { return 2 * number; }\n";
    let project = Project::with(&[("a.nu", program), ("own.c", helper)]);
    let script = format!(
        "nifc translate a.nu -o a.c; {cc} a.c own.c -o single; nifc build a.nu own.c --cc {cc} -o a
        ./single || echo $?; ./a || echo $?"
    );
    assert_eq!(project.ok(&script), "2\n143\n2\n143\n");
}

/// The name of each function in `c_library.txt`, and a NURL type for each of its parameters. It
/// leaves out `printf`, which is always the built-in one.
fn listed() -> Vec<(String, Vec<&'static str>)> {
    let list = fs::read_to_string(common::repository().join("src/nurl/c_library.txt")).unwrap();
    let mut functions = Vec::new();
    for line in list.lines().filter(|line| !line.starts_with('#')) {
        let Some((signature, names)) = line.split_once("):") else { continue };
        let params = signature.split_once('(').unwrap().1.trim_end_matches(", ...");
        let nurl_type = |param| if matches!(param, "float" | "double") { "f" } else { "i" };
        let types: Vec<_> = params.split_terminator(", ").map(nurl_type).collect();
        for name in names.split_whitespace() {
            if name != "printf" {
                functions.push((name.into(), types.clone()));
            }
        }
    }
    functions
}

/// Compiles a file, and gives the names that are not declared, and the other errors.
fn complaints(project: &Project, command: &str) -> (BTreeSet<String>, Vec<String>) {
    let no_limit = if command.starts_with("zig") { "-ferror-limit=0" } else { "" };
    let script = format!(
        "LC_ALL=C {command} {no_limit} -Werror=implicit-function-declaration \
        -Werror=int-conversion -Werror=incompatible-pointer-types -c -o out.o"
    );
    let outcome = Outcome::of(&mut project.shell(&script), b"").unwrap();
    let (mut undeclared, mut others) = (BTreeSet::new(), Vec::new());
    for line in outcome.stderr.lines().filter(|line| line.contains("error: ")) {
        if line.contains("undeclared") || line.contains("implicit declaration") {
            undeclared.extend(line.split('\'').nth(1).map(String::from));
        } else {
            others.push(line.into());
        }
    }
    assert!(outcome.code == Some(0) || !undeclared.is_empty() || !others.is_empty(), "{outcome}");
    (undeclared, others)
}

/// A call of each compiles, unless no header of the C library has it under any feature macro.
fn no_listed_function_is_hidden(cc: &str) {
    let (mut declarations, mut calls) = (String::new(), String::new());
    for (index, (name, types)) in listed().into_iter().enumerate() {
        let params: String =
            types.iter().enumerate().map(|(n, ty)| format!("{ty} p{n} ")).collect();
        let args: String = types.iter().map(|ty| format!("{ty}_value ")).collect();
        declarations += &format!("& `libc` @ {name} {params}→ i\n");
        calls += &format!("@ call_{index} i i_value f f_value → v {{ ( {name} {args}) }}\n");
    }
    let project = Project::with(&[("a.nu", &(declarations + &calls))]);
    project.ok("nifc translate a.nu -o a.c");
    let (undeclared, others) = complaints(&project, &format!("{cc} -std=c99 a.c"));
    assert!(others.is_empty(), "{others:#?}");

    let headers =
        "ctype dirent direct fcntl fenv inttypes io locale malloc math process signal stdio
        stdlib string strings time unistd wchar wctype crypt alloca sys/random sys/select sys/stat
        sys/time xlocale";
    let mut probe = String::new();
    for header in headers.split_whitespace() {
        probe += &format!("#if __has_include(<{header}.h>)\n#include <{header}.h>\n#endif\n");
    }
    for name in &undeclared {
        probe += &format!("#ifndef {name}\nint size_of_{name} = sizeof &{name};\n#endif\n");
    }
    project.write("probe.c", probe);
    let everything = "-D_GNU_SOURCE -D_DARWIN_C_SOURCE -D_REENTRANT -fno-builtin";
    let (absent, _) = complaints(&project, &format!("{cc} {everything} probe.c"));
    let hidden: Vec<_> = undeclared.difference(&absent).collect();
    assert!(hidden.is_empty(), "the C library has {hidden:?}");
}
