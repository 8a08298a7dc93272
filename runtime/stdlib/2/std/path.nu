// Paths as text, with no look at the file system. Both `/` and `\` separate, and `/` is written.

$ `stdlib/core/string.nu`

@ __is_separator i char → b { || == char 47 == char 92 }

// The length of a drive such as `C:` at the start, or 0.
@ __drive_length String path → i {
    ? && != ( is_alpha ( string_get path 0 ) ) 0 == ( string_get path 1 ) 58 2 0
}

// The start of the run of separators, or of other bytes, that ends at `end`.
@ __run_start String path i end b of_separators → i {
    : ~ i start end
    ~ && > start 0 == ( __is_separator ( string_get path - start 1 ) ) of_separators {
        = start - start 1
    }
    start
}

@ path_is_absolute s path → b {
    : String text ( string_from path )
    || ( __is_separator ( string_get text 0 ) ) > ( __drive_length text ) 0
}

// One separator between the two, unless one of them is empty. An absolute `child` is appended too.
@ path_join s parent s child → String {
    : String left ( string_from parent )
    : String right ( string_from child )
    ? ( string_is_empty left ) { ^ right } {}
    ? ( string_is_empty right ) { ^ left } {}
    : String joined ( string_substr left 0 ( __run_start left ( string_len left ) T ) )
    : ~ i start 0
    ~ ( __is_separator ( string_get right start ) ) { = start + start 1 }
    ( string_push_char joined 47 )
    ( string_append joined ( string_substr right start ( string_len right ) ) )
    joined
}

// The last part, without the separators after it.
@ path_basename s path → String {
    : String text ( string_from path )
    : i end ( __run_start text ( string_len text ) T )
    : i start ( __run_start text end F )
    ( string_substr text start - end start )
}

// What comes before the last part, or `.` if nothing does.
@ path_dirname s path → String {
    : String text ( string_from path )
    : i name ( __run_start text ( __run_start text ( string_len text ) T ) F )
    : i end ( __run_start text name T )
    ? > end 0 { ^ ( string_substr text 0 end ) } {}
    ( string_from ? ( __is_separator ( string_get text 0 ) ) `/` `.` )
}

// What follows the last dot of the last part, unless that is its first byte.
@ path_extension s path → String {
    : String name ( path_basename path )
    : ~ i dot - ( string_len name ) 1
    ~ && > dot 0 != ( string_get name dot ) 46 { = dot - dot 1 }
    ? > dot 0 ( string_substr name + dot 1 ( string_len name ) ) ( string_new )
}

// Without `.`, doubled separators, or a `..` that a name or the root comes before.
@ path_normalize s path → String {
    : String text ( string_replace ( string_from path ) `\\` `/` )
    : i drive ( __drive_length text )
    : b has_root == ( string_get text drive ) 47
    : ( Vec String ) kept ( vec_new [String] )
    : ~ i names 0
    : ( Vec String ) parts ( string_split ( string_substr text drive ( string_len text ) ) `/` )
    ~ part parts {
        ? || ( string_is_empty part ) ( __is_part part `.` ) { continue } {}
        ? ! ( __is_part part `..` ) {
            ( vec_push [String] kept part )
            = names + names 1
        } ? > names 0 {
            ( vec_pop [String] kept )
            = names - names 1
        } ? has_root {} ( vec_push [String] kept part )
    }
    : String normal ( string_substr text 0 ? has_root + drive 1 drive )
    ( string_append normal ( string_join kept `/` ) )
    ? ( string_is_empty normal ) ( string_push_char normal 46 ) {}
    normal
}

@ __is_part String part s name → b { != ( nurl_str_eq ( string_data part ) name ) 0 }
