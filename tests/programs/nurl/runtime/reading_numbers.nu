// `nurl_read_int` reads as C's `scanf` does.
// stdin:   +7	-0012
// stdin:
// stdin: 9223372036854775807 -9223372036854775808 9223372036854775808 -99999999999999999999
// stdin: 5x6
@ main → v {
    : ~ i left 7
    ~ > left 0 { ( nurl_print_int ( nurl_read_int ) ) = left - left 1 }
    // expect: 7
    // expect: -12
    // expect: 9223372036854775807
    // expect: -9223372036854775808
    // expect: 9223372036854775807
    // expect: -9223372036854775808
    // expect: 5
    ( printf `%ld [%s]\n` ( nurl_read_int ) ( nurl_read_line ) ) // expect: 0 [x6]
}
