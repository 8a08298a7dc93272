// A growable string of bytes, which may include zeros. A borrow of a `String` shares its contents,
// so changing those needs no `~` or `inout`.

$ `stdlib/core/errors.nu`
$ `stdlib/core/char.nu`
$ `stdlib/core/vec.nu`
$ `stdlib/core/slice.nu`

: String { *__StringState ctl }

// `bytes` has `room` + 1 bytes, and a zero after those that are used. Until the string first grows
// they follow the state in its allocation.
: __StringState { *u bytes  i used  i room }

// A string that has been emptied by raw code has no state.
@ String_drop sink String string → v {
    ? == # i . string ctl 0 { ^ } {}
    ( __string_free_bytes string )
    ( nurl_free # *v . string ctl )
}

@ String_clone String string → String {
    ? == # i . string ctl 0 { ^ @ String { . string ctl } } {}
    ( string_clone string )
}

@ __string_free_bytes String string → v {
    : *__StringState state . string ctl
    ? != # i . state bytes + # i state Z __StringState ( nurl_free # *v . state bytes ) {}
}

@ __offset s bytes i count → s { # s + # i bytes count }

// The length of a text, which is 0 for null.
@ __text_length s text → i { ? == # i text 0 0 ( __count_bytes text ) }

@ __string_append String string s source i count → v {
    : *__StringState state . string ctl
    : i length + . state used count
    ? > length . state room { ^ ( __string_append_growing string source count ) } {}
    : *u bytes . state bytes
    ( nurl_memcpy # *v + # i bytes . state used # *v source count )
    = . state used length
    = . bytes length 0
}

// `source` may lie in the old bytes, so they are freed last.
@ __string_append_growing String string s source i count → v {
    : *__StringState state . string ctl
    : i length + . state used count
    : i capacity ? > length * 2 . state room length * 2 . state room
    : *u grown ( alloc [u] + capacity 1 )
    ( nurl_memcpy # *v grown # *v . state bytes . state used )
    ( nurl_memcpy # *v + # i grown . state used # *v source count )
    = . grown length 0
    ( __string_free_bytes string )
    = . state bytes grown
    = . state used length
    = . state room capacity
}

// The offset of `needle` at or after `start`, or -1.
@ __string_search String string i start s needle → i {
    : s rest ( __offset ( string_data string ) start )
    : i left - ( string_len string ) start
    : i found ( nurl_memmem_range rest left needle ( __text_length needle ) )
    ? < found 0 -1 + start found
}

@ __string_has_at String string i start s part → b {
    : i count ( __text_length part )
    && && >= start 0 <= + start count ( string_len string )
       == 0 ( nurl_memcmp_lex ( __offset ( string_data string ) start ) count part count )
}

// ── Making ──

@ string_new → String { ( string_with_cap 0 ) }

@ string_with_cap i wanted → String {
    : i capacity ? > wanted 15 wanted 15
    : *__StringState state # *__StringState ( nurl_alloc + + Z __StringState capacity 1 )
    : *u bytes # *u + # i state Z __StringState
    = . bytes 0 0
    = . state bytes bytes
    = . state used 0
    = . state room capacity
    @ String { state }
}

@ string_from s text → String { ( __string_of text ( __text_length text ) ) }
@ string_from_bytes *u source i count → String { ( __string_of # s source count ) }

// Takes over a new string, such as the result of `nurl_str_cat`.
@ string_adopt sink s text → String { ( string_from text ) }

@ string_clone String string → String {
    ( __string_of ( string_data string ) ( string_len string ) )
}

@ __string_of s source i count → String {
    : String string ( string_with_cap count )
    ? > count 0 {
        : *u bytes . . string ctl bytes
        ( nurl_memcpy # *v bytes # *v source count )
        = . bytes count 0
        = . . string ctl used count
    } {}
    string
}

// Drops the string now, and not at the end of its scope.
@ string_free sink String string → v {}

// ── Reading. A global starts without a state, and is empty then. ──

@ string_len String string → i { ? == # i . string ctl 0 0 . . string ctl used }
@ string_is_empty String string → b { == ( string_len string ) 0 }

// Valid until the string next grows.
@ string_data String string → s { ? == # i . string ctl 0 `` # s . . string ctl bytes }

// A view of all the bytes, zeros included.
@ string_bytes String string → ( Slice u ) {
    @ ( Slice u ) { # *u ( string_data string ) ( string_len string ) }
}

// A byte from 0 to 255, and 0 out of range.
@ string_get String string i index → i {
    ? < # u64 index # u64 ( string_len string ) # i . . . string ctl bytes index 0
}

@ string_eq String left String right → b {
    : i length ( string_len left )
    && == length ( string_len right )
       == 0 ( nurl_memcmp_lex ( string_data left ) length ( string_data right ) length )
}

// ── Changing ──

inline @ string_push_char String string i char → v {
    : *__StringState state . string ctl
    : i index . state used
    ? == index . state room ( __string_append_growing string ` ` 1 ) {}
    : *u bytes . state bytes
    = . state used + index 1
    = . bytes index # u char
    = . bytes + index 1 0
}

@ string_push_str String string s text → v {
    ( __string_append string text ( __text_length text ) )
}

@ string_push_bytes String string *u source i count → v {
    ? > count 0 ( __string_append string # s source count ) {}
}

// Panics unless `bytes` has `count` of them from `start` on.
@ string_push_window String string ( Slice u ) bytes i start i count → v {
    ( string_push_bytes string . ( slice_window [u] bytes start count ) data count )
}

@ string_append String string String more → v {
    ( __string_append string ( string_data more ) ( string_len more ) )
}

@ string_push_float String string f number → v {
    ( string_push_str string ( nurl_str_float number ) )
}

@ string_push_int String string i number → v {
    ? < number 0 ( string_push_char string 45 ) {}
    : ~ u64 left # u64 ( nurl_iabs number )
    : ~ i count 1
    : ~ u64 limit 10
    ~ && < count 19 >= left limit {
        = count + count 1
        = limit * limit 10
    }
    ( __string_append string `0000000000000000000` count )
    : *u bytes . . string ctl bytes
    : ~ i index ( string_len string )
    ~ > left 0 {
        = index - index 1
        = . bytes index # u + 48 % left 10
        = left / left 10
    }
}

@ __string_reverse_from String string i start → v {
    : *u bytes . . string ctl bytes
    : ~ i low start
    : ~ i high - ( string_len string ) 1
    ~ < low high {
        : u held . bytes low
        = . bytes low . bytes high
        = . bytes high held
        = low + low 1
        = high - high 1
    }
}

// Keeps at most `length` bytes. `nurl_memset` also has the runtime forget any length that it has
// measured there.
@ string_truncate String string i length → v {
    : i kept ? < length 0 0 length
    : i cut - ( string_len string ) kept
    ? <= cut 0 { ^ } {}
    ( nurl_memset # *v + # i . . string ctl bytes kept 0 cut )
    = . . string ctl used kept
}

@ string_clear String string → v { ( string_truncate string 0 ) }

// ── Searching ──

@ string_starts_with String string s prefix → b { ( __string_has_at string 0 prefix ) }

@ string_ends_with String string s suffix → b {
    ( __string_has_at string - ( string_len string ) ( __text_length suffix ) suffix )
}

@ string_contains String string s needle → b { >= ( __string_search string 0 needle ) 0 }

@ string_index_of String string s needle → ?i {
    : i found ( __string_search string 0 needle )
    ? < found 0 @ ?i { F } @ ?i { T found }
}

// How often `needle` occurs without overlap. An empty one never does.
@ string_count String string s needle → i {
    : i length ( __text_length needle )
    : ~ i count 0
    : ~ i found ? > length 0 ( __string_search string 0 needle ) -1
    ~ >= found 0 {
        = count + count 1
        = found ( __string_search string + found length needle )
    }
    count
}

// The index of `needle` in `text` at or after `start`, or -1.
@ nurl_str_find_from s text i start s needle → i {
    ? || < start 0 > start ( nurl_str_len text ) { ^ -1 } {}
    : i found ( nurl_str_find ( __offset text start ) needle )
    ? < found 0 -1 + start found
}

// One of `length` bytes, and 0 out of range.
@ nurl_str_at *u bytes i length i index → i { ? && >= index 0 < index length # i . bytes index 0 }

// ── Parsing ──

// These two read as much as is a number, and give 0 if nothing is.
@ slice_parse_int ( Slice u ) bytes → i { ( nurl_parse_int_range # s . bytes data . bytes len ) }

@ slice_parse_float ( Slice u ) bytes → f {
    ( nurl_parse_float_range # s . bytes data . bytes len )
}

// An optional sign, and then nothing but decimal digits.
@ string_to_int String string → !i ParseErr {
    : b is_negative == ( string_get string 0 ) 45
    : ~ i index ? || is_negative == ( string_get string 0 ) 43 1 0
    ? >= index ( string_len string ) { ^ @ !i ParseErr { F Empty } } {}
    : u64 largest + # u64 9223372036854775807 # u64 ? is_negative 1 0
    : ~ u64 total 0
    ~ < index ( string_len string ) {
        : u64 digit # u64 - ( string_get string index ) 48
        ? > digit 9 { ^ @ !i ParseErr { F BadFormat } } {}
        ? > total / - largest digit 10 { ^ @ !i ParseErr { F Overflow } } {}
        = total + * total 10 digit
        = index + index 1
    }
    @ !i ParseErr { T ? is_negative - 0 # i total # i total }
}

@ string_to_float String string → ?f {
    : b is_number != 0 ( nurl_str_to_float_safe ( string_data string ) )
    ? is_number @ ?f { T ( nurl_str_float_value ) } @ ?f { F }
}

// ── New strings from old ──

@ string_concat String left String right → String {
    : String joined ( string_with_cap + ( string_len left ) ( string_len right ) )
    ( string_append joined left )
    ( string_append joined right )
    joined
}

@ string_join ( Vec String ) parts s separator → String {
    : String joined ( string_new )
    : ~ b is_first T
    ~ part parts {
        ? is_first { = is_first F } ( string_push_str joined separator )
        ( string_append joined part )
    }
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
    : ~ i left ? > ( string_len string ) 0 times 0
    : String repeated ( string_new )
    ~ > left 0 {
        ( string_append repeated string )
        = left - left 1
    }
    repeated
}

// An empty `old` matches nowhere.
@ string_replace String string s old s new → String {
    : String replaced ( string_with_cap ( string_len string ) )
    : i length ( __text_length old )
    : ~ i start 0
    : ~ i found ? > length 0 ( __string_search string 0 old ) -1
    ~ >= found 0 {
        ( __string_append replaced ( __offset ( string_data string ) start ) - found start )
        ( string_push_str replaced new )
        = start + found length
        = found ( __string_search string start old )
    }
    : i left - ( string_len string ) start
    ( __string_append replaced ( __offset ( string_data string ) start ) left )
    replaced
}

// Keeps empty pieces.
@ string_split String string s separator → ( Vec String ) {
    : ( Vec String ) pieces ( vec_new [String] )
    : i length ( __text_length separator )
    : ~ i start 0
    : ~ i found ? > length 0 ( __string_search string 0 separator ) -1
    ~ >= found 0 {
        ( vec_push [String] pieces ( string_substr string start - found start ) )
        = start + found length
        = found ( __string_search string start separator )
    }
    ( vec_push [String] pieces ( string_substr string start ( string_len string ) ) )
    pieces
}

// A copy in which the 26 letters from `first` on are moved by `shift`.
@ __string_shift_letters String string i first i shift → String {
    : String copy ( string_clone string )
    : *u bytes . . copy ctl bytes
    : ~ i index ( string_len copy )
    ~ > index 0 {
        = index - index 1
        : i byte # i . bytes index
        ? < # u64 - byte first 26 { = . bytes index # u + byte shift } {}
    }
    copy
}

@ string_to_lower String string → String { ( __string_shift_letters string 65 32 ) }
@ string_to_upper String string → String { ( __string_shift_letters string 97 -32 ) }

@ string_reverse String string → String {
    : String copy ( string_clone string )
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
