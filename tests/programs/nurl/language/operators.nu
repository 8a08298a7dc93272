// Every operator at its edges. `id` keeps the values from being folded.
: ~ i calls 0
@ id i n → i { n }
@ noted b truth → b { = calls + calls 1  truth }
@ next → i { = calls + calls 1 }
@ show_float f x → v { ( nurl_print_str ( nurl_str_float x ) ) }

@ main → i {
    : i least ( id -9223372036854775808 )
    : i most ( id 9223372036854775807 )
    ( nurl_print_int + * 2 3 - 10 4 )      // expect: 12
    ( nurl_print_int - 0 5 )               // expect: -5
    ( nurl_print_int ~ 0 )                 // expect: -1
    ( nurl_print_int + most 1 )            // expect: -9223372036854775808
    ( nurl_print_int - least 1 )           // expect: 9223372036854775807
    ( nurl_print_int * most 2 )            // expect: -2
    ( nurl_print_int * 100000 100000 )     // expect: 10000000000
    ( nurl_print_int / ( id -7 ) 2 )       // expect: -3
    ( nurl_print_int % ( id -7 ) 2 )       // expect: -1
    ( nurl_print_int % 7 ( id -2 ) )       // expect: 1
    ( nurl_print_int / least ( id -1 ) )   // expect: -9223372036854775808
    ( nurl_print_int % least -1 )          // expect: 0
    ( nurl_print_int << 1 ( id 65 ) )      // expect: 2
    ( nurl_print_int << 1 40 )             // expect: 1099511627776
    ( nurl_print_int << -1 ( id -1 ) )     // expect: -9223372036854775808
    ( nurl_print_int >> -8 1 )             // expect: -4
    ( nurl_print_int & 255 ( id 4660 ) )   // expect: 52
    ( nurl_print_int | 8 3 )               // expect: 11
    ( nurl_print_int 18446744073709551615 ) // expect: -1

    : u top 18446744073709551615
    ( nurl_print_bool > top 1 )            // expect: true
    ( nurl_print_bool < 1 top )            // expect: true
    ( nurl_print_bool >= top 0 )           // expect: true
    ( nurl_print_int # i / top 2 )         // expect: 9223372036854775807
    ( nurl_print_int # i % top 10 )        // expect: 5
    ( nurl_print_int # i >> top 60 )       // expect: 15
    ( nurl_print_int # i / 7 top )         // expect: 0

    : f zero 0.0
    : f nan / zero zero
    ( show_float ~ 3.0 )                   // expect: -3
    ( show_float % 7.5 2.0 )               // expect: 1.5
    ( show_float / 1.0 zero )              // expect: inf
    ( show_float -1.0e999 )                // expect: -inf
    ( show_float + 6.022e23 1.5e-3 )       // expect: 6.022e+23
    ( show_float 1.0e10 )                  // expect: 1e+10
    ( nurl_print_bool != nan nan )         // expect: true
    ( nurl_print_bool | == nan nan | < nan 1.0 >= nan 1.0 ) // expect: false

    // `&` and `|` on booleans stop early.
    : i x 5
    ( nurl_print_bool & > x 0 < x 10 )               // expect: true
    ( nurl_print_bool & ( noted F ) ( noted T ) )    // expect: false
    ( nurl_print_bool | ( noted T ) ( noted T ) )    // expect: true
    ( nurl_print_bool == ! ( noted F ) T )           // expect: true
    ( nurl_print_int calls )                         // expect: 3

    // Operands go from left to right.
    ( nurl_print_int - ( next ) * 10 ( next ) )      // expect: -46
    ( nurl_print_int + calls ( next ) )              // expect: 11
    ( nurl_print_bool > ( next ) ( next ) )          // expect: false
    : ~ i y 1
    ( nurl_print_int + y { = y 10  y } )             // expect: 11
    ^ 0
}
