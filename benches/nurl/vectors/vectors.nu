// edition 2
// Vectors: a sieve, a graph of adjacency lists that is searched by breadth, and edit distances.
$ `stdlib/core/vec.nu`

@ draw inout i seed i bound → i {
    = seed & + * seed 1103515245 12345 2147483647
    % >> seed 8 bound
}

@ count_primes i limit → i {
    : ( Vec u ) is_composite ( vec_zeroed [u] limit )
    : ~ i count 0
    : ~ i number 2
    ~ < number limit {
        ? == ( vec_at [u] is_composite number ) 0 {
            = count + count 1
            : ~ i multiple * number number
            ~ < multiple limit {
                ( vec_put [u] is_composite multiple 1 )
                = multiple + multiple number
            }
        } {}
        = number + number 1
    }
    count
}

@ random_graph inout i seed i nodes → ( Vec ( Vec i ) ) {
    : ( Vec ( Vec i ) ) graph ( vec_new [( Vec i )] )
    ~ < ( vec_len [( Vec i )] graph ) nodes {
        : ( Vec i ) edges ( vec_new [i] )
        : i degree + 1 ( draw seed 8 )
        ~ < ( vec_len [i] edges ) degree { ( vec_push [i] edges ( draw seed nodes ) ) }
        ( vec_push [( Vec i )] graph edges )
    }
    graph
}

@ total_depth ( Vec ( Vec i ) ) graph i start → i {
    : ( Vec i ) depths ( vec_zeroed [i] ( vec_len [( Vec i )] graph ) )
    : ( Vec i ) queue ( vec_new [i] )
    ( vec_put [i] depths start 1 )
    ( vec_push [i] queue start )
    : ~ i total 0
    : ~ i head 0
    ~ < head ( vec_len [i] queue ) {
        : i node ( vec_at [i] queue head )
        : i depth ( vec_at [i] depths node )
        = total + total depth
        : ( Vec i ) edges ( vec_at [( Vec i )] graph node )
        ~ next edges {
            ? == ( vec_at [i] depths next ) 0 {
                ( vec_put [i] depths next + depth 1 )
                ( vec_push [i] queue next )
            } {}
        }
        = head + head 1
    }
    total
}

@ random_word inout i seed i length → ( Vec u ) {
    : ( Vec u ) word ( vec_new [u] )
    ~ < ( vec_len [u] word ) length { ( vec_push [u] word # u ( draw seed 4 ) ) }
    word
}

@ least i left i right → i { ? < left right left right }

@ edit_distance ( Vec u ) from ( Vec u ) to → i {
    : ( Vec i ) row ( vec_iota 0 + ( vec_len [u] to ) 1 )
    ~ letter from {
        : ~ i diagonal ( vec_at [i] row 0 )
        : ~ i left + diagonal 1
        ( vec_put [i] row 0 left )
        : ~ i column 1
        ~ other to {
            : i above ( vec_at [i] row column )
            = left ( least + ( least left above ) 1 + diagonal # i != letter other )
            ( vec_put [i] row column left )
            = diagonal above
            = column + column 1
        }
    }
    ( vec_at [i] row ( vec_len [u] to ) )
}

@ main → v {
    : ~ i seed 1
    : ( Vec ( Vec i ) ) graph ( random_graph seed 20000 )
    : ~ i total 0
    : ~ i round 0
    ~ < round 150 {
        : ( Vec u ) from ( random_word seed 600 )
        : ( Vec u ) to ( random_word seed 600 )
        = total + total ( count_primes + 200000 round )
        = total + total ( total_depth graph round )
        = total + total ( edit_distance from to )
        = round + round 1
    }
    ( nurl_println_int total )
}
