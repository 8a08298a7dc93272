// Structs of each size and mix, passed and returned in each order, and built inside conditions.

: Large { i a  i b  i c }
: Small { i a  i b }
: Mixed { f weight  i count }

@ digits Large large Small small i last → i {
    ^ + + * . large c 100 * . small b 10 last
}
@ widen Large large Small small Large other Small rest → Large {
    ^ @ Large { . large a . small a + . other a . rest b }
}
@ heavier Mixed item → Mixed {
    ^ @ Mixed { * . item weight 2.0 + . item count 1 }
}
@ first Small small → i { ^ . small a }
@ noisy i n → i {
    ( nurl_print `evaluated\n` )
    ^ n
}

@ main → i {
    : Large large @ Large { 1 2 3 }
    : Small small @ Small { 4 5 }
    ( nurl_print_int ( digits large small 6 ) )                 // expect: 356
    : Large wide ( widen large small large small )
    ( nurl_print_int ( digits wide small . wide b ) )           // expect: 654
    : apply \ Large l Small s → i { ( digits l s 0 ) }
    ( nurl_print_int ( apply large small ) )                    // expect: 350

    : Mixed item ( heavier @ Mixed { 1.5 7 } )
    ( nurl_print_int + # i . item weight . item count )         // expect: 11

    : ~ i rounds 0
    ~ < ( first @ Small { rounds 0 } ) 3 { = rounds + rounds 1 }
    ( nurl_print_int rounds )                                   // expect: 3
    ( nurl_print_bool & > rounds 5 > ( first @ Small { ( noisy 1 ) 0 } ) 0 ) // expect: false

    : f zero - . item weight 3.0
    : f nan / zero zero
    ( nurl_print_bool ! < nan 1.0 )                             // expect: true
    ( nurl_print_bool | & == rounds 3 <= nan 1.0 == rounds 0 )  // expect: false
    ^ 0
}
