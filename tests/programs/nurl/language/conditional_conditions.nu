// Any expression is a condition, also one that starts with `?` itself.
@ sign i n → i { ? ? < n 0 F T ? ? == n 0 T F 0 1 -1 }

@ is_some ?i value → i { ? ?? value { T _ → T  F → F } 1 0 }

@ main → v {
    ( printf `%ld %ld %ld\n` ( sign -4 ) ( sign 0 ) ( sign 4 ) )              // expect: -1 0 1
    ( printf `%ld %ld\n` ( is_some @ ?i { T 5 } ) ( is_some @ ?i { F } ) )    // expect: 1 0
    ( nurl_print_int ? F 1 ?? T { T → 2  F → 3 } )                            // expect: 2
}
