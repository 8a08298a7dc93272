//! `run` chooses how to build from the last run, and that never shows in a result.

use common::project::Project;
use fastrand::Rng;

const MODULES: usize = 3;
const EDITS: usize = 12;

/// A type and a function of a program that is being edited.
#[derive(Clone, Default)]
struct Part {
    comments: usize,
    constant: u32,
    fields: usize,
    has_helper: bool,
    is_left_out: bool,
}

struct Language {
    extension: &'static str,
    /// So many make several units.
    parts: usize,
    part: fn(usize, &Part) -> String,
    main: fn(&[usize]) -> String,
}

const JAPL: Language = Language { extension: "jpl", parts: 18, part: japl_part, main: japl_main };
const NURL: Language = Language { extension: "nu", parts: 36, part: nurl_part, main: nurl_main };

fn japl_part(n: usize, part: &Part) -> String {
    let Part { comments, constant, fields, has_helper, .. } = *part;
    let fields: String = (0..fields).map(|field| format!("self.f{field} = {field}; ")).collect();
    let scale = if has_helper { "lambda (x) { return x * 2; }" } else { "abs" };
    format!(
        "{}class Box{n} {{
            fun init(self, size) {{ {fields}self.size = size; }}
            fun toString(self) {{ return f\"<{{self.size}}{}>\"; }}
        }}
        public fun work{n}(seed) {{
            var things = [Box{n}(seed + {constant}), {scale}, {{\"k{constant}\": seed}}];
            foreach (thing : things) if (thing of Box{n}) print(thing, things[1](thing.size));
            return 1000 // seed + things[2].values()[0];
        }}\n",
        "# remark\n".repeat(comments),
        ["!", ", ", "-"][constant as usize % 3],
    )
}

fn japl_main(called: &[usize]) -> String {
    let import = |&n: &usize| format!("from part{} import work{n};\n", n % MODULES);
    let calls = called.iter().map(|n| format!("total = work{n}(total) % 97 + 1;\n"));
    let last = called[called.len() / 2];
    let lines = called.iter().map(import).chain(["var total = 1;\n".into()]).chain(calls);
    lines.collect::<String>() + &format!("work{last}(0);\n")
}

fn nurl_part(n: usize, part: &Part) -> String {
    let Part { comments, constant, fields, has_helper, .. } = *part;
    let (names, values): (String, String) =
        (0..fields).map(|field| (format!("i f{field} "), format!("{field} "))).unzip();
    let scale = if has_helper { "2" } else { "1" };
    format!(
        "{}: Box{n} {{ {names}i size }}
        @ work{n} i seed → i {{
            : Box{n} box @ Box{n} {{ {values}+ seed {constant} }}
            : ( @ i i ) scaled \\ i x → i {{ ^ * * x {scale} . box size }}
            : [ i items [ i | seed ( scaled 1 ) ( scaled 2 ) ]
            ~ item items {{ ( nurl_print ( nurl_str_cat ( nurl_str_int item ) `;{constant} ` ) ) }}
            ^ + / 1000 seed . box size
        }}\n",
        "// remark\n".repeat(comments),
    )
}

fn nurl_main(called: &[usize]) -> String {
    let imports: String = (0..MODULES).map(|module| format!("$ `part{module}.nu`\n")).collect();
    let calls: String =
        called.iter().map(|n| format!("= total + % ( work{n} total ) 97 1\n")).collect();
    let last = called[called.len() / 2];
    format!("{imports}@ main → i {{\n: ~ i total 1\n{calls}^ ( work{last} 0 )\n}}\n")
}

fn write(project: &Project, language: &Language, parts: &[Part]) {
    let mut modules = vec![String::new(); MODULES];
    let mut called = Vec::new();
    for (n, part) in parts.iter().enumerate().filter(|(_, part)| !part.is_left_out) {
        modules[n % MODULES] += &(language.part)(n, part);
        called.push(n);
    }
    for (module, text) in modules.iter().enumerate() {
        project.write(&format!("part{module}.{}", language.extension), text);
    }
    project.write(&format!("main.{}", language.extension), (language.main)(&called));
}

/// What `run --timings` did: its first line, and how many files it compiled.
fn work_done(project: &Project) -> (String, usize) {
    let timings = project.ok("cat timings");
    let compiled = timings.lines().filter(|line| line.contains("  cc main")).count();
    (timings.lines().next().unwrap_or_default().into(), compiled)
}

/// Each program ends in a division by zero, so that its line numbers show too.
fn edit_at_random(language: &Language) {
    let main = format!("main.{}", language.extension);
    let run = format!(
        "nifc run --timings {main} 2>errors || echo $?; sed '/ total$/q' errors >timings
        sed '1,/ total$/d' errors"
    );
    let build = format!("nifc build -O0 {main} -o clean; ./clean 2>errors || echo $?; cat errors");
    for seed in common::seeds(0..1) {
        let (project, mut random) = (Project::with(&[]), Rng::with_seed(seed));
        let mut parts = vec![Part::default(); language.parts];
        write(&project, language, &parts);
        project.ok(&run);
        assert_eq!(work_done(&project).0, "optimised build: no earlier run was timed");
        for edit in 0..EDITS {
            let part = &mut parts[random.usize(..language.parts)];
            match if edit == 1 { 0 } else { random.u32(..5) } {
                0 => part.comments += 1,
                1 => part.constant += random.u32(1..9),
                2 => part.fields += 1,
                3 => part.has_helper ^= true,
                _ => part.is_left_out ^= true,
            }
            write(&project, language, &parts);
            let output = project.ok(&run);
            let (choice, compiled) = work_done(&project);
            assert!(output.contains("by zero") && output == project.ok(&build), "{seed}, {edit}");
            assert!(edit > 1 || choice.starts_with("quick build"), "{choice}");
            assert!(edit != 1 || compiled <= 1, "a comment had {compiled} files compiled");
        }
    }
}

#[test]
fn an_edited_japl_project_runs_as_a_clean_build_does() {
    edit_at_random(&JAPL);
}

#[test]
fn an_edited_nurl_project_runs_as_a_clean_build_does() {
    edit_at_random(&NURL);
}

/// Writes a version of a program, runs it, and gives the first line of its timings.
fn choice(project: &Project, program: &str, command: &str) -> String {
    project.write("a.jpl", program);
    project.ok(&format!("{command} --timings a.jpl 2>&1 >output | sed -n 1p")).trim_end().into()
}

#[test]
fn the_last_run_decides_unless_the_user_does() {
    let project = Project::with(&[]);
    let long = "var n = 1; foreach (i : range(50000000)) n = n * 3 % 1000003; print(n);";
    let choice = |program, command| choice(&project, program, command);
    assert!(choice("print(1);", "nifc run").starts_with("optimised"));
    assert!(choice("print(1);", "nifc run").ends_with("the sources are unchanged"));
    assert!(choice("print(2);", "nifc run").starts_with("quick"));
    for command in ["nifc run -O2", "nifc run --cc cc", "CFLAGS=-O2 nifc run"] {
        assert_eq!(choice("print(3);", command), "built as `nifc build` would");
    }
    assert!(choice(long, "nifc run").starts_with("quick"));
    assert!(choice("print(4);", "nifc run").starts_with("optimised build: the last run took"));
    assert!(choice("print(5);", "nifc run").starts_with("quick"));
}

#[test]
fn a_quick_build_recurses_as_deep_as_an_optimised_one() {
    let project = Project::with(&[]);
    choice(&project, "print(1);", "nifc run");
    let deep = "fun depth(n) { if (n == 0) return 0; return depth(n - 1) * 3 % 7 + 1; }
        print(depth(150000));";
    assert!(choice(&project, deep, "nifc run").starts_with("quick"));
    assert_eq!(project.ok("cat output"), project.ok("nifc run -O2 a.jpl"));
}

#[test]
fn the_first_programs_compile_only_the_runtime_that_they_reach() {
    let project = Project::with(&[]);
    let run = |name: &str, program: &str| {
        project.write(name, program);
        project.ok(&format!("NIFC_CACHE_DIR=cache nifc run --timings {name} 2>&1"))
    };
    let first = run("a.jpl", "print(42);");
    assert!(first.ends_with("\n42\n") && first.contains("runtime as reached"), "{first}");
    let edited = run("a.jpl", "print(48);");
    assert!(edited.ends_with("\n48\n") && !edited.contains("cc runtime"), "{edited}");
    let larger = run("b.jpl", "print([1.5, {2: 'b'}][1]);");
    assert!(larger.ends_with("\n{2: 'b'}\n") && larger.contains("runtime as reached"), "{larger}");
    let third = run("c.jpl", "print(sorted([2, 1]));");
    assert!(third.ends_with("\n[1, 2]\n") && third.contains("runtime japl/heap.c"), "{third}");
}
