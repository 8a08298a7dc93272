// A hash set, which owns its elements. A borrow of a `Set` shares its contents.

$ `stdlib/std/hashmap.nu`

: Set [E] { ( HashMap E b ) members }

@ set_new [E] → ( Set E ) { @ ( Set E ) { ( map_new [E b] ) } }

@ set_with_cap [E] i slots ( @ i E ) hash → ( Set E ) {
    @ ( Set E ) { ( map_with_cap [E b] slots hash ) }
}

@ set_clone [E] ( Set E ) set → ( Set E ) { ( mem_dup set ) }

// Drops the set now, and not at the end of its scope.
@ set_free [E] sink ( Set E ) set → v {}

// Lends each element to `hook` first.
@ set_free_with [E] sink ( Set E ) set ( @ v E ) hook → v { ( set_each [E] set hook ) }

@ set_len [E] ( Set E ) set → i { ( map_len [E b] . set members ) }
@ set_cap [E] ( Set E ) set → i { ( map_cap [E b] . set members ) }
@ set_is_empty [E] ( Set E ) set → b { ( map_is_empty [E b] . set members ) }

@ set_contains [E] ( Set E ) set E element ( @ i E ) hash ( @ b E E ) same → b {
    ( map_contains [E b] . set members element hash same )
}

// Whether the element is new.
@ set_add [E] ( Set E ) set E element ( @ i E ) hash ( @ b E E ) same → b {
    ?? ( map_set [E b] . set members element T hash same ) { T _ → F  F → T }
}

// Whether the element was there.
@ set_remove [E] ( Set E ) set E element ( @ i E ) hash ( @ b E E ) same → b {
    ?? ( map_remove [E b] . set members element hash same ) { T _ → T  F → F }
}

@ set_each [E] ( Set E ) set ( @ v E ) visit → v {
    ( map_each [E b] . set members \ E element b _ → v { ( visit element ) } )
}

@ set_fold [E B] ( Set E ) set B start ( @ B B E ) combine → B {
    : ~ B total start
    ( set_each [E] set \ E element → v { = total ( combine total element ) } )
    total
}

// ── New sets, of copies ──

@ set_union [E] ( Set E ) left ( Set E ) right ( @ i E ) hash ( @ b E E ) same → ( Set E ) {
    : ( Set E ) both ( set_new [E] )
    ( set_each [E] left \ E element → v { ( set_add [E] both element hash same ) } )
    ( set_each [E] right \ E element → v { ( set_add [E] both element hash same ) } )
    both
}

@ set_intersect [E] ( Set E ) left ( Set E ) right ( @ i E ) hash ( @ b E E ) same → ( Set E ) {
    ( __set_select [E] left right T hash same )
}

@ set_diff [E] ( Set E ) left ( Set E ) right ( @ i E ) hash ( @ b E E ) same → ( Set E ) {
    ( __set_select [E] left right F hash same )
}

// The elements of `left` that are in `right`, or those that are not.
@ __set_select [E] ( Set E ) left ( Set E ) right b are_shared ( @ i E ) hash ( @ b E E ) same
               → ( Set E ) {
    : ( Set E ) selected ( set_new [E] )
    ( set_each [E] left \ E element → v {
        : b is_shared ( set_contains [E] right element hash same )
        ? == is_shared are_shared { ( set_add [E] selected element hash same ) } {}
    } )
    selected
}
