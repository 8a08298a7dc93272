$ `stdlib/std/sort`
$ `stdlib/std/cmp`

// Its fields are named like the library's variables.
: Cell { i index  i first }

@ show ( Vec i ) vec → v {
    ( vec_each [i] vec \ i n → v { ( printf `%ld ` n ) } )
    ( printf `of %ld\n` ( vec_cap [i] vec ) )
}

@ show_and_free ( Vec i ) vec → v { ( show vec )  ( vec_free [i] vec ) }
@ or_none ?i option → i { ( opt_unwrap_or [i] option -1 ) }
@ is_odd i n → b { == % n 2 1 }
@ same i a i b → b { == a b }

@ main → i {
    : ( Vec i ) v ( vec_new [i] )
    ( show v )                                             // expect: of 0
    ( printf `%d %ld\n` ( vec_is_empty [i] v ) ( or_none ( vec_pop [i] v ) ) ) // expect: 1 -1
    ~ n [ i | 1 2 3 4 5 ] { ( vec_push [i] v n ) }
    ( printf `%d%d%d%d%d%d\n` ( vec_insert [i] v 1 9 ) ( vec_insert [i] v 7 9 ) ( vec_set [i] v 0 8 ) ( vec_set [i] v -1 8 )
        ( vec_swap [i] v 2 5 ) ( vec_swap [i] v 2 6 ) )    // expect: 101010
    ( show v )                                             // expect: 8 9 5 3 4 2 of 8
    ( printf `%ld %ld %ld %ld\n` ( or_none ( vec_remove [i] v 1 ) ) ( or_none ( vec_remove [i] v 5 ) )
        ( or_none ( vec_pop [i] v ) ) ( or_none ( vec_get [i] v 3 ) ) ) // expect: 9 -1 2 4
    ( vec_reverse [i] v )
    ( vec_extend [i] v v )
    ( vec_reserve [i] v 9 )
    ( show v )                                             // expect: 4 3 5 8 4 3 5 8 of 32
    ( printf `%d%d\n` ( vec_set_len [i] v 33 ) ( vec_set_len [i] v 4 ) ) // expect: 01
    ( vec_shrink_to_fit [i] v )
    ( show v )                                             // expect: 4 3 5 8 of 4

    ( show_and_free ( vec_map [i i] v \ i n → i { * n n } ) ) // expect: 16 9 25 64 of 4
    ( show_and_free ( vec_filter [i] v is_odd ) )          // expect: 3 5 of 4
    ( show_and_free ( vec_iota 2 5 ) )                     // expect: 2 3 4 of 3
    ( nurl_print_str ( vec_fold [i s] v `` \ s text i n → s { ( nurl_str_cat text ( nurl_str_int n ) ) } ) ) // expect: 4358
    ( printf `%ld %ld %d%d%d%d\n` ( or_none ( vec_find [i] v is_odd ) ) ( or_none ( vec_index_of [i] v 5 same ) )
        ( vec_any [i] v is_odd ) ( vec_all [i] v is_odd ) ( vec_contains [i] v 7 same ) ( vec_eq [i] v v same ) )
    // expect: 3 2 1001

    // 7919 is prime to 1000, so these are 0 to 999 twice over.
    ( vec_clear [i] v )
    : ~ i n 0
    ~ < n 2000 { ( vec_push [i] v % * n 7919 1000 )  = n + n 1 }
    ( sort_by [i] v \ i a i b → i { -1 } )
    ( sort_by [i] v cmp_int )
    ~ & > n 0 == ( or_none ( vec_get [i] v - n 1 ) ) / - n 1 2 { = n - n 1 }
    ( printf `%ld %ld %ld\n` n / ( or_none ( binary_search [i] v 77 cmp_int ) ) 2 ( or_none ( binary_search [i] v 1000 cmp_int ) ) )
    // expect: 0 77 -1
    ( vec_free [i] v )

    : ( Vec Cell ) cells ( vec_with_cap [Cell] 2 )
    ~ k [ i | 3 1 2 ] { ( vec_push [Cell] cells @ Cell { k * k 10 } ) }
    ( sort_by [Cell] cells \ Cell a Cell b → i { ( cmp_int . a index . b index ) } )
    ( vec_swap [Cell] cells 0 1 )
    ( vec_free_with [Cell] cells \ Cell cell → v { ( printf `%ld;` . cell first ) } )
    ( nurl_print `\n` )                                    // expect: 20;10;30;

    ( printf `%ld %ld %ld %ld %ld %g %g %g\n` ( cmp_float 1.0 2.0 ) ( cmp_str `b` `a` ) ( min_i 1 2 ) ( max_i 1 2 ) ( clamp_i 9 0 5 )
        ( min_f 1.0 2.0 ) ( max_f 1.0 2.0 ) ( clamp_f -1.0 0.5 5.0 ) ) // expect: -1 1 1 2 5 1 2 0.5
    ( printf `%s%s%s\n` ( min_by [s] `b` `a` cmp_str ) ( max_by [s] ( nurl_str_int 9 ) `1` cmp_str ) ( clamp_by [s] `z` `a` `m` cmp_str ) )
    // expect: a9m
    ^ 0
}
