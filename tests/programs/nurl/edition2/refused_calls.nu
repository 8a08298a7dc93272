// edition 2

: i LIMIT 3
: Hook { i id  ( @ v ) action }
: Other { i id }

@ one → i { 1 }
@ bump inout i n → v { = n + n 1 }
@ pad s text i width = 1 → v {}

@ calls i n → v {
    : ~ i32 narrow 0
    ( bump n )                    // error: `n` is not mutable
    ( bump LIMIT )                // error: `LIMIT` is not mutable
    ( bump 1 )                    // error: must be a mutable variable or a field of one
    ( bump narrow )               // error: expected `i`, found `i32`
    ( pad )                       // error: `pad` takes 2 arguments, but 0 are given
    ( pad width: 1 )              // error: no argument for `text`
    ( pad `` widht: 1 )           // error: `pad` has no parameter `widht`
    ( pad `` text: `` )           // error: the argument `text` is given twice
    ( pad width: 1 `` )           // error: a positional argument cannot follow a named one
    ( nurl_print text: `` )       // error: takes its arguments only by position
    : ( @ i ) value one           // error: the function `one` is not a value
    : take \ sink s text → v {}   // error: `sink` cannot be used here
    : Hook hook @ Hook { 1 }      // error: a `(@ v)` cannot be left out
    # Hook @ Other { 1 }          // error: cannot cast `Other` to `Hook`
}
