: Point { i x  i y }

@ values i n f x s text Point p → v {
    : i a x                            // error: type mismatch: expected `i`, found `f`
    : b mixed & T 1                    // error: the operands of `&` must have the same type
    : f sum + x n                      // error: the operands of `+` must have the same type, found `f` and `i`
    : u wide 1
    : i both + n wide                  // error: found `i` and `u`
    : f bits | x x                     // error: `|` takes two `b` or two integers, found `f`
    : s joined + text text             // error: `+` takes numbers, found `s`
    : b same == p p                    // error: `==` takes numbers
    : b not ! n                        // error: `!` takes `b`, found `i`
    ? text {} {}                       // error: a condition must be `b` or an integer, found `s`
    : either ? T 1 `one`               // error: the arms have different types: `s` and `i`
    : nothing ( nurl_print text )      // error: this gives no value for `nothing` to hold
    : f cast # f p                     // error: cannot cast `Point` to `f`
    : Point q @ Point { 1 2 3 }        // error: `Point` takes 2 values, but 3 are given
    : i z . p z                        // error: `Point` has no field `z`
    : i part . n 0                     // error: `i` has no fields or elements
    : i byte . text x                  // error: an index must be an integer, found `f`
    : [i xs [ i | 1 2.0 ]              // error: expected `i`, found `f`
    ~ c text {}                        // error: a for-each loop needs a slice, found `s`
    : i built @ i { 1 }                // error: `@` builds a struct
    : v void 1                         // error: a variable cannot have the type `v`
}

