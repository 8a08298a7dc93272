// A graph search with a binary heap: the cheapest path across a grid.

: Entry { i cost  i cell }
: Heap { *Entry entries  i count }
: i SIDE 2000

@ push *Heap heap Entry entry → v {
    : ~ i at . heap count
    = . heap count + at 1
    ~ & > at 0 > . . . heap entries / - at 1 2 cost . entry cost {
        = . . heap entries at . . heap entries / - at 1 2
        = at / - at 1 2
    }
    = . . heap entries at entry
}

@ pop *Heap heap → Entry {
    : *Entry entries . heap entries
    : Entry least . entries 0
    = . heap count - . heap count 1
    : Entry last . entries . heap count
    : ~ i at 0
    : ~ b sinking T
    ~ & sinking < + * at 2 1 . heap count {
        : ~ i child + * at 2 1
        ? & < + child 1 . heap count < . . entries + child 1 cost . . entries child cost { = child + child 1 } {}
        ? < . . entries child cost . last cost { = . entries at . entries child  = at child } { = sinking F }
    }
    = . entries at last
    least
}

@ weight i cell → i { + 1 % >> * cell 2654435761 7 9 }

@ relax *Heap heap [i best i cost i cell → v {
    : i total + cost ( weight cell )
    ? < total . best cell {
        = . best cell total
        ( push heap @ Entry { total cell } )
    } {}
}

@ main → i {
    : i cells * SIDE SIDE
    : [i best @ [i { ( nurl_alloc * cells Z i ) cells }
    : ~ i cell 0
    ~ < cell cells { = . best cell 1000000000  = cell + cell 1 }
    : *Heap heap ( nurl_alloc Z Heap )
    = . heap 0 @ Heap { ( nurl_alloc * cells Z Entry ) 0 }

    ( relax heap best 0 0 )
    ~ > . heap count 0 {
        : Entry entry ( pop heap )
        : i here . entry cell
        ? == . entry cost . best here {
            ? > % here SIDE 0 ( relax heap best . entry cost - here 1 ) {}
            ? < % here SIDE - SIDE 1 ( relax heap best . entry cost + here 1 ) {}
            ? >= here SIDE ( relax heap best . entry cost - here SIDE ) {}
            ? < here - cells SIDE ( relax heap best . entry cost + here SIDE ) {}
        } {}
    }
    ( nurl_print_int . best - cells 1 )
    ( nurl_free . heap entries )
    ( nurl_free heap )
    ( nurl_free . best ptr )
    ^ 0
}
