// A growable string of bytes, which may include zeros. A `String` is a handle that its copies
// share. Arguments are borrowed, and each `String` that is returned needs `string_free`.

$ `stdlib/core/errors.nu`
$ `stdlib/core/vec.nu`

: String { *v ctl }

// `bytes` has `room` + 1 bytes, and a zero after those that are used.
: __StringState { s bytes  i used  i room }

@ __string String string → *__StringState { . string ctl }

@ __offset s bytes i count → s { # s + # i bytes count }

@ __string_append String string s source i count → v {
    : *__StringState state ( __string string )
    : i length + . state used count
    ? > length . state room { ^ ( __string_append_growing state source count ) } {}
    ( nurl_memcpy ( __offset . state bytes . state used ) source count )
    = . state used length
    = . . state bytes length 0
}

// `source` may lie in the old bytes, so they are freed last.
@ __string_append_growing *__StringState state s source i count → v {
    : i length + . state used count
    : i capacity ? > length * 2 . state room length * 2 . state room
    : s grown ( nurl_alloc + capacity 1 )
    ( nurl_memcpy grown . state bytes . state used )
    ( nurl_memcpy ( __offset grown . state used ) source count )
    = . grown length 0
    ( nurl_free . state bytes )
    = . state 0 @ __StringState { grown length capacity }
}

// The offset of `needle` at or after `start`, or -1.
@ __string_search String string i start s needle → i {
    : s rest ( __offset ( string_data string ) start )
    : i left - ( string_len string ) start
    : i found ( nurl_memmem_range rest left needle ( __count_bytes needle ) )
    ? < found 0 -1 + start found
}

@ __string_has_at String string i start s part → b {
    : i count ( __count_bytes part )
    & & >= start 0 <= + start count ( string_len string )
      == 0 ( nurl_memcmp_lex ( __offset ( string_data string ) start ) count part count )
}

// ── Making and freeing ──

@ string_new → String { ( string_with_cap 0 ) }

@ string_with_cap i wanted → String {
    : i capacity ? > wanted 23 wanted 23
    : *__StringState state ( alloc [__StringState] 1 )
    = . state 0 @ __StringState { ( nurl_alloc + capacity 1 ) 0 capacity }
    = . . state bytes 0 0
    @ String { state }
}

@ string_from s text → String { ( __string_of text ( __count_bytes text ) ) }
@ string_from_bytes *v source i count → String { ( __string_of source count ) }

@ __string_of s source i count → String {
    : String string ( string_with_cap count )
    ? > count 0 ( __string_append string source count ) {}
    string
}

@ string_free String string → v {
    ( nurl_free ( string_data string ) )
    ( nurl_free . string ctl )
}

// ── Reading ──

@ string_len String string → i { . ( __string string ) used }

// Valid until the string next grows.
@ string_data String string → s { . ( __string string ) bytes }

// A byte from 0 to 255, and 0 out of range.
@ string_get String string i index → i {
    ? < # u index # u ( string_len string ) . ( string_data string ) index 0
}

@ string_eq String left String right → b {
    : i length ( string_len left )
    & == length ( string_len right )
      == 0 ( nurl_memcmp_lex ( string_data left ) length ( string_data right ) length )
}

// ── Changing ──

@ string_push_char String string i char → v {
    : *__StringState state ( __string string )
    : i index . state used
    ? == index . state room ( __string_append_growing state ` ` 1 ) {}
    : s data . state bytes
    = . state used + index 1
    = . data index char
    = . data + index 1 0
}

@ string_push_str String string s text → v {
    ( __string_append string text ( __count_bytes text ) )
}
@ string_push_float String string f number → v {
    ( string_push_str string ( nurl_str_float number ) )
}

@ string_push_int String string i number → v {
    ? < number 0 ( string_push_char string 45 ) {}
    : i start ( string_len string )
    : ~ u left # u ( nurl_iabs number )
    ~ > left 9 {
        ( string_push_char string + 48 # i % left 10 )
        = left / left 10
    }
    ( string_push_char string + 48 # i left )
    ( __string_reverse_from string start )
}

@ __string_reverse_from String string i start → v {
    : s data ( string_data string )
    : ~ i low start
    : ~ i high - ( string_len string ) 1
    ~ < low high {
        : i held . data low
        = . data low . data high
        = . data high held
        = low + low 1
        = high - high 1
    }
}

@ string_clear String string → v {
    = . ( __string string ) used 0
    = . ( string_data string ) 0 0
}

// ── Searching ──

@ string_starts_with String string s prefix → b { ( __string_has_at string 0 prefix ) }

@ string_ends_with String string s suffix → b {
    ( __string_has_at string - ( string_len string ) ( __count_bytes suffix ) suffix )
}

@ string_contains String string s needle → b { >= ( __string_search string 0 needle ) 0 }

@ string_index_of String string s needle → ?i {
    : i found ( __string_search string 0 needle )
    @ ?i { >= found 0 found }
}

// ── Parsing ──

// An optional sign, and then nothing but decimal digits.
@ string_to_int String string → ! i ParseErr {
    : b is_negative == ( string_get string 0 ) 45
    : ~ i index | is_negative == ( string_get string 0 ) 43
    ? >= index ( string_len string ) { ^ @ ! i ParseErr { F Empty } } {}
    : u largest ? is_negative 9223372036854775808 9223372036854775807
    : ~ u total 0
    ~ < index ( string_len string ) {
        : u digit - ( string_get string index ) 48
        ? > digit 9 { ^ @ ! i ParseErr { F BadFormat } } {}
        ? > total / - largest digit 10 { ^ @ ! i ParseErr { F Overflow } } {}
        = total + * total 10 digit
        = index + index 1
    }
    @ ! i ParseErr { T ? is_negative - 0 total total }
}

@ string_to_float String string → ?f {
    @ ?f { ( nurl_str_to_float_safe ( string_data string ) ) ( nurl_str_float_value ) }
}

// ── New strings from old ──

@ string_concat String left String right → String {
    : String joined ( string_with_cap + ( string_len left ) ( string_len right ) )
    ( __string_append joined ( string_data left ) ( string_len left ) )
    ( __string_append joined ( string_data right ) ( string_len right ) )
    joined
}

// `start` and `count` are clamped to the string.
@ string_substr String string i start i count → String {
    : i length ( string_len string )
    : i from ? < start 0 0 ? > start length length start
    : i left - length from
    ( __string_of ( __offset ( string_data string ) from ) ? > count left left count )
}

@ string_repeat String string i times → String {
    : i length ( string_len string )
    : ~ i left ? > length 0 times 0
    : String repeated ( string_new )
    ~ > left 0 {
        ( __string_append repeated ( string_data string ) length )
        = left - left 1
    }
    repeated
}

// An empty `old` matches nowhere.
@ string_replace String string s old s new → String {
    : String replaced ( string_with_cap ( string_len string ) )
    : ~ i start 0
    : ~ i found -1
    ~ & != . old 0 0 >= { = found ( __string_search string start old ) } 0 {
        ( __string_append replaced ( __offset ( string_data string ) start ) - found start )
        ( string_push_str replaced new )
        = start + found ( __count_bytes old )
    }
    : i left - ( string_len string ) start
    ( __string_append replaced ( __offset ( string_data string ) start ) left )
    replaced
}

// Keeps empty pieces. The caller frees each piece and the vector.
@ string_split String string s separator → ( Vec String ) {
    : ( Vec String ) pieces ( vec_new [String] )
    : ~ i start 0
    : ~ i found -1
    ~ & != . separator 0 0 >= { = found ( __string_search string start separator ) } 0 {
        ( vec_push [String] pieces ( string_substr string start - found start ) )
        = start + found ( __count_bytes separator )
    }
    ( vec_push [String] pieces ( string_substr string start ( string_len string ) ) )
    pieces
}

// A copy in which the 26 letters from `first` on are moved by `shift`.
@ __string_shift_letters String string i first i shift → String {
    : String copy ( string_substr string 0 ( string_len string ) )
    : s data ( string_data copy )
    : ~ i index ( string_len copy )
    ~ > index 0 {
        = index - index 1
        ? < # u - . data index first 26 { = . data index + . data index shift } {}
    }
    copy
}

@ string_to_lower String string → String { ( __string_shift_letters string 65 32 ) }
@ string_to_upper String string → String { ( __string_shift_letters string 97 -32 ) }

@ string_reverse String string → String {
    : String copy ( string_substr string 0 ( string_len string ) )
    ( __string_reverse_from copy 0 )
    copy
}

@ __string_leading_space String string → i {
    : ~ i end 0
    ~ ( nurl_is_space ( string_get string end ) ) { = end + end 1 }
    end
}

@ __string_trimmed_end String string → i {
    : ~ i end ( string_len string )
    ~ ( nurl_is_space ( string_get string - end 1 ) ) { = end - end 1 }
    end
}

@ string_trim String string → String {
    : i start ( __string_leading_space string )
    ( string_substr string start - ( __string_trimmed_end string ) start )
}

@ string_trim_start String string → String {
    ( string_substr string ( __string_leading_space string ) ( string_len string ) )
}

@ string_trim_end String string → String {
    ( string_substr string 0 ( __string_trimmed_end string ) )
}
