// args: first second
// stdin: 12 rest of line
// stdin:
// stdin: tail one
// stdin: tail two
// stderr: to stderr
// exit: 3
@ main → i {
    ; { ( nurl_print_str `no defer runs on exit` ) }
    ( printf `%ld %ld\n` ( nurl_argc ) ( nurl_argv_count ) ) // expect: 3 3
    : s second ( nurl_argv 2 )
    : s beyond ( nurl_argv_get 3 )
    ( printf `[%s][%s]\n` second beyond )                    // expect: [second][]
    ( nurl_free second )
    ( nurl_free beyond )

    ( nurl_print_int ( nurl_read_int ) )                     // expect: 12
    ( printf `[%s][%s]\n` ( nurl_read_line ) ( nurl_read_line ) ) // expect: [ rest of line][]
    ( nurl_print_int ( nurl_stdin_eof ) )                    // expect: 0
    : s rest ( nurl_read_all_stdin )
    ( nurl_print rest )                                      // expect: tail one
    ( nurl_free rest )                                       // expect: tail two
    ( printf `[%s] %ld %ld\n` ( nurl_read_line ) ( nurl_stdin_eof ) ( nurl_read_int ) ) // expect: [] 1 0

    ( nurl_eprint `to ` )
    ( nurl_eprintln `stderr` )
    ( nurl_flush_stdout )
    ( nurl_flush_stderr )
    ( nurl_exit 3 )
}
