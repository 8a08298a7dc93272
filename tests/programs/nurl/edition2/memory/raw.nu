// edition 2
// Handles of a program's own, the intrinsics, and owners that are reached through pointers.
$ `stdlib/core/string.nu`

: State { i owners  String name }
: Shared { *State state }

unsafe @ shared s name → Shared {
    : *State state # *State ( nurl_alloc Z State )
    = . state owners 1
    = . state name ( string_from name )
    @ Shared { state }
}

unsafe @ Shared_share Shared handle → Shared {
    = . . handle state owners + . . handle state owners 1
    ^ handle
}

unsafe @ Shared_drop sink Shared handle → v {
    : *State state . handle state
    = . state owners - . state owners 1
    ? > . state owners 0 { ^ } {}
    : String name . state name
    ( mem_take name )
    ( nurl_println ( nurl_str_cat `last owner of ` ( string_data name ) ) )
    ( nurl_free # *v state )
}

unsafe @ rename Shared handle s name → v { = . . handle state name ( string_from name ) }

// The destructor hands its receiver on, and is not called again.
: Log { ( Vec String ) lines  String title }
@ close sink Log log → v { ( vec_free [String] . log lines ) ( nurl_println `closed` ) }
% Drop Log { @ drop Log self → v { ( close self ) } }

: ~ String current 0
: ~ s note ``

unsafe @ globals → v {
    ( nurl_println_int ( string_len current ) ) // expect: 0
    = current ( string_from `first` )
    = current ( string_concat current current )
    = note ( nurl_str_int 1 )
    = note ( nurl_str_cat note ( string_data current ) )
    ( nurl_println note ) // expect: 1firstfirst
}

// Freeing one branch leaves the other as it is.
: | Tree { Leaf  Fork *Tree *Tree }

unsafe @ grow i depth → *Tree {
    : *Tree tree ( zalloc [Tree] 1 )
    ? > depth 0 { = . tree 0 @ Tree { Fork ( grow - depth 1 ) ( grow - depth 1 ) } } {}
    tree
}

unsafe @ fell *Tree tree → i {
    : i leaves ?? . tree 0 { Leaf → 1  Fork left right → + ( fell left ) ( fell right ) }
    ( nurl_free # *v tree )
    leaves
}

unsafe @ main → v {
    ( globals )
    ( nurl_println_int ( fell ( grow 3 ) ) ) // expect: 8
    {
        : ( Vec Shared ) all ( vec_new [Shared] )
        ( vec_push [Shared] all ( shared `old` ) )
        ( vec_push [Shared] all ( vec_at [Shared] all 0 ) )
        ( rename ( vec_at [Shared] all 1 ) `new` )
    } // expect: last owner of new
    { : Log log @ Log { ( string_split ( string_from `a b` ) ` ` ) ( string_new ) } }
    // expect: closed

    : ~ String text ( string_from `before` )
    : String old ( mem_replace [String] text ( string_adopt ( nurl_str_int 5 ) ) )
    ( nurl_println ( nurl_str_cat ( string_data old ) ( string_data text ) ) ) // expect: before5

    : *String slots ( alloc [String] 1 )
    = . slots 0 old
    ( string_free . slots 0 )
    ( nurl_free # *v slots )

    : ~ s bytes ``
    = bytes # s ( nurl_zalloc 4 )
    ( nurl_free bytes )
}
