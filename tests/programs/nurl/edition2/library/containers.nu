// Maps, sets, queues, shared values, sorting and iterators, all with elements that own memory.
$ `stdlib/std/set.nu`
$ `stdlib/std/deque.nu`
$ `stdlib/std/sort.nu`
$ `stdlib/std/cmp.nu`
$ `stdlib/std/iter.nu`
$ `stdlib/std/fmt.nu`
$ `stdlib/std/panic.nu`

@ words s text → ( Vec String ) { ( string_split ( string_from text ) ` ` ) }
@ show ( Vec String ) all → v { ( nurl_println ( string_data ( string_join all ` ` ) ) ) }
@ text_of i number → String { ( string_from ( nurl_str_int number ) ) }

@ show_numbers ( Vec i ) all → v {
    ( show ( vec_map [i String] all \ i number → String { ( text_of number ) } ) )
}

@ maps → v {
    : ( @ i String ) hash \ String key → i { ( hash_string ( string_data key ) ) }
    : ( @ b String String ) same \ String left String right → b { ( string_eq left right ) }
    : ( HashMap String String ) marks ( map_new [String String] )
    : ( Vec String ) line ( words `to be or not to be that is the question` )
    ~ word line {
        : String more ( string_from `x` )
        ?? ( map_get [String String] marks word hash same ) {
            T old → ( string_append more old )
            F → {}
        }
        ( map_set [String String] marks word more hash same )
    }
    ( nurl_println_int ( hash_string `a` ) ) // expect: 95981224952210306
    ( show ( map_keys [String String] marks ) ) // expect: question the or to not that is be
    : ( HashMap String String ) copy ( map_clone [String String] marks )
    ?? ( map_remove [String String] marks ( string_from `be` ) hash same ) {
        T mark → ( nurl_println ( string_data mark ) ) // expect: xx
        F → {}
    }
    : i marked ( map_fold [String String i] copy 0 \ i sum String _ String mark → i {
        + sum ( string_len mark )
    } )
    : i left ( iter_count [( Pair String String )] ( map_iter [String String] marks ) )
    ( println_fmt2 `{} {}` ( nurl_str_int marked ) ( nurl_str_int left ) ) // expect: 10 7

    : ( Set String ) first ( set_new [String] )
    : ( Set String ) second ( set_new [String] )
    ( vec_each [String] line \ String word → v { ( set_add [String] first word hash same ) } )
    ( set_add [String] second ( string_from `or` ) hash same )
    ( set_add [String] second ( string_from `nor` ) hash same )
    ( set_remove [String] first ( string_from `is` ) hash same )
    ( nurl_print_int ( set_len [String] ( set_union [String] first second hash same ) ) )
    ( nurl_print_int ( set_len [String] ( set_intersect [String] first second hash same ) ) )
    ( nurl_println_int ( set_len [String] ( set_diff [String] first second hash same ) ) )
    // expect: 816
}

// A map whose keys come and go stops growing.
@ churn → v {
    : ( @ i i ) hash \ i key → i { ( hash_int key ) }
    : ( @ b i i ) same \ i left i right → b { == left right }
    : ( HashMap i i ) map ( map_new [i i] )
    ( range_each 0 20000 \ i key → v {
        ( map_set [i i] map key key hash same )
        ( map_remove [i i] map - key 2 hash same )
    } )
    ( nurl_print_int ( map_len [i i] map ) )
    ( nurl_println_int - 0 ( map_cap [i i] map ) ) // expect: 2-1024
}

@ queues → v {
    : ( Deque String ) queue ( deque_new [String] )
    ( range_each 0 12 \ i number → v {
        ? == % number 3 0 ( deque_push_front [String] queue ( text_of number ) )
                          ( deque_push_back [String] queue ( text_of number ) )
    } )
    : ( Deque String ) copy ( mem_dup queue )
    ( deque_clear [String] queue )
    ( deque_pop_back [String] copy )
    : ( Vec String ) order ( vec_new [String] )
    ~ > ( deque_len [String] copy ) 1 {
        ( vec_push [String] order ( opt_unwrap [String] ( deque_pop_front [String] copy ) ) )
    }
    ( show order ) // expect: 9 6 3 0 1 2 4 5 7 8
    ( deque_free_with [String] copy \ String last → v { ( string_free last ) } ) // warning: a copy
}

