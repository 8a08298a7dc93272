// flags: --unchecked
@ main → v {
    : [i xs [ i | 1 2 3 ]
    : [i shorter @ [i { . xs ptr 1 }
    ( nurl_print_int . shorter 2 ) // expect: 3
}
