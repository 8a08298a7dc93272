: ~ i shared 0
: Button { s label  (@ v i) pressed }
: Box [A] { A content }

@ apply (@ i i) change i value → i { ( change value ) }
@ adder i x → (@ i i) { \ i y → i { + x y } }
@ compose (@ i i) first (@ i i) second → (@ i i) { \ i n → i { ( second ( first n ) ) } }
@ triple i n → i { * n 3 }

@ main → i {
    : (@ i i) square \ i x → i { * x x }
    ( nurl_print_int ( square 7 ) )                          // expect: 49
    : s msg `captured\n`
    : (@ v) printer \ → v { ( nurl_print msg ) }
    ( printer )                                              // expect: captured

    : (@ i i) chain ( compose ( adder 1 ) ( compose square triple ) )
    ( nurl_print_int ( apply chain 2 ) )                     // expect: 27
    : to_text nurl_str_int
    ( nurl_print_str ( to_text 5 ) )                         // expect: 5

    // Captures are copies, made at creation. A write to one lasts until its call ends.
    : ~ i count 1
    : bump \ → i { = shared + shared 1  = count + count 1 }
    = count 100
    ( nurl_print_int + ( bump ) ( bump ) )                   // expect: 4
    ( nurl_print_int + count shared )                        // expect: 102

    : curried \ i a → (@ (@ i) i) { \ i b → (@ i) { \ → i { + count + a b } } }
    : middle ( curried 20 )
    : inner ( middle 3 )
    ( nurl_print_int ( inner ) )                             // expect: 123

    // `^` leaves the closure, not the function around it.
    : clamp \ i n → i { ? < n 0 { ^ 0 } {}  n }
    ( nurl_print_int ( clamp -4 ) )                          // expect: 0

    : Button button @ Button { `ok` \ i times → v { ( nurl_print_int * times count ) } }
    : pressed . button pressed
    ( pressed 2 )                                            // expect: 200
    : read \ Button b ( Box i ) box → i { + ( nurl_str_len . b label ) . box content }
    : unbox \ ( Box i ) box → i { . box content }
    ( nurl_print_int ( read button @ ( Box i ) { ( unbox @ ( Box i ) { 5 } ) } ) ) // expect: 7
    : ~ i total 0
    ~ step [ (@ i i) | square triple ( adder 5 ) ] { = total + total ( step 4 ) }
    ( nurl_print_int total )                                 // expect: 37
    ^ 0
}
