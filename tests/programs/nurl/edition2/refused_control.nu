// edition 2

: i LIMIT 3
: | Light { Red  Amber i  Green }

@ control Light light ?i maybe i n → i {
    break                         // error: `break` is outside the body of any loop
    ~ T { : skip \ → v { continue } } // error: `continue` is outside the body of any loop
    : late \ → v { ; {} }         // error: `;` cannot be used inside a closure
    = n 1                         // error: cannot assign to the immutable parameter
    = LIMIT 1                     // error: cannot assign to the immutable global
    ? maybe {} {}                 // error: expected `b`, found `? i`
    : i value \ maybe             // error: cannot return from a function whose result is `i`
    ?? maybe { T _ → {} }         // error: no arm covers `F`
    ?? light { Red | Green → {}  Amber k ? > k 0 → {} } // error: no arm covers `Amber`
    ?? light { Red | Amber k → {}  _ → {} } // error: an or-pattern takes no binder
    ?? light { _ ? T → {} }       // error: it cannot have a guard
    ?? n { 1 → {}  0x1 → {} }     // error: duplicate arm for `1`
    : i word ?? n { 1 → 2 }       // error: no arm covers the other integers
    : stop \ → v { ^ 0 }          // error: expected `v`, found `i`
    ^                             // error: a value of type `i` is needed
}
