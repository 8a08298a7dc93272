// edition 2
// What the borrow checker refuses of `inout` arguments and closures.
$ `stdlib/core/string.nu`

: Record { ( Vec i ) numbers }
: Counter { i count  i most }

@ make → String { ( string_from `text` ) }
@ eat sink String text → v {}
@ grow Record record → v { ( vec_push [i] . record numbers 1 ) }
@ swap inout i first inout i second → v {}
@ add inout Counter counter Counter other → v {}
@ bump inout i number ( @ v ) action → v {}
@ grow_then_read Record record ( Slice i ) numbers → i {
    ( grow record )
    ( slice_at [i] numbers 0 )
}

@ aliased Record record → v {
    : ~ Counter counter @ Counter { 0 0 }
    : ~ i n 0
    ( swap . counter count . counter most )
    ( swap n n )                  // error: `n` is passed as `inout`, and another argument
    ( add counter counter )       // error: `counter` is passed as `inout`
    ( bump n \ → v { = n 1 } )    // error: `n` is passed as `inout`
    ( grow_then_read record ( slice_from_vec [i] . record numbers ) ) // error: depends on `record`
}

@ keep ( Vec ( @ v ) ) actions ( @ v ) action → v { ( vec_push [( @ v )] actions action ) }
@ pass_back ( @ v ) action → ( @ v ) { action }

@ escapes → ( @ v ) {
    : ~ i n 0
    : ( Vec ( @ v ) ) actions ( vec_new [( @ v )] )
    ( keep actions \ → v { = n 1 } ) // error: captures `n` by reference escapes into a container
    : ~ ( @ v ) outer \ → v {}
    { : ~ i inner 0  = outer \ → v { = inner 1 } } // error: into a variable that outlives it
    ^ ( pass_back \ → v { = n 2 } ) // error: captures `n` by reference escapes into the result
}

@ capture_moved → v {
    : String a ( make )
    : ( @ i ) inner \ → i { ( string_len a ) }
    : ( @ i ) outer \ → i { ( inner ) }
    ( eat a )
    ( outer ) // error: `outer` has captured `a`, which has moved
}

@ main → v {}
