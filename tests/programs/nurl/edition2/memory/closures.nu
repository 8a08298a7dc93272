// edition 2
$ `stdlib/core/string.nu`

% Shape [S] { @ area S self → i  @ title S self → String }
: Square { String name  i side }
% Shape Square {
    @ area Square self → i { * . self side . self side }
    @ title Square self → String { . self name }
}
% Shape i {
    @ area i self → i { self }
    @ title i self → String { ( string_from `number` ) }
}
: Button { ( @ i ) on_click }

@ square i side → %Shape { ( dyn Shape @ Square { ( string_from `square` ) side } ) }
@ twice ( @ v ) action → v { ( action ) ( action ) }
@ measurer String text → ( @ i ) { ^ \ → i { ( string_len text ) } }
@ greeter i number → ( @ s ) {
    : s text ( nurl_str_int number )
    ^ \ → s { ( nurl_str_cat `hello ` text ) }
}
@ area_of sink %Shape shape → ( @ i ) { ^ \ → i { ( area shape ) } }
@ button ( @ i ) on_click → Button { @ Button { on_click } }
@ click Button button → v {
    : ( @ i ) action . button on_click
    ( nurl_println_int ( action ) )
}

@ main → v {
    // A closure that stays in its frame shares what it captures.
    : ( Vec i ) numbers ( vec_new [i] )
    : ~ String log ( string_from `>` )
    ( twice \ → v {
        ( vec_push [i] numbers 1 )
        = log ( string_concat log log )
    } )
    ( nurl_println ( string_data log ) ) // expect: >>>>

    // One that is stored has a copy.
    : Button counter @ Button { \ → i { ( vec_len [i] numbers ) } }
    ( vec_clear [i] numbers )
    ( click counter )                    // expect: 2
    ( click ( mem_dup counter ) )        // expect: 2
    ( click ( button ( measurer ( string_from `three` ) ) ) ) // expect: 5
    : ( @ s ) greet ( greeter 7 )
    ( nurl_println ( greet ) )           // expect: hello 7

    // Copies of a closure share a capture that cannot be copied.
    : Button measured ( button ( area_of ( square 3 ) ) )
    ( click ( mem_dup measured ) )       // expect: 9

    : ( Vec ( @ i ) ) steps ( vec_new [( @ i )] )
    ~ word ( string_split ( string_from `a bb` ) ` ` ) {
        ( vec_push [( @ i )] steps \ → i { ( string_len word ) } )
    }
    ~ step steps { ( nurl_println_int ( step ) ) } // expect: 1
    // expect: 2

    : ( Vec %Shape ) shapes ( vec_new [%Shape] )
    ( vec_push [%Shape] shapes ( square 4 ) )
    ( vec_push [%Shape] shapes ( dyn Shape 5 ) )
    ~ shape shapes {
        ( nurl_print ( string_data ( title shape ) ) )
        ( nurl_println_int ( area shape ) )
    }
    // expect: square16
    // expect: number5
}
