// The length of a long string is remembered, and is right after anything that changes it.
$ `stdlib/core/string`
& `libc` @ strcpy s to s from → s

@ filled i length → s {
    : s text ( nurl_zalloc 1001 )
    ( nurl_memset text 120 length )
    text
}

// The length, the last byte, the byte after that, and the size of a slice that reaches past both.
@ measure s text → v {
    : i length ( nurl_str_len text )
    ( printf `%ld %ld %ld %ld\n` length ( nurl_str_get text - length 1 ) ( nurl_str_get text + length 1 )
        ( nurl_str_len ( nurl_str_slice text 100 5000 ) ) )
}

@ main → v {
    : s text ( filled 900 )
    ( measure text )                               // expect: 900 120 0 800
    = . text 900 121
    ( measure text )                               // expect: 901 121 0 801
    = . text 800 0
    ( measure text )                               // expect: 800 120 0 700
    ( nurl_memset # s + # i text 700 0 2 )
    ( measure text )                               // expect: 700 120 0 600
    ( nurl_memcpy # s + # i text 598 `ab` 3 )
    ( measure text )                               // expect: 600 98 0 500
    ( nurl_poke text 70 0 )
    ( measure text )                               // expect: 560 120 0 460
    = . # *i text 60 0
    ( measure text )                               // expect: 480 120 0 380
    ( strcpy # s + # i text 300 `c` )
    ( measure text )                               // expect: 301 99 0 201
    ( measure # s + # i text 101 )                 // expect: 200 99 0 100
    ( nurl_print_int ( nurl_str_get text -1 ) )    // expect: 0
    ( nurl_free text )

    // New strings take the addresses of freed ones.
    : s shorter ( filled 150 )
    ( measure shorter )                            // expect: 150 120 0 50
    ~ length [ i | 140 139 ] { ( measure ( nurl_str_slice shorter 0 length ) ) }
    // expect: 140 120 0 40
    // expect: 139 120 0 39

    : String string ( string_from shorter )
    ( measure ( string_data string ) )             // expect: 150 120 0 50
    ( string_clear string )
    ( string_push_char string 65 )
    ( measure ( string_data string ) )             // expect: 1 65 0 0
    ( string_free string )

    : ~ s owned ( nurl_str_cat shorter shorter )
    ( measure owned )                              // expect: 300 120 0 200
    = owned ( nurl_str_slice owned 0 110 )
    ( measure owned )                              // expect: 110 120 0 10
    ( nurl_free shorter )

    // More strings than are remembered.
    : *s many ( alloc [s] 40 )
    : ~ i total 0
    : ~ i n 0
    ~ < n 120 {
        ? < n 40 { = . many n ( filled + 200 n ) } {}
        ? >= n 80 { = . . many % n 40 150 0 } {}
        = total + total ( nurl_str_len . many % n 40 )
        = n + n 1
    }
    ( nurl_print_int total )                       // expect: 23560
    ~ each @ [s { many 40 } { ( nurl_free each ) }
    ( nurl_free many )
}
