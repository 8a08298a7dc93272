// Orders that are bad for a quicksort are sorted with n log n comparisons too.
$ `stdlib/std/sort`

: ~ i comparisons 0

@ counting i left i right → i { = comparisons + comparisons 1  - left right }

// Sorts the numbers from 0 to 19,999, in the order that `place` gives.
@ check s name (@ i i) place → v {
    : ( Vec i ) numbers ( vec_new [i] )
    ~ < ( vec_len [i] numbers ) 20000 { ( vec_push [i] numbers ( place ( vec_len [i] numbers ) ) ) }
    = comparisons 0
    ( sort_by [i] numbers counting )
    : ~ i sorted 0
    ~ & < sorted 20000 == . ( vec_data [i] numbers ) sorted sorted { = sorted + sorted 1 }
    ( printf `%s: %ld %d\n` name sorted < comparisons * 100 20000 )
    ( vec_free [i] numbers )
}

@ main → v {
    ( check `least last` \ i n → i { % + n 1 20000 } )          // expect: least last: 20000 1
    ( check `greatest first` \ i n → i { % + n 19999 20000 } )  // expect: greatest first: 20000 1
    ( check `up and down` \ i n → i { ? < n 10000 * n 2 - 39999 * n 2 } ) // expect: up and down: 20000 1
    ( check `scattered` \ i n → i { % * n 7919 20000 } )        // expect: scattered: 20000 1
}
