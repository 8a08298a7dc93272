: i FIRST 0
: ~ *i kept_items 0

@ total [f values → f { : ~ f sum 0.0  ~ x values { = sum + sum x }  ^ sum }
@ scale [f values f by → v {
    : ~ i k 0
    ~ < k . values length { = . values k * . values k by  = k + k 1 }
}
@ negate_first [i values → v { = . values 0 - 0 . values FIRST }
@ flip [b flags → v { = . flags 0 ! . flags FIRST }
@ bump [u counts → v { = . counts 0 + . counts FIRST 1 }
@ copy_then_read [i to [i from → i { = . to 0 9  : i k 0  . from k }
@ echo [i values → [i { values }
@ keep [i values → v { = kept_items . values ptr }
@ kept i k → i { . kept_items k }

@ exclaim [s words → v { : i k 0  = . words k ( nurl_str_cat . words k `!` ) }
@ numerals i n → [s { [ s | ( nurl_str_int n ) `two` ] }
@ grid → [[f { [ [f | [ f | 1.0 2.0 ] [ f | 3.0 ] ] }
@ clear_corner [[f rows → v { : i k 1  : [f row . rows k  = . row 0 0.0 }
@ replace_row [[i rows → v { = . rows 0 [ i | 7 8 9 ] }
@ count_present [?i values → i {
    : ~ i count 0
    ~ value values { ?? value { T _ → { = count + count 1 }  F → {} } }
    count
}

& `libc` @ memset *v bytes i value i size → *v
@ wipe [i values → v { ( memset # *v . values ptr 0 * 8 . values length ) }
