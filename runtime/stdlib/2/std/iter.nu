// Ranges, and lazy iterators. An iterator over `A` is a closure of the type `( @ ?A i )`: 0 asks it
// for the next element, and 1 ends it and all that it reads from. Its copies share one cursor.

$ `stdlib/core/vec.nu`
$ `stdlib/core/pair.nu`
$ `stdlib/std/rc.nu`

// ── Ranges, which stop short of `end`. A step of 0 gives nothing. ──

@ range i start i end → ( Vec i ) { ( vec_iota start end ) }

@ range_step i start i end i step → ( Vec i ) {
    ( iter_collect [i] ( iter_range_step start end step ) )
}

@ range_each i start i end ( @ v i ) visit → v {
    : ~ i next start
    ~ < next end {
        ( visit next )
        = next + next 1
    }
}

// Unsigned, since a range can be longer than the largest `i`.
@ __range_length i start i end i step → u64 {
    ? && > step 0 < start end { ^ + / - # u64 - end start 1 # u64 step 1 } {}
    ? && < step 0 > start end { ^ + / - # u64 - start end 1 # u64 - 0 step 1 } {}
    # u64 0
}

// ── Sources ──

// Counts `left` down, and gives what it was. That is 0 at the end, where `command` can send it.
@ __count_down ( Rc u64 ) left i command → u64 {
    : u64 before ? == command 0 ( rc_get [u64] left ) # u64 0
    ( rc_set [u64] left ? > before 0 - before 1 before )
    before
}

@ __countdown i count → ( Rc u64 ) { ( rc_new [u64] # u64 ? > count 0 count 0 ) }

@ iter_range i start i end → ( @ ?i i ) { ( iter_range_step start end 1 ) }

@ iter_range_step i start i end i step → ( @ ?i i ) {
    : u64 length ( __range_length start end step )
    : ( Rc u64 ) left ( rc_new [u64] length )
    \ i command → ?i {
        : u64 remaining ( __count_down left command )
        ? == remaining 0 @ ?i { F } @ ?i { T + start * step # i - length remaining }
    }
}

// Borrows the vector, and gives copies of as many elements as it has now.
@ iter_from_vec [A] ( Vec A ) vec → ( @ ?A i ) {
    : *( __VecState A ) state . vec ctl
    : i length ( vec_len [A] vec )
    : ( Rc u64 ) left ( __countdown length )
    \ i command → ?A {
        : i index - length # i ( __count_down left command )
        ? || == index length >= index # i . state used { ^ @ ?A { F } } {}
        @ ?A { T ( mem_dup . . state items index ) }
    }
}

@ iter_repeat [A] A value i times → ( @ ?A i ) {
    : A kept ( mem_dup value )
    : ( Rc u64 ) left ( __countdown times )
    \ i command → ?A { ? == ( __count_down left command ) 0 @ ?A { F } @ ?A { T kept } }
}

// ── Iterators over iterators ──

@ iter_map [A B] ( @ ?A i ) source ( @ B A ) change → ( @ ?B i ) {
    \ i command → ?B {
        ?? ( source command ) { T element → @ ?B { T ( change element ) }  F → @ ?B { F } }
    }
}

@ iter_filter [A] ( @ ?A i ) source ( @ b A ) keep → ( @ ?A i ) {
    \ i command → ?A { ? == command 0 ( iter_find [A] source keep ) ( source command ) }
}

@ iter_take [A] ( @ ?A i ) source i count → ( @ ?A i ) {
    : ( Rc u64 ) left ( __countdown count )
    \ i command → ?A {
        ? && == ( __count_down left command ) 0 == command 0 @ ?A { F } ( source command )
    }
}

@ iter_skip [A] ( @ ?A i ) source i count → ( @ ?A i ) {
    : ( Rc u64 ) left ( __countdown count )
    \ i command → ?A {
        ~ > ( __count_down left command ) 0 {
            ?? ( source 0 ) { T _ → {}  F → { ^ @ ?A { F } } }
        }
        ( source command )
    }
}

@ iter_chain [A] ( @ ?A i ) first ( @ ?A i ) second → ( @ ?A i ) {
    : ( Rc b ) is_past_first ( rc_new [b] F )
    \ i command → ?A {
        ? ! ( rc_get [b] is_past_first ) {
            ?? ( first command ) {
                T element → { ^ @ ?A { T element } }
                F → ( rc_set [b] is_past_first T )
            }
        } {}
        ( second command )
    }
}

@ iter_zip [A B] ( @ ?A i ) lefts ( @ ?B i ) rights → ( @ ?( Pair A B ) i ) {
    \ i command → ?( Pair A B ) {
        ? != command 0 { ( rights command ) } {}
        : A left \ ( lefts command )
        : B right \ ( rights command )
        @ ?( Pair A B ) { T @ ( Pair A B ) { left right } }
    }
}

// Each element after its index.
@ iter_enumerate [A] ( @ ?A i ) source → ( @ ?( Pair i A ) i ) {
    : ( Rc i ) given ( rc_new [i] 0 )
    \ i command → ?( Pair i A ) {
        : A element \ ( source command )
        : i index ( rc_replace [i] given + ( rc_get [i] given ) 1 )
        @ ?( Pair i A ) { T @ ( Pair i A ) { index element } }
    }
}

// ── Consumers, which advance the iterator as far as they need to ──

@ iter_each [A] ( @ ?A i ) source ( @ v A ) visit → v {
    ~ T { ?? ( source 0 ) { T element → ( visit element )  F → { break } } }
}

@ iter_fold [A B] ( @ ?A i ) source B start ( @ B B A ) combine → B {
    : ~ B total start
    ~ T { ?? ( source 0 ) { T element → { = total ( combine total element ) }  F → { break } } }
    total
}

@ iter_collect [A] ( @ ?A i ) source → ( Vec A ) {
    : ( Vec A ) all ( vec_new [A] )
    ~ T { ?? ( source 0 ) { T element → ( vec_push [A] all element )  F → { break } } }
    all
}

@ iter_count [A] ( @ ?A i ) source → i {
    ( iter_fold [A i] source 0 \ i count A _ → i { + count 1 } )
}

@ iter_sum_i ( @ ?i i ) source → i {
    ( iter_fold [i i] source 0 \ i sum i number → i { + sum number } )
}

@ iter_find [A] ( @ ?A i ) source ( @ b A ) test → ?A {
    ~ T {
        : A element \ ( source 0 )
        ? ( test element ) { ^ @ ?A { T element } } {}
    }
    @ ?A { F }
}

@ iter_any [A] ( @ ?A i ) source ( @ b A ) test → b {
    ?? ( iter_find [A] source test ) { T _ → T  F → F }
}

@ iter_all [A] ( @ ?A i ) source ( @ b A ) test → b {
    ! ( iter_any [A] source \ A element → b { ! ( test element ) } )
}

// Drops the iterator now, and not at the end of its scope.
@ iter_free [A] sink ( @ ?A i ) source → v {}
