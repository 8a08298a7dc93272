// Options, Results and `\`.
: | Fault { Negative  TooLarge i }
: Pair { f low  f high }

@ find i key → ?i { ? > key 0 @ ? i { T * key 2 } @ ? i { F 0 } }
@ twice i key → ?s { : val \ ( find key )  @ ?s { T ( nurl_str_int + val \ ( find - key 1 ) ) } }

@ parse_int i n → ! i Fault {
    ? < n 0 @ ! i Fault { F Negative }
    ? > n 99 @ ! i Fault { F @ Fault { TooLarge n } }
    @ ! i Fault { T n }
}

@ spread i src → ! Pair Fault {
    : n \ ( parse_int src )
    ^ @ ! Pair Fault { T @ Pair { # f - n 1 # f + n 1 } }
}

@ require b holds → ! v s { ? holds @ ! v s { T } @ ! v s { F `broken` } }
@ both b first b second → ! v s { \ ( require first )  ( require second ) }
@ unwrap ??i v → ?i { \ v }

@ describe ! Pair Fault result → s {
    ?? result {
        T pair  → ( nurl_str_float . pair high )
        F fault → ?? fault { Negative → `negative`  TooLarge n → ( nurl_str_int n ) }
    }
}

@ main → i {
    : ?i some_opt @ ? i { T 42 }
    ( nurl_print_int ?? some_opt { T v → v  F → 0 } )        // expect: 42
    ( nurl_print_int ?? . ( find 0 ) 0 { T v → v  F _ → -1 } ) // expect: -1
    ( nurl_print_int . some_opt 1 )                          // expect: 42
    ( nurl_print_str . ( twice 3 ) 1 )                       // expect: 10
    ( nurl_print_str ?? ( twice 1 ) { T → `some`  F → `none` } ) // expect: none
    ( nurl_print_str ?? some_opt { T 41 → `near`  T 42 → `hit`  _ → `miss` } ) // expect: hit

    ( nurl_print_str ( describe ( spread 7 ) ) )             // expect: 8
    ( nurl_print_str ( describe ( spread -7 ) ) )            // expect: negative
    ( nurl_print_str ( describe ( spread 700 ) ) )           // expect: 700
    ( nurl_print_str ?? ( both F T ) { T → `fine`  F why → why } ) // expect: broken
    ( nurl_print_str ?? ( both T T ) { T → `fine`  F why → why } ) // expect: fine
    ( nurl_print_int . ( unwrap @ ??i { T some_opt } ) 1 )   // expect: 42

    // The first value of an Option may be computed.
    ( nurl_print_int ?? @ ?i { > 2 1 5 } { T v → v  F → 0 } ) // expect: 5
    ( nurl_print_int ?? @ ?i { < 2 1 5 } { T v → v  F → 0 } ) // expect: 0
    ( nurl_print_int ?? @ ?Pair { F # Pair 0 } { T → 1  F → 0 } ) // expect: 0
    ^ 0
}
