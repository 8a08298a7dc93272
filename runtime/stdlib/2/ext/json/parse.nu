// The part of `ext/json` that reads.

$ `stdlib/ext/json.nu`

// `kind` is `Empty` where a value is missing at the end, `TrailingGarbage` for text after the
// value, `Overflow` for too deep a nesting, and otherwise `BadFormat`. `pos` counts bytes from 0,
// and `line` and `col` count from 1.
: JsonError { ParseErr kind  i pos  i line  i col }

: i JSON_MAX_DEPTH 1024

@ json_parse s text → !Json JsonError { ( json_parse_slice ( slice_of_str text ) ) }

@ json_parse_bytes ( Vec u ) bytes → !Json JsonError {
    ( json_parse_slice ( slice_from_vec [u] bytes ) )
}

@ json_parse_slice ( Slice u ) text → !Json JsonError {
    : ~ i at 0
    ?? ( __parse_value text at 0 ) {
        T json ? == at . text len → @ !Json JsonError { T json }
        T _ → @ !Json JsonError { F ( __locate text at TrailingGarbage ) }
        F kind → @ !Json JsonError { F ( __locate text at kind ) }
    }
}

@ json_format_error JsonError error → String {
    : String message ( string_from ( parse_err_msg . error kind ) )
    ( string_push_str message ` at line ` )
    ( string_push_int message . error line )
    ( string_push_str message ` col ` )
    ( string_push_int message . error col )
    message
}

@ __locate ( Slice u ) text i at ParseErr kind → JsonError {
    : ~ JsonError error @ JsonError { kind 0 1 1 }
    ~ < . error pos at {
        : b ends_line == ( slice_byte text . error pos ) 10
        ? ends_line { = . error line + . error line 1 } {}
        = . error col ? ends_line 1 + . error col 1
        = . error pos + . error pos 1
    }
    error
}

// Each function below starts at `at`, and leaves that after what it has read, or at the fault.

@ __skip_space ( Slice u ) text inout i at → v {
    ~ ?? ( slice_byte text at ) { 32 → T  10 → T  9 → T  13 → T  _ → F } { = at + at 1 }
}

// Steps over `char` if it is next.
@ __accept ( Slice u ) text inout i at i char → b {
    ? != ( slice_byte text at ) char { ^ F } {}
    = at + at 1
    T
}

@ __malformed [A] → !A ParseErr { @ !A ParseErr { F BadFormat } }

// Takes the white space on both sides too.
@ __parse_value ( Slice u ) text inout i at i depth → !Json ParseErr {
    ( __skip_space text at )
    ? == at . text len { ^ @ !Json ParseErr { F Empty } } {}
    : Json json ?? ( slice_byte text at ) {
        34 → @ Json { JStr \ ( __parse_string text at ) }
        91 → @ Json { JArr \ ( __parse_items text at depth F ) }
        123 → @ Json { JObj \ ( __parse_items text at depth T ) }
        102 → \ ( __parse_word text at `false` ( json_bool F ) )
        110 → \ ( __parse_word text at `null` ( json_null ) )
        116 → \ ( __parse_word text at `true` ( json_bool T ) )
        _ → @ Json { JNum \ ( __parse_number text at ) }
    }
    ( __skip_space text at )
    @ !Json ParseErr { T json }
}

@ __parse_word ( Slice u ) text inout i at s word Json meaning → !Json ParseErr {
    : ( Slice u ) wanted ( slice_of_str word )
    ?? ( slice_sub [u] text at + at . wanted len ) {
        T found ? ( slice_bytes_eq found wanted ) → { = at + at . wanted len }
        _ → { ^ ( __malformed [Json] ) }
    }
    @ !Json ParseErr { T meaning }
}

// The contents of an array or of an object.
@ __parse_items ( Slice u ) text inout i at i depth b has_keys → !( Vec Json ) ParseErr {
    ? >= depth JSON_MAX_DEPTH { ^ @ !( Vec Json ) ParseErr { F Overflow } } {}
    : i closer ? has_keys 125 93
    : ( Vec Json ) items ( vec_new [Json] )
    = at + at 1
    ( __skip_space text at )
    ? == at . text len { ^ ( __malformed [( Vec Json )] ) } {}
    ~ ! ( __accept text at closer ) {
        ? && ! ( vec_is_empty [Json] items ) ! ( __accept text at 44 ) {
            ^ ( __malformed [( Vec Json )] )
        } {}
        ? has_keys ( vec_push [Json] items @ Json { JStr \ ( __parse_key text at ) } ) {}
        ( vec_push [Json] items \ ( __parse_value text at + depth 1 ) )
    }
    @ !( Vec Json ) ParseErr { T items }
}

