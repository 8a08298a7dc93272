// A queue with two ends, which owns its elements. A borrow of a `Deque` shares its contents.

$ `stdlib/core/mem.nu`

: Deque [A] { *( __Ring A ) ctl }

// `room` is 0 or a power of two.
: __Ring [A] { *A items  i head  i used  i room }

@ Deque_drop [A] sink ( Deque A ) deque → v {
    : *( __Ring A ) ring . deque ctl
    ? == # i ring 0 { ^ } {}
    : ~ i index 0
    ~ < index . ring used {
        : i slot & + . ring head index - . ring room 1
        ( __drop . . ring items slot )
        = index + index 1
    }
    ( nurl_free # *v . ring items )
    ( nurl_free # *v ring )
}

@ Deque_clone [A] ( Deque A ) deque → ( Deque A ) {
    ? == # i . deque ctl 0 { ^ @ ( Deque A ) { . deque ctl } } {}
    : ( Deque A ) copy ( deque_new [A] )
    ( deque_each [A] deque \ A element → v { ( deque_push_back [A] copy ( mem_dup element ) ) } )
    copy
}

@ __ring_slot [A] *( __Ring A ) ring i index → i { & + . ring head index - . ring room 1 }

// Doubles a full ring. The elements that had wrapped around then follow the others.
@ __deque_make_room [A] ( Deque A ) deque → v {
    : *( __Ring A ) ring . deque ctl
    : i old . ring room
    ? < . ring used old { ^ } {}
    = . ring room ? == old 0 8 * old 2
    = . ring items # *A ( nurl_realloc # *v . ring items ( __bytes_for . ring room Z A ) )
    ( nurl_memcpy # *v + # i . ring items * old Z A # *v . ring items * . ring head Z A )
}

@ deque_new [A] → ( Deque A ) { @ ( Deque A ) { ( zalloc [( __Ring A )] 1 ) } }

// Drops the queue now, and not at the end of its scope.
@ deque_free [A] sink ( Deque A ) deque → v {}

// Lends each element to `hook` first.
@ deque_free_with [A] sink ( Deque A ) deque ( @ v A ) hook → v { ( deque_each [A] deque hook ) }

// ── Reading. An element is lent. ──

@ deque_len [A] ( Deque A ) deque → i { ? == # i . deque ctl 0 0 . . deque ctl used }
@ deque_is_empty [A] ( Deque A ) deque → b { == ( deque_len [A] deque ) 0 }

// Counts from the front.
@ deque_get [A] ( Deque A ) deque i index → ?A {
    ? >= # u64 index # u64 ( deque_len [A] deque ) { ^ @ ?A { F } } {}
    : i slot ( __ring_slot [A] . deque ctl index )
    @ ?A { T . . . deque ctl items slot }
}

@ deque_front [A] ( Deque A ) deque → ?A { ( deque_get [A] deque 0 ) }
@ deque_back [A] ( Deque A ) deque → ?A { ( deque_get [A] deque - ( deque_len [A] deque ) 1 ) }

@ deque_each [A] ( Deque A ) deque ( @ v A ) visit → v {
    : ~ i index 0
    ~ < index ( deque_len [A] deque ) {
        : i slot ( __ring_slot [A] . deque ctl index )
        ( visit . . . deque ctl items slot )
        = index + index 1
    }
}

// ── Changing ──

@ deque_push_back [A] ( Deque A ) deque A value → v {
    ( __deque_make_room [A] deque )
    : *( __Ring A ) ring . deque ctl
    : i slot ( __ring_slot [A] ring . ring used )
    = . . ring items slot value
    = . ring used + . ring used 1
}

@ deque_push_front [A] ( Deque A ) deque A value → v {
    ( __deque_make_room [A] deque )
    : *( __Ring A ) ring . deque ctl
    : i slot ( __ring_slot [A] ring -1 )
    = . . ring items slot value
    = . ring head slot
    = . ring used + . ring used 1
}

@ deque_pop_back [A] ( Deque A ) deque → ?A {
    ? ( deque_is_empty [A] deque ) { ^ @ ?A { F } } {}
    : *( __Ring A ) ring . deque ctl
    = . ring used - . ring used 1
    : i slot ( __ring_slot [A] ring . ring used )
    @ ?A { T ( __claim . . ring items slot ) }
}

@ deque_pop_front [A] ( Deque A ) deque → ?A {
    ? ( deque_is_empty [A] deque ) { ^ @ ?A { F } } {}
    : *( __Ring A ) ring . deque ctl
    : i slot . ring head
    = . ring head ( __ring_slot [A] ring 1 )
    = . ring used - . ring used 1
    @ ?A { T ( __claim . . ring items slot ) }
}

@ deque_clear [A] ( Deque A ) deque → v {
    ~ ! ( deque_is_empty [A] deque ) { ( deque_pop_front [A] deque ) }
}
