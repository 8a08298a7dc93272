// edition 2
// Hashing on sized integers: CRC-32, Adler-32, MurmurHash3 and FNV-1a over a buffer that changes.
$ `stdlib/std/bytes.nu`

@ crc_table → ( Vec u32 ) {
    : ( Vec u32 ) table ( vec_new [u32] )
    ~ < ( vec_len [u32] table ) 256 {
        : ~ u32 entry # u32 ( vec_len [u32] table )
        : ~ i bit 0
        ~ < bit 8 {
            = entry ? == & entry 1 1 ^^ >> entry 1 0xedb88320 >> entry 1
            = bit + bit 1
        }
        ( vec_push [u32] table entry )
    }
    table
}

@ crc32 ( Vec u32 ) table ( Vec u ) data → u32 {
    : ~ u32 crc 0xffffffff
    ~ byte data { = crc ^^ >> crc 8 ( vec_at [u32] table # i ^^ # u crc byte ) }
    ^^ crc 0xffffffff
}

@ adler32 ( Vec u ) data → u32 {
    : ~ u32 low 1
    : ~ u32 high 0
    ~ byte data {
        = low % + low # u32 byte 65521
        = high % + high low 65521
    }
    | << high 16 low
}

@ rotate u32 word u32 distance → u32 { | << word distance >> word - 32 distance }

// The length is a multiple of 4.
@ murmur3 ( Vec u ) data u32 seed → u32 {
    : ~ u32 hash seed
    : ~ i start 0
    ~ T {
        : u32 word ?? ( bytes_read_u32_le data start ) { T read → read  F → { break } }
        = hash ^^ hash * ( rotate * word 0xcc9e2d51 15 ) 0x1b873593
        = hash + * ( rotate hash 13 ) 5 0xe6546b64
        = start + start 4
    }
    = hash ^^ hash # u32 start
    = hash * ^^ hash >> hash 16 0x85ebca6b
    = hash * ^^ hash >> hash 13 0xc2b2ae35
    ^^ hash >> hash 16
}

@ fnv1a ( Vec u ) data → u64 {
    : ~ u64 hash 0xcbf29ce484222325
    ~ byte data { = hash * ^^ hash # u64 byte 0x100000001b3 }
    hash
}

@ main → v {
    : ( Vec u32 ) table ( crc_table )
    : ( Vec u ) data ( vec_new [u] )
    : ~ u64 state 1
    ~ < ( vec_len [u] data ) 65536 {
        = state + * state 6364136223846793005 1442695040888963407
        ( vec_push [u] data # u >> state 56 )
    }
    : ~ i round 0
    ~ < round 600 {
        : u32 mixed ( murmur3 data ^^ ( crc32 table data ) ( adler32 data ) )
        = state + ^^ state ( fnv1a data ) # u64 mixed
        ( vec_put [u] data # i # u16 state # u >> state 56 )
        = round + round 1
    }
    ( nurl_println_int # i >> state 1 )
}
