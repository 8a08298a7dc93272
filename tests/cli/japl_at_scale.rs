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

/// Each loop keeps several times as much as the process may map, unless what shrinks gives it up.
#[cfg(target_os = "linux")]
#[test]
fn collections_that_shrink_give_up_their_memory() {
    let program = r#"
        var kept = [];
        fun keep(fill, shrink) {
            foreach (i : range(3000)) {
                var collection = fill();
                shrink(collection);
                kept.append(collection);
            }
        }
        fun list() { return [0] * 8000; }
        fun set() { return Set(range(2000)); }
        keep(list, lambda (it) { it.clear(); });
        keep(list, lambda (it) { while (len(it) > 1) it.pop(); });
        keep(list, lambda (it) { while (len(it) > 2) del it[0]; });
        keep(set, lambda (it) { it.clear(); });
        keep(set, lambda (it) { foreach (n : it) if (n > 0) it.remove(n); });
        foreach (i : range(3000)) kept.append(("x" * 60000)[100:200]);
        var items = 0;
        foreach (it : kept) items += len(it);
        print(items);
    "#;
    assert_eq!(run(program, "ulimit -v 65536;"), format!("{}\n", 3000 * (1 + 2 + 1 + 100)));
}

#[cfg(target_os = "linux")]
#[test]
fn the_library_and_exceptions_leave_no_garbage_behind() {
    let program = r#"
        fun repeat(item) { foreach (i : range(3000000)) yield item; }
        print(len(sum(repeat("x"), "")), len(sum(repeat([]), [1])), len(Dict(repeat((1, 2)))));

        var last = ValueError("first");
        foreach (i : range(1000000)) {
            try { try raise last; except raise KeyError(i); } except KeyError as next last = next;
        }
        async fun fail() { raise last; }
        var failed = spawn(fail());
        foreach (i : range(3000000)) try await failed; except KeyError {}
        print(last);
    "#;
    assert_eq!(run(program, "ulimit -v 65536;"), "3000000 1 1\n999999\n");
}

/// Quadratic work in any of these loops would take hours.
#[test]
fn loops_at_either_end_of_a_collection_are_linear() {
    let program = r#"
        const n = 3000000;
        var list = [];
        foreach (i : range(n)) { list.insert(0, i); list.append(i); }
        foreach (i : range(n)) { list.insert(1, i); list.pop(); }
        foreach (i : range(n)) { list.append(list.pop(0)); del list[1]; }
        print(len(list));

        var cache = {"pinned": -1};
        foreach (i : range(n)) {
            cache[i] = i;
            if (i >= n // 2) foreach (key : cache) if (cache[key] >= 0) { del cache[key]; break; }
        }
        foreach (i : range(n)) foreach (key : cache.keys()) if (key != "pinned") break;
        foreach (i : range(n)) { cache["again"] = i; del cache["again"]; }
        print(len(cache));

        var spans = Set();
        foreach (i : range(n // 3)) spans.add(range(i, i + 2));
        print(len(spans), len(sum([[1, 2]] * n, [])), len(sum([(1,)] * n, ())));
    "#;
    assert_eq!(run(program, ""), "3000000\n1500001\n1000000 6000000 3000000\n");
}

/// Copying the list in each round would take hours.
#[test]
fn a_list_that_nothing_else_can_see_grows_in_place() {
    let program = r#"
        const n = 3000000;
        fun build { var xs = [0]; while (len(xs) < n) xs = xs + [xs[-1] + 2]; return xs; }
        var log = [];
        fun note(x) { log += [x]; }
        class Bag { fun init(self) { self.items = []; } fun add(self, x) { self.items += [x]; } }
        fun collector { var seen = []; return lambda (x) { seen += [x, x]; return len(seen); }; }

        var bags = [Bag()];
        var collect = collector();
        foreach (x : build()) { note(x); bags[0].add(x); collect(x); }
        print(log[-1], len(bags[0].items), collect(0));
    "#;
    assert_eq!(run(program, ""), "5999998 3000000 6000002\n");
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
            "class C{n} {{ fun init(self) {{ self.n = {n}; }} \
                fun get(self) {{ return self.n; }} }} all.append(C{n}());"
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
