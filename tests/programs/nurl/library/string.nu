// stdin: first line
// stdin: the rest
// stderr: 1 2 3 4
$ `stdlib/core/io`
$ `stdlib/core/char`
$ `stdlib/std/fmt`

@ show String string → v {
    ( printf `[%s]` ( string_data string ) )
    ( string_free string )
}

@ end → v { ( nurl_print `\n` ) }

@ parse s text → v {
    : String string ( string_from text )
    ( nurl_print ?? ( string_to_int string ) { T n → ( nurl_str_int n )  F error → ( parse_err_msg error ) } )
    ( nurl_print ?? ( string_to_float string ) { T → `/f;`  F → `;` } )
    ( string_free string )
}

@ main → i {
    : String s ( string_new )
    ( string_push_str s `  Hello` )
    ( string_push_char s 44 )
    ( string_push_int s -9223372036854775808 )
    ( string_push_float s 0.5 )
    ( string_push_str s ( string_data s ) )
    ( printf `%ld %ld %ld\n` ( string_len s ) ( string_get s 33 ) ( string_get s 62 ) ) // expect: 62 72 0
    ( string_clear s )
    ( string_push_str s ` a,B,,c ` )

    ( show ( string_trim s ) ) ( show ( string_trim_start s ) ) ( show ( string_trim_end s ) ) ( end )
    // expect: [a,B,,c][a,B,,c ][ a,B,,c]
    ( show ( string_to_upper s ) ) ( show ( string_to_lower s ) ) ( show ( string_reverse s ) ) ( end )
    // expect: [ A,B,,C ][ a,b,,c ][ c,,B,a ]
    ( show ( string_substr s 1 3 ) ) ( show ( string_substr s -2 2 ) ) ( show ( string_substr s 6 99 ) ) ( show ( string_substr s 9 -1 ) ) ( end )
    // expect: [a,B][ a][c ][]
    ( show ( string_replace s `,` `--` ) ) ( show ( string_replace s `` `x` ) ) ( show ( string_repeat s 2 ) ) ( show ( string_concat s s ) ) ( end )
    // expect: [ a--B----c ][ a,B,,c ][ a,B,,c  a,B,,c ][ a,B,,c  a,B,,c ]
    ( vec_free_with [String] ( string_split s `,` ) show ) ( end )
    // expect: [ a][B][][c ]
    ( printf `%d%d%d%d %ld\n` ( string_starts_with s ` a` ) ( string_ends_with s `longer than it is` )
        ( string_ends_with s `c ` ) ( string_contains s `,,` ) . ( string_index_of s `B` ) 1 )
    // expect: 1011 3

    // A zero is a byte like any other.
    : String other ( string_from_bytes ( string_data s ) 8 )
    ( nurl_print_bool ( string_eq s other ) ) // expect: true
    ( string_push_char other 0 )
    ( nurl_print_bool ( string_eq s other ) ) // expect: false
    ( string_free other )
    ( string_free s )

    ~ text [ s | `42` `-9223372036854775808` `9223372036854775808` `+` `` `1.5` `4x` ] { ( parse text ) } ( end )
    // expect: 42/f;-9223372036854775808/f;overflow/f;empty input;empty input;bad format/f;bad format;
    ( printf `%s; %s\n` ( io_err_msg Other ) ( bounds_err_msg NegativeIndex ) ) // expect: i/o error; negative index

    ( printf `%d%d%d%d%d%d%d %c%c %d %d\n` ( is_alpha 65 ) ( is_digit 65 ) ( is_space 32 ) ( is_alnum_us 95 ) ( is_upper 97 )
        ( is_lower 97 ) ( is_hexdigit 103 ) ( to_upper_ascii 97 ) ( to_lower_ascii 90 ) ( hex_val 70 ) ( hex_val 71 ) )
    // expect: 1011010 Az 15 -1

    ( show ( fmt1 `{{{}}} {}` ( nurl_str_int 1 ) ) ) ( show ( fmt3 `{}{` `a` `b` `c` ) ) ( end ) // expect: [{1} {}][a{]
    : ( Vec s ) arguments ( vec_new [s] )
    ( vec_push [s] arguments `v` )
    ( show ( fmt `<{}>` arguments ) ) ( end )  // expect: [<v>]
    ( vec_free [s] arguments )
    ( println_fmt2 `{} and {}` `this` `that` ) // expect: this and that
    ( eprintln_fmt4 `{} {} {} {}` `1` `2` `3` `4` )

    ( show ( read_line ) ) ( flush ) ( eflush ) ( end ) // expect: [first line]
    : String rest ( read_all_stdin )
    ( nurl_print ( string_data rest ) )                 // expect: the rest
    ( string_free rest )
    ( show ( read_line ) ) ( nurl_print_bool ( stdin_eof ) ) // expect: []true
    ^ 0
}
