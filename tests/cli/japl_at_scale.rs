//! JAPL programs that are too large for the test programs' variants, in their text or their data.

use common::project::Project;

fn run(program: &str, limits: &str) -> String {
    Project::with(&[("a.jpl", program)]).ok(&format!("nifc build -O1 a.jpl -o a; {limits} ./a"))
}

/// For programs whose C is long, which is only there to be compiled quickly.
fn run_unoptimised(program: &str) -> String {
    Project::with(&[("a.jpl", program)]).ok("nifc run -O0 a.jpl")
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

/// Each loop makes several times as much as the process may map.
#[cfg(target_os = "linux")]
#[test]
fn loops_that_keep_little_run_in_constant_memory() {
    let program = r#"
        class Node { fun init(self, next) { self.next = next; } }
        fun pairs(n) { foreach (i : range(n)) yield (i, [i]); }
        fun spill(n) { if (n == 0) return ""; return spill(n - 1) + "x"; }
        async fun tick() { await sleep(0); }
        var old = [nil] * 10000;
        var dict = {};
        foreach (i : range(10000000)) old[i % 10000] = Node(Node(nil));
        foreach (pair : pairs(3000000)) { dict[pair[0]] = pair; dict.pop(pair[0] - 9, nil); }
        foreach (i : range(3000)) old[0] = [i] * 10000;
        foreach (i : range(2000000)) try raise KeyError(i); except KeyError {}
        foreach (i : range(1000000)) await spawn(tick());
        foreach (i : range(100)) old[1] = spill(5000)[::-1];
        print(len(dict), len(old[1]));
    "#;
    assert_eq!(run(program, "ulimit -v 65536;"), "9 5000\n");
}

#[test]
fn a_chain_of_ten_million_nodes_is_collected_compared_and_printed() {
    let program = r#"
        var chain = nil;
        foreach (i : range(10000000)) chain = (chain,);
        var length = 0;
        for (var node = chain; node; node = node[0]) length += 1;
        try chain == chain[0]; except RecursionError print("too deep to compare");
        try print(chain); except RecursionError print("too deep to print");
        print(length);
    "#;
    assert_eq!(run(program, ""), "too deep to compare\ntoo deep to print\n10000000\n");
}

#[cfg(target_os = "linux")]
#[test]
fn filling_the_memory_ends_with_a_message() {
    let project = Project::with(&[("a.jpl", "var all = nil; while (true) all = [all];")]);
    project.fails("nifc build a.jpl -o a; ulimit -v 65536; ./a", 1, "out of memory");
}

#[test]
fn a_chain_of_five_thousand_conditions_compiles() {
    let arms = lines(5000, |n| format!("if (x[0] + 1 == {n}) return {}; else", 2 * n));
    let program =
        format!("fun pick(x) {{ {arms} return nil; }} print(pick([4998]), pick([5000]));");
    assert_eq!(run_unoptimised(&program), "9998 nil\n");
}

#[test]
fn a_literal_of_a_hundred_thousand_elements_compiles() {
    let flat = format!("print(sum([{}]));", lines(100_000, |n| format!("{n},")));
    let nested = format!("print([{}][-1]);", lines(20_000, |n| format!("({n}, {{'a': [0.5]}}),")));
    assert_eq!(run(&(flat + &nested), ""), "4999950000\n(19999, {'a': [0.5]})\n");
}

#[test]
fn more_classes_than_one_type_can_list_still_dispatch() {
    let classes = lines(300, |n| {
        format!(
            "class C{n} {{ fun init(self) {{ self.n = {n}; }} fun get(self) {{ return self.n; }} }} all.append(C{n}());"
        )
    });
    let program = format!(
        "var all = []; {classes} var total = 0; foreach (it : all) total += it.get(); print(total);"
    );
    assert_eq!(run_unoptimised(&program), "44850\n");
}

#[test]
fn a_long_chain_of_calls_gets_its_types() {
    let links = lines(1000, |n| format!("fun f{n}(x) {{ return f{}(x) + 1; }}", n + 1));
    let program = format!("{links} fun f1000(x) {{ return x; }} print(f0(0.5), f0(1));");
    assert_eq!(run_unoptimised(&program), "1000.5 1001\n");
}
