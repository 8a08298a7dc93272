//! Makefiles that include `nifc.mk`.

use common::project::{HELLO_JAPL, HELLO_NURL, Project};
use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        make_does_just_the_right_work needs ["make", "tcc"];
        hand_written_c_is_never_overwritten needs ["make", "tcc"];
        another_nifc_renews_the_runtime needs ["make", "tcc"];
        a_folder_from_the_first_release_is_renewed needs ["make", "tcc"];
        a_program_gets_the_libraries_that_it_names needs ["make", "cc"];
        pcc_gets_the_flags_that_it_needs needs ["make", "pcc"];
        a_cross_compiler_gets_the_flags_that_it_needs needs ["make", "i686-linux-gnu-gcc", "qemu-i386"];
        an_unusable_compiler_stops_make needs ["make"];
        japl_calls_sqlite_through_nurl needs ["make", "tcc", "/usr/include/sqlite3.h"];
    }
}

/// A project that holds `source` and a Makefile for it, which starts with `settings`.
fn project_of(source: (&str, &str), settings: &str) -> Project {
    let language = if source.0.ends_with(".nu") { "nurl" } else { "japl" };
    let makefile = format!(
        "{settings}\na: a.o nifc/lib{language}.a\n\
        include nifc/nifc.mk\nnifc/nifc.mk:\n\tnifc runtime nifc\n"
    );
    Project::with(&[source, ("Makefile", &makefile)])
}

fn make_does_just_the_right_work() {
    let project = Project::copy_of("examples/project");
    // What was translated and compiled, outside the runtime.
    let make = |options: &str| {
        let commands = project.ok(&format!("make -j4 CFLAGS=-O0 {options}"));
        let mut made: Vec<_> = commands.split(" -o ").skip(1).collect();
        made.retain(|rest| !rest.starts_with("nifc/"));
        made.sort();
        made.iter().filter_map(|rest| rest.split_whitespace().next()).collect::<Vec<_>>().join(" ")
    };
    let printed = "4 primes below 10\n168 primes below 1000\n9592 primes below 100000\n\
        | 1 | 1 | 1 |\n| 2 | 4 | 8 |\n| 3 | 9 | 27 |\n";

    assert_eq!(make(""), "counting.c counting.o primes primes.o report report.c report.o");
    assert_eq!(project.ok("./primes; ./report"), printed);
    assert_eq!(make(""), "");
    project.ok("touch table.jpl");
    assert_eq!(make(""), "report report.c report.o");
    project.ok("touch divisors.nu");
    assert_eq!(make(""), "counting.c counting.o primes primes.o");
    assert_eq!(make("CC=tcc"), "counting.o primes primes.o report report.o");
    assert_eq!(project.ok("./primes; ./report"), printed);
    project.fails("rm table.jpl; make CC=tcc CFLAGS=-O0", 2, "report.jpl:1:");
}

fn hand_written_c_is_never_overwritten() {
    let by_hand = "int main(void) { return 0; }\n";
    for source in [HELLO_NURL, HELLO_JAPL] {
        let project = project_of(source, "CC = tcc");
        project.write("a.c", by_hand);
        project.fails("make", 2, "a.c was not written by nifc");
        assert_eq!(project.ok("cat a.c"), by_hand);
        assert_eq!(project.ok("rm a.c; make -s; touch a.*[ul]; make -s; ./a"), "hello\n");
    }
}

fn another_nifc_renews_the_runtime() {
    let project = project_of(HELLO_NURL, "CC = tcc");
    project.ok("make
        echo '#error old' | tee nifc/nurl/core.h nifc/nurl/retired.c a.o
        echo '#include \"nifc_program.h\"' > a.c
        echo '$(info old rules)' >> nifc/nifc.mk
        sed -i 's/nifc [0-9.]*/nifc 0.0.1/' nifc/version.mk");
    assert_eq!(project.ok("make -s; ./a; make -s"), "old rules\nhello\n");
}

/// The rules of 0.1.0 never ran `nifc runtime` again, and had no `version.mk`.
fn a_folder_from_the_first_release_is_renewed() {
    let project = project_of(HELLO_NURL, "CC = tcc");
    project.write("nifc/translate.command", "nifc translate --runtime extern\n");
    project.write(
        "nifc/nifc.mk",
        "nifc/libnurl.a:\n%.c: %.nu\n\tnifc translate --runtime extern --depfile nifc/$<.d $< -o $@\n",
    );
    project.fails("make", 2, "run make again");
    assert_eq!(project.ok("make -s; ./a"), "hello\n");
}

fn a_program_gets_the_libraries_that_it_names() {
    let program = "& `libtriple` @ triple i n → i\n@ main → v { ( nurl_print_int ( triple 14 ) ) }";
    let library = "cc -c triple.c; mkdir lib; ar rc lib/libtriple.a triple.o";
    // The second Makefile links the library by its path, where `-ltriple` would find nothing.
    for settings in ["LDFLAGS = -Llib\nLDLIBS := -lc", "LDLIBS = lib/libtriple.a"] {
        let project = project_of(("a.nu", program), settings);
        project.write("triple.c", "long long triple(long long n) { return 3 * n; }\n");
        assert_eq!(project.ok(&format!("{library}; make -s CFLAGS=-O0; ./a")), "42\n");
    }
}

fn pcc_gets_the_flags_that_it_needs() {
    let program = "var rows = {'a': [1, 2.5]}; foreach (key : rows) print(key, rows[key]);";
    let project = project_of(("a.jpl", program), "CC = pcc");
    assert_eq!(project.ok("make -s 2>&1; ./a"), "a [1, 2.5]\n");
}

fn a_cross_compiler_gets_the_flags_that_it_needs() {
    // 1e308 * 10 overflows a double, but not a register of the x87.
    let program = "@ grow f x → f { ^ / * x 10.0 10.0 }
        @ main → v { ( nurl_print_bool > ( grow * 1.0e308 # f ( nurl_argc ) ) 1.5e308 ) }";
    let project = project_of(("a.nu", program), "CC = i686-linux-gnu-gcc\nCFLAGS = -O0");
    assert_eq!(project.ok("make -s; qemu-i386 -L /usr/i686-linux-gnu a"), "true\n");
}

fn an_unusable_compiler_stops_make() {
    project_of(HELLO_NURL, "CC = false").fails("make", 2, "cannot use the C compiler false");
}

fn japl_calls_sqlite_through_nurl() {
    let project = Project::copy_of("examples/sqlite");
    let printed = "\
        sold {'tea': 2, 'rice': 5}\n\
        refused {'rice': 5, 'crème': 9}: CHECK constraint failed: count >= 0\n\
        {'item': 'crème', 'count': 4, 'worth': 5.0, 'note': 'keep cold'}\n\
        {'item': 'rice', 'count': 25, 'worth': 50.0, 'note': nil}\n\
        {'item': 'tea', 'count': 10, 'worth': 35.0, 'note': nil}\n";
    assert_eq!(project.ok("make -s CC=tcc >&2; ./stock shop.db"), printed);
    assert_eq!(project.ok("NIFC_GC_INTERVAL=1 nifc run --cc tcc --no-infer stock.jpl"), printed);
    project.fails("./stock missing/shop.db", 1, "NativeError: unable to open database file");
}
