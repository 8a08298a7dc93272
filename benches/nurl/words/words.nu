// `String`, `Vec` and `HashMap`: split a text into words, count them, and rank them.

$ `stdlib/core/option`
$ `stdlib/core/string`
$ `stdlib/std/cmp`
$ `stdlib/std/hashmap`
$ `stdlib/std/sort`

: ~ i seed 42
@ random i below → i { % { = seed % * seed 48271 2147483647 } below }

@ invent_text i words → String {
    : String text ( string_new )
    : ~ i left words
    ~ > left 0 {
        : ~ i letters + 2 ( random 4 )
        ~ > letters 0 {
            ( string_push_char text + 97 ( random 9 ) )
            = letters - letters 1
        }
        ( string_push_char text 32 )
        = left - left 1
    }
    text
}

@ rank_words → v {
    : String text ( invent_text 300000 )
    : ( Vec String ) words ( string_split text ` ` )
    : ( HashMap s i ) counts ( map_new [s i] )
    ( vec_each [String] words \ String word → v {
        : s key ( string_data word )
        : i seen ( opt_unwrap_or [i] ( map_get [s i] counts key hash_string eq_string ) 0 )
        ( map_set [s i] counts key + seen 1 hash_string eq_string )
    } )

    : ( Vec ( Pair s i ) ) ranking ( vec_new [( Pair s i )] )
    ( map_each [s i] counts \ s word i count → v { ( vec_push [( Pair s i )] ranking ( pair_new [s i] word count ) ) } )
    ( sort_by [( Pair s i )] ranking \ ( Pair s i ) a ( Pair s i ) b → i {
        ? != . a second . b second ( cmp_int . b second . a second ) ( cmp_str . a first . b first )
    } )
    : ( Pair s i ) top . ( vec_data [( Pair s i )] ranking ) 0
    ( printf `%ld words, %s %ld times\n` ( map_len [s i] counts ) . top first . top second )

    ( vec_free [( Pair s i )] ranking )
    ( map_free [s i] counts )
    ( vec_free_with [String] words string_free )
    ( string_free text )
}

@ main → i {
    : ~ i round 0
    ~ < round 6 { ( rank_words )  = round + round 1 }
    ^ 0
}
