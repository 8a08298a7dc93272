// Fills the `{}` of a template with strings. `{{` and `}}` give one brace, spare arguments are
// ignored, and a `{}` without an argument stays as it is. The caller frees each `String`.

$ `stdlib/core/string.nu`
$ `stdlib/core/vec.nu`
$ `stdlib/core/option.nu`

@ __format s template [s arguments → String {
    : i open 123
    : i close 125
    : String filled ( string_new )
    : ~ i taken 0
    : ~ i index 0
    ~ != . template index 0 {
        : i char . template index
        : i next . template + index 1
        : b is_hole & & == char open == next close < taken . arguments length
        ? is_hole {
            ( string_push_str filled . arguments taken )
            = taken + taken 1
        } { ( string_push_char filled char ) }
        : b is_doubled & == next char | == char open == char close
        = index + index ? | is_hole is_doubled 2 1
    }
    filled
}

@ fmt s template ( Vec s ) arguments → String {
    ( __format template @ [s { ( vec_data [s] arguments ) ( vec_len [s] arguments ) } )
}

@ fmt1 s template s a → String { ( __format template [ s | a ] ) }
@ fmt2 s template s a s b → String { ( __format template [ s | a b ] ) }
@ fmt3 s template s a s b s c → String { ( __format template [ s | a b c ] ) }
@ fmt4 s template s a s b s c s d → String { ( __format template [ s | a b c d ] ) }

@ __print_and_free String line → v {
    ( nurl_print_str ( string_data line ) )
    ( string_free line )
}

@ __eprint_and_free String line → v {
    ( nurl_eprintln ( string_data line ) )
    ( string_free line )
}

@ println_fmt1 s template s a → v { ( __print_and_free ( fmt1 template a ) ) }
@ println_fmt2 s template s a s b → v { ( __print_and_free ( fmt2 template a b ) ) }
@ println_fmt3 s template s a s b s c → v { ( __print_and_free ( fmt3 template a b c ) ) }
@ println_fmt4 s template s a s b s c s d → v { ( __print_and_free ( fmt4 template a b c d ) ) }

@ eprintln_fmt1 s template s a → v { ( __eprint_and_free ( fmt1 template a ) ) }
@ eprintln_fmt2 s template s a s b → v { ( __eprint_and_free ( fmt2 template a b ) ) }
@ eprintln_fmt3 s template s a s b s c → v { ( __eprint_and_free ( fmt3 template a b c ) ) }
@ eprintln_fmt4 s template s a s b s c s d → v { ( __eprint_and_free ( fmt4 template a b c d ) ) }
