// edition 2

: f AREA * 2 3                    // error: only an integer global can have a computed value
: i NOTHING / 1 0                 // error: `/ 1 0` gives no integer
: i LATER + 1 ( one )             // error: a constant expression has only integers
: s VERSION ( pkg_version )       // error: leaves out packages

@ one → i { 1 }
@ lanes v128 x → v {}             // error: leaves out vector types

@ numbers u byte i32 half f32 real i wide → i32 {
    + byte wide                   // error: must have the same type, found `u` and `i`
    + byte 300                    // error: the literal 300 does not fit in `u`
    * real # f 2                  // error: found `f32` and `f`
    << half 32                    // error: the shift amount 32 is out of range for 32 bits
    && wide wide                  // error: `&&` takes two `b`
    ^^ real real                  // error: `^^` takes two `b` or two integers
    : f x wide                    // error: expected `f`, found `i`
    : b truth wide                // error: expected `b`, found `i`
    : *i pointer wide             // error: expected `* i`, found `i`
    # b real                      // error: cannot cast `f32` to `b`
    ( nurl_v128_zero )            // error: vector types
    ^ wide                        // error: expected `i32`, found `i`
}
