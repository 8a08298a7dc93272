// Two values as one.

: Pair [A B] { A first  B second }

@ pair_new [A B] A first B second → ( Pair A B ) { @ ( Pair A B ) { first second } }

// These two lend.
@ pair_first [A B] ( Pair A B ) pair → A { . pair first }
@ pair_second [A B] ( Pair A B ) pair → B { . pair second }

@ pair_eq [A B] ( Pair A B ) left ( Pair A B ) right
          ( @ b A A ) same_first ( @ b B B ) same_second → b {
    && ( same_first . left first . right first ) ( same_second . left second . right second )
}

// Each lends a part to its hook, and then drops the pair.

@ pair_free_with [A B] sink ( Pair A B ) pair ( @ v A ) first_hook ( @ v B ) second_hook → v {
    ( first_hook . pair first )
    ( second_hook . pair second )
}

@ pair_free_a [A B] sink ( Pair A B ) pair ( @ v A ) hook → v { ( hook . pair first ) }
@ pair_free_b [A B] sink ( Pair A B ) pair ( @ v B ) hook → v { ( hook . pair second ) }
