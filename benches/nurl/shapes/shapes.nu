// edition 2
// Trait objects: scenes of nested shapes are built, asked which points they cover, and dropped.
$ `stdlib/core/vec.nu`

% Shape [T] {
    @ covers T self i x i y → b
    @ cost T self → i
}

: Disc { i radius }
: Slab { i width  i height }
: Moved { %Shape inner  i dx  i dy }
: Group { ( Vec %Shape ) parts }

% Shape Disc {
    @ covers Disc disc i x i y → b { <= + * x x * y y * . disc radius . disc radius }
    @ cost Disc disc → i { . disc radius }
}

% Shape Slab {
    @ covers Slab slab i x i y → b { && && >= x 0 >= y 0 && < x . slab width < y . slab height }
    @ cost Slab slab → i { + . slab width . slab height }
}

% Shape Moved {
    @ covers Moved moved i x i y → b { ( covers . moved inner - x . moved dx - y . moved dy ) }
    @ cost Moved moved → i { + 1 ( cost . moved inner ) }
}

% Shape Group {
    @ covers Group group i x i y → b {
        ~ part . group parts { ? ( covers part x y ) { ^ T } {} }
        F
    }

    @ cost Group group → i {
        : ~ i total 0
        ~ part . group parts { = total + total ( cost part ) }
        total
    }
}

@ draw inout i seed i bound → i {
    = seed & + * seed 1103515245 12345 2147483647
    % >> seed 8 bound
}

@ random_shape inout i seed i depth → %Shape {
    ? == depth 0 {
        ? == ( draw seed 2 ) 0 { ^ ( dyn Shape @ Disc { ( draw seed 8 ) } ) } {}
        ^ ( dyn Shape @ Slab { ( draw seed 12 ) ( draw seed 12 ) } )
    } {}
    : ( Vec %Shape ) parts ( vec_new [%Shape] )
    : i count + 2 ( draw seed 3 )
    ~ < ( vec_len [%Shape] parts ) count {
        : %Shape inner ( random_shape seed - depth 1 )
        : Moved moved @ Moved { inner ( draw seed 40 ) ( draw seed 40 ) }
        ( vec_push [%Shape] parts ( dyn Shape moved ) )
    }
    ( dyn Shape @ Group { parts } )
}

@ main → v {
    : ~ i seed 1
    : ~ i total 0
    : ~ i round 0
    ~ < round 4000 {
        : %Shape scene ( random_shape seed 4 )
        = total + total ( cost scene )
        : ~ i point 0
        ~ < point 64 {
            ? ( covers scene * % point 8 20 * / point 8 20 ) { = total + total point } {}
            = point + point 1
        }
        = round + round 1
    }
    ( nurl_println_int total )
}
