// An implicit drop is a call like any other: what it keeps stays alive, and so does what was read
// before it overwrote something.
$ `stdlib/core/vec`

@ text i n → s { ( nurl_str_int n ) }

// ── A drop that overwrites an element ──

: Eraser { [s lines }
% Drop Eraser { @ drop Eraser self → v { = . . self lines 0 ( text 0 ) } }
: | Tool { Idle  Erasing Eraser }
: Box [A] { A content }
: | Switch { Off  On [s }
% Drop Switch { @ drop Switch self → v { ?? self { On lines → { = . lines 0 `off` }  Off → {} } } }

@ erase_later [s lines → v { : Eraser eraser @ Eraser { lines } }

@ operands → v {
    : i k 0
    : [s lines [ s | ( text 11 ) ]
    ( printf `%s %s ` . lines k { : Eraser local @ Eraser { lines }  `local` } )
    = . lines k ( text 12 )
    ( printf `%s %ld ` . lines k . . @ Eraser { lines } lines length )
    = . lines k ( text 13 )
    ( printf `%s %s ` . lines k { @ ( Box Tool ) { @ Tool { Erasing @ Eraser { lines } } }  `nested` } )
    = . lines k ( text 14 )
    ( printf `%s %s ` . lines k { [ Eraser | @ Eraser { lines } ]  `element` } )
    = . lines k ( text 15 )
    ( printf `%s %s ` . lines k { @ Switch { On lines }  `enum` } )
    = . lines k ( text 16 )
    ( printf `%c ` . . lines k { @ Eraser { lines }  1 } )
    ( erase_later lines )
    ( nurl_print_str . lines k )
}

// ── A drop that keeps a field ──

: ~ s last_closed ``
: Door { s name }
% Drop Door { @ drop Door self → v { = last_closed . self name } }

@ rename s name → v { : Door door @ Door { `unnamed` }  = . door name name }

: Receipt [A] { A item  [A drawer }
% Drop [A] ( Receipt A ) { @ drop ( Receipt A ) self → v { = . . self drawer 0 . self item } }

@ file [A] A item [A drawer → v { @ ( Receipt A ) { item drawer } }

@ fields → v {
    ( rename ( text 21 ) )
    : i k 0
    : [s names [ s | `` ]
    ( file [s] ( text 22 ) names )

    // Neither the slice nor the closure can stay on the stack.
    : [[i rows [ [i | [ i | ] ]
    : [(@ i) actions [ (@ i) | \ → i { 0 } ]
    ~ round [ i | 23 99 ] {
        : [i row [ i | 0 round ]
        : action \ → i { + round 1 }
        ? == round 23 { ( file [[i] row rows )  ( file [(@ i)] action actions ) } {}
    }
    : action . actions k
    ( printf `%s %s %ld %ld\n` last_closed . names k . . rows k + k 1 ( action ) )
}

// ── A drop that stores in a container ──

: Visit { s guest  ( Vec s ) book }
% Drop Visit { @ drop Visit self → v { ( vec_push [s] . self book . self guest ) } }

@ visit s guest ( Vec s ) book → v { ; { @ Visit { guest book } } }

@ containers → v {
    : ( Vec s ) book ( vec_new [s] )
    ( visit ( text 31 ) book )
    { : s named ( text 32 )  ( visit named book ) }
    ( vec_free_with [s] book \ s guest → v { ( printf `%s;` guest )  ( nurl_free guest ) } )
    ( nurl_print_str `` )
}

@ main → v {
    ( operands )   // expect: 11 local 12 1 13 nested 14 element 15 enum 6 0
    ( fields )     // expect: 21 22 23 24
    ( containers ) // expect: 31;32;
}
