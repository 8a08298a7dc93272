// A string's length follows a write through a pointer that was cast elsewhere, in several steps.
& `c` @ strchr s text i byte → * f

: Pair { i first i second }

@ address s text → i { ^ # i text }
@ words i place → * i { ^ # * i place }
@ bytes s text → * u { ^ # * u text }
@ pairs * u place → * Pair { ^ # * Pair place }

@ main → v {
    : s text ( nurl_zalloc 401 )
    ( nurl_memset text 65 400 )
    ( nurl_print_int ( nurl_str_len text ) ) // expect: 400

    : * i by_number ( words ( address text ) )
    : * Pair by_bytes ( pairs ( bytes text ) )
    : * f by_c ( strchr text 65 )
    ( nurl_print_int ( nurl_str_len text ) ) // expect: 400
    = . by_number 40 0
    ( nurl_print_int ( nurl_str_len text ) ) // expect: 320
    = . by_c 30 0.0
    ( nurl_print_int ( nurl_str_len text ) ) // expect: 240
    = . by_bytes second 0
    ( nurl_print_int ( nurl_str_len text ) ) // expect: 8
    ( nurl_free text )
}
