// A growable array, which owns its elements and drops them from the first to the last. A borrow of
// a `Vec` shares its contents, so changing those needs no `~` or `inout`.

$ `stdlib/core/mem.nu`

: Vec [A] { *( __VecState A ) ctl }

// `used` is a number. As a pointer it is of another type than most elements, so the C compiler
// knows that a store to one of those leaves it as it is.
: __VecState [A] { *A items  *v used  i room }

// A vector that has been emptied by raw code has no state.
@ Vec_drop [A] sink ( Vec A ) vec → v {
    : *( __VecState A ) state . vec ctl
    ? == # i state 0 { ^ } {}
    : ~ i index 0
    ~ < index # i . state used {
        ( __drop . . state items index )
        = index + index 1
    }
    ? ( __vec_is_small [A] vec ) {} ( nurl_free # *v . state items )
    ( nurl_free # *v state )
}

@ Vec_clone [A] ( Vec A ) vec → ( Vec A ) {
    ? == # i . vec ctl 0 { ^ @ ( Vec A ) { . vec ctl } } {}
    ( vec_clone [A] vec )
}

// How many elements fit after the state, in at most 64 bytes. A short vector is one allocation.
@ __small_capacity [A] → i { ? <= Z A 8 8 ? <= Z A 16 4 0 }

@ __vec_is_small [A] ( Vec A ) vec → b { <= . . vec ctl room ( __small_capacity [A] ) }

@ __vec_resize [A] ( Vec A ) vec i capacity → v {
    : *( __VecState A ) state . vec ctl
    : *v old # *v . state items
    : i size * ( vec_len [A] vec ) Z A
    : b was_small ( __vec_is_small [A] vec )
    ? <= # u64 capacity # u64 ( __small_capacity [A] ) {
        // The address is copied as bytes, or the checker would take the vector for a view.
        : *v beside # *v + # i state Z ( __VecState A )
        ( nurl_memcpy # *v ( mem_addr . state items ) # *v ( mem_addr beside ) Z *v )
        ( nurl_memcpy beside old size )
        ? was_small {} ( nurl_free old )
    } {
        = . state items # *A ( nurl_realloc ? was_small # *v 0 old ( __bytes_for capacity Z A ) )
        ? was_small ( nurl_memcpy # *v . state items old size ) {}
    }
    = . state room capacity
}

// The capacity doubles, from 4.
@ __vec_grow [A] ( Vec A ) vec i needed → v {
    : ~ i capacity ? > . . vec ctl room 0 . . vec ctl room 4
    ~ && < capacity needed > capacity 0 { = capacity * capacity 2 }
    ( __vec_resize [A] vec ? < needed 0 -1 capacity )
}

@ __vec_has [A] ( Vec A ) vec i index → b { < # u64 index # u64 ( vec_len [A] vec ) }

@ __vec_at [A] ( Vec A ) vec i index → A { . . . vec ctl items index }

@ __vec_check [A] ( Vec A ) vec i index → v {
    ? ( __vec_has [A] vec index ) { ^ } {}
    ( nurl_panic ( __index_message index ( vec_len [A] vec ) ) )
}

// Moves the `count` elements at `from` to `to`, bit for bit.
@ __vec_shift [A] ( Vec A ) vec i to i from i count → v {
    : i start # i . . vec ctl items
    ( nurl_memcpy # *v + start * to Z A # *v + start * from Z A * count Z A )
}

// ── Making ──

inline @ vec_new [A] → ( Vec A ) {
    : i size + Z ( __VecState A ) * ( __small_capacity [A] ) Z A
    : *( __VecState A ) state # *( __VecState A ) ( nurl_alloc size )
    = . state items # *A 0
    = . state used # *v 0
    = . state room 0
    @ ( Vec A ) { state }
}

@ vec_with_cap [A] i capacity → ( Vec A ) {
    : ( Vec A ) vec ( vec_new [A] )
    ? > capacity 0 ( __vec_resize [A] vec capacity ) {}
    vec
}

// `length` elements whose bytes are all zero.
inline @ vec_zeroed [A] i length → ( Vec A ) {
    : ( Vec A ) vec ( vec_new [A] )
    ? > length ( __small_capacity [A] ) {
        = . . vec ctl items ( zalloc [A] length )
        = . . vec ctl used # *v length
        = . . vec ctl room length
    } { ( vec_resize_zeroed [A] vec length ) }
    vec
}

// The integers from `start` up to but without `end`.
@ vec_iota i start i end → ( Vec i ) {
    : ( Vec i ) vec ( vec_with_cap [i] ? < start end - end start 0 )
    : ~ i next start
    ~ < next end {
        ( vec_push [i] vec next )
        = next + next 1
    }
    vec
}

@ vec_clone [A] ( Vec A ) vec → ( Vec A ) {
    : ( Vec A ) copy ( vec_with_cap [A] ( vec_len [A] vec ) )
    ( vec_extend [A] copy vec )
    copy
}

// Drops the vector now, and not at the end of its scope.
@ vec_free [A] sink ( Vec A ) vec → v {}

// Lends each element to `hook` first.
@ vec_free_with [A] sink ( Vec A ) vec ( @ v A ) hook → v { ( vec_each [A] vec hook ) }

// ── Reading. An element is lent. ──

@ vec_len [A] ( Vec A ) vec → i { # i . . vec ctl used }
@ vec_cap [A] ( Vec A ) vec → i { . . vec ctl room }
@ vec_is_empty [A] ( Vec A ) vec → b { == ( vec_len [A] vec ) 0 }

// Valid until the vector next grows.
@ vec_data [A] ( Vec A ) vec → *A { . . vec ctl items }

@ vec_get [A] ( Vec A ) vec i index → ?A {
    ? ( __vec_has [A] vec index ) @ ?A { T ( __vec_at [A] vec index ) } @ ?A { F }
}

// Panics if `index` is out of range.
@ vec_at [A] ( Vec A ) vec i index → A {
    : *A items . . vec ctl items
    ( __vec_check [A] vec index )
    . items index
}

@ vec_first [A] ( Vec A ) vec → ?A { ( vec_get [A] vec 0 ) }
@ vec_last [A] ( Vec A ) vec → ?A { ( vec_get [A] vec - ( vec_len [A] vec ) 1 ) }

// ── Changing. An index out of range gives `F` or None. ──

// Panics if `index` is out of range.
@ vec_put [A] ( Vec A ) vec i index A value → v {
    : *A items . . vec ctl items
    ( __vec_check [A] vec index )
    : A old ( __claim . items index )
    = . items index value
}

@ vec_set [A] ( Vec A ) vec i index A value → b {
    ? ! ( __vec_has [A] vec index ) { ^ F } {}
    ( vec_put [A] vec index value )
    T
}

// Gives the element that was there.
@ vec_replace [A] ( Vec A ) vec i index A value → ?A {
    ? ! ( __vec_has [A] vec index ) { ^ @ ?A { F } } {}
    : A old ( __claim . . . vec ctl items index )
    = . . . vec ctl items index value
    @ ?A { T old }
}

inline @ vec_push [A] ( Vec A ) vec A value → v {
    : *( __VecState A ) state . vec ctl
    : i index # i . state used
    ? == index . state room ( __vec_grow [A] vec + index 1 ) {}
    = . . state items index value
    = . state used # *v + index 1
}

@ vec_pop [A] ( Vec A ) vec → ?A {
    : i last - ( vec_len [A] vec ) 1
    ? < last 0 { ^ @ ?A { F } } {}
    = . . vec ctl used # *v last
    @ ?A { T ( __claim . . . vec ctl items last ) }
}

@ vec_insert [A] ( Vec A ) vec i index A value → b {
    : i length ( vec_len [A] vec )
    ? || < index 0 > index length { ^ F } {}
    ( vec_reserve [A] vec 1 )
    ( __vec_shift [A] vec + index 1 index - length index )
    = . . . vec ctl items index value
    = . . vec ctl used # *v + length 1
    T
}

@ vec_remove [A] ( Vec A ) vec i index → ?A {
    ? ! ( __vec_has [A] vec index ) { ^ @ ?A { F } } {}
    : A removed ( __claim . . . vec ctl items index )
    : i last - ( vec_len [A] vec ) 1
    ( __vec_shift [A] vec index + index 1 - last index )
    = . . vec ctl used # *v last
    @ ?A { T removed }
}

@ vec_swap [A] ( Vec A ) vec i first i second → b {
    ? ! && ( __vec_has [A] vec first ) ( __vec_has [A] vec second ) { ^ F } {}
    : *A items . . vec ctl items
    : A left . items first
    : A right . items second
    ( mem_put_back left )
    ( mem_put_back right )
    = . items first right
    = . items second left
    T
}

// Any length up to the capacity. New elements are whatever was written through `vec_data`, and
// those that are cut off are not dropped.
unsafe @ vec_set_len [A] ( Vec A ) vec i length → b {
    ? || < length 0 > length ( vec_cap [A] vec ) { ^ F } {}
    = . . vec ctl used # *v length
    T
}

// Drops the elements from `length` on. A vector that is no longer than that stays as it is.
@ vec_truncate [A] ( Vec A ) vec i length → b {
    ? < length 0 { ^ F } {}
    : i end ( vec_len [A] vec )
    ? < length end { = . . vec ctl used # *v length } {}
    : ~ i index length
    ~ < index end {
        ( __drop . . . vec ctl items index )
        = index + index 1
    }
    T
}

@ vec_clear [A] ( Vec A ) vec → v { ( vec_truncate [A] vec 0 ) }

// Drops elements, or adds ones whose bytes are all zero.
@ vec_resize_zeroed [A] ( Vec A ) vec i length → b {
    : i old ( vec_len [A] vec )
    ? <= length old { ^ ( vec_truncate [A] vec length ) } {}
    ( vec_reserve [A] vec - length old )
    ( nurl_memset # *v + # i . . vec ctl items * old Z A 0 * - length old Z A )
    ( vec_set_len [A] vec length )
}

// Drops the elements for which `keep` does not hold. While that runs, the vector seems empty.
@ vec_retain [A] ( Vec A ) vec ( @ b A ) keep → v {
    : ( Vec A ) all ( vec_new [A] )
    ( __vec_move_all [A] all vec )
    ( vec_reverse [A] all )
    ~ > ( vec_len [A] all ) 0 {
        ?? ( vec_pop [A] all ) {
            T element → ? ( keep element ) ( vec_push [A] vec element ) {}
            F → {}
        }
    }
}

@ __vec_move_all [A] ( Vec A ) vec ( Vec A ) source → v {
    : i count ( vec_len [A] source )
    ( vec_reserve [A] vec count )
    = . . source ctl used # *v 0
    : ~ i index 0
    ~ < index count {
        ( vec_push [A] vec ( __claim . . . source ctl items index ) )
        = index + index 1
    }
}

@ vec_reverse [A] ( Vec A ) vec → v {
    : ~ i low 0
    : ~ i high - ( vec_len [A] vec ) 1
    ~ < low high {
        ( vec_swap [A] vec low high )
        = low + low 1
        = high - high 1
    }
}

// Makes room for `extra` more elements.
@ vec_reserve [A] ( Vec A ) vec i extra → v {
    : i length ( vec_len [A] vec )
    ? > extra - ( vec_cap [A] vec ) length ( __vec_grow [A] vec + length extra ) {}
}

@ vec_shrink_to_fit [A] ( Vec A ) vec → v { ( __vec_resize [A] vec ( vec_len [A] vec ) ) }

// Adds a copy of each element of `source`.
@ vec_extend [A] ( Vec A ) vec ( Vec A ) source → v {
    : i count ( vec_len [A] source )
    : i start ( vec_len [A] vec )
    ( vec_reserve [A] vec count )
    : *A items . . vec ctl items
    : *A originals . . source ctl items
    : ~ i index 0
    ~ < index count {
        = . items + start index ( mem_dup . originals index )
        = index + index 1
    }
    = . . vec ctl used # *v + start count
}

// Moves the elements of `source` to the end.
@ vec_append [A] ( Vec A ) vec sink ( Vec A ) source → v { ( __vec_move_all [A] vec source ) }

// Has `change` work on an element in its place.
@ vec_update [A] inout ( Vec A ) vec i index ( @ v inout A ) change → b {
    ? ! ( __vec_has [A] vec index ) { ^ F } {}
    ( change . . . vec ctl items index )
    T
}

// The same with a result, which is `otherwise` if there is no such element.
@ vec_apply [A R] inout ( Vec A ) vec i index R otherwise ( @ R inout A ) change → R {
    ? ( __vec_has [A] vec index ) ( change . . . vec ctl items index ) otherwise
}

// ── Visiting ──

@ vec_each [A] ( Vec A ) vec ( @ v A ) visit → v {
    ~ element vec { ( visit element ) }
}

@ vec_fold [A B] ( Vec A ) vec B start ( @ B B A ) combine → B {
    : ~ B total start
    ~ element vec { = total ( combine total element ) }
    total
}

@ vec_map [A B] ( Vec A ) vec ( @ B A ) change → ( Vec B ) {
    : ( Vec B ) changed ( vec_with_cap [B] ( vec_len [A] vec ) )
    ~ element vec { ( vec_push [B] changed ( change element ) ) }
    changed
}

@ vec_filter [A] ( Vec A ) vec ( @ b A ) keep → ( Vec A ) {
    : ( Vec A ) kept ( vec_new [A] )
    ~ element vec { ? ( keep element ) ( vec_push [A] kept element ) {} }
    kept
}

// These two have `copy` make each new element.

@ vec_clone_with [A] ( Vec A ) vec ( @ A A ) copy → ( Vec A ) { ( vec_map [A A] vec copy ) }

@ vec_filter_with [A] ( Vec A ) vec ( @ b A ) keep ( @ A A ) copy → ( Vec A ) {
    : ( Vec A ) kept ( vec_new [A] )
    ~ element vec { ? ( keep element ) ( vec_push [A] kept ( copy element ) ) {} }
    kept
}

// ── Searching ──

// The first index at which `test` gives `wanted`, or -1.
@ __vec_search [A] ( Vec A ) vec ( @ b A ) test b wanted → i {
    : ~ i index 0
    ~ element vec {
        ? == ( test element ) wanted { ^ index } {}
        = index + index 1
    }
    -1
}

@ vec_find [A] ( Vec A ) vec ( @ b A ) test → ?A {
    ( vec_get [A] vec ( __vec_search [A] vec test T ) )
}
@ vec_any [A] ( Vec A ) vec ( @ b A ) test → b { >= ( __vec_search [A] vec test T ) 0 }
@ vec_all [A] ( Vec A ) vec ( @ b A ) test → b { < ( __vec_search [A] vec test F ) 0 }

@ vec_index_of [A] ( Vec A ) vec A sought ( @ b A A ) same → ?i {
    : ~ i index 0
    ~ element vec {
        ? ( same element sought ) { ^ @ ?i { T index } } {}
        = index + index 1
    }
    @ ?i { F }
}

@ vec_contains [A] ( Vec A ) vec A sought ( @ b A A ) same → b {
    ?? ( vec_index_of [A] vec sought same ) { T _ → T  F → F }
}

@ vec_eq [A] ( Vec A ) left ( Vec A ) right ( @ b A A ) same → b {
    ? != ( vec_len [A] left ) ( vec_len [A] right ) { ^ F } {}
    : ~ i index 0
    ~ element left {
        ? ! ( same element ( vec_at [A] right index ) ) { ^ F } {}
        = index + index 1
    }
    T
}
