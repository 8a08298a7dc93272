// A container that is never freed does not keep what it was lent from being dropped.
// leaks: expected
$ `stdlib/core/vec`

: Guard { s name }
% Drop Guard { @ drop Guard self → v { ( printf `drop %s\n` . self name ) } }

@ main → i {
    : ( Vec (@ s) ) actions ( vec_new [(@ s)] )
    : Guard guard @ Guard { `captured` }
    : action \ → s { . guard name }
    ( vec_push [(@ s)] actions action )
    ( nurl_print_str `end` ) // expect: end
    3                        // expect: drop captured
}
// exit: 3
