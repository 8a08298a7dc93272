// The length of a long string is remembered, and is right after anything that changes it.
$ `stdlib/core/string`
& `libc` @ strcpy s to s from → s
& `libc` @ strlen s text → i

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

: Cutter { s text  i at }
% Drop Cutter { @ drop Cutter self → v { ( cut . self text . self at ) } }
@ cut s text i at → v { = . text at 0 }

// Each loop changes the string that it measures, in another way.
@ loops → v {
    : s text ( nurl_str_int 1234567890123456789 )
    : shorten \ i at → v { ( cut text at ) }
    : ~ i rounds 0
    ~ & < rounds 9 > ( nurl_str_len text ) 17 { ( cut text - 18 rounds )  = rounds + rounds 1 }
    ~ & < rounds 9 != ( nurl_str_get text 15 ) 0 { ( shorten 10 )  = rounds + rounds 1 }
    ~ & < rounds 9 > ( nurl_str_len text ) 8 { [ Cutter | @ Cutter { text 8 } ]  = rounds + rounds 1 }
    : ~ s current text
    ~ & < rounds 9 > ( nurl_str_len current ) 2 { = current `ab`  = rounds + rounds 1 }
    ~ each [ s | `a` `bcd` ] { = rounds + rounds * 100 ( nurl_str_len each ) }
    : s nothing 0
    ~ & != nothing 0 > ( nurl_str_len nothing ) 0 {}
    ( nurl_print_int rounds )
}

: ~ i seed 1
@ random i below → i { % { = seed % * seed 48271 2147483647 } below }

// How often a length differs from C's, among random changes to many strings.
@ disagreements → i {
    : [s texts @ [s { ( zalloc [s] 40 ) 40 }
    : ~ i wrong 0
    : ~ i round 0
    ~ < round 40000 {
        : i which ? < round 40 round ( random 40 )
        : i change ? < round 40 0 ( random 16 )
        ? == change 0 { ( nurl_free . texts which )  = . texts which ( filled ( random 1001 ) ) } {}
        : s text . texts which
        ? == change 1 { = . text ( random 1000 ) 0 } {}
        ? == change 2 { = . text ( random 1000 ) 121 } {}
        ? == change 3 ( nurl_memset # s + # i text ( random 500 ) 122 ( random 500 ) ) {}
        : s tail # s + # i text * ( random 2 ) ( random 1000 )
        : i index ( random 1000 )
        : i length ( strlen tail )
        : i sliced ( strlen ( nurl_str_slice tail 0 index ) )
        ? != sliced ? < index length index length { = wrong + wrong 1 } {}
        ? != != ( nurl_str_get tail index ) 0 < index length { = wrong + wrong 1 } {}
        ? != ( nurl_str_len tail ) length { = wrong + wrong 1 } {}
        = round + round 1
    }
    ~ text texts { ( nurl_free text ) }
    ( nurl_free . texts ptr )
    wrong
}

@ main → v {
    ( loops )                                      // expect: 405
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

    ( nurl_print_int ( disagreements ) )           // expect: 0
}
