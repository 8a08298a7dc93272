: Point { i x  i x }                   // error: the field `x` is defined twice
: Point { }                            // error: the type `Point` is defined twice
: Ring { ?Ring next }                  // error: `Ring` contains itself
: Box [A] { A content }
: | Never { }                          // error: the enum `Never` has no variants
: | Light { On  Off }
: | Switch { Off  Up }
: i total 0
: i total 1                            // error: the global `total` is defined twice
@ twice → v {}
@ twice → v {}                         // error: the function `twice` is defined twice
@ params i a i a → v {}                // error: the parameter `a` is defined twice
@ bare Box box → v {}                  // error: `Box` takes 1 type argument, but 0 are given
@ unused [A] A a → A { missing }       // error: unknown name `missing`
@ grows [A] A a → v { ( grows [?A] @ ?A { T a } ) } // error: deeper than the limit of 64 levels
@ doubles [A] A a → A { + a a }        // error: `+` takes numbers, found `s`

& `libc` @ while → v                   // error: `while` cannot be declared as a foreign function
& `-o x` @ odd → v                     // error: is not the name of a library
& `libc` @ strlen Light light → i

@ main → i {
    : Pont p @ Point { 1 2 }           // error: unknown type `Pont`
    ( nurl_prnt `text` )               // error: unknown function `nurl_prnt`
    { : i inner 1 }
    ( nurl_print_int inner )           // error: unknown name `inner`
    = undeclared 1                     // error: unknown variable `undeclared`
    ( nurl_print_int Off )             // error: `Off` is a variant of several enums
    : value Light                      // error: `Light` is a type, not a value
    ( strlen On )                      // error: C cannot take or give a `Light`
    ( doubles [s] `text` )
    ^ 0
}

@ starts_growing → v { ( grows [i] 1 ) }
