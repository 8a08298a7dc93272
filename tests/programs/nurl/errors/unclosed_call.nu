@ main → i {
    ( nurl_print_int 1 // error: this `(` is never closed
}
