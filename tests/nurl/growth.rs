//! Ordinary loops over strings are linear. Each program reads some 20 million bytes, so quadratic
//! work would take hours, and end as a hang.

use anyhow::Result;
use libtest_mimic::Trial;

use crate::nifc_on;

pub fn trials() -> Vec<Trial> {
    common::trials! {
        reading_bytes_while_writing_others needs ["cc"];
        reading_many_strings_by_column needs ["cc"];
        splitting_a_string_in_place needs ["cc"];
        building_a_string needs ["cc"];
        consuming_a_string needs ["cc"];
    }
}

const PRELUDE: &str = "\
$ `stdlib/core/string`
: i WORDS 5000000
@ sample → s { ( string_data ( string_repeat ( string_from `abc,` ) WORDS ) ) }
";

fn prints(program: &str, expected: &str) -> Result<()> {
    let outcome = nifc_on(&format!("{PRELUDE}{program}"), "run main.nu")?;
    assert_eq!(outcome.success()?, expected);
    Ok(())
}

fn reading_bytes_while_writing_others() -> Result<()> {
    prints(
        "\
& `libc` @ toupper i byte → i
: Lexer { s text  i at }
@ has_more *Lexer lexer → b { < . lexer at ( nurl_str_len . lexer text ) }
@ main → v {
    : *Lexer lexer ( alloc [Lexer] 1 )
    = . lexer 0 @ Lexer { ( sample ) 0 }
    : s other ( sample )
    : String copy ( string_new )
    : ~ i equal 0
    : ~ i words 0
    ~ ( has_more lexer ) {
        : i byte ( nurl_str_get . lexer text . lexer at )
        = equal + equal # i == byte ( nurl_str_get other . lexer at )
        = . other . lexer at ( toupper byte )
        ( string_push_char copy byte )
        ? == byte 97 {
            : String word ( string_from ( nurl_str_slice . lexer text . lexer at 3 ) )
            = words + words * ( nurl_str_eq ( string_data word ) `abc` ) ( nurl_str_ends other `,` )
            ( string_free word )
        } {}
        = . lexer at + . lexer at 1
    }
    ( printf `%ld %ld %ld %c` equal words ( string_len copy ) . other 0 )
}",
        "20000000 5000000 20000000 A",
    )
}

fn reading_many_strings_by_column() -> Result<()> {
    prints(
        "\
@ main → v {
    : s text ( sample )
    : ( Vec s ) rows ( vec_new [s] )
    ~ < ( vec_len [s] rows ) 20 {
        ( vec_push [s] rows ( nurl_str_slice text ( vec_len [s] rows ) 2000000 ) )
    }
    : ~ i commas 0
    : ~ i column 0
    ~ < column 2000001 {
        = commas ( vec_fold [s i] rows commas \\ i sum s row → i {
            + sum # i == ( nurl_str_get row column ) 44
        } )
        = column + column 1
    }
    ( nurl_print_int commas )
}",
        "10000000\n",
    )
}

fn splitting_a_string_in_place() -> Result<()> {
    prints(
        "\
@ main → v {
    : s text ( sample )
    : ~ i letters 0
    : ~ i start 0
    ~ < start ( nurl_str_len text ) {
        = . text + start 3 0
        = letters + letters ( nurl_str_len # s + # i text start )
        = . text + start 3 44
        = start + start 4
    }
    ( nurl_print_int letters )
}",
        "15000000\n",
    )
}

fn building_a_string() -> Result<()> {
    prints(
        "\
: Page { s body }
: ~ s journal ``
@ log s text → v { = journal ( nurl_str_cat journal text ) }
@ main → v {
    : ~ s ahead ``
    : ~ s around ``
    : Page page @ Page { `` }
    : [s cells [ s | `` `` ]
    : ~ i n 0
    ~ < ( nurl_str_len journal ) * WORDS 4 {
        ( log `abc,` )
        = ahead ? == n 0 `abc,` { ( nurl_str_cat `abc,` ahead ) }
        : s wrapped ( nurl_str_cat3 `[[` around `]]` )
        = around wrapped
        = . page body ( nurl_str_cat ( nurl_str_cat . page body `abc` ) ( nurl_str_int % n 10 ) )
        = . cells % n 2 ( nurl_str_cat . cells % n 2 `abc,` )
        = n + n 1
    }
    ~ text [ s | ahead around . page body . cells % n 2 ] {
        ( printf `%ld %s ` ( nurl_str_len text ) ( nurl_str_slice text 9999998 4 ) )
    }
}",
        "20000000 c,ab 20000000 [[]] 20000000 c9ab 10000000 c, ",
    )
}

fn consuming_a_string() -> Result<()> {
    prints(
        "\
@ main → v {
    : ~ s rest ( sample )
    : ~ s stack rest
    : ~ i words 0
    ~ > ( nurl_str_len rest ) 0 {
        : i next + ( nurl_str_find rest `,` ) 1
        = words + words ( nurl_str_starts rest `abc` )
        = rest ( nurl_str_slice rest next - ( nurl_str_len rest ) next )
        = stack ( nurl_str_slice stack 0 - ( nurl_str_len stack ) 3 )
    }
    ( printf `%ld %ld` words ( nurl_str_len stack ) )
}",
        "5000000 5000000",
    )
}
