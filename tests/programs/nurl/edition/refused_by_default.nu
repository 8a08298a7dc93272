: | Fault { Small  Large }
: Point { i x  i y }
% Named Point { } // error: unknown trait `Named` (edition 1.7 accepts this)
@ fault Fault fault → v {}

@ main → i {
    : ?i option @ ?i { T 1 }
    : i n \ option                   // error: (edition 1.7 accepts this)
    = n 2                            // error: (edition 1.7 accepts this)
    ( nurl_print_bool . option 0 )   // error: (edition 1.7 accepts this)
    ( fault n )                      // error: (edition 1.7 accepts this)
    : (@ i) wrong \ i x → i { x }    // error: (edition 1.7 accepts this)
    : *v code # *v wrong 0           // error: (edition 1.7 accepts this)
    : Point p @ Point { 1 }          // error: (edition 1.7 accepts this)
    ?? option { T → {} }             // error: (edition 1.7 accepts this)
    ^ 0
}
