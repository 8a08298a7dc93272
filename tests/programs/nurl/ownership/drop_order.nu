// When a `drop` method runs, on every way out of a scope.
: Guard { i id }
% Drop Guard { @ drop Guard self → v { ( nurl_print ( nurl_str_cat ( nurl_str_int . self id ) ` ` ) ) } }

: Outer { s name  Guard first  Guard second }
% Drop Outer { @ drop Outer self → v { ( nurl_print . self name ) } }

: | Slot { Vacant  Filled Guard }

@ guard i id → Guard { @ Guard { id } }
@ say s text → v { ( nurl_print text ) }
@ use Guard g → v { ( say `use ` ) }
@ pass Guard g → Guard { g }

@ scopes → v {
    : Guard a ( guard 1 )
    { : Guard b ( guard 2 )  : Guard c ( guard 3 ) }
    ? T { : Guard d ( guard 4 ) } {}
    : ~ i n 5
    ~ < n 7 { : Guard e ( guard n )  = n + n 1 }
    : Guard f ( guard 7 )
    ( say `end ` )
}

@ returns b early → Guard {
    : Guard a ( guard 1 )
    : Guard b ( guard 2 )
    ~ n [ i | 3 ] { : Guard c ( guard n )  ? early { ^ a } {} }
    b
}

@ tries ?i option → ?Outer {
    : Guard a ( guard 1 )
    ; { ( say `defer ` ) }
    { : Guard b ( guard 2 )  @ ?Outer { T @ Outer { `outer ` ( guard 3 ) ( guard \ option ) } } }
}

@ assigns → v {
    : ~ Guard a ( guard 1 )
    = a { ( say `new ` )  ( guard 2 ) }
    = a a
    : Outer o @ Outer { ( nurl_str_cat `outer` ` ` ) ( guard 3 ) ( guard 4 ) }
    = . o first ( guard 5 )
    = . . o second id 6
    ( say `end ` )
}

@ borrows → v {
    : Guard a ( guard 1 )
    { : Guard copy a  : Guard again ( pass a )  : Slot slot @ Slot { Filled a } }
    ( use a )
    : [Guard all [ Guard | ( guard 2 ) ( guard 3 ) ]
    ~ each all { ( use each ) }
    = . all 0 ( guard 4 )
    ( say `end ` )
}

@ temporaries → v {
    ( use ( guard 1 ) )
    ( guard 2 )
    ?? @ Slot { Filled ( guard 3 ) } { Filled g → ( use g )  Vacant → {} }
    : i id . ( guard 4 ) id
    : Guard moved { : Guard inner ( guard 5 )  : Guard other ( guard 6 )  inner }
    { : Guard last ( guard 7 ) }
    ( say `end ` )
}

@ captured → (@ i) { : Guard a ( guard 1 )  \ → i { . a id } }

@ deferred → v {
    : Guard a ( guard 1 )
    { : Guard b ( guard 2 )  : Guard c ( guard 3 )  ; { ( use b ) } }
    ( say `end ` )
}

@ handed_over → v {
    : *Guard raw ( nurl_alloc Z Guard )
    : Guard a ( guard 1 )
    = . raw 0 a
    ( store raw ( guard 2 ) )
    : Guard named ( guard 3 )
    ( store raw named )
    ( nurl_free raw )
}

@ store *Guard raw Guard value → v { = . raw 0 value }

@ main → i {
    ( scopes ) ( say `.\n` )                       // expect: 3 2 4 5 6 end 7 1 .
    { : Guard r ( returns T ) ( say `got ` ) } ( say `.\n` ) // expect: 3 2 got 1 .
    { : Guard r ( returns F ) ( say `got ` ) } ( say `.\n` ) // expect: 3 1 got 2 .
    ( tries @ ?i { F 0 } ) ( say `.\n` )           // expect: 3 2 defer 1 .
    ( tries @ ?i { T 4 } ) ( say `.\n` )           // expect: 2 defer 1 outer 4 3 .
    ( assigns ) ( say `.\n` )                      // expect: new 1 3 end outer 6 5 2 .
    ( borrows ) ( say `.\n` )                      // expect: use use use 2 end 3 4 1 .
    ( temporaries ) ( say `.\n` )                  // expect: use 1 2 use 3 4 6 7 end 5 .
    { : read ( captured )  ( read )  ( say `called ` ) } ( say `.\n` ) // expect: called 1 .
    ( deferred ) ( say `.\n` )                     // expect: 3 end use 2 1 .
    ( handed_over ) ( say `.\n` )                  // expect: 3 .
    ^ 0
}
