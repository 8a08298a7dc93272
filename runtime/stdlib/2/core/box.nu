// One value on the heap, whose address stays the same. A type can hold itself by way of a `Box`.

$ `stdlib/core/mem.nu`

: Box [A] { *A ptr }

// A box that has been emptied by raw code has no value.
@ Box_drop [A] sink ( Box A ) box → v {
    ? == # i . box ptr 0 { ^ } {}
    ( __drop . . box ptr 0 )
    ( nurl_free # *v . box ptr )
}

@ Box_clone [A] ( Box A ) box → ( Box A ) {
    ? == # i . box ptr 0 { ^ @ ( Box A ) { . box ptr } } {}
    ( box_clone [A] box )
}

@ box_new [A] A value → ( Box A ) {
    : *A place # *A ( nurl_realloc # *v 0 Z A )
    = . place 0 value
    @ ( Box A ) { place }
}

// A box whose bytes are all zero.
@ box_zero [A] → ( Box A ) { @ ( Box A ) { ( zalloc [A] 1 ) } }

@ box_clone [A] ( Box A ) box → ( Box A ) { ( box_new [A] ( mem_dup . . box ptr 0 ) ) }

// The value is lent.
@ box_get [A] ( Box A ) box → A { . . box ptr 0 }

@ box_ptr [A] ( Box A ) box → *A { . box ptr }

// Gives the value that was there.
@ box_replace [A] ( Box A ) box A value → A {
    : A old ( __claim . . box ptr 0 )
    = . . box ptr 0 value
    old
}

@ box_set [A] ( Box A ) box A value → v { ( box_replace [A] box value ) }

// Takes the value out, and frees the box.
@ box_into [A] sink ( Box A ) box → A {
    : *A place . box ptr
    : A value ( __claim . place 0 )
    ( mem_forget box )
    ( nurl_free # *v place )
    value
}

// Drops the box now, and not at the end of its scope.
@ box_free [A] sink ( Box A ) box → v {}

// Lends the value to `hook` first.
@ box_free_with [A] sink ( Box A ) box ( @ v A ) hook → v { ( hook ( box_get [A] box ) ) }
