@ no_result i n { n }                  // error: expected `→` and the result type, found `{`
@ no_name i → v {}                     // error: expected the parameter's name after its type
: i COMPUTED ( no_result 1 )           // error: expected a literal as the global's value
: Broken { i x  5 }                    // error: expected a field, found `5`
@ fine → v {}
words                                  // error: expected a declaration

@ statements → v {
    : i T 1                            // error: `T` is reserved and cannot be a name
    : i 5                              // error: expected the variable's name after its type
    : i huge 18446744073709551616      // error: does not fit in 64 bits
    : xs [ i 1 2 ]                     // error: expected `|` after the element type
    = 1 2                              // error: expected a variable or `. object field`
    ( 1 2 )                            // error: expected the name of a function
    ?? x { A → = n 1 }                 // error: needs `{ }` around it (edition 1.7 accepts this)
    ; ( fine )                         // error: expected `{`, found `(`
}

@ short_sum i a → i { ^ + a }          // error: `+` is short of an operand: it takes 2, and has 1
@ short_choice i a → v {
    ? > a 0 { ( fine ) }               // error: `?` is short of an operand: it takes 3
    : i next 1
    ? > a { ( fine ) } { ( fine ) }    // error: `>` is short of an operand
}
@ short_call i a → v { ( no_result * a ) } // error: `*` is short of an operand
@ short_arm ?i a → i {
    ?? a {
        T n → - n                      // error: `-` is short of an operand
        F → 0
    }
}
@ bare_return → v { ^ }                // error: `^` is short of an operand
