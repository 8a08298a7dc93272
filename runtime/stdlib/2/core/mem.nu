// Typed raw memory. Release it with `nurl_free`.

// Room for `count` values, not initialised.
@ alloc [A] i count → *A { # *A ( nurl_alloc ( __bytes_for count Z A ) ) }

// Room for `count` values, all zero.
@ zalloc [A] i count → *A { # *A ( nurl_zalloc ( __bytes_for count Z A ) ) }

// A size that no allocation can have, where the product would wrap.
@ __bytes_for i count i size → i {
    ? || < count 0 > * # f count # f size 9000000000000000000.0 -1 * count size
}

// Puts `value` in `place`, and gives what was there. Nothing is dropped or copied.
@ mem_replace [A] inout A place A value → A {
    : A old ( __claim place )
    ( __fill place value )
    old
}
