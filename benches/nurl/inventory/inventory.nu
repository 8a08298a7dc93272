// edition 2
// Strings with a map: orders are written as lines, split again, and summed up by their item.
$ `stdlib/core/string.nu`
$ `stdlib/core/result.nu`
$ `stdlib/std/hashmap.nu`

@ draw inout i seed i bound → i {
    = seed & + * seed 1103515245 12345 2147483647
    % >> seed 8 bound
}

// Such as `Part-of-b-1234,17`.
@ random_order inout i seed → String {
    : String line ( string_from `Part-of-` )
    ( string_push_char line + 97 ( draw seed 4 ) )
    ( string_push_char line 45 )
    ( string_push_int line ( draw seed 5000 ) )
    ( string_push_char line 44 )
    ( string_push_int line ( draw seed 100 ) )
    line
}

@ main → v {
    : ( @ i String ) hash \ String key → i { ( hash_string ( string_data key ) ) }
    : ( @ b String String ) same \ String left String right → b { ( string_eq left right ) }
    : ( HashMap String i ) stock ( map_new [String i] )
    : ~ i seed 1
    : ~ i round 0
    ~ < round 1500000 {
        : ( Vec String ) fields ( string_split ( random_order seed ) `,` )
        : String item ( string_to_lower ( vec_at [String] fields 0 ) )
        : i amount ( res_unwrap [i ParseErr] ( string_to_int ( vec_at [String] fields 1 ) ) )
        : i before ?? ( map_get [String i] stock item hash same ) { T count → count  F → 0 }
        ( map_set [String i] stock item + before amount hash same )
        = round + round 1
    }
    ( nurl_println_int ( map_fold [String i i] stock 0 \ i sum String item i count → i {
        + sum * count ( string_len item )
    } ) )
}
