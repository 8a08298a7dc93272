// edition 2
// Parameters of each mode, defaults and names, captures, and C functions.

& `c` @ snprintf s buffer i size s format ... → i32
& `c` @ printf s format ... → i32
& `m` @ frexp f x inout i32 exponent → f

: i WIDTH 4
: ~ i calls 0
: Point { i x  i y }

@ bump inout i n → v { = n + n 1 }
@ twice inout i n → v { ( bump n ) ( bump n ) }
@ swap [A] inout A first inout A second → v {
    : A old first
    = first second
    = second old
}
pub inline @ shift inout Point point in i by → v { = . point x + . point x by }
simd @ next → i { ( bump calls ) calls }

@ frame s label i width = WIDTH s fill = `-` → v {
    ( nurl_print label )
    : ~ i left width
    ~ > left 0 { ( nurl_print fill ) = left - left 1 }
    ( nurl_println `|` )
}
@ digits i tens = 9 i ones → i { + * tens 10 ones }

@ each_of_three ( @ v inout i ) visit → i {
    : ~ i total 0
    ( visit total ) ( visit total ) ( visit total )
    total
}

unsafe @ use_c → v {
    : ~ i32 exponent 0
    : f fraction ( frexp 48.0 exponent )
    : s text ( malloc 64 )
    : i8 small -5
    : u byte 250
    : f32 half 0.5
    : i32 length ( snprintf text 64 `%d %d %.2f %d` small byte half T )
    ( printf `%s (%d) %g %d\n` text length fraction exponent )
    ( free text )
}

@ main → i {
    : ~ i n 1
    : ~ Point point @ Point { 1 2 }
    ( twice n ) ( shift point 10 ) ( bump . point y ) ( swap [i] n . point x )
    ( nurl_println_int + * n 100 + * . point x 10 . point y ) // expect: 1133

    : i WIDTH 1
    ( frame `a` )                     // expect: a----|
    ( frame `b` 2 )                   // expect: b--|
    ( frame fill: `=` label: `c` )    // expect: c====|
    ( frame `d` fill : `#` width: 1 ) // expect: d#|
    ( nurl_println_int ( digits ones: 3 ) )                     // expect: 93
    ( nurl_println_int ( digits ones: ( next ) tens: ( next ) ) ) // expect: 21

    // What a closure writes to, or a struct, is shared. Anything else is a snapshot.
    : ~ i count 0
    : ~ i step 5
    : add \ → v {
        : inner \ → v { = count + count step }
        ( inner )
    }
    : read \ → i { . point y }
    = step 100
    = . point y 7
    ( add ) ( add )
    ( nurl_println_int + count ( read ) )                                        // expect: 17
    ( nurl_println_int ( each_of_three \ inout i total → v { ( twice total ) } ) ) // expect: 6

    ( use_c ) // expect: -5 250 0.50 1 (13) 0.75 6
    0
}
