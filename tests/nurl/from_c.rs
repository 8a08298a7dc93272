//! A file without `main` gives functions that C code can call.

use std::fs;

use anyhow::Result;
use libtest_mimic::Trial;

use crate::{STRICT, folder_with};
use common::Outcome;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        c_calls_functions_and_takes_over_their_strings needs ["cc"];
    }
}

const LIBRARY: &str = "\
@ twice i n → i { * n 2 }
@ label i n b fresh → s { ? fresh ( nurl_str_cat `#` ( nurl_str_int ( twice n ) ) ) `fixed` }
@ abs i n → i { 0 }
";

const CALLER: &str = r#"
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int64_t twice(int64_t n);
char *label(int64_t n, bool fresh);

int main(void) {
    char *first = label(1, true), *second = label(2, true);
    printf("%d %s %s %s %d\n", (int)twice(21), first, second, label(0, false), abs(-3));
    free(first);
    free(second);
    return 0;
}
"#;

fn c_calls_functions_and_takes_over_their_strings() -> Result<()> {
    let folder = folder_with(LIBRARY)?;
    let run = |program: &str, arguments: &str| {
        Outcome::of(
            common::isolated(program, folder.path()).args(arguments.split_whitespace()),
            b"",
        )
    };
    fs::write(folder.path().join("caller.c"), CALLER)?;
    let translated = run(env!("CARGO_BIN_EXE_nifc"), "translate main.nu -o library.c")?;
    assert!(translated.stderr.contains("C code cannot call `abs`"), "{translated}");
    run("cc", &format!("{STRICT} -fsanitize=address library.c caller.c -o caller"))?.success()?;
    assert_eq!(
        run(&folder.path().join("caller").to_string_lossy(), "")?.success()?,
        "42 #2 #4 fixed 3\n"
    );
    Ok(())
}
