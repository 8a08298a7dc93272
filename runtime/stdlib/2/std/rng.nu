// Random numbers that a seed determines: xoshiro256** by Blackman and Vigna, seeded by SplitMix64.
// They can be foreseen, so secrets come from `std/random`. Copies of an `Rng` share one sequence.

$ `stdlib/std/rc.nu`

: Rng { ( Rc __Xoshiro ) state }
: __Xoshiro { u64 first  u64 second  u64 third  u64 fourth }

// The output of SplitMix64 at `position`, counted from 1.
@ __split_mix i seed u64 position → u64 {
    : u64 sum + # u64 seed * position 0x9e3779b97f4a7c15
    : u64 once * ^^ sum >> sum 30 0xbf58476d1ce4e5b9
    : u64 twice * ^^ once >> once 27 0x94d049bb133111eb
    ^^ twice >> twice 31
}

@ __rotated u64 word u64 distance → u64 { | << word distance >> word - 64 distance }

@ rng_seed i seed → Rng {
    : __Xoshiro words @ __Xoshiro {
        ( __split_mix seed 1 ) ( __split_mix seed 2 ) ( __split_mix seed 3 ) ( __split_mix seed 4 )
    }
    @ Rng { ( rc_new [__Xoshiro] words ) }
}

// 64 random bits.
@ rng_next Rng rng → i {
    : __Xoshiro old ( rc_get [__Xoshiro] . rng state )
    : u64 even ^^ . old first . old third
    : u64 odd ^^ . old second . old fourth
    ( rc_set [__Xoshiro] . rng state @ __Xoshiro {
        ^^ . old first odd
        ^^ . old second even
        ^^ even << . old second 17
        ( __rotated odd 45 )
    } )
    # i * ( __rotated * . old second 5 7 ) 9
}

// From 0 up to but without `bound`, unbiased: it draws as many bits as `bound` has until they fit.
@ __draw_below u64 bound ( @ i ) draw → i {
    : ~ u64 mask 1
    ~ < mask bound { = mask | << mask 1 1 }
    : ~ u64 drawn bound
    ~ >= drawn bound { = drawn & # u64 ( draw ) mask }
    # i drawn
}

// From `start` up to but without `end`. An empty range gives `start`.
@ rng_range Rng rng i start i end → i {
    ? >= start end start + start ( __draw_below # u64 - end start \ → i { ( rng_next rng ) } )
}

@ rng_below Rng rng i end → i { ( rng_range rng 0 end ) }

// From 0 up to but without 1, in steps of 2^-53.
@ rng_u01 Rng rng → f { / # f >> # u64 ( rng_next rng ) 11 9007199254740992.0 }

@ rng_bool Rng rng → b { != & ( rng_next rng ) 1 0 }

// Drops the generator now, and not at the end of its scope.
@ rng_free sink Rng rng → v {}
