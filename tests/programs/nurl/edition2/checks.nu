// edition 2
// Each check of an operation is a panic that can be recovered from.

$ `stdlib/core/string`
$ `stdlib/std/panic`

@ attempt ( @ v ) action → v {
    ?? ( recover action ) {
        T → ( nurl_println `fine` )
        F failure → ( nurl_println ( string_data . failure msg ) )
    }
}

@ main → v {
    : i zero ( nurl_str_len `` )
    : i8 least -128
    : i8 minus_one - zero 1
    ( attempt \ → v { % 1 zero } )            // expect: remainder by zero
    ( attempt \ → v { / least minus_one } )   // expect: division overflow
    ( attempt \ → v { % least -1 } )          // expect: remainder overflow
    ( attempt \ → v { << least minus_one } )  // expect: shift amount out of range
    ( attempt \ → v { >> least # i8 + zero 7 } ) // expect: fine
    ( attempt \ → v { # u + 256.0 # f zero } ) // expect: float-to-integer conversion out of range
    ( attempt \ → v { # i / 0.0 # f zero } )  // expect: float-to-integer conversion out of range

    : [[i grid [ [i | [ i | 1 2 3 ] [ i | 4 ] ]
    ( attempt \ → v { ( nurl_print_int . . grid zero + zero 2 ) } ) // expect: 3fine
    ( attempt \ → v { . . grid + zero 2 zero } )
    // expect: index out of bounds: the index is 2 but the length is 2
    ( attempt \ → v { = . . grid + zero 1 - zero 1 0 } )
    // expect: index out of bounds: the index is -1 but the length is 1
}
