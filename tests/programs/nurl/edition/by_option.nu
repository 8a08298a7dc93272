// flags: --edition 1.7
$ `stdlib/core/string`

// Words that later versions reserve are ordinary names.
@ pub i inout i break → i { : i i32 + inout break  : i unsafe i32  unsafe }

@ main → v {
    ( nurl_print_int ( pub Z u 1 ) ) // expect: 2
    // The library keeps its own edition, in which `u` has 64 bits.
    : String text ( string_new )
    ( string_push_int text 123456 )
    ( nurl_print_str ( string_data text ) ) // expect: 123456
    ( string_free text )
}
