// edition 2
// Aliases, privacy, imports beside their file, and a file of an earlier edition.

$ `support/shapes` m
$ `support/earlier.nu` old

: Square { s label }
: i SECRET 2
@ helper → i { SECRET }
@ __scale i n → i { * n 2 }

@ main → i {
    : m::Square square @ m::Square { 3 }
    : Square own @ Square { `mine` }
    ( nurl_println . own label )                              // expect: mine
    ( nurl_println_int + ( m::area square ) ( helper ) )      // expect: 93
    ( nurl_println_int + ( size square ) m::SIDES )           // expect: 16
    ( nurl_println_int + ( to_metres 2 ) ( __scale 2 ) )      // expect: 2004
    ~ turn [ m::Turn | m::Left @ m::Turn { m::Right 7 } ] {
        ( nurl_print_int ?? turn { m::Left → 0  m::Right by → by } )
    }
    ( old::print_line ( old::break 250 ) )                    // expect: 07500
    ( nurl_println_int ( __only_here ) ) // warning: is local to another file
    // expect: 5
    0
}
