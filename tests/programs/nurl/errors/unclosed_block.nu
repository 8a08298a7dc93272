@ first → v { // error: this `{` is never closed
    ? T {
        ( nurl_print_int 1 )
}

@ main → v {}
