// edition 2
// Lent results, cursors, copies of stored borrows, and strings that are owned on some paths.
$ `stdlib/core/string.nu`
$ `stdlib/core/box.nu`
$ `stdlib/core/option.nu`

: Tree { String name  ( Vec Tree ) kids }
: | List { Nil  Cons String ( Box List ) }
: Named { String name  i count }

@ say String text → v { ( nurl_println ( string_data text ) ) }
@ tree s name → Tree { @ Tree { ( string_from name ) ( vec_new [Tree] ) } }
@ first_kid Tree parent → Tree { ?? ( vec_get [Tree] . parent kids 0 ) { T kid → kid  F → parent } }
@ name_or_new Tree node b is_lent → String { ? is_lent . node name ( string_from `new` ) }
@ label i n → s { ? < n 0 `negative` ( nurl_str_int n ) }
@ renamed Named named → i {
    ~ n [ i | 1 2 ] { = . named name ( string_from `only here` ) }
    ( string_len . named name )
}
@ tail sink List list → List {
    ?? list { Cons _ rest → ( box_into [List] rest )  Nil → @ List { Nil } }
}

@ longer String a String b → String { ? > ( string_len a ) ( string_len b ) a b }

@ swap_names inout Named first inout Named second → v {
    : String held . first name
    = . first name . second name
    = . second name held
}

@ second_names → v {
    : ~ Named a @ Named { ( string_from `a` ) 0 }
    : ~ Named b @ Named { ( string_from `bb` ) 0 }
    ( swap_names a b )
    : String old . a name
    ~ n [ i | 1 2 ] { = . a name ( string_from ( nurl_str_int n ) ) }
    ( say ( string_concat old ( string_concat . a name . b name ) ) ) // expect: bb2a
    // An argument that may not be the result is copied if it is needed again.
    : String x ( string_from `x` )
    ( say ( string_concat ( longer x old ) x ) ) // expect: bbx
}

@ main → v {
    ( second_names )
    : Tree root ( tree `root` )
    ( vec_push [Tree] . root kids ( tree `kid` ) )
    // A lent value is the one in the tree, so the change shows there.
    ( vec_push [Tree] . ( first_kid root ) kids ( tree `grandkid` ) )
    : ~ Tree cursor root
    ~ > ( vec_len [Tree] . cursor kids ) 0 { = cursor ( vec_at [Tree] . cursor kids 0 ) }
    ( say . cursor name ) // expect: grandkid

    // A stored borrow is a deep copy.
    : ( Vec Tree ) copies ( vec_new [Tree] )
    ( vec_push [Tree] copies ( first_kid root ) )
    ( string_push_str . ( first_kid ( first_kid root ) ) name `!` )
    ( say . ( first_kid ( vec_at [Tree] copies 0 ) ) name ) // expect: grandkid
    ( say . ( first_kid ( first_kid root ) ) name )         // expect: grandkid!

    // An owner can be given a part of itself, and so can a cursor that has come to own.
    : ~ Tree owner ( mem_dup root )
    = owner ( first_kid owner )
    = cursor ( mem_dup root )
    = cursor ( first_kid cursor )
    ( say ( string_concat . owner name . cursor name ) ) // expect: kidkid

    ( say ( name_or_new root T ) )                  // expect: root
    ( say ( name_or_new root F ) )                  // expect: new
    : String part ( name_or_new ( tree `temporary` ) T )
    ( say part )                                    // expect: temporary
    ( nurl_println ( string_data . ( tree `field` ) name ) ) // expect: field
    ( say ( opt_unwrap [String] ( vec_pop [String] ( string_split part `o` ) ) ) ) // expect: rary

    : ~ s text `start`
    ~ n [ i | -1 2 ] { = text ( nurl_str_cat3 text ` ` ( label n ) ) }
    ( nurl_println text ) // expect: start negative 2
    = text ( label -1 )
    ( nurl_println text ) // expect: negative

    : Named named @ Named { ( string_from `kept` ) 0 }
    ( nurl_println_int ( renamed named ) ) // expect: 9
    ( say . named name )                   // expect: kept

    : ~ List list @ List { Nil }
    ~ word [ s | `a` `b` `c` ] {
        = list @ List { Cons ( string_from word ) ( box_new [List] list ) }
    }
    = list ( tail list )
    ?? list { Cons head _ → ( say head )  Nil → {} } // expect: b

    : [String words [ String | ( string_from `x` ) ( string_from `y` ) ]
    = . words 0 ( string_from `z` )
    : copied ( vec_map [String String] ( string_split part `r` ) \ String it → String { it } )
    ( say ( string_join copied `+` ) ) // expect: tempo+a+y
    ~ word words { ( say word ) } // expect: z
    // expect: y
}
