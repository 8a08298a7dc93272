// Closures: pipelines that are composed at run time, and folds with a closure made for each.

@ affine i scale i offset → (@ i i) { \ i x → i { & + * x scale offset 1048575 } }
@ compose (@ i i) first (@ i i) second → (@ i i) { \ i x → i { ( second ( first x ) ) } }

@ pipeline i stages i seed → (@ i i) {
    ? == stages 1 ( affine + seed 3 seed ) ( compose ( affine 5 stages ) ( pipeline - stages 1 + seed 2 ) )
}

@ fold [i values i start (@ i i i) combine → i {
    : ~ i total start
    ~ value values { = total ( combine total value ) }
    total
}

@ main → i {
    : [i values [ i | 3 1 4 1 5 9 2 6 ]
    : ~ i total 0
    : ~ i round 0
    ~ < round 200000 {
        : (@ i i) change ( pipeline 6 round )
        : ~ i weight 0
        ~ < weight 10 {
            = total ( fold values total \ i sum i value → i { & + sum * weight ( change + sum value ) 1073741823 } )
            = weight + weight 1
        }
        = round + round 1
    }
    ( nurl_print_int total )
    ^ 0
}
