// edition 2

@ twice [A] A value = 1 → v {}    // error: a generic function cannot have a default
@ spoil inout i n = 1 → v {}      // error: an `inout` or `sink` parameter cannot have a default
@ relabel inout s text → v { = text `` } // error: cannot assign to an `inout s`
inline simd @ both → v {}         // error: `inline` cannot stand before a `simd` function
unsafe : Plain { i n }            // error: `unsafe` cannot stand before a struct
& `c` @ only ... → v              // error: C needs a parameter before `...`
