// Conway's Life on a torus. A `Drop` method frees each board, whichever way its scope ends.

: Board { [b cells  i side }

% Drop Board { @ drop Board self → v { ( nurl_free . . self cells ptr ) } }

// A board whose cells are given by a closure of row and column.
@ board i side (@ b i i) is_alive → Board {
    : [b cells @ [b { ( nurl_alloc * side side ) * side side }
    : ~ i at 0
    ~ < at . cells length {
        = . cells at ( is_alive / at side % at side )
        = at + at 1
    }
    @ Board { cells side }
}

@ cell Board world i row i column → b {
    : i side . world side
    . . world cells + * % + row side side side % + column side side
}

@ step Board world → Board {
    : [i offsets [ i | -1 0 1 ]
    ( board . world side \ i row i column → b {
        : ~ i around 0
        ~ down offsets { ~ across offsets { = around + around # i ( cell world + row down + column across ) } }
        | == around 3 & == around 4 ( cell world row column )
    } )
}

@ show Board world → v {
    : ~ i at 0
    ~ alive . world cells {
        ( nurl_print ? alive `#` `.` )
        = at + at 1
        ? == % at . world side 0 ( nurl_print `\n` ) {}
    }
}

@ main → v {
    : [s glider [ s | `.#....` `..#...` `###...` `......` `......` `......` ]
    : ~ Board world ( board 6 \ i row i column → b { == . . glider row column . `#` 0 } )
    // In eight generations a glider moves two cells down and two across.
    : ~ i generation 0
    ~ < generation 8 {
        = world ( step world )
        = generation + generation 1
    }
    ( show world )
}

// expect: ......
// expect: ......
// expect: ...#..
// expect: ....#.
// expect: ..###.
// expect: ......
