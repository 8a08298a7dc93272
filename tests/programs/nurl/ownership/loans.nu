// A named argument that a callee puts in raw memory lives for as long as it is there, and no longer.
$ `stdlib/core/option`
$ `stdlib/std/cmp`
$ `stdlib/std/hashmap`
$ `stdlib/std/sort`

@ word i n → s { ( nurl_str_cat `w` ( nurl_str_int n ) ) }
@ show s text → v { ( printf `%s;` text ) }
@ end_line → v { ( nurl_print_str `` ) }
@ or_none ?s option → s { ( opt_unwrap_or [s] option `none` ) }
@ add ( Vec s ) words s text → v { ( vec_push [s] words text ) }

@ numbered i count → ( Vec s ) {
    : ( Vec s ) words ( vec_new [s] )
    ~ < ( vec_len [s] words ) count { : s text ( word ( vec_len [s] words ) )  ( add words text ) }
    words
}

@ vectors → v {
    : ( Vec s ) words ( numbered 5 )
    { : s text ( word 7 )  ( vec_insert [s] words 1 text )  ( vec_set [s] words 3 text ) }
    : s removed ( or_none ( vec_remove [s] words 0 ) )
    ( vec_reverse [s] words )
    : ( Vec s ) others ( vec_filter [s] words \ s text → b { ! ( eq_string text `w3` ) } )
    : s popped ( or_none ( vec_pop [s] words ) )
    ( vec_free [s] words )
    ( sort_by [s] others cmp_str )
    ( vec_each [s] others show )
    ( vec_free [s] others )
    ( printf `%s %s\n` removed popped )
}

: ~ s longest ``

@ sorting → v {
    : ( Vec s ) words ( numbered 120 )
    ( sort_by [s] words cmp_str )
    ( vec_each [s] words \ s text → v { ? >= ( nurl_str_len text ) ( nurl_str_len longest ) { = longest text } {} } )
    ( printf `%s %s ` ( or_none ( vec_get [s] words 3 ) ) ( or_none ( vec_get [s] words 119 ) ) )
    ( vec_free [s] words )
    ( nurl_print_str longest )
}

@ maps → v {
    : ( HashMap s s ) next ( map_new [s s] )
    : ~ i n 0
    ~ < n 100 {
        : s key ( word % n 40 )
        : s value ( word n )
        ( map_set [s s] next key value hash_string eq_string )
        = n + n 1
    }
    : ?s removed ( map_remove [s s] next `w7` hash_string eq_string )
    : ( Vec s ) keys ( map_keys [s s] next )
    ( show ( or_none ( map_get [s s] next `w39` hash_string eq_string ) ) )
    ( map_free [s s] next )
    ( sort_by [s] keys cmp_str )
    ( printf `%s %s %ld\n` ( or_none removed ) ( or_none ( vec_get [s] keys 2 ) ) ( vec_len [s] keys ) )
    ( vec_free [s] keys )
}

: | Value { Number i  Text s  List [s  Lazy (@ s) }
: Entry { i id  ( Pair s Value ) binding }

@ show_entry Entry entry → v {
    ( show . . entry binding first )
    ?? . . entry binding second {
        Number n   → ( show ( word n ) )
        Text text  → ( show text )
        List items → { ~ item items { ( show item ) } }
        Lazy make  → ( show ( make ) )
    }
}

@ compound_values → v {
    : ( Vec Entry ) entries ( vec_new [Entry] )
    ~ id [ i | 0 1 2 3 ] {
        : s text ( word + id 10 )
        : Value value ? == id 0 @ Value { Number 5 }
                      ? == id 1 @ Value { Text text }
                      ? == id 2 @ Value { List [ s | text ( word 6 ) ] }
                      @ Value { Lazy \ → s { text } }
        : Entry entry @ Entry { id ( pair_new [s Value] ( word id ) value ) }
        ( vec_push [Entry] entries entry )
    }
    ( vec_free_with [Entry] entries show_entry )
    ( end_line )
}

: Link { s text  *Link next }

@ link s text *Link next → *Link {
    : *Link new ( alloc [Link] 1 )
    = . new text text
    = . new next next
    new
}

@ put_word *v words i index s text → v { ( nurl_poke words index # i text ) }
@ put_pointer **v pointers *v pointer → v { = . pointers 0 pointer }
@ put *s items i index s text → v { = . items index text }

@ own_containers → v {
    : ~ *Link list 0
    : *v words ( nurl_alloc 8 )
    : **v pointers ( alloc [*v] 1 )
    : *s small ( alloc [s] 2 )
    ~ n [ i | 0 1 ] {
        : [s texts [ s | ( word n ) ( word + n 2 ) ( word + n 4 ) ( word + n 6 ) ]
        = list ( link . texts - 0 0 list )
        ( put_word words 0 . texts + 0 1 )
        ( put_pointer pointers . texts 2 )
        ( put small n . texts 3 )
    }
    ~ != list 0 { : Link first . list 0  ( nurl_free list )  ( show . first text )  = list . first next }
    ( show # s ( nurl_peek words 0 ) )
    ( show . pointers 0 )
    : *s large ( alloc [s] 4 )
    ( nurl_memcpy large small * 2 Z s )
    ( nurl_free small )
    : [s view @ [s { large 2 }
    : s held . view - 0 0
    = . view 0 . view + 0 1
    = . view 1 held
    ~ text view { ( show text ) }
    ( nurl_free large )  ( nurl_free pointers )  ( nurl_free words )
    ( end_line )
}

@ freed_by_hand → v {
    : ( Vec s ) words ( numbered 2 )
    : s still_named ( word 2 )
    ( add words still_named )
    ( add words ( word 3 ) )
    ( vec_free_with [s] words \ s text → v { ( show text )  ( nurl_free text ) } )
    ( end_line )
}

: Guard { s name }
% Drop Guard { @ drop Guard self → v { ( printf `drop %s;` . self name ) } }

@ drops → v {
    // The value's own drop is not put off.
    : ( Vec Guard ) guards ( vec_new [Guard] )
    { : Guard guard @ Guard { ( word 1 ) }  ( vec_push [Guard] guards guard ) }
    ( vec_free_with [Guard] guards \ Guard guard → v { ( show . guard name ) } )

    // What a closure captured ends when its place is overwritten or freed.
    : ( Vec (@ s) ) actions ( vec_new [(@ s)] )
    ~ n [ i | 2 3 ] {
        : Guard guard @ Guard { ( word n ) }
        : action \ → s { . guard name }
        ( vec_clear [(@ s)] actions )
        ( vec_push [(@ s)] actions action )
        ( show ( action ) )
    }
    ( vec_free [(@ s)] actions )
    ( end_line )
}

@ main → v {
    ( vectors )         // expect: w1;w4;w7;w7;w0 w7
    ( sorting )         // expect: w100 w99 w119
    ( maps )            // expect: w79;w87 w10 39
    ( compound_values ) // expect: w0;w5;w1;w11;w2;w12;w6;w3;w13;
    ( own_containers )  // expect: w1;w0;w3;w5;w7;w6;
    ( freed_by_hand )   // expect: w0;w1;w2;w3;
    ( drops )           // expect: drop w1;w1;w2;drop w2;w3;drop w3;
}
