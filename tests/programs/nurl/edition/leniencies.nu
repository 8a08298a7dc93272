// edition 1.7
// What upstream's first public release accepted.
$ `support/wide`
$ `stdlib/core/string`

: | Fault { Small  Large }
: Handle { s raw  i spare }
: Cell { i at }
: i LIMIT 1
stray words // warning: expected a declaration

% Named Cell { @ name Cell cell → s { `cell` } } // warning: unknown trait `Named`
% Sized [T] { @ size T x → i }
% Sized Cell { } // warning: lacks the required method `size`

@ check i n → ! i Fault { ? > n 9 @ ! i Fault { F Large } @ ! i Fault { T n } }
@ relay ! i Fault r → ! s Fault { @ ! s Fault { F . r 1 } }
@ describe | Fault fault → s { ?? fault { Small → `small`  Large → `large` } }
@ unwrap i n → i { + 100 \ ( check n ) } // warning: cannot return from a function whose result is `i`

@ main → i {
    : u byte 250
    ( nurl_print_int + byte 10 )                       // expect: 4
    ( nurl_print_int / # u -1 2 )                      // expect: 127
    ( nurl_print_int + * 10 Z u ( size_of_u ) )        // expect: 18
    ( nurl_print_int ( nurl_str_len `\r` ) )           // expect: 1
    ( nurl_print_int ( nurl_str_len ESCAPE ) )         // expect: 2
    : [u bytes [ u | 104 105 ]
    : String text ( string_from_bytes . bytes ptr 2 )
    ( nurl_print_str ( string_data text ) )            // expect: hi
    ( string_free text )

    : i n 1
    = n 2                                              // warning: immutable variable `n`
    = LIMIT 3                                          // warning: immutable global `LIMIT`
    ?? ( check n ) { T v → = n + n v  F → = n 0 }
    ( nurl_print_int + n LIMIT )                       // expect: 7
    ( nurl_print_int + ( unwrap 5 ) ( unwrap 50 ) )    // expect: 105

    : ! i Fault failed ( check 10 )
    ( nurl_print_bool . failed 0 )                     // expect: false
    : i slot . failed 1
    ( nurl_print_str ( describe slot ) )               // expect: large
    ?? ( relay failed ) { F e → ( nurl_print_int e ) } // warning: no arm covers `T`
                                                       // expect: 1
    : (@ i) wrong \ i x → i { * x n }                  // warning: expected `(@ i)`, found `(@ i i)`
    ( nurl_print_int ( wrong 2 ) )                     // expect: 8
    : plain \ → v {}
    ( nurl_print_bool & != # *u wrong 0 0 != # *u wrong 1 0 ) // expect: true
    ( nurl_print_bool == # *u plain 1 0 )              // expect: true

    : Handle partial @ Handle { `first` }              // warning: takes 2 values, but 1 is given
    ( nurl_print_str # s # Handle # s partial )        // expect: first
    : *Cell cells ( nurl_zalloc * 2 Z Cell )
    : i at 1
    = . cells at @ Cell { 6 }
    : Cell second . cells at
    ( nurl_print_int + . second at . cells at )        // expect: 6
    ( nurl_print_str ( name second ) )                 // expect: cell
    ( nurl_free cells )
    ^ 0
}
