// Standard input as `String`s.

$ `stdlib/core/string.nu`

// One line without its line feed. At the end of the input it is empty, and `stdin_eof` holds.
@ read_line → String { ( string_from ( nurl_read_line ) ) }

// Panics if the read fails.
@ read_all_stdin → String {
    : s text ( nurl_read_all_stdin )
    ? == # i text 0 ( nurl_panic `cannot read standard input` ) {}
    ( string_from text )
}

@ stdin_eof → b { != ( nurl_stdin_eof ) 0 }
@ flush → v { ( nurl_flush_stdout ) }
@ eflush → v { ( nurl_flush_stderr ) }
