// A view of a run of elements. It owns nothing, and ends when its source may move them.

$ `stdlib/core/vec.nu`

: Slice [A] { *A data  i len }

@ slice_from_vec [A] ( Vec A ) vec → ( Slice A ) {
    @ ( Slice A ) { ( vec_data [A] vec ) ( vec_len [A] vec ) }
}

unsafe @ slice_from_raw [A] *A data i length → ( Slice A ) { @ ( Slice A ) { data length } }

@ slice_empty [A] → ( Slice A ) { @ ( Slice A ) { # *A 0 0 } }

@ slice_len [A] ( Slice A ) slice → i { . slice len }
@ slice_is_empty [A] ( Slice A ) slice → b { == . slice len 0 }
@ slice_data [A] ( Slice A ) slice → *A { . slice data }

@ __slice_has [A] ( Slice A ) slice i index → b { < # u64 index # u64 . slice len }

@ __slice_check [A] ( Slice A ) slice i index → v {
    ? ( __slice_has [A] slice index ) {} ( nurl_panic ( __index_message index . slice len ) )
}

// The elements from `from` up to but without `to`.
@ slice_sub [A] ( Slice A ) slice i from i to → ?( Slice A ) {
    ? || || < from 0 < to from > to . slice len { ^ @ ?( Slice A ) { F } } {}
    @ ?( Slice A ) { T @ ( Slice A ) { # *A + # i . slice data * from Z A - to from } }
}

// `count` elements from `start` on. Panics unless the slice has them all.
@ slice_window [A] ( Slice A ) slice i start i count → ( Slice A ) {
    ? || || < start 0 < count 0 > count - . slice len start {
        ( nurl_panic ( __index_message ? < start 0 start + start count . slice len ) )
    } {}
    @ ( Slice A ) { # *A + # i . slice data * start Z A count }
}

@ slice_prefix [A] ( Slice A ) slice i count → ( Slice A ) { ( slice_window [A] slice 0 count ) }

@ slice_get [A] ( Slice A ) slice i index → ?A {
    ? ( __slice_has [A] slice index ) @ ?A { T . . slice data index } @ ?A { F }
}

@ slice_first [A] ( Slice A ) slice → ?A { ( slice_get [A] slice 0 ) }
@ slice_last [A] ( Slice A ) slice → ?A { ( slice_get [A] slice - . slice len 1 ) }

// These two panic if `index` is out of range.

@ slice_at [A] ( Slice A ) slice i index → A {
    ( __slice_check [A] slice index )
    . . slice data index
}

@ slice_put [A] ( Slice A ) slice i index A value → v {
    ( __slice_check [A] slice index )
    : A old ( __claim . . slice data index )
    = . . slice data index value
}

@ slice_to_vec [A] ( Slice A ) slice → ( Vec A ) {
    : ( Vec A ) vec ( vec_with_cap [A] . slice len )
    : ~ i index 0
    ~ < index . slice len {
        ( vec_push [A] vec . . slice data index )
        = index + index 1
    }
    vec
}

// ── Bytes ──

// The bytes of `text`, without its final zero.
@ slice_of_str s text → ( Slice u ) {
    @ ( Slice u ) { # *u text ? == # i text 0 0 ( __count_bytes text ) }
}

// A byte from 0 to 255, and 0 out of range.
@ slice_byte ( Slice u ) slice i index → i {
    ? ( __slice_has [u] slice index ) # i . . slice data index 0
}

@ slice_bytes_eq ( Slice u ) left ( Slice u ) right → b {
    && == . left len . right len
       == 0 ( nurl_memcmp_lex # s . left data . left len # s . right data . right len )
}