// A string, and the colon after it.
@ __parse_key ( Slice u ) text inout i at → !String ParseErr {
    ( __skip_space text at )
    : String key \ ( __parse_string text at )
    ( __skip_space text at )
    ? ( __accept text at 58 ) @ !String ParseErr { T key } ( __malformed [String] )
}

// ── Numbers ──

// Steps over digits, and tells whether there were any.
@ __accept_digits ( Slice u ) text inout i at → b {
    : i start at
    ~ ( is_digit ( slice_byte text at ) ) { = at + at 1 }
    > at start
}

@ __accept_number ( Slice u ) text inout i at → b {
    ( __accept text at 45 )
    : b is_zero ( __accept text at 48 )
    // Digits must come next, unless a leading zero forbids them.
    ? == is_zero ( __accept_digits text at ) { ^ F } {}
    ? && ( __accept text at 46 ) ! ( __accept_digits text at ) { ^ F } {}
    ? ! || ( __accept text at 101 ) ( __accept text at 69 ) { ^ T } {}
    ? ( __accept text at 43 ) {} { ( __accept text at 45 ) }
    ( __accept_digits text at )
}

// A fault is placed at the start of the number.
@ __parse_number ( Slice u ) text inout i at → !String ParseErr {
    : i start at
    ? ! ( __accept_number text at ) {
        = at start
        ^ ( __malformed [String] )
    } {}
    @ !String ParseErr { T ( string_from_bytes # *u + # i . text data start - at start ) }
}

// ── Strings ──

// Steps over the bytes that stand for themselves, and gives them.
@ __take_plain ( Slice u ) text inout i at → ( Slice u ) {
    : i start at
    : ~ i end start
    ~ ( __is_plain ( slice_byte text end ) ) { = end + end 1 }
    = at end
    ( slice_window [u] text start - end start )
}

@ __is_plain i byte → b { && && >= byte 32 != byte 34 != byte 92 }

// A faulty escape or a missing end is placed at the start.
@ __parse_string ( Slice u ) text inout i at → !String ParseErr {
    : i start at
    ? ! ( __accept text at 34 ) { ^ ( __malformed [String] ) } {}
    : ( Slice u ) first ( __take_plain text at )
    : String string ( string_from_bytes . first data . first len )
    ~ ! ( __accept text at 34 ) {
        : b is_escape ( __accept text at 92 )
        : i code ? is_escape ( __parse_escape text at ) -1
        ? < code 0 {
            ? || is_escape == at . text len { = at start } {}
            ^ ( __malformed [String] )
        } {}
        ( __push_utf8 string code )
        : ( Slice u ) more ( __take_plain text at )
        ( string_push_bytes string . more data . more len )
    }
    @ !String ParseErr { T string }
}

// The character that is meant by what follows a backslash, or -1.
@ __parse_escape ( Slice u ) text inout i at → i {
    ? ( __accept text at 117 ) { ^ ( __parse_code_point text at ) } {}
    : i code ?? ( slice_byte text at ) {
        34 → 34  47 → 47  92 → 92  98 → 8  102 → 12  110 → 10  114 → 13  116 → 9  _ → -1
    }
    ? >= code 0 { = at + at 1 } {}
    code
}

// Half of a surrogate pair gives the replacement character, since UTF-8 cannot hold it.
@ __parse_code_point ( Slice u ) text inout i at → i {
    : i unit ( __code_unit text at )
    ? < unit 0 { ^ -1 } {}
    = at + at 4
    ? != & unit 0xf800 0xd800 { ^ unit } {}
    : b has_more && == ( slice_byte text at ) 92 == ( slice_byte text + at 1 ) 117
    : i low ? has_more ( __code_unit text + at 2 ) -1
    ? || >= unit 0xdc00 != >> low 10 >> 0xdc00 10 { ^ 0xfffd } {}
    = at + at 6
    + 0x10000 | << & unit 0x3ff 10 & low 0x3ff
}

// The value of four hexadecimal digits, which is negative if one of them is none.
@ __code_unit ( Slice u ) text i start → i {
    : ~ i unit 0
    : ~ i index start
    ~ < index + start 4 {
        = unit | * unit 16 ( hex_val ( slice_byte text index ) )
        = index + index 1
    }
    unit
}

@ __push_utf8 String string i code → v {
    ? < code 0x80 { ^ ( string_push_char string code ) } {}
    : ~ i following ? < code 0x800 1 ? < code 0x10000 2 3
    ( string_push_char string | >> 0xff80 following >> code * 6 following )
    ~ > following 0 {
        = following - following 1
        ( string_push_char string | 0x80 & >> code * 6 following 0x3f )
    }
}
