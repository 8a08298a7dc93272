: Point { i x  i y }
: | Color { Red Green Blue }
@ half → f { 2.75 }

@ main → i {
    ( nurl_print_int # i ( half ) )           // expect: 2
    ( nurl_print_int # i -2.75 )              // expect: -2
    ( nurl_print_int # i 1.0e300 )            // expect: 9223372036854775807
    ( nurl_print_int # i -1.0e300 )           // expect: -9223372036854775808
    ( nurl_print_int # i / 0.0 0.0 )          // expect: 0
    ( nurl_print_int # i # u -5.0 )           // expect: 0
    ( nurl_print_str ( nurl_str_float # f # u -1 ) ) // expect: 1.84467e+19
    ( nurl_print_str ( nurl_str_float / # f 7 # f 2 ) ) // expect: 3.5
    ( nurl_print_bool # b 2 )                 // expect: false
    ( nurl_print_bool # b 3 )                 // expect: true
    : i widened T
    ( nurl_print_int + widened # i T )        // expect: 2
    ( nurl_print_int # i @ Color { Blue } )   // expect: 2
    ( nurl_print_bool == # Color 1 Green )    // expect: true
    ( nurl_print_int . # Point 0 y )          // expect: 0

    : *Point p # *Point ( nurl_alloc 16 )
    = . p x 42
    : *Point same # *Point # i p
    ( nurl_print_int . same x )               // expect: 42
    : *v raw p
    : *Point null 0
    ( nurl_print_bool & == raw p & == null 0 != 0 p ) // expect: true
    ( nurl_free p )

    ( nurl_print_int + + + Z i Z u Z f + Z s Z *Point ) // expect: 40
    ( nurl_print_int + * 10 Z b Z v )         // expect: 10
    ( nurl_print_int Z Point )                // expect: 16
    ^ 0
}
