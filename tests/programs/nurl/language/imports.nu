// flags: -I support/included
$ `support/geometry` geo
$ `support/counter.nu`
$ `./support/counter`
$ `on_path`
$ `stdlib/core/string`
$ `stdlib/core/mem` m

@ area i side → s { `the importer's own` }

@ main → i {
    // Functions take the alias. Types, globals and what the file imports itself do not.
    : Square square @ Square { SIDE }
    ( nurl_print_int ( geo::volume square ) )  // expect: 27
    ( nurl_print_int ( geo__area square ) )    // expect: 9
    ( nurl_print_str ( area 1 ) )              // expect: the importer's own
    ( nurl_print_int ( count ) )               // expect: 3
    ( nurl_print_str ( where ) )               // expect: found by -I

    : String s ( string_new )
    ( nurl_print_int ( string_len s ) )        // expect: 0
    ( string_free s )
    ( nurl_free ( m::alloc [i] 16 ) )
    ^ 0
}
