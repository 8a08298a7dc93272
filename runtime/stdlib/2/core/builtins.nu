// What every program of edition 2 can call without an import, besides the runtime's functions.

& `c` @ atoll s text → i
& `c` @ atof s text → f
& `c` @ strlen s text → i
& `c` @ strnlen s text i most → i
& `c` @ strcmp s first s second → i32
& `c` @ strncmp s first s second i most → i32
& `c` @ strstr s text s needle → s
& `c` @ strdup s text → s
& `c` @ getenv s name → s
& `c` @ access s path i32 mode → i32

unsafe & `c` @ memcmp s first s second i size → i32
unsafe & `c` @ memcpy s to s from i size → s

// A `FILE *` is an `s`.
unsafe & `c` @ fopen s path s mode → s
unsafe & `c` @ fclose s file → i32
unsafe & `c` @ fputs s text s file → i32
unsafe & `c` @ fputc i32 byte s file → i32
unsafe & `c` @ fwrite s bytes i size i count s file → i
unsafe & `c` @ fread s bytes i size i count s file → i
unsafe & `c` @ feof s file → i32
unsafe & `c` @ fseek s file i offset i32 whence → i32
unsafe & `c` @ ftell s file → i

// A new string with the text of `block`, which is freed.
@ __taken s block → s {
    : s text ( nurl_strdup block )
    ( nurl_free block )
    text
}

@ nurl_strdup s text → s { ( nurl_str_cat text `` ) }
@ nurl_argv i index → s { ( __taken ( nurl_argv index ) ) }
@ nurl_argv_get i index → s { ( __taken ( nurl_argv index ) ) }
@ nurl_read_stdin → s { ( __taken ( nurl_read_all_stdin ) ) }

// ── Ranges of bytes ──

// A new string of the first `size` bytes.
raw @ nurl_strdup_n s bytes i size → s {
    : s block ( nurl_zalloc + size 1 )
    ( nurl_memcpy block bytes size )
    ( __taken block )
}

raw @ nurl_fast_atof s bytes i size → f { ( nurl_parse_float_range bytes size ) }

// The offset of the needle, or -1.
raw @ nurl_byte_substr s bytes i size s needle i needle_size → i {
    ( nurl_memmem_range bytes size needle needle_size )
}

// The address of the needle, or null.
raw @ memmem s bytes i size s needle i needle_size → s {
    : i offset ( nurl_memmem_range bytes size needle needle_size )
    # s ? < offset 0 0 + # i bytes offset
}

// The offset of the first of three bytes, or `size`.
raw @ nurl_scan_byte3 s bytes i size u first u second u third → i {
    : ~ i offset 0
    ~ < offset size {
        : u byte . bytes offset
        ? || == byte first || == byte second == byte third { break } {}
        = offset + offset 1
    }
    offset
}

raw @ nurl_count_byte s bytes i size u byte → i {
    : ~ i count 0
    : ~ i offset 0
    ~ < offset size {
        = count + count # i == . bytes offset byte
        = offset + offset 1
    }
    count
}

// ── Bits. Zero has 64 zeros at either end, and a rotation is modulo the width. ──

inline @ nurl_popcnt u64 word → u64 { ( __count_ones word ) }
inline @ nurl_ctz u64 word → u64 { ( __trailing_zeros word ) }
inline @ nurl_clz u64 word → u64 { ( __leading_zeros word ) }

inline @ nurl_rotl64 u64 word u64 by → u64 { | << word & by 63 >> word & - 0 by 63 }
inline @ nurl_rotr64 u64 word u64 by → u64 { | >> word & by 63 << word & - 0 by 63 }
inline @ nurl_rotl32 u32 word u32 by → u64 { # u64 | << word & by 31 >> word & - 0 by 31 }
inline @ nurl_rotr32 u32 word u32 by → u64 { # u64 | >> word & by 31 << word & - 0 by 31 }

inline @ nurl_bswap32 u32 word → u64 {
    # u64 | | << word 24 << & word 0xFF00 8 | & >> word 8 0xFF00 >> word 24
}
inline @ nurl_bswap64 u64 word → u64 { | << ( nurl_bswap32 word ) 32 ( nurl_bswap32 >> word 32 ) }

// ── The halves of results of 128 bits ──

inline @ nurl_umulhi u64 a u64 b → u64 { ( __high_product a b ) }
inline @ nurl_smulhi i a i b → i { - - ( __high_product a b ) & >> a 63 b & >> b 63 a }

// a + b + carry
inline @ nurl_addc_lo u64 a u64 b u64 carry → u64 { + + a b carry }
inline @ nurl_addc_hi u64 a u64 b u64 carry → u64 { + # u64 < + a b a # u64 < + + a b carry carry }

// a - b - borrow
inline @ nurl_subb_lo u64 a u64 b u64 borrow → u64 { - - a b borrow }
inline @ nurl_subb_hi u64 a u64 b u64 borrow → u64 { # u64 || < a b < - a b borrow }

// a * b + c + d
inline @ nurl_mac_lo u64 a u64 b u64 c u64 d → u64 { + + * a b c d }
inline @ nurl_mac_hi u64 a u64 b u64 c u64 d → u64 {
    + ( nurl_umulhi a b ) ( nurl_addc_hi * a b c d )
}
