// Standard input as `String`s, which the caller frees.

$ `stdlib/core/string.nu`

// One line without its line feed. At the end of the input it is empty, and `stdin_eof` holds.
@ read_line → String { ( string_from ( nurl_read_line ) ) }

// A read that fails stops the program.
@ read_all_stdin → String {
    : s text ( nurl_read_all_stdin )
    ; { ( nurl_free text ) }
    ? == text 0 { ( nurl_eprintln `error: cannot read standard input` ) ( nurl_exit 101 ) } {}
    ( string_from text )
}

@ stdin_eof → b { != ( nurl_stdin_eof ) 0 }
@ flush → v { ( nurl_flush_stdout ) }
@ eflush → v { ( nurl_flush_stderr ) }
