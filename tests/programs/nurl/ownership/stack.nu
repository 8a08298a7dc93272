// Closures and small slices stay on the stack unless they can outlive their block or its round.
@ call (@ s) action → s { ( action ) }
@ second [i pair → i { . pair - 2 1 }
@ sum_down i n → i { : [i own [ i | 0 n ]  ? == n 0 0 + ( sum_down - n 1 ) ( second own ) }

@ main → v {
    : ~ [i first [ i | ]
    : ~ (@ s) earliest \ → s { `` }
    ~ round [ i | 1 2 3 ] {
        : s text ( nurl_str_int round )
        : [i kept [ i | 0 round ]
        : [i deferred [ i | 0 * round 10 ]
        : named \ → s { text }
        ? == round 1 { = first kept  = earliest named  ; { ( nurl_print_int ( second deferred ) ) } } {}
        ( nurl_print ( call \ → s { text } ) )
    }
    ( printf ` %ld %s\n` ( second first ) ( earliest ) ) // expect: 123 1 1

    : leaves { : s inner ( nurl_str_int 4 )  \ → s { inner } }
    : ~ s replaced ( nurl_str_int 5 )
    : sees \ → s { replaced }
    = replaced ( nurl_str_int 6 )
    ( printf `%s %s %ld\n` ( leaves ) ( sees ) ( sum_down 4 ) ) // expect: 4 5 10
}                                                               // expect: 10
