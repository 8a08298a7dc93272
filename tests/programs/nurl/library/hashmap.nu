$ `stdlib/std/hashmap`
$ `stdlib/core/option`
$ `stdlib/core/result`

@ or_none ?i option → i { ( opt_unwrap_or [i] option -1 ) }
@ identity i n → i { n }
@ show i n → v { ( printf `%ld;` n ) }

@ maps → v {
    : ( HashMap s i ) ages ( map_new [s i] )
    ( printf `%d %ld %ld\n` ( map_is_empty [s i] ages ) ( map_cap [s i] ages ) ( or_none ( map_get [s i] ages `ann` hash_string eq_string ) ) )
    // expect: 1 0 -1
    ( map_set [s i] ages `ann` 30 hash_string eq_string )
    ( map_set [s i] ages `bob` 40 hash_string eq_string )
    ( printf `%ld %ld %ld %d\n` ( or_none ( map_set [s i] ages `ann` 31 hash_string eq_string ) )
        ( or_none ( map_remove [s i] ages `bob` hash_string eq_string ) ) ( or_none ( map_remove [s i] ages `bob` hash_string eq_string ) )
        ( map_contains [s i] ages ( nurl_str_cat `a` `nn` ) hash_string eq_string ) )
    // expect: 30 40 -1 1
    ( map_each [s i] ages \ s name i age → v { ( printf `%s=%ld\n` name age ) } ) // expect: ann=31
    ( map_free [s i] ages )
    ( printf `%ld %ld\n` ( hash_string `ab` ) ( hash_int 2 ) )                    // expect: 5863208 5308871522

    // 1 and 9 collide, and the sixth entry doubles the table.
    : ( HashMap i i ) map ( map_with_cap [i i] 5 identity )
    ~ key [ i | 9 1 7 -1 4 ] { ( map_set [i i] map key * key 10 identity eq_int ) }
    ( vec_free_with [i] ( map_keys [i i] map ) show ) ( nurl_print_int ( map_cap [i i] map ) )   // expect: -1;9;1;4;7;8
    ( map_set [i i] map 2 20 identity eq_int )
    ( vec_free_with [i] ( map_values [i i] map ) show ) ( nurl_print_int ( map_cap [i i] map ) ) // expect: 10;20;40;70;90;-10;16
    ( nurl_print_int ( map_fold [i i i] map 0 \ i sum i key i value → i { + sum key } ) )        // expect: 22

    : next ( map_iter [i i] map )
    ~ ?? ( next 0 ) { T entry → { ( show ( pair_first [i i] entry ) ) T }  F → F } {}
    ( nurl_print_bool ( opt_is_none [( Pair i i )] ( next 1 ) ) )                 // expect: 1;2;4;7;9;-1;true

    // Entries that come and go do not grow it for ever.
    : ~ i key 100
    ~ < key 50000 { ( map_set [i i] map key 0 hash_int eq_int )  ( map_remove [i i] map key hash_int eq_int )  = key + key 1 }
    ( printf `%ld %ld\n` ( map_len [i i] map ) ( map_cap [i i] map ) )            // expect: 6 1024
    ( map_free [i i] map )
}

@ combinators → v {
    : ?i some @ ?i { T 4 }
    : halve \ i n → ?i { @ ?i { == % n 2 0 / n 2 } }
    ( printf `%d %s %ld\n` ( opt_is_some [i] some ) ( opt_unwrap_or [s] ( opt_map [i s] some nurl_str_int ) `` )
        ( or_none ( opt_and_then [i i] ( opt_and_then [i i] ( halve 4 ) halve ) halve ) ) )      // expect: 1 4 -1

    : ! i s good @ ! i s { T 2 }
    : ! i s bad ( res_and_then [i i s] good \ i n → ! i s { @ ! i s { F ( nurl_str_int * n 100 ) } } )
    ( printf `%d%d %ld %ld %ld\n` ( res_is_ok [i s] good ) ( res_is_err [i s] bad ) ( res_unwrap_or [i s] bad 7 )
        ( res_unwrap_or [i s] ( res_map [i i s] good \ i n → i { + n 1 } ) 7 )
        ?? ( res_map_err [i s i] bad nurl_str_len ) { T → 0  F length → length } )               // expect: 11 7 3 3

    : ( Pair i s ) pair ( pair_new [i s] 1 ( nurl_str_int 2 ) )
    ( printf `%s %d ` ( pair_second [i s] pair ) ( pair_eq [i s] pair pair eq_int eq_string ) )
    ( pair_free_a [i s] pair show )
    ( pair_free_b [i s] pair nurl_print )
    ( pair_free_with [i s] pair show nurl_print_str )                                            // expect: 2 1 1;21;2
}

@ main → v { ( maps ) ( combinators ) }
