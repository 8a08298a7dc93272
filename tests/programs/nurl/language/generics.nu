: Point { i x  i y }
: Pair [A B] { A first  B second }
: List [T] { T head  *( List T ) tail }

@ main → i {
    ( nurl_print_int ( id [i] 42 ) )                       // expect: 42
    ( nurl_print_str ( id [s] ( nurl_str_int 43 ) ) )      // expect: 43
    ( nurl_print_int . ( id [?i] @ ?i { T 44 } ) 1 )       // expect: 44
    : (@ i i) same ( id [(@ i i)] \ i n → i { n } )
    ( nurl_print_int ( same 45 ) )                         // expect: 45
    ( nurl_print_int ( first [i] [ i | 46 ] ) )            // expect: 46
    ( run [v] \ → v { ( nurl_print_int 47 ) } )            // expect: 47

    : *Point points ( alloc [Point] 16 )
    = . points 15 @ Point { 1 2 }
    ( nurl_print_int . . points 15 y )                     // expect: 2
    ( nurl_free points )

    : ( Pair s ( Pair i f ) ) nested @ ( Pair s ( Pair i f ) ) { `key` @ ( Pair i f ) { 3 0.5 } }
    : swapped ( swap [s ( Pair i f )] nested )
    ( nurl_print_int . . swapped first first )             // expect: 3
    ( nurl_print_str . swapped second )                    // expect: key

    : *( List i ) last ( alloc [( List i )] 1 )
    = . last 0 @ ( List i ) { 2 0 }
    ( nurl_print_int ( length [i] @ ( List i ) { 1 last } ) ) // expect: 2
    ( nurl_free last )
    // `T` is a type where a type belongs, and true elsewhere.
    ( nurl_print_bool ( always [Point] @ Point { 0 0 } ) ) // expect: true
    ^ 0
}

@ id [T] T x → T { ^ x }
@ alloc [T] i count → *T { # *T ( nurl_alloc * count Z T ) }
@ first [Item] [Item items → Item { : Item found . . items ptr 0  found }
@ run [R] (@ R) action → R { : R result ( action )  result }
@ swap [A B] ( Pair A B ) pair → ( Pair B A ) { @ ( Pair B A ) { . pair second . pair first } }
@ length [T] ( List T ) list → i { ? == . list tail 0 1 + 1 ( length [T] . . list tail 0 ) }
@ always [T] T x → b { : T copy x  T }
