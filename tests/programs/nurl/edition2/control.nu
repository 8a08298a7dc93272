// edition 2
// Jumps, matches, results and tail calls.

: i SEVENTEEN 17
: | Season { Spring  Summer  Autumn  Winter }
: | Event { Move i i  Key u  Idle }

@ show i n → v { ( nurl_print_int n ) ( nurl_print ` ` ) }
@ end → v { ( nurl_println `.` ) }

@ first_square_over i limit → i {
    : ~ i n 0
    ~ T {
        = n + n 1
        ? > * n n limit { break } {}
    }
    n
}

@ greet b is_shy → v {
    ? is_shy { ^ } {}
    ( nurl_print `hello ` )
    ^ v
}

@ name i16 code → s {
    ?? code { 0 → `zero`  -1 → `minus one`  0x10 | SEVENTEEN → `teen`  _ → `other` }
}
@ is_warm Season season → b { ?? season { Spring | Summer → T  Autumn | Winter → F } }

@ describe Event event i limit → s {
    ?? event {
        Move x y ? == x y → `diagonal`
        Move 0 y ? > y limit → `far up`
        Move x _ ? > x 0 → `right`
        Move _ _ → `elsewhere`
        Key code ? == code 255 → `last key`
        _ → `nothing`
    }
}

@ reset inout Event event → b { = event Idle  T }

@ halve i n → !i s { ? == % n 2 0 @ !i s { T / n 2 } @ !i s { F `odd` } }
@ check i n → !v i { ? > n 0 @ !v i { T 0 } @ !v i { F n } }

@ sum_to i n i total → i {
    ? == n 0 { ^ total } {}
    ^ ( sum_to - n 1 + total n )
}
@ gcd i a i b → i { ? == b 0 a ( gcd b % a b ) }
@ count_down i n → v {
    ? == n 0 { ^ } {}
    ^ ( count_down - n 1 )
}

@ main → i {
    ~ row [ i | 1 2 3 4 ] {
        ? == row 2 { continue } {}
        : ~ i column 0
        ~ < column 9 {
            = column + column 1
            ?? column { 2 → continue  4 → break }
            ( show + * row 10 column )
        }
        ? == row 3 break {}
    }
    ( show ( first_square_over 50 ) ) ( end ) // expect: 11 13 31 33 8 .
    ( greet T ) ( greet F ) ( end )           // expect: hello .

    ~ code [ i16 | 0 65535 17 5 ] { ( nurl_println ( name code ) ) }
    // expect: zero
    // expect: minus one
    // expect: teen
    // expect: other
    ( show ( is_warm Summer ) ) ( show ( is_warm Autumn ) ) ( end ) // expect: 1 0 .
    ( nurl_println ( describe @ Event { Move 2 2 } 5 ) ) // expect: diagonal
    ( nurl_println ( describe @ Event { Move 0 9 } 5 ) ) // expect: far up
    ( nurl_println ( describe @ Event { Move 0 4 } 5 ) ) // expect: elsewhere
    ( nurl_println ( describe @ Event { Key 255 } 5 ) )  // expect: last key
    ( nurl_println ( describe @ Event { Key 1 } 5 ) )    // expect: nothing
    : ~ Event event @ Event { Move 3 4 }
    ?? event { Move x _ ? ( reset event ) → ( nurl_println_int x )  _ → {} } // expect: 3

    : good ( halve 8 )
    : bad ( halve 7 )
    ( show . good 0 ) ( show . good 1 ) ( show . bad 0 ) ( show . bad 1 ) ( nurl_println . bad 2 )
    // expect: 1 4 0 0 odd
    ?? . good 0 { T n → ( show n )  F _ → {} }
    ?? ( check -3 ) { T → {}  F n → ( show n ) }
    ( end ) // expect: 4 -3 .

    ( count_down 10000000 )
    ( show ( sum_to 10000000 0 ) ) ( show ( gcd 1071 462 ) ) ( end ) // expect: 50000005000000 21 .
    0
}
