: | Color { Red  Green  Blue }
: | Event { Click i i  KeyPress i s  Close }
: | Json { JNull  JBool b  JNum i }
: | Reply { Ok i  Moved i s  Failed }
: | Shape { Circle f  Boxed Size  Maybe ?i  Many [i  Wide i i i i i  Tinted Color }
: Size { f width  f height }
: | Light { Off  Red }

@ key_event i code s modifier → s { ( nurl_str_cat modifier ( nurl_str_int code ) ) }

@ event Event e → s {
    ?? e {
        KeyPress c m → ( key_event c m )
        Click x      → ( nurl_str_int x )
        Close        → `close`
    }
}

@ json Json val → s {
    ?? . val 0 {
        JNull  → `null`
        JNum n → ( nurl_str_int n )
        _      → `other`
    }
}

@ reply Reply r → s {
    ?? r {
        Ok 200        → `ok`
        Ok -1         → `odd`
        Ok _          → `some code`
        Moved 301 url → url
        _             → `other`
    }
}

@ measure Shape shape → i {
    ?? shape {
        Circle r       → # i * r 2.0
        Boxed size     → # i * . size width . size height
        Maybe option   → ?? option { T v → v  F → 0 }
        Many xs        → . xs length
        Wide a b c d e → + a + b + c + d e
        Tinted color   → # i color
    }
}

@ name Color color → s { ?? color { Red → `red`  Green → `green`  Blue → `blue` } }

@ main → i {
    ( nurl_print_str ( event @ Event { KeyPress 65 `shift+` } ) ) // expect: shift+65
    ( nurl_print_str ( event @ Event { Click 3 7 } ) )            // expect: 3
    ( nurl_print_str ( event @ Event { Close } ) )                // expect: close
    ( nurl_print_str ( json JNull ) )                             // expect: null
    ( nurl_print_str ( json @ Json { JNum 42 } ) )                // expect: 42
    ( nurl_print_str ( json @ Json { JBool T } ) )                // expect: other
    ( nurl_print_str ( reply @ Reply { Ok 200 } ) )               // expect: ok
    ( nurl_print_str ( reply @ Reply { Ok -1 } ) )                // expect: odd
    ( nurl_print_str ( reply @ Reply { Ok 204 } ) )               // expect: some code
    ( nurl_print_str ( reply @ Reply { Moved 301 `/new` } ) )     // expect: /new
    ( nurl_print_str ( reply @ Reply { Moved 302 `/new` } ) )     // expect: other

    : ~ i total 0
    ~ shape [ Shape |
        @ Shape { Circle 1.5 }
        @ Shape { Boxed @ Size { 2.0 5.0 } }
        @ Shape { Maybe @ ? i { T 100 } }
        @ Shape { Many [ i | 1 2 3 4 ] }
        @ Shape { Wide 1000 1000 1000 1000 1000 }
        @ Shape { Tinted Blue }
    ] { = total + total ( measure shape ) }
    ( nurl_print_int total )                                      // expect: 5119

    // A bare variant is its tag, and passes as its enum.
    ( nurl_print_int Blue )                                       // expect: 2
    : ~ Color color Red
    = color ? == color Red Green Blue
    ( nurl_print_str ( name color ) )                             // expect: green
    : chosen Blue
    ( nurl_print_str ( name chosen ) )                            // expect: blue
    : Light light Red
    ( nurl_print_int # i light )                                  // expect: 1
    ( nurl_print_str ?? > total 0 { F → `no`  T → `yes` } )       // expect: yes
    ^ 0
}
