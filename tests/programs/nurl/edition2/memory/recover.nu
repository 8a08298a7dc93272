// edition 2
$ `stdlib/std/panic.nu`
$ `stdlib/core/option.nu`

: Bomb { String name  b is_armed }
% Drop Bomb {
    @ drop Bomb self → v {
        ( nurl_print ( nurl_str_cat `-` ( string_data . self name ) ) )
        ? . self is_armed ( panic ( nurl_str_cat `drop of ` ( string_data . self name ) ) ) {}
    }
}

@ bomb s name b is_armed → Bomb { @ Bomb { ( string_from name ) is_armed } }
@ armed s name → Bomb { ( bomb name != 0 ( strcmp name `a` ) ) }
@ keep sink Bomb first i second → v {}
@ divide i left i right → i { / left right }

@ attempt ( @ v ) body → v {
    ?? ( recover body ) {
        T _ → ( nurl_println ` ok` )
        F info → ( nurl_println ( nurl_str_cat ` ` ( string_data . info msg ) ) )
    }
}

@ deep i depth → v {
    : Bomb held ( bomb ( nurl_str_int depth ) F )
    ; { ( nurl_print `;` ) }
    ? == depth 0 ( panic `bottom` ) ( deep - depth 1 )
    ( nurl_print `not reached` )
}

@ result_is_dropped → Bomb {
    : Bomb local ( bomb `a` T )
    ^ ( bomb `result` F )
}

@ elements → v {
    : ( Vec Bomb ) bombs ( vec_new [Bomb] )
    ~ name [ s | `a` `b` `c` ] { ( vec_push [Bomb] bombs ( armed name ) ) }
}

@ in_defer → v {
    : Bomb outer ( bomb `outer` F )
    ; { ( nurl_print `;` ) }
    ; {
        : Bomb inner ( bomb `inner` F )
        ( attempt \ → v { ( panic `nested` ) } )
        ( panic `second` )
    }
    ( panic `first` )
}

@ main → v {
    ( attempt \ → v { ( bomb `a` F ) } )                         // expect: -a ok
    ( attempt \ → v { ( deep 2 ) } )                             // expect: ;-0;-1;-2 bottom
    ( attempt \ → v { ( keep ( bomb `a` F ) ( divide 1 0 ) ) } ) // expect: -a division by zero
    ( attempt \ → v { ( result_is_dropped ) } )                  // expect: -a-result drop of a
    ( attempt \ → v { ( elements ) } )                           // expect: -a-b-c drop of b
    ( attempt \ → v { ( in_defer ) } )                           // expect:  nested
    // expect: -inner;-outer first
    : ~ String progress ( string_from `none` )
    ( attempt \ → v {
        = progress ( string_from `some` )
        ( vec_at [i] ( vec_iota 0 2 ) 5 )
        = progress ( string_from `all` )
    } ) // expect:  index out of bounds: the index is 5 but the length is 2
    ( nurl_println ( string_data progress ) )                    // expect: some

    // Without a `recover` nothing is dropped, and the place is that of the call.
    : Bomb last ( bomb `last` F )
    ( opt_expect [i] @ ?i { F } `the end` ) // stderr: recover.nu:71: error: panic: the end
    // exit: 101
}
