// What is stored in raw memory, or freed by hand, is the program's from then on.
$ `stdlib/core/vec`

: Entry { s key  i count }
: Named { s name }
% Drop Named { @ drop Named self → v { ( nurl_print_str . self name )  ( nurl_free . self name ) } }

@ text i n → s { ( nurl_str_int n ) }
@ boxed Entry entry → *Entry { : *Entry p ( nurl_alloc Z Entry )  = . p 0 entry  p }
@ add ( Vec s ) all s item → v { : s copy item  ( vec_push [s] all copy ) }
@ consume s item → v { ( nurl_free item ) }

@ main → i {
    : *s cell ( nurl_alloc Z s )
    { : s named ( text 1 )  = . cell 0 named }
    ( nurl_print_str . cell 0 )                    // expect: 1
    ( nurl_free . cell 0 )
    ( nurl_free cell )

    : *v word ( nurl_alloc 8 )
    ( nurl_poke word 0 # i ( text 2 ) )
    ( nurl_print_str # s ( nurl_peek word 0 ) )    // expect: 2
    ( nurl_free # s ( nurl_peek word 0 ) )
    ( nurl_free word )

    : *Entry entry ( boxed @ Entry { ( text 3 ) 0 } )
    ( nurl_print_str . entry key )                 // expect: 3
    ( nurl_free . entry key )
    ( nurl_free entry )

    // A temporary goes to the container. A named value stays with its owner.
    : ( Vec s ) all ( vec_new [s] )
    : s named ( text 5 )
    ( add all ( text 4 ) )
    ( add all named )
    ( vec_each [s] all nurl_print_str )            // expect: 4
                                                   // expect: 5
    ( nurl_free . ( vec_data [s] all ) 0 )
    ( vec_free [s] all )

    : s freed ( text 6 )
    ( nurl_free freed )
    ( consume ( text 7 ) )
    : [i numbers [ i | 8 ]
    ( free . numbers ptr )
    : *v raw ( text 9 )
    ( nurl_print_str raw )                         // expect: 9
    ( nurl_free raw )
    { : Named own @ Named { ( text 10 ) } }        // expect: 10

    : *s view_memory ( nurl_zalloc Z s )
    : ~ [s view [ s | ( text 11 ) ]
    = view @ [s { view_memory 1 }
    = . view 0 ( text 12 )
    ( nurl_print_str . view_memory 0 )             // expect: 12
    ( nurl_free . view_memory 0 )
    ( nurl_free view_memory )
    ^ 0
}
