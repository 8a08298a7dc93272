: Point { i x  i y }
: | Fault { Broken }
: i LIMIT 1
@ id [T] T x → T { x }
@ fails → ! i s { @ ! i s { F `no` } }

@ calls i n → v {
    ( nurl_print n )                   // error: expected `s`, found `i`
    ( nurl_print )                     // error: `nurl_print` takes 1 argument, but 0 are given
    ( id 1 )                           // error: `id` takes 1 type argument, but 0 are given
    ( calls [i] 1 )                    // error: `calls` takes 0 type arguments
    ( n 1 )                            // error: `n` has the type `i`, so it cannot be called
    : generic id                       // error: the generic function `id` is not a value
    ( nurl_http_get `url` )            // error: `nurl_http_get` is out of scope
}

@ assignments i n [i xs → v {
    : i fixed 1
    = fixed 2                          // error: cannot assign to the immutable variable `fixed`
    = n 2                              // error: cannot assign to the immutable parameter `n`
    = LIMIT 2                          // error: cannot assign to the immutable global `LIMIT`
    : change \ → v { = fixed 3 }       // error: immutable captured variable `fixed`
    ~ x xs { = x 1 }                   // error: immutable variable `x`
    = . xs length 0                    // error: cannot assign to the pointer or the length of a slice
    = . @ Point { 1 2 } x 5            // error: cannot assign to a part of a temporary value
}

@ no_value → i { ( nurl_print `` ) }   // error: a value of type `i` is needed, but this gives none
@ extra_value → v { ^ 1 }              // error: expected `v`, found `i`
@ not_fallible i n → ?i { \ n }        // error: `\` takes an Option or a Result, found `i`
@ other_error → ! i Fault {
    : i n \ ( fails )                  // error: the error type `s`, but the function's error type is `Fault`
    @ ! i Fault { T n }
}
@ other_shape → ?i { @ ?i { T \ ( fails ) } } // error: cannot return from a function whose result is `? i`
@ leaves_defer → i { ; { ^ 1 }  0 }    // error: `^` cannot be used inside a defer
