& `libc` @ putchar i byte → i

: Last { i digit }
% Drop Last { @ drop Last self → v { ( putchar + 48 . self digit )  ( putchar 10 ) } }

@ say s text → v { ( nurl_print_str text ) }
@ around (@ v) middle → v { ( putchar 40 )  ( middle )  ( putchar 41 )  ( nurl_print `\n` ) }
@ read → s { ( nurl_read_line ) }
@ argument_count → i { ( nurl_argc ) }
@ last i digit → Last { @ Last { digit } }
@ divide i a i b → i { / a b }
