// A hash table with linear probing, which owns its keys and values and visits them in slot order.
// A borrow of a `HashMap` shares its contents. The hashes and the points at which the table grows
// are upstream's, so that the order is too.

$ `stdlib/core/string.nu`
$ `stdlib/core/pair.nu`
$ `stdlib/std/rc.nu`

: HashMap [K V] { *( __Table K V ) ctl }

// `room` is 0 or a power of two. `spent` counts the slots that are not fresh.
: __Table [K V] { *( __Entry K V ) slots  i entries  i spent  i room }

// A full slot has its key's hash with the sign bit set, so that few keys are ever compared.
: __Entry [K V] { i stamp  K entry_key  V entry_value }

// The stamps of a slot that was never used, which ends a search, and of one that was emptied.
: i __FRESH 0
: i __VACATED 1

@ __stamp i hash → i { | hash 0x8000000000000000 }

@ HashMap_drop [K V] sink ( HashMap K V ) map → v {
    : *( __Table K V ) table . map ctl
    ? == # i table 0 { ^ } {}
    : ~ i index 0
    ~ < index . table room {
        ? < . . . table slots index stamp 0 ( __drop . . table slots index ) {}
        = index + index 1
    }
    ( nurl_free # *v . table slots )
    ( nurl_free # *v table )
}

@ HashMap_clone [K V] ( HashMap K V ) map → ( HashMap K V ) {
    ? == # i . map ctl 0 { ^ @ ( HashMap K V ) { . map ctl } } {}
    ( map_clone [K V] map )
}

// The slot that `sought` matches, or else the complement of the slot that it would be put in.
@ __map_search [K V Q] ( HashMap K V ) map Q sought i stamped ( @ b K Q ) matches → i {
    : *( __Table K V ) table . map ctl
    : ~ i index & stamped - . table room 1
    : ~ i vacancy -1
    ~ != . . . table slots index stamp __FRESH {
        : i found . . . table slots index stamp
        ? && == found stamped ( matches . . . table slots index entry_key sought ) { ^ index } {}
        ? && == found __VACATED < vacancy 0 { = vacancy index } {}
        = index & + index 1 - . table room 1
    }
    ^ ~ ? < vacancy 0 index vacancy
}

// The slot of `sought`, or a negative number.
@ __map_locate [K V Q] ( HashMap K V ) map Q sought ( @ i Q ) hash ( @ b K Q ) matches → i {
    ? ( map_is_empty [K V] map ) { ^ -1 } {}
    ( __map_search [K V Q] map sought ( __stamp ( hash sought ) ) matches )
}

// The first full slot at or after `start`, or -1.
@ __table_next [K V] *( __Table K V ) table i start → i {
    : ~ i index start
    ~ < index . table room {
        ? < . . . table slots index stamp 0 { ^ index } {}
        = index + index 1
    }
    -1
}

@ __map_rebuild [K V] ( HashMap K V ) map i capacity → v {
    : *( __Table K V ) table . map ctl
    : *( __Entry K V ) rebuilt ( zalloc [( __Entry K V )] capacity )
    : ~ i from ( __table_next [K V] table 0 )
    ~ >= from 0 {
        : ~ i to & . . . table slots from stamp - capacity 1
        ~ != . . rebuilt to stamp __FRESH { = to & + to 1 - capacity 1 }
        = . rebuilt to ( __claim . . table slots from )
        = from ( __table_next [K V] table + from 1 )
    }
    ( nurl_free # *v . table slots )
    = . table slots rebuilt
    = . table spent . table entries
    = . table room capacity
}

// The table doubles, unless it is large and mostly vacated, which would grow it for ever.
@ __map_make_room [K V] ( HashMap K V ) map → v {
    : i capacity ( map_cap [K V] map )
    : b is_sparse && >= capacity 1024 < * ( map_len [K V] map ) 4 capacity
    ( __map_rebuild [K V] map ? == capacity 0 8 ? is_sparse capacity * capacity 2 )
}

// ── Making ──

@ map_new [K V] → ( HashMap K V ) { @ ( HashMap K V ) { ( zalloc [( __Table K V )] 1 ) } }

// A map with at least `slots` slots, of which it fills three quarters before it grows.
@ map_with_cap [K V] i slots ( @ i K ) hash → ( HashMap K V ) {
    : ( HashMap K V ) map ( map_new [K V] )
    : ~ i capacity 8
    ~ && > capacity 0 < capacity slots { = capacity * capacity 2 }
    ? > slots 0 ( __map_rebuild [K V] map capacity ) {}
    map
}

@ map_clone [K V] ( HashMap K V ) map → ( HashMap K V ) {
    ( map_clone_with [K V] map \ K key → K { ( mem_dup key ) } \ V value → V { ( mem_dup value ) } )
}

// Each entry keeps its slot, so the copy of a key must have the same hash.
@ map_clone_with [K V] ( HashMap K V ) map ( @ K K ) copy_key ( @ V V ) copy_value
                 → ( HashMap K V ) {
    : ( HashMap K V ) copy ( map_new [K V] )
    : *( __Table K V ) table . map ctl
    : i capacity . table room
    ? > capacity 0 ( __map_rebuild [K V] copy capacity ) {}
    : ~ i index 0
    ~ < index capacity {
        : i found . . . table slots index stamp
        ? < found 0 {
            : K key ( copy_key . . . table slots index entry_key )
            : V value ( copy_value . . . table slots index entry_value )
            = . . . copy ctl slots index @ ( __Entry K V ) { found key value }
        } { = . . . . copy ctl slots index stamp found }
        = index + index 1
    }
    = . . copy ctl entries . table entries
    = . . copy ctl spent . table spent
    copy
}

// Drops the map now, and not at the end of its scope.
@ map_free [K V] sink ( HashMap K V ) map → v {}

// ── Entries ──

@ map_len [K V] ( HashMap K V ) map → i { ? == # i . map ctl 0 0 . . map ctl entries }
@ map_cap [K V] ( HashMap K V ) map → i { ? == # i . map ctl 0 0 . . map ctl room }
@ map_is_empty [K V] ( HashMap K V ) map → b { == ( map_len [K V] map ) 0 }

@ map_contains [K V] ( HashMap K V ) map K key ( @ i K ) hash ( @ b K K ) same → b {
    >= ( __map_locate [K V K] map key hash same ) 0
}

// The value is lent.
@ map_get [K V] ( HashMap K V ) map K key ( @ i K ) hash ( @ b K K ) same → ?V {
    ( map_get_with [K V K] map key hash same )
}

// Looks up something that stands for a key and has its hash, as an `s` can for a `String`.
@ map_get_with [K V Q] ( HashMap K V ) map Q sought ( @ i Q ) hash ( @ b K Q ) matches → ?V {
    : i index ( __map_locate [K V Q] map sought hash matches )
    ? < index 0 @ ?V { F } @ ?V { T . . . . map ctl slots index entry_value }
}

// Gives the value that the key had. The map then keeps the key that it had, too.
@ map_set [K V] ( HashMap K V ) map K key V value ( @ i K ) hash ( @ b K K ) same → ?V {
    : *( __Table K V ) table . map ctl
    : i stamped ( __stamp ( hash key ) )
    ? >= * + . table spent 1 4 * . table room 3 ( __map_make_room [K V] map ) {}
    : i index ( __map_search [K V K] map key stamped same )
    ? >= index 0 {
        : V previous ( __claim . . . table slots index entry_value )
        ( __fill . . . table slots index entry_value value )
        ^ @ ?V { T previous }
    } {}
    : i vacancy ~ index
    ? == . . . table slots vacancy stamp __FRESH { = . table spent + . table spent 1 } {}
    = . table entries + . table entries 1
    = . . table slots vacancy @ ( __Entry K V ) { stamped key value }
    @ ?V { F }
}

// Gives the value, and drops the key that the map had.
@ map_remove [K V] ( HashMap K V ) map K key ( @ i K ) hash ( @ b K K ) same → ?V {
    : i index ( __map_locate [K V K] map key hash same )
    ? < index 0 { ^ @ ?V { F } } {}
    : *( __Table K V ) table . map ctl
    : K removed ( __claim . . . table slots index entry_key )
    : V value ( __claim . . . table slots index entry_value )
    = . . . table slots index stamp __VACATED
    = . table entries - . table entries 1
    @ ?V { T value }
}

// ── Visiting ──

@ map_each [K V] ( HashMap K V ) map ( @ v K V ) visit → v {
    ? ( map_is_empty [K V] map ) { ^ } {}
    : *( __Table K V ) table . map ctl
    : ~ i index ( __table_next [K V] table 0 )
    ~ >= index 0 {
        ( visit . . . table slots index entry_key . . . table slots index entry_value )
        = index ( __table_next [K V] table + index 1 )
    }
}

@ map_fold [K V B] ( HashMap K V ) map B start ( @ B B K V ) combine → B {
    : ~ B total start
    ( map_each [K V] map \ K key V value → v { = total ( combine total key value ) } )
    total
}

// These three give copies.

@ map_keys [K V] ( HashMap K V ) map → ( Vec K ) {
    : ( Vec K ) keys ( vec_with_cap [K] ( map_len [K V] map ) )
    ( map_each [K V] map \ K key V _ → v { ( vec_push [K] keys key ) } )
    keys
}

@ map_values [K V] ( HashMap K V ) map → ( Vec V ) {
    : ( Vec V ) values ( vec_with_cap [V] ( map_len [K V] map ) )
    ( map_each [K V] map \ K _ V value → v { ( vec_push [V] values value ) } )
    values
}

// An iterator as in `std/iter`, which borrows the map.
@ map_iter [K V] ( HashMap K V ) map → ( @ ?( Pair K V ) i ) {
    : *( __Table K V ) table . map ctl
    : ( Rc i ) cursor ( rc_new [i] ? ( map_is_empty [K V] map ) -1 0 )
    \ i command → ?( Pair K V ) {
        : i start ? == command 0 ( rc_get [i] cursor ) -1
        : i index ? < start 0 -1 ( __table_next [K V] table start )
        ( rc_set [i] cursor ? < index 0 -1 + index 1 )
        ? < index 0 { ^ @ ?( Pair K V ) { F } } {}
        : K key ( mem_dup . . . table slots index entry_key )
        : V value ( mem_dup . . . table slots index entry_value )
        @ ?( Pair K V ) { T @ ( Pair K V ) { key value } }
    }
}

// ── Hashes and equalities for common keys ──

// FNV-1a, and a mix that brings its high bits down to where a slot is chosen.
@ hash_string s text → i {
    ? == # i text 0 { ^ 5381 } {}
    : ~ *u next # *u text
    : ~ u64 hash 0xcbf29ce484222325
    ~ != . next 0 0 {
        = hash * ^^ hash # u64 . next 0 0x100000001b3
        = next # *u + # i next 1
    }
    # i ( __fold_down * ( __fold_down hash 31 ) 0xff51afd7ed558ccd 29 )
}

@ __fold_down u64 hash u64 distance → u64 {
    : u64 low & hash 0x7fffffffffffffff
    ^^ low >> low distance
}

@ hash_int i number → i { * number 2654435761 }
@ eq_string s left s right → b { != ( nurl_str_eq left right ) 0 }
@ eq_int i left i right → b { == left right }
