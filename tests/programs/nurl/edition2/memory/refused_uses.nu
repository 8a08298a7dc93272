// edition 2
// What the borrow checker refuses. Each function has its own fault.
$ `stdlib/core/string.nu`

: Record { String name  ( Vec i ) numbers }
: Label { s text }

@ make → String { ( string_from `text` ) }
@ eat sink String text → i { ( string_len text ) }
@ store ( Vec String ) all String text → v { ( vec_push [String] all text ) }
@ grow Record record → v { ( vec_push [i] . record numbers 1 ) }
@ both sink String first String second → v {}
@ with_view s text i number → v {}
@ run ( @ v ) action → v { ( action ) }

@ after_binding → v {
    : String a ( make )
    : String b a
    ( string_len a ) // error: use of the moved value `a`
}

@ on_one_path ( Vec String ) all b is_stored → v {
    : String a ( make )
    ? is_stored ( store all a ) {}
    ( string_len a ) // error: use of the moved value `a`
}

@ in_an_earlier_round → v {
    : String a ( make )
    ~ k [ i | 1 2 ] { ( eat a ) } // error: use of the moved value `a`
}

@ after_a_choice b is_first → v {
    : String a ( make )
    : String chosen ? is_first a ( make )
    ( string_len a ) // error: use of the moved value `a`
}

@ in_a_defer → v {
    : String a ( make )
    ; { ( string_len a ) } // error: use of the moved value `a`
    ( eat a )
}

@ in_one_call → v {
    : String a ( make )
    ( both a a ) // error: this value borrows from `a`, which has moved
    : String b ( make )
    ( with_view ( string_data b ) ( eat b ) ) // error: this value is a view of `b`, which has moved
}

@ after_assignment → v {
    : ~ Record record @ Record { ( make ) ( vec_new [i] ) }
    : String name . record name
    = record @ Record { ( make ) ( vec_new [i] ) }
    ( string_len name ) // error: `name` borrows from `record`, which has been given a new value
}

@ after_its_scope → v {
    : ~ Label label @ Label { `` }
    {
        : s owned ( nurl_str_int 1 )
        = . label text owned
    }
    ( nurl_print . label text ) // error: `label` is a view of `owned`, which has been dropped
}

@ after_growth Record record → v {
    : ( Slice i ) numbers ( slice_from_vec [i] . record numbers )
    : s name ( string_data . record name )
    ( grow record )
    ( nurl_print name )
    ( slice_len [i] numbers ) // error: view of `record`, which may have been reallocated
}

@ element_removed ( Vec String ) all → v {
    : String first ( vec_at [String] all 0 )
    ( vec_push [String] all ( make ) )
    ( string_len first )
    ( run \ → v { ( vec_clear [String] all ) } )
    ( string_len first ) // error: `first` borrows from `all`, which may have been changed
}

@ view_in_a_container → v {
    : ( Vec s ) views ( vec_new [s] )
    : String a ( make )
    ( vec_push [s] views ( string_data a ) )
    ( string_push_str a `more` )
    ( nurl_print ( vec_at [s] views 0 ) ) // error: `views` is a view of `a`
}

@ of_a_temporary → v {
    : s view ( string_data ( make ) ) // error: a view of a temporary
}

@ of_a_local → Label {
    : String a ( make )
    ^ @ Label { ( string_data a ) } // error: returns a view of `a`
}

@ into_the_caller ( Vec s ) views → v {
    : String a ( make )
    ( vec_push [s] views ( string_data a ) ) // error: stores a view of `a` in `views`
}

@ while_iterating Record record → v {
    ~ n . record numbers { ( grow record ) } // error: `record` while a loop runs over it
    ~ n . record numbers { ( vec_put [i] . record numbers 0 n ) } // error: cannot change `record`
}

@ main → v {}
