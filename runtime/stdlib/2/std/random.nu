// Random numbers from the system, which cannot be foreseen. A system without any stops the program.

$ `stdlib/std/bytes.nu`
$ `stdlib/std/rng.nu`

// 64 random bits.
@ rand_u64 → i {
    : ~ i bits 0
    ( __nurl_fill_randomly # *v ( mem_addr bits ) 8 )
    bits
}

// From `start` up to but without `end`. An empty range gives `start`.
@ rand_range i start i end → i {
    ? >= start end start + start ( __draw_below # u64 - end start \ → i { ( rand_u64 ) } )
}

@ rand_bytes i count → ( Vec u ) {
    : ( Vec u ) bytes ( vec_zeroed [u] count )
    : ~ i filled 0
    ~ < filled count {
        : i part ? < - count filled 256 - count filled 256
        ( __nurl_fill_randomly # *v + # i ( vec_data [u] bytes ) filled part )
        = filled + filled part
    }
    bytes
}

// Two digits for each of `count` random bytes.
@ rand_hex_str i count → String { ( bytes_to_hex ( rand_bytes count ) ) }
