// Ranks the words of standard input, with the library's `String`, `Vec` and `HashMap`.
//
//     nifc run word_frequency.nu < book.txt

$ `stdlib/core/io`
$ `stdlib/core/char`
$ `stdlib/std/cmp`
$ `stdlib/std/hashmap`
$ `stdlib/std/sort`

: Tally { s word  i count }
: i SHOWN 3

// The words of a text, in lower case. The caller frees them.
@ words_of String text → ( Vec String ) {
    : ( Vec String ) words ( vec_new [String] )
    : ~ i at 0
    ~ < at ( string_len text ) {
        ? ( is_alpha ( string_get text at ) ) {
            : String word ( string_new )
            ~ ( is_alpha ( string_get text at ) ) {
                ( string_push_char word ( to_lower_ascii ( string_get text at ) ) )
                = at + at 1
            }
            ( vec_push [String] words word )
        } { = at + at 1 }
    }
    words
}

// The most frequent first. The tallies borrow the words' text.
@ rank ( Vec String ) words → ( Vec Tally ) {
    : ( HashMap s i ) counts ( map_new [s i] )
    ; { ( map_free [s i] counts ) }
    ( vec_each [String] words \ String word → v {
        : s key ( string_data word )
        : i seen ( opt_unwrap_or [i] ( map_get [s i] counts key hash_string eq_string ) 0 )
        ( map_set [s i] counts key + seen 1 hash_string eq_string )
    } )

    : ( Vec Tally ) tallies ( vec_new [Tally] )
    ( map_each [s i] counts \ s word i count → v { ( vec_push [Tally] tallies @ Tally { word count } ) } )
    ( sort_by [Tally] tallies \ Tally a Tally b → i {
        ? != . a count . b count ( cmp_int . b count . a count ) ( cmp_str . a word . b word )
    } )
    tallies
}

@ main → v {
    : String text ( read_all_stdin )
    ; { ( string_free text ) }
    : ( Vec String ) words ( words_of text )
    ; { ( vec_free_with [String] words string_free ) }
    : ( Vec Tally ) tallies ( rank words )
    ; { ( vec_free [Tally] tallies ) }

    ( vec_set_len [Tally] tallies ( min_i SHOWN ( vec_len [Tally] tallies ) ) )
    ( vec_each [Tally] tallies \ Tally tally → v { ( printf `%-8s%ld\n` . tally word . tally count ) } )
}

// stdin: The rain in Spain stays mainly in the plain.
// stdin: The plain is not in pain.
// expect: in      3
// expect: the     3
// expect: plain   2