// A short vector keeps its elements beside its state, and a long one elsewhere.
@ growth → v {
    : ( Vec String ) all ( words `a b c d e f g h i j` )
    ( vec_truncate [String] all 2 )
    ( vec_shrink_to_fit [String] all )
    ( vec_append [String] all ( words `k l m n o p q r` ) )
    ( vec_append [String] all ( vec_zeroed [String] 0 ) )
    ( show all ) // expect: a b k l m n o p q r
    : String digits ( string_new )
    ~ number [ i | 0 10 -99 -9223372036854775808 ] { ( string_push_int digits number ) }
    ( string_truncate digits 25 )
    ( nurl_println ( string_data digits ) ) // expect: 010-99-922337203685477580
}

@ sharing → v {
    : ( Rc String ) first ( rc_new [String] ( string_from `old` ) )
    : ( Rc String ) second ( rc_clone [String] first )
    : ( Weak String ) link ( rc_downgrade [String] first )
    ( rc_set [String] first ( string_from `new` ) )
    ( nurl_print_int ( rc_strong [String] first ) )
    ( rc_free [String] first )
    ( nurl_println ( string_data ( rc_get [String] second ) ) ) // expect: 2new
    ?? ( weak_upgrade [String] link ) { T _ → ( nurl_print `alive ` )  F → {} }
    ( rc_free [String] second )
    ?? ( weak_upgrade [String] link ) { T _ → {}  F → ( nurl_println `gone` ) }
    // expect: alive gone
}

@ sorting → v {
    : ( @ i String String ) order \ String left String right → i { ( cmp_string left right ) }
    : ( Vec String ) all ( vec_new [String] )
    ( range_each 0 500 \ i k → v { ( vec_push [String] all ( text_of + 1000 % * k 377 250 ) ) } )
    // An order that makes every pivot the worst, and one that panics, lose no element.
    ( sort_by [String] all \ String _ String _ → i { -1 } )
    : ~ i calls 0
    ( recover \ → v {
        ( sort_by [String] all \ String left String right → i {
            = calls + calls 1
            ? == calls 900 ( panic `enough` ) {}
            ( order left right )
        } )
    } )
    ( sort_by [String] all order )
    : ~ i misplaced 0
    ( range_each 0 500 \ i k → v {
        ? ( string_eq ( vec_at [String] all k ) ( text_of + 1000 / k 2 ) ) {} { = misplaced 1 }
    } )
    ( nurl_print_int misplaced )
    : ?i found ( binary_search [String] all ( text_of 1123 ) order )
    ( nurl_println_int / ( opt_unwrap [i] found ) 2 ) // expect: 0123
}

@ iterators → v {
    ( show_numbers ( range_step 10 0 -4 ) ) // expect: 10 6 2
    ( show_numbers ( range_step 9223372036854775806 9223372036854775807 5 ) )
    // expect: 9223372036854775806
    : ( @ b i ) is_odd \ i number → b { == % number 2 1 }
    : ( @ ?i i ) numbers ( iter_range 0 100 )
    : ( @ ?i i ) odd ( iter_filter [i] numbers is_odd )
    ( show_numbers ( iter_collect [i] ( iter_take [i] ( iter_skip [i] odd 1 ) 3 ) ) )
    // expect: 3 5 7
    ( nurl_println_int ( opt_unwrap [i] ( numbers 0 ) ) ) // expect: 8
    ( odd 1 )
    ( nurl_println ? ( iter_any [i] numbers is_odd ) `more` `ended` ) // expect: ended

    : ( Vec String ) names ( words `a b` )
    : ( @ ?String i ) padded ( iter_chain [String] ( iter_from_vec [String] names )
                                                   ( iter_repeat [String] ( text_of 0 ) 9 ) )
    : ( @ ?( Pair i String ) i ) pairs ( iter_zip [i String] ( iter_range 1 4 ) padded )
    ( show ( iter_collect [String] ( iter_map [( Pair i String ) String] pairs
        \ ( Pair i String ) pair → String { ( string_repeat . pair second . pair first ) } ) ) )
    // expect: a bb 000
    ( iter_each [( Pair i String )] ( iter_enumerate [String] ( iter_from_vec [String] names ) )
        \ ( Pair i String ) pair → v { ( nurl_print_int . pair first ) } )
    ( nurl_println_int ( iter_sum_i ( iter_range 1 5 ) ) ) // expect: 0110
}

@ main → v { ( maps ) ( churn ) ( queues ) ( growth ) ( sharing ) ( sorting ) ( iterators ) }
