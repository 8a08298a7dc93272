// A hash table with linear probing. A `HashMap` is a handle that its copies share, and that
// `map_free` releases. Keys and values are stored as given, and visited in slot order.

$ `stdlib/core/mem.nu`
$ `stdlib/core/vec.nu`
$ `stdlib/core/pair.nu`

: HashMap [K V] { *v ctl }

// `mark` is 0 if the slot was never used, which ends a search, and 1 if its entry was removed.
// Otherwise it is the key's hash with the sign bit set, so that few keys are ever compared.
: __Slot [K V] { i mark  K slot_key  V slot_value }

@ __map_mark i hash → i { | hash -9223372036854775808 }

// `room` is 0 or a power of two. `taken` counts the slots that were ever used.
: __MapState [K V] { *( __Slot K V ) slots  i entries  i taken  i room }

@ __map [K V] ( HashMap K V ) map → *( __MapState K V ) { . map ctl }

@ __map_slot [K V] ( HashMap K V ) map i index → ( __Slot K V ) {
    . . ( __map [K V] map ) slots index
}

// The first full slot at or after `start`, or the capacity.
@ __map_next [K V] ( HashMap K V ) map i start → i {
    : ~ i index start
    ~ & < index ( map_cap [K V] map ) >= . ( __map_slot [K V] map index ) mark 0 {
        = index + index 1
    }
    index
}

// The slot of `key`. If it has none, the complement of the slot that it would be put in.
@ __map_probe [K V] *( __MapState K V ) state K key i marked (@ b K K) same → i {
    : *( __Slot K V ) table . state slots
    : i mask - . state room 1
    : ~ i index & marked mask
    : ~ i vacant -1
    ~ != . . table index mark 0 {
        ? & == . . table index mark marked ( same . . table index slot_key key ) { ^ index } {}
        ? & == . . table index mark 1 < vacant 0 { = vacant index } {}
        = index & + index 1 mask
    }
    ^ ~ ? < vacant 0 index vacant
}

@ __map_find [K V] ( HashMap K V ) map K key (@ i K) hash (@ b K K) same → i {
    ? ( map_is_empty [K V] map ) { ^ -1 } {}
    ( __map_probe [K V] ( __map [K V] map ) key ( __map_mark ( hash key ) ) same )
}

@ __map_rehash [K V] *( __MapState K V ) state i capacity → v {
    : *( __Slot K V ) old . state slots
    : *( __Slot K V ) table ( zalloc [( __Slot K V )] capacity )
    : ~ i from 0
    ~ < from . state room {
        ? < . . old from mark 0 {
            : ~ i to & . . old from mark - capacity 1
            ~ != . . table to mark 0 { = to & + to 1 - capacity 1 }
            = . table to . old from
        } {}
        = from + from 1
    }
    ( nurl_free old )
    = . state 0 @ ( __MapState K V ) { table . state entries . state entries capacity }
}

// The table doubles, unless it is large and mostly removed entries, which would grow it for ever.
@ __map_next_capacity i entries i capacity → i {
    ? == capacity 0 8 ? & >= capacity 1024 < * entries 4 capacity capacity * capacity 2
}

// ── Making and freeing ──

@ map_new [K V] → ( HashMap K V ) { @ ( HashMap K V ) { ( zalloc [( __MapState K V )] 1 ) } }

// A map that takes `count` entries without growing.
@ map_with_cap [K V] i count (@ i K) hash → ( HashMap K V ) {
    : ( HashMap K V ) map ( map_new [K V] )
    : ~ i capacity 8
    ~ & > capacity 0 >= count * / capacity 4 3 { = capacity * capacity 2 }
    ? > count 0 ( __map_rehash [K V] ( __map [K V] map ) capacity ) {}
    map
}

@ map_free [K V] ( HashMap K V ) map → v {
    ( nurl_free . ( __map [K V] map ) slots )
    ( nurl_free . map ctl )
}

// ── Entries ──

@ map_len [K V] ( HashMap K V ) map → i { . ( __map [K V] map ) entries }
@ map_cap [K V] ( HashMap K V ) map → i { . ( __map [K V] map ) room }
@ map_is_empty [K V] ( HashMap K V ) map → b { == ( map_len [K V] map ) 0 }

@ map_contains [K V] ( HashMap K V ) map K key (@ i K) hash (@ b K K) same → b {
    >= ( __map_find [K V] map key hash same ) 0
}

