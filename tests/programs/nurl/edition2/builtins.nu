// edition 2
// What needs no import.
// args: word
// stdin: rest

& `c` @ nurl_println_int i n → v
& `c` @ strlen s text → i32
& `c` @ strdup s text → sink s

@ show i n → v { ( nurl_print_int n ) ( nurl_print ` ` ) }
@ end → v { ( nurl_println `.` ) }

unsafe @ main → v {
    ( show ( nurl_ctz 40 ) ) ( show ( nurl_clz 40 ) ) ( show ( nurl_popcnt -2 ) )
    ( show ( nurl_ctz 0 ) ) ( show ( nurl_clz 0 ) ) ( end ) // expect: 3 58 63 64 64 .
    ( printf `%lx %lx ` ( nurl_rotl32 0x80000001 36 ) ( nurl_rotr32 0x18 4 ) )
    ( printf `%lx %lx ` ( nurl_rotl64 0x8000000000000001 0 ) ( nurl_rotr64 3 1 ) )
    ( printf `%lx\n` ( nurl_bswap64 0x0102030405060708 ) )
    // expect: 18 80000001 8000000000000001 8000000000000001 807060504030201
    ( show ( nurl_umulhi -1 -1 ) ) ( show ( nurl_smulhi -1 5 ) ) ( show ( nurl_smulhi -4 -4 ) )
    ( show ( nurl_addc_hi -1 0 1 ) ) ( show ( nurl_addc_lo -1 0 1 ) )
    ( show ( nurl_subb_hi 5 5 1 ) ) ( show ( nurl_subb_lo 5 5 1 ) )
    ( show ( nurl_mac_hi -1 -1 -1 -1 ) ) ( show ( nurl_mac_lo -1 -1 -1 -1 ) ) ( end )
    // expect: -2 -1 0 1 0 1 -1 -1 -1 .

    : s text `a,b;c,d`
    ( show ( nurl_scan_byte3 text 7 59 99 99 ) ) ( show ( nurl_count_byte text 7 44 ) )
    ( show ( nurl_byte_substr text 7 `c,` 2 ) ) ( nurl_print ( memmem text 7 `;` 1 ) )
    ( nurl_println ( nurl_strdup_n text 3 ) ) // expect: 3 2 4 ;c,da,b
    : s copy ( strdup ( nurl_argv 1 ) )
    ( nurl_print copy ) ( nurl_print ( nurl_read_stdin ) ) // expect: wordrest
    ( nurl_println_int ( strlen # s 0 ) )                  // expect: 0
}
