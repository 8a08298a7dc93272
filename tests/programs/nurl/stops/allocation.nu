// exit: 101
// stderr: allocation.nu:4: error: out of memory
@ main → v {
    ( nurl_free ( nurl_alloc -1 ) )
}