@ map_get [K V] ( HashMap K V ) map K key (@ i K) hash (@ b K K) same → ?V {
    : i index ( __map_find [K V] map key hash same )
    ? < index 0 @ ?V { F } @ ?V { T . ( __map_slot [K V] map index ) slot_value }
}

// Gives the value that the key had. The map then keeps the key that it had, too.
@ map_set [K V] ( HashMap K V ) map K key V value (@ i K) hash (@ b K K) same → ?V {
    : *( __MapState K V ) state ( __map [K V] map )
    ? >= * + . state taken 1 4 * . state room 3
        ( __map_rehash [K V] state ( __map_next_capacity . state entries . state room ) )
        {}
    : i marked ( __map_mark ( hash key ) )
    : i index ( __map_probe [K V] state key marked same )
    : *( __Slot K V ) table . state slots
    ? >= index 0 {
        : V previous . . table index slot_value
        = . . table index slot_value value
        ^ @ ?V { T previous }
    } {}
    ? == . . table ~ index mark 0 { = . state taken + . state taken 1 } {}
    = . state entries + . state entries 1
    = . table ~ index @ ( __Slot K V ) { marked key value }
    @ ?V { F }
}

@ map_remove [K V] ( HashMap K V ) map K key (@ i K) hash (@ b K K) same → ?V {
    : i index ( __map_find [K V] map key hash same )
    ? < index 0 { ^ @ ?V { F } } {}
    : *( __MapState K V ) state ( __map [K V] map )
    = . . . state slots index mark 1
    = . state entries - . state entries 1
    @ ?V { T . . . state slots index slot_value }
}

// ── Visiting ──

@ map_each [K V] ( HashMap K V ) map (@ v K V) visit → v {
    : ~ i index -1
    ~ < { = index ( __map_next [K V] map + index 1 ) } ( map_cap [K V] map ) {
        : ( __Slot K V ) slot ( __map_slot [K V] map index )
        ( visit . slot slot_key . slot slot_value )
    }
}

@ map_fold [K V B] ( HashMap K V ) map B start (@ B B K V) combine → B {
    : ~ B total start
    : ~ i index -1
    ~ < { = index ( __map_next [K V] map + index 1 ) } ( map_cap [K V] map ) {
        : ( __Slot K V ) slot ( __map_slot [K V] map index )
        = total ( combine total . slot slot_key . slot slot_value )
    }
    total
}

// The caller frees the vector.
@ map_keys [K V] ( HashMap K V ) map → ( Vec K ) {
    : ( Vec K ) keys ( vec_with_cap [K] ( map_len [K V] map ) )
    ( map_each [K V] map \ K key V _ → v { ( vec_push [K] keys key ) } )
    keys
}

// The caller frees the vector.
@ map_values [K V] ( HashMap K V ) map → ( Vec V ) {
    : ( Vec V ) values ( vec_with_cap [V] ( map_len [K V] map ) )
    ( map_each [K V] map \ K _ V value → v { ( vec_push [V] values value ) } )
    values
}

// Call the closure with 0 for the next entry, and with 1 to release it.
@ map_iter [K V] ( HashMap K V ) map → (@ ?( Pair K V ) i) {
    // The closure owns the cursor, so releasing it only has to end it.
    : [i cursor [ i | 0 ]
    \ i command → ?( Pair K V ) {
        : i index ? == command 0 ( __map_next [K V] map . . cursor ptr 0 ) 9223372036854775806
        = . cursor 0 ? < index ( map_cap [K V] map ) + index 1 index
        ? >= index ( map_cap [K V] map ) { ^ @ ?( Pair K V ) { F } } {}
        : ( __Slot K V ) slot ( __map_slot [K V] map index )
        @ ?( Pair K V ) { T @ ( Pair K V ) { . slot slot_key . slot slot_value } }
    }
}

// ── Hashes and equalities for common keys ──

@ hash_string s text → i {
    : ~ i hash 5381
    : ~ i index 0
    ~ != . text index 0 {
        = hash + * hash 33 . text index
        = index + index 1
    }
    hash
}

@ hash_int i number → i { * number 2654435761 }
@ eq_string s left s right → b { != ( nurl_str_eq left right ) 0 }
@ eq_int i left i right → b { == left right }
