// A `( Vec u )` as binary data: text, hexadecimal digits, and integers in either byte order.

$ `stdlib/core/string.nu`

@ __bytes_append ( Vec u ) bytes *u source i count → v {
    ? <= count 0 { ^ } {}
    : i length ( vec_len [u] bytes )
    ( vec_reserve [u] bytes count )
    ( nurl_memcpy # *v + # i ( vec_data [u] bytes ) length # *v source count )
    ( vec_set_len [u] bytes + length count )
}

@ bytes_extend_str ( Vec u ) bytes s text → v {
    ( __bytes_append bytes # *u text ( __text_length text ) )
}

@ bytes_extend_bytes ( Vec u ) bytes ( Vec u ) more → v { ( vec_extend [u] bytes more ) }

@ bytes_from_str s text → ( Vec u ) {
    : ( Vec u ) bytes ( vec_new [u] )
    ( bytes_extend_str bytes text )
    bytes
}

@ bytes_to_str ( Vec u ) bytes → String {
    ( string_from_bytes ( vec_data [u] bytes ) ( vec_len [u] bytes ) )
}

@ bytes_eq ( Vec u ) left ( Vec u ) right → b {
    ( slice_bytes_eq ( slice_from_vec [u] left ) ( slice_from_vec [u] right ) )
}

// A copy from `start` up to but without `end`, which are clamped to the bytes.
@ bytes_slice ( Vec u ) bytes i start i end → ( Vec u ) {
    : i from ? < start 0 0 start
    : i to ? > end ( vec_len [u] bytes ) ( vec_len [u] bytes ) end
    : ( Vec u ) part ( vec_new [u] )
    ? < from to ( __bytes_append part # *u + # i ( vec_data [u] bytes ) from - to from ) {}
    part
}

// ── Hexadecimal digits ──

// In lower case.
@ bytes_to_hex ( Vec u ) bytes → String {
    : String digits ( string_with_cap * 2 ( vec_len [u] bytes ) )
    ~ byte bytes { ( __push_hex_byte digits # i byte ) }
    digits
}

@ bytes_from_hex s text → !( Vec u ) ParseErr {
    : ( Slice u ) digits ( slice_of_str text )
    ? == . digits len 0 { ^ @ !( Vec u ) ParseErr { F Empty } } {}
    : ( Vec u ) bytes ( vec_with_cap [u] / . digits len 2 )
    : ~ i index 0
    ~ < index . digits len {
        : i high ( hex_val ( slice_byte digits index ) )
        : i low ( hex_val ( slice_byte digits + index 1 ) )
        ? || < high 0 < low 0 { ^ @ !( Vec u ) ParseErr { F BadFormat } } {}
        ( vec_push [u] bytes # u + * high 16 low )
        = index + index 2
    }
    @ !( Vec u ) ParseErr { T bytes }
}

@ __push_hex_byte String digits i byte → v {
    ( string_push_char digits ( __hex_digit >> byte 4 ) )
    ( string_push_char digits ( __hex_digit & byte 15 ) )
}

@ __hex_digit i value → i { + value ? < value 10 48 87 }

// ── Integers. A read gives None unless all of its bytes are there. ──

@ __bytes_read [A] ( Vec u ) bytes i start b is_big_endian → ?A {
    ? || < start 0 > start - ( vec_len [u] bytes ) Z A { ^ @ ?A { F } } {}
    : ~ i number 0
    : ~ i count 0
    ~ < count Z A {
        : i offset ? is_big_endian count - - Z A 1 count
        = number | << number 8 # i ( vec_at [u] bytes + start offset )
        = count + count 1
    }
    @ ?A { T # A number }
}

@ __bytes_push [A] ( Vec u ) bytes A number b is_big_endian → v {
    : ~ i count 0
    ~ < count Z A {
        : i place ? is_big_endian - - Z A 1 count count
        ( vec_push [u] bytes # u >> # i number * 8 place )
        = count + count 1
    }
}

@ bytes_read_u16_le ( Vec u ) bytes i start → ?u16 { ( __bytes_read [u16] bytes start F ) }
@ bytes_read_u16_be ( Vec u ) bytes i start → ?u16 { ( __bytes_read [u16] bytes start T ) }
@ bytes_read_u32_le ( Vec u ) bytes i start → ?u32 { ( __bytes_read [u32] bytes start F ) }
@ bytes_read_u32_be ( Vec u ) bytes i start → ?u32 { ( __bytes_read [u32] bytes start T ) }
@ bytes_read_u64_le ( Vec u ) bytes i start → ?u64 { ( __bytes_read [u64] bytes start F ) }
@ bytes_read_u64_be ( Vec u ) bytes i start → ?u64 { ( __bytes_read [u64] bytes start T ) }

@ bytes_push_u16_le ( Vec u ) bytes u16 number → v { ( __bytes_push [u16] bytes number F ) }
@ bytes_push_u16_be ( Vec u ) bytes u16 number → v { ( __bytes_push [u16] bytes number T ) }
@ bytes_push_u32_le ( Vec u ) bytes u32 number → v { ( __bytes_push [u32] bytes number F ) }
@ bytes_push_u32_be ( Vec u ) bytes u32 number → v { ( __bytes_push [u32] bytes number T ) }
@ bytes_push_u64_le ( Vec u ) bytes u64 number → v { ( __bytes_push [u64] bytes number F ) }
@ bytes_push_u64_be ( Vec u ) bytes u64 number → v { ( __bytes_push [u64] bytes number T ) }
