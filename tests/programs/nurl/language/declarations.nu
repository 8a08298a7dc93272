#!/usr/bin/env -S nifc run
// Declarations come in any order, and their names may be C's or the base types'.
// exit: 7
@ main → i {
    : i n 0
    : ~ i x 0
    : Late late @ Late { 3 }
    : sum ( add 1 2 )
    = x + n 1
    ( nurl_print_int + + x sum . late value ) // expect: 7

    ( nurl_print_int MAX_CONN )               // expect: 100
    ( nurl_print_str GREETING )               // expect: hello
    = counter + counter 1
    = debug_mode ! debug_mode
    ( nurl_print_int counter )                // expect: 1
    ( nurl_print_bool debug_mode )            // expect: true
    ( nurl_print_str ( nurl_str_float RATE ) ) // expect: -0.5
    ( nurl_print_bool > MASK 1 )              // expect: true

    : ~ i i 1
    : s s `text`
    : Rgb b @ Rgb { 1 2 3 }
    ( nurl_print_int + i . b b )              // expect: 4
    ( nurl_print_str s )                      // expect: text
    : i double ( double 4 )
    : i errno ( double double )
    ( nurl_print_int errno )                  // expect: 16
    ( nurl_print_int ( nurl_str_len `abc` ) ) // expect: 99

    // A name may be declared again, and its value sees the old one.
    : n `shadow`
    { : i x + x 10  ( nurl_print_int x ) }    // expect: 11
    ( nurl_print_int x )                      // expect: 1
    ( nurl_print_str n )                      // expect: shadow
    ( nurl_print `tab\t|use \\ for a backslash|\r\q|??=\n` ) // expect: tab	|use \ for a backslash|\r\q|??=
    (nurl_print_int(add 1(add -2 #i 3.0)))    // expect: 2
    : Unnamed unnamed @ Unnamed { `kept` }
    : Nothing nothing @ Nothing { }
    7
}

@ add i a i b → i { ^ + a b }
@ double i int → i { * int 2 }
@ nurl_str_len s text → i { 99 }

: Late { i value }
: Rgb { i r  i g  i b }
: Unnamed { s }
: Nothing { }

: i MAX_CONN 100
: ~ i counter 0
: s GREETING `hello`
: ~ b debug_mode F
: f RATE -0.5
: u MASK -1
