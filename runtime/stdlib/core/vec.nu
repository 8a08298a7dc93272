// A growable array. A `Vec` is a handle that its copies share, and that `vec_free` releases.
// Elements are copied in and out bit for bit, and are never dropped. What a variable lends to an
// element lives until that is overwritten or the vector is freed.

$ `stdlib/core/mem.nu`

: Vec [A] { *v ctl }
: __VecState [A] { *A items  i used  i room }

@ __vec [A] ( Vec A ) vec → *( __VecState A ) { . vec ctl }

@ __vec_resize [A] *( __VecState A ) state i capacity → v {
    = . state items ( nurl_realloc . state items ( __bytes_for capacity Z A ) )
    = . state room capacity
}

// The capacity doubles, from 4.
@ __vec_grow [A] *( __VecState A ) state i needed → v {
    : ~ i capacity ? > . state room 0 . state room 4
    ~ & < capacity needed > capacity 0 { = capacity * capacity 2 }
    ( __vec_resize [A] state ? < needed 0 -1 capacity )
}

@ __vec_has [A] ( Vec A ) vec i index → b { < # u index # u ( vec_len [A] vec ) }

@ __vec_at [A] ( Vec A ) vec i index → A { . ( vec_data [A] vec ) index }

// ── Making and freeing ──

@ vec_new [A] → ( Vec A ) { @ ( Vec A ) { ( zalloc [( __VecState A )] 1 ) } }

@ vec_with_cap [A] i capacity → ( Vec A ) {
    : ( Vec A ) vec ( vec_new [A] )
    ? > capacity 0 ( __vec_resize [A] ( __vec [A] vec ) capacity ) {}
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

@ vec_free [A] ( Vec A ) vec → v {
    ( nurl_free ( vec_data [A] vec ) )
    ( nurl_free . vec ctl )
}

@ vec_free_with [A] ( Vec A ) vec (@ v A) free_element → v {
    ( vec_each [A] vec free_element )
    ( vec_free [A] vec )
}

// ── Reading ──

@ vec_len [A] ( Vec A ) vec → i { . ( __vec [A] vec ) used }
@ vec_cap [A] ( Vec A ) vec → i { . ( __vec [A] vec ) room }
@ vec_is_empty [A] ( Vec A ) vec → b { == ( vec_len [A] vec ) 0 }

// Valid until the vector next grows.
@ vec_data [A] ( Vec A ) vec → *A { . ( __vec [A] vec ) items }

@ vec_get [A] ( Vec A ) vec i index → ?A {
    ? ( __vec_has [A] vec index ) @ ?A { T ( __vec_at [A] vec index ) } @ ?A { F }
}

// ── Changing. An index out of range gives `F` or None. ──

@ vec_set [A] ( Vec A ) vec i index A value → b {
    ? ! ( __vec_has [A] vec index ) { ^ F } {}
    = . ( vec_data [A] vec ) index value
    T
}

@ vec_push [A] ( Vec A ) vec A value → v {
    : *( __VecState A ) state ( __vec [A] vec )
    : i index . state used
    ? == index . state room ( __vec_grow [A] state + index 1 ) {}
    = . . state items index value
    = . state used + index 1
}

@ vec_pop [A] ( Vec A ) vec → ?A {
    : i last - ( vec_len [A] vec ) 1
    ? < last 0 { ^ @ ?A { F } } {}
    = . ( __vec [A] vec ) used last
    @ ?A { T ( __vec_at [A] vec last ) }
}

@ vec_insert [A] ( Vec A ) vec i index A value → b {
    : i length ( vec_len [A] vec )
    ? | < index 0 > index length { ^ F } {}
    ( vec_push [A] vec value )
    : *A data ( vec_data [A] vec )
    : ~ i gap length
    ~ > gap index { = . data gap . data - gap 1  = gap - gap 1 }
    ( vec_set [A] vec index value )
}

@ vec_remove [A] ( Vec A ) vec i index → ?A {
    : A removed \ ( vec_get [A] vec index )
    : i last - ( vec_len [A] vec ) 1
    : *A data ( vec_data [A] vec )
    : ~ i gap index
    ~ < gap last { = . data gap . data + gap 1  = gap + gap 1 }
    = . ( __vec [A] vec ) used last
    @ ?A { T removed }
}

@ vec_swap [A] ( Vec A ) vec i first i second → b {
    ? ! & ( __vec_has [A] vec first ) ( __vec_has [A] vec second ) { ^ F } {}
    : *A data ( vec_data [A] vec )
    : A held . data first
    = . data first . data second
    = . data second held
    T
}

// Any length up to the capacity. New elements are whatever was written through `vec_data`.
@ vec_set_len [A] ( Vec A ) vec i length → b {
    ? | < length 0 > length ( vec_cap [A] vec ) { ^ F } {}
    = . ( __vec [A] vec ) used length
    T
}

@ vec_clear [A] ( Vec A ) vec → v { = . ( __vec [A] vec ) used 0 }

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
    : *( __VecState A ) state ( __vec [A] vec )
    ? > extra - . state room . state used ( __vec_grow [A] state + . state used extra ) {}
}

@ vec_shrink_to_fit [A] ( Vec A ) vec → v {
    ( __vec_resize [A] ( __vec [A] vec ) ( vec_len [A] vec ) )
}

@ vec_extend [A] ( Vec A ) vec ( Vec A ) source → v {
    : i count ( vec_len [A] source )
    ( vec_reserve [A] vec count )
    : ~ i index 0
    ~ < index count {
        ( vec_push [A] vec ( __vec_at [A] source index ) )
        = index + index 1
    }
}

// ── Visiting. A closure may change the vector, so each step reads its length anew. ──

@ vec_each [A] ( Vec A ) vec (@ v A) visit → v {
    : ~ i index 0
    ~ < index ( vec_len [A] vec ) {
        ( visit ( __vec_at [A] vec index ) )
        = index + index 1
    }
}

@ vec_fold [A B] ( Vec A ) vec B start (@ B B A) combine → B {
    : ~ B total start
    : ~ i index 0
    ~ < index ( vec_len [A] vec ) {
        = total ( combine total ( __vec_at [A] vec index ) )
        = index + index 1
    }
    total
}

// The defer, here and in `vec_filter`, is for a callback of JAPL's that raises.
@ vec_map [A B] ( Vec A ) vec (@ B A) change → ( Vec B ) {
    : ( Vec B ) changed ( vec_with_cap [B] ( vec_len [A] vec ) )
    : ~ b is_done F
    ; { ? is_done {} ( vec_free [B] changed ) }
    : ~ i index 0
    ~ < index ( vec_len [A] vec ) {
        ( vec_push [B] changed ( change ( __vec_at [A] vec index ) ) )
        = index + index 1
    }
    = is_done T
    changed
}

@ vec_filter [A] ( Vec A ) vec (@ b A) keep → ( Vec A ) {
    : ( Vec A ) kept ( vec_new [A] )
    : ~ b is_done F
    ; { ? is_done {} ( vec_free [A] kept ) }
    : ~ i index 0
    ~ < index ( vec_len [A] vec ) {
        : A element ( __vec_at [A] vec index )
        ? ( keep element ) ( vec_push [A] kept element ) {}
        = index + index 1
    }
    = is_done T
    kept
}

// ── Searching ──

// The first index at which `test` gives `wanted`, or -1.
@ __vec_search [A] ( Vec A ) vec (@ b A) test b wanted → i {
    : ~ i index 0
    ~ < index ( vec_len [A] vec ) {
        ? == ( test ( __vec_at [A] vec index ) ) wanted { ^ index } {}
        = index + index 1
    }
    -1
}

@ vec_find [A] ( Vec A ) vec (@ b A) test → ?A {
    ( vec_get [A] vec ( __vec_search [A] vec test T ) )
}
@ vec_any [A] ( Vec A ) vec (@ b A) test → b { >= ( __vec_search [A] vec test T ) 0 }
@ vec_all [A] ( Vec A ) vec (@ b A) test → b { < ( __vec_search [A] vec test F ) 0 }

@ vec_index_of [A] ( Vec A ) vec A sought (@ b A A) same → ?i {
    : ~ i index 0
    ~ < index ( vec_len [A] vec ) {
        ? ( same ( __vec_at [A] vec index ) sought ) { ^ @ ?i { T index } } {}
        = index + index 1
    }
    @ ?i { F }
}

@ vec_contains [A] ( Vec A ) vec A sought (@ b A A) same → b {
    ?? ( vec_index_of [A] vec sought same ) { T → T  F → F }
}

@ vec_eq [A] ( Vec A ) left ( Vec A ) right (@ b A A) same → b {
    ? != ( vec_len [A] left ) ( vec_len [A] right ) { ^ F } {}
    : ~ i index 0
    ~ & ( __vec_has [A] left index ) ( __vec_has [A] right index ) {
        ? ! ( same ( __vec_at [A] left index ) ( __vec_at [A] right index ) ) { ^ F } {}
        = index + index 1
    }
    T
}
