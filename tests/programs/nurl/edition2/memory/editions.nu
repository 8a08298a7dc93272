// edition 2
// Strings and plain structs pass both ways between the two memory models.
$ `support/older.nu`

: Signed { s sign }

@ main → v {
    ~ n [ i | -1 0 7 ] { ( nurl_print ( older_label n ) ) }
    ( older_keep ( nurl_str_int 8 ) )
    ( nurl_print ( older_kept ) )
    : Signed signed @ Signed { ( older_sign 1 ) }
    ( nurl_print . signed sign )
    ( nurl_println_int . ( older_point 123 ) y ) // expect: negative#zero#78+3
}
