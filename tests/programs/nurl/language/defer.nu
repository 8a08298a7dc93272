@ say s text → v { ( nurl_print text ) ( nurl_print ` ` ) }
@ end → v { ( nurl_print `.\n` ) }

@ order b early → i {
    : ~ i n 1
    ; { ( say `first` ) }
    ; { = n 50  ( say `second` ) }
    ? early { ^ n } {}
    ; { ( say ( nurl_str_int n ) ) }
    = n 2
    n
}

@ failing ?i option → ?i {
    ; { ( say `cleanup` ) }
    : i value \ option
    ( say `unwrapped` )
    option
}

@ in_arms i n → v {
    ? > n 0 { : s word ( nurl_str_int n )  ; { ( say word ) } } {}
    ( say `body` )
}

// A defer runs once, in the place where it was first reached, and sees the round that last did.
@ in_loop → v {
    ~ k [ i | 1 2 3 4 ] {
        : s word ( nurl_str_int k )
        ? == k 3 { ; { ( say ( nurl_str_cat `a` word ) ) } } {}
        ? < k 3 { ; { ( say ( nurl_str_cat `b` word ) ) } } {}
    }
}

@ main → i {
    ( say ( nurl_str_int ( order T ) ) ) ( end ) // expect: second first 1 .
    ( say ( nurl_str_int ( order F ) ) ) ( end ) // expect: 2 second first 2 .
    ( failing @ ?i { F 0 } ) ( end )             // expect: cleanup .
    ( failing @ ?i { T 0 } ) ( end )             // expect: unwrapped cleanup .
    ( in_arms 0 ) ( end )                        // expect: body .
    ( in_arms 8 ) ( end )                        // expect: body 8 .
    ( in_loop ) ( end )                          // expect: a3 b2 .
    : own \ → v { ; { ( say `closure` ) } }
    ( own ) ( end )                              // expect: closure .
    ^ 0
}
