@ sign i x → s { ? > x 0 `positive` `non-positive` }

@ grade i score → s {
    ? >= score 90 `A`
    ? >= score 80 `B`
    `C`
}

@ first_square_above i limit → i {
    : ~ i n 0
    ~ T {
        ? > * n n limit { ^ * n n } {}
        = n + n 1
    }
}

@ early i n → v {
    ? < n 0 { ^ {} } {}
    ( nurl_print_int n )
}

@ checked i n → i { : i half ? == % n 2 0 / n 2 ^ -1  + half 100 }
@ primes → [i { [ i | 2 3 5 ] }
: Bag { [s words }

@ main → v {
    ( nurl_print_str ( sign 3 ) )                  // expect: positive
    ( nurl_print_str ( sign 0 ) )                  // expect: non-positive
    ( nurl_print_str ( nurl_str_cat3 ( grade 95 ) ( grade 85 ) ( grade 5 ) ) ) // expect: ABC
    ? > 1 0 { ( nurl_print `+\n` ) } {}            // expect: +
    ? 7 ( nurl_print_str `truthy` ) 0              // expect: truthy
    ( nurl_print_int ( first_square_above 50 ) )   // expect: 64
    ( early -1 )
    ( early 4 )                                    // expect: 4
    ( nurl_print_int + ( checked 8 ) ( checked 9 ) ) // expect: 103

    // A block gives its last value, and `:` and `=` give what they store.
    : ~ i total { : i a 2  : i b 3  * a b }
    ( nurl_print_int { = total + total 1 } )       // expect: 7
    ( nurl_print_int { : i last 9 } )              // expect: 9

    : [i nums [ i | 10 20 30 ]
    ~ val nums { = total + total val }
    ~ p ( primes ) { = total + total p }
    ~ v [ i | ] { = total 0 }
    ( nurl_print_int total )                       // expect: 77
    : Bag bag @ Bag { [ s | `a` `b` `\n` ] }
    ~ w . bag words { ( nurl_print w ) }           // expect: ab

    // The condition runs once a round.
    : ~ i tests 0
    ~ < { = tests + tests 1 } 4 {}
    ( nurl_print_int tests )                       // expect: 4
    : ~ i left 2
    ~ left { = left - left 1 }

    // Without a block, `~` is a complement.
    ~ left
    ( nurl_print_int { ~ left } )                  // expect: -1
}
